//! The operators between two values, with PHP 8's meaning.

use std::cmp::Ordering;

use super::value::Value;

/// From those that bind least.
pub(super) const LEVELS: [&[&str]; 7] = [
    &["||"],
    &["&&"],
    &["==", "!=", "<>", "===", "!=="],
    &["<", "<=", ">", ">="],
    &["."],
    &["+", "-"],
    &["*", "/", "%"],
];

pub(super) fn apply(operator: &str, left: Value, right: &Value) -> Result<Value, String> {
    let order = || compare(&left, right);
    Ok(Value::Bool(match operator {
        "||" => left.is_true() || right.is_true(),
        "&&" => left.is_true() && right.is_true(),
        "===" => left == *right,
        "!==" => left != *right,
        "==" => order() == Some(Ordering::Equal),
        "!=" | "<>" => order() != Some(Ordering::Equal),
        "<" => order().is_some_and(Ordering::is_lt),
        "<=" => order().is_some_and(Ordering::is_le),
        ">" => order().is_some_and(Ordering::is_gt),
        ">=" => order().is_some_and(Ordering::is_ge),
        "." => return Ok(Value::Text(left.into_text() + &right.text())),
        _ => return arithmetic(operator, &left.number()?, &right.number()?),
    }))
}

fn compare(left: &Value, right: &Value) -> Option<Ordering> {
    match (left, right) {
        (Value::Null, Value::Text(_)) | (Value::Text(_), Value::Null) => {
            Some(left.text().cmp(&right.text()))
        }
        (Value::Null | Value::Bool(_), _) | (_, Value::Null | Value::Bool(_)) => {
            Some(left.is_true().cmp(&right.is_true()))
        }
        _ => match left.numeric().zip(right.numeric()) {
            Some((Value::Int(left), Value::Int(right))) => Some(left.cmp(&right)),
            Some((left, right)) => left.float().partial_cmp(&right.float()),
            None => Some(left.text().cmp(&right.text())),
        },
    }
}

/// Whole numbers stay whole for as long as the result is exact.
fn arithmetic(operator: &str, left: &Value, right: &Value) -> Result<Value, String> {
    let (a, b) = (left.int()?, right.int()?);
    let (whole, fraction) = match operator {
        "+" => (a.checked_add(b), left.float() + right.float()),
        "-" => (a.checked_sub(b), left.float() - right.float()),
        "*" => (a.checked_mul(b), left.float() * right.float()),
        "/" if right.is_true() => (
            a.checked_div(b).filter(|_| a.checked_rem(b) == Some(0)),
            left.float() / right.float(),
        ),
        "%" if b != 0 => return Ok(Value::Int(a.wrapping_rem(b))),
        _ => return Err("this divides by zero".to_owned()),
    };
    Ok(whole
        .filter(|_| matches!((left, right), (Value::Int(_), Value::Int(_))))
        .map_or(Value::Float(fraction), Value::Int))
}
