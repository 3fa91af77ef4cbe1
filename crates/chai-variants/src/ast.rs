//! The syntax tree. No variant adds a form; it is that of `fun`, over this crate's values.

use std::rc::Rc;

use chai_arith::primitives::Primitive;
use chai_core::{Metered, Name, Node, Result, Run, Span};
use chai_number::Number;
use chai_sexpr::{Datum, Shape};

use crate::value::Value;

/// A form, and the place where it was written.
pub type Expr = Node<Form>;

pub enum Form {
    /// `7`
    Num(Number),
    /// `true`, `false`
    Bool(bool),
    /// `"text"`
    Str(Rc<String>),
    /// `end`
    End,
    /// `(prim expr ...)`
    Prim(&'static Primitive<Value>, Vec<Expr>),
    /// `x`
    Ref(Name),
    /// `(with name bound body)`
    With { name: Name, bound: Expr, body: Expr },
    /// `(if test then otherwise)`
    If { test: Expr, then: Expr, otherwise: Expr },
    /// `(fun (name ...) body)`
    Fun(Rc<Function>),
    /// `(expr expr ...)`
    Call(Expr, Vec<Expr>),
}

pub struct Function {
    pub params: Vec<Name>,
    pub body: Expr,
    pub span: Span,
}

/// The tree as an S-expression.
pub fn to_datum(expr: &Expr, run: &mut Run) -> Result<Datum> {
    run.nested(|run| match expr.form() {
        Form::Num(number) => Ok(number.into()),
        Form::Bool(truth) => Ok((*truth).into()),
        Form::Str(text) => Ok(Shape::String(text.clone()).into()),
        Form::End => Ok(Datum::symbol("end")),
        Form::Prim(prim, args) => Ok(Datum::form(prim.name, run.each(args, to_datum)?)),
        Form::Ref(name) => Ok(name.into()),
        Form::With { name, bound, body } => {
            Ok(Datum::form("with", [name.into(), to_datum(bound, run)?, to_datum(body, run)?]))
        }
        Form::If { test, then, otherwise } => {
            Ok(Datum::form("if", run.each([test, then, otherwise], to_datum)?))
        }
        Form::Fun(function) => {
            let params = Datum::list(function.params.iter().map(Datum::from));
            Ok(Datum::form("fun", [params, to_datum(&function.body, run)?]))
        }
        Form::Call(callee, args) => {
            Ok(Datum::list(run.each([callee].into_iter().chain(args), to_datum)?))
        }
    })
}
