//! The scanner: one pass from left to right that pairs brackets the way MediaWiki's preprocessor does.
//!
//! Only the innermost open construct can be closed. One that is never closed is plain text, and whatever was found
//! inside it stands. Each opener reserves its places in the list of nodes, so the list comes out in the order of
//! the text without sorting.

mod angle;
mod brackets;
mod line;
mod marks;

use crate::{Dialect, Span};

/// What the scanner can find.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// `<!-- … -->`, which runs to the end of the page if it is not closed.
    Comment,
    /// `<ref>…</ref>` and the wiki's other extension tags.
    ExtensionTag,
    /// `<includeonly>…</includeonly>`.
    IncludeOnly,
    /// One `<noinclude>`, `<onlyinclude>` or closing tag of theirs.
    IncludeMark,
    /// `{{…}}`, parser functions included.
    Template,
    /// `{{{…}}}`.
    Argument,
    /// `== … ==`, with any comments that follow on the line.
    Heading,
    /// `[[…]]`, whether or not it holds a valid title.
    Link,
    /// `-{…}-`.
    Conversion,
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub kind: Kind,
    pub span: Span,
    /// What lies between the opening and the closing marks.
    pub inner: Span,
    /// This node's range of [`Scan::pipes`].
    pub pipes: Span,
    /// Whether it stands inside a template, an argument or a heading.
    pub nested: bool,
}

/// A `|` that begins a parameter, and the `=` that ends its name.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pipe {
    pub at: usize,
    pub equals: Option<usize>,
}

#[derive(Clone, Debug)]
pub(crate) struct Scan {
    /// By start, the outer before the inner.
    pub nodes: Vec<Node>,
    pub pipes: Vec<Pipe>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Opener {
    Braces { after_dash: bool },
    Brackets,
    Conversion,
    Heading,
}

/// A construct that is still open.
#[derive(Clone, Copy)]
struct Open {
    opener: Opener,
    start: usize,
    /// How many of the opening marks are not yet paired.
    marks: usize,
    /// One past the last of its places in `nodes` that is still free.
    free_place: usize,
    /// Where its pipes begin in `open_pipes`.
    first_pipe: usize,
}

struct Scanner<'a> {
    dialect: &'a Dialect,
    /// The text up to the end of the range being scanned.
    bytes: &'a [u8],
    at: usize,
    open: Vec<Open>,
    open_pipes: Vec<Pipe>,
    nodes: Vec<Option<Node>>,
    pipes: Vec<Pipe>,
    exhausted: angle::Exhausted,
}

pub(crate) fn scan(dialect: &Dialect, text: &str, range: Span) -> Scan {
    let mut scanner = Scanner {
        dialect,
        bytes: &text.as_bytes()[..range.end],
        at: range.start,
        open: Vec::new(),
        open_pipes: Vec::new(),
        nodes: Vec::new(),
        pipes: Vec::new(),
        exhausted: angle::Exhausted::default(),
    };
    scanner.run();
    scanner.finish()
}

impl Scanner<'_> {
    fn run(&mut self) {
        self.begin_line();
        let mut marks = marks::Marks::new(self.bytes);
        while let Some(mark) = marks.first_from(self.at) {
            let follows_text = mark > self.at;
            self.at = mark;
            match self.bytes[self.at] {
                b'[' => self.open_brackets(),
                b']' => self.close_brackets(),
                b'{' => self.open_braces(follows_text && self.bytes[self.at - 1] == b'-'),
                b'}' => self.close_braces(),
                b'<' => self.angle_bracket(),
                b'|' => self.pipe(),
                b'=' => self.equals(),
                _ => {
                    self.end_line();
                    self.at += 1;
                    self.begin_line();
                }
            }
        }
        self.at = self.bytes.len();
        self.end_line();
    }

    fn finish(self) -> Scan {
        let mut enclosed_until = 0;
        let mark_nested = |node: Option<Node>| {
            let mut node = node?;
            node.nested = node.span.start < enclosed_until;
            if !node.nested && matches!(node.kind, Kind::Template | Kind::Argument | Kind::Heading)
            {
                enclosed_until = node.span.end;
            }
            Some(node)
        };
        Scan {
            nodes: self.nodes.into_iter().filter_map(mark_nested).collect(),
            pipes: self.pipes,
        }
    }

    /// How many times `byte` stands at the current place, counting no further than `most`.
    fn run_of(&self, byte: u8, most: usize) -> usize {
        self.bytes[self.at..]
            .iter()
            .take(most)
            .take_while(|&&found| found == byte)
            .count()
    }

    fn innermost(&self, wanted: Opener) -> Option<Open> {
        self.open
            .last()
            .copied()
            .filter(|open| open.opener == wanted)
    }

    /// Opens a construct that can end up as `places` nested nodes.
    fn push(&mut self, opener: Opener, start: usize, marks: usize, places: usize) {
        self.nodes.resize(self.nodes.len() + places, None);
        let (free_place, first_pipe) = (self.nodes.len(), self.open_pipes.len());
        self.open.push(Open {
            opener,
            start,
            marks,
            free_place,
            first_pipe,
        });
    }

    /// Records a node in the innermost free place of `open`, and gives it the pipes seen since.
    fn record(&mut self, open: &mut Open, kind: Kind, span: Span, marks: usize) {
        let first_pipe = self.pipes.len();
        self.pipes.extend(self.open_pipes.drain(open.first_pipe..));
        let (inner, pipes) = (
            span.start + marks..span.end - marks,
            first_pipe..self.pipes.len(),
        );
        open.free_place -= 1;
        self.nodes[open.free_place] = Some(Node {
            kind,
            span,
            inner,
            pipes,
            nested: false,
        });
    }

    /// Records a node that holds no others, and moves past it.
    fn record_leaf(&mut self, kind: Kind, end: usize, inner: Span) {
        self.nodes.push(Some(Node {
            kind,
            span: self.at..end,
            inner,
            pipes: 0..0,
            nested: false,
        }));
        self.at = end;
    }
}
