//! The student's primitives.

use std::rc::Rc;

use chai_number::Number;
use chai_sexpr::Shape;

use crate::Mistake::*;
use crate::student::Value::{self, *};
use crate::student::{Result, Student};

impl Student {
    pub fn arity(&self, op: &str) -> Option<usize> {
        match (op, self.level) {
            ("not", _) | ("first" | "rest" | "end?", 4) => Some(1),
            ("+" | "-" | "*" | "/" | "and" | "or", _) => Some(2),
            ("=" | "!=" | "<" | "<=" | ">" | ">=" | "pair", 4) => Some(2),
            _ => None,
        }
    }

    pub fn operate(&self, op: &str, args: Vec<Value>) -> Result<Value> {
        if self.arity(op) != Some(args.len()) {
            return Err("arity");
        }
        Ok(match (op, &args[..]) {
            ("+", [Num(a), Num(b)])
                if self.makes(SumsOverflow)
                    && let Some(sum) = (a + b).as_i64() =>
            {
                Num(Number::from(i64::from(sum as i32)))
            }
            ("-", [Num(a), Num(b)]) if self.makes(NoNegativeDifferences) && a < b => {
                Num(Number::from(0))
            }
            ("or", [Bool(a), Bool(b)]) if self.makes(OrIsExclusive) => Bool(a != b),
            (">", [Num(a), Num(b)]) if self.makes(GreaterIsNotLess) => Bool(a >= b),
            ("end?", [value]) if self.makes(EndIsAnyAtom) => Bool(!matches!(value, Pair(_))),
            ("+", [Num(a), Num(b)]) => Num(a + b),
            ("-", [Num(a), Num(b)]) => Num(a - b),
            ("*", [Num(a), Num(b)]) => Num(a * b),
            ("/", [Num(a), Num(b)]) => Num(self.divide(a, b)?),
            ("and", [Bool(a), Bool(b)]) => Bool(*a && *b),
            ("or", [Bool(a), Bool(b)]) => Bool(*a || *b),
            ("not", [Bool(a)]) => Bool(!a),
            ("=" | "!=", [a, b]) => Bool(self.equal(a, b)? == (op == "=")),
            (_, [Num(a), Num(b)]) if op != "pair" && !(a.is_real() && b.is_real()) => {
                return Err("type");
            }
            ("<=", [Num(a), Num(b)]) if self.makes(AtMostIsLess) => Bool(a < b),
            ("<", [Num(a), Num(b)]) => Bool(a < b),
            ("<=", [Num(a), Num(b)]) => Bool(a <= b),
            (">", [Num(a), Num(b)]) => Bool(a > b),
            (">=", [Num(a), Num(b)]) => Bool(a >= b),
            ("pair", [a, b]) => Pair(Rc::new((a.clone(), b.clone()))),
            ("first", [Pair(pair)]) => pair.0.clone(),
            ("rest", [Pair(pair)]) => pair.1.clone(),
            ("end?", [value]) => Bool(matches!(value, End)),
            _ => return Err("type"),
        })
    }

    fn divide(&self, a: &Number, b: &Number) -> Result<Number> {
        let exact = a.divide(b).map_err(|_| "zero-division")?;
        Ok(match (a.as_i64(), b.as_i64()) {
            (Some(a), Some(b)) if self.makes(IntegerDivision) => Number::from(a.wrapping_div(b)),
            _ => exact,
        })
    }

    fn equal(&self, a: &Value, b: &Value) -> Result<bool> {
        match (a, b) {
            (Num(a), Num(b)) => Ok(a == b),
            (Bool(a), Bool(b)) => Ok(a == b),
            (Str(a), Str(b)) if self.makes(StringsByIdentity) => Ok(a.span == b.span),
            (Str(a), Str(b)) => {
                Ok(matches!((&a.shape, &b.shape), (Shape::String(a), Shape::String(b)) if a == b))
            }
            _ if self.makes(AnyTypesCompare) => Ok(false),
            _ => Err("type"),
        }
    }
}
