//! Keeping the link graph current.

use std::fs::File;
use std::io::Read;
use std::process::Stdio;

use flate2::read::GzDecoder;
use rwb_harness::{Operator, Setup, Wiki};

use crate::{in_repository, operator};

const BUILDS: &str = "Building the link graph";

fn referrers(operator: &Operator, more: &[&str]) -> (String, bool) {
    let output = operator.run(&[&["references", "referrers", "Plum"], more].concat());
    output.expect(0, &[]);
    (output.stdout.replace('\n', " "), output.says(BUILDS))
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
    assert_eq!(referrers(&operator, &[]), ("A B C ".into(), true));

    wiki.api(&[
        ("action", "move"),
        ("from", "A"),
        ("to", "Talk:Z"),
        ("noredirect", "1"),
    ]);
    wiki.api(&[("action", "delete"), ("title", "B")]);
    assert_eq!(referrers(&operator, &[]), ("C Talk:Z ".into(), false));
    wiki.api(&[("action", "undelete"), ("title", "B")]);
    assert_eq!(
        referrers(&operator, &["-ns:0", "-grep:plum]]"]),
        ("B ".into(), false)
    );
    operator
        .run(&["references", "top", "-counts", "-limit:1"])
        .expect(0, &["3\tPlum\n"]);

    wiki.save("C", "Nothing.");
    wiki.sql("DELETE FROM recentchanges");
    wiki.save("D", "[[Plum]]");
    wiki.sql("UPDATE recentchanges SET rc_timestamp = '20990101000000'");
    assert_eq!(referrers(&operator, &[]), ("B D Talk:Z ".into(), true));
}

#[test]
fn a_dump_is_brought_up_to_date_and_only_what_changed_is_read() {
    let wiki = Wiki::with_pages(&[("A", "[[Plum]]"), ("B", "[[Plum]]")]);
    let operator = operator(&wiki);
    operator.write(
        "dump.xml",
        wiki.maintain("dumpBackup.php", &["--current", "--quiet"]),
    );
    wiki.save("B", "Nothing.");
    assert_eq!(referrers(&operator, &["-xml:dump.xml"]).0, "A ");
    let read = wiki
        .proxy
        .take_requests()
        .into_iter()
        .map(|request| request.get("titles"));
    assert_eq!(
        read.filter(|titles| !titles.is_empty()).collect::<Vec<_>>(),
        ["B"]
    );

    assert_eq!(
        referrers(&operator, &["-offline:dump.xml"]),
        ("A B ".into(), true)
    );
    assert_eq!(
        referrers(&operator, &["-offline:dump.xml"]),
        ("A B ".into(), false)
    );
    assert_eq!(referrers(&operator, &[]), ("A ".into(), false));

    wiki.sql("UPDATE recentchanges SET rc_timestamp = '20990101000000'");
    operator
        .run(&["references", "top", "-xml:dump.xml"])
        .expect(2, &["take a newer dump"]);
    let demo = format!("-xml:{}", in_repository("examples/demo-wiki.xml"));
    operator
        .run(&["references", "top", &demo])
        .expect(2, &["is a dump of"]);
}

#[test]
fn runs_at_the_same_time_share_one_graph() {
    let wiki = Wiki::with_pages(&[("A", "[[Plum]]")]);
    let operator = operator(&wiki);
    let start = |_| {
        operator
            .command(&["references", "referrers", "Plum"])
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
    };
    for run in [1, 2, 3].map(start) {
        let output = run.unwrap().wait_with_output().unwrap();
        assert_eq!(
            output.stdout,
            b"A\n",
            "{}",
            String::from_utf8_lossy(&output.stderr)
        );
    }
}

#[test]
fn a_graph_of_version_1_opens_whole() {
    let wiki = Wiki::start(&Setup {
        php: "$wgServer = 'http://wiki.example';".into(),
        ..Setup::default()
    });
    wiki.sql("UPDATE recentchanges SET rc_timestamp = '20000101000000'");
    let (operator, mut graph) = (operator(&wiki), Vec::new());
    GzDecoder::new(File::open(in_repository("tests/fixtures/graph-1.redb.gz")).unwrap())
        .read_to_end(&mut graph)
        .unwrap();
    operator.write("old.redb", graph);
    // The wiki has none of these pages.
    assert_eq!(
        referrers(&operator, &["-graph:old.redb"]),
        ("Pear Talk:Pear ".into(), false)
    );
    operator
        .run(&["references", "refersto", "Pear", "-graph:old.redb"])
        .expect(0, &["Plum\nTemplate:Box\n"]);
}
