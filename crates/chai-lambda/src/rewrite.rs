//! Evaluation by rewriting the term, one beta reduction at a time.

use chai_core::wording::list;
use chai_core::{Answer, Metered, Name, Print, Printer, Result, Rewrite, Run, Span, Substitution};

use crate::ast::{Form, Position, Term, lam, write_name};
use crate::substitute::{Renamed, beta};
use crate::{Strategy, parse};

impl Substitution for Strategy {
    fn rewrite(
        &self,
        source: &str,
        run: &mut Run,
        show: &mut dyn FnMut(Rewrite) -> Result<()>,
    ) -> Result<Answer> {
        let mut term = parse::program(source, run)?;
        loop {
            let step = step(&term, *self, run)?;
            let (mut out, mut redex) = (Printer::new(run), Span::default());
            let path = step.as_ref().map(|step| step.path.as_slice());
            write(&term, Position::Whole, path, &mut redex, &mut out)?;
            let text = out.finish();
            let Some(step) = step else {
                show(Rewrite::new(text.clone(), None))?;
                return Ok(Answer::new(text));
            };
            show(Rewrite::new(text, Some((redex, rule(&step)))))?;
            run.step().map_err(|error| error.at(step.written))?;
            term = step.result;
        }
    }
}

/// One reduction.
struct Step {
    result: Term,
    /// Where the redex stands in its parent, where that stands in its own, and so on outwards.
    path: Vec<Position>,
    /// The application in the source that the redex came from.
    written: Span,
    param: Name,
    renamed: Renamed,
}

/// The reduction that `strategy` makes next in `term`, unless it is done.
fn step(term: &Term, strategy: Strategy, run: &mut Run) -> Result<Option<Step>> {
    use Position::{Argument, Body, Function};
    // Reduces inside one part of `term`, and puts the term together again with `rebuild`.
    let inside = |position, part, rebuild: &dyn Fn(Term) -> Term, run: &mut Run| {
        Ok(run.nested(|run| step(part, strategy, run))?.map(|mut step| {
            step.path.push(position);
            Step { result: rebuild(step.result), ..step }
        }))
    };
    let app = |function, argument| Term::new(Form::App(function, argument), term.span);
    match term.form() {
        Form::Lam(lambda) if strategy == Strategy::Normal => {
            inside(Body, &lambda.body, &|body| lam(lambda.param.clone(), body, term.span), run)
        }
        Form::Lam(_) | Form::Var { .. } | Form::Num(_) => Ok(None),
        Form::App(function, argument) => {
            let in_argument =
                |run: &mut Run| inside(Argument, argument, &|new| app(function.clone(), new), run);
            let Form::Lam(lambda) = function.form() else {
                return match inside(Function, function, &|new| app(new, argument.clone()), run)? {
                    None if strategy != Strategy::Name => in_argument(run),
                    step => Ok(step),
                };
            };
            if strategy == Strategy::Value
                && let Some(step) = in_argument(run)?
            {
                return Ok(Some(step));
            }
            let (result, renamed) = beta(lambda, argument, run)?;
            Ok(Some(Step {
                result,
                path: Vec::new(),
                written: term.span,
                param: lambda.param.clone(),
                renamed,
            }))
        }
    }
}

fn rule(Step { param, renamed, .. }: &Step) -> String {
    let rule = format!("beta: put the argument for {param}");
    let changes = match renamed.len() {
        0 => return rule,
        1..=3 => list(renamed.iter().map(|(old, new)| format!("{old} to {new}")), "and"),
        many => format!("{many} parameters"),
    };
    format!("{rule}, renaming {changes} to avoid capture")
}

/// Prints `term`. If it has a `path` to the redex, this notes where the `redex` is printed.
fn write(
    term: &Term,
    position: Position,
    path: Option<&[Position]>,
    redex: &mut Span,
    out: &mut Printer<'_>,
) -> Result<()> {
    let start = out.offset();
    let mut write_part = |part, position, out: &mut Printer<'_>| {
        let path = path.and_then(|path| path.strip_suffix(&[position]));
        out.nested(|out| write(part, position, path, redex, out))
    };
    match term.form() {
        Form::Num(number) => number.print(out)?,
        Form::Var { name, .. } => write_name(name, out)?,
        Form::Lam(lambda) => wrapped_if(position.wraps_lam(), out, |out| {
            out.write("lam ")?;
            write_name(&lambda.param, out)?;
            out.write(" ")?;
            write_part(&lambda.body, Position::Body, out)
        })?,
        Form::App(function, argument) => wrapped_if(position.wraps_app(), out, |out| {
            write_part(function, Position::Function, out)?;
            out.write(" ")?;
            write_part(argument, Position::Argument, out)
        })?,
    }
    if path.is_some_and(<[_]>::is_empty) {
        *redex = Span::new(start, out.offset());
    }
    Ok(())
}

fn wrapped_if(
    needed: bool,
    out: &mut Printer<'_>,
    inside: impl FnOnce(&mut Printer<'_>) -> Result<()>,
) -> Result<()> {
    let (open, close) = if needed { ("(", ")") } else { ("", "") };
    out.write(open)?;
    inside(out)?;
    out.write(close)
}
