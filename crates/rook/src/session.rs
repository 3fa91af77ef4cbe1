//! A REPL's memory.
//!
//! Each entry is a block inside the one before, so defining a name again shadows it, and what was
//! defined earlier goes on meaning the old one.

use std::rc::Rc;

use chai_core::{Answer, Checked, Phase, Result, Run, Session};

use crate::eval::{Heap, Interpreter, Scope};
use crate::front_end::answer;
use crate::scope::tree::Block;
use crate::scope::{Names, Setting, resolve};
use crate::syntax::parse_entry;
use crate::types::Types;

pub struct Repl {
    known: Known,
    /// The scope of the last entry that succeeded.
    scope: Option<Scope>,
    heap: Heap,
}

/// What is known about the entries without running them.
#[derive(Clone)]
struct Known {
    names: Names,
    types: Option<Types>,
}

impl Repl {
    pub fn new(checks_types: bool) -> Repl {
        let known = Known { names: Names::default(), types: checks_types.then(Types::default) };
        Repl { known, scope: None, heap: Heap::new() }
    }
}

impl Known {
    /// Takes in one more entry. After an error, this is fit only to be thrown away.
    fn add(
        &mut self,
        transcript: &str,
        start: usize,
        run: &mut Run,
    ) -> Result<(Rc<Block>, Checked)> {
        let statements = parse_entry(transcript, start, run).map_err(|e| e.during(Phase::Parse))?;
        let block = resolve(&statements, Setting::Repl, &mut self.names, run)?;
        let Some(types) = &mut self.types else { return Ok((block, Checked::default())) };
        let mut checked = types.infer(&block, &self.names.declarations, None, run)?;
        checked.names = types.of_names(&block, run)?;
        Ok((block, checked))
    }
}

impl Session for Repl {
    fn enter(
        &mut self,
        transcript: &str,
        start: usize,
        run: &mut Run,
    ) -> Result<(Answer, Checked)> {
        let mut known = self.known.clone();
        let (block, checked) = known.add(transcript, start, run)?;
        // Once the entry starts, it may store its values in earlier variables. So what it taught
        // us about their types must stay, even if it fails and its own names go.
        self.known = known;
        let mut interpreter = Interpreter::new(&self.known.names.declarations, &mut self.heap, run);
        let ran = interpreter.enter(&block, self.scope.as_ref()).and_then(|scope| {
            let value = interpreter.with_newest(scope.clone()).top_level(&block, &scope)?;
            Ok((value, scope))
        });
        let (value, scope) = ran.inspect_err(|_| self.known.names.close())?;
        self.scope = Some(scope);
        Ok((answer(value, checked.ty.clone()), checked))
    }

    fn check(&mut self, transcript: &str, start: usize, run: &mut Run) -> Result<Checked> {
        self.known.clone().add(transcript, start, run).map(|(_, checked)| checked)
    }

    fn names(&self) -> Vec<String> {
        let mut names: Vec<_> = self.known.names.visible().map(str::to_owned).collect();
        names.sort();
        names.dedup();
        names
    }
}
