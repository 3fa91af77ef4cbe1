//! The machine. `dispatch.rs` has the loop that runs instructions for as long as all is as usual.
//! This file has what happens when that loop stops.

mod dispatch;
mod generators;

use chai_core::{Result, Run, Span};

use crate::compiler::{POLL_INTERVAL, Register};
use crate::heap::Heap;
use crate::instruction::Op;
use crate::program::{Function, Meaning, Operand, Program, Rule, Site, Then};
use crate::value::{Tag, Value};

/// Steps between two looks at the clock.
const FUEL: u64 = 4096;

pub struct Machine<'p> {
    program: &'p Program<'p>,
    pub heap: Heap,
    /// The registers of every pending call. Each call sees a window of it, which overlaps its
    /// caller's where the arguments are.
    stack: Vec<Value>,
    /// One for each pending call.
    frames: Vec<Frame>,
    /// Values that Rust code needs after a collection, which may move them.
    held: Vec<Value>,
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
#[derive(Clone, Copy)]
struct Frame {
    /// The instruction that made the call.
    pc: u32,
    base: u32,
    /// The caller's register that takes the result.
    to: u32,
}

/// Why the loop left an instruction undone.
enum Stop {
    HeapFull,
    StackFull,
    OutOfFuel,
    /// It is not the common case.
    Unusual,
}

impl<'p> Machine<'p> {
    /// Runs `program`, and hands its value to `print`.
    pub fn run(
        program: &'p Program<'p>,
        run: &mut Run,
        print: impl FnOnce(&mut Machine<'p>, Value, &mut Run) -> Result<String>,
    ) -> Result<String> {
        let mut machine = Machine {
            program,
            heap: Heap::new(&program.constants, &program.functions, run),
            stack: vec![Value::VOID; program.registers + 64],
            frames: Vec::new(),
            held: Vec::new(),
            pc: program.functions[0].entry.0 as usize,
            base: 0,
            fuel: 0,
            fuel_given: 0,
            max_depth: run.limits().max_depth,
        };
        let printed = machine.execute(None, run).and_then(|it| print(&mut machine, it, run));
        machine.report_steps(run);
        printed
    }

    /// Runs to the end of the program or, given a `depth`, until a generator comes back to it.
    fn execute(&mut self, depth: Option<usize>, run: &mut Run) -> Result<Value> {
        loop {
            let stop = self.dispatch();
            if let Op::Halt { answer } = self.op() {
                return Ok(self.get(answer));
            }
            let span = self.site().span;
            self.attend_to(stop, run).map_err(|error| error.at(span))?;
            if depth == Some(self.frames.len()) {
                return Ok(Value::VOID);
            }
        }
    }

    /// Does the instruction in hand, or clears the way for another try.
    #[inline(always)]
    fn attend_to(&mut self, stop: Stop, run: &mut Run) -> Result<()> {
        if self.heap.needs_collecting() {
            self.collect(self.site().live, run)?;
        }
        run.work(1)?;
        match (stop, self.op()) {
            (Stop::HeapFull, _) => {}
            (Stop::StackFull, _) => self.grow_stack(run)?,
            (Stop::OutOfFuel, _) => self.refuel(run)?,
            (_, Op::Generate { to, function }) => self.generate(to, function),
            (_, Op::Yield { item }) => self.suspend(Some(self.get(item))),
            (_, Op::Finish) => self.suspend(None),
            (Stop::Unusual, _) => match &self.site().meaning {
                Some(Meaning { rule: Rule::Fun(rule), .. }) => rule.follow(self, run)?,
                Some(Meaning { rule: Rule::Rook(rule), .. }) => rule.follow(self, run)?,
                // Only `Poll` stops without a rule to follow.
                None => {
                    run.work(POLL_INTERVAL)?;
                    self.pc += 1;
                }
            },
        }
        Ok(())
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

    pub fn get(&self, register: Register) -> Value {
        self.stack[self.base + register.index()]
    }

    pub fn set(&mut self, register: Register, value: Value) {
        self.stack[self.base + register.index()] = value;
    }

    /// The registers from `first` on.
    pub fn registers(&mut self, first: Register) -> &mut [Value] {
        &mut self.stack[self.base + first.index()..]
    }

    /// The function of which `value` is a closure, if it is one.
    pub fn function(&self, value: Value) -> Option<&'p Function<'p>> {
        value.is(Tag::Function).then(|| &self.program.functions[value.function() as usize])
    }

    /// The operands of the instruction in hand, in the order of the source.
    #[inline]
    pub fn operands(&self) -> [Value; 2] {
        let Some(meaning) = &self.site().meaning else { return [Value::VOID; 2] };
        meaning.operands.map(|operand| match operand {
            Operand::Register(register) => self.get(register),
            Operand::Integer(integer) => integer.into(),
        })
    }

    /// Completes the instruction in hand with the result of its rule.
    #[inline]
    pub fn conclude(&mut self, result: Value) {
        let mut op = self.op();
        let then = self.site().meaning.as_ref().map(|meaning| meaning.then);
        self.pc += 1;
        match (then, op.target()) {
            (Some(Then::Store(to)), _) => self.set(to, result),
            (Some(Then::JumpIf(when)), Some(target)) if result == Value::boolean(when) => {
                self.pc = target.0 as usize;
            }
            _ => {}
        }
    }

    /// The callee and the arguments of the call in hand.
    pub fn call_in_hand(&self) -> (Value, &[Value]) {
        let known = |function| Value::of_function(Tag::Function, function, 0);
        let (callee, arguments, count) = match self.op() {
            Op::Call { callee, arguments, count, .. }
            | Op::TailCall { callee, arguments, count } => (self.get(callee), arguments, count),
            Op::CallKnown { function, arguments, count, .. }
            | Op::TailCallKnown { function, arguments, count } => {
                (known(function), arguments, count)
            }
            _ => return (Value::VOID, &[]),
        };
        (callee, &self.stack[self.base + arguments.index()..][..count.into()])
    }

    /// Checks that one more call may be pending.
    pub fn admit_call(&self, run: &Run) -> Result<()> {
        run.admit_depth(self.frames.len() + 1)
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

    fn grow_stack(&mut self, run: &mut Run) -> Result<()> {
        let more = self.stack.len() / 4 + self.program.registers;
        let is_addressable = self.stack.len() + more <= u32::MAX as usize;
        let bytes = if is_addressable { more * size_of::<Value>() } else { usize::MAX };
        run.reserve(bytes)?;
        self.stack.reserve_exact(more);
        self.stack.resize(self.stack.len() + more, Value::VOID);
        Ok(())
    }

    /// Calls `body`, which may collect garbage, and gives `values` back with their new addresses.
    #[inline]
    pub fn holding<const N: usize, T>(
        &mut self,
        mut values: [Value; N],
        body: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<([Value; N], T)> {
        let start = self.held.len();
        self.held.extend(values);
        let result = body(self)?;
        values.copy_from_slice(&self.held[start..]);
        self.held.truncate(start);
        Ok((values, result))
    }

    /// Collects in the middle of a rule, which must be `holding` the values that it needs.
    pub fn collect_in_rule(&mut self, run: &mut Run) -> Result<()> {
        self.collect(self.site().kept, run)
    }

    /// Collects garbage. The running call has `live` registers in use.
    #[cold]
    fn collect(&mut self, live: u32, run: &mut Run) -> Result<()> {
        let Machine { program, heap, stack, frames, held, base, .. } = self;
        heap.collect(&program.functions, run, |collector| {
            for frame in frames.iter() {
                let kept = program.sites[frame.pc as usize].kept;
                collector.keep(&mut stack[frame.base as usize..][..kept as usize]);
            }
            collector.keep(&mut stack[*base..][..live as usize]);
            collector.keep(held);
        })
    }
}
