//! The release build of `rwb`, which the benchmarks of whole runs measure.
#![allow(dead_code, reason = "each benchmark uses a part")]

use std::process::{Command, Stdio};

use rwb_harness::Operator;
use serde_json::Value;

/// Builds `rwb` as its users do, unless it is up to date, and returns its path.
pub fn build() -> String {
    let output = Command::new(env!("CARGO"))
        .args([
            "build",
            "--release",
            "--locked",
            "-p",
            "rwb",
            "--bin",
            "rwb",
        ])
        .arg("--message-format=json-render-diagnostics")
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .stderr(Stdio::inherit())
        .output()
        .unwrap();
    assert!(output.status.success(), "rwb could not be built");
    let mut executable = None;
    for line in String::from_utf8_lossy(&output.stdout).lines() {
        let message: Value = serde_json::from_str(line).unwrap();
        if let Some(path) = message["executable"].as_str() {
            executable = Some(path.to_owned());
        }
    }
    executable.unwrap()
}

/// Runs the operator's program with the words of `line`, for as long as it takes.
pub fn run_quietly(operator: &Operator, line: &str) {
    let arguments: Vec<&str> = line.split(' ').collect();
    let status = operator
        .command(&arguments)
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .status()
        .unwrap();
    assert!(status.success(), "{line}");
}
