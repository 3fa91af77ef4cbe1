//! Help lines that a stage cannot write itself, because they need a view of the whole program or
//! of other stages. Keeping them here keeps the interpreters short.

mod other_stages;
mod scope;

use chai_core::{Error, Family, Kind, Limits};

use crate::Stage;

pub(crate) fn advise(stage: &Stage, error: Error, source: &str, limits: &Limits) -> Error {
    if stage.family() != Family::Chai {
        return error;
    }
    let help = match error.kind() {
        Kind::Syntax => other_stages::accepting(stage, source, limits),
        Kind::Unbound => scope::unbound(stage, source, error.span(), limits),
        Kind::Type => scope::infix(source, error.span(), limits),
        _ => None,
    };
    let variant = other_stages::succeeding(stage, &error, help.as_deref(), source, limits);
    help.into_iter().chain(variant).fold(error, Error::with_help)
}
