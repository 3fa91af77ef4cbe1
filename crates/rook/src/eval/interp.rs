//! From a resolved tree to its value.

use chai_core::trace::{Event, Sketch, Traced};
use chai_core::{Error, Metered, Print, Result, Run, Span};

use super::call::Call;
use super::collector::Heap;
use super::errors;
use super::list::List;
use super::scope::Scope;
use super::shortcut;
use super::value::Value;
use crate::scope::tree::{Block, Declarations, Expr, ForLoop, Form, Infix, Origin, Variable};

/// What evaluation needs besides an expression and its scope.
pub struct Interpreter<'a> {
    pub(super) declarations: &'a Declarations,
    pub(super) heap: &'a mut Heap,
    pub(super) run: &'a mut Run,
    /// In a REPL, the scope of the entry that is running.
    pub(super) newest: Option<Scope>,
}

/// How an expression ends: with a value, or by an exit, which `?` carries up to its function.
pub type Flow<T = Value> = Result<T, Exit>;

pub enum Exit {
    Return(Value),
    /// The function's value is that of this call. Making it after leaving uses no stack.
    TailCall(Call),
    Yield(Value),
    Error(Error),
}

impl<'a> Interpreter<'a> {
    pub fn new(declarations: &'a Declarations, heap: &'a mut Heap, run: &'a mut Run) -> Self {
        Interpreter { declarations, heap, run, newest: None }
    }

    /// Lets a function use a name that a later entry of a REPL defines, up to the one in `scope`.
    pub fn with_newest(self, scope: Scope) -> Self {
        Interpreter { newest: Some(scope), ..self }
    }

    /// The rules of the language.
    fn rule(&mut self, expr: &Expr, scope: &Scope) -> Flow {
        match expr.form() {
            Form::Literal(literal) => Ok(literal.into()),
            Form::Builtin(builtin) => Ok(Value::Builtin(*builtin)),
            Form::Variable(variable) => self.read(variable, scope),
            Form::Unbound(name, near) => {
                let defined_since = self.newest.as_ref().and_then(|scope| scope.search(name));
                defined_since.ok_or_else(|| errors::unbound(name, near.as_deref()).into())
            }
            Form::List(items) => Ok(Value::List(List::of(self.all(items, scope)?))),
            Form::Negate(operand) => self.interp(operand, scope)?.negate().map_err(at(expr.span)),
            Form::Not(operand) => self.interp(operand, scope)?.not().map_err(at(expr.span)),
            Form::Binary(infix @ (Infix::And | Infix::Or), operator, left, right) => {
                let mut truth =
                    self.interp(left, scope)?.truth(*infix, 0).map_err(at(*operator))?;
                if truth == (*infix == Infix::And) {
                    truth = self.interp(right, scope)?.truth(*infix, 1).map_err(at(*operator))?;
                }
                Ok(Value::Boolean(truth))
            }
            Form::Binary(infix, operator, left, right) => {
                let (left, right) = (self.interp(left, scope)?, self.interp(right, scope)?);
                self.operate(*infix, left, right).map_err(at(*operator))
            }
            Form::Fn(function) => Ok(Value::Closure(function.clone(), scope.clone())),
            Form::Call { callee, arguments, is_tail } => {
                let (function, arguments) =
                    (self.interp(callee, scope)?, self.all(arguments, scope)?);
                self.call(function, arguments, callee.span, expr.span, *is_tail)
            }
            Form::If(condition, then, otherwise) => match (self.test(condition, scope)?, otherwise)
            {
                (true, _) => self.interp(then, scope),
                (false, Some(otherwise)) => self.interp(otherwise, scope),
                (false, None) => Ok(Value::Void),
            },
            Form::Block(block) if block.variables.is_empty() => self.statements(block, scope),
            Form::Block(block) => {
                let inner = self.enter(block, Some(scope))?;
                self.statements(block, &inner)
            }
            // `enter` made its closure, so that the statements above it can call it.
            Form::Def(..) => Ok(Value::Void),
            Form::Let(variable, value) => {
                let value = self.interp(value, scope)?;
                self.write(variable, value, scope)?;
                Ok(Value::Void)
            }
            Form::Assign(variable, value) => {
                let value = self.interp(value, scope)?;
                self.assign(variable, value, scope)?;
                Ok(Value::Void)
            }
            Form::While(condition, body) => {
                while self.test(condition, scope)? {
                    self.run.step().map_err(at(expr.span))?;
                    self.interp(body, scope)?;
                }
                Ok(Value::Void)
            }
            Form::For(for_loop) => {
                let mut rest = self.list_of(for_loop, scope)?;
                while let Some(turn) = self.next_turn(for_loop, &mut rest, scope)? {
                    self.interp(&for_loop.body, &turn)?;
                }
                Ok(Value::Void)
            }
            Form::Return(None) => Err(Exit::Return(Value::Void)),
            Form::Return(Some(value)) => Err(Exit::Return(self.interp(value, scope)?)),
            Form::Yield(item) => Err(Exit::Yield(self.interp(item, scope)?)),
        }
    }

    /// Applies the rule for `expr`, unless there is a quicker way to the same value.
    #[inline(always)]
    pub(super) fn interp(&mut self, expr: &Expr, scope: &Scope) -> Flow {
        if self.needs_care() {
            return self.interp_with_care(expr, scope);
        }
        match shortcut::value(expr, scope) {
            Some(value) => Ok(value),
            None => self.rule(expr, scope),
        }
    }

    /// The same, when a tracer is listening or the limits are due for a check.
    #[cold]
    #[inline(never)]
    fn interp_with_care(&mut self, expr: &Expr, scope: &Scope) -> Flow {
        let ending = self.eval(expr.span, scope, |it| match it.rule(expr, scope) {
            Err(Exit::Error(error)) => Err(error),
            flow => Ok(Ending(flow)),
        });
        ending?.0
    }

    /// Runs a top level in the scope that `enter` made for it, and prints its value.
    pub fn top_level(&mut self, block: &Block, scope: &Scope) -> Result<String> {
        let value = match self.statements(block, scope) {
            Ok(value) => value,
            Err(Exit::Error(error)) => return Err(error),
            // The resolver allows the other exits only in functions.
            Err(_) => Value::Void,
        };
        self.printed(value).map_err(|error| error.at(block.value_span()))
    }

    /// A new scope for `block`, in which its `def`s are ready to be called.
    pub fn enter(&mut self, block: &Block, outer: Option<&Scope>) -> Result<Scope> {
        let scope = Scope::new(outer.cloned(), &block.variables, Vec::new());
        self.run.work(block.statements.len()).map_err(|error| error.at(block.span))?;
        for statement in &block.statements {
            if let Form::Def(variable, function) = statement.form() {
                self.write(variable, Value::Closure(function.clone(), scope.clone()), &scope)?;
            }
        }
        Ok(scope)
    }

    fn statements(&mut self, block: &Block, scope: &Scope) -> Flow {
        let Some((last, others)) = block.statements.split_last() else { return Ok(Value::Void) };
        for statement in others {
            self.interp(statement, scope)?;
        }
        self.interp(last, scope)
    }

    fn all(&mut self, exprs: &[Expr], scope: &Scope) -> Flow<Vec<Value>> {
        let mut values = Vec::with_capacity(exprs.len());
        for expr in exprs {
            values.push(self.interp(expr, scope)?);
        }
        Ok(values)
    }

    #[inline(always)]
    pub(super) fn test(&mut self, condition: &Expr, scope: &Scope) -> Flow<bool> {
        if !self.needs_care()
            && let Some(truth) = shortcut::truth(condition, scope)
        {
            return Ok(truth);
        }
        match self.interp(condition, scope)? {
            Value::Boolean(truth) => Ok(truth),
            other => Err(errors::not_a_condition(other.found()).at(condition.span).into()),
        }
    }

    /// The list that a loop walks.
    pub(super) fn list_of(&mut self, ForLoop { list, .. }: &ForLoop, scope: &Scope) -> Flow<List> {
        let value = self.interp(list, scope)?;
        // A variable that will never be read again must not keep the items that have been passed.
        if let Form::Variable(variable) = list.form()
            && self.declarations[variable.id].is_only_looped_over
            && !self.run.is_traced()
        {
            scope.up(variable.hops).set(variable.index, Value::Void);
        }
        match value {
            Value::List(list) => Ok(list),
            other => Err(errors::not_a_list(other.found()).at(list.span).into()),
        }
    }

    /// Takes an item from `rest`, and makes the scope of the turn that has it.
    pub(super) fn next_turn(
        &mut self,
        for_loop: &ForLoop,
        rest: &mut List,
        scope: &Scope,
    ) -> Result<Option<Scope>> {
        let item = self.advance(rest).map_err(|error| error.at(for_loop.list.span))?;
        let Some(item) = item else { return Ok(None) };
        self.run.step().map_err(|error| error.at(for_loop.span))?;
        Ok(Some(Scope::new(Some(scope.clone()), &for_loop.variables, vec![item])))
    }

    #[inline]
    fn read(&mut self, variable: &Variable, scope: &Scope) -> Flow {
        let home = scope.up(variable.hops);
        self.run.trace(|| Event::Found(home.place(variable.index)))?;
        let no_value = || errors::unset(&variable.name, &self.declarations[variable.id]).into();
        home.get(variable.index).ok_or_else(no_value)
    }

    fn assign(&mut self, variable: &Variable, value: Value, scope: &Scope) -> Result<()> {
        let declaration = &self.declarations[variable.id];
        if declaration.origin == Origin::Let && !scope.up(variable.hops).is_set(variable.index) {
            return Err(errors::assigned_too_early(&variable.name, declaration));
        }
        self.write(variable, value, scope)
    }

    fn write(&mut self, variable: &Variable, value: Value, scope: &Scope) -> Result<()> {
        let home = scope.up(variable.hops);
        if let Value::Closure(..) | Value::List(_) = value {
            self.heap.watch_scope(home, self.run);
        }
        let event = if home.set(variable.index, value) { Event::Assigned } else { Event::Defined };
        self.run.trace(|| event(home.place(variable.index)))
    }
}

impl Metered for Interpreter<'_> {
    #[inline(always)]
    fn run(&mut self) -> &mut Run {
        self.run
    }
}

impl From<Error> for Exit {
    fn from(error: Error) -> Exit {
        Exit::Error(error)
    }
}

/// Makes an error an exit, at `span` unless it has a place already.
pub(super) fn at(span: Span) -> impl FnOnce(Error) -> Exit {
    move |error| Exit::Error(error.at(span))
}

/// A [`Flow`] that is not an error, as a tracer sees it.
struct Ending(Flow);

impl Traced for Ending {
    fn traced(&self) -> Option<Sketch> {
        self.0.as_ref().ok().map(Value::sketch)
    }
}
