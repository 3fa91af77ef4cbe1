use std::net::TcpListener;
use std::process::ExitCode;

use anyhow::{Context, Result};

use crate::terminal;

/// Serve the playground: every stage in a browser
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  chai serve\n  chai serve --host 0.0.0.0 --port 8080")]
pub struct Args {
    /// The address to listen on; 0.0.0.0 lets other machines in
    #[arg(long, default_value = "127.0.0.1")]
    host: String,

    /// The port; 0 takes any that is free
    #[arg(long, value_name = "N", default_value_t = 8000)]
    port: u16,
}

pub fn main(Args { host, port }: Args) -> Result<ExitCode> {
    let listener = TcpListener::bind((host.as_str(), port)).with_context(|| {
        format!("cannot listen on port {port} of {host} (--port chooses another)")
    })?;
    terminal::print_line(&format!("The playground is at http://{}", listener.local_addr()?))?;
    chai_playground::serve(listener)?;
    Ok(ExitCode::SUCCESS)
}
