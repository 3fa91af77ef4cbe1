//! The common cases of Rook's built-ins, which need not stop the loop. The table in the crate
//! `rook` says what each means, and has every other case. A new built-in needs nothing here.

use compact_str::ToCompactString;
use rook::internals::tree::Builtin;

use super::Heap;
use super::strings::LONG;
use crate::value::{Tag, Value};

pub const CONS: Builtin = Builtin::called("cons");
pub const HEAD: Builtin = Builtin::called("head");
pub const TAIL: Builtin = Builtin::called("tail");
pub const EMPTY: Builtin = Builtin::called("empty");
pub const RANGE: Builtin = Builtin::called("range");
pub const LENGTH: Builtin = Builtin::called("length");
pub const CONCAT: Builtin = Builtin::called("concat");
pub const JOIN: Builtin = Builtin::called("join");
const STR: Builtin = Builtin::called("str");
const CODE: Builtin = Builtin::called("code");
const ADD: Builtin = Builtin::called("+");
const SUBTRACT: Builtin = Builtin::called("-");
const MULTIPLY: Builtin = Builtin::called("*");
const LESS: Builtin = Builtin::called("<");
const AT_MOST: Builtin = Builtin::called("<=");
const GREATER: Builtin = Builtin::called(">");
const AT_LEAST: Builtin = Builtin::called(">=");

/// Walking this many pairs is too quick to count as work.
const FEW: usize = 32;

impl Heap {
    /// The result of the built-in with this number, if it is quick and sure. One that takes a
    /// single argument does not look at `b`.
    #[inline(never)]
    pub fn apply(&mut self, builtin: usize, a: Value, b: Value) -> Option<Value> {
        let compare = |holds: fn(&i64, &i64) -> bool| {
            a.doubled(b).map(|(a, b)| Value::boolean(holds(&a, &b)))
        };
        match Builtin::numbered(builtin) {
            ADD => a.plus(b),
            SUBTRACT => a.minus(b),
            MULTIPLY => a.times(b),
            LESS => compare(i64::lt),
            AT_MOST => compare(i64::le),
            GREATER => compare(i64::gt),
            AT_LEAST => compare(i64::ge),
            CONCAT => a.joined(b).or_else(|| {
                let length = self.string(a)?.len() + self.string(b)?.len();
                (length < LONG && self.has_room_in_table()).then(|| self.concat(a, b))
            }),
            JOIN => self.join_few(a),
            STR if a.is_string() => Some(a),
            STR => self.digits(a.as_small()?),
            CODE if let Some(&first @ ..0x80) = self.string(a)?.as_bytes().first() => {
                Some(i32::from(first).into())
            }
            CODE => Value::small(u32::from(self.string(a)?.chars().next()?).into()),
            LENGTH => {
                let (length, rest) = self.skip_ready(a, FEW);
                Value::small(length as i64).filter(|_| rest == Value::EMPTY)
            }
            _ => None,
        }
    }

    /// The strings of `list` as one, if they are few, short and there for the taking.
    fn join_few(&mut self, mut list: Value) -> Option<Value> {
        let (mut bytes, mut length) = ([0; LONG], 0);
        for _ in 0..FEW {
            if !self.is_ready(list) {
                break;
            }
            length += self.string(self.get(list, 0))?.copy_to(&mut bytes[length..])?;
            list = self.get(list, 1);
        }
        let text = str::from_utf8(&bytes[..length]).ok()?;
        (list == Value::EMPTY && self.has_room_in_table()).then(|| self.add_string(text.into()))
    }

    fn digits(&mut self, integer: i64) -> Option<Value> {
        if let Some(short) = Value::short_digits(integer) {
            return (self.max_value >= Value::SHORT).then_some(short);
        }
        let digits = integer.to_compact_string();
        let fits = digits.len() <= self.max_value && self.has_room_in_table();
        fits.then(|| self.add_string(digits))
    }

    /// Passes at most `most` items that are there for the taking. Gives their number and the rest.
    pub fn skip_ready(&self, mut list: Value, most: usize) -> (usize, Value) {
        let mut count = 0;
        while count < most && self.is_ready(list) {
            (count, list) = (count + 1, self.get(list, 1));
        }
        (count, list)
    }

    /// A list of the characters of a string.
    pub fn characters(&mut self, text: &str) -> Value {
        text.chars().rfold(Value::EMPTY, |rest, character| {
            let item = Value::short(character.encode_utf8(&mut [0; 4])).unwrap_or(Value::VOID);
            self.allocate(Tag::Pair, [item, rest])
        })
    }
}
