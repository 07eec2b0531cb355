//! Input past the limits of `docs/limits.md` is refused under a cap on memory and on processor
//! time.

use rwb_harness::{Operator, Output, program};

use crate::support::offline_demo;

/// Runs its arguments with 1.5 GB of data and a minute of processor time at most.
const CAPPED: &str = r#"ulimit -d 1500000 && ulimit -t 60 && exec "$0" "$@""#;

/// Runs rwb under the caps on the sample wiki, from a folder that has these files.
fn run_capped(files: &[(&str, &str)], line: &str) -> Output {
    let operator = Operator::new("sh");
    for (name, content) in files {
        operator.write(name, content);
    }
    let rwb = program("rwb");
    let demo = offline_demo();
    let mut arguments = vec!["-c", CAPPED, &rwb, "-dir:.", &demo];
    arguments.extend(line.split(' '));
    operator.run(&arguments)
}

fn nested(open: &str, close: &str) -> String {
    format!("{}1{}", open.repeat(100_000), close.repeat(100_000))
}

#[test]
fn a_file_that_is_too_large_is_refused() {
    let large = "#\n".repeat(3 << 20);
    for (file, line) in [
        ("scripts.ini", "basic"),
        ("rwb.toml", "basic"),
        ("user-config.py", "basic"),
        ("i18n/en.ftl", "basic"),
        ("a.cbs", "cbs a.cbs"),
        ("rules", "filters -rulesfile:rules"),
        ("pairs", "replace -pairsfile:pairs"),
    ] {
        let message = format!("{file} is larger than 4 MiB");
        run_capped(&[(file, &large)], line).expect(2, &[&message]);
    }
    run_capped(&[], "listpages -file:/dev/zero").expect(2, &["larger than 256 MiB"]);
    run_capped(&[], "show /dev/zero").expect(2, &["is not a plan"]);
}

#[test]
fn deep_nesting_is_refused() {
    let lists = nested("[", "]");
    let groups = nested("(", ")");

    let config = format!("put_throttle = {lists}");
    run_capped(&[("user-config.py", &config)], "basic -page:Pear")
        .expect(2, &["user-config.py:1:"]);
    let config = format!("site = {lists}");
    run_capped(&[("rwb.toml", &config)], "basic").expect(2, &["rwb.toml:1:"]);
    let script = format!("set %a {groups};");
    run_capped(&[("a.cbs", &script)], "cbs a.cbs").expect(2, &["nested more than 50 deep"]);
    for pattern in [&groups, "((x{999}){999}){999}"] {
        let pairs = format!("{pattern}\nx");
        run_capped(&[("pairs", &pairs)], "replace -regex -pairsfile:pairs")
            .expect(2, &["pairs:1:"]);
    }
    run_capped(&[("a.plan", &lists)], "show a.plan").expect(2, &["is not a plan"]);
}

#[test]
fn work_without_end_is_stopped() {
    for (script, limit) in [
        (
            r#"set %a "x"; while (1) { varappend %a %a; }"#,
            "-maxstring",
        ),
        (r#"set %a "eval %a;"; eval %a;"#, "-maxdepth"),
    ] {
        run_capped(&[("a.cbs", script)], "cbs a.cbs").expect(1, &[limit]);
    }
    run_capped(&[], "replace e ee -recursive -page:Pear").expect(1, &["never come to an end"]);
}
