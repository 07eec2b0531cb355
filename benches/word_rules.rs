//! Whole offline runs of `rwb filters` over 28 MB of articles, with few word rules and with many.
#![expect(clippy::unwrap_used, reason = "a panic is how a benchmark fails")]

mod launcher;
mod samples;

use std::fmt::Write;

use criterion::{BenchmarkId, Criterion, SamplingMode};
use fastrand::Rng;
use rwb_harness::Operator;

use self::launcher::run_quietly;
use self::samples::{DUMP_HEADER, DumpWriter};

const PAGES: usize = 800;
const FILTER: &str = "filters -rulesfile:rules.txt -offline:wiki.xml -xml";

fn write_dump(operator: &Operator) {
    let articles = samples::articles();
    let mut dump = DumpWriter::create(&operator.path("wiki.xml"), DUMP_HEADER);
    for number in 0..PAGES {
        let text = &articles[number % articles.len()];
        dump.add_page(&format!("Page {number}"), text);
    }
    dump.finish();
}

fn word(random: &mut Rng) -> String {
    let length = random.usize(6..12);
    (0..length).map(|_| random.lowercase()).collect()
}

fn rules(random: &mut Rng, count: usize) -> String {
    let mut rules = String::new();
    for _ in 0..count {
        let old = word(random);
        let new = word(random);
        writeln!(rules, "addSafeFilter(wordFilter('{old}', '{new}'))").unwrap();
    }
    rules
}

fn main() {
    let operator = Operator::new(launcher::build());
    write_dump(&operator);
    let mut random = Rng::with_seed(1);
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    let mut group = criterion.benchmark_group("word rules");
    group.sampling_mode(SamplingMode::Flat);
    for count in [50, 5000] {
        operator.write("rules.txt", rules(&mut random, count));
        group.bench_function(BenchmarkId::from_parameter(count), |bencher| {
            bencher.iter(|| run_quietly(&operator, FILTER));
        });
    }
    group.finish();
    criterion.final_summary();
}
