//! From a resolved tree to its value.

use chai_core::cycles::Collector;
use chai_core::driver::{Driver, Escape, Jump};
use chai_core::{Error, Metered, Result, Run};

use super::env::Env;
use super::list::List;
use super::value::Value;
use crate::errors;
use crate::scope::tree::{Block, Builtin, Constructor, Declarations, Expr, ForLoop, Form, Infix};

/// What evaluation needs besides an expression and its environment.
pub struct Interpreter<'a> {
    pub declarations: &'a Declarations,
    pub cycles: &'a mut Collector,
    /// In a REPL without types, the environment of the entry that is running. A function may use
    /// what an entry after its own has defined.
    pub newest: Option<Env>,
    pub run: &'a mut Run,
}

/// How an expression ends: with a value, or by an exit, which `?` carries up to what catches it.
pub type Flow<T = Value> = Result<T, Exit>;

pub enum Exit {
    Break,
    Continue,
    Return(Value),
    /// The function's value is that of this call. Making it after leaving uses no stack.
    TailCall(Jump<Form, Env>),
    Yield(Value),
    Error(Error),
}

impl Interpreter<'_> {
    /// The value of `expr`. The driver sees to limits and tracing, and `rule` is the language.
    pub(super) fn interp(&mut self, expr: &Expr, env: &Env) -> Flow {
        self.apply_rule(expr.span, env, |it| it.rule(expr, env))
    }

    fn rule(&mut self, expr: &Expr, env: &Env) -> Flow {
        Ok(match expr.form() {
            Form::Literal(literal) => literal.into(),
            Form::Variable(variable) => self.read(variable, env)?,
            Form::Builtin(builtin) => self.builtin(*builtin),
            Form::Unbound(name, error) => self.defined_since(name).ok_or_else(|| error.clone())?,
            Form::List(items) => Value::List(List::of(self.all(items, env)?)),
            Form::Tuple(parts) => {
                Value::data(Constructor::Tuple(parts.len()), self.all(parts, env)?)
            }
            Form::Negate(operand) => self.interp(operand, env)?.negate()?,
            Form::Not(operand) => {
                let operand = self.interp(operand, env)?;
                self.apply(Builtin::NOT, vec![operand], expr.span)?
            }
            Form::Binary(infix @ (Infix::And | Infix::Or), operator, left, right) => {
                let mut truth = self.interp(left, env)?.truth(*infix, 0, *operator)?;
                if truth == (*infix == Infix::And) {
                    truth = self.interp(right, env)?.truth(*infix, 1, *operator)?;
                }
                Value::Boolean(truth)
            }
            Form::Binary(infix, operator, left, right) => {
                let operands = vec![self.interp(left, env)?, self.interp(right, env)?];
                self.apply((*infix).into(), operands, *operator)?
            }
            Form::Fn(function) => Value::Closure(function.clone(), env.clone()),
            Form::Call { callee, arguments, is_tail } => {
                let (function, arguments) = (self.interp(callee, env)?, self.all(arguments, env)?);
                let call = self.call(callee, function, arguments, expr.span);
                if *is_tail { call? } else { self.value_of_call(call)? }
            }
            Form::If(condition, then, otherwise) => match (self.test(condition, env)?, otherwise) {
                (true, _) => self.interp(then, env)?,
                (false, Some(otherwise)) => self.interp(otherwise, env)?,
                (false, None) => Value::Void,
            },
            Form::Match(whole) => {
                let (body, inner) = self.choose_arm(whole, env)?;
                self.interp(body, &inner)?
            }
            Form::Block(block) => {
                let inner = self.enter(block, env)?;
                self.statements(block, &inner)?
            }
            // `enter` defined these, so that the statements above them can use them.
            Form::Type(_) | Form::Def(..) => Value::Void,
            Form::Let(variable, value) => {
                let value = self.interp(value, env)?;
                self.write(variable, value, env)?;
                Value::Void
            }
            Form::Unpack(pattern, value) => {
                let value = self.interp(value, env)?;
                self.unpack(pattern, &value, env)?;
                Value::Void
            }
            Form::Assign(variable, value) => {
                let value = self.interp(value, env)?;
                self.assign(variable, value, env)?;
                Value::Void
            }
            Form::While { condition, body, .. } => {
                while self.test(condition, env)? {
                    self.step_at(expr.span)?;
                    if self.breaks(body, env)? {
                        break;
                    }
                }
                Value::Void
            }
            Form::For(for_loop) => {
                let mut rest = self.list_of(for_loop, env)?;
                while let Some(iteration) = self.next_iteration(for_loop, &mut rest, env)? {
                    if self.breaks(&for_loop.body, &iteration)? {
                        break;
                    }
                }
                Value::Void
            }
            Form::Break => return Err(Exit::Break),
            Form::Continue => return Err(Exit::Continue),
            Form::Return(None) => return Err(Exit::Return(Value::Void)),
            Form::Return(Some(value)) => return Err(Exit::Return(self.interp(value, env)?)),
            Form::Yield(item) => return Err(Exit::Yield(self.interp(item, env)?)),
        })
    }

    /// Runs a top level in the environment that `open` made for it, and prints its value.
    pub fn top_level(&mut self, block: &Block, env: &Env) -> Result<String> {
        let flow = self.statements(block, env);
        let value = self.value_of_call(flow)?;
        self.printed(value, block.value_span()).map_err(|error| error.at(block.value_span()))
    }

    fn statements(&mut self, block: &Block, env: &Env) -> Flow {
        let Some((last, others)) = block.statements.split_last() else { return Ok(Value::Void) };
        for statement in others {
            self.interp(statement, env)?;
        }
        self.interp(last, env)
    }

    fn all(&mut self, exprs: &[Expr], env: &Env) -> Flow<Vec<Value>> {
        exprs.iter().map(|expr| self.interp(expr, env)).collect()
    }

    pub(super) fn test(&mut self, condition: &Expr, env: &Env) -> Flow<bool> {
        let value = self.interp(condition, env)?;
        let Value::Boolean(truth) = value else {
            return Err(errors::not_a_condition(value.found()).at(condition.span).into());
        };
        Ok(truth)
    }

    /// Runs the body of a loop, and says whether it ended with `break`.
    fn breaks(&mut self, body: &Expr, env: &Env) -> Flow<bool> {
        match self.interp(body, env) {
            Ok(_) | Err(Exit::Continue) => Ok(false),
            Err(Exit::Break) => Ok(true),
            Err(exit) => Err(exit),
        }
    }

    /// The list that a loop walks.
    pub(super) fn list_of(&mut self, ForLoop { list, .. }: &ForLoop, env: &Env) -> Flow<List> {
        let value = self.interp(list, env)?;
        self.let_go_of(list, env);
        let Value::List(items) = value else {
            return Err(errors::not_a_list(value.found()).at(list.span).into());
        };
        Ok(items)
    }

    /// Takes an item from `rest`, and makes the environment of the iteration that has it.
    pub(super) fn next_iteration(
        &mut self,
        for_loop: &ForLoop,
        rest: &mut List,
        env: &Env,
    ) -> Result<Option<Env>> {
        let Some(item) = self.advance(rest, for_loop.list.span)? else { return Ok(None) };
        self.step_at(for_loop.span)?;
        Ok(Some(Env::new(Some(env.clone()), &for_loop.variables, vec![item])))
    }
}

impl Metered for Interpreter<'_> {
    fn run(&mut self) -> &mut Run {
        self.run
    }
}

impl From<Error> for Exit {
    fn from(error: Error) -> Exit {
        Exit::Error(error)
    }
}

impl Escape for Exit {
    fn error(&mut self) -> Option<&mut Error> {
        if let Exit::Error(error) = self { Some(error) } else { None }
    }
}
