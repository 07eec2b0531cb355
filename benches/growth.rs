//! Whole offline runs at a large size and at ten times that. Time is linear if the throughput is the same.
#![expect(clippy::unwrap_used, reason = "a panic is how a benchmark fails")]

mod samples;

use std::fmt::Write;

use criterion::{BenchmarkId, Criterion, SamplingMode, Throughput};
use rwb_harness::Operator;

use self::samples::{HEADER, run};

const PLAN: &str = "replace teh the -offline:wiki.xml -xml -plan:run.plan";

fn talk_page(operator: &Operator, threads: usize) {
    let text = samples::talk_page("T", "User:MiszaBot/config", 30, threads);
    samples::write_dump(
        &operator.path("wiki.xml"),
        HEADER,
        [("T".to_owned(), text.as_str())].into_iter(),
    );
}

fn list(operator: &Operator, titles: usize) {
    let mut list = String::new();
    (0..titles)
        .try_for_each(|number| writeln!(list, "Page {number}"))
        .unwrap();
    operator.write("list.txt", list);
    typos(operator, 0);
}

fn typos(operator: &Operator, pages: usize) {
    samples::write_dump(
        &operator.path("wiki.xml"),
        HEADER,
        (0..pages).map(|number| (format!("Page {number}"), "teh fruit")),
    );
}

fn plan(operator: &Operator, changes: usize) {
    typos(operator, changes);
    run(operator, PLAN);
}

fn main() {
    type Prepare = fn(&Operator, usize);
    let jobs: [(&str, usize, Prepare, &str); 5] = [
        (
            "archive threads",
            500,
            talk_page,
            "archivebot -offline:wiki.xml -plan:run.plan",
        ),
        (
            "list titles",
            100_000,
            list,
            "listpages -offline:wiki.xml -file:list.txt",
        ),
        ("plan changes", 10_000, typos, PLAN),
        ("show changes", 10_000, plan, "show run.plan"),
        (
            "apply changes",
            10_000,
            plan,
            "apply run.plan -offline:wiki.xml",
        ),
    ];
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    for (name, usual, prepare, line) in jobs {
        let mut group = criterion.benchmark_group(name);
        for size in [usual, 10 * usual] {
            let operator = Operator::new(env!("CARGO_BIN_EXE_rwb"));
            prepare(&operator, size);
            group
                .sampling_mode(SamplingMode::Flat)
                .throughput(Throughput::Elements(size as u64));
            group.bench_function(BenchmarkId::from_parameter(size), |bencher| {
                bencher.iter(|| run(&operator, line))
            });
        }
    }
    criterion.final_summary();
}
