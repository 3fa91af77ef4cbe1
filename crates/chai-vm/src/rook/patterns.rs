//! `match`, and the `let` that takes a value apart. The arms are tried in order, and each test of a
//! pattern is a jump to the next arm.

use std::slice::from_ref;

use chai_core::{Error, Metered, Result, Span};
use rook::errors::{self, Found};
use rook::internals::tree::{Constructor, Expr, Form, Match, Pattern, PatternForm, Variable};

use super::Rule;
use super::lower::Lowering;
use crate::compiler::{Comparison, Destination, Label, Location, Register};
use crate::instruction::{Address, Op};
use crate::program::{Meaning, Then};
use crate::value::Value;

/// What compiling one pattern has come to so far.
#[derive(Default)]
struct Trial<'t> {
    /// Where to go if the value does not fit.
    misfit: Label,
    /// Whether the checker has shown that the value fits.
    is_sure: bool,
    /// Each variable, and the register of its own that has its part of the value, in rising order.
    parts: Vec<(&'t Variable, Register)>,
}

impl<'t> Lowering<'t, '_> {
    pub fn match_expression(&mut self, whole: &'t Match, destination: Destination) -> Result<()> {
        let mark = self.code.top();
        let loose = loose_parts(whole);
        let (exprs, mut subjects) = (loose.unwrap_or(from_ref(&whole.subject)), Vec::new());
        for (position, expr) in exprs.iter().enumerate() {
            let operand = self.operand_before(expr, &exprs[position + 1..])?;
            subjects.push(self.code.in_register(operand, expr.span));
        }
        let (free, mut end) = (self.code.top(), Label::default());
        for (position, arm) in whole.arms.iter().enumerate() {
            let is_last = position + 1 == whole.arms.len();
            let patterns =
                if let (PatternForm::Data(_, fields), Some(_)) = (arm.pattern.form(), loose) {
                    fields
                } else {
                    from_ref(&arm.pattern)
                };
            let Trial { misfit, parts, .. } = self.trial(patterns, &subjects, is_last)?;
            self.keep_only(&parts, mark, arm.pattern.span);
            parts.into_iter().for_each(|(variable, part)| self.adopt(variable.id, part));
            self.perhaps(|it| it.expr(&arm.body, destination))?;
            if destination != Destination::Return {
                self.code.jump(&mut end, arm.body.span);
            }
            self.code.release(free);
            self.code.patch(misfit);
        }
        let subject = if loose.is_some() {
            self.tuple_of(&subjects, whole.subject.span)
        } else {
            subjects[0]
        };
        self.refuse(subject, errors::no_arm, whole.subject.span);
        self.code.patch(end);
        self.code.release(mark);
        Ok(())
    }

    /// The registers that it takes stay taken until the end of the block.
    pub fn unpack(&mut self, pattern: &'t Pattern, value: &'t Expr) -> Result<()> {
        let mark = self.code.top();
        let subject = self.register(value)?;
        let (free, mut fitted) = (self.code.top(), Label::default());
        let Trial { misfit, parts, .. } = self.trial(from_ref(pattern), &[subject], true)?;
        if misfit.is_used() {
            let taken = self.code.top();
            self.code.jump(&mut fitted, pattern.span);
            // On a misfit, the registers of the parts that were not reached have no values.
            self.code.release(free);
            self.code.patch(misfit);
            self.refuse(subject, errors::cannot_unpack, pattern.span);
            self.code.release(taken);
            self.code.patch(fitted);
        }
        self.keep_only(&parts, mark, pattern.span);
        parts.into_iter().for_each(|(variable, part)| self.define_as(variable, part));
        Ok(())
    }

    /// If a loop is to let go of one of `parts`, no other register from `mark` on may keep it.
    fn keep_only(&mut self, parts: &[(&Variable, Register)], mark: Register, span: Span) {
        if parts.iter().any(|(variable, _)| self.declarations[variable.id].is_only_looped_over) {
            let mut to = mark;
            while to != self.code.top() {
                if parts.binary_search_by_key(&to.index(), |(_, part)| part.index()).is_err() {
                    self.code.emit(Op::Load { to, value: Value::VOID }, span);
                }
                to = self.code.after(to);
            }
        }
    }

    fn tuple_of(&mut self, parts: &[Register], span: Span) -> Register {
        let to = self.code.top();
        for &from in parts {
            self.code.emit(Op::Move { to: self.code.top(), from }, span);
            self.code.claim();
        }
        let constructor = self.code.constructor(&Constructor::Tuple(parts.len()));
        let count = self.code.count(parts.len());
        self.code.emit_at(Op::Construct { to, constructor, fields: to, count }, span, to, None);
        self.code.claim()
    }

    fn refuse(&mut self, subject: Register, error: fn(Found<'_>) -> Error, span: Span) {
        let meaning = Meaning::fault(Rule::Wrong(error), subject);
        self.code.emit_at(Op::Rule, span, self.code.top(), Some(meaning));
    }

    /// Tests each of `subjects` against its pattern.
    fn trial(
        &mut self,
        patterns: &'t [Pattern],
        subjects: &[Register],
        is_last: bool,
    ) -> Result<Trial<'t>> {
        let mut trial = Trial { is_sure: self.is_checked && is_last, ..Trial::default() };
        for (pattern, &(mut subject)) in patterns.iter().zip(subjects) {
            // The subject may be in another variable's register, which this one must not share.
            if names_the_whole(pattern) {
                self.code.emit(Op::Move { to: self.code.top(), from: subject }, pattern.span);
                subject = self.code.claim();
            }
            self.test(pattern, subject, &mut trial)?;
        }
        trial.parts.sort_by_key(|(_, register)| register.index());
        Ok(trial)
    }

    /// Tests the value in `a`, and puts the parts that the pattern looks at in new registers.
    fn test(&mut self, pattern: &'t Pattern, a: Register, trial: &mut Trial<'t>) -> Result<()> {
        let (span, mark, target) = (pattern.span, self.code.top(), Address::default());
        match pattern.form() {
            PatternForm::Any => {}
            PatternForm::Variable(variable) => trial.parts.push((variable, a)),
            PatternForm::Literal(literal) => {
                let wanted = Location::Constant(self.literal(literal));
                let operands = [a.into(), self.code.operand(wanted, span)];
                let (rule, place) = (Rule::Fits(literal), (mark, false, span));
                self.code.compare(Comparison::Equal, rule, operands, place, &mut trial.misfit);
            }
            PatternForm::Data(constructor, fields) => {
                let is_only_case = self.is_checked && constructor.sibling(1).is_none();
                if !trial.is_sure && !is_only_case {
                    let constructor = self.code.constructor(constructor);
                    self.code.emit(Op::IfNotMadeBy { a, constructor, target }, span);
                    self.code.aim_at(&mut trial.misfit);
                }
                for (index, field) in (0..).zip(fields).filter(|(_, field)| !is_any(field)) {
                    self.code.emit(Op::Field { to: self.code.top(), data: a, index }, field.span);
                    let part = self.code.claim();
                    self.nested(|it| it.test(field, part, trial))?;
                }
            }
            PatternForm::List(items, rest) => {
                if !self.is_checked {
                    self.code.emit(Op::IfNoList { a, target }, span);
                    self.code.aim_at(&mut trial.misfit);
                }
                let mut list = a;
                for item in items {
                    let (head, tail) = self.split(list, span, &mut trial.misfit);
                    self.nested(|it| it.test(item, head, trial))?;
                    list = tail;
                }
                match rest {
                    Some(rest) => self.test(rest, list, trial)?,
                    None => self.if_empty(list, (self.code.top(), false, span), &mut trial.misfit),
                }
            }
        }
        Ok(())
    }

    /// Puts the head and the tail of `list` in new registers, or jumps if it has none.
    fn split(&mut self, list: Register, span: Span, if_empty: &mut Label) -> (Register, Register) {
        let to = self.code.top();
        let meaning = Meaning::new(Rule::Split(to), [list.into(); 2], Then::JumpIf(false));
        self.code.emit_at(Op::Split { to, list, target: Address(0) }, span, to, Some(meaning));
        self.code.aim_at(if_empty);
        (self.code.claim(), self.code.claim())
    }
}

/// The parts of a subject such as `(xs, ys)`, if no arm needs them as a tuple.
fn loose_parts(whole: &Match) -> Option<&[Expr]> {
    let Form::Tuple(parts) = whole.subject.form() else { return None };
    let tuple = Constructor::Tuple(parts.len());
    let takes_apart =
        |pattern: &Pattern| matches!(pattern.form(), PatternForm::Data(it, _) if *it == tuple);
    whole.arms.iter().all(|arm| is_any(&arm.pattern) || takes_apart(&arm.pattern)).then_some(parts)
}

fn is_any(pattern: &Pattern) -> bool {
    matches!(pattern.form(), PatternForm::Any)
}

/// Whether `pattern` gives a name to all of the value, as `x` and `[..xs]` do.
fn names_the_whole(pattern: &Pattern) -> bool {
    matches!(pattern.form(), PatternForm::Variable(_))
        || matches!(pattern.form(), PatternForm::List(items, Some(_)) if items.is_empty())
}
