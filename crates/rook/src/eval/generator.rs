//! Generators: functions that stop at each `yield`, and go on when the next item is needed.
//!
//! `interp` keeps its place on Rust's stack, which cannot be put aside. So a generator keeps a
//! stack of its own for the blocks, branches and loops round a `yield`, and leaves all else to
//! `interp`. That is why `yield` cannot stand inside an expression.

use std::rc::Rc;

use chai_core::trace::Event;
use chai_core::{Metered, Print, Result, Span};

use super::interp::{Exit, Flow, Interpreter};
use super::list::List;
use super::scope::Scope;
use super::value::Value;
use crate::scope::tree::{Block, Expr, ForLoop, Form, Function};

pub struct Generator {
    /// Where its function was written.
    pub span: Span,
    /// What is left to do, each part with its scope. The last comes first.
    pub tasks: Vec<(Task, Scope)>,
}

pub enum Task {
    Statement(Expr),
    /// The statements of a block, from this position on.
    RestOfBlock(Rc<Block>, usize),
    /// The turns of a loop for these items.
    RestOfLoop(Rc<ForLoop>, List),
}

impl Generator {
    pub fn new(function: Rc<Function>, scope: Scope) -> Generator {
        let tasks = vec![(Task::Statement(function.body.clone()), scope)];
        Generator { span: function.span, tasks }
    }
}

impl Interpreter<'_> {
    /// Runs `generator` until it yields an item or ends.
    pub(super) fn resume(&mut self, generator: &mut Generator) -> Result<Option<Value>> {
        self.pending(|it| {
            it.run.trace(|| Event::Resume { span: generator.span })?;
            let item = it.nested(|it| match it.perform(&mut generator.tasks) {
                Err(Exit::Yield(item)) => Ok(Some(item)),
                Err(Exit::Error(error)) => Err(error),
                Ok(()) | Err(Exit::Return(_) | Exit::TailCall(_)) => Ok(None),
            })?;
            it.run.trace(|| Event::Return { value: item.as_ref().map(Value::sketch) })?;
            Ok(item)
        })
    }

    fn perform(&mut self, tasks: &mut Vec<(Task, Scope)>) -> Flow<()> {
        while let Some((task, scope)) = tasks.pop() {
            match task {
                Task::Statement(statement) => self.begin(&statement, scope, tasks)?,
                Task::RestOfBlock(block, position) => {
                    if let Some(statement) = block.statements.get(position) {
                        tasks.push((Task::RestOfBlock(block.clone(), position + 1), scope.clone()));
                        self.begin(statement, scope, tasks)?;
                    }
                }
                Task::RestOfLoop(for_loop, mut rest) => {
                    if let Some(turn) = self.next_turn(&for_loop, &mut rest, &scope)? {
                        tasks.push((Task::RestOfLoop(for_loop.clone(), rest), scope));
                        self.begin(&for_loop.body, turn, tasks)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Runs `statement` or, if a `yield` could interrupt it, turns it into tasks.
    fn begin(
        &mut self,
        statement: &Expr,
        scope: Scope,
        tasks: &mut Vec<(Task, Scope)>,
    ) -> Flow<()> {
        match statement.form() {
            Form::Block(block) => {
                let has_scope = !block.variables.is_empty();
                let inner = if has_scope { self.enter(block, Some(&scope))? } else { scope };
                tasks.push((Task::RestOfBlock(block.clone(), 0), inner));
            }
            Form::If(condition, then, otherwise) => {
                let branch =
                    if self.test(condition, &scope)? { Some(then) } else { otherwise.as_ref() };
                tasks.extend(branch.map(|branch| (Task::Statement(branch.clone()), scope)));
            }
            Form::While(condition, body) => {
                if self.test(condition, &scope)? {
                    self.run.step().map_err(|error| error.at(statement.span))?;
                    tasks.push((Task::Statement(statement.clone()), scope.clone()));
                    tasks.push((Task::Statement(body.clone()), scope));
                }
            }
            Form::For(for_loop) => {
                let list = self.list_of(for_loop, &scope)?;
                tasks.push((Task::RestOfLoop(for_loop.clone(), list), scope));
            }
            _ => drop(self.interp(statement, &scope)?),
        }
        Ok(())
    }
}
