//! What each fuzz target does with its input. None may panic, hang or fill the memory.
#![expect(
    clippy::unwrap_used,
    clippy::missing_panics_doc,
    reason = "a panic is how a target fails"
)]

use std::hint::black_box;
use std::ops::{Range, RangeInclusive};
use std::sync::LazyLock;

use rwb_core::internal::Plan;
use rwb_core::{Clock, Page, Pattern, Site, Substitution};
use rwb_pycompat::python;
use rwb_wikitext::{
    Dialect, Document, Edits, Fix, Language, Report, SignatureReader, Tidier, Title,
};

static DIALECT: LazyLock<Dialect> = LazyLock::new(Dialect::default);

/// Checks that every span is a range of the text, and that every way of looking at a page or of
/// editing it works.
pub fn wikitext(text: &str) {
    let document = DIALECT.scan(text);
    let page = title("Talk:A/B");
    check_spans(&document, text);

    black_box(document.lead());
    black_box(document.anchors());
    black_box(document.redirect_target());
    black_box(document.may_expand_when_saved());

    let mut edits = Edits::new();
    for passage in document.passages() {
        passage.replace("x", &DIALECT, &mut edits);
    }
    edits.apply(text).unwrap();
    black_box(document.with_category(&page, &title("Category:C"), None));
    let tidier = Tidier::default().with_fixes(Fix::all());
    black_box(tidier.tidy(&DIALECT, &title("A"), text));

    black_box(document.references(&page));
}

fn check_spans(document: &Document<'_>, text: &str) {
    for (_, span) in document.spans() {
        assert_within(text, span);
    }
    for template in document.templates() {
        for parameter in template.parameters() {
            assert_within(text, parameter.value_span());
        }
    }
    for heading in document.headings() {
        assert_within(text, heading.span());
    }
    for table in document.tables() {
        assert_within(text, table);
    }
    for element in document.elements("b") {
        assert_within(text, element);
    }
    for thread in document.threads(2) {
        assert_within(text, thread.span());
    }
}

/// Checks that every signature is a range of the text, also in languages with other digits,
/// calendars and orders.
pub fn signatures(text: &str) {
    static READERS: LazyLock<[SignatureReader; 6]> = LazyLock::new(|| {
        let codes = ["en", "de", "ja", "fa", "th", "fi"];
        codes.map(|code| SignatureReader::new(Language::new(code).unwrap()))
    });
    for reader in READERS.iter() {
        for signature in reader.find(text) {
            assert_within(text, signature.span());
        }
    }
}

/// Checks that an error in a `scripts.ini` names one of its lines.
pub fn ini(text: &str) {
    if let Err(error) = rwb_pycompat::ini::entries(text, "basic") {
        let message = error.to_string();
        let (line, _) = message.split_once(':').unwrap();
        assert!(lines_of(text).contains(&line.parse().unwrap()), "{error}");
    }
}

/// Checks that every statement of a Python file is on one of its lines.
pub fn python(text: &str) {
    let lines = lines_of(text);
    for statement in python::statements_or_errors(text).into_iter().flatten() {
        assert!(lines.contains(&statement.line));
    }
}

/// Searches and replaces with a user's pattern, read both as Python's and as PHP's.
///
/// The input's first line is the pattern and its second the replacement. The rest is searched.
pub fn patterns(text: &str) {
    let mut lines = text.splitn(3, '\n');
    let source = lines.next().unwrap_or_default();
    let replacement = lines.next().unwrap_or_default();
    let subject = lines.next().unwrap_or_default();
    if let Ok(pattern) = Pattern::new(source, "") {
        search_and_replace(pattern, replacement, subject);
    }
    if let Ok(pattern) = Pattern::delimited(source) {
        search_and_replace(pattern, replacement, subject);
    }
}

fn search_and_replace(pattern: Pattern, replacement: &str, subject: &str) {
    for span in pattern.find_all(subject).unwrap_or_default() {
        assert_within(subject, span);
    }
    if let Ok(substitution) = Substitution::new(pattern, replacement) {
        substitution.apply(subject, &[]).ok();
    }
}

/// Parses a script, and runs it up to its first write.
pub fn cbs(text: &str) {
    static SITE: LazyLock<Site> = LazyLock::new(|| {
        Site::with_pages(Dialect::default(), Clock::default(), [("A", "Pear")]).unwrap()
    });
    static PAGE: LazyLock<Page> = LazyLock::new(|| {
        let runtime = tokio::runtime::Builder::new_current_thread()
            .build()
            .unwrap();
        runtime.block_on(async { SITE.page(&title("A")).await.unwrap() })
    });
    rwb::internal::try_on(text, &PAGE, &SITE).ok();
}

/// Checks that filling a page's reports never takes away what stood outside them.
pub fn directives(text: &str) {
    let document = DIALECT.scan(text);
    for setting in document.settings() {
        assert_within(text, setting.span());
    }

    let reports = document.reports();
    let mut edits = Edits::new();
    for report in &reports {
        report.fill("* x", &mut edits);
    }
    let filled = edits.apply(text).unwrap();
    let filled_reports = DIALECT.scan(&filled).reports();
    assert_eq!(
        marks_outside(&filled, &filled_reports),
        marks_outside(text, &reports)
    );
}

/// Counts the letter `w` outside the content of `reports`. It stands for the page's own text, since
/// filling a report writes none.
fn marks_outside(text: &str, reports: &[Report]) -> usize {
    let mut count = text.matches('w').count();
    for report in reports {
        count -= text[report.content_span()].matches('w').count();
    }
    count
}

/// Opens a plan, which must be read through or refused.
pub fn plans(text: &str) {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    Plan::open(file.path()).ok();
}

fn title(name: &str) -> Title {
    DIALECT.title(name).unwrap()
}

/// Panics unless `span` lies in `text`, and begins and ends between two characters.
#[track_caller]
fn assert_within(text: &str, span: Range<usize>) {
    assert!(text.get(span).is_some());
}

/// Returns the numbers that the lines of `text` can have, whichever line ends are counted.
fn lines_of(text: &str) -> RangeInclusive<usize> {
    1..=text.split(['\n', '\r']).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Inputs that once failed are kept among the seeds.
    #[test]
    fn every_seed_passes_its_target() {
        type Target = fn(&str);
        let targets: [(&str, Target); 8] = [
            ("wikitext", wikitext),
            ("signatures", signatures),
            ("ini", ini),
            ("python", python),
            ("patterns", patterns),
            ("cbs", cbs),
            ("directives", directives),
            ("plans", plans),
        ];
        for (name, target) in targets {
            let folder = format!("{}/seeds/{name}", env!("CARGO_MANIFEST_DIR"));
            let mut tried = 0;
            for seed in std::fs::read_dir(folder).unwrap() {
                target(&std::fs::read_to_string(seed.unwrap().path()).unwrap());
                tried += 1;
            }
            assert!(tried > 0, "{name}");
        }
    }
}
