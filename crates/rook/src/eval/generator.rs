//! Generators: functions that stop at each `yield`, and go on when the next item is needed.
//!
//! `interp` keeps its place on Rust's stack, which cannot be put aside. So a generator keeps a
//! stack of its own for the blocks, branches, arms and loops round a `yield`, and leaves all else
//! to `interp`. That is why `yield` cannot stand inside an expression.

use std::rc::Rc;

use chai_core::driver::Driver;
use chai_core::{Result, Span};

use super::env::Env;
use super::interp::{Exit, Flow, Interpreter};
use super::list::List;
use super::value::Value;
use crate::scope::tree::{Block, Expr, ForLoop, Form, Function};

pub struct Generator {
    /// Where its function was written.
    pub span: Span,
    /// What is left to do, each part with its environment. The last comes first.
    pub tasks: Vec<(Task, Env)>,
}

pub enum Task {
    Statement(Expr),
    /// The statements of a block, from this position on.
    RestOfBlock(Rc<Block>, usize),
    /// The next test of this `while`, and the iterations after it.
    RestOfWhile(Expr),
    /// The iterations of a `for` for these items.
    RestOfFor(Rc<ForLoop>, List),
}

impl Generator {
    pub fn new(function: &Function, env: Env) -> Generator {
        let tasks = vec![(Task::Statement(function.body.clone()), env)];
        Generator { span: function.span, tasks }
    }
}

impl Interpreter<'_> {
    /// Runs `generator` until it yields an item or ends. It is a pending call of what is at `span`.
    pub(super) fn resume(
        &mut self,
        generator: &mut Generator,
        span: Span,
    ) -> Result<Option<Value>> {
        let tasks = &mut generator.tasks;
        self.resume_generator(generator.span, |it| {
            while let Some((task, env)) = tasks.pop() {
                match it.perform(task, env, tasks) {
                    Ok(()) => {}
                    Err(Exit::Continue) => end_iteration(tasks),
                    Err(Exit::Break) => {
                        end_iteration(tasks);
                        tasks.pop();
                    }
                    Err(Exit::Yield(item)) => return Ok(Some(item)),
                    Err(Exit::Return(_) | Exit::TailCall(_)) => break,
                    Err(Exit::Error(error)) => return Err(error.called_from(span)),
                }
            }
            Ok(None)
        })
    }

    fn perform(&mut self, task: Task, env: Env, tasks: &mut Vec<(Task, Env)>) -> Flow<()> {
        match task {
            Task::Statement(statement) | Task::RestOfWhile(statement) => {
                self.begin(&statement, env, tasks)?
            }
            Task::RestOfBlock(block, position) => {
                if let Some(statement) = block.statements.get(position) {
                    tasks.push((Task::RestOfBlock(block.clone(), position + 1), env.clone()));
                    self.begin(statement, env, tasks)?;
                }
            }
            Task::RestOfFor(for_loop, mut rest) => {
                if let Some(iteration) = self.next_iteration(&for_loop, &mut rest, &env)? {
                    tasks.push((Task::RestOfFor(for_loop.clone(), rest), env));
                    self.begin(&for_loop.body, iteration, tasks)?;
                }
            }
        }
        Ok(())
    }

    /// Runs `statement` or, if a `yield` could interrupt it, turns it into tasks.
    fn begin(&mut self, statement: &Expr, env: Env, tasks: &mut Vec<(Task, Env)>) -> Flow<()> {
        match statement.form() {
            Form::Block(block) => {
                let inner = self.enter(block, &env)?;
                tasks.push((Task::RestOfBlock(block.clone(), 0), inner));
            }
            Form::If(condition, then, otherwise) => {
                let branch =
                    if self.test(condition, &env)? { Some(then) } else { otherwise.as_ref() };
                tasks.extend(branch.map(|branch| (Task::Statement(branch.clone()), env)));
            }
            Form::Match(whole) => {
                let (body, inner) = self.choose_arm(whole, &env)?;
                tasks.push((Task::Statement(body.clone()), inner));
            }
            Form::While { condition, body, .. } => {
                if self.test(condition, &env)? {
                    self.step_at(statement.span)?;
                    tasks.push((Task::RestOfWhile(statement.clone()), env.clone()));
                    tasks.push((Task::Statement(body.clone()), env));
                }
            }
            Form::For(for_loop) => {
                let list = self.list_of(for_loop, &env)?;
                tasks.push((Task::RestOfFor(for_loop.clone(), list), env));
            }
            Form::Literal(_)
            | Form::Variable(_)
            | Form::Builtin(_)
            | Form::Unbound(..)
            | Form::List(_)
            | Form::Tuple(_)
            | Form::Negate(_)
            | Form::Not(_)
            | Form::Binary(..)
            | Form::Call { .. }
            | Form::Fn(_)
            | Form::Type(_)
            | Form::Def(..)
            | Form::Let(..)
            | Form::Unpack(..)
            | Form::Assign(..)
            | Form::Break
            | Form::Continue
            | Form::Return(_)
            | Form::Yield(_) => drop(self.interp(statement, &env)?),
        }
        Ok(())
    }
}

/// Drops what is left of the iteration of the innermost loop.
fn end_iteration(tasks: &mut Vec<(Task, Env)>) {
    let is_loop = |task: &Task| matches!(task, Task::RestOfWhile(_) | Task::RestOfFor(..));
    while tasks.pop_if(|(task, _)| !is_loop(task)).is_some() {}
}
