//! Builds and grades one submission, in a copy of its own.

use std::io;
use std::sync::Arc;

use chai_core::Limits;
use chai_search::{External, Reply};
use chai_workbench::text::{one_line, preview, printable};
use serde::{Deserialize, Serialize};

use super::cache::Cache;
use super::intake::{Files, Submission};
use crate::command::{self, CommandLine, Interpreter, Setup, interrupt};
use crate::marks::{self, Marks, PAST_DEADLINE, SIMPLEST};
use crate::suite::Case;
use crate::workspace::{File, Site, Workspace};

/// What every submission is to do, and how it is run.
pub struct Assignment<'a> {
    pub cases: &'a [&'a Case],
    pub command: CommandLine,
    pub build: Option<CommandLine>,
    /// The teacher's files, which take the place of a student's of the same name.
    pub provided: Vec<File>,
    pub setup: Setup,
    pub require_kind: bool,

    /// The tags that the search for a group's program leaves out, and the stage's limits in it.
    pub without: Vec<String>,
    pub limits: Limits,
    pub site: Arc<Site>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    Graded,
    Hangs,
    DidNotBuild,
    DidNotRun,
}

impl Status {
    pub const ALL: [Status; 4] =
        [Status::Graded, Status::Hangs, Status::DidNotBuild, Status::DidNotRun];

    pub fn name(self) -> &'static str {
        match self {
            Status::Graded => "graded",
            Status::Hangs => "hangs",
            Status::DidNotBuild => "did-not-build",
            Status::DidNotRun => "did-not-run",
        }
    }
}

/// What came of one submission.
#[derive(Serialize, Deserialize)]
pub struct Graded {
    pub status: Status,
    /// In a few words, what kept it from being graded as usual.
    pub reason: String,
    pub marks: Marks,
    /// Whether it may have lost points to another student's command, or to the machine.
    #[serde(skip)]
    pub(super) is_doubtful: bool,
    /// Whether the deadline came before it was done.
    #[serde(skip)]
    pub(super) is_cut_off: bool,
}

impl Graded {
    fn has_failed(&self) -> bool {
        self.marks.verdicts.iter().any(|verdict| verdict.failure().is_some())
    }
}

impl Assignment<'_> {
    pub(super) fn commands(&self) -> impl Iterator<Item = &CommandLine> {
        self.build.iter().chain([&self.command])
    }

    pub(super) fn names(&self) -> Vec<String> {
        let is_provided = |name: &String| self.provided.iter().any(|file| file.path[0] == *name);
        self.commands().flat_map(CommandLine::names).filter(|name| !is_provided(name)).collect()
    }

    /// Grades one submission. Calls `tick` after each case.
    pub fn grade(&self, submission: &Submission, tick: &(dyn Fn() + Sync)) -> io::Result<Graded> {
        self.grade_files(&self.read(submission), tick)
    }

    pub(super) fn read(&self, submission: &Submission) -> Result<Files, String> {
        let read = submission.read(&self.names(), &self.provided, self.site.bounds.disk);
        read.map_err(|error| format!("{error:#}"))
    }

    fn grade_files(
        &self,
        files: &Result<Files, String>,
        tick: &(dyn Fn() + Sync),
    ) -> io::Result<Graded> {
        let files = match files {
            Ok(_) if self.setup.is_past_deadline() => {
                return Ok(self.fail(Status::DidNotRun, PAST_DEADLINE));
            }
            Ok(files) => files,
            Err(why) => return Ok(self.fail(Status::DidNotRun, why)),
        };
        let graded = Workspace::new(&self.site, &files.files).and_then(|workspace| {
            let all_before = self.site.breaches();
            let mut graded = match self.install(&workspace)? {
                Ok(interpreter) => self.examine(&interpreter, tick)?,
                Err(graded) => graded,
            };
            let had_a_bad_neighbour =
                workspace.breaches() == 0 && self.site.breaches() > all_before;

            graded.is_doubtful |=
                graded.has_failed() && (had_a_bad_neighbour || workspace.has_starved());
            Ok(graded)
        });
        interrupt::check()?;
        // Whatever else goes wrong must stop nobody else.
        let mut graded = graded.unwrap_or_else(|error| self.doubt(Status::DidNotRun, &error));
        graded.marks.notes.splice(..0, files.notes.iter().map(|note| printable(note)));
        Ok(graded)
    }

    /// The interpreter in a new `workspace`, or the grade of one that does not build.
    pub(super) fn install(
        &self,
        workspace: &Arc<Workspace>,
    ) -> io::Result<Result<Interpreter, Graded>> {
        let setup = Setup { workspace: Some(workspace.clone()), jobs: 1, ..self.setup.clone() };
        match self.build.as_ref().map(|build| command::build(build, &setup)).transpose() {
            Ok(Some(reply)) if !reply.succeeded() => Ok(Err(self.unbuilt(reply))),
            Ok(_) => Interpreter::of(self.command.clone(), &setup).map(Ok),
            Err(error) => Ok(Err(self.doubt(Status::DidNotBuild, &error))),
        }
    }

    fn unbuilt(&self, mut reply: Reply) -> Graded {
        let said = format!("{}\n{}", std::mem::take(&mut reply.stdout), reply.stderr);
        let mut graded = self.fail(Status::DidNotBuild, &format!("the build gave {reply}"));
        let said = said.trim();
        graded.marks.notes.extend((!said.is_empty()).then(|| preview(said, 40, 4000)));
        graded
    }

    fn examine(&self, interpreter: &Interpreter, tick: &(dyn Fn() + Sync)) -> io::Result<Graded> {
        let marks = marks::on_command(self.cases, interpreter, self.require_kind, tick)?;

        let runs_at_all = || {
            let reply = (!self.setup.is_past_deadline()).then(|| interpreter.run_afresh(SIMPLEST));
            io::Result::Ok(
                reply.transpose()?.is_some_and(|it| it.succeeded() && it.printed() == SIMPLEST),
            )
        };
        // The student reads the reason too.
        let visible = self.cases.iter().zip(&marks.verdicts).filter(|(case, _)| !case.hidden);
        let mut failures = visible.filter_map(|(_, verdict)| verdict.failure());
        let (status, reason) = if marks.hangs {
            (Status::Hangs, "it ran out of time even on the program `1`".to_owned())
        } else if marks.fails_all_that_should_work(self.cases) && !runs_at_all()? {
            let first = failures.next().map(|it| {
                it.stderr
                    .lines()
                    .last()
                    .filter(|_| it.is_an_error || it.actual.starts_with("no answer"))
                    .unwrap_or(&it.actual)
            });
            (
                Status::DidNotRun,
                format!(
                    "no program worked, and the first gave: {}",
                    one_line(first.unwrap_or("all are hidden"), 200)
                ),
            )
        } else {
            (Status::Graded, String::new())
        };
        Ok(Graded { status, reason, marks, is_doubtful: false, is_cut_off: false })
    }

    fn doubt(&self, status: Status, error: &io::Error) -> Graded {
        Graded { is_doubtful: true, ..self.fail(status, &error.to_string()) }
    }

    fn fail(&self, status: Status, why: &str) -> Graded {
        let reason = one_line(why, 400);
        let mut marks = Marks::none(self.cases, &reason);
        marks.notes.push(format!("No case was run: {reason}."));
        Graded { status, reason, marks, is_doubtful: false, is_cut_off: false }
    }
}

/// The fingerprint and the grade of `submission`, from the cache if that has it.
pub(super) fn grade(
    submission: &Submission,
    assignment: &Assignment,
    cache: &Cache,
) -> io::Result<(u64, Graded)> {
    interrupt::check()?;
    let files = assignment.read(submission);
    let fingerprint = cache.fingerprint(&(&submission.name, &submission.id, &files));
    if let Some(graded) = cache.get(fingerprint, "grade") {
        return Ok((fingerprint, graded));
    }
    let mut graded = assignment.grade_files(&files, &|| ())?;
    graded.is_cut_off = files.is_ok() && graded.has_failed() && assignment.setup.is_past_deadline();
    if !graded.is_doubtful && !graded.is_cut_off {
        cache.put(fingerprint, "grade", &graded)?;
    }
    Ok((fingerprint, graded))
}
