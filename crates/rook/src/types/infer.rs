//! The typing rules: from an expression to its type.

use chai_core::{Metered, Result, Span};

use super::mismatch::{Mismatch, Reason};
use super::table::{Cause, Head, Type};
use super::{Checker, Enclosing};
use crate::errors;
use crate::scope::tree::{Builtin, Expr, Form, Infix, Literal, Variable};

impl Checker<'_, '_> {
    /// The rules. If the value of `expr` is not used, its branches need not agree.
    fn rule(&mut self, expr: &Expr, is_used: bool) -> Result<Type> {
        let span = expr.span;
        Ok(match expr.form() {
            Form::Literal(literal) => self.literal(literal, span, Cause::Written),
            Form::Variable(variable) => self.use_of(variable)?,
            Form::Builtin(builtin) => self.builtin(*builtin, span)?,
            Form::Unbound(_, error) => {
                self.report(error.clone())?;
                self.fresh()
            }
            Form::List(items) => {
                let item = self.common_type(items, Reason::Item(span))?;
                self.list(item, span, Cause::Written)
            }
            Form::Tuple(parts) => {
                let parts = self.each(parts, |part, it| it.infer(part, true))?;
                self.types.table.known(Head::Tuple, parts, (span, Cause::Written))
            }
            Form::Negate(operand) => self.operator(Infix::Subtract.into(), span, &[operand])?,
            Form::Not(operand) => self.operator(Builtin::NOT, span, &[operand])?,
            Form::Binary(infix @ (Infix::Equal | Infix::NotEqual), operator, left, right) => {
                self.common_type([left, right], Reason::Compared(*infix))?;
                self.plain(Head::Bool, *operator, Cause::GivenBy((*infix).into()))
            }
            Form::Binary(infix, operator, left, right) => {
                self.operator((*infix).into(), *operator, &[left, right])?
            }
            Form::Call { callee, arguments, .. } => self.call(callee, arguments, span)?,
            Form::Fn(function) => {
                let signature = self.signature(function)?;
                self.body(function, signature)?;
                signature
            }
            Form::If(condition, then, None) if is_used => {
                self.condition(condition)?;
                let void = self.plain(Head::Void, span, Cause::NoElse);
                if self.check(then, void, Reason::OnlyBranch)? { void } else { self.fresh() }
            }
            Form::If(condition, then, otherwise) => {
                self.condition(condition)?;
                self.branches([then].into_iter().chain(otherwise), is_used, Reason::Branch, span)?
            }
            Form::Match(whole) => self.match_expression(whole, is_used, span)?,
            Form::Block(block) => self.block(block, is_used)?,
            Form::Type(_) => self.void(span),
            // `block` has given what these declare a type to fill in, and will generalize it.
            Form::Def(variable, function) => {
                self.body(function, self.type_of(variable))?;
                self.void(span)
            }
            Form::Let(variable, value) => {
                self.check(value, self.type_of(variable), Reason::Defined(variable))?;
                self.void(span)
            }
            Form::Unpack(pattern, value) => {
                let value = self.infer(value, true)?;
                self.unpack(pattern, value)?;
                self.void(span)
            }
            Form::Assign(variable, value) => {
                self.check(value, self.type_of(variable), Reason::Assigned(variable))?;
                self.void(span)
            }
            Form::While { condition, body, can_break } => {
                self.condition(condition)?;
                self.discard(body)?;
                let is_true = matches!(condition.form(), Form::Literal(Literal::Boolean(true)));
                if is_true && !can_break { self.fresh() } else { self.void(span) }
            }
            Form::For(for_loop) => {
                let item = self.declare(for_loop.variables[0].1, "is a loop's variable")?;
                let list = self.list(item, for_loop.list.span, Cause::Looped);
                self.check(&for_loop.list, list, Reason::Looped)?;
                self.discard(&for_loop.body)?;
                self.void(span)
            }
            // These three never finish, so they fit wherever they stand.
            Form::Break | Form::Continue => self.fresh(),
            Form::Return(value) => {
                if let Some(Enclosing::Function { result }) = self.enclosing {
                    let ty = match value {
                        Some(value) => self.infer(value, true)?,
                        None => self.void(span),
                    };
                    self.require(result, ty, value.as_ref().map_or(span, place), Reason::Returned)?;
                }
                self.fresh()
            }
            Form::Yield(value) => {
                if let Some(Enclosing::Generator { item }) = self.enclosing {
                    self.check(value, item, Reason::Yielded)?;
                }
                self.void(span)
            }
        })
    }

    pub(super) fn infer(&mut self, expr: &Expr, is_used: bool) -> Result<Type> {
        self.nested(|it| it.rule(expr, is_used)).map_err(|error| error.at(expr.span))
    }

    pub(super) fn discard(&mut self, expr: &Expr) -> Result<()> {
        self.infer(expr, false).map(drop)
    }

    /// Infers the type of `expr`, and says whether it could be made equal to `expected`.
    pub(super) fn check(
        &mut self,
        expr: &Expr,
        expected: Type,
        reason: Reason<'_>,
    ) -> Result<bool> {
        let found = self.infer(expr, true)?;
        self.require(expected, found, place(expr), reason)
    }

    /// Solves `expected = found`, or reports that it has no solution.
    pub(super) fn require(
        &mut self,
        expected: Type,
        found: Type,
        span: Span,
        reason: Reason<'_>,
    ) -> Result<bool> {
        let equation = self.equation(expected, found);
        let list = if let Reason::Item(list) = reason { Some(list) } else { None };
        let failure = self.types.table.unify(expected, found, list, self.run)?;
        self.explain_equation(span, reason, equation, failure.as_ref().map(|(clash, _)| clash))?;
        let Some((clash, list)) = failure else {
            self.types.table.commit();
            return Ok(true);
        };
        let error = self.mismatch(Mismatch { expected, found, span, reason, clash, list });
        // Half a solution would cause errors of its own later.
        self.types.table.undo();
        error.into_iter().try_for_each(|error| self.report(error))?;
        Ok(false)
    }

    /// The type of an `if` or a `match`. Its branches must agree only if its value is used.
    pub(super) fn branches<'e>(
        &mut self,
        mut branches: impl Iterator<Item = &'e Expr>,
        is_used: bool,
        reason: Reason<'_>,
        span: Span,
    ) -> Result<Type> {
        if is_used {
            return self.common_type(branches, reason);
        }
        branches.try_for_each(|branch| self.discard(branch))?;
        Ok(self.void(span))
    }

    /// The one type of all `exprs`. If they disagree it is a type variable, since either could be
    /// wrong.
    fn common_type<'e>(
        &mut self,
        exprs: impl IntoIterator<Item = &'e Expr>,
        reason: Reason<'_>,
    ) -> Result<Type> {
        let mut exprs = exprs.into_iter();
        let Some(first) = exprs.next() else { return Ok(self.fresh()) };
        let (ty, mut all_agree) = (self.infer(first, true)?, true);
        for expr in exprs {
            all_agree &= self.check(expr, ty, reason)?;
        }
        Ok(if all_agree { ty } else { self.fresh() })
    }

    fn condition(&mut self, condition: &Expr) -> Result<()> {
        let boolean = self.plain(Head::Bool, condition.span, Cause::Condition);
        self.check(condition, boolean, Reason::Condition).map(drop)
    }

    fn operator(&mut self, operator: Builtin, span: Span, operands: &[&Expr]) -> Result<Type> {
        let (parameters, result) = self.builtin_signature(operator, span);
        for (operand, parameter) in operands.iter().zip(parameters) {
            self.check(operand, parameter, Reason::Operand(operator))?;
        }
        Ok(result)
    }

    fn call(&mut self, callee: &Expr, arguments: &[Expr], span: Span) -> Result<Type> {
        let function = self.infer(callee, true)?;
        // With the parameters known, each argument can take the blame for its own mistake.
        if let Some((parameters, result)) = self.as_function(function)
            && parameters.len() == arguments.len()
        {
            let mut all_fit = true;
            for (index, (argument, parameter)) in arguments.iter().zip(parameters).enumerate() {
                all_fit &= self.check(
                    argument,
                    parameter,
                    Reason::Argument(callee, index, arguments.len()),
                )?;
            }
            return Ok(if all_fit { result } else { self.fresh() });
        }
        let given = self.each(arguments, |argument, it| it.infer(argument, true))?;
        let result = self.fresh();
        let called_as =
            self.function(given, result, span, Cause::Called(errors::hidden_builtin(callee)));
        self.require(called_as, function, callee.span, Reason::Called(callee))?;
        Ok(result)
    }

    fn use_of(&mut self, variable: &Variable) -> Result<Type> {
        let scheme = self.types.schemes[variable.id.0];
        let ty = self.types.table.instantiate(scheme, self.level, self.run)?;
        if scheme.is_generic {
            self.explain_instance(variable.name.span(), &variable.name, ty)?;
        }
        Ok(ty)
    }

    pub(super) fn type_of(&self, variable: &Variable) -> Type {
        self.types.schemes[variable.id.0].ty
    }

    pub(super) fn as_function(&self, ty: Type) -> Option<(Vec<Type>, Type)> {
        let known = self.types.table.find(ty).1.ok().filter(|it| it.head == Head::Function)?;
        let (result, parameters) = known.parts.split_last()?;
        Some((parameters.into(), *result))
    }

    pub(super) fn fresh(&mut self) -> Type {
        self.types.table.fresh(self.level)
    }

    pub(super) fn plain(&mut self, head: Head, span: Span, cause: Cause) -> Type {
        self.types.table.known(head, Vec::new(), (span, cause))
    }

    pub(super) fn literal(&mut self, literal: &Literal, span: Span, cause: Cause) -> Type {
        let head = match literal {
            Literal::Integer(_) => Head::Int,
            Literal::Boolean(_) => Head::Bool,
            Literal::String(_) => Head::String,
        };
        self.plain(head, span, cause)
    }

    pub(super) fn void(&mut self, span: Span) -> Type {
        self.plain(Head::Void, span, Cause::NoValue)
    }

    pub(super) fn list(&mut self, item: Type, span: Span, cause: Cause) -> Type {
        self.types.table.known(Head::List, vec![item], (span, cause))
    }

    pub(super) fn function(
        &mut self,
        mut parts: Vec<Type>,
        result: Type,
        span: Span,
        cause: Cause,
    ) -> Type {
        parts.push(result);
        self.types.table.known(Head::Function, parts, (span, cause))
    }
}

/// Where the value of `expr` is written: for a block, that is its last statement.
fn place(mut expr: &Expr) -> Span {
    while let Form::Block(block) = expr.form()
        && let Some(last) = block.statements.last()
    {
        expr = last;
    }
    expr.span
}
