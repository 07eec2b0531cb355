//! The scanner reads a text once, from left to right, and pairs its brackets the way MediaWiki's
//! preprocessor does.
//!
//! Only the innermost open construct can be closed. One that is never closed is plain text, and
//! whatever was found inside it stands.
//!
//! A construct is known only when it closes, so inner ones are known before outer ones. Each
//! therefore reserves slots in the list of nodes when it opens, and the list comes out in the
//! order of the text without sorting.

mod brackets;
mod headings;
mod marks;
mod node;
mod tags;

use self::marks::MarkFinder;
pub use self::node::Kind;
pub(crate) use self::node::{Node, Pipe, Scan};
use self::tags::FailedSearches;
use crate::{Dialect, Span};

/// Finds every construct in `range` of `text`.
pub(crate) fn scan(dialect: &Dialect, text: &str, range: Span) -> Scan {
    let mut scanner = Scanner {
        dialect,
        bytes: &text.as_bytes()[..range.end],
        at: range.start,
        open: Vec::new(),
        open_pipes: Vec::new(),
        slots: Vec::new(),
        pipes: Vec::new(),
        failed_searches: FailedSearches::default(),
    };
    scanner.read_all();
    scanner.finish()
}

/// An opener is the kind of marks with which a construct began.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Opener {
    /// Two or more `{` begin templates and arguments. After a dash, a brace that is left over
    /// begins a conversion.
    Braces { after_dash: bool },
    /// Two or more `[` begin links.
    Brackets,
    /// `-{` begins a conversion.
    Conversion,
    /// One or more `=` at the start of a line begin a heading.
    Heading,
}

/// This is a run of opening marks that still waits for its closing ones.
///
/// One run can begin several constructs, as `{{{{{a}}}|b}}` begins a template and an argument.
#[derive(Clone, Copy)]
struct OpenRun {
    opener: Opener,
    start: usize,
    /// This many of the opening marks are not yet paired.
    marks: usize,
    /// The run's free slots end before this index of [`Scanner::slots`]. They are filled from the
    /// last to the first, since the innermost construct closes first.
    slots_end: usize,
    /// The run's pipes begin at this index of [`Scanner::open_pipes`].
    first_pipe: usize,
}

/// A scanner holds the state of one pass over a text.
struct Scanner<'a> {
    dialect: &'a Dialect,
    /// This is the text, up to the end of the range that is scanned.
    bytes: &'a [u8],
    /// The scanner reads this byte next.
    at: usize,
    /// These runs are still open. The innermost is the last.
    open: Vec<OpenRun>,
    /// These pipes belong to the runs that are still open.
    open_pipes: Vec<Pipe>,
    /// These are the nodes found so far. A slot stays empty if its construct is never closed.
    slots: Vec<Option<Node>>,
    /// These pipes belong to the nodes found so far.
    pipes: Vec<Pipe>,
    failed_searches: FailedSearches,
}

impl Scanner<'_> {
    /// Goes from each mark to the next, up to the end of the text.
    fn read_all(&mut self) {
        self.begin_line();
        let mut marks = MarkFinder::new(self.bytes);
        while let Some(mark) = marks.first_from(self.at) {
            // The dash of a `}-` that was just read cannot also begin a `-{`.
            let follows_text = mark > self.at;
            self.at = mark;
            match self.bytes[mark] {
                b'[' => self.open_brackets(),
                b']' => self.close_brackets(),
                b'{' => self.open_braces(follows_text && self.bytes[mark - 1] == b'-'),
                b'}' => self.close_braces(),
                b'<' => self.read_comment_or_tag(),
                b'|' => self.read_pipe(),
                b'=' => self.read_equals(),
                _ => self.read_line_break(),
            }
        }
        self.at = self.bytes.len();
        self.end_line();
    }

    /// Drops the slots that stayed empty, and notes which nodes are nested.
    fn finish(self) -> Scan {
        let mut enclosing_end = 0;
        // Unlike a loop that pushes, `filter_map` and `collect` reuse the slots' memory.
        let nodes = self.slots.into_iter().filter_map(|slot| {
            let mut node = slot?;
            node.is_nested = node.span.start < enclosing_end;
            let encloses = matches!(node.kind, Kind::Template | Kind::Argument | Kind::Heading);
            if encloses && !node.is_nested {
                enclosing_end = node.span.end;
            }
            Some(node)
        });
        Scan {
            nodes: nodes.collect(),
            pipes: self.pipes,
        }
    }

    /// Counts how many times in a row `mark` stands at the current byte, up to `limit`.
    fn count_marks(&self, mark: u8, limit: usize) -> usize {
        self.bytes[self.at..]
            .iter()
            .take(limit)
            .take_while(|&&byte| byte == mark)
            .count()
    }

    /// Opens a run of `marks` marks at `start`, and reserves `slots` slots: one for each construct
    /// that the run may turn out to begin.
    fn open_run(&mut self, opener: Opener, start: usize, marks: usize, slots: usize) {
        self.slots.resize(self.slots.len() + slots, None);
        self.open.push(OpenRun {
            opener,
            start,
            marks,
            slots_end: self.slots.len(),
            first_pipe: self.open_pipes.len(),
        });
    }

    /// Records the construct of `run` that has just been closed, with `marks` marks on each side.
    ///
    /// It begins after the marks of the run that are still unpaired, and takes the run's pipes.
    fn record(&mut self, run: &mut OpenRun, kind: Kind, marks: usize) {
        let first_pipe = self.pipes.len();
        self.pipes.extend(self.open_pipes.drain(run.first_pipe..));
        let start = run.start + run.marks;
        run.slots_end -= 1;
        self.slots[run.slots_end] = Some(Node {
            kind,
            span: start..self.at,
            inner: start + marks..self.at - marks,
            pipes: first_pipe..self.pipes.len(),
            is_nested: false,
        });
    }

    /// Records a construct that holds no others and runs from here to `end`, and moves past it.
    fn record_leaf(&mut self, kind: Kind, end: usize, inner: Span) {
        self.slots.push(Some(Node::new(kind, self.at..end, inner)));
        self.at = end;
    }
}
