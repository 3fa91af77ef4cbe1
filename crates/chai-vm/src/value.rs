//! A value is one 64-bit word, so copying one is a single move and nothing has to count it.
//!
//! | Bits 63 to 32 | 31 to 8 | 7 to 0 | |
//! |---|---|---|---|
//! | an integer, | shifted left | `_______0` | a small integer |
//! | up to seven bytes | of text | `Tag::Short` | a short string |
//! | an address in the heap | the number of a function or a constructor | a [`Tag`], which is odd | anything else |
//!
//! Two small integers can be added, subtracted and compared without shifting them back.

/// Any value of either language, or a marker that only the machine sees.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Value(i64);

/// Declares `Tag`, and the way to one from its bits.
macro_rules! tags {
    ($($(#[$doc:meta])* $tag:ident = $bits:literal,)*) => {
        /// What a value is, if it is not a small integer. Those that end in the bits `11` are the
        /// ones that a list cannot hand out without more ado.
        #[derive(Clone, Copy)]
        #[repr(u8)]
        pub enum Tag { $($(#[$doc])* $tag = $bits,)* }

        impl Value {
            /// A small integer has none.
            #[inline(always)]
            pub fn tag(self) -> Option<Tag> {
                match self.0 as u8 {
                    $($bits => Some(Tag::$tag),)*
                    _ => None,
                }
            }
        }
    };
}

tags! {
    Void = 0x01,
    Boolean = 0x05,
    /// Rook's `[]`.
    Empty = 0x09,
    /// Chai's `end`.
    End = 0x31,
    /// Two words: the first and the rest.
    Pair = 0x0d,
    /// Two words: the integers from the first up to the second.
    Range = 0x11,
    /// A word for each variable that the function captures.
    Function = 0x15,
    Builtin = 0x19,
    String = 0x1d,
    /// A string that fits in the value itself.
    Short = 0x3d,
    /// A word for each field of a tuple, or of a value of a declared type.
    Data = 0x35,
    /// One that has fields, as a function.
    Constructor = 0x39,
    /// One word: a variable that closures share.
    Box = 0x21,
    /// A word for where it stopped and how many registers it had in use, and then those.
    Generator = 0x25,
    /// In a variable that has no value yet.
    Unset = 0x29,
    /// In an object that the collector has moved, with the new address.
    Moved = 0x2d,
    /// A number that is not a small integer.
    Number = 0x03,
    /// First in a pair whose rest is the generator that will fill it.
    Waiting = 0x07,
    /// The same, while the generator is at work.
    Running = 0x0b,
    /// The same, after the generator has ended without another item.
    Ended = 0x0f,
}

/// How many functions, or constructors, the bits of a value can tell apart.
pub const MAX_NUMBER: usize = 1 << 24;

impl Value {
    pub const VOID: Value = Value::new(Tag::Void, 0);
    pub const FALSE: Value = Value::boolean(false);
    pub const TRUE: Value = Value::boolean(true);
    pub const EMPTY: Value = Value::new(Tag::Empty, 0);
    pub const END: Value = Value::new(Tag::End, 0);
    pub const UNSET: Value = Value::new(Tag::Unset, 0);
    pub const WAITING: Value = Value::new(Tag::Waiting, 0);
    pub const RUNNING: Value = Value::new(Tag::Running, 0);
    pub const ENDED: Value = Value::new(Tag::Ended, 0);

    pub const fn new(tag: Tag, address: usize) -> Value {
        Value((address as i64) << 32 | tag as i64)
    }

    pub const fn boolean(truth: bool) -> Value {
        Value::new(Tag::Boolean, truth as usize)
    }

    /// A value that belongs to the function or the constructor with this number.
    pub fn of_function(tag: Tag, number: u32, address: usize) -> Value {
        Value(Value::new(tag, address).0 | i64::from(number) << 8)
    }

    /// `integer`, if it is small: if it fits in 63 bits.
    pub fn small(integer: i64) -> Option<Value> {
        integer.checked_add(integer).map(Value)
    }

    pub fn is(self, tag: Tag) -> bool {
        self.0 as u8 == tag as u8
    }

    pub fn is_made_by(self, constructor: u32) -> bool {
        self.0 as u32 == constructor << 8 | Tag::Data as u32
    }

    pub fn is_small(self) -> bool {
        self.0 & 1 == 0
    }

    pub fn is_string(self) -> bool {
        self.is(Tag::Short) || self.is(Tag::String)
    }

    /// Whether both are booleans or short strings, which are equal just if their bits are.
    pub fn compares_by_bits(self, other: Value) -> bool {
        self.0 as u8 == other.0 as u8 && (self.is(Tag::Short) || self.is(Tag::Boolean))
    }

    pub fn is_list(self) -> bool {
        self.is(Tag::Pair) || self.is(Tag::Empty) || self.is(Tag::Range)
    }

    /// Whether the first word of a pair is an item that needs neither computing nor checking.
    pub fn is_plain_item(self) -> bool {
        self.0 & 3 != 3
    }

    pub fn as_small(self) -> Option<i64> {
        self.is_small().then_some(self.0 >> 1)
    }

    pub fn as_boolean(self) -> Option<bool> {
        self.is(Tag::Boolean).then_some(self == Value::TRUE)
    }

    pub fn address(self) -> usize {
        (self.0 as u64 >> 32) as usize
    }

    pub fn number(self) -> u32 {
        self.0 as u32 >> 8
    }

    /// The same object, at another address.
    pub fn moved_to(self, address: usize) -> Value {
        Value((address as i64) << 32 | i64::from(self.0 as u32))
    }
}

impl From<i32> for Value {
    fn from(integer: i32) -> Value {
        Value(i64::from(integer) << 1)
    }
}

/// Arithmetic on small integers. Each gives nothing if an operand or the result is not one.
impl Value {
    /// Both words, which are twice the integers.
    pub fn doubled(self, other: Value) -> Option<(i64, i64)> {
        ((self.0 | other.0) & 1 == 0).then_some((self.0, other.0))
    }

    pub fn plus(self, other: Value) -> Option<Value> {
        let (a, b) = self.doubled(other)?;
        a.checked_add(b).map(Value)
    }

    /// One more than a small integer that is known to be less than another.
    pub fn successor(self) -> Value {
        Value(self.0 + 2)
    }

    pub fn minus(self, other: Value) -> Option<Value> {
        let (a, b) = self.doubled(other)?;
        a.checked_sub(b).map(Value)
    }

    pub fn times(self, other: Value) -> Option<Value> {
        let (a, b) = self.doubled(other)?;
        a.checked_mul(b >> 1).map(Value)
    }

    pub fn quotient(self, other: Value) -> Option<Value> {
        let (a, b) = self.doubled(other)?;
        Value::small(a.checked_div(b)?)
    }

    pub fn remainder(self, other: Value) -> Option<Value> {
        let (a, b) = self.doubled(other)?;
        a.checked_rem(b).map(Value)
    }

    /// The word of a small integer that is not negative.
    pub fn doubled_natural(self) -> Option<u64> {
        (self.0 & (i64::MIN | 1) == 0).then_some(self.0 as u64)
    }

    /// An integer that is known to be small.
    pub fn natural(integer: u64) -> Value {
        Value((integer << 1) as i64)
    }

    pub fn two_to(bits: u8) -> Value {
        Value(2_i64.wrapping_shl(bits.into()))
    }

    /// The quotient by two to the power `bits`.
    pub fn high_bits(self, bits: u8) -> Option<Value> {
        Some(Value(self.doubled_natural()?.wrapping_shr(bits.into()) as i64 & !1))
    }

    /// The remainder by a power of two.
    pub fn low_bits(self, power: Value) -> Option<Value> {
        Some(Value(self.doubled_natural()? as i64 & (power.0 - 1)))
    }

    /// The remainder, given the quotient.
    pub fn left_over(self, quotient: Value, divisor: Value) -> Value {
        Value(self.0 - (quotient.0 >> 1) * divisor.0)
    }

    /// The quotient, if nothing is left over.
    pub fn exact_quotient(self, other: Value) -> Option<Value> {
        self.quotient(other).filter(|_| self.remainder(other) == Some(Value(0)))
    }
}

/// Short strings. The text follows the tag, and the bytes after it are 0xFF, which UTF-8 never has.
impl Value {
    /// The most bytes in one.
    pub const SHORT: usize = 7;

    #[inline]
    pub fn short(text: &str) -> Option<Value> {
        let pack = || text.bytes().rfold(-1, |word, byte| word << 8 | i64::from(byte));
        (text.len() <= Value::SHORT).then(|| Value(pack() << 8 | Tag::Short as i64))
    }

    /// `integer` in decimal, if that is short and has no sign.
    #[inline]
    pub fn short_digits(integer: i64) -> Option<Value> {
        let (mut rest, mut word) = (u32::try_from(integer).ok().filter(|&it| it < 10_000_000)?, -1);
        loop {
            (rest, word) = (rest / 10, word << 8 | i64::from(u32::from(b'0') + rest % 10));
            if rest == 0 {
                return Some(Value(word << 8 | Tag::Short as i64));
            }
        }
    }

    /// The bytes of a short string, and how many of them are text.
    #[inline]
    pub fn short_text(self) -> ([u8; 8], usize) {
        ((self.0 >> 8).to_le_bytes(), Value::SHORT - self.0.leading_ones() as usize / 8)
    }

    /// Two short strings as one, if that is short too.
    #[inline]
    pub fn joined(self, other: Value) -> Option<Value> {
        if !self.is(Tag::Short) || !other.is(Tag::Short) {
            return None;
        }
        let (left, right) = (self.short_text().1, other.short_text().1);
        // The padding of each lets the text of the other through.
        (left + right <= Value::SHORT).then(|| Value(self.0 & !(!(other.0 | 0xff) << (8 * left))))
    }
}
