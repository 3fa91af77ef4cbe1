//! Warnings for programs that run, but probably not as they were meant.

use std::collections::HashMap;

use chai_core::{Name, Remark, Result};

use super::resolve::Resolver;
use super::tree::{Block, DeclarationId, Declarations, Expr, Form, Infix, Origin};
use crate::builtins::Ty;
use crate::syntax::ast;

/// A `let` such as `let x = x + 1`, which may have been meant as an assignment.
pub struct Update {
    declared: Vec<DeclarationId>,
    hidden: DeclarationId,
}

/// The warning for `expr`, whose value nothing uses, if that value is all that it is for.
pub fn dropped(expr: &Expr, declarations: &Declarations) -> Option<Remark> {
    const USE_IT: &str =
        "to keep it, assign it to a name; to end a function with it, write `return`";
    let help = match expr.form() {
        Form::Binary(Infix::Equal, ..) => "`==` compares; to assign, write `=`",
        // The right side may be there for its effect.
        Form::Binary(Infix::And | Infix::Or, _, _, right) => {
            matches!(right.form(), Form::Binary(..) | Form::Variable(_)).then_some(USE_IT)?
        }
        Form::Variable(variable) if declarations[variable.id].origin == Origin::Def => {
            "to call a function, put `(` and `)` after it"
        }
        Form::Call { callee, .. } => {
            let only_makes_a_value = if let Form::Variable(variable) = callee.form() {
                declarations[variable.id].origin == Origin::Constructor
            } else {
                matches!(callee.form(), Form::Builtin(it) if matches!(it.gives(), Ty::Text | Ty::List(_)))
            };
            only_makes_a_value
                .then_some("this makes a new value and changes nothing, so assign it to a name")?
        }
        Form::Literal(_) | Form::Variable(_) | Form::Builtin(_) | Form::Fn(_) => USE_IT,
        Form::List(_) | Form::Tuple(_) | Form::Negate(_) | Form::Not(_) | Form::Binary(..) => {
            USE_IT
        }
        // These have no value, or hand on that of a part, which is looked at in its turn.
        Form::Unbound(..) | Form::If(..) | Form::Match(_) | Form::Block(_) => return None,
        Form::Type(_) | Form::Def(..) | Form::Let(..) | Form::Unpack(..) => return None,
        Form::Assign(..) | Form::While { .. } | Form::For(_) => return None,
        Form::Break | Form::Continue | Form::Return(_) | Form::Yield(_) => return None,
    };
    Some(Remark::new(expr.span, "this value is computed and then dropped").with_help(help))
}

/// The warning for a `main` or `Main` that no other statement of the top level mentions.
pub fn uncalled_main(top_level: &Block) -> Option<Remark> {
    top_level.statements.iter().zip(0..).find_map(|(statement, position)| {
        let Form::Def(variable, function) = statement.form() else { return None };
        let is_needed = |&(by, needed): &(u32, u32)| needed == position && by != position;
        let help = match variable.name.as_str() {
            "main" | "Main" if top_level.dependencies.iter().any(is_needed) => return None,
            "Main" => "only a function called `main` starts a program; rename this, or call it",
            "main" if !function.parameters.is_empty() => {
                "only a `main` without parameters starts a program; take them away, or call it"
            }
            "main" => {
                "only a program of nothing but definitions starts at `main`; end with `main()`"
            }
            _ => return None,
        };
        let message = format!("`{}` is never called", variable.name);
        Some(Remark::new(variable.name.span(), message).with_help(help))
    })
}

/// The warning for a loop's `body` whose `match` ends each arm as a `switch` would.
pub fn break_in_every_arm(body: &Expr) -> Option<Remark> {
    fn statements(expr: &Expr) -> &[Expr] {
        if let Form::Block(block) = expr.form() {
            &block.statements
        } else {
            std::slice::from_ref(expr)
        }
    }
    statements(body).iter().find_map(|statement| {
        let Form::Match(whole) = statement.form() else { return None };
        let ends = whole.arms.iter().map(|arm| statements(&arm.body).last());
        let breaks = ends.map(|end| end.filter(|end| matches!(end.form(), Form::Break)));
        let first = *breaks.collect::<Option<Vec<_>>>()?.first()?;
        let warning =
            Remark::new(first.span, "every arm leaves the loop, so it has no second iteration");
        Some(warning.with_help("an arm needs no `break`, since it never runs on into the next"))
    })
}

impl Resolver<'_> {
    /// Resolves the value of a `let` of `names`, and notes if it reads a variable that they hide.
    pub(super) fn right_side(&mut self, names: &[&Name], value: &ast::Expr) -> Result<Expr> {
        let mut hidden = Vec::new();
        for name in names {
            hidden.extend(self.names.find(name, self.run)?.map(|id| (id, self.names.reads(id))));
        }
        let value = self.operand(value)?;
        if let Some(&(hidden, _)) = hidden.iter().find(|(id, reads)| self.names.reads(*id) > *reads)
        {
            let declared = names.iter().map(|name| self.names.declared(name).id).collect();
            self.updates.push(Update { declared, hidden });
        }
        Ok(value)
    }

    /// Warns of each such `let` whose variables are never read.
    pub(super) fn warn_of_lost_updates(&mut self) {
        let Resolver { names, updates, lasting, run, .. } = self;
        for Update { declared, hidden } in updates.iter() {
            let outer = &names.declarations[*hidden].name;
            let mut inner = declared.iter().map(|id| &names.declarations[*id].name);
            if declared.iter().all(|id| names.reads(*id) == 0 && !names.lasts(*id, *lasting))
                && let Some(name) = inner.find(|name| *name == outer)
            {
                let message = format!("this declares a new `{name}`, which nothing reads");
                let warning = Remark::new(name.span(), message)
                    .with_label(outer.span(), format!("this `{name}` stays as it is"))
                    .with_help(format!("to change that one, write `{name} = ...;` without `let`"));
                run.warn(warning);
            }
        }
    }

    /// Warns of each assignment in a function that was probably meant for a variable which the top
    /// level declares further down.
    pub(super) fn warn_of_lost_assignments(&mut self, top_level: &Block) {
        let variables = top_level.variables.iter().map(|(_, id)| &self.names.declarations[*id]);
        let assigned = variables.filter(|it| it.origin == Origin::Assignment);
        let assigned: HashMap<_, _> = assigned.map(|it| (&it.name, it.name.span())).collect();
        for name in &self.assigned_in_functions {
            if let Some(&later) = assigned.get(name).filter(|later| **later > name.span()) {
                let message =
                    format!("this declares a new `{name}`, which belongs to its function");
                let warning = Remark::new(name.span(), message)
                    .with_label(later, format!("this is another `{name}`"))
                    .with_help(format!("to share one, put `let {name} = ...;` above the function; for two, write `let` here"));
                self.run.warn(warning);
            }
        }
    }
}
