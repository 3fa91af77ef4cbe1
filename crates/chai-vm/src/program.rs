//! A compiled program. It borrows from the syntax tree, for the sake of error messages.

use std::collections::BTreeSet;
use std::ops::Range;
use std::rc::Rc;

use chai_core::Span;
use rook::internals::tree::{self, Annotation, Constructor};

use crate::compiler::Register;
use crate::divisor::Divisor;
use crate::heap::Foreign;
use crate::instruction::{Address, Op};

/// A generator's registers are copied so many at a time, which is quicker than counting them out.
pub const SAVED_AT_ONCE: usize = 4;

#[derive(Default)]
pub struct Program<'t> {
    /// The instructions of every function, one function after another.
    pub code: Vec<Op>,
    /// Beside each instruction, what is needed only when it meets something unusual.
    pub sites: Vec<Site<'t>>,
    /// The first is the top level.
    pub functions: Vec<Function<'t>>,
    /// Each constructor that the program uses, and how many fields it has.
    pub constructors: Vec<(Constructor, usize)>,
    /// The strings, and the numbers that are not small, that are written in the source.
    pub constants: Vec<Foreign>,
    pub divisors: Vec<Divisor>,
    /// No function uses more registers than this.
    pub registers: usize,
}

/// A function's registers hold its arguments, then its own closure, then all else.
#[derive(Default)]
// Its size is then a power of two, so finding one takes a shift and no multiplication.
#[repr(align(64))]
pub struct Function<'t> {
    pub entry: Address,
    pub arity: usize,
    /// The register for its own closure.
    pub closure: Register,
    /// The positions of the parameters that are marked with a type.
    pub marks: Vec<(usize, Annotation)>,
    /// Where the function round it finds each variable that it captures.
    pub captures: Vec<Capture>,
    /// Room for the registers that it has in use when it is set aside. Zero unless it is a
    /// generator.
    pub saved: usize,
    pub origin: Origin<'t>,
}

#[derive(Clone, Copy, Debug)]
pub enum Capture {
    Register(Register),
    Captured(u32),
}

/// What a function was compiled from.
#[derive(Clone, Copy, Default)]
pub enum Origin<'t> {
    #[default]
    TopLevel,
    Fun(&'t Rc<chai_fun::ast::Function>),
    Rook(&'t tree::Function),
}

/// What the compiler knew when it wrote an instruction.
#[derive(Clone, Copy)]
pub struct Site<'t> {
    /// The place of an error.
    pub span: Span,
    /// The registers below this are in use as it starts. The collector looks at no others.
    pub live: Register,
    /// Those below this are not used up by it, and so must last through a call that it makes.
    pub kept: Register,
    pub meaning: Option<Meaning<'t>>,
}

/// What an instruction stands for in the source. `2 * n` runs as `n * 2`, and `a >= b` perhaps as
/// "jump if `a < b`", but a message or a NaN must find things as they were written.
#[derive(Clone, Copy)]
pub struct Meaning<'t> {
    pub rule: Rule<'t>,
    pub operands: [Operand; 2],
    pub then: Then,
}

#[derive(Clone, Copy)]
pub enum Rule<'t> {
    Fun(crate::fun::Rule<'t>),
    Rook(crate::rook::Rule<'t>),
}

#[derive(Clone, Copy)]
pub enum Operand {
    Register(Register),
    Integer(i32),
}

/// What becomes of a rule's result.
#[derive(Clone, Copy)]
pub enum Then {
    Store(Register),
    JumpIf(bool),
    /// The rule has none: it only explains what is wrong.
    Fail,
}

impl Program<'_> {
    /// The addresses of each function's instructions, by its number.
    pub fn extents(&self) -> Vec<Range<usize>> {
        let entries = || self.functions.iter().map(|function| function.entry.0 as usize);
        let starts: BTreeSet<usize> = entries().collect();
        let end = |start: usize| starts.range(start + 1..).next().copied();
        entries().map(|start| start..end(start).unwrap_or(self.code.len())).collect()
    }
}

impl Operand {
    /// In place of an operand that a rule does not have.
    pub const NONE: Operand = Operand::Integer(0);
}

impl From<Register> for Operand {
    fn from(register: Register) -> Operand {
        Operand::Register(register)
    }
}

impl<'t> Meaning<'t> {
    pub fn new(rule: impl Into<Rule<'t>>, operands: [Operand; 2], then: Then) -> Meaning<'t> {
        Meaning { rule: rule.into(), operands, then }
    }

    /// For an instruction that does nothing unusual but find fault with `operand`.
    pub fn fault(rule: impl Into<Rule<'t>>, operand: impl Into<Operand>) -> Meaning<'t> {
        Meaning::new(rule, [operand.into(), Operand::NONE], Then::Fail)
    }
}

impl Function<'_> {
    pub fn is_generator(&self) -> bool {
        self.saved > 0
    }
}
