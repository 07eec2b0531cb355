//! The values of expressions.

use super::Machine;
use crate::scripts::cbs::functions::check_size;
use crate::scripts::cbs::host::Host;
use crate::scripts::cbs::operators;
use crate::scripts::cbs::program::Expression;
use crate::scripts::cbs::source::Slip;
use crate::scripts::cbs::value::Value;

impl<H: Host> Machine<'_, H> {
    pub(super) fn evaluate(&mut self, expression: &Expression) -> Result<Value, Slip> {
        match expression {
            Expression::Literal(value) => {
                self.steps += value.size() / super::BYTES_IN_A_STEP;
                Ok(value.clone())
            }
            Expression::Variable(at, name) => {
                let value = self.variables.get(name).cloned();
                if value.is_none()
                    && !self
                        .frames
                        .iter()
                        .any(|frame| frame.program.assigned.contains(name))
                {
                    self.misspelt = Some(name.clone());
                }
                self.checked(*at, Ok(value.unwrap_or_default()))
            }
            Expression::Not(operand) => Ok(Value::Bool(!self.evaluate(operand)?.is_true())),
            Expression::Call(at, function, arguments) => {
                let result = (function.call)(&self.evaluate_all(arguments)?, self.context);
                self.checked(*at, result)
            }
            Expression::Chain(first, rest) => {
                let mut value = self.evaluate(first)?;
                for (at, operator, operand) in rest {
                    if matches!((*operator, value.is_true()), ("||", true) | ("&&", false)) {
                        return Ok(Value::Bool(value.is_true()));
                    }
                    let result = operators::apply(operator, value, &self.evaluate(operand)?);
                    value = self.checked(*at, result)?;
                }
                Ok(value)
            }
        }
    }

    /// They count as held while they are gathered, since a call may name one long text any number of times.
    pub(super) fn evaluate_all(&mut self, expressions: &[Expression]) -> Result<Vec<Value>, Slip> {
        let (mut values, held_before) = (Vec::new(), self.bytes_held);
        for expression in expressions {
            let value = self.evaluate(expression)?;
            if let (Err(problem), Expression::Variable(at, _) | Expression::Call(at, ..)) =
                (self.hold(value.size()), expression)
            {
                return Err(Slip::new(*at, problem));
            }
            values.push(value);
        }
        self.bytes_held = held_before;
        Ok(values)
    }

    fn checked(&mut self, at: usize, result: Result<Value, String>) -> Result<Value, Slip> {
        let check = |value: Value| {
            check_size(value.size(), self.limits.text)?;
            self.spend(value.size())
                .and_then(|()| self.hold(0))
                .map(|()| value)
        };
        result
            .and_then(check)
            .map_err(|problem| Slip::new(at, problem))
    }
}
