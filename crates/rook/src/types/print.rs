//! Types as text.

use std::cell::RefCell;
use std::collections::HashMap;

use chai_core::{Limits, Metered, Printer, Result, Run};

use super::table::{GENERIC, Head, Type, TypeTable, TypeVar};

/// Bytes of a type that a message or a step of inference shows.
const BRIEF: usize = 200;

/// Prints types, with one letter for one type variable throughout.
pub struct Lettering<'a> {
    table: &'a TypeTable,
    /// Each type variable's place in the alphabet, in order of first appearance.
    letters: RefCell<HashMap<usize, usize>>,
    /// Whether only generic type variables get letters, and the others go by `t1`, `t2` and so on.
    numbers_unknowns: bool,
}

impl<'a> Lettering<'a> {
    pub fn new(table: &'a TypeTable) -> Lettering<'a> {
        Lettering { table, letters: RefCell::default(), numbers_unknowns: false }
    }

    /// For following an inference, where a type variable must keep its name from step to step.
    pub fn numbered(table: &'a TypeTable) -> Lettering<'a> {
        Lettering { numbers_unknowns: true, ..Lettering::new(table) }
    }

    pub fn print(&self, ty: Type, run: &mut Run) -> Result<String> {
        let mut out = Printer::new(run);
        self.write(ty, &mut out)?;
        Ok(out.finish())
    }

    /// The start of the printed form, which is nearly always the whole.
    pub fn brief(&self, ty: Type) -> String {
        let mut limits = Limits::default();
        limits.max_value = BRIEF;
        let mut run = Run::new(limits);
        let mut out = Printer::new(&mut run);
        let ellipsis = if self.write(ty, &mut out).is_ok() { "" } else { "…" };
        out.finish() + ellipsis
    }

    fn write(&self, ty: Type, out: &mut Printer<'_>) -> Result<()> {
        let known = match self.table.find(ty).1 {
            Ok(known) => known,
            Err(type_var) => return out.write(&self.name(type_var)),
        };
        let parts = &known.parts[..];
        out.nested(|out| match &known.head {
            Head::Int => out.write("int"),
            Head::Bool => out.write("bool"),
            Head::String => out.write("string"),
            Head::Void => out.write("void"),
            Head::List => self.write_all(["[", "]"], parts, out),
            Head::Tuple => self.write_all(["(", ")"], parts, out),
            Head::Function => {
                let (parameters, result) = parts.split_at(parts.len() - 1);
                self.write_all(["(", ") -> "], parameters, out)?;
                self.write(result[0], out)
            }
            Head::Declared(name) => {
                out.write(name.written())?;
                if parts.is_empty() { Ok(()) } else { self.write_all(["(", ")"], parts, out) }
            }
        })
    }

    fn write_all(
        &self,
        [open, close]: [&str; 2],
        types: &[Type],
        out: &mut Printer<'_>,
    ) -> Result<()> {
        out.write(open)?;
        for (index, ty) in types.iter().enumerate() {
            out.write(if index == 0 { "" } else { ", " })?;
            self.write(*ty, out)?;
        }
        out.write(close)
    }

    /// `a` to `z`, then `a1` to `z1`, and so on.
    fn name(&self, type_var: TypeVar) -> String {
        if self.numbers_unknowns && type_var.level != GENERIC {
            return format!("t{}", type_var.number);
        }
        let mut letters = self.letters.borrow_mut();
        let next = letters.len();
        let place = *letters.entry(type_var.number).or_insert(next);
        let letter = char::from(b'a' + (place % 26) as u8);
        if place < 26 { letter.to_string() } else { format!("{letter}{}", place / 26) }
    }
}
