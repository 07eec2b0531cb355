//! Changes as a person reads them in a terminal.

use console::Style;

use super::screen::printable;
use crate::change::Step;
use crate::diff::{Excerpt, LineChange, Stretch, StretchKind};
use crate::facts::WikiId;

/// `step` with its diff. With a `style` it is in colour, and has the changed words marked. `home`
/// is the wiki that goes without saying.
pub(super) fn describe(step: &Step, home: &WikiId, style: Option<&Style>) -> String {
    let description = step.describe();
    let mut heading = description.heading;
    if !step.basis.wiki.is(home) {
        heading = format!(
            "{heading} on {} ({})",
            step.basis.wiki.name, step.basis.wiki.url
        );
    }
    let mut lines = vec![
        String::new(),
        paint(&printable(&heading), style.cloned().map(Style::bold)),
    ];
    if !step.summary.is_empty() || step.kind().texts() != ("", "") {
        lines.push(format!("Summary: {}", printable(&step.summary)));
    }
    lines.extend(
        description
            .notes
            .iter()
            .map(|note| printable(note).into_owned()),
    );
    let (old, new) = step.kind().texts();
    format!("{}\n{}", lines.join("\n"), diff(old, new, style))
}

fn diff(old: &str, new: &str, style: Option<&Style>) -> String {
    let mut shown = String::new();
    for excerpt in Excerpt::between(&printable(old), &printable(new)) {
        shown.push_str(&paint(
            &format!("@@ line {} @@", excerpt.line),
            style.cloned().map(Style::cyan),
        ));
        shown.push('\n');
        for lines in excerpt.line_changes() {
            match style {
                _ if lines.is_unchanged() => add_lines(&mut shown, "  ", &lines.old),
                Some(style) => add_coloured(&mut shown, &lines, style),
                None => {
                    add_lines(&mut shown, "- ", &lines.old);
                    add_lines(&mut shown, "+ ", &lines.new);
                }
            }
        }
    }
    shown
}

fn add_lines(shown: &mut String, sign: &str, text: &str) {
    for line in text.split_inclusive('\n') {
        shown.push_str(sign);
        shown.push_str(line);
    }
}

fn add_coloured(shown: &mut String, lines: &LineChange, plain: &Style) {
    let stretches = lines.stretches();
    // Where whole lines come or go, the colour says all.
    let marks_words = !lines.old.is_empty() && !lines.new.is_empty();
    for (sign, kind, colour) in [
        ("- ", StretchKind::Del, plain.clone().red()),
        ("+ ", StretchKind::Ins, plain.clone().green()),
    ] {
        let marked = if marks_words {
            colour.clone().reverse()
        } else {
            colour.clone()
        };
        let side = one_side(&stretches, kind, &colour, &marked);
        add_lines(shown, &paint(sign, Some(colour)), &side);
    }
}

/// The stretches that stay and those of one `kind`, each line coloured by itself.
fn one_side(stretches: &[Stretch], kind: StretchKind, colour: &Style, marked: &Style) -> String {
    let mut side = String::new();
    for stretch in stretches {
        let style = match stretch.kind {
            StretchKind::Same => colour,
            own if own == kind => marked,
            _ => continue,
        };
        let parts: Vec<String> = stretch
            .text
            .split('\n')
            .map(|part| paint(part, Some(style.clone())))
            .collect();
        side.push_str(&parts.join("\n"));
    }
    side
}

fn paint(text: &str, style: Option<Style>) -> String {
    match style {
        Some(style) if !text.is_empty() => style.apply_to(text).to_string(),
        _ => text.to_owned(),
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
