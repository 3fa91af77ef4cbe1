//! Mutation-based fuzzing: new programs from old ones, in a language of which only examples are
//! known.

use fastrand::Rng;

use super::pick;
use crate::tree::Tree;

/// Larger programs find little more, and take longer to shrink.
const MAX_ATOMS: usize = 48;

/// Where a part is: the position in each list on the way to it.
type Path = Vec<usize>;

pub struct Mutator {
    rng: Rng,
    /// The programs that were given, and then those that were added.
    corpus: Vec<Tree>,
    given: usize,
    /// The words that a whole example starts with. A list that starts with one is an expression.
    keywords: Vec<Tree>,
    literals: Vec<Tree>,
}

impl Mutator {
    pub fn new(examples: impl IntoIterator<Item = Tree>, seed: u64) -> Mutator {
        let corpus: Vec<Tree> = examples.into_iter().collect();
        let (mut keywords, mut literals) =
            (Vec::new(), ["0", "1", "2", "-1"].map(Tree::atom).to_vec());
        for example in &corpus {
            keywords.extend_from_slice(example.keyword_and_parts().0);
            for (_, part) in parts(example) {
                if part.is_literal() && !literals.contains(part) {
                    literals.push(part.clone());
                }
            }
        }
        keywords.sort_by_key(Tree::to_string);
        keywords.dedup();
        Mutator { rng: Rng::with_seed(seed), given: corpus.len(), corpus, keywords, literals }
    }

    /// Lets later programs be grown from `program`.
    pub fn add_seed(&mut self, program: Tree) {
        self.corpus.push(program);
    }

    /// Grows no more from programs that have a part like any large one of `program`.
    pub fn avoid(&mut self, program: &Tree) {
        let large = |(_, part): &(Path, &Tree)| !part.items().is_empty() && part.atoms() >= 3;
        let calls_itself =
            |part: &Tree| part.items().iter().skip(1).any(|it| *it == part.items()[0]);
        let avoided: Vec<_> = parts(program).into_iter().filter(large).map(|(_, it)| it).collect();
        let is_clear = |tree: &Tree| {
            parts(tree).iter().all(|(_, part)| !avoided.contains(part) && !calls_itself(part))
        };
        let added = self.corpus.split_off(self.given);
        if self.corpus.iter().any(is_clear) {
            self.corpus.retain(is_clear);
        }
        self.given = self.corpus.len();
        self.corpus.extend(added.into_iter().filter(is_clear));
    }

    /// A program that differs from one in the corpus by a change or two.
    pub fn mutant(&mut self) -> Option<Tree> {
        let mut program = self.seed()?;
        for _ in 0..self.rng.u8(1..=2) {
            program = self.changed(&program)?;
        }
        Some(program).filter(|program| program.atoms() <= MAX_ATOMS)
    }

    fn seed(&mut self) -> Option<Tree> {
        let among = if self.rng.u8(..3) == 0 { &self.corpus[..self.given] } else { &self.corpus };
        // The smaller of two, so that programs do not swell.
        let (one, other) = (pick(among, &mut self.rng)?, pick(among, &mut self.rng)?);
        Some(std::cmp::min_by_key(one, other, |it| it.atoms()).clone())
    }

    fn changed(&mut self, program: &Tree) -> Option<Tree> {
        let (path, part) = self.expression(program)?;
        let new = match self.rng.u8(..18) {
            // Nest: the part goes inside another program.
            0..5 => {
                let outer = self.seed()?;
                replaced(&outer, &self.expression(&outer)?.0, part)
            }
            // Splice: a part of another program takes its place.
            5..7 => {
                let donor = self.seed()?;
                self.expression(&donor)?.1.clone()
            }
            7..10 => self.name(program)?,
            10..12 => pick(&self.literals, &mut self.rng)?.clone(),
            12 => {
                let (elsewhere, other) = self.expression(program)?;
                if elsewhere.starts_with(&path) || path.starts_with(&elsewhere) {
                    return None;
                }
                return Some(replaced(&replaced(program, &path, other), &elsewhere, part));
            }
            // Two names become one, so that they collide.
            13 => return Some(renamed(program, &self.name(program)?, &self.name(program)?)),
            14 => {
                let keyword = pick(&self.keywords, &mut self.rng)?.clone();
                part.with_items([&[keyword], part.items().get(1..)?].concat())
            }
            // A keyword is used as a name.
            15 => {
                let keyword = pick(&self.keywords, &mut self.rng)?.clone();
                return Some(renamed(program, &self.name(program)?, &keyword));
            }
            16 => self.new_literal()?,
            // A part too few, or one too many.
            _ => {
                let mut items = part.items().to_vec();
                if self.rng.bool() {
                    items.pop()?;
                } else {
                    items.push(items.last().map(|_| Tree::atom("1"))?);
                }
                part.with_items(items)
            }
        };
        Some(replaced(program, &path, &new))
    }

    /// A string or an integer like one in the examples, with something that readers get wrong.
    fn new_literal(&mut self) -> Option<Tree> {
        let old = pick(&self.literals, &mut self.rng)?.as_atom()?;
        let (stem, endings): (_, &[&str]) = match old.strip_suffix('"') {
            Some(open) => (open, &[r#" ""#, r#";""#, r#"(""#, r#"\n""#, r#"\\""#, r#"\"""#]),
            None if old.parse::<i64>().is_ok() => (old, &["0/4", "257", "9007199254740993", "x"]),
            None => return None,
        };
        Some(Tree::atom(&format!("{stem}{}", pick(endings, &mut self.rng)?)))
    }

    /// A part of `program` that is likely to be an expression.
    fn expression<'a>(&mut self, program: &'a Tree) -> Option<(Path, &'a Tree)> {
        let mut all = parts(program);
        let is_last = |path: &[usize]| match path.split_last() {
            Some((last, outer)) => *last > 0 && last + 1 == at(program, outer).items().len(),
            None => true,
        };
        if self.rng.u8(..5) > 0 {
            all.retain(|(path, part)| {
                let head = part.items().first();
                part.is_literal()
                    || is_last(path)
                    || head.is_some_and(|it| self.keywords.contains(it))
            });
        }
        pick(&all, &mut self.rng).cloned()
    }

    /// A name that `program` has.
    fn name(&mut self, program: &Tree) -> Option<Tree> {
        let mut all = parts(program);
        all.retain(|(_, part)| part.as_atom().is_some() && !part.is_literal());
        pick(&all, &mut self.rng).map(|(_, name)| (*name).clone())
    }
}

/// `tree` and all its parts but keywords.
fn parts(tree: &Tree) -> Vec<(Path, &Tree)> {
    let mut all = vec![(Path::new(), tree)];
    let mut done = 0;
    while let Some((path, outer)) = all.get(done).cloned() {
        let inner = outer.items().iter().enumerate().skip(outer.keyword_and_parts().0.len());
        all.extend(inner.map(|(index, part)| ([&path[..], &[index]].concat(), part)));
        done += 1;
    }
    all
}

fn at<'a>(tree: &'a Tree, path: &[usize]) -> &'a Tree {
    path.iter().fold(tree, |outer, &index| &outer.items()[index])
}

fn replaced(tree: &Tree, path: &[usize], new: &Tree) -> Tree {
    let Some((&index, rest)) = path.split_first() else { return new.clone() };
    let mut items = tree.items().to_vec();
    items[index] = replaced(&items[index], rest, new);
    tree.with_items(items)
}

fn renamed(tree: &Tree, old: &Tree, new: &Tree) -> Tree {
    match tree {
        Tree::Atom(_) => if tree == old { new } else { tree }.clone(),
        Tree::List(_, items) => {
            tree.with_items(items.iter().map(|it| renamed(it, old, new)).collect())
        }
    }
}
