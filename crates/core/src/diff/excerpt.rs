//! The changed lines of an edit, and their changed words.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use similar::{ChangeTag, DiffOp, TextDiff};

const CONTEXT_LINES: usize = 1;
/// After this a coarser diff is given, which is still a true one.
const TIME_LIMIT: Duration = Duration::from_secs(1);

/// One run of changed lines with their neighbours, before and after.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Excerpt {
    /// The number of its first line in the old text, from 1.
    pub line: usize,
    pub old: String,
    pub new: String,
}

/// Lines of an excerpt that stay, or that replace each other.
pub(crate) struct LineChange {
    pub old: String,
    pub new: String,
}

/// Words that stay, go or come.
#[derive(Debug, PartialEq, Eq, Serialize)]
pub(crate) struct Stretch {
    pub kind: StretchKind,
    pub text: String,
}

/// What an edit does to a [`Stretch`]. The names are those that a report's theme knows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum StretchKind {
    Same,
    Del,
    Ins,
}

impl Excerpt {
    /// All that differs between two texts.
    pub fn between(old: &str, new: &str) -> Vec<Self> {
        let old = with_last_line_ended(old);
        let new = with_last_line_ended(new);
        let diff = diff_lines(&old, &new);
        let mut excerpts = Vec::new();
        for hunk in diff.grouped_ops(CONTEXT_LINES) {
            let LineChange { old, new } = LineChange::of(&diff, &hunk);
            let line = hunk.first().map_or(0, |op| op.old_range().start) + 1;
            excerpts.push(Self { line, old, new });
        }
        excerpts
    }

    /// Its lines in order, in runs that stay or change.
    pub fn line_changes(&self) -> Vec<LineChange> {
        let diff = diff_lines(&self.old, &self.new);
        let ops = diff.ops().chunks(1);
        ops.map(|op| LineChange::of(&diff, op)).collect()
    }
}

impl LineChange {
    fn of(diff: &TextDiff<'_, '_, str>, ops: &[DiffOp]) -> Self {
        let mut old = String::new();
        let mut new = String::new();
        for line in ops.iter().flat_map(|op| diff.iter_changes(op)) {
            if line.tag() != ChangeTag::Insert {
                old.push_str(line.value());
            }
            if line.tag() != ChangeTag::Delete {
                new.push_str(line.value());
            }
        }
        Self { old, new }
    }

    pub fn is_unchanged(&self) -> bool {
        self.old == self.new
    }

    /// Its words. They are compared only between lines that replace each other, so that a moved
    /// thread shows as one block.
    pub fn stretches(&self) -> Vec<Stretch> {
        let diff = TextDiff::configure()
            .timeout(TIME_LIMIT)
            .diff_words(self.old.as_str(), self.new.as_str());
        let mut stretches: Vec<Stretch> = Vec::new();
        for word in diff.iter_all_changes() {
            let kind = match word.tag() {
                ChangeTag::Equal => StretchKind::Same,
                ChangeTag::Delete => StretchKind::Del,
                ChangeTag::Insert => StretchKind::Ins,
            };
            Stretch::append(&mut stretches, kind, word.value());
        }
        stretches
    }
}

impl Stretch {
    /// Adds `text` to the last of `stretches` if that is of the same kind, and else as a new one.
    pub fn append(stretches: &mut Vec<Self>, kind: StretchKind, text: &str) {
        match stretches.last_mut() {
            Some(last) if last.kind == kind => last.text.push_str(text),
            _ => stretches.push(Self {
                kind,
                text: text.to_owned(),
            }),
        }
    }
}

fn diff_lines<'a>(old: &'a str, new: &'a str) -> TextDiff<'a, 'a, str> {
    TextDiff::configure()
        .timeout(TIME_LIMIT)
        .diff_lines(old, new)
}

/// With its last line ended, a text that only gains lines does not show that line as changed.
fn with_last_line_ended(text: &str) -> String {
    if text.is_empty() {
        String::new()
    } else {
        format!("{text}\n")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_changed_word_is_marked() {
        let excerpts = Excerpt::between("a\nb\nc\na sour fruit", "a\nb\nc\na sweet fruit");
        let expected = Excerpt {
            line: 3,
            old: "c\na sour fruit\n".into(),
            new: "c\na sweet fruit\n".into(),
        };
        assert_eq!(excerpts, [expected]);

        let changes = excerpts[0].line_changes();
        assert!(changes[0].is_unchanged());
        let stretches = changes[1].stretches();
        let shown: Vec<_> = stretches
            .iter()
            .map(|it| format!("{:?}:{}", it.kind, it.text))
            .collect();
        assert_eq!(shown, ["Same:a ", "Del:sour", "Ins:sweet", "Same: fruit\n"]);
    }
}
