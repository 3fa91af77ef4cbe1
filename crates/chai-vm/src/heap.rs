//! The heap, and its collector.
//!
//! An object is a few words in one array, and allocating is pushing. When the array is full, all
//! that can still be reached is copied to a second one, and the two change places. Garbage, cycles
//! included, costs nothing: it is never looked at. This is Cheney's algorithm.

use std::mem;
use std::rc::Rc;

use chai_core::{Result, Run, allocated_bytes};
use chai_number::Number;

use crate::program::Function;
use crate::value::{Tag, Value};

/// The array starts empty, and grows to this many words even if little is alive. Both arrays then
/// still fit in a processor's cache.
const COMFORTABLE_WORDS: usize = 32 << 10;
/// Numbers and strings may take this many bytes between two collections, however little is alive.
const COMFORTABLE_BYTES: usize = 256 << 10;

/// What does not fit in words, and so is kept in a table of its own.
#[derive(Clone)]
pub enum Foreign {
    Number(Number),
    Literal(Rc<String>),
    String(Box<str>),
    Moved(usize),
}

pub struct Heap {
    words: Vec<Value>,
    /// Where the next collection will copy to.
    spare: Vec<Value>,
    foreign: Vec<Foreign>,
    /// This many of `foreign` are the program's constants, which never move.
    constants: usize,
    /// The most words that one instruction allocates.
    largest: usize,
    /// The reading of `allocated_bytes` at which to collect for the sake of `foreign`.
    collect_at: isize,
}

impl Heap {
    pub fn new(constants: &[Foreign], functions: &[Function], run: &Run) -> Heap {
        let sizes = functions.iter().map(|function| function.captures.len().max(function.saved));
        // Making a generator takes the most: its registers, where it stopped, and a pair.
        let largest = sizes.max().unwrap_or(0) + 3;
        Heap {
            words: Vec::with_capacity(largest + 64),
            spare: Vec::new(),
            foreign: constants.to_vec(),
            constants: constants.len(),
            largest,
            collect_at: next_collection(run),
        }
    }

    /// Word `index` of `object`.
    #[inline(always)]
    pub fn get(&self, object: Value, index: usize) -> Value {
        self.words[object.address() + index]
    }

    #[inline(always)]
    pub fn set(&mut self, object: Value, index: usize, value: Value) {
        self.words[object.address() + index] = value;
    }

    /// The bounds of `list`, if it is a range and they are small.
    #[inline(always)]
    pub fn small_range(&self, list: Value) -> Option<(Value, Value)> {
        let bounds = list.is(Tag::Range).then(|| (self.get(list, 0), self.get(list, 1)));
        bounds.filter(|(from, below)| from.is_small() && below.is_small())
    }

    /// The first `count` words of `object`.
    pub fn words(&mut self, object: Value, count: usize) -> &mut [Value] {
        &mut self.words[object.address()..][..count]
    }

    #[inline(always)]
    pub fn has_room(&self, words: usize) -> bool {
        self.words.capacity() - self.words.len() >= words
    }

    /// The address that the next object will have.
    #[inline(always)]
    pub fn next_address(&self) -> usize {
        self.words.len()
    }

    #[inline(always)]
    pub fn push(&mut self, word: Value) {
        self.words.push(word);
    }

    #[inline(always)]
    pub fn allocate<const N: usize>(&mut self, tag: Tag, words: [Value; N]) -> Value {
        let object = Value::new(tag, self.words.len());
        self.words.extend_from_slice(&words);
        object
    }

    #[inline]
    pub fn add_number(&mut self, number: Number) -> Value {
        let small = number.as_i64().and_then(Value::small);
        small.unwrap_or_else(|| self.add(Tag::Number, Foreign::Number(number)))
    }

    pub fn add_string(&mut self, text: String) -> Value {
        self.add(Tag::String, Foreign::String(text.into()))
    }

    #[inline]
    fn add(&mut self, tag: Tag, foreign: Foreign) -> Value {
        self.foreign.push(foreign);
        Value::new(tag, self.foreign.len() - 1)
    }

    #[inline]
    pub fn foreign(&self, value: Value) -> Option<&Foreign> {
        (value.is(Tag::Number) || value.is(Tag::String)).then(|| &self.foreign[value.address()])
    }

    #[inline]
    pub fn number(&self, value: Value) -> Option<Number> {
        match self.foreign(value) {
            Some(Foreign::Number(number)) => Some(number.clone()),
            _ => value.as_small().map(Number::from),
        }
    }

    #[inline]
    pub fn string(&self, value: Value) -> Option<&str> {
        match self.foreign(value)? {
            Foreign::Literal(text) => Some(text),
            Foreign::String(text) => Some(text),
            _ => None,
        }
    }

    #[inline]
    pub fn needs_collecting(&self) -> bool {
        cfg!(test) || !self.has_room(self.largest) || allocated_bytes() > self.collect_at
    }

    /// Frees all that cannot be reached from the values which `roots` hands to the collector.
    pub fn collect(
        &mut self,
        functions: &[Function],
        run: &mut Run,
        roots: impl FnOnce(&mut Collector),
    ) -> Result<()> {
        let old_words = mem::replace(&mut self.words, mem::take(&mut self.spare));
        self.words.reserve_exact(old_words.len());
        let mut old_foreign = mem::take(&mut self.foreign);
        self.foreign.extend(old_foreign[..self.constants].iter_mut().map(|it| it.take(0)));

        let mut collector = Collector { heap: self, old_words, old_foreign, functions, roots: 0 };
        roots(&mut collector);
        // The copies are the list of work: each may point to objects that are still to be copied.
        let mut done = 0;
        while let Some(&word) = collector.heap.words.get(done) {
            collector.heap.words[done] = collector.rescue(word);
            done += 1;
        }
        let Collector { old_words, old_foreign, roots, .. } = collector;
        drop(old_foreign);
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
        let least = live + live / 4 + 2 * self.largest;
        // Keeping a size that is nearly right saves asking the system for memory.
        let wanted =
            if (wanted * 3 / 4..wanted * 2).contains(&capacity) { capacity } else { wanted };
        let size = wanted.min(available / 4).min(u32::MAX as usize).max(least);
        if size.max(self.foreign.len()) > u32::MAX as usize {
            return run.reserve(usize::MAX);
        }
        run.reserve((2 * size * word).saturating_sub(held))?;
        for words in [&mut self.words, &mut self.spare] {
            words.shrink_to(size);
            words.reserve_exact(size - words.len());
        }
        self.collect_at = next_collection(run);
        run.work(effort)
    }
}

/// When memory has doubled, or has come half of the way to the limit.
fn next_collection(run: &Run) -> isize {
    let (held, limit) = (run.memory(), run.limits().max_memory);
    let growth = held.max(COMFORTABLE_BYTES).min(limit.saturating_sub(held) / 2).max(4096);
    allocated_bytes().saturating_add_unsigned(growth)
}

impl Foreign {
    fn take(&mut self, new_address: usize) -> Foreign {
        mem::replace(self, Foreign::Moved(new_address))
    }
}

/// A collection that is under way.
pub struct Collector<'a> {
    heap: &'a mut Heap,
    old_words: Vec<Value>,
    old_foreign: Vec<Foreign>,
    functions: &'a [Function<'a>],
    roots: usize,
}

impl Collector<'_> {
    /// Keeps `values` alive, and updates them with their new addresses.
    pub fn keep(&mut self, values: &mut [Value]) {
        self.roots += values.len();
        for value in values {
            *value = self.rescue(*value);
        }
    }

    /// Copies the object that `value` points to, unless that has been done.
    #[inline(always)]
    fn rescue(&mut self, value: Value) -> Value {
        let function = || &self.functions[value.function() as usize];
        let size = match value {
            _ if value.is_small() => 0,
            _ if value.is(Tag::Pair) || value.is(Tag::Range) => 2,
            _ if value.is(Tag::Function) => function().captures.len(),
            _ if value.is(Tag::Box) => 1,
            _ if value.is(Tag::Generator) => 1 + function().saved,
            _ if value.is(Tag::Number) || value.is(Tag::String) => {
                return self.rescue_foreign(value);
            }
            _ => 0,
        };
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

    fn rescue_foreign(&mut self, value: Value) -> Value {
        let new = &mut self.heap.foreign;
        match &mut self.old_foreign[value.address()] {
            _ if value.address() < self.heap.constants => value,
            Foreign::Moved(address) => value.moved_to(*address),
            old => {
                new.push(old.take(new.len()));
                value.moved_to(new.len() - 1)
            }
        }
    }
}
