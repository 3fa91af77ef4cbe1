//! Values as text.

use chai_core::trace::{LinkKind, NoEnvironment, Object, Sketch};
use chai_core::{Metered, Print, Printer, Result, Span};

use super::interp::Interpreter;
use super::list::{Cell, List, State};
use super::value::{Data, Value};
use crate::syntax::ast::write_string;

/// How printing takes the next item from a list.
type Advance<'a> = dyn FnMut(&mut List, &mut Printer<'_>) -> Result<Option<Value>> + 'a;

impl Interpreter<'_> {
    /// The printed form of `value`. Its lists are forced in the order in which they are written.
    pub(super) fn printed(&mut self, value: Value, span: Span) -> Result<String> {
        let mut out = Printer::new(self.run);
        write(value, &mut out, &mut |list, out| {
            let (declarations, newest) = (self.declarations, self.newest.clone());
            Interpreter { declarations, cycles: self.cycles, newest, run: out.run() }
                .advance(list, span)
        })?;
        Ok(out.finish())
    }
}

/// For a tracer, which must run nothing: items that are still to be computed show as `…`.
impl Print for Value {
    fn print(&self, out: &mut Printer<'_>) -> Result<()> {
        write(self.clone(), out, &mut |list, out| {
            if let Some(item) = list.advance_if_known() {
                return Ok(item);
            }
            if let State::Running(code) = &*list.0.state.borrow() {
                out.link(LinkKind::Generator, *code, &NoEnvironment);
            }
            if let State::Waiting(generator) = &*list.0.state.borrow()
                && let Some((_, env)) = generator.tasks.last()
            {
                out.link(LinkKind::Generator, generator.span, env);
            }
            out.write("…").map(|()| None)
        })
    }
}

impl Object for Data {
    fn kind(&self) -> &str {
        if self.constructor.name().is_empty() { "tuple" } else { self.constructor.name() }
    }

    fn fields(&self) -> Vec<Sketch> {
        self.fields.iter().map(Value::sketch).collect()
    }
}

impl Object for Cell {
    fn kind(&self) -> &str {
        "list"
    }

    fn fields(&self) -> Vec<Sketch> {
        let State::Item(item, rest) = &*self.state.borrow() else { return Vec::new() };
        vec![item.sketch(), Value::List(rest.clone()).sketch()]
    }
}

fn write(value: Value, out: &mut Printer<'_>, advance: &mut Advance<'_>) -> Result<()> {
    match value {
        Value::Void => out.write("void"),
        Value::Integer(number) => number.print(out),
        Value::Boolean(truth) => truth.print(out),
        Value::String(text) => write_string(&text, out),
        Value::Builtin(_) | Value::Constructor(_) => out.write("#<fun>"),
        Value::Closure(function, env) => out.closure(function.span, &env),
        Value::Data(data) => out.nested(|out| {
            out.object(&data);
            out.write(data.constructor.name())?;
            for (index, field) in data.fields.iter().enumerate() {
                out.write(if index == 0 { "(" } else { ", " })?;
                write(field.clone(), out, advance)?;
            }
            out.write(if data.fields.is_empty() { "" } else { ")" })
        }),
        Value::List(mut list) => out.nested(|out| {
            if matches!(*list.0.state.borrow(), State::Item(..)) {
                out.object(&list.0);
            }
            out.write("[")?;
            let mut separator = "";
            loop {
                if out.is_sketch() && list.clone().advance_if_known().is_none() {
                    out.write(separator)?;
                }
                let Some(item) = advance(&mut list, out)? else { return out.write("]") };
                out.write(std::mem::replace(&mut separator, ", "))?;
                write(item, out, advance)?;
            }
        }),
    }
}
