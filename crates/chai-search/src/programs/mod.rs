//! Where the programs come from.
//!
//! A student's interpreter may take a second to start, so the first programs must count. Each
//! family has a list of probes, which put one question each to one feature. After those come
//! `templates.rs`, which enumerates small programs, and `grammar.rs` and `mutate.rs`, which make
//! random ones for whatever nobody thought to ask.

mod grammar;
mod mutate;
pub mod rook;
mod templates;

use std::collections::VecDeque;
use std::ops::Range;

use chai_core::{Family, Limits, Print, Run};
use chai_workbench::Stage;
use fastrand::Rng;
pub(crate) use mutate::Mutator;

use self::grammar::Grammar;
use self::templates::Templates;
use crate::harness::Trial;
use crate::tree::{Notation, Tree};

/// How far a program gets, the furthest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    Value,
    Parses,
    Malformed,
}

/// A program to try.
#[derive(Clone)]
pub struct Probe {
    pub text: String,
    /// It is passed over unless it gets this far, as when it has a form that the stage lacks.
    pub reach: Reach,
    /// Whether it recurses or loops for long on purpose.
    pub is_deep: bool,
}

impl Probe {
    /// A program that is worth trying however far it gets.
    pub fn any(text: String) -> Probe {
        Probe { text, reach: Reach::Malformed, is_deep: false }
    }

    fn sound(text: String) -> Probe {
        Probe { reach: Reach::Parses, ..Probe::any(text) }
    }

    fn deep(text: String) -> Probe {
        Probe { is_deep: true, ..Probe::sound(text) }
    }
}

type Stream<'a> = Box<dyn Iterator<Item = Probe> + 'a>;

pub struct Programs {
    probes: &'static [&'static str],
    templates: Templates,
    /// Rook has a generator of its own.
    grammar: Option<Grammar>,
    /// What to put in place of a part of a program, to damage it.
    oddities: &'static str,
    notation: Notation,
    seed: u64,
}

impl Programs {
    /// Programs of the family of `stage`, with the features that it or its `rival` has.
    pub fn of(stage: &Stage, rival: &Stage, seed: u64) -> Programs {
        const CHAI: &str = include_str!("chai.txt");
        let has_state = stage.has_state() || rival.has_state();
        let (probes, templates, grammar, oddities): (&[_], _, _, _) = match stage.family() {
            Family::Lambda => {
                (&[include_str!("lambda.txt")], "", Some(Grammar::lambda()), "x y z 1")
            }
            Family::Rook => (&[include_str!("rook.txt")], "", None, r#"0 1 true "a" x"#),
            _ if has_state => (
                &[include_str!("state.txt"), CHAI],
                concat!(include_str!("chai-templates.txt"), include_str!("state-templates.txt")),
                Some(Grammar::chai([stage, rival])),
                r#"0 1/2 true end "a" x y z c f box"#,
            ),
            _ => (
                &[CHAI],
                include_str!("chai-templates.txt"),
                Some(Grammar::chai([stage, rival])),
                r#"0 -1 1/2 2.5 true false end "a" x y z f + first"#,
            ),
        };
        let (templates, notation) = (Templates::read(templates), Notation(stage.family()));
        Programs { probes, templates, grammar, oddities, notation, seed }
    }

    /// Well-formed programs on small integers, the simplest first.
    pub fn ordinary(&self) -> impl Iterator<Item = String> + Clone {
        let mut programs = self.section(0);
        programs.sort_by_cached_key(|program| program.split([' ', '(', ')']).count());
        programs.into_iter()
    }

    /// Other numbers, other spellings, and programs that should be refused.
    pub fn unusual(&self) -> impl Iterator<Item = String> + Clone {
        self.section(1).into_iter()
    }

    fn section(&self, index: usize) -> Vec<String> {
        let sections = self.probes.iter().filter_map(|file| file.split("\n---\n").nth(index));
        let probes = sections
            .flat_map(str::lines)
            .filter(|line| !line.is_empty() && !line.starts_with("# "));
        probes.flat_map(expand).collect()
    }

    /// Random programs that are meant to succeed. They grow with their number.
    pub fn generated(&self, numbers: Range<usize>) -> impl Iterator<Item = String> + Clone {
        numbers.filter_map(|number| self.generate(&mut self.rng(number), number))
    }

    /// Programs of every sort, a few of each before many of any. It has no end.
    pub fn wide(&self) -> impl Iterator<Item = Probe> {
        let mut streams = self.enumerated("sound", Probe::sound);
        streams.extend(self.enumerated("malformed", Probe::any));
        streams.extend(self.enumerated("deep", Probe::deep));
        // Each round then has one random program for every few enumerated ones.
        let (shares, examples) = (1 + streams.len() / 64, self.ordinary());
        let examples: Vec<_> = examples.filter_map(|it| Tree::read(&it)).collect();
        for share in 0..shares {
            let numbers = (share..).step_by(shares).take(u32::MAX as usize);
            streams.push(Box::new(numbers.filter_map(|it| self.damaged(it)).map(Probe::sound)));
            if self.notation.0 == Family::Chai {
                streams.push(self.mutants(examples.clone(), share));
            }
        }
        in_turn(streams)
    }

    /// The programs that take an interpreter a second or so.
    pub fn deepest(&self) -> impl Iterator<Item = Probe> {
        in_turn(self.enumerated("deepest", Probe::deep))
    }

    /// Programs that bear on what `witness` shows, and all sorts of others.
    pub(crate) fn evidence(
        &self,
        witness: &Trial,
        only_ordinary: bool,
    ) -> impl Iterator<Item = Probe> {
        let Probe { text, is_deep, .. } = &witness.probe;
        let around = ["(with w 1 □\n)", "(with w □\n w)", "(with w 1 (with v 2 □\n))"];
        let near =
            around.map(|outer| Probe { text: outer.replace('□', text), ..witness.probe.clone() });
        let mut streams: Vec<Stream<'_>> = vec![Box::new(self.ordinary().map(Probe::sound))];
        if only_ordinary {
            streams.push(Box::new(self.generated(0..u32::MAX as usize).map(Probe::sound)));
        } else {
            streams.push(Box::new(self.unusual().map(Probe::any)));
            let is_deep = *is_deep;
            streams.push(Box::new(self.wide().filter(move |it| is_deep || !it.is_deep)));
        }
        near.into_iter().chain(in_turn(streams))
    }

    fn enumerated(&self, set: &str, probe: fn(String) -> Probe) -> Vec<Stream<'static>> {
        let stream = |template: std::rc::Rc<templates::Template>| {
            Box::new(template.programs(self.seed).map(probe)) as Stream<'_>
        };
        self.templates.of(set).into_iter().map(stream).collect()
    }

    /// Programs mutated from `examples`, and from one another.
    fn mutants(&self, examples: Vec<Tree>, share: usize) -> Stream<'static> {
        let mut mutator = Mutator::new(examples, self.rng(share).u64(..));
        let mutants = (0..u32::MAX).filter_map(move |number| {
            let tree = mutator.mutant()?;
            let text = tree.to_string();
            if number % 8 == 0 {
                mutator.add_seed(tree);
            }
            Some(Probe::sound(text))
        });
        Box::new(mutants)
    }

    /// A random program. In every third, a part is replaced by something that may not fit.
    fn damaged(&self, number: usize) -> Option<String> {
        let rng = &mut self.rng(number);
        let program = self.generate(rng, number)?;
        if !number.is_multiple_of(3) {
            return Some(program);
        }
        let oddity = Tree::atom(pick(&self.oddities.split(' ').collect::<Vec<_>>(), rng)?);
        let damaged = self.notation.read(&program)?.edits(&|_| vec![oddity.clone()]);
        self.notation.write(pick(&damaged, rng)?)
    }

    fn generate(&self, rng: &mut Rng, number: usize) -> Option<String> {
        let size = 3 + rng.u32(..=(number + 1).ilog2()) as usize;
        match &self.grammar {
            Some(grammar) => grammar.generate(size, rng),
            None => {
                let tree = self::rook::generate(rng.u64(..), 2 * size);
                self.notation.write(&tree.printed(&mut Run::new(Limits::default())).ok()?)
            }
        }
    }

    fn rng(&self, number: usize) -> Rng {
        Rng::with_seed(Rng::with_seed(self.seed).u64(..) ^ number as u64)
    }
}

/// One program from each of the `streams`, then the next from each, and so on.
fn in_turn(streams: Vec<Stream<'_>>) -> impl Iterator<Item = Probe> {
    let mut streams = VecDeque::from(streams);
    std::iter::from_fn(move || {
        loop {
            let mut stream = streams.pop_front()?;
            if let Some(probe) = stream.next() {
                streams.push_back(stream);
                return Some(probe);
            }
        }
    })
}

/// One of `items`. `Rng::choice` would pick another on a 32-bit machine.
fn pick<'a, T>(items: &'a [T], rng: &mut Rng) -> Option<&'a T> {
    items.get(rng.u32(..items.len().max(1) as u32) as usize)
}

/// A probe once for each of the words that it has between backquotes.
fn expand(probe: &str) -> Vec<String> {
    let [before, words, after] = probe.splitn(3, '`').collect::<Vec<_>>()[..] else {
        return vec![probe.to_owned()];
    };
    words.split(' ').flat_map(|word| expand(&format!("{before}{word}{after}"))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ordinary_and_generated_programs_are_well_formed() {
        for name in ["fun+multi", "lambda", "rook-dynamic"] {
            let (stage, env) = (Stage::named(name).unwrap(), Stage::named("env").unwrap());
            let programs = Programs::of(&stage, &stage, 0);
            assert!(programs.ordinary().count() > 30 && programs.unusual().count() > 15);
            assert!(programs.generated(0..500).count() > 400);
            for program in programs.ordinary().chain(programs.generated(0..500)) {
                let parses = |stage: &Stage| {
                    stage.language().parse(&program, &mut Run::new(Limits::default())).is_ok()
                };
                assert!(parses(&stage) || parses(&env), "{program}");
            }
        }
    }

    #[test]
    fn templates_are_what_their_sets_say() {
        let [fun, state] = ["fun", "state"].map(|name| Stage::named(name).unwrap());
        let [of_fun, of_state] = [&fun, &state].map(|stage| Programs::of(stage, stage, 0));
        let parses = |stage: &Stage, it: &Probe| {
            stage.language().parse(&it.text, &mut Run::new(Limits::default())).is_ok()
        };
        for (set, should_parse) in
            [("sound", true), ("deep", true), ("deepest", true), ("malformed", false)]
        {
            let shared = of_fun.templates.of(set).len();
            let streams = of_state.enumerated(set, Probe::any);
            assert!(0 < shared && shared < streams.len());
            for (index, stream) in streams.into_iter().enumerate() {
                let stage = if index < shared { &fun } else { &state };
                let some: Vec<_> = stream.take(20).collect();
                assert!(some.iter().all(|it| !it.text.contains("${") && !it.text.contains('□')));
                assert!(
                    some.iter().any(|it| parses(stage, it) == should_parse),
                    "{}",
                    some[0].text
                );
            }
        }
    }

    #[test]
    fn the_seed_chooses_the_programs() {
        let fun = Stage::named("fun").unwrap();
        let some = |seed| Programs::of(&fun, &fun, seed).generated(0..20).collect::<Vec<_>>();
        assert_eq!(some(1), some(1));
        assert!(some(1).iter().filter(|program| some(2).contains(program)).count() < 5);
    }
}
