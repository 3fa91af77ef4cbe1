//! The types of the built-in functions and the operators.

use chai_core::{Result, Span};

use super::Checker;
use super::store::{Cause, Head, Parts, Type};
use crate::scope::tree::{Builtin, Infix, Operator};

/// A type in a built-in's signature. None has more than one generic unknown.
#[derive(Clone, Copy)]
enum Part {
    Plain(Head),
    A,
    ListOfA,
    ListOfInt,
}

fn signature(builtin: Builtin) -> (&'static [Part], Part) {
    use Infix::*;
    use Part::{A, ListOfA, ListOfInt, Plain};
    const INT: Part = Plain(Head::Int);
    const BOOL: Part = Plain(Head::Bool);
    const STRING: Part = Plain(Head::String);
    match builtin {
        Builtin::Print => (&[A], Plain(Head::Void)),
        Builtin::Cons => (&[A, ListOfA], ListOfA),
        Builtin::Head => (&[ListOfA], A),
        Builtin::Tail => (&[ListOfA], ListOfA),
        Builtin::Empty => (&[ListOfA], BOOL),
        Builtin::Length => (&[ListOfA], INT),
        Builtin::Range => (&[INT, INT], ListOfInt),
        Builtin::Str => (&[A], STRING),
        Builtin::Concat => (&[STRING, STRING], STRING),
        Builtin::Operator(Operator::Not) => (&[BOOL], BOOL),
        Builtin::Operator(Operator::Infix(infix)) => match infix {
            Or | And => (&[BOOL, BOOL], BOOL),
            Equal | NotEqual => (&[A, A], BOOL),
            Less | LessOrEqual | Greater | GreaterOrEqual => (&[INT, INT], BOOL),
            Add | Subtract | Multiply | Divide | Remainder => (&[INT, INT], INT),
        },
    }
}

impl Checker<'_, '_> {
    /// The type of the use of `builtin` at `span`.
    pub(super) fn builtin(&mut self, builtin: Builtin, span: Span) -> Result<Type> {
        let (parameters, result) = self.builtin_signature(builtin, span);
        let ty = self.function(parameters, result, span, Cause::Written);
        self.explain_name(span, builtin.name(), "is built in", ty)?;
        Ok(ty)
    }

    /// Its parameters and result.
    pub(super) fn builtin_signature(&mut self, builtin: Builtin, span: Span) -> (Parts, Type) {
        let mut a = None;
        let mut make = |part, cause| {
            let item = match part {
                Part::Plain(head) => self.plain(head, span, cause),
                Part::ListOfInt => self.plain(Head::Int, span, cause),
                Part::A | Part::ListOfA => *a.get_or_insert_with(|| self.unknown()),
            };
            let is_list = matches!(part, Part::ListOfA | Part::ListOfInt);
            if is_list { self.list(item, span, cause) } else { item }
        };
        let (parameters, result) = signature(builtin);
        let parameters =
            parameters.iter().map(|part| make(*part, Cause::TakenBy(builtin))).collect();
        (parameters, make(result, Cause::GivenBy(builtin)))
    }
}
