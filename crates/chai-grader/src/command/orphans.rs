//! On Linux, finds the processes that have left their command's group, as daemons do.
//!
//! A process whose parent dies goes to the nearest ancestor that is a "subreaper". Each command is
//! made one, and so is `chai`. An orphan therefore stays with its command while that runs, and is a
//! child of `chai` from the moment it ends.

// Code that runs between `fork` and `exec` can only be registered with `unsafe`.
#![allow(unsafe_code)]

use std::io;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};
use std::sync::{LazyLock, Mutex, PoisonError};

use rustix::process::{
    Pid, Signal, WaitOptions, getpgid, getpgrp, getpid, kill_process, set_child_subreaper,
    set_parent_process_death_signal, waitpid,
};

/// The children that are no orphans: running commands, and any that the shell left to `chai`.
static SPARED: LazyLock<Mutex<Vec<Pid>>> = LazyLock::new(|| {
    let _ = set_child_subreaper(Some(getpid()));
    Mutex::new(children())
});

/// Starts `command`, which is killed if the calling thread ends first.
pub fn spawn(command: &mut Command) -> io::Result<Child> {
    let prepare = || {
        // Where a sandbox forbids these, the process group still holds.
        let _ = set_child_subreaper(Some(getpid()));
        let _ = set_parent_process_death_signal(Some(Signal::KILL));
        Ok(())
    };
    // SAFETY: `prepare` only makes system calls. It takes no lock and allocates nothing.
    unsafe { command.pre_exec(prepare) };
    let mut spared = SPARED.lock().unwrap_or_else(PoisonError::into_inner);
    command.spawn().inspect(|child| spared.push(Pid::from_child(child)))
}

/// Kills whatever the `command` that has just ended left behind.
pub fn kill_those_of(command: Pid) {
    let mut spared = SPARED.lock().unwrap_or_else(PoisonError::into_inner);
    spared.retain(|pid| *pid != command);
    // Killing an orphan hands its own children over, so look again until there are none.
    loop {
        let mut orphans = children();
        orphans.retain(|&pid| !spared.contains(&pid) && getpgid(Some(pid)) != Ok(getpgrp()));
        orphans.retain(|&pid| kill_process(pid, Signal::KILL).is_ok());
        if orphans.is_empty() {
            return;
        }
        for pid in orphans {
            let _ = waitpid(Some(pid), WaitOptions::empty());
        }
    }
}

fn children() -> Vec<Pid> {
    let own = Some(getpid());
    super::census::processes().filter(|task| task.parent == own).map(|task| task.pid).collect()
}
