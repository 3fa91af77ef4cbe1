//! What came of a search.

use std::io;

use chai_core::wording::{count, grouped};
use chai_core::{Outcome, Source};
use chai_workbench::json::OutcomeJson;
use chai_workbench::text::{one_line, preview};
use chai_workbench::{Mistake, Stage};
use serde::{Serialize, Serializer};

use crate::answer::{Answer, expectation};
use crate::harness::{Harness, Trial};
use crate::{Expectation, Reply, Rival};

/// The result of a search. It serializes as `chai distinguish --json` prints it.
#[derive(Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// A program on which the two differ, if one was found.
    pub program: Option<String>,
    /// What the stage or the reference, and then its rival, made of it.
    pub outcomes: Vec<Side>,
    /// The programs that both were given, shrinking and diagnosis included.
    pub tried: usize,
    /// The program as a case for a suite, in TOML.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub case: Option<String>,
    /// The mistakes that a command behaves like. There is no such list for a stage.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "names")]
    pub mistakes: Option<Vec<Mistake>>,
    /// Programs on which an external interpreter ran out of time, which shows nothing.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub unanswered: Vec<String>,
    /// Whether a command answered otherwise in a process of its own than after other programs.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub depends_on_earlier: bool,
    /// Why the search ended early, if it did.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stopped: Option<Stopped>,
}

fn names<S: Serializer>(mistakes: &Option<Vec<Mistake>>, out: S) -> Result<S::Ok, S::Error> {
    out.collect_seq(mistakes.iter().flatten().map(|mistake| mistake.name))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Stopped {
    /// The time for the whole search ran out.
    OutOfTime,
    /// The external interpreter ran out of time again and again.
    Unresponsive,
}

/// One interpreter's outcome.
#[derive(Serialize)]
pub struct Side {
    #[serde(skip)]
    pub name: String,
    /// The outcome in a few lines, safe to show on a terminal.
    #[serde(skip)]
    pub summary: String,
    #[serde(flatten)]
    json: SideJson,
}

#[derive(Serialize)]
#[serde(untagged)]
enum SideJson {
    Stage(Box<OutcomeJson>),
    External {
        stage: &'static str,
        output: String,
        #[serde(skip_serializing_if = "Option::is_none")]
        value: Option<String>,
        #[serde(skip_serializing_if = "Option::is_none")]
        error: Option<ExternalError>,
        stderr: String,
    },
}

#[derive(Serialize)]
struct ExternalError {
    kind: Option<String>,
    message: String,
}

impl Finding {
    pub(crate) fn new(
        witness: Option<Trial>,
        mistakes: Option<Vec<Mistake>>,
        harness: Harness<'_>,
    ) -> io::Result<Finding> {
        let Harness { ours, theirs, tried, unanswered, stopped, .. } = harness;
        let (program, outcomes, case, depends_on_earlier) = Default::default();
        let nothing = Finding {
            program,
            outcomes,
            tried,
            case,
            mistakes,
            unanswered,
            depends_on_earlier,
            stopped,
        };
        let Some(trial) = witness else { return Ok(nothing) };
        let (stages, program) = ([ours.rival.stage(), theirs.rival.stage()], trial.probe.text);
        let is_void =
            matches!(&trial.ours, Answer::Outcome(Outcome { result: Ok(it), .. }) if it.is_void);
        let side = |answer: &Answer, stage: Option<&Stage>, name| match answer {
            Answer::Outcome(outcome) => stage.map(|stage| Side::of(stage, outcome, &program)),
            Answer::Reply(reply) => Some(Side::external(name, reply, is_void)),
        };
        let sides =
            [side(&trial.ours, stages[0], "reference"), side(&trial.theirs, stages[1], "command")];
        let depends_on_earlier = match theirs.rival {
            Rival::Stage(_) => false,
            Rival::External(command) => {
                let alone = Answer::Reply(command.run_afresh(&program)?);
                trial.ours.difference(&alone, stages[0], &program).is_none()
            }
        };
        Ok(Finding {
            depends_on_earlier,
            outcomes: sides.into_iter().flatten().collect(),
            case: Some(case_of(&program, stages, [&trial.ours, &trial.theirs])),
            program: Some(program),
            ..nothing
        })
    }

    /// The program, safe to show on a terminal.
    pub fn shown_program(&self) -> Option<String> {
        let program = self.program.as_deref()?;
        let is_blank = program.trim().is_empty();
        Some(if is_blank {
            "(a program with nothing in it)".into()
        } else {
            preview(program, 40, 2000)
        })
    }

    /// What is known of the cause, in paragraphs.
    pub fn diagnosis(&self) -> Vec<String> {
        let mistakes = self.mistakes.iter().flatten().enumerate();
        let paragraphs = mistakes.map(|(index, Mistake { stage, summary, advice, .. })| {
            let opening =
                if index == 0 { "This behaves like" } else { "It behaves just as much like" };
            format!("{opening} `{stage}`, in which {summary}. {advice}")
        });
        let history = "The command's answers depend on the programs that it was given before. Each \
                       program must start with nothing left over from the last.";
        paragraphs.chain(self.depends_on_earlier.then(|| history.to_owned())).collect()
    }

    /// A sentence or two on what was tried, which claims no more than that.
    pub fn verdict(&self) -> String {
        let tried = count(self.tried, "program");
        let mut verdict = match self.program {
            Some(_) => format!("Found a difference after trying {tried}."),
            None if self.stopped == Some(Stopped::Unresponsive) => {
                format!("Could not tell after {tried}.")
            }
            None => format!("Found no difference in {tried}. There may still be one."),
        };
        if let Some(first) = self.unanswered.first() {
            let (many, first) = (grouped(self.unanswered.len()), one_line(first, 80));
            verdict += &format!(" The command ran out of time on {many} of them,");
            verdict += &format!(" which shows nothing; the first was `{first}`.");
        }
        verdict
            + match self.stopped {
                Some(Stopped::OutOfTime) => " The search ran out of time.",
                Some(Stopped::Unresponsive) => " The search gave up on it.",
                None => "",
            }
    }
}

impl Side {
    fn of(stage: &Stage, outcome: &Outcome, program: &str) -> Side {
        let ending = match &outcome.result {
            Ok(answer) if answer.is_void && !outcome.output.is_empty() => String::new(),
            Ok(answer) => answer.value.clone(),
            Err(error) => error.to_string(),
        };
        let json = OutcomeJson::new(stage, outcome, &Source::new(program));
        let summary = preview(&(outcome.output.clone() + &ending), 12, 600);
        Side { name: stage.to_string(), summary, json: SideJson::Stage(Box::new(json)) }
    }

    fn external(name: &'static str, reply: &Reply, is_void: bool) -> Side {
        let succeeded = reply.succeeded();
        let has_value = succeeded && !is_void;
        let mut output =
            preview(&reply.stdout.replace("\r\n", "\n"), 100, 4000).trim_end().to_owned();
        let last_line = output.rfind('\n').map_or(0, |end| end + 1);
        let value = has_value.then(|| output.split_off(last_line));
        if value.is_none() && !output.is_empty() {
            output.push('\n');
        }
        let kind = reply.kind().map(|kind| preview(kind, 1, 40));
        let error = (!succeeded).then(|| ExternalError { kind, message: reply.to_string() });
        let stderr = reply.stderr_preview();
        let summary = match stderr.as_str() {
            "" => reply.to_string(),
            _ => format!("{reply}\nstderr: {stderr}"),
        };
        let json = SideJson::External { stage: name, output, value, error, stderr };
        Side { name: name.to_owned(), summary, json }
    }
}

/// A case that expects the first answer, and the second under a second stage.
fn case_of(program: &str, stages: [Option<&Stage>; 2], [first, second]: [&Answer; 2]) -> String {
    let name = match stages {
        [Some(first), Some(second)] => format!("{first} and {second} differ"),
        _ => one_line(program, 60),
    };
    let names: Vec<_> = stages.iter().flatten().map(|stage| quoted(stage.name())).collect();
    let mut lines = vec![
        "[[case]]".to_owned(),
        format!("name = {}", quoted(&name)),
        format!("stages = [{}]", names.join(", ")),
        format!("program = {}", quoted(program)),
    ];
    lines.extend(keys(first));
    lines.extend(
        names.get(1).map(|stage| format!("on.{stage} = {{ {} }}", keys(second).join(", "))),
    );
    lines.join("\n") + "\n"
}

/// The keys of a case that expects `answer`.
fn keys(answer: &Answer) -> Vec<String> {
    let (output, value, error) = match answer {
        Answer::Outcome(outcome) => {
            let Expectation { output, value, .. } = expectation(outcome);
            (output, value, answer.kind())
        }
        Answer::Reply(reply) if reply.succeeded() => (None, Some(reply.printed()), None),
        // A reference that gives no kind cannot be held to one, but a case must name some.
        Answer::Reply(reply) => (None, None, reply.kind().or(Some("value"))),
    };
    [("output", output.as_deref()), ("value", value.as_deref()), ("error", error)]
        .into_iter()
        .filter_map(|(key, text)| Some(format!("{key} = {}", quoted(text?))))
        .collect()
}

fn quoted(text: &str) -> String {
    toml::Value::from(text).to_string()
}
