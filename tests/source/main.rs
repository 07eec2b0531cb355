//! Rules about rwb's own source that the compiler cannot check.
#![expect(clippy::unwrap_used, reason = "a panic is how a test fails")]

mod imports;
mod messages;

use std::fs;
use std::path::{Path, PathBuf};

use rwb_harness::in_repository;

/// One file of the repository.
struct SourceFile {
    /// From the folder that was searched.
    path: PathBuf,
    text: String,
}

/// Returns every file with this ending under `folder`, which is named from the repository's root.
fn files(folder: &str, ending: &str) -> Vec<SourceFile> {
    let root = PathBuf::from(in_repository(folder));
    let mut found = Vec::new();
    let mut folders = vec![root.clone()];
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder).unwrap() {
            let path = entry.unwrap().path();
            if path.is_dir() {
                folders.push(path);
            } else if path.extension().is_some_and(|found| found == ending) {
                found.push(SourceFile {
                    text: fs::read_to_string(&path).unwrap(),
                    path: path.strip_prefix(&root).map(Path::to_owned).unwrap(),
                });
            }
        }
    }
    assert!(!found.is_empty(), "{folder} has no such files");
    found
}
