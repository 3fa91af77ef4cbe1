//! The collector, by Cheney's algorithm.
//!
//! When the heap is full, all that can still be reached is copied from one semispace to the other,
//! and the two change places. A forwarding pointer, `Tag::Moved`, stays behind in each object.
//! Garbage, cycles included, costs nothing: it is never looked at.

use std::mem;

use chai_core::{Result, Run, allocated_bytes};

use super::{Foreign, Heap};
use crate::program::Program;
use crate::value::{Tag, Value};

/// The array starts tiny, and grows to this many words even if little is alive. Both arrays then
/// still fit in a processor's cache.
const COMFORTABLE_WORDS: usize = 32 << 10;
/// Numbers and strings may take this many bytes between two collections, however little is alive.
const COMFORTABLE_BYTES: usize = 128 << 10;

/// A collection that is under way.
pub struct Collector<'a> {
    heap: &'a mut Heap,
    old_words: Vec<Value>,
    old_foreign: Vec<Foreign>,
    program: &'a Program<'a>,
    roots: usize,
}

impl Heap {
    /// Frees all that cannot be reached from the values which `roots` hands to the collector.
    pub fn collect(
        &mut self,
        program: &Program,
        run: &mut Run,
        roots: impl FnOnce(&mut Collector),
    ) -> Result<()> {
        let old_words = mem::replace(&mut self.words, mem::take(&mut self.spare));
        self.words.reserve_exact(old_words.len());
        let mut old_foreign = mem::take(&mut self.foreign);
        self.foreign.extend(old_foreign[..self.constants].iter_mut().map(|it| it.take(0)));

        let mut collector = Collector { heap: self, old_words, old_foreign, program, roots: 0 };
        roots(&mut collector);
        // The copies are the list of work: each may point to objects that are still to be copied.
        let mut done = 0;
        while let Some(&word) = collector.heap.words.get(done) {
            collector.heap.words[done] = collector.forward(word);
            done += 1;
        }
        let Collector { old_words, old_foreign, roots, .. } = collector;
        drop(old_foreign);
        self.trim_buffers();
        self.spare = old_words;
        self.spare.clear();
        self.resize(roots, run)
    }

    /// Leaves room in proportion to what the collection had to look at, so that collecting takes a
    /// fixed share of the time. Near the memory limit, it leaves less.
    fn resize(&mut self, roots: usize, run: &mut Run) -> Result<()> {
        let word = size_of::<Value>();
        let (live, capacity) = (self.words.len(), self.spare.capacity());
        let held = (self.words.capacity() + capacity) * word;
        let others = run.memory().saturating_sub(held);
        let available = run.limits().max_memory.saturating_sub(others) / word;

        let effort = live + roots + self.foreign.len();
        let wanted = (live + 2 * effort).max(COMFORTABLE_WORDS.min(4 * capacity));
        // Keeping a size that is nearly right saves asking the system for memory.
        let is_near = (wanted * 3 / 4..wanted * 2).contains(&capacity);
        let wanted = if is_near { capacity } else { wanted };
        let least = live + live / 4 + 2 * self.largest;
        let size = wanted.min(available / 4).min(u32::MAX as usize).max(least);
        // An address has 32 bits.
        if size.max(2 * self.foreign.len()) > u32::MAX as usize {
            return run.reserve(usize::MAX);
        }
        for words in [&mut self.words, &mut self.spare] {
            words.shrink_to(size);
            run.reserve(size.saturating_sub(words.capacity()) * word)?;
            words.reserve_exact(size - words.len());
        }
        self.collect_at = next_collection(run);
        run.work(effort)
    }
}

/// When memory has doubled, or has come half of the way to the limit.
pub(super) fn next_collection(run: &Run) -> isize {
    let (held, limit) = (run.memory(), run.limits().max_memory);
    let growth = held.max(COMFORTABLE_BYTES).min(limit.saturating_sub(held) / 2);
    // Right at the limit, collecting at every turn would take too long.
    allocated_bytes().saturating_add_unsigned(growth.max(held / 32 + 4096))
}

impl Foreign {
    fn take(&mut self, new_address: usize) -> Foreign {
        mem::replace(self, Foreign::Moved(new_address))
    }
}

impl Collector<'_> {
    /// Keeps `values` alive, and updates them with their new addresses.
    pub fn keep(&mut self, values: &mut [Value]) {
        self.roots += values.len();
        for value in values {
            *value = self.forward(*value);
        }
    }

    /// Copies the object that `value` points to, unless that has been done.
    #[inline(always)]
    fn forward(&mut self, value: Value) -> Value {
        if value.is_small() {
            value
        } else if value.is(Tag::Pair) {
            self.copy(value, 2)
        } else if value.is(Tag::Data) {
            self.copy(value, self.heap.fields(value))
        } else {
            self.forward_any(value)
        }
    }

    fn forward_any(&mut self, value: Value) -> Value {
        let program = self.program;
        let function = || &program.functions[value.number() as usize];
        let size = match value.tag() {
            Some(Tag::Pair | Tag::Range) => 2,
            Some(Tag::Function) => function().captures.len(),
            Some(Tag::Data) => self.heap.fields(value),
            Some(Tag::Box) => 1,
            Some(Tag::Generator) => {
                // The words after those in use hold whatever happened to be on the stack.
                let old = &mut self.old_words[value.address()..][..1 + function().saved];
                let in_use = old[0].number() as usize;
                old[1 + in_use..].fill(Value::VOID);
                old.len()
            }
            Some(Tag::Number | Tag::String) => return self.forward_foreign(value),
            None | Some(Tag::Void | Tag::Boolean | Tag::Empty | Tag::End | Tag::Short) => 0,
            Some(Tag::Builtin | Tag::Constructor | Tag::Unset | Tag::Moved) => 0,
            Some(Tag::Waiting | Tag::Running | Tag::Ended) => 0,
        };
        self.copy(value, size)
    }

    #[inline(always)]
    fn copy(&mut self, value: Value, size: usize) -> Value {
        if size == 0 {
            return value;
        }
        let old = &mut self.old_words[value.address()..][..size];
        if !old[0].is(Tag::Moved) {
            let moved = Value::new(Tag::Moved, self.heap.words.len());
            old.iter().for_each(|&word| self.heap.words.push(word));
            old[0] = moved;
        }
        value.moved_to(old[0].address())
    }

    fn forward_foreign(&mut self, value: Value) -> Value {
        let new = &mut self.heap.foreign;
        let old = &mut self.old_foreign[value.address()];
        if value.address() < self.heap.constants {
            value
        } else if let Foreign::Moved(address) = old {
            value.moved_to(*address)
        } else {
            new.push(old.take(new.len()));
            value.moved_to(new.len() - 1)
        }
    }
}
