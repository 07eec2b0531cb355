//! What archivebot and the gate do when other people and the wiki get in the way.

use rwb_harness::{BOT, Reply, Request, Setup, Wiki};

use crate::{board, edit_of, old_thread, operator, places, wiki_with_one_thread};

const NEW_THREAD: &str = "== Fresh ==\nNEW ~~~~\n\nMore.\n\nAnd more.";

#[test]
fn two_identical_threads_are_two_threads_even_in_two_runs() {
    let wiki = Wiki::with_pages(&[(
        "T",
        &board("T", "|minthreadsleft=1", &old_thread("TWIN").repeat(2)),
    )]);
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
    let wiki = Wiki::with_pages(&[("T", &board("T", "", &(old_thread("OLD") + NEW_THREAD)))]);
    wiki.intercept_nth(0, edit_of("T"), |request, admin| {
        admin.edit("T", &[("appendtext", "\n\n== Later ==\nLATER ~~~~")]);
        Some(admin.forward(request))
    });
    operator(&wiki).run(&["archivebot"]).expect(0, &["2 saved"]);
    assert_eq!(
        [places(&wiki, "OLD"), places(&wiki, "LATER")],
        [["T/1"], ["T"]]
    );
    assert_eq!(wiki.edits_by(BOT).len(), 2);
}

#[test]
fn a_merge_with_an_edit_that_turns_bots_away_is_taken_back() {
    let wiki = Wiki::with_pages(&[("T", &board("T", "", &(old_thread("OLD") + NEW_THREAD)))]);
    let expected = wiki.text("T").unwrap() + " {{nobots}}";
    wiki.intercept_nth(0, edit_of("T"), |request, admin| {
        admin.edit("T", &[("appendtext", " {{nobots}}")]);
        Some(admin.forward(request))
    });
    operator(&wiki)
        .run(&["archivebot"])
        .expect(0, &["Took back the change to T\n", "0 saved, 1 skipped"]);
    assert_eq!((wiki.text("T"), wiki.text("T/1")), (Some(expected), None));
}

#[test]
fn nobots_inside_another_template_counts() {
    let wiki = Wiki::with_pages(&[
        ("Template:Banner", "{{nobots}}"),
        (
            "T",
            &board("T", "", &format!("{{{{Banner}}}}\n{}", old_thread("OLD"))),
        ),
    ]);
    operator(&wiki)
        .run(&["archivebot"])
        .expect(0, &["one of its templates turns bots away", "0 saved"]);
}

#[test]
fn a_blacklisted_link_keeps_only_its_own_thread() {
    let wiki = Wiki::with_pages(&[(
        "T",
        &board(
            "T",
            "",
            &(old_thread("SPAM https://spam.example/a") + &old_thread("CLEAN")),
        ),
    )]);
    wiki.save("MediaWiki:Spam-blacklist", r"spam\.example");
    operator(&wiki).run(&["archivebot"]).expect(
        1,
        &[
            "stays, since T/1 refuses it",
            "2 saved, 0 skipped, 1 failed",
        ],
    );
    assert_eq!(
        [places(&wiki, "SPAM"), places(&wiki, "CLEAN")],
        [["T"], ["T/1"]]
    );
}

#[test]
fn a_protected_archive_is_found_before_any_write() {
    let threads = old_thread("FIRST") + &old_thread("SECOND").replace("2020", "2021");
    let wiki = Wiki::with_pages(&[
        ("T", &board("T", "|archive=T/%(year)d", &threads)),
        ("T/2021", "Closed."),
    ]);
    wiki.api(&[
        ("action", "protect"),
        ("title", "T/2021"),
        ("protections", "edit=sysop"),
    ]);
    let plain = operator(&wiki)
        .with("RWB_USERNAME", "TidyBot@plain")
        .with("RWB_PASSWORD", rwb_harness::APP_PASSWORD);
    plain
        .run(&["archivebot"])
        .expect(1, &["T/2021", "protected"]);
    assert_eq!(
        [places(&wiki, "FIRST"), places(&wiki, "SECOND")],
        [["T/2020"], ["T"]]
    );
    assert_eq!(
        wiki.proxy
            .take_requests()
            .into_iter()
            .filter(Request::is_write)
            .count(),
        2
    );
}

#[test]
fn the_archive_is_kept_when_nobody_knows_whether_the_page_was_saved() {
    let wiki = wiki_with_one_thread();
    let is_down = std::sync::atomic::AtomicBool::new(false);
    wiki.intercept(move |request, admin| {
        let reply =
            (!is_down.load(std::sync::atomic::Ordering::SeqCst)).then(|| admin.forward(request));
        reply.filter(|_| {
            !edit_of("T")(request) || is_down.swap(true, std::sync::atomic::Ordering::SeqCst)
        })
    });
    operator(&wiki)
        .run(&["archivebot"])
        .expect(1, &["T may or may not have been saved", "1 saved"]);
    assert_eq!(places(&wiki, "OLD"), ["T/1"]);
}

#[test]
fn conflicts_without_end_fail_the_page_and_leave_nothing_behind() {
    let wiki = wiki_with_one_thread();
    wiki.intercept(|request, admin| {
        Some(if edit_of("T")(request) {
            Reply::api_error("editconflict")
        } else {
            admin.forward(request)
        })
    });
    operator(&wiki).run(&["archivebot"]).expect(
        1,
        &[
            "gave up after 5 edit conflicts",
            "0 saved, 0 skipped, 1 failed",
        ],
    );
    assert_eq!(places(&wiki, "OLD"), ["T"]);
}

#[test]
fn text_that_a_save_would_expand_is_left_alone() {
    let wiki = Wiki::with_pages(&[("T", &board("T", "", &old_thread("OLD {{subst:Later}}")))]);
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
    wiki.save(
        "User talk:Admin",
        &board("Benutzer Diskussion:Admin", "", &old_thread("OLD")),
    );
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
    let wiki = Wiki::with_pages(&[
        (
            "T",
            &board("Attic", "", &(old_thread("A") + "[[Category:C]]")),
        ),
        ("Talk:T", &board("Talk:T", "", &old_thread("B"))),
    ]);
    let run =
        |options: &[&str]| operator(&wiki).run(&[&["archivebot", "-simulate"], options].concat());
    run(&["-namespace:Talk"]).expect(0, &["Create Talk:T/1", "1 read"]);
    run(&["-cat:C"]).expect(1, &["Attic/1 is not a subpage", "1 read"]);
    run(&["-prefixindex:T", "-force"]).expect(0, &["Create Attic/1", "1 read"]);
    run(&["-transcludes:User:MiszaBot/config", "-ns:not:0", "-limit:1"])
        .expect(0, &["Create Talk:T/1", "1 read"]);
    run(&["-calc:T"]).expect(2, &["-calc needs -salt"]);
    assert!(wiki.edits_by(BOT).is_empty());
}

#[test]
fn the_archives_of_many_pages_are_read_together() {
    let wiki = Wiki::with_pages(&[]);
    for title in (0..20).map(|number| format!("Talk:T{number}")) {
        wiki.save(&title, &board(&title, "", &old_thread("OLD")));
    }
    operator(&wiki)
        .run(&["archivebot"])
        .expect(0, &["20 read, 40 saved"]);
    let reads = wiki
        .proxy
        .take_requests()
        .iter()
        .filter(|request| !request.is_write())
        .count();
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
    let wiki = Wiki::with_pages(&[(
        "T",
        &board("T", "", &(old_thread("GONE") + &old_thread("ANSWERED"))),
    )]);
    wiki.intercept_nth(0, edit_of("T"), |request, admin| {
        admin.save(
            "T",
            &board(
                "T",
                "",
                &format!("See [[T/1]].\n{}:Yes. ~~~~", old_thread("ANSWERED")),
            ),
        );
        Some(admin.forward(request))
    });
    operator(&wiki)
        .run(&["archivebot"])
        .expect(0, &["Keeping the edit to T/1"]);
    assert_eq!(
        [places(&wiki, "GONE"), places(&wiki, "ANSWERED")],
        [["T/1"], ["T"]]
    );
}

#[test]
fn whatever_happens_to_the_page_after_a_kill_each_thread_ends_in_one_place() {
    let changes = [
        ("Topic ==\nFIRST", "Done ==\n[[FIRST]]"),
        ("counter=1", "counter=2"),
        ("minthreadsleft=0", "minthreadsleft=9"),
        ("PLAIN", "PLAIN\n:Yes. ~~~~"),
    ];
    for (old, new) in changes {
        let wiki = Wiki::with_pages(&[(
            "T",
            &board(
                "T",
                "",
                &format!(
                    "== Unsigned ==\nPLAIN\n{}{}",
                    old_thread("FIRST"),
                    old_thread("SECOND")
                ),
            ),
        )]);
        interrupt(&wiki);
        wiki.bot_session()
            .save("T", &wiki.text("T").unwrap().replace(old, new));
        operator(&wiki).run(&["archivebot"]).expect(0, &[]);
        assert_eq!(
            ["PLAIN", "FIRST", "SECOND"].map(|mark| places(&wiki, mark).len()),
            [1; 3],
            "{new}: {:#?}",
            wiki.pages()
        );
    }
}

#[test]
fn an_unsigned_thread_that_someone_else_archived_is_no_copy() {
    let threads = format!("== Help ==\nPLEASE\nHow? ~~~~\n{}", old_thread("OLD"));
    let wiki = Wiki::with_pages(&[
        ("T/1", "== Help ==\nPLEASE"),
        ("T", &board("T", "", &threads)),
    ]);
    interrupt(&wiki);
    operator(&wiki).run(&["archivebot"]).expect(0, &[]);
    assert_eq!(
        (places(&wiki, "PLEASE"), places(&wiki, "OLD").len()),
        (vec!["T".to_owned(), "T/1".to_owned()], 1)
    );
}
