//! Some languages write numbers in digits of their own.

/// `Digits` are the ten digits of one script. [`Language::digits`](crate::Language::digits) returns
/// those of a language.
///
/// A bot needs them to read a number that a person typed, or to write one into a title.
///
/// ```
/// let persian = rwb_wikitext::Language::new("fa").unwrap().digits();
/// assert_eq!(persian.localize("12"), "۱۲");
/// assert_eq!(persian.latinize("۱۲").parse(), Ok(12));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Digits([char; 10]);

impl Digits {
    /// These are the digits `0` to `9`.
    pub const LATIN: Self = Self(['0', '1', '2', '3', '4', '5', '6', '7', '8', '9']);

    /// Takes a script's digits, from zero on. The Latin ones stand in for any that are missing.
    pub(crate) fn new(from_zero: impl Iterator<Item = char>) -> Self {
        let mut digits = Self::LATIN;
        for (slot, digit) in digits.0.iter_mut().zip(from_zero) {
            *slot = digit;
        }
        digits
    }

    /// Returns `text` with its Latin digits written in this script.
    pub fn localize(self, text: &str) -> String {
        text.chars().map(|c| self.localize_char(c)).collect()
    }

    /// Returns `text` with this script's digits written as Latin ones.
    pub fn latinize(self, text: &str) -> String {
        text.chars().map(|c| self.latinize_char(c)).collect()
    }

    /// Returns the value of `c`, if it is a digit of this script or a Latin one.
    pub(crate) fn value_of(self, c: char) -> Option<u32> {
        if c.is_ascii() {
            return c.to_digit(10);
        }
        let value = self.0.iter().position(|&digit| digit == c)?;
        u32::try_from(value).ok()
    }

    /// Returns this script's digit for a Latin one, and any other character as it is.
    pub(crate) fn localize_char(self, c: char) -> char {
        match c.to_digit(10) {
            Some(value) => self.0[value as usize],
            None => c,
        }
    }

    /// Returns the Latin digit for one of this script, and any other character as it is.
    fn latinize_char(self, c: char) -> char {
        match self.value_of(c) {
            Some(value) => Self::LATIN.0[value as usize],
            None => c,
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::Language;

    #[test]
    fn digits_convert_both_ways() {
        let persian = Language::new("fa").unwrap().digits();
        assert_eq!(persian.localize("v 2019"), "v ۲۰۱۹");
        assert_eq!(persian.latinize("v ۲۰19"), "v 2019");
    }
}
