use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use anyhow::{Result, bail, ensure};
use chai_core::{Family, Kind};
use chai_grader::command::{Interpreter, Setup};
use chai_search::{Finding, Options, Rival, Stopped, distinguish, distinguish_from, tags};
use chai_workbench::Stage;

use super::test::Course;
use crate::options::{LimitOptions, at_least_one};
use crate::terminal::{self, BOLD, DIM};
use crate::{TROUBLE, files, progress};

/// The default time for each program under `--batch`, where none of it goes to starting.
const BATCH_TIMEOUT: Duration = Duration::from_secs(3);

/// Find a small program on which two interpreters differ
#[derive(clap::Args)]
#[command(
    after_help = "Exits with 1 if it finds a difference, with 0 if it does not, and with 2 if it
gives up on a command that hangs.

Examples:
  chai distinguish -s fun -s fun+dynamic
  chai distinguish -s fun --portable --batch --command 'python3 interp.py'
  chai distinguish --reference 'racket mine.rkt' --command 'racket theirs.rkt' --from suite.toml"
)]
pub struct Args {
    /// A stage; give two, or one and a --command
    #[arg(short, long = "stage", value_name = "STAGE", value_parser = Stage::named)]
    stages: Vec<Stage>,

    /// An interpreter to set against the stage, run as `chai test` runs it
    #[arg(short, long, value_name = "CMD")]
    command: Option<String>,

    /// Your own interpreter, in place of a stage, for a language that is not ours
    #[arg(long, value_name = "CMD", requires_all = ["command", "from"], conflicts_with_all = ["stages", "ordinary"])]
    reference: Option<String>,

    /// A suite of that language, whose programs the search grows others from; repeat it for more
    #[arg(long, value_name = "SUITE", requires = "reference")]
    from: Vec<PathBuf>,

    /// Start each command once, and give it a program a line, as JSON; each has 3 seconds
    #[arg(long, requires = "command")]
    batch: bool,

    #[command(flatten)]
    course: Course,

    /// Chooses the random programs; the same seed gives the same result
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,

    /// Programs to try before giving up [default: 20000; on a command 600, or with --batch 40000]
    #[arg(long, value_name = "N", value_parser = at_least_one)]
    tries: Option<usize>,

    /// Try only well-formed programs on small integers: no floats, and no odd spellings
    #[arg(long)]
    ordinary: bool,

    /// Runs of the command at once [default: one for each processor, up to 8]
    #[arg(short, long, value_name = "N", value_parser = at_least_one)]
    jobs: Option<usize>,

    /// Print the result as JSON
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    limits: LimitOptions,
}

pub fn main(args: Args) -> Result<ExitCode> {
    let finding = args.search()?;
    if args.json {
        terminal::print_json(&finding)?;
    } else {
        show(&finding)?;
    }
    Ok(ExitCode::from(match (&finding.program, finding.stopped) {
        (Some(_), _) => 1,
        (None, Some(Stopped::Unresponsive)) => TROUBLE,
        (None, _) => 0,
    }))
}

impl Args {
    fn search(&self) -> Result<Finding> {
        let options = self.options();
        let bar = progress::bar(options.tries, "programs");
        let progress = |tried| bar.set_position(tried as u64);
        Ok(match (&self.stages[..], &self.reference, &self.command) {
            ([stage, rival], None, None) => {
                distinguish(stage, Rival::Stage(rival), &options, &progress)?
            }
            ([stage], None, Some(command)) => {
                let command = self.interpreter(command, stage.family())?;
                distinguish(stage, Rival::External(&command), &options, &progress)?
            }
            ([], Some(reference), Some(command)) => {
                let examples = self.examples(&options)?;
                let reference = self.interpreter(reference, Family::Other)?;
                // A reference that refuses everything would agree with a command that does.
                if let Some(complaint) = reference.never_works(&examples)? {
                    bail!("no program of --from works on --reference: {complaint}");
                }
                let command = self.interpreter(command, Family::Other)?;
                distinguish_from(&examples, [&reference, &command], &options, &progress)?
            }
            _ => bail!(
                "give two stages, as in `-s fun -s fun+dynamic`, or one stage and a --command"
            ),
        })
    }

    fn options(&self) -> Options {
        let mut options = match self.command {
            Some(_) => Options::for_a_command(self.batch),
            None => Options::default(),
        };
        (options.seed, options.limits) = (self.seed, self.limits.get());
        (options.only_ordinary, options.without) = (self.ordinary, self.course.left_out());
        options.tries = self.tries.unwrap_or(options.tries);
        options
    }

    fn interpreter(&self, line: &str, family: Family) -> Result<Interpreter> {
        let limits = match self.batch {
            true => self.limits.with_default_timeout(BATCH_TIMEOUT),
            false => self.limits.get(),
        };
        let (batch, jobs) = (self.batch, progress::jobs(self.jobs));
        let interpreter =
            Interpreter::new(line, &Setup { batch, jobs, ..Setup::new(family, limits.timeout) })?;
        interpreter.missing_source().inspect(|warning| terminal::note(warning));
        Ok(interpreter)
    }

    /// The programs of `--from`, but for those that take long or never end.
    fn examples(&self, options: &Options) -> Result<Vec<String>> {
        let is_left_out = |tag: &String| tag == tags::DEEP || options.without.contains(tag);
        let examples: Vec<_> = (files::read_suites(&self.from)?.iter())
            .flat_map(|suite| &suite.cases)
            .filter(|case| {
                case.expected.error != Some(Kind::Limit) && !case.tags.iter().any(is_left_out)
            })
            .map(|case| case.text())
            .collect();
        ensure!(!examples.is_empty(), "--from gives no program to grow others from");
        Ok(examples)
    }
}

fn show(finding: &Finding) -> Result<()> {
    let mut out = terminal::styled_output();
    writeln!(out, "{}", terminal::wrap(&finding.verdict()))?;
    if let Some((program, case)) = finding.shown_program().zip(finding.case.as_ref()) {
        writeln!(out, "\n{BOLD}{}{BOLD:#}\n", textwrap::indent(&program, "  "))?;
        let width = finding.outcomes.iter().map(|side| side.name.len()).max().unwrap_or_default();
        for side in &finding.outcomes {
            let summary = side.summary.replace('\n', &format!("\n{:width$}    ", ""));
            writeln!(out, "  {:width$}  {summary}", side.name)?;
        }
        for paragraph in finding.diagnosis() {
            writeln!(out, "\n{}", terminal::wrap(&paragraph))?;
        }
        write!(out, "\n{DIM}# To keep it, paste this into a suite.{DIM:#}\n{case}")?;
    }
    Ok(out.flush()?)
}
