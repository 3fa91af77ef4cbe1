//! What one interpreter made of one program, and how it compares with another's.

use std::collections::HashMap;
use std::io;

use chai_core::{Error, Kind, Limits, Outcome, Phase, Run};
use chai_workbench::Stage;

use crate::programs::{Probe, Reach};
use crate::{Expectation, Reply, Rival};

/// A program that is not deep is dropped if it needs more than this.
const MAX_STEPS: u64 = 1000;
const MAX_DEPTH: usize = 500;
const MAX_DEEP_STEPS: u64 = 300_000;

#[derive(Clone)]
pub enum Answer {
    Outcome(Outcome),
    Reply(Reply),
}

/// The sorts of difference, the most telling first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Difference {
    TwoValues,
    ValueAndError,
    TwoErrors,
}

impl Answer {
    pub fn succeeded(&self) -> bool {
        match self {
            Answer::Outcome(outcome) => outcome.result.is_ok(),
            Answer::Reply(reply) => reply.succeeded(),
        }
    }

    pub fn kind(&self) -> Option<&str> {
        match self {
            Answer::Outcome(outcome) => outcome.error().map(|error| error.kind().name()),
            Answer::Reply(reply) => reply.kind(),
        }
    }

    /// How far the program got. Of a command, only success can be seen.
    pub fn reach(&self) -> Reach {
        match self {
            _ if self.succeeded() => Reach::Value,
            Answer::Outcome(it) if it.error().map(Error::phase) != Some(Phase::Parse) => {
                Reach::Parses
            }
            Answer::Outcome(_) | Answer::Reply(_) => Reach::Malformed,
        }
    }

    /// Whether the interpreter stopped at a limit of its own, in place of answering.
    pub fn is_cut_short(&self) -> bool {
        match self {
            Answer::Outcome(_) => self.kind() == Some(Kind::Limit.name()),
            Answer::Reply(reply) => reply.timed_out(),
        }
    }

    /// How `theirs` differs from this answer to `program`, if it does. `stage` gave this one,
    /// unless a command did.
    pub fn difference(
        &self,
        theirs: &Answer,
        stage: Option<&Stage>,
        program: &str,
    ) -> Option<Difference> {
        let agree = match (self, theirs, stage) {
            (Answer::Outcome(ours), Answer::Outcome(theirs), Some(it)) => it.agree(ours, theirs),
            (Answer::Outcome(ours), Answer::Reply(reply), Some(stage)) => {
                reply.meets(&expectation(ours), stage, program)
            }
            (Answer::Reply(ours), Answer::Reply(theirs), _) => are_alike(ours, theirs),
            _ => false,
        };
        (!agree).then_some(match (self.succeeded(), theirs.succeeded()) {
            (true, true) => Difference::TwoValues,
            (false, false) => Difference::TwoErrors,
            _ => Difference::ValueAndError,
        })
    }
}

/// Two commands may word an error as they like, so only kinds that both give are compared.
fn are_alike(ours: &Reply, theirs: &Reply) -> bool {
    match (ours.succeeded(), theirs.succeeded()) {
        (true, true) => ours.printed() == theirs.printed(),
        (false, false) => ours.kind().zip(theirs.kind()).is_none_or(|(one, other)| one == other),
        _ => false,
    }
}

/// What a suite would expect of a program that has this outcome. An interpreter may explain an
/// error on either stream, so output is expected with an error only if there is some.
pub fn expectation(outcome: &Outcome) -> Expectation {
    Expectation {
        value: outcome.value().map(str::to_owned),
        error: outcome.error().map(Error::kind),
        output: Some(outcome.output.clone()).filter(|output| !output.is_empty()),
        ..Expectation::default()
    }
}

/// Runs `probe` under `stage`, with `limits` lowered to those that keep a search short.
pub fn outcome(stage: &Stage, probe: &Probe, limits: &Limits) -> Outcome {
    let mut limits = limits.clone();
    let most_steps = if probe.is_deep { MAX_DEEP_STEPS } else { MAX_STEPS };
    limits.max_steps = Some(limits.max_steps.unwrap_or(u64::MAX).min(most_steps));
    limits.max_digits = limits.max_digits.min(1000);
    if !probe.is_deep {
        limits.max_depth = limits.max_depth.min(MAX_DEPTH);
        limits.max_value = limits.max_value.min(2000);
        limits.max_output = limits.max_output.min(2000);
    }
    let mut run = Run::new(limits);
    Outcome::new(stage.language().run(&probe.text, &mut run), &mut run)
}

/// An interpreter, with the replies that it gave ahead of need.
pub struct Subject<'a> {
    pub rival: Rival<'a>,
    ahead: HashMap<String, Reply>,
}

impl<'a> Subject<'a> {
    pub fn new(rival: Rival<'a>) -> Subject<'a> {
        Subject { rival, ahead: HashMap::new() }
    }

    /// Its answer to `probe`. A command is handed the `next` programs with it, which saves time.
    pub fn answer<'p>(
        &mut self,
        probe: &'p Probe,
        next: impl Iterator<Item = &'p Probe>,
        limits: &Limits,
    ) -> io::Result<Answer> {
        let command = match self.rival {
            Rival::Stage(stage) => return Ok(Answer::Outcome(outcome(stage, probe, limits))),
            Rival::External(command) => command,
        };
        if !self.ahead.contains_key(&probe.text) {
            let mut programs: Vec<&str> =
                [probe].into_iter().chain(next).map(|it| &*it.text).collect();
            programs.retain(|program| !self.ahead.contains_key(*program));
            let replies = command.run_all(&programs)?;
            self.ahead.extend(programs.into_iter().map(str::to_owned).zip(replies));
        }
        let reply = self.ahead.remove(&probe.text).map_or_else(|| command.run(&probe.text), Ok);
        reply.map(Answer::Reply)
    }
}
