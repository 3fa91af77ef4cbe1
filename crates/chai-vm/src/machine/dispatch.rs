//! The loop that runs instructions.
//!
//! It handles only the common case of each, and so needs no `Result` and knows of neither
//! language. For anything else it stops, with the instruction undone and nothing changed.

use std::hint::cold_path;

use rook::internals::tree::Annotation;

use super::{Frame, Machine, Stop};
use crate::instruction::Op;
use crate::program::{Capture, Function, Program};
use crate::value::{Tag, Value};

impl Machine<'_> {
    #[inline(never)]
    pub(super) fn dispatch(&mut self) -> Stop {
        let Program { code, functions, registers, .. } = self.program;
        let (code, stack) = (code.as_slice(), self.stack.as_mut_slice());
        let (heap, frames) = (&mut self.heap, &mut self.frames);
        let (mut pc, mut base, mut fuel) = (self.pc, self.base, self.fuel);

        let stop = 'run: loop {
            /// The register `$register` of the running call.
            macro_rules! r {
                ($register:expr) => {
                    stack[base + $register.index()]
                };
                ($register:expr, +$offset:expr) => {
                    stack[base + $register.index() + $offset]
                };
            }
            /// Stops, unless `$condition` holds.
            macro_rules! require {
                ($condition:expr) => {
                    require!($condition, Unusual)
                };
                ($condition:expr, $stop:ident) => {
                    if !$condition {
                        cold_path();
                        break 'run Stop::$stop;
                    }
                };
            }
            /// The value inside an `Option`. Stops if there is none.
            macro_rules! usual {
                ($option:expr) => {{
                    let Some(value) = $option else {
                        cold_path();
                        break 'run Stop::Unusual;
                    };
                    value
                }};
            }
            macro_rules! jump_if {
                ($condition:expr, $target:expr) => {
                    if $condition {
                        pc = $target.0 as usize;
                        continue;
                    }
                };
            }
            macro_rules! compare {
                ($a:expr, $test:tt, $b:expr, $target:expr) => {{
                    let (a, b) = usual!($a.doubled($b));
                    jump_if!(a $test b, $target)
                }};
            }
            macro_rules! allocate {
                ($tag:ident, $words:expr) => {{
                    let words = $words;
                    require!(heap.has_room(words.len()), HeapFull);
                    heap.allocate(Tag::$tag, words)
                }};
            }
            macro_rules! step {
                () => {{
                    require!(fuel > 0, OutOfFuel);
                    fuel -= 1;
                }};
            }
            /// The function of which `$closure` is a closure, if it takes `$count` arguments.
            macro_rules! callable {
                ($closure:expr, $count:expr) => {{
                    require!($closure.is(Tag::Function));
                    let function = &functions[$closure.function() as usize];
                    require!(function.arity == usize::from($count));
                    function
                }};
            }
            macro_rules! call {
                ($function:expr, $closure:expr, $arguments:expr, $to:expr) => {{
                    let (function, window) = ($function, base + $arguments.index());
                    require!(function.marks.is_empty() || accepts(function, &stack[window..]));
                    require!(frames.len() < self.max_depth || function.is_generator());
                    require!(window + registers <= stack.len(), StackFull);
                    step!();
                    frames.push(Frame { pc: pc as u32, base: base as u32, to: $to.index() as u32 });
                    stack[window + function.arity] = $closure;
                    (pc, base) = (function.entry.0 as usize, window);
                    continue;
                }};
            }
            macro_rules! tail_call {
                ($function:expr, $closure:expr, $arguments:expr) => {{
                    let (function, window) = ($function, base + $arguments.index());
                    require!(function.marks.is_empty() || accepts(function, &stack[window..]));
                    step!();
                    for index in 0..function.arity {
                        stack[base + index] = stack[window + index];
                    }
                    stack[base + function.arity] = $closure;
                    pc = function.entry.0 as usize;
                    continue;
                }};
            }
            let set = |value: Value| (value != Value::UNSET).then_some(value);
            // Whether `list` is a pair whose item is there for the taking.
            let is_ready = |list: Value| list.is(Tag::Pair) && heap.get(list, 0).is_plain_item();

            match code[pc] {
                Op::Move { to, from } => r!(to) = r!(from),
                Op::Load { to, value } => r!(to) = value,
                Op::Require { variable } => require!(r!(variable) != Value::UNSET),
                Op::Global { to, global } => r!(to) = usual!(set(stack[global.index()])),
                Op::SetGlobal { global, from } => stack[global.index()] = r!(from),
                Op::Captured { to, closure, index } => {
                    r!(to) = heap.get(r!(closure), index as usize)
                }
                Op::SetCaptured { closure, index, from } => {
                    heap.set(r!(closure), index as usize, r!(from));
                }
                Op::NewBox { to, from } => r!(to) = allocate!(Box, [r!(from)]),
                Op::Unbox { to, cell } => r!(to) = usual!(set(heap.get(r!(cell), 0))),
                Op::SetBox { cell, from } => heap.set(r!(cell), 0, r!(from)),
                Op::UnboxCaptured { to, closure, index } => {
                    r!(to) = usual!(set(heap.get(heap.get(r!(closure), index as usize), 0)));
                }
                Op::SetCapturedBox { closure, index, from } => {
                    heap.set(heap.get(r!(closure), index as usize), 0, r!(from));
                }

                Op::Add { to, a, b } => r!(to) = usual!(r!(a).plus(r!(b))),
                Op::AddInt { to, a, b } => r!(to) = usual!(r!(a).plus(b.into())),
                Op::Subtract { to, a, b } => r!(to) = usual!(r!(a).minus(r!(b))),
                Op::SubtractInt { to, a, b } => r!(to) = usual!(r!(a).minus(b.into())),
                Op::Multiply { to, a, b } => r!(to) = usual!(r!(a).times(r!(b))),
                Op::MultiplyInt { to, a, b } => r!(to) = usual!(r!(a).times(b.into())),
                Op::Quotient { to, a, b } => r!(to) = usual!(r!(a).quotient(r!(b))),
                Op::QuotientInt { to, a, b } => r!(to) = usual!(r!(a).quotient(b.into())),
                Op::Remainder { to, a, b } => r!(to) = usual!(r!(a).remainder(r!(b))),
                Op::RemainderInt { to, a, b } => r!(to) = usual!(r!(a).remainder(b.into())),
                Op::Divide { to, a, b } => r!(to) = usual!(r!(a).exact_quotient(r!(b))),
                Op::And { to, a, b } => {
                    r!(to) =
                        Value::boolean(usual!(r!(a).as_boolean()) & usual!(r!(b).as_boolean()));
                }
                Op::Or { to, a, b } => {
                    r!(to) =
                        Value::boolean(usual!(r!(a).as_boolean()) | usual!(r!(b).as_boolean()));
                }

                Op::Jump { target } => jump_if!(true, target),
                Op::IfTrue { a, target } => jump_if!(usual!(r!(a).as_boolean()), target),
                Op::IfFalse { a, target } => jump_if!(!usual!(r!(a).as_boolean()), target),
                Op::IfLess { a, b, target } => compare!(r!(a), <, r!(b), target),
                Op::IfAtMost { a, b, target } => compare!(r!(a), <=, r!(b), target),
                Op::IfEqual { a, b, target } => compare!(r!(a), ==, r!(b), target),
                Op::IfUnequal { a, b, target } => compare!(r!(a), !=, r!(b), target),
                Op::IfLessInt { a, b, target } => compare!(r!(a), <, b.into(), target),
                Op::IfAtMostInt { a, b, target } => compare!(r!(a), <=, b.into(), target),
                Op::IfGreaterInt { a, b, target } => compare!(r!(a), >, b.into(), target),
                Op::IfAtLeastInt { a, b, target } => compare!(r!(a), >=, b.into(), target),
                Op::IfEqualInt { a, b, target } => compare!(r!(a), ==, b.into(), target),
                Op::IfUnequalInt { a, b, target } => compare!(r!(a), !=, b.into(), target),

                Op::Pair { to, first, rest } => r!(to) = allocate!(Pair, [r!(first), r!(rest)]),
                Op::First { to, pair } => {
                    require!(r!(pair).is(Tag::Pair));
                    r!(to) = heap.get(r!(pair), 0);
                }
                Op::Rest { to, pair } => {
                    require!(r!(pair).is(Tag::Pair));
                    r!(to) = heap.get(r!(pair), 1);
                }
                Op::IfEnd { a, is, target } => jump_if!((r!(a) == Value::EMPTY) == is, target),

                Op::Cons { to, item, list } => {
                    require!(r!(list).is_list());
                    r!(to) = allocate!(Pair, [r!(item), r!(list)]);
                }
                Op::Range { to, from, below } => {
                    usual!(r!(from).doubled(r!(below)));
                    r!(to) = allocate!(Range, [r!(from), r!(below)]);
                }
                Op::Head { to, list } => {
                    require!(is_ready(r!(list)));
                    r!(to) = heap.get(r!(list), 0);
                }
                Op::Tail { to, list } => {
                    require!(is_ready(r!(list)));
                    r!(to) = heap.get(r!(list), 1);
                }
                Op::IfEmpty { list, is, target } => {
                    let is_empty = r!(list) == Value::EMPTY;
                    require!(is_empty || is_ready(r!(list)));
                    jump_if!(is_empty == is, target);
                }

                Op::Step => step!(),
                Op::Walk { cursor, end, list } => {
                    let list = r!(list);
                    require!(list.is_list());
                    (r!(cursor), r!(end)) = heap.small_range(list).unwrap_or((list, Value::VOID));
                }
                Op::Next { cursor, target } => {
                    let rest = r!(cursor);
                    if let Some((count, end)) = rest.doubled(r!(cursor, +1)) {
                        if count < end {
                            let next = usual!(rest.plus(1.into()));
                            step!();
                            (r!(cursor), r!(cursor, +2)) = (next, rest);
                            jump_if!(true, target);
                        }
                    } else if rest != Value::EMPTY {
                        require!(is_ready(rest));
                        step!();
                        (r!(cursor), r!(cursor, +2)) = (heap.get(rest, 1), heap.get(rest, 0));
                        jump_if!(true, target);
                    }
                }

                Op::Closure { to, function, outer } => {
                    let captures = &functions[function as usize].captures;
                    require!(heap.has_room(captures.len()), HeapFull);
                    let closure = Value::of_function(Tag::Function, function, heap.next_address());
                    for &capture in captures {
                        heap.push(match capture {
                            Capture::Register(register) => r!(register),
                            Capture::Captured(index) => heap.get(r!(outer), index as usize),
                        });
                    }
                    r!(to) = closure;
                }
                Op::Expect { callee, count } => _ = callable!(r!(callee), count),
                Op::Call { to, callee, arguments, count } => {
                    let closure = r!(callee);
                    call!(callable!(closure, count), closure, arguments, to);
                }
                Op::CallKnown { to, function, arguments, .. } => {
                    call!(&functions[function as usize], Value::VOID, arguments, to);
                }
                Op::TailCall { callee, arguments, count } => {
                    let closure = r!(callee);
                    tail_call!(callable!(closure, count), closure, arguments);
                }
                Op::TailCallKnown { function, arguments, .. } => {
                    tail_call!(&functions[function as usize], Value::VOID, arguments);
                }
                Op::Return { from } => {
                    let (result, frame) = (r!(from), usual!(frames.pop()));
                    (pc, base) = (frame.pc as usize, frame.base as usize);
                    stack[base + frame.to as usize] = result;
                }

                Op::Generate { .. } | Op::Yield { .. } | Op::Finish => break Stop::Unusual,
                Op::Rule | Op::Poll | Op::Halt { .. } => break Stop::Unusual,
            }
            pc += 1;
        };
        (self.pc, self.base, self.fuel) = (pc, base, fuel);
        stop
    }
}

/// Whether each argument is what its parameter is marked as.
#[inline(always)]
fn accepts(function: &Function, arguments: &[Value]) -> bool {
    function.marks.iter().all(|&(position, mark)| match mark {
        Annotation::Int => arguments[position].is_small() || arguments[position].is(Tag::Number),
        Annotation::Bool => arguments[position].is(Tag::Boolean),
        Annotation::String => arguments[position].is(Tag::String),
    })
}
