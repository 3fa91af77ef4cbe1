//! All that happens to a program before it runs.

use chai_core::{Answer, Checked, Phase, Result, Run};

use crate::scope::tree::Program;
use crate::scope::{Names, Setting, resolve};
use crate::syntax::{self, ast};
use crate::types::{Show, Types};

/// The choices that set one stage of Rook apart from another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FrontEnd {
    /// Whether types are inferred and checked.
    pub checks_types: bool,
    /// Whether programs are written as the S-expressions that `chai parse` prints.
    pub reads_trees: bool,
}

/// A program that is ready to run.
pub struct Prepared {
    /// Its resolved tree.
    pub program: Program,
    /// The type of its value, if types were checked.
    pub ty: Option<String>,
}

impl FrontEnd {
    /// That of `rook`.
    pub const TYPED: FrontEnd = FrontEnd { checks_types: true, reads_trees: false };
    /// That of `rook-dynamic`.
    pub const DYNAMIC: FrontEnd = FrontEnd { checks_types: false, reads_trees: false };

    /// Parses and resolves `source`, and checks its types if this stage has them.
    pub fn prepare(self, source: &str, run: &mut Run) -> Result<Prepared> {
        let program = self.program(source, run)?;
        let mut ty = None;
        if self.checks_types {
            ty = Types::default().infer(&program.body, &program.declarations, None, run)?.ty;
        }
        Ok(Prepared { program, ty })
    }

    /// Like `prepare`, but gives the type of each top-level name in place of the tree.
    pub(crate) fn checked(
        self,
        source: &str,
        show: Option<Show<'_>>,
        run: &mut Run,
    ) -> Result<Checked> {
        let Program { body, declarations } = self.program(source, run)?;
        if !self.checks_types {
            return Ok(Checked::default());
        }
        let mut types = Types::default();
        let mut checked = types.infer(&body, &declarations, show, run)?;
        checked.names = types.of_names(&body, run)?;
        Ok(checked)
    }

    pub(crate) fn statements(self, source: &str, run: &mut Run) -> Result<Vec<ast::Expr>> {
        let parse = if self.reads_trees { syntax::read_tree } else { syntax::parse };
        parse(source, run).map_err(|error| error.during(Phase::Parse))
    }

    fn program(self, source: &str, run: &mut Run) -> Result<Program> {
        let mut names = Names::default();
        let body = resolve(&self.statements(source, run)?, Setting::Program, &mut names, run)?;
        Ok(Program { body, declarations: names.declarations })
    }
}

impl Prepared {
    /// The answer of this program, given its printed value.
    pub fn answer(&self, value: String) -> Answer {
        answer(value, self.ty.clone())
    }
}

pub fn answer(value: String, ty: Option<String>) -> Answer {
    let mut answer = Answer::new(value);
    // A string prints in quotes, so nothing else looks like this.
    answer.is_void = answer.value == "void";
    answer.ty = ty;
    answer
}
