//! A table runs from a `{|` to the `|}` that pairs with it, each at the start of a line.

use std::iter::once;

use super::{Boundary, Role, outermost_elements};
use crate::{Document, Span};

impl Document<'_> {
    /// Returns the span of each outermost `{| … |}`. One that is left open runs to the end of the
    /// text.
    pub fn tables(&self) -> Vec<Span> {
        let later_lines = self.unhidden_positions(b'\n').map(|at| at + 1);
        let boundaries = once(self.range.start)
            .chain(later_lines)
            .filter_map(|line_start| self.table_boundary(line_start));
        outermost_elements(boundaries, self.range.end)
    }

    /// Returns whether the text holds markup of a table that does not both begin and end in it,
    /// such as a row on its own. Put into a table, such a text would change that table.
    pub fn has_part_of_table(&self) -> bool {
        let tables = self.tables();
        if let Some(last) = tables.last()
            && !self.text[last.clone()].ends_with("|}")
        {
            return true;
        }

        // The pipes in a whole table, a template or a link belong to that.
        let mut skipped = tables;
        skipped.extend(self.nodes().iter().map(|node| node.span.clone()));
        skipped.sort_by_key(|span| span.start);
        let mut at = self.range.start;
        for span in skipped {
            if self.has_table_markup(at..span.start) {
                return true;
            }
            at = at.max(span.end);
        }
        self.has_table_markup(at..self.range.end)
    }

    /// Reads the mark that opens or closes a table on the line that begins at `line_start`.
    fn table_boundary(&self, line_start: usize) -> Option<Boundary> {
        let rest = self.text[line_start..self.range.end].trim_start_matches([' ', '\t', ':']);
        // A `|}}` is the end of a template.
        let role = if rest.starts_with("{|") {
            Role::Opens
        } else if rest.starts_with("|}") && !rest.starts_with("|}}") {
            Role::Closes
        } else {
            return None;
        };
        let start = self.range.end - rest.len();
        let span = start..start + 2;
        Some(Boundary { span, role })
    }

    /// Returns whether `span` holds the mark of a cell, of a row or of a table's end.
    fn has_table_markup(&self, span: Span) -> bool {
        let text = self.text.get(span).unwrap_or_default();
        // What stands before the first line break continues a line, so it begins no cell.
        let mut later_lines = text.lines().skip(1);
        text.contains("||") || later_lines.any(|line| line.trim_start().starts_with(['|', '!']))
    }
}
