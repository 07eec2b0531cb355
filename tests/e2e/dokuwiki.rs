//! Version 2 of WikiRPC, on a real DokuWiki.

use std::sync::atomic::{AtomicBool, Ordering};

use rwb_harness::{DokuWiki, Human, Operator, Reply, Request, program};

const ADD: &str = "add_text -page:pear -text:Added. -always";
const UNDO: &str = "undo last -always";

fn operator(wiki: &DokuWiki) -> Operator {
    wiki.operator(&program("rwb"))
}

/// Has `handler` answer the first call of `method`, and passes all other requests on.
fn intercept_first(
    wiki: &DokuWiki,
    method: &'static str,
    handler: impl Fn(&Request, &Human) -> Option<Reply> + Send + Sync + 'static,
) {
    let is_due = AtomicBool::new(true);
    wiki.intercept(move |request, human| {
        if request.rpc_method() == method && is_due.swap(false, Ordering::SeqCst) {
            handler(request, human)
        } else {
            Some(human.forward(request))
        }
    });
}

#[test]
fn a_plan_changes_only_its_own_bytes_and_is_undone() {
    let text = " teh cafe\u{301} ~~~~ <!-- {{nobots}} & \n\n";
    let wiki = DokuWiki::with_pages(&[("ns:cafe_page", text), ("2024", "teh")]);
    let operator = operator(&wiki);
    operator
        .run_line("listpages -start:! -format:{page.loc_title}")
        .expect(0, &["2024\nns:cafe_page\n"]);
    let page = "-page:Ns:Café Page";
    operator
        .run(&["replace", "teh", "thé", page, "-plan:run.plan"])
        .expect(0, &[]);
    assert_eq!(wiki.text("ns:cafe_page").unwrap(), text);
    operator
        .run_line("apply run.plan -always")
        .expect(0, &["Saved ns:cafe_page"]);
    operator
        .run_line("apply run.plan -always")
        .expect(0, &["applied already"]);
    assert_eq!(
        wiki.text("ns:cafe_page").unwrap(),
        text.replace("teh", "thé")
    );
    operator.run_line(UNDO).expect(0, &[]);
    assert_eq!(wiki.text("ns:cafe_page").unwrap(), text);
    assert_eq!(wiki.authors("ns:cafe_page"), ["human", "bot", "bot"]);
}

#[test]
fn a_creation_is_undone_and_so_is_the_undoing() {
    let wiki = DokuWiki::with_pages(&[]);
    let operator = operator(&wiki);
    operator.run_line(&format!("{ADD} -create")).expect(0, &[]);
    let text = wiki.text("pear").unwrap();
    let undo = operator.run_line(UNDO);
    undo.expect(0, &["Deleted pear"]);
    operator
        .run_line("metadata -page:pear")
        .expect(0, &["DELETED"]);
    operator
        .run(&["undo", undo.run_id().unwrap(), "-always"])
        .expect(0, &["Restored pear"]);
    assert_eq!(wiki.text("pear").unwrap(), text);
}

#[test]
fn the_other_scripts_save_too() {
    let wiki = DokuWiki::with_pages(&[("pear", "Green."), ("playground:playground", "Mess.")]);
    let operator = operator(&wiki);
    operator
        .run_line("basic -page:pear -text:! -always")
        .expect(0, &[]);
    operator
        .run(&["clean_sandbox", "-text:Play here."])
        .expect(0, &[]);
    let script = r#"-e:pageget "pear" %text; getrecentchanges %list "," 5; pageset "copy" %text;"#;
    operator.run(&["cbs", script, "-always"]).expect(0, &[]);
    assert_eq!(wiki.text("copy").unwrap(), "Green.!");
    assert_eq!(wiki.text("playground:playground").unwrap(), "Play here.");
    operator
        .run_line(&format!(r"{ADD} -excepturl:<p>\s*Green"))
        .expect(0, &["matches -excepturl"]);
    operator.run(&["doctor"]).expect(0, &["Orchard"]);
}

#[test]
fn someone_elses_edit_is_kept_even_in_the_same_second() {
    let wiki = DokuWiki::with_pages(&[("pear", "Green.")]);
    intercept_first(&wiki, "dokuwiki.setLocks", |request, human| {
        human.save("pear", "Ripe.");
        Some(human.forward(request))
    });
    operator(&wiki).run_line(ADD).expect(0, &["edit conflict"]);
    assert_eq!(wiki.text("pear").unwrap(), "Ripe.\nAdded.");
}

#[test]
fn a_purged_history_and_other_spellings_cost_no_text() {
    let wiki = DokuWiki::with_pages(&[("pear", "Green.")]);
    wiki.purge_old_versions();
    let operator = operator(&wiki);
    let spellings = "-page::pear -page:péar -page:né -page:ne";
    operator
        .run_line(&format!("{ADD} {spellings} -create"))
        .expect(0, &["2 saved"]);
    assert_eq!(wiki.text("pear").unwrap(), "Green.\nAdded.");
    assert_eq!(wiki.text("ne").unwrap(), "Added.");
    operator
        .run_line(UNDO)
        .expect(1, &["the edit to pear is deleted or hidden"]);
    assert_eq!(wiki.text("pear").unwrap(), "Green.\nAdded.");
}

#[test]
fn an_undo_never_takes_someone_elses_save_for_its_own() {
    let wiki = DokuWiki::with_pages(&[("pear", "Green.")]);
    let operator = operator(&wiki);
    operator.run_line(ADD).expect(0, &[]);
    wiki.human.save("pear", "Ripe.\nGreen.\nAdded.");
    // Whether it can undo the edit depends on whether both saves fell in one second.
    operator.run_line(UNDO);
    assert!(wiki.text("pear").unwrap().starts_with("Ripe.\n"));
}

#[test]
fn a_save_whose_reply_is_lost_happens_once() {
    for has_arrived in [true, false] {
        let wiki = DokuWiki::with_pages(&[("pear", "Green.")]);
        intercept_first(&wiki, "wiki.putPage", move |request, human| {
            if has_arrived {
                human.forward(request);
            }
            None
        });
        operator(&wiki).run_line(ADD).expect(0, &["1 saved"]);
        assert_eq!(wiki.text("pear").unwrap(), "Green.\nAdded.");
        assert_eq!(wiki.locks(), 0);
    }
}

#[test]
fn a_refused_save_fails_its_page_and_leaves_no_lock() {
    let wiki = DokuWiki::with_pages(&[
        ("pear", "a"),
        ("closed:a", "a"),
        ("secret:a", "a"),
        ("plum", "a"),
        ("start", "a"),
    ]);
    wiki.human.lock("plum");
    let operator = operator(&wiki);
    let pages = "-page:closed:a -page:secret:a -page:plum -page:??? -page:pear";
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
        .run_line(&format!("replace a forbiddenword -always {pages}"))
        .expect(1, &reasons);
    operator
        .run(&["replace", "a", " ", "-page:pear", "-always"])
        .expect(1, &["deletes a page"]);
    operator
        .with("RWB_PASSWORD", "wrong")
        .run_line(ADD)
        .expect(2, &["cannot log in"]);
    assert_eq!(wiki.authors("pear"), ["human"]);
    assert_eq!(wiki.locks(), 1);
}

#[test]
fn what_needs_mediawiki_is_refused_by_name_before_any_write() {
    let wiki = DokuWiki::with_pages(&[("pear", "a")]);
    let operator = operator(&wiki);
    let replace = "replace a b -page:pear -exceptinsidetag:link -always";
    for (name, line) in [
        ("archivebot", "archivebot"),
        ("reports", "reports -page:pear"),
        ("-cat", &format!("{ADD} -cat:Fruit")),
        ("-talk", &format!("{ADD} -talk")),
        ("-cosmeticchanges", &format!("{ADD} -cc")),
        ("-exceptinsidetag", replace),
    ] {
        operator
            .run_line(line)
            .expect(2, &[&format!("{name} needs MediaWiki")]);
    }
    let script = r#"-e:pageset "pear" "b"; getembeddedin %list "," "pear";"#;
    operator
        .run(&["cbs", "-always", script])
        .expect(2, &["getembeddedin needs MediaWiki"]);
    assert_eq!(wiki.text("pear").unwrap(), "a");
}

#[test]
fn links_and_metadata_are_the_wikis_own() {
    let pear = "====== Pear ======\n\
                A **sweet** [[Café]] & [[:plum|more]], [[http://a.example|not]] [[pear]].\n\n\
                [{SET size=3}]";
    let wiki = DokuWiki::with_pages(&[("ns:pear", pear), ("sloe", "[[plum]]")]);
    let operator = operator(&wiki);
    let uncreated = operator.run_line("references uncreated");
    assert_eq!(uncreated.stdout, "ns:cafe\nplum\n");
    let listed = operator.run_line("listpages -ref:plum -format:{page.loc_title}");
    assert_eq!(listed.stdout, "ns:pear\nsloe\n");
    wiki.human.save("sloe", "");
    wiki.human.save("quince", "[[Plum]]");
    let referrers = operator.run_line("references referrers Plum");
    assert_eq!(referrers.stdout, "ns:pear\nquince\n");
    let facts = [
        "doku.php?id=ns:pear>",
        "dc:creator \"human\"",
        "\"A sweet Café & more, not ",
        "changenote \"By hand\"",
        "page:size \"3\"",
    ];
    operator
        .run_line("metadata -page:ns:pear -format:turtle")
        .expect(0, &facts);
}
