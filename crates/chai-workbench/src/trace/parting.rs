//! The first step at which two stages do something different.

use chai_core::{Error, Kind, Limits, Outcome, Phase, Source, Span};

use super::text::code;
use super::{Step, StepKind, Trace};
use crate::compare::gist;
use crate::{Comparison, Stage};

/// Where one stage of a comparison parts from another.
pub struct Parting {
    /// The positions of the two stages in the comparison.
    pub stages: [usize; 2],
    /// The step of each trace at which it happens, counted from 0, if it happens while running.
    pub steps: Option<[usize; 2]>,
    pub span: Span,
    pub message: String,
}

/// Explains each stage that disagrees with its nearest relative, looking at most `length` steps
/// far. The relative is `fun` for a variant, and otherwise the stage of its family before it.
pub fn partings(
    comparison: &Comparison,
    source: &Source,
    limits: &Limits,
    length: usize,
) -> Vec<Parting> {
    let stages: Vec<&Stage> = comparison.outcomes().iter().map(|(stage, _)| stage).collect();
    let relative = |index: usize| {
        let earlier = &stages[..index];
        let fun =
            earlier.iter().position(|other| other.name() == "fun" && stages[index].is_variant());
        fun.or_else(|| earlier.iter().rposition(|other| other.family() == stages[index].family()))
    };
    let agree = |pair: &[usize; 2]| {
        comparison.groups().iter().any(|group| pair.iter().all(|one| group.contains(one)))
    };
    let pairs = (0..stages.len()).filter_map(|index| Some([relative(index)?, index]));
    let explain = |pair: [usize; 2]| {
        let [left, right] = pair.map(|index| {
            let (stage, outcome) = &comparison.outcomes()[index];
            let (trace, traced) = Trace::record(stage, source, limits, length);
            Side {
                stage,
                outcome,
                is_cut: traced.error().is_some_and(|error| error.kind() == Kind::Limit),
                trace,
                source,
            }
        });
        let (steps, span, message) = part(&left, &right);
        Parting { stages: pair, steps, span, message }
    };
    pairs.filter(|pair| !agree(pair)).map(explain).collect()
}

struct Side<'a> {
    stage: &'a Stage,
    outcome: &'a Outcome,
    trace: Trace,
    /// Whether the trace ends at a limit, which says nothing about the language.
    is_cut: bool,
    source: &'a Source,
}

/// What a stage does next. A step that evaluates a whole expression is two moves.
#[derive(Clone, Copy)]
enum Move<'a> {
    Begin(&'a Step),
    Give(&'a Step),
    Finish,
}

fn part(left: &Side, right: &Side) -> (Option<[usize; 2]>, Span, String) {
    for (one, other) in [(left, right), (right, left)] {
        if let Some(error) = one.refusal() {
            return (None, error.span(), one.refuses(error, other));
        }
    }
    for ((left_step, ours), (right_step, theirs)) in left.moves().zip(right.moves()) {
        let (span, message) = match (ours, theirs) {
            (Move::Begin(a), Move::Begin(b)) if a.span == b.span && is_call(a) == is_call(b) => {
                continue;
            }
            (Move::Give(a), Move::Give(b))
                if a.span == b.span && left.meaning(a) == right.meaning(b) =>
            {
                continue;
            }
            (Move::Finish, _) if left.is_cut => break,
            (_, Move::Finish) if right.is_cut => break,
            (Move::Give(a), Move::Give(b)) if a.span == b.span => {
                let (ours, theirs) = (left.value(a, " here"), right.value(b, ""));
                (a.span, format!("{} is {ours}, and {theirs}.", left.quote(a.span)))
            }
            (Move::Give(step), Move::Finish) if let Some(error) = right.outcome.error() => {
                (step.span, left.succeeds(step, right, error))
            }
            (Move::Finish, Move::Give(step)) if let Some(error) = left.outcome.error() => {
                (step.span, right.succeeds(step, left, error))
            }
            _ => {
                let span = [ours, theirs].into_iter().find_map(Move::span).unwrap_or_default();
                let sequel = left.sequel(ours, right).or_else(|| right.sequel(theirs, left));
                (
                    span,
                    format!(
                        "{}, but {}.{}",
                        left.describe(ours),
                        right.describe(theirs),
                        sequel.unwrap_or_default()
                    ),
                )
            }
        };
        return (Some([left_step, right_step]), span, message);
    }
    let steps =
        chai_core::wording::count(left.trace.steps.len().min(right.trace.steps.len()), "step");
    let message = format!(
        "`{}` and `{}` are alike for {steps}, which is as far as both were traced.",
        left.stage, right.stage
    );
    (None, Span::default(), message)
}

fn is_call(step: &Step) -> bool {
    matches!(step.kind, StepKind::Call | StepKind::TailCall | StepKind::Force | StepKind::Resume)
}

impl Move<'_> {
    fn span(self) -> Option<Span> {
        match self {
            Move::Begin(step) | Move::Give(step) => Some(step.span),
            Move::Finish => None,
        }
    }
}

impl Side<'_> {
    fn moves(&self) -> impl Iterator<Item = (usize, Move<'_>)> {
        // One stage may look up a built-in that another knows by its name, to the same effect.
        let is_built_in = |step: &Step| {
            step.binding.is_some_and(|slot| self.trace.binding(slot).span == Span::default())
        };
        let steps = self.trace.steps.iter().enumerate().filter(move |(_, step)| !is_built_in(step));
        let moves = steps.flat_map(|(index, step)| {
            let begins = is_call(step)
                || matches!(step.kind, StepKind::Enter | StepKind::Value | StepKind::Lookup);
            let moves = [
                begins.then_some(Move::Begin(step)),
                step.value.as_ref().map(|_| Move::Give(step)),
            ];
            moves.into_iter().flatten().map(move |one| (index, one))
        });
        moves.chain([(self.trace.steps.len().saturating_sub(1), Move::Finish)])
    }

    /// What tells a step's value from another: its text, and the code of the functions in it.
    fn meaning<'s>(&self, step: &'s Step) -> Option<(&'s str, Vec<Span>)> {
        let value = step.value.as_ref()?;
        Some((
            &value.text,
            value.closures.iter().map(|&number| self.trace.closures[number].code).collect(),
        ))
    }

    fn quote(&self, span: Span) -> String {
        format!("`{}`", code(span, self.source))
    }

    fn quote_with_place(&self, span: Span) -> String {
        format!("{} at {}", self.quote(span), self.source.position(span.start()))
    }

    /// As in "33 here under `fun`, bound at 1:15".
    fn value(&self, step: &Step, here: &str) -> String {
        let text = match self.meaning(step) {
            Some(("#<fun>", code)) if let [code] = code[..] => {
                format!("the function {}", self.quote(code))
            }
            Some(("#<delayed>", code)) if let [code] = code[..] => {
                format!("the delayed {}", self.quote(code))
            }
            other => other.map(|(text, _)| text.to_owned()).unwrap_or_default(),
        };
        let declared =
            step.binding.map(|slot| self.source.position(self.trace.binding(slot).span.start()));
        let bound = declared.map(|at| format!(", bound at {at}"));
        format!("{text}{here} under `{}`{}", self.stage, bound.unwrap_or_default())
    }

    fn succeeds(&self, step: &Step, other: &Side, error: &Error) -> String {
        let (code, value) = (self.quote(step.span), self.value(step, " here"));
        format!("{code} is {value}, but `{}` stops: {}.", other.stage, error.message())
    }

    fn describe(&self, next: Move) -> String {
        let stage = self.stage;
        match (next, self.outcome.error()) {
            (Move::Begin(step), _) => {
                let verb = match step.kind {
                    StepKind::Call | StepKind::TailCall => "makes the call",
                    StepKind::Force => "forces",
                    StepKind::Lookup => "looks up",
                    _ => "goes on to evaluate",
                };
                format!("`{stage}` {verb} {}", self.quote_with_place(step.span))
            }
            (Move::Give(step), _) => {
                format!("{} is {}", self.quote_with_place(step.span), self.value(step, ""))
            }
            (Move::Finish, Some(error)) => format!("`{stage}` stops ({})", error.message()),
            (Move::Finish, None) => format!("`{stage}` is done and gives {}", gist(self.outcome)),
        }
    }

    fn reaches(&self, span: Span) -> Option<bool> {
        let reached = self.trace.steps.iter().any(|step| span.contains(step.span));
        (reached || !self.is_cut).then_some(reached)
    }

    /// What becomes of the expression that this stage begins, or fails in, under the other.
    fn sequel(&self, next: Move, other: &Side) -> Option<String> {
        let failed =
            self.outcome.error().filter(|error| error.kind() != Kind::Limit).map(Error::span);
        if let Some(span) = failed.filter(|span| other.reaches(*span) == Some(false)) {
            let code = self.quote_with_place(span);
            return Some(format!(
                " `{}` fails in {code}, which `{}` never evaluates.",
                self.stage, other.stage
            ));
        }
        let Move::Begin(step) = next else { return None };
        let is_forced = other
            .trace
            .steps
            .iter()
            .any(|later| later.kind == StepKind::Force && later.span == step.span);
        let fate = match other.reaches(step.span)? {
            true if is_forced && step.kind != StepKind::Force => "puts off",
            false if other.outcome.result.is_ok() && step.kind == StepKind::Enter => {
                "never evaluates"
            }
            _ => return None,
        };
        Some(format!(" `{}` {fate} {}.", other.stage, self.quote(step.span)))
    }

    /// The error with which the stage turns the program down before running any of it.
    fn refusal(&self) -> Option<&Error> {
        self.outcome.error().filter(|error| error.phase() != Phase::Run)
    }

    fn refuses(&self, error: &Error, other: &Side) -> String {
        let at = self.source.position(error.span().start());
        let theirs = match (other.refusal(), other.reaches(error.span())) {
            (Some(_), _) => format!("refuses it with {}", gist(other.outcome)),
            (None, Some(false)) if error.phase() == Phase::Check => {
                "runs it, and never reaches that place".to_owned()
            }
            (None, _) => format!("runs it, and gives {}", gist(other.outcome)),
        };
        format!(
            "`{}` refuses the program before the first step, at {at}: {}. `{}` {theirs}.",
            self.stage,
            error.message(),
            other.stage
        )
    }
}
