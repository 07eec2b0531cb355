//! The parts of a page that `-exceptinside` and `-exceptinsidetag` spare.

use rwb::wikitext::{Dialect, Document, Kind, Link, LinkTarget, Span};
use rwb::{Error, Pattern, Result, nearest};

/// One kind of part that is spared.
pub(super) enum Region {
    Matches(Pattern),
    Markup(Finder),
    Tags(Vec<String>),
}

type Finder = fn(&Document<'_>) -> Vec<Span>;

const MARKUP: [(&str, Finder); 10] = [
    ("comment", |page| of_kinds(page, &[Kind::Comment])),
    ("header", |page| of_kinds(page, &[Kind::Heading])),
    ("template", |page| {
        of_kinds(page, &[Kind::Template, Kind::Argument])
    }),
    ("link", |page| of_kinds(page, &[Kind::Link])),
    ("category", |page| links(page, Link::is_category)),
    ("file", |page| links(page, Link::is_file)),
    ("interwiki", |page| {
        links(page, |link| {
            matches!(
                link.target(),
                Some(LinkTarget::Language(_) | LinkTarget::Interwiki(_))
            )
        })
    }),
    ("invoke", |page| functions(page, "#invoke:")),
    ("property", |page| functions(page, "#property:")),
    ("table", |page| page.tables()),
];

const PATTERNS: [(&str, &str); 3] = [
    (
        "hyperlink",
        r#"(?i)(?<=\[)(?:[a-z]+:)?//[^\s\[\]<>"]+|\b(?:[a-z]+://|(?:geo|irc|magnet|mailto|news|sips?|sms|tel|urn|xmpp):)(?:[^\s\[\]<>"|}]|}(?!}))+"#,
    ),
    ("startspace", r"(?m)^ .*"),
    ("startcolon", r"(?m)^:.*"),
];

/// Names for the same tag.
const SYNONYMS: [[&str; 2]; 2] = [["source", "syntaxhighlight"], ["chem", "ce"]];

/// HTML's tags that wikitext allows, and the usual extensions', which one job may name on wikis that lack some.
const TAGS: &str = "abbr b bdi bdo big blockquote caption center cite code data dd del dfn div dl dt em font h1 h2 h3 \
    h4 h5 h6 i ins kbd li mark ol p q ruby s samp small span strike strong sub sup td th time tr tt u ul var \
    includeonly noinclude onlyinclude nowiki pre gallery categorytree ce charinsert chem graph hiero imagemap \
    indicator inputbox mapframe maplink math pagelist poem ref references score section source syntaxhighlight templatedata \
    templatestyles timeline";

impl Region {
    /// A misspelt name would spare nothing, so it is refused.
    pub fn named(typed: &str, dialect: &Dialect) -> Result<Self> {
        let name = typed.trim().trim_matches(['<', '>']).to_lowercase();
        if let Some((_, finder)) = MARKUP.iter().find(|(known, _)| *known == name) {
            return Ok(Self::Markup(*finder));
        }
        if let Some((_, pattern)) = PATTERNS.iter().find(|(known, _)| *known == name) {
            return Pattern::new(pattern, "").map(Self::Matches);
        }
        if let Some(names) = SYNONYMS.iter().find(|names| names.contains(&name.as_str())) {
            return Ok(Self::Tags(names.map(String::from).into()));
        }
        if TAGS.split(' ').any(|known| known == name)
            || dialect
                .scan(&format!("<{name}/>"))
                .tags()
                .any(|tag| tag.is(&name))
        {
            return Ok(Self::Tags(vec![name]));
        }
        let known = MARKUP
            .map(|(name, _)| name)
            .into_iter()
            .chain(PATTERNS.map(|(name, _)| name))
            .chain(TAGS.split(' '));
        let hint = nearest(&name, known)
            .map(|name| format!("; did you mean {name}?"))
            .unwrap_or_default();
        Err(Error::usage(format!(
            "{typed:?} is no tag of this wiki and no kind of markup{hint}"
        )))
    }
}

/// In no order. Markup is found inside `<ref>` and its like too.
pub(super) fn spans_of(regions: &[Region], page: Document<'_>) -> Result<Vec<Span>> {
    let text = page.text();
    let mut spans = Vec::new();
    let documents = if regions.is_empty() {
        Vec::new()
    } else {
        page.with_rendered_tags()
    };
    for region in regions {
        match region {
            Region::Matches(pattern) => spans.extend(pattern.find_all(text)?),
            Region::Markup(find) => spans.extend(documents.iter().flat_map(find)),
            Region::Tags(names) => {
                for name in names {
                    spans.extend(
                        documents
                            .iter()
                            .flat_map(|document| document.elements(name)),
                    );
                }
            }
        }
    }
    Ok(spans)
}

fn of_kinds(page: &Document<'_>, kinds: &[Kind]) -> Vec<Span> {
    page.spans()
        .filter_map(|(kind, span)| kinds.contains(&kind).then_some(span))
        .collect()
}

fn links<'a>(page: &'a Document<'a>, is_wanted: fn(Link<'a>) -> bool) -> Vec<Span> {
    page.links()
        .filter(|link| is_wanted(*link))
        .map(Link::span)
        .collect()
}

/// The calls of the parser function `name`, also after `subst:`.
fn functions(page: &Document<'_>, name: &str) -> Vec<Span> {
    let mut calls = of_kinds(page, &[Kind::Template]);
    calls.retain(|span| {
        let inner = page.text()[span.clone()].trim_start_matches('{');
        let mut words = inner.split_inclusive(':').take(2);
        words.any(|word| word.trim_start().eq_ignore_ascii_case(name))
    });
    calls
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_name_spares_its_own_part() {
        let text = "== h ==\n<!--c-->{{t|{{#invoke:m}}}}[[l]][[Category:c]][[File:f|[[x]]]][[de:i]]\n s\n:d\n\
            {|\n|\n:{|\n|}\n|}\n[//a.example b] {{u|http://c.example}}<ref name=r/><REF>[[r]]<nowiki>n</nowiki></ref>\
            <span>a<span>b</span>c</span><source>x</source><!-- <code> --><code>y</code><noinclude>z";
        let mut builder = Dialect::builder(rwb::wikitext::Language::english());
        builder.interwiki("de", rwb::wikitext::Interwiki::Language);
        let dialect = builder.build();
        let parts = |name: &str| {
            let spans = spans_of(
                &[Region::named(name, &dialect).unwrap()],
                dialect.scan(text),
            )
            .unwrap();
            spans
                .into_iter()
                .map(|span| &text[span])
                .collect::<Vec<_>>()
                .join(" + ")
        };
        for (name, expected) in [
            ("header", "== h =="),
            ("comment", "<!--c--> + <!-- <code> -->"),
            (
                "template",
                "{{t|{{#invoke:m}}}} + {{#invoke:m}} + {{u|http://c.example}}",
            ),
            ("invoke", "{{#invoke:m}}"),
            (
                "link",
                "[[l]] + [[Category:c]] + [[File:f|[[x]]]] + [[x]] + [[de:i]] + [[r]]",
            ),
            ("category", "[[Category:c]]"),
            ("file", "[[File:f|[[x]]]]"),
            ("interwiki", "[[de:i]]"),
            ("startspace", " s"),
            ("startcolon", ":d + :{|"),
            ("table", "{|\n|\n:{|\n|}\n|}"),
            ("hyperlink", "//a.example + http://c.example"),
            ("Ref", "<ref name=r/> + <REF>[[r]]<nowiki>n</nowiki></ref>"),
            ("nowiki", "<nowiki>n</nowiki>"),
            ("span", "<span>a<span>b</span>c</span>"),
            ("syntaxhighlight", "<source>x</source>"),
            ("code", "<code>y</code>"),
            ("noinclude", "<noinclude>z"),
        ] {
            assert_eq!(parts(name), expected, "{name}");
        }
        assert!(
            Region::named("links", &dialect)
                .err()
                .unwrap()
                .to_string()
                .ends_with("did you mean link?")
        );
    }
}
