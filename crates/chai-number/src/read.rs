//! Numbers as Racket reads them.
//!
//! ```text
//! number   = prefix* (real | real? signed "i" | real "@" real)
//! real     = sign? unsigned | sign ("inf" | "nan") "." ("0" | "f")
//! unsigned = (digits ("/" digits)? | digits? "." digits?) (marker sign? digits)?
//! ```
//!
//! Trailing digits may be written `#`, which counts as 0 and makes the number inexact.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::Number;

/// Why a token is no number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// It does not have the shape of one.
    #[error("is not a number")]
    NotANumber,
    /// It is a fraction over zero.
    #[error("is a fraction with a zero denominator")]
    ZeroDenominator,
    /// It asks for an exact infinity.
    #[error("has no exact value")]
    NoExactValue,
    /// It is an extflonum, such as `1t2`, which Racket reads but does not count as a number.
    #[error("is an extended-precision float, which is no number even in Racket")]
    Extflonum,
    /// Its exact value has too many digits.
    #[error("has too many digits")]
    TooLong,
}

type Result<T> = std::result::Result<T, ReadError>;

/// Reads a whole token as a number, refusing to compute one much longer than `max_digits`.
pub fn read(token: &str, max_digits: usize) -> Result<Number> {
    if let Ok(small) = token.parse::<i64>() {
        return Ok(small.into());
    }
    if !token.starts_with(|c: char| c.is_ascii_digit() || "+-.#".contains(c)) {
        return Err(ReadError::NotANumber);
    }
    let token = token.to_ascii_lowercase();
    let mut scanner = Scanner { rest: &token, radix: 10, exact: None, max_digits };
    scanner.prefixes().ok_or(ReadError::NotANumber)?;
    match scanner.shape().filter(|_| scanner.rest.is_empty()).ok_or(ReadError::NotANumber)? {
        Shape::Real(real) if real.extended && scanner.exact.is_none() => Err(ReadError::Extflonum),
        Shape::Real(real) => scanner.value(&real),
        Shape::Rectangular(real, imaginary) => {
            Ok(Number::rectangular(scanner.value(&real)?, scanner.value(&imaginary)?))
        }
        Shape::Polar(magnitude, angle) => {
            let number = Number::polar(scanner.value(&magnitude)?, &scanner.value(&angle)?);
            if scanner.exact == Some(true) { make_exact(&number) } else { Ok(number) }
        }
    }
}

fn make_exact(number: &Number) -> Result<Number> {
    let exact =
        |part: Number| part.to_fraction().map(Number::fraction).ok_or(ReadError::NoExactValue);
    let (real, imaginary) = number.parts();
    Ok(Number::rectangular(exact(real)?, exact(imaginary)?))
}

enum Shape<'a> {
    Real(Real<'a>),
    Rectangular(Real<'a>, Real<'a>),
    Polar(Real<'a>, Real<'a>),
}

/// A real number as written.
#[derive(Default)]
struct Real<'a> {
    signed: bool,
    negative: bool,
    special: Option<f64>,
    whole: &'a str,
    fraction: Option<&'a str>,
    denominator: Option<&'a str>,
    exponent: Option<i64>,
    extended: bool,
}

struct Scanner<'a> {
    rest: &'a str,
    radix: u32,
    exact: Option<bool>,
    max_digits: usize,
}

impl<'a> Scanner<'a> {
    fn take(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest.trim_start_matches(wanted);
        let taken = &self.rest[..self.rest.len() - rest.len()];
        self.rest = rest;
        taken
    }

    fn prefixes(&mut self) -> Option<()> {
        let mut radix = None;
        while self.take("#") {
            let repeated = match self.rest.chars().next()? {
                'e' => self.exact.replace(true).is_some(),
                'i' => self.exact.replace(false).is_some(),
                'b' => radix.replace(2).is_some(),
                'o' => radix.replace(8).is_some(),
                'd' => radix.replace(10).is_some(),
                'x' => radix.replace(16).is_some(),
                _ => return None,
            };
            self.rest = self.rest.get(1..).filter(|_| !repeated)?;
        }
        self.radix = radix.unwrap_or(10);
        Some(())
    }

    fn shape(&mut self) -> Option<Shape<'a>> {
        let first = self.real()?;
        if self.rest.is_empty() {
            Some(Shape::Real(first))
        } else if self.take("@") {
            // Racket wants a sign or a digit here: `1@.5` is a symbol.
            if self.rest.starts_with('.') { None } else { Some(Shape::Polar(first, self.real()?)) }
        } else if first.signed && self.take("i") {
            Some(Shape::Rectangular(Real { whole: "0", ..Real::default() }, first))
        } else {
            let second = self.real()?;
            (second.signed && self.take("i")).then_some(Shape::Rectangular(first, second))
        }
    }

    fn real(&mut self) -> Option<Real<'a>> {
        let negative = self.take("-");
        let mut real = Real { negative, signed: negative || self.take("+"), ..Real::default() };
        if real.signed && self.rest == "i" {
            return Some(Real { whole: "1", ..real });
        }
        for (name, special) in [("inf.", f64::INFINITY), ("nan.", f64::NAN)] {
            if real.signed && self.take(name) {
                real.extended = self.take("t");
                let complete = real.extended || self.take("0") || self.take("f");
                return complete.then_some(Real { special: Some(special), ..real });
            }
        }
        real.whole = self.digits();
        if self.take(".") {
            let only_hashes =
                real.whole.ends_with('#') || (!real.whole.is_empty() && self.rest.starts_with('#'));
            real.fraction =
                Some(if only_hashes { self.take_while(|c| c == '#') } else { self.digits() });
        } else if self.take("/") {
            real.denominator = Some(Some(self.digits()).filter(|digits| !digits.is_empty())?);
        }
        if real.whole.is_empty() && real.fraction.is_none_or(str::is_empty) {
            return None;
        }
        real.extended = self.take("t");
        // In hexadecimal, `e`, `d` and `f` are digits even where no digit may stand.
        let markers: &[&str] =
            if self.radix == 16 { &["s", "l"] } else { &["e", "d", "f", "s", "l"] };
        if real.extended || markers.iter().any(|marker| self.take(marker)) {
            real.exponent = Some(self.exponent()?);
        }
        Some(real)
    }

    /// Digits and then any `#`s, or nothing.
    fn digits(&mut self) -> &'a str {
        let (start, radix) = (self.rest, self.radix);
        if !self.take_while(|c| c.is_digit(radix)).is_empty() {
            self.take_while(|c| c == '#');
        }
        &start[..start.len() - self.rest.len()]
    }

    fn exponent(&mut self) -> Option<i64> {
        const BEYOND_ANY_LIMIT: i64 = 1 << 40;
        let radix = self.radix;
        let negative = self.take("-");
        if !negative {
            self.take("+");
        }
        let digits = Some(self.take_while(|c| c.is_digit(radix))).filter(|d| !d.is_empty())?;
        let size = i64::from_str_radix(digits, radix).unwrap_or(i64::MAX).min(BEYOND_ANY_LIMIT);
        Some(if negative { -size } else { size })
    }

    fn value(&self, real: &Real) -> Result<Number> {
        let has_hash = |digits: &str| digits.ends_with('#');
        let looks_exact = real.special.is_none()
            && real.fraction.is_none()
            && real.exponent.is_none()
            && !has_hash(real.whole)
            && !real.denominator.is_some_and(has_hash);
        let exact = self.exact.unwrap_or(looks_exact);
        let size = match real.special {
            _ if real.extended => return Err(ReadError::NotANumber),
            Some(_) if exact => return Err(ReadError::NoExactValue),
            Some(special) => special.into(),
            None => self.magnitude(real, exact)?,
        };
        Ok(if real.negative { -&size } else { size })
    }

    /// The value without its sign: digits, times a power of the radix, over the denominator.
    fn magnitude(&self, real: &Real, exact: bool) -> Result<Number> {
        let fraction = real.fraction.unwrap_or_default();
        let digits = [real.whole, fraction].concat().replace('#', "0");
        let power = real.exponent.unwrap_or(0) - fraction.len() as i64;
        if !exact && self.radix == 10 && real.denominator.is_none() {
            let float = format!("{digits}e{power}").parse::<f64>();
            return float.map(Number::from).map_err(|_| ReadError::NotANumber);
        }
        let below = real.denominator.unwrap_or("1");
        let (top, bottom) = (self.natural(&digits)?, self.natural(&below.replace('#', "0"))?);
        if bottom.is_zero() {
            // The `#` in `1/0#` stands for an unknown digit, so Racket lets it through.
            let infinity = if top.is_zero() { f64::NAN } else { f64::INFINITY };
            let allowed = !exact && below.ends_with('#');
            return if allowed { Ok(infinity.into()) } else { Err(ReadError::ZeroDenominator) };
        }
        // Further out than this, a float is zero or infinite anyway.
        let reach = (digits.len() + below.len()) as i64 + 1100;
        let power = if top.is_zero() {
            0
        } else if exact {
            power
        } else {
            power.clamp(-reach, reach)
        };
        self.check_length(power.unsigned_abs())?;
        let scale = UBig::from(self.radix).pow(power.unsigned_abs() as usize);
        let (top, bottom) = if power < 0 { (top, bottom * scale) } else { (top * scale, bottom) };
        let number = Number::fraction(RBig::from_parts(IBig::from(top), bottom));
        Ok(if exact { number } else { number.to_float().into() })
    }

    fn natural(&self, digits: &str) -> Result<UBig> {
        self.check_length(digits.trim_start_matches('0').len() as u64)?;
        UBig::from_str_radix(digits, self.radix).map_err(|_| ReadError::NotANumber)
    }

    fn check_length(&self, digits: u64) -> Result<()> {
        let fits = digits as f64 * f64::from(self.radix).log10() <= self.max_digits as f64;
        if fits { Ok(()) } else { Err(ReadError::TooLong) }
    }
}
