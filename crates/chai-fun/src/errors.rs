//! What this stage says when a program is wrong.

use chai_arith::primitives::Operand;
use chai_core::wording::{count, list, wrong_arity};
use chai_core::{Error, Kind, Name, Span};
use chai_sexpr::Datum;

use crate::parse::RESERVED;
use crate::primitives::Data;

pub fn reserved(word: &Datum) -> Error {
    let words = list(RESERVED.map(|word| format!("`{word}`")), "and");
    word.error("is a reserved word, so it cannot be a variable")
        .with_help(format!("the reserved words are {words}"))
}

pub fn empty_call(list: &Datum) -> Error {
    list.error("is a call with no function in it").with_help("the empty list is written `end`")
}

pub fn no_parameter_list(found: &Datum) -> Error {
    found
        .error("stands where the list of parameters must")
        .with_help("even one parameter goes in parentheses: `(fun (x) x)`")
}

pub fn repeated_parameter(first: &Name, again: &Name) -> Error {
    Error::new(Kind::Duplicate, format!("this function has two parameters named `{again}`"))
        .at(again.span())
        .with_label(first.span(), "the first")
}

pub fn not_a_test(found: &impl Operand, test: Span) -> Error {
    Error::new(Kind::Type, format!("`if` needs a boolean to test, but got {}", found.describe()))
        .at(test)
}

pub fn not_a_function(found: &impl Operand, callee: Span) -> Error {
    Error::new(
        Kind::Type,
        format!("only a function can be called, but this is {}", found.describe()),
    )
    .at(callee)
    .with_help("parentheses never just group: `(f x)` always calls `f`")
}

pub fn wrong_count(function: Span, takes: usize, given: usize) -> Error {
    wrong_arity("this function", takes, given)
        .with_label(function, format!("written here, with {}", count(takes, "parameter")))
}

pub fn incomparable(name: &str, left: &impl Data, right: &impl Data) -> Error {
    let found = format!("{} and {}", left.describe(), right.describe());
    let message =
        format!("`{name}` compares two numbers, two booleans or two strings, but got {found}");
    let error = Error::new(Kind::Type, message);
    if left.is_end() || right.is_end() {
        error.with_help("to test for `end`, write `(end? list)`")
    } else {
        error
    }
}
