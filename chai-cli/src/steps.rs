//! Traces on the terminal.

use std::io::{self, Write};

use chai_core::Source;
use chai_workbench::text::printable;
use chai_workbench::trace::{Rewriting, Trace};
use textwrap::core::display_width;

use crate::terminal::{self, ACCENT, DIM};

/// Levels of the tree that are drawn. Deeper lines start again at the left, with their level.
const LEVELS: usize = 24;

pub fn print_trace(trace: &Trace, source: &Source) -> io::Result<()> {
    let mut out = terminal::styled_output();
    for line in trace.lines(source) {
        let skipped = line.depth / LEVELS * LEVELS;
        let skipped_note = if skipped > 0 { format!("+{skipped} ") } else { String::new() };
        let indent = skipped_note + &"│ ".repeat(line.depth - skipped);
        match line.step {
            Some((number, span)) => {
                let at = source.position(span.start()).to_string();
                writeln!(out, "{DIM}{number:>4}  {at:<6} {indent}{DIM:#}{}", line.text)?
            }
            None => writeln!(out, "{DIM}{:13}{indent}{DIM:#}{ACCENT}{}{ACCENT:#}", "", line.text)?,
        }
    }
    out.flush()
}

/// Each term, with a mark and the rule under its redex. A term too long for one line would carry
/// the mark away, so there the redex is bracketed.
pub fn print_rewriting(rewriting: &Rewriting) -> io::Result<()> {
    let mut out = terminal::styled_output();
    let width = terminal::width();
    for rewrite in &rewriting.terms {
        let term = &rewrite.term;
        let Some((span, rule)) = &rewrite.redex else {
            writeln!(out, "{}", printable(term))?;
            continue;
        };
        let [before, redex, after] = [0..span.start(), span.range(), span.end()..term.len()]
            .map(|part| printable(term.get(part).unwrap_or_default()));
        let rule = printable(rule);
        if display_width(term) <= width {
            let mark = " ".repeat(display_width(&before)) + &"^".repeat(display_width(&redex));
            writeln!(out, "{before}{ACCENT}{redex}{ACCENT:#}{after}\n{DIM}{mark} {rule}{DIM:#}")?;
        } else {
            writeln!(out, "{before}{ACCENT}«{redex}»{ACCENT:#}{after}\n{DIM}«» {rule}{DIM:#}")?;
        }
    }
    out.flush()
}
