//! Types. They live in one table and refer to each other by position, so solving a type variable
//! changes every type that mentions it at once. A solved variable links to its solution, as in
//! union-find.

use std::collections::BTreeSet;

use chai_core::Span;

use crate::scope::tree::{Builtin, TypeName};
use crate::undoable::Undoable;

/// A position in the [`TypeTable`].
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Type(usize);

/// How many definitions that may be generalized enclose a point.
pub type Level = u32;
/// The level of a type variable that has been generalized.
pub const GENERIC: Level = Level::MAX;

#[derive(Clone)]
pub struct Entry {
    pub shape: Shape,
    /// Set once a type variable has been solved as a type that has this in it. No type variable in
    /// this is deeper than that level.
    pub searched: Option<Level>,
    /// A list that made this the same as another type, by having both as items.
    pub list: Option<Span>,
}

#[derive(Clone)]
pub enum Shape {
    TypeVar(TypeVar),
    /// A type variable that has been solved.
    Link(Type),
    Known(Known),
}

#[derive(Clone, Copy)]
pub struct TypeVar {
    /// The 7 of `t7`.
    pub number: usize,
    /// The outermost level from which it can be reached.
    pub level: Level,
    /// The length of the longest chain of [`Shape::Link`] that ends here.
    pub rank: u8,
}

#[derive(Clone)]
pub struct Known {
    pub head: Head,
    /// A list's item, a tuple's parts, a declared type's arguments, or a function's parameters and
    /// then its result.
    pub parts: Vec<Type>,
    pub origin: Origin,
    /// Its size when written out, if there are no type variables in it to look for.
    pub closed_size: Option<usize>,
}

#[derive(Clone, PartialEq)]
pub enum Head {
    Int,
    Bool,
    String,
    Void,
    List,
    Tuple,
    Function,
    Declared(TypeName),
}

/// Where a type came from, and why. An error shows this for both of the types that disagree.
pub type Origin = (Span, Cause);

#[derive(Clone, Copy, PartialEq)]
pub enum Cause {
    /// A literal, a list, a tuple, a constructor or a function is written here.
    Written,
    Annotation,
    Field,
    Pattern,
    TakenBy(Builtin),
    GivenBy(Builtin),
    Condition,
    /// What is called may be a variable that hides this built-in.
    Called(Option<Builtin>),
    Looped,
    Generator,
    NoValue,
    NoElse,
}

#[derive(Default)]
pub struct TypeTable {
    pub entries: Undoable<Entry>,
    type_vars: usize,
    /// What each change since [`TypeTable::commit`] replaced.
    trail: Vec<(Type, Entry)>,
}

impl TypeTable {
    fn add(&mut self, shape: Shape) -> Type {
        Type(self.entries.push(Entry { shape, searched: None, list: None }))
    }

    pub fn entry(&self, ty: Type) -> &Entry {
        &self.entries[ty.0]
    }

    /// The entry of `ty`, for a change that [`TypeTable::undo`] can take back.
    pub fn change(&mut self, ty: Type) -> &mut Entry {
        self.trail.push((ty, self.entries[ty.0].clone()));
        &mut self.entries[ty.0]
    }

    pub fn fresh(&mut self, level: Level) -> Type {
        self.type_vars += 1;
        self.add(Shape::TypeVar(TypeVar { number: self.type_vars, level, rank: 0 }))
    }

    pub fn known(&mut self, head: Head, parts: Vec<Type>, origin: Origin) -> Type {
        let closed_size = parts.iter().try_fold(OWN_SIZE, |size: usize, part| {
            Some(size.saturating_add(self.find(*part).1.ok()?.closed_size?))
        });
        self.add(Shape::Known(Known { head, parts, origin, closed_size }))
    }

    /// Follows solved type variables to what `ty` stands for now.
    pub fn find(&self, mut ty: Type) -> (Type, Result<&Known, TypeVar>) {
        loop {
            match &self.entry(ty).shape {
                Shape::Link(other) => ty = *other,
                Shape::Known(known) => return (ty, Ok(known)),
                Shape::TypeVar(type_var) => return (ty, Err(*type_var)),
            }
        }
    }

    /// The list, if any, that has a part in what `ty` stands for.
    pub fn list_behind(&self, mut ty: Type) -> Option<Span> {
        while let Entry { shape: Shape::Link(other), list: None, .. } = self.entry(ty) {
            ty = *other;
        }
        self.entry(ty).list
    }

    /// `ty` again, with `list` behind it.
    pub fn because_of(&mut self, list: Span, ty: Type) -> Type {
        Type(self.entries.push(Entry { shape: Shape::Link(ty), searched: None, list: Some(list) }))
    }

    /// The type variables that were solved since the last commit, each with its number.
    pub fn solved(&self) -> Vec<(usize, Type)> {
        let solved = self.trail.iter().filter_map(|(ty, old)| {
            let Shape::TypeVar(old) = old.shape else { return None };
            matches!(self.entry(*ty).shape, Shape::Link(_)).then_some((old.number, *ty))
        });
        BTreeSet::from_iter(solved).into_iter().collect()
    }

    pub fn commit(&mut self) {
        self.trail.clear();
    }

    /// Takes back the changes since the last commit.
    pub fn undo(&mut self) {
        for (ty, old) in self.trail.drain(..).rev() {
            self.entries[ty.0] = old;
        }
    }
}

/// A known type takes at least this many bytes to write, besides its parts.
pub const OWN_SIZE: usize = 2;
