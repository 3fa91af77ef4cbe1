//! Splits text into tokens, one at a time, since what a word is depends on what is bound.

use chai_core::reduction::leading_arrow;
use chai_core::wording::is_space;
use chai_core::{Result, Span};
use chai_sexpr::{Datum, Dialect, block_comment_end, is_delimiter, read_at};

use super::{Mode, Reader};
use crate::errors;

/// The lambdas of mathematical fonts, which come out of a PDF.
const TYPESET_LAMBDAS: [char; 5] = ['𝛌', '𝜆', '𝝀', '𝝺', '𝞴'];
const TAB_WIDTH: usize = 8;

pub enum TokenKind {
    /// A bracket, or flat notation's `<`.
    Open(char),
    Close(char),
    Lam,
    Dot,
    Quote,
    /// A `;` that parts two bindings.
    Semicolon,
    /// A name, a number or a string.
    Word(Datum),
    End,
}

pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
    /// How far it is indented, if it is the first on its line.
    pub indent: Option<usize>,
    pub follows_blank_line: bool,
}

pub fn begins_function(character: char) -> bool {
    matches!(character, 'λ' | '\\') || TYPESET_LAMBDAS.contains(&character)
}

fn ends_word(character: char) -> bool {
    (is_delimiter(character) && character != '\'') || character == '.' || begins_function(character)
}

/// The word that `text` starts with, which may be empty.
pub fn first_word(text: &str) -> &str {
    let start = if text.starts_with(TYPESET_LAMBDAS) { '𝜆'.len_utf8() } else { 0 };
    &text[..text[start..].find(ends_word).map_or(text.len(), |length| start + length)]
}

pub fn first_line(text: &str) -> &str {
    text.lines().next().unwrap_or_default()
}

impl<'a> Reader<'a, '_> {
    /// The next token. It stays the next until it is given to `take`.
    pub(super) fn peek(&mut self) -> Result<Token> {
        let mut token = Token {
            kind: TokenKind::End,
            span: Span::default(),
            indent: None,
            follows_blank_line: false,
        };
        let mut at = self.offset;
        loop {
            self.run.work(1)?;
            let rest = self.source[at..].trim_start_matches(is_space);
            let space = &self.source[at..self.source.len() - rest.len()];
            if at == self.start || space.contains('\n') {
                let margin = space.rsplit('\n').next().unwrap_or_default().chars();
                token.indent =
                    Some(margin.map(|one| if one == '\t' { TAB_WIDTH } else { 1 }).sum());
                token.follows_blank_line |= space.matches('\n').nth(1).is_some();
            }
            at += space.len();
            if self.mode == Mode::Reduction
                && token.indent.is_some()
                && let Some(length) = leading_arrow(rest)
            {
                (at, token.indent) = (at + length, Some(0));
            } else if let Some(end) = self.comment_end(at)? {
                at = end;
            } else {
                (token.kind, token.span) = self.token_at(at)?;
                return Ok(token);
            }
        }
    }

    pub(super) fn take(&mut self, token: &Token) {
        self.offset = token.span.end();
    }

    pub(super) fn text(&self, span: Span) -> &'a str {
        &self.source[span.range()]
    }

    /// Whether `word` is at `place`, and nothing has given that word another meaning.
    pub(super) fn is_keyword(&self, place: Span, word: &str) -> bool {
        self.mode != Mode::Printed
            && self.text(place) == word
            && !self.is_bound(word)
            && !self.defined.contains(word)
    }

    /// Where the comment or directive at `at` ends, if there is one.
    fn comment_end(&mut self, at: usize) -> Result<Option<usize>> {
        let rest = &self.source[at..];
        let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| rest.starts_with(prefix));
        let is_line_comment = if starts(&[";"]) {
            let binding = self.binding_after_semicolon(at);
            let parts_bindings = binding.is_some() && self.context.in_binding;
            self.program
                .commented
                .extend(binding.filter(|_| !parts_bindings).map(|head| head.name));
            !parts_bindings
        } else if starts(&["--", "//"]) {
            self.mode != Mode::Printed && !self.is_bound(first_word(rest))
        } else if starts(&["#|"]) {
            return block_comment_end(self.source, at).map(Some);
        } else if starts(&["#;"]) {
            return Ok(Some(read_at(self.source, at + 2, Dialect::Lambda, self.run)?.span.end()));
        } else if starts(&["#"]) && first_word(rest).eq_ignore_ascii_case("#use") {
            return self.use_prelude(at).map(Some);
        } else {
            starts(&["#! ", "#!/"])
        };
        Ok(is_line_comment.then(|| at + first_line(rest).len()))
    }

    fn use_prelude(&mut self, at: usize) -> Result<usize> {
        let line = first_line(&self.source[at..]);
        let after = line["#use".len()..].trim_start_matches(is_space);
        let end = at + line.len() - after.len() + first_word(after).len();
        if !first_word(after).eq_ignore_ascii_case("church") {
            return Err(errors::unknown_prelude(Span::new(at, at + line.len()), self.source));
        }
        self.program.uses_prelude = true;
        Ok(end)
    }

    pub(super) fn token_at(&mut self, at: usize) -> Result<(TokenKind, Span)> {
        let rest = &self.source[at..];
        let Some(first) = rest.chars().next() else {
            return Ok((TokenKind::End, Span::new(at, at)));
        };
        let kind = match first {
            '(' | '[' | '{' => TokenKind::Open(first),
            ')' | ']' | '}' => TokenKind::Close(first),
            '\'' => TokenKind::Quote,
            ';' => TokenKind::Semicolon,
            'λ' | '\\' => TokenKind::Lam,
            _ if begins_function(first) && !self.is_bound(first_word(rest)) => TokenKind::Lam,
            _ => {
                let word = self.word_at(at)?;
                let span = word.span;
                let kind = match word.as_symbol().map(|name| name.as_str()) {
                    Some("lam" | "λ" | "\\") => TokenKind::Lam,
                    Some(".") => TokenKind::Dot,
                    Some("<") => TokenKind::Open('<'),
                    Some(">") => TokenKind::Close('>'),
                    _ => TokenKind::Word(word),
                };
                return Ok((kind, span));
            }
        };
        Ok((kind, Span::new(at, at + first.len_utf8())))
    }

    /// Reads a name, a number or a string as Chai does.
    pub(super) fn word_at(&mut self, at: usize) -> Result<Datum> {
        let mut end = at + first_word(&self.source[at..]).len();
        if end == at && !self.source[at..].starts_with('.')
            || self.source[at..end].contains(['|', '#'])
        {
            end = self.source.len();
        }
        // A number may go on past a dot, and a complex one past two.
        for _ in 0..2 {
            if let Some(after) = self.source[end..].strip_prefix('.') {
                end += 1 + after.find(ends_word).unwrap_or(after.len());
            }
        }
        self.word_in(Span::new(at, end))
    }

    /// The first word in `span`.
    pub(super) fn word_in(&mut self, span: Span) -> Result<Datum> {
        read_at(&self.source[..span.end()], span.start(), Dialect::Lambda, self.run)
            .map_err(|error| errors::of_another_tool(error, self.source))
    }
}
