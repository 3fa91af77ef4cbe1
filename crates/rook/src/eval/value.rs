//! What expressions evaluate to.

use std::rc::Rc;

use chai_core::Result;
use chai_number::Number;

use super::errors::{self, Found};
use super::list::List;
use super::scope::Scope;
use crate::scope::tree::{Builtin, Function, Infix, Literal, Operator};

/// A value of the tree engine.
#[expect(missing_docs, reason = "they are Rook's sorts of value")]
#[derive(Clone)]
#[repr(u64)] // A tag of a whole word makes values quicker to copy.
pub enum Value {
    Void,
    Integer(Number),
    Boolean(bool),
    String(Rc<String>),
    List(List),
    Builtin(Builtin),
    /// A function, and the scope in which it was written.
    Closure(Rc<Function>, Scope),
}

impl Value {
    /// As much of the value as a message tells.
    pub fn found(&self) -> Found<'_> {
        match self {
            Value::Void => Found::Void,
            Value::Integer(number) => Found::Integer(number),
            Value::Boolean(truth) => Found::Boolean(*truth),
            Value::String(text) => Found::String(text),
            Value::List(_) => Found::List,
            Value::Builtin(_) | Value::Closure(..) => Found::Function,
        }
    }

    /// The value as operand `index` of `&&` or `||`.
    pub fn truth(self, infix: Infix, index: usize) -> Result<bool> {
        match self {
            Value::Boolean(truth) => Ok(truth),
            other => Err(errors::wrong_argument(infix.into(), index, other.found())),
        }
    }

    pub(super) fn negate(self) -> Result<Value> {
        match self {
            Value::Integer(number) => Ok(Value::Integer(-&number)),
            other => Err(errors::not_negatable(other.found())),
        }
    }

    pub(super) fn not(self) -> Result<Value> {
        match self {
            Value::Boolean(truth) => Ok(Value::Boolean(!truth)),
            other => {
                Err(errors::wrong_argument(Builtin::Operator(Operator::Not), 0, other.found()))
            }
        }
    }
}

impl From<&Literal> for Value {
    #[inline(always)]
    fn from(literal: &Literal) -> Value {
        match literal {
            Literal::Integer(number) => Value::Integer(number.clone()),
            Literal::Boolean(truth) => Value::Boolean(*truth),
            Literal::String(text) => Value::String(text.clone()),
        }
    }
}
