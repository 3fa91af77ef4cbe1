//! Let-polymorphism: a definition's type may be *generic*, and so fit each use differently.
//!
//! A type variable may be generalized only if nothing outside the definition can reach it. To tell
//! without searching, each has a level. One that is made inside a definition starts deeper than
//! the definition, and unification moves it out if something outside gets hold of it.

use std::collections::HashMap;

use chai_core::wording::bytes;
use chai_core::{Error, Kind, Metered, Result, Run};

use super::table::{GENERIC, Level, OWN_SIZE, Shape, Type, TypeTable, TypeVar};

/// The type of a variable.
#[derive(Clone, Copy, Default)]
pub struct Scheme {
    pub ty: Type,
    /// Whether any type variable in it has been generalized.
    pub is_generic: bool,
}

impl From<Type> for Scheme {
    fn from(ty: Type) -> Scheme {
        Scheme { ty, is_generic: false }
    }
}

impl TypeTable {
    /// Generalizes the type variables in `ty` that lie deeper than `level`.
    pub fn generalize(&mut self, ty: Type, level: Level, run: &mut Run) -> Result<Scheme> {
        self.admit(ty, run)?;
        let mut scheme = Scheme::from(ty);
        for (ty, type_var) in self.unknowns_in(ty, run)? {
            if type_var.level > level {
                self.change(ty).shape = Shape::TypeVar(TypeVar { level: GENERIC, ..type_var });
                scheme.is_generic = true;
            }
        }
        self.commit();
        Ok(scheme)
    }

    /// The type for one use: a copy, with a fresh type variable for each generic one.
    pub fn instantiate(&mut self, scheme: Scheme, level: Level, run: &mut Run) -> Result<Type> {
        match scheme.is_generic {
            true => self.copy(scheme.ty, level, &mut HashMap::new(), run),
            false => Ok(scheme.ty),
        }
    }

    fn copy(
        &mut self,
        ty: Type,
        level: Level,
        copies: &mut HashMap<Type, Type>,
        run: &mut Run,
    ) -> Result<Type> {
        let (list, (ty, found)) = (self.list_behind(ty), self.find(ty));
        let copy = match found {
            _ if let Some(copy) = copies.get(&ty) => *copy,
            Err(type_var) if type_var.level == GENERIC => self.fresh(level),
            Ok(known) if known.closed_size.is_none() => {
                let mut known = known.clone();
                for part in &mut known.parts {
                    *part = run.nested(|run| self.copy(*part, level, copies, run))?;
                }
                self.known(known.head, known.parts, known.origin)
            }
            Ok(_) | Err(_) => ty,
        };
        copies.insert(ty, copy);
        Ok(list.map_or(copy, |list| self.because_of(list, copy)))
    }

    /// Checks that `ty` is small enough to print. A few definitions can make one that is not.
    fn admit(&self, ty: Type, run: &mut Run) -> Result<()> {
        let limit = run.limits().max_value;
        if self.size(ty, &mut HashMap::new(), run)? <= limit {
            return Ok(());
        }
        let message = format!("this would have a type longer than the limit of {}", bytes(limit));
        Err(Error::new(Kind::Limit, message).with_help(
            "a definition that uses the one before it twice can double the type, or worse",
        ))
    }

    fn size(&self, ty: Type, sizes: &mut HashMap<Type, usize>, run: &mut Run) -> Result<usize> {
        let (ty, Ok(known)) = self.find(ty) else { return Ok(1) };
        if let Some(size) = known.closed_size.or(sizes.get(&ty).copied()) {
            return Ok(size);
        }
        let mut size = OWN_SIZE;
        for part in &known.parts {
            size = size.saturating_add(run.nested(|run| self.size(*part, sizes, run))?);
        }
        sizes.insert(ty, size);
        Ok(size)
    }
}
