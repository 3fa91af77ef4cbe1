//! Chooses the instruction for an operation whose operands have been compiled.
//!
//! Each method takes a `mark`: the first register that was free before the operands were.

use chai_core::Span;

use super::{Compiler, Destination, Label, Register};
use crate::divisor::Divisor;
use crate::instruction::{Address, Op};
use crate::program::{Meaning, Operand, Rule, Then};
use crate::value::{Tag, Value};

#[derive(Clone, Copy)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Quotient,
    Remainder,
    Divide,
}

#[derive(Clone, Copy)]
pub enum Comparison {
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    Unequal,
}

impl Comparison {
    /// The one that holds of two integers just when this does not.
    fn opposite(self) -> Comparison {
        use Comparison::*;
        [AtLeast, Greater, AtMost, Less, Unequal, Equal][self as usize]
    }

    /// The one that means the same with its operands exchanged.
    fn mirrored(self) -> Comparison {
        use Comparison::*;
        [Greater, AtLeast, Less, AtMost, Equal, Unequal][self as usize]
    }
}

#[derive(Clone, Copy)]
pub enum Callee {
    Register(Register),
    /// A function that captures nothing, and takes as many arguments as the call has.
    Known(u32),
    /// A constructor that has as many fields.
    Constructor(u32),
}

impl<'t> Compiler<'t> {
    pub fn in_register(&mut self, operand: Operand, span: Span) -> Register {
        match operand {
            Operand::Register(register) => register,
            Operand::Integer(integer) => self.push_constant(integer.into(), span),
        }
    }

    /// Writes the instruction that `op` makes of a register for the result.
    pub fn compute(
        &mut self,
        op: impl FnOnce(Register) -> Op,
        rule: impl Into<Rule<'t>>,
        operands: [Operand; 2],
        (mark, destination, span): (Register, Destination, Span),
    ) {
        let to = self.register_for(destination, mark);
        self.emit_at(op(to), span, mark, Some(Meaning::new(rule, operands, Then::Store(to))));
        self.deliver(to, destination, span);
    }

    pub fn arithmetic(
        &mut self,
        arithmetic: Arithmetic,
        rule: impl Into<Rule<'t>>,
        operands: [Operand; 2],
        place @ (_, _, span): (Register, Destination, Span),
    ) {
        use {Arithmetic::*, Operand::Integer};
        let [a, b] = match (arithmetic, operands) {
            (Add | Multiply, [a @ Integer(_), b]) => [b, a],
            _ => operands,
        };
        let a = self.in_register(a, span);
        let divides = matches!(arithmetic, Quotient | Remainder | Divide);
        let b = if divides { self.in_register(b, span).into() } else { b };
        let op = |to| match (arithmetic, b) {
            (Add, Operand::Register(b)) => Op::Add { to, a, b },
            (Add, Integer(b)) => Op::AddInt { to, a, b },
            (Subtract, Operand::Register(b)) => Op::Subtract { to, a, b },
            (Subtract, Integer(b)) => Op::SubtractInt { to, a, b },
            (Multiply, Operand::Register(b)) => Op::Multiply { to, a, b },
            (Multiply, Integer(b)) => Op::MultiplyInt { to, a, b },
            (Quotient, Operand::Register(b)) => Op::Quotient { to, a, b },
            (Remainder, Operand::Register(b)) => Op::Remainder { to, a, b },
            (Divide, Operand::Register(b)) => Op::Divide { to, a, b },
            (Quotient | Remainder | Divide, Integer(_)) => Op::Rule,
        };
        self.compute(op, rule, operands, place);
    }

    /// The quotient, or else the remainder, where the second operand is known to be `divisor`.
    pub fn divide_by(
        &mut self,
        (divisor, is_quotient): (Divisor, bool),
        rule: impl Into<Rule<'t>>,
        operands: [Operand; 2],
        place @ (_, _, span): (Register, Destination, Span),
    ) {
        let a = self.in_register(operands[0], span);
        let bits = (0..62).find(|&bits| Value::two_to(bits) == divisor.value);
        let number = self.program.divisors.len() as u32;
        self.program.divisors.extend(bits.is_none().then_some(divisor));
        let op = |to| match (bits, is_quotient) {
            (Some(bits), true) => Op::HighBits { to, a, bits },
            (Some(bits), false) => Op::LowBits { to, a, bits },
            (None, true) => Op::QuotientBy { to, a, divisor: number },
            (None, false) => Op::RemainderBy { to, a, divisor: number },
        };
        self.compute(op, rule, operands, place);
    }

    /// Jumps to `label` if the comparison's result is `when`.
    pub fn compare(
        &mut self,
        comparison: Comparison,
        rule: impl Into<Rule<'t>>,
        operands: [Operand; 2],
        (mark, when, span): (Register, bool, Span),
        label: &mut Label,
    ) {
        use {Comparison::*, Operand::Integer};
        let comparison = if when { comparison } else { comparison.opposite() };
        let (comparison, [a, b]) = match operands {
            [a @ Integer(_), b] => (comparison.mirrored(), [b, a]),
            _ => (comparison, operands),
        };
        let (a, target) = (self.in_register(a, span), Address::default());
        let op = match (comparison, b) {
            (Less, Operand::Register(b)) => Op::IfLess { a, b, target },
            (AtMost, Operand::Register(b)) => Op::IfAtMost { a, b, target },
            (Greater, Operand::Register(b)) => Op::IfLess { a: b, b: a, target },
            (AtLeast, Operand::Register(b)) => Op::IfAtMost { a: b, b: a, target },
            (Equal, Operand::Register(b)) => Op::IfEqual { a, b, target },
            (Unequal, Operand::Register(b)) => Op::IfUnequal { a, b, target },
            (Less, Integer(b)) => Op::IfLessInt { a, b, target },
            (AtMost, Integer(b)) => Op::IfAtMostInt { a, b, target },
            (Greater, Integer(b)) => Op::IfGreaterInt { a, b, target },
            (AtLeast, Integer(b)) => Op::IfAtLeastInt { a, b, target },
            (Equal, Integer(b)) => Op::IfEqualInt { a, b, target },
            (Unequal, Integer(b)) => Op::IfUnequalInt { a, b, target },
        };
        self.emit_at(op, span, mark, Some(Meaning::new(rule, operands, Then::JumpIf(when))));
        self.aim_at(label);
    }

    /// Jumps to `label` if `a` is `when`. If it is not a boolean, `rule` says so.
    pub fn test(
        &mut self,
        a: Register,
        rule: impl Into<Rule<'t>>,
        (mark, when, span): (Register, bool, Span),
        label: &mut Label,
    ) {
        let target = Address::default();
        let op = if when { Op::IfTrue { a, target } } else { Op::IfFalse { a, target } };
        self.emit_at(op, span, mark, Some(Meaning::fault(rule, a)));
        self.aim_at(label);
    }

    /// Follows a test that jumps to `if_false`, and sends its result to `destination`.
    pub fn truth(&mut self, if_false: Label, destination: Destination, span: Span) {
        self.constant(Value::TRUE, destination, span);
        let end = self.skip_else(destination, span);
        self.patch(if_false);
        self.constant(Value::FALSE, destination, span);
        self.patch(end);
    }

    /// `value` as the callee of a call with `count` arguments, if nothing about it needs checking.
    pub fn known_callee(&self, value: Value, count: usize) -> Option<Callee> {
        let number = value.number();
        if value.is(Tag::Constructor) && self.program.constructors[number as usize].1 == count {
            return Some(Callee::Constructor(number));
        }
        let function = value.is(Tag::Function).then(|| self.function(number))?;
        (function.arity == count && function.marks.is_empty()).then_some(Callee::Known(number))
    }

    /// A count of arguments, as an instruction holds it.
    pub fn count(&mut self, count: usize) -> u16 {
        self.is_declined |= count > usize::from(u16::MAX);
        count as u16
    }

    /// Calls `callee` with the values in the registers from `arguments` on.
    pub fn call(
        &mut self,
        callee: Callee,
        arguments: Register,
        rule: impl Into<Rule<'t>>,
        (mark, destination, span): (Register, Destination, Span),
    ) {
        let count = self.count(self.top().index() - arguments.index());
        let op = |to| match (callee, destination == Destination::Return) {
            (Callee::Register(callee), false) => Op::Call { to, callee, arguments, count },
            (Callee::Known(function), false) => Op::CallKnown { to, function, arguments, count },
            (Callee::Register(callee), true) => Op::TailCall { callee, arguments, count },
            (Callee::Known(function), true) => Op::TailCallKnown { function, arguments, count },
            (Callee::Constructor(constructor), _) => {
                Op::Construct { to, constructor, fields: arguments, count }
            }
        };
        // A tail call is followed by a `Return` too, for a built-in, which comes back.
        self.compute(op, rule, [Operand::NONE; 2], (mark, destination, span));
    }
}
