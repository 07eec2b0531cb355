//! The values that XML-RPC carries, read as leniently as the servers need.

use chrono::{DateTime, Utc};

/// A parameter of a call, or what a call returns.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Value {
    Nil,
    Bool(bool),
    Int(i64),
    Text(String),
    Bytes(Vec<u8>),
    Time(DateTime<Utc>),
    List(Vec<Value>),
    /// The members of a struct, each after its name.
    Struct(Vec<(String, Value)>),
}

impl Value {
    /// Returns a struct with these members.
    pub fn structure<const N: usize>(members: [(&str, Self); N]) -> Self {
        let mut named = Vec::new();
        for (name, value) in members {
            named.push((name.to_owned(), value));
        }
        Self::Struct(named)
    }

    /// Returns the member `name` of a struct, or `Nil` if there is none.
    pub fn get(&self, name: &str) -> &Self {
        let Self::Struct(members) = self else {
            return &Self::Nil;
        };
        match members.iter().find(|(given, _)| given == name) {
            Some((_, value)) => value,
            None => &Self::Nil,
        }
    }

    /// Returns the items of a list. A struct counts too, since that is how PHP writes a list with
    /// a gap in its keys.
    pub fn items(&self) -> Vec<&Self> {
        match self {
            Self::List(items) => items.iter().collect(),
            Self::Struct(members) => members.iter().map(|(_, value)| value).collect(),
            _ => Vec::new(),
        }
    }

    /// Returns the value as text. A number counts too, since that is how PHP writes a name such as
    /// `2024`.
    pub fn text(&self) -> Option<String> {
        match self {
            Self::Text(text) => Some(text.clone()),
            Self::Bytes(bytes) => String::from_utf8(bytes.clone()).ok(),
            Self::Int(number) => Some(number.to_string()),
            _ => None,
        }
    }

    /// Returns whether the value is the string `wanted`.
    pub fn is_text(&self, wanted: &str) -> bool {
        matches!(self, Self::Text(text) if text == wanted)
    }

    /// Returns the value as a whole number, even if it was sent as text.
    pub fn number(&self) -> Option<u64> {
        self.text()?.trim().parse().ok()
    }

    pub fn time(&self) -> Option<DateTime<Utc>> {
        match self {
            Self::Time(time) => Some(*time),
            _ => None,
        }
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}
