//! People often write an external link as if it were an internal one, or the other way round. This
//! fix mends both.

use percent_encoding::percent_decode_str;
use regex::Captures;

use crate::pattern::Pattern;
use crate::tidy::Context;
use crate::{Dialect, Edits, Kind, Span, Title};

fix! {
    /// Mends `[[https://example.org]]` and `[https://example.org/a.html|label]`, and writes a
    /// bracketed link to a page of this wiki as an internal one.
    id: "external-links",
    keeps_look: false,
}

/// This matches a URL in one or two pairs of brackets, with any label.
static BRACKETED_URL: Pattern = Pattern::new(
    r"(?x)
    (?<outer_opening>\[)? \[
    (?<url>https?://[^\s\[\]|<>{}]+)
    (?: (?<separator>[\x20|]) \x20* (?<label>[^\[\]\n<>{}]*) )?
    \] (?<outer_closing>\])?",
);

/// This is an external link as the page has it.
struct ExternalLink<'a> {
    span: Span,
    url: &'a str,
    /// The label is empty if the link has none.
    label: &'a str,
    has_double_brackets: bool,
    /// This is true if a pipe stands before the label, where a space should.
    has_pipe: bool,
}

fn find(context: &Context<'_>, edits: &mut Edits) {
    for found in BRACKETED_URL.matches(context.text) {
        let link = ExternalLink::new(&found);
        if link.may_be_changed(context)
            && let Some(mended) = link.mended(context.dialect)
        {
            edits.replace(link.span, mended);
        }
    }
}

impl<'a> ExternalLink<'a> {
    /// Reads a match of [`BRACKETED_URL`].
    fn new(found: &Captures<'a>) -> Self {
        let outer_opening = group(found, "outer_opening");
        let outer_closing = group(found, "outer_closing");
        let has_double_brackets = !outer_opening.is_empty() && !outer_closing.is_empty();
        let mut span = found.get_match().range();
        // A second bracket on only one side belongs to the text around the link.
        if !has_double_brackets {
            span.start += outer_opening.len();
            span.end -= outer_closing.len();
        }
        Self {
            span,
            url: group(found, "url"),
            label: group(found, "label"),
            has_double_brackets,
            has_pipe: group(found, "separator") == "|",
        }
    }

    /// Returns whether the link stands in the page's own text, and not in a template, a comment or
    /// a tag.
    fn may_be_changed(&self, context: &Context<'_>) -> bool {
        if !self.has_double_brackets {
            return context.layout.is_outside_constructs(&self.span);
        }
        // The scanner takes anything in double brackets for a link.
        let node = context.document.nodes_within(&self.span).first();
        node.is_some_and(|node| node.kind == Kind::Link && !node.is_nested)
    }

    /// Returns the link as it should be written, or `None` if it should stay.
    fn mended(&self, dialect: &Dialect) -> Option<String> {
        let Self { url, label, .. } = *self;
        // A pipe can be part of a query.
        if self.has_pipe && url.contains('?') {
            return None;
        }
        if !label.is_empty()
            && !label.contains('|')
            && let Some(title) = own_page(dialect, url)
        {
            let link = title.link();
            let opening_and_target = link.trim_end_matches(']');
            return Some(format!("{opening_and_target}|{label}]]"));
        }
        if self.has_double_brackets || self.has_pipe {
            let content = format!("{url} {label}");
            return Some(format!("[{}]", content.trim_end()));
        }
        None
    }
}

/// Returns the text of the group with this name, which is empty if the group did not match.
fn group<'a>(found: &Captures<'a>, name: &str) -> &'a str {
    found.name(name).map_or("", |group| group.as_str())
}

/// Returns the page of this wiki that `url` leads to, unless it has a query or a section.
fn own_page(dialect: &Dialect, url: &str) -> Option<Title> {
    let (_scheme, address) = url.split_once(':')?;
    let name = address.strip_prefix(dialect.page_url.as_ref()?)?;
    if name.contains(['?', '&', '#']) {
        return None;
    }
    let name = percent_decode_str(name).decode_utf8().ok()?;
    dialect.title(&name).ok()
}
