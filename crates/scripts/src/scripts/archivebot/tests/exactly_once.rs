use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn after_a_kill_and_an_answer_the_next_run_leaves_each_thread_in_one_place(
        threads in prop::collection::vec((
            prop::sample::select(vec![None, Some(2019), Some(2020), Some(2020), Some(2021), Some(2090)]),
            prop::sample::select(vec!["", "\n", "=== sub ===\n", "<pre>\n== no ==\n</pre>\n", "{{q|\n== no ==\n}}\n", "[[open\n", "= Part =\n", "{{done}}\n", "{{User:ClueBot III/DoNotArchiveUntil|3999999999}}\n"]),
        ), 1..10),
        archive in prop::sample::select(vec!["T/%(counter)d", "T/%(year)d", "T/%(year)d/%(counter)d", "T/All"]),
        format in prop::sample::select(vec!["%%i", "Y-m", "Y-m/%%i", ""]),
        kinds in prop::sample::select(vec!["m", "c", "mc", "cm", "cc"]),
        (cap, is_next_month) in (0..4, any::<bool>()),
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
                let settings = |(n, kind): (usize, char)| match kind {
            'm' => misza(&format!("|archive={archive}|maxarchivesize={size}T|minthreadsleft={left}|minthreadstoarchive={batch}|archivenow={{{{done}}}}")),
            _ => cluebot(&format!("|archiveprefix=T/C{n}|format={format}|age={}|minkeepthreads={left}|minarchthreads={batch}|maxkeepthreads={cap}", 30_000 >> (4 * n))),
        };
        let settings: String = kinds.char_indices().map(settings).collect();
        let mut wiki = Wiki::of(&format!("{settings}\n{}[[Category:Boards]]", texts.concat()), &[]);
wiki.run(order, writes);
        let line = texts.get(answered).and_then(|text| text.lines().nth(1)).filter(|line| wiki.text("T").contains(line));
        if let Some(line) = line {
            wiki.edit_board(|text| text.replace(line, &format!("{line}\n:ANSWER 23:00, 31 May 2024 (UTC)")));
        }
        wiki.1 = if is_next_month { "2024-07-05T00:00:00Z" } else { NOW };
        prop_assert_eq!(wiki.run(order, usize::MAX), [""; 0]);

        let all: String = wiki.0.iter().map(|(_, text)| text.as_str()).collect();
        for n in 0..texts.len() {
            prop_assert_eq!(all.matches(&format!("MARK{n}.")).count(), 1, "MARK{} in {:#?}", n, wiki);
        }
        prop_assert!(line.is_none_or(|line| all.contains(&format!("{line}\n:ANSWER"))), "the answer in {:#?}", wiki);
        let held = |text: &str| text.matches("DoNotArchiveUntil").count() + text.matches(" 2090 ").count();
        prop_assert_eq!(held(wiki.text("T")), held(&texts.concat()));
        prop_assert!(wiki.text("T").ends_with("[[Category:Boards]]"));
        prop_assert_eq!(wiki.text("T").matches("= Part =").count(), texts.concat().matches("= Part =").count());
        // With several templates, one may finish what the other would have taken.
        prop_assert!(kinds.len() > 1 || wiki.decide(order).unwrap().changes().is_empty(), "a third run changes {:#?}", wiki);
    }
}
