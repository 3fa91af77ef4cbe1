//! `name = term`: a definition, or a binding of a `let`.

use chai_core::wording::is_space;
use chai_core::{Metered, Result, Span};
use chai_sexpr::Datum;

use super::lexer::{Token, TokenKind, begins_function, first_word};
use super::{Binding, Context, Reader, grouped, lam_at};
use crate::errors;

/// The `name =` of a binding.
#[derive(Clone, Copy)]
pub struct Head {
    pub name: Span,
    end: usize,
}

/// What follows the `=` or `:=` that `text` starts with, unless that is part of a longer sign.
fn after_sign(text: &str) -> Option<&str> {
    let rest = text.strip_prefix(":=").or_else(|| text.strip_prefix('='))?;
    let may_follow = |next: char| {
        is_space(next) || next.is_alphanumeric() || "([{_".contains(next) || begins_function(next)
    };
    rest.chars().next().is_none_or(may_follow).then_some(rest)
}

/// The words of `f x y = ...`, if `text` starts so.
pub fn words_before_sign(mut text: &str) -> Option<Vec<&str>> {
    let mut words = Vec::new();
    while words.len() < 2 || after_sign(text).is_none() {
        let word = first_word(text);
        if !word.starts_with(char::is_alphabetic) || word == "lam" || words.len() > 8 {
            return None;
        }
        words.push(word);
        text = text[word.len()..].trim_start_matches([' ', '\t']);
    }
    Some(words)
}

impl Reader<'_, '_> {
    /// Reads a definition, if the next line is one, and says whether it was.
    pub(super) fn definition(&mut self) -> Result<bool> {
        self.context = Context::default();
        let token = self.peek()?;
        let margin = token.indent.unwrap_or(0);
        let definitions = if let Some(head) = self.head_at(token.span.start()) {
            self.context = Context { in_definition: true, margin, ..self.context };
            vec![self.binding(head)?]
        } else if matches!(token.kind, TokenKind::Open('(' | '[' | '{')) {
            Vec::from_iter(self.define(&token)?)
        } else if self.begins_let(&token)? && !self.has_own_in(&token, margin) {
            self.context = Context { in_definition: true, margin, ..self.context };
            self.take(&token);
            self.bindings(false)?
        } else {
            Vec::new()
        };
        let found = !definitions.is_empty();
        self.defined.extend(definitions.iter().map(|one| &self.source[one.name.span.range()]));
        self.program.definitions.extend(definitions);
        Ok(found)
    }

    /// Scheme's `(define name term)`.
    fn define(&mut self, open: &Token) -> Result<Option<Binding>> {
        let before = self.offset;
        self.take(open);
        let keyword = self.peek()?;
        if let (true, TokenKind::Open(opener)) =
            (self.is_keyword(keyword.span, "define"), &open.kind)
        {
            self.take(open);
            let form = self.group(*opener, open.span)?;
            if let Some([_, name, term @ ..]) = form.as_list()
                && let Some(term) = grouped(term.to_vec())
            {
                return match name.as_list() {
                    Some(_) => Err(errors::binding_with_parameters(name.span)),
                    None => Ok(Some(Binding { name: name.clone(), term })),
                };
            }
        }
        self.offset = before;
        Ok(None)
    }

    /// Whether `token` is a `let` with a binding after it. Any other `let` is a name.
    pub(super) fn begins_let(&mut self, token: &Token) -> Result<bool> {
        if !self.is_keyword(token.span, "let") {
            return Ok(false);
        }
        let before = std::mem::replace(&mut self.offset, token.span.end());
        let next = self.peek()?.span;
        self.offset = before;
        if self.head_at(next.start()).is_some() {
            return Ok(true);
        }
        match words_before_sign(&self.source[next.start()..]).as_deref() {
            Some(["rec", ..]) => Err(errors::let_rec(token.span.to(next))),
            Some(_) => Err(errors::binding_with_parameters(next)),
            None => Ok(false),
        }
    }

    /// Whether the bindings of this `let` end in `in`. Only reading them can tell.
    fn has_own_in(&mut self, keyword: &Token, margin: usize) -> bool {
        let (offset, lets) = (self.offset, self.program.lets.len());
        self.context = Context { margin, ..Context::default() };
        self.take(keyword);
        let next = self.bindings(true).and_then(|_| self.peek());
        self.bound.clear();
        self.program.lets.truncate(lets);
        (self.offset, self.stray_line) = (offset, None);
        next.is_ok_and(|token| self.is_keyword(token.span, "in"))
    }

    /// What follows a `let`, as the applied functions that it stands for.
    pub(super) fn let_in(&mut self, keyword: Span) -> Result<Datum> {
        let bindings = self.bindings(true)?;
        let separator = self.peek()?;
        if self.text(separator.span) != "in" {
            return Err(errors::no_in(keyword, matches!(separator.kind, TokenKind::End)));
        }
        self.take(&separator);
        let mut body = self.sequence()?;
        let Some(end) = body.last().map(|last| last.span) else {
            return Err(errors::no_term_after(
                separator.span,
                matches!(self.peek()?.kind, TokenKind::End),
            ));
        };
        for Binding { name, term } in bindings.into_iter().rev() {
            self.unbind(self.text(name.span));
            let (name, span) = (self.as_name(&name), name.span.to(end));
            self.program
                .lets
                .extend(name.as_symbol().map(|name| (name.clone(), keyword.to(term.span))));
            let function = Datum::list([lam_at(name.span), name].into_iter().chain(body)).at(span);
            body = vec![Datum::list([function, term]).at(span)];
        }
        Ok(body.swap_remove(0).at(keyword.to(end)))
    }

    /// The bindings after a `let`. If they `are_variables`, each is left bound.
    fn bindings(&mut self, are_variables: bool) -> Result<Vec<Binding>> {
        let outer = self.context;
        let mut bindings = Vec::new();
        loop {
            self.context.in_binding = !bindings.is_empty();
            let token = self.peek()?;
            let is_over = !bindings.is_empty()
                && (self.ends_definition(&token) || self.is_keyword(token.span, "in"));
            let head = match token.kind {
                TokenKind::Semicolon => self.binding_after_semicolon(token.span.start()),
                TokenKind::Word(_) if !is_over => self.head_at(token.span.start()),
                TokenKind::Word(_) | TokenKind::Open(_) | TokenKind::Close(_) => None,
                TokenKind::Lam | TokenKind::Dot | TokenKind::Quote | TokenKind::End => None,
            };
            let Some(head) = head else { break };
            self.context.in_binding = true;
            bindings.push(self.nested(|reader| reader.binding(head))?);
            if are_variables {
                self.bind(head.name);
            }
        }
        self.context = outer;
        Ok(bindings)
    }

    fn binding(&mut self, head: Head) -> Result<Binding> {
        let name = self.word_in(head.name)?;
        self.offset = head.end;
        let items = self.sequence()?;
        let lacks_body = matches!(&items[..], [.., keyword, _] if keyword.is("lam"));
        match grouped(items) {
            Some(term) if !lacks_body => Ok(Binding { name, term }),
            _ => {
                let so_far = Span::new(head.name.start(), self.offset);
                Err(errors::no_term_after(so_far, matches!(self.peek()?.kind, TokenKind::End)))
            }
        }
    }

    pub(super) fn binding_after_semicolon(&self, semicolon: usize) -> Option<Head> {
        let rest =
            self.source[semicolon + 1..].trim_start_matches(|one| is_space(one) && one != '\n');
        self.head_at(self.source.len() - rest.len())
    }

    /// The `name =` at `at`, with or without space round the sign.
    pub(super) fn head_at(&self, at: usize) -> Option<Head> {
        let rest = &self.source[at..];
        let word = first_word(rest);
        let is_word =
            !word.is_empty() && !word.starts_with(|one| begins_function(one) || one == '\'');
        if !is_word
            || matches!(word, "lam" | "<" | ">")
            || self.is_bound("=")
            || self.is_bound(":=")
        {
            return None;
        }
        let head = |name: &str, after: &str| Head {
            name: Span::new(at, at + name.len()),
            end: self.source.len() - after.len(),
        };
        let sign = rest[word.len()..].trim_start_matches(is_space);
        let is_unindented = rest[..rest.len() - sign.len()].ends_with('\n');
        if let Some(after) = after_sign(sign).filter(|_| !is_unindented) {
            return Some(head(word, after));
        }
        let name = word.split_once('=')?.0.trim_end_matches(':');
        let is_name = name.ends_with(|last: char| last.is_alphanumeric() || "_'?".contains(last));
        let after = after_sign(&rest[name.len()..]).filter(|_| is_name && !self.is_bound(word))?;
        Some(head(name, after))
    }
}
