//! How some cases went, in each format.

pub(crate) mod gradescope;
mod human;
mod json;
pub(crate) mod junit;

use std::collections::HashMap;
use std::io::{self, Write};

use anstyle::{AnsiColor, Style};
use chai_workbench::text::{one_line, preview};
use serde::Serialize;

use crate::marks::{Marks, Verdict};
use crate::suite::{Case, labelled};

pub(crate) const BOLD: Style = Style::new().bold();
pub(crate) const BAD: Style = AnsiColor::Red.on_default().bold();
pub(crate) const GOOD: Style = AnsiColor::Green.on_default().bold();

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Format {
    /// The simplest failures, then counts and points
    Human,
    /// Every case, for scripts
    Json,
    /// JUnit XML, for CI
    Junit,
    /// Gradescope's results.json
    Gradescope,
}

pub struct Report<'a> {
    rows: Vec<Row<'a>>,
    notes: &'a [String],
    /// Whether the human report shows every failure, and not only the simplest.
    pub shows_all: bool,
    /// Whether a student may read the human or the JUnit report, which then has no hidden case.
    pub is_for_student: bool,
    /// Whether its reader did not choose the flags.
    pub(crate) is_feedback: bool,
}

impl<'a> Report<'a> {
    pub fn new(cases: &[&'a Case], marks: &'a Marks) -> Report<'a> {
        let rows = cases.iter().zip(&marks.verdicts).map(|(case, verdict)| Row { case, verdict });
        Report {
            rows: rows.collect(),
            notes: &marks.notes,
            shows_all: false,
            is_for_student: true,
            is_feedback: false,
        }
    }

    /// Writes the report. The human one has styles in it, for `out` to keep or drop.
    pub fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        match format {
            Format::Human => human::write(self, out),
            Format::Json => json::write(self, out),
            Format::Junit => junit::write(self, out),
            Format::Gradescope => gradescope::write(self, out),
        }?;
        out.flush()
    }

    /// The counts and points of all the cases, hidden or not.
    pub fn total(&self) -> Tally {
        Tally::of(&self.rows)
    }

    fn shown(&self) -> Vec<Row<'a>> {
        self.rows.iter().filter(|row| !(self.is_for_student && row.case.hidden)).copied().collect()
    }
}

/// One case under one stage, and how it went.
#[derive(Clone, Copy)]
struct Row<'a> {
    case: &'a Case,
    verdict: &'a Verdict,
}

impl Row<'_> {
    /// The name and the stage, on one line and without control characters.
    fn title(&self) -> String {
        format!("{} [{}]", one_line(&self.case.name, 200), self.case.stage)
    }

    /// For a failure: the program, what was expected and what came.
    fn explanation(&self) -> Option<String> {
        let failure = self.verdict.failure()?;
        Some(format!("{}\n{failure}", labelled("program", &preview(&self.case.program, 20, 2000))))
    }
}

/// Counts and points. A skipped case is worth none, so it costs none.
#[derive(Clone, Copy, Default, Serialize)]
pub struct Tally {
    pub passed: usize,
    pub failed: usize,
    pub skipped: usize,
    pub points: f64,
    pub max_points: f64,
}

impl Tally {
    fn of<'a>(rows: impl IntoIterator<Item = &'a Row<'a>>) -> Tally {
        let mut tally = Tally::default();
        for row in rows {
            let (count, won, possible) = match row.verdict {
                Verdict::Passed => (&mut tally.passed, row.case.points, row.case.points),
                Verdict::Failed(_) => (&mut tally.failed, 0.0, row.case.points),
                Verdict::Skipped => (&mut tally.skipped, 0.0, 0.0),
            };
            *count += 1;
            tally.points += won;
            tally.max_points += possible;
        }
        // Tenths of a point should add up to 0.3, not 0.30000000000000004.
        let round = |points: f64| (points * 1e6).round() / 1e6;
        Tally { points: round(tally.points), max_points: round(tally.max_points), ..tally }
    }

    /// The tallies of the programs that should work, and of those that should fail.
    fn apart(rows: &[Row]) -> [Tally; 2] {
        [false, true].map(|fails| {
            Tally::of(rows.iter().filter(|it| it.case.expected.error.is_some() == fails))
        })
    }

    fn sentence(&self) -> String {
        let Tally { passed, failed, skipped, points, max_points } = self;
        let skipped = if *skipped > 0 { format!(", {skipped} skipped") } else { String::new() };
        format!("{passed} passed, {failed} failed{skipped}; {points} of {max_points} points")
    }
}

/// "Passed 3 of 4 programs that should work, and 2 of 2 that should fail."
fn passed_apart(rows: &[Row]) -> String {
    let [work, fail] =
        Tally::apart(rows).map(|it| format!("{} of {}", it.passed, it.passed + it.failed));
    format!("Passed {work} programs that should work, and {fail} that should fail.")
}

type Groups<'a> = Vec<(&'a str, Vec<Row<'a>>)>;

fn by_file<'a>(rows: &[Row<'a>]) -> Groups<'a> {
    grouped(rows, |case| &case.file)
}

fn by_stage<'a>(rows: &[Row<'a>]) -> Groups<'a> {
    grouped(rows, |case| case.stage.name())
}

/// The rows that share a key, in the order in which the keys first appear.
fn grouped<'a>(rows: &[Row<'a>], key: impl Fn(&'a Case) -> &'a str) -> Groups<'a> {
    let (mut groups, mut places) = (Groups::new(), HashMap::new());
    for row in rows {
        let place = *places.entry(key(row.case)).or_insert(groups.len());
        if place == groups.len() {
            groups.push((key(row.case), Vec::new()));
        }
        groups[place].1.push(*row);
    }
    groups
}

/// Prose, in lines that fit a terminal or an e-mail.
pub(crate) fn wrap(text: &str) -> String {
    let options = textwrap::Options::new(80).word_splitter(textwrap::WordSplitter::NoHyphenation);
    textwrap::fill(text, options)
}

pub(crate) fn write_json(value: &impl Serialize, out: &mut dyn Write) -> io::Result<()> {
    serde_json::to_writer(&mut *out, value)?;
    writeln!(out)
}
