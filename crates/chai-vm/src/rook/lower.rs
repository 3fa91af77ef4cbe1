//! From Rook's resolved tree to instructions.

use chai_core::{Metered, Result, Run, Span};
use rook::internals::Prepared;
use rook::internals::tree::{Block, Constructor, DeclarationId, Declarations, Expr, Form};
use rook::internals::tree::{Function, Infix};

use super::Rule;
use super::conditions::is_test;
use super::loops::Exits;
use super::variables::Facts;
use crate::compiler::{Arithmetic, Callee, Compiler, Destination, Label};
use crate::divisor::Divisor;
use crate::instruction::Op;
use crate::program::{Meaning, Operand};
use crate::value::Value;
use crate::verifier::Verified;

pub fn compile<'t>(
    Prepared { program, ty }: &'t Prepared,
    source: &str,
    run: &mut Run,
) -> Result<Option<Verified<'t>>> {
    let (block, declarations) = (&*program.body, &program.declarations);
    let (code, facts) = (Compiler::new(source), Facts::new(program));
    let mut lowering = Lowering {
        code,
        declarations,
        facts,
        is_checked: ty.is_some(),
        current_def: None,
        is_generator: false,
        loops: Vec::new(),
        run,
    };
    // The top level's variables stay, since printing its value may run a generator that uses them.
    lowering.enter(block)?;
    let (last, others) = block.statements.split_last().unzip();
    lowering.statements(others.unwrap_or_default())?;
    let answer = match last {
        Some(last) if !matches!(last.form(), Form::Let(..) | Form::Unpack(..)) => {
            lowering.push(last)?
        }
        _ => {
            lowering.statements(last.map(std::slice::from_ref).unwrap_or_default())?;
            lowering.code.push_constant(Value::VOID, block.span)
        }
    };
    Ok(lowering.code.finish(answer, block.value_span()))
}

pub struct Lowering<'t, 'r> {
    pub code: Compiler<'t>,
    pub declarations: &'t Declarations,
    pub facts: Facts,
    /// Whether the program has passed the type checker, so that some tests cannot fail.
    pub is_checked: bool,
    /// The function being compiled, if it is a `def`.
    pub current_def: Option<(DeclarationId, &'t Function)>,
    /// Whether the function being compiled is one.
    pub is_generator: bool,
    /// The loops round this point, innermost last.
    pub loops: Vec<Exits>,
    pub run: &'r mut Run,
}

impl<'t> Lowering<'t, '_> {
    /// Compiles `expr` so that its value goes to `destination`.
    pub fn expr(&mut self, expr: &'t Expr, destination: Destination) -> Result<()> {
        self.nested(|it| it.form(expr, destination))
    }

    fn form(&mut self, expr: &'t Expr, destination: Destination) -> Result<()> {
        let (span, mark) = (expr.span, self.code.top());
        match expr.form() {
            Form::Literal(_) | Form::Builtin(_) => {
                let value = self.constant(expr).unwrap_or(Value::VOID);
                self.code.constant(value, destination, span);
            }
            Form::Variable(variable) => self.read(variable, destination),
            Form::Unbound(name, error) => {
                let meaning = Meaning::fault(Rule::Unbound(name, error), Operand::NONE);
                self.code.emit_at(Op::Rule, span, mark, Some(meaning));
            }
            Form::List(items) => self.list(items, destination, span)?,
            Form::Tuple(parts) => {
                let tuple =
                    Callee::Constructor(self.code.constructor(&Constructor::Tuple(parts.len())));
                self.each(parts, |part, it| it.push(part))?;
                self.code.call(tuple, mark, Rule::Call(expr), (mark, destination, span));
            }
            Form::Negate(_) if let Some(value) = self.constant(expr) => {
                self.code.constant(value, destination, span);
            }
            Form::Negate(operand) => {
                let a = self.register(operand)?;
                let (op, operands) = (|to| Op::MultiplyInt { to, a, b: -1 }, [a.into(); 2]);
                self.code.compute(op, Rule::Negate, operands, (mark, destination, span));
            }
            Form::Binary(infix, at, a, b) if let Some(arithmetic) = arithmetic(*infix) => {
                let (rule, operands) = (Rule::Builtin((*infix).into()), self.operands(a, b)?);
                let place = (mark, destination, *at);
                if matches!(infix, Infix::Divide | Infix::Remainder)
                    && let Some(divisor) = self.known_value(b).and_then(Divisor::new)
                {
                    self.code.divide_by((divisor, *infix == Infix::Divide), rule, operands, place);
                } else {
                    self.code.arithmetic(arithmetic, rule, operands, place);
                }
            }
            Form::Call { callee, arguments, .. } if !is_test(expr) => {
                self.call(callee, arguments, destination, span)?;
            }
            Form::Not(_) | Form::Binary(..) | Form::Call { .. } => {
                let mut if_false = Label::default();
                self.condition(expr, false, &mut if_false)?;
                self.code.truth(if_false, destination, span);
            }
            Form::Fn(function) => {
                let number = self.announce(function);
                self.function(number, function, None)?;
                self.code.closure(number, destination, span);
            }
            Form::If(condition, then, otherwise) => {
                self.choice(condition, then, otherwise.as_ref(), destination, span)?;
            }
            Form::Match(whole) => self.match_expression(whole, destination)?,
            Form::Block(block) => self.block(block, destination)?,
            Form::Break => self.leave_iteration(|exits| &mut exits.out, span),
            Form::Continue => self.leave_iteration(|exits| &mut exits.next, span),
            Form::Return(_) if self.is_generator => self.code.emit(Op::Finish, span),
            Form::Return(None) => self.code.constant(Value::VOID, Destination::Return, span),
            Form::Return(Some(value)) => self.expr(value, Destination::Return)?,
            // These were compiled when their block was entered.
            Form::Type(_) | Form::Def(..) => self.then_void(destination, span, |_| Ok(()))?,
            Form::Let(variable, value) => {
                self.then_void(destination, span, |it| it.define(variable, value))?
            }
            Form::Unpack(pattern, value) => {
                self.then_void(destination, span, |it| it.unpack(pattern, value))?
            }
            Form::Assign(variable, value) => {
                self.then_void(destination, span, |it| it.assign(variable, value))?
            }
            Form::While { condition, body, .. } => {
                self.then_void(destination, span, |it| it.while_loop(condition, body, span))?;
            }
            Form::For(for_loop) => self.then_void(destination, span, |it| it.for_loop(for_loop))?,
            Form::Yield(item) => {
                let item = self.register(item)?;
                self.code.emit_at(Op::Yield { item, kept: mark }, span, mark, None);
                self.code.constant(Value::VOID, destination, span);
            }
        }
        Ok(())
    }

    /// Compiles a statement whose value is void.
    fn then_void(
        &mut self,
        destination: Destination,
        span: Span,
        statement: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        statement(self)?;
        self.code.constant(Value::VOID, destination, span);
        Ok(())
    }

    fn block(&mut self, block: &'t Block, destination: Destination) -> Result<()> {
        let mark = self.code.top();
        self.enter(block)?;
        match block.statements.split_last() {
            Some((last, others)) => {
                self.statements(others)?;
                self.expr(last, destination)?;
            }
            None => self.code.constant(Value::VOID, destination, block.span),
        }
        self.code.release(mark);
        Ok(())
    }

    fn statements(&mut self, statements: &'t [Expr]) -> Result<()> {
        statements.iter().try_for_each(|statement| self.expr(statement, Destination::Nowhere))
    }

    fn choice(
        &mut self,
        condition: &'t Expr,
        then: &'t Expr,
        otherwise: Option<&'t Expr>,
        destination: Destination,
        span: Span,
    ) -> Result<()> {
        let mut if_false = Label::default();
        self.condition(condition, false, &mut if_false)?;
        self.perhaps(|it| it.expr(then, destination))?;
        if otherwise.is_none() && destination == Destination::Nowhere {
            self.code.patch(if_false);
            return Ok(());
        }
        let end = self.code.skip_else(destination, then.span);
        self.code.patch(if_false);
        match otherwise {
            Some(otherwise) => self.perhaps(|it| it.expr(otherwise, destination))?,
            None => self.code.constant(Value::VOID, destination, span),
        }
        self.code.patch(end);
        Ok(())
    }

    /// The items are evaluated from the left, and then joined from the right.
    fn list(&mut self, items: &'t [Expr], destination: Destination, span: Span) -> Result<()> {
        let items = self.each(items, |item, it| it.push(item))?;
        let Some((&first, others)) = items.split_first() else {
            self.code.constant(Value::EMPTY, destination, span);
            return Ok(());
        };
        let mut rest = self.code.push_constant(Value::EMPTY, span);
        for &item in others.iter().rev() {
            self.code.emit_at(Op::Pair { to: item, first: item, rest }, span, rest, None);
            rest = item;
        }
        let to = self.code.register_for(destination, first);
        self.code.emit_at(Op::Pair { to, first, rest }, span, first, None);
        self.code.deliver(to, destination, span);
        Ok(())
    }
}

fn arithmetic(infix: Infix) -> Option<Arithmetic> {
    Some(match infix {
        Infix::Add => Arithmetic::Add,
        Infix::Subtract => Arithmetic::Subtract,
        Infix::Multiply => Arithmetic::Multiply,
        Infix::Divide => Arithmetic::Quotient,
        Infix::Remainder => Arithmetic::Remainder,
        Infix::Or | Infix::And | Infix::Equal | Infix::NotEqual => return None,
        Infix::Less | Infix::LessOrEqual | Infix::Greater | Infix::GreaterOrEqual => return None,
    })
}

impl Metered for Lowering<'_, '_> {
    fn run(&mut self) -> &mut Run {
        self.run
    }
}
