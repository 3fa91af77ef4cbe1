//! Closures, calls and returns.
//!
//! A call's arguments are in the caller's highest registers. The window slides up to them, and
//! they are the callee's lowest. Rust's own stack plays no part.

use std::hint::cold_path;

use rook::internals::tree::{Annotation, Builtin};

use super::processor::{Processor, require, usual};
use super::{Frame, Stop};
use crate::compiler::Register;
use crate::program::{Capture, Function};
use crate::value::{Tag, Value};

/// A function, and the closure through which it is called.
type Callee<'m> = (&'m Function<'m>, Value);

impl<'m> Processor<'m> {
    #[inline(always)]
    pub fn closure(&mut self, function: u32, outer: Register) -> Result<Value, Stop> {
        let captures = &self.functions[function as usize].captures;
        require(self.heap.has_room(captures.len()), Stop::HeapFull)?;
        let closure = Value::of_function(Tag::Function, function, self.heap.next_address());
        let copy = |processor: &Self, capture| match capture {
            Capture::Register(register) => processor[register],
            Capture::Captured(index) => processor.field(outer, index),
        };
        // Most closures are small, and setting up a loop costs more than they do.
        match captures[..] {
            [a] => self.heap.extend([copy(self, a)]),
            [a, b] => self.heap.extend([copy(self, a), copy(self, b)]),
            _ => captures.iter().for_each(|&capture| self.heap.extend([copy(self, capture)])),
        }
        Ok(closure)
    }

    /// The closure in `callee`, which must take `count` arguments.
    #[inline(always)]
    pub fn callable(&self, callee: Register, count: u16) -> Result<Callee<'m>, Stop> {
        let closure = self[callee];
        require(closure.is(Tag::Function), Stop::Unusual)?;
        let function = &self.functions[closure.number() as usize];
        require(function.arity == usize::from(count), Stop::Unusual)?;
        Ok((function, closure))
    }

    /// A function that captures nothing, and so never looks at its closure.
    #[inline(always)]
    pub fn known(&self, function: u32) -> Callee<'m> {
        (&self.functions[function as usize], Value::VOID)
    }

    /// `callee`, once each argument has been found to be what its parameter is marked as.
    #[inline(always)]
    pub fn checked(&self, callee: Callee<'m>, arguments: Register) -> Result<Callee<'m>, Stop> {
        for &(position, mark) in &callee.0.marks {
            cold_path();
            let argument = self.window.run_of(arguments, callee.0.arity as u16)[position];
            let fits = match mark {
                Annotation::Int => argument.is_small() || argument.is(Tag::Number),
                Annotation::Bool => argument.is(Tag::Boolean),
                Annotation::String => argument.is_string(),
            };
            require(fits, Stop::Unusual)?;
        }
        Ok(callee)
    }

    /// The checks come in the tree interpreters' order: pending calls, and then steps.
    #[inline(always)]
    pub fn call(&mut self, callee: Callee, arguments: Register, to: Register) -> Result<(), Stop> {
        if self.depth >= self.easy_depth {
            cold_path();
            // Making a generator's list does not count as a pending call.
            require(self.depth < *self.max_depth || callee.0.is_generator(), Stop::Unusual)?;
            require(self.depth < self.frames.len(), Stop::StackFull)?;
        }
        require(self.window.has_room_at(arguments), Stop::StackFull)?;
        self.step()?;
        self.enter(arguments, to);
        self.begin(callee);
        Ok(())
    }

    /// Calls whatever is in `callee`.
    #[inline(always)]
    pub fn call_any(
        &mut self,
        callee: Register,
        arguments: Register,
        count: u16,
        to: Register,
    ) -> Result<(), Stop> {
        match self.callable(callee, count) {
            Ok(callee) => self.call(self.checked(callee, arguments)?, arguments, to)?,
            Err(_) => self[to] = self.call_builtin(callee, arguments, count)?,
        }
        Ok(())
    }

    /// The result of a built-in that has been passed as a function.
    #[inline(always)]
    fn call_builtin(
        &mut self,
        callee: Register,
        arguments: Register,
        count: u16,
    ) -> Result<Value, Stop> {
        let builtin = self[callee].address();
        require(self[callee].is(Tag::Builtin), Stop::Unusual)?;
        require(Builtin::numbered(builtin).arity() == count.into(), Stop::Unusual)?;
        usual(match *self.window.run_of(arguments, count) {
            [a] => self.heap.apply(builtin, a, a),
            [a, b] => self.heap.apply(builtin, a, b),
            _ => None,
        })
    }

    #[inline(always)]
    pub fn tail_call(
        &mut self,
        callee: Callee,
        arguments: Register,
        count: u16,
    ) -> Result<(), Stop> {
        self.take_over(arguments, count)?;
        self.begin(callee);
        Ok(())
    }

    /// Makes the call in hand take the place, and the registers, of the running one.
    #[inline(always)]
    pub fn take_over(&mut self, arguments: Register, count: u16) -> Result<(), Stop> {
        self.step()?;
        if let Some(frame) = self.frames.get_mut(self.depth.wrapping_sub(1)) {
            frame.latest = self.pc.address() as u32;
        }
        self.window.move_down(arguments, count);
        Ok(())
    }

    /// Notes the way back, and slides the window up to `first`.
    #[inline(always)]
    pub fn enter(&mut self, first: Register, to: Register) {
        self.frames[self.depth] = Frame::new(self.pc.address(), first, to);
        self.depth += 1;
        self.window.slide_up(first);
    }

    #[inline(always)]
    fn begin(&mut self, (function, closure): Callee) {
        self[function.closure] = closure;
        self.pc.jump(function.entry);
    }

    #[inline(always)]
    pub fn leave(&mut self, result: Value) -> Result<(), Stop> {
        let frame = *usual(self.frames.get(self.depth.wrapping_sub(1)))?;
        self.depth -= 1;
        self.pc.go_to(frame.pc as usize);
        self.window.slide_down(frame.first);
        self[frame.to] = result;
        Ok(())
    }
}
