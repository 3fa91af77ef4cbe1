use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use anyhow::{Result, bail};
use chai_grader::class::intake::Submission;
use chai_grader::command::{Interpreter, Setup};
use chai_grader::marks::{self, Marks};
use chai_grader::report::{Format, Report};
use chai_grader::suite::{Case, PORTABLE_LEAVES_OUT, Selection, Suite};
use chai_workbench::Stage;

use super::grade::CopyOptions;
use crate::options::{EngineOption, LimitOptions, SHORT_TIMEOUT, at_least_one, seconds};
use crate::{files, progress, terminal};

/// Run test suites, on the built-in stages or on your own interpreter
#[derive(clap::Args)]
#[command(mut_group("copy", |group| group.requires("confine")))]
#[command(after_help = "Examples:
  chai test my-suite.toml
  chai test -s env --command 'racket my-env.rkt {}'
  chai test -s fun --portable --batch --command 'python3 interp.py'")]
pub struct Args {
    /// An interpreter to run in place of the stage. `{}` stands for a file that holds the
    /// program; without it, the program is on standard input. It has 10 seconds for each case
    #[arg(short, long, value_name = "CMD")]
    command: Option<String>,

    #[command(flatten)]
    cases: Cases,

    #[command(flatten)]
    rules: Rules,

    #[command(flatten)]
    format: FormatOption,

    /// Run the command as `grade` does: in a copy of this folder, one case at a time, and unable
    /// to read the suites or to reach the network
    #[arg(long, requires = "command")]
    confine: bool,

    #[command(flatten)]
    copy: CopyOptions,

    #[command(flatten)]
    engine: EngineOption,

    #[command(flatten)]
    limits: LimitOptions,
}

pub fn main(args: Args) -> Result<ExitCode> {
    let deadline = args.rules.deadline();
    let mut suites = args.cases.suites()?;
    for case in suites.iter_mut().flat_map(|suite| &mut suite.cases) {
        case.stage = args.engine.prefer(case.stage.clone());
    }
    let cases = args.cases.selection(args.command.is_some()).of(&suites)?;
    let (jobs, bar) = (progress::jobs(args.rules.jobs), progress::bar(cases.len(), "cases"));
    let tick = || bar.inc(1);
    let marks = match &args.command {
        Some(line) if args.confine => {
            let secrets = files::paths_of(&suites);
            let submission = Submission::of_folder(Path::new("."), &secrets)?;
            let setup = Setup { deadline, ..args.rules.setup(&cases, &args.limits) };
            let assignment = args.copy.assignment(
                line,
                &cases,
                setup,
                Some(secrets),
                &args.rules,
                &args.limits,
            )?;
            let graded = assignment.grade(&submission, &tick);
            bar.finish_and_clear();
            graded?.marks
        }
        Some(line) => {
            let setup = Setup { jobs, deadline, ..args.rules.setup(&cases, &args.limits) };
            let interpreter = Interpreter::new(line, &setup)?;
            interpreter.missing_source().inspect(|warning| bar.suspend(|| terminal::note(warning)));
            let marks = marks::on_command(&cases, &interpreter, args.rules.require_kind, &tick);
            // After Ctrl-C, dropping the interpreter is the last thing that happens.
            bar.finish_and_clear();
            marks?
        }
        None => {
            if let Some(Case { file, line, .. }) = cases.iter().find(|case| case.needs_command()) {
                bail!("{file}:{line}: with `stages = []`, a case runs only with --command");
            }
            let limits = args.limits.with_default_timeout(SHORT_TIMEOUT);
            marks::on_stages(&cases, &limits, jobs, deadline, &tick)?
        }
    };
    drop(bar);

    let mut report = Report::new(&cases, &marks);
    (report.shows_all, report.is_for_student) = (args.rules.all, args.command.is_some());
    report.write(args.format.get(), &mut args.format.output())?;
    if args.format.get() == Format::Human {
        forgotten_flag(&cases, &marks, args.command.is_some()).inspect(|it| terminal::note(it));
    }
    Ok(ExitCode::from(u8::from(report.total().failed > 0)))
}

/// A note on the flag that a student has likely left out, if the marks are what that gives.
fn forgotten_flag(cases: &[&Case], marks: &Marks, has_command: bool) -> Option<&'static str> {
    let failed = cases.iter().zip(&marks.verdicts).filter(|(_, it)| it.failure().is_some());
    let mut failed = failed.map(|(case, _)| *case).peekable();
    let is_unportable =
        |case: &Case| case.tags.iter().any(|it| PORTABLE_LEAVES_OUT.contains(&&**it));
    match (has_command, failed.peek()) {
        (false, None) => {
            Some("Chai's own interpreters ran these; to test one that you wrote, give --command")
        }
        (true, Some(_)) => failed
            .all(is_unportable)
            .then_some("every failure is of floats or rare spellings, which --portable leaves out"),
        _ => None,
    }
}

/// Which cases to run.
#[derive(clap::Args)]
pub struct Cases {
    /// Suite files and folders [default: the folder `tests`, else the built-in suites]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// Run the built-in suites as well as any PATH, and never the folder `tests`
    #[arg(long)]
    built_in: bool,

    /// Keep only the runs under this stage; repeat it for more
    #[arg(short, long = "stage", value_name = "STAGE", value_parser = Stage::named)]
    stages: Vec<Stage>,

    /// Keep only the cases whose name contains this text, in upper or lower case
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    filter: Option<String>,

    /// Keep only the cases that this stage fails, so that last week's interpreter earns nothing.
    /// Beside --built-in, your own suites stay whole
    #[arg(long, value_name = "STAGE", value_parser = Stage::named)]
    pub beyond: Option<Stage>,

    #[command(flatten)]
    pub course: Course,
}

impl Cases {
    pub fn suites(&self) -> Result<Vec<Suite>> {
        let mut suites = if self.built_in { files::built_in_suites()? } else { Vec::new() };
        if !(self.built_in && self.paths.is_empty()) {
            suites.extend(files::read_suites(&self.paths)?);
        }
        Ok(suites)
    }

    pub fn selection(&self, has_command: bool) -> Selection {
        let (stages, filter) = (self.stages.clone(), self.filter.clone());
        let one_stage_because = has_command.then_some("--command takes the place of one stage");
        let (without, beyond) = (self.course.left_out(), self.beyond.clone());
        let kept_whole = if self.built_in { self.paths.clone() } else { Vec::new() };
        Selection { stages, filter, without, beyond, kept_whole, one_stage_because }
    }
}

/// What a course does not ask for.
#[derive(clap::Args)]
pub struct Course {
    /// Leave out what has this tag, such as floats, spellings or deep; repeat it for more
    #[arg(long, value_name = "TAG")]
    without: Vec<String>,

    /// Ask only what any host language can do: the same as leaving out floats and spellings
    #[arg(long)]
    portable: bool,
}

impl Course {
    pub fn left_out(&self) -> Vec<String> {
        let unportable = PORTABLE_LEAVES_OUT.iter().filter(|_| self.portable);
        self.without.iter().cloned().chain(unportable.map(ToString::to_string)).collect()
    }
}

/// How a command is run and judged.
#[derive(clap::Args)]
pub struct Rules {
    /// Start the command once, and give it a program a line, as JSON
    #[arg(long, requires = "command")]
    batch: bool,

    /// Pass an expected error only if the command names its kind, as `error[KIND]`
    #[arg(long)]
    pub require_kind: bool,

    /// Show every failure, and not only the ten simplest
    #[arg(long)]
    pub all: bool,

    /// Cases to run at once, or in `grade` students [default: one for each processor, or in
    /// `grade` two, up to 8]
    #[arg(short, long, value_name = "N", value_parser = at_least_one)]
    pub jobs: Option<usize>,

    /// Time for the whole run. What is left by then fails, and the report is still written
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    deadline: Option<Duration>,
}

impl Rules {
    pub fn deadline(&self) -> Option<Instant> {
        Instant::now().checked_add(self.deadline?)
    }

    /// For a command that runs `cases`, one at a time.
    pub fn setup(&self, cases: &[&Case], limits: &LimitOptions) -> Setup {
        Setup { batch: self.batch, ..Setup::new(cases[0].stage.family(), limits.get().timeout) }
    }
}

#[derive(clap::Args)]
pub struct FormatOption {
    /// How to report the results
    #[arg(long, value_enum, default_value_t = Format::Human)]
    format: Format,

    /// Short for `--format json`
    #[arg(long, conflicts_with = "format")]
    json: bool,
}

impl FormatOption {
    pub fn get(&self) -> Format {
        if self.json { Format::Json } else { self.format }
    }

    /// Standard output, which treats styles only where the format has them.
    pub fn output(&self) -> Box<dyn Write> {
        match self.get() {
            Format::Human => Box::new(terminal::styled_output()),
            _ => Box::new(BufWriter::new(io::stdout())),
        }
    }
}
