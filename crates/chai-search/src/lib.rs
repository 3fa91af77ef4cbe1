//! Finds a small program on which two interpreters differ, and names the mistake.
//!
//! `search.rs` tries the programs of `programs/` in turn, on the `harness.rs` that runs both
//! interpreters. `shrink.rs` makes the best one smaller, and `diagnose.rs` looks for its cause.
//! `reference.rs` is the search for a language that is not ours.
//!
//! ```
//! use chai_search::{Options, Rival, distinguish};
//! use chai_workbench::Stage;
//!
//! let (fun, dynamic) = (Stage::named("fun")?, Stage::named("fun+dynamic")?);
//! let finding = distinguish(&fun, Rival::Stage(&dynamic), &Options::default(), &|_| ())?;
//! assert!(finding.program.is_some_and(|program| program.contains("fun")));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![doc(hidden)]

mod answer;
mod diagnose;
mod external;
mod finding;
mod harness;
pub mod programs;
mod reference;
mod search;
mod shrink;
pub mod tags;
mod tokens;
mod tree;

use std::io;
use std::time::Duration;

use chai_core::{Family, Limits};
use chai_workbench::Stage;
pub use external::{BatchAnswer, Ending, Expectation, External, Reply, tidy};
pub use finding::{Finding, Side, Stopped};

use crate::diagnose::diagnose;
use crate::harness::Harness;
use crate::programs::Programs;
use crate::tree::Notation;

/// One of two interpreters.
#[derive(Clone, Copy)]
pub enum Rival<'a> {
    /// A built-in stage. If two are of different families, the programs are those of the first.
    Stage(&'a Stage),
    /// Someone else's interpreter.
    External(&'a dyn External),
}

impl<'a> Rival<'a> {
    fn stage(self) -> Option<&'a Stage> {
        if let Rival::Stage(stage) = self { Some(stage) } else { None }
    }
}

/// How hard to look.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The same seed gives the same finding.
    pub seed: u64,
    /// The most programs to try, not counting those for shrinking and diagnosis.
    pub tries: usize,
    /// For each run of a built-in stage. The search lowers those that keep a run short.
    pub limits: Limits,
    /// Time for the whole search, after which the best so far is the finding.
    pub time: Option<Duration>,
    /// Whether to try only well-formed programs on small integers.
    pub only_ordinary: bool,
    /// The [`tags`] of the programs to leave out.
    pub without: Vec<String>,
}

impl Default for Options {
    fn default() -> Options {
        let (limits, without) = Default::default();
        Options { seed: 0, tries: 20_000, limits, time: None, only_ordinary: false, without }
    }
}

impl Options {
    /// The usual effort for a command: little if each program starts a process.
    pub fn for_a_command(is_batch: bool) -> Options {
        Options { tries: if is_batch { 40_000 } else { 600 }, ..Options::default() }
    }
}

/// Looks for a program on which `stage` and `rival` differ, and tells `progress` how many it has
/// tried. It fails only if an external interpreter cannot be started.
pub fn distinguish(
    stage: &Stage,
    rival: Rival<'_>,
    options: &Options,
    progress: &dyn Fn(usize),
) -> io::Result<Finding> {
    let programs = Programs::of(stage, rival.stage().unwrap_or(stage), options.seed);
    let find = |rival: Rival<'_>, options: &Options| {
        let mut harness = Harness::new([Rival::Stage(stage), rival], options, progress);
        let found = search::search(&programs, &mut harness)?;
        let notation = Notation(stage.family());
        let best = found.map(|found| shrink::shrink(found, notation, &mut harness)).transpose()?;
        let mistakes = match (rival, &best) {
            (Rival::Stage(_), _) => None,
            (Rival::External(_), None) => Some(Vec::new()),
            (Rival::External(_), Some(best)) => {
                Some(diagnose(stage, best, &programs, &mut harness)?)
            }
        };
        Finding::new(best, mistakes, harness)
    };
    without_history(rival, options, find)
}

/// Like [`distinguish`], for a language that only `reference` defines. The programs are mutated
/// from `examples`, which are S-expressions.
pub fn distinguish_from(
    examples: &[String],
    [reference, command]: [&dyn External; 2],
    options: &Options,
    progress: &dyn Fn(usize),
) -> io::Result<Finding> {
    let find = |rival: Rival<'_>, options: &Options| {
        let mut harness = Harness::new([Rival::External(reference), rival], options, progress);
        let found = reference::search(examples, &mut harness)?;
        let notation = Notation(Family::Other);
        let best = found.map(|found| shrink::shrink(found, notation, &mut harness)).transpose()?;
        Finding::new(best, Some(Vec::new()), harness)
    };
    without_history(Rival::External(command), options, find)
}

/// What `find` finds. A command that keeps something from one program to the next makes a poor
/// witness, so then this looks again, with a process for each program.
fn without_history(
    rival: Rival<'_>,
    options: &Options,
    find: impl Fn(Rival<'_>, &Options) -> io::Result<Finding>,
) -> io::Result<Finding> {
    struct Afresh<'a>(&'a dyn External);

    impl External for Afresh<'_> {
        fn run(&self, program: &str) -> io::Result<Reply> {
            self.0.run_afresh(program)
        }
    }

    let first = find(rival, options)?;
    let (Rival::External(command), true) = (rival, first.depends_on_earlier) else {
        return Ok(first);
    };
    let tries = options.tries.min(Options::for_a_command(false).tries);
    let mut second =
        find(Rival::External(&Afresh(command)), &Options { tries, ..options.clone() })?;
    second.tried += first.tried;
    second.depends_on_earlier = true;
    Ok(if second.program.is_some() { second } else { first })
}
