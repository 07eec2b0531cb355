//! What a run of a program left behind.

/// The exit status and the two streams of a finished run.
#[derive(Debug)]
pub struct Output {
    /// The exit status, or `None` if the run was killed.
    pub status: Option<i32>,
    /// The results.
    pub stdout: String,
    /// The messages.
    pub stderr: String,
}

impl Output {
    /// Returns whether either stream holds `words`.
    pub fn says(&self, words: &str) -> bool {
        self.stdout.contains(words) || self.stderr.contains(words)
    }

    /// Returns the id under which the run can be undone, if it wrote.
    pub fn run_id(&self) -> Option<&str> {
        let (_, rest) = self.stderr.split_once("To take this run back: rwb undo ")?;
        rest.split_whitespace().next()
    }

    /// Panics unless the run ended with `status` and said all of `words`.
    #[track_caller]
    pub fn expect(&self, status: i32, words: &[&str]) {
        let says_all = words.iter().all(|words| self.says(words));
        assert!(
            self.status == Some(status) && says_all,
            "wanted status {status} and {words:?}, but got {:?}:\n{}{}",
            self.status,
            self.stdout,
            self.stderr
        );
    }
}
