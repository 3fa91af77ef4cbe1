//! From a value back to a term, with what each closure captured put in its place.
//!
//! To see inside a closure, bind its parameter to a variable that stands for itself, and go on
//! into the body, as normalization by evaluation does. The term is printed as it is found, so an
//! endless one ends at the printer's limit.

use chai_core::{Metered, Print, Printer, Result, Run};

use crate::ast::{Form, Position, Term};
use crate::environment::Env;
use crate::interp::{force, interp};
use crate::naming::Names;
use crate::read::Mode;
use crate::value::Value;
use crate::{Strategy, parse};

/// Prints `value` as a term. To `normalize` is to evaluate each part of it on the way.
pub fn read_back(value: Value, normalize: bool, out: &mut Printer<'_>) -> Result<()> {
    let in_sketch = out.is_sketch();
    let mut draft = Draft {
        out: Printer::new(out.run()),
        names: Names::default(),
        waiting: Vec::new(),
        normalize,
        in_sketch,
    };
    let written = draft.write(value);
    if written.is_ok() || in_sketch {
        draft.names.write_without_capture(&draft.out.finish(), out)?;
    }
    written
}

/// `term` with each definition written out, and nothing reduced.
pub fn unfolded(term: &Term, run: &mut Run) -> Result<Term> {
    parse::printed(&Value::unevaluated(term, &Env::default()).printed(run)?, Mode::Printed)
}

/// The term with every variable under its own name, which may be captured.
struct Draft<'a> {
    out: Printer<'a>,
    names: Names,
    waiting: Vec<Argument>,
    normalize: bool,
    in_sketch: bool,
}

/// An argument that waits until its function has been written.
struct Argument {
    value: Value,
    /// How many `lam`s are around it.
    depth: usize,
    /// How many parentheses end where it does.
    closers: usize,
}

impl Draft<'_> {
    fn write(&mut self, value: Value) -> Result<()> {
        self.write_to_head(value, Position::Whole, 0)?;
        while let Some(Argument { value, depth, closers }) = self.waiting.pop() {
            self.names.close_to(depth);
            self.out.write(" ")?;
            self.write_to_head(value, Position::Argument, closers)?;
        }
        Ok(())
    }

    /// Writes `value` as far as its leftmost variable or number. Arguments are left waiting.
    fn write_to_head(
        &mut self,
        mut value: Value,
        mut at: Position,
        mut closers: usize,
    ) -> Result<()> {
        loop {
            self.out.run().work(1)?;
            let (function, argument) = match value {
                Value::Num(number) => break number.print(&mut self.out)?,
                Value::Parameter { variable, in_sketch, .. } if in_sketch == self.in_sketch => {
                    break self.names.write(variable, &mut self.out)?;
                }
                Value::Free(name) | Value::Parameter { name, .. } => {
                    break self.names.write_free(&name, &mut self.out)?;
                }
                Value::Closure(lambda, env) => {
                    closers += self.open_if(at.wraps_lam())?;
                    self.out.write("lam ")?;
                    let variable = self.names.write_binder(&lambda.param, &mut self.out)?;
                    self.out.write(" ")?;
                    let (name, in_sketch) = (lambda.param.clone(), self.in_sketch);
                    let env =
                        env.bind(&lambda.param, Value::Parameter { name, variable, in_sketch });
                    value = if self.normalize {
                        interp(&lambda.body, &env, Strategy::Normal, self.out.run())?
                    } else {
                        Value::unevaluated(&lambda.body, &env)
                    };
                    at = Position::Body;
                    continue;
                }
                Value::Neutral(parts) => (*parts).clone(),
                Value::Thunk(term, env) if self.normalize => {
                    value = force(&term, env, self.out.run())?;
                    continue;
                }
                Value::Thunk(term, env) => match term.form() {
                    Form::App(function, argument) => {
                        (Value::unevaluated(function, &env), Value::unevaluated(argument, &env))
                    }
                    Form::Defined(definition) => {
                        value =
                            Value::unevaluated(definition.unfold(self.out.run())?, &Env::default());
                        continue;
                    }
                    Form::Num(_) | Form::Var { .. } | Form::Lam(_) => {
                        value = Value::unevaluated(&term, &env);
                        continue;
                    }
                },
            };
            closers += self.open_if(at.wraps_app())?;
            self.waiting.push(Argument { value: argument, depth: self.names.depth(), closers });
            (value, at, closers) = (function, Position::Function, 0);
        }
        (0..closers).try_for_each(|_| self.out.write(")"))
    }

    /// Writes a parenthesis if one is `needed`, and says how many that leaves to close.
    fn open_if(&mut self, needed: bool) -> Result<usize> {
        if needed { self.out.write("(").map(|()| 1) } else { Ok(0) }
    }
}
