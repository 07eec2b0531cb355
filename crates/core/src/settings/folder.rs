//! Finding the settings folder and its files.

use std::path::{Path, PathBuf};

use rwb_pycompat::ini::{self, IniEntry, IniError};

use super::{Environment, GlobalOptions};
use crate::error::{Error, Result};
use crate::files::read_source_file;

const OWN_CONFIG: &str = "rwb.toml";
const USER_CONFIG: &str = "user-config.py";
const SCRIPTS_INI: &str = "scripts.ini";

/// The folder that holds an operator's settings.
#[derive(Clone, Debug)]
pub struct Folder {
    path: PathBuf,
    pub(crate) own_config: PathBuf,
    pub(crate) user_config: PathBuf,
    scripts_ini: PathBuf,
}

impl Folder {
    /// Finds the settings folder, which is the one that `-dir` or `PYWIKIBOT_DIR` names.
    ///
    /// If none is named, it is the first of the current folder, rwb's own and `~/.pywikibot` that
    /// holds a wiki's settings. If none does, it is rwb's own.
    pub fn find(options: &GlobalOptions, environment: &Environment) -> Result<Self> {
        let from_environment = environment.variable("PYWIKIBOT_DIR").map(Path::new);
        let mut folder = match options.dir.as_deref().or(from_environment) {
            Some(path) => Self::named(path)?,
            None => Self::usual(environment),
        };
        if let Some(name) = &options.config {
            folder.use_config_file(name, environment)?;
        }
        Ok(folder)
    }

    fn at(path: PathBuf) -> Self {
        Self {
            own_config: path.join(OWN_CONFIG),
            user_config: path.join(USER_CONFIG),
            scripts_ini: path.join(SCRIPTS_INI),
            path,
        }
    }

    /// Returns the folder that the operator named, which must exist.
    fn named(path: &Path) -> Result<Self> {
        if !path.is_dir() {
            return Err(Error::usage(format!(
                "the settings folder {} does not exist",
                path.display()
            )));
        }
        Ok(Self::at(path.to_owned()))
    }

    /// Returns the folder for an operator who named none. A `scripts.ini` in the current folder
    /// takes the place of that folder's.
    fn usual(environment: &Environment) -> Self {
        let mut folder = Self::at(usual_path(environment));
        let local_ini = environment.current.join(SCRIPTS_INI);
        if local_ini.is_file() {
            folder.scripts_ini = local_ini;
        }
        folder
    }

    /// Returns where the folder is.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Returns where `scripts.ini` is, or would be.
    pub fn scripts_ini(&self) -> &Path {
        &self.scripts_ini
    }

    /// Returns what `scripts.ini` sets for `script`.
    pub fn script_settings(&self, script: &str) -> Result<Vec<IniEntry>> {
        self.read_scripts_ini(|text| ini::entries(text, script))
    }

    /// Returns the scripts that `scripts.ini` has a section for.
    pub fn script_sections(&self) -> Result<Vec<String>> {
        self.read_scripts_ini(ini::section_names)
    }

    /// Returns the files that settings are read from, whether or not they exist.
    pub fn files(&self) -> [&Path; 3] {
        [&self.own_config, &self.user_config, &self.scripts_ini]
    }

    /// Passes the text of `scripts.ini` to `parse`. A missing file gives an empty list.
    fn read_scripts_ini<T>(
        &self,
        parse: impl Fn(&str) -> Result<Vec<T>, IniError>,
    ) -> Result<Vec<T>> {
        let path = &self.scripts_ini;
        if !path.exists() {
            return Ok(Vec::new());
        }
        let text = read_source_file(path)?;
        parse(&text).map_err(|error| Error::usage(format!("{}:{error}", path.display())))
    }

    /// Puts the file that `-config` names in the place of the usual file with the same ending.
    fn use_config_file(&mut self, name: &Path, environment: &Environment) -> Result<()> {
        let mut file = environment.current.join(name);
        if !file.is_file() {
            file = self.path.join(name);
        }
        if !file.is_file() {
            return Err(Error::usage(format!(
                "-config: there is no file {}",
                name.display()
            )));
        }
        let ending = file.extension().unwrap_or_default();
        if ending.eq_ignore_ascii_case("toml") {
            self.own_config = file;
        } else if ending.eq_ignore_ascii_case("ini") {
            self.scripts_ini = file;
        } else {
            self.user_config = file;
        }
        Ok(())
    }
}

fn usual_path(environment: &Environment) -> PathBuf {
    if has_settings(&environment.current) {
        return environment.current.clone();
    }
    if let Some(own) = &environment.config
        && has_settings(own)
    {
        return own.clone();
    }
    if let Some(home) = &environment.home {
        let pywikibot = home.join(".pywikibot");
        if has_settings(&pywikibot) {
            return pywikibot;
        }
    }
    match &environment.config {
        Some(own) => own.clone(),
        None => environment.current.clone(),
    }
}

fn has_settings(folder: &Path) -> bool {
    folder.join(OWN_CONFIG).is_file() || folder.join(USER_CONFIG).is_file()
}
