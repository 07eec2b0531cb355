//! Version 2 of WikiRPC, on a real DokuWiki.

use std::sync::atomic::{AtomicBool, Ordering};

use rwb_harness::{DokuWiki, Human, Operator, Reply, Request};

use crate::RWB;

const ADD: &[&str] = &["add_text", "-page:pear", "-text:Added.", "-always"];

fn start(pages: &[(&str, &str)]) -> (DokuWiki, Operator) {
    let wiki = DokuWiki::with_pages(pages);
    let operator = wiki.operator(RWB);
    (wiki, operator)
}

fn at_first(
    wiki: &DokuWiki,
    method: &'static str,
    handler: impl Fn(&Request, Human) -> Option<Reply> + Send + Sync + 'static,
) {
    let is_due = AtomicBool::new(true);
    wiki.intercept(move |request, human| {
        let is_it = request.rpc_method() == method && is_due.swap(false, Ordering::SeqCst);
        if is_it {
            handler(request, human)
        } else {
            Some(human.forward(request))
        }
    });
}

#[test]
fn a_plan_changes_only_its_own_bytes_and_is_undone() {
    let text = " teh cafe\u{301} ~~~~ <!-- {{nobots}} & \n\n";
    let (wiki, operator) = start(&[("ns:cafe_page", text), ("2024", "teh")]);
    operator
        .run(&["listpages", "-start:!", "-format:{page.loc_title}"])
        .expect(0, &["2024\nns:cafe_page\n"]);
    operator
        .run(&[
            "replace",
            "teh",
            "thé",
            "-page:Ns:Café Page",
            "-plan:run.plan",
        ])
        .expect(0, &[]);
    assert_eq!(wiki.text("ns:cafe_page").unwrap(), text);
    operator
        .run(&["apply", "run.plan", "-always"])
        .expect(0, &["Saved ns:cafe_page"]);
    operator
        .run(&["apply", "run.plan", "-always"])
        .expect(0, &["applied already"]);
    assert_eq!(
        wiki.text("ns:cafe_page").unwrap(),
        text.replace("teh", "thé")
    );
    operator.run(&["undo", "last", "-always"]).expect(0, &[]);
    assert_eq!(wiki.text("ns:cafe_page").unwrap(), text);
    assert_eq!(wiki.authors("ns:cafe_page"), ["human", "bot", "bot"]);
}

#[test]
fn a_creation_is_undone_and_so_is_the_undoing() {
    let (wiki, operator) = start(&[]);
    operator.run(&[ADD, &["-create"]].concat()).expect(0, &[]);
    let text = wiki.text("pear");
    operator
        .run(&["undo", "last", "-always"])
        .expect(0, &["Deleted pear"]);
    operator
        .run(&["metadata", "-page:pear"])
        .expect(0, &["DELETED"]);
    operator
        .run(&["undo", "last", "-always"])
        .expect(0, &["Restored pear"]);
    assert!(text.is_some() && wiki.text("pear") == text);
}

#[test]
fn the_other_scripts_save_too() {
    let (wiki, operator) = start(&[("pear", "Green."), ("playground:playground", "Mess.")]);
    operator
        .run(&["basic", "-page:pear", "-text:!", "-always"])
        .expect(0, &[]);
    operator
        .run(&["clean_sandbox", "-text:Play here."])
        .expect(0, &[]);
    let script =
        "-e:pageget \"pear\" %text; getrecentchanges %list \",\" 5; pageset \"copy\" %text;";
    operator.run(&["cbs", script, "-always"]).expect(0, &[]);
    assert_eq!(
        ["copy", "playground:playground"].map(|name| wiki.text(name).unwrap()),
        ["Green.!", "Play here."]
    );
    operator
        .run(&[ADD, &["-excepturl:<p>\\s*Green"]].concat())
        .expect(0, &["matches -excepturl"]);
    operator.run(&["doctor"]).expect(0, &["Orchard"]);
}

#[test]
fn someone_elses_edit_is_kept_even_in_the_same_second() {
    let (wiki, operator) = start(&[("pear", "Green.")]);
    at_first(&wiki, "dokuwiki.setLocks", |request, human| {
        human.save("pear", "Ripe.");
        Some(human.forward(request))
    });
    operator.run(ADD).expect(0, &["edit conflict"]);
    assert_eq!(wiki.text("pear").unwrap(), "Ripe.\nAdded.");
}

#[test]
fn a_purged_history_and_other_spellings_cost_no_text() {
    let (wiki, operator) = start(&[("pear", "Green.")]);
    wiki.purge_old_versions();
    operator
        .run(
            &[
                ADD,
                &[
                    "-page::pear",
                    "-page:péar",
                    "-page:né",
                    "-page:ne",
                    "-create",
                ],
            ]
            .concat(),
        )
        .expect(0, &["2 saved"]);
    assert_eq!(
        ["pear", "ne"].map(|name| wiki.text(name).unwrap()),
        ["Green.\nAdded.", "Added."]
    );
    operator
        .run(&["undo", "last", "-always"])
        .expect(1, &["the edit to pear is deleted or hidden"]);
    assert_eq!(wiki.text("pear").unwrap(), "Green.\nAdded.");
}

#[test]
fn an_undo_never_takes_someone_elses_save_for_its_own() {
    let (wiki, operator) = start(&[("pear", "Green.")]);
    operator.run(ADD).expect(0, &[]);
    wiki.human.save("pear", "Ripe.\nGreen.\nAdded.");
    operator.run(&["undo", "last", "-always"]);
    assert!(wiki.text("pear").unwrap().starts_with("Ripe.\n"));
}

#[test]
fn a_save_whose_reply_is_lost_happens_once() {
    for has_arrived in [true, false] {
        let (wiki, operator) = start(&[("pear", "Green.")]);
        at_first(&wiki, "wiki.putPage", move |request, human| {
            has_arrived.then(|| human.forward(request)).and(None)
        });
        operator.run(ADD).expect(0, &["1 saved"]);
        assert_eq!(
            (wiki.text("pear").unwrap().as_str(), wiki.locks()),
            ("Green.\nAdded.", 0)
        );
    }
}

#[test]
fn a_refused_save_fails_its_page_and_leaves_no_lock() {
    let (wiki, operator) = start(&[
        ("pear", "a"),
        ("closed:a", "a"),
        ("secret:a", "a"),
        ("plum", "a"),
        ("start", "a"),
    ]);
    wiki.human.lock("plum");
    let pages = [
        "-page:closed:a",
        "-page:secret:a",
        "-page:plum",
        "-page:???",
        "-page:pear",
    ];
    let reasons = [
        "may not edit",
        "not allowed to this account",
        "Someone is editing",
        "no name at all",
        "did not save",
        "0 saved",
        "5 failed",
    ];
    operator
        .run(&[&["replace", "a", "forbiddenword", "-always"], &pages[..]].concat())
        .expect(1, &reasons);
    operator
        .run(&["replace", "a", " ", "-page:pear", "-always"])
        .expect(1, &["deletes a page"]);
    operator
        .with("RWB_PASSWORD", "wrong")
        .run(ADD)
        .expect(2, &["cannot log in"]);
    assert_eq!(
        (wiki.authors("pear"), wiki.locks()),
        (vec!["human".to_owned()], 1)
    );
}

#[test]
fn what_needs_mediawiki_is_refused_by_name_before_any_write() {
    let (wiki, operator) = start(&[("pear", "a")]);
    for (name, arguments) in [
        ("archivebot", &["archivebot"][..]),
        ("reports", &["reports", "-page:pear"]),
        ("-cat", &[ADD, &["-cat:Fruit"]].concat()),
        ("-talk", &[ADD, &["-talk"]].concat()),
        ("-cosmeticchanges", &[ADD, &["-cc"]].concat()),
        (
            "-exceptinsidetag",
            &[
                "replace",
                "a",
                "b",
                "-page:pear",
                "-exceptinsidetag:link",
                "-always",
            ],
        ),
        (
            "getembeddedin",
            &[
                "cbs",
                "-always",
                "-e:pageset \"pear\" \"b\"; getembeddedin %list \",\" \"pear\";",
            ],
        ),
    ] {
        operator
            .run(arguments)
            .expect(2, &[&format!("{name} needs MediaWiki")]);
    }
    assert_eq!(wiki.text("pear").unwrap(), "a");
}

#[test]
fn links_and_metadata_are_the_wikis_own() {
    let pear = "====== Pear ======\nA **sweet** [[Café]] & [[:plum|more]], [[http://a.example|not]] [[pear]].\n\n[{SET size=3}]";
    let (wiki, operator) = start(&[("ns:pear", pear), ("sloe", "[[plum]]")]);
    assert_eq!(
        operator.run(&["references", "uncreated"]).stdout,
        "ns:cafe\nplum\n"
    );
    assert_eq!(
        operator
            .run(&["listpages", "-ref:plum", "-format:{page.loc_title}"])
            .stdout,
        "ns:pear\nsloe\n"
    );
    wiki.human.save("sloe", "");
    wiki.human.save("quince", "[[Plum]]");
    assert_eq!(
        operator.run(&["references", "referrers", "Plum"]).stdout,
        "ns:pear\nquince\n"
    );
    operator
        .run(&["metadata", "-page:ns:pear", "-format:turtle"])
        .expect(
            0,
            &[
                "doku.php?id=ns:pear>",
                "dc:creator \"human\"",
                "\"A sweet Café & more, not ",
                "changenote \"By hand\"",
                "page:size \"3\"",
            ],
        );
}
