//! The syntax tree, and the rules for writing one down.

use std::rc::Rc;

use chai_core::{Name, Node, Printer, Result, Span};
use chai_number::Number;

/// A form, and the place where it was written.
pub type Term = Node<Form>;

pub enum Form {
    /// `7`
    Num(Number),
    /// `x`. Unless it is free, `level` counts the `lam`s around the one that binds it, as parsed.
    /// Substitution goes by names alone, and does not keep levels up to date.
    Var { name: Name, level: Option<usize> },
    /// `lam param body`
    Lam(Rc<Lambda>),
    /// `function argument`
    App(Term, Term),
}

pub struct Lambda {
    pub param: Name,
    pub body: Term,
    pub span: Span,
}

pub fn lam(param: Name, body: Term, span: Span) -> Term {
    Term::new(Form::Lam(Rc::new(Lambda { param, body, span })), span)
}

/// Where a term stands in the one around it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Position {
    Whole,
    Body,
    Function,
    Argument,
}

impl Position {
    /// Whether a `lam` needs parentheses here.
    pub fn wraps_lam(self) -> bool {
        self != Position::Body
    }

    /// Whether an application needs parentheses here.
    pub fn wraps_app(self) -> bool {
        matches!(self, Position::Whole | Position::Argument)
    }
}

/// Writes a name so that this stage's reader, which also splits at `λ` and `.`, reads it back.
pub fn write_name(name: &str, out: &mut Printer<'_>) -> Result<()> {
    if name.contains(['λ', '.']) {
        ["|", name, "|"].into_iter().try_for_each(|text| out.write(text))
    } else {
        chai_sexpr::write_symbol(name, out)
    }
}

/// `name` with a number after it. `+1` would be a number itself, so that is `+_1`.
pub fn suffixed(name: &Name, suffix: usize) -> Name {
    let plain = format!("{}{suffix}", name.as_str());
    match chai_number::read(&plain, 0) {
        Err(chai_number::ReadError::NotANumber) => Name::new(&plain, name.span()),
        _ => Name::new(&format!("{}_{suffix}", name.as_str()), name.span()),
    }
}
