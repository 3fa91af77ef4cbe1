//! Programs as trees, so that one shrinker and one mutator serve every language.

use std::fmt;
use std::rc::Rc;

use chai_core::{Family, Language, Limits, Run};

use crate::tokens::{Token, tokens};

/// Longer programs are not worth editing, and the limit bounds the recursion here.
const MAX_BYTES: usize = 2000;

/// An S-expression, spelt as it was written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Tree {
    Atom(Rc<str>),
    /// The opening bracket and the items. A program of several forms has no bracket.
    List(Rc<str>, Vec<Tree>),
}

impl Tree {
    /// The tree of `text`, if its brackets balance.
    pub fn read(text: &str) -> Option<Tree> {
        let (mut items, mut open) = (Vec::new(), Vec::new());
        for token in tokens(Some(text).filter(|text| text.len() <= MAX_BYTES)?) {
            match token {
                Token::Word(text) | Token::String(text) => items.push(Tree::atom(text)),
                Token::Open(bracket) => open.push((bracket, std::mem::take(&mut items))),
                Token::Close(_) => {
                    let (bracket, outer) = open.pop()?;
                    let inner = std::mem::replace(&mut items, outer);
                    items.push(Tree::List(bracket.into(), inner));
                }
            }
        }
        match items.len() {
            _ if !open.is_empty() => None,
            0 | 1 => items.pop(),
            _ => Some(Tree::List("".into(), items)),
        }
    }

    pub fn atom(text: &str) -> Tree {
        Tree::Atom(text.into())
    }

    pub fn as_atom(&self) -> Option<&str> {
        if let Tree::Atom(text) = self { Some(text) } else { None }
    }

    pub fn items(&self) -> &[Tree] {
        if let Tree::List(_, items) = self { items } else { &[] }
    }

    /// A list of `items` in this one's brackets.
    pub fn with_items(&self, items: Vec<Tree>) -> Tree {
        let bracket = if let Tree::List(bracket, _) = self { bracket.clone() } else { "(".into() };
        Tree::List(bracket, items)
    }

    /// How many words and strings it has.
    pub fn atoms(&self) -> usize {
        self.as_atom().map_or_else(|| self.items().iter().map(Tree::atoms).sum(), |_| 1)
    }

    /// Splits off the word that says what a list is, which must stay where it is. A single letter
    /// is taken for a variable.
    pub fn keyword_and_parts(&self) -> (&[Tree], &[Tree]) {
        let is_variable = |name: &str| name.len() == 1 && name.starts_with(char::is_alphabetic);
        let head = self.items().first().filter(|head| !head.is_literal()).and_then(Tree::as_atom);
        self.items().split_at(usize::from(head.is_some_and(|name| !is_variable(name))))
    }

    /// Whether it looks like a number, a string or a boolean.
    pub fn is_literal(&self) -> bool {
        self.as_atom().is_some_and(|text| {
            let digits = text.strip_prefix('-').unwrap_or(text);
            digits.starts_with(|c: char| c.is_ascii_digit() || "\"#'".contains(c))
                || ["true", "false"].contains(&text)
        })
    }

    /// Every tree that comes of replacing one part, or the whole, by one of its `changes`.
    pub fn edits(&self, changes: &dyn Fn(&Tree) -> Vec<Tree>) -> Vec<Tree> {
        let mut all = changes(self);
        let (keyword, parts) = self.keyword_and_parts();
        for (index, part) in parts.iter().enumerate() {
            all.extend(part.edits(changes).into_iter().map(|changed| {
                self.with_items(
                    [keyword, &parts[..index], &[changed], &parts[index + 1..]].concat(),
                )
            }));
        }
        all
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (open, items) = match self {
            Tree::Atom(text) => return f.write_str(text),
            Tree::List(open, items) => (open, items),
        };
        f.write_str(open)?;
        for (index, item) in items.iter().enumerate() {
            write!(f, "{}{item}", if index == 0 { "" } else { " " })?;
        }
        f.write_str(match open.chars().next_back() {
            Some('[') => "]",
            Some('{') => "}",
            Some(_) => ")",
            None => "",
        })
    }
}

/// How a family's programs turn into trees and back.
#[derive(Clone, Copy)]
pub struct Notation(pub Family);

impl Notation {
    pub fn read(self, program: &str) -> Option<Tree> {
        match self.0 {
            Family::Rook => Tree::read(&rook::RookDynamic.parse(program, &mut run()).ok()?),
            _ => Tree::read(program),
        }
    }

    /// `tree` is anything that prints as an S-expression.
    pub fn write(self, tree: &impl ToString) -> Option<String> {
        let text = tree.to_string();
        if self.0 != Family::Rook {
            return Some(text);
        }
        let run = &mut run();
        let source = rook::internals::format_tree(&chai_sexpr::read(&text, run).ok()?, run).ok()?;
        Some(source.trim_end().to_owned())
    }
}

fn run() -> Run {
    Run::new(Limits::default())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn other_languages_keep_their_spellings() {
        let text = r#"{def [x #\(] '(#t 6/4 "a\" ) ;")} (f `(,x))"#;
        let tree = Tree::read(&format!("; first\n{text} ; last")).unwrap();
        assert_eq!((tree.to_string().as_str(), tree.atoms()), (text, 8));
        assert!(["", "(a", "a)", "(\"a)"].iter().all(|text| Tree::read(text).is_none()));
    }
}
