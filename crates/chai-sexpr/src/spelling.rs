//! Names that differ only in characters that cannot be seen.

use std::collections::HashMap;

use chai_core::wording::{is_invisible, stray};
use chai_core::{Error, Name, Result};

use crate::Datum;

/// The error for the first invisible character in `name`, unless it is one that belongs there.
pub fn hidden_character(name: &Name, source: &str) -> Option<Error> {
    let written = source.get(name.span().range()).filter(|written| !written.contains('|'))?;
    stray(source, name.span().start() + first_hidden(written)?)
}

pub(crate) fn first_hidden(written: &str) -> Option<usize> {
    // Persian and the Indic scripts put joiners between their letters, and emoji use selectors.
    let belongs = |at: usize, character| {
        matches!(character, '\u{200c}' | '\u{200d}' | '\u{fe0f}')
            && written[..at].ends_with(|before: char| !before.is_ascii())
    };
    written
        .char_indices()
        .find(|&(at, one)| is_invisible(one) && !belongs(at, one))
        .map(|(at, _)| at)
}

/// Refuses two names in `data` that an invisible character alone tells apart.
pub fn check_spelling<'a>(data: impl IntoIterator<Item = &'a Datum>, source: &str) -> Result<()> {
    let mut spellings: HashMap<String, &Name> = HashMap::new();
    let mut unseen: Vec<&Datum> = data.into_iter().collect();
    while let Some(datum) = unseen.pop() {
        unseen.extend(datum.as_list().unwrap_or_default());
        let Some(name) = datum.as_symbol() else { continue };
        let other = *spellings.entry(name.replace(is_invisible, "")).or_insert(name);
        if other == name {
            continue;
        }
        for (odd, plain) in [(name, other), (other, name)] {
            if let Some(error) = hidden_character(odd, source) {
                return Err(error.with_label(plain.span(), "so this is a different name"));
            }
        }
    }
    Ok(())
}
