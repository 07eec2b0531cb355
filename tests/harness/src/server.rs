//! PHP's own web server.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use crate::install::cache;

/// It listens on a free loopback port for as long as this value lives.
pub(crate) struct Server {
    pub port: u16,
    process: Child,
}

impl Server {
    pub fn start(mut php: Command, root: &Path) -> Self {
        std::fs::create_dir_all(cache()).unwrap();
        php.args([
            "-dopcache.enable_cli=1",
            "-dapc.enable_cli=1",
            "-dmemory_limit=1G",
            "-dpost_max_size=32M",
        ]);
        php.arg(format!("-dopcache.file_cache={}", cache().display()));
        let mut process = php
            .args(["-S", "127.0.0.1:0", "-t"])
            .arg(root)
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let mut log = BufReader::new(process.stderr.take().unwrap())
            .lines()
            .map_while(Result::ok);
        let port = log.find_map(|line| {
            line.split_once("(http://127.0.0.1:")?
                .1
                .split(')')
                .next()?
                .parse()
                .ok()
        });
        std::thread::spawn(move || log.count());
        Self {
            port: port.unwrap(),
            process,
        }
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.process.kill().and_then(|()| self.process.wait()).ok();
    }
}
