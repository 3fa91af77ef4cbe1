//! From an S-expression to a syntax tree.

use std::collections::HashSet;
use std::rc::Rc;

use chai_core::{Metered, Name, Result, Run};
use chai_sexpr::{Datum, Shape};

use crate::ast::{Expr, Form, Function};
use crate::{errors, primitives};

pub const RESERVED: [&str; 7] = ["true", "false", "with", "if", "end", "pair", "fun"];

pub fn parse(datum: &Datum, run: &mut Run) -> Result<Expr> {
    let form = match &datum.shape {
        Shape::Number(number) => Form::Num(number.clone()),
        Shape::Symbol(_) if datum.is("true") => Form::Bool(true),
        Shape::Symbol(_) if datum.is("false") => Form::Bool(false),
        Shape::Symbol(_) if datum.is("end") => Form::End,
        Shape::Symbol(_) => Form::Ref(variable(datum)?),
        Shape::String(text) => Form::Str(text.clone()),
        Shape::List(items) => run.nested(|run| parse_list(datum, items, run))?,
    };
    Ok(Expr::new(form, datum.span))
}

fn parse_list(list: &Datum, items: &[Datum], run: &mut Run) -> Result<Form> {
    match items {
        [head, args @ ..] if let Some(prim) = primitives::find(head) => {
            Ok(Form::Prim(prim, run.each(args, parse)?))
        }
        [head, name, bound, body] if head.is("with") => Ok(Form::With {
            name: variable(name)?,
            bound: parse(bound, run)?,
            body: parse(body, run)?,
        }),
        [head, test, then, otherwise] if head.is("if") => Ok(Form::If {
            test: parse(test, run)?,
            then: parse(then, run)?,
            otherwise: parse(otherwise, run)?,
        }),
        [head, params, body] if head.is("fun") => Ok(Form::Fun(Rc::new(Function {
            params: parameters(params)?,
            body: parse(body, run)?,
            span: list.span,
        }))),
        [head, ..] if head.is("with") => Err(list.malformed("(with name value body)")),
        [head, ..] if head.is("if") => Err(list.malformed("(if test then else)")),
        [head, ..] if head.is("fun") => Err(list.malformed("(fun (parameters) body)")),
        [callee, args @ ..] => Ok(Form::Call(parse(callee, run)?, run.each(args, parse)?)),
        [] => Err(errors::empty_call(list)),
    }
}

/// Any symbol will do, except a reserved word.
pub fn variable(datum: &Datum) -> Result<Name> {
    match datum.as_symbol() {
        Some(name) if RESERVED.contains(&name.as_str()) => Err(errors::reserved(datum)),
        Some(name) => Ok(name.clone()),
        None => Err(datum.error("stands where a name must")),
    }
}

/// A list of variables, no two alike.
pub fn parameters(datum: &Datum) -> Result<Vec<Name>> {
    let items = datum.as_list().ok_or_else(|| errors::no_parameter_list(datum))?;
    let names = items.iter().map(variable).collect::<Result<Vec<_>>>()?;
    let mut seen = HashSet::new();
    match names.iter().find_map(|name| Some((seen.replace(name)?, name))) {
        Some((first, again)) => Err(errors::repeated_parameter(first, again)),
        None => Ok(names),
    }
}
