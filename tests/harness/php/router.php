<?php
// Runs first in every request to a server of the pool. It answers the harness's own requests, and
// points all others at the wiki that the server is lent to.

declare( strict_types = 1 );

$harnessFolder = getenv( 'HARNESS_FOLDER' );
$harnessPath = explode( '?', $_SERVER['REQUEST_URI'] )[0];
// Only the test process knows the folder's random name.
define( 'IS_FROM_HARNESS', ( $_SERVER['HTTP_X_HARNESS_FOLDER'] ?? '' ) === $harnessFolder );

if ( IS_FROM_HARNESS && $harnessPath === '/harness/lend' ) {
	apcu_clear_cache();
	file_put_contents( "$harnessFolder/lent-to", file_get_contents( 'php://input' ) );
	return true;
}

define( 'WIKI_HOME', file_get_contents( "$harnessFolder/lent-to" ) );
define( 'MW_CONFIG_FILE', WIKI_HOME . '/LocalSettings.php' );
define( 'DOKU_CONF', WIKI_HOME . '/' );
ini_set( 'session.save_path', WIKI_HOME );

if ( IS_FROM_HARNESS && preg_match( '#^/harness/(batch|dump|sql)$#', $harnessPath ) ) {
	require __DIR__ . '/' . basename( $harnessPath ) . '.php';
	return true;
}

if ( str_starts_with( $harnessPath, '/images/' ) ) {
	$upload = realpath( WIKI_HOME . rawurldecode( $harnessPath ) );
	$uploads = realpath( WIKI_HOME ) . '/images/';
	if ( $upload && str_starts_with( $upload, $uploads ) && is_file( $upload ) ) {
		header( 'Content-Type: ' . mime_content_type( $upload ) );
		header( 'Content-Length: ' . filesize( $upload ) );
		readfile( $upload );
	} else {
		http_response_code( 404 );
	}
	return true;
}

return false;
