//! The verifier refuses each kind of damage to a program that it has passed.

use chai_core::{Limits, Run};
use rook::internals::FrontEnd;

use super::{Flaw, Verified, verify};
use crate::compiler::Register;
use crate::instruction::{Address, Op};
use crate::program::{Capture, Program};
use crate::value::{Tag, Value};

const SOURCE: &str = r#"
    type Maybe(a) = None | Some(a);
    def each(xs) { for (x in xs) yield x; }
    def adder(n int) fn(m) n + m;
    def last(m) match (m) { None => "none"; Some(0) => last(None); Some(x) => show(x) }
    def show(x) str(x / 10 % 8);
    let [one] = [1];
    [last(Some(one)), adder(1)(2), each([1])]"#;

fn flaw_after(damage: impl FnOnce(&mut Program)) -> Option<Flaw> {
    let run = &mut Run::new(Limits::default());
    let prepared = FrontEnd::DYNAMIC.prepare(SOURCE, run).unwrap();
    let Verified(mut program) = crate::rook::compile(&prepared, SOURCE, run).unwrap().unwrap();
    damage(&mut program);
    verify(program).err()
}

/// The flaw after the first instruction that fits the pattern is changed by the expression.
macro_rules! flaw_in {
    ($pattern:pat => $change:expr) => {
        flaw_after(|program| {
            let mut code = program.code.iter_mut();
            assert!(code.any(|op| if let $pattern = op {
                $change;
                true
            } else {
                false
            }));
        })
    };
}

fn outside(program: &Program) -> Register {
    Register::numbered(program.registers)
}

fn first(program: &Program, is_wanted: fn(&Op) -> bool) -> usize {
    program.code.iter().position(is_wanted).unwrap()
}

#[test]
fn sound_code_passes() {
    assert_eq!(flaw_after(|_| ()), None);
}

#[test]
fn a_register_outside_the_window() {
    let far = Register::numbered(1000);
    let flaws = [
        flaw_in!(Op::Load { to, .. } => *to = far),
        flaw_in!(Op::Add { b, .. } => *b = far),
        flaw_in!(Op::Field { data, .. } => *data = far),
        flaw_in!(Op::Return { from } => *from = far),
        flaw_in!(Op::Split { to, .. } => *to = far),
        flaw_in!(Op::Call { count, .. } => *count = 1000),
        flaw_in!(Op::Apply { b, .. } => *b = far),
        flaw_in!(Op::Repeat { arguments, .. } => *arguments = far),
        flaw_after(|it| it.registers = 2),
        flaw_after(|it| it.functions[1].closure = outside(it)),
        flaw_after(|it| {
            let call = first(it, |op| matches!(op, Op::Call { .. }));
            it.sites[call].kept = outside(it);
        }),
        flaw_after(|it| it.functions[5].captures[0] = Capture::Register(outside(it))),
        // The cursor itself is inside, but not the two after it.
        flaw_after(|it| {
            let (cursor, at) = (
                Register::numbered(it.registers - 2),
                first(it, |op| matches!(op, Op::Next { .. })),
            );
            it.code[at] = Op::Next { cursor, target: Address(at as u32) };
        }),
    ];
    assert!(flaws.iter().all(|flaw| *flaw == Some(Flaw::Register)), "{flaws:?}");
}

#[test]
fn a_jump_out_of_its_function() {
    assert_eq!(flaw_in!(Op::Jump { target } => target.0 = 1000), Some(Flaw::Jump));
    assert_eq!(flaw_in!(Op::Repeat { target, .. } => target.0 = 0), Some(Flaw::Jump));
    assert_eq!(flaw_in!(Op::IfNotMadeBy { target, .. } => target.0 = 0), Some(Flaw::Jump));
}

#[test]
fn code_that_runs_off_its_end() {
    assert_eq!(flaw_after(|it| *it.code.last_mut().unwrap() = Op::Step), Some(Flaw::NoEnd));
    let finish = |it: &Program| first(it, |op| matches!(op, Op::Finish));
    let flaw = flaw_after(|it| {
        let at = finish(it);
        it.code[at] = Op::Step;
    });
    assert_eq!(flaw, Some(Flaw::NoEnd));
}

#[test]
fn a_wrong_layout() {
    for flaw in [
        flaw_after(|it| it.sites.truncate(3)),
        flaw_after(|it| it.functions.clear()),
        flaw_after(|it| it.functions[2].entry = Address(1000)),
        flaw_after(|it| it.functions[2].entry = it.functions[1].entry),
        flaw_after(|it| it.functions.swap(0, 1)),
    ] {
        assert_eq!(flaw, Some(Flaw::Layout));
    }
}

#[test]
fn an_instruction_in_the_wrong_sort_of_function() {
    let r0 = Register::default();
    let in_function =
        |number: usize, op| flaw_after(|it| it.code[it.functions[number].entry.0 as usize] = op);
    for flaw in [
        in_function(0, Op::Return { from: r0 }),
        in_function(1, Op::Return { from: r0 }),
        in_function(1, Op::Generate { function: 2, kept: r0 }),
        in_function(2, Op::Yield { item: r0, kept: r0 }),
        in_function(2, Op::Halt { answer: r0 }),
    ] {
        assert_eq!(flaw, Some(Flaw::Misplaced));
    }
}

#[test]
fn something_that_does_not_exist() {
    for flaw in [
        flaw_in!(Op::CallKnown { function, .. } => *function = 99),
        flaw_in!(Op::CallKnown { function, .. } => *function = 5),
        flaw_in!(Op::Closure { function, .. } => *function = 0),
        flaw_in!(Op::QuotientBy { divisor, .. } => *divisor = 1),
        flaw_in!(Op::Apply { builtin, .. } => *builtin = 999),
        flaw_in!(Op::Captured { index, .. } => *index = 1),
        flaw_in!(Op::Construct { constructor, .. } => *constructor = 99),
        flaw_in!(Op::Load { value, .. } => *value = Value::new(Tag::String, 99)),
        flaw_in!(Op::Load { value, .. } => *value = Value::new(Tag::Builtin, 999)),
        flaw_in!(Op::Load { value, .. } => *value = Value::new(Tag::Pair, 0)),
    ] {
        assert_eq!(flaw, Some(Flaw::Missing));
    }
}

#[test]
fn a_wrong_count() {
    for flaw in [
        flaw_in!(Op::TailCallKnown { count, .. } => *count = 0),
        flaw_in!(Op::Repeat { count, .. } => *count = 2),
        flaw_in!(Op::LowBits { bits, .. } => *bits = 62),
        flaw_in!(Op::Construct { count, .. } => *count = 2),
        flaw_after(|it| it.functions[1].saved = 1),
        flaw_in!(Op::Yield { kept, .. } => *kept = Register::numbered(1000)),
        flaw_after(|it| it.functions[2].marks[0].0 = 1),
    ] {
        assert_eq!(flaw, Some(Flaw::Count));
    }
}
