//! Cases can fail: a slip in one is refused, and each expectation notices when it is not met.

use rwb_harness::{parse_cases, program};

/// Runs the case that has these lines, and returns its problems.
fn problems(lines: &str) -> Vec<String> {
    let cases = parse_cases(&format!("[[case]]\nname = 'A case'\n{lines}")).unwrap();
    cases[0].problems(&program("rwb"))
}

#[track_caller]
fn assert_problems(lines: &str, wanted: &[&str]) {
    let problems = problems(lines).join("\n");
    for problem in wanted {
        assert!(problems.contains(problem), "no {problem:?} in:\n{problems}");
    }
}

#[track_caller]
fn assert_refused(lines: &str, cause: &str) {
    let error = parse_cases(&format!("[[case]]\nname = 'A case'\n{lines}")).err();
    let error = error.unwrap_or_default();
    assert!(error.contains(cause), "{lines}\ngave {error:?}");
}

#[test]
fn an_unknown_key_is_refused_by_name() {
    for lines in [
        "slip = 1",
        "[slip]",
        "other.slip = 1",
        "files.a = { text = 'x', slip = 1 }",
        "fault = [{ on = {}, do = 'lose-reply', slip = 1 }]",
        "fault = [{ on = {}, do = 'status', status = 503, slip = 1 }]",
        "expect.slip = 1",
        "other = {}\nexpect.other.slip = 1",
    ] {
        let lines = format!("args = []\nexpect.edits = 1\n{lines}");
        assert_refused(&lines, "unknown field `slip`");
    }
    let in_step = "steps = [[], { file = 'a', text = 'x', slip = 1 }]\nexpect = {}";
    assert_refused(in_step, "unknown field `slip`");
}

#[test]
fn keys_that_do_not_go_together_are_refused() {
    for (lines, cause) in [
        ("", "runs nothing"),
        ("args = []\nsteps = [[]]", "both `args` and `steps`"),
        ("steps = [{ page = 'A' }]", "a step has `page` and `edit`"),
        ("steps = [{ api = {}, text = '' }]", "a step has"),
        ("files.a = { picture = 'a', text = '' }", "no other key"),
        ("args = []\nexpect.exits = [0, 0]", "1 runs, but 2"),
        ("args = []\nexpect.exit = 0\nexpect.exits = [0]", "both"),
        ("args = []\nexpect.other = {}", "no `other`"),
    ] {
        assert_refused(&format!("expect.edits = 1\n{lines}"), cause);
    }
}

/// Uses each kind of step, and has two runs add a line to `Pear`.
const TWO_EDITS: &str = r#"
new = true
uploads."File:Pear.png" = "pear"
pages = { Pear = "A fruit.", Plum = "Purple." }
other = { pages.Birne = "Obst.", uploads."Datei:Birne.png" = "birne" }
files."list.txt" = "Pe"
steps = [
  { api = { action = "protect", title = "Plum", protections = "edit=sysop", expiry = "2090-1-2" } },
  { file = "list.txt", text = "ar\n", append = true },
  ["add_text", "-file:list.txt", "-text:[[Category:A]]", "-summary:First", "-always"],
  { page = "Pear", edit = { prependtext = 1 } },
  ["add_text", "-page:Pear", "-text:[[Category:B]]", "-summary:Second", "-always"],
]
"#;

#[test]
fn expectations_that_are_met_are_no_problem() {
    let expect = r#"
        fault = [{ on = { summary = "Second" }, do = "api-error", code = "maxlag", times = 2 }]
        [case.expect]
        exits = [0, 0]
        has.Pear = ["1A fruit."]
        categories.Pear = ["A", "B"]
        picture."File:Pear.png" = "pear"
        protection.Plum = ["edit=sysop until 2090-01-02"]
        sends = { edit = 3, delete = 0 }
        never_says = ["Plum"]
        edits_of = { Pear = 2, Plum = 0 }
        summary_has.Pear = "Sec"
        other = { text.Birne = "Obst.", picture."Datei:Birne.png" = "birne" }"#;
    assert_eq!(problems(&format!("{TWO_EDITS}{expect}")), [""; 0]);
}

#[test]
fn each_expectation_that_is_not_met_is_a_problem() {
    let expect = r#"
        fault = [{ on = { action = "move" }, do = "lose-reply" }]
        [case.expect]
        exits = ["killed", 1]
        text.Plum = "Green."
        has.Plum = ["Stone"]
        lacks.Plum = ["Purple"]
        missing = ["Plum"]
        once.Plum = ["fruit"]
        conserved = ["Category:"]
        categories.Plum = ["A"]
        same_look = ["Pear"]
        picture."File:Pear.png" = "plum"
        protection.Plum = ["edit=sysop"]
        other.missing = ["Birne"]
        says = ["Quince"]
        never_says = ["Saved"]
        prints = ["Pear"]
        requests_at_most = 1
        sends.edit = 2
        edits = 1
        edits_of.Pear = 3
        summary = "First"
        summary_has.Pear = "Third"
        minor = false
        file_has."list.txt" = ["Plum"]"#;
    let wanted = [
        "never happened",
        "run 1 ended with status 0, not a kill",
        "run 2 ended with status 0, not status 1",
        r#"Plum is Some("Purple."), not "Green.""#,
        r#"Plum lacks "Stone""#,
        r#"Plum holds "Purple""#,
        "Plum exists",
        "not once on Plum",
        "not on one page",
        "Plum is in []",
        "Pear looked like",
        "File:Pear.png is not the picture",
        "Plum is protected",
        "on the other wiki, Birne exists",
        r#"it does not say "Quince""#,
        r#"it says "Saved""#,
        "it does not print",
        "requests, not at most 1",
        "1 edit requests, not 2",
        "2 edits, not 1",
        "2 edits of Pear, not 3",
        "not every summary",
        "no summary on Pear",
        "not every edit has minor = false",
        "the file list.txt lacks",
    ];
    assert_problems(&format!("{TWO_EDITS}{expect}"), &wanted);
}

#[test]
fn by_default_every_run_must_succeed_and_every_page_stay() {
    let lines = r#"
        pages.Pear = "A fruit."
        steps = [["add_text", "-page:Pear", "-text:x", "-always"], ["slip"], ["slip"]]
        expect.edits = 1"#;
    let wanted = [
        "Pear became",
        "run 2 ended with status 2, not status 0",
        "run 3 ended with status 2, not status 0",
    ];
    assert_problems(lines, &wanted);
}

#[test]
fn a_case_that_an_idle_program_would_pass_fails() {
    for lines in [
        "args = ['-help']\nexpect = { exit = 0, edits = 0, text.Pear = 'A fruit.' }",
        "steps = [{ page = 'Pear', edit = { text = 'x' } }, ['-help']]\nexpect.text.Pear = 'x'",
    ] {
        let lines = format!("pages.Pear = 'A fruit.'\n{lines}");
        assert_problems(&lines, &["would pass if the program did nothing"]);
    }
}

#[test]
fn a_fault_takes_an_underscore_for_a_space() {
    let lines = r#"
        pages."Ripe pear" = "A fruit."
        args = ["add_text", "-page:Ripe pear", "-text:x", "-always"]
        fault = [{ on = { title = "Ripe_pear" }, do = "kill-before" }]
        expect.exit = "killed""#;
    assert_eq!(problems(lines), [""; 0]);
}
