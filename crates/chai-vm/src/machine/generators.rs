//! Generators are saved frames.
//!
//! A generator's list ends in a pair that is marked as waiting, and whose rest is the generator.
//! An instruction that needs the item copies the generator's registers onto the stack and runs it
//! like a call. `Yield` copies them back and fills in the pair, and the instruction tries again.

use std::mem;

use chai_core::{Metered, Result, Run};
use rook::internals::errors;

use super::{Frame, Machine};
use crate::heap::Heap;
use crate::program::Function;
use crate::value::{Tag, Value};

impl Heap {
    /// The list of a new generator of `function`, which will start at `pc` with `registers`.
    pub(super) fn new_generator(
        &mut self,
        (number, function): (u32, &Function),
        pc: usize,
        registers: &[Value],
    ) -> Value {
        let generator = Value::of_function(Tag::Generator, number, self.next_address());
        (0..=function.saved).for_each(|_| self.push(Value::VOID));
        self.save(generator, pc, registers)
    }

    /// Whether the first item of `list` is for a generator to compute, and it has not started to.
    #[inline(always)]
    pub(super) fn is_waiting(&self, list: Value) -> bool {
        list.is(Tag::Pair) && self.get(list, 0) == Value::WAITING
    }

    /// Moves the registers of the generator of `list` to the stack, and gives where it stopped.
    #[inline(always)]
    pub(super) fn restore(
        &mut self,
        list: Value,
        functions: &[Function],
        to: &mut [Value],
    ) -> usize {
        self.set(list, 0, Value::RUNNING);
        let generator = self.get(list, 1);
        let saved = self.words(generator, 1 + functions[generator.function() as usize].saved);
        // A copy left behind would keep alive all the items that the generator goes on to skip.
        for (register, word) in to.iter_mut().zip(&mut saved[1..]) {
            *register = mem::replace(word, Value::VOID);
        }
        saved[0].address()
    }

    /// Fills in `list` with `item`, and sets its generator aside to go on at `pc`.
    #[inline(always)]
    pub(super) fn fill(&mut self, list: Value, item: Value, pc: usize, registers: &[Value]) {
        let rest = self.save(self.get(list, 1), pc, registers);
        self.words(list, 2).copy_from_slice(&[item, rest]);
    }

    /// Marks `list` as empty, since its generator has ended.
    #[inline(always)]
    pub(super) fn close(&mut self, list: Value) {
        self.words(list, 2).copy_from_slice(&[Value::ENDED, Value::EMPTY]);
    }

    #[inline(always)]
    fn save(&mut self, generator: Value, pc: usize, registers: &[Value]) -> Value {
        let saved = self.words(generator, 1 + registers.len());
        saved[0] = Value::new(Tag::Void, pc);
        saved[1..].copy_from_slice(registers);
        self.allocate(Tag::Pair, [Value::WAITING, generator])
    }
}

impl Machine<'_> {
    /// Computes the first item of `list` for a rule, if that has still to be done.
    ///
    /// A rule cannot try again as an instruction does, so the loop is entered a second time, until
    /// the generator comes back. Only that uses Rust's stack.
    pub fn force(&mut self, list: Value, run: &mut Run) -> Result<()> {
        if list.is(Tag::Pair) && self.heap.get(list, 0) == Value::RUNNING {
            return Err(errors::needs_itself());
        } else if !self.heap.is_waiting(list) {
            return Ok(());
        }
        self.admit_call(run)?;
        self.grow_stack(run)?;
        let (outer, to) = (self.floor.replace(self.frames.len()), self.site().kept);
        self.frames.push(Frame { pc: self.pc as u32, base: self.base as u32, to });
        self.held.push(list);
        self.base += to.index();
        self.pc = self.heap.restore(list, &self.program.functions, &mut self.stack[self.base..]);
        run.nested(|run| self.execute(run))?;
        self.floor = outer;
        Ok(())
    }
}
