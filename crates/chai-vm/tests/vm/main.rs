//! The machine beside the tree interpreters.

mod agreement;
mod limits;
mod listing;
