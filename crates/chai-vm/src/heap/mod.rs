//! The heap. An object is a few words in one array, and allocating is pushing.
//!
//! Strings and large numbers do not fit in words, so they go in a table beside the array.

pub mod builtins;
mod collector;
mod fast_paths;
mod roots;
mod strings;

use std::rc::Rc;

use chai_core::{Run, allocated_bytes};
use chai_number::Number;
use compact_str::CompactString;

pub use self::roots::{Root, Roots};
pub use self::strings::{LONG, Text};
use crate::program::Program;
use crate::value::{Tag, Value};

/// What does not fit in words.
#[derive(Clone)]
pub enum Foreign {
    Number(Number),
    /// A string that is written in the source.
    Literal(Rc<String>),
    String(CompactString),
    /// A string that is the first `length` bytes of one of the heap's buffers.
    Prefix {
        buffer: usize,
        length: usize,
    },
    /// The collector has moved it to this address.
    Moved(usize),
}

pub struct Heap {
    words: Vec<Value>,
    /// Where the next collection will copy the words to.
    spare: Vec<Value>,
    foreign: Vec<Foreign>,
    /// This many of `foreign` are the program's constants, which never move.
    constants: usize,
    buffers: Vec<String>,
    /// For each constructor, what tells its type from others, and how many fields it has.
    constructors: Vec<((usize, usize), usize)>,
    /// The limit on the bytes of a printed value.
    max_value: usize,
    /// The most words that one instruction allocates.
    largest: usize,
    /// The reading of `allocated_bytes` at which to collect for the sake of `foreign`.
    collect_at: isize,
}

impl Heap {
    pub fn new(Program { constants, functions, constructors, .. }: &Program, run: &Run) -> Heap {
        let sizes = functions.iter().map(|function| function.captures.len().max(function.saved));
        let sizes = sizes.chain(constructors.iter().map(|&(_, fields)| fields));
        // A generator takes three words more: where it stopped, and a pair.
        let largest = sizes.max().unwrap_or(0) + 3;
        Heap {
            words: Vec::with_capacity(largest + 64),
            spare: Vec::new(),
            foreign: constants.to_vec(),
            constants: constants.len(),
            buffers: Vec::new(),
            constructors: constructors
                .iter()
                .map(|(it, size)| (it.type_identity(), *size))
                .collect(),
            max_value: run.limits().max_value,
            largest,
            collect_at: collector::next_collection(run),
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

    /// The first `count` words of `object`.
    pub fn words(&mut self, object: Value, count: usize) -> &mut [Value] {
        &mut self.words[object.address()..object.address() + count]
    }

    #[inline(always)]
    pub fn has_room(&self, words: usize) -> bool {
        self.words.capacity() - self.words.len() >= words
    }

    /// A full table must stop the loop, so that the collector has its chance.
    #[inline(always)]
    fn has_room_in_table(&self) -> bool {
        self.foreign.len() < self.foreign.capacity() && allocated_bytes() <= self.collect_at
    }

    /// How many fields `data` has.
    #[inline(always)]
    pub fn fields(&self, data: Value) -> usize {
        self.constructors[data.number() as usize].1
    }

    /// Tests collect at every chance.
    #[inline]
    pub fn needs_collecting(&self) -> bool {
        cfg!(test) || !self.has_room(self.largest) || allocated_bytes() > self.collect_at
    }

    /// The address that the next object will have.
    #[inline(always)]
    pub fn next_address(&self) -> usize {
        self.words.len()
    }

    #[inline(always)]
    pub fn extend<const N: usize>(&mut self, words: [Value; N]) {
        self.words.extend_from_slice(&words);
    }

    #[inline(always)]
    pub fn allocate<const N: usize>(&mut self, tag: Tag, words: [Value; N]) -> Value {
        let object = Value::new(tag, self.words.len());
        self.extend(words);
        object
    }

    /// A value that `constructor` makes of `fields`.
    #[inline(always)]
    pub fn construct(&mut self, constructor: u32, fields: &[Value]) -> Value {
        let data = Value::of_function(Tag::Data, constructor, self.words.len());
        // Most data is small, and a call to copy it costs more than it does.
        match *fields {
            [a] => self.extend([a]),
            [a, b] => self.extend([a, b]),
            [a, b, c] => self.extend([a, b, c]),
            _ => self.words.extend_from_slice(fields),
        }
        data
    }

    #[inline(always)]
    fn add(&mut self, tag: Tag, foreign: Foreign) -> Value {
        self.foreign.push(foreign);
        Value::new(tag, self.foreign.len() - 1)
    }

    #[inline]
    pub fn foreign(&self, value: Value) -> Option<&Foreign> {
        (value.is(Tag::Number) || value.is(Tag::String)).then(|| &self.foreign[value.address()])
    }

    #[inline]
    pub fn add_number(&mut self, number: Number) -> Value {
        let small = number.as_i64().and_then(Value::small);
        small.unwrap_or_else(|| self.add(Tag::Number, Foreign::Number(number)))
    }

    #[inline]
    pub fn number(&self, value: Value) -> Option<Number> {
        value.as_small().map(Number::from).or_else(|| self.boxed(value).cloned())
    }

    /// A number that is not a small integer.
    #[inline(always)]
    fn boxed(&self, value: Value) -> Option<&Number> {
        if let Foreign::Number(number) = self.foreign(value)? { Some(number) } else { None }
    }
}
