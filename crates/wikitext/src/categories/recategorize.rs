//! Category links are renamed and removed where they stand, and leave no gap behind.

use super::noinclude::{WRAPPER_END, WRAPPER_START};
use super::{CategoryLink, Scope, link_wikitext};
use crate::line::{BLANKS, is_line_end, is_line_start};
use crate::{Document, Span, Title};

/// `SortKeys` tells [`Document::recategorize`] what becomes of the sort key of a renamed link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SortKeys {
    /// The new link has the sort key of the old one, as it is written.
    Keep,
    /// The new link has no sort key.
    Drop,
}

/// This is the result of [`Document::recategorize`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Recategorized {
    /// This is the page's new text.
    pub text: String,
    /// This many renamed links lost their sort key to [`SortKeys::Drop`].
    pub dropped_keys: usize,
}

impl Document<'_> {
    /// Returns the text with its category links renamed or removed.
    ///
    /// `targets` is asked about each category that the text links to. It returns `None` to leave
    /// the link alone, an empty slice to remove it, or the categories to put in its place.
    ///
    /// Links in footnotes, in templates' parameters and in `<includeonly>` count. No link is added
    /// that the page already has.
    ///
    /// ```
    /// use rwb_wikitext::{Dialect, SortKeys};
    ///
    /// let dialect = Dialect::default();
    /// let old = dialect.title("Category:Pears")?;
    /// let new = [dialect.title("Category:Fruit")?];
    /// let moved = dialect
    ///     .scan("A pear.\n\n[[category:pears|Bosc]]")
    ///     .recategorize(|category| (*category == old).then_some(&new), SortKeys::Keep);
    /// assert_eq!(moved.text, "A pear.\n\n[[Category:Fruit|Bosc]]");
    /// # Ok::<(), rwb_wikitext::TitleError>(())
    /// ```
    pub fn recategorize<'t>(
        &self,
        targets: impl Fn(&Title) -> Option<&'t [Title]>,
        keys: SortKeys,
    ) -> Recategorized {
        let mut old_links = Vec::new();
        let mut memberships = Memberships::default();
        for link in self.category_links() {
            if targets(&link.category).is_some() {
                old_links.push(link);
            } else {
                memberships.add(link.category, link.scope);
            }
        }

        let mut text = self.text.to_owned();
        let mut dropped_keys = 0;
        // The links are replaced from the end, so that the spans before them stay true, and so
        // that the last sort key wins as it does on the wiki.
        for link in old_links.into_iter().rev() {
            let wanted = targets(&link.category).unwrap_or_default();
            let missing = memberships.missing(wanted, link.scope);
            if missing.is_empty() {
                text.replace_range(span_to_remove(&text, link.span), "");
                continue;
            }
            let sort_key = self.kept_sort_key(&link, keys);
            if link.sort_key.is_some() && sort_key.is_none() {
                dropped_keys += 1;
            }
            replace_link(&mut text, link.span, &missing, sort_key);
            for category in missing {
                memberships.add(category.clone(), link.scope);
            }
        }
        Recategorized { text, dropped_keys }
    }

    /// Returns the sort key for the links that take the place of `link`.
    fn kept_sort_key(&self, link: &CategoryLink, keys: SortKeys) -> Option<&str> {
        match keys {
            SortKeys::Keep => Some(&self.text[link.sort_key.clone()?]),
            SortKeys::Drop => None,
        }
    }
}

/// A membership is a category that the new text has a link to.
struct Membership {
    category: Title,
    scope: Scope,
}

/// These are the memberships that the new text has so far.
#[derive(Default)]
struct Memberships(Vec<Membership>);

impl Memberships {
    /// Notes that the new text has a link to `category` in `scope`.
    fn add(&mut self, category: Title, scope: Scope) {
        self.0.push(Membership { category, scope });
    }

    /// Returns those of `wanted` for which a link in `scope` would add something.
    fn missing<'t>(&self, wanted: &'t [Title], scope: Scope) -> Vec<&'t Title> {
        wanted
            .iter()
            .filter(|category| !self.covers(category, scope))
            .collect()
    }

    /// Returns whether a link to `category` already has its effect whenever one in `scope` would.
    fn covers(&self, category: &Title, scope: Scope) -> bool {
        self.0
            .iter()
            .any(|known| known.category == *category && known.scope.covers(scope))
    }
}

/// Puts links to `categories` in place of the link at `span`. Each has a line of its own if the old
/// link had.
fn replace_link(text: &mut String, span: Span, categories: &[&Title], sort_key: Option<&str>) {
    let has_own_line = is_line_start(&text[..span.start]) && is_line_end(&text[span.end..]);
    let separator = if has_own_line { "\n" } else { "" };
    let links: Vec<String> = categories
        .iter()
        .map(|category| link_wikitext(category, sort_key))
        .collect();
    text.replace_range(span, &links.join(separator));
}

/// Returns the span of `link` together with whatever is there only to hold it.
fn span_to_remove(text: &str, link: Span) -> Span {
    let before = &text[..link.start];
    let after = &text[link.end..];
    if before.ends_with(WRAPPER_START) && after.starts_with(WRAPPER_END) {
        return link.start - WRAPPER_START.len()..link.end + WRAPPER_END.len();
    }
    if !is_line_start(before) {
        return link;
    }

    // A space that is left at the start of a line would make the line preformatted.
    let rest = after.trim_start_matches(BLANKS);
    let end = text.len() - rest.len();
    if !is_line_end(rest) {
        return link.start..end;
    }

    // The link has a line to itself, which goes too.
    if before.is_empty() {
        return 0..text.len().min(end + 1);
    }
    let is_paragraph = before.ends_with("\n\n") && (rest.is_empty() || rest.starts_with("\n\n"));
    let line_breaks = if is_paragraph { 2 } else { 1 };
    link.start - line_breaks..end
}
