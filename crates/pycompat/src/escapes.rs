//! The backslash escapes that Python's strings, patterns and replacements have in common.

/// Returns the character that a backslash and `letter` stand for, such as a line break for `n`.
pub(crate) fn control_character(letter: char) -> Option<char> {
    match letter {
        'a' => Some('\x07'),
        'b' => Some('\x08'),
        'f' => Some('\x0C'),
        'n' => Some('\n'),
        'r' => Some('\r'),
        't' => Some('\t'),
        'v' => Some('\x0B'),
        _ => None,
    }
}

/// Returns the character whose code is written as `digits`.
pub(crate) fn character_with_code(digits: &str, radix: u32) -> Option<char> {
    let code = u32::from_str_radix(digits, radix).ok()?;
    char::from_u32(code)
}

/// Returns the character of an octal escape in a pattern or a replacement, where the code must fit
/// in a byte.
pub(crate) fn octal_character(digits: &str) -> Result<char, &'static str> {
    match u8::from_str_radix(digits, 8) {
        Ok(code) => Ok(char::from(code)),
        Err(_) => Err(r"an octal escape is over \377"),
    }
}
