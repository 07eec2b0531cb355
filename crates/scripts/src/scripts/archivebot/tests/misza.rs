use super::*;

#[test]
fn a_new_period_starts_its_counter_at_one() {
    let threads = [thread("a", 2020), thread("b", 2021), thread("c", 2021)].concat();
    let wiki = Wiki::new(
        "|archive=T/%(year)d/%(counter)d|counter= 3 <!-- c -->|maxarchivesize=1T",
        &threads,
        &[("T/2020/3", "H")],
    )
    .archived();
    for (title, mark) in [
        ("T/2020/3", "== a =="),
        ("T/2021/1", "== b =="),
        ("T/2021/2", "== c =="),
    ] {
        assert!(wiki.text(title).contains(mark), "{wiki:?}");
    }
    assert!(
        wiki.text("T")
            .ends_with("|counter= 2 <!-- c -->|maxarchivesize=1T}}"),
        "{wiki:?}"
    );
}

#[test]
fn an_archive_that_would_hide_a_heading_counts_as_full() {
    let wiki = Wiki::new("", &thread("a", 2020), &[("T/1", "== x ==\n<!-- open")]).archived();
    assert_eq!(
        (wiki.text("T/1"), wiki.text("T/2")),
        (
            "== x ==\n<!-- open",
            format!("H\n\n{}", thread("a", 2020)).trim_end()
        )
    );

    let mut wiki = Wiki::new("|archive=T/1", &thread("a", 2020), &[("T/1", "<!-- open")]);
    assert!(
        wiki.run(Order::AsDue, 9)[0].contains("would hide its heading")
            && wiki.text("T").contains("== a ==")
    );
}

#[test]
fn an_archive_at_the_wikis_size_limit_counts_as_full() {
    let wiki = Wiki::new(
        "|maxarchivesize=9M",
        &thread("a", 2020),
        &[("T/1", &"x".repeat((2 << 20) - 20))],
    )
    .archived();
    assert!(wiki.text("T/2").contains("== a =="));
}

#[test]
fn an_archive_that_cannot_be_written_is_reported_and_the_others_go_on() {
    let threads = [thread("a", 2020), thread("b", 2021)].concat();
    let mut wiki = Wiki::new(
        "|archive=T/%(year)d",
        &threads,
        &[("T/2020", "#REDIRECT [[X]]")],
    );
    assert!(
        wiki.run(Order::AsDue, 9)[0]
            .starts_with("the thread \"a\" stays, since T/2020 is a redirect")
    );
    assert!(wiki.text("T").contains("== a ==") && wiki.text("T/2021").contains("== b =="));
    for (archive, problem) in [
        ("T2/1", "not a subpage"),
        ("T", "names itself"),
        ("T/../X", "cannot exist"),
    ] {
        let outcome = Wiki::new(&format!("|archive={archive}"), &threads, &[])
            .decide(Order::AsDue)
            .unwrap();
        assert!(
            outcome.changes().is_empty()
                && outcome.problems().len() == 1
                && outcome.problems()[0].contains(problem)
        );
    }
}

#[test]
fn the_thread_that_holds_the_settings_stays() {
    let mut wiki = Wiki::new("", &thread("b", 2020), &[]);
    wiki.edit_board(|text| format!("{}{text}", thread("a", 2020)));
    assert!(
        wiki.archived()
            .text("T")
            .starts_with("== a ==\nBody 10:00, 5 March 2020 (UTC)\n{{Config|")
    );
}

#[test]
fn a_mistake_names_the_parameter_and_the_mend() {
    let error = Wiki::new("|Algo=old(3m)", "", &[])
        .decide(Order::AsDue)
        .unwrap_err()
        .to_string();
    assert_eq!(
        error,
        "cannot read |algo = old(3m): m could mean minutes or months; write days, like old(90d)"
    );
}

#[test]
fn sort_orders_the_old_threads_too() {
    let mut wiki = Wiki::new(
        "",
        &thread("b", 2020),
        &[(
            "T/1",
            [thread("c", 2021), thread("a", 2019)].concat().trim_end(),
        )],
    );
    wiki.run(Order::Sorted, 9);
    assert_eq!(
        wiki.text("T/1")
            .matches(['a', 'b', 'c'])
            .collect::<String>()
            .replace("ac", ""),
        "abc"
    );
}

#[test]
fn the_same_unsigned_words_posted_again_are_another_thread() {
    let wiki = Wiki::new(
        "",
        &format!("== Test ==\nHi\n{}", thread("a", 2020)),
        &[("T/1", "== Test ==\nHi")],
    )
    .archived();
    assert_eq!(wiki.text("T/1").matches("== Test ==").count(), 2);
}
