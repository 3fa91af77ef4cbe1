//! The syntax tree.

use chai_core::{Metered, Node, Result, Run};
use chai_number::Number;
use chai_sexpr::Datum;

use crate::primitives::Primitive;
use crate::value::Value;

/// A form, and the place where it was written.
pub type Expr = Node<Form>;

pub enum Form {
    /// `7`
    Num(Number),
    /// `true`, `false`
    Bool(bool),
    /// `(prim expr ...)`
    Prim(&'static Primitive<Value>, Vec<Expr>),
}

/// The tree as an S-expression.
pub fn to_datum(expr: &Expr, run: &mut Run) -> Result<Datum> {
    run.nested(|run| match expr.form() {
        Form::Num(number) => Ok(number.into()),
        Form::Bool(truth) => Ok((*truth).into()),
        Form::Prim(prim, args) => Ok(Datum::form(prim.name, run.each(args, to_datum)?)),
    })
}
