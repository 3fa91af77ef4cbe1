//! What expressions evaluate to.

use std::rc::Rc;

use chai_core::{Result, Shared, Span};
use chai_number::Number;

use super::env::Env;
use super::list::List;
use crate::errors::{self, Found};
use crate::scope::tree::{Builtin, Constructor, Function, Infix, Literal};

#[derive(Clone)]
pub enum Value {
    Void,
    Integer(Number),
    Boolean(bool),
    String(Rc<String>),
    List(List),
    /// A tuple, or a value of a declared type.
    Data(Shared<Data>),
    Builtin(Builtin),
    /// One that has fields, as a function.
    Constructor(Constructor),
    /// A function, and the environment in which it was written.
    Closure(Rc<Function>, Env),
}

pub struct Data {
    pub constructor: Constructor,
    pub fields: Vec<Value>,
}

impl Value {
    pub fn data(constructor: Constructor, fields: Vec<Value>) -> Value {
        Value::Data(Shared::new(Data { constructor, fields }))
    }

    /// As much of the value as a message tells.
    pub fn found(&self) -> Found<'_> {
        match self {
            Value::Void => Found::Void,
            Value::Integer(number) => Found::Integer(number),
            Value::Boolean(truth) => Found::Boolean(*truth),
            Value::String(text) => Found::String(text),
            Value::List(_) => Found::List,
            Value::Data(data) => Found::Data(&data.constructor),
            Value::Builtin(_) | Value::Constructor(_) | Value::Closure(..) => Found::Function,
        }
    }

    /// Whether storing it somewhere could close a cycle.
    pub fn holds_others(&self) -> bool {
        match self {
            Value::List(_) | Value::Data(_) | Value::Closure(..) => true,
            Value::Void | Value::Integer(_) | Value::Boolean(_) | Value::String(_) => false,
            Value::Builtin(_) | Value::Constructor(_) => false,
        }
    }

    /// The value as operand `index` of the `&&` or `||` at `operator`.
    pub fn truth(self, infix: Infix, index: usize, operator: Span) -> Result<bool> {
        let Value::Boolean(truth) = self else {
            return Err(errors::wrong_argument(infix.into(), index, self.found()).at(operator));
        };
        Ok(truth)
    }

    pub fn negate(self) -> Result<Value> {
        let Value::Integer(number) = self else { return Err(errors::not_negatable(self.found())) };
        Ok(Value::Integer(-&number))
    }
}

impl From<&Literal> for Value {
    fn from(literal: &Literal) -> Value {
        match literal {
            Literal::Integer(number) => Value::Integer(number.clone()),
            Literal::Boolean(truth) => Value::Boolean(*truth),
            Literal::String(text) => Value::String(text.clone()),
        }
    }
}

/// A constructor with fields is a function, and one without is a value.
impl From<&Constructor> for Value {
    fn from(constructor: &Constructor) -> Value {
        match constructor.arity() {
            0 => Value::data(constructor.clone(), Vec::new()),
            _ => Value::Constructor(constructor.clone()),
        }
    }
}
