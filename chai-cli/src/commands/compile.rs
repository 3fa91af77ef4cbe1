use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::Result;
use chai_core::{Run, Source};
use chai_vm::Listing;
use chai_workbench::text::printable;

use crate::options::{Job, machine_of};
use crate::terminal::{self, BOLD};

/// Characters of a source line that are shown.
const LINE_WIDTH: usize = 72;

/// Show a program's bytecode beside its source lines
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  chai compile -e '(fun (x) (+ x 1))'\n  chai compile primes.rook"
)]
pub struct Args {
    #[command(flatten)]
    job: Job,
}

pub fn main(args: Args) -> Result<ExitCode> {
    let (program, stage, limits) = args.job.load()?;
    match machine_of(&stage)?.compile(program.source.text(), &mut Run::new(limits.clone())) {
        Ok(Some(functions)) => show(&functions, &program.source)?,
        Ok(None) => {
            terminal::complain(
                "this program has no bytecode, so the tree interpreter runs it: a call or its \
                 closures are too large, or it uses a primitive that the machine lacks",
            );
            return Ok(ExitCode::FAILURE);
        }
        Err(error) => return Ok(program.fail(&stage.advise(error, &program.source, &limits))),
    }
    Ok(ExitCode::SUCCESS)
}

fn show(functions: &[Listing], source: &Source) -> io::Result<()> {
    let source_lines: Vec<&str> = source.text().split('\n').map(str::trim).collect();
    let mut out = terminal::styled_output();
    for (index, function) in functions.iter().enumerate() {
        let gap = if index == 0 { "" } else { "\n" };
        writeln!(out, "{gap}{BOLD}{}{BOLD:#}", printable(&function.title))?;
        let mut shown = None;
        for instruction in &function.lines {
            let line = source.position(instruction.span.start()).line;
            if shown.replace(line) != Some(line) {
                let text = chai_core::wording::excerpt(source_lines[line - 1], LINE_WIDTH);
                writeln!(out, "{line:>4} | {}", printable(&text))?;
            }
            writeln!(out, "     | {:>6}  {}", instruction.address, printable(&instruction.text))?;
        }
    }
    out.flush()
}
