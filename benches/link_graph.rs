//! Builds the link graph of a million pages with 20 million links, and asks it each question.
#![expect(clippy::unwrap_used, reason = "a panic is how a benchmark fails")]

mod launcher;
mod samples;

use std::fmt::Write;

use fastrand::Rng;
use rwb_harness::Operator;

use self::samples::{DUMP_HEADER, DumpWriter};

const PAGES: usize = 1_000_000;
const LINKS_ON_A_PAGE: usize = 20;

/// Each link leads to one of so many first pages. A few pages thus draw most links, and a tenth of
/// the links lead to pages that do not exist.
const TARGET_RANGES: [usize; 5] = [1000, 100_000, PAGES, PAGES, 2 * PAGES];

fn title(number: usize) -> String {
    format!("Orchard number {}", number * 7919 % (10 * PAGES))
}

fn text(random: &mut Rng) -> String {
    let mut text = String::new();
    for _ in 0..LINKS_ON_A_PAGE {
        let range = random.choice(TARGET_RANGES).unwrap();
        write!(text, "See [[{}]]. ", title(random.usize(..range))).unwrap();
    }
    text
}

fn write_dump(operator: &Operator) {
    let mut random = Rng::with_seed(1);
    let mut dump = DumpWriter::create(&operator.path("wiki.xml"), DUMP_HEADER);
    for number in 0..PAGES {
        dump.add_page(&title(number), &text(&mut random));
    }
    dump.finish();
}

/// Runs `rwb references` under GNU time, which is the operator's program, and prints the figures.
fn measure(operator: &Operator, rwb: &str, question: &[&str]) {
    let output = operator
        .command(&["-f", "%e s, %M kB", rwb])
        .args(["references", "-offline:wiki.xml", "-graph:graph.redb"])
        .args(question)
        .output()
        .unwrap();
    let messages = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{messages}");
    let figures = messages.lines().last().unwrap();
    let titles = String::from_utf8_lossy(&output.stdout).lines().count();
    println!("{question:?}: {figures}, {titles} titles");
}

fn main() {
    let rwb = launcher::build();
    let operator = Operator::new("/usr/bin/time");
    write_dump(&operator);
    measure(&operator, &rwb, &["referrers", &title(1), "-rebuild"]);
    measure(&operator, &rwb, &["referrers", &title(1)]);
    for question in ["unreferenced", "uncreated", "top"] {
        measure(&operator, &rwb, &[question]);
    }
    let bytes = operator.path("graph.redb").metadata().unwrap().len();
    println!("The file has {} MB.", bytes / 1_000_000);
}
