use std::io::Write;
use std::process::ExitCode;

use anyhow::{Result, ensure};
use chai_core::Family;
use chai_workbench::json::OutcomeJson;
use chai_workbench::{Comparison, Stage};

use crate::options::{Input, LimitOptions, SHORT_TIMEOUT};
use crate::{table, terminal};

/// Run one program under several stages, side by side
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  chai compare -e '(with true false (or true true))'\n  chai compare --variants -e '(with x (/ 1 0) 5)'"
)]
pub struct Args {
    #[command(flatten)]
    input: Input,

    /// A stage to show; repeat it for each [default: the program's family]
    #[arg(short, long = "stage", value_name = "STAGE", value_parser = Stage::named)]
    stages: Vec<Stage>,

    /// Add each variant of `fun`, and group the stages that agree
    #[arg(long)]
    variants: bool,

    /// Print the outcomes as a JSON array
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    limits: LimitOptions,
}

pub fn main(args: Args) -> Result<ExitCode> {
    let program = args.input.read()?;
    let mut stages = args.stages;
    let mut extra = Vec::new();
    if stages.is_empty() {
        let own = program.own_stage()?;
        stages = Stage::of_family(own.family());
        extra.push(own);
    }
    if args.variants {
        let has_variants = stages.iter().any(|stage| stage.family() == Family::Chai);
        ensure!(
            has_variants,
            "--variants adds the variants of `fun`, but this is a program of `{}`",
            stages[0]
        );
        extra.splice(..0, Stage::variants());
    }
    for stage in extra {
        if !stages.contains(&stage) {
            stages.push(stage);
        }
    }
    let stages: Vec<Stage> = stages.into_iter().map(|stage| program.readable_by(stage)).collect();

    let limits = args.limits.with_default_timeout(SHORT_TIMEOUT);
    let comparison = Comparison::run(&stages, &program.source, &limits);
    if args.json {
        terminal::print_json(&OutcomeJson::all(comparison.outcomes(), &program.source))?;
    } else {
        let mut out = terminal::styled_output();
        writeln!(out, "{}", table::comparison(&comparison, &program.source, args.variants))?;
        writeln!(out, "{}", terminal::wrap(&comparison.verdict()))?;
        out.flush()?;
    }
    Ok(ExitCode::SUCCESS)
}
