//! What this stage says when a program is wrong. Every term runs, so these are all syntax errors.

use chai_core::{Error, Name, Span};
use chai_sexpr::Datum;

const FUNCTION: &str = "a function is written `lam x body`, or `λx.body`";
const FLAT: &str = "`<` and `>` group as parentheses do, and need spaces around them";

pub fn no_program() -> Error {
    Error::syntax(Span::default(), "there is no term here")
        .with_help("a program is one term, such as `(lam x x) y`")
}

pub fn empty_group(group: Span) -> Error {
    Error::syntax(group, "this group is empty, but must hold a term")
}

pub fn never_closed(opener: Span) -> Error {
    Error::syntax(opener, "this `<` is never closed with a `>`").with_help(FLAT)
}

pub fn nothing_to_close(closer: Span) -> Error {
    Error::syntax(closer, "this `>` has no `<` to close").with_help(FLAT)
}

pub fn no_parameter(keyword: &Datum) -> Error {
    Error::syntax(keyword.span, "this function has no parameter").with_help(FUNCTION)
}

pub fn no_body(keyword: &Datum, param: &Name) -> Error {
    let message = format!("this function has the parameter `{param}`, but no body");
    Error::syntax(keyword.span.to(param.span()), message).with_help(FUNCTION)
}

pub fn not_a_name(found: &Datum) -> Error {
    let error = found.error("stands where the name of a parameter must");
    match found.as_list() {
        Some(_) => error.with_help("parameters take no parentheses: `lam x lam y body`"),
        None => error.with_help(FUNCTION),
    }
}

pub fn lam_as_name(keyword: &Datum) -> Error {
    Error::syntax(keyword.span, "this begins a function, so it cannot be a parameter")
        .with_help(FUNCTION)
}

pub fn lambda(word: &Datum) -> Error {
    word.error("is not a word of this language").with_help(FUNCTION)
}

pub fn quote(quote: &Datum) -> Error {
    Error::syntax(quote.span, "a quote cannot stand inside a term")
        .with_help("only the whole program may be quoted; for a name such as `x'`, write `x1`")
}

pub fn stray_dot(dot: &Datum) -> Error {
    Error::syntax(dot.span, "this dot does not end the parameters of a function")
        .with_help(FUNCTION)
}

pub fn string(found: &Datum) -> Error {
    found
        .error("is a string, which the lambda calculus does not have")
        .with_help("a name that nothing binds stands for itself, so leave out the quotes")
}
