//! Whole offline runs of `rwb filters` over 28 MB of articles, with few word rules and with many.
#![expect(clippy::unwrap_used, reason = "a panic is how a benchmark fails")]

mod samples;

use criterion::{BenchmarkId, Criterion, SamplingMode};
use rwb_harness::Operator;

fn main() {
    let (operator, articles) = (
        Operator::new(env!("CARGO_BIN_EXE_rwb")),
        samples::articles(),
    );
    let pages = articles
        .iter()
        .cycle()
        .take(800)
        .enumerate()
        .map(|(number, text)| (format!("Page {number}"), text.as_str()));
    samples::write_dump(&operator.path("wiki.xml"), samples::HEADER, pages);
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    let (mut group, mut random) = (
        criterion.benchmark_group("word rules"),
        fastrand::Rng::with_seed(1),
    );
    for count in [50, 5000] {
        let mut word = || {
            (0..random.usize(6..12))
                .map(|_| random.lowercase())
                .collect::<String>()
        };
        let rules: Vec<String> = (0..count)
            .map(|_| format!("addSafeFilter(wordFilter('{}', '{}'))", word(), word()))
            .collect();
        operator.write("rules.txt", rules.join("\n"));
        group.sampling_mode(SamplingMode::Flat).bench_function(
            BenchmarkId::from_parameter(count),
            |bencher| {
                bencher.iter(|| {
                    samples::run(
                        &operator,
                        "filters -rulesfile:rules.txt -offline:wiki.xml -xml",
                    )
                });
            },
        );
    }
    group.finish();
    criterion.final_summary();
}
