//! Complex numbers, in terms of the arithmetic on their parts.

use std::rc::Rc;

use crate::arithmetic::{self, Op};
use crate::{Number, Repr};

impl Number {
    pub(crate) fn rectangular(real: Number, imaginary: Number) -> Number {
        if imaginary.is_exact_zero() {
            return real;
        }
        let parts = match real.is_float() || imaginary.is_float() {
            true => (real.to_float().into(), imaginary.to_float().into()),
            false => (real, imaginary),
        };
        Number(Repr::Complex(Rc::new(parts)))
    }

    pub(crate) fn polar(magnitude: Number, angle: &Number) -> Number {
        if angle.is_exact_zero() {
            return magnitude;
        }
        let (sine, cosine) = angle.to_float().sin_cos();
        Number::rectangular(&magnitude * &cosine.into(), &magnitude * &sine.into())
    }

    /// The real and imaginary parts.
    pub(crate) fn parts(&self) -> (Number, Number) {
        match &self.0 {
            Repr::Complex(parts) => (parts.0.clone(), parts.1.clone()),
            _ => (self.clone(), Number::ZERO),
        }
    }
}

/// `(a + bi) op (c + di)`.
pub(crate) fn combine(op: Op, left: &Number, right: &Number) -> Number {
    let ((a, b), (c, d)) = (&left.parts(), &right.parts());
    let (real, imaginary) = match op {
        Op::Add => (a + c, b + d),
        Op::Subtract => (a - c, b - d),
        Op::Multiply => (&(a * c) - &(b * d), &(a * d) + &(b * c)),
        Op::Divide => divide(a, b, c, d),
    };
    Number::rectangular(real, imaginary)
}

/// Smith's method, which scales by the divisor's larger part so that no square overflows.
fn divide(a: &Number, b: &Number, c: &Number, d: &Number) -> (Number, Number) {
    let over = |top: &Number, bottom: &Number| arithmetic::combine(Op::Divide, top, bottom);
    let size = |part: &Number| if *part < Number::ZERO { -part } else { part.clone() };
    if d.is_exact_zero() || size(c) >= size(d) {
        let ratio = &over(d, c);
        let scale = &(c + &(d * ratio));
        (over(&(a + &(b * ratio)), scale), over(&(b - &(a * ratio)), scale))
    } else {
        let ratio = &over(c, d);
        let scale = &(d + &(c * ratio));
        (over(&(b + &(a * ratio)), scale), over(&(&(b * ratio) - a), scale))
    }
}
