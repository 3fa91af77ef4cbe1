//! Splits text into tokens.

use chai_core::wording::{excerpt, is_space, typographic};
use chai_core::{Error, Result, Run, Span};

use super::habits;

const KEYWORDS: [&str; 12] =
    ["def", "let", "fn", "if", "else", "while", "for", "in", "return", "yield", "true", "false"];

/// Longer symbols come before those that they start with.
const SYMBOLS: [&str; 23] = [
    "==", "!=", "<=", ">=", "&&", "||", "(", ")", "{", "}", "[", "]", ",", ";", "=", "<", ">", "+",
    "-", "*", "/", "%", "!",
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Integer,
    String,
    Name,
    Keyword,
    Symbol,
    /// The end of the text, or of as much as is made of tokens.
    End,
}

#[derive(Clone, Copy)]
pub struct Token {
    pub sort: Sort,
    pub span: Span,
}

/// The tokens of `source` from `start` on, ending with [`Sort::End`], and the mistake that cut
/// them short, if one did. The parser reports it on getting there, so earlier mistakes come first.
pub fn tokens(source: &str, start: usize, run: &mut Run) -> Result<(Vec<Token>, Option<Error>)> {
    let mut lexer = Lexer { source, offset: start };
    let mut tokens = Vec::new();
    let mistake = loop {
        run.work(1)?;
        match lexer.next() {
            Ok(Some(token)) => tokens.push(token),
            ended => break ended.err(),
        }
    };
    tokens.push(Token { sort: Sort::End, span: Span::new(lexer.offset, lexer.offset) });
    Ok((tokens, mistake))
}

/// Whether a variable may be called `text`.
pub fn is_name(text: &str) -> bool {
    text.starts_with(starts_name) && text.chars().all(continues_name) && !KEYWORDS.contains(&text)
}

fn starts_name(character: char) -> bool {
    character.is_alphabetic() || character == '_'
}

fn continues_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

struct Lexer<'a> {
    source: &'a str,
    offset: usize,
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.source[self.offset..]
    }

    /// The place of the next `length` bytes.
    fn ahead(&self, length: usize) -> Span {
        Span::new(self.offset, self.offset + length)
    }

    fn next(&mut self) -> Result<Option<Token>> {
        self.skip_space_and_comments()?;
        let (sort, length) = match self.rest().chars().next() {
            None => return Ok(None),
            Some('"') => (Sort::String, self.string()?),
            Some('0'..='9') => (Sort::Integer, self.integer()?),
            Some(first) if starts_name(first) => match self.word() {
                word if KEYWORDS.contains(&word) => (Sort::Keyword, word.len()),
                word => (Sort::Name, word.len()),
            },
            Some(first) => (Sort::Symbol, self.symbol(first)?),
        };
        let span = self.ahead(length);
        self.offset += length;
        Ok(Some(Token { sort, span }))
    }

    fn skip_space_and_comments(&mut self) -> Result<()> {
        loop {
            let rest = self.rest().trim_start_matches(is_space);
            self.offset = self.source.len() - rest.len();
            if rest.starts_with("//") {
                self.offset += rest.find('\n').unwrap_or(rest.len());
            } else if let Some(comment) = rest.strip_prefix("/*") {
                let message = "this comment is never closed with `*/`";
                let end = comment.find("*/");
                self.offset += end.ok_or_else(|| Error::unfinished(self.ahead(2), message))? + 4;
            } else {
                return Ok(());
            }
        }
    }

    fn word(&self) -> &'a str {
        self.rest().split(|character| !continues_name(character)).next().unwrap_or_default()
    }

    fn integer(&self) -> Result<usize> {
        let word = self.word();
        if !word.bytes().all(|byte| byte.is_ascii_digit()) {
            let message = format!("`{}` is neither an integer nor a name", excerpt(word, 40));
            return Err(Error::syntax(self.ahead(word.len()), message)
                .with_help("an integer has only digits, and a name starts with a letter or `_`"));
        }
        if let [b'.', b'0'..=b'9', ..] = self.rest().as_bytes()[word.len()..] {
            let message = "Rook's only numbers are integers, so they have no decimal point";
            return Err(Error::syntax(self.ahead(word.len() + 2), message));
        }
        Ok(word.len())
    }

    fn string(&self) -> Result<usize> {
        let line = || self.rest().char_indices().skip(1).take_while(|(_, c)| *c != '\n');
        let mut is_escaped = false;
        for (at, character) in line() {
            if character == '"' && !is_escaped {
                return Ok(at + 1);
            }
            is_escaped = character == '\\' && !is_escaped;
        }
        let curly_quote = line().filter(|(_, c)| matches!(c, '“' | '”')).last();
        Err(curly_quote.and_then(|(at, c)| typographic(c, self.offset + at)).unwrap_or_else(|| {
            Error::syntax(self.ahead(1), "this string is not closed with `\"` on its line")
                .with_help("for a line break in a string, write `\\n`")
        }))
    }

    fn symbol(&self, first: char) -> Result<usize> {
        let rest = self.rest();
        let missing = |length: usize, cure: String| {
            let message = format!("Rook has no `{}`", &rest[..length]);
            Err(Error::syntax(self.ahead(length), message).with_help(cure))
        };
        match rest.as_bytes() {
            [b'+', b'+', ..] => missing(2, "write `x = x + 1;`".into()),
            [b'-', b'-', ..] => missing(2, "write `x = x - 1;`, or `- -x` to negate twice".into()),
            [b'+' | b'-' | b'*' | b'/' | b'%', b'=', ..] => {
                missing(2, format!("write `x = x {first} y;`"))
            }
            [b'&', b'&', b'=', ..] | [b'|', b'|', b'=', ..] => {
                missing(3, format!("write `x = x {first}{first} y;`"))
            }
            _ => match SYMBOLS.iter().find(|symbol| rest.starts_with(**symbol)) {
                Some(symbol) => Ok(symbol.len()),
                None => Err(typographic(first, self.offset).unwrap_or_else(|| self.stray(first))),
            },
        }
    }

    fn stray(&self, character: char) -> Error {
        let shown = match character.is_ascii_graphic() {
            true => format!("`{character}`"),
            false => format!("`{}` (U+{:04X})", character.escape_debug(), u32::from(character)),
        };
        let span = self.ahead(character.len_utf8());
        let error = Error::syntax(span, format!("{shown} means nothing in Rook"));
        let after = &self.rest()[character.len_utf8()..];
        match character {
            '|' if after.trim_start_matches(continues_name).starts_with(['|', ',']) => {
                error.with_help(habits::FN)
            }
            '.' if after.starts_with('.') => error.with_help(habits::FOR),
            '&' | '|' => error.with_help(format!("the operator is `{character}{character}`")),
            '\'' => error.with_help("a string goes in double quotes"),
            ':' => {
                error.with_help("a body goes in `{ }`, and a typed parameter is written `n int`")
            }
            '?' => error.with_help("write `if (condition) a else b`"),
            '.' => error.with_help("Rook has no methods; write `length(xs)` for `xs.length`"),
            '#' => error.with_help("a comment starts with `//`"),
            _ => error,
        }
    }
}
