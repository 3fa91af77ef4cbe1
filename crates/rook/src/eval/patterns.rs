//! Whether a value fits a pattern.

use chai_core::{Metered, Result};

use super::env::Env;
use super::interp::{Flow, Interpreter};
use super::value::Value;
use crate::errors::{self, Found};
use crate::scope::tree::{Expr, Literal, Match, Pattern, PatternForm};

impl Interpreter<'_> {
    /// The body of the first arm that fits, and the environment in which it runs.
    pub(super) fn choose_arm<'m>(&mut self, whole: &'m Match, env: &Env) -> Flow<(&'m Expr, Env)> {
        let value = self.interp(&whole.subject, env)?;
        for arm in &whole.arms {
            let mut parts = Vec::new();
            if self.fits(&arm.pattern, &value, &mut parts)? {
                let inner = match parts.is_empty() {
                    true => env.clone(),
                    false => Env::new(Some(env.clone()), &arm.variables, parts),
                };
                return Ok((&arm.body, inner));
            }
        }
        Err(errors::no_arm(value.found()).at(whole.subject.span).into())
    }

    /// Gives the variables of a `let` their parts of `value`.
    pub(super) fn unpack(&mut self, pattern: &Pattern, value: &Value, env: &Env) -> Result<()> {
        let mut parts = Vec::new();
        if !self.fits(pattern, value, &mut parts)? {
            return Err(errors::cannot_unpack(value.found()).at(pattern.span));
        }
        let mut variables = pattern.form().variables().into_iter().zip(parts);
        variables.try_for_each(|(variable, part)| self.write(variable, part, env))
    }

    /// Tests from left to right, and adds to `parts` what each variable of the pattern names.
    fn fits(&mut self, pattern: &Pattern, value: &Value, parts: &mut Vec<Value>) -> Result<bool> {
        self.nested(|it| match pattern.form() {
            PatternForm::Any => Ok(true),
            PatternForm::Variable(_) => {
                parts.push(value.clone());
                Ok(true)
            }
            PatternForm::Literal(literal) => Ok(value.found().fits(literal)),
            PatternForm::Data(constructor, patterns) => {
                let Value::Data(data) = value else { return Ok(false) };
                let mut all_fit = data.constructor == *constructor;
                for (pattern, field) in patterns.iter().zip(&data.fields) {
                    all_fit = all_fit && it.fits(pattern, field, parts)?;
                }
                Ok(all_fit)
            }
            PatternForm::List(items, rest) => {
                let Value::List(mut list) = value.clone() else { return Ok(false) };
                for item in items {
                    match it.advance(&mut list, pattern.span)? {
                        Some(value) if it.fits(item, &value, parts)? => {}
                        _ => return Ok(false),
                    }
                }
                match rest {
                    Some(rest) => it.fits(rest, &Value::List(list), parts),
                    None => Ok(it.advance(&mut list, pattern.span)?.is_none()),
                }
            }
        })
    }
}

impl Found<'_> {
    /// Whether it fits the pattern `literal`.
    pub fn fits(self, literal: &Literal) -> bool {
        match literal {
            Literal::Integer(a) => matches!(self, Found::Integer(b) if a == b),
            Literal::Boolean(a) => matches!(self, Found::Boolean(b) if *a == b),
            Literal::String(a) => matches!(self, Found::String(b) if **a == b),
        }
    }
}
