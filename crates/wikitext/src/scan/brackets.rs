//! This part of the scanner pairs `[[ ]]`, `{{ }}`, `{{{ }}}` and `-{ }-`, and notes the pipes and
//! equals signs inside them.

use super::{Kind, OpenRun, Opener, Pipe, Scanner};

impl Scanner<'_> {
    /// Reads a run of `[`.
    pub(super) fn open_brackets(&mut self) {
        let marks = self.count_marks(b'[', usize::MAX);
        if marks >= 2 {
            self.open_run(Opener::Brackets, self.at, marks, marks / 2);
        }
        self.at += marks;
    }

    /// Reads a `]`, or the `]]` that closes a link.
    pub(super) fn close_brackets(&mut self) {
        if let Some(&run) = self.open.last()
            && run.opener == Opener::Brackets
            && self.bytes[self.at..].starts_with(b"]]")
        {
            self.close_link(run);
        } else {
            self.at += 1;
        }
    }

    /// Pairs the innermost two brackets of `run`. The rest of the run stays open.
    fn close_link(&mut self, mut run: OpenRun) {
        self.open.pop();
        self.at += 2;
        run.marks -= 2;
        // Links pair their opening brackets from the left, so an odd one out spoils the title.
        if run.marks.is_multiple_of(2) {
            self.record(&mut run, Kind::Link, 2);
        }
        self.open_pipes.truncate(run.first_pipe);
        if run.marks >= 2 {
            self.open.push(run);
        }
    }

    /// Reads a run of `{`.
    pub(super) fn open_braces(&mut self, after_dash: bool) {
        let after_dash = after_dash && self.dialect.converts_variants;
        let marks = self.count_marks(b'{', usize::MAX);
        if marks >= 2 {
            let opener = Opener::Braces { after_dash };
            self.open_run(opener, self.at, marks, marks.div_ceil(2));
        } else if after_dash {
            self.open_run(Opener::Conversion, self.at - 1, 2, 1);
        }
        self.at += marks;
    }

    /// Reads a `}`, or the marks that close a template, an argument or a conversion.
    pub(super) fn close_braces(&mut self) {
        let Some(&run) = self.open.last() else {
            self.at += 1;
            return;
        };
        let rest = &self.bytes[self.at..];
        match run.opener {
            Opener::Conversion if rest.starts_with(b"}-") => self.close_conversion(run),
            Opener::Braces { after_dash } if rest.starts_with(b"}}") => {
                self.close_template(run, after_dash);
            }
            _ => self.at += 1,
        }
    }

    /// Pairs the `-{` of `run` with the `}-` at the current byte.
    fn close_conversion(&mut self, mut run: OpenRun) {
        self.open.pop();
        self.at += 2;
        run.marks -= 2;
        self.record(&mut run, Kind::Conversion, 2);
    }

    /// Pairs the innermost two or three braces of `run`. The rest of the run stays open.
    fn close_template(&mut self, mut run: OpenRun, after_dash: bool) {
        let paired = self.count_marks(b'}', run.marks.min(3));
        let kind = if paired == 3 {
            Kind::Argument
        } else {
            Kind::Template
        };
        self.open.pop();
        self.at += paired;
        run.marks -= paired;
        self.record(&mut run, kind, paired);

        if run.marks >= 2 {
            self.open.push(run);
        } else if run.marks == 1 && after_dash {
            // The brace that is left over makes a `-{` with the dash before it.
            self.open.push(OpenRun {
                opener: Opener::Conversion,
                start: run.start - 1,
                marks: 2,
                ..run
            });
        }
    }

    /// Reads a `|`, which begins a new part of any open construct but a heading.
    pub(super) fn read_pipe(&mut self) {
        if let Some(run) = self.open.last()
            && run.opener != Opener::Heading
        {
            self.open_pipes.push(Pipe {
                at: self.at,
                equals: None,
            });
        }
        self.at += 1;
    }

    /// Reads an `=`. The first in a parameter ends that parameter's name.
    pub(super) fn read_equals(&mut self) {
        let at = self.at;
        if let Some(pipe) = self.unnamed_parameter() {
            pipe.equals = Some(at);
        }
        self.at += 1;
    }

    /// Returns the pipe of the parameter that is being read, if an `=` here would end its name.
    pub(super) fn unnamed_parameter(&mut self) -> Option<&mut Pipe> {
        let run = self.open.last()?;
        if !matches!(run.opener, Opener::Braces { .. } | Opener::Conversion) {
            return None;
        }
        let pipe = self.open_pipes[run.first_pipe..].last_mut()?;
        pipe.equals.is_none().then_some(pipe)
    }
}
