//! The parameters of an API call, as a case writes them.

use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer};
use serde_untagged::UntaggedEnumVisitor;

/// Parameters by their names.
#[derive(Clone, Debug, Deserialize)]
#[serde(transparent)]
pub(super) struct Parameters(BTreeMap<String, Value>);

/// A parameter's value, which is written as a string or as a number.
#[derive(Clone, Debug)]
struct Value(String);

impl Parameters {
    pub fn pairs(&self) -> Vec<(&str, &str)> {
        let mut pairs = Vec::new();
        for (name, Value(value)) in &self.0 {
            pairs.push((name.as_str(), value.as_str()));
        }
        pairs
    }
}

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        UntaggedEnumVisitor::new()
            .string(|text| Ok(Self(text.to_owned())))
            .i64(|number| Ok(Self(number.to_string())))
            .deserialize(deserializer)
    }
}
