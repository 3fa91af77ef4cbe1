//! What else a result is called: a numeral, a boolean, or a name that the program defines.

use std::time::Duration;

use chai_core::{Answer, Limits, Print, Result, Run};

use crate::Strategy;
use crate::ast::{Form, Term};
use crate::definition::{Definition, Definitions};
use crate::environment::Env;
use crate::interp::{force, interp};
use crate::naming::Variable;
use crate::parse;
use crate::print::{Notation, print};
use crate::read::Mode;
use crate::value::Value;

/// Bytes in the longest result that is compared with definitions.
const LONGEST_COMPARED: usize = 1 << 20;
/// Steps that all definitions together may take, besides twice those of the program itself.
const STEPS: u64 = 500_000;

/// The answer for a `value` in nested notation. Finding its names costs `run` nothing.
pub fn answer(
    value: String,
    definitions: &Definitions,
    notation: Notation,
    run: &mut Run,
) -> Result<Answer> {
    let mut names = encoded(&value).unwrap_or_default();
    for name in defined(&value, definitions, STEPS + 2 * run.steps()) {
        if !names.contains(&name) {
            names.push(name);
        }
    }
    let mut answer = Answer::new(match notation {
        Notation::Nested => value,
        Notation::Textbook => {
            print(&parse::printed(&value, Mode::Printed)?, None, notation, run)?.0
        }
    });
    answer.names = names;
    Ok(answer)
}

/// The Church numeral and boolean that a printed term is. A numeral can be megabytes long, so this
/// goes by its text: `(lam f lam x f (f x))`.
fn encoded(value: &str) -> Option<Vec<String>> {
    let (f, rest) = value.strip_prefix("(lam ")?.split_once(" lam ")?;
    let (x, body) = rest.trim_end_matches(')').split_once(' ')?;
    if f.contains(' ') {
        return None;
    }
    if body == x {
        return Some(vec!["0".into(), "false".into()]);
    }
    if body == f {
        return Some(vec!["true".into()]);
    }
    let call = format!("{f} (");
    let innermost = body.trim_start_matches(&call);
    let count = (body.len() - innermost.len()) / call.len() + 1;
    (f != x && innermost == format!("{f} {x}")).then(|| vec![count.to_string()])
}

/// The definitions whose normal form is `value`, as far as `steps` can tell.
///
/// A definition may have no normal form. So each gets a few steps, and those that are still
/// undecided get ever more, until the steps are spent.
fn defined(value: &str, definitions: &Definitions, mut steps: u64) -> Vec<String> {
    let mut verdicts: Vec<(&Definition, Option<bool>)> =
        definitions.visible().map(|one| (&**one, None)).collect();
    if verdicts.is_empty() || value.len() > LONGEST_COMPARED {
        return Vec::new();
    }
    let Ok(result) = parse::printed(value, Mode::Printed) else { return Vec::new() };
    // Steps decide, the same on any machine. Time and memory are a backstop.
    let mut limits = Limits::default();
    (limits.timeout, limits.max_memory) = (Some(Duration::from_secs(1)), 64 << 20);
    let mut clock = Run::new(limits.clone());
    for share in [64, 4096, u64::MAX] {
        let mut undecided = verdicts.iter().filter(|(_, verdict)| verdict.is_none()).count() as u64;
        for (definition, verdict) in verdicts.iter_mut().filter(|(_, verdict)| verdict.is_none()) {
            if clock.work(usize::MAX).is_err() {
                break;
            }
            limits.max_steps = Some(share.min(steps / undecided));
            let run = &mut Run::new(limits.clone());
            *verdict = normalizes_to(definition, &result, run).ok();
            (steps, undecided) = (steps - run.steps(), undecided - 1);
        }
    }
    let found = verdicts.into_iter().filter(|(_, verdict)| *verdict == Some(true));
    found.map(|(definition, _)| definition.name.as_str().to_owned()).collect()
}

/// Normalizes `definition` only as far as it agrees with `result`, which mostly is not far.
fn normalizes_to(definition: &Definition, result: &Term, run: &mut Run) -> Result<bool> {
    let start = Value::unevaluated(definition.unfold(run)?, &Env::default());
    let mut unmatched = vec![(start, result, 0)];
    while let Some((value, term, depth)) = unmatched.pop() {
        run.work(1)?;
        let form = term.form();
        let agrees = match value {
            Value::Thunk(code, env) => {
                unmatched.push((force(&code, env, run)?, term, depth));
                true
            }
            Value::Closure(lambda, env) => {
                let Form::Lam(other) = form else { return Ok(false) };
                let (name, variable) = (lambda.param.clone(), Variable::at_level(depth));
                let parameter = Value::Parameter { name, variable, in_sketch: false };
                let env = env.bind(&lambda.param, parameter);
                let body = interp(&lambda.body, &env, Strategy::Normal, run)?;
                unmatched.push((body, &other.body, depth + 1));
                true
            }
            Value::Neutral(parts) => {
                let Form::App(function, argument) = form else { return Ok(false) };
                let (left, right) = (*parts).clone();
                unmatched.extend([(right, argument, depth), (left, function, depth)]);
                true
            }
            Value::Parameter { variable, .. } => {
                matches!(form, Form::Var { level: Some(at), .. } if Variable::at_level(*at) == variable)
            }
            Value::Free(one) => matches!(form, Form::Var { name, level: None } if *name == one),
            Value::Num(one) => {
                matches!(form, Form::Num(other) if one.printed(run)? == other.printed(run)?)
            }
        };
        if !agrees {
            return Ok(false);
        }
    }
    Ok(true)
}
