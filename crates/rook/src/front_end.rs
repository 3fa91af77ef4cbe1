//! All that happens to a program before it runs.

use chai_core::{Answer, Checked, Phase, Result, Run};

use crate::coverage::{self, Typing};
use crate::scope::tree::{Declarations, Program};
use crate::scope::{Names, Resolved, Setting, resolve};
use crate::syntax::{self, ast};
use crate::types::{Report, Types};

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
        let (program, checked) = self.checked(source, Report::Value, run)?;
        Ok(Prepared { program, ty: checked.ty })
    }

    pub(crate) fn checked(
        self,
        source: &str,
        report: Report<'_>,
        run: &mut Run,
    ) -> Result<(Program, Checked)> {
        let (mut names, mut types) = (Names::default(), self.checks_types.then(Types::default));
        let resolved = resolve(&self.statements(source, run)?, Setting::Program, &mut names, run)?;
        let checked = check(&resolved, &names.declarations, types.as_mut(), report, run)?;
        Ok((Program { body: resolved.block, declarations: names.declarations }, checked))
    }

    pub(crate) fn statements(self, source: &str, run: &mut Run) -> Result<Vec<ast::Expr>> {
        let parse = if self.reads_trees { syntax::read_tree } else { syntax::parse };
        parse(source, run).map_err(|error| error.during(Phase::Parse))
    }
}

/// Checks a top level. Without `types`, all that can be found is arms that are never taken.
pub fn check(
    resolved: &Resolved,
    declarations: &Declarations,
    types: Option<&mut Types>,
    report: Report<'_>,
    run: &mut Run,
) -> Result<Checked> {
    if let Some(types) = types {
        return types.infer(&resolved.block, declarations, report, run);
    }
    for whole in &resolved.matches {
        let patterns = whole.arms.iter().map(|arm| &arm.pattern);
        coverage::warn_of_unreachable(patterns, Typing::Dynamic, run)
            .map_err(|error| error.during(Phase::Check))?;
    }
    Ok(Checked::default())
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
