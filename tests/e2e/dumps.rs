//! `-xml`, `-shard` and `-offline`, on dumps that MediaWiki wrote.

use rwb_harness::{Dump, Operator, Wiki, program};

use crate::support::{
    new_operator, offline_demo, old_thread, operator, read_in_repository, talk_page,
};

/// Every third of the pages `P0` to `P23` has a typo, and an earlier revision that did not.
fn wiki_with_typos() -> Wiki {
    let wiki = Wiki::with_pages(&[]);
    for number in 0..24 {
        let title = format!("P{number}");
        wiki.save(&title, "the fruit");
        if number % 3 == 0 {
            wiki.save(&title, "teh fruit");
        }
    }
    wiki
}

/// Makes an operator who has a dump of `wiki` as `wiki.xml`.
fn operator_with_dump(wiki: &Wiki, kind: Dump) -> Operator {
    let operator = operator(wiki);
    operator.write("wiki.xml", wiki.dump(kind));
    operator
}

/// Returns the pages whose texts have been read since the proxy was last asked.
fn titles_read(wiki: &Wiki) -> Vec<String> {
    let mut titles = Vec::new();
    for request in wiki.proxy.take_requests() {
        if request.get("rvprop").contains("content") {
            titles.extend(request.get("titles").split('|').map(String::from));
        }
    }
    titles
}

#[test]
fn only_the_pages_that_would_change_are_read_live() {
    let wiki = wiki_with_typos();
    let operator = operator_with_dump(&wiki, Dump::Full);
    operator
        .run_line("replace teh the -simulate -xml:wiki.xml -xmlstart:P12")
        .expect(0, &["4 of 12 pages picked"]);
    assert_eq!(titles_read(&wiki), ["P12", "P15", "P18", "P21"]);
    let piped = ["replace", "teh", "the", "-simulate", "-xml:-", "-limit:2"];
    operator
        .answer(&piped, &operator.read("wiki.xml"))
        .expect(0, &["2 would"]);
    assert_eq!(titles_read(&wiki), ["P0", "P3"]);

    let output = operator.run_line("category add -to:C -xml:wiki.xml -grep:nowhere -simulate");
    output.expect(0, &["0 of 25 pages picked"]);
    assert!(!output.says("warning"), "{output:?}");
    operator.write("stub.xml", wiki.dump(Dump::Stub));
    operator
        .run_line("replace teh the -simulate -xml:stub.xml")
        .expect(2, &["stub.xml: this is a stub dump"]);
}

#[test]
fn a_bot_that_needs_other_pages_gets_them_from_the_wiki() {
    let wiki = Wiki::with_pages(&[
        ("Due", &talk_page("Due", "", &old_thread("OLD"))),
        ("Idle", &talk_page("Idle", "", "== New ==\nx ~~~~~")),
    ]);
    let operator = operator_with_dump(&wiki, Dump::Current);
    wiki.save("Due/1", "Begun since the dump.");
    operator
        .run_line("archivebot -xml:wiki.xml")
        .expect(0, &["1 of 3 pages picked", "2 saved"]);
    let archive = wiki.text("Due/1").unwrap();
    assert!(archive.starts_with("Begun"), "{archive}");
    assert!(archive.contains("OLD"), "{archive}");
}

#[test]
fn a_page_that_a_dump_holds_twice_is_edited_once() {
    let wiki = Wiki::with_pages(&[("Pear", "A fruit.")]);
    let operator = operator(&wiki);
    operator.write("wiki.xml", wiki.dump(Dump::Current).repeat(2));
    let line = "add_text -xml:wiki.xml -titleregex:Pear -text:x";
    operator
        .run_line(&format!("{line} -plan:run.plan"))
        .expect(0, &["1 would change"]);
    operator
        .run_line(&format!("{line} -always"))
        .expect(0, &["1 saved"]);
}

/// Returns a dump's entry for a page in the project namespace.
fn project_page(title: &str, text: &str) -> String {
    let revision = format!("<revision><text>{text}</text></revision>");
    format!("<page><title>{title}</title><ns>4</ns>{revision}</page>")
}

#[test]
fn a_namespace_is_known_by_its_number_and_a_dump_answers_no_question() {
    let wiki = Wiki::with_pages(&[("Project:Rules", "teh"), ("Formerly:Rules", "teh")]);
    let operator = operator(&wiki);
    let rules = project_page("Formerly:Rules", "teh");
    let answers = project_page("Formerly:Y", &"yes\n".repeat(50_000)).repeat(40);
    let dump = format!("<mediawiki>{rules}{answers}</mediawiki>");
    // In a session of its own, it has no terminal to ask on.
    let arguments = ["-w", &program("rwb"), "replace", "teh", "the", "-xml:-"];
    operator
        .running("setsid")
        .answer(&arguments, &dump)
        .expect(1, &["give -always", "0 saved"]);
    operator
        .answer(&["replace", "teh", "the", "-xml:-", "-always"], &dump)
        .expect(0, &["1 saved"]);
    assert_eq!(wiki.text("Project:Rules").unwrap(), "the");
    assert_eq!(wiki.text("Formerly:Rules").unwrap(), "teh");
}

/// Plans the mending of the typos in `file`, and returns each change as `show` prints it.
fn planned_changes(operator: &Operator, file: &str, options: &str) -> Vec<String> {
    operator
        .run_line(&format!("replace teh the -plan:{file} {options}"))
        .expect(0, &[]);
    let shown = operator.run(&["show", file]).stdout;
    let changes = shown.split("\n\n").skip(1);
    changes.map(|change| change.trim().to_owned()).collect()
}

#[test]
fn shards_together_equal_one_run() {
    let wiki = wiki_with_typos();
    let operator = operator_with_dump(&wiki, Dump::Full);
    for source in [
        "-start",
        "-start -limit:9",
        "-offline:wiki.xml -xml",
        "-xml:wiki.xml",
    ] {
        let mut whole = planned_changes(&operator, "whole.plan", source);
        let mut together = Vec::new();
        for index in 0..3 {
            let options = format!("{source} -shard:{index}/3");
            let shard = planned_changes(&operator, &format!("{index}.plan"), &options);
            assert!(shard.len() < whole.len(), "{options}: {shard:#?}");
            together.extend(shard);
        }
        whole.sort();
        together.sort();
        assert_eq!(together, whole, "{source}");
    }

    let mut mended = wiki.pages();
    for text in mended.values_mut() {
        *text = text.replace("teh", "the");
    }
    operator
        .run_line("apply 0.plan 1.plan 2.plan -always")
        .expect(0, &["8 saved"]);
    assert_eq!(wiki.pages(), mended);
}

#[test]
fn an_export_on_standard_input_is_listed_and_looked_up() {
    let operator = new_operator();
    let export = read_in_repository("examples/demo-wiki.xml");
    let piped = operator.answer(&["archivebot", "-offline:-"], &export);
    piped.expect(0, &["Create Talk:Pear/Archive 2"]);
    let named = operator.run(&["archivebot", &offline_demo()]);
    assert_eq!(piped.stderr, named.stderr);
}

#[test]
fn an_index_is_made_only_for_looking_pages_up() {
    for (generator, needs_index) in [
        ("-start:Talk:!", false),
        ("-cat:Noticeboards", false),
        ("-page:Talk:Pear", true),
    ] {
        let output = new_operator().run(&["listpages", &offline_demo(), generator, "-get", "-v"]);
        assert_eq!(output.says("Indexing"), needs_index, "{generator}");
    }
}
