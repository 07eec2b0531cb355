//! This part of the scanner finds headings. A line that begins with `=` opens one, and the end of
//! the line decides whether it is a heading, and of which level.

use super::{Kind, Node, OpenRun, Opener, Scanner};

/// A heading has at most this many `=` on each side. Any more are part of its text.
const DEEPEST_LEVEL: usize = 6;

impl Scanner<'_> {
    /// Reads a line break, which ends one line and begins the next.
    pub(super) fn read_line_break(&mut self) {
        self.end_line();
        self.at += 1;
        self.begin_line();
    }

    /// Opens a heading if the line that begins here may be one.
    pub(super) fn begin_line(&mut self) {
        let marks = self.count_marks(b'=', DEEPEST_LEVEL);
        let ends_parameter_name = marks == 1 && self.unnamed_parameter().is_some();
        if marks > 0 && !ends_parameter_name {
            self.open_run(Opener::Heading, self.at, marks, 1);
            self.at += marks;
        }
    }

    /// Closes the heading that this line opened, and records it if the line also ends in `=`.
    pub(super) fn end_line(&mut self) {
        let Some(run) = self.open.pop_if(|run| run.opener == Opener::Heading) else {
            return;
        };
        let end = self.visible_end(run.start);
        let level = self.heading_level(run, end);
        if level > 0 {
            let span = run.start..self.at;
            let inner = run.start + level..end - level;
            self.slots[run.slots_end - 1] = Some(Node::new(Kind::Heading, span, inner));
        }
    }

    /// Returns the level of the heading from `run` to `end`, or 0 if that is no heading.
    fn heading_level(&self, run: OpenRun, end: usize) -> usize {
        let line = &self.bytes[run.start..end];
        let closing_marks = count_trailing(line, b"=");
        if closing_marks == line.len() {
            // A line of nothing but `=` keeps at least one of them as its text.
            (closing_marks.saturating_sub(1) / 2).min(DEEPEST_LEVEL)
        } else {
            closing_marks.min(run.marks)
        }
    }

    /// Returns where the line that began at `start` ends, without the blanks and the closed
    /// comments that trail it.
    fn visible_end(&self, start: usize) -> usize {
        let mut end = self.end_without_blanks(start, self.at);
        for slot in self.slots.iter().rev() {
            let Some(node) = slot else { break };
            let is_closed_comment = node.kind == Kind::Comment && node.inner.end != node.span.end;
            if !is_closed_comment || node.span.end != end {
                break;
            }
            end = self.end_without_blanks(start, node.span.start);
        }
        end
    }

    /// Returns where the text from `start` to `end` ends without its last spaces and tabs.
    fn end_without_blanks(&self, start: usize, end: usize) -> usize {
        end - count_trailing(&self.bytes[start..end], b" \t")
    }
}

/// Counts the bytes at the end of `bytes` that are among `wanted`.
fn count_trailing(bytes: &[u8], wanted: &[u8]) -> usize {
    bytes
        .iter()
        .rev()
        .take_while(|byte| wanted.contains(byte))
        .count()
}
