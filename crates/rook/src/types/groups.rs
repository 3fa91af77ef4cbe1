//! The order in which a block's statements are inferred: Tarjan's strongly connected components.

use chai_core::{Metered, Result, Run};

use crate::scope::tree::Block;

/// The positions of the statements, in groups that all depend on each other. Each group comes
/// after those that it depends on, and otherwise in source order.
pub fn groups(block: &Block, run: &mut Run) -> Result<Vec<Vec<usize>>> {
    let count = block.statements.len();
    let mut needs = vec![Vec::new(); count];
    for (statement, needed) in &block.dependencies {
        needs[*statement as usize].push(*needed as usize);
    }
    let marks = vec![Mark::Unvisited; count];
    let mut search = Search { needs: &needs, marks, open: Vec::new(), groups: Vec::new() };
    for statement in 0..count {
        search.visit(statement, run)?;
    }
    Ok(search.groups)
}

#[derive(Clone, Copy)]
enum Mark {
    Unvisited,
    /// At this position in `open`.
    Open(usize),
    Grouped,
}

struct Search<'a> {
    needs: &'a [Vec<usize>],
    marks: Vec<Mark>,
    /// The statements that have been visited and have no group yet.
    open: Vec<usize>,
    groups: Vec<Vec<usize>>,
}

impl Search<'_> {
    /// Gives the earliest position in `open` that `statement` leads to.
    fn visit(&mut self, statement: usize, run: &mut Run) -> Result<usize> {
        let position = match self.marks[statement] {
            Mark::Unvisited => self.open.len(),
            Mark::Open(position) => return Ok(position),
            Mark::Grouped => return Ok(usize::MAX),
        };
        self.marks[statement] = Mark::Open(position);
        self.open.push(statement);
        let mut earliest = position;
        for needed in &self.needs[statement] {
            earliest = earliest.min(run.nested(|run| self.visit(*needed, run))?);
        }
        if earliest == position {
            let mut group = self.open.split_off(position);
            group.iter().for_each(|member| self.marks[*member] = Mark::Grouped);
            group.sort();
            self.groups.push(group);
        }
        Ok(earliest)
    }
}
