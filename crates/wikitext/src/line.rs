//! Much of wikitext depends on where in its line a thing stands. These helpers tell.

/// These are the blanks that may stand beside something without counting as text on its line.
pub(crate) const BLANKS: [char; 2] = [' ', '\t'];

/// Returns whether whatever follows the text `before` stands at the start of a line.
pub(crate) fn is_line_start(before: &str) -> bool {
    before.is_empty() || before.ends_with('\n')
}

/// Returns whether the text `after` something has only blanks left on that line.
pub(crate) fn is_line_end(after: &str) -> bool {
    let rest = after.trim_start_matches(BLANKS);
    rest.is_empty() || rest.starts_with('\n')
}
