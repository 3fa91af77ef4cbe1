//! Calling a function.

use chai_core::driver::{self, Driver, Jump};
use chai_core::{Result, Span};

use super::env::Env;
use super::generator::Generator;
use super::interp::{Exit, Flow, Interpreter};
use super::list::List;
use super::value::Value;
use crate::errors::{self, Found};
use crate::scope::tree::{Annotation, Expr, Form, Function};

impl Interpreter<'_> {
    /// Calls `function`, which is the value of `callee`. The body of a `def` or `fn` is not run
    /// here, but handed back as a tail call.
    pub(super) fn call(
        &mut self,
        callee: &Expr,
        function: Value,
        arguments: Vec<Value>,
        span: Span,
    ) -> Flow {
        match function {
            Value::Closure(function, written_in) => {
                check_arguments(&function, &arguments)?;
                // Lexical scope: the body sees where the function was written, and never the
                // caller.
                let env = Env::new(Some(written_in), &function.variables, arguments);
                if function.is_generator {
                    self.step_at(span)?;
                    return Ok(Value::List(List::generated(Generator::new(&function, env))));
                }
                Err(Exit::TailCall(Jump { code: function.body.clone(), env, call: Some(span) }))
            }
            Value::Builtin(builtin) => Ok(self.apply(builtin, arguments, span)?),
            Value::Constructor(it) if it.arity() == arguments.len() => {
                Ok(Value::data(it, arguments))
            }
            Value::Constructor(it) => {
                Err(errors::wrong_count_for(it.name(), it.arity(), arguments.len()).into())
            }
            Value::Void
            | Value::Integer(_)
            | Value::Boolean(_)
            | Value::String(_)
            | Value::List(_)
            | Value::Data(_) => Err(errors::not_a_function(callee, function.found()).into()),
        }
    }

    /// The value of a call. The driver makes it, then the call that it ends in, and so on.
    pub(super) fn value_of_call(&mut self, call: Flow) -> Result<Value> {
        let mut pending = None;
        let result = self.finish(out_of_function(call), |jump, it| {
            pending = jump.call;
            out_of_function(it.interp(&jump.code, &jump.env))
        });
        result.map_err(|error| error.with_calls(pending))
    }
}

/// What the end of a function's body means to its caller.
fn out_of_function(flow: Flow) -> driver::Flow<Value, Form, Env> {
    match flow {
        Ok(value) | Err(Exit::Return(value)) => Ok(value),
        Err(Exit::TailCall(jump)) => Err(driver::Exit::Jump(jump)),
        Err(Exit::Error(error)) => Err(error.into()),
        // The resolver allows these only where a loop or a generator will catch them.
        Err(Exit::Break | Exit::Continue | Exit::Yield(_)) => Ok(Value::Void),
    }
}

fn check_arguments(function: &Function, arguments: &[Value]) -> Result<()> {
    if arguments.len() != function.parameters.len() {
        return Err(errors::wrong_count(function, arguments.len()));
    }
    for (parameter, argument) in function.parameters.iter().zip(arguments) {
        if parameter.annotation.is_some_and(|(annotation, _)| !argument.found().is(annotation)) {
            return Err(errors::against_annotation(parameter, argument.found()));
        }
    }
    Ok(())
}

impl Found<'_> {
    /// Whether a parameter marked `annotation` may have this value.
    pub fn is(self, annotation: Annotation) -> bool {
        match annotation {
            Annotation::Int => matches!(self, Found::Integer(_)),
            Annotation::Bool => matches!(self, Found::Boolean(_)),
            Annotation::String => matches!(self, Found::String(_)),
        }
    }
}
