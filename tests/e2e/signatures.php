<?php
// Prints a language code, a Unix time and MediaWiki's signature for it, for every language and
// month.

declare( strict_types = 1 );

require_once getenv( 'MEDIAWIKI_DIR' ) . '/maintenance/Maintenance.php';

class SampleSignatures extends Maintenance {
	public function execute(): void {
		$services = MediaWiki\MediaWikiServices::getInstance();
		$names = $services->getLanguageNameUtils()->getLanguageNames( null, 'mwfile' );
		foreach ( array_keys( $names ) as $code ) {
			$this->printSamples( $code, $services->getLanguageFactory()->getLanguage( $code ) );
			$services->getLocalisationCache()->unload( $code );
		}
	}

	private function printSamples( string $code, Language $language ): void {
		$zone = wfMessage( 'timezone-utc' )->inLanguage( $language )->useDatabase( false )->text();
		foreach ( range( 0, 23 ) as $step ) {
			$time = gmmktime( $step, $step * 7 % 60, 0, $step % 12 + 1, $step + 1, 2003 + $step );
			$date = $language->timeanddate( gmdate( 'YmdHis', $time ), false, false );
			$this->output( "$code\t$time\t$date ($zone)\n" );
		}
	}
}

$maintClass = SampleSignatures::class;
require_once RUN_MAINTENANCE_IF_MAIN;
