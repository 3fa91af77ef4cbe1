//! The report for a person: failures, then counts and points.

use std::collections::HashMap;
use std::io::{self, Write};

use chai_core::wording::count;
use chai_workbench::text::printable;

use super::{BAD, BOLD, GOOD, Groups, Report, Row, Tally, by_file, by_stage, passed_apart, wrap};

const SIMPLEST: usize = 10;
/// More failures than this that end in the same line of standard error tell nothing new.
const ALIKE: usize = 2;

pub fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let rows = report.shown();
    failures(&rows, report, out)?;
    for note in report.notes {
        writeln!(out, "{}\n", wrap(note))?;
    }
    let tables = [("file", by_file(&rows)), ("stage", by_stage(&rows))];
    let names = tables.iter().flat_map(|(_, groups)| groups).map(|(name, _)| name.chars().count());
    let width = names.max().unwrap_or_default().max("stage".len());
    for (heading, groups) in tables {
        table(heading, groups, width, out)?;
    }
    if rows.len() < report.rows.len() {
        writeln!(out, "There are hidden cases too, which these counts leave out.")?;
    }
    let total = Tally::of(&rows);
    let style = if total.failed == 0 { GOOD } else { BAD };
    writeln!(out, "{}\n{style}{}{style:#}", passed_apart(&rows), total.sentence())
}

fn failures(rows: &[Row], report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let failure = |at: &usize| rows[*at].verdict.failure();
    let mut shown: Vec<usize> = (0..rows.len()).filter(|at| failure(at).is_some()).collect();
    let failed = shown.len();
    if !report.shows_all {
        shown.retain(|at| failure(at).is_some_and(|failure| failure.was_run));
        // What should work comes first, since a student gets that right first.
        shown.sort_by_key(|&at| {
            (rows[at].case.expected.error.is_some(), rows[at].case.program.len())
        });
        let mut causes = HashMap::new();
        shown.retain(|at| {
            failure(at).and_then(|it| it.stderr.lines().last()).is_none_or(|cause| {
                *causes.entry(cause).and_modify(|times| *times += 1).or_insert(1) <= ALIKE
            })
        });
        shown.truncate(SIMPLEST);
        shown.sort_unstable();
    }
    for row in shown.iter().map(|&at| rows[at]) {
        let place = format!("{}:{}", printable(&row.case.file), row.case.line);
        writeln!(out, "{BAD}FAIL{BAD:#} {place}: {BOLD}{}{BOLD:#}", row.title())?;
        writeln!(out, "{}\n", textwrap::indent(&row.explanation().unwrap_or_default(), "  "))?;
    }
    match failed - shown.len() {
        0 => Ok(()),
        _ if shown.is_empty() => Ok(()),
        more if report.is_feedback => writeln!(out, "{} failed.\n", count(more, "more case")),
        more => writeln!(out, "{} failed; --all shows every one.\n", count(more, "more case")),
    }
}

fn table(heading: &str, groups: Groups, width: usize, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{BOLD}{heading:width$}  passed  failed  skipped     points{BOLD:#}")?;
    for (name, rows) in groups {
        let Tally { passed, failed, skipped, points, max_points } = Tally::of(&rows);
        let (name, points) = (printable(name), format!("{points}/{max_points}"));
        let style = if failed > 0 { BAD } else { anstyle::Style::new() };
        writeln!(
            out,
            "{name:width$}  {passed:6}  {style}{failed:6}{style:#}  {skipped:7}  {points:>9}"
        )?;
    }
    writeln!(out)
}
