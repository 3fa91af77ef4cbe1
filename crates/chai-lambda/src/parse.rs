//! From text to a term.
//!
//! ```text
//! sequence = item ...  |  item ... lam name sequence
//! item     = name | number | ( sequence )
//! ```

use chai_core::{Error, Metered, Name, Phase, Result, Run, Span};
use chai_sexpr::{Datum, Dialect, Shape, read_all};
use rustc_hash::FxHashMap;

use crate::ast::{Form, Term, lam};
use crate::{errors, flat, textbook};

/// The term that `source` spells, in any notation.
pub fn program(source: &str, run: &mut Run) -> Result<Term> {
    parse(&read(source, run)?, run)
}

/// The program in nested notation.
pub fn read(source: &str, run: &mut Run) -> Result<Datum> {
    let mut items = read_all(source, Dialect::Lambda, run)?;
    let (Some(first), Some(last)) = (items.first(), items.last()) else {
        return Err(errors::no_program());
    };
    let span = first.span.to(last.span);
    if let Some([quote, quoted]) = first.as_list()
        && quote.is("quote")
    {
        items[0] = quoted.clone();
    }
    let grouped = flat::group(&Datum::list(items).at(span), run).map_err(while_parsing)?;
    let nested = textbook::respell(&grouped, run).map_err(while_parsing)?;
    Ok(if let Some([only]) = nested.as_list() { only.clone() } else { nested })
}

/// The term that a program in nested notation stands for.
pub fn parse(datum: &Datum, run: &mut Run) -> Result<Term> {
    Parser { levels: FxHashMap::default(), depth: 0, run }.item(datum).map_err(while_parsing)
}

fn while_parsing(error: Error) -> Error {
    error.during(Phase::Parse)
}

struct Parser<'a> {
    /// For each name, the levels of the open `lam`s that bind it.
    levels: FxHashMap<Name, Vec<usize>>,
    /// How many `lam`s are open.
    depth: usize,
    run: &'a mut Run,
}

impl Parser<'_> {
    fn item(&mut self, datum: &Datum) -> Result<Term> {
        let form = match &datum.shape {
            Shape::Number(number) => Form::Num(number.clone()),
            Shape::Symbol(_) if datum.is("lam") => return Err(errors::no_parameter(datum)),
            Shape::Symbol(_) => {
                let name = name(datum)?;
                let level = self.levels.get(&name).and_then(|levels| levels.last().copied());
                Form::Var { name, level }
            }
            Shape::String(_) => return Err(errors::string(datum)),
            Shape::List(items) => return self.sequence(items, datum.span),
        };
        Ok(Term::new(form, datum.span))
    }

    /// Applies the first of `items` to each of the others in turn.
    fn sequence(&mut self, mut items: &[Datum], whole: Span) -> Result<Term> {
        let written = extent(items);
        // A term that fills the sequence takes in its parentheses.
        let place = |span| if span == written { whole } else { span };
        let mut applied = None;
        while let [first, rest @ ..] = items {
            let (next, span, rest) = if first.is("lam") {
                let span = extent(items);
                (self.nested(|parser| parser.function(first, rest, place(span)))?, span, &[][..])
            } else {
                (self.nested(|parser| parser.item(first))?, first.span, rest)
            };
            applied = Some(match applied {
                None => next,
                Some(function) => {
                    let span = place(Span::new(written.start(), span.end()));
                    Term::new(Form::App(function, next), span)
                }
            });
            items = rest;
        }
        applied.ok_or_else(|| errors::empty_group(whole))
    }

    /// A `lam`, whose body is all that follows its parameter.
    fn function(&mut self, keyword: &Datum, rest: &[Datum], span: Span) -> Result<Term> {
        let (param, body) = rest.split_first().ok_or_else(|| errors::no_parameter(keyword))?;
        let param = name(param)?;
        if body.is_empty() {
            return Err(errors::no_body(keyword, &param));
        }
        self.levels.entry(param.clone()).or_default().push(self.depth);
        self.depth += 1;
        let body = self.sequence(body, extent(body))?;
        self.depth -= 1;
        self.levels.get_mut(&param).and_then(Vec::pop);
        Ok(lam(param, body, span))
    }
}

/// Any symbol will do, except one that is part of the notation.
fn name(datum: &Datum) -> Result<Name> {
    match datum.as_symbol() {
        Some(_) if textbook::is_lam(datum) => Err(errors::lam_as_name(datum)),
        Some(_) if datum.is("lambda") => Err(errors::lambda(datum)),
        Some(_) if datum.is("quote") => Err(errors::quote(datum)),
        Some(_) if datum.is(".") => Err(errors::stray_dot(datum)),
        Some(name) => Ok(name.clone()),
        None => Err(errors::not_a_name(datum)),
    }
}

fn extent(items: &[Datum]) -> Span {
    items
        .first()
        .zip(items.last())
        .map(|(first, last)| first.span.to(last.span))
        .unwrap_or_default()
}

impl Metered for Parser<'_> {
    fn run(&mut self) -> &mut Run {
        self.run
    }
}
