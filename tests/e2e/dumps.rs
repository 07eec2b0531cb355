//! `-xml`, `-shard` and `-offline`, on dumps that MediaWiki wrote.

use std::collections::BTreeMap;

use rwb_harness::{Operator, Wiki};

use crate::{RWB, board, in_repository, old_thread, operator};

/// Every third of the pages `P0` to `P23` has a typo, and an earlier revision that did not.
fn wiki_with_typos() -> (Wiki, Operator) {
    let wiki = Wiki::with_pages(&[]);
    for number in 0..24 {
        wiki.save(&format!("P{number}"), "the fruit");
        if number % 3 == 0 {
            wiki.save(&format!("P{number}"), "teh fruit");
        }
    }
    let operator = operator(&wiki);
    operator.write(
        "wiki.xml",
        wiki.maintain("dumpBackup.php", &["--full", "--quiet"]),
    );
    (wiki, operator)
}

fn titles_read(wiki: &Wiki) -> Vec<String> {
    let reads = wiki
        .proxy
        .take_requests()
        .into_iter()
        .filter(|request| request.get("rvprop").contains("content"));
    reads
        .flat_map(|request| {
            request
                .get("titles")
                .split('|')
                .map(String::from)
                .collect::<Vec<_>>()
        })
        .collect()
}

#[test]
fn only_the_pages_that_would_change_are_read_live() {
    let (wiki, operator) = wiki_with_typos();
    let replace = ["replace", "teh", "the", "-simulate"];
    wiki.proxy.take_requests();
    operator
        .run(&[&replace[..], &["-xml:wiki.xml", "-xmlstart:P12"]].concat())
        .expect(0, &["4 of 12 pages picked"]);
    assert_eq!(titles_read(&wiki), ["P12", "P15", "P18", "P21"]);
    operator
        .answer(
            &[&replace[..], &["-xml:-", "-limit:2"]].concat(),
            &operator.read("wiki.xml"),
        )
        .expect(0, &["2 would"]);
    assert_eq!(titles_read(&wiki), ["P0", "P3"]);
    let output = operator.run(&[
        "category",
        "add",
        "-to:C",
        "-xml:wiki.xml",
        "-grep:nowhere",
        "-simulate",
    ]);
    assert!(
        output.says("0 of 25 pages picked") && !output.says("warning"),
        "{output:?}"
    );
    operator.write(
        "stub.xml",
        wiki.maintain("dumpBackup.php", &["--current", "--stub", "--quiet"]),
    );
    operator
        .run(&[&replace[..], &["-xml:stub.xml"]].concat())
        .expect(2, &["stub.xml: this is a stub dump"]);
}

#[test]
fn a_bot_that_needs_other_pages_gets_them_from_the_wiki() {
    let (due, idle) = (
        board("Due", "", &old_thread("OLD")),
        board("Idle", "", "== New ==\nx ~~~~~"),
    );
    let wiki = Wiki::with_pages(&[("Due", &due), ("Idle", &idle)]);
    let operator = operator(&wiki);
    operator.write(
        "wiki.xml",
        wiki.maintain("dumpBackup.php", &["--current", "--quiet"]),
    );
    wiki.save("Due/1", "Begun since the dump.");
    operator
        .run(&["archivebot", "-xml:wiki.xml"])
        .expect(0, &["1 of 3 pages picked", "2 saved"]);
    assert!(
        wiki.text("Due/1")
            .is_some_and(|text| text.starts_with("Begun") && text.contains("OLD"))
    );
}

#[test]
fn a_page_that_a_dump_holds_twice_is_edited_once() {
    let wiki = Wiki::with_pages(&[("Pear", "A fruit.")]);
    let operator = operator(&wiki);
    operator.write(
        "wiki.xml",
        wiki.maintain("dumpBackup.php", &["--current", "--quiet"])
            .repeat(2),
    );
    for (mode, count) in [("-plan:run.plan", "1 would change"), ("-always", "1 saved")] {
        operator
            .run(&[
                "add_text",
                "-xml:wiki.xml",
                "-titleregex:Pear",
                "-text:x",
                mode,
            ])
            .expect(0, &[count]);
    }
}

#[test]
fn a_namespace_is_known_by_its_number_and_a_dump_answers_no_question() {
    let wiki = Wiki::with_pages(&[("Project:Rules", "teh"), ("Formerly:Rules", "teh")]);
    let operator = operator(&wiki);
    let page = |title: &str, text: &str| {
        format!(
            "<page><title>{title}</title><ns>4</ns><revision><text>{text}</text></revision></page>"
        )
    };
    let dump = format!(
        "<mediawiki>{}{}</mediawiki>",
        page("Formerly:Rules", "teh"),
        page("Formerly:Y", &"yes\n".repeat(50_000)).repeat(40)
    );
    // Without a terminal of its own, there is none to ask on.
    let alone = operator.running("setsid");
    alone
        .answer(&["-w", RWB, "replace", "teh", "the", "-xml:-"], &dump)
        .expect(1, &["give -always", "0 saved"]);
    operator
        .answer(&["replace", "teh", "the", "-xml:-", "-always"], &dump)
        .expect(0, &["1 saved"]);
    assert_eq!(
        ["Project:Rules", "Formerly:Rules"].map(|title| wiki.text(title).unwrap()),
        ["the", "teh"]
    );
}

#[test]
fn shards_together_equal_one_run() {
    let (wiki, operator) = wiki_with_typos();
    let planned = |name: &str, options: &[&str]| {
        operator
            .run(
                &[
                    &["replace", "teh", "the", &format!("-plan:{name}")],
                    options,
                ]
                .concat(),
            )
            .expect(0, &[]);
        let shown = operator.run(&["show", name]).stdout;
        shown
            .split("\n\n")
            .skip(1)
            .map(|change| change.trim().to_owned())
            .collect::<Vec<_>>()
    };
    for source in [
        &["-start"][..],
        &["-start", "-limit:9"],
        &["-offline:wiki.xml", "-xml"],
        &["-xml:wiki.xml"],
    ] {
        let mut whole = planned("whole.plan", source);
        let shard = |index| {
            planned(
                &format!("{index}.plan"),
                &[source, &[&format!("-shard:{index}/3")]].concat(),
            )
        };
        let shards = [0, 1, 2].map(shard);
        let mut together = shards.concat();
        whole.sort();
        together.sort();
        assert!(
            together == whole && shards.iter().all(|shard| shard.len() < whole.len()),
            "{source:?}: {shards:#?}"
        );
    }
    let mended: BTreeMap<_, _> = wiki
        .pages()
        .into_iter()
        .map(|(title, text)| (title, text.replace("teh", "the")))
        .collect();
    operator
        .run(&["apply", "0.plan", "1.plan", "2.plan", "-always"])
        .expect(0, &["8 saved"]);
    assert_eq!(wiki.pages(), mended);
}

#[test]
fn an_export_on_standard_input_is_listed_and_looked_up() {
    let (rwb, path) = (Operator::new(RWB), in_repository("examples/demo-wiki.xml"));
    let piped = rwb.answer(
        &["archivebot", "-offline:-"],
        &std::fs::read_to_string(&path).unwrap(),
    );
    piped.expect(0, &["Create Talk:Pear/Archive 2"]);
    assert_eq!(
        piped.stderr,
        rwb.run(&["archivebot", &format!("-offline:{path}")]).stderr
    );
}

#[test]
fn an_index_is_made_only_for_looking_pages_up() {
    let export = format!("-offline:{}", in_repository("examples/demo-wiki.xml"));
    let indexes = |generator| {
        Operator::new(RWB)
            .run(&["listpages", &export, generator, "-get", "-v"])
            .says("Indexing")
    };
    assert_eq!(
        ["-start:Talk:!", "-cat:Noticeboards", "-page:Talk:Pear"].map(indexes),
        [false, false, true]
    );
}
