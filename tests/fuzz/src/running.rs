//! The targets that run a program in several ways, none of which may change its outcome.

use std::sync::LazyLock;

use chai_core::{Family, Kind, Limits, Outcome, Phase, Run, Source};
use chai_vm::machine_runs;
use chai_workbench::trace::{Rewriting, RewritingJson, Trace, TraceJson, partings};
use chai_workbench::{Comparison, Engine, Stage};

use crate::checks::{self, can_be_shown, frees_everything, lies_in, passed_a_limit, ran_out};

pub fn fun(input: &[u8]) {
    static FUN: LazyLock<Stage> = LazyLock::new(|| Stage::named("fun").unwrap());
    if let Some(source) = checks::source(input) {
        in_every_way(&FUN, &source);
    }
}

/// Besides, a program that passes the checker cannot go wrong, and does what it would unchecked.
pub fn rook(input: &[u8]) {
    static STAGES: LazyLock<[Stage; 2]> =
        LazyLock::new(|| ["rook-dynamic", "rook"].map(|name| Stage::named(name).unwrap()));
    let Some(source) = checks::source(input) else { return };
    let Some(dynamic) = in_every_way(&STAGES[0], &source) else { return };
    let (typed, _) = outcome(&STAGES[1], &source);
    if typed.error().is_some_and(|error| error.phase() != Phase::Run) || ran_out(&typed.result) {
        return;
    }
    assert!(typed.error().is_none_or(|error| !matches!(error.kind(), Kind::Type | Kind::Arity)));
    let misses_a_case = |it: &str| it.starts_with("no arm of") || it.starts_with("this pattern");
    assert!(dynamic.error().is_none_or(|it| it.help().is_empty() || !misses_a_case(it.message())));
    assert_eq!(
        (&typed.output, typed.value(), typed.error()),
        (&dynamic.output, dynamic.value(), dynamic.error())
    );
}

/// As `named_stage`. Besides, a variant that disagrees with its plain stage parts from it somewhere.
pub fn state(input: &[u8]) {
    let Some(source) = checks::source(input) else { return };
    let Some(Ok(stage)) = source.lang().map(Stage::named) else { return };
    let stages = [stage.plain(), stage];
    let outcomes = stages.iter().map(|it| Some((it.clone(), in_every_way(it, &source)?)));
    let Some(outcomes) = outcomes.collect() else { return };
    let (comparison, limits) = (Comparison::of(outcomes), limits(&source));
    let partings = partings(&comparison, &source, &limits, 300);
    assert!(partings.len() + 1 >= comparison.groups().len());
    partings.iter().for_each(|parting| lies_in(parting.span, source.text()));
}

/// The stage is the one on the `#lang` line: an early one, any mix of variants, or a strategy.
pub fn named_stage(input: &[u8]) {
    let Some(source) = checks::source(input) else { return };
    if let Some(Ok(stage)) = source.lang().map(Stage::named) {
        in_every_way(&stage, &source);
    }
}

/// The program's length chooses the limits, so that the search meets each of them at every point.
fn limits(source: &Source) -> Limits {
    let (mut limits, length) = (checks::limits(), source.text().len());
    match length % 8 {
        0 => limits.max_steps = Some(length as u64 / 8 % 12),
        1 => limits.max_depth = length / 8 % 4,
        2 => limits.max_digits = 19 + length / 8 % 20,
        _ => {}
    }
    limits
}

/// The outcome, and the steps that it took.
fn outcome(stage: &Stage, source: &Source) -> (Outcome, u64) {
    let (mut run, before) = (Run::new(limits(source)), machine_runs());
    let outcome = Outcome::new(stage.language().run(source.text(), &mut run), &mut run);
    // The compiler declines no program that is as short as these.
    if outcome.error().is_none_or(|error| error.phase() == Phase::Run) && !ran_out(&outcome.result)
    {
        assert_eq!(machine_runs() > before, stage.engine() == Engine::Vm, "the wrong engine ran");
    }
    (outcome, run.steps())
}

/// Gives the outcome, unless the program was refused or ran out of time or memory.
fn in_every_way(stage: &Stage, source: &Source) -> Option<Outcome> {
    let (plain, steps) = outcome(stage, source);
    if plain.error().is_some_and(|error| error.phase() == Phase::Parse) {
        return None;
    }
    frees_everything(|| drop(outcome(stage, source)));
    if ran_out(&plain.result) {
        return None;
    }
    frees_everything(|| {
        if stage.engine() == Engine::Vm {
            let tree = outcome(&stage.clone().with_engine(Engine::Tree), source);
            if !ran_out(&tree.0.result) {
                assert_eq!((&tree.0, tree.1), (&plain, steps), "the tree, then the machine");
            }
        }
        // Advice may put the file's format in place of the error.
        if chai_workbench::text::rich_format(source.text()).is_none() {
            traces_alike(stage, source, &plain);
            rewrites_alike(stage, source, &plain);
        }
    });
    Some(plain)
}

fn traces_alike(stage: &Stage, source: &Source, plain: &Outcome) {
    let limits = limits(source);
    let (trace, traced) = Trace::record(stage, source, &limits, 150);
    trace.lines(source).filter_map(|line| line.step).for_each(|at| lies_in(at.1, source.text()));
    serde_json::to_writer(std::io::sink(), &TraceJson::new(&trace, stage, &traced, source))
        .unwrap();
    traced.error().inspect(|error| can_be_shown(error, source));
    let is_cut = traced.error().is_some_and(|error| error.message().contains("--max-trace"));
    if is_cut || ran_out(&traced.result) {
        return assert!(plain.output.starts_with(&traced.output));
    }
    let ending = |outcome: &Outcome| {
        // Only the traced run has been given advice.
        let error = outcome.error().map(|error| (error.to_string(), error.span()));
        (outcome.output.clone(), outcome.result.clone().ok(), error)
    };
    assert_eq!(ending(&traced), ending(plain), "traced, then not");
}

/// Substitution ends as the interpreter does, and so does a term from halfway through.
fn rewrites_alike(stage: &Stage, source: &Source, plain: &Outcome) {
    let Ok(rewriting) = Rewriting::record(stage, source, &limits(source), 20) else { return };
    serde_json::to_writer(std::io::sink(), &RewritingJson::new(&rewriting, stage, source)).unwrap();
    for rewrite in &rewriting.terms {
        rewrite.redex.iter().for_each(|(span, _)| lies_in(*span, &rewrite.term));
    }
    let halfway = rewriting.terms.get(rewriting.terms.len() / 2);
    let resumed = halfway.map(|rewrite| outcome(stage, &Source::new(&rewrite.term)).0);
    // A term that is printed as a value must read back, too.
    let value = plain.value().filter(|_| stage.family() == Family::Lambda);
    let reread = value.map(|value| outcome(stage, &Source::new(value)).0);
    for other in [&rewriting.outcome].into_iter().chain(&resumed).chain(&reread) {
        if !passed_a_limit(&plain.result) && !passed_a_limit(&other.result) {
            assert!(stage.agree(plain, other), "{plain:?}\n{other:?}\n{halfway:?}");
        }
    }
}
