//! The scanner, thread splitting and the fixes, on one core.
#![expect(clippy::unwrap_used, reason = "a panic is how a benchmark fails")]

mod samples;

use std::hint::black_box;

use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, Criterion, Throughput};
use rwb_wikitext::{Dialect, Fix, SignatureReader, Tidier};

/// Measures how many bytes of `texts` go through `work` in a second.
fn measure<T>(
    group: &mut BenchmarkGroup<'_, WallTime>,
    name: &str,
    texts: &[String],
    work: impl Fn(&str) -> T,
) {
    let bytes = texts.iter().map(|text| text.len() as u64).sum();
    group.throughput(Throughput::BytesDecimal(bytes));
    group.bench_function(name, |bencher| {
        bencher.iter(|| {
            for text in texts {
                black_box(work(black_box(text)));
            }
        });
    });
}

fn measure_scanner(criterion: &mut Criterion, dialect: &Dialect, articles: &[String]) {
    let mut group = criterion.benchmark_group("scanner");
    let unclosed = ["{{a|[[b<ref>\n=={{{".repeat(100_000)];
    for (name, texts) in [("articles", articles), ("unclosed markup", &unclosed)] {
        measure(&mut group, name, texts, |text| {
            dialect.scan(text).spans().count()
        });
    }
}

fn measure_threads(criterion: &mut Criterion, dialect: &Dialect) {
    let mut group = criterion.benchmark_group("threads");
    let talk_pages = [samples::talk_page("T", "Archive", 30, 500)];
    measure(&mut group, "split", &talk_pages, |text| {
        dialect.scan(text).threads(2).len()
    });
    let signatures = SignatureReader::new(dialect.language());
    measure(&mut group, "read signatures", &talk_pages, |text| {
        signatures.find(text).count()
    });
}

fn measure_fixes(criterion: &mut Criterion, dialect: &Dialect, articles: &[String]) {
    let mut group = criterion.benchmark_group("fixes");
    let title = dialect.title("Pear").unwrap();
    let mut tidiers = vec![("default", Tidier::default())];
    for fix in Fix::all() {
        tidiers.push((fix.id(), Tidier::default().with_fixes([fix])));
    }
    for (name, tidier) in tidiers {
        measure(&mut group, name, articles, |text| {
            tidier.tidy(dialect, &title, text)
        });
    }
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    let dialect = Dialect::default();
    let articles = samples::articles();
    measure_scanner(&mut criterion, &dialect, &articles);
    measure_threads(&mut criterion, &dialect);
    measure_fixes(&mut criterion, &dialect, &articles);
    criterion.final_summary();
}
