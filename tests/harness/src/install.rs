//! Installing MediaWiki once, for every test to copy.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::Setup;

/// The bot's account, which is also an administrator.
pub const BOT: &str = "TidyBot";
/// The bot password of `TidyBot@app`, and of `TidyBot@plain`, which may only edit and create pages.
pub const APP_PASSWORD: &str = "0123456789abcdefghijklmnopqrstuv";
pub(crate) const ADMIN_PASSWORD: &str = "only-ever-on-loopback";
const GRANTS: &str = "basic,highvolume,editpage,editprotected,createeditmovepage,delete,uploadfile,uploadeditmovefile,protect";

/// Where MediaWiki's code is: `MEDIAWIKI_DIR`, or where Debian puts it.
pub fn mediawiki_dir() -> PathBuf {
    std::env::var_os("MEDIAWIKI_DIR").map_or("/usr/share/mediawiki".into(), PathBuf::from)
}

pub(crate) fn cache() -> PathBuf {
    std::env::temp_dir().join("rwb-tests-1")
}

pub(crate) fn blank_database() -> PathBuf {
    let blank = cache().join("blank.sqlite");
    fs::create_dir_all(cache().join("l10n")).unwrap();
    let lock = File::create(cache().join("lock")).unwrap();
    lock.lock().unwrap();
    if !blank.exists() {
        let folder = tempfile::tempdir().unwrap();
        let home = folder.path();
        let (database, settings) = (
            format!("--dbpath={}/db", home.display()),
            format!("--confpath={}", home.display()),
        );
        let password = format!("--pass={ADMIN_PASSWORD}");
        maintain(
            home,
            "install.php",
            &[
                "--dbtype=sqlite",
                "--dbname=wiki",
                &database,
                &settings,
                &password,
                "Testwiki",
                "Admin",
            ],
        );
        write_settings(home, 80, &Setup::default());
        maintain(
            home,
            "createAndPromote.php",
            &["--force", "Admin", ADMIN_PASSWORD],
        );
        maintain(
            home,
            "createAndPromote.php",
            &["--bot", "--sysop", BOT, ADMIN_PASSWORD],
        );
        for (app, grants) in [
            ("app", GRANTS),
            ("plain", "basic,editpage,createeditmovepage"),
        ] {
            maintain(
                home,
                "createBotPassword.php",
                &[
                    &format!("--appid={app}"),
                    &format!("--grants={grants}"),
                    BOT,
                    APP_PASSWORD,
                ],
            );
        }
        // No prefix may lead off this machine.
        sql(home, "DELETE FROM interwiki");
        for code in ["de", "fr"] {
            sql(
                home,
                &format!(
                    "INSERT INTO interwiki VALUES ('{code}', 'http://127.0.0.1:9/{code}/$1', '', '', 1, 0)"
                ),
            );
        }
        sql(home, &format!("VACUUM INTO '{}'", blank.display()));
    }
    blank
}

pub(crate) fn write_settings(home: &Path, port: u16, setup: &Setup) {
    let (Setup { lang, zone, php }, cache, folder) = (setup, cache(), home.display());
    let (template, cache) = (include_str!("settings.php"), cache.display());
    let variables = format!(
        "<?php\n$home = '{folder}'; $cache = '{cache}'; $port = {port}; $lang = '{lang}'; $zone = '{zone}';\n"
    );
    fs::write(
        home.join("LocalSettings.php"),
        format!("{variables}{}{php}\n", template.trim_start_matches("<?php")),
    )
    .unwrap();
}

pub(crate) fn php(home: &Path) -> Command {
    let mut php = Command::new("php");
    php.env("MW_CONFIG_FILE", home.join("LocalSettings.php"))
        .env("MEDIAWIKI_DIR", mediawiki_dir());
    php
}

pub(crate) fn maintain(home: &Path, script: &str, arguments: &[&str]) -> String {
    output_of(
        php(home)
            .arg(mediawiki_dir().join("maintenance").join(script))
            .args(arguments),
    )
}

pub(crate) fn sql(home: &Path, statement: &str) {
    output_of(
        php(home)
            .args(["-r", "(new PDO('sqlite:' . $argv[1]))->exec($argv[2]);"])
            .arg(home.join("db/wiki.sqlite"))
            .arg(statement),
    );
}

fn output_of(command: &mut Command) -> String {
    let output = command
        .output()
        .expect("PHP is needed; tests/run installs it");
    let (stdout, stderr) = (
        String::from_utf8_lossy(&output.stdout),
        String::from_utf8_lossy(&output.stderr),
    );
    assert!(
        output.status.success(),
        "{command:?} failed: {stdout}{stderr}"
    );
    stdout.into_owned()
}
