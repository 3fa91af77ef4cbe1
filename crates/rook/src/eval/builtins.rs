//! What the built-in functions and the operators do.

use std::rc::Rc;

use chai_core::{Metered, Result, Run};
use chai_number::Number;

use super::errors;
use super::interp::Interpreter;
use super::list::{List, State};
use super::value::Value;
use crate::scope::tree::{Builtin, Infix, Operator};

impl Interpreter<'_> {
    #[inline(never)] // Its locals would add to the stack of every pending call.
    pub(super) fn apply(&mut self, builtin: Builtin, arguments: Vec<Value>) -> Result<Value> {
        if arguments.len() != builtin.arity() {
            return Err(errors::wrong_count_for(builtin, arguments.len()));
        }
        // The arguments are moved out, so that `length` holds on to nothing that it has passed.
        let mut arguments = arguments.into_iter();
        let [first, second] = [(); 2].map(|()| arguments.next().unwrap_or(Value::Void));
        Ok(match (builtin, first, second) {
            (Builtin::Operator(Operator::Infix(infix)), a, b) => self.operate(infix, a, b)?,
            (Builtin::Operator(Operator::Not), operand, _) => operand.not()?,
            (Builtin::Print, value, _) => {
                let text = self.text(value)?;
                self.run.write(&format!("{text}\n"))?;
                Value::Void
            }
            (Builtin::Str, value, _) => Value::String(self.text(value)?),
            (Builtin::Cons, item, Value::List(rest)) => {
                Value::List(List::new(State::Item(item, rest)))
            }
            (Builtin::Head, Value::List(mut list), _) => {
                self.advance(&mut list)?.ok_or_else(|| errors::empty_list(builtin))?
            }
            (Builtin::Tail, Value::List(mut list), _) => {
                self.advance(&mut list)?.ok_or_else(|| errors::empty_list(builtin))?;
                Value::List(list)
            }
            (Builtin::Empty, Value::List(mut list), _) => {
                Value::Boolean(self.advance(&mut list)?.is_none())
            }
            (Builtin::Length, Value::List(mut list), _) => {
                let mut length = 0;
                while self.advance(&mut list)?.is_some() {
                    length += 1;
                }
                Value::Integer(Number::from(length))
            }
            (Builtin::Range, Value::Integer(from), Value::Integer(to)) => {
                Value::List(List::new(State::Range(from, to)))
            }
            (Builtin::Concat, Value::String(left), Value::String(right)) => {
                self.run.reserve(left.len() + right.len())?;
                self.run.work((left.len() + right.len()) / 16)?;
                Value::String(Rc::new([left.as_str(), right.as_str()].concat()))
            }
            (_, first, second) => {
                return Err(errors::wrong_arguments(builtin, first.found(), second.found()));
            }
        })
    }

    /// Applies a binary operator to operands that have both been evaluated.
    #[inline(never)] // As for `apply`.
    pub(super) fn operate(&mut self, infix: Infix, left: Value, right: Value) -> Result<Value> {
        Ok(Value::Boolean(match (infix, left, right) {
            (_, Value::Integer(a), Value::Integer(b)) => return calculate(infix, &a, &b, self.run),
            (Infix::And, Value::Boolean(a), Value::Boolean(b)) => a && b,
            (Infix::Or, Value::Boolean(a), Value::Boolean(b)) => a || b,
            (Infix::Equal, a, b) => self.equal(infix, a, b)?,
            (Infix::NotEqual, a, b) => !self.equal(infix, a, b)?,
            (_, a, b) => return Err(errors::wrong_arguments(infix.into(), a.found(), b.found())),
        }))
    }

    fn equal(&mut self, infix: Infix, left: Value, right: Value) -> Result<bool> {
        match (left, right) {
            (Value::Void, Value::Void) => Ok(true),
            (Value::Integer(a), Value::Integer(b)) => Ok(a == b),
            (Value::Boolean(a), Value::Boolean(b)) => Ok(a == b),
            (Value::String(a), Value::String(b)) => self.run.work(a.len() / 64).map(|()| a == b),
            (Value::List(mut left), Value::List(mut right)) => self.nested(|it| {
                loop {
                    match (it.advance(&mut left)?, it.advance(&mut right)?) {
                        (Some(a), Some(b)) => {
                            if !it.equal(infix, a, b)? {
                                return Ok(false);
                            }
                        }
                        (a, b) => return Ok(a.is_none() && b.is_none()),
                    }
                }
            }),
            (a, b) => Err(errors::incomparable(infix, a.found(), b.found())),
        }
    }

    /// What `print` writes: a string as it is, and any other value in its printed form.
    fn text(&mut self, value: Value) -> Result<Rc<String>> {
        match value {
            Value::String(text) => Ok(text),
            other => self.printed(other).map(Rc::new),
        }
    }
}

/// Applies a binary operator to two integers.
#[inline]
pub fn calculate(infix: Infix, a: &Number, b: &Number, run: &mut Run) -> Result<Value> {
    a.admit(run)?;
    let number = match infix {
        Infix::Add => a + b,
        Infix::Subtract => a - b,
        Infix::Multiply => a * b,
        Infix::Divide => a.quotient(b)?,
        Infix::Remainder => a.remainder(b)?,
        Infix::Equal => return Ok(Value::Boolean(a == b)),
        Infix::NotEqual => return Ok(Value::Boolean(a != b)),
        Infix::Less => return Ok(Value::Boolean(a < b)),
        Infix::LessOrEqual => return Ok(Value::Boolean(a <= b)),
        Infix::Greater => return Ok(Value::Boolean(a > b)),
        Infix::GreaterOrEqual => return Ok(Value::Boolean(a >= b)),
        Infix::And | Infix::Or => {
            return Err(errors::wrong_argument(infix.into(), 0, errors::Found::Integer(a)));
        }
    };
    number.admit(run)?;
    Ok(Value::Integer(number))
}
