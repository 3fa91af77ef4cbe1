//! Generators are saved frames.
//!
//! A generator's list ends in a pair that is marked as waiting, and whose rest is the generator.
//! An instruction that needs the item copies the generator's registers onto the stack and runs it
//! like a call. `Yield` copies them back and fills in the pair, and the instruction tries again.

use std::mem;

use chai_core::{Metered, Result, Run};
use rook::internals::errors;

use super::{Frame, Machine};
use crate::compiler::Register;
use crate::value::{Tag, Value};

impl Machine<'_> {
    /// Makes a list of the running call, which has only just begun.
    pub(super) fn generate(&mut self, to: Register, function: u32) {
        let generator = Value::of_function(Tag::Generator, function, self.heap.next_address());
        for _ in 0..=self.program.functions[function as usize].saved {
            self.heap.push(Value::VOID);
        }
        self.save(generator, self.pc + 2);
        let list = self.heap.allocate(Tag::Pair, [Value::WAITING, generator]);
        self.set(to, list);
        self.pc += 1;
    }

    /// Whether the first item of `list` has still to be computed.
    #[inline]
    pub fn is_delayed(&self, list: Value) -> bool {
        list.is(Tag::Pair) && matches!(self.heap.get(list, 0), Value::WAITING | Value::RUNNING)
    }

    /// Computes the first item of a delayed list, for a rule that cannot simply run again.
    pub fn force(&mut self, list: Value, run: &mut Run) -> Result<()> {
        let depth = self.frames.len();
        self.resume(list, self.site().kept, run)?;
        run.nested(|run| self.execute(Some(depth), run)).map(drop)
    }

    /// Sets the generator of a delayed list to work. When it has an item, the list goes back in
    /// the register numbered `to`, and the instruction in hand runs again.
    #[inline]
    pub fn resume(&mut self, list: Value, to: u32, run: &mut Run) -> Result<()> {
        if self.heap.get(list, 0) == Value::RUNNING {
            return Err(errors::needs_itself());
        }
        self.admit_call(run)?;
        let base = self.base + self.site().kept as usize;
        if base + self.program.registers > self.stack.len() {
            self.grow_stack(run)?;
        }
        self.frames.push(Frame { pc: self.pc as u32, base: self.base as u32, to });
        self.heap.set(list, 0, Value::RUNNING);
        self.held.push(list);

        let generator = self.heap.get(list, 1);
        let count = self.program.functions[generator.function() as usize].saved;
        let saved = self.heap.words(generator, 1 + count);
        (self.pc, self.base) = (saved[0].address(), base);
        // A copy left behind would keep alive all the items that the generator goes on to skip.
        for (register, word) in self.stack[base..].iter_mut().zip(&mut saved[1..]) {
            *register = mem::replace(word, Value::VOID);
        }
        run.work(count / 16)
    }

    /// Leaves the running generator, which has yielded `item` or has ended.
    #[inline]
    pub(super) fn suspend(&mut self, item: Option<Value>) {
        let Some((list, frame)) = self.held.pop().zip(self.frames.pop()) else { return };
        let generator = self.heap.get(list, 1);
        let pair = match item {
            Some(item) => {
                self.save(generator, self.pc + 1);
                [item, self.heap.allocate(Tag::Pair, [Value::WAITING, generator])]
            }
            None => [Value::ENDED, Value::EMPTY],
        };
        self.heap.words(list, 2).copy_from_slice(&pair);
        (self.pc, self.base) = (frame.pc as usize, frame.base as usize);
        self.stack[self.base + frame.to as usize] = list;
    }

    /// Copies the registers in use to `generator`, which will go on at `pc`.
    #[inline]
    fn save(&mut self, generator: Value, pc: usize) {
        let kept = self.site().kept as usize;
        let saved = self.heap.words(generator, 1 + kept);
        saved[0] = Value::new(Tag::Void, pc);
        saved[1..].copy_from_slice(&self.stack[self.base..][..kept]);
    }
}
