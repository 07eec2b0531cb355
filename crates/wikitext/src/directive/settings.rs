//! A setting is a directive named `SET`, which gives a page values that bots can read.

use super::{Directive, strip_keyword};
use crate::span::SpanCursor;
use crate::{Document, Kind};

/// At most this many `}]` are tried as the end of one setting, which keeps the search linear.
const MAX_ENDS_TRIED: usize = 8;

impl Document<'_> {
    /// Returns every `[{SET name='value'}]`, even one in a comment.
    ///
    /// One that stands in an extension tag such as `<nowiki>`, or that is written with `[[{`, is
    /// only an example for readers and is left out.
    ///
    /// ```
    /// let dialect = rwb_wikitext::Dialect::default();
    /// let settings = dialect.scan("<!-- [{SET owner='Ann B'}] -->").settings();
    /// assert_eq!(settings[0].get("owner"), Some("Ann B"));
    /// ```
    pub fn settings(&self) -> Vec<Directive> {
        let mut tags = SpanCursor::new(self.nodes_of(Kind::ExtensionTag).map(|tag| &tag.span));
        let mut settings = Vec::new();
        for (offset, _) in self.text[self.range.clone()].match_indices("[{") {
            let start = self.range.start + offset;
            let is_example = self.text[..start].ends_with('[') || tags.covers(start);
            let rest = &self.text[start + "[{".len()..self.range.end];
            if !is_example && strip_keyword(rest, "SET").is_some() {
                settings.push(self.read_setting(start));
            }
        }
        settings
    }

    /// Reads the setting that begins at `start`.
    ///
    /// A value in quotes may hold `}]`, so the setting ends at the first `}]` up to which it has no
    /// mistake. If there is no such end, it ends at the first `}]` of all.
    fn read_setting(&self, start: usize) -> Directive {
        let inner_start = start + "[{".len();
        let rest = &self.text[inner_start..self.range.end];
        // A quote that is never closed must not take the next directive along.
        let next_directive = rest.find("[{").unwrap_or(rest.len());
        let ends = rest[..next_directive].match_indices("}]");

        let mut shortest = None;
        for (offset, _) in ends.take(MAX_ENDS_TRIED) {
            let end = inner_start + offset + "}]".len();
            let setting = Directive::read(self.text, start..end);
            if setting.problem.is_none() {
                return setting;
            }
            if shortest.is_none() {
                shortest = Some(setting);
            }
        }
        shortest.unwrap_or_else(|| Directive::read(self.text, start..inner_start))
    }
}
