//! Changes as a person reads them.

use std::fmt::Write;

use console::Style;
use similar::{ChangeTag, DiffOp, TextDiff};

use super::console::printable;
use crate::report::{Excerpt, TIME_LIMIT};
use crate::stored::Step;

/// With a `style`, in colour and with the changed words marked.
pub(super) fn describe(step: &Step, style: Option<&Style>) -> String {
    let heading = printable(&step.heading()).into_owned();
    let heading = style.map_or_else(
        || heading.clone(),
        |style| style.clone().bold().apply_to(&heading).to_string(),
    );
    let (old, new) = step.texts();
    format!(
        "\n{heading}\nSummary: {}\n{}",
        printable(&step.summary),
        diff(old, new, style)
    )
}

fn diff(old: &str, new: &str, style: Option<&Style>) -> String {
    let mut shown = String::new();
    for Excerpt { line, old, new } in Excerpt::between(&printable(old), &printable(new)) {
        let (place, diff) = (
            format!("@@ line {line} @@"),
            TextDiff::configure()
                .timeout(TIME_LIMIT)
                .diff_lines(&old, &new),
        );
        writeln!(
            shown,
            "{}",
            style.map_or_else(
                || place.clone(),
                |style| style.clone().cyan().apply_to(&place).to_string()
            )
        )
        .ok();
        for op in diff.ops() {
            match style {
                Some(style) => write_coloured(&mut shown, &diff, op, style),
                None => shown.extend(
                    diff.iter_changes(op)
                        .flat_map(|line| [sign(line.tag()), line.value()]),
                ),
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
            let style = if is_changed {
                style.clone().reverse()
            } else {
                style.clone()
            };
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
        assert_eq!(
            diff("a\nb\nc", "a\nb\nc\nd\u{9b}", None),
            "@@ line 3 @@\n  c\n+ d\u{FFFD}\n"
        );
    }

    #[test]
    fn colour_marks_the_changed_word() {
        let shown = diff(
            "a sour fruit",
            "a sweet fruit",
            Some(&Style::new().force_styling(true)),
        );
        assert!(
            shown.contains("\u{1b}[32m\u{1b}[7msweet\u{1b}[0m"),
            "{shown:?}"
        );
        assert_eq!(
            console::strip_ansi_codes(&shown),
            "@@ line 1 @@\n- a sour fruit\n+ a sweet fruit\n"
        );
    }
}
