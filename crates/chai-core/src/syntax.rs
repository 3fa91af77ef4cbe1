//! The parts that every syntax tree is made of.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Deref, Range};
use std::rc::Rc;

use crate::Shared;

/// A stretch of source text, in bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    start: u32,
    end: u32,
}

impl Span {
    /// The bytes from `start` up to `end`.
    pub fn new(start: usize, end: usize) -> Span {
        let narrow = |offset| u32::try_from(offset).unwrap_or(u32::MAX);
        Span { start: narrow(start), end: narrow(end) }
    }

    /// The offset of the first byte.
    pub fn start(self) -> usize {
        self.start as usize
    }

    /// The offset just past the last byte.
    pub fn end(self) -> usize {
        self.end as usize
    }

    /// The offsets, for slicing the source.
    pub fn range(self) -> Range<usize> {
        self.start()..self.end()
    }

    /// The smallest span that covers both.
    pub fn to(self, other: Span) -> Span {
        Span { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    /// Whether `other` lies wholly inside.
    pub fn contains(self, other: Span) -> bool {
        self.start <= other.start && other.end <= self.end
    }
}

/// A node of a syntax tree: a form, and the place where it was written. Cheap to clone.
pub struct Node<F: 'static> {
    /// Where the node was written.
    pub span: Span,
    form: Shared<F>,
}

impl<F> Node<F> {
    /// A node for `form`.
    pub fn new(form: F, span: Span) -> Node<F> {
        Node { span, form: Shared::new(form) }
    }

    /// What kind of node this is, and its children.
    pub fn form(&self) -> &F {
        &self.form
    }
}

impl<F> Clone for Node<F> {
    fn clone(&self) -> Self {
        Node { span: self.span, form: self.form.clone() }
    }
}

/// A name as written at one place. Names are equal when they are spelt alike.
#[derive(Clone)]
pub struct Name {
    /// The first bytes and the length, which settle most comparisons in one instruction.
    key: u64,
    spelling: Rc<Spelling>,
}

struct Spelling {
    text: Box<str>,
    span: Span,
}

/// Names up to this long fit whole in their key.
const KEY_BYTES: usize = 7;

impl Name {
    /// The name `text`, written at `span`.
    pub fn new(text: &str, span: Span) -> Name {
        let length = text.len().min(KEY_BYTES + 1) as u64;
        let key = text.bytes().take(KEY_BYTES).fold(0, |key, byte| key << 8 | u64::from(byte));
        Name { key: key << 8 | length, spelling: Rc::new(Spelling { text: text.into(), span }) }
    }

    /// The spelling.
    pub fn as_str(&self) -> &str {
        &self.spelling.text
    }

    /// Where this occurrence was written.
    pub fn span(&self) -> Span {
        self.spelling.span
    }
}

impl PartialEq for Name {
    #[inline]
    fn eq(&self, other: &Name) -> bool {
        let is_whole = usize::from(self.key as u8) <= KEY_BYTES;
        self.key == other.key && (is_whole || self.as_str() == other.as_str())
    }
}

impl Eq for Name {}

impl Hash for Name {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.spelling.text.hash(state);
    }
}

impl Deref for Name {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        &self.spelling.text
    }
}

impl fmt::Display for Name {
    /// For messages, so a very long name is cut short.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&crate::wording::excerpt(self, 80))
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.spelling.text.fmt(f)
    }
}
