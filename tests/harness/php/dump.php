<?php
// Prints an XML dump of the wiki, as dumpBackup.php does, without starting PHP for it.

declare( strict_types = 1 );

require $_SERVER['DOCUMENT_ROOT'] . '/includes/WebStart.php';

$services = MediaWiki\MediaWikiServices::getInstance();
$exporter = $services->getWikiExporterFactory()->getWikiExporter(
	$services->getDBLoadBalancer()->getConnection( DB_REPLICA ),
	$_GET['kind'] === 'full' ? WikiExporter::FULL : WikiExporter::CURRENT,
	$_GET['kind'] === 'stub' ? WikiExporter::STUB : WikiExporter::TEXT
);
$exporter->openStream();
$exporter->allPages();
$exporter->closeStream();
