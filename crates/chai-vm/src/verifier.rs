//! The verifier. The loop reads instructions and registers without checking their indexes, so no
//! program runs until this has checked them all once.
//!
//! Safety rests on three things: every register is below `Program::registers`, every jump lands on
//! an instruction, and no function runs off its end. The rest, which the machine would catch only
//! by a panic or not at all, is checked too.

use std::ops::{Deref, Range};

use rook::internals::tree::Builtin;

use crate::compiler::Register;
use crate::heap::Foreign;
use crate::instruction::Op;
use crate::program::{Capture, Function, Operand, Program, SAVED_AT_ONCE, Site, Then};
use crate::value::{Tag, Value};

/// A program that has passed. The machine runs no other.
pub struct Verified<'t>(Program<'t>);

/// What is wrong with a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// The functions do not share out the code, with the top level last, or the sites do not match.
    Layout,
    /// A register lies outside the window.
    Register,
    /// A jump leaves its function.
    Jump,
    /// A function can run on past its last instruction.
    NoEnd,
    /// An instruction stands in a sort of function where it has no meaning.
    Misplaced,
    /// There is no such function, constructor, constant or captured variable.
    Missing,
    /// A count of arguments, fields or saved registers is not the one that is needed.
    Count,
}

type Checked<T = ()> = Result<T, Flaw>;

fn require(condition: bool, flaw: Flaw) -> Checked {
    if condition { Ok(()) } else { Err(flaw) }
}

pub fn verify(program: Program<'_>) -> Checked<Verified<'_>> {
    let (code, extents) = (&program.code, program.extents());
    let covered: usize = extents.iter().map(Range::len).sum();
    require(covered == code.len() && program.sites.len() == code.len(), Flaw::Layout)?;
    require(extents.iter().all(|it| !it.is_empty() && it.end <= code.len()), Flaw::Layout)?;
    require(extents.first().is_some_and(|top| top.end == code.len()), Flaw::Layout)?;
    require(matches!(code.last(), Some(Op::Halt { .. })), Flaw::NoEnd)?;
    for (number, (function, extent)) in program.functions.iter().zip(extents).enumerate() {
        Verifier { program: &program, number, function, extent }.whole_function()?;
    }
    Ok(Verified(program))
}

/// The check of one function.
struct Verifier<'p> {
    program: &'p Program<'p>,
    number: usize,
    function: &'p Function<'p>,
    extent: Range<usize>,
}

impl<'p> Verifier<'p> {
    fn whole_function(&self) -> Checked {
        let Function { arity, closure, marks, .. } = self.function;
        self.registers([*closure])?;
        require(closure.index() == *arity && marks.iter().all(|(at, _)| at < arity), Flaw::Count)?;
        for address in self.extent.clone() {
            let (mut op, site) = (self.program.code[address], &self.program.sites[address]);
            let lands = op.target().is_none_or(|target| self.extent.contains(&(target.0 as usize)));
            require(lands, Flaw::Jump)?;
            require(address + 1 < self.extent.end || never_goes_on(op, site), Flaw::NoEnd)?;
            self.instruction(op, site)?;
            self.site(site)?;
        }
        Ok(())
    }

    #[rustfmt::skip]
    fn instruction(&self, op: Op, site: &Site) -> Checked {
        use Op::*;
        let (is_top_level, is_generator) = (self.number == 0, self.function.is_generator());
        let may_return = require(!is_top_level && !is_generator, Flaw::Misplaced);
        let may_suspend = |kept: Register| {
            let room = self.function.saved.min(self.program.registers);
            require(is_generator, Flaw::Misplaced)?;
            require(kept.index().next_multiple_of(SAVED_AT_ONCE) <= room, Flaw::Count)
        };
        match op {
            Jump { .. } | Step | Poll => Ok(()),
            Rule => require(site.meaning.is_some(), Flaw::Missing),

            Require { variable: a } | IfTrue { a, .. } | IfFalse { a, .. } | IfLessInt { a, .. }
            | IfAtMostInt { a, .. } | IfGreaterInt { a, .. } | IfAtLeastInt { a, .. }
            | IfEqualInt { a, .. } | IfUnequalInt { a, .. } | IfEnd { a, .. }
            | IfEmpty { list: a, .. } | IfNoList { a, .. }
            | Expect { callee: a, .. } => self.registers([a]),

            Move { to: a, from: b } | Global { to: a, global: b } | SetGlobal { global: a, from: b }
            | SetCaptured { closure: a, from: b, .. } | NewBox { to: a, from: b }
            | Unbox { to: a, cell: b } | SetBox { cell: a, from: b } | AddInt { to: b, a, .. }
            | SubtractInt { to: b, a, .. } | MultiplyInt { to: b, a, .. }
            | IfLess { a, b, .. }
            | IfAtMost { a, b, .. } | IfEqual { a, b, .. } | IfUnequal { a, b, .. }
            | First { to: a, pair: b } | Rest { to: a, pair: b } | Head { to: a, list: b }
            | Tail { to: a, list: b } | Field { to: a, data: b, .. } => self.registers([a, b]),

            Add { to, a, b } | Subtract { to, a, b } | Multiply { to, a, b } | Quotient { to, a, b }
            | Remainder { to, a, b } | Divide { to, a, b } | And { to, a, b } | Or { to, a, b }
            | Pair { to, first: a, rest: b } | Cons { to, item: a, list: b }
            | Range { to, from: a, below: b }
            | Walk { cursor: to, end: a, list: b } => self.registers([to, a, b]),

            QuotientBy { to, a, divisor } | RemainderBy { to, a, divisor } => {
                require((divisor as usize) < self.program.divisors.len(), Flaw::Missing)?;
                self.registers([to, a])
            }
            HighBits { to, a, bits } | LowBits { to, a, bits } => {
                require(bits < 62, Flaw::Count).and(self.registers([to, a]))
            }
            Apply { to, builtin, a, b } => {
                require(usize::from(builtin) < Builtin::all().count(), Flaw::Missing)?;
                self.registers([to, a, b])
            }

            Load { to, value } => self.registers([to]).and(self.constant(value)),
            Captured { to: a, closure, index } | UnboxCaptured { to: a, closure, index }
            | SetCapturedBox { closure, index, from: a } => {
                self.registers([a, closure]).and(self.captured(index))
            }
            Split { to, list, .. } => self.registers([list]).and(self.run_of(to, 2)),
            Next { cursor, .. } => self.run_of(cursor, 3),

            Construct { to, constructor, fields, count } => {
                require(self.fields(constructor)? == count.into(), Flaw::Count)?;
                self.registers([to]).and(self.run_of(fields, count))
            }
            IfNotMadeBy { a, constructor, .. } => self.fields(constructor).and(self.registers([a])),

            Closure { to, function, outer } => {
                self.registers([to, outer])?;
                self.numbered(function)?.captures.iter().try_for_each(|capture| match *capture {
                    Capture::Register(register) => self.registers([register]),
                    Capture::Captured(index) => self.captured(index),
                })
            }
            Call { to, callee, arguments, count } => {
                self.registers([to, callee]).and(self.run_of(arguments, count))
            }
            CallKnown { to, function, arguments, count } => {
                self.registers([to]).and(self.known_call(function, arguments, count))
            }
            TailCall { callee, arguments, count } => {
                may_return.and(self.registers([callee])).and(self.run_of(arguments, count))
            }
            TailCallKnown { function, arguments, count } => {
                may_return.and(self.known_call(function, arguments, count))
            }
            Repeat { arguments, count, .. } => {
                require(usize::from(count) <= self.function.arity, Flaw::Count)?;
                may_return.and(self.run_of(arguments, count))
            }
            Return { from } => may_return.and(self.registers([from])),

            Generate { function, kept } => {
                may_suspend(kept).and(require(function as usize == self.number, Flaw::Misplaced))
            }
            Yield { item, kept } => may_suspend(kept).and(self.registers([item])),
            Finish => require(is_generator, Flaw::Misplaced),
            Halt { answer } => require(is_top_level, Flaw::Misplaced).and(self.registers([answer])),
        }
    }

    /// A generator that is resumed sends its list back to the register `kept`.
    fn site(&self, site: &Site) -> Checked {
        self.registers([site.live, site.kept])?;
        let Some(meaning) = site.meaning else { return Ok(()) };
        if let Then::Store(to) = meaning.then {
            self.registers([to])?;
        }
        meaning.operands.iter().try_for_each(|operand| match *operand {
            Operand::Register(register) => self.registers([register]),
            Operand::Integer(_) => Ok(()),
        })
    }

    fn registers<const N: usize>(&self, registers: [Register; N]) -> Checked {
        registers.into_iter().try_for_each(|register| self.run_of(register, 1))
    }

    fn run_of(&self, first: Register, count: u16) -> Checked {
        require(first.index() + usize::from(count) <= self.program.registers, Flaw::Register)
    }

    fn captured(&self, index: u32) -> Checked {
        require((index as usize) < self.function.captures.len(), Flaw::Missing)
    }

    /// The top level has a number, but is not a function that a program can name.
    fn numbered(&self, function: u32) -> Checked<&'p Function<'p>> {
        self.program.functions.get(function as usize).filter(|_| function > 0).ok_or(Flaw::Missing)
    }

    /// A function that is used without a closure.
    fn closed(&self, function: u32) -> Checked<&'p Function<'p>> {
        self.numbered(function)
            .and_then(|it| require(it.captures.is_empty(), Flaw::Missing).map(|()| it))
    }

    fn known_call(&self, function: u32, arguments: Register, count: u16) -> Checked {
        let Function { arity, marks, .. } = self.closed(function)?;
        require(*arity == count.into() && marks.is_empty(), Flaw::Count)?;
        self.run_of(arguments, count)
    }

    fn fields(&self, constructor: u32) -> Checked<usize> {
        self.program.constructors.get(constructor as usize).map(|it| it.1).ok_or(Flaw::Missing)
    }

    /// The heap is empty when a program starts, so a constant cannot point into it.
    fn constant(&self, value: Value) -> Checked {
        let foreign = self.program.constants.get(value.address());
        let exists = match value.tag() {
            None | Some(Tag::Void | Tag::Boolean | Tag::Empty | Tag::End) => true,
            Some(Tag::Unset | Tag::Short) => true,
            Some(Tag::Number) => matches!(foreign, Some(Foreign::Number(_))),
            Some(Tag::String) => matches!(foreign, Some(Foreign::Literal(_))),
            Some(Tag::Builtin) => value.address() < Builtin::all().count(),
            Some(Tag::Function) => self.closed(value.number()).is_ok(),
            Some(Tag::Constructor) => self.fields(value.number())? > 0,
            Some(Tag::Data) => self.fields(value.number())? == 0,
            Some(Tag::Pair | Tag::Range | Tag::Box | Tag::Generator) => false,
            Some(Tag::Moved | Tag::Waiting | Tag::Running | Tag::Ended) => false,
        };
        require(exists, Flaw::Missing)
    }
}

/// Whether the instruction after `op` is never the next to run.
fn never_goes_on(op: Op, site: &Site) -> bool {
    let only_fails = site.meaning.is_some_and(|meaning| matches!(meaning.then, Then::Fail));
    matches!(op, Op::Jump { .. } | Op::Repeat { .. } | Op::Return { .. } | Op::Finish)
        || matches!(op, Op::Halt { .. })
        || matches!(op, Op::Rule) && only_fails
}

impl<'t> Deref for Verified<'t> {
    type Target = Program<'t>;

    fn deref(&self) -> &Program<'t> {
        &self.0
    }
}

#[cfg(test)]
mod tests;
