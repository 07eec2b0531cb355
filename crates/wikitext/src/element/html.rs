//! An HTML element runs from `<name>` to the `</name>` that pairs with it.

use super::{Boundary, Role, outermost_elements};
use crate::{Document, Span, Tag};

impl Document<'_> {
    /// Returns the span of each outermost `<name>…</name>` or `<name/>`, whether `name` is that of
    /// an extension tag or of an HTML element. One that is left open runs to the end of the text.
    pub fn elements(&self, name: &str) -> Vec<Span> {
        let mut elements: Vec<Span> = self
            .tags()
            .filter(|tag| tag.is(name))
            .map(Tag::span)
            .collect();
        let html_tags = self
            .unhidden_positions(b'<')
            .filter_map(|start| self.html_tag_at(start, name));
        elements.extend(outermost_elements(html_tags, self.range.end));
        elements
    }

    /// Reads the tag that begins with the `<` at `start`, if it has this name.
    fn html_tag_at(&self, start: usize, name: &str) -> Option<Boundary> {
        let rest = &self.text[start + 1..self.range.end];
        let is_closing = rest.starts_with('/');
        let rest = rest.strip_prefix('/').unwrap_or(rest);
        let (written, after_name) = rest.split_at_checked(name.len())?;
        if !written.eq_ignore_ascii_case(name)
            || !after_name.starts_with([' ', '\t', '\n', '/', '>'])
        {
            return None;
        }

        let (attributes, after_attributes) = after_name.split_at(after_name.find(['<', '>'])?);
        let after_tag = after_attributes.strip_prefix('>')?;
        let role = if attributes.ends_with('/') {
            Role::SelfClosing
        } else if is_closing {
            Role::Closes
        } else {
            Role::Opens
        };
        let span = start..self.range.end - after_tag.len();
        Some(Boundary { span, role })
    }
}
