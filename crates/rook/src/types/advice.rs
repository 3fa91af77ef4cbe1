//! Help for the mistakes that newcomers to inference make most, and notes on what types hide.

use chai_core::{Remark, Result};

use super::Checker;
use super::mismatch::{Mismatch, Reason};
use super::table::{Cause, GENERIC, Head, Known};
use super::unify::Clash;
use crate::errors;
use crate::scope::tree::{Block, Builtin, Expr, Form, Origin, Variable};

const UNLIKE_ITEMS: &str = "all the items of a list have one type; for unlike things, use a tuple such as `(1, \"a\")`, or declare a type such as `type Tree = Leaf | Node(Tree, int, Tree);`";
const NESTED: &str =
    "for data that nests, declare a type, such as `type Tree = Leaf(int) | Node([Tree]);`";
const ALTERNATIVES: &str =
    "for a value that is one thing or another, declare a type with a constructor for each";

impl Checker<'_, '_> {
    pub(super) fn advice(&self, mismatch: &Mismatch<'_>) -> Option<String> {
        if let Some(builtin) = self.hidden_builtin(mismatch) {
            return Some(errors::hides(builtin));
        } else if mismatch.list.is_some() {
            return Some(UNLIKE_ITEMS.to_owned());
        }
        let [found, expected] = mismatch.clash.sides().map(|ty| self.known(ty));
        if let Clash::Occurs { .. } = mismatch.clash {
            return (found?.head != Head::Function).then(|| NESTED.to_owned());
        }
        let (found, expected) = (found?, expected?);
        if let Cause::TakenBy(builtin) = expected.origin.1
            && let Some(help) = errors::builtin_advice(
                builtin,
                found.head == Head::String,
                found.head == Head::List,
            )
        {
            return Some(help.to_owned());
        }
        let is_data = |it: &Known| matches!(it.head, Head::Declared(_));
        let help = match (mismatch.reason, &found.head, &expected.head) {
            (_, Head::Declared(a), Head::Declared(b)) if a.written() == b.written() => {
                "these are two types: the name was declared again in a later entry"
            }
            (Reason::OnlyBranch, ..) => "the value of this `if` is used, so give it an `else`",
            (Reason::Body, Head::Void, _) => "give the function a value on every path through it",
            (Reason::Assigned(_), ..) => "a variable keeps one type; a new `let` can have another",
            (Reason::Called(_), Head::Declared(_), _) => errors::NO_FIELDS,
            (Reason::Looped, Head::String, _) | (Reason::Pattern, Head::List, Head::String) => {
                errors::CHARACTERS
            }
            (Reason::Called(_), Head::Function, Head::Function)
                if self.is_tuple_of(expected, found) =>
            {
                "a tuple is one argument; take it apart first, with `let (a, b) = ...;`"
            }
            (Reason::Called(_), Head::Function, Head::Function)
                if self.is_tuple_of(found, expected) =>
            {
                "it takes one tuple, which needs parentheses of its own: `f((a, b))`"
            }
            (Reason::Looped, Head::Tuple, _) => "a list goes in square brackets: `[1, 2, 3]`",
            (_, Head::Tuple, Head::Tuple) => "tuples of different sizes have different types",
            (_, Head::Tuple, Head::List) => {
                "a tuple is not a list; take it apart with `let (a, b) = ...;`"
            }
            (Reason::Argument(callee, ..), ..)
                if let Some(help) = self.why_not_generic(callee, expected) =>
            {
                return Some(help);
            }
            (Reason::Arm, Head::Void, _) | (Reason::Arm, _, Head::Void) => {
                "the value of this `match` is used, so every arm must give one; `fail(\"why\")` fits any type"
            }
            (Reason::Pattern, ..) if !is_data(found) && !is_data(expected) => ALTERNATIVES,
            _ if is_data(expected) && !is_data(found) || is_data(found) && !is_data(expected) => {
                "a constructor makes a value of a declared type, and `match` takes one apart"
            }
            _ => return None,
        };
        Some(help.to_owned())
    }

    /// Whether the function `one` takes just a tuple, with a part for each parameter of `other`.
    fn is_tuple_of(&self, one: &Known, other: &Known) -> bool {
        let is_as_long =
            |it: &Known| it.head == Head::Tuple && it.parts.len() + 1 == other.parts.len();
        one.parts.len() == 2 && self.known(one.parts[0]).is_some_and(is_as_long)
    }

    /// The built-in that was probably meant by a call that is part of the trouble.
    pub(super) fn hidden_builtin(&self, mismatch: &Mismatch<'_>) -> Option<Builtin> {
        let is_about_count = matches!(mismatch.clash, Clash::Arity { .. });
        mismatch.clash.sides().into_iter().filter(|_| !is_about_count).find_map(|ty| {
            if let Cause::Called(hidden) = self.known(ty)?.origin.1 { hidden } else { None }
        })
    }

    /// If another call gave `callee` the parameter `expected`, why it cannot take both types.
    fn why_not_generic(&self, callee: &Expr, expected: &Known) -> Option<String> {
        let Form::Variable(Variable { id, name, .. }) = callee.form() else { return None };
        let (declaration, scheme) = (&self.declarations[*id], self.types.schemes[id.0]);
        let (place, cause) = expected.origin;
        let (written, how) = self.known(scheme.ty)?.origin;
        let is_inferred_from_use =
            matches!(how, Cause::Called(_)) || cause == Cause::Written && !written.contains(place);
        let why = match declaration.origin {
            _ if scheme.is_generic || !is_inferred_from_use => return None,
            Origin::Def | Origin::Constructor => return None,
            Origin::Parameter => "a parameter",
            Origin::Loop => "a loop's variable",
            Origin::Pattern => "a pattern's variable",
            _ if declaration.assigned.is_some() => "assigned to",
            Origin::Let | Origin::Assignment => "not a `def` or a plain `fn`",
        };
        Some(format!("`{name}` is {why}, so it is not generic: every use must agree on one type"))
    }

    /// A note on each name of `block` whose type prints with a letter, and yet is not generic in
    /// it.
    pub(super) fn notes(&mut self, block: &Block) -> Result<Vec<Remark>> {
        let mut notes = Vec::new();
        for (name, id) in block.variables.iter() {
            let scheme = self.types.schemes[id.0];
            if self
                .types
                .table
                .unknowns_in(scheme.ty, self.run)?
                .iter()
                .all(|(_, it)| it.level == GENERIC)
            {
                continue;
            }
            let (why, cure) = match self.declarations[*id].assigned {
                Some(_) => ("it is assigned to", None),
                None if self.computed.contains(id) => (
                    "it holds a computed value",
                    Some("a `def`, or a `let` of a `fn`, would be generic"),
                ),
                None => ("it shares a type with a name that is not", None),
            };
            let wholly = if scheme.is_generic { "wholly " } else { "" };
            let note =
                Remark::new(name.span(), format!("`{name}` is not {wholly}generic, since {why}"))
                    .with_help("its letter stands for one type, which the first use will settle");
            notes.push(cure.into_iter().fold(note, Remark::with_help));
        }
        notes.sort_by_key(Remark::span);
        Ok(notes)
    }
}
