//! The scanner, thread splitting and the fixes, on one core.
#![expect(clippy::unwrap_used, reason = "a panic is how a benchmark fails")]

mod samples;

use std::hint::black_box;

use criterion::{Criterion, Throughput};
use rwb::wikitext::{Dialect, SignatureReader};
use rwb::wikitext::{Fix, Tidier};

fn measure<T>(
    criterion: &mut Criterion,
    (group, name): (&str, &str),
    texts: &[String],
    work: impl Fn(&str) -> T,
) {
    let bytes = texts.iter().map(|text| text.len() as u64).sum();
    criterion
        .benchmark_group(group)
        .throughput(Throughput::BytesDecimal(bytes))
        .bench_function(name, |bencher| {
            bencher.iter(|| {
                texts
                    .iter()
                    .for_each(|text| drop(black_box(work(black_box(text)))))
            });
        });
}

fn main() {
    let criterion = &mut Criterion::default().configure_from_args();
    let (dialect, articles) = (Dialect::default(), samples::articles());
    let scan = |text: &str| dialect.scan(text).spans().count();
    measure(criterion, ("scanner", "articles"), &articles, scan);
    measure(
        criterion,
        ("scanner", "unclosed markup"),
        &["{{a|[[b<ref>\n=={{{".repeat(100_000)],
        scan,
    );

    let (talk, signatures) = (
        [samples::talk_page("T", "Archive", 30, 500)],
        SignatureReader::new(dialect.language()),
    );
    measure(criterion, ("threads", "split"), &talk, |text| {
        dialect.scan(text).threads(2).len()
    });
    measure(criterion, ("threads", "read signatures"), &talk, |text| {
        signatures.find(text).count()
    });

    let title = dialect.title("Pear").unwrap();
    let alone = Fix::all().map(|fix| (fix.id(), Tidier::default().with_fixes([fix])));
    for (name, tidier) in [("default", Tidier::default())].into_iter().chain(alone) {
        measure(criterion, ("fixes", name), &articles, |text| {
            tidier.tidy(&dialect, &title, text)
        });
    }
    criterion.final_summary();
}
