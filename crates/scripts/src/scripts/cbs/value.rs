//! Values, and PHP's ways of turning one kind into another.

use std::borrow::Cow;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) enum Value {
    /// That of a variable that is not set.
    #[default]
    Null,
    Bool(bool),
    Int(i64),
    Float(f64),
    Text(String),
}

impl Value {
    pub fn count(count: usize) -> Self {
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
            // Fourteen digits, so that 0.1 + 0.2 is 0.3.
            Self::Float(number) => format!("{number:.13e}")
                .parse()
                .unwrap_or(*number)
                .to_string()
                .into(),
            Self::Text(text) => text.into(),
        }
    }

    pub fn into_text(self) -> String {
        if let Self::Text(text) = self {
            text
        } else {
            self.text().into_owned()
        }
    }

    /// In bytes.
    pub fn size(&self) -> usize {
        if let Self::Text(text) = self {
            text.len()
        } else {
            0
        }
    }

    /// An `Int` or a `Float`. Of a text, the number that it begins with.
    pub fn number(&self) -> Result<Self, String> {
        match self {
            Self::Null | Self::Bool(_) => Ok(Self::Int(self.is_true().into())),
            Self::Int(_) | Self::Float(_) => Ok(self.clone()),
            Self::Text(text) => {
                let digits =
                    &text.trim_ascii_start()[..Self::numeric_length(text.trim_ascii_start())];
                let number = digits
                    .parse()
                    .map(Self::Int)
                    .or_else(|_| digits.parse().map(Self::Float));
                number.map_err(|_| {
                    format!(
                        "{:?} is not a number",
                        text.chars().take(40).collect::<String>()
                    )
                })
            }
        }
    }

    /// Its number, if it is one or is a text that holds nothing else.
    pub fn numeric(&self) -> Option<Self> {
        let is_whole = |text: &str| Self::numeric_length(text) == text.len();
        self.number()
            .ok()
            .filter(|_| !matches!(self, Self::Text(text) if !is_whole(text.trim_ascii())))
    }

    #[expect(
        clippy::cast_possible_truncation,
        reason = "PHP drops the fraction too"
    )]
    pub fn int(&self) -> Result<i64, String> {
        Ok(match self.number()? {
            Self::Int(number) => number,
            number => number.float() as i64,
        })
    }

    /// For a value that [`Value::number`] gave.
    #[expect(clippy::cast_precision_loss, reason = "PHP loses it too")]
    pub fn float(&self) -> f64 {
        match *self {
            Self::Int(number) => number as f64,
            Self::Float(number) => number,
            _ => 0.0,
        }
    }

    /// How many bytes at the start of `text` are a number.
    pub fn numeric_length(text: &str) -> usize {
        let after_digits =
            |at: usize| at + text.bytes().skip(at).take_while(u8::is_ascii_digit).count();
        let after_sign = |at: usize| at + usize::from(text[at..].starts_with(['+', '-']));
        // A part counts only if digits follow its mark.
        let with_part = |end: usize, start: Option<usize>| {
            start
                .filter(|&start| after_digits(start) > start)
                .map_or(end, after_digits)
        };
        let whole = after_digits(after_sign(0));
        let end = with_part(whole, text[whole..].starts_with('.').then_some(whole + 1));
        if end == after_sign(0) {
            return 0;
        }
        with_part(
            end,
            text[end..]
                .starts_with(['e', 'E'])
                .then(|| after_sign(end + 1)),
        )
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}
