//! The instruction set.
//!
//! An instruction handles the common case, such as two small integers. For any other, the machine
//! looks up the instruction's [`Site`](crate::program::Site) and follows the language's own rule.

use crate::compiler::Register;
use crate::value::Value;

/// The position of an instruction.
#[derive(Clone, Copy, Default)]
pub struct Address(pub u32);

/// One instruction, of 16 bytes. `to` is the register that takes the result.
#[rustfmt::skip]
#[derive(Clone, Copy, Debug)]
pub enum Op {
    // Variables.
    Move { to: Register, from: Register },
    Load { to: Register, value: Value },
    /// Checks that a variable has a value.
    Require { variable: Register },
    /// Reads a register of the top level, from inside a function.
    Global { to: Register, global: Register },
    SetGlobal { global: Register, from: Register },
    /// Reads one of the variables that the running function captured.
    Captured { to: Register, closure: Register, index: u32 },
    /// Ties a closure to one that was made after it, so that the two can call each other.
    SetCaptured { closure: Register, index: u32, from: Register },
    NewBox { to: Register, from: Register },
    Unbox { to: Register, cell: Register },
    SetBox { cell: Register, from: Register },
    /// `Captured`, then `Unbox`.
    UnboxCaptured { to: Register, closure: Register, index: u32 },
    /// `Captured`, then `SetBox`.
    SetCapturedBox { closure: Register, index: u32, from: Register },

    // Arithmetic. The forms that end in `Int` hold their right operand.
    Add { to: Register, a: Register, b: Register },
    AddInt { to: Register, a: Register, b: i32 },
    Subtract { to: Register, a: Register, b: Register },
    SubtractInt { to: Register, a: Register, b: i32 },
    Multiply { to: Register, a: Register, b: Register },
    MultiplyInt { to: Register, a: Register, b: i32 },
    /// Rook's `/`, which truncates.
    Quotient { to: Register, a: Register, b: Register },
    Remainder { to: Register, a: Register, b: Register },
    /// The same, by one of the program's constant divisors.
    QuotientBy { to: Register, a: Register, divisor: u32 },
    RemainderBy { to: Register, a: Register, divisor: u32 },
    /// The same, by two to the power `bits`.
    HighBits { to: Register, a: Register, bits: u8 },
    LowBits { to: Register, a: Register, bits: u8 },
    /// Chai's `/`, which is exact.
    Divide { to: Register, a: Register, b: Register },
    /// Chai's `and` and `or`, which look at both sides.
    And { to: Register, a: Register, b: Register },
    Or { to: Register, a: Register, b: Register },

    // Jumps. Each that begins with `If` goes to `target` if its test holds.
    Jump { target: Address },
    IfTrue { a: Register, target: Address },
    IfFalse { a: Register, target: Address },
    IfLess { a: Register, b: Register, target: Address },
    IfAtMost { a: Register, b: Register, target: Address },
    IfEqual { a: Register, b: Register, target: Address },
    IfUnequal { a: Register, b: Register, target: Address },
    IfLessInt { a: Register, b: i32, target: Address },
    IfAtMostInt { a: Register, b: i32, target: Address },
    IfGreaterInt { a: Register, b: i32, target: Address },
    IfAtLeastInt { a: Register, b: i32, target: Address },
    IfEqualInt { a: Register, b: i32, target: Address },
    IfUnequalInt { a: Register, b: i32, target: Address },

    // Chai's pairs.
    Pair { to: Register, first: Register, rest: Register },
    First { to: Register, pair: Register },
    Rest { to: Register, pair: Register },
    IfEnd { a: Register, is: bool, target: Address },

    // Rook's lists, whose items may still have to be computed.
    Cons { to: Register, item: Register, list: Register },
    Range { to: Register, from: Register, below: Register },
    Head { to: Register, list: Register },
    Tail { to: Register, list: Register },
    IfEmpty { list: Register, is: bool, target: Address },
    IfNoList { a: Register, target: Address },
    /// Jumps if `list` is empty. Otherwise puts its head in `to`, and its tail in the register
    /// after.
    Split { to: Register, list: Register, target: Address },

    // Rook's tuples and declared types.
    /// Makes a value of the `count` registers from `fields` on.
    Construct { to: Register, constructor: u32, fields: Register, count: u16 },
    IfNotMadeBy { a: Register, constructor: u32, target: Address },
    Field { to: Register, data: Register, index: u32 },

    /// Applies any other built-in to `a`, or to `a` and `b`.
    Apply { to: Register, builtin: u16, a: Register, b: Register },

    // Loops.
    /// Counts an iteration of a `while`.
    Step,
    /// Starts a `for`. For a range, `cursor` counts up to `end`; otherwise it holds the rest.
    Walk { cursor: Register, end: Register, list: Register },
    /// If there is another item, counts an iteration and jumps. `end` and the loop's variable are
    /// the two registers after `cursor`.
    Next { cursor: Register, target: Address },

    // Functions. The callee's registers begin at `arguments`, so those need no copying.
    /// Makes a closure. `outer` is the running one, whose variables it may capture too.
    Closure { to: Register, function: u32, outer: Register },
    /// Checks a callee before its arguments are evaluated, as Chai does.
    Expect { callee: Register, count: u16 },
    Call { to: Register, callee: Register, arguments: Register, count: u16 },
    /// Calls a function that the compiler could identify, and whose arguments need no check.
    CallKnown { to: Register, function: u32, arguments: Register, count: u16 },
    /// Like `Call`, but the callee takes over the caller's registers.
    TailCall { callee: Register, arguments: Register, count: u16 },
    TailCallKnown { function: u32, arguments: Register, count: u16 },
    /// A tail call of the running function. The arguments after these `count` are in place.
    Repeat { arguments: Register, count: u16, target: Address },
    Return { from: Register },

    // Generators.
    /// Sets this call aside, with its registers below `kept`, and returns its list.
    Generate { function: u32, kept: Register },
    Yield { item: Register, kept: Register },
    Finish,

    /// Has no common case: it always follows the language's rule.
    Rule,
    /// Looks at the clock, in a long stretch of code that has no call or loop.
    Poll,
    /// Ends the program.
    Halt { answer: Register },
}

const _: () = assert!(size_of::<Op>() == 16);

impl Op {
    /// Where it may jump to.
    #[rustfmt::skip]
    pub fn target(&mut self) -> Option<&mut Address> {
        use Op::*;
        match self {
            Jump { target } | IfTrue { target, .. } | IfFalse { target, .. }
            | IfLess { target, .. } | IfAtMost { target, .. }
            | IfEqual { target, .. } | IfUnequal { target, .. }
            | IfLessInt { target, .. } | IfAtMostInt { target, .. }
            | IfGreaterInt { target, .. } | IfAtLeastInt { target, .. }
            | IfEqualInt { target, .. } | IfUnequalInt { target, .. }
            | IfEnd { target, .. } | IfEmpty { target, .. } | IfNoList { target, .. }
            | IfNotMadeBy { target, .. } | Next { target, .. }
            | Split { target, .. } | Repeat { target, .. } => Some(target),

            Move { .. } | Load { .. } | Require { .. } | Global { .. } | SetGlobal { .. }
            | Captured { .. } | SetCaptured { .. } | NewBox { .. } | Unbox { .. } | SetBox { .. }
            | UnboxCaptured { .. } | SetCapturedBox { .. } | Add { .. } | AddInt { .. }
            | Subtract { .. } | SubtractInt { .. } | Multiply { .. } | MultiplyInt { .. }
            | Quotient { .. } | QuotientBy { .. } | Remainder { .. } | RemainderBy { .. }
            | HighBits { .. } | LowBits { .. } | Apply { .. }
            | Divide { .. } | And { .. } | Or { .. } | Pair { .. } | First { .. } | Rest { .. }
            | Cons { .. } | Range { .. } | Head { .. } | Tail { .. } | Construct { .. }
            | Field { .. } | Step | Walk { .. } | Closure { .. } | Expect { .. } | Call { .. }
            | CallKnown { .. } | TailCall { .. } | TailCallKnown { .. } | Return { .. }
            | Generate { .. } | Yield { .. } | Finish | Rule | Poll | Halt { .. } => None,
        }
    }
}
