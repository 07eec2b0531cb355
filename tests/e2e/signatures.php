<?php
// Prints a language code, a Unix time and MediaWiki's signature for it, for every language and month.

declare( strict_types = 1 );

require_once getenv( 'MEDIAWIKI_DIR' ) . '/maintenance/Maintenance.php';

class SampleSignatures extends Maintenance {
	public function execute(): void {
		$services = MediaWiki\MediaWikiServices::getInstance();
		foreach ( array_keys( $services->getLanguageNameUtils()->getLanguageNames( null, 'mwfile' ) ) as $code ) {
			$language = $services->getLanguageFactory()->getLanguage( $code );
			$label = wfMessage( 'timezone-utc' )->inLanguage( $language )->useDatabase( false )->text();
			foreach ( range( 0, 23 ) as $step ) {
				$time = gmmktime( $step, $step * 7 % 60, 0, $step % 12 + 1, $step + 1, 2003 + $step );
				$this->output( "$code\t$time\t{$language->timeanddate( gmdate( 'YmdHis', $time ), false, false )} ($label)\n" );
			}
		}
	}
}

$maintClass = SampleSignatures::class;
require_once RUN_MAINTENANCE_IF_MAIN;
