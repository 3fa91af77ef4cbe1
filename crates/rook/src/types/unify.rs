//! Unification: solves an equation between two types, by finding what their unknowns must be.

use chai_core::{Result, Run};
use rustc_hash::FxHashSet;

use super::store::{Shape, Store, Type, Unknown};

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
    /// The unknown would have to be a type that contains it.
    Occurs {
        unknown: Type,
        within: Type,
    },
}

impl Store {
    /// Makes the two types equal, or says why it cannot.
    pub fn unify(&mut self, expected: Type, found: Type, run: &mut Run) -> Result<Option<Clash>> {
        let mut equations = vec![(expected, found)];
        // Types share parts, so one equation can turn up exponentially often.
        let mut seen = FxHashSet::default();
        while let Some((expected, found)) = equations.pop() {
            run.work(1)?;
            let clash = match (self.find(expected), self.find(found)) {
                ((a, _), (b, _)) if a == b => None,
                ((a, Err(of_a)), (b, Err(of_b))) => {
                    self.merge((a, of_a), (b, of_b));
                    None
                }
                ((ty, Err(unknown)), (known, _)) | ((known, _), (ty, Err(unknown))) => {
                    self.solve((ty, unknown), known, run)?
                }
                ((expected, Ok(a)), (found, Ok(b))) => {
                    if a.head != b.head {
                        Some(Clash::Different { expected, found })
                    } else if a.parts.len() != b.parts.len() {
                        Some(Clash::Arity { expected, found })
                    } else {
                        if !a.parts.is_empty() && seen.insert((expected, found)) {
                            let parts = a.parts.iter().copied().zip(b.parts.iter().copied());
                            equations.extend(parts.rev());
                        }
                        None
                    }
                }
            };
            if clash.is_some() {
                return Ok(clash);
            }
        }
        Ok(None)
    }

    /// Makes two unknowns one. The shorter chain is hung on the longer, so chains stay short.
    fn merge(&mut self, a: (Type, Unknown), b: (Type, Unknown)) {
        let keeps_a = (a.1.rank, b.1.number) > (b.1.rank, a.1.number);
        let ((kept, mut unknown), (other, of_other)) = if keeps_a { (a, b) } else { (b, a) };
        unknown.level = unknown.level.min(of_other.level);
        unknown.rank = unknown.rank.max(of_other.rank + 1);
        self.set(kept, Shape::Unknown(unknown));
        self.set(other, Shape::Same(kept));
    }

    /// Makes an unknown stand for `known`, unless it occurs there. Whatever could reach the
    /// unknown can now reach those in `known`, so they move out to its level.
    fn solve(
        &mut self,
        (ty, Unknown { level, .. }): (Type, Unknown),
        known: Type,
        run: &mut Run,
    ) -> Result<Option<Clash>> {
        for (inner, unknown) in self.unknowns_in(known, run)? {
            if inner == ty {
                return Ok(Some(Clash::Occurs { unknown: ty, within: known }));
            }
            if unknown.level > level {
                self.set(inner, Shape::Unknown(Unknown { level, ..unknown }));
            }
        }
        self.set(ty, Shape::Same(known));
        Ok(None)
    }

    /// The unknowns in `ty`, each once, from left to right.
    pub fn unknowns_in(&self, ty: Type, run: &mut Run) -> Result<Vec<(Type, Unknown)>> {
        let (mut unknowns, mut seen) = (Vec::new(), FxHashSet::default());
        let mut to_visit = vec![ty];
        while let Some(ty) = to_visit.pop() {
            run.work(1)?;
            match self.find(ty) {
                (_, Ok(known)) if known.closed_size.is_some() => {}
                (ty, _) if !seen.insert(ty) => {}
                (_, Ok(known)) => to_visit.extend(known.parts.iter().rev()),
                (ty, Err(unknown)) => unknowns.push((ty, unknown)),
            }
        }
        Ok(unknowns)
    }
}
