//! The search for a language that is not ours, in which a teacher's interpreter says what is right.

use std::io;

use crate::harness::{Candidate, Harness, Trial};
use crate::programs::{Mutator, Probe};
use crate::tree::Tree;

/// The reference is asked about at most this many programs for each that both are given.
const ATTEMPTS: usize = 4;
/// Programs that are mutated before the accepted ones among them become seeds.
const GENERATION: usize = 64;

/// Tries the `examples` and programs mutated from them: first those that the reference accepts.
pub fn search(examples: &[String], harness: &mut Harness<'_>) -> io::Result<Option<Trial>> {
    let mut mutator =
        Mutator::new(examples.iter().filter_map(|it| Tree::read(it)), harness.options.seed);
    let mut generation = examples.to_vec();
    generation.sort_by_key(String::len);
    // A short round first, so that a missing check does not wait for the whole search.
    for end in [harness.options.tries / 8, harness.options.tries] {
        if let Some(found) = round(end, &mut generation, &mut mutator, harness)? {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// Goes on until `end` programs have been tried, the last third of them refused by the reference.
fn round(
    end: usize,
    generation: &mut Vec<String>,
    mutator: &mut Mutator,
    harness: &mut Harness<'_>,
) -> io::Result<Option<Trial>> {
    let mut refused = Vec::new();
    for _ in 0..=end.saturating_mul(ATTEMPTS) / GENERATION {
        let budget = end.saturating_sub(harness.tried + refused.len().min(end / 3));
        if budget == 0 || harness.stopped.is_some() {
            break;
        }
        let is_accepted = |Candidate { probe, ours, .. }: &Candidate| {
            if ours.succeeded() {
                Tree::read(&probe.text).into_iter().for_each(|tree| mutator.add_seed(tree));
            } else {
                refused.push(probe.clone());
            }
            ours.succeeded()
        };
        let mut probes = std::mem::take(generation).into_iter();
        let found = harness.first_difference(
            probes.by_ref().map(Probe::any),
            budget,
            is_accepted,
            |_| true,
        )?;
        if found.is_some() {
            return Ok(found);
        }
        // Each program that never ends costs the whole time limit.
        harness
            .endless
            .drain(..)
            .filter_map(|it| Tree::read(&it))
            .for_each(|it| mutator.avoid(&it));
        let mutants = (0..GENERATION).filter_map(|_| mutator.mutant());
        *generation = probes.chain(mutants.map(|tree| tree.to_string())).collect();
    }
    refused.sort_by_key(|probe| probe.text.len());
    harness.first_difference(
        refused.into_iter(),
        end.saturating_sub(harness.tried),
        |_| true,
        |_| true,
    )
}
