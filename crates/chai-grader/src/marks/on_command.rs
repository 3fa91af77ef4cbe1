//! Runs cases on a command, so that its marks owe nothing to luck.

use std::io;
use std::sync::OnceLock;

use chai_search::{External, Reply};
use chai_workbench::text::one_line;

use super::{Marks, PAST_DEADLINE, Verdict};
use crate::command::Interpreter;
use crate::parallel;
use crate::suite::Case;

/// A command that hangs on so many cases at the start, and on the program `1`, is given up.
const OPENING: usize = 5;
/// How many failures of a batch command are also tried in a process of their own.
const TRIED_AFRESH: usize = 3;
/// When so many cases have been cut off twice, it is not for want of luck.
const MOST_CUT_OFF_TWICE: usize = 3;
/// The program that any working command answers at once.
pub(crate) const SIMPLEST: &str = "1";

/// Runs the cases on `interpreter`, in place of their stage. Calls `tick` after each.
pub fn on_command(
    cases: &[&Case],
    interpreter: &Interpreter,
    require_kind: bool,
    tick: &(dyn Fn() + Sync),
) -> io::Result<Marks> {
    let runnable = (0..cases.len()).filter(|&at| !cases[at].expects_limit());
    let (hidden, visible): (Vec<_>, Vec<_>) = runnable.partition(|&at| cases[at].hidden);
    let mut grading = Grading {
        cases,
        interpreter,
        require_kind,
        given_up: OnceLock::new(),
        marks: Marks { verdicts: vec![Verdict::Skipped; cases.len()], ..Marks::default() },
    };
    // Nothing is shown of a run that comes after a hidden case, which it could give away.
    let replies = grading.run_all(&visible, visible.len() >= OPENING || hidden.is_empty(), tick)?;
    let has_only_hung = replies.iter().all(|(_, reply)| reply.timed_out());
    grading.note_stray_prints(&replies);
    grading.note_memory(replies)?;
    interpreter.restart();
    grading.run_all(&hidden, has_only_hung, tick)?;
    interpreter.restart();

    grading.withhold_unearned();
    grading.marks.note_deadline(interpreter.setup().deadline);
    grading.note_giving_up();
    Ok(grading.marks)
}

/// A case is known here by its place in `cases`.
struct Grading<'a> {
    cases: &'a [&'a Case],
    interpreter: &'a Interpreter,
    require_kind: bool,
    given_up: OnceLock<GivenUp>,
    marks: Marks,
}

/// Why a command is run no more.
enum GivenUp {
    /// With the opening cases, and its replies to them.
    Hangs(Vec<(usize, Reply)>),
    /// With its reply to the simplest program.
    UsesTooMuch(Reply),
}

impl Grading<'_> {
    /// Gives each of the `chosen` cases its verdict. Returns the replies of those that ran.
    fn run_all(
        &mut self,
        chosen: &[usize],
        may_be_hanging: bool,
        tick: &(dyn Fn() + Sync),
    ) -> io::Result<Vec<(usize, Reply)>> {
        let setup = self.interpreter.setup();
        let jobs = if setup.batch { 1 } else { parallel::threads(chosen.len(), setup.jobs) };
        let first_try = |&at: &usize| {
            let reply = self.run(at)?;
            if let Some(first) = reply.as_ref().filter(|_| may_be_hanging && at == chosen[0]) {
                self.give_up_if_hanging(first, &chosen[..chosen.len().min(OPENING)])?;
            }
            tick();
            Ok(reply)
        };
        let first_tries = parallel::map(chosen, jobs, first_try)?;
        let (mut replies, mut cut_off_twice) = (Vec::new(), 0);
        for (&at, mut reply) in chosen.iter().zip(first_tries) {
            let case = self.cases[at];
            let judge = |reply: &Reply| case.judge(reply, self.require_kind);
            let is_cut_off = |reply: &Option<Reply>| {
                reply.as_ref().is_some_and(|it| {
                    it.answer().is_none() && !it.succeeded() && judge(it).is_some()
                })
            };
            if let Some(GivenUp::Hangs(opening)) = self.given_up.get() {
                reply = opening.iter().find(|(other, _)| *other == at).map(|(_, it)| it.clone());
            } else if jobs > 1 && reply.as_ref().and_then(judge).is_some() {
                // The others may have taken its time, or written over its files.
                reply = self.run(at)?.or(reply);
            } else if setup.workspace.is_some()
                && cut_off_twice < MOST_CUT_OFF_TWICE
                && is_cut_off(&reply)
            {
                // Other students run meanwhile, and may have taken its time or its processes.
                reply = self.run(at)?.or(reply);
                cut_off_twice += usize::from(is_cut_off(&reply));
            }
            self.marks.verdicts[at] = match &reply {
                Some(reply) => judge(reply).into(),
                None => Verdict::not_run(case, self.why_not_run().unwrap_or_default()),
            };
            replies.extend(reply.map(|reply| (at, reply)));
        }
        Ok(replies)
    }

    fn why_not_run(&self) -> Option<&'static str> {
        match self.given_up.get() {
            Some(_) => Some("the command was given up"),
            None => self.interpreter.setup().is_past_deadline().then_some(PAST_DEADLINE),
        }
    }

    /// Runs a case. If it passes a bound, finds out whether every program would.
    fn run(&self, at: usize) -> io::Result<Option<Reply>> {
        if self.why_not_run().is_some() {
            return Ok(None);
        }
        let breaches = || self.interpreter.setup().workspace.as_ref().map_or(0, |it| it.breaches());
        let before = breaches();
        let reply = self.interpreter.run(&self.cases[at].text())?;
        let after = breaches();
        if after > before && after >= OPENING {
            let simplest = self.interpreter.run_afresh(SIMPLEST)?;
            if breaches() > after {
                self.given_up.get_or_init(|| GivenUp::UsesTooMuch(simplest));
            }
        }
        Ok(Some(reply))
    }

    /// `first` is the reply to the first of the `opening` cases.
    fn give_up_if_hanging(&self, first: &Reply, opening: &[usize]) -> io::Result<()> {
        if !first.timed_out() {
            return Ok(());
        }
        let mut programs = vec![SIMPLEST.to_owned()];
        programs.extend(opening[1..].iter().map(|&at| self.cases[at].text()));
        let at_once = if self.interpreter.setup().jobs > 1 { OPENING } else { 1 };
        let mut replies = Vec::new();
        for round in programs.chunks(at_once) {
            replies.extend(parallel::map(round, at_once, |it| self.interpreter.run_afresh(it))?);
            if !replies.iter().all(Reply::timed_out) {
                return Ok(());
            }
        }
        replies[0] = first.clone();
        self.given_up
            .get_or_init(|| GivenUp::Hangs(opening.iter().copied().zip(replies).collect()));
        Ok(())
    }

    fn note_giving_up(&mut self) {
        let Some(why) = self.given_up.get() else { return };
        self.marks.hangs = matches!(why, GivenUp::Hangs(_));
        let why = match why {
            GivenUp::Hangs(_) => "ran out of time on the first cases and on the program `1`".into(),
            GivenUp::UsesTooMuch(reply) => {
                // What it printed may come from a hidden case.
                let bound = Reply { stdout: String::new(), ..reply.clone() };
                format!("had {bound} even on the program `1`")
            }
        };
        let note =
            format!("The command {why}, so it was given up, and the rest fail without being run.");
        self.marks.notes.push(note);
        if self.marks.hangs && self.interpreter.setup().batch {
            let advice = "Look for a loop without end. If you wrote the driver for --batch \
                yourself, it must answer each line as it comes, and flush its output.";
            self.marks.notes.push(advice.to_owned());
        }
    }

    fn note_stray_prints(&mut self, replies: &[(usize, Reply)]) {
        let mut strays = replies.iter().filter_map(|(_, reply)| Some(reply.answer()?.stray.trim()));
        if let Some(stray) = strays.find(|stray| !stray.is_empty()) {
            self.marks.notes.push(format!(
                "The command made stray prints, such as `{}`. They were passed over; \
                standard output is for answers, and standard error for the rest.",
                one_line(stray, 60)
            ));
        }
    }

    /// Finds out whether a batch command fails cases because it remembers earlier programs.
    fn note_memory(&mut self, mut replies: Vec<(usize, Reply)>) -> io::Result<()> {
        replies.retain(|(at, reply)| {
            reply.answer().is_some() && self.marks.verdicts[*at].failure().is_some()
        });
        // Starting is slow, so most share a process, in which they meet other programs than before.
        for (rank, (at, before)) in replies.iter().rev().enumerate() {
            if rank < TRIED_AFRESH {
                self.interpreter.restart();
            }
            let Some(again) = self.run(*at)?.filter(|it| it.answer().is_some()) else { break };
            if again.to_string() == before.to_string() {
                continue;
            }
            // A value that shows an address differs each time, and that is another fault.
            let alone = self.interpreter.run_afresh(&self.cases[*at].text())?;
            let passes_alone = self.cases[*at].judge(&alone, self.require_kind).is_none();
            if let (true, Verdict::Failed(failure)) = (passes_alone, &mut self.marks.verdicts[*at])
            {
                failure.notes.push("it passes in a process of its own".to_owned());
                self.marks.notes.push(format!(
                    "The answer to `{}` depends on the programs before it. \
                    Each program must start afresh, so look for state that outlives one.",
                    one_line(&self.cases[*at].program, 60)
                ));
                break;
            }
        }
        Ok(())
    }

    /// An interpreter that does not even compile fails on every wrong program, too.
    fn withhold_unearned(&mut self) {
        if !self.marks.fails_all_that_should_work(self.cases) {
            return;
        }
        for (case, verdict) in self.cases.iter().zip(&mut self.marks.verdicts) {
            if let Verdict::Passed = verdict {
                let why = "an error, which earns nothing until a case that expects success passes";
                *verdict = Some(case.unmet(why)).into();
            }
        }
    }
}

impl Marks {
    pub(crate) fn fails_all_that_should_work(&self, cases: &[&Case]) -> bool {
        let all = cases.iter().zip(&self.verdicts);
        let mut should_work = all.filter(|(case, _)| case.expected.error.is_none()).peekable();
        should_work.peek().is_some() && should_work.all(|(_, it)| it.failure().is_some())
    }
}
