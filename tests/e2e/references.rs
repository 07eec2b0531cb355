//! Keeping the link graph current.

use std::fs::File;
use std::io::Read;
use std::process::Stdio;

use flate2::read::GzDecoder;
use rwb_harness::{Dump, Operator, Setup, Wiki, in_repository};

use crate::support::operator;

/// The pages that link to `Plum`, and how a run came by them.
#[derive(Debug, PartialEq)]
enum Referrers {
    FromNewGraph(String),
    FromKeptGraph(String),
}

fn referrers(operator: &Operator, options: &[&str]) -> Referrers {
    let output = operator.run(&[&["references", "referrers", "Plum"], options].concat());
    output.expect(0, &[]);
    let titles = output.stdout.trim_end().replace('\n', " ");
    if output.says("Building the link graph") {
        Referrers::FromNewGraph(titles)
    } else {
        Referrers::FromKeptGraph(titles)
    }
}

fn built(titles: &str) -> Referrers {
    Referrers::FromNewGraph(titles.into())
}

fn kept(titles: &str) -> Referrers {
    Referrers::FromKeptGraph(titles.into())
}

#[test]
fn moves_deletions_and_restorations_are_followed_until_the_changes_are_forgotten() {
    let wiki = Wiki::with_pages(&[
        ("A", "[[Plum]]"),
        ("B", "[[plum]]"),
        ("C", "{{:Plum}}"),
        ("Plum", "[[Plum]]"),
    ]);
    let operator = operator(&wiki);
    assert_eq!(referrers(&operator, &[]), built("A B C"));

    wiki.api(&[
        ("action", "move"),
        ("from", "A"),
        ("to", "Talk:Z"),
        ("noredirect", "1"),
    ]);
    wiki.api(&[("action", "delete"), ("title", "B")]);
    assert_eq!(referrers(&operator, &[]), kept("C Talk:Z"));
    wiki.api(&[("action", "undelete"), ("title", "B")]);
    assert_eq!(referrers(&operator, &["-ns:0", "-grep:plum]]"]), kept("B"));
    operator
        .run_line("references top -counts -limit:1")
        .expect(0, &["3\tPlum\n"]);

    wiki.save("C", "Nothing.");
    wiki.sql("DELETE FROM recentchanges");
    wiki.save("D", "[[Plum]]");
    wiki.sql("UPDATE recentchanges SET rc_timestamp = '20990101000000'");
    assert_eq!(referrers(&operator, &[]), built("B D Talk:Z"));
}

#[test]
fn a_dump_is_brought_up_to_date_and_only_what_changed_is_read() {
    let wiki = Wiki::with_pages(&[("A", "[[Plum]]"), ("B", "[[Plum]]")]);
    let operator = operator(&wiki);
    operator.write("dump.xml", wiki.dump(Dump::Current));
    wiki.save("B", "Nothing.");
    assert_eq!(referrers(&operator, &["-xml:dump.xml"]), built("A"));
    let requests = wiki.proxy.take_requests();
    let mut read: Vec<String> = requests.iter().map(|it| it.get("titles")).collect();
    read.retain(|titles| !titles.is_empty());
    assert_eq!(read, ["B"]);

    assert_eq!(referrers(&operator, &["-offline:dump.xml"]), built("A B"));
    assert_eq!(referrers(&operator, &["-offline:dump.xml"]), kept("A B"));
    assert_eq!(referrers(&operator, &[]), kept("A"));

    wiki.sql("UPDATE recentchanges SET rc_timestamp = '20990101000000'");
    operator
        .run_line("references top -xml:dump.xml")
        .expect(2, &["take a newer dump"]);
    let of_another_wiki = format!("-xml:{}", in_repository("examples/demo-wiki.xml"));
    operator
        .run(&["references", "top", &of_another_wiki])
        .expect(2, &["is a dump of"]);
}

#[test]
fn runs_at_the_same_time_share_one_graph() {
    let wiki = Wiki::with_pages(&[("A", "[[Plum]]")]);
    let operator = operator(&wiki);
    let mut command = operator.command(&["references", "referrers", "Plum"]);
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut runs = Vec::new();
    for _ in 0..3 {
        runs.push(command.spawn().unwrap());
    }
    for run in runs {
        let output = run.wait_with_output().unwrap();
        let messages = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.stdout, b"A\n", "{messages}");
    }
}

#[test]
fn a_graph_of_version_1_opens_whole() {
    let wiki = Wiki::start(&Setup::with_php("$wgServer = 'http://wiki.example';"));
    wiki.sql("UPDATE recentchanges SET rc_timestamp = '20000101000000'");
    let fixture = File::open(in_repository("tests/fixtures/graph-1.redb.gz")).unwrap();
    let mut graph = Vec::new();
    GzDecoder::new(fixture).read_to_end(&mut graph).unwrap();
    let operator = operator(&wiki);
    operator.write("old.redb", graph);

    // The wiki has none of these pages.
    let found = referrers(&operator, &["-graph:old.redb"]);
    assert_eq!(found, kept("Pear Talk:Pear"));
    operator
        .run_line("references refersto Pear -graph:old.redb")
        .expect(0, &["Plum\nTemplate:Box\n"]);
}
