//! Cases that are not the most common, but that are too common to stop the loop for. Each method
//! gives nothing if it is not sure, and then the language's own rule decides.

use super::{Foreign, Heap};
use crate::value::{Tag, Value};

/// Comparing strings of up to this many bytes is too quick to count as work.
const SHORT: usize = 64;

impl Heap {
    /// Whether `list` is a pair whose item is there for the taking.
    #[inline(always)]
    pub fn is_ready(&self, list: Value) -> bool {
        list.is(Tag::Pair) && self.get(list, 0).is_plain_item()
    }

    /// Whether `list` is `[]`, or the end of a generator that has finished.
    #[inline(always)]
    pub fn has_ended(&self, list: Value) -> bool {
        list == Value::EMPTY || list.is(Tag::Pair) && self.get(list, 0) == Value::ENDED
    }

    /// The bounds of `list`, if it is a range and they are small.
    #[inline(always)]
    pub fn small_range(&self, list: Value) -> Option<(Value, Value)> {
        if !list.is(Tag::Range) {
            return None;
        }
        let (from, below) = (self.get(list, 0), self.get(list, 1));
        from.doubled(below).map(|_| (from, below))
    }

    /// Whether `list` is empty, if that is known without running anything.
    #[inline(always)]
    pub fn is_empty(&self, list: Value) -> Option<bool> {
        if self.is_ready(list) {
            return Some(false);
        } else if list == Value::EMPTY {
            return Some(true);
        }
        self.small_range(list).map(|(from, below)| from.as_small() >= below.as_small())
    }

    #[inline(always)]
    pub fn head(&self, list: Value) -> Option<Value> {
        // A range's first word is its first item too.
        (!self.is_empty(list)?).then(|| self.get(list, 0))
    }

    #[inline(always)]
    pub fn tail(&mut self, list: Value) -> Option<Value> {
        if self.is_ready(list) { Some(self.get(list, 1)) } else { self.tail_of_range(list) }
    }

    #[cold]
    #[inline(never)]
    fn tail_of_range(&mut self, range: Value) -> Option<Value> {
        let rest = [self.head(range)?.successor(), self.get(range, 1)];
        self.has_room(rest.len()).then(|| self.allocate(Tag::Range, rest))
    }

    /// Whether two values are equal, if that can be told without looking inside them.
    #[cold]
    #[inline(never)]
    pub fn equal(&self, a: Value, b: Value) -> Option<bool> {
        if a.doubled(b).is_some() || a.compares_by_bits(b) {
            Some(a == b)
        } else if a == Value::EMPTY || b == Value::EMPTY {
            Some(self.is_empty(a)? == self.is_empty(b)?)
        } else if a.is(Tag::Data) && b.is(Tag::Data) {
            let [(ty, fields), (other, _)] =
                [a, b].map(|it| self.constructors[it.number() as usize]);
            let is_alike = a.number() == b.number();
            (ty == other && (fields == 0 || !is_alike)).then_some(is_alike)
        } else if let (Some(a), Some(b)) = (self.string(a), self.string(b)) {
            (a.len() <= SHORT || a.len() != b.len()).then(|| a.as_bytes() == b.as_bytes())
        } else {
            self.floats(a, b).map(|(a, b)| a == b)
        }
    }

    /// Whether `a` is less than `b`, when they are not both small integers.
    #[cold]
    #[inline(never)]
    pub fn less(&self, a: Value, b: Value) -> Option<bool> {
        self.floats(a, b).map(|(a, b)| a < b)
    }

    /// Two numbers as floats, if that changes neither. A NaN will not do, since the compiler takes
    /// `a < b` to be the opposite of `a >= b`.
    #[inline(always)]
    fn floats(&self, a: Value, b: Value) -> Option<(f64, f64)> {
        let float = |value: Value| match value.as_small() {
            Some(small) => {
                (small.unsigned_abs() >> f64::MANTISSA_DIGITS == 0).then_some(small as f64)
            }
            None => self.boxed(value)?.as_f64().filter(|float| !float.is_nan()),
        };
        Some((float(a)?, float(b)?))
    }

    /// Arithmetic on integers of up to 64 bits, and on floats.
    #[inline(always)]
    fn calculate(
        &mut self,
        [a, b]: [Value; 2],
        exact: impl Fn(i64, i64) -> Option<i64>,
        inexact: impl Fn(f64, f64) -> f64,
    ) -> Option<Value> {
        if let (Some(a), Some(b)) = (a.as_small(), b.as_small())
            && let Some(result) = exact(a, b).and_then(Value::small)
        {
            return Some(result);
        } else if !self.has_room_in_table() {
            return None;
        }
        let integer = |value: Value| value.as_small().or_else(|| self.boxed(value)?.as_i64());
        if let (Some(a), Some(b)) = (integer(a), integer(b)) {
            return exact(a, b).map(|result| self.add_number(result.into()));
        }
        // Beside a float, an exact zero has rules of its own.
        let (a, b) = self.floats(a, b).filter(|_| a != 0.into() && b != 0.into())?;
        Some(self.add(Tag::Number, Foreign::Number(inexact(a, b).into())))
    }

    #[cold]
    #[inline(never)]
    pub fn plus(&mut self, a: Value, b: Value) -> Option<Value> {
        self.calculate([a, b], i64::checked_add, |a, b| a + b)
    }

    #[cold]
    #[inline(never)]
    pub fn minus(&mut self, a: Value, b: Value) -> Option<Value> {
        self.calculate([a, b], i64::checked_sub, |a, b| a - b)
    }

    #[cold]
    #[inline(never)]
    pub fn times(&mut self, a: Value, b: Value) -> Option<Value> {
        self.calculate([a, b], i64::checked_mul, |a, b| a * b)
    }

    #[cold]
    #[inline(never)]
    pub fn quotient(&mut self, a: Value, b: Value) -> Option<Value> {
        self.calculate([a, b], i64::checked_div, |a, b| (a / b).trunc())
    }

    #[cold]
    #[inline(never)]
    pub fn remainder(&mut self, a: Value, b: Value) -> Option<Value> {
        self.calculate([a, b], i64::checked_rem, |a, b| a % b)
    }

    #[cold]
    #[inline(never)]
    pub fn exact_quotient(&mut self, a: Value, b: Value) -> Option<Value> {
        self.calculate([a, b], |_, _| None, |a, b| a / b)
    }
}
