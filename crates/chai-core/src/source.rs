//! A program's text, cleaned of what editors add, and lines and columns in it.

use std::fmt;

/// A line and a column, both counted in characters from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    /// The line.
    pub line: usize,
    /// The column.
    pub column: usize,
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// A program as the stages see it: no byte-order mark, `\n` line ends, and an empty line in
/// place of `#lang`.
#[derive(Clone, Debug)]
pub struct Source {
    text: String,
    lang: Option<String>,
    line_starts: Vec<usize>,
    /// How many characters come before each block, so that a column in a huge line is quick.
    block_starts: Vec<usize>,
}

const BLOCK: usize = 1024;

/// Counts the bytes that begin a character.
fn characters(bytes: &[u8]) -> usize {
    bytes.iter().filter(|byte| **byte & 0b1100_0000 != 0b1000_0000).count()
}

impl Source {
    /// Cleans `text`.
    pub fn new(text: &str) -> Source {
        let mut text =
            text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
        let first_line = text.lines().next().unwrap_or_default();
        let lang = first_line
            .trim_start()
            .strip_prefix("#lang")
            .filter(|rest| rest.is_empty() || rest.starts_with(char::is_whitespace))
            .map(|rest| rest.split([';', '/']).next().unwrap_or_default().trim().to_owned());
        if lang.is_some() {
            text.drain(..first_line.len());
        }
        let breaks = text.match_indices('\n').map(|(offset, _)| offset + 1);
        let mut block_starts = vec![0];
        for (index, block) in text.as_bytes().chunks(BLOCK).enumerate() {
            block_starts.push(block_starts[index] + characters(block));
        }
        Source { line_starts: [0].into_iter().chain(breaks).collect(), block_starts, text, lang }
    }

    /// The program. Spans count bytes of this text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The stage that a first line `#lang STAGE` asks for.
    pub fn lang(&self) -> Option<&str> {
        self.lang.as_deref()
    }

    /// The line and column of a byte offset.
    pub fn position(&self, offset: usize) -> Position {
        let offset = self.text.floor_char_boundary(offset);
        let line = self.line_starts.partition_point(|&start| start <= offset);
        let before = |offset: usize| {
            let block = offset / BLOCK;
            self.block_starts[block] + characters(&self.text.as_bytes()[block * BLOCK..offset])
        };
        let column = before(offset) - before(self.line_starts[line - 1]) + 1;
        Position { line, column }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lang_line_leaves_line_numbers_as_they_were() {
        let source = Source::new("\u{feff}#lang env ; the third post\r\n(λ\rx)");
        assert_eq!((source.lang(), source.text()), (Some("env"), "\n(λ\nx)"));
        assert_eq!(source.position(4), Position { line: 2, column: 3 });
    }

    #[test]
    fn columns_count_characters_across_blocks() {
        let source = Source::new(&format!("\n{}x", "λ".repeat(3000)));
        assert_eq!(source.position(6001), Position { line: 2, column: 3001 });
    }

    #[test]
    fn only_a_whole_word_on_the_first_line_is_lang() {
        assert_eq!(Source::new("#language").lang(), None);
        assert_eq!(Source::new("1\n#lang env").lang(), None);
    }
}
