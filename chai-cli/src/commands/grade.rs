use std::fs;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result};
use chai_grader::class::{Assignment, Class, Feedback, Roster};
use chai_grader::command::{CommandLine, Setup};
use chai_grader::suite::Case;
use chai_grader::workspace::{Access, Bounds, File, Site};

use super::test::{Cases, Rules};
use crate::options::{LimitOptions, at_least_one};
use crate::{progress, terminal};

/// Grade a class: a CSV, feedback for each student, and a page of the mistakes that they share
#[derive(clap::Args)]
#[command(after_help = "Examples:
  chai grade submissions/ homework.toml --command 'racket fun.rkt {}'
  chai grade export.zip --built-in -s fun --portable --batch --command 'python3 interp.py' \\
      --roster gradebook.csv")]
pub struct Args {
    /// A folder with a folder or a file for each student, or a zip of that, such as an export
    /// from Canvas or Moodle
    submissions: PathBuf,

    /// Runs a student's interpreter, in a copy of their files. `{}` stands for a file that holds
    /// the program; without it, the program is on standard input
    #[arg(short, long, value_name = "CMD")]
    command: String,

    #[command(flatten)]
    cases: Cases,

    /// The gradebook that Canvas or Moodle exports, to be filled in
    #[arg(long, value_name = "CSV")]
    roster: Option<PathBuf>,

    /// The roster's column for the grades [default: `Grade`, or the only blank one, or a new one]
    #[arg(long, value_name = "TITLE", requires = "roster")]
    column: Option<String>,

    /// The folder for the results
    #[arg(long, value_name = "DIR", default_value = "grades")]
    out: PathBuf,

    /// Show the hidden cases in the feedback too, as after the due date
    #[arg(long)]
    show_hidden: bool,

    /// Do not search for the students' mistakes, which can take longer than the grading
    #[arg(long)]
    no_search: bool,

    /// Print the students and the groups as JSON
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    rules: Rules,

    /// Run students' code with all your rights, where the system cannot confine it
    #[arg(long, conflicts_with = "allow")]
    unconfined: bool,

    #[command(flatten)]
    copy: CopyOptions,

    #[command(flatten)]
    limits: LimitOptions,
}

pub fn main(args: Args) -> Result<ExitCode> {
    let deadline = args.rules.deadline();
    let suites = args.cases.suites()?;
    let cases = args.cases.selection(true).of(&suites)?;
    let roster = args.roster.as_ref().map(|path| {
        let roster = fs::read(path)
            .map_err(Into::into)
            .and_then(|bytes| Roster::parse(path, &bytes, args.column.as_deref()));
        roster.with_context(|| format!("cannot use the roster `{}`", path.display()))
    });
    let roster = roster.transpose()?;
    Class::make_out(&args.submissions, &args.out)?;
    let mut not_students = crate::files::paths_of(&suites);
    not_students.extend(args.roster.iter().chain([&args.out]).cloned());
    let secrets = (!args.unconfined)
        .then(|| [&not_students[..], std::slice::from_ref(&args.submissions)].concat());

    let setup = Setup { deadline, ..args.rules.setup(&cases, &args.limits) };
    let mut assignment =
        args.copy.assignment(&args.command, &cases, setup, secrets, &args.rules, &args.limits)?;
    assignment.without = args.cases.course.left_out();
    // A student whose command only sleeps should not leave a processor idle.
    let jobs = args.rules.jobs.unwrap_or_else(|| (2 * progress::jobs(None)).min(8));
    let class = Class {
        submissions: &args.submissions,
        secrets: &not_students,
        roster,
        out: &args.out,
        jobs,
        searches: !args.no_search,
        feedback: Feedback {
            shows_all: args.rules.all,
            shows_hidden: args.show_hidden,
            beyond: args.cases.beyond.clone(),
        },
    };
    let results = class.grade(&assignment, &progress::Phases::default())?;

    results.warnings.iter().chain(&results.roster_note).for_each(|warning| note(warning));
    if args.json {
        results.write_json(&mut std::io::stdout())?;
    } else {
        results.summarize(&mut terminal::styled_output())?;
    }
    Ok(ExitCode::SUCCESS)
}

fn note(text: &str) {
    terminal::remark(&terminal::wrap(&format!("note: {text}")));
}

/// How a private copy of a submission is built and bounded.
#[derive(clap::Args)]
#[group(id = "copy")]
pub struct CopyOptions {
    /// Builds the interpreter in the copy, before any case
    #[arg(long, value_name = "CMD")]
    build: Option<String>,

    /// Put this file of yours in the copy, in place of the student's; repeat it for more
    #[arg(long, value_name = "FILE")]
    provide: Vec<PathBuf>,

    /// Let the build and the command read this too, such as a toolchain; repeat it for more
    #[arg(long, value_name = "PATH")]
    allow: Vec<PathBuf>,

    /// The size of a submission, and of the files that it may write
    #[arg(long, value_name = "MIB", default_value_t = 256, value_parser = at_least_one)]
    max_disk: usize,
}

impl CopyOptions {
    /// The assignment to run `command` on `cases`. It is confined if there are `secrets`.
    pub fn assignment<'a>(
        &self,
        command: &str,
        cases: &'a [&'a Case],
        setup: Setup,
        secrets: Option<Vec<PathBuf>>,
        rules: &Rules,
        limits: &LimitOptions,
    ) -> Result<Assignment<'a>> {
        let command = CommandLine::of_interpreter(command, setup.batch)?;
        let build = self.build.as_ref().map(|it| CommandLine::parse(it, "--build")).transpose()?;
        let limits = limits.get();
        let bounds =
            Bounds { memory: limits.max_memory, disk: self.max_disk.saturating_mul(1 << 20) };
        let access = secrets.map(|secrets| Access { allowed: self.allow.clone(), secrets });
        let commands: Vec<_> = build.iter().chain([&command]).collect();
        let site = Site::new(access.as_ref(), &commands, bounds)?;
        for gap in site.gaps() {
            note(&format!("on this system a student's command can still {gap}"));
        }
        let read = |path: &PathBuf| {
            let content =
                fs::read(path).with_context(|| format!("cannot read `{}`", path.display()))?;
            Ok(File {
                path: vec![path.file_name().unwrap_or_default().to_string_lossy().into()],
                content,
            })
        };
        let provided = self.provide.iter().map(read).collect::<Result<_>>()?;
        let (require_kind, without) = (rules.require_kind, Vec::new());
        Ok(Assignment {
            cases,
            command,
            build,
            provided,
            setup,
            require_kind,
            without,
            limits,
            site,
        })
    }
}
