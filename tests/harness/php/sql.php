<?php
// Runs the request's body on the wiki's database, and prints the rows as JSON.

declare( strict_types = 1 );

$database = new PDO( 'sqlite:' . WIKI_HOME . '/db/wiki.sqlite' );
$statement = file_get_contents( 'php://input' );
// Only exec() runs every statement of several, and only query() gives rows.
if ( isset( $_GET['rows'] ) ) {
	$rows = $database->query( $statement )->fetchAll( PDO::FETCH_NUM );
	echo json_encode( $rows, JSON_THROW_ON_ERROR );
} else {
	$database->exec( $statement );
}
