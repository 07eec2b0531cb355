//! Builds the link graph of a million pages with 20 million links, and asks it each question.
#![expect(clippy::unwrap_used, reason = "a panic is how a benchmark fails")]

mod samples;

use std::fmt::Write;

use fastrand::Rng;
use rwb_harness::Operator;

const PAGES: usize = 1_000_000;
const LINKS_ON_A_PAGE: usize = 20;

fn name(number: usize) -> String {
    format!("Orchard number {}", number * 7919 % (10 * PAGES))
}

/// A few pages draw most links, and a tenth of the links lead to pages that do not exist.
fn text(random: &mut Rng) -> String {
    (0..LINKS_ON_A_PAGE).fold(String::new(), |mut text, _| {
        let most = random
            .choice([1000, 100_000, PAGES, PAGES, 2 * PAGES])
            .unwrap();
        write!(text, "See [[{}]]. ", name(random.usize(..most))).unwrap();
        text
    })
}

fn main() {
    let (operator, mut random) = (Operator::new("/usr/bin/time"), Rng::with_seed(1));
    let pages = (0..PAGES).map(|number| (name(number), text(&mut random)));
    samples::write_dump(&operator.path("wiki.xml"), samples::HEADER, pages);
    let page = name(1);
    let questions = [
        &["referrers", &page, "-rebuild"][..],
        &["referrers", &page],
        &["unreferenced"],
        &["uncreated"],
        &["top"],
    ];
    for question in questions {
        let start = [
            "-f",
            "%e s, %M kB",
            env!("CARGO_BIN_EXE_rwb"),
            "references",
            "-offline:wiki.xml",
            "-graph:graph.redb",
        ];
        let output = operator
            .command(&[&start, question].concat())
            .output()
            .unwrap();
        let (messages, titles) = (
            String::from_utf8_lossy(&output.stderr),
            String::from_utf8_lossy(&output.stdout),
        );
        assert!(output.status.success(), "{messages}");
        println!(
            "{question:?}: {}, {} titles",
            messages.lines().last().unwrap(),
            titles.lines().count()
        );
    }
    println!(
        "The file has {} MB.",
        operator.path("graph.redb").metadata().unwrap().len() / 1_000_000
    );
}
