//! Types. They live in one table and refer to each other by position, so solving an unknown
//! changes every type that mentions it at once.

use chai_core::Span;
use smallvec::SmallVec;

use crate::scope::tree::Builtin;

/// A position in the [`Store`].
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Type(usize);

/// How many definitions that may be generalized enclose a point.
pub type Level = u32;
/// The level of an unknown that has been generalized.
pub const GENERIC: Level = Level::MAX;

pub type Parts = SmallVec<[Type; 2]>;

#[derive(Clone)]
pub enum Shape {
    Unknown(Unknown),
    /// An unknown that has been solved.
    Same(Type),
    Known(Known),
}

#[derive(Clone, Copy)]
pub struct Unknown {
    /// The 7 of `t7`.
    pub number: usize,
    /// The outermost level from which it can be reached.
    pub level: Level,
    /// The length of the longest chain of [`Shape::Same`] that ends here.
    pub rank: u8,
}

#[derive(Clone)]
pub struct Known {
    pub head: Head,
    /// A list's item, or a function's parameters and then its result.
    pub parts: Parts,
    pub origin: Origin,
    /// Its size when written out, if there are no unknowns in it to look for.
    pub closed_size: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Head {
    Int,
    Bool,
    String,
    Void,
    List,
    Function,
}

/// Where a type came from, and why. An error shows this for both of the types that disagree.
pub type Origin = (Span, Cause);

#[derive(Clone, Copy, PartialEq)]
pub enum Cause {
    /// A literal, a list or a function is written here.
    Written,
    Annotation,
    TakenBy(Builtin),
    GivenBy(Builtin),
    Condition,
    Called,
    Looped,
    Generator,
    NoValue,
    NoElse,
}

#[derive(Clone, Default)]
pub struct Store {
    shapes: Vec<Shape>,
    unknowns: usize,
    /// What each change since [`Store::commit`] replaced.
    trail: Vec<(Type, Unknown)>,
}

impl Store {
    fn add(&mut self, shape: Shape) -> Type {
        self.shapes.push(shape);
        Type(self.shapes.len() - 1)
    }

    pub fn unknown(&mut self, level: Level) -> Type {
        self.unknowns += 1;
        self.add(Shape::Unknown(Unknown { number: self.unknowns, level, rank: 0 }))
    }

    pub fn known(&mut self, head: Head, parts: Parts, origin: Origin) -> Type {
        let closed_size = parts.iter().try_fold(OWN_SIZE, |size: usize, part| {
            Some(size.saturating_add(self.find(*part).1.ok()?.closed_size?))
        });
        self.add(Shape::Known(Known { head, parts, origin, closed_size }))
    }

    /// Follows solved unknowns to what `ty` stands for now.
    pub fn find(&self, mut ty: Type) -> (Type, Result<&Known, Unknown>) {
        loop {
            match &self.shapes[ty.0] {
                Shape::Same(other) => ty = *other,
                Shape::Known(known) => return (ty, Ok(known)),
                Shape::Unknown(unknown) => return (ty, Err(*unknown)),
            }
        }
    }

    /// Changes an unknown. Nothing else ever changes.
    pub fn set(&mut self, unknown: Type, shape: Shape) {
        if let Shape::Unknown(old) = std::mem::replace(&mut self.shapes[unknown.0], shape) {
            self.trail.push((unknown, old));
        }
    }

    /// The unknowns that were solved since the last commit, each with its number.
    pub fn solved(&self) -> Vec<(usize, Type)> {
        let is_solved = |(ty, _): &&(Type, Unknown)| matches!(self.shapes[ty.0], Shape::Same(_));
        let mut solved: Vec<_> =
            self.trail.iter().filter(is_solved).map(|(ty, old)| (old.number, *ty)).collect();
        solved.sort();
        solved.dedup();
        solved
    }

    pub fn commit(&mut self) {
        self.trail.clear();
    }

    /// Takes back the changes since the last commit.
    pub fn undo(&mut self) {
        for (ty, old) in self.trail.drain(..).rev() {
            self.shapes[ty.0] = Shape::Unknown(old);
        }
    }
}

/// A known type takes at least this many bytes to write, besides its parts.
pub const OWN_SIZE: usize = 2;
