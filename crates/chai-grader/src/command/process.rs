//! A process and all that it starts, on Unix: a process group.

use std::io;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};

use chai_search::Ending;
use rustix::process::{Pid, Signal, kill_process_group};

use super::clock::Usage;
use super::running::Pipes;

/// Dropping it kills the whole group.
pub struct Process(Child);

impl Process {
    pub fn start(mut command: Command) -> io::Result<(Process, Pipes)> {
        command.process_group(0);
        #[cfg(target_os = "linux")]
        let mut child = super::orphans::spawn(&mut command)?;
        #[cfg(not(target_os = "linux"))]
        let mut child = command.spawn()?;
        let pipes = (child.stdin.take(), child.stdout.take(), child.stderr.take());
        Ok((Process(child), pipes))
    }

    /// What it is using, where the system tells.
    pub fn usage(&self) -> Usage {
        #[cfg(target_os = "linux")]
        return super::census::usage(Pid::from_child(&self.0));
        #[cfg(not(target_os = "linux"))]
        Usage::default()
    }

    /// How it ended, if it has.
    pub fn ending(&mut self) -> io::Result<Option<Ending>> {
        Ok(self.0.try_wait()?.map(|status| match status.code() {
            Some(code) => Ending::Exited(code),
            None => Ending::Broke(format!("death by {status}").replace(':', "")),
        }))
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // These fail only when there is nothing left to kill.
        let _ = kill_process_group(Pid::from_child(&self.0), Signal::KILL);
        let _ = self.0.kill();
        let _ = self.0.wait();
        #[cfg(target_os = "linux")]
        super::orphans::kill_those_of(Pid::from_child(&self.0));
    }
}
