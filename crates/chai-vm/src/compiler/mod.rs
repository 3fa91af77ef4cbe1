//! What compiling is for any language: handing out registers, writing instructions and filling in
//! jumps. The lowerings, `fun/lower.rs` and `rook/lower.rs`, walk their trees and call on this.

mod operations;
mod registers;
mod variables;

use std::mem;
use std::rc::Rc;

use chai_core::Span;
use chai_number::Number;
use rook::internals::tree::Constructor;
use rustc_hash::FxHashMap;

pub use self::operations::{Arithmetic, Callee, Comparison};
pub use self::registers::Register;
use self::registers::Registers;
pub use self::variables::Location;
use self::variables::Variable;
use crate::heap::Foreign;
use crate::instruction::{Address, Op};
use crate::program::{Capture, Meaning, Program, SAVED_AT_ONCE, Site};
use crate::value::{MAX_NUMBER, Tag, Value};
use crate::verifier::{Verified, verify};

/// The most instructions that may run in a row without a step or a look at the clock.
/// Tests make it tiny, so that the collector runs almost everywhere.
pub const POLL_INTERVAL: usize = if cfg!(test) { 2 } else { 1024 };

/// What is to become of an expression's value.
#[derive(Clone, Copy, PartialEq)]
pub enum Destination {
    /// It goes to a variable, or to the first free register. Only the last instruction may write
    /// there, since the others may need what the register holds.
    Register(Register),
    /// The function returns it, so a call is a tail call.
    Return,
    Nowhere,
}

/// The jumps to a place that is not known yet, kept for backpatching.
#[derive(Default)]
pub struct Label {
    jumps: Vec<usize>,
    unpolled: usize,
}

impl Label {
    pub fn is_used(&self) -> bool {
        !self.jumps.is_empty()
    }
}

pub struct Compiler<'t> {
    program: Program<'t>,
    registers: Registers,
    /// The function being compiled, and those round it.
    draft: Draft<'t>,
    outer: Vec<Draft<'t>>,
    variables: Vec<Variable>,
    /// The number of each constructor, by its identity.
    constructors: FxHashMap<(usize, usize), u32>,
    /// How many more captures may be made.
    captures_left: usize,
    is_declined: bool,
}

/// A function whose end has not been reached.
#[derive(Default)]
struct Draft<'t> {
    code: Vec<Op>,
    sites: Vec<Site<'t>>,
    captures: Vec<(usize, Capture)>,
    /// The register that holds its own closure, and the variable by which it calls itself.
    closure: Register,
    itself: Option<usize>,
    /// The first free register of the function round it.
    outer_top: Register,
    saved: usize,
    /// Instructions since the last `Poll`, on the longest path to this point.
    unpolled: usize,
}

impl<'t> Compiler<'t> {
    /// A compiler that is at the start of the top level of `source`.
    pub fn new(source: &str) -> Compiler<'t> {
        Compiler {
            program: Program { functions: vec![Default::default()], ..Program::default() },
            registers: Registers::default(),
            draft: Draft::default(),
            outer: Vec::new(),
            variables: Vec::new(),
            constructors: FxHashMap::default(),
            // Each of a thousand nested functions may have to capture a thousand variables.
            captures_left: 100_000 + source.len(),
            is_declined: false,
        }
    }

    /// Ends the top level, whose value is in `answer`, the last register in use.
    pub fn finish(mut self, answer: Register, span: Span) -> Option<Verified<'t>> {
        self.emit_at(Op::Halt { answer }, span, answer, None);
        let draft = mem::take(&mut self.draft);
        self.append(0, draft);
        self.program.registers = self.registers.most();
        let verified = (!self.is_declined).then(|| verify(self.program))?;
        // A flaw is a mistake of the compiler's. A test must fail, but a user can have the tree.
        debug_assert_eq!(verified.as_ref().err(), None, "the compiler wrote flawed code");
        verified.ok()
    }

    /// Leaves this program to the tree engine.
    pub fn decline(&mut self) {
        self.is_declined = true;
    }

    /// The first free register.
    pub fn top(&self) -> Register {
        self.registers.top()
    }

    /// Takes the first free register, which must just have been given a value.
    pub fn claim(&mut self) -> Register {
        self.registers.claim()
    }

    pub fn after(&mut self, register: Register) -> Register {
        self.registers.after(register)
    }

    /// Frees `mark` and the registers above it.
    pub fn release(&mut self, mark: Register) {
        self.registers.release(mark);
    }

    /// Writes an instruction that cannot go wrong.
    pub fn emit(&mut self, op: Op, span: Span) {
        self.emit_at(op, span, self.top(), None);
    }

    /// Writes an instruction that uses up the registers from `mark` on.
    pub fn emit_at(&mut self, op: Op, span: Span, mark: Register, meaning: Option<Meaning<'t>>) {
        let (live, kept) = (self.top(), mark);
        let draft = &mut self.draft;
        // Before a `Jump` or a `Return`, a result may be in a register that is not claimed yet.
        if draft.unpolled >= POLL_INTERVAL && !matches!(op, Op::Jump { .. } | Op::Return { .. }) {
            draft.code.push(Op::Poll);
            draft.sites.push(Site { span, live, kept: live, meaning: None });
            draft.unpolled = 0;
        }
        if matches!(op, Op::Generate { .. } | Op::Yield { .. }) {
            draft.saved = draft.saved.max(kept.index().next_multiple_of(SAVED_AT_ONCE));
            self.is_declined |= draft.saved >= MAX_NUMBER;
        }
        draft.code.push(op);
        draft.sites.push(Site { span, live, kept, meaning });
        draft.unpolled += 1;
        self.release(mark);
    }

    /// The register in which to compute a value for `destination`, if `mark` is the first free.
    pub fn register_for(&self, destination: Destination, mark: Register) -> Register {
        if let Destination::Register(register) = destination { register } else { mark }
    }

    /// Sends the value in `from` to `destination`.
    pub fn deliver(&mut self, from: Register, destination: Destination, span: Span) {
        match destination {
            Destination::Register(to) if to != from => self.emit(Op::Move { to, from }, span),
            Destination::Return => self.emit(Op::Return { from }, span),
            Destination::Register(_) | Destination::Nowhere => {}
        }
    }

    /// Sends a value that is known now to `destination`.
    pub fn constant(&mut self, value: Value, destination: Destination, span: Span) {
        if destination != Destination::Nowhere {
            let to = self.register_for(destination, self.top());
            self.emit(Op::Load { to, value }, span);
            self.deliver(to, destination, span);
        }
    }

    /// Puts a value that is known now in a new register.
    pub fn push_constant(&mut self, value: Value, span: Span) -> Register {
        self.emit(Op::Load { to: self.top(), value }, span);
        self.claim()
    }

    pub fn number(&mut self, number: &Number) -> Value {
        let small = number.as_i64().and_then(Value::small);
        small.unwrap_or_else(|| self.foreign(Tag::Number, Foreign::Number(number.clone())))
    }

    pub fn string(&mut self, text: &Rc<String>) -> Value {
        self.foreign(Tag::String, Foreign::Literal(text.clone()))
    }

    /// The number by which instructions and values know `constructor`.
    pub fn constructor(&mut self, constructor: &Constructor) -> u32 {
        let known = &mut self.program.constructors;
        self.is_declined |= known.len() == MAX_NUMBER;
        *self.constructors.entry(constructor.identity()).or_insert_with(|| {
            known.push((constructor.clone(), constructor.arity()));
            known.len() as u32 - 1
        })
    }

    fn foreign(&mut self, tag: Tag, constant: Foreign) -> Value {
        self.program.constants.push(constant);
        Value::new(tag, self.program.constants.len() - 1)
    }

    /// The address of the next instruction.
    pub fn here(&self) -> Address {
        Address(self.draft.code.len() as u32)
    }

    /// Makes the instruction just written jump to `label`.
    pub fn aim_at(&mut self, label: &mut Label) {
        label.jumps.push(self.draft.code.len() - 1);
        label.unpolled = label.unpolled.max(self.draft.unpolled);
    }

    pub fn jump(&mut self, label: &mut Label, span: Span) {
        self.emit(Op::Jump { target: Address::default() }, span);
        self.aim_at(label);
    }

    /// Ends a branch whose value has gone to `destination`, and gives the way past the other one.
    pub fn skip_else(&mut self, destination: Destination, span: Span) -> Label {
        let mut end = Label::default();
        if destination != Destination::Return {
            self.jump(&mut end, span);
        }
        end
    }

    /// Makes the jumps to `label` land on the next instruction.
    pub fn patch(&mut self, label: Label) {
        self.draft.unpolled = self.draft.unpolled.max(label.unpolled);
        self.patch_to(label, self.here());
    }

    pub fn patch_to(&mut self, label: Label, address: Address) {
        for jump in label.jumps {
            if let Some(target) = self.draft.code[jump].target() {
                *target = address;
            }
        }
    }

    /// Adds a finished function's code to the program.
    fn append(&mut self, function: u32, mut draft: Draft<'t>) {
        let entry = self.program.code.len() as u32;
        for target in draft.code.iter_mut().filter_map(Op::target) {
            target.0 += entry;
        }
        self.program.code.append(&mut draft.code);
        self.program.sites.append(&mut draft.sites);
        let function = &mut self.program.functions[function as usize];
        function.entry = Address(entry);
        (function.closure, function.saved) = (draft.closure, draft.saved);
        function.captures = draft.captures.iter().map(|&(_, capture)| capture).collect();
    }
}
