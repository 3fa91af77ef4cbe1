//! The syntax tree.

use chai_arith::primitives::Primitive;
use chai_arith::value::Value;
use chai_core::{Metered, Name, Node, Result, Run};
use chai_number::Number;
use chai_sexpr::Datum;

/// A form, and the place where it was written.
pub type Expr = Node<Form>;

pub enum Form {
    /// `7`
    Num(Number),
    /// `true`, `false`
    Bool(bool),
    /// `(prim expr ...)`
    Prim(&'static Primitive<Value>, Vec<Expr>),
    /// `x`
    Ref(Name),
    /// `(with name bound body)`
    With { name: Name, bound: Expr, body: Expr },
}

/// The tree as an S-expression.
pub fn to_datum(expr: &Expr, run: &mut Run) -> Result<Datum> {
    run.nested(|run| match expr.form() {
        Form::Num(number) => Ok(number.into()),
        Form::Bool(truth) => Ok((*truth).into()),
        Form::Prim(prim, args) => Ok(Datum::form(prim.name, run.each(args, to_datum)?)),
        Form::Ref(name) => Ok(name.into()),
        Form::With { name, bound, body } => {
            Ok(Datum::form("with", [name.into(), to_datum(bound, run)?, to_datum(body, run)?]))
        }
    })
}
