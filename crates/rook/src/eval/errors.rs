//! What Rook says when a running program goes wrong. Every engine uses these words.
//!
//! An error that is given no place here takes that of the operator, for one that is written
//! between its operands, and otherwise that of the whole expression.

use std::fmt;

use chai_core::wording::{argument, count, excerpt, wrong_arity};
use chai_core::{Error, Kind, Name, Print};
use chai_number::Number;

use crate::scope::tree::{
    Annotation, Builtin, Declaration, Function, Infix, Operator, Origin, Parameter,
};

/// As much of a value as a message tells.
#[derive(Clone, Copy)]
#[expect(missing_docs, reason = "they are Rook's sorts of value")]
pub enum Found<'a> {
    Void,
    Integer(&'a Number),
    Boolean(bool),
    String(&'a str),
    List,
    Function,
}

impl Found<'_> {
    /// Whether a parameter marked `annotation` may have this value.
    pub fn is(self, annotation: Annotation) -> bool {
        matches!(
            (self, annotation),
            (Found::Integer(_), Annotation::Int)
                | (Found::Boolean(_), Annotation::Bool)
                | (Found::String(_), Annotation::String)
        )
    }

    fn sort(self) -> &'static str {
        match self {
            Found::Void => "void",
            Found::Integer(_) => "an integer",
            Found::Boolean(_) => "a boolean",
            Found::String(_) => "a string",
            Found::List => "a list",
            Found::Function => "a function",
        }
    }
}

impl fmt::Display for Found<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Found::Integer(number) => write!(f, "the integer {}", number.sketch().text),
            Found::Boolean(truth) => write!(f, "the boolean {truth}"),
            Found::String(text) => write!(f, "the string {:?}", excerpt(text, 40)),
            _ => f.write_str(self.sort()),
        }
    }
}

/// A name that nothing visible declares, and the one that was probably meant.
#[cold]
pub fn unbound(name: &Name, near: Option<&str>) -> Error {
    let error = Error::new(Kind::Unbound, format!("`{name}` is not defined")).at(name.span());
    match (name.as_str(), near) {
        (name, Some(near)) if name == near => {
            error.with_help("a `let` declares it, but only for what comes after that statement")
        }
        ("break" | "continue", _) => error
            .with_help(format!("Rook has no `{name}`; `return` leaves a loop and its function")),
        ("True" | "False", _) => error.with_help(format!("write `{}`", name.to_lowercase())),
        ("void" | "null" | "None" | "nil", _) => {
            error.with_help("an empty block, `{}`, is void, and the empty list is `[]`")
        }
        ("len", _) => error.with_help("did you mean `length`?"),
        (_, Some(near)) => error.with_help(format!("did you mean `{near}`?")),
        (_, None) => error,
    }
}

/// Reading a variable that has no value yet. `name` is the mention.
#[cold]
pub fn unset(name: &Name, declaration: &Declaration) -> Error {
    let label = match declaration.origin {
        Origin::Assignment => "this assignment declares it, but has not run",
        _ => "this `let` has not run yet",
    };
    Error::new(Kind::Unbound, format!("`{name}` has no value yet"))
        .at(name.span())
        .with_label(declaration.name.span(), label)
}

/// Assigning to a `let` that has not run. This is checked after the right side is evaluated.
#[cold]
pub fn assigned_too_early(name: &Name, declaration: &Declaration) -> Error {
    Error::new(Kind::Unbound, format!("`{name}` is assigned to before its `let` has run"))
        .at(name.span())
        .with_label(declaration.name.span(), "declared here")
}

/// Its place is the condition.
#[cold]
pub fn not_a_condition(found: Found<'_>) -> Error {
    Error::new(Kind::Type, format!("a condition must be a boolean, but this is {found}"))
}

/// Its place is the loop's list.
#[cold]
pub fn not_a_list(found: Found<'_>) -> Error {
    Error::new(Kind::Type, format!("`for` walks a list, but this is {found}"))
}

/// Its place is the callee.
#[cold]
pub fn not_a_function(found: Found<'_>) -> Error {
    Error::new(Kind::Type, format!("only a function can be called, but this is {found}"))
}

/// A wrong operand for the unary `-`.
#[cold]
pub fn not_negatable(found: Found<'_>) -> Error {
    Error::new(Kind::Type, format!("`-` needs an integer to negate, but got {found}"))
}

/// Calling a `def` or `fn` with the wrong number of arguments.
#[cold]
pub fn wrong_count(function: &Function, given: usize) -> Error {
    let takes = function.parameters.len();
    let (callee, place) = match &function.name {
        Some(name) => (format!("`{name}`"), name.span()),
        None => ("this function".to_owned(), function.span),
    };
    wrong_arity(&callee, takes, given)
        .with_label(place, format!("written here, with {}", count(takes, "parameter")))
}

/// Calling a built-in with the wrong number of arguments.
#[cold]
pub fn wrong_count_for(builtin: Builtin, given: usize) -> Error {
    wrong_arity(&format!("`{}`", builtin.name()), builtin.arity(), given)
}

/// The first argument that is not what its parameter is marked as.
#[cold]
pub fn against_annotation(Parameter { name, annotation }: &Parameter, found: Found<'_>) -> Error {
    let (ty, place) = annotation.map_or(("", name.span()), |(ty, place)| (ty.name(), place));
    Error::new(
        Kind::Type,
        format!("the parameter `{name}` is marked `{ty}`, but was given {found}"),
    )
    .with_label(place, "marked here")
}

/// [`wrong_argument`] for the first of the two that is wrong. For a built-in of one argument,
/// `second` is ignored.
#[cold]
pub fn wrong_arguments(builtin: Builtin, first: Found<'_>, second: Found<'_>) -> Error {
    match builtin.arity() == 2 && (builtin == Builtin::Cons || first.sort() == needs(builtin)) {
        true => wrong_argument(builtin, 1, second),
        false => wrong_argument(builtin, 0, first),
    }
}

/// Argument `index` of a built-in or an operator is of the wrong sort.
#[cold]
pub fn wrong_argument(builtin: Builtin, index: usize, found: Found<'_>) -> Error {
    let position = match builtin {
        Builtin::Operator(Operator::Infix(_)) if index == 0 => "on its left".to_owned(),
        Builtin::Operator(Operator::Infix(_)) => "on its right".to_owned(),
        _ => format!("as {}", argument(index, builtin.arity())),
    };
    let message =
        format!("`{}` needs {} {position}, but got {found}", builtin.name(), needs(builtin));
    let error = Error::new(Kind::Type, message);
    match found {
        Found::String(_) if builtin == Infix::Add.into() => error.with_help(JOIN_STRINGS),
        _ if builtin == Builtin::Concat => error.with_help(MAKE_A_STRING),
        _ => error,
    }
}

pub(crate) const JOIN_STRINGS: &str = "to join two strings, write `concat(a, b)`";
pub(crate) const MAKE_A_STRING: &str = "`str(x)` makes a string of any value";

fn needs(builtin: Builtin) -> &'static str {
    match builtin {
        Builtin::Operator(Operator::Not | Operator::Infix(Infix::And | Infix::Or)) => "a boolean",
        Builtin::Operator(_) | Builtin::Range => "an integer",
        Builtin::Concat => "a string",
        _ => "a list",
    }
}

/// `==` or `!=` met two functions, or values of two sorts, perhaps inside lists.
#[cold]
pub fn incomparable(infix: Infix, left: Found<'_>, right: Found<'_>) -> Error {
    let symbol = infix.symbol();
    if let (Found::Function, Found::Function) = (left, right) {
        return Error::new(Kind::Value, format!("`{symbol}` cannot compare two functions"))
            .with_help("no program can tell in general whether two functions do the same");
    }
    let message = format!("`{symbol}` compares values of one type, but got {left} and {right}");
    Error::new(Kind::Type, message)
}

/// `head` or `tail` of an empty list.
#[cold]
pub fn empty_list(builtin: Builtin) -> Error {
    Error::new(Kind::Value, format!("an empty list has no `{}`", builtin.name()))
        .with_help("test the list with `empty` first")
}

/// A generator wants the item that it is working on. This is checked before pending calls are.
#[cold]
pub fn needs_itself() -> Error {
    Error::new(Kind::Value, "this list needs its own next item in order to compute it")
        .with_help("a generator may read only the items that it has already yielded")
}

#[cold]
pub(crate) fn failed_earlier() -> Error {
    Error::new(
        Kind::Value,
        "this list cannot go on, since its generator failed in an earlier entry",
    )
    .with_help("call the generator again for a new list")
}
