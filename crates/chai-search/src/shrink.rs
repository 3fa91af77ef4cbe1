//! Makes a program smaller for as long as the two interpreters still differ on it as clearly.

use std::io;

use chai_core::Family;

use crate::harness::{Candidate, Harness, Trial};
use crate::programs::Probe;
use crate::tree::{Notation, Tree};

/// The most programs to try while shrinking.
const BUDGET: usize = 500;

/// Trees with more atoms than this have too many pairs of them to try.
const FEW_ATOMS: usize = 40;

pub fn shrink(mut best: Trial, notation: Notation, harness: &mut Harness<'_>) -> io::Result<Trial> {
    let leaves = if notation.0 == Family::Lambda { "x" } else { "1 2 0 true false" };
    let leaves: Vec<_> = leaves.split(' ').map(Tree::atom).collect();
    let end = harness.tried + BUDGET;
    // Nearly every edit of a deep program would run for ever, and they are short already.
    'smaller: while let Some(tree) = notation.read(&best.probe.text).filter(|_| !best.probe.is_deep)
    {
        let single = || tree.edits(&|part| simpler(part, &leaves));
        // A parameter can only go together with its argument.
        let double = || match tree.atoms() {
            ..=FEW_ATOMS => tree.edits(&shorter).iter().flat_map(|it| it.edits(&shorter)).collect(),
            _ => Vec::new(),
        };
        for smaller in [&single as &dyn Fn() -> Vec<Tree>, &double] {
            let mut trees = smaller();
            trees.retain(|other| size(other) < size(&tree));
            trees.sort_by_cached_key(size);
            let programs = trees.iter().filter_map(|tree| notation.write(tree)).map(Probe::any);
            // Only the first interpreter's verdict is cheap, so most are turned down on that.
            let is_alike = |candidate: &Candidate| {
                candidate.reach() <= best.reach
                    && (candidate.ours.succeeded() || candidate.ours.kind() == best.ours.kind())
                    && notation
                        .read(&candidate.probe.text)
                        .is_some_and(|it| size(&it) < size(&tree))
            };
            let (budget, is_as_clear) =
                (end - harness.tried, |found| Some(found) <= best.difference);
            if let Some(next) = harness.first_difference(programs, budget, is_alike, is_as_clear)? {
                best = next;
                continue 'smaller;
            }
        }
        break;
    }
    Ok(best)
}

/// What might stand in place of `tree`: a leaf, any part of it, or all its items but one.
fn simpler(tree: &Tree, leaves: &[Tree]) -> Vec<Tree> {
    let mut all = [leaves, &shorter(tree)].concat();
    all.extend(tree.as_atom().into_iter().flat_map(shorter_strings));
    let mut waiting = vec![tree];
    while let Some(outer) = waiting.pop() {
        let (_, parts) = outer.keyword_and_parts();
        all.extend_from_slice(parts);
        waiting.extend(parts);
    }
    all
}

/// If `atom` is a string, it without each of its characters in turn.
fn shorter_strings(atom: &str) -> impl Iterator<Item = Tree> {
    let inside = atom.strip_prefix('"').and_then(|it| it.strip_suffix('"')).unwrap_or_default();
    inside.char_indices().map(|(at, gone)| {
        Tree::atom(&format!("\"{}{}\"", &inside[..at], &inside[at + gone.len_utf8()..]))
    })
}

/// The list without each of its parts in turn.
fn shorter(tree: &Tree) -> Vec<Tree> {
    let (keyword, parts) = tree.keyword_and_parts();
    let without = |gone| tree.with_items([keyword, &parts[..gone], &parts[gone + 1..]].concat());
    // `(/)` fails as surely as `(/ 1 0)`, but says less.
    let word = keyword.first().and_then(Tree::as_atom);
    let is_operation = chai_state::primitive_names().any(|name| Some(name) == word);
    if is_operation { Vec::new() } else { (0..parts.len()).map(without).collect() }
}

/// Atoms, then lists, then how odd the atoms are. Each shrinking lowers this, so shrinking ends.
fn size(tree: &Tree) -> (usize, usize, usize) {
    match tree.as_atom() {
        None => (tree.items().iter().map(size))
            .fold((0, 1, 0), |sum, item| (sum.0 + item.0, sum.1 + item.1, sum.2 + item.2)),
        Some("1") => (1, 0, 1),
        Some("2") => (1, 0, 2),
        Some("0") => (1, 0, 3),
        Some("true" | "false") => (1, 0, 4),
        Some(text) => (1, 0, 4 + if tree.is_literal() { text.len() } else { 0 }),
    }
}
