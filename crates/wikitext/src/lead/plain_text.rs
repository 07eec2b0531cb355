//! This module renders one paragraph of running text as plain text.
//!
//! It is the only user of `parse-wiki-text-2`. That parser's time doubles with each unclosed
//! bracket, so it gets only a short text and a short time.

use std::sync::LazyLock;
use std::time::Duration;

use parse_wiki_text_2::{Configuration, ConfigurationSource, Node};

use crate::entity::push_entity;
use crate::footer::is_switch;
use crate::{Dialect, Passage, decode_entities};

/// At most this many bytes of a paragraph are read, which also bounds how deep the parser goes.
const MAX_BYTES: usize = 4000;

/// After this time the parser gives up, and the paragraph's passages are used instead.
const TIME_LIMIT: Duration = Duration::from_millis(50);

/// Where a template was cut out, it leaves the first text of such a pair. The second replaces that.
const LEFTOVERS: [(&str, &str); 10] = [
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

/// The parser needs to know nothing of the wiki, since the scanner has dealt with all that differs.
static PARSER: LazyLock<Configuration> = LazyLock::new(|| {
    Configuration::new(&ConfigurationSource {
        category_namespaces: &[],
        extension_tags: &[],
        file_namespaces: &[],
        // If it knew of link trails, the parser would give their letters twice.
        link_trail: "",
        magic_words: &[],
        protocols: &["//", "ftp://", "http://", "https://", "mailto:"],
        redirect_magic_words: &[],
    })
});

/// Returns what readers see of `paragraph`, on one line.
pub(super) fn plain_text(dialect: &Dialect, paragraph: &str) -> String {
    let paragraph = &paragraph[..paragraph.floor_char_boundary(MAX_BYTES)];
    let ascii = to_ascii(paragraph);
    let shown = if let Ok(parsed) = PARSER.parse_with_timeout(&ascii, TIME_LIMIT) {
        render(&parsed.nodes)
    } else {
        let passages = dialect.scan(paragraph).passages();
        passages.iter().map(Passage::text).collect()
    };
    without_leftovers(on_one_line(&shown))
}

/// Writes every character outside ASCII as an entity, because the parser panics if its time runs
/// out within a character.
fn to_ascii(text: &str) -> String {
    let mut ascii = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_ascii() {
            ascii.push(c);
        } else {
            push_entity(&mut ascii, c);
        }
    }
    ascii
}

/// Returns the text that the parser's `nodes` show.
fn render(nodes: &[Node<'_>]) -> String {
    let mut shown = String::new();
    for node in nodes {
        match node {
            Node::Text { value, .. } => shown.push_str(&decode_entities(value)),
            Node::CharacterEntity { character, .. } => shown.push(*character),
            Node::Link { text, .. } => shown.push_str(render(text).trim_start_matches(':')),
            Node::ExternalLink { nodes, .. } => {
                if let Some((_url, label)) = render(nodes).split_once(' ') {
                    shown.push_str(label);
                }
            }
            Node::StartTag { name, .. } if name == "br" => shown.push(' '),
            Node::StartTag { name, .. } if name == "sup" => shown.push('^'),
            _ => {}
        }
    }
    shown
}

/// Returns the words of `text` with one space between them, and without behaviour switches.
fn on_one_line(text: &str) -> String {
    let words: Vec<&str> = text
        .split_ascii_whitespace()
        .filter(|word| !is_switch(word))
        .collect();
    words.join(" ")
}

/// Removes the brackets and punctuation that templates have left empty.
fn without_leftovers(mut text: String) -> String {
    // Removing one leftover can uncover another. Each removal shortens the text.
    loop {
        let length = text.len();
        for (leftover, replacement) in LEFTOVERS {
            text = text.replace(leftover, replacement);
        }
        if text.len() == length {
            return text;
        }
    }
}
