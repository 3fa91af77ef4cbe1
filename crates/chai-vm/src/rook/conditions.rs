//! Conditions compile to jumps. `if (a < b && !done)` makes no boolean at all.

use chai_core::{Metered, Result, Span};
use rook::errors;
use rook::internals::tree::{Builtin, Expr, Form, Infix, Literal};

use super::Rule;
use super::lower::Lowering;
use crate::compiler::{Comparison, Label, Register};
use crate::heap::builtins::EMPTY;
use crate::instruction::{Address, Op};
use crate::program::{Meaning, Then};

impl<'t> Lowering<'t, '_> {
    /// Compiles `expr` as a jump to `label` if its value is `when`.
    pub fn condition(&mut self, expr: &'t Expr, when: bool, label: &mut Label) -> Result<()> {
        self.branch(expr, when, label, (Rule::Wrong(errors::not_a_condition), expr.span))
    }

    /// If `expr` is not a boolean, `complaint` is the rule that says so, and its place.
    fn branch(
        &mut self,
        expr: &'t Expr,
        when: bool,
        label: &mut Label,
        complaint: (Rule<'t>, Span),
    ) -> Result<()> {
        let (span, mark) = (expr.span, self.code.top());
        match expr.form() {
            Form::Literal(Literal::Boolean(truth)) if *truth == when => self.code.jump(label, span),
            Form::Literal(Literal::Boolean(_)) => {}
            Form::Not(operand) => {
                let rule = Rule::Logical(Builtin::NOT, 0);
                self.nested(|it| it.branch(operand, !when, label, (rule, span)))?;
            }
            Form::Binary(infix @ (Infix::And | Infix::Or), at, left, right) => {
                let complaint = |side| (Rule::Logical((*infix).into(), side), *at);
                // This value on the left is the value of the whole.
                let (decisive, mut skip) = (*infix == Infix::Or, Label::default());
                let decided = if decisive == when { &mut *label } else { &mut skip };
                self.nested(|it| it.branch(left, decisive, decided, complaint(0)))?;
                self.perhaps(|it| it.nested(|it| it.branch(right, when, label, complaint(1))))?;
                self.code.patch(skip);
            }
            Form::Binary(infix, at, a, b) if let Some(comparison) = comparison(*infix) => {
                let (rule, operands) = (Rule::Builtin((*infix).into()), self.operands(a, b)?);
                self.code.compare(comparison, rule, operands, (mark, when, *at), label);
            }
            Form::Call { arguments, .. } if is_test(expr) => {
                let list = self.register(&arguments[0])?;
                self.if_empty(list, (mark, when, span), label);
            }
            Form::Literal(_)
            | Form::Variable(_)
            | Form::Builtin(_)
            | Form::Unbound(..)
            | Form::List(_)
            | Form::Tuple(_)
            | Form::Negate(_)
            | Form::Binary(..)
            | Form::Call { .. }
            | Form::Fn(_)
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
            | Form::Yield(_) => {
                let value = self.register(expr)?;
                self.code.test(value, complaint.0, (mark, when, complaint.1), label);
            }
        }
        Ok(())
    }

    /// Jumps to `label` if `empty(list)` is `when`.
    pub fn if_empty(
        &mut self,
        list: Register,
        (mark, when, span): (Register, bool, Span),
        label: &mut Label,
    ) {
        let op = Op::IfEmpty { list, is: when, target: Address(0) };
        let meaning = Meaning::new(Rule::Builtin(EMPTY), [list.into(); 2], Then::JumpIf(when));
        self.code.emit_at(op, span, mark, Some(meaning));
        self.code.aim_at(label);
    }
}

/// Whether `call` is `empty(list)`, which is a jump like a comparison.
pub fn is_test(call: &Expr) -> bool {
    matches!(call.form(), Form::Call { callee, arguments, .. }
        if arguments.len() == 1 && matches!(callee.form(), Form::Builtin(EMPTY)))
}

fn comparison(infix: Infix) -> Option<Comparison> {
    Some(match infix {
        Infix::Less => Comparison::Less,
        Infix::LessOrEqual => Comparison::AtMost,
        Infix::Greater => Comparison::Greater,
        Infix::GreaterOrEqual => Comparison::AtLeast,
        Infix::Equal => Comparison::Equal,
        Infix::NotEqual => Comparison::Unequal,
        Infix::Or | Infix::And | Infix::Add | Infix::Subtract => return None,
        Infix::Multiply | Infix::Divide | Infix::Remainder => return None,
    })
}
