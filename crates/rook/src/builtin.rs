//! The functions of the root scope.

use crate::syntax::ast::{Infix, Operator};

/// A function that Rook provides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "`name` says what each is")]
pub enum Builtin {
    Print,
    Cons,
    Head,
    Tail,
    Empty,
    Length,
    Range,
    Str,
    Concat,
    Operator(Operator),
}

impl Builtin {
    /// Those that go by a name, which a program may shadow.
    pub const NAMED: [Builtin; 9] = {
        use Builtin::*;
        [Print, Cons, Head, Tail, Empty, Length, Range, Str, Concat]
    };

    pub(crate) fn named(name: &str) -> Option<Builtin> {
        Builtin::NAMED.into_iter().find(|builtin| builtin.name() == name)
    }

    /// Its name or symbol.
    pub fn name(self) -> &'static str {
        match self {
            Builtin::Print => "print",
            Builtin::Cons => "cons",
            Builtin::Head => "head",
            Builtin::Tail => "tail",
            Builtin::Empty => "empty",
            Builtin::Length => "length",
            Builtin::Range => "range",
            Builtin::Str => "str",
            Builtin::Concat => "concat",
            Builtin::Operator(operator) => operator.symbol(),
        }
    }

    /// How many arguments it takes.
    pub fn arity(self) -> usize {
        use Builtin::{Concat, Cons, Range};
        match self {
            Cons | Range | Concat | Builtin::Operator(Operator::Infix(_)) => 2,
            _ => 1,
        }
    }
}

impl From<Infix> for Builtin {
    fn from(infix: Infix) -> Builtin {
        Builtin::Operator(Operator::Infix(infix))
    }
}
