//! `-report` in a browser, themes, and `-json`.

use std::fmt::Write;

use rwb_harness::{Operator, Reply, Wiki};
use serde_json::Value;

use crate::browser::in_browser;
use crate::support::{edit_of, new_operator, operator};

const HOSTILE: &str = "</div><script>document.title = 'HIJACKED'</script>";

fn check_events(json_lines: &str) {
    let mut events: Vec<Value> = Vec::new();
    for line in json_lines.lines() {
        events.push(serde_json::from_str(line).unwrap());
    }
    let summary = events.pop().unwrap();
    assert_eq!(summary["event"], "summary");
    assert_eq!(summary["outcome"], Value::Null);
    assert_eq!(summary["pages"]["saved"], 2);
    assert_eq!(summary["status"], 1);
    let outcomes: Vec<&Value> = events.iter().map(|event| &event["outcome"]).collect();
    assert_eq!(
        outcomes,
        ["saved", "saved", "skipped", "conflict", "failed"]
    );
}

#[test]
fn a_report_shows_every_outcome_keeps_text_as_text_and_filters() {
    let wiki = Wiki::with_pages(&[
        ("Pear & \"plum\"", HOSTILE),
        ("אגס", "פרי מתוק."),
        ("Closed", "{{nobots}}"),
        ("Busy", "x"),
    ]);
    wiki.intercept_each(edit_of("Busy"), |_, _| {
        Some(Reply::api_error("editconflict"))
    });
    let operator = operator(&wiki);
    operator.write("list.txt", "Pear & \"plum\"\nאגס\nClosed\nBusy\nBad<title>");
    let output = operator.run(&[
        "add_text",
        "-file:list.txt",
        &format!("-text:{HOSTILE}"),
        "-always",
        "-report:run.html",
        "-json",
    ]);
    check_events(&output.stdout);

    let shown = in_browser(&operator, "run.html", "");
    assert_eq!(shown.output(), "5 shown");
    for part in [
        "<title>rwb add_text",
        "/index.php/Pear_%26_%22plum%22\"",
        "turns this bot away",
    ] {
        assert!(shown.html.contains(part), "{part}");
    }
    for part in [" src=", "<link"] {
        assert!(!shown.html.contains(part), "{part}");
    }
    let untick = "document.querySelector('[value=saved]').click()";
    assert_eq!(
        in_browser(&operator, "run.html", untick).output(),
        "3 shown"
    );
    let search = "form.querySelector('[type=search]').value = 'PEAR_&';
                  form.dispatchEvent(new Event('input'))";
    assert_eq!(
        in_browser(&operator, "run.html", search).output(),
        "1 shown"
    );
}

/// Makes an operator whose `wiki.xml` has the pages `P1`, `P2` and so on.
fn operator_with_export(page_count: usize) -> Operator {
    let mut pages = String::new();
    for number in 1..=page_count {
        let revision = format!("<revision><id>{number}</id><text>A fruit.</text></revision>");
        write!(pages, "<page><title>P{number}</title>{revision}</page>").unwrap();
    }
    let operator = new_operator();
    operator.write("wiki.xml", format!("<mediawiki>{pages}</mediawiki>"));
    operator
}

#[test]
fn a_report_of_five_thousand_changes_opens() {
    let operator = operator_with_export(5000);
    operator
        .run_line("basic -offline:wiki.xml -start -plan:run.plan")
        .expect(0, &["5000 would change"]);
    operator
        .run_line("show run.plan -report:big.html")
        .expect(0, &[]);
    let search = "form.querySelector('[type=search]').value = 'p499'; filter()";
    let shown = in_browser(&operator, "big.html", search);
    assert_eq!(shown.output(), "11 shown");
}

#[test]
fn a_theme_overrides_single_files() {
    let operator = operator_with_export(1);
    let line = "basic -offline:wiki.xml -page:P1 -page:Q -report:small.html -theme:theme";
    operator.write("theme/view.html", "<p>Left: {{ page.reason }}</p>");
    operator.write("theme/style.css", "a{#b:{{c}}}");
    operator.run_line(line).expect(0, &[]);
    let report = operator.read("small.html");
    for part in [
        "Left: it does not exist",
        "<style>a{#b:{{c}}}</style>",
        "<ins>",
    ] {
        assert!(report.contains(part), "{part}");
    }
    operator.write("theme/diff.html", "\n{% if %}");
    operator.run_line(line).expect(2, &["diff.html:2"]);
}
