//! Strings. A short one needs no allocation, and a long one can grow without being copied.

use std::mem;
use std::ops::Deref;

use compact_str::CompactString;

use super::{Foreign, Heap};
use crate::value::{Tag, Value};

/// Joining strings makes a buffer for a result of this many bytes.
pub const LONG: usize = 256;

/// The text of a string, wherever it is kept.
pub enum Text<'h> {
    /// Bytes, and how many of them are text.
    Short(([u8; 8], usize)),
    Kept(&'h str),
}

impl Text<'_> {
    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        match self {
            Text::Short((bytes, length)) => &bytes[..*length],
            Text::Kept(text) => text.as_bytes(),
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        match self {
            Text::Short((_, length)) => *length,
            Text::Kept(text) => text.len(),
        }
    }

    /// Writes it at the start of `room`, if it fits, and gives its length.
    #[inline(always)]
    pub fn copy_to(&self, room: &mut [u8]) -> Option<usize> {
        match self {
            // Copying a whole word needs no call.
            Text::Short((word, _)) => *room.first_chunk_mut()? = *word,
            Text::Kept(text) => room.get_mut(..text.len())?.copy_from_slice(text.as_bytes()),
        }
        Some(self.len())
    }
}

impl Deref for Text<'_> {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        match self {
            Text::Short(_) => str::from_utf8(self.as_bytes()).unwrap_or_default(),
            Text::Kept(text) => text,
        }
    }
}

impl Heap {
    #[inline(always)]
    pub fn string(&self, value: Value) -> Option<Text<'_>> {
        if value.is(Tag::Short) {
            return Some(Text::Short(value.short_text()));
        }
        Some(Text::Kept(match self.foreign(value)? {
            Foreign::Literal(text) => text,
            Foreign::String(text) => text,
            Foreign::Prefix { buffer, length } => self.buffers[*buffer].get(..*length)?,
            Foreign::Number(_) | Foreign::Moved(_) => return None,
        }))
    }

    #[inline]
    pub fn add_string(&mut self, text: CompactString) -> Value {
        Value::short(&text).unwrap_or_else(|| self.add(Tag::String, Foreign::String(text)))
    }

    /// Joins two strings. If the first reaches to the end of its buffer, the second is written
    /// after it. The first is still what it was, since it knows its length.
    pub fn concat(&mut self, a: Value, b: Value) -> Value {
        let [left, right] = [a, b].map(|part| self.string(part).unwrap_or(Text::Kept("")));
        let (added, length) = (right.len(), left.len() + right.len());
        if length < LONG {
            let mut text = CompactString::with_capacity(length);
            text.push_str(&left);
            text.push_str(&right);
            return self.add_string(text);
        }
        let buffer = match self.buffer_of(a) {
            Some(buffer)
                if self.buffers[buffer].len() == left.len()
                    && self.buffer_of(b) != Some(buffer) =>
            {
                let mut text = mem::take(&mut self.buffers[buffer]);
                if text.capacity() < length {
                    text.reserve_exact(added + text.len() / 4);
                }
                text.push_str(self.string(b).as_deref().unwrap_or_default());
                self.buffers[buffer] = text;
                buffer
            }
            _ => {
                let text = [&*left, &*right].concat();
                self.buffers.push(text);
                self.buffers.len() - 1
            }
        };
        self.add(Tag::String, Foreign::Prefix { buffer, length })
    }

    fn buffer_of(&self, string: Value) -> Option<usize> {
        if let Foreign::Prefix { buffer, .. } = self.foreign(string)? {
            Some(*buffer)
        } else {
            None
        }
    }

    /// After a collection, keeps only as much of the buffers as some string still uses.
    pub(super) fn trim_buffers(&mut self) {
        let mut old = mem::take(&mut self.buffers);
        let (mut moved_to, mut lengths) = (vec![None; old.len()], Vec::new());
        for foreign in &mut self.foreign {
            let Foreign::Prefix { buffer, length } = foreign else { continue };
            *buffer = *moved_to[*buffer].get_or_insert_with(|| {
                self.buffers.push(mem::take(&mut old[*buffer]));
                lengths.push(0);
                lengths.len() - 1
            });
            lengths[*buffer] = lengths[*buffer].max(*length);
        }
        for (buffer, length) in self.buffers.iter_mut().zip(lengths) {
            buffer.truncate(length);
            buffer.shrink_to(length + length / 4);
        }
    }
}
