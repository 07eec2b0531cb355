//! Wikitext has its own markup for some HTML elements. This fix uses it where the wiki is sure to
//! render the same.

use crate::scan::Node;
use crate::tidy::Context;
use crate::tidy::typography::has_balanced_emphasis;
use crate::{Edits, Kind, Span};

fix! {
    /// Writes `<b>`, `<strong>`, `<i>` and `<em>` with apostrophes where those can only be read one
    /// way, and a line that holds only `<hr>` or `<h2>…</h2>` as wikitext.
    id: "html",
    keeps_look: true,
}

/// A line is read once for each tag in it, so one with more bytes than this is left alone.
const LONGEST_LINE: usize = 20_000;

/// These are the HTML elements for bold and italics.
static EMPHASIS_TAGS: [EmphasisTag; 4] = [
    EmphasisTag::new("<b>", "</b>", "'''"),
    EmphasisTag::new("<strong>", "</strong>", "'''"),
    EmphasisTag::new("<i>", "</i>", "''"),
    EmphasisTag::new("<em>", "</em>", "''"),
];

/// This is a pair of HTML tags, with the apostrophes that stand for each of them in wikitext.
struct EmphasisTag {
    opening: &'static str,
    closing: &'static str,
    apostrophes: &'static str,
}

impl EmphasisTag {
    /// Describes one pair of tags.
    const fn new(opening: &'static str, closing: &'static str, apostrophes: &'static str) -> Self {
        Self {
            opening,
            closing,
            apostrophes,
        }
    }
}

/// This is a bold or italic element in the page, with no other tag inside it.
struct Emphasis {
    /// The span includes both tags.
    span: Span,
    content: Span,
    apostrophes: &'static str,
}

fn find(context: &Context<'_>, edits: &mut Edits) {
    for at in context.positions_of("<") {
        let Some(line) = context.layout.line_at(at) else {
            continue;
        };
        if !line.is_prose || line.span.len() > LONGEST_LINE {
            continue;
        }
        if let Some(emphasis) = Emphasis::read(context.text, at, line.span.end) {
            if emphasis.is_unambiguous(context, &line.span) {
                edits.replace(emphasis.span.clone(), emphasis.wikitext(context.text));
            }
        } else if at == line.span.start
            && let Some(wikitext) = rule_or_heading(&context.text[line.span.clone()])
        {
            edits.replace(line.span.clone(), wikitext);
        }
    }
}

impl Emphasis {
    /// Reads the element that begins at `start`, if the next tag before `line_end` closes it.
    fn read(text: &str, start: usize, line_end: usize) -> Option<Self> {
        let mut tags = EMPHASIS_TAGS.iter();
        let tag = tags.find(|tag| starts_with_tag(&text[start..], tag.opening))?;
        let content_start = start + tag.opening.len();
        let content_end = content_start + text.get(content_start..line_end)?.find('<')?;
        if !starts_with_tag(&text[content_end..], tag.closing) {
            return None;
        }
        Some(Self {
            span: start..content_end + tag.closing.len(),
            content: content_start..content_end,
            apostrophes: tag.apostrophes,
        })
    }

    /// Returns the element written with apostrophes.
    fn wikitext(&self, text: &str) -> String {
        let apostrophes = self.apostrophes;
        format!("{apostrophes}{}{apostrophes}", &text[self.content.clone()])
    }

    /// Returns whether apostrophes in place of the tags can be read in only one way. The wiki pairs
    /// them over a whole line, and guesses when they do not add up.
    fn is_unambiguous(&self, context: &Context<'_>, line: &Span) -> bool {
        let before = &context.text[line.start..self.span.start];
        let after = &context.text[self.span.end..line.end];
        // A tag, a template or a link beside the element may itself give apostrophes.
        let may_touch_apostrophe =
            before.ends_with(['\'', '>', '}', ']']) || after.starts_with(['\'', '<', '{']);
        let mut nodes = context.document.nodes_within(line).iter();
        !may_touch_apostrophe
            && is_simple_content(&context.text[self.content.clone()])
            && nodes.all(|node| self.is_unaffected_by(node, context.text))
            && !ends_inside_tag(before)
            && has_balanced_emphasis(before)
            && has_balanced_emphasis(after)
    }

    /// Returns whether `node`, which is on the same line, cannot upset the pairing. It must hide no
    /// bold, italics or line break, and must be outside the element or else a link within it.
    fn is_unaffected_by(&self, node: &Node, text: &str) -> bool {
        let written = &text[node.span.clone()];
        if written.contains("''") || written.contains('\n') {
            return false;
        }
        let is_outside = node.span.end <= self.span.start || self.span.end <= node.span.start;
        let is_inside = self.content.start <= node.span.start && node.span.end <= self.content.end;
        is_outside || (is_inside && node.kind == Kind::Link)
    }
}

/// Returns whether `text` begins with `tag`, in any case.
fn starts_with_tag(text: &str, tag: &str) -> bool {
    let written = text.get(..tag.len());
    written.is_some_and(|written| written.eq_ignore_ascii_case(tag))
}

/// Returns whether `content` is some text with no apostrophe, template or boundary of a cell.
fn is_simple_content(content: &str) -> bool {
    !content.trim().is_empty()
        && !content.contains(['\'', '{', '}', '\n'])
        && !content.contains("||")
        && !content.contains("!!")
}

/// Returns whether `text` ends between the `<` and the `>` of a tag.
fn ends_inside_tag(text: &str) -> bool {
    let last_bracket = text.rfind(['<', '>']);
    last_bracket.is_some_and(|at| text[at..].starts_with('<'))
}

/// Returns the wikitext for `line`, if that holds only a horizontal rule or a heading of plain
/// words.
fn rule_or_heading(line: &str) -> Option<String> {
    let rules = ["<hr>", "<hr/>", "<hr />"];
    if rules.iter().any(|rule| line.eq_ignore_ascii_case(rule)) {
        return Some("----".to_owned());
    }
    for level in 2..=6 {
        if let Some(rest) = line.strip_prefix(&format!("<h{level}>"))
            && let Some(text) = rest.strip_suffix(&format!("</h{level}>"))
        {
            return heading(level, text);
        }
    }
    None
}

/// Returns the wikitext of a heading, if its `text` is only words with spaces between them.
fn heading(level: usize, text: &str) -> Option<String> {
    let is_words = text.chars().all(|c| c.is_alphanumeric() || c == ' ');
    if text.is_empty() || text.trim() != text || !is_words {
        return None;
    }
    let marks = "=".repeat(level);
    Some(format!("{marks} {text} {marks}"))
}
