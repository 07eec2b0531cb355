//! `[[ ]]`, `{{ }}`, `{{{ }}}` and `-{ }-`, and the pipes inside them.

use super::{Kind, Open, Opener, Pipe, Scanner};

impl Scanner<'_> {
    pub(super) fn open_brackets(&mut self) {
        let marks = self.run_of(b'[', usize::MAX);
        if marks >= 2 {
            self.push(Opener::Brackets, self.at, marks, marks / 2);
        }
        self.at += marks;
    }

    pub(super) fn close_brackets(&mut self) {
        let Some(mut open) = self
            .innermost(Opener::Brackets)
            .filter(|_| self.run_of(b']', 2) == 2)
        else {
            self.at += 1;
            return;
        };
        self.open.pop();
        self.at += 2;
        open.marks -= 2;
        // Links pair their opening brackets from the left, so an odd one out spoils the title.
        if open.marks % 2 == 0 {
            let span = open.start + open.marks..self.at;
            self.record(&mut open, Kind::Link, span, 2);
        }
        self.open_pipes.truncate(open.first_pipe);
        if open.marks >= 2 {
            self.open.push(open);
        }
    }

    pub(super) fn open_braces(&mut self, after_dash: bool) {
        let after_dash = after_dash && self.dialect.converts_variants;
        let marks = self.run_of(b'{', usize::MAX);
        if marks >= 2 {
            self.push(
                Opener::Braces { after_dash },
                self.at,
                marks,
                marks.div_ceil(2),
            );
        } else if after_dash {
            self.push(Opener::Conversion, self.at - 1, 2, 1);
        }
        self.at += marks;
    }

    pub(super) fn close_braces(&mut self) {
        match self.open.last().copied() {
            Some(
                mut open @ Open {
                    opener: Opener::Conversion,
                    ..
                },
            ) if self.bytes[self.at..].starts_with(b"}-") => {
                self.open.pop();
                self.at += 2;
                let span = open.start..self.at;
                self.record(&mut open, Kind::Conversion, span, 2);
            }
            Some(
                open @ Open {
                    opener: Opener::Braces { after_dash },
                    ..
                },
            ) if self.run_of(b'}', 2) == 2 => {
                self.close_template(open, after_dash);
            }
            _ => self.at += 1,
        }
    }

    /// Pairs the innermost two or three braces of a run; the rest of the run stays open.
    fn close_template(&mut self, mut open: Open, after_dash: bool) {
        let paired = self.run_of(b'}', open.marks.min(3));
        self.open.pop();
        self.at += paired;
        open.marks -= paired;
        let span = open.start + open.marks..self.at;
        self.record(
            &mut open,
            if paired == 3 {
                Kind::Argument
            } else {
                Kind::Template
            },
            span,
            paired,
        );
        if open.marks >= 2 {
            self.open.push(open);
        } else if open.marks == 1 && after_dash {
            self.open.push(Open {
                opener: Opener::Conversion,
                start: open.start - 1,
                marks: 2,
                ..open
            });
        }
    }

    pub(super) fn pipe(&mut self) {
        if self
            .open
            .last()
            .is_some_and(|open| open.opener != Opener::Heading)
        {
            self.open_pipes.push(Pipe {
                at: self.at,
                equals: None,
            });
        }
        self.at += 1;
    }

    pub(super) fn equals(&mut self) {
        let at = self.at;
        if let Some(pipe) = self.unnamed_parameter() {
            pipe.equals = Some(at);
        }
        self.at += 1;
    }

    /// The parameter being read, if an `=` here would end its name.
    pub(super) fn unnamed_parameter(&mut self) -> Option<&mut Pipe> {
        let open = self
            .open
            .last()
            .filter(|open| matches!(open.opener, Opener::Braces { .. } | Opener::Conversion))?;
        self.open_pipes[open.first_pipe..]
            .last_mut()
            .filter(|pipe| pipe.equals.is_none())
    }
}
