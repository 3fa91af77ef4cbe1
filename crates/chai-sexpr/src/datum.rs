//! What the reader makes of text.

use std::rc::Rc;

use chai_core::wording::count;
use chai_core::{Error, Name, Print, Shared, Span};
use chai_number::Number;

/// An S-expression and its place.
#[derive(Clone)]
pub struct Datum {
    /// What it is.
    pub shape: Shape,
    /// Where it was written.
    pub span: Span,
}

/// The four sorts of S-expression.
#[derive(Clone)]
pub enum Shape {
    /// `7`, `1/2`, `2.5`
    Number(Number),
    /// `"text"`
    String(Rc<String>),
    /// `x`, `+`, `end?`
    Symbol(Name),
    /// `(a b c)`
    List(Shared<Vec<Datum>>),
}

impl Datum {
    /// The symbol spelt `text`, with no place.
    pub fn symbol(text: &str) -> Datum {
        Datum::from(&Name::new(text, Span::default()))
    }

    /// A list of `items`, with no place.
    pub fn list(items: impl IntoIterator<Item = Datum>) -> Datum {
        Shape::List(Shared::new(items.into_iter().collect())).into()
    }

    /// A list of the symbol `head` and then `items`, with no place.
    pub fn form(head: &str, items: impl IntoIterator<Item = Datum>) -> Datum {
        Datum::list([Datum::symbol(head)].into_iter().chain(items))
    }

    /// The same datum, placed at `span`.
    pub fn at(self, span: Span) -> Datum {
        Datum { span, ..self }
    }

    /// Whether this is the symbol spelt `word`.
    pub fn is(&self, word: &str) -> bool {
        self.as_symbol().is_some_and(|name| name.as_str() == word)
    }

    /// The name, if this is a symbol.
    pub fn as_symbol(&self) -> Option<&Name> {
        if let Shape::Symbol(name) = &self.shape { Some(name) } else { None }
    }

    /// The items, if this is a list.
    pub fn as_list(&self) -> Option<&[Datum]> {
        if let Shape::List(items) = &self.shape { Some(items) } else { None }
    }

    /// A syntax error that quotes this datum and goes on with `complaint`.
    pub fn error(&self, complaint: &str) -> Error {
        Error::syntax(self.span, format!("`{}` {complaint}", self.sketch().text))
    }

    /// A syntax error for a list that has too many or too few parts to match `pattern`.
    pub fn malformed(&self, pattern: &str) -> Error {
        let items = self.as_list().unwrap_or_default();
        let keyword = items.first().map(|head| head.sketch().text).unwrap_or_default();
        let parts = count(items.len().saturating_sub(1), "part");
        Error::syntax(
            self.span,
            format!("`{keyword}` is written `{pattern}`, but this one has {parts}"),
        )
    }
}

impl From<Shape> for Datum {
    fn from(shape: Shape) -> Datum {
        Datum { shape, span: Span::default() }
    }
}

impl From<&Number> for Datum {
    fn from(number: &Number) -> Datum {
        Shape::Number(number.clone()).into()
    }
}

impl From<&Name> for Datum {
    fn from(name: &Name) -> Datum {
        Datum { shape: Shape::Symbol(name.clone()), span: name.span() }
    }
}

impl From<bool> for Datum {
    fn from(truth: bool) -> Datum {
        Datum::symbol(if truth { "true" } else { "false" })
    }
}
