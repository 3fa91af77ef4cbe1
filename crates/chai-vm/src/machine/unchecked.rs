//! The loop's views of the code and of the stack, and the machine's only `unsafe`.
//!
//! An instruction would otherwise check four indexes: its own and three registers'. These types
//! check when a call or a return moves them, and not at each use. They take on trust only the
//! registers and addresses of the program, which `verifier.rs` has checked before it starts.

#![allow(unsafe_code)]

use std::marker::PhantomData;

use super::threading::barrier;
use crate::compiler::Register;
use crate::instruction::{Address, Op};
use crate::program::Program;
use crate::value::Value;

/// The program counter. It points to the instruction in hand, or after a jump to just before the
/// target, so that every instruction ends by advancing.
pub struct Counter<'a> {
    code: &'a [Op],
    at: *const Op,
}

impl<'a> Counter<'a> {
    pub fn new(code: &'a [Op], address: usize) -> Counter<'a> {
        assert!(matches!(code.last(), Some(Op::Halt { .. })));
        let mut counter = Counter { code, at: code.as_ptr() };
        counter.go_to(address);
        counter
    }

    /// The instruction in hand.
    #[inline(always)]
    pub fn op(&self) -> &'a Op {
        debug_assert!(self.code.as_ptr_range().contains(&self.at));
        // SAFETY: `go_to` checks its address, and the verifier those of `jump`. Advancing cannot
        // run off the end, since the last instruction is `Halt`, at which the loop stops and from
        // which no call is made. After `jump` or `step_back`, the loop advances before it reads.
        unsafe { &*self.at }
    }

    /// The instruction after the one in hand, which is not `Halt`.
    #[inline(always)]
    pub fn peek(&self) -> &'a Op {
        Counter { at: self.at.wrapping_add(1), ..*self }.op()
    }

    #[inline(always)]
    pub fn advance(&mut self) {
        self.at = self.at.wrapping_add(1);
    }

    /// The address of the instruction in hand.
    #[inline(always)]
    pub fn address(&self) -> usize {
        (self.at.addr() - self.code.as_ptr().addr()) / size_of::<Op>()
    }

    /// Makes the target of an instruction, or the entry of a function, the next.
    #[inline(always)]
    pub fn jump(&mut self, target: Address) {
        self.at = self.code.as_ptr().wrapping_add(target.0 as usize).wrapping_sub(1);
    }

    /// Takes in hand again an instruction whose address was noted while the program ran.
    #[inline(always)]
    pub fn go_to(&mut self, address: usize) {
        assert!(address < self.code.len());
        self.at = self.code.as_ptr().wrapping_add(address);
    }

    /// Makes the instruction in hand the next, for another try.
    #[inline(always)]
    pub fn step_back(&mut self) {
        self.at = self.at.wrapping_sub(1);
    }
}

/// The stack, and on it the registers of the running call.
pub struct Window<'a> {
    stack: *mut Value,
    /// At least `size` values of the stack start here, and at any place up to `last`.
    registers: *mut Value,
    last: *mut Value,
    /// `Program::registers`
    size: usize,
    borrow: PhantomData<&'a mut [Value]>,
}

impl<'a> Window<'a> {
    pub fn new(stack: &'a mut [Value], base: usize, program: &Program) -> Window<'a> {
        let (size, length, stack) = (program.registers, stack.len(), stack.as_mut_ptr());
        assert!(size <= length && base <= length - size);
        let (registers, last) = (stack.wrapping_add(base), stack.wrapping_add(length - size));
        Window { stack, registers, last, size, borrow: PhantomData }
    }

    #[inline(always)]
    pub fn base(&self) -> usize {
        (self.registers.addr() - self.stack.addr()) / size_of::<Value>()
    }

    /// Whether there is room for a call whose registers start at `first`.
    #[inline(always)]
    pub fn has_room_at(&self, first: Register) -> bool {
        self.registers.wrapping_add(first.index()) <= self.last
    }

    #[inline(always)]
    pub fn slide_up(&mut self, first: Register) {
        assert!(self.has_room_at(first));
        self.registers = self.registers.wrapping_add(first.index());
    }

    #[inline(always)]
    pub fn slide_down(&mut self, first: Register) {
        let room = self.registers.addr() - self.stack.addr();
        assert!(first.index() * size_of::<Value>() <= room);
        self.registers = self.registers.wrapping_sub(first.index());
    }

    #[inline(always)]
    pub fn at(&self, register: Register) -> &Value {
        debug_assert!(register.index() < self.size);
        // SAFETY: the verifier has checked that every register of the program is below `size`.
        unsafe { &*self.registers.add(register.index()) }
    }

    #[inline(always)]
    pub fn at_mut(&mut self, register: Register) -> &mut Value {
        debug_assert!(register.index() < self.size);
        // SAFETY: as in `at`.
        unsafe { &mut *self.registers.add(register.index()) }
    }

    /// A register of the top level, whose window is at the bottom of the stack.
    #[inline(always)]
    pub fn global(&mut self, register: Register) -> &mut Value {
        debug_assert!(register.index() < self.size);
        // SAFETY: as in `at`.
        unsafe { &mut *self.stack.add(register.index()) }
    }

    #[inline(always)]
    pub fn three_at(&mut self, first: Register) -> &mut [Value; 3] {
        debug_assert!(first.index() + 2 < self.size);
        // SAFETY: as in `at`. The verifier has checked all three registers of a `Next`.
        unsafe { &mut *self.registers.add(first.index()).cast() }
    }

    /// Copies the `count` arguments of a call, from `first` on, to the start of the window.
    #[inline(always)]
    pub fn move_down(&mut self, first: Register, count: u16) {
        debug_assert!(first.index() + usize::from(count) <= self.size);
        for index in 0..count.into() {
            // SAFETY: the verifier has checked the arguments.
            unsafe { self.registers.add(index).write(*self.registers.add(first.index() + index)) };
            barrier();
        }
    }

    /// The `count` registers from `first` on.
    #[inline(always)]
    pub fn run_of(&self, first: Register, count: u16) -> &[Value] {
        // SAFETY: these are `size` values of the slice that `self` has borrowed.
        let all = unsafe { std::slice::from_raw_parts(self.registers, self.size) };
        &all[first.index()..][..count.into()]
    }

    #[inline(always)]
    pub fn all(&mut self) -> &mut [Value] {
        // SAFETY: as in `run_of`.
        unsafe { std::slice::from_raw_parts_mut(self.registers, self.size) }
    }
}
