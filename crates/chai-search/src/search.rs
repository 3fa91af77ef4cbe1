//! The order in which programs are tried.
//!
//! A difference in how floats print would hide one in scope, and teach less. So the ordinary
//! programs have their turn first, and the others only if those show nothing.

use std::io;

use crate::answer::Difference;
use crate::harness::{Candidate, Harness, Trial};
use crate::programs::{Probe, Programs, Reach};

/// After this many programs with no agreement at all, the first is as telling as any.
const HOPELESS: usize = 8;

pub fn search(programs: &Programs, harness: &mut Harness<'_>) -> io::Result<Option<Trial>> {
    let tries = harness.options.tries;
    // Many generated programs are repeats, or fail.
    let attempts = tries.saturating_mul(20);
    let mut best = None;
    improve(&mut best, programs.ordinary(), usize::MAX, Reach::Value, harness)?;
    improve(&mut best, programs.ordinary(), usize::MAX, Reach::Parses, harness)?;
    improve(&mut best, programs.generated(0..attempts / 50), tries / 50, Reach::Value, harness)?;
    if best.is_none() && harness.options.only_ordinary {
        improve(&mut best, programs.generated(0..attempts), usize::MAX, Reach::Value, harness)?;
    } else if best.is_none() {
        improve(&mut best, programs.unusual(), usize::MAX, Reach::Malformed, harness)?;
    }
    if best.is_some() || harness.options.only_ordinary {
        return Ok(best);
    }
    // From here on the first difference will do.
    let mut wide = programs.wide().take(attempts);
    let early: Vec<_> = wide.by_ref().take(tries / 4).collect();
    let all = early.into_iter().chain(programs.deepest()).chain(wide);
    harness.first_difference(all, tries.saturating_sub(harness.tried), |_| true, |_| true)
}

/// Looks for a more telling difference than `best`, in up to `most` of the `programs` that get as
/// far as `reach`.
fn improve(
    best: &mut Option<Trial>,
    programs: impl Iterator<Item = String> + Clone,
    most: usize,
    reach: Reach,
    harness: &mut Harness<'_>,
) -> io::Result<()> {
    let end = harness.options.tries.min(harness.tried.saturating_add(most));
    loop {
        let to_beat = best.as_ref().and_then(|best| best.difference);
        if to_beat == Some(Difference::TwoValues) {
            return Ok(());
        }
        let is_hopeless = to_beat.is_some() && harness.agreed == 0;
        let budget =
            if is_hopeless { end.min(HOPELESS) } else { end }.saturating_sub(harness.tried);
        let wanted = |candidate: &Candidate| match to_beat {
            Some(Difference::ValueAndError) => candidate.ours.succeeded(),
            _ => candidate.reach() <= reach,
        };
        let is_better = |found| to_beat.is_none_or(|to_beat| found < to_beat);
        match harness.first_difference(
            programs.clone().map(Probe::any),
            budget,
            wanted,
            is_better,
        )? {
            Some(better) => *best = Some(better),
            None => return Ok(()),
        }
    }
}
