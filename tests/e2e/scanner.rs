//! The scanner and the title rules against MediaWiki's own.

use quick_xml::events::Event;
use rwb::wikitext::{Dialect, Kind, Language};
use rwb_harness::Wiki;

const PIECES: &str = "{{·}}·{{·}}·{{{·}}}·{·}·[[·]]·[·]·|·|·=·==·===·\n·\n·\n==·\n=·==\n· ·\t·-·-{·}-·a·é·<·>·<!--·-->·<!--c-->·\
    <ref>·</ref>·</REF >·<ref a=|·<pre/>·<nowiki>·</nowiki>·<noinclude>·</noinclude>·<includeonly>·</includeonly>·<Includeonly>·<b>";

/// What a parse tree and a scan both tell: each construct's kind and text, and each parameter's.
type Outline = Vec<(String, String)>;

fn outline_of_tree(xml: &str) -> Outline {
    let (mut reader, mut text, mut open, mut found) = (
        quick_xml::Reader::from_str(xml),
        String::new(),
        Vec::new(),
        Vec::new(),
    );
    reader.config_mut().expand_empty_elements = true;
    let marks = |name: &str| match name {
        "template" => ("{{", "}}"),
        "tplarg" => ("{{{", "}}}"),
        "part" => ("|", ""),
        "ext" => ("<", ""),
        "inner" => (">", ""),
        _ => ("", ""),
    };
    loop {
        match reader.read_event().unwrap() {
            Event::Start(element) => {
                let level = element
                    .try_get_attribute("level")
                    .unwrap()
                    .map(|level| level.value.into_owned());
                open.push((text.len(), level.unwrap_or_default(), false));
                text.push_str(marks(element.name().as_ref()).0);
            }
            Event::End(element) => {
                let (name, (start, level, has_child)) =
                    (element.name().as_ref().to_owned(), open.pop().unwrap());
                text.push_str(if name == "ext" && !has_child {
                    "/>"
                } else {
                    marks(&name).1
                });
                if let (Some(parent), "inner" | "equals") = (open.last_mut(), name.as_str()) {
                    parent.2 = true;
                }
                let kind = if name == "part" && has_child {
                    "named part".to_owned()
                } else {
                    name + &level
                };
                found.push((kind, text[start..].trim_ascii().to_owned()));
            }
            Event::Text(piece) => text.push_str(&piece.into_inner()),
            Event::GeneralRef(name) => {
                text.push_str(
                    &quick_xml::escape::unescape(&format!("&{};", name.into_inner())).unwrap(),
                );
            }
            _ => break,
        }
    }
    found
}

fn outline_of_scan(dialect: &Dialect, text: &str) -> Outline {
    let document = dialect.scan(text);
    let named = document.spans().filter_map(|(kind, span)| {
        let name = match kind {
            Kind::Comment => "comment",
            Kind::ExtensionTag => "ext",
            Kind::IncludeOnly | Kind::IncludeMark => "ignore",
            Kind::Template => "template",
            Kind::Argument => "tplarg",
            _ => return None,
        };
        Some((name.to_owned(), span))
    });
    let headings = document
        .headings()
        .map(|heading| (format!("h{}", heading.level()), heading.span()));
    let parameters = document
        .templates()
        .flat_map(rwb::wikitext::Template::parameters)
        .map(|parameter| {
            (
                (if parameter.is_named() {
                    "named part"
                } else {
                    "part"
                })
                .to_owned(),
                parameter.span().start - 1..parameter.span().end,
            )
        });
    named
        .chain(headings)
        .chain(parameters)
        .map(|(kind, span)| (kind, text[span].trim_ascii().to_owned()))
        .collect()
}

/// What only one of the two finds.
fn disagreement(wiki: &Wiki, text: &str) -> Outline {
    let mut builder = Dialect::builder(Language::english());
    builder.extension_tags([
        "pre",
        "nowiki",
        "gallery",
        "indicator",
        "langconvert",
        "ref",
        "references",
        "poem",
    ]);
    let reply = wiki.api(&[
        ("action", "parse"),
        ("contentmodel", "wikitext"),
        ("prop", "parsetree"),
        ("text", text),
    ]);
    let mut theirs = outline_of_tree(reply["parse"]["parsetree"].as_str().unwrap());
    let mut only_ours = outline_of_scan(&builder.build(), text);
    only_ours.retain(|item| {
        theirs
            .iter()
            .position(|other| other == item)
            .map(|at| theirs.swap_remove(at))
            .is_none()
    });
    // A part that is left belongs to a `{{{…}}}`, whose default the scanner does not list.
    let uncompared = [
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
    theirs.retain(|(kind, _)| {
        !uncompared.contains(&kind.as_str()) && !kind.starts_with("possible-h")
    });
    [only_ours, theirs].concat()
}

#[test]
fn generated_markup_gives_mediawikis_parse_tree() {
    let (wiki, mut random) = (Wiki::with_pages(&[]), fastrand::Rng::with_seed(1));
    let pieces: Vec<&str> = PIECES.split('·').collect();
    for round in 0..2000 {
        // Every other text is made of the brackets and line marks alone, which interact the most.
        let choice = if round % 2 == 0 { pieces.len() } else { 27 };
        let text: String = (0..random.usize(1..60))
            .map(|_| pieces[random.usize(..choice)])
            .collect();
        assert_eq!(disagreement(&wiki, &text), [], "{text:?}");
    }
}

#[test]
fn generated_titles_are_normalised_as_the_wiki_does() {
    let (wiki, mut random, dialect) = (
        Wiki::with_pages(&[]),
        fastrand::Rng::with_seed(1),
        Dialect::default(),
    );
    let pieces = [
        "a", "é", "ж", "e\u{301}", " ", "_", "\u{a0}", "\u{200e}", ":", "user:", "Image :", "/",
        ".", "%", "41", "~", "&amp;", "<", "01.",
    ];
    for _ in 0..400 {
        let name: String = (0..random.usize(1..7))
            .map(|_| pieces[random.usize(..pieces.len())])
            .collect();
        let page = wiki.query(&[("titles", &name)])["pages"][0].take();
        let theirs = page["title"]
            .as_str()
            .filter(|_| page.get("invalid").is_none());
        assert_eq!(
            dialect
                .title(&name)
                .ok()
                .map(|title| title.to_string())
                .as_deref(),
            theirs,
            "{name:?}"
        );
    }
}
