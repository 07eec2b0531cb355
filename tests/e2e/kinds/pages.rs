//! Moves, deletions, protections, purges and change tags.

use rwb_harness::{Reply, Request, Setup, Wiki};

use super::{Author, plan_apply_and_undo, state};
use crate::support::count_requests;

fn protect(wiki: &Wiki, title: &str, protections: &str) {
    wiki.api(&[
        ("action", "protect"),
        ("title", title),
        ("protections", protections),
    ]);
}

#[test]
fn a_protection_keeps_the_types_that_it_does_not_name() {
    let wiki = Wiki::with_pages(&[("Pear", "A fruit."), ("Plum", "A drupe.")]);
    protect(&wiki, "Pear", "move=sysop");
    let groups = [
        "protect|Pear|edit=autoconfirmed=2090-01-31T00:00:00Z",
        "protect|Plum|edit=sysop|cascade",
        "protect|Lime|create=sysop",
    ];
    plan_apply_and_undo(&wiki, &Author::of(&wiki), &groups, || {
        let state = state(&wiki);
        let pear = [
            "edit=autoconfirmed 20900131000000 0",
            "move=sysop infinity 0",
        ];
        assert_eq!(state["0:Pear"], pear);
        assert_eq!(state["0:Plum"], ["edit=sysop infinity 1"]);
        assert_eq!(state["0:Lime"], ["create=sysop"]);
    });
}

#[test]
fn a_protection_that_the_wiki_would_drop_or_refuse_fails_in_a_preview_too() {
    let wiki = Wiki::with_pages(&[("Pear", "A fruit.")]);
    for (group, code) in [
        ("protect|Pear|edit=autoconfirmed|cascade", "cantcascade"),
        ("protect|Pear|edit=wizard", "protect-invalidlevel"),
        ("protect|Pear|edit=sysop=2001-01-01T00:00:00Z", "pastexpiry"),
        ("protect|Lime|edit=sysop", "missingtitle-createonly"),
    ] {
        Author::of(&wiki)
            .run(&[group, "-simulate"])
            .expect(1, &[code]);
    }
}

#[test]
fn a_move_takes_the_talk_page_and_subpages_along() {
    let wiki = Wiki::with_pages(&[
        ("User:Ann", "Me."),
        ("User:Ann/Notes", "Notes."),
        ("User talk:Ann", "Hello."),
        ("User talk:Ann/2020", "Old."),
    ]);
    let groups = ["move|User:Ann|User:Anne|talk|subpages|noredirect"];
    plan_apply_and_undo(&wiki, &Author::of(&wiki), &groups, || {
        let mut titles: Vec<String> = wiki.pages().into_keys().collect();
        titles.retain(|title| title.starts_with("User"));
        let wanted = [
            "User talk:Anne",
            "User talk:Anne/2020",
            "User:Anne",
            "User:Anne/Notes",
        ];
        assert_eq!(titles, wanted);
    });
}

#[test]
fn a_group_creates_a_page_and_then_moves_it() {
    let wiki = Wiki::with_pages(&[]);
    let groups = ["edit|Draft|A fruit. && move|Draft|Pear"];
    plan_apply_and_undo(&wiki, &Author::of(&wiki), &groups, || {
        assert_eq!(wiki.text("Pear").unwrap(), "A fruit.");
        assert_eq!(wiki.text("Draft").unwrap(), "#REDIRECT [[Pear]]");
    });
}

#[test]
fn a_preview_sees_its_own_changes_in_later_reads_and_lists() {
    let member = "[[Category:Fruit]]";
    let wiki = Wiki::with_pages(&[("Pear", member), ("Plum", member), ("Sloe", member)]);
    let groups = [
        "move|Pear|Quince",
        "delete|Plum",
        "edit|Lime|[[Category:Fruit]] && protect|Lime|edit=sysop",
        "edit|Sloe|No longer.",
        "list|Category:Fruit",
        "read|Pear",
        "read|Plum",
        "read|Lime",
    ];
    let author = Author::of(&wiki);
    let sorted = |stdout: String| {
        let mut lines: Vec<String> = stdout.lines().map(str::to_owned).collect();
        lines.sort();
        lines
    };
    let preview = sorted(author.run(&[&groups[..], &["-simulate"]].concat()).stdout);
    assert_eq!(preview.len(), 5, "{preview:?}");
    assert_eq!(preview, sorted(author.run(&groups).stdout));
}

#[test]
fn a_long_history_and_a_language_come_back_after_a_deletion() {
    let php = "$wgPageLanguageUseDB = true; $wgGroupPermissions['*']['pagelang'] = true;
               $wgGrantPermissions['basic']['pagelang'] = true;
               $wgRevokePermissions['bot']['apihighlimits'] = true;";
    let wiki = Wiki::start(&Setup::with_php(php));
    for number in 0..55 {
        wiki.save("Pear", &number.to_string());
    }
    // The wiki names deleted revisions by their seconds.
    wiki.sql("UPDATE revision SET rev_timestamp = CAST(20200101000000 + rev_id AS TEXT)");
    let author = Author::of(&wiki);
    author.run(&["language|Pear|de"]).expect(0, &[]);
    plan_apply_and_undo(&wiki, &author, &["delete|Pear"], || {
        assert_eq!(wiki.text("Pear"), None);
    });
    assert!(wiki.select("SELECT ar_id FROM archive").is_empty());
}

#[test]
fn a_page_that_is_edited_deleted_and_created_anew_in_one_go_comes_back() {
    let wiki = Wiki::with_pages(&[("Pear", "A fruit.")]);
    let groups = ["append|Pear|Ripe. && delete|Pear", "edit|Pear|A tree."];
    plan_apply_and_undo(&wiki, &Author::of(&wiki), &groups, || {
        assert_eq!(wiki.text("Pear").unwrap(), "A tree.");
    });
}

#[test]
fn a_restoration_is_planned_and_undone() {
    let wiki = Wiki::with_pages(&[("Pear", "A fruit.")]);
    wiki.api(&[("action", "delete"), ("title", "Pear")]);
    plan_apply_and_undo(&wiki, &Author::of(&wiki), &["restore|Pear"], || {
        assert_eq!(wiki.text("Pear").unwrap(), "A fruit.");
    });
}

#[test]
fn a_purge_and_a_null_edit_make_no_revision_and_say_that_they_have_no_inverse() {
    let wiki = Wiki::with_pages(&[("Pear", "{{nobots}} [[Plum]]")]);
    let author = Author::of(&wiki);
    for group in ["purge|Pear", "touch|Pear"] {
        wiki.sql("DELETE FROM pagelinks");
        author.run(&[group]).expect(0, &["1 saved"]);
        assert!(!wiki.select("SELECT pl_from FROM pagelinks").is_empty());
        author.undo().expect(0, &["has no inverse"]);
    }
    assert!(wiki.edits_by(rwb_harness::BOT).is_empty());
}

#[test]
fn a_purge_that_fails_without_an_error_is_a_failure() {
    let wiki = Wiki::with_pages(&[("Pear", "A fruit.")]);
    wiki.intercept_each(
        |request| request.get("action") == "purge",
        |_, _| {
            let body = r#"{"purge":[{"ns":0,"title":"Pear"}]}"#;
            Some(Reply::new(200, &["Content-Type: application/json"], body))
        },
    );
    Author::of(&wiki)
        .run(&["purge|Pear"])
        .expect(1, &["0 saved"]);
}

#[test]
fn every_write_that_takes_a_tag_gets_it_and_an_unknown_tag_stops_the_run() {
    let wiki = Wiki::with_pages(&[("Pear", "A fruit."), ("Plum", "A drupe.")]);
    wiki.api(&[
        ("action", "managetags"),
        ("operation", "create"),
        ("tag", "tidy"),
    ]);
    let author = Author::of(&wiki);
    author.rwb.write("a.png", rwb_harness::picture("a"));
    let groups = [
        "append|Pear|Ripe.",
        "move|Pear|Quince",
        "protect|Quince|move=autoconfirmed",
        "delete|Plum",
        "restore|Plum",
        "upload|File:A.png|a.png",
    ];
    author
        .run(&[&groups[..], &["-tags:untidy"]].concat())
        .expect(2, &["untidy"]);
    assert_eq!(count_requests(&wiki, Request::is_write), 0);

    author
        .run(&[&groups[..], &["-tags:tidy"]].concat())
        .expect(0, &["6 saved"]);
    let changes = wiki.query(&[("list", "recentchanges"), ("rctag", "tidy")]);
    assert_eq!(changes["recentchanges"].as_array().unwrap().len(), 6);
}
