//! The files that a command line names, so that none is written over another.

use std::path::{Path, PathBuf};

use rwb_core::{Error, Result};

/// The global options that name a file to write.
const OUTPUTS: [&str; 3] = ["plan", "report", "log"];

/// The files that the options of one run name, and those that its settings come from.
#[derive(Clone, Debug, Default)]
pub(crate) struct NamedFiles(Vec<NamedFile>);

/// One mention of a file.
#[derive(Clone, Debug)]
struct NamedFile {
    /// `None` for an argument without a name, and for a file of settings.
    option: Option<String>,
    path: PathBuf,
}

impl NamedFiles {
    pub fn add(&mut self, option: Option<&str>, path: impl Into<PathBuf>) {
        self.0.push(NamedFile {
            option: option.map(str::to_owned),
            path: path.into(),
        });
    }

    /// Fails if a global option would write over a file that is named for something else too.
    pub fn check_outputs(&self) -> Result<()> {
        for NamedFile { option, path } in &self.0 {
            if let Some(option) = option
                && OUTPUTS.contains(&option.as_str())
            {
                self.check_output(path)
                    .map_err(|error| error.in_option(option))?;
            }
        }
        Ok(())
    }

    /// Fails if the file at `path`, which an option names for writing, is named a second time.
    pub fn check_output(&self, path: &Path) -> Result<()> {
        let Some(place) = place_of(path) else {
            return Ok(());
        };
        let mentions = self
            .0
            .iter()
            .filter(|file| place_of(&file.path).as_ref() == Some(&place));
        if mentions.count() > 1 {
            let path = path.display();
            return Err(Error::usage(format!(
                "{path} serves this run for something else too; give another file"
            )));
        }
        Ok(())
    }
}

/// One spelling for all the ways to name a file. `None` for a device or a pipe, which writing
/// does not replace.
fn place_of(path: &Path) -> Option<PathBuf> {
    if path.starts_with("/dev") && !path.starts_with("/dev/shm") {
        return None;
    }
    if !path.exists() {
        return std::path::absolute(path).ok();
    }
    if !path.is_file() {
        return None;
    }
    path.canonicalize().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_output_is_refused_over_an_input_in_any_spelling() {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("run.plan"), "").unwrap();
        let mut files = NamedFiles::default();
        files.add(None, folder.path().join("run.plan"));
        files.add(Some("log"), "/dev/stderr");
        files.add(Some("plan"), "/dev/stderr");
        assert_eq!(files.check_outputs(), Ok(()));

        files.add(Some("report"), folder.path().join("./run.plan"));
        assert!(
            files
                .check_outputs()
                .unwrap_err()
                .to_string()
                .starts_with("-report: ")
        );
    }
}
