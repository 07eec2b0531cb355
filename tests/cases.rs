//! Runs every case in `tests/cases/` on a fresh MediaWiki.

use std::error::Error;
use std::process::ExitCode;
use std::{env, fs};

use libtest_mimic::{Arguments, Failed, Trial};
use rwb_harness::{Case, in_repository, program, read_cases};

fn main() -> ExitCode {
    let mut arguments = Arguments::from_args();
    // Rust's own test runner reads this variable, and tests/run sets it.
    if arguments.test_threads.is_none()
        && let Ok(count) = env::var("RUST_TEST_THREADS")
    {
        arguments.test_threads = count.parse().ok();
    }
    match trials() {
        Ok(trials) => libtest_mimic::run(&arguments, trials).exit_code(),
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

/// Makes a test of each case, named after its file and itself.
fn trials() -> Result<Vec<Trial>, Box<dyn Error>> {
    let launcher = program("rwb");
    let mut paths = Vec::new();
    for entry in fs::read_dir(in_repository("tests/cases"))? {
        paths.push(entry?.path());
    }
    paths.sort();

    let mut trials = Vec::new();
    for path in paths {
        let group = path.file_stem().unwrap_or_default().display();
        for case in read_cases(&path)? {
            let name = format!("{group}: {}", case.name);
            let launcher = launcher.clone();
            trials.push(Trial::test(name, move || try_case(&case, &launcher)));
        }
    }
    Ok(trials)
}

fn try_case(case: &Case, launcher: &str) -> Result<(), Failed> {
    let problems = case.problems(launcher);
    if problems.is_empty() {
        Ok(())
    } else {
        Err(problems.join("\n").into())
    }
}
