use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::Result;
use clap::CommandFactory;
use clap_complete::Shell;

/// Print a script that teaches a shell to complete `chai`
#[derive(clap::Args)]
#[command(after_help = "Example:\n  source <(chai completions bash)")]
pub struct Args {
    /// The shell
    shell: Shell,
}

pub fn main(args: Args) -> Result<ExitCode> {
    // `generate` panics if a write fails, as on a closed pipe, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut crate::Cli::command(), "chai", &mut script);
    io::stdout().write_all(&script)?;
    Ok(ExitCode::SUCCESS)
}
