//! From S-expressions in nested notation to terms, with each name resolved.
//!
//! ```text
//! sequence = item ...  |  item ... lam name sequence
//! item     = name | number | ( sequence )
//! ```

use chai_core::{Limits, Metered, Name, Phase, Print, Result, Run, Span};
use chai_number::Number;
use chai_sexpr::{Datum, Shape, hidden_character};
use rustc_hash::FxHashMap;

use crate::ast::{Form, Term, lam};
use crate::definition::{Definition, Definitions, PRELUDE};
use crate::read::{Binding, Mode, Program, read};
use crate::{errors, warnings};

/// The term of a whole program, and its definitions.
pub fn program(source: &str, run: &mut Run) -> Result<(Term, Definitions)> {
    let mut definitions = Definitions::default();
    let program = read(source, 0, Mode::Program, run)?;
    let term = parse(&program, source, &mut definitions, run)?.pop();
    Ok((term.ok_or_else(|| errors::no_term(&program))?, definitions))
}

/// The term that was printed as `text`. A result may be far longer and deeper than a program.
pub fn printed(text: &str, mode: Mode) -> Result<Term> {
    let mut limits = Limits::default();
    (limits.timeout, limits.max_source, limits.max_nesting) = (None, usize::MAX, usize::MAX);
    let run = &mut Run::new(limits);
    let program = read(text, 0, mode, run)?;
    match (&program.terms[..], &program.definitions[..]) {
        ([term], []) => Parser::new("", &Definitions::default(), run).item(term),
        _ => Err(errors::no_term(&program)),
    }
}

/// Adds the definitions of `program` to those in force, and gives its terms.
pub fn parse(
    program: &Program,
    source: &str,
    definitions: &mut Definitions,
    run: &mut Run,
) -> Result<Vec<Term>> {
    if program.uses_prelude && definitions.prelude.is_none() {
        definitions.prelude = Some(Box::new(prelude()?));
    }
    let earlier = definitions.own().len();
    let terms = define(&program.definitions, source, definitions, run)
        .and_then(|()| {
            run.each(&program.terms, |term, run| Parser::new(source, definitions, run).item(term))
        })
        .map_err(|error| error.during(Phase::Parse))?;
    let written = definitions.own()[earlier..].iter().filter_map(|definition| definition.written());
    warnings::review(written.chain(&terms), program, definitions, source, run)?;
    Ok(terms)
}

fn prelude() -> Result<Definitions> {
    let (mut definitions, run) = (Definitions::default(), &mut Run::new(Limits::default()));
    define(&read(PRELUDE, 0, Mode::Program, run)?.definitions, PRELUDE, &mut definitions, run)?;
    Ok(definitions)
}

fn define(
    bindings: &[Binding],
    source: &str,
    definitions: &mut Definitions,
    run: &mut Run,
) -> Result<()> {
    let start = bindings.first().map_or(0, |first| first.name.span.start());
    for Binding { name: word, term } in bindings {
        let name = match &word.shape {
            Shape::Number(number) => Name::new(&number.printed(run)?, word.span),
            Shape::Symbol(_) | Shape::String(_) | Shape::List(_) => name(word)?,
        };
        // In the REPL, a new definition may build on the one that it replaces.
        let replaces_entry = definitions
            .get(&name)
            .is_some_and(|old| old.written().is_some() && old.name.span().start() < start);
        let defining = Some(&name).filter(|_| !replaces_entry);
        let term = Parser { defining, ..Parser::new(source, definitions, run) }.item(term)?;
        definitions.add(Definition::new(name, term));
    }
    Ok(())
}

struct Parser<'a> {
    /// Empty for a term that was printed, in which nothing is a slip of the user's.
    source: &'a str,
    definitions: &'a Definitions,
    /// The name whose definition this is.
    defining: Option<&'a Name>,
    /// For each name, the levels of the open `lam`s that bind it.
    levels: FxHashMap<Name, Vec<usize>>,
    /// How many `lam`s are open.
    depth: usize,
    run: &'a mut Run,
}

impl<'a> Parser<'a> {
    fn new(source: &'a str, definitions: &'a Definitions, run: &'a mut Run) -> Parser<'a> {
        Parser { source, definitions, defining: None, levels: FxHashMap::default(), depth: 0, run }
    }

    fn item(&mut self, datum: &Datum) -> Result<Term> {
        let form = match &datum.shape {
            Shape::Number(number) => self.number(number, datum.span)?,
            Shape::Symbol(_) => self.variable(name(datum)?)?,
            Shape::String(_) => return Err(errors::string(datum)),
            Shape::List(items) => return self.sequence(items, datum.span),
        };
        Ok(Term::new(form, datum.span))
    }

    fn variable(&mut self, name: Name) -> Result<Form> {
        if let Some(level) = self.levels.get(&name).and_then(|levels| levels.last()) {
            return Ok(Form::Var { name, level: Some(*level) });
        }
        if let Some(defined) = self.defined(&name)? {
            return Ok(defined);
        }
        hidden_character(&name, self.source).map_or(Ok(Form::Var { name, level: None }), Err)
    }

    /// A number is inert, unless a definition or the prelude gives it a meaning.
    fn number(&mut self, number: &Number, span: Span) -> Result<Form> {
        let name = Name::new(&number.printed(self.run)?, span);
        if let Some(defined) = self.defined(&name)? {
            return Ok(defined);
        }
        if self.definitions.prelude.is_some() && number.is_integer() && *number >= Number::from(0) {
            return Ok(Form::Defined(Definition::numeral(
                name.clone(),
                name.parse().unwrap_or(usize::MAX),
            )));
        }
        Ok(Form::Num(number.clone()))
    }

    fn defined(&self, name: &Name) -> Result<Option<Form>> {
        match self.defining.filter(|defining| *defining == name) {
            Some(defining) => Err(errors::uses_itself(defining, name.span())),
            None => Ok(self.definitions.get(name).map(Form::Defined)),
        }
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
            if let (Form::Var { name, level: None }, [_, _, ..]) = (next.form(), rest)
                && !self.source.is_empty()
                && let Some(error) = errors::garbled_lambda(name)
            {
                return Err(error);
            }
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
        let (param, body) = rest.split_first().ok_or_else(|| errors::no_parameter(keyword.span))?;
        let param = name(param)?;
        if body.is_empty() {
            return Err(errors::no_body(keyword, &param, self.source));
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
        Some(_) if datum.is("lam") => Err(errors::lam_as_name(datum.span, "")),
        Some(_) if datum.is("lambda") => Err(errors::lambda(datum)),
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
