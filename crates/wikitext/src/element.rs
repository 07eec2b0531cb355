//! What is paired later than the scanner's constructs: HTML's elements, and tables.

use std::iter::once;

use memchr::memchr_iter;

use crate::{Document, Kind, Span};

impl Document<'_> {
    /// Each outermost `<name>…</name>` or `<name/>`, of an extension or of HTML. One that is left open runs to the end.
    pub fn elements(&self, name: &str) -> Vec<Span> {
        let mut spans: Vec<Span> = self
            .tags()
            .filter(|tag| tag.is(name))
            .map(crate::Tag::span)
            .collect();
        let marks = self.live_places(b'<').filter_map(|at| {
            let rest = &self.text[at + 1..self.range.end];
            let unslashed = rest.strip_prefix('/').unwrap_or(rest);
            let (_, after) = unslashed
                .split_at_checked(name.len())
                .filter(|(head, _)| head.eq_ignore_ascii_case(name))?;
            let end = after
                .starts_with([' ', '\t', '\n', '/', '>'])
                .then(|| after.find(['<', '>']))??;
            let span = at..self.range.end - after.len() + end + 1;
            match &after[..=end] {
                inside if inside.ends_with('<') => None,
                inside if inside.ends_with("/>") => Some((span, Mark::Both)),
                _ => Some((
                    span,
                    if rest.starts_with('/') {
                        Mark::Closes
                    } else {
                        Mark::Opens
                    },
                )),
            }
        });
        spans.extend(outermost(marks, self.range.end));
        spans
    }

    /// Each outermost `{| … |}`. One that is left open runs to the end.
    pub fn tables(&self) -> Vec<Span> {
        let starts = [self.range.start]
            .into_iter()
            .chain(self.live_places(b'\n').map(|at| at + 1));
        let marks = starts.filter_map(|start| {
            let rest = self.text[start..self.range.end].trim_start_matches([' ', '\t', ':']);
            let at = self.range.end - rest.len();
            match rest.as_bytes() {
                [b'{', b'|', ..] => Some((at..at + 2, Mark::Opens)),
                // That is the end of a template.
                [b'|', b'}', b'}', ..] => None,
                [b'|', b'}', ..] => Some((at..at + 2, Mark::Closes)),
                _ => None,
            }
        });
        outermost(marks, self.range.end)
    }

    /// Whether it holds a mark of a table that does not both begin and end in it.
    pub fn has_part_of_table(&self) -> bool {
        let mut whole = self.tables();
        let is_open = whole
            .last()
            .is_some_and(|table| !self.text[table.clone()].ends_with("|}"));
        whole.extend(self.nodes().iter().map(|node| node.span.clone()));
        whole.sort_by_key(|span| span.start);
        let mut done_until = self.range.start;
        let mut gaps = whole
            .into_iter()
            .chain(once(self.range.end..self.range.end))
            .filter_map(|span| {
                let gap = self.text.get(done_until..span.start);
                done_until = done_until.max(span.end);
                gap
            });
        let has_mark = |gap: &str| {
            gap.contains("||")
                || gap
                    .lines()
                    .skip(1)
                    .any(|line| line.trim_start().starts_with(['|', '!']))
        };
        is_open || gaps.any(has_mark)
    }

    /// Where `byte` stands outside comments and extension tags.
    fn live_places(&self, byte: u8) -> impl Iterator<Item = usize> {
        let hides = |kind| matches!(kind, Kind::Comment | Kind::ExtensionTag | Kind::IncludeOnly);
        let mut hidden = self
            .nodes()
            .iter()
            .filter(move |node| hides(node.kind))
            .peekable();
        memchr_iter(byte, self.text[self.range.clone()].as_bytes())
            .map(|at| self.range.start + at)
            .filter(move |&at| {
                while hidden.next_if(|node| node.span.end <= at).is_some() {}
                hidden.peek().is_none_or(|node| node.span.start > at)
            })
    }
}

enum Mark {
    Opens,
    Closes,
    Both,
}

fn outermost(marks: impl Iterator<Item = (Span, Mark)>, end: usize) -> Vec<Span> {
    let (mut spans, mut start, mut depth) = (Vec::new(), 0, 0_usize);
    for (span, mark) in marks {
        match (mark, depth) {
            (Mark::Both, 0) => spans.push(span),
            (Mark::Opens, 0) => (start, depth) = (span.start, 1),
            (Mark::Opens, _) => depth += 1,
            (Mark::Closes, 1..) => {
                depth -= 1;
                spans.extend((depth == 0).then_some(start..span.end));
            }
            _ => {}
        }
    }
    spans.extend((depth > 0).then_some(start..end));
    spans
}
