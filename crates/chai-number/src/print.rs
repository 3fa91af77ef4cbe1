//! Numbers as Racket writes them.

use std::fmt;

use chai_core::wording::grouped;
use chai_core::{Metered, Print, Printer, Result};

use crate::{Number, Repr};

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::Small(small) => write!(f, "{small}"),
            Repr::Float(float) => write_float(f, *float),
            Repr::Big(big) => write!(f, "{big}"),
            Repr::Fraction(fraction) => write!(f, "{fraction}"),
            Repr::Complex(parts) => {
                let imaginary = parts.1.to_string();
                let sign = if imaginary.starts_with(['+', '-']) { "" } else { "+" };
                write!(f, "{}{sign}{imaginary}i", parts.0)
            }
        }
    }
}

impl Print for Number {
    fn print(&self, out: &mut Printer<'_>) -> Result<()> {
        // Converting to decimal is too slow to do for the sake of the first few digits.
        if out.is_sketch() && self.digits() > 1000 {
            return out.write(&format!("#<about {} digits>", grouped(self.digits())));
        }
        self.admit(out.run())?;
        out.write(&self.to_string())
    }
}

fn write_float(f: &mut fmt::Formatter<'_>, float: f64) -> fmt::Result {
    if float.is_nan() {
        return f.write_str("+nan.0");
    }
    if float.is_infinite() {
        return f.write_str(if float > 0.0 { "+inf.0" } else { "-inf.0" });
    }
    if float.is_sign_negative() {
        f.write_str("-")?;
    }
    let (digits, exponent) = shortest_digits(float.abs());
    let count = digits.len() as i32;
    if exponent < -4 || exponent > 13.max(count + 2) {
        let (first, rest) = digits.split_at(1);
        write!(f, "{first}{}{rest}e{exponent:+}", if rest.is_empty() { "" } else { "." })
    } else if exponent < 0 {
        write!(f, "0.{}{digits}", "0".repeat((-exponent - 1) as usize))
    } else if exponent + 1 >= count {
        write!(f, "{digits}{}.0", "0".repeat((exponent + 1 - count) as usize))
    } else {
        let (whole, fraction) = digits.split_at(exponent as usize + 1);
        write!(f, "{whole}.{fraction}")
    }
}

/// The fewest digits that read back as `float`, and the power of ten of the first.
fn shortest_digits(float: f64) -> (String, i32) {
    let scientific = format!("{float:e}");
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
    (mantissa.replace('.', ""), exponent.parse().unwrap_or(0))
}
