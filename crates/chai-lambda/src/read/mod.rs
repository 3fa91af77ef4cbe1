//! From text in any notation to S-expressions in the nested one.
//!
//! ```text
//! program  = definition ... sequence
//! sequence = item ...  |  item ... lam parameters sequence  |  item ... let bindings in sequence
//! item     = name | number | ( sequence ) | < sequence >
//! ```

mod bindings;
mod lexer;
mod parameters;

use chai_core::reduction::{leading_arrow, several_on_a_line};
use chai_core::wording::is_invisible;
use chai_core::{Metered, Name, Phase, Remark, Result, Run, Span};
use chai_sexpr::{Datum, Shape, check_spelling};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{errors, warnings};
pub use bindings::words_before_sign;
pub use lexer::first_line;
use lexer::{Token, TokenKind};
pub use parameters::ARROWS;

/// What sort of text is being read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// Definitions, and then a term.
    Program,
    /// Definitions, and then a term on each line, perhaps after an arrow.
    Reduction,
    /// A term that was printed here. In it `let`, `--` and `->` can only be names.
    Printed,
}

#[derive(Default)]
pub struct Program {
    pub uses_prelude: bool,
    pub definitions: Vec<Binding>,
    /// At most one, except in a reduction.
    pub terms: Vec<Datum>,
    /// Each name that a `let` binds, and the part of that `let` in which it is not yet visible.
    pub lets: Vec<(Name, Span)>,
    /// The names in what looks like a binding, but is a comment since it follows a `;`.
    pub commented: Vec<Span>,
}

/// `name = term`, where the name may be a number.
pub struct Binding {
    pub name: Datum,
    pub term: Datum,
}

/// Reads `source` from `start` on.
pub fn read(source: &str, start: usize, mode: Mode, run: &mut Run) -> Result<Program> {
    run.admit_source(&source[start..])?;
    let (context, bound, defined, program) = Default::default();
    let mut reader = Reader {
        source,
        start,
        offset: start,
        mode,
        context,
        bound,
        defined,
        program,
        stray_line: None,
        run,
    };
    let result = reader.program();
    let Reader { program, stray_line, .. } = reader;
    stray_line.into_iter().for_each(|warning| run.warn(warning));
    result.map_err(|error| errors::of_comparison(error, &program, source).during(Phase::Parse))?;
    if mode != Mode::Printed && source[start..].contains(is_invisible) {
        let definitions = program.definitions.iter().flat_map(|one| [&one.name, &one.term]);
        check_spelling(definitions.chain(&program.terms), source)?;
    }
    Ok(program)
}

struct Reader<'a, 'r> {
    source: &'a str,
    start: usize,
    offset: usize,
    mode: Mode,
    context: Context,
    /// For each word, how many of the open `lam`s and `let`s bind it.
    bound: FxHashMap<&'a str, usize>,
    defined: FxHashSet<&'a str>,
    program: Program,
    /// The warning for the first line that is not what its author took it for.
    stray_line: Option<Remark>,
    run: &'r mut Run,
}

/// What can end the sequence that is being read, besides a closing bracket.
#[derive(Clone, Copy, Default)]
struct Context {
    /// How many brackets are open. Inside one, lines do not matter.
    depth: usize,
    /// Whether it is the term of a `let`'s binding, which ends at `in` or at the next binding.
    in_binding: bool,
    /// Whether it is in a definition, which ends at a blank line or one that is not indented.
    in_definition: bool,
    /// The indentation of the line on which the definition or the term began.
    margin: usize,
}

impl<'a> Reader<'a, '_> {
    fn program(&mut self) -> Result<()> {
        if self.mode != Mode::Printed {
            warnings::foreign_comments(self.source, self.start, self.run);
            while self.definition()? {}
        }
        loop {
            let first = self.peek()?;
            match first.kind {
                TokenKind::End => return Ok(()),
                TokenKind::Close(closer) => {
                    return Err(errors::nothing_to_close(closer, first.span));
                }
                TokenKind::Quote => self.take(&first),
                TokenKind::Open(_)
                | TokenKind::Lam
                | TokenKind::Dot
                | TokenKind::Semicolon
                | TokenKind::Word(_) => {}
            }
            self.context = Context { margin: first.indent.unwrap_or(0), ..Context::default() };
            self.note_stray_line(warnings::misread_definition(self.source, first.span));
            let mut items = self.sequence()?;
            if let Some([quote, quoted]) = items.first().and_then(Datum::as_list)
                && self.is_keyword(quote.span, "quote")
                && self.mode == Mode::Program
            {
                items[0] = quoted.clone();
            }
            let term = grouped(items).ok_or_else(|| errors::quote(first.span))?;
            self.program.terms.push(term);
        }
    }

    /// The items up to whatever ends them. A function's `lam`, parameter and body stand among them.
    fn sequence(&mut self) -> Result<Vec<Datum>> {
        let (mut items, mut parameters) = (Vec::new(), Vec::new());
        let mut is_complete = false;
        loop {
            let token = self.peek()?;
            if self.ends_sequence(&token, is_complete) {
                parameters.into_iter().for_each(|name| self.unbind(name));
                return Ok(items);
            }
            if is_complete && self.context.depth == 0 && self.stray_line.is_none() {
                self.look_at_joined_line(&token);
            }
            self.take(&token);
            is_complete = !matches!(token.kind, TokenKind::Lam);
            match token.kind {
                TokenKind::Lam => {
                    for (index, parameter) in self.parameters(&token)?.into_iter().enumerate() {
                        let place = if index == 0 { token.span } else { parameter.span };
                        parameters.push(self.bind(parameter.span));
                        items.extend([lam_at(place), parameter]);
                    }
                }
                TokenKind::Open(opener) => items.push(self.group(opener, token.span)?),
                TokenKind::Word(_) if self.begins_let(&token)? => {
                    items.push(self.nested(|reader| reader.let_in(token.span))?)
                }
                TokenKind::Word(_) if self.is_arrow_between_terms(token.span) => {
                    if !first_line(&self.source[token.span.end()..]).trim().is_empty() {
                        return Err(several_on_a_line(token.span));
                    }
                }
                TokenKind::Word(word) if matches!(word.shape, Shape::Number(_)) => {
                    let is_named = self.is_bound(self.text(word.span));
                    items.push(if is_named { self.as_name(&word) } else { word });
                }
                TokenKind::Word(word) => items.push(word),
                TokenKind::Dot => return Err(errors::stray_dot(token.span, &items, self.source)),
                TokenKind::Quote => return Err(errors::quote(token.span)),
                TokenKind::Close(_) | TokenKind::Semicolon | TokenKind::End => {}
            }
        }
    }

    fn is_arrow_between_terms(&self, word: Span) -> bool {
        let text = self.text(word);
        self.mode == Mode::Reduction
            && leading_arrow(text) == Some(text.len())
            && self.is_keyword(word, text)
    }

    /// Whether `token` is past the sequence, whose items so far may make a complete term.
    fn ends_sequence(&self, token: &Token, is_complete: bool) -> bool {
        let Context { depth, in_binding, in_definition, margin } = self.context;
        if matches!(token.kind, TokenKind::Close(_) | TokenKind::Semicolon | TokenKind::End)
            || (in_binding && self.is_keyword(token.span, "in"))
        {
            return true;
        }
        let Some(indent) = token.indent else { return false };
        let is_outdented = depth == 0 && indent <= margin;
        let begins_binding = || {
            self.head_at(token.span.start()).is_some()
                || (is_outdented && self.is_keyword(token.span, "let"))
        };
        self.ends_definition(token)
            || (is_complete && in_binding && begins_binding())
            || (is_complete && self.mode == Mode::Reduction && depth == 0 && !in_definition)
    }

    fn ends_definition(&self, token: &Token) -> bool {
        let is_outdented = token.indent.is_some_and(|indent| indent <= self.context.margin);
        self.context.in_definition && (is_outdented || token.follows_blank_line)
    }

    /// What stands between a bracket and its partner.
    fn group(&mut self, opener: char, start: Span) -> Result<Datum> {
        let outer = self.context;
        self.context = Context { depth: outer.depth + 1, ..Context::default() };
        self.run.admit_nesting(self.context.depth, start)?;
        let items = self.nested(Reader::sequence)?;
        let end = self.peek()?;
        self.take(&end);
        self.context = outer;
        let closer = if let TokenKind::Close(closer) = end.kind { Some(closer) } else { None };
        if closer != Some(errors::closer_of(opener)) {
            return Err(errors::not_closed(opener, start, closer, end.span));
        }
        Ok(Datum::list(items).at(start.to(end.span)))
    }

    fn look_at_joined_line(&mut self, token: &Token) {
        let Some(indent) = token.indent else { return };
        let warning = match self.head_at(token.span.start()) {
            Some(head) => Some(warnings::late_definition(head.name, self.context.in_definition)),
            None => (indent <= self.context.margin)
                .then(|| warnings::joined_line(self.source, token.span)),
        };
        self.note_stray_line(warning);
    }

    fn note_stray_line(&mut self, warning: Option<Remark>) {
        self.stray_line = self.stray_line.take().or(warning);
    }

    fn bind(&mut self, word: Span) -> &'a str {
        let word = self.text(word);
        *self.bound.entry(word).or_default() += 1;
        word
    }

    fn unbind(&mut self, word: &'a str) {
        self.bound.entry(word).and_modify(|count| *count -= 1);
    }

    fn is_bound(&self, word: &str) -> bool {
        self.bound.get(word).is_some_and(|count| *count > 0)
    }

    /// `word` as a name, even if it is a number, which a `let` may bind.
    fn as_name(&self, word: &Datum) -> Datum {
        Datum::from(
            &word
                .as_symbol()
                .cloned()
                .unwrap_or_else(|| Name::new(self.text(word.span), word.span)),
        )
    }
}

impl Metered for Reader<'_, '_> {
    fn run(&mut self) -> &mut Run {
        self.run
    }
}

/// The items as one datum, unless there are none.
fn grouped(mut items: Vec<Datum>) -> Option<Datum> {
    let span = items.first()?.span.to(items.last()?.span);
    if items.len() == 1 { items.pop() } else { Some(Datum::list(items).at(span)) }
}

fn lam_at(span: Span) -> Datum {
    Datum::from(&Name::new("lam", span))
}
