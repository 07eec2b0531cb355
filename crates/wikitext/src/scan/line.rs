//! Headings, which open at the start of a line and are judged at its end.

use super::{Kind, Node, Opener, Scanner};

const DEEPEST_LEVEL: usize = 6;

impl Scanner<'_> {
    pub(super) fn begin_line(&mut self) {
        let marks = self.run_of(b'=', DEEPEST_LEVEL);
        let ends_a_name = marks == 1 && self.unnamed_parameter().is_some();
        if marks > 0 && !ends_a_name {
            self.push(Opener::Heading, self.at, marks, 1);
            self.at += marks;
        }
    }

    pub(super) fn end_line(&mut self) {
        let Some(open) = self.innermost(Opener::Heading) else {
            return;
        };
        self.open.pop();
        let end = self.visible_end(open.start);
        let closing = self.bytes[open.start..end]
            .iter()
            .rev()
            .take_while(|&&byte| byte == b'=')
            .count();
        // A line of nothing but `=` keeps at least one of them as its text.
        let only_marks = closing == end - open.start;
        let level = if only_marks {
            (closing.saturating_sub(1) / 2).min(DEEPEST_LEVEL)
        } else {
            closing.min(open.marks)
        };
        if level > 0 {
            let (span, inner) = (open.start..self.at, open.start + level..end - level);
            self.nodes[open.free_place - 1] = Some(Node {
                kind: Kind::Heading,
                span,
                inner,
                pipes: 0..0,
                nested: false,
            });
        }
    }

    /// Where the line that began at `start` ends, without the blanks and closed comments that trail it.
    fn visible_end(&self, start: usize) -> usize {
        let without_blanks = |end: usize| {
            end - self.bytes[start..end]
                .iter()
                .rev()
                .take_while(|byte| b" \t".contains(byte))
                .count()
        };
        let mut end = without_blanks(self.at);
        for node in self.nodes.iter().rev().map_while(Option::as_ref) {
            if node.kind != Kind::Comment || node.span.end != end || node.inner.end == end {
                break;
            }
            end = without_blanks(node.span.start);
        }
        end
    }
}
