//! This test kills runs on random talk pages, and checks that no thread is lost or doubled.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::*;
use crate::scripts::archivebot::config::Kind;

const FOOTER: &str = "[[Category:Boards]]";
const NEXT_MONTH: &str = "2024-07-05T00:00:00Z";

/// A thread is signed in one of these years, or not at all.
const YEARS: &[Option<u32>] = &[
    None,
    Some(2019),
    Some(2020),
    Some(2020),
    Some(2021),
    Some(2090),
];

/// A thread ends in one of these.
const ENDINGS: &[&str] = &[
    "",
    "\n",
    "=== sub ===\n",
    "<pre>\n== no ==\n</pre>\n",
    "{{q|\n== no ==\n}}\n",
    "[[open\n",
    "= Part =\n",
    "{{done}}\n",
    "{{User:ClueBot III/DoNotArchiveUntil|3999999999}}\n",
];

/// A page has the templates of one of these lists.
const TEMPLATES: &[&[Kind]] = &[
    &[Kind::MiszaBot],
    &[Kind::ClueBot],
    &[Kind::MiszaBot, Kind::ClueBot],
    &[Kind::ClueBot, Kind::MiszaBot],
    &[Kind::ClueBot, Kind::ClueBot],
];

/// A `RandomThread` describes one thread of the talk page.
#[derive(Debug)]
struct RandomThread {
    year: Option<u32>,
    ending: &'static str,
}

/// `RandomSettings` describes the talk page's archiving templates.
#[derive(Debug)]
struct RandomSettings {
    kinds: &'static [Kind],
    miszabot_archive: &'static str,
    cluebot_format: &'static str,
    threads_per_archive: usize,
    min_left: usize,
    min_to_archive: usize,
    max_left: usize,
}

prop_compose! {
    fn random_thread()(year in select(YEARS), ending in select(ENDINGS)) -> RandomThread {
        RandomThread { year, ending }
    }
}

prop_compose! {
    fn random_settings()(
        kinds in select(TEMPLATES),
        miszabot_archive in select(
            &["T/%(counter)d", "T/%(year)d", "T/%(year)d/%(counter)d", "T/All"],
        ),
        cluebot_format in select(&["%%i", "Y-m", "Y-m/%%i", ""]),
        threads_per_archive in 1..4_usize,
        min_left in 0..3_usize,
        min_to_archive in 1..4_usize,
        max_left in 0..4_usize,
    ) -> RandomSettings {
        RandomSettings {
            kinds,
            miszabot_archive,
            cluebot_format,
            threads_per_archive,
            min_left,
            min_to_archive,
            max_left,
        }
    }
}

impl RandomThread {
    /// Returns the thread's second line, by whose number it can be found in any page.
    fn post(&self, number: usize) -> String {
        match self.year {
            Some(year) => format!("MARK{number}. 10:00, 5 March {year} (UTC)"),
            None => format!("MARK{number}. "),
        }
    }
}

impl RandomSettings {
    fn wikitext(&self) -> String {
        let mut text = String::new();
        for (number, kind) in self.kinds.iter().enumerate() {
            text.push_str(&match kind {
                Kind::MiszaBot => self.miszabot_template(),
                Kind::ClueBot => self.cluebot_template(number),
            });
        }
        text
    }

    fn miszabot_template(&self) -> String {
        miszabot(&format!(
            "|archive={}|maxarchivesize={}T|minthreadsleft={}|minthreadstoarchive={}\
             |archivenow={{{{done}}}}",
            self.miszabot_archive, self.threads_per_archive, self.min_left, self.min_to_archive
        ))
    }

    /// The page's first template archives after three years and a half, and its second after 78
    /// days.
    fn cluebot_template(&self, number: usize) -> String {
        let hours = if number == 0 { 30_000 } else { 1875 };
        cluebot(&format!(
            "|archiveprefix=T/C{number}|format={}|age={hours}\
             |minkeepthreads={}|minarchthreads={}|maxkeepthreads={}",
            self.cluebot_format, self.min_left, self.min_to_archive, self.max_left
        ))
    }
}

fn talk_page(settings: &RandomSettings, threads: &[RandomThread]) -> String {
    let mut parts = vec![settings.wikitext(), "\n".to_owned()];
    for (number, thread) in threads.iter().enumerate() {
        let post = thread.post(number);
        parts.push(format!("== Topic ==\n{post}\n{}", thread.ending));
    }
    parts.concat() + FOOTER
}

/// Replies to the thread with this number, if it is on the talk page. It returns the post with its
/// reply.
fn reply(wiki: &mut Wiki, threads: &[RandomThread], number: usize) -> Option<String> {
    let post = threads.get(number)?.post(number);
    if !wiki.text("T").contains(&post) {
        return None;
    }
    let with_reply = format!("{post}\n:ANSWER 23:00, 31 May 2024 (UTC)");
    wiki.save("T", &wiki.text("T").replace(&post, &with_reply));
    Some(with_reply)
}

fn count_holds(text: &str) -> usize {
    text.matches("DoNotArchiveUntil").count() + text.matches(" 2090 ").count()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 300,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn after_a_kill_and_an_answer_the_next_run_leaves_each_thread_in_one_place(
        threads in prop::collection::vec(random_thread(), 1..10),
        settings in random_settings(),
        order in select(&[Order::AsDue, Order::Kept, Order::Sorted]),
        writes in 0..4_usize,
        answered in 0..14_usize,
        is_next_month in any::<bool>(),
    ) {
        let before = talk_page(&settings, &threads);
        let mut wiki = Wiki::new(&before, &[]);
        if threads.iter().all(|thread| thread.year.is_some()) {
            wiki.run_killed_after(order, writes);
        } else {
            // Only a wiki's history can tell an unsigned duplicate from a thread of its own.
            wiki.run(order);
        }
        let answered_post = reply(&mut wiki, &threads, answered);
        if is_next_month {
            wiki.now = NEXT_MONTH;
        }
        prop_assert_eq!(wiki.run(order), Vec::<String>::new());

        let all_pages: String = wiki.pages.values().map(String::as_str).collect();
        for number in 0..threads.len() {
            let count = all_pages.matches(&format!("MARK{number}.")).count();
            prop_assert_eq!(count, 1, "MARK{} in {:#?}", number, wiki);
        }
        if let Some(post) = answered_post {
            prop_assert!(all_pages.contains(&post), "the answer in {:#?}", wiki);
        }
        let after = wiki.text("T");
        prop_assert_eq!(count_holds(after), count_holds(&before));
        prop_assert!(after.ends_with(FOOTER));
        prop_assert_eq!(after.matches("= Part =").count(), before.matches("= Part =").count());
        // With several templates, one may finish what the other would have taken.
        if settings.kinds.len() == 1 {
            let third_run = wiki.decide(order).unwrap();
            prop_assert!(third_run.changes().is_empty(), "a third run changes {:#?}", wiki);
        }
    }
}
