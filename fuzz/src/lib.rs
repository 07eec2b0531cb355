//! What each fuzz target does with its input. None may panic, hang or fill the memory.
#![expect(
    clippy::unwrap_used,
    clippy::missing_panics_doc,
    reason = "a panic is how a target fails"
)]

use std::ops::RangeInclusive;
use std::sync::LazyLock;

use rwb_core::internal::Plan;
use rwb_core::{Clock, Page, Pattern, Site, Substitution};
use rwb_pycompat::python;
use rwb_wikitext::{Dialect, Edits, Fix, Language, Report, SignatureReader, Tidier};

static DIALECT: LazyLock<Dialect> = LazyLock::new(Dialect::default);

/// Every span is a range of the text, and every way of looking at a page or of editing it works.
pub fn wikitext(text: &str) {
    let (document, page) = (DIALECT.scan(text), DIALECT.title("Talk:A/B").unwrap());
    let parameters = document
        .templates()
        .flat_map(|template| template.parameters().map(|one| one.value_span()));
    let headings = document.headings().map(rwb_wikitext::Heading::span);
    let spans = document
        .spans()
        .map(|(_, span)| span)
        .chain(parameters)
        .chain(headings);
    assert!(
        spans
            .chain(document.tables())
            .chain(document.elements("b"))
            .all(|span| text.get(span).is_some())
    );
    let mut edits = Edits::new();
    document
        .passages()
        .iter()
        .for_each(|passage| passage.replace("x", &DIALECT, &mut edits));
    edits.apply(text).unwrap();
    document.with_category(&page, &DIALECT.title("Category:C").unwrap(), None);
    drop((
        document.lead(),
        document.anchors(),
        document.redirect_target(),
        document.may_expand_when_saved(),
    ));
    document
        .threads(2)
        .into_iter()
        .for_each(|thread| assert!(text.get(thread.span()).is_some()));
    Tidier::default()
        .with_fixes(Fix::all())
        .tidy(&DIALECT, &DIALECT.title("A").unwrap(), text);
    document.references(&page);
}

/// In languages with other digits, calendars and orders.
pub fn signatures(text: &str) {
    static READERS: LazyLock<[SignatureReader; 6]> = LazyLock::new(|| {
        ["en", "de", "ja", "fa", "th", "fi"]
            .map(|code| SignatureReader::new(Language::new(code).unwrap()))
    });
    for signature in READERS.iter().flat_map(|reader| reader.find(text)) {
        assert!(text.get(signature.span()).is_some());
    }
}

/// An error names its line.
pub fn ini(text: &str) {
    if let Err(error) = rwb_pycompat::ini::entries(text, "basic") {
        let message = error.to_string();
        let (line, _) = message.split_once(':').unwrap();
        assert!(lines_of(text).contains(&line.parse().unwrap()), "{error}");
    }
}

fn lines_of(text: &str) -> RangeInclusive<usize> {
    1..=text.split(['\n', '\r']).count()
}

/// Every statement is on one of the text's lines.
pub fn python(text: &str) {
    let lines = lines_of(text);
    assert!(
        python::statements_or_errors(text)
            .iter()
            .flatten()
            .all(|statement| lines.contains(&statement.line))
    );
}

/// The input's lines are a pattern, a replacement and the text.
pub fn patterns(text: &str) {
    let mut lines = text.splitn(3, '\n');
    let [source, replacement, subject] = [(); 3].map(|()| lines.next().unwrap_or_default());
    for pattern in [Pattern::new(source, ""), Pattern::delimited(source)]
        .into_iter()
        .flatten()
    {
        assert!(
            pattern
                .find_all(subject)
                .unwrap_or_default()
                .into_iter()
                .all(|span| subject.get(span).is_some())
        );
        Substitution::new(pattern, replacement)
            .and_then(|it| it.apply(subject, &[]).map(drop))
            .ok();
    }
}

/// A script is parsed, and run up to its first write.
pub fn cbs(text: &str) {
    static PAGE: LazyLock<(Page, Site)> = LazyLock::new(|| {
        tokio::runtime::Builder::new_current_thread()
            .build()
            .unwrap()
            .block_on(async {
                let site = Site::with_pages(Dialect::default(), Clock::default(), [("A", "Pear")])
                    .unwrap();
                (site.page(&site.title("A").unwrap()).await.unwrap(), site)
            })
    });
    rwb::internal::try_on(text, &PAGE.0, &PAGE.1).ok();
}

/// Filling a page's reports never takes what stood outside them.
pub fn directives(text: &str) {
    let (document, mut edits) = (DIALECT.scan(text), Edits::new());
    assert!(
        document
            .settings()
            .iter()
            .all(|setting| text.get(setting.span()).is_some())
    );
    let reports = document.reports();
    for report in &reports {
        report.fill("* x", &mut edits);
    }
    let filled = edits.apply(text).unwrap();
    let outside = |text: &str, reports: &[Report]| {
        let inside: usize = reports
            .iter()
            .map(|report| text[report.content_span()].matches('w').count())
            .sum();
        text.matches('w').count() - inside
    };
    assert_eq!(
        outside(&filled, &DIALECT.scan(&filled).reports()),
        outside(text, &reports)
    );
}

/// A plan is read through, or refused.
pub fn plans(text: &str) {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    Plan::open(file.path()).ok();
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
            let seeds =
                std::fs::read_dir(format!("{}/seeds/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
            let tried =
                seeds.map(|seed| target(&std::fs::read_to_string(seed.unwrap().path()).unwrap()));
            assert!(tried.count() > 0, "{name}");
        }
    }
}
