//! The pair of options that gives a script a text.

use std::path::PathBuf;

use rwb::{Error, Result, read_text_file};

// No doc comment, which clap would take for the script's own.
#[derive(clap::Args)]
pub(crate) struct TextOption {
    /// The text, in which \n is a line break.
    #[arg(long, conflicts_with = "textfile")]
    text: Option<String>,

    /// A file that holds the text, exactly as it is to be saved.
    #[arg(long, value_name = "FILE")]
    textfile: Option<PathBuf>,
}

impl TextOption {
    pub fn read(&self) -> Result<String> {
        let text = match (&self.text, &self.textfile) {
            (Some(text), _) => text.replace("\\n", "\n"),
            // The blank lines that end a file are not part of its text.
            (_, Some(path)) => read_text_file(path)?.trim_ascii_end().to_owned(),
            _ => {
                return Err(Error::usage(
                    "give the text as -text:TEXT or -textfile:FILE, or as `text = …` in scripts.ini",
                ));
            }
        };
        if text.trim().is_empty() {
            Err(Error::usage("the text is empty"))
        } else {
            Ok(text)
        }
    }
}
