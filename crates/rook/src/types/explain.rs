//! Tells the steps of inference to whoever asked for them.

use chai_core::{Inference, Name, Result, Span};

use super::Checker;
use super::mismatch::Reason;
use super::print::Lettering;
use super::scheme::Scheme;
use super::table::Type;
use super::unify::Clash;
use crate::scope::tree::Function;

impl Checker<'_, '_> {
    fn explain(&mut self, step: impl FnOnce(&Lettering<'_>) -> Inference) -> Result<()> {
        self.show
            .as_mut()
            .map_or(Ok(()), |show| show(step(&Lettering::numbered(&self.types.table))))
    }

    /// Says that `name` has type `ty`, and why.
    pub(super) fn explain_name(
        &mut self,
        span: Span,
        name: &str,
        why: &str,
        ty: Type,
    ) -> Result<()> {
        self.explain(|types| {
            let learned = format!("{name} : {}", types.brief(ty));
            Inference::new(span, format!("`{name}` {why}"), None, vec![learned])
        })
    }

    pub(super) fn explain_instance(&mut self, span: Span, name: &str, ty: Type) -> Result<()> {
        self.explain_name(span, name, "is generic, so this use gets fresh unknowns", ty)
    }

    pub(super) fn explain_definition(&mut self, name: &Name, scheme: Scheme) -> Result<()> {
        let why = match scheme.is_generic {
            true => "is done, and its own unknowns become generic",
            false => "is done",
        };
        self.explain_name(name.span(), name, why, scheme.ty)
    }

    pub(super) fn explain_signature(
        &mut self,
        function: &Function,
        span: Span,
        ty: Type,
    ) -> Result<()> {
        let (parameters, _) = self.as_function(ty).unwrap_or_default();
        self.explain(|types| {
            let own = (function.name.as_deref().unwrap_or("fn"), ty);
            let names = function.parameters.iter().map(|it| it.name.as_str()).zip(parameters);
            let learned =
                names.chain([own]).map(|(name, ty)| format!("{name} : {}", types.brief(ty)));
            let sort = if function.is_generator { "generator" } else { "function" };
            let reason = format!("a {sort} starts with an unknown for all that is not written");
            Inference::new(span, reason, None, learned.collect())
        })
    }

    /// The equation as it stands before it is solved, if anyone is listening.
    pub(super) fn equation(&self, expected: Type, found: Type) -> Option<String> {
        let types = self.show.as_ref().map(|_| Lettering::numbered(&self.types.table))?;
        Some(format!("{} = {}", types.brief(found), types.brief(expected)))
    }

    pub(super) fn explain_equation(
        &mut self,
        span: Span,
        reason: Reason<'_>,
        equation: Option<String>,
        clash: Option<&Clash>,
    ) -> Result<()> {
        let solved = if equation.is_some() { self.types.table.solved() } else { Vec::new() };
        self.explain(|types| {
            let learned = match clash {
                None => {
                    solved.iter().map(|(n, ty)| format!("t{n} := {}", types.brief(*ty))).collect()
                }
                Some(Clash::Different { expected, found } | Clash::Arity { expected, found }) => {
                    vec![format!(
                        "no solution: {} is not {}",
                        types.brief(*found),
                        types.brief(*expected)
                    )]
                }
                Some(Clash::Occurs { type_var, within }) => {
                    vec![format!(
                        "no solution: {} occurs in {}",
                        types.brief(*type_var),
                        types.brief(*within)
                    )]
                }
            };
            Inference::new(span, reason.rule(), equation, learned)
        })
    }
}
