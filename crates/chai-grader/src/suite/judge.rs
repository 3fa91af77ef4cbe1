//! Says whether a case passes, on its built-in stage or on a command.

use std::io;

use chai_core::{Error, Kind, Limits, Outcome, Run, Source, Span};
use chai_search::tidy;
use chai_workbench::text::preview;

use super::{Case, Expectation, External, Failure, Reply};

/// What an exercise has where the student is to predict something.
const HOLE: &str = "TODO";

impl Case {
    /// Runs the case on its built-in stage.
    pub fn run(&self, limits: &Limits) -> Option<Failure> {
        let mut limits = limits.clone();
        limits.max_steps = self.max_steps.or(limits.max_steps);
        // No flag raises a case's own limit.
        limits.name_flags &= self.max_steps.is_none();
        let (language, source) = (self.stage.language(), Source::new(&self.program));
        let mut run = Run::new(limits.clone());
        let outcome = Outcome::new(language.run(source.text(), &mut run), &mut run);
        let ty = match &outcome.result {
            Ok(answer) => answer.ty.clone(),
            Err(_) if self.expected.ty.is_none() => None,
            Err(_) => language
                .check(source.text(), &mut Run::new(limits.clone()))
                .ok()
                .and_then(|checked| checked.ty),
        };

        let Expectation { value, error, phase, output, ty: expected_ty, .. } = &self.expected;
        let passed = *error == outcome.error().map(Error::kind)
            && phase.is_none_or(|phase| outcome.error().map(Error::phase) == Some(phase))
            && outcome.value().is_none_or(|actual| self.expected.allows_value(actual, &self.stage))
            && self.expected.allows_output(&outcome.output)
            && expected_ty
                .as_ref()
                .zip(ty.as_ref())
                .is_none_or(|(expected, actual)| expected == actual);
        if passed {
            return None;
        } else if [value, output, expected_ty].into_iter().flatten().any(|it| it.trim() == HOLE) {
            let withheld = format!("an answer that is shown once you have replaced the {HOLE}");
            return Some(Failure::new(self.expected.to_string(), withheld));
        }
        let actual = Expectation {
            value: outcome.value().map(str::to_owned),
            float: None,
            error: outcome.error().map(Error::kind),
            phase: phase.and(outcome.error().map(Error::phase)),
            output: output.as_ref().map(|_| outcome.output.clone()),
            ty: expected_ty.as_ref().and(ty),
        };
        let reason = outcome.error().map(|error| {
            let error = self.stage.advise(error.clone(), &source, &limits);
            let label = |(span, text): &(Span, String)| {
                (*span != error.span())
                    .then(|| format!("\nat {}: {text}", source.position(span.start())))
            };
            let help = error.help().iter().map(|help| format!("\nhelp: {help}"));
            let help: String = error.labels().iter().filter_map(label).chain(help).collect();
            let at = source.position(error.span().start());
            format!(" at {at}: {}{}", preview(error.message(), 1, 400), preview(&help, 6, 600))
        });
        let mut failure = Failure::new(
            self.expected.to_string(),
            format!("{actual}{}", reason.unwrap_or_default()),
        );
        failure.at_a_limit = actual.error == Some(Kind::Limit);
        if !self.expected.allows_output(&outcome.output) {
            failure.point_out(&tidy(output.as_deref().unwrap_or_default()), &tidy(&outcome.output));
        } else if let Some((expected, actual)) = value.as_deref().zip(outcome.value()) {
            failure.point_out(expected, actual);
        }
        Some(failure)
    }

    /// Judges what a command made of the case. Under `require_kind`, it must name its errors.
    pub fn judge(&self, reply: &Reply, require_kind: bool) -> Option<Failure> {
        let meets = reply.meets(&self.expected, &self.stage, &self.text());
        let lacks_kind = require_kind && self.expected.error.is_some() && reply.kind().is_none();
        if meets && !lacks_kind {
            return None;
        }
        let mut failure = self.unmet(&reply.to_string());
        failure.stderr = reply.stderr_preview();
        failure.is_an_error = reply.reported_error();
        let answer = reply.answer();
        if let Some((expected, actual)) =
            self.expected.ty.as_ref().zip(answer.and_then(|answer| answer.ty.as_ref()))
        {
            failure.expected += &format!(" of type {}", preview(expected, 1, 400));
            failure.actual += &format!(" of type {}", preview(actual, 1, 400));
        }
        if meets {
            failure.notes.push("the error must name its kind, under --require-kind".to_owned());
        } else if reply.succeeded() || self.expected.output.is_some() {
            let parts = [&self.expected.output, &self.expected.value].into_iter().flatten();
            let expected: Vec<String> = parts.map(|part| tidy(part)).collect();
            failure.point_out(expected.join("\n").trim_start_matches('\n'), &reply.printed());
        }
        if let Some(stray) = answer.map(|it| it.stray.trim()).filter(|stray| !stray.is_empty()) {
            failure.notes.push(format!("a stray print came first: {}", preview(stray, 4, 200)));
        }
        Some(failure)
    }

    /// The failure of a command that gave `actual`.
    pub(crate) fn unmet(&self, actual: &str) -> Failure {
        // A phase cannot be seen from outside, and a type only in a batch answer.
        let visible = Expectation { phase: None, ty: None, ..self.expected.clone() };
        Failure::new(visible.to_string(), actual.to_owned())
    }

    /// Runs the case on `interpreter` in place of its stage.
    pub fn run_external(&self, interpreter: &dyn External) -> io::Result<Option<Failure>> {
        Ok(self.judge(&interpreter.run(&self.text())?, false))
    }
}
