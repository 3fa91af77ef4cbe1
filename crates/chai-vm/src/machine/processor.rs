//! What the loop works with, and the small things that many instructions do.
//!
//! Every method is inlined into the loop, so that `pc` and `window` stay in the real processor's
//! registers.

use std::hint::cold_path;
use std::ops::{Index, IndexMut};

use super::threading::{barrier, predict};
use super::unchecked::{Counter, Window};
use super::{Frame, Machine, Stop};
use crate::compiler::Register;
use crate::divisor::Divisor;
use crate::heap::Heap;
use crate::instruction::{Address, Op};
use crate::program::{Function, Site};
use crate::value::{Tag, Value};

/// A [`Machine`] while its loop is running.
pub(super) struct Processor<'m> {
    pub pc: Counter<'m>,
    pub window: Window<'m>,
    pub heap: &'m mut Heap,
    pub frames: &'m mut [Frame],
    pub depth: usize,
    /// Below this depth, a call is within the limit and has room for its frame.
    pub easy_depth: usize,
    pub at_work: &'m mut Vec<Value>,
    pub functions: &'m [Function<'m>],
    pub divisors: &'m [Divisor],
    pub sites: &'m [Site<'m>],
    pub max_depth: &'m usize,
    pub floor: &'m Option<usize>,
    fuel: u64,
}

impl Machine<'_> {
    /// Runs instructions until one is not as usual.
    #[inline(never)]
    pub(super) fn dispatch(&mut self) -> Stop {
        let Machine { program, heap, stack, frames, at_work, max_depth, floor, .. } = self;
        let pc = Counter::new(&program.code, self.pc);
        let window = Window::new(stack, self.base, program);
        let (functions, sites) = (&*program.functions, &*program.sites);
        let mut processor = Processor {
            pc,
            window,
            heap,
            depth: self.depth,
            easy_depth: frames.len().min(*max_depth),
            frames,
            at_work,
            functions,
            divisors: &program.divisors,
            sites,
            max_depth,
            floor,
            fuel: self.fuel,
        };
        let stop = processor.run();
        (self.pc, self.base) = (processor.pc.address(), processor.window.base());
        (self.depth, self.fuel) = (processor.depth, processor.fuel);
        stop
    }
}

/// Stops the loop unless `condition` holds.
#[inline(always)]
pub(super) fn require(condition: bool, otherwise: Stop) -> Result<(), Stop> {
    if !condition {
        cold_path();
        return Err(otherwise);
    }
    Ok(())
}

/// Stops the loop if `option` is empty.
#[inline(always)]
pub(super) fn usual<T>(option: Option<T>) -> Result<T, Stop> {
    option.ok_or_else(|| {
        cold_path();
        Stop::Unusual
    })
}

/// An operand: a register, or an integer that the instruction holds.
pub(super) trait Source: Copy {
    fn value(self, processor: &Processor) -> Value;
}

impl Source for Register {
    #[inline(always)]
    fn value(self, processor: &Processor) -> Value {
        processor[self]
    }
}

impl Source for i32 {
    #[inline(always)]
    fn value(self, _: &Processor) -> Value {
        self.into()
    }
}

impl Source for Value {
    #[inline(always)]
    fn value(self, _: &Processor) -> Value {
        self
    }
}

impl Source for &Divisor {
    #[inline(always)]
    fn value(self, _: &Processor) -> Value {
        self.value
    }
}

impl Processor<'_> {
    #[inline(always)]
    fn jump(&mut self, target: Address) -> Result<(), Stop> {
        self.jump_if(true, target);
        Ok(())
    }

    #[inline(always)]
    pub fn jump_if(&mut self, condition: bool, target: Address) {
        if condition {
            // A branch can be guessed, and a conditional move would have to be waited for.
            barrier();
            self.pc.jump(target);
        }
    }

    /// The same, for a test that often starts another iteration of a `while`.
    #[inline(always)]
    pub fn loop_if(&mut self, condition: bool, target: Address) -> Result<(), Stop> {
        if condition {
            barrier();
            self.pc.jump(target);
            predict!(self, Op::Step => self.step()?);
        }
        Ok(())
    }

    /// Starts another iteration of the `for` whose registers begin at `cursor`, if there is one.
    #[inline(always)]
    pub fn next_iteration(&mut self, cursor: Register, target: Address) -> Result<(), Stop> {
        let [rest, end, _] = *self.window.three_at(cursor);
        let (item, rest) = match rest.doubled(end) {
            Some((count, end)) if count < end => (rest, rest.successor()),
            Some(_) => return Ok(()),
            None if self.heap.is_ready(rest) => (self.heap.get(rest, 0), self.heap.get(rest, 1)),
            None if self.heap.has_ended(rest) => return Ok(()),
            None => return self.resume_at(cursor, cursor.plus(2)),
        };
        self.iterate(cursor, [rest, end, item], target)
    }

    /// Starts an iteration, with `state` in the loop's registers.
    #[inline(always)]
    pub fn iterate(
        &mut self,
        cursor: Register,
        state: [Value; 3],
        body: Address,
    ) -> Result<(), Stop> {
        self.step()?;
        *self.window.three_at(cursor) = state;
        self.pc.jump(body);
        Ok(())
    }

    #[inline(always)]
    pub fn split(&mut self, to: Register, list: Register, if_empty: Address) -> Result<(), Stop> {
        let parts = match self[list] {
            pair if self.heap.is_ready(pair) => [self.heap.get(pair, 0), self.heap.get(pair, 1)],
            other if self.heap.has_ended(other) => return self.jump(if_empty),
            other => match self.heap.small_range(other) {
                Some((from, below)) if from.as_small() < below.as_small() => {
                    [from, self.allocate(Tag::Range, [from.successor(), below])?]
                }
                Some(_) => return self.jump(if_empty),
                None => return self.resume(list),
            },
        };
        [self[to], self[to.plus(1)]] = parts;
        Ok(())
    }

    /// Counts a call or an iteration of a loop.
    #[inline(always)]
    pub fn step(&mut self) -> Result<(), Stop> {
        require(self.fuel > 0, Stop::OutOfFuel)?;
        self.fuel -= 1;
        Ok(())
    }

    #[inline(always)]
    pub fn allocate<const N: usize>(&mut self, tag: Tag, words: [Value; N]) -> Result<Value, Stop> {
        require(self.heap.has_room(N), Stop::HeapFull)?;
        Ok(self.heap.allocate(tag, words))
    }

    /// Tries an operation on small integers, and then on the other numbers of 64 bits.
    #[inline(always)]
    pub fn calculate(
        &mut self,
        to: Register,
        a: Register,
        b: impl Source,
        small: impl Fn(Value, Value) -> Option<Value>,
        boxed: impl Fn(&mut Heap, Value, Value) -> Option<Value>,
    ) -> Result<(), Stop> {
        if let Some(result) = small(self[a], b.value(self)) {
            self[to] = result;
            barrier();
            return Ok(());
        }
        let (a, b) = (self[a], b.value(self));
        self[to] = usual(boxed(self.heap, a, b))?;
        Ok(())
    }

    /// Jumps if `a < b` is `when`.
    #[inline(always)]
    pub fn if_less(
        &mut self,
        a: impl Source,
        b: impl Source,
        when: bool,
        target: Address,
    ) -> Result<(), Stop> {
        let (a, b) = (a.value(self), b.value(self));
        if let Some((a, b)) = a.doubled(b) {
            return self.loop_if((a < b) == when, target);
        }
        self.jump_if(usual(self.heap.less(a, b))? == when, target);
        Ok(())
    }

    /// Jumps if `a == b` is `when`.
    #[inline(always)]
    pub fn if_equal(
        &mut self,
        a: Register,
        b: impl Source,
        when: bool,
        target: Address,
    ) -> Result<(), Stop> {
        let (a, b) = (self[a], b.value(self));
        if a.doubled(b).is_some() || a.compares_by_bits(b) {
            return self.loop_if((a == b) == when, target);
        }
        self.jump_if(usual(self.heap.equal(a, b))? == when, target);
        Ok(())
    }

    #[inline(always)]
    pub fn truth(&self, register: Register) -> Result<bool, Stop> {
        usual(self[register].as_boolean())
    }

    /// The first or the rest of one of Chai's pairs.
    #[inline(always)]
    pub fn part(&self, pair: Register, index: usize) -> Result<Value, Stop> {
        require(self[pair].is(Tag::Pair), Stop::Unusual)?;
        Ok(self.heap.get(self[pair], index))
    }

    /// A field of data, or a variable that a closure has captured.
    #[inline(always)]
    pub fn field(&self, object: Register, index: u32) -> Value {
        self.heap.get(self[object], index as usize)
    }
}

impl Index<Register> for Processor<'_> {
    type Output = Value;

    #[inline(always)]
    fn index(&self, register: Register) -> &Value {
        self.window.at(register)
    }
}

impl IndexMut<Register> for Processor<'_> {
    #[inline(always)]
    fn index_mut(&mut self, register: Register) -> &mut Value {
        self.window.at_mut(register)
    }
}
