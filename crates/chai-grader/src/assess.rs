//! Grades a suite, by how many faulty interpreters it catches.

use std::io::{self, Write};

use chai_core::Limits;
use chai_core::wording::count;
use chai_search::External;
use chai_workbench::Stage;
use chai_workbench::text::{one_line, preview, printable};
use serde_json::{Map, json};

use crate::command::Interpreter;
use crate::parallel;
use crate::report::junit::{self, Status, TestCase, TestSuite};
use crate::report::{BAD, BOLD, Format, GOOD, gradescope, write_json};
use crate::suite::{Case, Failure, labelled};

/// The steps after which a program that should run away is taken to have done so.
const ENDLESS: u64 = 100_000;

/// An interpreter that a suite is run on.
pub enum Subject {
    Stage(Stage),
    Command(Box<Interpreter>),
}

impl Subject {
    fn run(&self, case: &Case, limits: &Limits) -> io::Result<Option<Failure>> {
        match self {
            Subject::Stage(stage) => Ok(Case { stage: stage.clone(), ..case.clone() }.run(limits)),
            Subject::Command(_) if case.expects_limit() => Ok(None),
            Subject::Command(command) => Ok(case.judge(&command.run(&case.text())?, false)),
        }
    }

    /// Whether one of the `sound` cases fails on it, and how it fails if no program works on it.
    fn examine(&self, sound: &[Case], limits: &Limits) -> io::Result<(bool, Option<String>)> {
        let first = sound.iter().find_map(|case| self.run(case, limits).transpose());
        let is_caught = first.transpose()?.is_some();
        let Subject::Command(command) = self else { return Ok((is_caught, None)) };
        let should_work = sound.iter().filter(|case| is_caught && case.expected.error.is_none());
        let complaint = command.never_works(should_work.map(Case::text));
        // A batch command's process must not outlive the thread that started it.
        command.restart();
        Ok((is_caught, complaint?))
    }
}

/// An interpreter with a mistake in it.
pub struct Faulty {
    pub name: String,
    /// What is wrong with it, without a program that shows it.
    pub summary: String,
    pub subject: Subject,
}

pub struct Assessment<'a> {
    cases: &'a [&'a Case],
    /// The cases that the right interpreter fails.
    wrong: Vec<(&'a Case, Failure)>,
    /// Each faulty interpreter, and whether a right case fails on it.
    faulty: Vec<(&'a Faulty, bool)>,
    /// For the teacher, on faulty commands that any case would catch.
    pub warnings: Vec<String>,
}

/// Runs `cases` on the `right` interpreter and then on each faulty one, calling `tick` after it.
pub fn assess<'a>(
    cases: &'a [&'a Case],
    right: &Subject,
    faulty: &'a [Faulty],
    limits: &Limits,
    jobs: usize,
    tick: &(dyn Fn() + Sync),
) -> io::Result<Assessment<'a>> {
    let (mut sound, mut wrong) = (Vec::new(), Vec::new());
    for &case in cases {
        match right.run(case, limits)? {
            // A mistaken stage counts steps its own way, so it would be caught by a limit alone.
            None => sound.push(Case {
                max_steps: case.max_steps.or(Some(ENDLESS)).filter(|_| case.expects_limit()),
                ..case.clone()
            }),
            Some(failure) => wrong.push((case, failure)),
        }
    }
    // Such a case is slow on each interpreter, so it is the last resort.
    sound.sort_by_key(Case::expects_limit);
    // Commands share the current folder, and so must take turns.
    let has_commands = faulty.iter().any(|it| matches!(it.subject, Subject::Command(_)));
    let findings = parallel::map(faulty, if has_commands { 1 } else { jobs }, |it| {
        it.subject.examine(&sound, limits).inspect(|_| tick())
    })?;
    let (caught, complaints): (Vec<_>, Vec<_>) = findings.into_iter().unzip();
    let warning = |(Faulty { name, .. }, complaint): (&Faulty, Option<String>)| {
        let name = printable(name);
        Some(format!("no program worked on `{name}`, so check its command: {}", complaint?))
    };
    let warnings = faulty.iter().zip(complaints).filter_map(warning).collect();
    Ok(Assessment { cases, wrong, faulty: faulty.iter().zip(caught).collect(), warnings })
}

impl Assessment<'_> {
    pub fn is_perfect(&self) -> bool {
        self.wrong.is_empty() && self.those(false).is_empty()
    }

    fn those(&self, caught: bool) -> Vec<&Faulty> {
        self.faulty.iter().filter(|(_, it)| *it == caught).map(|(faulty, _)| *faulty).collect()
    }

    fn sentence(&self) -> String {
        let (caught, all) = (self.those(true).len(), count(self.faulty.len(), "mistake"));
        let (right, cases) = (self.cases.len() - self.wrong.len(), count(self.cases.len(), "case"));
        format!("{right} of {cases} right; {caught} of {all} caught")
    }

    /// Writes the report. The human one has styles in it, for `out` to keep or drop.
    pub fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        match format {
            Format::Human => self.human(out),
            Format::Json => self.json(out),
            Format::Junit => self.junit(out),
            Format::Gradescope => self.gradescope(out),
        }?;
        out.flush()
    }

    fn human(&self, out: &mut dyn Write) -> io::Result<()> {
        for (case, failure) in &self.wrong {
            let (file, name) = (printable(&case.file), one_line(&case.name, 200));
            writeln!(out, "{BAD}WRONG{BAD:#} {file}:{}: {BOLD}{name}{BOLD:#}", case.line)?;
            writeln!(out, "{}\n", textwrap::indent(&why_wrong(case, failure), "  "))?;
        }
        let missed = self.those(false);
        for Faulty { name, summary, .. } in &missed {
            writeln!(out, "{BAD}MISSED{BAD:#} {BOLD}{}{BOLD:#}: {summary}", printable(name))?;
        }
        let style = if self.is_perfect() { GOOD } else { BAD };
        let gap = if missed.is_empty() { "" } else { "\n" };
        writeln!(out, "{gap}{style}{}{style:#}", self.sentence())
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        let [caught, missed] = [true, false].map(|caught| self.those(caught));
        let summaries: Map<_, _> =
            missed.iter().map(|it| (it.name.clone(), json!(it.summary))).collect();
        let names = |those: &[&Faulty]| those.iter().map(|it| it.name.clone()).collect::<Vec<_>>();
        let wrong: Vec<_> = self.wrong.iter().map(|(case, _)| &case.name).collect();
        write_json(
            &json!({ "wrong": wrong, "caught": names(&caught), "missed": names(&missed), "summaries": summaries }),
            out,
        )
    }

    /// A test for each wrong case, worth nothing, and one for each mistake, worth a point. Each
    /// has a name, a line, its points, and what to say if it failed.
    fn tests(&self) -> impl Iterator<Item = (String, usize, f64, Option<String>)> {
        let wrong = self.wrong.iter().map(|(case, failure)| {
            (
                format!("is right: {}", one_line(&case.name, 200)),
                case.line,
                0.0,
                Some(why_wrong(case, failure)),
            )
        });
        wrong.chain(self.faulty.iter().map(|(faulty, is_caught)| {
            (
                format!("catches {}", faulty.name),
                1,
                1.0,
                (!is_caught).then(|| format!("missed: {}", faulty.summary)),
            )
        }))
    }

    fn junit(&self, out: &mut dyn Write) -> io::Result<()> {
        let cases = self.tests().map(|(name, line, _, failure)| {
            let failed = |details: String| Status::Failed { message: details.clone(), details };
            TestCase { name, line, status: failure.map_or(Status::Passed, failed) }
        });
        let suite = TestSuite { file: self.cases[0].file.to_string(), cases: cases.collect() };
        junit::document("chai assess", vec![suite], &[], out)
    }

    fn gradescope(&self, out: &mut dyn Write) -> io::Result<()> {
        let tests =
            self.tests().map(|(name, _, points, failure)| gradescope::test(&name, points, failure));
        gradescope::results(self.those(true).len() as f64, &self.sentence(), tests.collect(), out)
    }
}

fn why_wrong(case: &Case, failure: &Failure) -> String {
    let program = labelled("program", &preview(&case.program, 20, 2000));
    format!("{program}\n{failure}\nThe right interpreter fails this case, so it catches nothing.")
}
