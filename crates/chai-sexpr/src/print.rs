//! Data as Racket writes them, so that they read back the same.

use chai_core::wording::debris;
use chai_core::{Metered, Print, Printer, Result};
use chai_number::ReadError;
use unicode_general_category::{GeneralCategory, get_general_category};

use crate::lexer::is_delimiter;
use crate::spelling::first_hidden;
use crate::string::ESCAPES;
use crate::{Datum, Shape};

impl Print for Datum {
    fn print(&self, out: &mut Printer<'_>) -> Result<()> {
        match &self.shape {
            Shape::Number(number) => number.print(out),
            Shape::String(text) => write_string(text, out),
            Shape::Symbol(name) => write_symbol(name, out),
            Shape::List(items) => out.nested(|out| {
                out.write("(")?;
                for (index, item) in items.iter().enumerate() {
                    out.write(if index == 0 { "" } else { " " })?;
                    item.print(out)?;
                }
                out.write(")")
            }),
        }
    }
}

/// Writes `text` in quotes, with escapes.
pub fn write_string(text: &str, out: &mut Printer<'_>) -> Result<()> {
    out.write("\"")?;
    for character in text.chars() {
        let code = u32::from(character);
        match ESCAPES.iter().find(|(_, escaped)| *escaped == character) {
            Some((letter, _)) => out.write(&format!("\\{letter}"))?,
            None if is_visible(character) => out.write(character.encode_utf8(&mut [0; 4]))?,
            None if code > 0xffff => out.write(&format!("\\U{code:08X}"))?,
            None => out.write(&format!("\\u{code:04X}"))?,
        }
    }
    out.write("\"")
}

fn is_visible(character: char) -> bool {
    use GeneralCategory::*;
    !matches!(
        get_general_category(character),
        Control | Format | PrivateUse | Unassigned | LineSeparator | ParagraphSeparator
    )
}

/// Writes a symbol, quoted if it would otherwise read as something else.
pub fn write_symbol(name: &str, out: &mut Printer<'_>) -> Result<()> {
    let is_special =
        |(at, c)| is_delimiter(c) || matches!(c, '|' | '\\') || debris(name, at).is_some();
    let has_hash = name.starts_with('#') && !name.starts_with("#%");
    let is_number = chai_number::read(name, 0).err() != Some(ReadError::NotANumber);
    if !(name.char_indices().any(is_special)
        || first_hidden(name).is_some()
        || has_hash
        || is_number
        || name.is_empty()
        || name == ".")
    {
        return out.write(name);
    }
    if !name.contains('|') {
        return out.write(&format!("|{name}|"));
    }
    for (at, character) in name.char_indices() {
        out.write(if is_special((at, character)) || (at == 0 && has_hash) { "\\" } else { "" })?;
        out.write(character.encode_utf8(&mut [0; 4]))?;
    }
    Ok(())
}
