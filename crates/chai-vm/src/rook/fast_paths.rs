//! Quick ways to apply a built-in that takes time or memory, and so has stopped the loop. Each
//! gives nothing, and has done nothing, if it is not sure. The built-in's row then decides.

use chai_core::{Result, Run};
use compact_str::ToCompactString;
use rook::internals::tree::Builtin;
use smallvec::SmallVec;

use super::builtins::by_its_row;
use super::values::advance;
use crate::heap::builtins::{CONCAT, JOIN, LENGTH};
use crate::heap::{Heap, LONG};
use crate::machine::Machine;
use crate::value::{Tag, Value};

const PRINT: Builtin = Builtin::called("print");
const CHARS: Builtin = Builtin::called("chars");
const EQUAL: Builtin = Builtin::called("==");
const UNEQUAL: Builtin = Builtin::called("!=");

/// The most pairs that are walked between two looks at the limits.
const STRETCH: usize = 1 << 16;

#[inline]
pub fn fast_path(
    machine: &mut Machine,
    builtin: Builtin,
    arguments: &[Value],
    run: &mut Run,
) -> Result<Option<Value>> {
    let heap = &mut machine.heap;
    Ok(match (builtin, arguments) {
        (PRINT, &[a]) => print(machine, a, run)?,
        (CONCAT, &[a, b]) if a.is_string() && b.is_string() => Some(concat(machine, a, b, run)?),
        (LENGTH, &[list]) if list.is_list() => Some(length(machine, list, run)?),
        (CHARS, &[a]) if let Some(text) = heap.string(a).map(|text| text.to_compact_string()) => {
            run.reserve(text.len() * 2 * size_of::<Value>())?;
            run.work(text.len())?;
            Some(heap.characters(&text))
        }
        (JOIN, &[list]) if list.is_list() => Some(join(machine, list, run)?),
        (EQUAL | UNEQUAL, &[a, b]) => {
            are_equal(heap, a, b, run)?.map(|equal| Value::boolean(equal == (builtin == EQUAL)))
        }
        (_, &[a]) if builtin.arity() == 1 => heap.apply(builtin.number(), a, a),
        (_, &[a, b]) if builtin.arity() == 2 => heap.apply(builtin.number(), a, b),
        _ => None,
    })
}

#[inline]
fn print(
    Machine { heap, line, .. }: &mut Machine,
    a: Value,
    run: &mut Run,
) -> Result<Option<Value>> {
    line.clear();
    match (a.as_small(), heap.string(a)) {
        (Some(integer), _) => line.push_str(&integer.to_compact_string()),
        (_, Some(text)) if text.len() < STRETCH => line.push_str(&text),
        _ => return Ok(None),
    }
    if line.len() > run.limits().max_value {
        return Ok(None);
    }
    line.push('\n');
    run.write(line).map(|()| Some(Value::VOID))
}

fn concat(machine: &mut Machine, mut a: Value, mut b: Value, run: &mut Run) -> Result<Value> {
    let size = [a, b].map(|part| machine.heap.string(part).map_or(0, |it| it.len())).iter().sum();
    if run.reserve(size).is_err() {
        let held = [a, b].map(|part| machine.roots.hold(part));
        machine.collect_in_rule(run)?;
        [a, b] = held.map(|part| part.get());
        run.reserve(size)?;
    }
    run.work(size / 16)?;
    Ok(machine.heap.concat(a, b))
}

fn length(machine: &mut Machine, mut list: Value, run: &mut Run) -> Result<Value> {
    let mut length = 0;
    loop {
        let (ready, rest) = machine.heap.skip_ready(list, STRETCH);
        run.work(ready)?;
        length += ready as i64;
        let (Some(_), rest) = advance(machine, rest, run)? else {
            return Ok(machine.heap.add_number(length.into()));
        };
        (length, list) = (length + 1, rest);
    }
}

fn join(machine: &mut Machine, mut list: Value, run: &mut Run) -> Result<Value> {
    let (mut whole, mut length) = (Vec::new(), 0);
    while let (Some(item), rest) = advance(machine, list, run)? {
        let Some(part) = machine.heap.string(item) else {
            // The row has the words for it.
            let culprit = machine.heap.allocate(Tag::Pair, [item, Value::EMPTY]);
            return by_its_row(machine, JOIN, &[culprit], run);
        };
        if part.copy_to(&mut whole[length..]).is_none() {
            let more = part.len() + length / 4 + LONG;
            run.reserve(whole.len() + more)?;
            run.work(more / 16)?;
            whole.reserve_exact(more);
            whole.resize(whole.len() + more, 0);
            part.copy_to(&mut whole[length..]);
        }
        (length, list) = (length + part.len(), rest);
    }
    whole.truncate(length);
    whole.shrink_to_fit();
    Ok(machine.heap.add_string(String::from_utf8(whole).unwrap_or_default().into()))
}

/// Compares part by part from the left, as the row does, for as long as nothing must be computed.
fn are_equal(heap: &Heap, a: Value, b: Value, run: &mut Run) -> Result<Option<bool>> {
    let mut pairs = SmallVec::<[_; 8]>::from_slice(&[(a, b)]);
    while let Some((a, b)) = pairs.pop() {
        run.work(1)?;
        let parts = match heap.equal(a, b) {
            Some(true) => 0,
            Some(false) => return Ok(Some(false)),
            None if heap.is_ready(a) && heap.is_ready(b) => 2,
            None if a.is(Tag::Data) && b.is_made_by(a.number()) => heap.fields(a),
            None => return Ok(None),
        };
        pairs.extend((0..parts).rev().map(|index| (heap.get(a, index), heap.get(b, index))));
    }
    Ok(Some(true))
}
