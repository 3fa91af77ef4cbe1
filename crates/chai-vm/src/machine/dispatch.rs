//! The loop that runs instructions.
//!
//! It handles only the usual cases of each, and so makes no errors. For anything else it stops,
//! with the instruction undone and nothing changed.

use super::Stop;
use super::processor::{Processor, require, usual};
use super::threading::{junction, predict, threaded};
use crate::heap::Heap;
use crate::instruction::Op;
use crate::value::{Tag, Value};

impl Processor<'_> {
    #[inline(always)]
    pub(super) fn run(&mut self) -> Stop {
        loop {
            if let Err(stop) = self.instruction() {
                return stop;
            }
            self.pc.advance();
        }
    }

    #[inline(always)]
    #[rustfmt::skip]
    fn instruction(&mut self) -> Result<(), Stop> {
        threaded! {
            match *self.pc.op();
            'variables: {
                Op::Move { to, from } => {
                    self[to] = self[from];
                    predict!(self, while Op::Move { to, from } => self[to] = self[from]);
                    self.predict_call()?;
                },
                Op::Load { to, value } => {
                    self[to] = value;
                    self.predict_return()?;
                },
                Op::Require { variable } => set(self[variable])?,
                Op::Global { to, global } => self[to] = set(*self.window.global(global))?,
                Op::SetGlobal { global, from } => *self.window.global(global) = self[from],
                Op::Captured { to, closure, index } => self[to] = self.field(closure, index),
                Op::SetCaptured { closure, index, from } => {
                    self.heap.set(self[closure], index as usize, self[from]);
                },
                Op::NewBox { to, from } => self[to] = self.allocate(Tag::Box, [self[from]])?,
                Op::Unbox { to, cell } => self[to] = set(self.heap.get(self[cell], 0))?,
                Op::SetBox { cell, from } => self.heap.set(self[cell], 0, self[from]),
                Op::UnboxCaptured { to, closure, index } => {
                    self[to] = set(self.heap.get(self.field(closure, index), 0))?;
                },
                Op::SetCapturedBox { closure, index, from } => {
                    self.heap.set(self.field(closure, index), 0, self[from]);
                },
            }
            'arithmetic: {
                Op::Add { to, a, b } => {
                    self.calculate(to, a, b, Value::plus, Heap::plus)?;
                    self.predict_return()?;
                },
                Op::AddInt { to, a, b } => self.calculate(to, a, b, Value::plus, Heap::plus)?,
                Op::Subtract { to, a, b } => self.calculate(to, a, b, Value::minus, Heap::minus)?,
                Op::SubtractInt { to, a, b } => {
                    self.calculate(to, a, b, Value::minus, Heap::minus)?;
                    self.predict_call()?;
                },
                Op::Multiply { to, a, b } => self.calculate(to, a, b, Value::times, Heap::times)?,
                Op::MultiplyInt { to, a, b } => self.calculate(to, a, b, Value::times, Heap::times)?,
                Op::Quotient { to, a, b } => self.calculate(to, a, b, Value::quotient, Heap::quotient)?,
                Op::Remainder { to, a, b } => {
                    self.calculate(to, a, b, Value::remainder, Heap::remainder)?;
                    self.predict_test()?;
                },
                Op::QuotientBy { to, a, divisor } => {
                    let divisor = &self.divisors[divisor as usize];
                    self.calculate(to, a, divisor, |a, _| divisor.quotient(a), Heap::quotient)?;
                },
                Op::RemainderBy { to, a, divisor } => {
                    let divisor = &self.divisors[divisor as usize];
                    self.calculate(to, a, divisor, |a, _| divisor.remainder(a), Heap::remainder)?;
                    self.predict_test()?;
                },
                Op::HighBits { to, a, bits } => {
                    self.calculate(to, a, Value::two_to(bits), |a, _| a.high_bits(bits), Heap::quotient)?;
                },
                Op::LowBits { to, a, bits } => {
                    self.calculate(to, a, Value::two_to(bits), Value::low_bits, Heap::remainder)?;
                    self.predict_test()?;
                },
                Op::Divide { to, a, b } => {
                    self.calculate(to, a, b, Value::exact_quotient, Heap::exact_quotient)?;
                },
                Op::And { to, a, b } => self[to] = Value::boolean(self.truth(a)? & self.truth(b)?),
                Op::Or { to, a, b } => self[to] = Value::boolean(self.truth(a)? | self.truth(b)?),
            }
            'jumps: {
                Op::Jump { target } => self.pc.jump(target),
                Op::IfTrue { a, target } => self.loop_if(self.truth(a)?, target)?,
                Op::IfFalse { a, target } => self.loop_if(!self.truth(a)?, target)?,
                Op::IfLess { a, b, target } => self.if_less(a, b, true, target)?,
                Op::IfAtMost { a, b, target } => self.if_less(b, a, false, target)?,
                Op::IfEqual { a, b, target } => self.if_equal(a, b, true, target)?,
                Op::IfUnequal { a, b, target } => self.if_equal(a, b, false, target)?,
                Op::IfLessInt { a, b, target } => self.if_less(a, b, true, target)?,
                Op::IfAtMostInt { a, b, target } => self.if_less(b, a, false, target)?,
                Op::IfGreaterInt { a, b, target } => self.if_less(b, a, true, target)?,
                Op::IfAtLeastInt { a, b, target } => self.if_less(a, b, false, target)?,
                Op::IfEqualInt { a, b, target } => self.if_equal(a, b, true, target)?,
                Op::IfUnequalInt { a, b, target } => self.if_equal(a, b, false, target)?,
            }
            'lists: {
                Op::Pair { to, first, rest } => {
                    self[to] = self.allocate(Tag::Pair, [self[first], self[rest]])?;
                },
                Op::First { to, pair } => self[to] = self.part(pair, 0)?,
                Op::Rest { to, pair } => self[to] = self.part(pair, 1)?,
                Op::IfEnd { a, is, target } => self.jump_if((self[a] == Value::END) == is, target),

                Op::Cons { to, item, list } => {
                    require(self[list].is_list(), Stop::Unusual)?;
                    self[to] = self.allocate(Tag::Pair, [self[item], self[list]])?;
                    self.predict_return()?;
                },
                Op::Range { to, from, below } => {
                    usual(self[from].doubled(self[below]))?;
                    self[to] = self.allocate(Tag::Range, [self[from], self[below]])?;
                },
                Op::Head { to, list } => match self.heap.head(self[list]) {
                    Some(item) => self[to] = item,
                    None => self.resume(list)?,
                },
                Op::Tail { to, list } => match self.heap.tail(self[list]) {
                    Some(rest) => self[to] = rest,
                    None => self.resume(list)?,
                },
                Op::IfEmpty { list, is, target } => match self.heap.is_empty(self[list]) {
                    Some(is_empty) => {
                        self.jump_if(is_empty == is, target);
                        predict!(self, Op::Split { to, list, target } => self.split(to, list, target)?);
                    }
                    None => self.resume(list)?,
                },
                Op::IfNoList { a, target } => self.jump_if(!self[a].is_list(), target),
                Op::Split { to, list, target } => self.split(to, list, target)?,
            }
            'data: {
                Op::Construct { to, constructor, fields, count } => {
                    require(self.heap.has_room(count.into()), Stop::HeapFull)?;
                    self[to] = self.heap.construct(constructor, self.window.run_of(fields, count));
                    self.predict_return()?;
                },
                Op::IfNotMadeBy { a, constructor, target } => {
                    self.jump_if(!self[a].is_made_by(constructor), target);
                },
                Op::Field { to, data, index } => {
                    self[to] = self.field(data, index);
                    predict!(self, while Op::Field { to, data, index } => self[to] = self.field(data, index));
                },
                Op::Apply { to, builtin, a, b } => {
                    let (a, b) = (self[a], self[b]);
                    self[to] = usual(self.heap.apply(builtin.into(), a, b))?;
                },
            }
            'control: {
                Op::Step => self.step()?,
                Op::Walk { cursor, end, list } => {
                    let list = self[list];
                    require(list.is_list(), Stop::Unusual)?;
                    (self[cursor], self[end]) = self.heap.small_range(list).unwrap_or((list, Value::VOID));
                },
                Op::Next { cursor, target } => self.next_iteration(cursor, target)?,

                Op::Closure { to, function, outer } => self[to] = self.closure(function, outer)?,
                Op::Expect { callee, count } => self.callable(callee, count)?,
                Op::Call { to, callee, arguments, count } => self.call_any(callee, arguments, count, to)?,
                Op::CallKnown { to, function, arguments, .. } => {
                    self.call(self.known(function), arguments, to)?;
                },
                Op::TailCall { callee, arguments, count } => {
                    let callee = self.callable(callee, count)?;
                    self.tail_call(self.checked(callee, arguments)?, arguments, count)?;
                },
                Op::TailCallKnown { function, arguments, count } => {
                    self.tail_call(self.known(function), arguments, count)?;
                },
                Op::Repeat { arguments, count, target } => {
                    self.take_over(arguments, count)?;
                    self.pc.jump(target);
                },
                Op::Return { from } => self.leave(self[from])?,
            }
            'pauses: {
                Op::Generate { function, kept } => self.generate(function, kept)?,
                Op::Yield { item, kept } => self.suspend(self[item], kept)?,
                Op::Finish => self.hand_back([Value::ENDED, Value::EMPTY])?,
                Op::Rule | Op::Poll => stop(Stop::Unusual)?,
                Op::Halt { .. } => stop(Stop::Done)?,
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn predict_return(&mut self) -> Result<(), Stop> {
        predict!(self, Op::Return { from } => self.leave(self[from])?);
        Ok(())
    }

    #[inline(always)]
    fn predict_call(&mut self) -> Result<(), Stop> {
        predict!(self,
            Op::CallKnown { to, function, arguments, .. } => self.call(self.known(function), arguments, to)?,
            Op::Call { to, callee, arguments, count } => self.call_any(callee, arguments, count, to)?
        );
        Ok(())
    }

    /// A remainder is often taken only to be tested.
    #[inline(always)]
    fn predict_test(&mut self) -> Result<(), Stop> {
        predict!(self,
            Op::IfUnequalInt { a, b, target } => self.if_equal(a, b, false, target)?,
            Op::IfEqualInt { a, b, target } => self.if_equal(a, b, true, target)?
        );
        Ok(())
    }
}

/// Without a place of its own, `why` would be loaded before every instruction.
#[inline(always)]
fn stop(why: Stop) -> Result<(), Stop> {
    junction();
    require(false, why)
}

/// The value of a variable, which must have one.
#[inline(always)]
fn set(value: Value) -> Result<Value, Stop> {
    require(value != Value::UNSET, Stop::Unusual).map(|()| value)
}
