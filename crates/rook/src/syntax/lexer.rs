//! Splits text into tokens.

use chai_core::wording::{excerpt, is_space, stray, typographic};
use chai_core::{Error, Result, Run, Span};

use super::habits;

pub const KEYWORDS: [&str; 12] =
    ["def", "let", "fn", "if", "else", "while", "for", "in", "return", "yield", "true", "false"];

/// Words that are keywords only where a name could make no sense, and are otherwise names.
pub const CONTEXTUAL_KEYWORDS: [&str; 4] = ["type", "match", "break", "continue"];

/// Longer symbols come before those that they start with.
const SYMBOLS: [&str; 27] = [
    "==", "!=", "<=", ">=", "&&", "||", "=>", "->", "..", "(", ")", "{", "}", "[", "]", ",", ";",
    "=", "<", ">", "+", "-", "*", "/", "%", "!", "|",
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TokenKind {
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
    pub kind: TokenKind,
    pub span: Span,
    /// How far its line is indented.
    pub indent: usize,
    /// For an opening bracket, how many tokens later it is closed. Zero if it never is.
    pub reach: usize,
}

/// The tokens of `source` from `start` on, ending with [`TokenKind::End`], and the mistake that cut
/// them short, if one did. The parser reports it on getting there, so earlier mistakes come first.
pub fn tokens(source: &str, start: usize, run: &mut Run) -> Result<(Vec<Token>, Option<Error>)> {
    let mut lexer = Lexer { source, offset: start, tokens: Vec::new(), open: Vec::new() };
    let mistake = loop {
        run.work(1)?;
        match lexer.next() {
            Ok(Some((kind, length))) => lexer.push(kind, length),
            ended => break ended.err(),
        }
    };
    lexer.push(TokenKind::End, 0);
    Ok((lexer.tokens, mistake))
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
    tokens: Vec<Token>,
    /// The positions of the brackets that are open.
    open: Vec<usize>,
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.source[self.offset..]
    }

    /// The place of the next `length` bytes.
    fn ahead(&self, length: usize) -> Span {
        Span::new(self.offset, self.offset + length)
    }

    /// The sort and the length of the next token.
    fn next(&mut self) -> Result<Option<(TokenKind, usize)>> {
        self.skip_space_and_comments()?;
        Ok(Some(match self.rest().chars().next() {
            None => return Ok(None),
            Some('"') => (TokenKind::String, self.string()?),
            Some('0'..='9') => (TokenKind::Integer, self.integer()?),
            Some(first) if starts_name(first) => match self.word() {
                word if KEYWORDS.contains(&word) => (TokenKind::Keyword, word.len()),
                word => (TokenKind::Name, word.len()),
            },
            Some(first) => (TokenKind::Symbol, self.symbol(first)?),
        }))
    }

    fn push(&mut self, kind: TokenKind, length: usize) {
        let (span, position) = (self.ahead(length), self.tokens.len());
        let (gap_start, indent) =
            self.tokens.last().map_or((0, 0), |it| (it.span.end(), it.indent));
        let indent = match self.source[gap_start..self.offset].rsplit_once('\n') {
            Some((_, before)) => before.len(),
            None => indent,
        };
        match &self.source[span.range()] {
            "(" | "[" | "{" => self.open.push(position),
            ")" | "]" | "}" if let Some(opener) = self.open.pop() => {
                self.tokens[opener].reach = position - opener;
            }
            _ => {}
        }
        self.tokens.push(Token { kind, span, indent, reach: 0 });
        self.offset += length;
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
                None => Err(stray(self.source, self.offset).unwrap_or_else(|| self.foreign(first))),
            },
        }
    }

    /// The error for a character that other languages use.
    fn foreign(&self, character: char) -> Error {
        let shown = match character.is_ascii_graphic() {
            true => format!("`{character}`"),
            false => format!("`{}` (U+{:04X})", character.escape_debug(), u32::from(character)),
        };
        let span = self.ahead(character.len_utf8());
        let error = Error::syntax(span, format!("{shown} means nothing in Rook"));
        let earlier = self.tokens.iter().rev().map(|it| &self.source[it.span.range()]);
        let before: Vec<_> = earlier.take_while(|text| *text != ";").collect();
        habits::for_character(&before, self.rest()).into_iter().fold(error, Error::with_help)
    }
}
