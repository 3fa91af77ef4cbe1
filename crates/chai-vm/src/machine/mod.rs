//! The machine. `dispatch.rs` has the loop that runs instructions for as long as all is as usual.
//! This file has what happens when that loop stops.

mod calls;
mod dispatch;
mod generators;
mod processor;
mod threading;
mod unchecked;

use std::cell::Cell;

use chai_core::{Result, Run, Span};

use crate::compiler::{POLL_INTERVAL, Register};
use crate::heap::{Heap, Roots};
use crate::instruction::Op;
use crate::program::{Function, Operand, Program, Rule, Site, Then};
use crate::value::{Tag, Value};
use crate::verifier::Verified;

/// Steps between two looks at the clock.
const FUEL: u64 = 4096;

thread_local! {
    static RUNS: Cell<u64> = const { Cell::new(0) };
}

/// How many programs the machine has begun to run on this thread. A test can tell by it which
/// engine ran.
pub fn machine_runs() -> u64 {
    RUNS.get()
}

pub struct Machine<'p> {
    pub program: &'p Program<'p>,
    pub heap: Heap,
    /// The registers of every pending call. Each call sees a window of it, which overlaps its
    /// caller's where the arguments are.
    stack: Vec<Value>,
    /// One for each of the `depth` pending calls, and room for more.
    frames: Vec<Frame>,
    depth: usize,
    /// The line that is being printed. Keeping its room saves allocating for the next.
    pub line: String,
    /// Values that Rust code needs after a collection.
    pub roots: &'p Roots,
    /// The list of each generator that is at work.
    at_work: Vec<Value>,
    /// How many calls were pending when a rule last set a generator to work, if it is waiting.
    floor: Option<usize>,
    /// The instruction in hand.
    pc: usize,
    /// Where the running call's window starts.
    base: usize,
    /// Steps that may be taken before the next stop, and how many there were after the last.
    fuel: u64,
    fuel_given: u64,
    max_depth: usize,
}

/// The way back to a caller.
#[derive(Clone, Copy, Default)]
struct Frame {
    /// The instruction that made the call.
    pc: u32,
    /// That, or the last tail call to have taken its place.
    latest: u32,
    /// The caller's register at which the callee's begin.
    first: Register,
    /// The caller's register that takes the result.
    to: Register,
}

impl Frame {
    #[inline(always)]
    fn new(pc: usize, first: Register, to: Register) -> Frame {
        Frame { pc: pc as u32, latest: pc as u32, first, to }
    }
}

/// Why the loop stopped.
enum Stop {
    /// The program has ended, or a generator has come back to the rule that is waiting for it.
    Done,
    HeapFull,
    StackFull,
    OutOfFuel,
    /// It is not the common case.
    Unusual,
}

impl<'p> Machine<'p> {
    /// Runs `program`, and hands its value or its error to `finish`.
    pub fn run(
        program: &Verified<'_>,
        run: &mut Run,
        finish: fn(&mut Machine<'_>, Result<Value>, &mut Run) -> Result<String>,
    ) -> Result<String> {
        RUNS.set(RUNS.get() + 1);
        let mut machine = Machine {
            program,
            heap: Heap::new(program, run),
            stack: vec![Value::VOID; program.registers + 64],
            frames: Vec::new(),
            depth: 0,
            line: String::new(),
            roots: &Roots::default(),
            at_work: Vec::new(),
            floor: None,
            pc: program.functions[0].entry.0 as usize,
            base: 0,
            fuel: 0,
            fuel_given: 0,
            max_depth: run.limits().max_depth,
        };
        let result = machine.execute(run);
        let printed = finish(&mut machine, result, run);
        machine.report_steps(run);
        printed
    }

    /// Runs until `Stop::Done`, and gives the program's value if it has ended.
    fn execute(&mut self, run: &mut Run) -> Result<Value> {
        loop {
            match (self.dispatch(), self.op()) {
                (Stop::Done, Op::Halt { answer }) => return Ok(self.get(answer)),
                (Stop::Done, _) => return Ok(Value::VOID),
                (stop, _) => {
                    let site = self.site();
                    self.attend_to(stop, site, run).map_err(|error| error.at(site.span))?;
                }
            }
        }
    }

    /// Does the instruction in hand, or clears the way for another try.
    #[inline(always)]
    fn attend_to(&mut self, stop: Stop, site: &Site, run: &mut Run) -> Result<()> {
        if self.heap.needs_collecting() {
            self.collect(site.live, run)?;
        }
        run.work(1)?;
        match (stop, site.meaning.as_ref().map(|meaning| &meaning.rule)) {
            (Stop::HeapFull | Stop::Done, _) => Ok(()),
            (Stop::StackFull, _) => self.grow_stack(run),
            (Stop::OutOfFuel, _) => self.refuel(run),
            (Stop::Unusual, Some(Rule::Fun(rule))) => rule.follow(self, run),
            (Stop::Unusual, Some(Rule::Rook(rule))) => rule.follow(self, run),
            // Only `Poll` stops without a rule to follow.
            (Stop::Unusual, None) => {
                self.pc += 1;
                run.work(POLL_INTERVAL)
            }
        }
    }

    pub fn op(&self) -> Op {
        self.program.code[self.pc]
    }

    fn site(&self) -> &'p Site<'p> {
        &self.program.sites[self.pc]
    }

    pub fn span(&self) -> Span {
        self.site().span
    }

    fn get(&self, register: Register) -> Value {
        self.stack[self.base + register.index()]
    }

    fn set(&mut self, register: Register, value: Value) {
        self.stack[self.base + register.index()] = value;
    }

    /// The registers from `first` on.
    pub fn registers(&mut self, first: Register) -> &mut [Value] {
        &mut self.stack[self.base + first.index()..]
    }

    /// The function of which `value` is a closure, if it is one.
    pub fn function(&self, value: Value) -> Option<&'p Function<'p>> {
        value.is(Tag::Function).then(|| &self.program.functions[value.number() as usize])
    }

    /// The operands of the instruction in hand, in the order of the source.
    #[inline]
    pub fn operands(&self) -> [Value; 2] {
        let Some(meaning) = &self.site().meaning else { return [Value::VOID; 2] };
        let value = |operand| match operand {
            Operand::Register(register) => self.get(register),
            Operand::Integer(integer) => integer.into(),
        };
        [value(meaning.operands[0]), value(meaning.operands[1])]
    }

    /// Completes the instruction in hand with the result of its rule.
    #[inline]
    pub fn conclude(&mut self, result: Value) {
        match self.site().meaning.as_ref().map(|meaning| meaning.then) {
            Some(Then::Store(to)) => self.set(to, result),
            Some(Then::JumpIf(when))
                if result == Value::boolean(when)
                    && let Some(target) = self.op().target() =>
            {
                self.pc = target.0 as usize;
                return;
            }
            Some(Then::JumpIf(_) | Then::Fail) | None => {}
        }
        self.pc += 1;
    }

    /// The callee and the arguments of the call in hand.
    pub fn call_in_hand(&self) -> (Value, &[Value]) {
        let known = |function| Value::of_function(Tag::Function, function, 0);
        let op = self.op();
        let (callee, arguments, count) = if let Op::Call { callee, arguments, count, .. }
        | Op::TailCall { callee, arguments, count } = op
        {
            (self.get(callee), arguments, count)
        } else if let Op::CallKnown { function, arguments, count, .. }
        | Op::TailCallKnown { function, arguments, count } = op
        {
            (known(function), arguments, count)
        } else {
            return (Value::VOID, &[]);
        };
        (callee, &self.stack[self.base + arguments.index()..][..count.into()])
    }

    /// The instruction that made each pending call, innermost first.
    pub fn pending_calls(&self) -> impl Iterator<Item = &'p Site<'p>> {
        self.frames[..self.depth]
            .iter()
            .rev()
            .map(|frame| &self.program.sites[frame.latest as usize])
    }

    /// Checks that one more call may be pending.
    pub fn admit_call(&self, run: &Run) -> Result<()> {
        run.admit_depth(self.depth + 1)
    }

    /// Counts a step that the loop did not.
    pub fn step(&mut self, run: &mut Run) -> Result<()> {
        if self.fuel == 0 {
            self.refuel(run)?;
        }
        self.fuel -= 1;
        Ok(())
    }

    fn refuel(&mut self, run: &mut Run) -> Result<()> {
        self.report_steps(run);
        let left = run.limits().max_steps.map_or(u64::MAX, |limit| limit - run.steps());
        if left == 0 {
            return run.step();
        }
        self.fuel = left.min(FUEL);
        self.fuel_given = self.fuel;
        run.work(FUEL as usize)
    }

    fn report_steps(&mut self, run: &mut Run) {
        run.add_steps(self.fuel_given - self.fuel);
        self.fuel_given = self.fuel;
    }

    /// Makes room for one more call, from the instruction in hand.
    fn grow_stack(&mut self, run: &mut Run) -> Result<()> {
        if self.depth == self.frames.len() {
            grow(&mut self.frames, 16, run)?;
            self.frames.resize(self.frames.capacity(), Frame::default());
        }
        if self.base + self.site().live.index() + self.program.registers > self.stack.len() {
            grow(&mut self.stack, self.program.registers, run)?;
            self.stack.resize(self.stack.capacity(), Value::VOID);
        }
        Ok(())
    }

    /// Collects in the middle of a rule, which must have a `Root` for each value that it needs.
    pub fn collect_in_rule(&mut self, run: &mut Run) -> Result<()> {
        self.collect(self.site().kept, run)
    }

    /// Collects garbage. The running call has the registers below `live` in use.
    #[cold]
    fn collect(&mut self, live: Register, run: &mut Run) -> Result<()> {
        let Machine { program, heap, stack, frames, depth, roots, at_work, .. } = self;
        heap.collect(program, run, |collector| {
            let mut base = 0;
            for frame in &frames[..*depth] {
                let kept = program.sites[frame.pc as usize].kept;
                collector.keep(&mut stack[base..][..kept.index()]);
                base += frame.first.index();
            }
            collector.keep(&mut stack[base..][..live.index()]);
            collector.keep(at_work);
            roots.show_to(collector);
        })
    }
}

/// Makes room for a quarter as many items again, and `extra`. A frame must be able to count them.
fn grow<T>(items: &mut Vec<T>, extra: usize, run: &Run) -> Result<()> {
    let more = items.len() / 4 + extra;
    let is_countable = u32::try_from(items.len() + more).is_ok();
    run.reserve(if is_countable { more * size_of::<T>() } else { usize::MAX })?;
    items.reserve_exact(more);
    Ok(())
}
