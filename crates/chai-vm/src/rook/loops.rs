//! Loops, `break` and `continue`.

use chai_core::{Result, Span};
use rook::errors;
use rook::internals::tree::{Expr, ForLoop};

use super::Rule;
use super::lower::Lowering;
use crate::compiler::{Destination, Label};
use crate::instruction::{Address, Op};
use crate::program::{Meaning, Then};

/// The jumps from the body of one loop: those of `break`, and those of `continue`.
#[derive(Default)]
pub struct Exits {
    pub out: Label,
    pub next: Label,
}

impl<'t> Lowering<'t, '_> {
    /// The test goes at the bottom, so that an iteration takes one jump and not two.
    pub fn while_loop(&mut self, condition: &'t Expr, body: &'t Expr, span: Span) -> Result<()> {
        let (mut test, mut again) = (Label::default(), Label::default());
        self.code.jump(&mut test, span);
        let start = self.code.here();
        self.code.emit(Op::Step, span);
        let out = self.iteration(body)?;
        self.code.patch(test);
        self.condition(condition, true, &mut again)?;
        self.code.patch_to(again, start);
        self.code.patch(out);
        Ok(())
    }

    pub fn for_loop(&mut self, ForLoop { span, variables, list, body }: &'t ForLoop) -> Result<()> {
        let mark = self.code.top();
        let from = self.register(list)?;
        let (cursor, end) = (mark, self.code.after(mark));
        let walk = Op::Walk { cursor, end, list: from };
        self.code.emit_at(
            walk,
            list.span,
            mark,
            Some(Meaning::fault(Rule::Wrong(errors::not_a_list), from)),
        );
        let item = self.code.after(end);
        self.code.release(item);
        self.let_go_of(list);

        let (mut next, mut again) = (Label::default(), Label::default());
        self.code.jump(&mut next, *span);
        let start = self.code.here();
        self.code.claim();
        variables.iter().for_each(|&(_, id)| self.adopt(id, item));
        let out = self.iteration(body)?;
        self.code.release(item);
        self.code.patch(next);
        let meaning = Meaning::new(Rule::Next(list.span), [cursor.into(); 2], Then::JumpIf(true));
        self.code.emit_at(Op::Next { cursor, target: Address(0) }, *span, item, Some(meaning));
        self.code.aim_at(&mut again);
        self.code.patch_to(again, start);
        self.code.patch(out);
        self.code.release(mark);
        Ok(())
    }

    /// Compiles the body of a loop, and gives the jumps that leave the loop.
    fn iteration(&mut self, body: &'t Expr) -> Result<Label> {
        self.loops.push(Exits::default());
        self.perhaps(|it| it.expr(body, Destination::Nowhere))?;
        let Exits { out, next } = self.loops.pop().unwrap_or_default();
        self.code.patch(next);
        Ok(out)
    }

    /// Compiles a `break` or a `continue`.
    pub fn leave_iteration(&mut self, exit: fn(&mut Exits) -> &mut Label, span: Span) {
        if let Some(exits) = self.loops.last_mut() {
            self.code.jump(exit(exits), span);
        }
    }
}
