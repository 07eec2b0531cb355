//! This module has a script's values, and PHP's ways of turning one type into another.

use std::borrow::Cow;

/// An error quotes no more characters than this of a text that is not a number.
const QUOTED_IN_ERROR: usize = 40;

/// A value is what a variable holds and an expression gives.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) enum Value {
    /// This is the value of a variable that is not set.
    #[default]
    Null,
    Bool(bool),
    Int(i64),
    Float(f64),
    Text(String),
}

impl Value {
    pub fn from_count(count: usize) -> Self {
        Self::Int(count.try_into().unwrap_or(i64::MAX))
    }

    pub fn is_true(&self) -> bool {
        match self {
            Self::Null => false,
            Self::Bool(value) => *value,
            Self::Int(number) => *number != 0,
            Self::Float(number) => *number != 0.0,
            Self::Text(text) => !matches!(text.as_str(), "" | "0"),
        }
    }

    pub fn text(&self) -> Cow<'_, str> {
        match self {
            Self::Null | Self::Bool(false) => "".into(),
            Self::Bool(true) => "1".into(),
            Self::Int(number) => number.to_string().into(),
            Self::Float(number) => rounded(*number).to_string().into(),
            Self::Text(text) => text.into(),
        }
    }

    pub fn into_text(self) -> String {
        match self {
            Self::Text(text) => text,
            other => other.text().into_owned(),
        }
    }

    /// Returns the bytes that the value counts for against the limits. Only a text has any.
    pub fn size(&self) -> usize {
        match self {
            Self::Text(text) => text.len(),
            _ => 0,
        }
    }

    /// Returns the value as an `Int` or a `Float`. A text gives the number that it begins with.
    pub fn to_number(&self) -> Result<Self, String> {
        match self {
            Self::Null | Self::Bool(_) => Ok(Self::Int(self.is_true().into())),
            Self::Int(_) | Self::Float(_) => Ok(self.clone()),
            Self::Text(text) => leading_number(text).ok_or_else(|| {
                let quoted: String = text.chars().take(QUOTED_IN_ERROR).collect();
                format!("{quoted:?} is not a number")
            }),
        }
    }

    /// Returns the value as a number, unless it is a text that holds more than a number.
    pub fn as_numeric(&self) -> Option<Self> {
        if let Self::Text(text) = self {
            let trimmed = text.trim_ascii();
            if number_length(trimmed) != trimmed.len() {
                return None;
            }
        }
        self.to_number().ok()
    }

    /// Returns the whole part of the value's number.
    #[expect(
        clippy::cast_possible_truncation,
        reason = "PHP drops the fraction too"
    )]
    pub fn to_int(&self) -> Result<i64, String> {
        match self.to_number()? {
            Self::Int(number) => Ok(number),
            number => Ok(number.float() as i64),
        }
    }

    /// Returns a value that [`Value::to_number`] gave as a floating-point number.
    #[expect(clippy::cast_precision_loss, reason = "PHP loses it too")]
    pub fn float(&self) -> f64 {
        match *self {
            Self::Int(number) => number as f64,
            Self::Float(number) => number,
            _ => 0.0,
        }
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

/// Rounds to fourteen digits, so that `0.1 + 0.2` is written as `0.3`.
fn rounded(number: f64) -> f64 {
    format!("{number:.13e}").parse().unwrap_or(number)
}

/// Returns the number that `text` begins with, after any white space.
fn leading_number(text: &str) -> Option<Value> {
    let text = text.trim_ascii_start();
    let written = &text[..number_length(text)];
    if let Ok(whole) = written.parse() {
        return Some(Value::Int(whole));
    }
    written.parse().ok().map(Value::Float)
}

/// Returns how many bytes at the start of `text` are a number, such as `-1.5e3`. A point or an `e`
/// belongs to it only if digits follow.
pub(super) fn number_length(text: &str) -> usize {
    let unsigned = without_sign(text);
    let mut rest = after_digits(unsigned).unwrap_or(unsigned);
    if let Some(fraction) = rest.strip_prefix('.')
        && let Some(after_fraction) = after_digits(fraction)
    {
        rest = after_fraction;
    }
    if rest.len() == unsigned.len() {
        return 0;
    }
    if let Some(exponent) = rest.strip_prefix(['e', 'E'])
        && let Some(after_exponent) = after_digits(without_sign(exponent))
    {
        rest = after_exponent;
    }
    text.len() - rest.len()
}

fn without_sign(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}

/// Returns what follows the digits at the start of `text`, if there are any.
fn after_digits(text: &str) -> Option<&str> {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit());
    (rest.len() < text.len()).then_some(rest)
}
