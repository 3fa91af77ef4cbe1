//! The lambda calculus as a textbook defines it, to hold the real one to. It uses de Bruijn
//! indices, so it shares no idea with the crate, and has no names to get wrong.

use chai_lambda::Strategy;
use fastrand::Rng;

#[derive(Clone)]
pub enum Term {
    /// A free variable or a number.
    Inert(&'static str),
    /// How many `lam`s stand between this and its own.
    Bound(usize),
    Lam(Box<Term>),
    App(Box<Term>, Box<Term>),
}
use Term::*;

fn app(function: Term, argument: Term) -> Term {
    App(Box::new(function), Box::new(argument))
}

/// Few names, some of which look like the result of renaming another.
const NAMES: [&str; 4] = ["x", "y", "x1", "y1"];

/// A random term, and its text with every parenthesis written.
pub fn random(rng: &mut Rng, size: usize, scope: &mut Vec<&'static str>) -> (Term, String) {
    let name = NAMES[rng.usize(..NAMES.len()).min(rng.usize(..NAMES.len()))];
    if size == 0 {
        let word = if rng.u8(..10) == 0 { "7" } else { name };
        let index = scope.iter().rev().position(|bound| *bound == word);
        (index.map_or(Inert(word), Bound), word.to_owned())
    } else if rng.u8(..9) < 4 {
        scope.push(name);
        let (body, text) = random(rng, size - 1, scope);
        scope.pop();
        (Lam(Box::new(body)), format!("(lam {name} {text})"))
    } else {
        let left = rng.usize(..size);
        let (function, argument) = (random(rng, left, scope), random(rng, size - 1 - left, scope));
        (app(function.0, argument.0), format!("({} {})", function.1, argument.1))
    }
}

impl Term {
    /// The result and the reductions that it took, unless those are more than `most`.
    pub fn evaluate(mut self, strategy: Strategy, most: u64) -> Option<(Term, u64)> {
        for steps in 0..=most {
            match self.step(strategy) {
                Some(next) if next.text(0).len() > 10_000 => return None,
                Some(next) => self = next,
                None => return Some((self, steps)),
            }
        }
        None
    }

    fn step(&self, strategy: Strategy) -> Option<Term> {
        let App(function, argument) = self else {
            let Lam(body) = self else { return None };
            return (strategy == Strategy::Normal)
                .then(|| body.step(strategy))?
                .map(Box::new)
                .map(Lam);
        };
        let here = || if let Lam(body) = &**function { Some(body.put(0, argument)) } else { None };
        let left = || Some(app(function.step(strategy)?, (**argument).clone()));
        let right = || Some(app((**function).clone(), argument.step(strategy)?));
        match strategy {
            Strategy::Value => left().or_else(right).or_else(here),
            Strategy::Name => here().or_else(left),
            _ => here().or_else(left).or_else(right),
        }
    }

    fn put(&self, index: usize, argument: &Term) -> Term {
        match self {
            Bound(found) if *found == index => argument.shift(index, 0),
            Bound(found) if *found > index => Bound(found - 1),
            Lam(body) => Lam(Box::new(body.put(index + 1, argument))),
            App(left, right) => app(left.put(index, argument), right.put(index, argument)),
            _ => self.clone(),
        }
    }

    fn shift(&self, by: usize, from: usize) -> Term {
        match self {
            Bound(found) if *found >= from => Bound(found + by),
            Lam(body) => Lam(Box::new(body.shift(by, from + 1))),
            App(left, right) => app(left.shift(by, from), right.shift(by, from)),
            _ => self.clone(),
        }
    }

    /// The term with a name of its own for the `lam` at each `depth`.
    pub fn text(&self, depth: usize) -> String {
        match self {
            Inert(word) => (*word).to_owned(),
            Bound(index) => format!("v{}", depth - 1 - index),
            Lam(body) => format!("(lam v{depth} {})", body.text(depth + 1)),
            App(left, right) => format!("({} {})", left.text(depth), right.text(depth)),
        }
    }
}
