//! Installing MediaWiki once, for every test to copy.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use super::{Setup, Version};
use crate::paths::build_folder;

/// The bot's account, which is also an administrator.
pub const BOT: &str = "TidyBot";
/// The bot password of `TidyBot@app`, and of `TidyBot@plain`, which may only edit and create pages.
pub const APP_PASSWORD: &str = "0123456789abcdefghijklmnopqrstuv";

const ACCOUNT_PASSWORD: &str = "only-ever-on-loopback";
const APP_GRANTS: &str = "basic,highvolume,editpage,editprotected,createeditmovepage,delete,\
                          uploadfile,uploadeditmovefile,protect";
const PLAIN_GRANTS: &str = "basic,editpage,createeditmovepage";

/// Leaves two language prefixes, and none that leads off this machine.
const INTERWIKI_SQL: &str = "
    DELETE FROM interwiki;
    INSERT INTO interwiki VALUES
        ('de', 'http://127.0.0.1:9/de/$1', '', '', 1, 0),
        ('fr', 'http://127.0.0.1:9/fr/$1', '', '', 1, 0);
    VACUUM;";

/// Returns the folder that keeps a release's blank database and its localisation caches.
pub(super) fn cache_folder(version: Version) -> PathBuf {
    build_folder().join(format!("mediawiki-{version}"))
}

/// Returns the database of a wiki that has only its main page and its accounts.
pub(super) fn blank_database(version: Version) -> PathBuf {
    let cache = cache_folder(version);
    fs::create_dir_all(&cache).unwrap();
    let lock = File::create(cache.join("lock")).unwrap();
    lock.lock().unwrap();

    // A database that was made in another way, or by other code, is made anew.
    let recipe = format!(
        "{}{}",
        version.folder().display(),
        include_str!("install.rs")
    );
    let recipe_file = cache.join("recipe");
    let blank = cache.join("blank.sqlite");
    if fs::read_to_string(&recipe_file).unwrap_or_default() != recipe {
        let home = tempfile::tempdir().unwrap();
        install(version, home.path());
        fs::copy(database(home.path()), &blank).unwrap();
        fs::write(recipe_file, recipe).unwrap();
    }
    blank
}

/// Returns the path of the database of the wiki in `home`.
pub(super) fn database(home: &Path) -> PathBuf {
    home.join("db/wiki.sqlite")
}

fn install(version: Version, home: &Path) {
    let folder = home.display();
    let arguments = [
        "--dbtype=sqlite",
        "--dbname=wiki",
        &format!("--dbpath={folder}/db"),
        &format!("--confpath={folder}"),
        &format!("--pass={ACCOUNT_PASSWORD}"),
        "Testwiki",
        "Admin",
    ];
    maintain(version, home, "install.php", &arguments);
    let setup = Setup {
        version,
        ..Setup::default()
    };
    setup.write(home, 80);

    let arguments = ["--bot", "--sysop", BOT, ACCOUNT_PASSWORD];
    maintain(version, home, "createAndPromote.php", &arguments);
    for (app, grants) in [("app", APP_GRANTS), ("plain", PLAIN_GRANTS)] {
        let app = format!("--appid={app}");
        let grants = format!("--grants={grants}");
        let arguments = [&app, &grants, BOT, APP_PASSWORD];
        maintain(version, home, "createBotPassword.php", &arguments);
    }
    output_of(
        Command::new("php")
            .args(["-r", "(new PDO('sqlite:' . $argv[1]))->exec($argv[2]);"])
            .arg(database(home))
            .arg(INTERWIKI_SQL),
    );
}

/// Runs a maintenance script on the wiki in `home`, and returns what it prints.
pub(super) fn maintain(version: Version, home: &Path, script: &str, arguments: &[&str]) -> String {
    let code = version.folder();
    output_of(
        Command::new("php")
            .arg(code.join("maintenance").join(script))
            .args(arguments)
            .env("MW_CONFIG_FILE", home.join("LocalSettings.php"))
            .env("MEDIAWIKI_DIR", &code),
    )
}

fn output_of(command: &mut Command) -> String {
    let output = command
        .output()
        .expect("PHP is needed; tests/run installs it");
    let stdout = String::from_utf8_lossy(&output.stdout);
    let stderr = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.success(),
        "{command:?} failed: {stdout}{stderr}"
    );
    stdout.into_owned()
}
