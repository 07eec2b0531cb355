<?php
/**
 * Prints crates/wikitext/data/languages.tsv: what an installed MediaWiki does in each content language.
 *
 *     MW_CONFIG_FILE=/path/to/LocalSettings.php php tools/languages.php > crates/wikitext/data/languages.tsv
 *
 * A row is a language code, a key and its values. A row that equals English's is left out.
 */

declare( strict_types = 1 );

use MediaWiki\MediaWikiServices;

require_once ( getenv( 'MEDIAWIKI_DIR' ) ?: '/usr/share/mediawiki' ) . '/maintenance/Maintenance.php';

class LanguageTable extends Maintenance {
	/** Walloon dates are made by code, so no format string describes them. */
	private const UNLISTED_FORMATS = [
		'wa' => [ 'default=j "di" F Y "a" H:i', 'default=j "d\'" F Y "a" H:i', 'default=j"î d\'" F Y "a" H:i' ],
	];

	private const MAGIC_WORDS = [
		'redirect', 'defaultsort', 'subst', 'safesubst',
		'img_thumbnail', 'img_framed', 'img_frameless', 'img_border', 'img_upright', 'img_left', 'img_right', 'img_center', 'img_none',
	];

	public function execute(): void {
		$services = MediaWikiServices::getInstance();
		$english = $this->facts( $services->getLanguageFactory()->getLanguage( 'en' ) );
		$this->output( '# Made by tools/languages.php from MediaWiki ' . MW_VERSION . ". Do not edit.\n" );
		foreach ( array_keys( $services->getLanguageNameUtils()->getLanguageNames( null, 'mwfile' ) ) as $code ) {
			foreach ( $this->facts( $services->getLanguageFactory()->getLanguage( $code ) ) as $key => $values ) {
				if ( $code === 'en' || $key === 'fallback' || $values !== $english[$key] ) {
					$this->output( implode( "\t", [ $code, $key, ...str_replace( "\t", ' ', $values ) ] ) . "\n" );
				}
			}
		}
	}

	/** @return array<string,string[]> */
	private function facts( Language $language ): array {
		$months = static fn ( string $method ): array => array_map( [ $language, $method ], range( 1, 12 ) );
		$digit = static fn ( int $digit ): string => $language->sprintfDate( 's', "2001010100000$digit" );
		$facts = [
			'fallback' => $language->getFallbackLanguages(),
			'capital-i' => [ $language->ucfirst( 'i' ) ],
			'digits' => [ implode( '', array_map( static fn ( int $n ): string => mb_substr( $digit( $n ), 1 ), range( 0, 9 ) ) ) ],
			'formats' => $this->formats( $language ),
			'months' => $months( 'getMonthName' ),
			'months-genitive' => $months( 'getMonthNameGen' ),
			'months-short' => $months( 'getMonthAbbreviation' ),
			'namespaces' => array_map( static fn ( int $id ): string => $id >> 1 === 2 ? '' : $language->getFormattedNsText( $id ), range( 0, 15 ) ),
			'namespace-aliases' => $this->aliases( $language ),
			'link-trail' => [ $language->linkTrail() ],
			'utc' => [ wfMessage( 'timezone-utc' )->inLanguage( $language )->useDatabase( false )->text() ],
		];
		foreach ( self::MAGIC_WORDS as $id ) {
			$facts["word-$id"] = array_slice( $language->getMagicWords()[$id], 1 );
		}
		return $facts;
	}

	/** @return string[] Each `number=alias`, but for the project's namespaces, whose names are each wiki's own. */
	private function aliases( Language $language ): array {
		$aliases = array_filter( $language->getNamespaceAliases(), static fn ( int $id ): bool => $id >> 1 !== 2 );
		return array_map( static fn ( string $alias, int $id ): string => "$id=$alias", array_keys( $aliases ), $aliases );
	}

	/** @return string[] Each `style=format`, the language's default first. */
	private function formats( Language $language ): array {
		$formats = self::UNLISTED_FORMATS[$language->getCode()] ?? [];
		foreach ( [ $language->getDefaultDateFormat(), ...( $language->getDatePreferences() ?: [] ) ] as $style ) {
			$format = $language->getDateFormatString( 'both', $style === 'default' ? $language->dateFormat( false ) : $style );
			$formats[$format] ??= ( $style === 'dmy or mdy' ? 'default' : $style ) . "=$format";
		}
		return array_values( $formats );
	}
}

$maintClass = LanguageTable::class;
require_once RUN_MAINTENANCE_IF_MAIN;
