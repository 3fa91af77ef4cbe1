//! Scope resolution: finds the declaration that each name means, before anything runs.
//!
//! The checker and the evaluator both work on the resolved tree, so they cannot disagree about
//! scope.

mod names;
mod resolve;
pub mod tree;

pub use self::names::Names;
pub use self::resolve::{Setting, resolve};
