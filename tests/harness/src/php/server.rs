//! PHP's own web server, as a process that cannot outlive this one.

use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::{fs, thread};

use crate::in_repository;

/// Becomes PHP, and leaves a watcher behind that waits for the end of its standard input.
///
/// The system closes that pipe however the test process ends, even if it is killed.
const WATCHED_PHP: &str = r#"
exec 3<&0
{
    trap '' HUP INT TERM
    read -r _ <&3
    kill -KILL $$
    rm -rf "$HARNESS_FOLDER"
} 2>/dev/null &
exec php "$@"
"#;

/// `opcache.file_cache` is missing on purpose: servers that share one mix up classes and crash.
const PHP_SETTINGS: [&str; 8] = [
    "apc.enable_cli=1",
    "opcache.enable_cli=1",
    "opcache.interned_strings_buffer=32",
    "opcache.memory_consumption=256",
    // A localisation cache that has just been built is complete, so it can be kept at once.
    "opcache.file_update_protection=0",
    "memory_limit=1G",
    "post_max_size=32M",
    "upload_max_filesize=32M",
];

/// A server on a free loopback port, which answers one request at a time.
pub(super) struct Server {
    pub port: u16,
    /// The folder of the code that it serves.
    pub root: PathBuf,
    folder: PathBuf,
    process: Child,
}

impl Server {
    pub fn start(root: &Path) -> Self {
        let folder = new_folder();
        let uncached = folder.join("uncached");
        fs::write(&uncached, format!("{}/\n", folder.display())).unwrap();
        let mut process = Command::new("sh")
            .args(["-c", WATCHED_PHP, "sh"])
            .args(PHP_SETTINGS.map(|setting| format!("-d{setting}")))
            .arg(format!(
                "-dopcache.blacklist_filename={}",
                uncached.display()
            ))
            .args(["-q", "-S", "127.0.0.1:0", "-t"])
            .arg(root)
            .arg(in_repository("tests/harness/php/router.php"))
            .env("HARNESS_FOLDER", &folder)
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let mut log = BufReader::new(process.stderr.take().unwrap());
        let port = read_port(&mut log);
        thread::spawn(move || io::copy(&mut log, &mut io::sink()));
        Self {
            port,
            root: root.to_owned(),
            folder,
            process,
        }
    }

    /// Returns a folder that is removed when the server ends.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    pub fn is_running(&mut self) -> bool {
        matches!(self.process.try_wait(), Ok(None))
    }
}

/// Makes a folder, in memory if it can, since SQLite waits for the disk several times in each edit.
fn new_folder() -> PathBuf {
    let mut builder = tempfile::Builder::new();
    builder.prefix("rwb-php-").rand_bytes(16);
    let folder = builder.tempdir_in("/dev/shm");
    folder.or_else(|_| builder.tempdir()).unwrap().keep()
}

/// Reads PHP's log up to the line that says where it listens.
fn read_port(log: &mut impl BufRead) -> u16 {
    let mut said = String::new();
    for line in log.lines().map_while(Result::ok) {
        if let Some((_, rest)) = line.split_once("(http://127.0.0.1:") {
            return rest.split(')').next().unwrap().parse().unwrap();
        }
        said.push_str(&line);
    }
    panic!("PHP's server did not start; tests/run installs what it needs: {said}");
}
