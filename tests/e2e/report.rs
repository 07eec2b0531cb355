//! `-report` in a browser, themes, and `-json`.

use std::fmt::Write;

use rwb_harness::{Operator, Reply, Wiki};
use serde_json::Value;

use crate::{RWB, edit_of, operator};

/// The text of the page's `<output>` after `script` has run at its end, and the whole page then.
pub fn in_browser(operator: &Operator, report: &str, script: &str) -> (String, String) {
    operator.write(
        "tried.html",
        operator
            .read(report)
            .replace("</body>", &format!("<script>{script}</script></body>")),
    );
    let (profile, page) = (
        format!("--user-data-dir={}", operator.path("profile").display()),
        format!("file://{}", operator.path("tried.html").display()),
    );
    let mut arguments = vec![
        "--headless",
        "--disable-gpu",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
    ];
    // Chromium does not start as root with its sandbox on.
    let is_root = Operator::new("id").run(&["-u"]).stdout.trim() == "0";
    arguments.extend(is_root.then_some("--no-sandbox").into_iter().chain([
        &*profile,
        "--dump-dom",
        &page,
    ]));
    let page = Operator::new("chromium").run(&arguments).stdout;
    (
        page.split("<output class=\"quiet\">")
            .nth(1)
            .unwrap()
            .split('<')
            .next()
            .unwrap()
            .to_owned(),
        page,
    )
}

#[test]
fn a_report_shows_every_outcome_keeps_text_as_text_and_filters() {
    let hostile = "</div><script>document.title = 'HIJACKED'</script>";
    let wiki = Wiki::with_pages(&[
        ("Pear & \"plum\"", hostile),
        ("אגס", "פרי מתוק."),
        ("Closed", "{{nobots}}"),
        ("Busy", "x"),
    ]);
    wiki.intercept(|request, admin| {
        Some(if edit_of("Busy")(request) {
            Reply::api_error("editconflict")
        } else {
            admin.forward(request)
        })
    });
    let operator = operator(&wiki);
    operator.write("list.txt", "Pear & \"plum\"\nאגס\nClosed\nBusy\nBad<title>");
    let output = operator.run(&[
        "add_text",
        "-file:list.txt",
        &format!("-text:{hostile}"),
        "-always",
        "-report:run.html",
        "-json",
    ]);

    let events: Vec<Value> = output
        .stdout
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    assert_eq!(
        events
            .iter()
            .map(|event| event["outcome"].as_str().unwrap_or("-"))
            .collect::<Vec<_>>(),
        ["saved", "saved", "skipped", "conflict", "failed", "-"]
    );
    assert_eq!(
        (
            &events[5]["event"],
            &events[5]["pages"]["saved"],
            &events[5]["status"]
        ),
        (&"summary".into(), &2.into(), &1.into())
    );

    let (shown, page) = in_browser(&operator, "run.html", "");
    assert_eq!(shown, "5 shown");
    assert!(
        page.contains("<title>rwb add_text")
            && page.contains("/index.php/Pear_%26_%22plum%22\"")
            && page.contains("turns this bot away")
    );
    assert!(!page.contains(" src=") && !page.contains("<link"));
    let untick = "document.querySelector('[value=saved]').click()";
    let search = "form.querySelector('[type=search]').value = 'PEAR_&'; form.dispatchEvent(new Event('input'))";
    assert_eq!(
        [untick, search].map(|script| in_browser(&operator, "run.html", script).0),
        ["3 shown", "1 shown"]
    );
}

#[test]
fn a_report_of_five_thousand_changes_opens_and_a_theme_overrides_single_files() {
    let operator = Operator::new(RWB);
    let pages = (1..=5000).fold(String::new(), |mut xml, n| {
        write!(
            xml,
            "<page><title>P{n}</title><revision><id>{n}</id><text>A fruit.</text></revision></page>"
        )
        .unwrap();
        xml
    });
    operator.write("wiki.xml", format!("<mediawiki>{pages}</mediawiki>"));
    operator
        .run(&["basic", "-offline:wiki.xml", "-start", "-plan:run.plan"])
        .expect(0, &["5000 would change"]);
    operator
        .run(&["show", "run.plan", "-report:big.html"])
        .expect(0, &[]);
    assert_eq!(
        in_browser(
            &operator,
            "big.html",
            "form.querySelector('[type=search]').value = 'p499'; filter()"
        )
        .0,
        "11 shown"
    );

    let themed = || {
        operator.run(&[
            "basic",
            "-offline:wiki.xml",
            "-page:P1",
            "-page:Q",
            "-report:small.html",
            "-theme:theme",
        ])
    };
    operator.write("theme/view.html", "<p>Left: {{ page.reason }}</p>");
    operator.write("theme/style.css", "a{#b:{{c}}}");
    themed().expect(0, &[]);
    assert!(
        [
            "Left: it does not exist",
            "<style>a{#b:{{c}}}</style>",
            "<ins>"
        ]
        .iter()
        .all(|part| operator.read("small.html").contains(part))
    );
    operator.write("theme/diff.html", "\n{% if %}");
    themed().expect(2, &["diff.html:2"]);
}
