<?php
// Makes the API calls that the request's body lists as JSON, and prints the list of their results.
// MediaWiki starts once for all of them, and starting is most of what a small call costs.

declare( strict_types = 1 );

require $_SERVER['DOCUMENT_ROOT'] . '/includes/WebStart.php';

$results = [];
foreach ( json_decode( file_get_contents( 'php://input' ), true ) as $parameters ) {
	$context = new DerivativeContext( RequestContext::getMain() );
	$context->setRequest( new FauxRequest( $parameters + [ 'formatversion' => '2' ], true ) );
	$api = new ApiMain( $context );
	$api->execute();
	$results[] = $api->getResult()->getResultData( null, [ 'Types' => [], 'Strip' => 'all' ] );
}
echo json_encode( $results, JSON_THROW_ON_ERROR );
