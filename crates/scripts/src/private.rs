//! The operator's own scripts: `NAME.cbs` in the settings folder's `userscripts`, and `rwb-NAME` on the `PATH`.

use std::collections::BTreeMap;
use std::env::consts::EXE_SUFFIX;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use rwb_core::internal::Environment;
use rwb_core::{Error, Result};

pub(crate) enum Private {
    Cbs(PathBuf),
    Program(PathBuf),
}

/// By name. A script hides a program, and a program those later on the `PATH`.
pub(crate) fn find_all(settings: &Path, environment: &Environment) -> BTreeMap<String, Private> {
    let scripts = files_in(&settings.join("userscripts")).filter_map(|(name, path)| {
        let (name, _) = name
            .rsplit_once('.')
            .filter(|(_, ending)| ending.eq_ignore_ascii_case("cbs"))?;
        Some((name.to_owned(), Private::Cbs(path)))
    });
    // A relative folder there would run whatever lies in the current one.
    let folders = std::env::split_paths(environment.variable("PATH").unwrap_or_default())
        .filter(|folder| folder.is_absolute());
    let programs = folders
        .flat_map(|folder| files_in(&folder))
        .filter_map(|(name, path)| {
            let name = name.strip_prefix("rwb-")?.strip_suffix(EXE_SUFFIX)?;
            is_executable(&path).then(|| (name.to_owned(), Private::Program(path)))
        });
    let mut found = BTreeMap::new();
    for (name, script) in scripts.chain(programs) {
        found.entry(name).or_insert(script);
    }
    found
}

impl Private {
    pub fn path(&self) -> &Path {
        let (Self::Cbs(path) | Self::Program(path)) = self;
        path
    }
}

/// Where it can, the program takes this process's place, and so gets its signals.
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

fn files_in(folder: &Path) -> impl Iterator<Item = (String, PathBuf)> + use<> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.filter_map(|entry| Some((OsString::into_string(entry.file_name()).ok()?, entry.path())))
}

fn is_executable(path: &Path) -> bool {
    #[cfg(unix)]
    let may_run = |facts: &fs::Metadata| {
        std::os::unix::fs::PermissionsExt::mode(&facts.permissions()) & 0o111 != 0
    };
    #[cfg(not(unix))]
    let may_run = |_: &fs::Metadata| true;
    path.metadata()
        .is_ok_and(|facts| facts.is_file() && may_run(&facts))
}
