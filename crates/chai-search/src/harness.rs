//! Gives programs to both interpreters, and keeps the record of what they said.

use std::collections::HashSet;
use std::io;

use chai_core::Limits;
use web_time::Instant;

use crate::answer::{Answer, Difference, Subject};
use crate::programs::{Probe, Reach};
use crate::{Options, Rival, Stopped, tags};

/// A command that runs out of time this often will hardly do anything else.
const MOST_TIMEOUTS_IN_A_ROW: usize = 5;
const MOST_TIMEOUTS: usize = 20;

/// A program that has been given to the first interpreter, and to the second if that is a stage.
/// A stage's answer costs next to nothing.
pub struct Candidate {
    pub probe: Probe,
    pub ours: Answer,
    theirs: Option<Answer>,
}

impl Candidate {
    /// How far it gets in the interpreter that takes it furthest.
    pub fn reach(&self) -> Reach {
        self.theirs.iter().map(Answer::reach).fold(self.ours.reach(), Reach::min)
    }
}

/// A program that both interpreters have answered.
#[derive(Clone)]
pub struct Trial {
    pub probe: Probe,
    pub reach: Reach,
    pub ours: Answer,
    pub theirs: Answer,
    pub difference: Option<Difference>,
}

pub struct Harness<'a> {
    pub ours: Subject<'a>,
    pub theirs: Subject<'a>,
    pub options: &'a Options,
    pub tried: usize,
    pub agreed: usize,
    /// Every trial, if the second interpreter is a command.
    pub record: Vec<Trial>,
    /// The programs on which the second interpreter ran out of time.
    pub unanswered: Vec<String>,
    /// Those on which the first did, if it is a command.
    pub endless: Vec<String>,
    pub stopped: Option<Stopped>,
    timeouts_in_a_row: [usize; 2],
    agreed_in_a_row: usize,
    deadline: Option<Instant>,
    asked: HashSet<String>,
    progress: &'a dyn Fn(usize),
}

impl<'a> Harness<'a> {
    pub fn new(
        [ours, theirs]: [Rival<'a>; 2],
        options: &'a Options,
        progress: &'a dyn Fn(usize),
    ) -> Self {
        Harness {
            ours: Subject::new(ours),
            theirs: Subject::new(theirs),
            options,
            tried: 0,
            agreed: 0,
            record: Vec::new(),
            unanswered: Vec::new(),
            endless: Vec::new(),
            stopped: None,
            timeouts_in_a_row: [0; 2],
            agreed_in_a_row: 0,
            deadline: options.time.and_then(|time| Instant::now().checked_add(time)),
            asked: HashSet::new(),
            progress,
        }
    }

    /// The first of `programs` that is `wanted`, and shows a difference that is `good_enough`.
    pub fn first_difference(
        &mut self,
        programs: impl Iterator<Item = Probe>,
        budget: usize,
        wanted: impl FnMut(&Candidate) -> bool,
        good_enough: impl Fn(Difference) -> bool,
    ) -> io::Result<Option<Trial>> {
        self.first(programs, budget, wanted, |trial| trial.difference.is_some_and(&good_enough))
    }

    /// Tries up to `budget` of the `programs` that are `wanted`, none twice, until a trial is
    /// `the_one`. How many a command is handed at once changes no result.
    pub fn first(
        &mut self,
        programs: impl Iterator<Item = Probe>,
        budget: usize,
        mut wanted: impl FnMut(&Candidate) -> bool,
        mut the_one: impl FnMut(&Trial) -> bool,
    ) -> io::Result<Option<Trial>> {
        let (end, mut programs) = (self.tried.saturating_add(budget), programs.fuse());
        while self.tried < end && !self.must_stop() {
            let width = self.width().min(end - self.tried);
            let probes: Vec<_> =
                programs.by_ref().filter(|it| self.is_open(it)).take(width).collect();
            if probes.is_empty() {
                break;
            }
            let mut waiting = std::collections::VecDeque::new();
            for (index, probe) in probes.iter().enumerate() {
                waiting.extend(self.candidate(probe, &probes[index + 1..])?.filter(&mut wanted));
            }
            while !self.must_stop()
                && let Some(candidate) = waiting.pop_front()
            {
                let trial = self.compare(candidate, waiting.iter().map(|it| &it.probe))?;
                if let Some(trial) = trial.filter(&mut the_one) {
                    return Ok(Some(trial));
                }
            }
        }
        Ok(None)
    }

    /// Programs after a difference may hang the command, so few go at once until it has been right
    /// for a while.
    fn width(&self) -> usize {
        let Rival::External(command) = self.theirs.rival else { return 1 };
        command.width().clamp(1, 8 + self.agreed_in_a_row / 8)
    }

    fn must_stop(&mut self) -> bool {
        if self.timeouts_in_a_row.contains(&MOST_TIMEOUTS_IN_A_ROW)
            || self.unanswered.len() >= MOST_TIMEOUTS
        {
            self.stopped = Some(Stopped::Unresponsive);
        } else if self.deadline.is_some_and(|deadline| Instant::now() > deadline) {
            self.stopped = Some(Stopped::OutOfTime);
        }
        self.stopped.is_some()
    }

    /// Whether `probe` is new, and of a sort that the course has.
    fn is_open(&self, probe: &Probe) -> bool {
        let is_left_out = |tag: &str| self.options.without.iter().any(|it| it == tag);
        let is_chai =
            self.ours.rival.stage().is_some_and(|it| it.family() == chai_core::Family::Chai);
        !(self.asked.contains(&probe.text)
            || (probe.is_deep && is_left_out(tags::DEEP))
            || (is_chai
                && !self.options.without.is_empty()
                && tags::of_text(&probe.text).any(is_left_out)))
    }

    /// None if the program is not worth asking: it is cut short, or does not get far enough.
    fn candidate(&mut self, probe: &Probe, next: &[Probe]) -> io::Result<Option<Candidate>> {
        if self.must_stop() {
            return Ok(None);
        }
        let limits: &Limits = &self.options.limits;
        let ours = self.ours.answer(probe, next.iter(), limits)?;
        if let Answer::Reply(reply) = &ours
            && self.count_timeout(0, reply.timed_out())
        {
            self.endless.push(probe.text.clone());
        }
        if ours.is_cut_short() || ours.kind() == Some("limit") {
            return Ok(None);
        }
        let theirs = match self.theirs.rival {
            Rival::Stage(_) => Some(self.theirs.answer(probe, [].iter(), limits)?),
            Rival::External(_) => None,
        };
        // Every interpreter must finish a deep program. On another, it may only need more steps.
        let shows_nothing = !probe.is_deep && theirs.as_ref().is_some_and(Answer::is_cut_short);
        let candidate = Candidate { probe: probe.clone(), ours, theirs };
        Ok((!shows_nothing && candidate.reach() <= probe.reach).then_some(candidate))
    }

    fn compare<'p>(
        &mut self,
        candidate: Candidate,
        next: impl Iterator<Item = &'p Probe>,
    ) -> io::Result<Option<Trial>> {
        let reach = candidate.reach();
        let Candidate { probe, ours, theirs } = candidate;
        if !self.asked.insert(probe.text.clone()) {
            return Ok(None);
        }
        self.tried += 1;
        (self.progress)(self.tried);
        let theirs = match theirs {
            Some(theirs) => theirs,
            None => {
                self.theirs.answer(&probe, next.map(|it| it as &Probe), &self.options.limits)?
            }
        };
        if let Answer::Reply(reply) = &theirs
            && self.count_timeout(1, reply.timed_out())
        {
            self.unanswered.push(probe.text);
            return Ok(None);
        }
        let difference = ours.difference(&theirs, self.ours.rival.stage(), &probe.text);
        self.agreed += usize::from(difference.is_none());
        self.agreed_in_a_row = if difference.is_none() { self.agreed_in_a_row + 1 } else { 0 };
        let trial = Trial { probe, reach, ours, theirs, difference };
        if let Answer::Reply(_) = trial.theirs {
            self.record.push(trial.clone());
        }
        Ok(Some(trial))
    }

    fn count_timeout(&mut self, side: usize, timed_out: bool) -> bool {
        let in_a_row = &mut self.timeouts_in_a_row[side];
        *in_a_row = if timed_out { *in_a_row + 1 } else { 0 };
        timed_out
    }
}
