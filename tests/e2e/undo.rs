//! Undoing an unfinished run, and the stored formats of plans and journals.

use rwb_harness::Wiki;

use crate::support::{edit_of, fixture, operator, places, wiki_with_one_thread};

#[test]
fn an_unfinished_run_is_not_undone_alone_once_a_later_one_relies_on_it() {
    let wiki = wiki_with_one_thread();
    let operator = operator(&wiki);
    let victim = operator.clone();
    wiki.intercept_nth(0, edit_of("T/1"), move |request, admin| {
        admin.forward(request);
        victim.kill();
        None
    });
    assert_eq!(operator.run(&["archivebot"]).status, None);
    operator.run(&["archivebot"]).expect(0, &["1 saved"]);
    let runs = operator.run(&["runs"]).stdout;
    let unfinished = runs.lines().find(|line| line.ends_with("(unfinished)"));
    let (name, _) = unfinished.unwrap().split_once(' ').unwrap();
    operator
        .run(&["undo", name, "-always"])
        .expect(1, &["not back where it came from"]);
    assert_eq!(places(&wiki, "OLD"), ["T/1"]);
}

#[test]
fn the_first_version_of_a_plan_is_applied_and_a_doubtful_one_is_refused() {
    let wiki = Wiki::with_pages(&[("Pear", "A fruit."), ("Category:US", "A country.")]);
    let operator = operator(&wiki);
    let plan = fixture("plan-1.jsonl", &wiki);
    for (text, cause) in [
        (
            plan.replace("127.0.0.1", "elsewhere.example"),
            "bad.plan is a plan for Orchard at http://elsewhere.example",
        ),
        (
            plan.replace("\"rwb_plan\":1", "\"rwb_plan\":3"),
            "bad.plan is a plan of version 3",
        ),
        (
            plan.replace("{\"end\":{}}\n", ""),
            "bad.plan:9: the plan is damaged",
        ),
        (
            plan.replace("\"delete\"", "\"burn\""),
            "bad.plan:4: the plan is damaged",
        ),
        ("Pear\n".to_owned(), "bad.plan is not a plan"),
    ] {
        operator.write("bad.plan", text);
        operator
            .run_line("apply bad.plan -always")
            .expect(2, &[cause]);
    }
    let from_windows = format!("\u{FEFF}{}", plan.replace('\n', "\r\n\r\n"));
    operator.write("good.plan", from_windows);
    operator
        .run_line("apply good.plan -always")
        .expect(0, &["4 saved, 3 skipped", "its email may have been sent"]);
    assert_eq!(wiki.text("Pear").unwrap(), "A ripe fruit.\n{{Stub}}");
    assert_eq!(wiki.text("Category:US"), None);
}

#[test]
fn the_first_version_of_a_journal_is_undone_even_with_its_last_line_cut() {
    let wiki = Wiki::with_pages(&[("Pear", "A fruit."), ("Pear", "A fruit.\n{{Stub}}")]);
    let operator = operator(&wiki);
    let journal = fixture("journal-1.jsonl", &wiki);
    let cut = journal.trim_end_matches(['}', '\n']);
    operator.write(".local/state/rwb/runs/old.jsonl", cut);
    operator
        .run_line("runs old -report:old.html")
        .expect(0, &["1 writes", "unfinished"]);
    assert!(operator.read("old.html").contains("<ins>{{Stub}}"));
    let fields = [r#""event":"run""#, r#""name":"old""#, r#""finished":false"#];
    operator.run_line("runs -json").expect(0, &fields);
    operator
        .run_line("undo old -always")
        .expect(0, &["1 saved"]);
    assert_eq!(wiki.text("Pear").unwrap(), "A fruit.");
}

#[test]
fn a_deletion_in_a_first_version_journal_brings_back_only_what_is_certain() {
    let wiki = Wiki::with_pages(&[("Pear", "Libel.")]);
    wiki.api(&[("action", "delete"), ("title", "Pear")]);
    wiki.sql(
        "UPDATE archive SET ar_timestamp = '20200101000000';
         UPDATE logging SET log_timestamp = '20200102000000'",
    );
    wiki.save("Pear", "A fruit.");
    wiki.bot_session()
        .api(&[("action", "delete"), ("title", "Pear")]);
    let journal = fixture("journal-1.jsonl", &wiki);
    let group = r#"{"group":{"page":{"ns":0,"title":"Pear"},"changes":[{"page":{"ns":0,"title":"Pear"},"base":3,"summary":"","action":"delete"}]}}"#;
    let saved = r#"{"saved":{"change":0,"revision":null,"parent":null}}"#;
    let lines = [
        journal.lines().next().unwrap(),
        group,
        r#"{"sending":0}"#,
        saved,
        "",
    ];
    let operator = operator(&wiki);
    operator.write(".local/state/rwb/runs/old.jsonl", lines.join("\n"));
    operator
        .run_line("undo old -always")
        .expect(0, &["only the revisions that are certain"]);
    assert_eq!(wiki.text("Pear").unwrap(), "A fruit.");
    assert_eq!(wiki.select("SELECT ar_id FROM archive").len(), 1);
}
