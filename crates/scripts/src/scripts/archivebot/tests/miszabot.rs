//! These tests check what MiszaBot's settings do.

use super::*;

#[test]
fn a_new_period_starts_its_counter_at_one() {
    let settings = "|archive=T/%(year)d/%(counter)d|counter= 3 <!-- c -->|maxarchivesize=1T";
    let threads = [thread("a", 2020), thread("b", 2021), thread("c", 2021)].concat();
    let wiki = Wiki::miszabot(settings, &threads, &[("T/2020/3", "H")]).archived();
    for (title, heading) in [
        ("T/2020/3", "== a =="),
        ("T/2021/1", "== b =="),
        ("T/2021/2", "== c =="),
    ] {
        assert!(wiki.text(title).contains(heading), "{wiki:?}");
    }
    let new_settings = "|counter= 2 <!-- c -->|maxarchivesize=1T}}";
    assert!(wiki.text("T").ends_with(new_settings), "{wiki:?}");
}

#[test]
fn an_archive_that_would_hide_a_heading_counts_as_full() {
    let old = thread("a", 2020);
    let wiki = Wiki::miszabot("", &old, &[("T/1", "== x ==\n<!-- open")]).archived();
    assert_eq!(wiki.text("T/1"), "== x ==\n<!-- open");
    assert_eq!(wiki.text("T/2"), format!("H\n\n{old}").trim_end());

    let mut wiki = Wiki::miszabot("|archive=T/1", &old, &[("T/1", "<!-- open")]);
    let problems = wiki.run(Order::AsDue);
    assert!(problems[0].contains("would hide its heading"));
    assert!(wiki.text("T").contains("== a =="));
}

#[test]
fn an_archive_at_the_wikis_size_limit_counts_as_full() {
    let nearly_full = "x".repeat(2 * 1024 * 1024 - 20);
    let others = [("T/1", nearly_full.as_str())];
    let wiki = Wiki::miszabot("|maxarchivesize=9M", &thread("a", 2020), &others).archived();
    assert!(wiki.text("T/2").contains("== a =="));
}

#[test]
fn an_archive_that_cannot_be_written_is_reported_and_the_others_go_on() {
    let threads = [thread("a", 2020), thread("b", 2021)].concat();
    let others = [("T/2020", "#REDIRECT [[X]]")];
    let mut wiki = Wiki::miszabot("|archive=T/%(year)d", &threads, &others);
    let problems = wiki.run(Order::AsDue);
    assert!(problems[0].starts_with("the thread \"a\" stays, since T/2020 is a redirect"));
    assert!(wiki.text("T").contains("== a =="));
    assert!(wiki.text("T/2021").contains("== b =="));

    for (archive, problem) in [
        ("T2/1", "not a subpage"),
        ("T", "names itself"),
        ("T/../X", "cannot exist"),
    ] {
        let wiki = Wiki::miszabot(&format!("|archive={archive}"), &threads, &[]);
        let outcome = wiki.decide(Order::AsDue).unwrap();
        assert!(outcome.changes().is_empty());
        assert_eq!(outcome.problems().len(), 1);
        assert!(outcome.problems()[0].contains(problem));
    }
}

#[test]
fn the_thread_that_holds_the_settings_stays() {
    let text = format!(
        "{}{}\n{}",
        thread("a", 2020),
        miszabot(""),
        thread("b", 2020)
    );
    let wiki = Wiki::new(&text, &[]).archived();
    let kept = "== a ==\nBody 10:00, 5 March 2020 (UTC)\n{{Config|";
    assert!(wiki.text("T").starts_with(kept));
}

#[test]
fn a_mistake_names_the_parameter_and_gives_advice() {
    assert_eq!(
        Wiki::miszabot("|Algo=old(3m)", "", &[]).error(),
        "cannot read |algo = old(3m): m could mean minutes or months; write days, like old(90d)"
    );
}

#[test]
fn sort_orders_the_old_threads_too() {
    let archive = [thread("c", 2021), thread("a", 2019)].concat();
    let mut wiki = Wiki::miszabot("", &thread("b", 2020), &[("T/1", archive.trim_end())]);
    wiki.run(Order::Sorted);
    assert_eq!(headings(wiki.text("T/1")), "abc");
}

#[test]
fn the_same_unsigned_words_posted_again_are_another_thread() {
    let threads = format!("== Test ==\nHi\n{}", thread("a", 2020));
    let wiki = Wiki::miszabot("", &threads, &[("T/1", "== Test ==\nHi")]).archived();
    assert_eq!(wiki.text("T/1").matches("== Test ==").count(), 2);
}
