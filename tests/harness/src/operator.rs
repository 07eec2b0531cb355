//! An operator's folder, and running the program under test from it.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Child, Command};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use tempfile::TempDir;

use crate::{APP_PASSWORD, BOT, Wiki};

const LONGEST_RUN: Duration = Duration::from_mins(2);

/// A home folder from which only loopback can be reached. Clones share the folder and the running process.
#[derive(Clone)]
pub struct Operator {
    program: PathBuf,
    folder: Arc<TempDir>,
    variables: BTreeMap<String, String>,
    running: Arc<Mutex<Option<Child>>>,
}

/// What a run left behind.
#[derive(Debug)]
pub struct Output {
    /// `None` if it was killed.
    pub status: Option<i32>,
    /// Its results.
    pub stdout: String,
    /// Its messages.
    pub stderr: String,
}

impl Operator {
    /// One with an empty folder.
    pub fn new(program: impl Into<PathBuf>) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let dead = "http://127.0.0.1:9";
        let (home, path) = (
            folder.path().display().to_string(),
            std::env::var("PATH").unwrap(),
        );
        let variables = [
            ("HOME", &*home),
            ("PATH", &path),
            ("http_proxy", dead),
            ("https_proxy", dead),
            ("no_proxy", "127.0.0.1"),
        ];
        let variables = variables
            .map(|(name, value)| (name.into(), value.into()))
            .into();
        Self {
            program: program.into(),
            folder: folder.into(),
            variables,
            running: Arc::default(),
        }
    }

    /// One with the three files that a Pywikibot operator of `wiki` has.
    pub fn of(program: impl Into<PathBuf>, wiki: &Wiki) -> Self {
        let (operator, lang, port) = (Self::new(program), &wiki.lang, wiki.proxy.port);
        let methods = "    def scriptpath(self, code):\n        return ''\n\n    def protocol(self, code):\n        return 'http'\n";
        operator.write(
            "families/testwiki_family.py",
            format!("from pywikibot import family\n\nclass Family(family.Family):\n    name = 'testwiki'\n    langs = {{'{lang}': '127.0.0.1:{port}'}}\n\n{methods}"),
        );
        let pace = "put_throttle = 0\nminthrottle = 0\nretry_wait = 0.05\nmax_retries = 4\n";
        operator.write("user-config.py", format!("family = 'testwiki'\nmylang = '{lang}'\nusernames['testwiki']['*'] = '{BOT}'\npassword_file = 'user-password.py'\n{pace}"));
        operator.write(
            "user-password.py",
            format!("('{BOT}', BotPassword('app', '{APP_PASSWORD}'))\n"),
        );
        operator
    }

    /// The same operator with one more variable.
    #[must_use]
    pub fn with(&self, name: &str, value: &str) -> Self {
        let mut operator = self.clone();
        operator.variables.insert(name.into(), value.into());
        operator
    }

    /// The same operator with another program.
    #[must_use]
    pub fn running(&self, program: &str) -> Self {
        Self {
            program: program.into(),
            ..self.clone()
        }
    }

    /// The path of a file in the folder.
    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Writes a file in the folder.
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap())
            .and_then(|()| fs::write(self.path(name), content))
            .unwrap();
    }

    /// The text of a file in the folder, which is empty if there is none.
    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_default()
    }

    /// Runs the program with nothing to read.
    pub fn run(&self, arguments: &[&str]) -> Output {
        self.answer(arguments, "")
    }

    /// Runs the program with `input` on its standard input. No run may hang, panic or show the password.
    pub fn answer(&self, arguments: &[&str], input: &str) -> Output {
        let streams = tempfile::tempdir().unwrap();
        let [stdin, stdout, stderr] = ["in", "out", "err"].map(|name| streams.path().join(name));
        fs::write(&stdin, input).unwrap();
        let mut command = self.command(arguments);
        command
            .stdin(File::open(stdin).unwrap())
            .stdout(File::create(&stdout).unwrap())
            .stderr(File::create(&stderr).unwrap());
        *self.running.lock().unwrap() = Some(command.spawn().unwrap());
        let (start, read) = (Instant::now(), |path: &Path| {
            fs::read_to_string(path).unwrap()
        });
        let status = loop {
            if let Some(status) = self
                .running
                .lock()
                .unwrap()
                .as_mut()
                .unwrap()
                .try_wait()
                .unwrap()
            {
                break status.code();
            }
            if start.elapsed() > LONGEST_RUN {
                self.kill();
            }
            std::thread::sleep(Duration::from_millis(5));
        };
        let output = Output {
            status,
            stdout: read(&stdout),
            stderr: read(&stderr),
        };
        assert!(
            start.elapsed() < LONGEST_RUN
                && !output.says("panicked at")
                && !output.says(APP_PASSWORD),
            "{arguments:?}: {output:#?}"
        );
        output
    }

    /// The command that a run would start.
    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(&self.program);
        command
            .args(arguments)
            .current_dir(self.folder.path())
            .env_clear()
            .envs(&self.variables);
        command
    }

    /// Sends a signal such as `TERM` to the run that is under way.
    pub fn signal(&self, name: &str) {
        let id = self.running.lock().unwrap().as_ref().unwrap().id();
        assert!(
            Command::new("sh")
                .args(["-c", &format!("kill -{name} {id}")])
                .status()
                .unwrap()
                .success()
        );
    }

    /// Kills the run that is under way.
    pub fn kill(&self) {
        self.running
            .lock()
            .unwrap()
            .as_mut()
            .unwrap()
            .kill()
            .unwrap();
    }
}

impl Output {
    /// Whether either stream holds `words`.
    pub fn says(&self, words: &str) -> bool {
        self.stdout.contains(words) || self.stderr.contains(words)
    }

    /// Panics unless the run ended with `status` and said all of `words`.
    #[track_caller]
    pub fn expect(&self, status: i32, words: &[&str]) {
        let is_met = self.status == Some(status) && words.iter().all(|words| self.says(words));
        assert!(
            is_met,
            "wanted status {status} and {words:?}, but got {:?}:\n{}{}",
            self.status, self.stdout, self.stderr
        );
    }
}
