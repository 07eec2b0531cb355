<?php
// The harness sets $home, $cache, $port, $lang and $zone above this.
$wgSitename = $wgMetaNamespace = 'Testwiki';
$wgServer = "http://127.0.0.1:$port";
$wgScriptPath = '';
$wgLanguageCode = $lang;
$wgLocaltimezone = $zone;
date_default_timezone_set( $zone );

$wgDBtype = 'sqlite';
$wgDBname = 'wiki';
$wgSQLiteDataDir = "$home/db";
$wgEnableUploads = true;
$wgUploadDirectory = "$home/images";
$wgSecretKey = str_repeat( 't', 64 );
$wgShowExceptionDetails = true;

// Quick to start and to log in to.
$wgCacheDirectory = "$cache/l10n";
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

wfLoadSkin( 'Vector' );
wfLoadExtensions( [ 'Cite', 'ParserFunctions', 'Poem', 'SpamBlacklist' ] );
