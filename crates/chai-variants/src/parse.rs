//! From an S-expression to a syntax tree. `prims` and `multi` have a say.

use std::rc::Rc;

use chai_core::{Metered, Result};
use chai_fun::errors;
use chai_fun::parse::{parameters, variable};
use chai_sexpr::{Datum, Shape};

use crate::Context;
use crate::ast::{Expr, Form, Function};
use crate::decisions::{multi, prims};

pub fn parse(datum: &Datum, cx: &mut Context) -> Result<Expr> {
    let form = match &datum.shape {
        Shape::Number(number) => Form::Num(number.clone()),
        Shape::Symbol(_) if datum.is("true") => Form::Bool(true),
        Shape::Symbol(_) if datum.is("false") => Form::Bool(false),
        Shape::Symbol(_) if datum.is("end") => Form::End,
        Shape::Symbol(_) => Form::Ref(prims::reference(datum, cx)?),
        Shape::String(text) => Form::Str(text.clone()),
        Shape::List(items) => cx.nested(|cx| parse_list(datum, items, cx))?,
    };
    Ok(Expr::new(form, datum.span))
}

fn parse_list(list: &Datum, items: &[Datum], cx: &mut Context) -> Result<Form> {
    match items {
        [head, args @ ..] if let Some(prim) = prims::built_in(head, cx) => {
            Ok(Form::Prim(prim, cx.each(args, parse)?))
        }
        [head, name, bound, body] if head.is("with") => Ok(Form::With {
            name: variable(name)?,
            bound: parse(bound, cx)?,
            body: parse(body, cx)?,
        }),
        [head, test, then, otherwise] if head.is("if") => Ok(Form::If {
            test: parse(test, cx)?,
            then: parse(then, cx)?,
            otherwise: parse(otherwise, cx)?,
        }),
        [head, params, body] if head.is("fun") => Ok(Form::Fun(Rc::new(Function {
            params: parameters(params)?,
            body: parse(body, cx)?,
            span: list.span,
        }))),
        [head, parts @ ..] if head.is("with") => multi::other_with(list, parts, cx),
        [head, ..] if head.is("if") => Err(list.malformed("(if test then else)")),
        [head, ..] if head.is("fun") => Err(list.malformed("(fun (parameters) body)")),
        [callee, args @ ..] => Ok(Form::Call(parse(callee, cx)?, cx.each(args, parse)?)),
        [] => Err(errors::empty_call(list)),
    }
}
