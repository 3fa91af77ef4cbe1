//! The check of a `match` for missed cases, and for arms that can never be taken.
//!
//! Both are one question: is there a value that fits this pattern, and none of those? For an arm,
//! ask it of the arms above. For the whole `match`, ask it of `_` and all the arms. `search.rs`
//! answers it, in the manner of Luc Maranget's *usefulness*.

mod cases;
mod example;
mod search;

use chai_core::{Error, Kind, Metered, Remark, Result, Run};

use self::cases::test_of;
use self::search::witness;
use crate::scope::tree::{Pattern, PatternForm};

/// What the value that is matched may be.
#[derive(Clone, Copy, PartialEq)]
pub enum Typing {
    /// It has the type of the patterns.
    Static,
    /// Anything, so only `_` or a name covers all of it.
    Dynamic,
}

/// Warns of each of `patterns` that those before it leave nothing for.
pub fn warn_of_unreachable<'p>(
    patterns: impl Iterator<Item = &'p Pattern>,
    typing: Typing,
    run: &mut Run,
) -> Result<()> {
    let (mut above, mut catch_all) = (Vec::new(), None::<&Pattern>);
    for pattern in patterns {
        let test = test_of(pattern, typing, run)?;
        let reached = witness(&test, &above, typing, run);
        if reached.map_err(|error| error.at(pattern.span))?.is_none() {
            let warning = Remark::new(pattern.span, "this arm can never be taken");
            run.warn(match catch_all {
                Some(it) if matches!(it.form(), PatternForm::Variable(_)) => warning
                    .with_label(it.span, "this is a new name, and fits every value")
                    .with_help("put that arm last; to compare with a variable, use `if` and `==`"),
                Some(it) => warning
                    .with_label(it.span, "this fits every value")
                    .with_help("put that arm last"),
                None => warning.with_help(
                    "the arms above take every value that it fits; move it up, or remove it",
                ),
            });
        }
        catch_all = catch_all.or(test.is_none().then_some(pattern));
        above.push(test);
    }
    Ok(())
}

/// A value of the patterns' type that fits none of them, if there is one. In it, `_` is anything.
pub fn missed<'p>(
    patterns: impl Iterator<Item = &'p Pattern>,
    run: &mut Run,
) -> Result<Option<String>> {
    let tests = run.each(patterns, |pattern, run| test_of(pattern, Typing::Static, run))?;
    let choices = witness(&None, &tests, Typing::Static, run)?;
    choices.map(|choices| example::show(&choices, run)).transpose()
}

fn too_many_cases() -> Error {
    Error::new(Kind::Limit, "this `match` has too many combinations of cases to check")
        .with_help("split it into smaller ones, each on a few parts of the value")
}
