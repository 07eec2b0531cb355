//! Runs every case in `tests/cases/` on a fresh MediaWiki.

use std::path::Path;
use std::process::ExitCode;

use libtest_mimic::{Arguments, Trial};

fn main() -> std::io::Result<ExitCode> {
    let mut trials = Vec::new();
    for entry in Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../../tests/cases")
        .read_dir()?
    {
        let path = entry?.path();
        for case in rwb_harness::read_cases(&path) {
            let name = format!(
                "{}: {}",
                path.file_stem().unwrap_or_default().display(),
                case.name
            );
            trials.push(Trial::test(name, move || {
                let problems = case.problems(Path::new(env!("CARGO_BIN_EXE_rwb")));
                if problems.is_empty() {
                    Ok(())
                } else {
                    Err(problems.join("\n").into())
                }
            }));
        }
    }
    Ok(libtest_mimic::run(&Arguments::from_args(), trials).exit_code())
}
