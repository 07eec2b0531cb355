<?php
// The settings that all test wikis share. Each one's LocalSettings.php sets $home, its language and
// its time zone before this, and whatever its test asks for afterwards.

$wgSitename = $wgMetaNamespace = 'Testwiki';
$wgScriptPath = '';
date_default_timezone_set( $wgLocaltimezone );

$wgDBtype = 'sqlite';
$wgDBname = 'wiki';
$wgSQLiteDataDir = "$home/db";
$wgEnableUploads = true;
$wgUploadDirectory = "$home/images";
$wgSecretKey = str_repeat( 't', 64 );
$wgShowExceptionDetails = true;

// Quick to start and to log in to.
$wgLocalisationCacheConf['store'] = 'array';
$wgMainCacheType = $wgSessionCacheType = CACHE_ACCEL;
$wgParserCacheType = CACHE_NONE;
$wgPasswordConfig['pbkdf2']['cost'] = '1';
$wgRateLimits = [];

// As on a wiki farm, no request runs jobs.
$wgJobRunRate = 0;
$wgDisableSearchUpdate = true;

// Nothing leaves this machine.
$wgHTTPProxy = 'http://127.0.0.1:9';
$wgPingback = $wgUseInstantCommons = $wgEnableEmail = false;
$wgBlacklistSettings = [ 'spam' => [ 'files' => [] ] ];

// MediaWiki 1.43 lets bots past the spam blacklist.
$wgRevokePermissions['bot']['sboverride'] = true;
$wgScribuntoDefaultEngine = 'luastandalone';

wfLoadSkin( 'Vector' );
wfLoadExtensions( [ 'Cite', 'ParserFunctions', 'Poem', 'SpamBlacklist' ] );

// The harness acts as the administrator without the three requests that logging in takes.
if ( defined( 'IS_FROM_HARNESS' ) && IS_FROM_HARNESS ) {
	$wgExtensionFunctions[] = static function (): void {
		$context = RequestContext::getMain();
		$admin = User::newFromName( 'Admin' );
		$context->setUser( $admin );
		$context->getRequest()->setVal( 'token', $admin->getEditToken( '', $context->getRequest() ) );
	};
}
