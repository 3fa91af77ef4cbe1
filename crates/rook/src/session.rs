//! A REPL's memory.
//!
//! Each entry is a block inside the one before, so defining a name again shadows it, and what was
//! defined earlier goes on meaning the old one.

use std::rc::Rc;

use chai_core::cycles::Collector;
use chai_core::{Answer, Checked, Phase, Result, Run, Session};

use crate::eval::{Env, Interpreter};
use crate::front_end::{answer, check};
use crate::scope::tree::Block;
use crate::scope::{Names, Setting, resolve};
use crate::syntax::parse_entry;
use crate::types::{Report, Types};

#[derive(Default)]
pub struct Repl {
    names: Names,
    types: Option<Types>,
    /// The environment of the last entry that succeeded.
    env: Option<Env>,
    cycles: Collector,
}

impl Repl {
    pub fn new(checks_types: bool) -> Repl {
        Repl { types: checks_types.then(Types::default), ..Repl::default() }
    }

    /// Takes in one more entry without running it. A `commit` or an `undo` must follow.
    fn add(
        &mut self,
        transcript: &str,
        start: usize,
        run: &mut Run,
    ) -> Result<(Rc<Block>, Checked)> {
        let statements = parse_entry(transcript, start, run).map_err(|e| e.during(Phase::Parse))?;
        let resolved = resolve(&statements, Setting::Repl, &mut self.names, run)?;
        let (declarations, types) = (&self.names.declarations, self.types.as_mut());
        let checked = check(&resolved, declarations, types, Report::Names(None), run)?;
        Ok((resolved.block, checked))
    }

    fn run(&mut self, block: &Block, run: &mut Run) -> Result<String> {
        let (declarations, cycles) = (&self.names.declarations, &mut self.cycles);
        let mut interpreter = Interpreter { declarations, cycles, newest: None, run };
        let env = interpreter.open(block, self.env.as_ref())?;
        interpreter.newest = self.types.is_none().then(|| env.clone());
        let value = interpreter.top_level(block, &env)?;
        self.env = Some(env);
        Ok(value)
    }

    fn commit(&mut self) {
        self.names.commit();
        self.types.iter_mut().for_each(Types::commit);
    }

    fn undo(&mut self) {
        self.names.undo();
        self.types.iter_mut().for_each(Types::undo);
    }
}

impl Session for Repl {
    fn enter(
        &mut self,
        transcript: &str,
        start: usize,
        run: &mut Run,
    ) -> Result<(Answer, Checked)> {
        let (block, checked) = self.add(transcript, start, run).inspect_err(|_| self.undo())?;
        let value = self.run(&block, run).inspect_err(|_| self.names.close());
        // Once the entry starts, it may store its values in earlier variables. So what it taught
        // us about their types must stay, even if it fails and its own names go.
        self.commit();
        Ok((answer(value?, checked.ty.clone()), checked))
    }

    fn check(&mut self, transcript: &str, start: usize, run: &mut Run) -> Result<Checked> {
        let added = self.add(transcript, start, run);
        self.undo();
        added.map(|(_, checked)| checked)
    }

    fn names(&self) -> Vec<String> {
        let mut names: Vec<_> = self.names.visible().map(str::to_owned).collect();
        names.sort();
        names.dedup();
        names
    }
}
