//! The machine beside the tree interpreters.

#![cfg(test)]

mod agreement;
mod limits;
mod listing;
