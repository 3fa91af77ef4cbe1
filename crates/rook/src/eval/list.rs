//! Lazy lists. A list is a chain of cells, and the last may hold a way to compute more.

use std::cell::RefCell;

use chai_core::{Result, Shared};
use chai_number::Number;

use super::collector::Tally;
use super::errors;
use super::generator::Generator;
use super::interp::Interpreter;
use super::value::Value;

#[derive(Clone)]
pub struct List(pub(super) Shared<Cell>);

pub struct Cell {
    pub(super) state: RefCell<State>,
    pub(super) tally: Tally,
}

pub enum State {
    Empty,
    Item(Value, List),
    /// The integers from the first up to the second. Nobody could tell if they are computed
    /// twice, so they are not kept.
    Range(Number, Number),
    /// The generator has not been asked for this item yet.
    Waiting(Box<Generator>),
    /// The generator is working on this item.
    Running,
    /// The generator met an error here, and a REPL has carried on.
    Failed,
}

impl List {
    pub fn new(state: State) -> List {
        List(Shared::new(Cell { state: RefCell::new(state), tally: Tally::default() }))
    }

    pub fn of(items: impl IntoIterator<Item = Value, IntoIter: DoubleEndedIterator>) -> List {
        let cons = |rest, item| List::new(State::Item(item, rest));
        items.into_iter().rfold(List::new(State::Empty), cons)
    }

    pub fn generated(generator: Generator) -> List {
        List::new(State::Waiting(Box::new(generator)))
    }

    /// Moves on to the rest and gives the first item, if that is known without running anything.
    pub fn advance_if_known(&mut self) -> Option<Option<Value>> {
        let (item, rest) = match &*self.0.state.borrow() {
            State::Item(item, rest) => (item.clone(), rest.clone()),
            State::Range(from, to) if from < to => {
                let rest = State::Range(from + &Number::from(1), to.clone());
                (Value::Integer(from.clone()), List::new(rest))
            }
            State::Empty | State::Range(..) => return Some(None),
            State::Waiting(_) | State::Running | State::Failed => return None,
        };
        *self = rest;
        Some(Some(item))
    }
}

impl Interpreter<'_> {
    /// Gives the first item of `list`, if it has one, and moves `list` on to the rest.
    pub(super) fn advance(&mut self, list: &mut List) -> Result<Option<Value>> {
        loop {
            if let Some(item) = list.advance_if_known() {
                if let Some(Value::Integer(number)) = &item {
                    number.admit(self.run)?;
                }
                self.run.work(1)?;
                return Ok(item);
            }
            let forced = self.force(list.0.state.replace(State::Running));
            let failure = forced.as_ref().err().cloned();
            list.0.state.replace(forced.unwrap_or(State::Failed));
            failure.map_or(Ok(()), Err)?;
            self.heap.watch_list(list, self.run);
        }
    }

    /// What a cell turns into when its item is needed.
    fn force(&mut self, state: State) -> Result<State> {
        match state {
            State::Waiting(mut generator) => Ok(match self.resume(&mut generator)? {
                Some(item) => State::Item(item, List::new(State::Waiting(generator))),
                None => State::Empty,
            }),
            State::Running => Err(errors::needs_itself()),
            _ => Err(errors::failed_earlier()),
        }
    }
}
