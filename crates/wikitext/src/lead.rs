//! A page's first prose, as plain text.
//!
//! This is the only use of `parse-wiki-text-2`. Its time doubles with each unclosed bracket, so it gets a short text
//! from which the scanner has taken all that is no prose, and a short time.

use std::sync::LazyLock;
use std::time::Duration;

use parse_wiki_text_2::{Configuration, ConfigurationSource, Node};

use crate::footer::is_switch;
use crate::{
    Directive, Document, Kind, Link, LinkTarget, Passage, Span, Tag, Template, decode_entities,
    escape,
};

/// In bytes. It also bounds how deep the parser's tree can be.
const PARSED: usize = 4000;
const MOST_PARAGRAPHS: usize = 10;
const TIME_LIMIT: Duration = Duration::from_millis(50);

impl Document<'_> {
    /// The first paragraph as readers see it, without what templates and notes add. `None` if there is no prose.
    pub fn lead(&self) -> Option<String> {
        static PARSER: LazyLock<Configuration> = LazyLock::new(parser);
        if self.redirect_target().is_some() {
            return None;
        }
        let prose = self.without_apparatus();
        let is_prose = |line: &&str| {
            !line.trim().is_empty() && !line.starts_with(['*', '#', ':', ';', ' ', '='])
        };
        let lines: Vec<&str> = prose.lines().collect();
        let paragraphs = lines
            .split(|line| !is_prose(line))
            .filter(|lines| !lines.is_empty());
        let shown = paragraphs.map(|lines| {
            let paragraph = lines.join("\n");
            let paragraph = &paragraph[..paragraph.floor_char_boundary(PARSED)];
            tidied(
                &PARSER
                    .parse_with_timeout(&in_ascii(paragraph), TIME_LIMIT)
                    .map_or_else(
                        |_| {
                            self.dialect
                                .scan(paragraph)
                                .passages()
                                .iter()
                                .map(Passage::text)
                                .collect()
                        },
                        |output| plain(&output.nodes),
                    ),
            )
        });
        shown
            .take(MOST_PARAGRAPHS)
            .find(|text| text.contains(char::is_alphanumeric))
    }

    /// The text without templates, comments, tags, tables, files, categories and language links.
    fn without_apparatus(&self) -> String {
        let replacement = |node: &crate::scan::Node| {
            let link = Link {
                document: self,
                node,
            };
            let is_shown = |link: Link<'_>| {
                !link.is_file()
                    && !link.is_category()
                    && !matches!(link.target(), Some(LinkTarget::Language(_)))
            };
            match node.kind {
                Kind::Link if is_shown(link) => None,
                Kind::Conversion => None,
                // Templates such as Nihongo hold the name that the first sentence is about.
                Kind::Template => {
                    let first = Template {
                        document: self,
                        node,
                    }
                    .parameter("1")
                    .map(|first| first.value());
                    Some(
                        first
                            .filter(|name| name.starts_with("'''") && !name.contains(['{', '<']))
                            .unwrap_or_default()
                            .into(),
                    )
                }
                Kind::Heading => Some("\n".to_owned()),
                Kind::ExtensionTag
                    if (Tag {
                        document: self,
                        node,
                    })
                    .is("nowiki") =>
                {
                    Some(escape(&self.text[node.inner.clone()]))
                }
                _ => Some(String::new()),
            }
        };
        let mut cuts: Vec<(Span, String)> = self
            .nodes()
            .iter()
            .filter_map(|node| Some((node.span.clone(), replacement(node)?)))
            .collect();
        cuts.extend(
            self.tables()
                .into_iter()
                .map(|span| (span, "\n".to_owned())),
        );
        let reports = self
            .reports()
            .into_iter()
            .map(|report| report.content_span());
        cuts.extend(
            self.settings()
                .iter()
                .map(Directive::span)
                .chain(reports)
                .map(|span| (span, String::new())),
        );
        cuts.sort_by_key(|(span, _)| span.start);
        let (mut prose, mut at) = (String::new(), self.range.start);
        let end = self.range.end..self.range.end;
        for (span, replacement) in cuts.into_iter().chain([(end, String::new())]) {
            if let Some(kept) = self.text.get(at..span.start) {
                // A line that began with a template is not preformatted for the space after that.
                let follows_cut =
                    at > self.range.start && (prose.is_empty() || prose.ends_with('\n'));
                prose.push_str(if follows_cut {
                    kept.trim_start_matches(' ')
                } else {
                    kept
                });
                prose.push_str(&replacement);
            }
            at = at.max(span.end);
        }
        prose
    }
}

/// The scanner has dealt with all that differs between wikis. With a link trail, the parser gives its letters twice.
fn parser() -> Configuration {
    Configuration::new(&ConfigurationSource {
        category_namespaces: &[],
        extension_tags: &[],
        file_namespaces: &[],
        link_trail: "",
        magic_words: &[],
        protocols: &["//", "ftp://", "http://", "https://", "mailto:"],
        redirect_magic_words: &[],
    })
}

/// When its time runs out within a character, the parser panics.
fn in_ascii(text: &str) -> String {
    text.chars()
        .map(|c| {
            if c.is_ascii() {
                c.to_string()
            } else {
                format!("&#{};", u32::from(c))
            }
        })
        .collect()
}

fn plain(nodes: &[Node<'_>]) -> String {
    let shown = |node: &Node<'_>| match node {
        Node::Text { value, .. } => decode_entities(value).into_owned(),
        Node::CharacterEntity { character, .. } => character.to_string(),
        Node::Link { text, .. } => plain(text).trim_start_matches(':').to_owned(),
        Node::ExternalLink { nodes, .. } => plain(nodes)
            .split_once(' ')
            .unwrap_or_default()
            .1
            .to_owned(),
        Node::StartTag { name, .. } if name == "br" => " ".to_owned(),
        Node::StartTag { name, .. } if name == "sup" => "^".to_owned(),
        _ => String::new(),
    };
    nodes.iter().map(shown).collect()
}

/// On one line, and without the brackets and spaces that templates have left empty.
fn tidied(text: &str) -> String {
    let words: Vec<&str> = text
        .split_ascii_whitespace()
        .filter(|word| !is_switch(word))
        .collect();
    let gaps = [
        (" ,", ","),
        (",,", ","),
        ("( ", "("),
        ("(;", "("),
        ("(,", "("),
        (" )", ")"),
        (",)", ")"),
        (";)", ")"),
        (" ()", ""),
        ("（）", ""),
    ];
    let close = |text: &String| {
        Some(gaps.iter().fold(text.clone(), |text, (gap, closed)| {
            text.replace(gap, closed)
        }))
        .filter(|new| new != text)
    };
    std::iter::successors(Some(words.join(" ")), close)
        .last()
        .unwrap_or_default()
}
