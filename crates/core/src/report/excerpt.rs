//! The changed lines of an edit, and their changed words.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use similar::{ChangeTag, DiffOp, TextDiff};

const CONTEXT_LINES: usize = 1;
/// After this a coarser diff is given, which is still a true one.
pub(crate) const TIME_LIMIT: Duration = Duration::from_secs(1);
/// So many characters are kept at each end of a long unchanged stretch.
const CONTEXT_CHARACTERS: usize = 160;

/// One run of changed lines with their neighbours, before and after.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Excerpt {
    pub line: usize,
    pub old: String,
    pub new: String,
}

#[derive(Debug, PartialEq, Eq, Serialize)]
pub(super) struct Stretch {
    /// `same`, `del` or `ins`.
    kind: &'static str,
    text: String,
}

impl Excerpt {
    pub fn between(old: &str, new: &str) -> Vec<Self> {
        // With its last line ended, a text that only gains lines does not show that line as changed.
        let [old, new] = [old, new].map(|text| {
            if text.is_empty() {
                String::new()
            } else {
                format!("{text}\n")
            }
        });
        let diff = TextDiff::configure()
            .timeout(TIME_LIMIT)
            .diff_lines(&old, &new);
        let excerpt = |hunk: Vec<DiffOp>| {
            let lines = || hunk.iter().flat_map(|op| diff.iter_changes(op));
            let without = |tag| {
                lines()
                    .filter(|line| line.tag() != tag)
                    .map(|line| line.value())
                    .collect()
            };
            Self {
                line: hunk.first().map_or(0, |op| op.old_range().start) + 1,
                old: without(ChangeTag::Insert),
                new: without(ChangeTag::Delete),
            }
        };
        diff.grouped_ops(CONTEXT_LINES)
            .into_iter()
            .map(excerpt)
            .collect()
    }

    pub(super) fn stretches(&self) -> Vec<Stretch> {
        let mut stretches: Vec<Stretch> = Vec::new();
        let lines = TextDiff::configure()
            .timeout(TIME_LIMIT)
            .diff_lines(&self.old, &self.new);
        for op in lines.ops() {
            // Words are compared only between lines that replace each other, so a moved thread shows as one block.
            let side = |tag| {
                lines
                    .iter_changes(op)
                    .filter(|line| line.tag() != tag)
                    .map(|line| line.value())
                    .collect::<String>()
            };
            let (old, new) = (side(ChangeTag::Insert), side(ChangeTag::Delete));
            for word in TextDiff::configure()
                .timeout(TIME_LIMIT)
                .diff_words(&old, &new)
                .iter_all_changes()
            {
                let kind = match word.tag() {
                    ChangeTag::Equal => "same",
                    ChangeTag::Delete => "del",
                    ChangeTag::Insert => "ins",
                };
                match stretches.last_mut().filter(|last| last.kind == kind) {
                    Some(last) => last.text.push_str(word.value()),
                    None => stretches.push(Stretch {
                        kind,
                        text: word.value().to_owned(),
                    }),
                }
            }
        }
        for Stretch { text, .. } in stretches
            .iter_mut()
            .filter(|stretch| stretch.kind == "same")
        {
            let (start, end) = (
                text.char_indices().nth(CONTEXT_CHARACTERS),
                text.char_indices().nth_back(CONTEXT_CHARACTERS),
            );
            if let Some(((start, _), (end, _))) = start.zip(end).filter(|(start, end)| start < end)
            {
                text.replace_range(start..end, " … ");
            }
        }
        stretches
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_changed_word_is_marked() {
        let excerpts = Excerpt::between("a\nb\nc\na sour fruit", "a\nb\nc\na sweet fruit");
        assert_eq!(
            excerpts,
            [Excerpt {
                line: 3,
                old: "c\na sour fruit\n".into(),
                new: "c\na sweet fruit\n".into()
            }]
        );
        let stretches: Vec<String> = excerpts[0]
            .stretches()
            .iter()
            .map(|stretch| format!("{}:{}", stretch.kind, stretch.text))
            .collect();
        assert_eq!(
            stretches,
            ["same:c\na ", "del:sour", "ins:sweet", "same: fruit\n"]
        );
    }
}
