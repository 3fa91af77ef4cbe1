//! What Rook does when an instruction meets anything but the common case. The messages are the
//! tree interpreter's own.

use chai_core::{Error, Name, Result, Run, Span};
use rook::errors::{self, Found};
use rook::internals::tree::{Builtin, Declaration, Expr, Literal};
use smallvec::SmallVec;

use super::builtins::apply;
use super::values::{advance, describe, print};
use crate::compiler::Register;
use crate::instruction::Op;
use crate::machine::Machine;
use crate::program::{self, Meaning, Origin, Site};
use crate::value::{Tag, Value};

#[derive(Clone, Copy)]
pub enum Rule<'t> {
    /// A built-in of one or two arguments, or an operator.
    Builtin(Builtin),
    Negate,
    /// A call of this callee.
    Call(&'t Expr),
    /// An iteration of a `for` over the list at this place.
    Next(Span),
    /// Takes a list apart into this register and the next, and says whether it has an item.
    Split(Register),
    /// Whether a value fits this pattern.
    Fits(&'t Literal),
    // The rest only find fault.
    /// The operand is not what is needed, and this makes the error.
    Wrong(fn(Found<'_>) -> Error),
    /// This operand of `&&`, `||` or `!` is not a boolean.
    Logical(Builtin, usize),
    Unbound(&'t Name, &'t Error),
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
        let operands @ [a, _] = machine.operands();
        let result = match self {
            Rule::Builtin(builtin) => apply(machine, builtin, &operands[..builtin.arity()], run)?,
            Rule::Negate => match machine.heap.number(a) {
                Some(number) => machine.heap.add_number(-&number),
                None => return Err(describe(machine, a, errors::not_negatable)),
            },
            Rule::Call(callee) => match call(machine, callee, run)? {
                Some(result) => result,
                None => return machine.admit_call(run),
            },
            Rule::Next(place) => Value::boolean(next_iteration(machine, a, place, run)?),
            Rule::Split(to) => {
                let (head, tail) = advance(machine, a, run)?;
                machine.registers(to)[..2].copy_from_slice(&[head.unwrap_or(Value::VOID), tail]);
                Value::boolean(head.is_some())
            }
            Rule::Fits(literal) => {
                Value::boolean(describe(machine, a, |found| found.fits(literal)))
            }
            Rule::Wrong(error) => return Err(describe(machine, a, error)),
            Rule::Logical(operator, side) => {
                return Err(describe(machine, a, |it| errors::wrong_argument(operator, side, it)));
            }
            Rule::Unbound(_, error) => return Err(error.clone()),
            Rule::Unset(name, declaration) => return Err(errors::unset(name, declaration)),
            Rule::AssignedTooEarly(name, declaration) => {
                return Err(errors::assigned_too_early(name, declaration));
            }
        };
        machine.conclude(result);
        Ok(())
    }
}

/// Moves the loop in hand on to the first item of `list`, and says whether there is one.
fn next_iteration(machine: &mut Machine, list: Value, place: Span, run: &mut Run) -> Result<bool> {
    let (item, rest) = advance(machine, list, run).map_err(|error| error.at(place))?;
    if let (Some(item), Op::Next { cursor, .. }) = (item, machine.op()) {
        // From here on, the loop can count through a range without allocating.
        let (rest, end) = machine.heap.small_range(rest).unwrap_or((rest, Value::VOID));
        machine.registers(cursor)[..3].copy_from_slice(&[rest, end, item]);
        machine.step(run)?;
    }
    Ok(item.is_some())
}

/// Checks the call in hand. If it is of a built-in or a constructor, makes it and gives the result.
#[inline]
fn call(machine: &mut Machine, written: &Expr, run: &mut Run) -> Result<Option<Value>> {
    let (callee, arguments) = machine.call_in_hand();
    if callee.is(Tag::Builtin) {
        let builtin = Builtin::numbered(callee.address());
        return match *arguments {
            [a, b] => apply(machine, builtin, &[a, b], run),
            _ => apply(machine, builtin, &SmallVec::<[_; 4]>::from_slice(arguments), run),
        }
        .map(Some);
    } else if callee.is(Tag::Constructor) {
        let (constructor, count) = &machine.program.constructors[callee.number() as usize];
        if arguments.len() != *count {
            return Err(errors::wrong_count_for(constructor.name(), *count, arguments.len()));
        }
        let fields = SmallVec::<[_; 4]>::from_slice(arguments);
        return Ok(Some(machine.heap.construct(callee.number(), &fields)));
    }
    let Some(Origin::Rook(function)) = machine.function(callee).map(|it| it.origin) else {
        return Err(describe(machine, callee, |found| errors::not_a_function(written, found)));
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

/// The printed value of a program that has ended, or its error with the calls that were pending.
pub fn finish(machine: &mut Machine, result: Result<Value>, run: &mut Run) -> Result<String> {
    let printed = result.and_then(|value| print(machine, value, run));
    printed.map_err(|error| error.with_calls(machine.pending_calls().map(place_of_call)))
}

/// A generator that works for a loop is placed at the loop's list.
fn place_of_call(site: &Site) -> Span {
    match site.meaning {
        Some(Meaning { rule: program::Rule::Rook(Rule::Next(list)), .. }) => list,
        _ => site.span,
    }
}
