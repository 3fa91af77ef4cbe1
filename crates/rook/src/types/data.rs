//! The rules for constructors, patterns and `match`.

use chai_core::wording::excerpt;
use chai_core::{Error, Kind, Metered, Result, Span};

use super::Checker;
use super::mismatch::Reason;
use super::table::{Cause, Head, Origin, Type};
use crate::coverage::{self, Typing};
use crate::scope::tree::{self, Constructor, FieldForm, FieldType, Match, Pattern, PatternForm};

/// Characters of a missed value that a message shows.
const MISSED: usize = 600;

impl Checker<'_, '_> {
    /// Every pattern has the subject's type, and every arm has the type of the whole.
    pub(super) fn match_expression(
        &mut self,
        whole: &Match,
        is_used: bool,
        span: Span,
    ) -> Result<Type> {
        let subject = self.infer(&whole.subject, true)?;
        let patterns = || whole.arms.iter().map(|arm| &arm.pattern);
        if !self.each(patterns(), |pattern, it| it.pattern(pattern, subject))?.contains(&false) {
            if let Some(missed) = coverage::missed(patterns(), self.run)? {
                let missed = excerpt(&missed, MISSED);
                let error =
                    Error::new(Kind::Type, format!("this `match` misses a case: `{missed}`"));
                let help = format!(
                    "add an arm `{missed} => ...`, or end with `_ => ...`, which fits anything"
                );
                self.report(error.at(whole.subject.span).with_help(help))?;
            }
            coverage::warn_of_unreachable(patterns(), Typing::Static, self.run)?;
        }
        self.branches(whole.arms.iter().map(|arm| &arm.body), is_used, Reason::Arm, span)
    }

    /// The pattern of a `let` is like a `match` of one arm.
    pub(super) fn unpack(&mut self, pattern: &Pattern, value: Type) -> Result<()> {
        if self.pattern(pattern, value)?
            && let Some(missed) = coverage::missed([pattern].into_iter(), self.run)?
        {
            let message = format!("this pattern misses a case: `{}`", excerpt(&missed, MISSED));
            let help = "a `let` needs a pattern that always fits; take this apart with `match`";
            self.report(Error::new(Kind::Type, message).at(pattern.span).with_help(help))?;
        }
        Ok(())
    }

    /// Says whether `pattern` could be made to have the type `expected`.
    fn pattern(&mut self, pattern: &Pattern, expected: Type) -> Result<bool> {
        let origin @ (span, cause) = (pattern.span, Cause::Pattern);
        let (ty, parts): (Type, Vec<(&Pattern, Type)>) = match pattern.form() {
            PatternForm::Any => return Ok(true),
            // `block` has given the variable of a `let` a type to fill in, and will generalize it.
            PatternForm::Variable(it) if self.declarations[it.id].origin == tree::Origin::Let => {
                return self.require(self.type_of(it), expected, span, Reason::Defined(it));
            }
            PatternForm::Variable(it) => {
                self.types.schemes[it.id.0] = expected.into();
                self.explain_name(span, &it.name, "names this part of the value", expected)?;
                return Ok(true);
            }
            PatternForm::Literal(literal) => (self.literal(literal, span, cause), Vec::new()),
            PatternForm::Data(constructor, patterns) => {
                let (fields, ty) = self.constructor(constructor, origin)?;
                (ty, patterns.iter().zip(fields).collect())
            }
            PatternForm::List(items, rest) => {
                let item = self.fresh();
                let list = self.list(item, span, cause);
                let items = items.iter().map(|pattern| (pattern, item));
                (list, items.chain(rest.iter().map(|pattern| (pattern, list))).collect())
            }
        };
        let fits = self.require(expected, ty, span, Reason::Pattern)?;
        let parts_fit = self.each(parts, |(part, ty), it| it.nested(|it| it.pattern(part, ty)))?;
        Ok(fits && !parts_fit.contains(&false))
    }

    /// The types of a constructor's fields and of what it makes, with a fresh type variable for
    /// each parameter of its type.
    pub(super) fn constructor(
        &mut self,
        constructor: &Constructor,
        origin: Origin,
    ) -> Result<(Vec<Type>, Type)> {
        let type_vars = |it: &mut Self, count| it.each(0..count, |_, it| Ok(it.fresh()));
        match constructor {
            Constructor::Tuple(size) => {
                let parts = type_vars(self, *size)?;
                Ok((parts.clone(), self.types.table.known(Head::Tuple, parts, origin)))
            }
            Constructor::Declared(ty, position) => {
                let arguments = type_vars(self, ty.name.parameters)?;
                let fields = self.fields(&ty.variants[*position].1, &arguments)?;
                Ok((
                    fields,
                    self.types.table.known(Head::Declared(ty.name.clone()), arguments, origin),
                ))
            }
        }
    }

    fn fields<'f>(
        &mut self,
        fields: impl IntoIterator<Item = &'f FieldType>,
        arguments: &[Type],
    ) -> Result<Vec<Type>> {
        self.each(fields, |field, it| it.nested(|it| it.field(field, arguments)))
    }

    /// The type of a field, where `arguments` stand for the declared type's parameters.
    fn field(&mut self, field: &FieldType, arguments: &[Type]) -> Result<Type> {
        let (head, parts): (Head, Vec<&FieldType>) = match field.form() {
            FieldForm::Parameter(position) => return Ok(arguments[*position]),
            FieldForm::Int => (Head::Int, Vec::new()),
            FieldForm::Bool => (Head::Bool, Vec::new()),
            FieldForm::String => (Head::String, Vec::new()),
            FieldForm::Void => (Head::Void, Vec::new()),
            FieldForm::List(item) => (Head::List, vec![item]),
            FieldForm::Tuple(parts) => (Head::Tuple, parts.iter().collect()),
            FieldForm::Function(takes, gives) => {
                (Head::Function, takes.iter().chain([gives]).collect())
            }
            FieldForm::Declared(name, parts) => {
                (Head::Declared(name.clone()), parts.iter().collect())
            }
        };
        let parts = self.fields(parts, arguments)?;
        Ok(self.types.table.known(head, parts, (field.span, Cause::Field)))
    }
}
