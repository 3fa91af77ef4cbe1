//! Lets Rook's table of built-ins work on the machine's values.

use std::rc::Rc;

use chai_core::{Metered, Result, Run};
use rook::errors::Found;
use rook::internals::tree::Builtin;
use rook::internals::{Engine, New, Opened};

use super::fast_paths::fast_path;
use super::values::{advance, describe, print};
use crate::heap::Root;
use crate::machine::Machine;
use crate::value::{Tag, Value};

#[inline]
pub fn apply(
    machine: &mut Machine,
    builtin: Builtin,
    arguments: &[Value],
    run: &mut Run,
) -> Result<Value> {
    match fast_path(machine, builtin, arguments, run)? {
        Some(result) => Ok(result),
        None => by_its_row(machine, builtin, arguments, run),
    }
}

#[inline(never)]
pub fn by_its_row(
    machine: &mut Machine,
    builtin: Builtin,
    arguments: &[Value],
    run: &mut Run,
) -> Result<Value> {
    let roots = machine.roots;
    let arguments = arguments.iter().map(|&argument| roots.hold(argument)).collect();
    Ok(builtin.apply(arguments, &mut MachineEngine { machine, run })?.get())
}

/// Taking an item from a list can run a generator, and so the collector. A built-in has its values
/// only as roots, so it need not know.
struct MachineEngine<'m, 'p> {
    machine: &'m mut Machine<'p>,
    run: &'m mut Run,
}

impl<'p> Engine for MachineEngine<'_, 'p> {
    type Value = Root<'p>;
    type List = Root<'p>;

    fn open(&mut self, root: Root<'p>) -> Opened<Self> {
        let (machine, value) = (&*self.machine, root.get());
        describe(machine, value, |found| match found {
            Found::Void => Opened::Void,
            Found::Integer(number) => Opened::Integer(number.clone()),
            Found::Boolean(truth) => Opened::Boolean(truth),
            Found::String(text) => Opened::String(Rc::new(text.to_owned())),
            Found::List => Opened::List(root),
            Found::Data(constructor) => {
                let fields = (0..constructor.arity()).map(|index| machine.heap.get(value, index));
                Opened::Data(constructor.clone(), fields.map(|it| machine.roots.hold(it)).collect())
            }
            Found::Function => Opened::Function,
        })
    }

    fn make(&mut self, new: New<Self>) -> Root<'p> {
        let heap = &mut self.machine.heap;
        self.machine.roots.hold(match new {
            New::Void => Value::VOID,
            New::Integer(number) => heap.add_number(number),
            New::Boolean(truth) => Value::boolean(truth),
            New::String(text) => heap.add_string(Rc::unwrap_or_clone(text).into()),
            New::List(items) => items
                .iter()
                .rfold(Value::EMPTY, |rest, item| heap.allocate(Tag::Pair, [item.get(), rest])),
            New::Cons(item, rest) => heap.allocate(Tag::Pair, [item.get(), rest.get()]),
            New::Range(from, below) => {
                let bounds = [from, below].map(|bound| heap.add_number(bound));
                heap.allocate(Tag::Range, bounds)
            }
            New::Same(root) | New::Rest(root) => return root,
        })
    }

    fn advance(&mut self, list: &mut Root<'p>) -> Result<Option<Root<'p>>> {
        let (item, rest) = advance(self.machine, list.get(), self.run)?;
        list.move_on_to(rest);
        Ok(item.map(|item| self.machine.roots.hold(item)))
    }

    fn printed(&mut self, root: Root<'p>) -> Result<String> {
        // Holding on to a list would keep every item that has been written.
        let value = root.get();
        drop(root);
        print(self.machine, value, self.run)
    }
}

impl Metered for MachineEngine<'_, '_> {
    fn run(&mut self) -> &mut Run {
        self.run
    }
}
