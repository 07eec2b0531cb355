//! Changes as a person reads them.

use std::fmt::Write;
use std::time::Duration;

use console::Style;
use similar::{ChangeTag, DiffOp, TextDiff};

use super::console::printable;
use crate::Change;

const CONTEXT_LINES: usize = 1;
/// After this a coarser diff is shown, which is still a true one.
const TIME_LIMIT: Duration = Duration::from_secs(1);

/// With a `style`, in colour and with the changed words marked.
pub(super) fn describe(change: &Change, style: Option<&Style>) -> String {
    let title = change.title();
    let (heading, summary) = match change {
        Change::Edit(edit) => {
            (format!("{} {title}", if edit.page.exists() { "Edit" } else { "Create" }), &edit.summary)
        }
        Change::Move(change) => (format!("Move {title} to {}", change.to), &change.reason),
        Change::Delete(change) => (format!("Delete {title}"), &change.reason),
    };
    let heading = printable(&heading).into_owned();
    let heading = style.map_or_else(|| heading.clone(), |style| style.clone().bold().apply_to(&heading).to_string());
    let lines = change.as_edit().map(|edit| diff(edit.page.text(), &edit.text, style)).unwrap_or_default();
    format!("\n{heading}\nSummary: {}\n{lines}", printable(summary))
}

fn diff(old: &str, new: &str, style: Option<&Style>) -> String {
    // With its last line ended, a text that only gains lines does not show that line as changed.
    let [old, new] =
        [old, new].map(|text| if text.is_empty() { String::new() } else { format!("{}\n", printable(text)) });
    let diff = TextDiff::configure().timeout(TIME_LIMIT).diff_lines(&old, &new);
    let mut shown = String::new();
    for hunk in diff.grouped_ops(CONTEXT_LINES) {
        let place = format!("@@ line {} @@", hunk.first().map_or(0, |op| op.old_range().start) + 1);
        writeln!(
            shown,
            "{}",
            style.map_or_else(|| place.clone(), |style| style.clone().cyan().apply_to(&place).to_string())
        )
        .ok();
        for op in &hunk {
            match style {
                Some(style) => write_coloured(&mut shown, &diff, op, style),
                None => shown.extend(diff.iter_changes(op).flat_map(|line| [sign(line.tag()), line.value()])),
            }
        }
    }
    shown
}

fn write_coloured(shown: &mut String, diff: &TextDiff<'_, '_, str>, op: &DiffOp, plain: &Style) {
    for line in diff.iter_inline_changes(op) {
        let style = match line.tag() {
            ChangeTag::Delete => plain.clone().red(),
            ChangeTag::Insert => plain.clone().green(),
            ChangeTag::Equal => plain.clone(),
        };
        write!(shown, "{}", style.apply_to(sign(line.tag()))).ok();
        for (is_changed, part) in line.iter_strings_lossy() {
            let style = if is_changed { style.clone().reverse() } else { style.clone() };
            write!(shown, "{}", style.apply_to(part.trim_end_matches('\n'))).ok();
        }
        shown.push('\n');
    }
}

fn sign(tag: ChangeTag) -> &'static str {
    match tag {
        ChangeTag::Delete => "- ",
        ChangeTag::Insert => "+ ",
        ChangeTag::Equal => "  ",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_changed_lines_and_their_neighbours_are_shown() {
        assert_eq!(diff("a\nb\nc", "a\nb\nc\nd\u{9b}", None), "@@ line 3 @@\n  c\n+ d\u{FFFD}\n");
    }

    #[test]
    fn colour_marks_the_changed_word() {
        let shown = diff("a sour fruit", "a sweet fruit", Some(&Style::new().force_styling(true)));
        assert!(shown.contains("\u{1b}[32m\u{1b}[7msweet\u{1b}[0m"), "{shown:?}");
        assert_eq!(console::strip_ansi_codes(&shown), "@@ line 1 @@\n- a sour fruit\n+ a sweet fruit\n");
    }
}
