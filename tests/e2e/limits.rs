//! Input past the limits of `docs/limits.md` is refused under a cap on memory and on processor time.

use rwb_harness::Operator;

use crate::{RWB, in_repository};

/// In kilobytes of data, and in seconds.
const CAPPED: &str = "ulimit -d 1500000 && ulimit -t 60 && exec \"$0\" \"$@\"";

fn run(file: &str, content: &str, line: &str) -> rwb_harness::Output {
    let operator = Operator::new("sh");
    operator.write(file, content);
    let offline = format!("-offline:{}", in_repository("examples/demo-wiki.xml"));
    operator.run(
        &["-c", CAPPED, RWB, "-dir:.", &offline]
            .into_iter()
            .chain(line.split(' '))
            .collect::<Vec<_>>(),
    )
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
        run(file, &large, line).expect(2, &[&format!("{file} is larger than 4 MiB")]);
    }
    run("none", "", "listpages -file:/dev/zero").expect(2, &["larger than 256 MiB"]);
    run("none", "", "show /dev/zero").expect(2, &["is not a plan"]);
}

#[test]
fn deep_nesting_is_refused() {
    let nested =
        |open: &str, close: &str| format!("{}1{}", open.repeat(100_000), close.repeat(100_000));
    for (file, content, line, cause) in [
        (
            "user-config.py",
            format!("put_throttle = {}", nested("[", "]")),
            "basic -page:Pear",
            "user-config.py:1:",
        ),
        (
            "rwb.toml",
            format!("site = {}", nested("[", "]")),
            "basic",
            "rwb.toml:1:",
        ),
        (
            "a.cbs",
            format!("set %a {};", nested("(", ")")),
            "cbs a.cbs",
            "nested more than 50 deep",
        ),
        (
            "pairs",
            format!("{}\nx", nested("(", ")")),
            "replace -regex -pairsfile:pairs",
            "pairs:1:",
        ),
        (
            "pairs",
            "((x{999}){999}){999}\nx".to_owned(),
            "replace -regex -pairsfile:pairs",
            "pairs:1:",
        ),
        ("a.plan", nested("[", "]"), "show a.plan", "is not a plan"),
    ] {
        run(file, &content, line).expect(2, &[cause]);
    }
}

#[test]
fn work_without_end_is_stopped() {
    run(
        "a.cbs",
        "set %a \"x\"; while (1) { varappend %a %a; }",
        "cbs a.cbs",
    )
    .expect(1, &["-maxstring"]);
    run("a.cbs", "set %a \"eval %a;\"; eval %a;", "cbs a.cbs").expect(1, &["-maxdepth"]);
    run("none", "", "replace e ee -recursive -page:Pear").expect(1, &["never come to an end"]);
}
