//! String literals and Racket's escapes.

use chai_core::{Error, Result, Span};

/// The characters that have a letter to escape them.
pub(crate) const ESCAPES: [(char, char); 10] = [
    ('a', '\x07'),
    ('b', '\x08'),
    ('t', '\t'),
    ('n', '\n'),
    ('v', '\x0b'),
    ('f', '\x0c'),
    ('r', '\r'),
    ('e', '\x1b'),
    ('"', '"'),
    ('\\', '\\'),
];

/// Reads the literal that starts at `start`. Gives its text, and its length in the source.
pub(crate) fn read_string(source: &str, start: usize) -> Result<(String, usize)> {
    let unclosed =
        || Error::unfinished(Span::new(start, start + 1), "this string is never closed with `\"`");
    let mut text = String::new();
    let mut rest = &source[start + 1..];
    loop {
        let (plain, special) = rest.split_at(rest.find(['"', '\\']).ok_or_else(unclosed)?);
        text.push_str(plain);
        let at = source.len() - special.len();
        rest = &special[1..];
        if special.starts_with('"') {
            return Ok((text, at + 1 - start));
        }
        if rest.is_empty() {
            return Err(unclosed());
        }
        if let Some(next_line) = rest.strip_prefix('\n') {
            rest = next_line;
            continue;
        }
        let character = escape(&mut rest).ok_or_else(|| {
            let span = Span::new(at, source.len() - rest.len());
            Error::syntax(
                span,
                format!("`{}` is not an escape that stands for a character", &source[span.range()]),
            )
            .with_help("for a backslash, write `\\\\`")
        })?;
        text.push(character);
    }
}

/// Reads what follows a backslash.
fn escape(rest: &mut &str) -> Option<char> {
    let letter = rest.chars().next()?;
    if letter.is_digit(8) {
        return code(rest, 8, 3).filter(|code| *code < 256).and_then(char::from_u32);
    }
    *rest = &rest[letter.len_utf8()..];
    match letter {
        '\'' => Some('\''),
        'x' => char::from_u32(code(rest, 16, 2)?),
        'U' => char::from_u32(code(rest, 16, 8)?),
        'u' => {
            let unit = code(rest, 16, 4)?;
            char::from_u32(unit).or_else(|| {
                *rest = rest.strip_prefix("\\u")?;
                char::decode_utf16([unit as u16, code(rest, 16, 4)? as u16]).next()?.ok()
            })
        }
        _ => ESCAPES.iter().find(|(escape, _)| *escape == letter).map(|(_, character)| *character),
    }
}

/// Reads a number of at least one digit and at most `most`.
fn code(rest: &mut &str, radix: u32, most: usize) -> Option<u32> {
    let (digits, after) =
        rest.split_at(rest.chars().take(most).take_while(|c| c.is_digit(radix)).count());
    *rest = after;
    u32::from_str_radix(digits, radix).ok()
}
