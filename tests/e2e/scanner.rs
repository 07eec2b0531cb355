//! The scanner and the title rules against MediaWiki's own.

use std::ops::Range;

use fastrand::Rng;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};
use rwb::wikitext::{Dialect, Kind, Language};
use rwb_harness::Wiki;

use crate::support::random_text;

/// The pieces that texts are made of, with `·` between them.
const PIECES: &str = "{{·}}·{{·}}·{{{·}}}·{·}·[[·]]·[·]·|·|·=·==·===·\n·\n·\n==·\n=·==\n· ·\t·\
    -·-{·}-·a·é·<·>·<!--·-->·<!--c-->·<ref>·</ref>·</REF >·<ref a=|·<pre/>·<nowiki>·</nowiki>·\
    <noinclude>·</noinclude>·<includeonly>·</includeonly>·<Includeonly>·<b>";
/// So many of the first pieces are brackets and line marks, which interact the most.
const BRACKET_PIECES: usize = 27;

const EXTENSION_TAGS: &str = "pre nowiki gallery indicator langconvert ref references poem";

/// The kinds in MediaWiki's tree that a scan need not have. A part that only the tree has belongs
/// to a `{{{…}}}`, whose default the scanner does not list.
const UNCOMPARED: [&str; 10] = [
    "root",
    "title",
    "name",
    "equals",
    "value",
    "attr",
    "inner",
    "close",
    "part",
    "named part",
];

/// A piece of markup, as both a parse tree and a scan can tell of it.
#[derive(Debug, PartialEq)]
struct Construct {
    /// The name of its element in MediaWiki's tree, with the level if it is a heading.
    kind: String,
    text: String,
}

impl Construct {
    fn new(kind: &str, source: &str, span: Range<usize>) -> Self {
        Self {
            kind: kind.to_owned(),
            text: source[span].trim_ascii().to_owned(),
        }
    }
}

/// Puts the source text together again from MediaWiki's tree, and notes each construct in it.
#[derive(Default)]
struct TreeReader {
    source: String,
    open: Vec<OpenElement>,
    constructs: Vec<Construct>,
}

/// An element of the tree whose end is still to come.
struct OpenElement {
    name: String,
    level: String,
    /// Where it starts in the source.
    start: usize,
    /// Whether it is a tag with content, or a parameter with a name.
    has_inner_or_equals: bool,
}

impl TreeReader {
    fn read(xml: &str) -> Vec<Construct> {
        let mut reader = quick_xml::Reader::from_str(xml);
        reader.config_mut().expand_empty_elements = true;
        let mut tree = Self::default();
        loop {
            match reader.read_event().unwrap() {
                Event::Start(element) => tree.start(&element),
                Event::End(_) => tree.end(),
                Event::Text(text) => tree.source.push_str(&text.into_inner()),
                Event::GeneralRef(name) => {
                    let entity = format!("&{};", name.into_inner());
                    tree.source.push_str(&unescape(&entity).unwrap());
                }
                _ => return tree.constructs,
            }
        }
    }

    fn start(&mut self, element: &BytesStart<'_>) {
        let name = element.name().as_ref().to_owned();
        let level = match element.try_get_attribute("level").unwrap() {
            Some(level) => level.value.into_owned(),
            None => String::new(),
        };
        let start = self.source.len();
        self.source.push_str(match name.as_str() {
            "template" => "{{",
            "tplarg" => "{{{",
            "part" => "|",
            "ext" => "<",
            "inner" => ">",
            _ => "",
        });
        if matches!(name.as_str(), "inner" | "equals") {
            self.open.last_mut().unwrap().has_inner_or_equals = true;
        }
        self.open.push(OpenElement {
            name,
            level,
            start,
            has_inner_or_equals: false,
        });
    }

    fn end(&mut self) {
        let element = self.open.pop().unwrap();
        self.source.push_str(match element.name.as_str() {
            "template" => "}}",
            "tplarg" => "}}}",
            "ext" if !element.has_inner_or_equals => "/>",
            _ => "",
        });
        let kind = if element.name == "part" && element.has_inner_or_equals {
            "named part".to_owned()
        } else {
            element.name + &element.level
        };
        let span = element.start..self.source.len();
        let construct = Construct::new(&kind, &self.source, span);
        self.constructs.push(construct);
    }
}

fn scanned_constructs(dialect: &Dialect, text: &str) -> Vec<Construct> {
    let document = dialect.scan(text);
    let mut constructs = Vec::new();
    for (kind, span) in document.spans() {
        let kind = match kind {
            Kind::Comment => "comment",
            Kind::ExtensionTag => "ext",
            Kind::IncludeOnly | Kind::IncludeMark => "ignore",
            Kind::Template => "template",
            Kind::Argument => "tplarg",
            _ => continue,
        };
        constructs.push(Construct::new(kind, text, span));
    }
    for heading in document.headings() {
        let kind = format!("h{}", heading.level());
        constructs.push(Construct::new(&kind, text, heading.span()));
    }
    for template in document.templates() {
        for parameter in template.parameters() {
            let kind = if parameter.is_named() {
                "named part"
            } else {
                "part"
            };
            let with_bar = parameter.span().start - 1..parameter.span().end;
            constructs.push(Construct::new(kind, text, with_bar));
        }
    }
    constructs
}

/// Returns what only the scan has, and then what only MediaWiki's tree has.
fn disagreement(scanned: Vec<Construct>, mut in_tree: Vec<Construct>) -> Vec<Construct> {
    let mut unmatched = Vec::new();
    for construct in scanned {
        match in_tree.iter().position(|other| *other == construct) {
            Some(index) => drop(in_tree.swap_remove(index)),
            None => unmatched.push(construct),
        }
    }
    for construct in in_tree {
        let kind = construct.kind.as_str();
        if !UNCOMPARED.contains(&kind) && !kind.starts_with("possible-h") {
            unmatched.push(construct);
        }
    }
    unmatched
}

#[test]
fn generated_markup_gives_mediawikis_parse_tree() {
    let mut random = Rng::with_seed(1);
    let pieces: Vec<&str> = PIECES.split('·').collect();
    let mut texts = Vec::new();
    for _ in 0..1000 {
        texts.push(random_text(&mut random, &pieces, 1..60));
        texts.push(random_text(&mut random, &pieces[..BRACKET_PIECES], 1..60));
    }
    let mut calls = Vec::new();
    for text in &texts {
        calls.push(vec![
            ("action", "parse"),
            ("contentmodel", "wikitext"),
            ("prop", "parsetree"),
            ("text", text),
        ]);
    }
    let answers = Wiki::with_pages(&[]).api_batch(&calls);

    let mut builder = Dialect::builder(Language::english());
    builder.extension_tags(EXTENSION_TAGS.split(' '));
    let dialect = builder.build();
    for (text, answer) in texts.iter().zip(answers) {
        let in_tree = TreeReader::read(answer["parse"]["parsetree"].as_str().unwrap());
        let scanned = scanned_constructs(&dialect, text);
        assert_eq!(disagreement(scanned, in_tree), [], "{text:?}");
    }
}

#[test]
fn generated_titles_are_normalised_as_the_wiki_does() {
    let pieces = [
        "a", "é", "ж", "e\u{301}", " ", "_", "\u{a0}", "\u{200e}", ":", "user:", "Image :", "/",
        ".", "%", "41", "~", "&amp;", "<", "01.",
    ];
    let mut random = Rng::with_seed(1);
    let mut names = Vec::new();
    for _ in 0..400 {
        names.push(random_text(&mut random, &pieces, 1..7));
    }
    let mut calls = Vec::new();
    for name in &names {
        calls.push(vec![("action", "query"), ("titles", name)]);
    }
    let answers = Wiki::with_pages(&[]).api_batch(&calls);

    let dialect = Dialect::default();
    for (name, answer) in names.iter().zip(answers) {
        let page = &answer["query"]["pages"][0];
        let theirs = match page.get("invalid") {
            Some(_) => None,
            None => page["title"].as_str(),
        };
        let ours = dialect.title(name).ok().map(|title| title.to_string());
        assert_eq!(ours.as_deref(), theirs, "{name:?}");
    }
}
