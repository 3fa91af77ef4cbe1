//! Racket's numbers: integers of any size, exact fractions, floats and complex numbers.
//!
//! ```
//! use chai_number::Number;
//!
//! let third = Number::from(1).divide(&Number::from(3))?;
//! assert_eq!(third.to_string(), "1/3");
//! assert_eq!((&third + &Number::from(0.5)).to_string(), "0.8333333333333333");
//! # Ok::<(), chai_core::Error>(())
//! ```

mod arithmetic;
mod complex;
mod print;
mod read;

use std::rc::Rc;

use chai_core::{Result, Run};
use dashu_base::BitTest;
use dashu_int::IBig;
use dashu_ratio::RBig;

pub use read::{ReadError, read};

/// A number. Cheap to clone; floats and integers that fit in 64 bits allocate nothing.
///
/// Numbers compare by value, as with Racket's `=`, so `1` equals `1.0`.
#[derive(Clone, Debug)]
pub struct Number(Repr);

/// A number always takes the first of these forms that can hold it.
#[derive(Clone, Debug)]
enum Repr {
    Small(i64),
    Float(f64),
    Big(Rc<IBig>),
    Fraction(Rc<RBig>),
    /// Real and imaginary parts: both exact, or both floats.
    Complex(Rc<(Number, Number)>),
}

impl Number {
    const ZERO: Number = Number(Repr::Small(0));

    /// The number, if it is an exact integer that fits in 64 bits.
    #[inline]
    pub fn as_i64(&self) -> Option<i64> {
        if let Repr::Small(small) = self.0 { Some(small) } else { None }
    }

    /// The number, if it is a float.
    #[inline]
    pub fn as_f64(&self) -> Option<f64> {
        if let Repr::Float(float) = self.0 { Some(float) } else { None }
    }

    /// Whether it is an exact integer.
    pub fn is_integer(&self) -> bool {
        matches!(self.0, Repr::Small(_) | Repr::Big(_))
    }

    /// Whether it has no imaginary part.
    #[inline]
    pub fn is_real(&self) -> bool {
        !matches!(self.0, Repr::Complex(_))
    }

    /// Checks that the number is within the limit on digits, and counts the work of handling it.
    #[inline]
    pub fn admit(&self, run: &mut Run) -> Result<()> {
        match self.0 {
            Repr::Small(_) | Repr::Float(_) => Ok(()),
            _ => run.admit_digits(self.digits()),
        }
    }

    /// Roughly how many decimal digits it takes to write.
    pub fn digits(&self) -> usize {
        let from_bits = |bits: usize| (bits as f64 * std::f64::consts::LOG10_2) as usize + 1;
        match &self.0 {
            Repr::Small(_) | Repr::Float(_) => 19,
            Repr::Big(big) => from_bits(big.bit_len()),
            Repr::Fraction(f) => from_bits(f.numerator().bit_len() + f.denominator().bit_len()),
            Repr::Complex(parts) => parts.0.digits() + parts.1.digits(),
        }
    }

    fn is_exact_zero(&self) -> bool {
        matches!(self.0, Repr::Small(0))
    }

    fn is_float(&self) -> bool {
        matches!(self.0, Repr::Float(_))
    }

    fn integer(big: IBig) -> Number {
        Number(i64::try_from(&big).map_or_else(|_| Repr::Big(Rc::new(big)), Repr::Small))
    }

    fn fraction(fraction: RBig) -> Number {
        if fraction.is_int() {
            Number::integer(fraction.into_parts().0)
        } else {
            Number(Repr::Fraction(Rc::new(fraction)))
        }
    }

    /// The value of an exact integer.
    fn to_integer(&self) -> Option<IBig> {
        match &self.0 {
            Repr::Small(small) => Some(IBig::from(*small)),
            Repr::Big(big) => Some(IBig::clone(big)),
            _ => None,
        }
    }

    /// The exact value of a finite real number.
    fn to_fraction(&self) -> Option<RBig> {
        match &self.0 {
            Repr::Float(float) => RBig::try_from(*float).ok(),
            Repr::Fraction(fraction) => Some(RBig::clone(fraction)),
            _ => self.to_integer().map(RBig::from),
        }
    }

    /// The float nearest to the real part.
    fn to_float(&self) -> f64 {
        match &self.0 {
            Repr::Small(small) => *small as f64,
            Repr::Float(float) => *float,
            Repr::Big(big) => big.to_f64().value(),
            Repr::Fraction(fraction) => fraction.to_f64().value(),
            Repr::Complex(parts) => parts.0.to_float(),
        }
    }
}

impl From<i64> for Number {
    #[inline]
    fn from(small: i64) -> Number {
        Number(Repr::Small(small))
    }
}

impl From<f64> for Number {
    #[inline]
    fn from(float: f64) -> Number {
        Number(Repr::Float(float))
    }
}
