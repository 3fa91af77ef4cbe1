//! Runs cases on the built-in stages.

use std::fmt;

use chai_core::{Error, Kind, Limits, Outcome, Run, Source};
use rayon::prelude::*;

use super::{Case, Expectation};
use crate::text::preview;

/// How a case went wrong.
#[derive(Clone, Debug)]
pub struct Failure {
    pub expected: String,
    pub actual: String,
    at_a_limit: bool,
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "expected {}\nbut got  {}", self.expected, self.actual)
    }
}

/// Runs `jobs` cases at a time, which share the memory limit. Gives their failures in order.
pub fn run_all(cases: &[&Case], limits: &Limits, jobs: usize) -> Vec<Option<Failure>> {
    let jobs = jobs.clamp(1, cases.len().max(1));
    let mut share = limits.clone();
    share.max_memory /= jobs;
    let Ok(pool) = rayon::ThreadPoolBuilder::new().num_threads(jobs).build() else {
        return cases.iter().map(|case| case.run(limits)).collect();
    };
    let mut failures: Vec<_> =
        pool.install(|| cases.par_iter().map(|case| case.run(&share)).collect());
    // A case that may only have been crowded out runs again alone, so `jobs` changes no result.
    for (case, failure) in cases.iter().zip(&mut failures) {
        if jobs > 1 && failure.as_ref().is_some_and(|failure| failure.at_a_limit) {
            *failure = case.run(limits);
        }
    }
    failures
}

impl Case {
    /// Runs the case on its built-in stage.
    pub fn run(&self, limits: &Limits) -> Option<Failure> {
        let mut limits = limits.clone();
        limits.max_steps = self.max_steps.or(limits.max_steps);
        let (language, source) = (self.stage.language(), Source::new(&self.program));
        let mut run = Run::new(limits.clone());
        let outcome = Outcome::new(language.run(source.text(), &mut run), &mut run);
        let ty = match &outcome.result {
            Ok(answer) => answer.ty.clone(),
            Err(_) if self.expected.ty.is_none() => None,
            Err(_) => language
                .check(source.text(), &mut Run::new(limits))
                .ok()
                .and_then(|checked| checked.ty),
        };

        let Expectation { value, error, phase, output, ty: expected_ty } = &self.expected;
        let passed = *error == outcome.error().map(Error::kind)
            && phase.is_none_or(|phase| outcome.error().map(Error::phase) == Some(phase))
            && value
                .as_deref()
                .zip(outcome.value())
                .is_none_or(|(expected, actual)| language.same_value(expected, actual))
            && output.as_ref().is_none_or(|output| *output == outcome.output)
            && expected_ty
                .as_ref()
                .zip(ty.as_ref())
                .is_none_or(|(expected, actual)| expected == actual);
        if passed {
            return None;
        }
        let actual = Expectation {
            value: outcome.value().map(str::to_owned),
            error: outcome.error().map(Error::kind),
            phase: phase.and(outcome.error().map(Error::phase)),
            output: output.as_ref().map(|_| outcome.output.clone()),
            ty: expected_ty.as_ref().and(ty),
        };
        let reason = outcome.error().map(|error| format!(": {}", preview(error.message(), 1, 400)));
        Some(Failure {
            expected: self.expected.to_string(),
            actual: format!("{actual}{}", reason.unwrap_or_default()),
            at_a_limit: actual.error == Some(Kind::Limit),
        })
    }
}

impl fmt::Display for Expectation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(output) = &self.output {
            write!(f, "the output {:?}, then ", chai_core::wording::excerpt(output, 400))?;
        }
        match (&self.value, self.error) {
            (Some(value), _) => write!(f, "{}", preview(value, 4, 400))?,
            (_, Some(kind)) => write!(f, "error[{kind}]")?,
            _ => write!(f, "success")?,
        }
        if let Some(phase) = self.phase {
            write!(f, " in the {phase} phase")?;
        }
        self.ty.iter().try_for_each(|ty| write!(f, " of type {}", preview(ty, 1, 400)))
    }
}
