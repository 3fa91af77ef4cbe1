//! Frees cycles, which counting references cannot. A `def` is one: its closure holds the scope
//! that holds the closure.
//!
//! A new object can only point to older ones, so every cycle passes through an object that was
//! changed: a scope that was stored into, or a cell that a generator filled. Those are watched. To
//! collect, start from them and count the references among all that they reach. An object with
//! more references than that is held from outside, so it and all that it reaches are alive.
//! Emptying the others breaks their cycles.

use std::cell::Cell;
use std::rc::{Rc, Weak};

use chai_core::{Run, Shared, allocated_bytes};

use super::generator::Task;
use super::list::{self, List, State};
use super::scope::{Frame, Scope};
use super::value::Value;

/// Memory grows by at least this much between two collections.
const MIN_GROWTH: usize = 128 << 10;

/// The objects that may be part of a cycle. Dropping the heap frees every cycle.
pub struct Heap {
    watched: Vec<Weak<dyn Object>>,
    /// The reading of `allocated_bytes` at which to collect.
    collect_at: isize,
}

/// The collector's notes on one object.
#[derive(Default)]
pub struct Tally {
    is_watched: Cell<bool>,
    /// Set only during a collection: it has been reached, and is not known to be alive.
    is_suspect: Cell<bool>,
    /// The references to it from other suspects.
    references: Cell<u32>,
}

/// A scope or a list cell.
trait Object {
    fn tally(&self) -> &Tally;

    /// Calls `visit` once for each reference that this object holds.
    fn references(&self, visit: &mut Visit<'_>);

    /// Lets go of whatever could lead back to it.
    fn empty(&self);
}

type Visit<'a> = dyn FnMut(Rc<dyn Object>) + 'a;

impl Heap {
    pub fn new() -> Heap {
        Heap { watched: Vec::new(), collect_at: allocated_bytes() + MIN_GROWTH as isize }
    }

    pub(super) fn watch_scope(&mut self, scope: &Scope, run: &Run) {
        self.watch(Shared::as_rc(&scope.0), run);
    }

    pub(super) fn watch_list(&mut self, list: &List, run: &Run) {
        self.watch(Shared::as_rc(&list.0), run);
    }

    fn watch(&mut self, object: &Rc<impl Object + 'static>, run: &Run) {
        if !object.tally().is_watched.replace(true) {
            self.watched.push(Rc::downgrade(object) as Weak<_>);
        }
        if allocated_bytes() > self.collect_at {
            self.collect();
            // Waiting until memory has doubled keeps the cost in proportion to the program's own.
            let (held, limit) = (run.memory(), run.limits().max_memory);
            // Near the limit it cannot double, but collecting at every turn would take too long.
            let growth = (limit.saturating_sub(held) / 2).clamp(held / 8, held).max(MIN_GROWTH);
            self.collect_at = allocated_bytes().saturating_add_unsigned(growth);
        }
    }

    #[cold]
    fn collect(&mut self) {
        let suspects = self.count_references();
        // One reference to each suspect is our own.
        let is_held =
            |it: &Rc<dyn Object>| Rc::strong_count(it) > it.tally().references.get() as usize + 1;
        let mut alive: Vec<_> = suspects.iter().filter(|it| is_held(it)).cloned().collect();
        while let Some(object) = alive.pop() {
            if object.tally().is_suspect.replace(false) {
                object.references(&mut |next| alive.push(next));
            }
        }
        for object in suspects {
            if object.tally().is_suspect.replace(false) {
                object.empty();
            }
        }
        self.watched.retain(|object| object.strong_count() > 0);
        self.watched.shrink_to(2 * self.watched.len());
    }

    /// All that the watched objects reach, each with its count of references from the others.
    fn count_references(&self) -> Vec<Rc<dyn Object>> {
        let mut suspects = Vec::new();
        let reach = |object: Rc<dyn Object>, references, suspects: &mut Vec<_>| {
            let tally = object.tally();
            if tally.is_suspect.replace(true) {
                tally.references.update(|count| count.saturating_add(references));
            } else {
                tally.references.set(references);
                suspects.push(object);
            }
        };
        self.watched.iter().filter_map(Weak::upgrade).for_each(|it| reach(it, 0, &mut suspects));
        let mut done = 0;
        while let Some(object) = suspects.get(done).cloned() {
            object.references(&mut |next| reach(next, 1, &mut suspects));
            done += 1;
        }
        suspects
    }
}

impl Drop for Heap {
    fn drop(&mut self) {
        self.watched.iter().filter_map(Weak::upgrade).for_each(|object| object.empty());
    }
}

impl Object for Frame {
    fn tally(&self) -> &Tally {
        &self.tally
    }

    fn references(&self, visit: &mut Visit<'_>) {
        self.parent.iter().for_each(|parent| visit_scope(parent, visit));
        self.values.borrow().iter().flatten().for_each(|value| visit_value(value, visit));
    }

    fn empty(&self) {
        self.values.take();
    }
}

impl Object for list::Cell {
    fn tally(&self) -> &Tally {
        &self.tally
    }

    fn references(&self, visit: &mut Visit<'_>) {
        match &*self.state.borrow() {
            State::Item(item, rest) => {
                visit_value(item, visit);
                visit_list(rest, visit);
            }
            State::Waiting(generator) => {
                for (task, scope) in &generator.tasks {
                    visit_scope(scope, visit);
                    if let Task::RestOfLoop(_, rest) = task {
                        visit_list(rest, visit);
                    }
                }
            }
            State::Empty | State::Range(..) | State::Running | State::Failed => {}
        }
    }

    fn empty(&self) {
        self.state.replace(State::Empty);
    }
}

fn visit_value(value: &Value, visit: &mut Visit<'_>) {
    match value {
        Value::Closure(_, scope) => visit_scope(scope, visit),
        Value::List(list) => visit_list(list, visit),
        _ => {}
    }
}

fn visit_scope(scope: &Scope, visit: &mut Visit<'_>) {
    visit(Shared::as_rc(&scope.0).clone());
}

fn visit_list(list: &List, visit: &mut Visit<'_>) {
    visit(Shared::as_rc(&list.0).clone());
}
