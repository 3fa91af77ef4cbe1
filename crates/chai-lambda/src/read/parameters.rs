//! A function's parameters: the words up to a dot, or else up to an arrow, or else one word.

use chai_core::wording::is_space;
use chai_core::{Result, Span};
use chai_sexpr::Datum;

use super::lexer::{Token, TokenKind, first_line, first_word};
use super::{Mode, Reader};
use crate::errors;

pub const ARROWS: [&str; 5] = ["->", "=>", "→", "⇒", "↦"];

impl Reader<'_, '_> {
    /// Reads the parameters after `keyword`, and the dot or arrow that ends them.
    pub(super) fn parameters(&mut self, keyword: &Token) -> Result<Vec<Datum>> {
        let mut words = vec![self.first_parameter(keyword)?];
        loop {
            if let Some(word) = self.parameter_like_a_comment()? {
                words.push(word);
                continue;
            }
            let token = self.peek()?;
            if self.ends_sequence(&token, true) {
                break;
            }
            self.take(&token);
            match token.kind {
                TokenKind::Dot => return Ok(words),
                TokenKind::Word(word) => words.push(word),
                TokenKind::Open(_)
                | TokenKind::Close(_)
                | TokenKind::Lam
                | TokenKind::Quote
                | TokenKind::Semicolon
                | TokenKind::End => break,
            }
        }
        // In `lam -> ->`, the second arrow is a use of the first.
        let is_used = |word: &Datum| self.text(word.span) == self.text(words[0].span);
        let mut candidates =
            words.iter().enumerate().filter(|(at, word)| *at == 0 || !is_used(word));
        let arrow = candidates.find_map(|(index, word)| {
            Some((index, self.arrow_in(word.span, index == 0, keyword)?))
        });
        let Some((index, arrow)) = arrow else {
            self.offset = words[0].span.end();
            words.truncate(1);
            return Ok(words);
        };
        let before = Span::new(words[index].span.start(), arrow.start());
        words.truncate(index);
        if !before.range().is_empty() {
            words.push(self.word_in(before)?);
        }
        self.offset = arrow.end();
        Ok(words)
    }

    /// The word after `lam` is a parameter, even if it would begin a comment elsewhere.
    fn first_parameter(&mut self, keyword: &Token) -> Result<Datum> {
        let rest =
            self.source[self.offset..].trim_start_matches(|one| is_space(one) && one != '\n');
        let at = self.source.len() - rest.len();
        let (kind, span) =
            match rest.starts_with(|one: char| matches!(one, '-' | '/') || one > '\u{ffff}') {
                true => self.word_at(at).map(|word| (TokenKind::Word(word.clone()), word.span))?,
                false => self.peek().map(|token| (token.kind, token.span))?,
            };
        self.offset = span.end();
        match kind {
            TokenKind::Word(word) => Ok(word),
            TokenKind::Lam => Err(errors::lam_as_name(span, self.text(keyword.span.to(span)))),
            TokenKind::Open(opener) => Err(errors::not_a_name(&self.group(opener, span)?)),
            TokenKind::Quote => Err(errors::quote(span)),
            TokenKind::Close(_) | TokenKind::Dot | TokenKind::Semicolon | TokenKind::End => {
                Err(errors::no_parameter(keyword.span))
            }
        }
    }

    /// Reads the first `--` of `λx --.--`. It is a parameter if the body on that line uses it.
    fn parameter_like_a_comment(&mut self) -> Result<Option<Datum>> {
        let rest = self.source[self.offset..].trim_start_matches(' ');
        if !rest.starts_with("--") && !rest.starts_with("//") {
            return Ok(None);
        }
        let word = first_word(rest);
        let is_parameter = first_line(rest).split_once('.').is_some_and(|(before, body)| {
            before.trim_end() == word || (body.contains(word) && !before.contains(['λ', '\\', '(']))
        });
        if !is_parameter {
            return Ok(None);
        }
        let word = self.word_at(self.source.len() - rest.len())?;
        self.offset = word.span.end();
        Ok(Some(word))
    }

    /// The arrow that is the `word`, or part of it as in `\x->x`. After `lam`, as results are
    /// printed, `list->set` is one name.
    fn arrow_in(&self, word: Span, is_first: bool, keyword: &Token) -> Option<Span> {
        let text = self.text(word);
        if self.mode == Mode::Printed || self.is_bound(text) || text.contains(['|', '"']) {
            return None;
        }
        let found = ARROWS.iter().filter_map(|arrow| Some((text.find(arrow)?, arrow.len())));
        let (at, length) = found.min()?;
        let is_name =
            (is_first && at == 0) || (self.text(keyword.span) == "lam" && length < text.len());
        (!is_name).then(|| Span::new(word.start() + at, word.start() + at + length))
    }
}
