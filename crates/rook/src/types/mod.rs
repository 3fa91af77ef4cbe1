//! Hindley-Milner type inference. Start with `infer.rs`.
//!
//! Each expression gets a type, with *type variables* for what is not known yet. Each use of a
//! value gives an equation between two types, which `unify.rs` solves on the spot. Once a
//! definition is done, `scheme.rs` makes *generic* the type variables that nothing else can
//! constrain, and each use of the definition gets fresh ones in their place.

mod advice;
mod bindings;
mod builtins;
mod data;
mod explain;
mod groups;
mod infer;
mod mismatch;
mod print;
mod scheme;
mod table;
mod unify;

use std::collections::HashSet;

use chai_core::{Checked, Error, Inference, Metered, Phase, Result, Run, Span};

use self::print::Lettering;
use self::scheme::Scheme;
use self::table::{Level, Type, TypeTable};
use crate::scope::tree::{Block, DeclarationId, Declarations};
use crate::undoable::Undoable;

/// Checking stops after this many errors.
const MAX_ERRORS: usize = 100;

/// Takes each step of inference, for `chai check --explain`.
pub type Show<'a> = &'a mut dyn FnMut(Inference) -> Result<()>;

/// The type of every variable. A REPL keeps this from one entry to the next.
#[derive(Default)]
pub struct Types {
    table: TypeTable,
    /// By declaration.
    schemes: Undoable<Scheme>,
}

/// The inference of one top level.
struct Checker<'a, 's> {
    types: &'a mut Types,
    declarations: &'a Declarations,
    level: Level,
    /// Where `return` and `yield` send their values.
    enclosing: Option<Enclosing>,
    /// The variables of each `let` whose right side is computed.
    computed: HashSet<DeclarationId>,
    errors: Vec<Error>,
    /// What the errors have said already.
    blamed_lists: HashSet<Span>,
    advice_given: HashSet<String>,
    show: Option<Show<'s>>,
    run: &'a mut Run,
}

#[derive(Clone, Copy)]
enum Enclosing {
    Function { result: Type },
    Generator { item: Type },
}

/// How much to say of a top level that passes.
pub enum Report<'s> {
    /// The type of its value.
    Value,
    /// Also the type of each name, with notes, and each step of inference if they are wanted.
    Names(Option<Show<'s>>),
}

impl Types {
    /// Infers the types in a top level.
    pub fn infer(
        &mut self,
        block: &Block,
        declarations: &Declarations,
        report: Report<'_>,
        run: &mut Run,
    ) -> Result<Checked> {
        while self.schemes.len() < declarations.0.len() {
            self.schemes.push(Scheme::default());
        }
        let (wants_names, show) = match report {
            Report::Value => (false, None),
            Report::Names(show) => (true, show),
        };
        let (level, enclosing, computed, errors, blamed_lists, advice_given) = Default::default();
        let mut checker = Checker {
            types: self,
            declarations,
            level,
            enclosing,
            computed,
            errors,
            blamed_lists,
            advice_given,
            show,
            run,
        };
        checker
            .top_level(block, wants_names)
            .map_err(|error| error.at(block.value_span()).during(Phase::Check))
    }

    /// Makes all that has been inferred last.
    pub fn commit(&mut self) {
        self.table.entries.commit();
        self.schemes.commit();
    }

    /// Forgets all that has been inferred since the last commit.
    pub fn undo(&mut self) {
        self.table.undo();
        self.table.entries.undo();
        self.schemes.undo();
    }
}

impl Checker<'_, '_> {
    fn top_level(&mut self, block: &Block, wants_names: bool) -> Result<Checked> {
        let inferred = self.restrict_newly_assigned().and_then(|()| self.block(block, true));
        self.errors.sort_by_key(|error| error.span().start());
        let mut errors = std::mem::take(&mut self.errors).into_iter();
        if let Some(first) = errors.next() {
            return Err(first.with_others(errors.map(|error| error.during(Phase::Check))));
        }
        let mut checked = Checked::default();
        checked.ty = Some(Lettering::new(&self.types.table).print(inferred?, self.run)?);
        if wants_names {
            (checked.names, checked.notes) = (self.names(block)?, self.notes(block)?);
        }
        Ok(checked)
    }

    /// Each name that `block` declares and its type, in source order.
    fn names(&mut self, block: &Block) -> Result<Vec<(String, String)>> {
        let mut variables: Vec<_> = block.variables.iter().collect();
        variables.sort_by_key(|(name, _)| name.span());
        self.each(variables, |(name, id), it| {
            let printed = Lettering::new(&it.types.table).print(it.types.schemes[id.0].ty, it.run);
            Ok((name.as_str().to_owned(), printed.map_err(|error| error.at(name.span()))?))
        })
    }

    /// Notes a mistake. Inference carries on, to find the mistakes that do not depend on it.
    fn report(&mut self, error: Error) -> Result<()> {
        if self.errors.len() + 1 < MAX_ERRORS {
            self.errors.push(error);
            return Ok(());
        }
        let help = format!("checking stopped here, after {MAX_ERRORS} errors");
        self.errors.push(error.clone().with_help(help));
        Err(error)
    }
}

impl Metered for Checker<'_, '_> {
    fn run(&mut self) -> &mut Run {
        self.run
    }
}
