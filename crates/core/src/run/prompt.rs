//! Questions to the operator, whose answers may also come from a pipe.

use std::fs::File;
use std::io::{self, BufRead, BufReader, IsTerminal, Write};
use std::process::Command;

use super::console::{Screen, printable};
use crate::{Environment, Error, Result, Site, read_text_file};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Answer {
    Yes,
    No,
    All,
    Edit,
    Quit,
}

const ANSWERS: [(&str, Answer); 5] = [
    ("yes", Answer::Yes),
    ("no", Answer::No),
    ("all", Answer::All),
    ("edit", Answer::Edit),
    ("quit", Answer::Quit),
];

#[derive(Clone)]
pub(super) struct Prompt {
    site: Site,
    screen: Screen,
    editor: String,
}

impl Prompt {
    pub fn new(site: Site, screen: Screen, environment: &Environment) -> Self {
        let usual = if cfg!(windows) { "notepad" } else { "vi" };
        Self {
            site,
            screen,
            editor: environment
                .variable("VISUAL")
                .or(environment.variable("EDITOR"))
                .unwrap_or(usual)
                .to_owned(),
        }
    }

    pub async fn confirm(&self, question: &str) -> Result<Answer> {
        loop {
            let Some(typed) = self
                .line(&format!("{question} [y]es, [N]o, [a]ll, [e]dit, [q]uit: "))
                .await?
            else {
                return Err(Error::run(
                    "there is no answer to read, so nothing more is saved; give -always to save without asking",
                ));
            };
            let typed = if typed.is_empty() {
                "no".to_owned()
            } else {
                typed.to_lowercase()
            };
            if let Some((_, answer)) = ANSWERS.iter().find(|(word, _)| word.starts_with(&typed)) {
                return Ok(*answer);
            }
            tracing::info!(
                "y saves this, n skips it, a saves this and all the rest, e opens an editor, and q ends the run."
            );
        }
    }

    /// The next line of standard input, or of the terminal if a dump has that. It is trimmed, and `None` at the end.
    pub async fn line(&self, question: &str) -> Result<Option<String>> {
        let (question, needs_terminal) = (
            printable(question).into_owned(),
            self.site.is_input_reserved(),
        );
        self.on_terminal(move || {
            io::stderr().write_all(question.as_bytes())?;
            let mut typed = String::new();
            let length = if needs_terminal {
                File::open(if cfg!(windows) { "CONIN$" } else { "/dev/tty" })
                    .map_or(Ok(0), |terminal| {
                        BufReader::new(terminal).read_line(&mut typed)
                    })?
            } else {
                io::stdin().read_line(&mut typed)?
            };
            if length == 0 || !(needs_terminal || io::stdin().is_terminal()) {
                writeln!(io::stderr(), "{}", printable(typed.trim()))?;
            }
            Ok((length > 0).then(|| typed.trim().to_owned()))
        })
        .await
        .map_err(|error| Error::run(format!("cannot read an answer: {error}")))
    }

    /// `text` after the operator has been through it in their editor.
    pub async fn edit(&self, text: &str) -> Result<String> {
        let (editor, text) = (self.editor.clone(), text.to_owned());
        let file = self.on_terminal(move || {
            let file = tempfile::Builder::new()
                .suffix(".wiki")
                .tempfile()?
                .into_temp_path();
            std::fs::write(&file, text + "\n")?;
            let mut words = editor.split_whitespace();
            let status = Command::new(words.next().unwrap_or_default())
                .args(words)
                .arg(&file)
                .status()?;
            if status.success() {
                Ok(file)
            } else {
                Err(io::Error::other(status.to_string()))
            }
        });
        read_text_file(&file.await.map_err(|error| {
            Error::page(format!("the editor {:?} failed: {error}", self.editor))
        })?)
    }

    /// A person is slow, so this leaves the runtime free for the reads that are under way.
    async fn on_terminal<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> io::Result<T> + Send + 'static,
    ) -> io::Result<T> {
        self.screen.end_progress();
        tokio::task::spawn_blocking(work).await?
    }
}
