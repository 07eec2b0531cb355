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
    /// The folder that `-dir` or `PYWIKIBOT_DIR` names. Failing that, the first to hold a wiki's settings of the
    /// current folder, rwb's own and `~/.pywikibot`; and failing that, rwb's own.
    pub fn find(options: &GlobalOptions, environment: &Environment) -> Result<Self> {
        let named = options
            .dir
            .clone()
            .or_else(|| environment.variable("PYWIKIBOT_DIR").map(PathBuf::from));
        if let Some(path) = named.as_ref().filter(|path| !path.is_dir()) {
            return Err(Error::usage(format!(
                "the settings folder {} does not exist",
                path.display()
            )));
        }
        let path = named.clone().unwrap_or_else(|| usual_folder(environment));
        let local_ini = Some(environment.current.join(SCRIPTS_INI))
            .filter(|ini| named.is_none() && ini.is_file());
        let mut folder = Self {
            own_config: path.join(OWN_CONFIG),
            user_config: path.join(USER_CONFIG),
            scripts_ini: local_ini.unwrap_or_else(|| path.join(SCRIPTS_INI)),
            path,
        };
        if let Some(name) = &options.config {
            folder.substitute(name, environment)?;
        }
        Ok(folder)
    }

    /// Where it is.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Where `scripts.ini` is, or would be.
    pub fn scripts_ini(&self) -> &Path {
        &self.scripts_ini
    }

    /// What `scripts.ini` sets for `script`.
    pub fn script_settings(&self, script: &str) -> Result<Vec<IniEntry>> {
        self.read_scripts_ini(|text| ini::entries(text, script))
    }

    /// The scripts that `scripts.ini` has a section for.
    pub fn script_sections(&self) -> Result<Vec<String>> {
        self.read_scripts_ini(ini::section_names)
    }

    /// The files that settings are read from, whether or not they exist.
    pub fn files(&self) -> [&Path; 3] {
        [&self.own_config, &self.user_config, &self.scripts_ini]
    }

    fn read_scripts_ini<T>(
        &self,
        read: impl Fn(&str) -> Result<Vec<T>, IniError>,
    ) -> Result<Vec<T>> {
        let path = &self.scripts_ini;
        if !path.exists() {
            return Ok(Vec::new());
        }
        read(&read_source_file(path)?)
            .map_err(|error| Error::usage(format!("{}:{error}", path.display())))
    }

    fn substitute(&mut self, name: &Path, environment: &Environment) -> Result<()> {
        let file = [&environment.current, &self.path]
            .map(|folder| folder.join(name))
            .into_iter()
            .find(|file| file.is_file());
        let file = file
            .ok_or_else(|| Error::usage(format!("-config: there is no file {}", name.display())))?;
        match file.extension().map(std::ffi::OsStr::to_ascii_lowercase) {
            Some(ending) if ending == "toml" => self.own_config = file,
            Some(ending) if ending == "ini" => self.scripts_ini = file,
            _ => self.user_config = file,
        }
        Ok(())
    }
}

fn usual_folder(environment: &Environment) -> PathBuf {
    let pywikibot = environment
        .home
        .as_ref()
        .map(|home| home.join(".pywikibot"));
    let candidates = [
        Some(environment.current.clone()),
        environment.config.clone(),
        pywikibot,
    ];
    let has_settings =
        |folder: &PathBuf| folder.join(OWN_CONFIG).is_file() || folder.join(USER_CONFIG).is_file();
    let found = candidates.into_iter().flatten().find(has_settings);
    found
        .or_else(|| environment.config.clone())
        .unwrap_or_else(|| environment.current.clone())
}
