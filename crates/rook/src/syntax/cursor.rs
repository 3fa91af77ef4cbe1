//! The parser's place among the tokens, and the moves that every rule makes.

use chai_core::wording::excerpt;
use chai_core::{Error, Metered, Name, Node, Remark, Result, Run, Span};

use super::habits;
use super::lexer::{Token, TokenKind, tokens};

/// A recursive-descent parser. Its rules are in `statements.rs`, `expressions.rs` and `data.rs`.
pub struct Parser<'a> {
    source: &'a str,
    tokens: Vec<Token>,
    /// Why the tokens end before the text does.
    mistake: Option<Error>,
    pub position: usize,
    nesting: usize,
    /// Inside a condition without parentheses, where `f (x)` is not a call.
    pub in_bare_condition: bool,
    /// The first token of the statement in hand, unless a `(` or `[` has been opened since.
    pub statement_start: Option<Token>,
    /// They are due only if this reading of the program turns out to be the right one.
    warnings: Vec<Remark>,
    run: &'a mut Run,
}

impl Metered for Parser<'_> {
    fn run(&mut self) -> &mut Run {
        self.run
    }
}

impl<'a> Parser<'a> {
    pub fn new(source: &'a str, start: usize, run: &'a mut Run) -> Result<Parser<'a>> {
        let start = source.floor_char_boundary(start);
        run.admit_source(&source[start..])?;
        let (tokens, mistake) = tokens(source, start, run)?;
        Ok(Parser {
            source,
            tokens,
            mistake,
            position: 0,
            nesting: 0,
            in_bare_condition: false,
            statement_start: None,
            warnings: Vec::new(),
            run,
        })
    }

    /// Goes back to the first token, and says how many had been read.
    pub fn rewind(&mut self) -> usize {
        self.warnings.clear();
        std::mem::take(&mut self.position)
    }

    /// Accepts the reading that has been made.
    pub fn accept<T>(mut self, parsed: T) -> T {
        self.warnings.drain(..).for_each(|warning| self.run.warn(warning));
        parsed
    }

    fn token(&self, index: usize) -> Token {
        self.tokens[index.min(self.tokens.len() - 1)]
    }

    /// The token `distance` past the next.
    pub fn ahead(&self, distance: usize) -> Token {
        self.token(self.position + distance)
    }

    pub fn next(&self) -> Token {
        self.token(self.position)
    }

    pub fn previous(&self) -> Token {
        self.token(self.position.saturating_sub(1))
    }

    pub fn text(&self, token: Token) -> &'a str {
        &self.source[token.span.range()]
    }

    /// The text of the token `distance` past the next.
    pub fn peek(&self, distance: usize) -> &'a str {
        self.text(self.ahead(distance))
    }

    /// The space and comments before the next token.
    pub fn gap(&self) -> &'a str {
        self.source.get(self.previous().span.end()..self.next().span.start()).unwrap_or_default()
    }

    pub fn has_line_break(&self, from: Token, to: Token) -> bool {
        self.source[from.span.to(to.span).range()].contains('\n')
    }

    pub fn at(&self, text: &str) -> bool {
        self.peek(0) == text
    }

    pub fn after(&self, text: &str) -> bool {
        self.text(self.previous()) == text
    }

    pub fn at_end(&self) -> bool {
        self.next().kind == TokenKind::End && self.mistake.is_none()
    }

    pub fn advance(&mut self) -> Span {
        self.position += 1;
        self.previous().span
    }

    /// Takes the next token if it is `text`.
    pub fn take(&mut self, text: &str) -> bool {
        let is_next = self.at(text);
        self.position += usize::from(is_next);
        is_next
    }

    pub fn expect(&mut self, text: &str) -> Result<()> {
        if self.take(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    pub fn name(&mut self) -> Result<Name> {
        if self.next().kind == TokenKind::Name {
            return Ok(Name::new(self.peek(0), self.advance()));
        }
        let keyword = (self.next().kind == TokenKind::Keyword)
            .then(|| format!("`{}` is a keyword, so it cannot be a name", self.peek(0)));
        Err(keyword.into_iter().fold(self.expected("a name"), Error::with_help))
    }

    /// The error for finding the next token in place of `wanted`.
    pub fn expected(&self, wanted: &str) -> Error {
        let cure = habits::cure(self.text(self.previous()), self.peek(0), self.peek(1));
        self.expected_with(
            wanted,
            cure.or(self.is_assigning_as_a_body().then_some(habits::ASSIGNMENT)),
        )
    }

    /// The same, where the rule knows best what to write instead.
    pub fn expected_with<'h>(&self, wanted: &str, cure: impl Into<Option<&'h str>>) -> Error {
        if self.next().kind == TokenKind::End {
            let message = format!("expected {wanted} after this, but the program ends");
            let unfinished = || Error::unfinished(self.previous().span, message);
            return self.mistake.clone().unwrap_or_else(unfinished);
        }
        let message = format!("expected {wanted}, but found `{}`", excerpt(self.peek(0), 40));
        cure.into().into_iter().fold(Error::syntax(self.next().span, message), Error::with_help)
    }

    /// Warns if the next token, which carries on a statement, looks like the start of another. A
    /// line that is indented and starts with an operator and a space is meant to carry on.
    pub fn notice_joined_lines(&mut self, meaning: &str) {
        let (Some(start), next) = (self.statement_start, self.next()) else { return };
        let is_spaced_operator = self.at("-") && self.ahead(1).span.start() > next.span.end();
        let is_meant = next.indent > start.indent && (is_spaced_operator || self.after("return"));
        if self.gap().contains('\n') && !is_meant {
            let message = format!("this line is joined to the one above, {meaning}");
            let warning = Remark::new(next.span, message)
                .with_label(self.previous().span, "put a `;` after this to part them")
                .with_help("a line break does not end a statement");
            self.warnings.push(warning);
        }
    }

    /// Whether the next token is the `=` of `fn(x) y = x`, or of such a branch.
    fn is_assigning_as_a_body(&self) -> bool {
        let before_name = self.text(self.token(self.position.saturating_sub(2)));
        self.at("=")
            && self.previous().kind == TokenKind::Name
            && matches!(before_name, ")" | "else")
    }

    /// A node that reaches from `start` to the last token taken.
    pub fn node<F>(&self, start: Span, form: F) -> Node<F> {
        Node::new(form, start.to(self.previous().span))
    }

    /// Parses `rule` one level deeper in the source.
    pub fn deeper<T>(&mut self, rule: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.run.admit_nesting(self.nesting + 1, self.next().span)?;
        self.nesting += 1;
        let parsed = self.nested(rule);
        self.nesting -= 1;
        parsed
    }

    /// Parses `rule` as part of a bare condition, or not.
    pub fn bare<T>(&mut self, is: bool, rule: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let outer = std::mem::replace(&mut self.in_bare_condition, is);
        let parsed = rule(self);
        self.in_bare_condition = outer;
        parsed
    }

    /// `open rule close`
    pub fn between<T>(
        &mut self,
        [open, close]: [&str; 2],
        rule: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let opener = self.next().span;
        self.expect(open)?;
        let statement_start = self.statement_start.take();
        let inside = self.bare(false, rule);
        self.statement_start = statement_start;
        let inside = inside?;
        if self.take(close) {
            return Ok(inside);
        }
        if self.at_end() {
            let message = format!("this `{open}` is never closed with `{close}`");
            return Err(Error::unfinished(opener, message));
        }
        let error = self.expected(&format!("`{close}`"));
        Err(match self.peek(0) {
            _ if self.next().kind == TokenKind::End || !error.help().is_empty() => error,
            "=" => error.with_help("to compare, write `==`"),
            _ => error.with_label(opener, format!("to close this `{open}`")),
        })
    }

    /// `open (rule (',' rule)*)? close`
    pub fn list<T>(
        &mut self,
        brackets @ [_, close]: [&str; 2],
        mut rule: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        self.between(brackets, |parser| {
            let mut items = Vec::new();
            let mut has_more = !parser.at(close) && !parser.at_end();
            while has_more {
                parser.run.work(1)?;
                items.push(rule(parser)?);
                has_more = parser.take(",");
            }
            if matches!(
                parser.next().kind,
                TokenKind::Name | TokenKind::Integer | TokenKind::String
            ) {
                return Err(parser.expected(&format!("`,` or `{close}`")));
            }
            Ok(items)
        })
    }
}
