//! Calling a function.

use std::rc::Rc;

use chai_core::trace::{Environment, Event};
use chai_core::{Metered, Print, Result, Span};

use super::errors;
use super::generator::Generator;
use super::interp::{Exit, Flow, Interpreter, at};
use super::list::List;
use super::scope::Scope;
use super::value::Value;
use crate::scope::tree::Function;

/// A call whose arguments are bound, and whose body has yet to run.
pub struct Call {
    function: Rc<Function>,
    scope: Scope,
    span: Span,
}

impl Interpreter<'_> {
    pub(super) fn call(
        &mut self,
        callee: Value,
        arguments: Vec<Value>,
        callee_span: Span,
        span: Span,
        is_tail: bool,
    ) -> Flow {
        let (function, written_in) = match callee {
            Value::Closure(function, scope) => (function, scope),
            Value::Builtin(builtin) => return self.apply(builtin, arguments).map_err(at(span)),
            other => return Err(errors::not_a_function(other.found()).at(callee_span).into()),
        };
        check_arguments(&function, &arguments).map_err(at(span))?;
        // Lexical scope: the body sees where the function was written, and never the caller.
        let scope = Scope::new(Some(written_in), &function.variables, arguments);
        if function.is_generator {
            self.run.step().map_err(at(span))?;
            return Ok(Value::List(List::generated(Generator::new(function, scope))));
        }
        let call = Call { function, scope, span };
        if is_tail { Err(Exit::TailCall(call)) } else { self.finish(call).map_err(at(span)) }
    }

    /// Makes a call, then the call that it ends in, and so on until there is a value.
    #[inline(always)]
    fn finish(&mut self, mut call: Call) -> Result<Value> {
        self.pending(|it| {
            let mut tail = false;
            loop {
                it.run.step().map_err(|error| error.at(call.span))?;
                it.run.trace(|| Event::Call {
                    span: call.span,
                    frame: call.scope.frame(),
                    tail,
                })?;
                match it.interp(&call.function.body, &call.scope) {
                    Err(Exit::TailCall(next)) => (call, tail) = (next, true),
                    Err(Exit::Error(error)) => return Err(error),
                    Ok(value) | Err(Exit::Return(value) | Exit::Yield(value)) => {
                        it.run.trace(|| Event::Return { value: Some(value.sketch()) })?;
                        return Ok(value);
                    }
                }
            }
        })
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
