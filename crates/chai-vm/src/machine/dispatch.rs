//! The loop that runs instructions.
//!
//! It handles only the common case of each, and so needs no `Result` and knows of neither
//! language. For anything else it stops, with the instruction undone and nothing changed.

use std::hint::cold_path;

use rook::internals::tree::Annotation;

use super::unchecked::{Counter, Window};
use super::{Frame, Machine, Stop};
use crate::instruction::Op;
use crate::program::{Capture, Function};
use crate::value::{Tag, Value};

impl Machine<'_> {
    #[inline(never)]
    pub(super) fn dispatch(&mut self) -> Stop {
        let (functions, heap, frames) =
            (&*self.program.functions, &mut self.heap, &mut self.frames);
        let sites = &*self.program.sites;
        let mut pc = Counter::new(&self.program.code, self.pc);
        let mut window = Window::new(&mut self.stack, self.base, self.program);

        let stop = 'run: loop {
            /// The register `$register` of the running call.
            macro_rules! r {
                ($register:expr) => {
                    *window.at($register)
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
            /// The same, on a path that should not be in the way of the common one.
            macro_rules! rarely {
                ($option:expr) => {{
                    cold_path();
                    usual!($option)
                }};
            }
            macro_rules! jump_if {
                ($condition:expr, $target:expr) => {
                    if $condition {
                        pc.jump($target.0 as usize);
                        continue;
                    }
                };
            }
            /// Tries an operation on small integers, and then on other numbers of 64 bits.
            macro_rules! arithmetic {
                ($a:expr, $operation:ident, $b:expr) => {{
                    let (a, b) = ($a, $b);
                    match a.$operation(b) {
                        Some(result) => result,
                        None => rarely!(heap.$operation(a, b)),
                    }
                }};
            }
            macro_rules! compare {
                ($a:expr, $test:tt, $b:expr, $target:expr) => {
                    match $a.doubled($b) {
                        Some((a, b)) => jump_if!(a $test b, $target),
                        None => jump_if!(rarely!(heap.floats($a, $b).map(|(a, b)| a $test b)), $target),
                    }
                };
            }
            macro_rules! equate {
                ($a:expr, $test:tt, $b:expr, $target:expr) => {
                    match $a.doubled($b) {
                        Some((a, b)) => jump_if!(a $test b, $target),
                        None => jump_if!(rarely!(heap.equal($a, $b)) $test true, $target),
                    }
                };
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
                    require!(self.fuel > 0, OutOfFuel);
                    self.fuel -= 1;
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
                    let (function, base) = ($function, window.base());
                    let start = base + $arguments.index();
                    require!(
                        function.marks.is_empty() || accepts(function, &window.stack()[start..])
                    );
                    require!(frames.len() < self.max_depth || function.is_generator());
                    require!(
                        window.has_room_at(start) && frames.len() < frames.capacity(),
                        StackFull
                    );
                    step!();
                    frames.push(Frame { pc: pc.address() as u32, base: base as u32, to: $to });
                    window.slide_to(start);
                    r!(function.closure) = $closure;
                    jump_if!(true, function.entry);
                }};
            }
            macro_rules! tail_call {
                ($function:expr, $closure:expr, $arguments:expr) => {{
                    let (function, start) = ($function, window.base() + $arguments.index());
                    require!(
                        function.marks.is_empty() || accepts(function, &window.stack()[start..])
                    );
                    step!();
                    window.move_down($arguments, function.arity);
                    r!(function.closure) = $closure;
                    jump_if!(true, function.entry);
                }};
            }
            /// The value inside an `Option`, which needs the first item of the list in `$list`. If
            /// a generator has yet to compute that, it runs first.
            macro_rules! forcing {
                ($list:expr, $option:expr) => {{
                    let Some(value) = $option else {
                        cold_path();
                        let (list, base) = (r!($list), window.base());
                        let start = base + sites[pc.address()].kept.index();
                        require!(heap.is_waiting(list) && frames.len() < self.max_depth);
                        require!(
                            window.has_room_at(start) && frames.len() < frames.capacity(),
                            StackFull
                        );
                        frames.push(Frame {
                            pc: pc.address() as u32,
                            base: base as u32,
                            to: $list,
                        });
                        self.held.push(list);
                        pc.jump(heap.restore(list, functions, &mut window.stack()[start..]));
                        window.slide_to(start);
                        continue;
                    };
                    value
                }};
            }
            /// The registers that a generator needs in order to go on after this instruction.
            macro_rules! kept {
                () => {{
                    let base = window.base();
                    &window.stack()[base..][..sites[pc.address()].kept.index()]
                }};
            }
            /// Goes back to the instruction that made the running call, with its result.
            macro_rules! leave {
                ($result:expr) => {{
                    let (result, frame) = ($result, usual!(frames.pop()));
                    pc.jump(frame.pc as usize);
                    window.slide_to(frame.base as usize);
                    r!(frame.to) = result;
                }};
            }
            /// Goes back to what wanted an item from `$list`, which can now try again.
            macro_rules! suspend {
                ($list:expr) => {{
                    leave!($list);
                    require!(self.floor != Some(frames.len()), Done);
                    continue;
                }};
            }
            let set = |value: Value| (value != Value::UNSET).then_some(value);

            match *pc.op() {
                Op::Move { to, from } => r!(to) = r!(from),
                Op::Load { to, value } => r!(to) = value,
                Op::Require { variable } => require!(r!(variable) != Value::UNSET),
                Op::Global { to, global } => r!(to) = usual!(set(window.stack()[global.index()])),
                Op::SetGlobal { global, from } => window.stack()[global.index()] = r!(from),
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

                Op::Add { to, a, b } => r!(to) = arithmetic!(r!(a), plus, r!(b)),
                Op::AddInt { to, a, b } => r!(to) = arithmetic!(r!(a), plus, b.into()),
                Op::Subtract { to, a, b } => r!(to) = arithmetic!(r!(a), minus, r!(b)),
                Op::SubtractInt { to, a, b } => r!(to) = arithmetic!(r!(a), minus, b.into()),
                Op::Multiply { to, a, b } => r!(to) = arithmetic!(r!(a), times, r!(b)),
                Op::MultiplyInt { to, a, b } => r!(to) = arithmetic!(r!(a), times, b.into()),
                Op::Quotient { to, a, b } => r!(to) = arithmetic!(r!(a), quotient, r!(b)),
                Op::QuotientInt { to, a, b } => r!(to) = arithmetic!(r!(a), quotient, b.into()),
                Op::Remainder { to, a, b } => r!(to) = arithmetic!(r!(a), remainder, r!(b)),
                Op::RemainderInt { to, a, b } => r!(to) = arithmetic!(r!(a), remainder, b.into()),
                Op::Divide { to, a, b } => r!(to) = arithmetic!(r!(a), exact_quotient, r!(b)),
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
                Op::IfEqual { a, b, target } => equate!(r!(a), ==, r!(b), target),
                Op::IfUnequal { a, b, target } => equate!(r!(a), !=, r!(b), target),
                Op::IfLessInt { a, b, target } => compare!(r!(a), <, b.into(), target),
                Op::IfAtMostInt { a, b, target } => compare!(r!(a), <=, b.into(), target),
                Op::IfGreaterInt { a, b, target } => compare!(r!(a), >, b.into(), target),
                Op::IfAtLeastInt { a, b, target } => compare!(r!(a), >=, b.into(), target),
                Op::IfEqualInt { a, b, target } => equate!(r!(a), ==, b.into(), target),
                Op::IfUnequalInt { a, b, target } => equate!(r!(a), !=, b.into(), target),

                Op::Pair { to, first, rest } => r!(to) = allocate!(Pair, [r!(first), r!(rest)]),
                Op::First { to, pair } => {
                    require!(r!(pair).is(Tag::Pair));
                    r!(to) = heap.get(r!(pair), 0);
                }
                Op::Rest { to, pair } => {
                    require!(r!(pair).is(Tag::Pair));
                    r!(to) = heap.get(r!(pair), 1);
                }
                Op::IfEnd { a, is, target } => jump_if!((r!(a) == Value::END) == is, target),

                Op::Cons { to, item, list } => {
                    require!(r!(list).is_list());
                    r!(to) = allocate!(Pair, [r!(item), r!(list)]);
                }
                Op::Range { to, from, below } => {
                    usual!(r!(from).doubled(r!(below)));
                    r!(to) = allocate!(Range, [r!(from), r!(below)]);
                }
                Op::Head { to, list } => r!(to) = forcing!(list, heap.head(r!(list))),
                Op::Tail { to, list } => r!(to) = forcing!(list, heap.tail(r!(list))),
                Op::IfEmpty { list, is, target } => {
                    jump_if!(forcing!(list, heap.is_empty(r!(list))) == is, target);
                }

                Op::Step => step!(),
                Op::Walk { cursor, end, list } => {
                    let list = r!(list);
                    require!(list.is_list());
                    (r!(cursor), r!(end)) = heap.small_range(list).unwrap_or((list, Value::VOID));
                }
                Op::Next { cursor, target } => {
                    let [rest, end, item] = window.three_at(cursor);
                    if let Some((count, end)) = rest.doubled(*end) {
                        if count < end {
                            step!();
                            (*rest, *item) = (rest.successor(), *rest);
                            jump_if!(true, target);
                        }
                    } else if *rest != Value::EMPTY {
                        forcing!(cursor, heap.is_ready(*rest).then_some(()));
                        step!();
                        (*rest, *item) = (heap.get(*rest, 1), heap.get(*rest, 0));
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
                Op::Return { from } => leave!(r!(from)),

                Op::Generate { function: number } => {
                    let function = &functions[number as usize];
                    require!(heap.has_room(function.saved + 3), HeapFull);
                    leave!(heap.new_generator((number, function), pc.address() + 1, kept!()));
                }
                Op::Yield { item } => {
                    require!(heap.has_room(2), HeapFull);
                    let (item, list) = (r!(item), usual!(self.held.pop()));
                    heap.fill(list, item, pc.address() + 1, kept!());
                    suspend!(list);
                }
                Op::Finish => {
                    let list = usual!(self.held.pop());
                    heap.close(list);
                    suspend!(list);
                }

                Op::Rule | Op::Poll => break Stop::Unusual,
                Op::Halt { .. } => break Stop::Done,
            }
            pc.advance();
        };
        (self.pc, self.base) = (pc.address(), window.base());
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
