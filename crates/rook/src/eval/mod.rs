//! The evaluator: a recursive walk of the resolved tree. Start with `interp.rs`.
//!
//! # Steps and pending calls
//!
//! Every engine counts these alike, so a limit stops a program at the same place on each.
//!
//! - A **step** is a call of a `def` or `fn`, generators included, or an iteration of a loop. A
//!   call is counted last: after its arguments, their number and annotations, and the limit on
//!   pending calls. An iteration is counted once the condition is true or the item is in hand. The
//!   error's place is the whole call or loop.
//! - A **pending call** is a `def` or `fn` whose body has started and not ended, or a generator
//!   that is working on an item. A tail call takes its caller's place. The top level, built-ins and
//!   the call that merely makes a generator's list are never pending. The error's place is the call
//!   or, for a generator, whatever wanted the item: a built-in's call, an operator, a loop's list,
//!   or the last statement while the program's value is printed. An error lists the pending
//!   calls by those same places.

mod builtins;
mod call;
mod cycles;
mod env;
mod generator;
mod interp;
mod list;
mod patterns;
mod print;
mod value;
mod variables;

pub use self::builtins::TreeEngine;
pub use self::env::Env;
pub use self::interp::Interpreter;
