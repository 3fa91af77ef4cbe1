//! Shows the collector what each object holds. A `def` makes a cycle: its closure holds the
//! environment that holds the closure.

use chai_core::cycles::{Object, Visitor};

use super::env::Frame;
use super::generator::Task;
use super::list::{Cell, State};
use super::value::{Data, Value};

impl Object for Frame {
    fn references(&self, visitor: &mut Visitor<'_>) {
        self.parent.iter().for_each(|parent| visitor.visit(&parent.0));
        self.values.borrow().iter().flatten().for_each(|value| visit(value, visitor));
    }

    fn clear(&self) {
        self.values.take();
    }
}

impl Object for Cell {
    fn references(&self, visitor: &mut Visitor<'_>) {
        match &*self.state.borrow() {
            State::Item(item, rest) => {
                visit(item, visitor);
                visitor.visit(&rest.0);
            }
            State::Waiting(generator) => {
                for (task, env) in &generator.tasks {
                    visitor.visit(&env.0);
                    if let Task::RestOfFor(_, rest) = task {
                        visitor.visit(&rest.0);
                    }
                }
            }
            State::Empty | State::Range(..) | State::Running(_) | State::Failed => {}
        }
    }

    fn clear(&self) {
        self.state.replace(State::Empty);
    }
}

impl Object for Data {
    fn references(&self, visitor: &mut Visitor<'_>) {
        self.fields.iter().for_each(|field| visit(field, visitor));
    }
}

fn visit(value: &Value, visitor: &mut Visitor<'_>) {
    match value {
        Value::Closure(_, env) => visitor.visit(&env.0),
        Value::List(list) => visitor.visit(&list.0),
        Value::Data(data) => visitor.visit(data),
        Value::Void | Value::Integer(_) | Value::Boolean(_) | Value::String(_) => {}
        Value::Builtin(_) | Value::Constructor(_) => {}
    }
}
