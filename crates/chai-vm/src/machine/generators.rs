//! Generators are saved frames.
//!
//! A generator's list ends in a pair that is marked as waiting, and whose rest is the generator.
//! An instruction that needs the item copies the generator's registers onto the stack and runs it
//! like a call. `Yield` copies them back and fills in the pair, and the instruction tries again.

use chai_core::{Metered, Result, Run};
use rook::errors;

use super::processor::{Processor, require, usual};
use super::threading::{barrier, predict};
use super::{Frame, Machine, Stop};
use crate::compiler::Register;
use crate::heap::Heap;
use crate::instruction::Op;
use crate::program::SAVED_AT_ONCE;
use crate::value::{Tag, Value};

impl Processor<'_> {
    /// Returns the running call, which has only just begun, as a list.
    #[inline(always)]
    pub fn generate(&mut self, function: u32, kept: Register) -> Result<(), Stop> {
        let size = 1 + self.functions[function as usize].saved;
        require(self.heap.has_room(size + 2), Stop::HeapFull)?;
        let generator = Value::of_function(Tag::Generator, function, self.heap.next_address());
        (0..size).for_each(|_| self.heap.extend([Value::VOID]));
        let list = self.heap.allocate(Tag::Pair, [Value::WAITING, generator]);
        self.save(generator, kept);
        self.leave(list)
    }

    /// Sets to work the generator that the list in `register` is waiting for.
    #[inline(always)]
    pub fn resume(&mut self, register: Register) -> Result<(), Stop> {
        std::hint::cold_path();
        self.resume_at(register, self.sites[self.pc.address()].kept)
    }

    /// The same, where `first` is known to be the first register that is not kept.
    #[inline(always)]
    pub fn resume_at(&mut self, register: Register, first: Register) -> Result<(), Stop> {
        let list = self[register];
        require(is_waiting(self.heap, list), Stop::Unusual)?;
        if self.depth >= self.easy_depth {
            require(self.depth < *self.max_depth, Stop::Unusual)?;
            return Err(Stop::StackFull);
        }
        require(self.window.has_room_at(first), Stop::StackFull)?;
        self.enter(first, register);
        self.pc.go_to(restore(self.heap, list, self.window.all()));
        self.pc.step_back();
        self.at_work.push(list);
        Ok(())
    }

    /// Leaves the running generator, which has an item. A loop that waits for it has it at once.
    #[inline(always)]
    pub fn suspend(&mut self, item: Value, kept: Register) -> Result<(), Stop> {
        require(self.heap.has_room(2), Stop::HeapFull)?;
        let list = usual(self.at_work.last().copied())?;
        let generator = self.heap.get(list, 1);
        let rest = self.heap.allocate(Tag::Pair, [Value::WAITING, generator]);
        self.save(generator, kept);
        self.hand_back([item, rest])?;
        if item.is_plain_item() {
            predict!(self, Op::Next { cursor, target } => self.iterate(cursor, [rest, Value::VOID, item], target)?);
        }
        Ok(())
    }

    /// Leaves the running generator with `pair` in the place of the one that waited for it.
    #[inline(always)]
    pub fn hand_back(&mut self, pair: [Value; 2]) -> Result<(), Stop> {
        let list = usual(self.at_work.pop())?;
        self.heap.words(list, 2).copy_from_slice(&pair);
        self.leave(list)?;
        require(*self.floor != Some(self.depth), Stop::Done)?;
        self.pc.step_back();
        Ok(())
    }

    /// Copies the registers below `kept` to `generator`, and notes where it is.
    #[inline(always)]
    fn save(&mut self, generator: Value, kept: Register) {
        let saved = self.heap.words(generator, size_with(kept.index()));
        saved[0] = Value::of_function(Tag::Void, kept.index() as u32, self.pc.address());
        copy(self.window.all(), &mut saved[1..]);
    }
}

#[inline(always)]
fn is_waiting(heap: &Heap, list: Value) -> bool {
    list.is(Tag::Pair) && heap.get(list, 0) == Value::WAITING
}

/// Moves the registers of the generator of `list` to the stack, and gives where it goes on.
#[inline(always)]
fn restore(heap: &mut Heap, list: Value, stack: &mut [Value]) -> usize {
    let generator = heap.get(list, 1);
    heap.set(list, 0, Value::RUNNING);
    let stop = heap.get(generator, 0);
    let saved = heap.words(generator, size_with(stop.number() as usize));
    // Now none of its words count. They would keep alive all the items that it goes on to skip.
    saved[0] = Value::VOID;
    copy(&saved[1..], stack);
    stop.address() + 1
}

/// The words of a generator that hold its place and so many registers.
#[inline(always)]
fn size_with(registers: usize) -> usize {
    1 + ((registers + SAVED_AT_ONCE - 1) & !(SAVED_AT_ONCE - 1))
}

#[inline(always)]
fn copy(from: &[Value], to: &mut [Value]) {
    for (to, from) in to.as_chunks_mut::<SAVED_AT_ONCE>().0.iter_mut().zip(from.as_chunks().0) {
        *to = *from;
        barrier();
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
        } else if !is_waiting(&self.heap, list) {
            return Ok(());
        }
        self.admit_call(run)?;
        self.grow_stack(run)?;
        let (outer, to) = (self.floor.replace(self.depth), self.site().kept);
        self.frames[self.depth] = Frame::new(self.pc, to, to);
        self.depth += 1;
        self.at_work.push(list);
        self.base += to.index();
        self.pc = restore(&mut self.heap, list, &mut self.stack[self.base..]);
        run.nested(|run| self.execute(run))?;
        self.floor = outer;
        Ok(())
    }
}
