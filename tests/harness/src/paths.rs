//! Where the programs under test and the repository's files are.

use std::env;
use std::path::{Path, PathBuf};

/// Returns the path of one of rwb's programs, from the same build as the running test.
pub fn program(name: &str) -> String {
    let path = build_folder().join(format!("{name}{}", env::consts::EXE_SUFFIX));
    assert!(
        path.is_file(),
        "{} is missing. `cargo test` alone does not build rwb's programs: use tests/run, which \
         takes the same arguments.",
        path.display()
    );
    path.display().to_string()
}

/// Returns the full path of a file that is named from the repository's root.
pub fn in_repository(path: &str) -> String {
    let harness = Path::new(env!("CARGO_MANIFEST_DIR"));
    let root = harness.ancestors().nth(2).unwrap();
    root.join(path).display().to_string()
}

/// Returns a folder such as `target/debug`, in whose `deps` the running executable is.
pub(crate) fn build_folder() -> PathBuf {
    let executable = env::current_exe().unwrap();
    executable.ancestors().nth(2).unwrap().to_owned()
}
