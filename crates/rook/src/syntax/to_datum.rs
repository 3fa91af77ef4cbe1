//! The tree as an S-expression.

use chai_core::{Metered, Result, Run};
use chai_sexpr::{Datum, Shape};

use super::ast::{Expr, Form, Function, Infix, Literal, Operator, Parameter};

/// A program of one statement is that statement, and any other is `(program ...)`.
pub fn to_datum(statements: &[Expr], run: &mut Run) -> Result<Datum> {
    match statements {
        [only] => datum(only, run),
        _ => form("program", [], statements, run),
    }
}

fn datum(expr: &Expr, run: &mut Run) -> Result<Datum> {
    run.nested(|run| match expr.form() {
        Form::Literal(Literal::Integer(number)) => Ok(number.into()),
        Form::Literal(Literal::Boolean(truth)) => Ok((*truth).into()),
        Form::Literal(Literal::String(text)) => Ok(Shape::String(text.clone()).into()),
        Form::Name(name) => Ok(name.into()),
        Form::Operator(operator) => Ok(Datum::form("op", [Datum::symbol(spelling(*operator))])),
        Form::List(items) => form("list", [], items, run),
        Form::Negate(operand) => form("-", [], [operand], run),
        Form::Not(operand) => form("!", [], [operand], run),
        Form::Binary(infix, _, left, right) => {
            form(spelling(Operator::Infix(*infix)), [], [left, right], run)
        }
        Form::Call(callee, arguments) => {
            form("call", [], [callee].into_iter().chain(arguments), run)
        }
        Form::Fn(function) => form("fn", [parameters(function)], [&function.body], run),
        Form::If(condition, then, otherwise) => {
            form("if", [], [condition, then].into_iter().chain(otherwise), run)
        }
        Form::Block(statements) => form("block", [], statements, run),
        Form::Def(name, function) => {
            form("def", [name.into(), parameters(function)], [&function.body], run)
        }
        Form::Let(name, value) => form("let", [name.into()], [value], run),
        Form::Assign(name, value) => form("=", [name.into()], [value], run),
        Form::While(condition, body) => form("while", [], [condition, body], run),
        Form::For(name, list, body) => form("for", [name.into()], [list, body], run),
        Form::Return(value) => form("return", [], value, run),
        Form::Yield(item) => form("yield", [], [item], run),
    })
}

/// `(head leading... children...)`
fn form<'a, const N: usize>(
    head: &str,
    leading: [Datum; N],
    children: impl IntoIterator<Item = &'a Expr>,
    run: &mut Run,
) -> Result<Datum> {
    let children: Result<Vec<_>> = children.into_iter().map(|child| datum(child, run)).collect();
    Ok(Datum::form(head, leading.into_iter().chain(children?)))
}

fn parameters(function: &Function) -> Datum {
    Datum::list(function.parameters.iter().map(|Parameter { name, annotation }| match annotation {
        Some((annotation, _)) => Datum::list([name.into(), Datum::symbol(annotation.name())]),
        None => name.into(),
    }))
}

/// To the reader `||` is an empty symbol, so the two logical operators go by words.
fn spelling(operator: Operator) -> &'static str {
    match operator {
        Operator::Infix(Infix::And) => "and",
        Operator::Infix(Infix::Or) => "or",
        _ => operator.symbol(),
    }
}
