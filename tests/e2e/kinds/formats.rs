//! The second version of plans and journals, whose fixtures hold every kind of write.

use rwb_harness::{Setup, Wiki, picture};

use super::{Author, state};
use crate::support::fixture;

/// Starts the wiki that the fixtures were made on.
fn orchard() -> (Wiki, Author) {
    let wiki = Wiki::start(&Setup::with_php(
        "$wgPageLanguageUseDB = true; $wgGroupPermissions['*']['pagelang'] = true;
         $wgGrantPermissions['basic']['pagelang'] = true;",
    ));
    for title in ["Pear", "Plum", "Sloe"] {
        wiki.save(title, "A fruit.");
    }
    wiki.api(&[("action", "delete"), ("title", "Sloe")]);
    wiki.upload("File:Pear.png", &picture("old"), "A pear.");
    let author = Author::of(&wiki);
    author.rwb.write("pear.png", picture("new"));
    (wiki, author)
}

#[test]
fn the_plan_is_applied_and_the_journal_of_that_is_undone() {
    let (wiki, author) = orchard();
    let start = state(&wiki);
    author.rwb.write("old.plan", fixture("plan-2.jsonl", &wiki));
    author
        .rwb
        .run_line("apply old.plan -always")
        .expect(1, &["Quince exists", "9 saved"]);
    assert_eq!(wiki.text("Quince").unwrap(), "A fruit.\nRipe.");

    let journal = fixture("journal-2.jsonl", &wiki);
    author.rwb.write(".local/state/rwb/runs/old.jsonl", journal);
    author.rwb.run_line("undo old -always").expect(0, &[]);
    assert_eq!(state(&wiki), start);
}

#[test]
fn a_step_with_an_unknown_field_or_kind_is_refused_before_any_write() {
    let (wiki, author) = orchard();
    let start = state(&wiki);
    let second = fixture("plan-2.jsonl", &wiki);
    let first = fixture("plan-1.jsonl", &wiki);
    let purge = r#""action":"purge""#;
    let delete = r#""action":"delete""#;
    for (plan, cause) in [
        (second.replace(purge, r#""action":"block""#), "`block`"),
        (
            second.replace(purge, &format!(r#""slot":"x",{purge}"#)),
            "`slot`",
        ),
        (
            first.replace(delete, &format!(r#""wiki":"x",{delete}"#)),
            "wiki",
        ),
    ] {
        author.rwb.write("bad.plan", plan);
        let output = author.rwb.run_line("apply bad.plan -always");
        output.expect(2, &["bad.plan:", cause]);
    }
    assert_eq!(state(&wiki), start);
}
