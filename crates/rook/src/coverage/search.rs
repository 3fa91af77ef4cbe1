//! Looks for a *witness*, a value that fits no arm, by choosing its parts one at a time.
//!
//! Each arm is a *row* of the tests that the value has still to pass. Choosing a part drops the
//! rows that disagree, and moves the others on to that part's fields. If no row is left, the value
//! is a witness. If a row has no tests left, the value is covered, and another choice must be
//! tried.
//!
//! A `match` on booleans can say any formula of logic, so no way to choose is always quick. Three
//! rules, marked below, make it quick on what people write, and a budget stops the rest.

use std::collections::BTreeSet;
use std::ops::Range;

use chai_core::{Metered, Result, Run};

use super::cases::{Case, Demand, Test, overlap};
use super::{Typing, too_many_cases};

/// A part of the value that is being built. The parts are numbered as they turn up.
pub type Part = usize;
pub const WHOLE: Part = 0;

/// A search may look at this many tests, besides what one that never backs up could need.
const BUDGET: usize = 3_000_000;

/// One part of the value is of this case, and has these parts as its fields.
pub struct Choice {
    pub part: Part,
    pub case: Case,
    pub fields: Range<Part>,
}

struct Row<'t> {
    arm: usize,
    tests: Vec<(Part, &'t Demand)>,
}

enum Outcome {
    Uncovered(Vec<Choice>),
    /// These arms between them cover every value that is left.
    Covered(BTreeSet<usize>),
}

struct Search<'r> {
    typing: Typing,
    parts: usize,
    /// How many tests it has looked at, and the most that one set of rows has had.
    spent: usize,
    largest: usize,
    run: &'r mut Run,
}

/// If a value passes `wanted` and none of `arms`, what must be chosen besides `wanted` to get one.
pub fn witness(
    wanted: &Test,
    arms: &[Test],
    typing: Typing,
    run: &mut Run,
) -> Result<Option<Vec<Choice>>> {
    let mut rows = Vec::new();
    run.work(arms.len())?;
    for (arm, test) in arms.iter().enumerate() {
        if overlap(test, wanted, run)? {
            rows.push(Row { arm, tests: tests_on(WHOLE.., [test]).collect() });
        }
    }
    let mut search = Search { typing, parts: WHOLE + 1, spent: 0, largest: 0, run };
    let mut settled: Vec<_> = tests_on(WHOLE.., [wanted]).collect();
    while let Some((part, demand)) = settled.pop() {
        let choice = search.choose(part, demand.case.clone());
        settled.extend(tests_on(choice.fields.clone(), &demand.fields));
        rows = search.narrow(&rows, &choice)?;
    }
    Ok(match search.find_witness(&rows)? {
        Outcome::Uncovered(choices) => Some(choices),
        Outcome::Covered(_) => None,
    })
}

impl Search<'_> {
    fn find_witness(&mut self, rows: &[Row<'_>]) -> Result<Outcome> {
        // First rule: attend to the row that is nearest to covering the value.
        let Some(nearest) = rows.iter().min_by_key(|row| row.tests.len()) else {
            return Ok(Outcome::Uncovered(Vec::new()));
        };
        let Some(&(part, demand)) = nearest.tests.first() else {
            return Ok(Outcome::Covered([nearest.arm].into()));
        };
        let tested: Vec<_> =
            rows.iter().filter_map(|row| Some((row.arm, &row.test_of(part)?.case))).collect();
        let mut covering = BTreeSet::new();
        for case in self.worth_trying(&demand.case, &tested)? {
            let choice = self.choose(part, case);
            let rows = self.narrow(rows, &choice)?;
            match self.nested(|it| it.find_witness(&rows))? {
                Outcome::Uncovered(mut choices) => {
                    choices.push(choice);
                    return Ok(Outcome::Uncovered(choices));
                }
                // Second rule: arms that never look at this part will cover its other cases too.
                Outcome::Covered(arms) if tested.iter().all(|(arm, _)| !arms.contains(arm)) => {
                    return Ok(Outcome::Covered(arms));
                }
                Outcome::Covered(arms) => covering.extend(arms),
            }
        }
        Ok(Outcome::Covered(covering))
    }

    /// The cases to try for a part that has the type of `sample`.
    fn worth_trying(&mut self, sample: &Case, tested: &[(usize, &Case)]) -> Result<Vec<Case>> {
        if self.typing == Typing::Dynamic {
            return Ok(vec![Case::Other]);
        }
        let mut all = Vec::new();
        for case in sample.siblings() {
            self.run.work(tested.len())?;
            // Third rule: a case that no row asks for drops the most rows, so no other does better.
            if tested.iter().all(|(_, asked)| **asked != case) {
                return Ok(vec![case]);
            }
            all.push(case);
        }
        Ok(all)
    }

    fn choose(&mut self, part: Part, case: Case) -> Choice {
        let fields = self.parts..self.parts + case.arity();
        self.parts = fields.end;
        Choice { part, case, fields }
    }

    /// The rows that could still cover the value after `choice`.
    fn narrow<'t>(&mut self, rows: &[Row<'t>], choice: &Choice) -> Result<Vec<Row<'t>>> {
        self.spend(rows.iter().map(|row| row.tests.len()).sum())?;
        let narrowed = rows.iter().filter_map(|row| {
            let fields = match row.test_of(choice.part) {
                Some(demand) if demand.case != choice.case => return None,
                Some(demand) => &demand.fields[..],
                None => &[],
            };
            let others = row.tests.iter().copied().filter(|(part, _)| *part != choice.part);
            let tests = tests_on(choice.fields.clone(), fields).chain(others).collect();
            Some(Row { arm: row.arm, tests })
        });
        Ok(narrowed.collect())
    }

    fn spend(&mut self, tests: usize) -> Result<()> {
        (self.spent, self.largest) = (self.spent.saturating_add(tests), self.largest.max(tests));
        if self.spent.saturating_sub(BUDGET) > self.largest.saturating_mul(self.largest) {
            return Err(too_many_cases());
        }
        self.run.work(tests)
    }
}

impl<'t> Row<'t> {
    fn test_of(&self, part: Part) -> Option<&'t Demand> {
        self.tests.iter().find(|(tested, _)| *tested == part).map(|(_, demand)| *demand)
    }
}

/// Pairs each part with its test, and leaves out those of which nothing is asked.
fn tests_on<'t>(
    parts: impl Iterator<Item = Part>,
    tests: impl IntoIterator<Item = &'t Test>,
) -> impl Iterator<Item = (Part, &'t Demand)> {
    parts.zip(tests).filter_map(|(part, test)| Some((part, test.as_deref()?)))
}

impl Metered for Search<'_> {
    fn run(&mut self) -> &mut Run {
        self.run
    }
}
