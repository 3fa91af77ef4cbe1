//! What Rook does when an instruction meets anything but the common case. The messages are the
//! tree interpreter's own.

use chai_core::{Error, Name, Result, Run, Span};
use rook::internals::errors::{self, Found};
use rook::internals::tree::{Builtin, Declaration, Form};

use super::builtins::{BUILTINS, advance, apply};
use crate::instruction::Op;
use crate::machine::Machine;
use crate::program::{self, Origin};
use crate::value::{Tag, Value};

#[derive(Clone, Copy)]
pub enum Rule<'t> {
    /// A built-in or an operator.
    Builtin(Builtin),
    Negate,
    /// A call of the callee at this place.
    Call(Span),
    /// A turn of a `for` over the list at this place.
    Next(Span),
    // The rest only find fault.
    Condition,
    /// This operand of `&&`, `||` or `!` is not a boolean.
    Logical(Builtin, usize),
    Walk,
    /// A [`Form::Unbound`].
    Unbound(&'t Form),
    Unset(&'t Name, &'t Declaration),
    AssignedTooEarly(&'t Name, &'t Declaration),
}

impl<'t> From<Rule<'t>> for program::Rule<'t> {
    fn from(rule: Rule<'t>) -> program::Rule<'t> {
        program::Rule::Rook(rule)
    }
}

impl Rule<'_> {
    #[inline]
    pub fn follow(self, machine: &mut Machine, run: &mut Run) -> Result<()> {
        let [a, b] = machine.operands();
        let result = match (self, machine.op()) {
            (Rule::Next(place), Op::Next { cursor, .. }) => {
                let (item, rest) = advance(machine, a, run).map_err(|error| error.at(place))?;
                if let Some(item) = item {
                    // From here on, the loop can count through a range without allocating.
                    let (rest, end) = machine.heap.small_range(rest).unwrap_or((rest, Value::VOID));
                    machine.registers(cursor)[..3].copy_from_slice(&[rest, end, item]);
                    machine.step(run)?;
                }
                Value::boolean(item.is_some())
            }
            (Rule::Builtin(builtin), _) => apply(machine, builtin, a, b, run)?,
            (Rule::Negate, _) if let Some(number) = machine.heap.number(a) => {
                machine.heap.add_number(-&number)
            }
            (Rule::Call(place), _) => match callee(machine, place)? {
                Some((builtin, [a, b])) => apply(machine, builtin, a, b, run)?,
                None => return machine.admit_call(run),
            },
            _ => return Err(describe(machine, a, |found| self.fault(found))),
        };
        machine.conclude(result);
        Ok(())
    }

    #[cold]
    fn fault(self, found: Found<'_>) -> Error {
        match self {
            Rule::Negate => errors::not_negatable(found),
            Rule::Logical(operator, side) => errors::wrong_argument(operator, side, found),
            Rule::Walk => errors::not_a_list(found),
            Rule::Unbound(Form::Unbound(name, near)) => errors::unbound(name, near.as_deref()),
            Rule::Unset(name, declaration) => errors::unset(name, declaration),
            Rule::AssignedTooEarly(name, declaration) => {
                errors::assigned_too_early(name, declaration)
            }
            _ => errors::not_a_condition(found),
        }
    }
}

/// Checks the call in hand. If it is a built-in's, gives that and the arguments.
fn callee(machine: &Machine, place: Span) -> Result<Option<(Builtin, [Value; 2])>> {
    let (callee, arguments) = machine.call_in_hand();
    if callee.is(Tag::Builtin) {
        let builtin = BUILTINS[callee.address()];
        if arguments.len() != builtin.arity() {
            return Err(errors::wrong_count_for(builtin, arguments.len()));
        }
        return Ok(Some((builtin, [arguments[0], *arguments.get(1).unwrap_or(&Value::VOID)])));
    }
    let Some(Origin::Rook(function)) = machine.function(callee).map(|it| it.origin) else {
        return Err(describe(machine, callee, errors::not_a_function).at(place));
    };
    if arguments.len() != function.parameters.len() {
        return Err(errors::wrong_count(function, arguments.len()));
    }
    for (parameter, &argument) in function.parameters.iter().zip(arguments) {
        describe(machine, argument, |found| match parameter.annotation {
            Some((mark, _)) if !found.is(mark) => Err(errors::against_annotation(parameter, found)),
            _ => Ok(()),
        })?;
    }
    Ok(None)
}

/// Hands `tell` as much of `value` as a message tells.
pub fn describe<T>(machine: &Machine, value: Value, tell: impl FnOnce(Found<'_>) -> T) -> T {
    let number = machine.heap.number(value);
    tell(if let Some(number) = &number {
        Found::Integer(number)
    } else if let Some(truth) = value.as_boolean() {
        Found::Boolean(truth)
    } else if let Some(text) = machine.heap.string(value) {
        Found::String(text)
    } else if value.is_list() {
        Found::List
    } else if value == Value::VOID {
        Found::Void
    } else {
        Found::Function
    })
}
