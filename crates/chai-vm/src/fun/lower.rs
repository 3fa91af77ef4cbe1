//! From `fun`'s syntax tree to instructions.

use std::rc::Rc;

use chai_arith::primitives::Primitive;
use chai_core::{Metered, Name, Result, Run, Span};
use chai_fun::ast::{self, Expr, Form};
use chai_fun::value::Value as TreeValue;
use rustc_hash::FxHashMap;

use super::Rule;
use crate::compiler::{
    Arithmetic, Callee, Comparison, Compiler, Destination, Label, Location, Register,
};
use crate::instruction::{Address, Op};
use crate::program::{Function, Meaning, Operand, Origin};
use crate::value::Value;
use crate::verifier::Verified;

type Prim = &'static Primitive<TreeValue>;

pub fn compile<'t>(expr: &'t Expr, source: &str, run: &mut Run) -> Result<Option<Verified<'t>>> {
    let code = Compiler::new(source);
    let mut lowering = Lowering { code, names: FxHashMap::default(), variables: 0, run };
    let answer = lowering.push(expr)?;
    Ok(lowering.code.finish(answer, expr.span))
}

struct Lowering<'t, 'r> {
    code: Compiler<'t>,
    /// The variables in scope that go by each name, innermost last.
    names: FxHashMap<&'t str, Vec<usize>>,
    variables: usize,
    run: &'r mut Run,
}

impl<'t> Lowering<'t, '_> {
    /// Compiles `expr` so that its value goes to `destination`.
    fn expr(&mut self, expr: &'t Expr, destination: Destination) -> Result<()> {
        self.nested(|it| it.form(expr, destination))
    }

    fn form(&mut self, expr: &'t Expr, destination: Destination) -> Result<()> {
        let (span, mark) = (expr.span, self.code.top());
        match expr.form() {
            Form::Num(_) | Form::Bool(_) | Form::Str(_) | Form::End | Form::Ref(_) => {
                match self.location(expr) {
                    Some(location) => self.code.fetch(location, destination, span),
                    None => self.unbound(expr),
                }
            }
            Form::Prim(prim, args) => self.primitive(expr, prim, args, destination)?,
            Form::With { name, bound, body } => {
                let location = self.bound(bound)?;
                let id = self.bind(name);
                self.code.declare(id, location);
                self.expr(body, destination)?;
                self.unbind(name);
                self.code.release(mark);
            }
            Form::If { test, then, otherwise } => {
                let mut if_false = Label::default();
                self.branch(test, false, &mut if_false, (Rule::Test, test.span))?;
                self.expr(then, destination)?;
                let end = self.code.skip_else(destination, span);
                self.code.patch(if_false);
                self.expr(otherwise, destination)?;
                self.code.patch(end);
            }
            Form::Fun(function) => {
                let function = self.function(function)?;
                self.code.closure(function, destination, span);
            }
            Form::Call(callee, args) => {
                let target = self.callee(callee, args, span)?;
                let arguments = self.code.top();
                args.iter().try_for_each(|arg| self.push(arg).map(drop))?;
                let rule = Rule::Call(callee.span);
                self.code.call(target, arguments, rule, (mark, destination, span));
            }
        }
        Ok(())
    }

    /// Where the value of a literal or a bound name is.
    fn location(&mut self, expr: &Expr) -> Option<Location> {
        Some(Location::Constant(match expr.form() {
            Form::Num(number) => self.code.number(number),
            Form::Bool(truth) => Value::boolean(*truth),
            Form::Str(text) => self.code.string(text),
            Form::End => Value::END,
            Form::Ref(name) => {
                let id = *self.names.get(name.as_str())?.last()?;
                return Some(self.code.locate(id));
            }
            Form::Prim(..)
            | Form::With { .. }
            | Form::If { .. }
            | Form::Fun(_)
            | Form::Call(..) => return None,
        }))
    }

    fn unbound(&mut self, expr: &'t Expr) {
        if let Form::Ref(name) = expr.form() {
            let meaning = Meaning::fault(Rule::Unbound(name), Operand::NONE);
            self.code.emit_at(Op::Rule, expr.span, self.code.top(), Some(meaning));
        }
    }

    /// Compiles `expr` into a new register.
    fn push(&mut self, expr: &'t Expr) -> Result<Register> {
        self.expr(expr, Destination::Register(self.code.top()))?;
        Ok(self.code.claim())
    }

    /// Compiles `expr`, unless an instruction can use its value where it is.
    fn operand(&mut self, expr: &'t Expr) -> Result<Operand> {
        match self.location(expr) {
            Some(location) => Ok(self.code.operand(location, expr.span)),
            None => self.push(expr).map(Operand::Register),
        }
    }

    fn register(&mut self, expr: &'t Expr) -> Result<Register> {
        let operand = self.operand(expr)?;
        Ok(self.code.in_register(operand, expr.span))
    }

    /// Compiles the bound expression of a `with`. A constant needs no register.
    fn bound(&mut self, expr: &'t Expr) -> Result<Location> {
        if let Form::Fun(function) = expr.form() {
            let function = self.nested(|it| it.function(function))?;
            if let Some(value) = self.code.constant_closure(function) {
                return Ok(Location::Constant(value));
            }
            self.code.closure(function, Destination::Register(self.code.top()), expr.span);
            return Ok(Location::Register(self.code.claim()));
        }
        match self.location(expr) {
            Some(location) => Ok(location),
            None => self.push(expr).map(Location::Register),
        }
    }

    fn bind(&mut self, name: &'t Name) -> usize {
        self.names.entry(name.as_str()).or_default().push(self.variables);
        self.variables += 1;
        self.variables - 1
    }

    fn unbind(&mut self, name: &Name) {
        self.names.get_mut(name.as_str()).and_then(Vec::pop);
    }

    fn function(&mut self, function: &'t Rc<ast::Function>) -> Result<u32> {
        let (arity, origin) = (function.params.len(), Origin::Fun(function));
        let number = self.code.announce(Function { arity, origin, ..Function::default() });
        let parameters: Vec<usize> = function.params.iter().map(|name| self.bind(name)).collect();
        self.code.begin_function(parameters, None);
        self.expr(&function.body, Destination::Return)?;
        self.code.end_function(number);
        function.params.iter().for_each(|name| self.unbind(name));
        Ok(number)
    }

    /// Compiles a callee, and the check of it that comes before its arguments.
    fn callee(&mut self, expr: &'t Expr, args: &'t [Expr], call: Span) -> Result<Callee> {
        if let Some(Location::Constant(value)) = self.location(expr)
            && let Some(known) = self.code.known_callee(value, args.len())
        {
            return Ok(known);
        }
        let callee = self.register(expr)?;
        // If the arguments can neither fail nor take a step, the call's own check will do.
        if !args.iter().all(|arg| self.is_harmless(arg)) {
            let count = self.code.count(args.len());
            let operands = [callee.into(), Operand::Integer(count.into())];
            let meaning = Meaning { operands, ..Meaning::fault(Rule::Expect(expr.span), callee) };
            self.code.emit_at(Op::Expect { callee, count }, call, self.code.top(), Some(meaning));
        }
        Ok(Callee::Register(callee))
    }

    fn is_harmless(&self, expr: &Expr) -> bool {
        match expr.form() {
            Form::Num(_) | Form::Bool(_) | Form::Str(_) | Form::End | Form::Fun(_) => true,
            Form::Ref(name) => self.names.get(name.as_str()).is_some_and(|ids| !ids.is_empty()),
            Form::Prim(..) | Form::With { .. } | Form::If { .. } | Form::Call(..) => false,
        }
    }

    fn primitive(
        &mut self,
        expr: &'t Expr,
        prim: Prim,
        args: &'t [Expr],
        destination: Destination,
    ) -> Result<()> {
        let rule = Rule::Primitive(prim, args.len() as u32);
        let place = (self.code.top(), destination, expr.span);
        match (prim.name, args) {
            (name, [a, b]) if let Some(arithmetic) = arithmetic(name) => {
                let operands = [self.operand(a)?, self.operand(b)?];
                self.code.arithmetic(arithmetic, rule, operands, place);
            }
            (name @ ("pair" | "and" | "or"), [a, b]) => {
                let (a, b) = (self.register(a)?, self.register(b)?);
                let op = |to| match name {
                    "pair" => Op::Pair { to, first: a, rest: b },
                    "and" => Op::And { to, a, b },
                    _ => Op::Or { to, a, b },
                };
                self.code.compute(op, rule, [a.into(), b.into()], place);
            }
            (name @ ("first" | "rest"), [pair]) => {
                let pair = self.register(pair)?;
                let op = |to| match name {
                    "first" => Op::First { to, pair },
                    _ => Op::Rest { to, pair },
                };
                self.code.compute(op, rule, [pair.into(), Operand::NONE], place);
            }
            (name, _) if is_test(name, args.len()) => {
                let mut if_false = Label::default();
                self.branch(expr, false, &mut if_false, (Rule::Test, expr.span))?;
                self.code.truth(if_false, destination, expr.span);
            }
            _ if args.len() != prim.arity => {
                args.iter().try_for_each(|arg| self.expr(arg, Destination::Nowhere))?;
                self.code.compute(|_| Op::Rule, rule, [Operand::NONE; 2], place);
            }
            // Someone has added a row to the table of primitives.
            _ => self.code.decline(),
        }
        Ok(())
    }

    /// Compiles `expr` as a jump to `label` if its value is `when`. If that is not a boolean,
    /// `complaint` is the rule that says so, and its place.
    fn branch(
        &mut self,
        expr: &'t Expr,
        when: bool,
        label: &mut Label,
        complaint: (Rule<'t>, Span),
    ) -> Result<()> {
        let (span, mark) = (expr.span, self.code.top());
        if let Form::Prim(prim, args) = expr.form() {
            let rule = Rule::Primitive(prim, args.len() as u32);
            match (prim.name, args.as_slice()) {
                ("not", [a]) => return self.nested(|it| it.branch(a, !when, label, (rule, span))),
                ("end?", [a]) => {
                    let op = Op::IfEnd { a: self.register(a)?, is: when, target: Address(0) };
                    self.code.emit_at(op, span, mark, None);
                    self.code.aim_at(label);
                    return Ok(());
                }
                (name, [a, b]) if let Some(comparison) = comparison(name) => {
                    let operands = [self.operand(a)?, self.operand(b)?];
                    self.code.compare(comparison, rule, operands, (mark, when, span), label);
                    return Ok(());
                }
                _ => {}
            }
        }
        let value = self.register(expr)?;
        self.code.test(value, complaint.0, (mark, when, complaint.1), label);
        Ok(())
    }
}

fn arithmetic(name: &str) -> Option<Arithmetic> {
    Some(match name {
        "+" => Arithmetic::Add,
        "-" => Arithmetic::Subtract,
        "*" => Arithmetic::Multiply,
        "/" => Arithmetic::Divide,
        _ => return None,
    })
}

fn comparison(name: &str) -> Option<Comparison> {
    Some(match name {
        "<" => Comparison::Less,
        "<=" => Comparison::AtMost,
        ">" => Comparison::Greater,
        ">=" => Comparison::AtLeast,
        "=" => Comparison::Equal,
        "!=" => Comparison::Unequal,
        _ => return None,
    })
}

/// Whether `branch` has a jump for this primitive.
fn is_test(name: &str, count: usize) -> bool {
    matches!((name, count), ("not" | "end?", 1)) || (count == 2 && comparison(name).is_some())
}

impl Metered for Lowering<'_, '_> {
    fn run(&mut self) -> &mut Run {
        self.run
    }
}
