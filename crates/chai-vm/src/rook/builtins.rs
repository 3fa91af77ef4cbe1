//! Rook's built-ins and operators in full, on the machine's values.
//!
//! Taking an item from a list can run a generator, and so the collector, which moves things. A
//! value that is needed afterwards waits in `machine.held`.

use chai_core::{Error, Metered, Print, Printer, Result, Run};
use chai_number::Number;
use compact_str::ToCompactString;
use rook::internals::errors::{self, Found};
use rook::internals::tree::{Builtin, Infix, Operator};
use rook::internals::{Value as TreeValue, calculate, write_string};

use super::rules::describe;
use crate::machine::Machine;
use crate::value::{Tag, Value};

/// The value of a built-in is its position here.
#[rustfmt::skip]
pub const BUILTINS: [Builtin; 23] = {
    use {Builtin::*, Infix::*};
    const fn infix(infix: Infix) -> Builtin {
        Operator(self::Operator::Infix(infix))
    }
    [
        Print, Cons, Head, Tail, Empty, Length, Range, Str, Concat, Operator(self::Operator::Not),
        infix(Or), infix(And), infix(Equal), infix(NotEqual),
        infix(Less), infix(LessOrEqual), infix(Greater), infix(GreaterOrEqual),
        infix(Add), infix(Subtract), infix(Multiply), infix(Divide), infix(Remainder),
    ]
};

/// Applies `builtin` to arguments that have been counted. It ignores `b` if it takes only one.
pub fn apply(
    machine: &mut Machine,
    builtin: Builtin,
    a: Value,
    b: Value,
    run: &mut Run,
) -> Result<Value> {
    let is_integer = |value: Value| value.is_small() || value.is(Tag::Number);
    Ok(match builtin {
        Builtin::Operator(Operator::Infix(infix)) => operate(machine, infix, a, b, run)?,
        Builtin::Operator(Operator::Not) if let Some(truth) = a.as_boolean() => {
            Value::boolean(!truth)
        }
        Builtin::Print => {
            let mut line = match machine.heap.string(a) {
                Some(text) => text.to_owned(),
                None => print(machine, a, run)?,
            };
            line.push('\n');
            run.write(&line)?;
            Value::VOID
        }
        Builtin::Str if a.is(Tag::String) => a,
        Builtin::Str => {
            let digits = a.as_small().map(|small| small.to_compact_string());
            let text = match digits.filter(|digits| digits.len() <= run.limits().max_value) {
                Some(digits) => digits,
                None => print(machine, a, run)?.into(),
            };
            machine.heap.add_string(text)
        }
        Builtin::Cons if b.is_list() => machine.heap.allocate(Tag::Pair, [a, b]),
        Builtin::Head | Builtin::Tail | Builtin::Empty if a.is_list() => {
            match (builtin, advance(machine, a, run)?) {
                (Builtin::Empty, (item, _)) => Value::boolean(item.is_none()),
                (Builtin::Head, (Some(item), _)) => item,
                (_, (Some(_), rest)) => rest,
                (_, (None, _)) => return Err(errors::empty_list(builtin)),
            }
        }
        Builtin::Length if a.is_list() => {
            let (mut length, mut list) = (0, a);
            while let (Some(_), rest) = advance(machine, list, run)? {
                (length, list) = (length + 1, rest);
            }
            machine.heap.add_number(Number::from(length))
        }
        Builtin::Range if is_integer(a) && is_integer(b) => {
            machine.heap.allocate(Tag::Range, [a, b])
        }
        Builtin::Concat if a.is(Tag::String) && b.is(Tag::String) => concat(machine, a, b, run)?,
        _ => return Err(blame(machine, a, b, |a, b| errors::wrong_arguments(builtin, a, b))),
    })
}

fn concat(machine: &mut Machine, mut a: Value, mut b: Value, run: &mut Run) -> Result<Value> {
    let size = [a, b].map(|part| machine.heap.string(part).map_or(0, str::len)).iter().sum();
    if run.reserve(size).is_err() {
        [a, b] = machine.holding([a, b], |machine| machine.collect_in_rule(run))?.0;
        run.reserve(size)?;
    }
    run.work(size / 16)?;
    Ok(machine.heap.concat(a, b))
}

fn operate(
    machine: &mut Machine,
    infix: Infix,
    a: Value,
    b: Value,
    run: &mut Run,
) -> Result<Value> {
    if let Some(result) = calculate_small(infix, a, b) {
        return Ok(result);
    }
    if let (Some(a), Some(b)) = (&machine.heap.number(a), &machine.heap.number(b)) {
        return Ok(match calculate(infix, a, b, run)? {
            TreeValue::Integer(number) => machine.heap.add_number(number),
            other => Value::boolean(matches!(other, TreeValue::Boolean(true))),
        });
    }
    Ok(Value::boolean(match (infix, a.as_boolean().zip(b.as_boolean())) {
        (Infix::And, Some((a, b))) => a && b,
        (Infix::Or, Some((a, b))) => a || b,
        (Infix::Equal, _) => equal(machine, infix, a, b, run)?,
        (Infix::NotEqual, _) => !equal(machine, infix, a, b, run)?,
        _ => return Err(blame(machine, a, b, |a, b| errors::wrong_arguments(infix.into(), a, b))),
    }))
}

/// For an operator that was passed as a function, and so has no instruction.
#[inline]
fn calculate_small(infix: Infix, a: Value, b: Value) -> Option<Value> {
    let (left, right) = a.doubled(b)?;
    match infix {
        Infix::Add => a.plus(b),
        Infix::Subtract => a.minus(b),
        Infix::Multiply => a.times(b),
        Infix::Less => Some(Value::boolean(left < right)),
        Infix::LessOrEqual => Some(Value::boolean(left <= right)),
        Infix::Greater => Some(Value::boolean(left > right)),
        Infix::GreaterOrEqual => Some(Value::boolean(left >= right)),
        _ => None,
    }
}

fn equal(machine: &mut Machine, infix: Infix, a: Value, b: Value, run: &mut Run) -> Result<bool> {
    if let Some((a, b)) = machine.heap.string(a).zip(machine.heap.string(b)) {
        run.work(a.len() / 64).map(|()| a == b)
    } else if let Some((a, b)) = machine.heap.number(a).zip(machine.heap.number(b)) {
        Ok(a == b)
    } else if [Tag::Void, Tag::Boolean].iter().any(|&tag| a.is(tag) && b.is(tag)) {
        Ok(a == b)
    } else if a.is_list() && b.is_list() {
        run.nested(|run| equal_lists(machine, infix, [a, b], run))
    } else {
        Err(blame(machine, a, b, |a, b| errors::incomparable(infix, a, b)))
    }
}

fn equal_lists(
    machine: &mut Machine,
    infix: Infix,
    mut lists: [Value; 2],
    run: &mut Run,
) -> Result<bool> {
    loop {
        let ([right], (first, left)) =
            machine.holding([lists[1]], |it| advance(it, lists[0], run))?;
        let ([a, left], (second, right)) =
            machine.holding([first.unwrap_or(Value::VOID), left], |it| advance(it, right, run))?;
        let (Some(_), Some(b)) = (first, second) else {
            return Ok(first.is_none() && second.is_none());
        };
        let same;
        (lists, same) = machine.holding([left, right], |it| equal(it, infix, a, b, run))?;
        if !same {
            return Ok(false);
        }
    }
}

#[cold]
fn blame(machine: &Machine, a: Value, b: Value, error: impl Fn(Found, Found) -> Error) -> Error {
    describe(machine, a, |a| describe(machine, b, |b| error(a, b)))
}

/// The first item of `list`, if it has one, and the rest.
#[inline]
pub fn advance(
    machine: &mut Machine,
    list: Value,
    run: &mut Run,
) -> Result<(Option<Value>, Value)> {
    run.work(1)?;
    match machine.heap.tail(list) {
        Some(rest) => Ok((Some(machine.heap.get(list, 0)), rest)),
        None => advance_carefully(machine, list, run),
    }
}

fn advance_carefully(
    machine: &mut Machine,
    mut list: Value,
    run: &mut Run,
) -> Result<(Option<Value>, Value)> {
    [list] = machine.holding([list], |machine| machine.force(list, run))?.0;
    if machine.heap.needs_collecting() {
        [list] = machine.holding([list], |machine| machine.collect_in_rule(run))?.0;
    }
    let heap = &mut machine.heap;
    if list == Value::EMPTY || heap.get(list, 0) == Value::ENDED {
        return Ok((None, Value::EMPTY));
    }
    let (item, mut rest) = (heap.get(list, 0), heap.get(list, 1));
    if list.is(Tag::Range) {
        let bounds = heap.number(item).zip(heap.number(rest));
        let Some((from, _)) = bounds.filter(|(from, below)| from < below) else {
            return Ok((None, Value::EMPTY));
        };
        let next = heap.add_number(&from + &Number::from(1));
        rest = heap.allocate(Tag::Range, [next, rest]);
    }
    heap.number(item).map_or(Ok(()), |number| number.admit(run))?;
    Ok((Some(item), rest))
}

/// The printed form of `value`. Its lists are forced in the order in which they are written.
pub fn print(machine: &mut Machine, value: Value, run: &mut Run) -> Result<String> {
    let mut out = Printer::new(run);
    write(machine, value, &mut out)?;
    Ok(out.finish())
}

fn write(machine: &mut Machine, value: Value, out: &mut Printer<'_>) -> Result<()> {
    if !value.is_list() {
        return describe(machine, value, |found| match found {
            Found::Integer(number) => number.print(out),
            Found::Boolean(truth) => truth.print(out),
            Found::String(text) => write_string(text, out),
            Found::Void => out.write("void"),
            _ => out.write("#<fun>"),
        });
    }
    out.nested(|out| {
        out.write("[")?;
        let (mut list, mut separator) = (value, "");
        while let (Some(item), rest) = advance(machine, list, out.run())? {
            out.write(std::mem::replace(&mut separator, ", "))?;
            [list] = machine.holding([rest], |machine| write(machine, item, out))?.0;
        }
        out.write("]")
    })
}
