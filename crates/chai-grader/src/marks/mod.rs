//! Runs many cases. The verdicts come in the order of the cases, however many run at once.

mod on_command;

use std::io;
use std::time::Instant;

use chai_core::Limits;
pub(crate) use on_command::SIMPLEST;
pub use on_command::on_command;
use serde::{Deserialize, Serialize};

use crate::parallel;
use crate::suite::{Case, Failure};

pub(crate) const PAST_DEADLINE: &str = "the --deadline had passed";

/// How some cases went.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Marks {
    pub verdicts: Vec<Verdict>,
    /// What holds for the whole run, and may be shown to the student.
    pub notes: Vec<String>,
    /// Whether the command was given up, since it hangs on everything.
    pub hangs: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Verdict {
    Passed,
    Failed(Box<Failure>),
    /// The case expects a `limit`, and another interpreter has limits of its own.
    Skipped,
}

impl From<Option<Failure>> for Verdict {
    fn from(failure: Option<Failure>) -> Verdict {
        failure.map_or(Verdict::Passed, |failure| Verdict::Failed(Box::new(failure)))
    }
}

impl Verdict {
    pub fn failure(&self) -> Option<&Failure> {
        if let Verdict::Failed(failure) = self { Some(failure) } else { None }
    }

    fn not_run(case: &Case, why: &str) -> Verdict {
        Some(Failure { was_run: false, ..case.unmet(&format!("no run, since {why}")) }).into()
    }
}

impl Marks {
    /// No marks at all, since `why`.
    pub(crate) fn none(cases: &[&Case], why: &str) -> Marks {
        let verdict = |case: &&Case| {
            if case.expects_limit() { Verdict::Skipped } else { Verdict::not_run(case, why) }
        };
        Marks { verdicts: cases.iter().map(verdict).collect(), ..Marks::default() }
    }

    /// Says so, if the deadline kept any case from running.
    fn note_deadline(&mut self, deadline: Option<Instant>) {
        let is_past = deadline.is_some_and(|deadline| Instant::now() >= deadline);
        if is_past && self.verdicts.iter().filter_map(Verdict::failure).any(|it| !it.was_run) {
            self.notes.push("The --deadline passed, so the cases that were left fail.".to_owned());
        }
    }
}

/// Runs the cases on their own stages, which share the memory limit. Calls `tick` after each.
pub fn on_stages(
    cases: &[&Case],
    limits: &Limits,
    jobs: usize,
    deadline: Option<Instant>,
    tick: &(dyn Fn() + Sync),
) -> io::Result<Marks> {
    let jobs = parallel::threads(cases.len(), jobs);
    let run = |case: &Case, sharers: usize| {
        let left = deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        if left.is_some_and(|left| left.is_zero()) {
            return Verdict::not_run(case, PAST_DEADLINE);
        }
        let mut limits = limits.clone();
        limits.max_memory /= sharers;
        limits.timeout = limits.timeout.into_iter().chain(left).min();
        case.run(&limits).into()
    };
    let mut verdicts = parallel::map(cases, jobs, |case| Ok(run(case, jobs)).inspect(|_| tick()))?;
    // A case that may only have been crowded out runs again alone, so `jobs` changes no result.
    for (case, verdict) in cases.iter().zip(&mut verdicts) {
        if jobs > 1 && verdict.failure().is_some_and(|failure| failure.at_a_limit) {
            *verdict = run(case, 1);
        }
    }
    let mut marks = Marks { verdicts, ..Marks::default() };
    marks.note_deadline(deadline);
    Ok(marks)
}
