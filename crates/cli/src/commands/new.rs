//! `rwb new`.

use std::fs;
use std::path::{Path, PathBuf};

use clap::Parser;
use rwb_core::{Error, Result};
use serde_json::json;

use crate::job::Job;
use crate::script::Script;

const BOT: &str = include_str!("../../templates/main.rs");
const TESTS: &str = include_str!("../../templates/tests.rs");

/// Where the source of this crate was when it was compiled.
const OWN_SOURCE: &str = env!("CARGO_MANIFEST_DIR");

/// Make a crate for a bot of your own, with a test that needs no wiki.
#[derive(Parser)]
pub(super) struct New {
    /// The folder to make. Its name is the bot's.
    #[arg(value_name = "NAME")]
    folder: PathBuf,

    /// The copy of rwb's repository to build against, or the URL that it was cloned from. By default
    /// it is the one that this rwb was built from if that is still there, and else the release.
    #[arg(long, value_name = "PLACE")]
    source: Option<String>,
}

impl Script for New {
    const TAKES_PAGES: bool = false;

    async fn run(self, job: &mut Job) -> Result<()> {
        let manifest = manifest(self.name()?, &self.dependency()?);
        let folder = self.folder.display();
        if self
            .folder
            .read_dir()
            .is_ok_and(|mut files| files.next().is_some())
        {
            return Err(Error::usage(format!("{folder} exists and is not empty")));
        }
        fs::create_dir_all(self.folder.join("src"))
            .map_err(|error| Error::usage(format!("cannot make {folder}: {error}")))?;
        job.write_file(&self.folder.join("Cargo.toml"), manifest)?;
        job.write_file(&self.folder.join(".gitignore"), "/target\n")?;
        job.write_file(&self.folder.join("src/main.rs"), BOT)?;
        job.write_file(&self.folder.join("src/tests.rs"), TESTS)?;
        job.print(&format!(
            "Made {folder}. In it, `cargo test` tries the bot with no wiki, and `cargo run -- -help` lists its options."
        ))
    }
}

impl New {
    fn name(&self) -> Result<&str> {
        let name = self
            .folder
            .file_name()
            .and_then(|name| name.to_str())
            .unwrap_or_default();
        let is_plain = name
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '-');
        if !is_plain || !name.starts_with(|c: char| c.is_ascii_alphabetic()) || name == "rwb" {
            return Err(Error::usage(format!(
                "a crate cannot be called {name:?}: begin with a letter, and use letters, digits, - and _"
            )));
        }
        Ok(name)
    }

    /// How the manifest names rwb. A string in JSON is one in TOML too.
    fn dependency(&self) -> Result<String> {
        let Some(source) = &self.source else {
            let package = Path::new(OWN_SOURCE)
                .parent()
                .and_then(Path::parent)
                .and_then(package_in);
            return Ok(match package {
                Some(package) => format!("{{ path = {} }}", json!(package)),
                None => json!(env!("CARGO_PKG_VERSION")).to_string(),
            });
        };
        if source.contains("://") {
            return Ok(format!("{{ git = {} }}", json!(source)));
        }
        match package_in(Path::new(source)) {
            Some(package) => Ok(format!("{{ path = {} }}", json!(package))),
            None => Err(
                Error::usage(format!("{source} is no copy of rwb's repository"))
                    .in_option("source"),
            ),
        }
    }
}

/// The folder of the `rwb` package in a copy of the repository.
fn package_in(repository: &Path) -> Option<String> {
    let package = repository.join("crates/scripts").canonicalize().ok()?;
    package.into_os_string().into_string().ok()
}

fn manifest(name: &str, rwb: &str) -> String {
    format!(
        r#"[package]
name = "{name}"
version = "0.1.0"
edition = "2024"

[dependencies]
clap = {{ version = "4", features = ["derive"] }}
rwb = {rwb}

[dev-dependencies]
tokio = {{ version = "1", features = ["macros", "rt"] }}
"#
    )
}
