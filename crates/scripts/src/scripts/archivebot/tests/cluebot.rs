//! These tests check what ClueBot III's settings do.

use super::*;

/// Returns a thread that was signed two days ago.
fn recent(heading: &str) -> String {
    format!("== {heading} ==\nBody 10:00, 30 May 2024 (UTC)\n")
}

#[test]
fn the_name_is_the_prefix_and_the_date_of_now_minus_the_age() {
    for (settings, title) in [
        ("|archiveprefix=T/A|format= %%i|numberstart=4", "T/A 4"),
        ("|archiveprefix=T/A |format=%%i", "T/A1"),
        (
            "|archiveprefix=/It&#39;s&#32;|format=<nowiki>Y/F</nowiki>",
            "T/It's 2024/May",
        ),
        (
            "|archiveprefix=T/A|format=<nowiki> Y</nowiki>|age=8760",
            "T/A 2023",
        ),
        ("|archiveprefix=T/A|format= ", "T/A"),
    ] {
        let before = Wiki::cluebot(settings, &thread("a", 2020), &[]);
        let after = before.clone().archived();
        assert_eq!(
            after.text(title),
            format!("H\n\n{}", thread("a", 2020).trim_end()),
            "{after:?}"
        );
        assert!(before.text("T").starts_with(after.text("T")));
    }
}

#[test]
fn the_number_is_probed_for_only_with_a_size_above_ten_thousand() {
    let large = "x".repeat(10_001);
    for (size, title) in [(10_001, "T/4"), (10_002, "T/2"), (10_000, "T/2")] {
        let others = [("T/1", "x"), ("T/2", &large), ("T/3", &large)];
        let settings = format!("|numberstart=2|maxarchsize={size}");
        let wiki = Wiki::cluebot(&settings, &thread("a", 2020), &others).archived();
        assert!(wiki.text(title).contains("== a =="), "{size}");
        assert!(wiki.text("T").contains("numberstart=2|"), "{size}");
    }
}

#[test]
fn caps_count_from_the_bottom_and_yield_to_holds_and_minimums() {
    let held = format!(
        "{}{{{{User:ClueBot III/DoNotArchiveUntil|3999999999}}}}\n",
        thread("h", 2020)
    );
    let threads = [
        held,
        recent("a"),
        recent("b"),
        thread("o", 2020),
        recent("c"),
    ]
    .concat();
    for (settings, left) in [
        ("|maxkeepthreads=0", "habc"),
        ("|maxkeepthreads=2", "hbc"),
        ("|maxkeepbytes=50", "hc"),
        ("|maxkeepthreads=1|minkeepthreads=3", "hoc"),
        ("|maxkeepthreads=2|minarchthreads=3", "haboc"),
    ] {
        let wiki = Wiki::cluebot(settings, &threads, &[]).archived();
        assert_eq!(headings(wiki.text("T")), left, "{settings}");
    }
}

#[test]
fn a_mark_counts_where_it_shows_and_never_against_a_hold() {
    let tails = [
        "{{Done}}",
        "[fixed]",
        "<nowiki>{{done}}</nowiki>",
        "<!-- [fixed] -->",
        "{{done|no}}",
        "{{done}} 10:00, 5 March 2090 (UTC)",
        "{{done}}{{User:ClueBot III/DoNotArchiveUntil|soon}}",
        "{{done}}{{User:ClueBot III/DoNotArchiveUntil|1000}}",
    ];
    let mut threads = String::new();
    for (number, tail) in tails.into_iter().enumerate() {
        threads.extend([&recent(&number.to_string()), tail, "\n"]);
    }
    let marks = "|archivenow=<nowiki>{{done}}, [fixed],</nowiki>|algo=old(30d)";
    for wiki in [
        Wiki::cluebot(marks, &threads, &[]),
        Wiki::miszabot(marks, &threads, &[]),
    ] {
        assert_eq!(headings(wiki.archived().text("T/1")), "017");
    }
}

#[test]
fn several_templates_share_one_edit_of_the_page() {
    let settings = [
        cluebot("|archiveprefix=T/Sub|headerlevel=3"),
        cluebot("|age=|archivenow=DONE|archiveprefix=T/Done"),
        cluebot(""),
    ]
    .concat();
    let threads = format!(
        "{}DONE\n{}=== s ===\n{}=== t ===\n10:00, 5 March 2020 (UTC)",
        thread("a", 2020),
        thread("b", 2020),
        recent("c")
    );
    let before = Wiki::new(&format!("{settings}\n{threads}"), &[]);
    assert_eq!(before.decide(Order::AsDue).unwrap().changes().len(), 4);
    let after = before.archived();
    assert_eq!(
        ["T", "T/Done1", "T/1", "T/Sub1"].map(|title| headings(after.text(title))),
        ["c", "a", "bs", "t"]
    );

    let shared = Wiki::new(
        &format!("{}{}\n{threads}", cluebot("|headerlevel=3"), cluebot("")),
        &[],
    );
    assert!(shared.error().ends_with("|headerlevel share T/1"));
}

#[test]
fn every_thread_is_explained() {
    let threads = [
        thread("a", 2020),
        thread("b", 2021),
        recent("c"),
        thread("d", 2090),
        "== e ==".into(),
    ]
    .concat();
    let settings = "|minkeepthreads=4|index=yes|maxarchsize=100|box-advert=no";
    let wiki = Wiki::cluebot(settings, &threads, &[]);
    assert_eq!(
        wiki.decide(Order::AsDue).unwrap().printed(),
        [
            "T, by the settings in line 1:",
            "  rwb ignores these parameters: index, maxarchsize, box-advert",
            "  \"a\" (2020-03-05 10:00 UTC) goes to T/1, since it is older than age allows",
            "  \"b\" (2021-03-05 10:00 UTC) stays until more threads are begun, \
             by minkeepthreads = 4",
            "  \"c\" (2024-05-30 10:00 UTC) stays until 2024-06-29 10:00 UTC, by age",
            "  \"d\" (2090-03-05 10:00 UTC) stays, since it is held until 2090-03-05 10:00 UTC, \
             and by age until 2090-04-04 10:00 UTC",
            "  \"e\" (unsigned; unchanged since 2024-06-01 00:00 UTC) \
             stays until 2024-07-01 00:00 UTC, by age",
        ]
    );
}

#[test]
fn settings_that_would_empty_a_page_are_refused() {
    fn error(settings: &str) -> String {
        Wiki::cluebot(settings, "", &[]).error()
    }
    assert!(error("|age=").contains("give no age"));
    assert!(error("|age=90*24").starts_with("cannot read |age = 90*24"));
    assert!(error("|headerlevel=7").contains("from 1 to 6"));
}
