//! The syntax tree.

use chai_core::{Metered, Node, Result, Run};
use chai_number::Number;
use chai_sexpr::Datum;

/// A form, and the place where it was written.
pub type Expr = Node<Form>;

pub enum Form {
    /// `7`
    Num(Number),
    /// `(+ expr expr)`
    Sum(Expr, Expr),
}

/// The tree as an S-expression.
pub fn to_datum(expr: &Expr, run: &mut Run) -> Result<Datum> {
    run.nested(|run| match expr.form() {
        Form::Num(number) => Ok(number.into()),
        Form::Sum(left, right) => Ok(Datum::form("+", run.each([left, right], to_datum)?)),
    })
}
