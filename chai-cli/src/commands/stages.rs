use std::io::Write;
use std::process::ExitCode;

use anyhow::Result;
use chai_core::{Limits, Run, Source};
use chai_workbench::Stage;
use chai_workbench::json::StageJson;

use crate::terminal::{self, BOLD, DIM};

/// List the stages, each with a program that shows it
#[derive(clap::Args)]
#[command(after_help = "Example:\n  chai stages --json")]
pub struct Args {
    /// Print the list as JSON
    #[arg(long)]
    json: bool,
}

pub fn main(args: Args) -> Result<ExitCode> {
    if args.json {
        terminal::print_json(&StageJson::all())?;
        return Ok(ExitCode::SUCCESS);
    }
    let stages = Stage::all();
    let width = stages.iter().map(|stage| stage.name().len()).max().unwrap_or_default();
    let mut out = terminal::styled_output();
    for stage in &stages {
        let about = stage.about();
        let result = match stage
            .run(&Source::new(&about.example), &mut Run::new(Limits::default()))
            .result
        {
            Ok(answer) => {
                answer.value + &answer.ty.map(|ty| format!(" : {ty}")).unwrap_or_default()
            }
            Err(error) => format!("error[{}]", error.kind()),
        };
        writeln!(out, "{BOLD}{stage:width$}{BOLD:#}  {}", about.summary)?;
        writeln!(out, "{:width$}    {DIM}{}  =>  {result}{DIM:#}", "", about.example)?;
    }
    writeln!(out, "\nThe variants of fun combine, as in fun+lazy+rec.")?;
    out.flush()?;
    Ok(ExitCode::SUCCESS)
}
