use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::Result;
use clap::CommandFactory;
use clap_complete::Shell;

/// Print a script that teaches a shell to complete `chai`
#[derive(clap::Args)]
#[command(
    after_help = "Example, which in ~/.bashrc holds for every shell:\n  source <(chai completions bash)"
)]
pub struct Args {
    /// The shell
    shell: Shell,
}

pub fn main(args: Args) -> Result<ExitCode> {
    // Each command puts off describing itself, and `help` needs that before `generate` builds it.
    let mut command = crate::Cli::command();
    command.get_subcommands_mut().for_each(clap::Command::build);
    // `generate` panics if a write fails, as on a closed pipe, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "chai", &mut script);
    io::stdout().write_all(&script)?;
    Ok(ExitCode::SUCCESS)
}
