//! The types of the built-in functions and the operators, as their table gives them.

use std::collections::HashMap;

use chai_core::{Result, Span};

use super::Checker;
use super::table::{Cause, Head, Origin, Type};
use crate::builtins::{Builtin, Ty};

impl Checker<'_, '_> {
    /// The type of the use of `builtin` at `span`.
    pub(super) fn builtin(&mut self, builtin: Builtin, span: Span) -> Result<Type> {
        let (parameters, result) = self.builtin_signature(builtin, span);
        let ty = self.function(parameters, result, span, Cause::Written);
        self.explain_name(span, builtin.name(), "is built in", ty)?;
        Ok(ty)
    }

    /// Its parameters and result.
    pub(super) fn builtin_signature(&mut self, builtin: Builtin, span: Span) -> (Vec<Type>, Type) {
        let letters = &mut HashMap::new();
        let takes = builtin.takes().iter();
        let parameters =
            takes.map(|ty| self.of_row(*ty, (span, Cause::TakenBy(builtin)), letters)).collect();
        (parameters, self.of_row(builtin.gives(), (span, Cause::GivenBy(builtin)), letters))
    }

    fn of_row(&mut self, ty: Ty, origin: Origin, letters: &mut HashMap<char, Type>) -> Type {
        let (head, parts) = match ty {
            Ty::Any(letter) => return *letters.entry(letter).or_insert_with(|| self.fresh()),
            Ty::Int => (Head::Int, Vec::new()),
            Ty::Bool => (Head::Bool, Vec::new()),
            Ty::Text => (Head::String, Vec::new()),
            Ty::Void => (Head::Void, Vec::new()),
            Ty::List(item) => (Head::List, vec![self.of_row(*item, origin, letters)]),
        };
        self.types.table.known(head, parts, origin)
    }
}
