//! This module has the operators between two values, which mean what they do in PHP 8.

use std::cmp::Ordering;

use super::value::Value;

const DIVISION_BY_ZERO: &str = "this divides by zero";

/// A level lists the operators that bind equally tightly, each with its symbol.
pub(super) type Level = &'static [(&'static str, Operator)];

/// These are the levels of operators, from the one that binds least.
pub(super) const PRECEDENCE: [Level; 7] = [
    &[("||", Operator::Or)],
    &[("&&", Operator::And)],
    &[
        ("==", Operator::Equal),
        ("!=", Operator::NotEqual),
        ("<>", Operator::NotEqual),
        ("===", Operator::Identical),
        ("!==", Operator::NotIdentical),
    ],
    &[
        ("<", Operator::Less),
        ("<=", Operator::LessOrEqual),
        (">", Operator::Greater),
        (">=", Operator::GreaterOrEqual),
    ],
    &[(".", Operator::Concatenate)],
    &[("+", Operator::Add), ("-", Operator::Subtract)],
    &[
        ("*", Operator::Multiply),
        ("/", Operator::Divide),
        ("%", Operator::Remainder),
    ],
];

/// An operator makes one value of two.
#[derive(Clone, Copy)]
pub(super) enum Operator {
    Or,
    And,
    Equal,
    NotEqual,
    /// The two values are of the same type, and equal.
    Identical,
    NotIdentical,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Concatenate,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

impl Operator {
    /// Returns whether `left` alone decides the result, so that the right side is not evaluated.
    pub fn is_decided_by(self, left: &Value) -> bool {
        match self {
            Self::Or => left.is_true(),
            Self::And => !left.is_true(),
            _ => false,
        }
    }

    pub fn apply(self, left: Value, right: &Value) -> Result<Value, String> {
        let is_true = match self {
            Self::Or => left.is_true() || right.is_true(),
            Self::And => left.is_true() && right.is_true(),
            Self::Identical => left == *right,
            Self::NotIdentical => left != *right,
            Self::Equal => compare(&left, right) == Some(Ordering::Equal),
            Self::NotEqual => compare(&left, right) != Some(Ordering::Equal),
            Self::Less => compare(&left, right).is_some_and(Ordering::is_lt),
            Self::LessOrEqual => compare(&left, right).is_some_and(Ordering::is_le),
            Self::Greater => compare(&left, right).is_some_and(Ordering::is_gt),
            Self::GreaterOrEqual => compare(&left, right).is_some_and(Ordering::is_ge),
            Self::Concatenate => return Ok(Value::Text(left.into_text() + &right.text())),
            Self::Add => return calculate(&left, right, i64::checked_add, |a, b| a + b),
            Self::Subtract => return calculate(&left, right, i64::checked_sub, |a, b| a - b),
            Self::Multiply => return calculate(&left, right, i64::checked_mul, |a, b| a * b),
            Self::Divide => return divide(&left, right),
            Self::Remainder => return remainder(&left, right),
        };
        Ok(Value::Bool(is_true))
    }
}

/// Compares two values loosely, as `==` and `<` do. It is `None` if one of them is NaN.
fn compare(left: &Value, right: &Value) -> Option<Ordering> {
    match (left, right) {
        (Value::Null, Value::Text(_)) | (Value::Text(_), Value::Null) => {
            Some(left.text().cmp(&right.text()))
        }
        (Value::Null | Value::Bool(_), _) | (_, Value::Null | Value::Bool(_)) => {
            Some(left.is_true().cmp(&right.is_true()))
        }
        _ => match (left.as_numeric(), right.as_numeric()) {
            (Some(Value::Int(left)), Some(Value::Int(right))) => Some(left.cmp(&right)),
            (Some(left), Some(right)) => left.float().partial_cmp(&right.float()),
            _ => Some(left.text().cmp(&right.text())),
        },
    }
}

/// Calculates with whole numbers if both values are whole and the result is exact, and else with
/// floating-point ones.
fn calculate(
    left: &Value,
    right: &Value,
    with_ints: fn(i64, i64) -> Option<i64>,
    with_floats: fn(f64, f64) -> f64,
) -> Result<Value, String> {
    let left = left.to_number()?;
    let right = right.to_number()?;
    if let Value::Int(left) = left
        && let Value::Int(right) = right
        && let Some(exact) = with_ints(left, right)
    {
        return Ok(Value::Int(exact));
    }
    Ok(Value::Float(with_floats(left.float(), right.float())))
}

fn divide(left: &Value, right: &Value) -> Result<Value, String> {
    let dividend = left.to_number()?;
    let divisor = right.to_number()?;
    if !divisor.is_true() {
        return Err(DIVISION_BY_ZERO.to_owned());
    }
    calculate(&dividend, &divisor, exact_quotient, |a, b| a / b)
}

fn exact_quotient(dividend: i64, divisor: i64) -> Option<i64> {
    if dividend.checked_rem(divisor)? != 0 {
        return None;
    }
    dividend.checked_div(divisor)
}

/// Returns the remainder of the two values' whole parts.
fn remainder(left: &Value, right: &Value) -> Result<Value, String> {
    let dividend = left.to_int()?;
    let divisor = right.to_int()?;
    if divisor == 0 {
        return Err(DIVISION_BY_ZERO.to_owned());
    }
    Ok(Value::Int(dividend.wrapping_rem(divisor)))
}
