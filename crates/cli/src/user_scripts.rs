//! The operator's own scripts: files in the settings folder's `userscripts`, and programs called
//! `rwb-NAME` on the `PATH`.

use std::collections::BTreeMap;
use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use rwb_core::internal::Environment;
use rwb_core::{Error, Result};

/// One of the operator's own scripts.
pub(crate) struct UserScript {
    pub path: PathBuf,
    /// The script that runs it. `None` for a program.
    pub interpreter: Option<String>,
}

/// The operator's scripts by name. A file that one of `interpreters` runs has that one's name as its
/// ending. Such a file hides a program, and a program hides those later on the `PATH`.
pub(crate) fn find_all(
    settings: &Path,
    interpreters: &[String],
    environment: &Environment,
) -> BTreeMap<String, UserScript> {
    let mut found = BTreeMap::new();
    for (file_name, path) in files_in(&settings.join("userscripts")) {
        let (name, ending) = file_name.rsplit_once('.').unwrap_or_default();
        if let Some(interpreter) = interpreters
            .iter()
            .find(|known| known.eq_ignore_ascii_case(ending))
        {
            let interpreter = Some(interpreter.clone());
            found
                .entry(name.to_owned())
                .or_insert(UserScript { path, interpreter });
        }
    }
    // A relative folder there would run whatever lies in the current one.
    let folders = std::env::split_paths(environment.variable("PATH").unwrap_or_default());
    for (file_name, path) in folders
        .filter(|folder| folder.is_absolute())
        .flat_map(|folder| files_in(&folder))
    {
        if let Some(name) = file_name
            .strip_prefix("rwb-")
            .and_then(|rest| rest.strip_suffix(EXE_SUFFIX))
            && is_executable(&path)
        {
            found.entry(name.to_owned()).or_insert(UserScript {
                path,
                interpreter: None,
            });
        }
    }
    found
}

/// Runs `program`. Where it can, that takes this process's place, and so gets its signals.
pub(crate) fn hand_over(program: &Path, arguments: &[String]) -> Result<ExitCode> {
    let mut command = Command::new(program);
    command.args(arguments);
    #[cfg(unix)]
    let status =
        Err::<std::process::ExitStatus, _>(std::os::unix::process::CommandExt::exec(&mut command));
    #[cfg(not(unix))]
    let status = command.status();
    let status = status
        .map_err(|error| Error::usage(format!("cannot start {}: {error}", program.display())))?;
    Ok(status
        .code()
        .and_then(|code| u8::try_from(code).ok())
        .unwrap_or(1)
        .into())
}

/// The name and the path of each file in `folder`.
fn files_in(folder: &Path) -> impl Iterator<Item = (String, PathBuf)> + use<> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.filter_map(|entry| Some((entry.file_name().into_string().ok()?, entry.path())))
}

#[cfg(unix)]
fn is_executable(path: &Path) -> bool {
    use std::os::unix::fs::PermissionsExt;

    path.metadata()
        .is_ok_and(|file| file.is_file() && file.permissions().mode() & 0o111 != 0)
}

#[cfg(not(unix))]
fn is_executable(path: &Path) -> bool {
    path.is_file()
}
