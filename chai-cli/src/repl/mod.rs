//! The REPL: entries, and the commands that start with a colon.

pub mod editor;
mod lets;
mod notebook;

use std::io::{self, Write};
use std::ops::ControlFlow::{self, Break, Continue};
use std::path::Path;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, LazyLock};

use anyhow::{Context, Result, bail, ensure};
use chai_core::wording::{excerpt, list, nearest};
use chai_core::{Checked, Limits, Outcome, Run, Source};
use chai_workbench::text::printable;
use chai_workbench::trace::{Recorder, Rewriting};
use chai_workbench::{Comparison, Stage};
use notebook::{Notebook, Reply};

use crate::terminal::{self, BOLD, DIM, LiveOutput};
use crate::{files, steps, table};

/// Set by Ctrl-C while a program runs.
static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

const ORIGIN: &str = "<repl>";

/// Each command, what follows it, and what it does.
const COMMANDS: [(&str, &str, &str); 9] = [
    (":stage", "[STAGE]...", "show the stages, or answer with these from now on"),
    (":let", "NAME PROGRAM", "keep a name, in Chai and the lambda calculus"),
    (":type", "PROGRAM", "show its type without running it"),
    (":parse", "PROGRAM", "show its syntax tree"),
    (":trace", "PROGRAM", "run it step by step, with environments"),
    (":rewrite", "PROGRAM", "run it step by step, by substitution"),
    (":load", "FILE", "enter a program, or a file of `:let` lines"),
    (":help", "", "show this list"),
    (":quit", "", "leave; so does Ctrl-D"),
];

pub struct Repl {
    stages: Vec<Stage>,
    limits: Limits,
    trace_length: usize,
    notebook: Notebook,
}

/// The command that an entry starts with, or an empty one, and the rest.
fn split_command(entry: &str) -> (&str, &str) {
    match entry.trim() {
        entry if entry.starts_with(':') => {
            let (command, rest) = entry.split_once(char::is_whitespace).unwrap_or((entry, ""));
            (command, rest.trim_start())
        }
        _ => ("", entry.trim_end()),
    }
}

/// Whether an entry needs more lines before any of `stages` can read it.
fn is_unfinished(entry: &str, stages: &[Stage]) -> bool {
    let program = match split_command(entry) {
        (":let", rest) => match lets::split(rest) {
            (name, "") => return !name.is_empty(),
            (_, program) => program,
        },
        ("" | ":type" | ":parse" | ":trace" | ":rewrite", program) => program,
        _ => return false,
    };
    let wants_more = |stage: &Stage| {
        let parsed = stage.language().parse(program, &mut Run::new(Limits::default()));
        parsed.is_err_and(|error| error.is_unfinished())
    };
    !is_blank(program, stages) && stages.iter().all(wants_more)
}

/// Whether `text` is only space and Lisp comments, which a stage that wants an expression refuses.
fn is_blank(text: &str, stages: &[Stage]) -> bool {
    let has_lisp_comments = stages.iter().all(|stage| lets::apply_to(stage.family()));
    text.trim().is_empty()
        || (has_lisp_comments && lets::words(text).is_some_and(|words| words.is_empty()))
}

impl Repl {
    pub fn new(stages: Vec<Stage>, limits: Limits, trace_length: usize) -> Repl {
        Repl { stages, limits, trace_length, notebook: Notebook::default() }
    }

    /// Answers the entries in `lines`, each of which ends with the line that completes it.
    pub fn follow(
        &mut self,
        lines: impl Iterator<Item = Result<String>>,
    ) -> Result<ControlFlow<()>> {
        let (mut entry, mut open) = (String::new(), 0);
        for line in lines {
            let line = line?;
            entry = entry + &line + "\n";
            open += line.matches(['(', '[', '{']).count() as isize
                - line.matches([')', ']', '}']).count() as isize;
            // Parsing a long entry again for each line would take quadratic time.
            let may_end = entry.len() < 10_000 || open <= 0;
            if may_end && !is_unfinished(&entry, &self.stages) {
                open = 0;
                if self.answer(&std::mem::take(&mut entry))?.is_break() {
                    return Ok(Break(()));
                }
            }
        }
        self.answer(&entry)
    }

    /// Answers one entry. Only failing to write is an error; anything else is reported.
    fn answer(&mut self, entry: &str) -> Result<ControlFlow<()>> {
        match self.obey(Source::new(entry)) {
            Err(error) if !error.is::<Unwritable>() => {
                terminal::complain(&format!("{error:#}"));
                Ok(Continue(()))
            }
            result => result,
        }
    }

    fn obey(&mut self, entry: Source) -> Result<ControlFlow<()>> {
        if let Some(name) = entry.lang() {
            self.stages = vec![Stage::named(name)?];
        }
        let (command, rest) = split_command(entry.text());
        let known =
            COMMANDS.iter().find(|(name, ..)| command.len() > 1 && name.starts_with(command));
        if let Some((name, wanted, _)) =
            known.filter(|(_, wanted, _)| wanted.starts_with(char::is_uppercase))
        {
            ensure!(!rest.is_empty(), "this is written `{name} {wanted}`");
        }
        let written = match known.map_or(command, |(name, ..)| name) {
            "" if is_blank(rest, &self.stages) => Ok(()),
            "" => self.evaluate(rest),
            ":stage" => {
                self.choose_stages(rest)?;
                terminal::print_line(&list(&self.stages, "and"))
            }
            ":let" => {
                let replies = self.notebook.define(rest, &self.stages, &self.limits)?;
                self.show(replies)
            }
            ":type" => self.under_each_stage(|repl, stage| repl.show_type(rest, stage)),
            ":parse" => self.under_each_stage(|repl, stage| repl.show_tree(rest, stage)),
            ":trace" => self.under_each_stage(|repl, stage| repl.show_trace(rest, stage)),
            ":rewrite" => self.under_each_stage(|repl, stage| repl.show_rewriting(rest, stage)),
            ":load" => return self.load(Path::new(rest.trim_matches(['"', '\'']))),
            ":help" | ":?" => help(),
            ":quit" | ":exit" => return Ok(Break(())),
            unknown => match nearest(unknown, COMMANDS.map(|(name, ..)| name)) {
                Some(near) => bail!("there is no command `{unknown}`; did you mean `{near}`?"),
                None => bail!("there is no command `{}`; `:help` lists them", excerpt(unknown, 40)),
            },
        };
        written.map(Continue).context(Unwritable)
    }

    fn choose_stages(&mut self, names: &str) -> Result<()> {
        let names = names.split([' ', ',', '\t']).filter(|name| !name.is_empty());
        let stages = names.map(Stage::named).collect::<Result<Vec<_>, _>>()?;
        if !stages.is_empty() {
            self.stages = stages;
        }
        Ok(())
    }

    fn load(&mut self, path: &Path) -> Result<ControlFlow<()>> {
        let source = Source::new(&files::read_program(path)?);
        let extension = path.extension().and_then(|extension| extension.to_str());
        let own = Stage::of_program(&source, extension)?;
        let says_its_stage =
            source.lang().is_some() || extension == Some("chai") || own.name() != "fun";
        if says_its_stage && self.stages.iter().all(|stage| stage.family() != own.family()) {
            terminal::remark(&format!("The stage is now `{own}`."));
            self.stages = vec![own];
        }
        let commands = || source.text().lines().map(|line| split_command(line).0);
        if !commands().any(|command| command == ":let") {
            return self.evaluate(source.text()).map(Continue).context(Unwritable);
        }
        ensure!(
            commands().all(|command| ["", ":let"].contains(&command)),
            "`:let` is the only command that a file may hold"
        );
        self.follow(source.text().lines().map(|line| Ok(line.to_owned())))
    }

    fn evaluate(&mut self, entry: &str) -> io::Result<()> {
        let output = LiveOutput::default();
        let is_alone = self.stages.len() == 1;
        let prepare = |run| if is_alone { output.attach(run) } else { run };
        let replies = self.notebook.enter(entry, &self.stages, &self.limits, prepare);
        output.finish()?;
        self.show(replies)
    }

    /// One stage's reply in full, or several in a table.
    fn show(&self, replies: Vec<Reply>) -> io::Result<()> {
        if let [reply] = &replies[..] {
            return show_reply(reply);
        }
        let Some(source) =
            replies.iter().find(|reply| reply.outcome.result.is_err()).or(replies.first())
        else {
            return Ok(());
        };
        let outcome = |reply: &Reply| (reply.stage.clone(), reply.outcome.clone());
        let comparison = Comparison::of(replies.iter().map(outcome).collect());
        let mut out = terminal::styled_output();
        if let Some(definer) = replies.iter().rfind(|reply| !reply.names.is_empty()) {
            write_names(&mut out, &definer.names)?;
        }
        let has_nothing_to_show = |outcome: &Outcome| {
            outcome.output.is_empty() && outcome.result.as_ref().is_ok_and(|answer| answer.is_void)
        };
        if !replies.iter().all(|reply| has_nothing_to_show(&reply.outcome)) {
            writeln!(out, "{}", table::comparison(&comparison, &source.source, false))?;
        }
        out.flush()
    }

    fn under_each_stage(
        &mut self,
        show: impl Fn(&mut Repl, &Stage) -> io::Result<()>,
    ) -> io::Result<()> {
        for stage in self.stages.clone() {
            if self.stages.len() > 1 {
                writeln!(anstream::stdout(), "{BOLD}{stage}{BOLD:#}")?;
            }
            show(self, &stage)?;
        }
        Ok(())
    }

    fn show_type(&mut self, entry: &str, stage: &Stage) -> io::Result<()> {
        match self.notebook.check(entry, stage, &self.limits) {
            (Ok(Checked { ty: Some(ty), names, .. }), _) if names.is_empty() => {
                terminal::print_line(&ty)
            }
            (Ok(Checked { ty: Some(_), names, .. }), _) => {
                write_names(&mut anstream::stdout(), &names)
            }
            (Ok(_), _) => terminal::print_line(&format!(
                "`{stage}` has no types; `rook` is the stage that does"
            )),
            (Err(error), source) => show_error(&error, &source),
        }
    }

    fn show_tree(&self, entry: &str, stage: &Stage) -> io::Result<()> {
        let source = Source::new(entry);
        match stage.language().parse(source.text(), &mut Run::new(self.limits.clone())) {
            Ok(tree) => terminal::print_line(&tree),
            Err(error) => show_error(&stage.advise(error, &source, &self.limits), &source),
        }
    }

    fn show_trace(&mut self, entry: &str, stage: &Stage) -> io::Result<()> {
        let recorder = Recorder::new(stage, &self.limits, self.trace_length);
        let stages = std::slice::from_ref(stage);
        let Some(reply) =
            self.notebook.enter(entry, stages, &self.limits, |run| recorder.attach(run)).pop()
        else {
            return Ok(());
        };
        steps::print_trace(&recorder.finish(), &reply.source)?;
        terminal::print_ending(&reply.outcome)?;
        reply.outcome.error().map_or(Ok(()), |error| show_error(error, &reply.source))
    }

    fn show_rewriting(&self, entry: &str, stage: &Stage) -> io::Result<()> {
        let source = self.notebook.program(entry, stage);
        match Rewriting::record(stage, &source, &self.limits, self.trace_length) {
            Ok(rewriting) => {
                steps::print_rewriting(&rewriting)?;
                rewriting.outcome.error().map_or(Ok(()), |error| show_error(error, &source))
            }
            Err(why) => terminal::print_line(&terminal::wrap(&why.to_string())),
        }
    }
}

/// Marks the errors that end the REPL.
#[derive(Debug, thiserror::Error)]
#[error("cannot write the answer")]
struct Unwritable;

fn show_error(error: &chai_core::Error, source: &Source) -> io::Result<()> {
    terminal::show_error(error, source, ORIGIN);
    Ok(())
}

fn show_reply(reply: &Reply) -> io::Result<()> {
    let mut out = anstream::stdout();
    write_names(&mut out, &reply.names)?;
    match &reply.outcome.result {
        Ok(answer) if answer.is_void => Ok(()),
        Ok(answer) => {
            let ty = answer.ty.as_ref().map(|ty| format!("{DIM} : {ty}{DIM:#}"));
            writeln!(out, "{}{}", printable(&answer.value), ty.unwrap_or_default())
        }
        Err(error) => show_error(error, &reply.source),
    }
}

/// Each name that was defined, with its type if it has one.
fn write_names(out: &mut impl Write, names: &[(String, String)]) -> io::Result<()> {
    names.iter().try_for_each(|(name, ty)| match ty.as_str() {
        "" => writeln!(out, "{BOLD}{}{BOLD:#} is defined", printable(name)),
        _ => writeln!(out, "{BOLD}{}{BOLD:#} : {ty}", printable(name)),
    })
}

fn help() -> io::Result<()> {
    let mut out = terminal::styled_output();
    for (name, wanted, summary) in COMMANDS {
        writeln!(out, "{BOLD}{name:<8}{BOLD:#} {wanted:<12}  {summary}")?;
    }
    writeln!(out, "\nAn entry goes on while a bracket is open; two empty lines end it anyway.")?;
    writeln!(out, "Tab completes a name. Ctrl-C stops a program and keeps the definitions.")?;
    out.flush()
}
