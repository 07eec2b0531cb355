//! Writing the XML of calls and reading that of responses.
//!
//! It reads XML-RPC as the servers really write it: with any form of date, and with text that is
//! not ASCII.

use base64::prelude::{BASE64_STANDARD, Engine};
use chrono::{DateTime, NaiveDateTime, Utc};
use quick_xml::escape::partial_escape;
use rwb_dump::DumpError;
use rwb_dump::xml::{Cursor, Element, damaged};

use super::value::Value;

/// The result of reading XML, whose errors are those of the cursor that reads it.
type Result<T> = std::result::Result<T, DumpError>;

/// The form of a date in the specification. It names no zone, and is taken to be in UTC.
const DATE: &str = "%Y%m%dT%H:%M:%S";
/// The forms with a zone that servers write too.
const ZONED_DATES: [&str; 2] = ["%Y-%m-%dT%H:%M:%S%#z", "%Y%m%dT%H:%M:%S%#z"];
/// Values that are nested more deeply are refused, to spare the stack. WikiRPC needs three levels.
const DEEPEST: usize = 16;

/// What a `<methodResponse>` says.
#[derive(Debug)]
pub(super) enum MethodResponse {
    /// The call returned this value.
    Returned(Value),
    /// The call failed. What the server left out is empty.
    Fault { code: String, text: String },
}

/// Returns the XML that calls `method`.
pub(super) fn write_call(method: &str, parameters: &[Value]) -> String {
    let mut listed = String::new();
    for value in parameters {
        listed += &element("param", &write_value(value));
    }
    let content = element("methodName", method) + &element("params", &listed);
    let call = element("methodCall", &content);
    format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{call}")
}

fn write_value(value: &Value) -> String {
    let typed = match value {
        Value::Nil => "<nil/>".to_owned(),
        Value::Bool(true) => element("boolean", "1"),
        Value::Bool(false) => element("boolean", "0"),
        Value::Int(number) => element("int", &number.to_string()),
        Value::Text(text) => element("string", &partial_escape(text)),
        Value::Bytes(bytes) => element("base64", &BASE64_STANDARD.encode(bytes)),
        Value::Time(time) => element("dateTime.iso8601", &time.format(DATE).to_string()),
        Value::List(items) => write_array(items),
        Value::Struct(members) => write_struct(members),
    };
    element("value", &typed)
}

fn write_array(items: &[Value]) -> String {
    let data: String = items.iter().map(write_value).collect();
    element("array", &element("data", &data))
}

fn write_struct(members: &[(String, Value)]) -> String {
    let mut content = String::new();
    for (name, value) in members {
        let member = element("name", name) + &write_value(value);
        content += &element("member", &member);
    }
    element("struct", &content)
}

fn element(name: &str, content: &str) -> String {
    format!("<{name}>{content}</{name}>")
}

/// Reads the XML that a server answered a call with.
pub(super) fn read_response(xml: &str) -> Result<MethodResponse> {
    let mut cursor = Cursor::new(xml);
    let root = cursor.next_in("")?;
    if root.is_none_or(|root| root.name() != "methodResponse") {
        return Err(damaged("it is no response"));
    }
    let mut is_fault = false;
    while let Some(element) = cursor.next_in("methodResponse")? {
        match element.name() {
            "fault" => is_fault = true,
            "value" => {
                let value = read_value(&mut cursor, &element, 0)?;
                if !is_fault {
                    return Ok(MethodResponse::Returned(value));
                }
                return Ok(MethodResponse::Fault {
                    code: value.get("faultCode").text().unwrap_or_default(),
                    text: value.get("faultString").text().unwrap_or_default(),
                });
            }
            _ => {}
        }
    }
    Err(damaged("it holds no value"))
}

/// Reads the `<value>` that has just begun, up to its end.
fn read_value(cursor: &mut Cursor<'_>, element: &Element<'_>, depth: usize) -> Result<Value> {
    if depth > DEEPEST {
        return Err(damaged("it is nested too deeply"));
    }
    // A value that names no type is a string.
    if element.is_empty() || cursor.is_at_plain_text() {
        return Ok(Value::Text(cursor.text(element)?));
    }
    let Some(typed) = cursor.next_in("value")? else {
        return Err(damaged("a value is not closed"));
    };
    let value = match typed.name() {
        "array" => Value::List(read_children(cursor, &typed, depth)?.values),
        "struct" => {
            let Children { names, values } = read_children(cursor, &typed, depth)?;
            Value::Struct(names.into_iter().zip(values).collect())
        }
        kind => {
            let text = cursor.text(&typed)?;
            parse_scalar(kind, text).ok_or_else(|| damaged(format!("a bad <{kind}>")))?
        }
    };
    cursor.skip(element)?;
    Ok(value)
}

/// What an `<array>` or a `<struct>` holds. Only a struct has names, one for each value.
#[derive(Default)]
struct Children {
    names: Vec<String>,
    values: Vec<Value>,
}

/// Reads the `<array>` or `<struct>` that has just begun, up to its end.
fn read_children(cursor: &mut Cursor<'_>, parent: &Element<'_>, depth: usize) -> Result<Children> {
    let mut children = Children::default();
    if parent.is_empty() {
        return Ok(children);
    }
    while let Some(element) = cursor.next_in(parent.name())? {
        match element.name() {
            "name" => children.names.push(cursor.text(&element)?),
            "value" => {
                let value = read_value(cursor, &element, depth + 1)?;
                children.values.push(value);
            }
            _ => {}
        }
    }
    Ok(children)
}

/// Reads the `text` of an element such as `<int>`. A `kind` that is not known gives `Nil`.
fn parse_scalar(kind: &str, text: String) -> Option<Value> {
    let trimmed = text.trim();
    match kind {
        "string" | "double" => Some(Value::Text(text)),
        "int" | "i4" | "i8" => trimmed.parse().ok().map(Value::Int),
        "boolean" => Some(Value::Bool(trimmed == "1")),
        "base64" => {
            let unbroken = trimmed.replace(char::is_whitespace, "");
            BASE64_STANDARD.decode(unbroken).ok().map(Value::Bytes)
        }
        "dateTime.iso8601" => parse_time(trimmed).map(Value::Time),
        _ => Some(Value::Nil),
    }
}

fn parse_time(text: &str) -> Option<DateTime<Utc>> {
    for form in ZONED_DATES {
        if let Ok(time) = DateTime::parse_from_str(text, form) {
            return Some(time.to_utc());
        }
    }
    let time = NaiveDateTime::parse_from_str(text, DATE).ok()?;
    Some(time.and_utc())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn read(value: &str) -> Result<Value> {
        let xml =
            format!("<methodResponse><params><param>{value}</param></params></methodResponse>");
        match read_response(&xml)? {
            MethodResponse::Returned(value) => Ok(value),
            fault @ MethodResponse::Fault { .. } => panic!("{fault:?}"),
        }
    }

    #[test]
    fn servers_own_spellings_are_read() {
        for date in [
            "19700101T00:01:00",
            "1970-01-01T01:01:00+01:00",
            "19700101T00:01:00Z",
        ] {
            let xml = format!("<value>\n <dateTime.iso8601>{date}</dateTime.iso8601>\n</value>");
            assert_eq!(read(&xml).unwrap().time().unwrap().timestamp(), 60);
        }

        let untyped = read("<value> a &amp; b\n</value>").unwrap();
        assert_eq!(untyped, " a & b\n".into());

        let bytes = read("<value><base64>w6\n k=</base64></value>").unwrap();
        assert_eq!(bytes.text().unwrap(), "é");

        assert!(read(&"<value><array><data>".repeat(100_000)).is_err());
    }

    fn values() -> impl Strategy<Value = Value> {
        let leaf = prop_oneof![
            "[ <>&\\]a\né]*".prop_map(Value::Text),
            any::<i64>().prop_map(Value::Int)
        ];
        leaf.prop_recursive(3, 16, 4, |inner| {
            let items = prop::collection::vec(inner.clone(), 0..4);
            let members = prop::collection::vec(("[a-z]+", inner), 0..4);
            prop_oneof![items.prop_map(Value::List), members.prop_map(Value::Struct)]
        })
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn what_is_written_is_read_back(value in values()) {
            prop_assert_eq!(read(&write_value(&value)).unwrap(), value);
        }
    }
}
