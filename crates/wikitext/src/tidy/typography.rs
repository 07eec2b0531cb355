//! The wiki treats some spaces and apostrophes in prose specially. Several fixes must know how.

/// The wiki makes a space before one of these non-breaking, as French has it.
pub(super) const NO_BREAK_BEFORE: [char; 7] = ['?', ':', ';', '!', '%', '»', '›'];

/// The wiki makes a space after one of these non-breaking.
pub(super) const NO_BREAK_AFTER: [char; 2] = ['«', '‹'];

/// Returns whether all bold and italics that `text` opens are closed there, beyond doubt.
pub(super) fn has_balanced_emphasis(text: &str) -> bool {
    let mut is_italic = false;
    let mut is_bold = false;
    for apostrophes in text.split(|c| c != '\'') {
        match apostrophes.len() {
            0 | 1 => {}
            2 => is_italic = !is_italic,
            3 => is_bold = !is_bold,
            5 => {
                is_italic = !is_italic;
                is_bold = !is_bold;
            }
            _ => return false,
        }
    }
    !is_italic && !is_bold
}
