//! What archivebot and the gate do when other people and the wiki get in the way.

use std::sync::atomic::{AtomicBool, Ordering};

use rwb_harness::{BOT, Reply, Request, Setup, Wiki};

use crate::support::{
    count_requests, edit_of, old_thread, operator, places, talk_page, wiki_with_one_thread,
    wiki_with_threads, with_bot_password,
};

const NEW_THREAD: &str = "== Fresh ==\nNEW ~~~~\n\nMore.\n\nAnd more.";

#[test]
fn two_identical_threads_are_two_threads_even_in_two_runs() {
    let wiki = wiki_with_threads("|minthreadsleft=1", &old_thread("TWIN").repeat(2));
    operator(&wiki).run(&["archivebot"]).expect(0, &["2 saved"]);
    wiki.edit("T", &[("appendtext", &format!("\n\n{NEW_THREAD}"))]);
    operator(&wiki).run(&["archivebot"]).expect(0, &["2 saved"]);
    assert_eq!(places(&wiki, "TWIN"), ["T/1", "T/1"]);
}

#[test]
fn a_thread_that_was_put_back_is_not_archived_twice() {
    let wiki = wiki_with_one_thread();
    let original = wiki.text("T").unwrap();
    operator(&wiki).run(&["archivebot"]).expect(0, &[]);
    wiki.save("T", &original);
    operator(&wiki).run(&["archivebot"]).expect(0, &["1 saved"]);
    assert_eq!(places(&wiki, "OLD"), ["T/1"]);
}

#[test]
fn a_harmless_merge_stands() {
    let wiki = wiki_with_threads("", &(old_thread("OLD") + NEW_THREAD));
    wiki.intercept_nth(0, edit_of("T"), |request, admin| {
        admin.edit("T", &[("appendtext", "\n\n== Later ==\nLATER ~~~~")]);
        Some(admin.forward(request))
    });
    operator(&wiki).run(&["archivebot"]).expect(0, &["2 saved"]);
    assert_eq!(places(&wiki, "OLD"), ["T/1"]);
    assert_eq!(places(&wiki, "LATER"), ["T"]);
    assert_eq!(wiki.edits_by(BOT).len(), 2);
}

#[test]
fn a_merge_with_an_edit_that_turns_bots_away_is_taken_back() {
    let wiki = wiki_with_threads("", &(old_thread("OLD") + NEW_THREAD));
    let expected = wiki.text("T").unwrap() + " {{nobots}}";
    wiki.intercept_nth(0, edit_of("T"), |request, admin| {
        admin.edit("T", &[("appendtext", " {{nobots}}")]);
        Some(admin.forward(request))
    });
    operator(&wiki)
        .run(&["archivebot"])
        .expect(0, &["Took back the change to T\n", "0 saved, 1 skipped"]);
    assert_eq!(wiki.text("T").unwrap(), expected);
    assert_eq!(wiki.text("T/1"), None);
}

#[test]
fn nobots_inside_another_template_counts() {
    let threads = "{{Banner}}\n".to_owned() + &old_thread("OLD");
    let wiki = Wiki::with_pages(&[
        ("Template:Banner", "{{nobots}}"),
        ("T", &talk_page("T", "", &threads)),
    ]);
    operator(&wiki)
        .run(&["archivebot"])
        .expect(0, &["one of its templates turns bots away", "0 saved"]);
}

#[test]
fn a_blacklisted_link_keeps_only_its_own_thread() {
    let threads = old_thread("SPAM https://spam.example/a") + &old_thread("CLEAN");
    let wiki = wiki_with_threads("", &threads);
    wiki.save("MediaWiki:Spam-blacklist", r"spam\.example");
    let output = operator(&wiki).run(&["archivebot"]);
    output.expect(1, &["stays, since T/1 refuses it"]);
    output.expect(1, &["2 saved, 0 skipped, 1 failed"]);
    assert_eq!(places(&wiki, "SPAM"), ["T"]);
    assert_eq!(places(&wiki, "CLEAN"), ["T/1"]);
}

#[test]
fn a_protected_archive_is_found_before_any_write() {
    let threads = old_thread("FIRST") + &old_thread("SECOND").replace("2020", "2021");
    let wiki = wiki_with_threads("|archive=T/%(year)d", &threads);
    wiki.save("T/2021", "Closed.");
    wiki.api(&[
        ("action", "protect"),
        ("title", "T/2021"),
        ("protections", "edit=sysop"),
    ]);
    with_bot_password(&operator(&wiki), "plain")
        .run(&["archivebot"])
        .expect(1, &["T/2021", "protected"]);
    assert_eq!(places(&wiki, "FIRST"), ["T/2020"]);
    assert_eq!(places(&wiki, "SECOND"), ["T"]);
    assert_eq!(count_requests(&wiki, Request::is_write), 2);
}

#[test]
fn the_archive_is_kept_when_nobody_knows_whether_the_page_was_saved() {
    let wiki = wiki_with_one_thread();
    // The wiki saves the talk page, and never answers again.
    let is_down = AtomicBool::new(false);
    wiki.intercept(move |request, admin| {
        if is_down.load(Ordering::SeqCst) {
            return None;
        }
        let reply = admin.forward(request);
        if edit_of("T")(request) {
            is_down.store(true, Ordering::SeqCst);
            return None;
        }
        Some(reply)
    });
    operator(&wiki)
        .run(&["archivebot"])
        .expect(1, &["T may or may not have been saved", "1 saved"]);
    assert_eq!(places(&wiki, "OLD"), ["T/1"]);
}

#[test]
fn conflicts_without_end_fail_the_page_and_leave_nothing_behind() {
    let wiki = wiki_with_one_thread();
    wiki.intercept_each(edit_of("T"), |_, _| Some(Reply::api_error("editconflict")));
    let output = operator(&wiki).run(&["archivebot"]);
    output.expect(1, &["gave up after 5 edit conflicts"]);
    output.expect(1, &["0 saved, 0 skipped, 1 failed"]);
    assert_eq!(places(&wiki, "OLD"), ["T"]);
}

#[test]
fn text_that_a_save_would_expand_is_left_alone() {
    let wiki = wiki_with_threads("", &old_thread("OLD {{subst:Later}}"));
    wiki.save("Template:Later", "Changed");
    operator(&wiki)
        .run(&["archivebot"])
        .expect(1, &["wouldexpand", "0 saved"]);
}

#[test]
fn an_archive_under_a_gendered_namespace_is_a_subpage() {
    let wiki = Wiki::start(&Setup {
        lang: "de".into(),
        ..Setup::default()
    });
    wiki.api(&[
        ("action", "options"),
        ("optionname", "gender"),
        ("optionvalue", "female"),
    ]);
    let text = talk_page("Benutzer Diskussion:Admin", "", &old_thread("OLD"));
    wiki.save("User talk:Admin", &text);
    operator(&wiki)
        .run(&["archivebot", "-page:admin"])
        .expect(0, &[]);
    assert_eq!(places(&wiki, "OLD"), ["Benutzerin Diskussion:Admin/1"]);
    assert_eq!(
        wiki.edits_by(BOT)[0]["comment"],
        "Bot: 1 Abschnitt nach [[Benutzerin Diskussion:Admin/1]] archiviert"
    );
}

#[test]
fn force_namespace_and_the_shared_generators_choose_pages() {
    let in_category = old_thread("A") + "[[Category:C]]";
    let wiki = Wiki::with_pages(&[
        ("T", &talk_page("Attic", "", &in_category)),
        ("Talk:T", &talk_page("Talk:T", "", &old_thread("B"))),
    ]);
    let operator = operator(&wiki);
    operator
        .run_line("archivebot -simulate -namespace:Talk")
        .expect(0, &["Create Talk:T/1", "1 read"]);
    operator
        .run_line("archivebot -simulate -cat:C")
        .expect(1, &["Attic/1 is not a subpage", "1 read"]);
    operator
        .run_line("archivebot -simulate -prefixindex:T -force")
        .expect(0, &["Create Attic/1", "1 read"]);
    operator
        .run_line("archivebot -simulate -transcludes:User:MiszaBot/config -ns:not:0 -limit:1")
        .expect(0, &["Create Talk:T/1", "1 read"]);
    operator
        .run_line("archivebot -simulate -calc:T")
        .expect(2, &["-calc needs -salt"]);
    assert!(wiki.edits_by(BOT).is_empty());
}

#[test]
fn the_archives_of_many_pages_are_read_together() {
    let wiki = Wiki::with_pages(&[]);
    for number in 0..20 {
        let title = format!("Talk:T{number}");
        wiki.save(&title, &talk_page(&title, "", &old_thread("OLD")));
    }
    operator(&wiki)
        .run(&["archivebot"])
        .expect(0, &["20 read, 40 saved"]);
    let reads = count_requests(&wiki, |request| !request.is_write());
    assert!(reads <= 10, "{reads} reads");
}

/// Runs archivebot, and kills it when it has saved the archive and not yet the page.
fn interrupt(wiki: &Wiki) {
    let operator = operator(wiki);
    let victim = operator.clone();
    wiki.intercept_nth(0, edit_of("T"), move |_, _| {
        victim.kill();
        None
    });
    assert_eq!(operator.run(&["archivebot"]).status, None);
}

#[test]
fn a_thread_that_someone_else_removes_between_the_saves_stays_in_the_archive() {
    let wiki = wiki_with_threads("", &(old_thread("GONE") + &old_thread("ANSWERED")));
    wiki.intercept_nth(0, edit_of("T"), |request, admin| {
        let threads = format!("See [[T/1]].\n{}:Yes. ~~~~", old_thread("ANSWERED"));
        admin.save("T", &talk_page("T", "", &threads));
        Some(admin.forward(request))
    });
    operator(&wiki)
        .run(&["archivebot"])
        .expect(0, &["Keeping the edit to T/1"]);
    assert_eq!(places(&wiki, "GONE"), ["T/1"]);
    assert_eq!(places(&wiki, "ANSWERED"), ["T"]);
}

#[test]
fn whatever_happens_to_the_page_after_a_kill_each_thread_ends_in_one_place() {
    let signed = old_thread("FIRST") + &old_thread("SECOND");
    let threads = format!("== Unsigned ==\nPLAIN\n{signed}");
    for (old, new) in [
        ("Topic ==\nFIRST", "Done ==\n[[FIRST]]"),
        ("counter=1", "counter=2"),
        ("minthreadsleft=0", "minthreadsleft=9"),
        ("PLAIN", "PLAIN\n:Yes. ~~~~"),
    ] {
        let wiki = wiki_with_threads("", &threads);
        interrupt(&wiki);
        let changed = wiki.text("T").unwrap().replace(old, new);
        wiki.bot_session().save("T", &changed);
        operator(&wiki).run(&["archivebot"]).expect(0, &[]);
        for mark in ["PLAIN", "FIRST", "SECOND"] {
            let count = places(&wiki, mark).len();
            assert_eq!(count, 1, "{mark} after {new}: {:#?}", wiki.pages());
        }
    }
}

#[test]
fn an_unsigned_thread_that_someone_else_archived_is_no_copy() {
    let threads = format!("== Help ==\nPLEASE\nHow? ~~~~\n{}", old_thread("OLD"));
    let wiki = Wiki::with_pages(&[
        ("T/1", "== Help ==\nPLEASE"),
        ("T", &talk_page("T", "", &threads)),
    ]);
    interrupt(&wiki);
    operator(&wiki).run(&["archivebot"]).expect(0, &[]);
    assert_eq!(places(&wiki, "PLEASE"), ["T", "T/1"]);
    assert_eq!(places(&wiki, "OLD").len(), 1);
}
