//! The suites of every stage, so that `chai test` works away from the checkout.

/// The path and the text of each suite, sorted by path.
///
/// ```
/// assert!(chai_suites::SUITES.iter().any(|(path, _)| path.starts_with("fun/")));
/// ```
pub static SUITES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/suites.rs"));
