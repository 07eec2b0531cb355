//! This module is the part of the machine that works out the values of expressions.

use super::{BYTES_IN_A_STEP, Machine};
use crate::scripts::cbs::functions::check_size;
use crate::scripts::cbs::host::Host;
use crate::scripts::cbs::program::{Expression, Operation};
use crate::scripts::cbs::source::ScriptError;
use crate::scripts::cbs::value::Value;

impl<H: Host> Machine<'_, H> {
    pub(super) fn evaluate(&mut self, expression: &Expression) -> Result<Value, ScriptError> {
        match expression {
            Expression::Literal(value) => {
                self.steps_taken += value.size() / BYTES_IN_A_STEP;
                Ok(value.clone())
            }
            Expression::Variable { at, name } => {
                let value = self.read_variable(name);
                self.checked(*at, Ok(value))
            }
            Expression::Not(operand) => Ok(Value::Bool(!self.evaluate(operand)?.is_true())),
            Expression::Call {
                at,
                function,
                arguments,
            } => {
                let values = self.evaluate_all(arguments)?;
                let result = (function.call)(&values, self.context);
                self.checked(*at, result)
            }
            Expression::Chain { first, operations } => self.evaluate_chain(first, operations),
        }
    }

    /// Evaluates the arguments of a call or a command. They count as held while they are gathered,
    /// since they may name one long text any number of times.
    pub(super) fn evaluate_all(
        &mut self,
        expressions: &[Expression],
    ) -> Result<Vec<Value>, ScriptError> {
        let held_before = self.bytes_held;
        let mut values = Vec::new();
        for expression in expressions {
            let value = self.evaluate(expression)?;
            self.bytes_held += value.size();
            // Only these have a place for the error to point at.
            if let Expression::Variable { at, .. } | Expression::Call { at, .. } = expression {
                self.check_bytes_held()
                    .map_err(|problem| ScriptError::new(*at, problem))?;
            }
            values.push(value);
        }
        self.bytes_held = held_before;
        Ok(values)
    }

    fn evaluate_chain(
        &mut self,
        first: &Expression,
        operations: &[Operation],
    ) -> Result<Value, ScriptError> {
        let mut value = self.evaluate(first)?;
        for operation in operations {
            if operation.operator.is_decided_by(&value) {
                return Ok(Value::Bool(value.is_true()));
            }
            let operand = self.evaluate(&operation.operand)?;
            let result = operation.operator.apply(value, &operand);
            value = self.checked(operation.at, result)?;
        }
        Ok(value)
    }

    /// Returns a variable's value. One that is not set, and that no statement sets, is noted as
    /// misspelt.
    fn read_variable(&mut self, name: &str) -> Value {
        if let Some(value) = self.variables.get(name) {
            return value.clone();
        }
        let mut frames = self.frames.iter();
        if !frames.any(|frame| frame.program.assigned.contains(name)) {
            self.misspelt = Some(name.to_owned());
        }
        Value::Null
    }

    /// Returns the value in `result` if it is within the limits. Any error points at the byte `at`.
    fn checked(&mut self, at: usize, result: Result<Value, String>) -> Result<Value, ScriptError> {
        result
            .and_then(|value| self.within_limits(value))
            .map_err(|problem| ScriptError::new(at, problem))
    }

    fn within_limits(&mut self, value: Value) -> Result<Value, String> {
        check_size(value.size(), self.limits.text)?;
        self.count_step(value.size())?;
        self.check_bytes_held()?;
        Ok(value)
    }
}
