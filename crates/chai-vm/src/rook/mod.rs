//! Rook on the machine.

mod builtins;
mod conditions;
mod lower;
mod operands;
mod rules;
mod variables;

pub use self::builtins::{BUILTINS, print};
pub use self::lower::compile;
pub use self::rules::Rule;
