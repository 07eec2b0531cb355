//! The running text of a page is its wikitext without templates, comments, tags, tables, files,
//! categories, language links, settings and reports.

use crate::line::is_line_start;
use crate::scan::Node;
use crate::{Document, Kind, Link, Span, Tag, Template, escape};

/// A cut takes a span out of the text. Unlike edits, cuts may lie inside each other.
struct Cut {
    span: Span,
    /// This text takes the place of the span.
    replacement: String,
}

impl Cut {
    /// Creates a cut that leaves `replacement` behind.
    fn new(span: Span, replacement: impl Into<String>) -> Self {
        let replacement = replacement.into();
        Self { span, replacement }
    }
}

/// Returns the running text of `document`.
pub(super) fn running_text(document: &Document<'_>) -> String {
    let range = &document.range;
    let mut cuts = find_cuts(document);
    // An empty cut at the end brings along the text that follows the last real one.
    cuts.push(Cut::new(range.end..range.end, ""));

    let mut text = String::new();
    let mut at = range.start;
    for cut in cuts {
        if let Some(mut kept) = document.text.get(at..cut.span.start) {
            // A line that began with a template is not preformatted for the space after that.
            let follows_cut = at > range.start;
            if follows_cut && is_line_start(&text) {
                kept = kept.trim_start_matches(' ');
            }
            text.push_str(kept);
            text.push_str(&cut.replacement);
        }
        at = at.max(cut.span.end);
    }
    text
}

/// Returns a cut for everything that is not running text, in the order of their starts.
fn find_cuts(document: &Document<'_>) -> Vec<Cut> {
    let mut cuts = Vec::new();
    for node in document.nodes() {
        if let Some(replacement) = replacement_for(document, node) {
            cuts.push(Cut::new(node.span.clone(), replacement));
        }
    }
    for table in document.tables() {
        cuts.push(Cut::new(table, "\n"));
    }
    for setting in document.settings() {
        cuts.push(Cut::new(setting.span(), ""));
    }
    for report in document.reports() {
        cuts.push(Cut::new(report.content_span(), ""));
    }
    cuts.sort_by_key(|cut| cut.span.start);
    cuts
}

/// Returns what takes the place of `node`, or `None` if the node is running text and stays.
fn replacement_for(document: &Document<'_>, node: &Node) -> Option<String> {
    match node.kind {
        Kind::Link if is_shown_in_text(Link::new(document, node)) => None,
        Kind::Conversion => None,
        Kind::Template => Some(bold_name(Template::new(document, node)).unwrap_or_default()),
        Kind::Heading => Some("\n".to_owned()),
        Kind::ExtensionTag if Tag::new(document, node).is("nowiki") => {
            Some(escape(&document.text[node.inner.clone()]))
        }
        _ => Some(String::new()),
    }
}

/// Returns whether readers see `link` as words in the text.
fn is_shown_in_text(link: Link<'_>) -> bool {
    !link.is_file() && !link.is_category() && !link.is_language_link()
}

/// Returns the first parameter of `template`, if that is plain bold text. Templates such as Nihongo
/// hold in this way the name that the first sentence is about.
fn bold_name(template: Template<'_>) -> Option<String> {
    let name = template.parameter("1")?.value();
    if !name.starts_with("'''") || name.contains(['{', '<']) {
        return None;
    }
    Some(name.into_owned())
}
