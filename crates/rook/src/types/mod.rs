//! Hindley-Milner type inference. Start with `infer.rs`.
//!
//! Each expression gets a type, with *unknowns* for what is not known yet. Each use of a value
//! gives an equation between two types, which `unify.rs` solves on the spot. Once a definition is
//! done, `scheme.rs` makes *generic* the unknowns that nothing else can constrain, and each use of
//! the definition gets fresh ones in their place.

mod bindings;
mod builtins;
mod explain;
mod groups;
mod infer;
mod mismatch;
mod print;
mod scheme;
mod store;
mod unify;

use chai_core::{Checked, Error, Inference, Metered, Phase, Result, Run};

use self::print::Lettering;
use self::scheme::Scheme;
use self::store::{Level, Store, Type};
use crate::scope::tree::{Block, Declarations};

/// Checking stops after this many errors.
const MAX_ERRORS: usize = 100;

/// Takes each step of inference, for `chai check --explain`.
pub type Show<'a> = &'a mut dyn FnMut(Inference) -> Result<()>;

/// The type of every variable. A REPL keeps this from one entry to the next.
#[derive(Clone, Default)]
pub struct Types {
    store: Store,
    /// By declaration.
    schemes: Vec<Scheme>,
    /// By declaration: whether a function in an earlier entry of a REPL mentions it.
    captured_earlier: Vec<bool>,
}

/// The inference of one top level.
struct Checker<'a, 's> {
    types: &'a mut Types,
    declarations: &'a Declarations,
    level: Level,
    /// Where `return` and `yield` send their values.
    enclosing: Option<Enclosing>,
    errors: Vec<Error>,
    show: Option<Show<'s>>,
    run: &'a mut Run,
}

#[derive(Clone, Copy)]
enum Enclosing {
    Function { result: Type },
    Generator { item: Type },
}

impl Types {
    /// Infers the types in a top level, and gives that of its value.
    pub fn infer(
        &mut self,
        block: &Block,
        declarations: &Declarations,
        show: Option<Show<'_>>,
        run: &mut Run,
    ) -> Result<Checked> {
        self.schemes.resize(declarations.0.len(), Scheme::default());
        let (level, enclosing, errors) = Default::default();
        let mut checker =
            Checker { types: self, declarations, level, enclosing, errors, show, run };
        let inferred = checker.restrict_newly_assigned().and_then(|()| checker.block(block, true));
        let mut errors = checker.errors;
        errors.sort_by_key(|error| error.span().start());
        let mut errors = errors.into_iter().map(|error| error.during(Phase::Check));
        if let Some(first) = errors.next() {
            return Err(first.with_others(errors));
        }
        self.captured_earlier = declarations.0.iter().map(|it| it.is_captured).collect();
        let printed = inferred.and_then(|ty| Lettering::new(&self.store).print(ty, run));
        let mut checked = Checked::default();
        checked.ty =
            Some(printed.map_err(|error| error.at(block.value_span()).during(Phase::Check))?);
        Ok(checked)
    }

    /// Each name that `block` declares and its type, in source order.
    pub fn of_names(&self, block: &Block, run: &mut Run) -> Result<Vec<(String, String)>> {
        let mut variables: Vec<_> = block.variables.iter().collect();
        variables.sort_by_key(|(name, _)| name.span());
        run.each(variables, |(name, id), run| {
            let printed = Lettering::new(&self.store).print(self.schemes[id.0].ty, run);
            let printed = printed.map_err(|error| error.at(name.span()).during(Phase::Check))?;
            Ok((name.as_str().to_owned(), printed))
        })
    }
}

impl Checker<'_, '_> {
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
