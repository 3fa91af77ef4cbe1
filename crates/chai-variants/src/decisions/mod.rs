//! One file for each variant. Only that file asks whether its variant is on.

pub mod curry;
pub mod dynamic;
pub mod lazy;
pub mod multi;
pub mod prims;
pub mod rec;
pub mod symbolic;
