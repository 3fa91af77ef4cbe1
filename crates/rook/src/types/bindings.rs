//! The rules for what declares names: blocks and functions.

use chai_core::{Error, Kind, Metered, Result};

use super::groups::groups;
use super::mismatch::Reason;
use super::table::{Cause, Head, Type};
use super::{Checker, Enclosing};
use crate::scope::tree::{Annotation, Block, DeclarationId, Expr, Form, Function, Layout, Origin};
use crate::scope::tree::{Literal, Variable};

impl Checker<'_, '_> {
    /// Infers the statements in dependency order, so that a helper is generic before it is used.
    pub(super) fn block(&mut self, block: &Block, is_used: bool) -> Result<Type> {
        self.declare_assigned(&block.variables)?;
        let leaves =
            |it: &Expr| matches!(it.form(), Form::Return(_) | Form::Break | Form::Continue);
        let finishes = !block.statements.iter().any(leaves);
        let mut value = self.void(block.span);
        for group in groups(block, self.run)? {
            // Unknowns that are still this deep when the group is done belong to it alone.
            let outer = self.level;
            self.level += 1;
            let defined =
                self.each(&group, |at, it| it.begin_definitions(&block.statements[*at]))?.concat();
            if defined.is_empty() {
                self.level = outer;
            }
            for position in group {
                let is_last = position + 1 == block.statements.len();
                let ty = self.infer(&block.statements[position], is_last && is_used && finishes)?;
                value = if is_last { ty } else { value };
            }
            self.level = outer;
            defined.into_iter().try_for_each(|id| self.end_definition(id))?;
        }
        Ok(if finishes { value } else { self.fresh() })
    }

    /// Gives each name that `statement` defines the type that it has within its own group.
    fn begin_definitions(&mut self, statement: &Expr) -> Result<Vec<DeclarationId>> {
        use Form::*;
        match statement.form() {
            Type(constructors) => self.each(constructors, |(variable, constructor), it| {
                let span = variable.name.span();
                let (fields, made) = it.constructor(constructor, (span, Cause::Written))?;
                let ty = if fields.is_empty() {
                    made
                } else {
                    it.function(fields, made, span, Cause::Written)
                };
                it.types.schemes[variable.id.0] = ty.into();
                Ok(variable.id)
            }),
            Def(variable, function) => {
                self.types.schemes[variable.id.0] = self.signature(function)?.into();
                Ok(vec![variable.id])
            }
            Let(variable, value) => self.begin_let(vec![variable], value),
            Unpack(pattern, value) => self.begin_let(pattern.form().variables(), value),
            Literal(_) | Variable(_) | Builtin(_) | Unbound(..) | List(_) | Tuple(_) => {
                Ok(Vec::new())
            }
            Negate(_) | Not(_) | Binary(..) | Call { .. } | Fn(_) | If(..) => Ok(Vec::new()),
            Match(_) | Block(_) | Assign(..) | While { .. } | For(_) => Ok(Vec::new()),
            Break | Continue | Return(_) | Yield(_) => Ok(Vec::new()),
        }
    }

    /// The value restriction. State that could hold an `int` at one use and a `bool` at the next
    /// must have one type, so its type variables are kept outside the group.
    fn begin_let(&mut self, variables: Vec<&Variable>, value: &Expr) -> Result<Vec<DeclarationId>> {
        let is_value = self.is_value(value)?;
        self.each(variables, |variable, it| {
            let (is_restricted, why) = match it.declarations[variable.id].assigned {
                Some(_) => (true, "is assigned to, so it keeps one type"),
                None if is_value => (false, "is being defined"),
                None => (true, "holds a computed value, so it keeps one type"),
            };
            if !is_value {
                it.computed.insert(variable.id);
            }
            it.level -= u32::from(is_restricted);
            it.declare(variable.id, why)?;
            it.level += u32::from(is_restricted);
            Ok(variable.id)
        })
    }

    /// Whether evaluating `expr` can make no state: it is a `fn`, a name, an operator, a literal,
    /// or a list, a tuple or a constructor of those.
    fn is_value(&mut self, expr: &Expr) -> Result<bool> {
        let is_constructor = |callee: &Expr| matches!(callee.form(), Form::Variable(it) if self.declarations[it.id].origin == Origin::Constructor);
        let mut to_visit = vec![expr];
        while let Some(expr) = to_visit.pop() {
            self.run.work(1)?;
            match expr.form() {
                Form::List(parts) | Form::Tuple(parts) => to_visit.extend(parts),
                Form::Call { callee, arguments, .. } if is_constructor(callee) => {
                    to_visit.extend(arguments)
                }
                Form::Negate(it) if matches!(it.form(), Form::Literal(Literal::Integer(_))) => {}
                Form::Fn(_) | Form::Literal(_) => {}
                Form::Variable(_) | Form::Builtin(_) | Form::Unbound(..) => {}
                Form::Negate(_)
                | Form::Not(_)
                | Form::Binary(..)
                | Form::Call { .. }
                | Form::If(..)
                | Form::Match(_)
                | Form::Block(_)
                | Form::Type(_)
                | Form::Def(..)
                | Form::Let(..)
                | Form::Unpack(..)
                | Form::Assign(..)
                | Form::While { .. }
                | Form::For(_)
                | Form::Break
                | Form::Continue
                | Form::Return(_)
                | Form::Yield(_) => return Ok(false),
            }
        }
        Ok(true)
    }

    fn end_definition(&mut self, id: DeclarationId) -> Result<()> {
        let (name, ty) = (&self.declarations[id].name, self.types.schemes[id.0].ty);
        let scheme = self.types.table.generalize(ty, self.level, self.run);
        self.types.schemes[id.0] = scheme.map_err(|error| error.at(name.span()))?;
        self.explain_definition(name, self.types.schemes[id.0])
    }

    /// Gives a variable a type that is not known yet.
    pub(super) fn declare(&mut self, id: DeclarationId, why: &str) -> Result<Type> {
        let ty = self.fresh();
        self.types.schemes[id.0] = ty.into();
        let name = &self.declarations[id].name;
        self.explain_name(name.span(), name, why, ty)?;
        Ok(ty)
    }

    fn declare_assigned(&mut self, variables: &Layout) -> Result<()> {
        for (_, id) in variables.iter() {
            if self.declarations[*id].origin == Origin::Assignment {
                self.declare(*id, "is declared by assignment, so it keeps one type")?;
            }
        }
        Ok(())
    }

    /// The type of a function, as far as it can be told without reading the body.
    pub(super) fn signature(&mut self, function: &Function) -> Result<Type> {
        let parameters = self.each(&function.parameters, |parameter, it| {
            Ok(match parameter.annotation {
                Some((Annotation::Int, span)) => it.plain(Head::Int, span, Cause::Annotation),
                Some((Annotation::Bool, span)) => it.plain(Head::Bool, span, Cause::Annotation),
                Some((Annotation::String, span)) => it.plain(Head::String, span, Cause::Annotation),
                None => it.fresh(),
            })
        })?;
        let span = function.name.as_ref().map_or(function.span, |name| name.span());
        let mut result = self.fresh();
        if function.is_generator {
            result = self.list(result, span, Cause::Generator);
        }
        let ty = self.function(parameters, result, span, Cause::Written);
        self.explain_signature(function, span, ty)?;
        Ok(ty)
    }

    /// Infers a function's body, which fills in its `signature`.
    pub(super) fn body(&mut self, function: &Function, signature: Type) -> Result<()> {
        let Some((parameters, result)) = self.as_function(signature) else { return Ok(()) };
        for ((_, id), ty) in function.variables.iter().zip(parameters) {
            self.types.schemes[id.0] = ty.into();
        }
        self.declare_assigned(&function.variables)?;
        let outer = self.enclosing;
        match self.types.table.find(result).1 {
            Ok(list) if function.is_generator => {
                self.enclosing = Some(Enclosing::Generator { item: list.parts[0] });
                self.discard(&function.body)?;
            }
            _ => {
                self.enclosing = Some(Enclosing::Function { result });
                self.check(&function.body, result, Reason::Body)?;
            }
        }
        self.enclosing = outer;
        Ok(())
    }

    /// In a REPL, a `let` can be generalized before the entry that assigns to it is typed. It
    /// keeps one type from then on, unless a function already counts on its being generic.
    pub(super) fn restrict_newly_assigned(&mut self) -> Result<()> {
        for (id, earlier) in self.declarations.0.replaced() {
            let declaration = &self.declarations.0[id];
            let (name, scheme) = (&declaration.name, self.types.schemes[id]);
            let Some(assignment) = declaration.assigned.filter(|_| scheme.is_generic) else {
                continue;
            };
            self.types.schemes[id] = self.types.table.instantiate(scheme, 0, self.run)?.into();
            if earlier.is_captured {
                let message =
                    format!("`{name}` cannot change, as a function relies on its generic type");
                let error = Error::new(Kind::Type, message).at(assignment);
                self.report(error.with_label(name.span(), "made generic here").with_help(
                    "enter its `let` and the functions that use it again, together with this",
                ))?;
            }
        }
        Ok(())
    }
}
