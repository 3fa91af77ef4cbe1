//! Whether two printed terms are the same but for the names of their bound variables.

use chai_core::{Limits, Metered, Print, Printer, Result, Run};

use crate::ast::{Form, Term};
use crate::parse;

/// False if either is no term.
pub fn differ_only_in_bound_names(left: &str, right: &str) -> bool {
    nameless(left).is_ok_and(|left| nameless(right).is_ok_and(|right| left == right))
}

/// The term with each bound variable spelt as its level, which no renaming changes.
fn nameless(text: &str) -> Result<String> {
    // A result may be far longer and deeper than a program may be.
    let mut limits = Limits::default();
    limits.timeout = None;
    (limits.max_source, limits.max_nesting, limits.max_value) =
        (usize::MAX, usize::MAX, usize::MAX);
    let mut run = Run::new(limits);
    let term = parse::program(text, &mut run)?;
    let mut out = Printer::new(&mut run);
    write(&term, &mut out)?;
    Ok(out.finish())
}

fn write(term: &Term, out: &mut Printer<'_>) -> Result<()> {
    out.nested(|out| match term.form() {
        Form::Num(number) => number.print(out).and_then(|()| out.write(" ")),
        Form::Var { level: Some(level), .. } => out.write(&format!("#{level} ")),
        Form::Var { name, level: None } => out.write(&format!("|{}|", name.as_str())),
        Form::Lam(lambda) => out.write("\\").and_then(|()| write(&lambda.body, out)),
        Form::App(function, argument) => {
            out.write("@")?;
            write(function, out)?;
            write(argument, out)
        }
    })
}
