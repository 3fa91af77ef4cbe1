//! Names kept with `:let`. Chai and the lambda calculus have no definitions, so an entry runs
//! inside the bindings that it needs, and each stage gives them its own meaning.

use std::collections::HashSet;

use chai_core::{Family, Limits, Print, Run};
use chai_sexpr::{Dialect, read_all};

#[derive(Clone)]
pub struct Let {
    pub family: Family,
    pub name: String,
    pub program: String,
}

pub fn apply_to(family: Family) -> bool {
    matches!(family, Family::Chai | Family::Lambda)
}

/// The name and the program in `NAME PROGRAM` or `NAME = PROGRAM`.
pub fn split(text: &str) -> (&str, &str) {
    let (name, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    let rest = rest.trim_start();
    (
        name,
        rest.strip_prefix('=')
            .filter(|after| after.starts_with(char::is_whitespace))
            .unwrap_or(rest)
            .trim_start(),
    )
}

/// The atoms and empty lists of `text` as they print, if it can be read.
pub fn words(text: &str) -> Option<HashSet<String>> {
    let mut words = HashSet::new();
    let run = &mut Run::new(Limits::default());
    // `λx.x` is one name in Chai and has `x` in it as a term. One binding too many does no harm.
    let readings =
        [Dialect::Racket, Dialect::Lambda].map(|dialect| read_all(text, dialect, run).ok());
    let mut unread = readings.into_iter().flatten().reduce(|one, other| [one, other].concat())?;
    while let Some(datum) = unread.pop() {
        match datum.as_list() {
            Some(items @ [_, ..]) => unread.extend_from_slice(items),
            _ => _ = words.insert(datum.printed(run).ok()?),
        }
    }
    Some(words)
}

/// `entry` inside the `lets` of `family` that it mentions, and those that they mention.
pub fn wrap(entry: &str, lets: &[Let], family: Family) -> String {
    let mut mentioned = HashSet::new();
    let mut unread = vec![entry];
    let lets = lets.iter().filter(|one| one.family == family);
    while let Some(text) = unread.pop() {
        for word in words(text).unwrap_or_default() {
            if mentioned.insert(word.clone()) {
                unread.extend(
                    lets.clone().filter(|one| one.name == word).map(|one| one.program.as_str()),
                );
            }
        }
    }
    let needed = lets.filter(|one| mentioned.contains(&one.name));
    needed.rfold(entry.to_owned(), |body, one| one.around(&body))
}

impl Let {
    /// The program in which `body` sees this name.
    pub fn around(&self, body: &str) -> String {
        let Let { name, program, .. } = self;
        // A line end keeps a closing bracket out of a comment.
        let closed =
            |text: &str| if text.contains(';') { format!("{text}\n") } else { text.to_owned() };
        match self.family {
            Family::Lambda => {
                let [body, program] =
                    [body, program].map(|text| closed(text.trim_start().trim_start_matches('\'')));
                format!("(lam {name}\n{body}\n) ({program})")
            }
            _ => format!("(with {name} {program}\n{body}\n)"),
        }
    }
}
