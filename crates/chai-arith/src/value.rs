//! What an expression evaluates to.

use chai_core::{Print, Printer, Result};
use chai_number::Number;

use crate::primitives::Operand;

#[derive(Clone)]
pub enum Value {
    Num(Number),
    Bool(bool),
}

impl Operand for Value {
    fn number(number: Number) -> Value {
        Value::Num(number)
    }

    fn boolean(truth: bool) -> Value {
        Value::Bool(truth)
    }

    fn as_number(&self) -> Option<&Number> {
        if let Value::Num(number) = self { Some(number) } else { None }
    }

    fn as_boolean(&self) -> Option<bool> {
        if let Value::Bool(truth) = self { Some(*truth) } else { None }
    }

    fn describe(&self) -> String {
        match self {
            Value::Num(_) => format!("the number {}", self.sketch().text),
            Value::Bool(truth) => format!("the boolean `{truth}`"),
        }
    }
}

impl Print for Value {
    fn print(&self, out: &mut Printer<'_>) -> Result<()> {
        match self {
            Value::Num(number) => number.print(out),
            Value::Bool(truth) => truth.print(out),
        }
    }
}
