use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Result, ensure};
use chai_workbench::Stage;
use chai_workbench::suite::{self, Case};
use chai_workbench::text::{preview, printable};

use crate::files;
use crate::options::{LimitOptions, SHORT_TIMEOUT, at_least_one};
use crate::terminal::{self, BAD, GOOD};

/// Run test suites
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  chai test\n  chai test -s env my-suite.toml")]
pub struct Args {
    /// Suite files and folders [default: the folder `tests`, else the built-in suites]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// Keep only the runs under this stage; repeat it for more
    #[arg(short, long = "stage", value_name = "STAGE", value_parser = Stage::named)]
    stages: Vec<Stage>,

    /// Cases to run at once [default: one for each processor, up to 8]
    #[arg(short, long, value_name = "N", value_parser = at_least_one)]
    jobs: Option<usize>,

    #[command(flatten)]
    limits: LimitOptions,
}

pub fn main(args: Args) -> Result<ExitCode> {
    let suites = files::read_suites(&args.paths)?;
    let (paths, cases): (Vec<&str>, Vec<&Case>) = suites
        .iter()
        .flat_map(|suite| suite.cases.iter().map(|case| (suite.path.as_str(), case)))
        .filter(|(_, case)| args.stages.is_empty() || args.stages.contains(&case.stage))
        .unzip();
    ensure!(!cases.is_empty(), "{}:1: no case is selected", suites[0].path);

    let jobs = args.jobs.unwrap_or_else(|| {
        std::thread::available_parallelism().map_or(1, |cores| cores.get().min(8))
    });
    let failures = suite::run_all(&cases, &args.limits.with_default_timeout(SHORT_TIMEOUT), jobs);

    let mut out = terminal::styled_output();
    for ((path, case), failure) in paths.iter().zip(&cases).zip(&failures) {
        if let Some(failure) = failure {
            let title = printable(&format!("{path}:{}: {} [{}]", case.line, case.name, case.stage));
            writeln!(
                out,
                "{BAD}FAIL{BAD:#} {title}\n{}\n{failure}\n",
                preview(&case.program, 20, 2000)
            )?;
        }
    }
    let failed = failures.iter().flatten().count();
    let style = if failed == 0 { GOOD } else { BAD };
    writeln!(out, "{style}{} passed, {failed} failed{style:#}", cases.len() - failed)?;
    out.flush()?;
    Ok(ExitCode::from(u8::from(failed > 0)))
}
