//! Opening an environment, and reading and writing its variables.

use chai_core::Result;
use chai_core::trace::Event;

use super::env::Env;
use super::interp::Interpreter;
use super::value::Value;
use crate::errors;
use crate::scope::tree::{Block, Builtin, Expr, Form, Origin, Variable};

impl Interpreter<'_> {
    /// The environment for the statements of `block`. One that declares nothing needs none of its
    /// own.
    pub(super) fn enter(&mut self, block: &Block, outer: &Env) -> Result<Env> {
        if block.variables.is_empty() { Ok(outer.clone()) } else { self.open(block, Some(outer)) }
    }

    /// A new environment for `block`, in which its `def`s and constructors are ready to be used.
    pub fn open(&mut self, block: &Block, outer: Option<&Env>) -> Result<Env> {
        let env = Env::new(outer.cloned(), &block.variables, Vec::new());
        self.run.work(block.statements.len()).map_err(|error| error.at(block.span))?;
        for statement in &block.statements {
            if let Form::Def(variable, function) = statement.form() {
                self.write(variable, Value::Closure(function.clone(), env.clone()), &env)?;
            } else if let Form::Type(constructors) = statement.form() {
                for (variable, constructor) in constructors {
                    self.write(variable, constructor.into(), &env)?;
                }
            }
        }
        Ok(env)
    }

    pub(super) fn read(&mut self, variable: &Variable, env: &Env) -> Result<Value> {
        let owner = env.up(variable.hops);
        self.run.trace(|| Event::Found(owner.place(variable.index)))?;
        let no_value = || errors::unset(&variable.name, &self.declarations[variable.id]);
        owner.get(variable.index).ok_or_else(no_value)
    }

    /// The value that a later entry of a REPL has given to `name`.
    pub(super) fn defined_since(&self, name: &str) -> Option<Value> {
        self.newest.as_ref()?.search(name)
    }

    pub(super) fn builtin(&self, builtin: Builtin) -> Value {
        let own = builtin.gives_way().then(|| self.defined_since(builtin.name()));
        own.flatten().unwrap_or(Value::Builtin(builtin))
    }

    pub(super) fn assign(&mut self, variable: &Variable, value: Value, env: &Env) -> Result<()> {
        let declaration = &self.declarations[variable.id];
        if declaration.origin == Origin::Let && env.up(variable.hops).get(variable.index).is_none()
        {
            return Err(errors::assigned_too_early(&variable.name, declaration));
        }
        self.write(variable, value, env)
    }

    pub(super) fn write(&mut self, variable: &Variable, value: Value, env: &Env) -> Result<()> {
        let owner = env.up(variable.hops);
        if value.holds_others() {
            self.cycles.watch(&owner.0, self.run);
        }
        let event = if owner.set(variable.index, value) { Event::Assigned } else { Event::Defined };
        self.run.trace(|| event(owner.place(variable.index)))
    }

    /// A variable that will never be read again must not keep the items that its loop has passed.
    pub(super) fn let_go_of(&self, list: &Expr, env: &Env) {
        if let Form::Variable(variable) = list.form()
            && self.declarations[variable.id].is_only_looped_over
        {
            env.up(variable.hops).set(variable.index, Value::Void);
        }
    }
}
