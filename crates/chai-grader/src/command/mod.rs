//! Runs a student's interpreter, whatever it does, and leaves nothing of it behind.

mod batch;
#[cfg(target_os = "linux")]
mod census;
mod clock;
#[doc(hidden)]
pub mod interrupt;
mod launch;
mod line;
mod once;
#[cfg(target_os = "linux")]
mod orphans;
#[cfg_attr(windows, path = "process_windows.rs")]
mod process;
pub mod protocol;
mod requests;
mod running;

use std::io;
use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::Result;
use chai_core::Family;
use chai_search::{External, Reply};
use chai_workbench::text::one_line;

use crate::parallel;
use crate::workspace::Workspace;
use batch::Batch;
#[cfg(target_os = "linux")]
pub(crate) use census::threads_of_user;
pub(crate) use clock::Usage;
use launch::Launcher;
pub(crate) use launch::between_starts;
pub use line::CommandLine;

/// Enough programs at a time that a batch command never waits for the next.
const BATCH_WIDTH: usize = 256;
/// A build gets so many times the time of a program.
const BUILD_FACTOR: u32 = 6;
const LEAST_BUILD_TIME: Duration = Duration::from_secs(30);

/// How to run a command.
#[derive(Clone)]
pub struct Setup {
    /// Whose programs it reads, which gives their file its name.
    pub family: Family,
    /// The time for each program.
    pub timeout: Option<Duration>,
    /// Whether one process answers many programs.
    pub batch: bool,
    /// How many processes may run at once.
    pub jobs: usize,
    /// When to stop whatever is running.
    pub deadline: Option<Instant>,
    /// Where it runs, if not in the current folder.
    pub workspace: Option<Arc<Workspace>>,
}

impl Setup {
    pub fn new(family: Family, timeout: Option<Duration>) -> Setup {
        Setup { family, timeout, batch: false, jobs: 1, deadline: None, workspace: None }
    }

    pub fn is_past_deadline(&self) -> bool {
        self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }
}

/// Runs `line`, which builds an interpreter.
pub(crate) fn build(line: &CommandLine, setup: &Setup) -> io::Result<Reply> {
    let timeout = setup.timeout.map(|it| it.saturating_mul(BUILD_FACTOR).max(LEAST_BUILD_TIME));
    once::run_without_program(&Launcher::new(line.clone(), Setup { timeout, ..setup.clone() })?)
}

/// Someone's interpreter. For as long as there is one, Ctrl-C cleans up before it ends `chai`.
pub struct Interpreter {
    // Fields are dropped in this order, and the launcher must outlive the process.
    batch: Option<Batch>,
    launcher: Launcher,
}

impl Interpreter {
    /// The interpreter that the value of `--command` starts.
    pub fn new(line: &str, setup: &Setup) -> Result<Interpreter> {
        Ok(Interpreter::of(CommandLine::of_interpreter(line, setup.batch)?, setup)?)
    }

    pub(crate) fn of(line: CommandLine, setup: &Setup) -> io::Result<Interpreter> {
        let launcher = Launcher::new(line, setup.clone())?;
        Ok(Interpreter { batch: setup.batch.then(Batch::default), launcher })
    }

    pub fn setup(&self) -> &Setup {
        &self.launcher.setup
    }

    /// A warning, if the command is the likes of `python3 interp.py` and there is no such file.
    pub fn missing_source(&self) -> Option<String> {
        let file = self.launcher.line.arguments.first()?;
        let is_missing = line::runner_of(file).is_some() && !Path::new(file).exists();
        is_missing.then(|| {
            format!("there is no file `{}`; is this the right folder?", one_line(file, 200))
        })
    }

    /// How it fails, if it gives a value for none of `programs`. A time-out ends the trying.
    pub fn never_works(
        &self,
        programs: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> io::Result<Option<String>> {
        let mut complaint = None;
        for program in programs {
            match self.run(program.as_ref())? {
                reply if reply.succeeded() => return Ok(None),
                reply if reply.timed_out() => return Ok(Some("it ran out of time".to_owned())),
                reply => complaint = Some(one_line(&reply.stderr, 200)),
            }
        }
        Ok(complaint)
    }

    /// Makes the next program the first that its process sees.
    pub(crate) fn restart(&self) {
        self.batch.iter().for_each(Batch::restart);
    }
}

impl External for Interpreter {
    fn run(&self, program: &str) -> io::Result<Reply> {
        match &self.batch {
            Some(batch) => Ok(batch.run_all(&self.launcher, &[program])?.remove(0)),
            None => once::run(&self.launcher, program),
        }
    }

    fn run_afresh(&self, program: &str) -> io::Result<Reply> {
        match &self.batch {
            Some(batch) => batch.run_afresh(&self.launcher, program),
            None => once::run(&self.launcher, program),
        }
    }

    fn run_all(&self, programs: &[&str]) -> io::Result<Vec<Reply>> {
        match &self.batch {
            Some(batch) => batch.run_all(&self.launcher, programs),
            None => parallel::map(programs, self.setup().jobs, |program| self.run(program)),
        }
    }

    fn width(&self) -> usize {
        if self.batch.is_some() { BATCH_WIDTH } else { self.setup().jobs }
    }
}
