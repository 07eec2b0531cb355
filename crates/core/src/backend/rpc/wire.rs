//! XML-RPC as the servers really write it: with any form of date, and with text that is not ASCII.

use base64::prelude::{BASE64_STANDARD, Engine};
use chrono::{DateTime, NaiveDateTime, Utc};
use quick_xml::escape::partial_escape;
use rwb_dump::DumpError;
use rwb_dump::xml::{Cursor, Element, damaged};

type Result<T> = std::result::Result<T, DumpError>;

const DATE: &str = "%Y%m%dT%H:%M:%S";
/// WikiRPC needs three levels.
const DEEPEST: usize = 16;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Value {
    Nil,
    Bool(bool),
    Int(i64),
    Text(String),
    Bytes(Vec<u8>),
    Time(DateTime<Utc>),
    List(Vec<Value>),
    Struct(Vec<(String, Value)>),
}

pub(super) fn write_call(method: &str, parameters: &[Value]) -> String {
    let parameters = parameters
        .iter()
        .map(|value| tagged("param", &value.to_xml()))
        .collect::<String>();
    let call = tagged("methodName", method) + &tagged("params", &parameters);
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{}",
        tagged("methodCall", &call)
    )
}

/// The value, and whether it describes a fault.
pub(super) fn read_response(xml: &str) -> Result<(Value, bool)> {
    let (mut cursor, mut is_fault) = (Cursor::new(xml), false);
    cursor
        .next_in("")?
        .filter(|root| root.name() == "methodResponse")
        .ok_or_else(|| damaged("it is no response"))?;
    while let Some(element) = cursor.next_in("methodResponse")? {
        match element.name() {
            "value" => return Ok((Value::read(&mut cursor, &element, 0)?, is_fault)),
            name => is_fault |= name == "fault",
        }
    }
    Err(damaged("it holds no value"))
}

fn tagged(name: &str, content: &str) -> String {
    format!("<{name}>{content}</{name}>")
}

impl Value {
    pub fn structure<const N: usize>(members: [(&str, Self); N]) -> Self {
        Self::Struct(members.map(|(name, value)| (name.to_owned(), value)).into())
    }

    /// A struct's member, which is `Nil` if it is absent.
    pub fn get(&self, name: &str) -> &Self {
        let Self::Struct(members) = self else {
            return &Self::Nil;
        };
        members
            .iter()
            .find(|(given, _)| given == name)
            .map_or(&Self::Nil, |(_, value)| value)
    }

    /// PHP writes a list with a gap in its keys as a struct.
    pub fn items(&self) -> Vec<&Self> {
        match self {
            Self::List(items) => items.iter().collect(),
            Self::Struct(members) => members.iter().map(|(_, value)| value).collect(),
            _ => Vec::new(),
        }
    }

    /// PHP writes a name such as `2024` as a number.
    pub fn text(&self) -> Option<String> {
        match self {
            Self::Text(text) => Some(text.clone()),
            Self::Bytes(bytes) => String::from_utf8(bytes.clone()).ok(),
            Self::Int(number) => Some(number.to_string()),
            _ => None,
        }
    }

    pub fn number(&self) -> Option<u64> {
        self.text()?.trim().parse().ok()
    }

    pub fn time(&self) -> Option<DateTime<Utc>> {
        if let Self::Time(time) = self {
            Some(*time)
        } else {
            None
        }
    }

    fn to_xml(&self) -> String {
        let member = |(name, value): &(String, Self)| {
            tagged("member", &(tagged("name", name) + &value.to_xml()))
        };
        let typed = match self {
            Self::Nil => "<nil/>".to_owned(),
            Self::Bool(is_true) => tagged("boolean", &u8::from(*is_true).to_string()),
            Self::Int(number) => tagged("int", &number.to_string()),
            Self::Text(text) => tagged("string", &partial_escape(text)),
            Self::Bytes(bytes) => tagged("base64", &BASE64_STANDARD.encode(bytes)),
            Self::Time(time) => tagged("dateTime.iso8601", &time.format(DATE).to_string()),
            Self::List(items) => tagged(
                "array",
                &tagged("data", &items.iter().map(Self::to_xml).collect::<String>()),
            ),
            Self::Struct(members) => {
                tagged("struct", &members.iter().map(member).collect::<String>())
            }
        };
        tagged("value", &typed)
    }

    /// Reads the `<value>` that has just begun, up to its end.
    fn read(cursor: &mut Cursor<'_>, value: &Element<'_>, depth: usize) -> Result<Self> {
        if depth > DEEPEST {
            return Err(damaged("it is nested too deeply"));
        } else if value.is_empty() || cursor.is_at_plain_text() {
            return cursor.text(value).map(Self::Text);
        }
        let kind = cursor
            .next_in("value")?
            .ok_or_else(|| damaged("a value is not closed"))?;
        let read = match kind.name() {
            "array" | "struct" => Self::read_container(cursor, &kind, depth)?,
            name => Self::scalar(name, cursor.text(&kind)?)
                .ok_or_else(|| damaged(format!("a bad <{name}>")))?,
        };
        cursor.skip(value).map(|()| read)
    }

    fn read_container(cursor: &mut Cursor<'_>, kind: &Element<'_>, depth: usize) -> Result<Self> {
        let (mut names, mut values) = (Vec::new(), Vec::new());
        while let Some(element) = if kind.is_empty() {
            None
        } else {
            cursor.next_in(kind.name())?
        } {
            match element.name() {
                "name" => names.push(cursor.text(&element)?),
                "value" => values.push(Self::read(cursor, &element, depth + 1)?),
                _ => {}
            }
        }
        Ok(if kind.name() == "array" {
            Self::List(values)
        } else {
            Self::Struct(names.into_iter().zip(values).collect())
        })
    }

    fn scalar(kind: &str, text: String) -> Option<Self> {
        let word = text.trim();
        Some(match kind {
            "string" | "double" => Self::Text(text),
            "int" | "i4" | "i8" => Self::Int(word.parse().ok()?),
            "boolean" => Self::Bool(word == "1"),
            "base64" => Self::Bytes(
                BASE64_STANDARD
                    .decode(word.replace(char::is_whitespace, ""))
                    .ok()?,
            ),
            "dateTime.iso8601" => {
                let zoned = ["%Y-%m-%dT%H:%M:%S%#z", "%Y%m%dT%H:%M:%S%#z"];
                let zoned = zoned
                    .iter()
                    .find_map(|form| Some(DateTime::parse_from_str(word, form).ok()?.to_utc()));
                Self::Time(
                    zoned.or_else(|| {
                        Some(NaiveDateTime::parse_from_str(word, DATE).ok()?.and_utc())
                    })?,
                )
            }
            _ => Self::Nil,
        })
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn read(value: &str) -> Result<Value> {
        Ok(read_response(&format!(
            "<methodResponse><params><param>{value}</param></params></methodResponse>"
        ))?
        .0)
    }

    #[test]
    fn servers_own_spellings_are_read() {
        for date in [
            "19700101T00:01:00",
            "1970-01-01T01:01:00+01:00",
            "19700101T00:01:00Z",
        ] {
            let value = read(&format!(
                "<value>\n <dateTime.iso8601>{date}</dateTime.iso8601>\n</value>"
            ))
            .unwrap();
            assert_eq!(value.time().unwrap().timestamp(), 60);
        }
        assert_eq!(
            read("<value> a &amp; b\n</value>").unwrap(),
            " a & b\n".into()
        );
        assert_eq!(
            read("<value><base64>w6\n k=</base64></value>")
                .unwrap()
                .text()
                .unwrap(),
            "é"
        );
        assert!(read(&"<value><array><data>".repeat(100_000)).is_err());
    }

    fn values() -> impl Strategy<Value = Value> {
        let leaf = prop_oneof![
            "[ <>&\\]a\né]*".prop_map(Value::Text),
            any::<i64>().prop_map(Value::Int)
        ];
        leaf.prop_recursive(3, 16, 4, |inner| {
            let members =
                prop::collection::vec(("[a-z]+", inner.clone()), 0..4).prop_map(Value::Struct);
            prop_oneof![
                prop::collection::vec(inner, 0..4).prop_map(Value::List),
                members
            ]
        })
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn what_is_written_is_read_back(value in values()) {
            prop_assert_eq!(read(&value.to_xml()).unwrap(), value);
        }
    }
}
