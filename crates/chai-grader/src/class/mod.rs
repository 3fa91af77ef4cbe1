//! Grades every submission of a class.
//!
//! [`intake`] finds the submissions, `student` grades one, `groups` finds the mistakes that
//! students share, and `results` and `page` tell of it all. The `cache` keeps what is done.

mod cache;
mod groups;
pub mod intake;
mod page;
mod results;
mod roster;
mod student;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use chai_workbench::Stage;

use crate::parallel;
use crate::report::{Report, Tally};
use cache::Cache;
use groups::Diagnosis;
use intake::Submission;
pub use results::Results;
pub use roster::Roster;
use student::Graded;
pub use student::{Assignment, Status};

/// Where a class's submissions are, and where its results go.
pub struct Class<'a> {
    pub submissions: &'a Path,
    /// Files among the submissions that are no student's, such as the suites.
    pub secrets: &'a [PathBuf],
    pub roster: Option<Roster>,
    pub out: &'a Path,
    /// How many students are graded at once.
    pub jobs: usize,
    /// Whether to search for each group's mistake.
    pub searches: bool,
    pub feedback: Feedback,
}

/// How much a student is shown.
pub struct Feedback {
    /// The stage whose cases were left out, if any.
    pub beyond: Option<Stage>,
    pub shows_all: bool,
    pub shows_hidden: bool,
}

/// Hears how far the work is.
pub trait Progress: Sync {
    fn begin(&self, total: usize, things: &'static str);
    fn tick(&self);
}

struct Student {
    submission: Submission,
    /// The name, with what tells it from another student's. It can be a file's name.
    label: String,
    /// Changes with the student's files, the cases and the flags.
    fingerprint: u64,
    graded: Graded,
    tally: Tally,
    /// The grade in the roster and what it is out of, if those are not the points.
    scaled: Option<(f64, f64)>,
    diagnosis: Option<Diagnosis>,
}

impl Class<'_> {
    /// Grades the class, and writes the results.
    pub fn grade<'a>(
        self,
        assignment: &'a Assignment<'a>,
        progress: &dyn Progress,
    ) -> Result<Results<'a>> {
        let (mut submissions, mut warnings) =
            intake::submissions(self.submissions, self.secrets, &assignment.names())?;
        if let Some(roster) = &self.roster {
            warnings.extend(roster.enrol(&mut submissions));
        }
        submissions
            .sort_by_cached_key(|it| (it.name.to_lowercase(), it.name.clone(), it.id.clone()));
        let cache = Cache::open(self.out, assignment)?;
        // Elsewhere a student's clock runs on while others have the processors.
        let processors = std::thread::available_parallelism().map_or(1, usize::from);
        let jobs = if cfg!(target_os = "linux") { self.jobs } else { self.jobs.min(processors) };

        progress.begin(submissions.len(), "students");
        let grade = |submission: &Submission| student::grade(submission, assignment, &cache);
        let mut outcomes =
            parallel::map(&submissions, jobs, |it| grade(it).inspect(|_| progress.tick()))?;
        for (submission, (_, graded)) in submissions.iter().zip(&mut outcomes) {
            if graded.is_doubtful {
                match grade(submission)? {
                    (_, alone) if alone.is_cut_off => graded.is_cut_off = true,
                    (_, alone) => *graded = alone,
                }
            }
        }
        let labels = results::labels(&submissions);
        let students: Vec<Student> = (submissions.into_iter().zip(labels).zip(outcomes))
            .map(|((submission, label), (fingerprint, graded))| {
                let tally = Report::new(assignment.cases, &graded.marks).total();
                Student {
                    submission,
                    label,
                    fingerprint,
                    graded,
                    tally,
                    scaled: None,
                    diagnosis: None,
                }
            })
            .collect();

        cache.keep_only(students.iter().map(|student| student.fingerprint));

        // The grades need not wait for the search.
        let (groups, roster_note, written) = Default::default();
        let mut results = Results { assignment, students, groups, warnings, roster_note, written };
        let cannot_write = || format!("cannot write in `{}`", self.out.display());
        results.write_grades(self.out, self.roster).with_context(cannot_write)?;
        let finder = groups::Finder { assignment, cache: &cache, searches: self.searches };
        results.groups = finder.find(&mut results.students, jobs, progress)?;
        results.write_feedback(self.out, &self.feedback).with_context(cannot_write)?;
        results.write_page(self.out).with_context(cannot_write)?;
        Ok(results)
    }

    /// Makes the folder for the results, which must be there before it can be kept secret.
    pub fn make_out(submissions: &Path, out: &Path) -> Result<()> {
        let submissions = submissions
            .canonicalize()
            .with_context(|| format!("cannot read `{}`", submissions.display()))?;
        fs::create_dir_all(out)
            .with_context(|| format!("cannot make the folder `{}`", out.display()))?;
        ensure!(
            out.canonicalize()? != submissions,
            "--out is the folder of the submissions; name another"
        );
        Ok(())
    }
}
