use std::io::{self, Write};

use anyhow::Result;
use chai_workbench::text::printable;

use super::{Groups, Row, Tally, by_file, by_stage};
use crate::terminal::{self, BAD, BOLD, GOOD};

pub fn print(rows: &[Row]) -> Result<()> {
    let mut out = terminal::styled_output();
    for row in rows {
        if let Some(explanation) = row.explanation() {
            let place = format!("{}:{}", printable(row.file), row.case.line);
            writeln!(out, "{BAD}FAIL{BAD:#} {place}: {BOLD}{}{BOLD:#}", row.title())?;
            writeln!(out, "{}\n", textwrap::indent(&explanation, "  "))?;
        }
    }
    let tables = [("file", by_file(rows)), ("stage", by_stage(rows))];
    let names = tables.iter().flat_map(|(_, groups)| groups).map(|(name, _)| name.chars().count());
    let width = names.max().unwrap_or_default().max("stage".len());
    for (heading, groups) in tables {
        table(heading, groups, width, &mut out)?;
    }
    let total = Tally::of(rows);
    let style = if total.failed == 0 { GOOD } else { BAD };
    writeln!(out, "{style}{}{style:#}", total.sentence())?;
    Ok(out.flush()?)
}

fn table(heading: &str, groups: Groups, width: usize, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "{BOLD}{heading:width$}  passed  failed  skipped     points{BOLD:#}")?;
    for (name, rows) in groups {
        let Tally { passed, failed, skipped, points, max_points } = Tally::of(rows);
        let (name, points) = (printable(name), format!("{points}/{max_points}"));
        let style = if failed > 0 { BAD } else { anstyle::Style::new() };
        writeln!(
            out,
            "{name:width$}  {passed:6}  {style}{failed:6}{style:#}  {skipped:7}  {points:>9}"
        )?;
    }
    writeln!(out)
}
