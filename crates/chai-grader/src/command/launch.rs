//! Starts a command.

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::{Mutex, PoisonError};

use super::interrupt::{self, Postponed};
use super::line::runner_of;
use super::running::{Running, abridged};
use super::{CommandLine, Setup};
use crate::folder::TemporaryFolder;

static STARTING: Mutex<()> = Mutex::new(());

/// Does `work` while no process is being started. A new process holds our open files for a
/// moment, and a file that anything holds open for writing cannot be run.
pub fn between_starts<T>(work: impl FnOnce() -> T) -> T {
    let _alone = STARTING.lock().unwrap_or_else(PoisonError::into_inner);
    work()
}

/// Starts one command, as often as it is needed.
pub struct Launcher {
    pub line: CommandLine,
    pub setup: Setup,
    _postponed: Postponed,
}

impl Launcher {
    pub fn new(line: CommandLine, setup: Setup) -> io::Result<Launcher> {
        Ok(Launcher { line, setup, _postponed: interrupt::postpone()? })
    }

    /// A folder for one process, and for its own temporary files.
    pub fn scratch(&self) -> io::Result<TemporaryFolder> {
        let parent = self.setup.workspace.as_ref().map(|workspace| workspace.temporary());
        TemporaryFolder::new_in(&parent.unwrap_or_else(std::env::temp_dir))
    }

    /// Starts the command, with `file` for each `{}`. Its standard output is a pipe.
    pub fn start(
        &self,
        scratch: &Path,
        file: Option<&Path>,
        stdin: Stdio,
        stderr: Stdio,
    ) -> io::Result<Running> {
        interrupt::check()?;
        let with_file = |word: &String| match file {
            Some(file) => {
                word.split("{}").map(OsString::from).collect::<Vec<_>>().join(file.as_os_str())
            }
            None => word.into(),
        };
        let mut command = Command::new(self.program());
        command.args(self.line.arguments.iter().map(with_file));
        command.envs(["TMPDIR", "TMP", "TEMP"].map(|name| (name, scratch)));
        command.stdin(stdin).stdout(Stdio::piped()).stderr(stderr);
        if let Some(workspace) = &self.setup.workspace {
            workspace.prepare(&mut command, scratch)?;
        }
        between_starts(|| Running::start(command, &self.setup)).map_err(|it| self.cannot_start(&it))
    }

    /// In a copy, `./x` is the copy's, but `../x` is still what it is from the current folder.
    fn program(&self) -> PathBuf {
        let program = PathBuf::from(&self.line.program);
        match &self.setup.workspace {
            Some(workspace) if self.line.starts_inside() => workspace.copy().join(program),
            Some(_) if self.line.is_path() => self.line.outside_program().unwrap_or(program),
            _ => program,
        }
    }

    /// What a command wrote to standard error, cut short, and without the path of its copy.
    pub fn stderr(&self, bytes: &[u8]) -> String {
        match &self.setup.workspace {
            Some(workspace) if !bytes.is_empty() => {
                let text = abridged(bytes);
                // Java announces the options that confinement gives it.
                let lines = text.split_inclusive('\n');
                let own = lines.filter(|line| !line.starts_with("Picked up JAVA_TOOL_OPTIONS"));
                own.collect::<String>()
                    .replace(&workspace.copy().join("").display().to_string(), "")
            }
            _ => abridged(bytes),
        }
    }

    fn cannot_start(&self, error: &io::Error) -> io::Error {
        let name = &self.line.program;
        let hint = match runner_of(name) {
            _ if !self.program().is_file() => String::new(),
            Some(runner) => format!(" (name its language first, as in `{runner} {name}`)"),
            None if !self.line.is_path() => {
                format!(" (for the file in this folder, write `./{name}`)")
            }
            None if error.kind() == io::ErrorKind::NotFound => {
                " (the file is there, so check its `#!` line)".to_owned()
            }
            None => " (make it executable, or name its language first)".to_owned(),
        };
        io::Error::other(format!("cannot start `{name}`{hint}: {error}"))
    }
}
