//! Names the mistake that a command makes, if the evidence allows.
//!
//! Each mistake in the catalogue is a hypothesis, and one program that it answers otherwise than
//! the command did refutes it. Those that survive the search are put to more programs, chosen to
//! refute them too. No name is better than a wrong one.

use std::io;

use chai_core::{Kind, Limits, Outcome};
use chai_workbench::{Mistake, Stage};

use crate::answer::{self, Answer};
use crate::harness::{Candidate, Harness, Trial};
use crate::programs::{Probe, Programs};

/// A name needs this many programs on which the command and the mistake are wrong alike.
const MIN_EVIDENCE: usize = 3;
/// Programs that a stage runs, at most, to find each one that is worth giving to the command.
const ATTEMPTS: usize = 8;

/// The mistakes of `stage` that answer as the command did on every program, `witness` among them.
pub fn diagnose(
    stage: &Stage,
    witness: &Trial,
    programs: &Programs,
    harness: &mut Harness<'_>,
) -> io::Result<Vec<Mistake>> {
    let (catalogue, limits) = (stage.mistakes(), &harness.options.limits);
    let fits = |mistake: &Mistake, trial| explains(mistake, trial, limits);
    let mut suspects = catalogue.clone();
    // The wrong answers refute the most, and so come first. The deep programs cost the most.
    let mut trials: Vec<_> = harness.record.iter().rev().collect();
    trials.sort_by_key(|trial| (trial.probe.is_deep, trial.difference.is_none()));
    suspects.retain(|mistake| trials.iter().all(|trial| fits(mistake, trial)));

    // The examples of the other mistakes tell a suspect from its near neighbours.
    let examples = catalogue.iter().map(|mistake| Probe::any(mistake.example.to_owned()));
    let budget = (harness.options.tries / 8).max(catalogue.len());
    let is_ordinary = harness.options.only_ordinary;
    cross_examine(&mut suspects, examples.filter(|_| !is_ordinary), budget, |_| true, harness)?;

    // A suspect may be right about a part of what the command does, so look where it is wrong.
    let further = || programs.evidence(witness, is_ordinary).take(budget * ATTEMPTS);
    let first_suspects = suspects.clone();
    let is_telling = |Candidate { probe, ours, .. }: &Candidate| {
        first_suspects.iter().any(|mistake| {
            let theirs = Answer::Outcome(answer::outcome(&mistake.stage, probe, limits));
            ours.difference(&theirs, Some(stage), &probe.text).is_some()
        })
    };
    cross_examine(&mut suspects, further().take(budget * 2), budget / 4, is_telling, harness)?;
    cross_examine(&mut suspects, further(), budget, |_| true, harness)?;

    let is_supported = wrong(harness).count() >= MIN_EVIDENCE && harness.stopped.is_none();
    Ok(if is_supported { suspects } else { Vec::new() })
}

fn wrong<'a>(harness: &'a Harness<'_>) -> impl Iterator<Item = &'a Trial> {
    harness.record.iter().filter(|trial| trial.difference.is_some())
}

/// Gives the command the `programs` that are `wanted`, until no suspect is left.
fn cross_examine(
    suspects: &mut Vec<Mistake>,
    programs: impl Iterator<Item = Probe>,
    budget: usize,
    wanted: impl Fn(&Candidate) -> bool,
    harness: &mut Harness<'_>,
) -> io::Result<()> {
    let (limits, at_first) = (&harness.options.limits, suspects.clone());
    // If a suspect never ends on a program, the command may not either.
    let ends = |probe: &Probe| {
        let is_endless =
            |it: &Mistake| kind(&answer::outcome(&it.stage, probe, limits)) == Some(Kind::Limit);
        probe.is_deep || !at_first.iter().any(is_endless)
    };
    let none_is_left = |trial: &Trial| {
        suspects.retain(|mistake| explains(mistake, trial, limits));
        suspects.is_empty()
    };
    if !at_first.is_empty() {
        harness.first(programs, budget, |it| wanted(it) && ends(&it.probe), none_is_left)?;
    }
    Ok(())
}

/// Whether the stage that makes `mistake` answers as the command did.
fn explains(mistake: &Mistake, Trial { probe, theirs, .. }: &Trial, limits: &Limits) -> bool {
    let outcome = answer::outcome(&mistake.stage, probe, limits);
    // Where faulty code would make its host throw, a command may fail in any way at all.
    let is_a_crash = matches!(kind(&outcome), Some(Kind::Value | Kind::Limit))
        || !Kind::ALL.iter().any(|kind| theirs.kind() == Some(kind.name()));
    if is_a_crash && outcome.result.is_err() {
        return !theirs.succeeded();
    }
    Answer::Outcome(outcome).difference(theirs, Some(&mistake.stage), &probe.text).is_none()
}

fn kind(outcome: &Outcome) -> Option<Kind> {
    outcome.error().map(|error| error.kind())
}
