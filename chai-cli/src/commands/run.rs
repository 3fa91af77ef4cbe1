use std::process::ExitCode;

use anyhow::Result;
use chai_core::Run;
use chai_workbench::json::OutcomeJson;

use crate::options::{EngineOption, Job};
use crate::terminal::{self, LiveOutput};

/// Run a program
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  chai run -e '(with x (+ 3 4) (* x x))'\n  chai run -s env square.chai"
)]
pub struct Args {
    /// Print the outcome as JSON
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    engine: EngineOption,

    #[command(flatten)]
    job: Job,
}

pub fn main(args: Args) -> Result<ExitCode> {
    let (program, stage, limits) = args.job.load()?;
    let stage = args.engine.insist(stage)?;
    if args.json {
        let outcome = stage.run(&program.source, &mut Run::new(limits));
        terminal::print_json(&OutcomeJson::new(&stage, &outcome, &program.source))?;
        return Ok(ExitCode::from(u8::from(outcome.result.is_err())));
    }
    let output = LiveOutput::default();
    let outcome = stage.run(&program.source, &mut output.attach(Run::new(limits)));
    output.finish()?;
    match outcome.result {
        Ok(answer) if answer.is_void => {}
        Ok(answer) => terminal::print_line(&answer.value)?,
        Err(error) => return Ok(program.fail(&error)),
    }
    Ok(ExitCode::SUCCESS)
}
