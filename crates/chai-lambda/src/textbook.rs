//! Textbook spelling: `λx y.body` and `\x y.body` mean `lam x lam y body`.

use chai_core::{Metered, Name, Result, Run, Span};
use chai_sexpr::Datum;

use crate::errors;

/// `datum` with a `lam` before each parameter, and no dots.
pub fn respell(datum: &Datum, run: &mut Run) -> Result<Datum> {
    let Some(mut rest) = datum.as_list() else { return Ok(datum.clone()) };
    let mut done = Vec::with_capacity(rest.len());
    while let [item, after @ ..] = rest {
        rest = after;
        if !is_lam(item) {
            done.push(run.nested(|run| respell(item, run))?);
            continue;
        }
        done.push(lam_at(item.span));
        // Without a dot, only the first word is a parameter, and it is spelt as it should be.
        let end = rest.iter().position(|word| is_lam(word) || word.is("."));
        if let Some((params, [dot, body @ ..])) = end.map(|end| rest.split_at(end))
            && dot.is(".")
        {
            let (first, others) = params.split_first().ok_or_else(|| errors::no_parameter(item))?;
            done.push(first.clone());
            done.extend(others.iter().flat_map(|param| [lam_at(param.span), param.clone()]));
            rest = body;
        }
    }
    Ok(Datum::list(done).at(datum.span))
}

pub fn is_lam(datum: &Datum) -> bool {
    datum.is("lam") || datum.is("λ") || datum.is("\\")
}

fn lam_at(span: Span) -> Datum {
    Datum::from(&Name::new("lam", span))
}
