//! The spaghetti stack: a tree of environments, in which each points only to its parent.
//!
//! Seen from any one environment it is a stack. Nothing is ever popped: an environment lasts for as
//! long as a call, a closure or a generator can reach it.

use std::cell::RefCell;
use std::rc::Rc;

use chai_core::trace::{self, Environment, Place, Sketch};
use chai_core::{Name, Print, Shared};

use super::value::Value;
use crate::scope::tree::Layout;

/// The variables of one call, block or iteration of a loop, and the way to those round it.
#[derive(Clone)]
pub struct Env(pub(super) Shared<Frame>);

pub struct Frame {
    pub(super) parent: Option<Env>,
    /// None for a variable that has no value yet.
    pub(super) values: RefCell<Vec<Option<Value>>>,
    layout: Layout,
}

impl Env {
    /// An environment whose first variables have the values `given`.
    pub fn new(parent: Option<Env>, layout: &Layout, given: Vec<Value>) -> Env {
        let mut values: Vec<_> = given.into_iter().map(Some).collect();
        values.resize_with(layout.len(), || None);
        let values = RefCell::new(values);
        Env(Shared::new(Frame { parent, values, layout: layout.clone() }))
    }

    /// The environment `hops` nearer to the root. The resolver counted them, so no names are
    /// compared.
    pub fn up(&self, hops: usize) -> &Env {
        (0..hops).fold(self, |env, _| env.0.parent.as_ref().unwrap_or(env))
    }

    pub fn get(&self, index: usize) -> Option<Value> {
        self.0.values.borrow().get(index)?.clone()
    }

    /// Stores `value`, and says whether it replaced another.
    pub fn set(&self, index: usize, value: Value) -> bool {
        self.0.values.borrow_mut()[index].replace(value).is_some()
    }

    /// The value of the nearest variable called `name`, for a name that the resolver never saw.
    pub fn search(&self, name: &str) -> Option<Value> {
        std::iter::successors(Some(self), |env| env.0.parent.as_ref()).find_map(|env| {
            env.get(env.0.layout.iter().position(|(declared, _)| declared.as_str() == name)?)
        })
    }

    pub fn place(&self, index: usize) -> Place {
        Place { frame: Shared::as_rc(&self.0).clone(), index }
    }
}

impl Environment for Env {
    fn frame(&self) -> Option<Rc<dyn trace::Frame>> {
        Some(Shared::as_rc(&self.0).clone())
    }
}

impl trace::Frame for Frame {
    fn parent(&self) -> Option<Rc<dyn trace::Frame>> {
        self.parent.as_ref()?.frame()
    }

    fn binding(&self, index: usize) -> Option<(Name, Option<Sketch>)> {
        let (name, _) = self.layout.get(index)?;
        Some((name.clone(), self.values.borrow().get(index)?.as_ref().map(Value::sketch)))
    }
}
