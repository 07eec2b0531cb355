//! Whole offline runs at a large size and at ten times that. Time is linear if the throughput is
//! the same.
#![expect(clippy::unwrap_used, reason = "a panic is how a benchmark fails")]

mod launcher;
mod samples;

use std::fmt::Write;

use criterion::{BenchmarkId, Criterion, SamplingMode, Throughput};
use rwb_harness::Operator;

use self::launcher::run_quietly;
use self::samples::{DUMP_HEADER, DumpWriter};

const MAKE_PLAN: &str = "replace teh the -offline:wiki.xml -xml -plan:run.plan";

/// A command line, and the input that it is timed on.
struct Job {
    name: &'static str,
    smaller_size: usize,
    /// Writes an input of the given size in the operator's folder.
    prepare: fn(&Operator, usize),
    line: &'static str,
}

const JOBS: [Job; 5] = [
    Job {
        name: "archive threads",
        smaller_size: 500,
        prepare: write_talk_page,
        line: "archivebot -offline:wiki.xml -plan:run.plan",
    },
    Job {
        name: "list titles",
        smaller_size: 100_000,
        prepare: write_list,
        line: "listpages -offline:wiki.xml -file:list.txt",
    },
    Job {
        name: "plan changes",
        smaller_size: 10_000,
        prepare: write_pages_with_typos,
        line: MAKE_PLAN,
    },
    Job {
        name: "show changes",
        smaller_size: 10_000,
        prepare: write_plan,
        line: "show run.plan",
    },
    Job {
        name: "apply changes",
        smaller_size: 10_000,
        prepare: write_plan,
        line: "apply run.plan -offline:wiki.xml",
    },
];

fn write_talk_page(operator: &Operator, threads: usize) {
    let text = samples::talk_page("T", "User:MiszaBot/config", 30, threads);
    let mut dump = DumpWriter::create(&operator.path("wiki.xml"), DUMP_HEADER);
    dump.add_page("T", &text);
    dump.finish();
}

fn write_list(operator: &Operator, titles: usize) {
    let mut list = String::new();
    for number in 0..titles {
        writeln!(list, "Page {number}").unwrap();
    }
    operator.write("list.txt", list);
    DumpWriter::create(&operator.path("wiki.xml"), DUMP_HEADER).finish();
}

fn write_pages_with_typos(operator: &Operator, pages: usize) {
    let mut dump = DumpWriter::create(&operator.path("wiki.xml"), DUMP_HEADER);
    for number in 0..pages {
        dump.add_page(&format!("Page {number}"), "teh fruit");
    }
    dump.finish();
}

fn write_plan(operator: &Operator, changes: usize) {
    write_pages_with_typos(operator, changes);
    run_quietly(operator, MAKE_PLAN);
}

fn main() {
    let rwb = launcher::build();
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    for job in JOBS {
        let mut group = criterion.benchmark_group(job.name);
        group.sampling_mode(SamplingMode::Flat);
        for size in [job.smaller_size, 10 * job.smaller_size] {
            let operator = Operator::new(&rwb);
            (job.prepare)(&operator, size);
            group.throughput(Throughput::Elements(size as u64));
            group.bench_function(BenchmarkId::from_parameter(size), |bencher| {
                bencher.iter(|| run_quietly(&operator, job.line));
            });
        }
    }
    criterion.final_summary();
}
