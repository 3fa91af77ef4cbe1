//! What a term evaluates to.

use std::rc::Rc;

use chai_core::trace::LinkKind;
use chai_core::{Name, Print, Printer, Result, Shared};
use chai_number::Number;

use crate::ast::{Form, Lambda, Term};
use crate::environment::Env;
use crate::naming::Variable;
use crate::readback::read_back;

#[derive(Clone)]
pub enum Value {
    /// A function, and the environment in which it was written.
    Closure(Rc<Lambda>, Env),
    /// An argument that was passed by name, and the environment in which it was written.
    Thunk(Term, Env),
    Num(Number),
    Free(Name),
    /// The parameter of a function that is being printed, by a sketch or for the result.
    Parameter {
        name: Name,
        variable: Variable,
        in_sketch: bool,
    },
    /// A neutral term: something that is no function, applied to an argument.
    Neutral(Shared<(Value, Value)>),
}

impl Value {
    /// What `term` stands for in `env`, with nothing applied yet.
    pub fn unevaluated(term: &Term, env: &Env) -> Value {
        match term.form() {
            Form::Num(number) => Value::Num(number.clone()),
            Form::Var { name, level } => match env.get(*level) {
                Some(value) => value.clone(),
                None => Value::Free(name.clone()),
            },
            Form::Lam(lambda) => Value::Closure(lambda.clone(), env.clone()),
            Form::App(..) | Form::Defined(_) => Value::Thunk(term.clone(), env.clone()),
        }
    }
}

impl Print for Value {
    fn print(&self, out: &mut Printer<'_>) -> Result<()> {
        match self {
            Value::Closure(lambda, env) => out.link(LinkKind::Closure, lambda.span, env),
            Value::Thunk(term, env) => out.link(LinkKind::Delayed, term.span, env),
            Value::Num(_) | Value::Free(_) | Value::Parameter { .. } | Value::Neutral(_) => {}
        }
        read_back(self.clone(), false, out)
    }
}
