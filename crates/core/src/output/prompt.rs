//! Questions to the operator, whose answers may also come from a pipe.

use std::fs::File;
use std::io::{self, BufRead, BufReader, IsTerminal, Write};
use std::process::Command;

use tempfile::TempPath;

use super::screen::{Screen, printable};
use crate::error::{Error, Result};
use crate::files::{off_thread, read_text_file};
use crate::settings::Environment;
use crate::site::Site;

/// Asks the operator. A person is slow, so the reads that are under way go on meanwhile.
#[derive(Clone)]
pub(crate) struct Prompt {
    site: Site,
    screen: Screen,
    editor: String,
}

impl Prompt {
    pub fn new(site: &Site, screen: &Screen, environment: &Environment) -> Self {
        let usual = if cfg!(windows) { "notepad" } else { "vi" };
        let named = environment
            .variable("VISUAL")
            .or(environment.variable("EDITOR"));
        Self {
            site: site.clone(),
            screen: screen.clone(),
            editor: named.unwrap_or(usual).to_owned(),
        }
    }

    /// The next line of standard input, or of the terminal if a dump has that. It is trimmed, and
    /// `None` at the end.
    pub async fn line(&self, question: &str) -> Result<Option<String>> {
        let question = printable(question).into_owned();
        let needs_terminal = self.site.is_input_reserved();
        self.screen.progress().end();
        off_thread(move || {
            read_answer(&question, needs_terminal)
                .map_err(|error| Error::run(format!("cannot read an answer: {error}")))
        })
        .await
    }

    /// Asks until the answer is the start of one of `choices`, and gives that one. The first letters
    /// must differ. An empty answer is `default`, and `None` means that there is no answer to read.
    pub async fn choose<'a>(
        &self,
        question: &str,
        choices: &[&'a str],
        default: Option<&'a str>,
    ) -> Result<Option<&'a str>> {
        let offered: Vec<String> = choices
            .iter()
            .map(|&choice| offer(choice, default == Some(choice)))
            .collect();
        let question = format!("{question} {}: ", offered.join(", "));
        loop {
            let Some(typed) = self.line(&question).await? else {
                return Ok(None);
            };
            let typed = typed.to_lowercase();
            let chosen = if typed.is_empty() {
                default
            } else {
                choices
                    .iter()
                    .copied()
                    .find(|choice| choice.to_lowercase().starts_with(&typed))
            };
            if chosen.is_some() {
                return Ok(chosen);
            }
            tracing::info!(
                "Answer with one of these, or its first letter: {}.",
                choices.join(", ")
            );
        }
    }

    /// `text` after the operator has been through it in their editor.
    pub async fn edit(&self, text: &str) -> Result<String> {
        let editor = self.editor.clone();
        let text = format!("{text}\n");
        self.screen.progress().end();
        off_thread(move || match run_editor(&editor, &text) {
            Ok(file) => read_text_file(&file),
            Err(error) => Err(Error::page(format!(
                "the editor {editor:?} failed: {error}"
            ))),
        })
        .await
    }
}

/// A choice with its first letter marked, as in `[y]es`, and in upper case if it is the default.
fn offer(choice: &str, is_default: bool) -> String {
    let mut letters = choice.chars();
    let first = String::from_iter(letters.next());
    let first = if is_default {
        first.to_uppercase()
    } else {
        first
    };
    format!("[{first}]{}", letters.as_str())
}

fn read_answer(question: &str, needs_terminal: bool) -> io::Result<Option<String>> {
    io::stderr().write_all(question.as_bytes())?;
    let mut typed = String::new();
    if !needs_terminal {
        io::stdin().read_line(&mut typed)?;
    } else if let Ok(terminal) = File::open(if cfg!(windows) { "CONIN$" } else { "/dev/tty" }) {
        BufReader::new(terminal).read_line(&mut typed)?;
    }
    let is_echoed = !typed.is_empty() && (needs_terminal || io::stdin().is_terminal());
    if !is_echoed {
        writeln!(io::stderr(), "{}", printable(typed.trim()))?;
    }
    Ok((!typed.is_empty()).then(|| typed.trim().to_owned()))
}

fn run_editor(editor: &str, text: &str) -> io::Result<TempPath> {
    let file = tempfile::Builder::new()
        .suffix(".wiki")
        .tempfile()?
        .into_temp_path();
    std::fs::write(&file, text)?;
    let mut words = editor.split_whitespace();
    let status = Command::new(words.next().unwrap_or_default())
        .args(words)
        .arg(&file)
        .status()?;
    if !status.success() {
        return Err(io::Error::other(status.to_string()));
    }
    Ok(file)
}
