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

/// Any formula is right for exact numbers. With floats each gives its own infinities and signed
/// zeros, and these are the ones that give Racket's.
fn divide(a: &Number, b: &Number, c: &Number, d: &Number) -> (Number, Number) {
    let over = |top: &Number, bottom: &Number| arithmetic::combine(Op::Divide, top, bottom);
    let size = |part: &Number| if *part < Number::ZERO { -part } else { part.clone() };
    let norm = || &(c * c) + &(d * d);
    if d.is_exact_zero() {
        return (over(a, c), over(b, c));
    }
    if b.is_exact_zero() {
        let scale = &over(a, &norm());
        return (c * scale, -&(d * scale));
    }
    if !c.is_exact_zero() && (a.is_float() || c.is_float()) {
        // Dividing through by one part of the divisor keeps its square from overflowing.
        let by_real = size(c) < size(d);
        let ratio = &if by_real { over(d, c) } else { over(c, d) };
        if !ratio.to_float().is_infinite() {
            let (real, imaginary, scale) = match by_real {
                true => (a + &(b * ratio), b - &(a * ratio), c + &(d * ratio)),
                false => (b + &(a * ratio), &(b * ratio) - a, d + &(c * ratio)),
            };
            return (over(&real, &scale), over(&imaginary, &scale));
        }
    }
    (over(&(&(a * c) + &(b * d)), &norm()), over(&(&(b * c) - &(a * d)), &norm()))
}
