//! Unification: solves an equation between two types, by finding what their type variables must be.

use std::collections::HashSet;

use chai_core::{Result, Run, Span};

use super::table::{Entry, Head, Shape, Type, TypeTable, TypeVar};

/// Why two types cannot be made equal. The types in it may be parts of those two.
pub enum Clash {
    Different {
        expected: Type,
        found: Type,
    },
    /// Two functions take different numbers of parameters.
    Arity {
        expected: Type,
        found: Type,
    },
    /// The type variable would have to be a type that contains it.
    Occurs {
        type_var: Type,
        within: Type,
    },
}

impl Clash {
    /// The two types that disagree, the one that was found first.
    pub fn sides(&self) -> [Type; 2] {
        match *self {
            Clash::Different { expected, found } | Clash::Arity { expected, found } => {
                [found, expected]
            }
            Clash::Occurs { type_var, within } => [within, type_var],
        }
    }
}

impl TypeTable {
    /// Makes the two types equal, or says why it cannot, and which list is behind that if one is.
    /// `list` is the one whose items the two are.
    pub fn unify(
        &mut self,
        expected: Type,
        found: Type,
        list: Option<Span>,
        run: &mut Run,
    ) -> Result<Option<(Clash, Option<Span>)>> {
        let mut equations = vec![(expected, found, list)];
        // Types share parts, so one equation can turn up exponentially often.
        let mut seen = HashSet::new();
        while let Some((expected, found, list)) = equations.pop() {
            run.work(1)?;
            let list = list.or(self.list_behind(expected));
            let either_list = list.or(self.list_behind(found));
            let clash = match (self.find(expected), self.find(found)) {
                ((a, _), (b, _)) if a == b => None,
                ((a, Err(of_a)), (b, Err(of_b))) => {
                    self.merge((a, of_a), (b, of_b), either_list);
                    None
                }
                ((ty, Err(type_var)), (known, _)) | ((known, _), (ty, Err(type_var))) => {
                    self.change(ty).list = either_list;
                    self.solve((ty, type_var), known, run)?
                }
                ((expected, Ok(a)), (found, Ok(b))) => {
                    if a.head == b.head && a.parts.len() == b.parts.len() {
                        if seen.insert((expected, found)) {
                            let parts = a.parts.iter().zip(&b.parts).rev();
                            equations.extend(parts.map(|(a, b)| (*a, *b, list)));
                        }
                        None
                    } else if a.head == Head::Function && b.head == Head::Function {
                        Some(Clash::Arity { expected, found })
                    } else {
                        Some(Clash::Different { expected, found })
                    }
                }
            };
            if let Some(clash) = clash {
                return Ok(Some((clash, list)));
            }
        }
        Ok(None)
    }

    /// Makes two type variables one. The shorter chain is hung on the longer, so chains stay short.
    fn merge(&mut self, a: (Type, TypeVar), b: (Type, TypeVar), list: Option<Span>) {
        let keeps_a = (a.1.rank, b.1.number) > (b.1.rank, a.1.number);
        let ((kept, mut type_var), (other, of_other)) = if keeps_a { (a, b) } else { (b, a) };
        type_var.level = type_var.level.min(of_other.level);
        type_var.rank = type_var.rank.max(of_other.rank + 1);
        let searched = self.entry(kept).searched.or(self.entry(other).searched);
        *self.change(kept) = Entry { shape: Shape::TypeVar(type_var), searched, list };
        self.change(other).shape = Shape::Link(kept);
    }

    /// Makes a type variable stand for `known`, unless it occurs there. Whatever could reach the
    /// type variable can now reach those in `known`, so they move out to its level.
    fn solve(
        &mut self,
        (ty, TypeVar { level, .. }): (Type, TypeVar),
        known: Type,
        run: &mut Run,
    ) -> Result<Option<Clash>> {
        // A type variable that no search has met is in no type that has been searched. Without
        // this, each of a nest of functions would search the types of all those inside it again.
        let is_new = self.entry(ty).searched.is_none();
        let is_done =
            |entry: &Entry| is_new && entry.searched.is_some_and(|deepest| deepest <= level);
        for part in self.open_parts(known, is_done, run)? {
            if part == ty {
                return Ok(Some(Clash::Occurs { type_var: ty, within: known }));
            }
            let entry = self.change(part);
            entry.searched = Some(entry.searched.map_or(level, |deepest| deepest.min(level)));
            if let Shape::TypeVar(type_var) = &mut entry.shape {
                type_var.level = type_var.level.min(level);
            }
        }
        self.change(ty).shape = Shape::Link(known);
        Ok(None)
    }

    /// The type variables in `ty`, each once, from left to right.
    pub fn unknowns_in(&self, ty: Type, run: &mut Run) -> Result<Vec<(Type, TypeVar)>> {
        let parts = self.open_parts(ty, |_| false, run)?.into_iter();
        Ok(parts.filter_map(|part| Some((part, self.find(part).1.err()?))).collect())
    }

    /// `ty` and all its parts, each once, but for those that have no type variables or are to be
    /// skipped.
    fn open_parts(
        &self,
        ty: Type,
        skip: impl Fn(&Entry) -> bool,
        run: &mut Run,
    ) -> Result<Vec<Type>> {
        let (mut parts, mut seen) = (Vec::new(), HashSet::new());
        let mut to_visit = vec![ty];
        while let Some(ty) = to_visit.pop() {
            run.work(1)?;
            let (ty, known) = self.find(ty);
            let is_closed = known.is_ok_and(|known| known.closed_size.is_some());
            if !is_closed && !skip(self.entry(ty)) && seen.insert(ty) {
                parts.push(ty);
                to_visit.extend(known.iter().flat_map(|known| known.parts.iter().rev()));
            }
        }
        Ok(parts)
    }
}
