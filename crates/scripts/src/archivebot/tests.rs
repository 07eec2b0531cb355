//! The bot's decisions, with no wiki. `tests/e2e/exactly_once.rs` does the same to a real one.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rwb_core::{Bot, Change, Clock, Outcome};
use rwb_wikitext::Dialect;

use super::*;

#[derive(Clone, Debug)]
struct Wiki(Vec<(String, String)>);

impl Wiki {
    fn new(settings: &str, threads: &str, others: &[(&str, &str)]) -> Self {
        let board = format!(
            "{{{{Config|archive=T/%(counter)d|counter=1|minthreadsleft=0|minthreadstoarchive=1|archiveheader=H{settings}}}}}\n{threads}"
        );
        let pages = others.iter().map(|&(title, text)| (title.to_owned(), text.to_owned()));
        Self(pages.chain([("T".to_owned(), board)]).collect())
    }

    fn decide(&self, order: Order) -> Result<Outcome> {
        tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(async {
            let clock = Clock::simulated("2024-06-01T00:00:00Z".parse().unwrap());
            let site =
                Site::with_pages(Dialect::default(), clock, self.0.iter().map(|(title, text)| (&**title, &**text)))?;
            let (signatures, months) = (site.signature_reader().await?, site.month_names().await?);
            let bot = Archiver {
                templates: vec![site.title("Template:Config")?],
                signatures,
                months,
                permission: Permission::default(),
                order,
            };
            bot.treat_page(&site.page(&site.title("T")?).await?, &site).await
        })
    }

    /// Saves no more than `writes` of the changes, and gives the problems.
    fn run(&mut self, order: Order, writes: usize) -> Vec<String> {
        let outcome = self.decide(order).unwrap();
        for change in outcome.changes().iter().take(writes) {
            let Change::Edit(edit) = change else { panic!("archiving only edits") };
            let title = change.page().title().to_string();
            self.0.retain(|(name, _)| *name != title);
            self.0.push((title, edit.text().to_owned()));
        }
        outcome.problems().to_vec()
    }

    fn archived(mut self) -> Self {
        assert_eq!(self.run(Order::AsDue, usize::MAX), [""; 0]);
        self
    }

    fn text(&self, title: &str) -> &str {
        self.0.iter().find(|(name, _)| name == title).map_or("", |(_, text)| text)
    }

    fn edit_board(&mut self, change: impl FnOnce(&str) -> String) {
        let (_, text) = self.0.iter_mut().find(|(name, _)| name == "T").unwrap();
        *text = change(text);
    }
}

fn thread(mark: &str, year: u32) -> String {
    format!("== {mark} ==\nBody 10:00, 5 March {year} (UTC)\n")
}

#[test]
fn a_new_period_starts_its_counter_at_one() {
    let threads = [thread("a", 2020), thread("b", 2021), thread("c", 2021)].concat();
    let wiki = Wiki::new(
        "|archive=T/%(year)d/%(counter)d|counter= 3 <!-- c -->|maxarchivesize=1T",
        &threads,
        &[("T/2020/3", "H")],
    )
    .archived();
    for (title, mark) in [("T/2020/3", "== a =="), ("T/2021/1", "== b =="), ("T/2021/2", "== c ==")] {
        assert!(wiki.text(title).contains(mark), "{wiki:?}");
    }
    assert!(wiki.text("T").ends_with("|counter= 2 <!-- c -->|maxarchivesize=1T}}"), "{wiki:?}");
}

#[test]
fn an_archive_that_would_hide_a_heading_counts_as_full() {
    let wiki = Wiki::new("", &thread("a", 2020), &[("T/1", "== x ==\n<!-- open")]).archived();
    assert_eq!(
        (wiki.text("T/1"), wiki.text("T/2")),
        ("== x ==\n<!-- open", format!("H\n\n{}", thread("a", 2020)).trim_end())
    );

    let mut wiki = Wiki::new("|archive=T/1", &thread("a", 2020), &[("T/1", "<!-- open")]);
    assert!(wiki.run(Order::AsDue, 9)[0].contains("would hide its heading") && wiki.text("T").contains("== a =="));
}

#[test]
fn an_archive_at_the_wikis_size_limit_counts_as_full() {
    let wiki = Wiki::new("|maxarchivesize=9M", &thread("a", 2020), &[("T/1", &"x".repeat((2 << 20) - 20))]).archived();
    assert!(wiki.text("T/2").contains("== a =="));
}

#[test]
fn an_archive_that_cannot_be_written_is_reported_and_the_others_go_on() {
    let threads = [thread("a", 2020), thread("b", 2021)].concat();
    let mut wiki = Wiki::new("|archive=T/%(year)d", &threads, &[("T/2020", "#REDIRECT [[X]]")]);
    assert!(wiki.run(Order::AsDue, 9)[0].starts_with("the thread \"a\" stays, since T/2020 is a redirect"));
    assert!(wiki.text("T").contains("== a ==") && wiki.text("T/2021").contains("== b =="));
    for (archive, problem) in [("T2/1", "not a subpage"), ("T", "names itself"), ("T/../X", "cannot exist")] {
        let outcome = Wiki::new(&format!("|archive={archive}"), &threads, &[]).decide(Order::AsDue).unwrap();
        assert!(
            outcome.changes().is_empty() && outcome.problems().len() == 1 && outcome.problems()[0].contains(problem)
        );
    }
}

#[test]
fn the_thread_that_holds_the_settings_stays() {
    let mut wiki = Wiki::new("", &thread("b", 2020), &[]);
    wiki.edit_board(|text| format!("{}{text}", thread("a", 2020)));
    assert!(wiki.archived().text("T").starts_with("== a ==\nBody 10:00, 5 March 2020 (UTC)\n{{Config|"));
}

#[test]
fn a_mistake_names_the_parameter_and_the_mend() {
    let error = Wiki::new("|Algo=old(3m)", "", &[]).decide(Order::AsDue).unwrap_err().to_string();
    assert_eq!(error, "cannot read |algo = old(3m): m could mean minutes or months; write days, like old(90d)");
}

#[test]
fn sort_orders_the_old_threads_too() {
    let mut wiki =
        Wiki::new("", &thread("b", 2020), &[("T/1", [thread("c", 2021), thread("a", 2019)].concat().trim_end())]);
    wiki.run(Order::Sorted, 9);
    assert_eq!(wiki.text("T/1").matches(['a', 'b', 'c']).collect::<String>().replace("ac", ""), "abc");
}

#[test]
fn the_same_unsigned_words_posted_again_are_another_thread() {
    let wiki =
        Wiki::new("", &format!("== Test ==\nHi\n{}", thread("a", 2020)), &[("T/1", "== Test ==\nHi")]).archived();
    assert_eq!(wiki.text("T/1").matches("== Test ==").count(), 2);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 600, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn after_a_kill_and_an_answer_the_next_run_leaves_each_thread_in_one_place(
        threads in prop::collection::vec((
            prop::sample::select(vec![None, Some(2019), Some(2020), Some(2020), Some(2021), Some(2090)]),
            prop::sample::select(vec!["", "\n", "=== sub ===\n", "<pre>\n== no ==\n</pre>\n", "{{q|\n== no ==\n}}\n", "[[open\n", "= Part =\n"]),
        ), 1..10),
        archive in prop::sample::select(vec!["T/%(counter)d", "T/%(year)d", "T/%(year)d/%(counter)d", "T/All"]),
        (size, left, batch) in (1..4, 0..3, 1..4),
        order in prop::sample::select(vec![Order::AsDue, Order::Kept, Order::Sorted]),
        (writes, answered) in (0..4_usize, 0..14_usize),
    ) {
        let text = |(n, (year, tail)): (usize, &(Option<u32>, &str))| {
            format!("== Topic ==\nMARK{n}. {}\n{tail}", year.map(|year| format!("10:00, 5 March {year} (UTC)")).unwrap_or_default())
        };
        // Only a wiki's history can tell an unsigned copy from a thread of its own.
        let writes = if threads.iter().any(|(year, _)| year.is_none()) { usize::MAX } else { writes };
        let texts: Vec<String> = threads.iter().enumerate().map(text).collect();
        let settings = format!("|archive={archive}|maxarchivesize={size}T|minthreadsleft={left}|minthreadstoarchive={batch}");
        let mut wiki = Wiki::new(&settings, &format!("{}[[Category:Boards]]", texts.concat()), &[]);
        wiki.run(order, writes);
        let line = texts.get(answered).and_then(|text| text.lines().nth(1)).filter(|line| wiki.text("T").contains(line));
        if let Some(line) = line {
            wiki.edit_board(|text| text.replace(line, &format!("{line}\n:ANSWER 23:00, 31 May 2024 (UTC)")));
        }
        prop_assert_eq!(wiki.run(order, usize::MAX), [""; 0]);

        let all: String = wiki.0.iter().map(|(_, text)| text.as_str()).collect();
        for n in 0..texts.len() {
            prop_assert_eq!(all.matches(&format!("MARK{n}.")).count(), 1, "MARK{} in {:#?}", n, wiki);
        }
        prop_assert!(line.is_none_or(|line| wiki.text("T").contains(line) && wiki.text("T").contains(":ANSWER")));
        prop_assert!(wiki.text("T").ends_with("[[Category:Boards]]"));
        prop_assert_eq!(wiki.text("T").matches("= Part =").count(), texts.concat().matches("= Part =").count());
        prop_assert!(wiki.decide(order).unwrap().changes().is_empty(), "a third run changes {:#?}", wiki);
    }
}
