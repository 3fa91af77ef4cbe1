//! Patterns with nothing left but what they test. A list is a chain of two cases, like data.

use std::rc::Rc;

use chai_core::{Metered, Result, Run, Shared};
use chai_number::Number;

use super::Typing;
use crate::scope::tree::{Constructor, Literal, Pattern, PatternForm};

/// What the outermost layer of a value can be.
#[derive(Clone, PartialEq)]
pub enum Case {
    Literal(Literal),
    Data(Constructor),
    Empty,
    /// An item, and the rest of the list.
    Cons,
    /// Without types: any list at all.
    List,
    /// Without types: a sort of value that no pattern names.
    Other,
}

/// What a pattern asks of a value. `_` and a name ask nothing.
pub type Test = Option<Shared<Demand>>;

pub struct Demand {
    pub case: Case,
    pub fields: Vec<Test>,
}

pub fn test_of(pattern: &Pattern, typing: Typing, run: &mut Run) -> Result<Test> {
    let demand = |case, fields| Some(Shared::new(Demand { case, fields }));
    let of = |pattern, run: &mut Run| test_of(pattern, typing, run);
    run.nested(|run| {
        Ok(match pattern.form() {
            PatternForm::Any | PatternForm::Variable(_) => None,
            PatternForm::Literal(literal) => demand(Case::Literal(literal.clone()), Vec::new()),
            PatternForm::Data(constructor, fields) => {
                demand(Case::Data(constructor.clone()), run.each(fields, of)?)
            }
            PatternForm::List(items, Some(_)) if items.is_empty() && typing == Typing::Dynamic => {
                demand(Case::List, Vec::new())
            }
            PatternForm::List(items, rest) => {
                let end = if rest.is_some() { None } else { demand(Case::Empty, Vec::new()) };
                let items = run.each(items, of)?.into_iter();
                items.rfold(end, |rest, item| demand(Case::Cons, vec![item, rest]))
            }
        })
    })
}

/// Whether some value passes both tests.
pub fn overlap(a: &Test, b: &Test, run: &mut Run) -> Result<bool> {
    let (Some(a), Some(b)) = (a, b) else { return Ok(true) };
    let mut do_overlap = a.case == b.case;
    for (a, b) in a.fields.iter().zip(&b.fields) {
        do_overlap = do_overlap && run.nested(|run| overlap(a, b, run))?;
    }
    Ok(do_overlap)
}

impl Case {
    /// How many fields a value of this case has.
    pub fn arity(&self) -> usize {
        match self {
            Case::Data(constructor) => constructor.arity(),
            Case::Cons => 2,
            Case::Literal(_) | Case::Empty | Case::List | Case::Other => 0,
        }
    }

    /// Every case of the same type. For integers and strings, they have no end.
    pub fn siblings(&self) -> impl Iterator<Item = Case> {
        (0..).map_while(|position: usize| {
            let literal = |literal| Some(Case::Literal(literal));
            match self {
                Case::Literal(Literal::Integer(_)) => {
                    literal(Literal::Integer(Number::from(position as i64)))
                }
                Case::Literal(Literal::String(_)) => {
                    literal(Literal::String(Rc::new("a".repeat(position))))
                }
                Case::Literal(Literal::Boolean(_)) => {
                    literal(Literal::Boolean(*[true, false].get(position)?))
                }
                Case::Data(constructor) => constructor.sibling(position).map(Case::Data),
                Case::Empty | Case::Cons => [Case::Empty, Case::Cons].get(position).cloned(),
                Case::List | Case::Other => None,
            }
        })
    }
}
