//! The threads that run programs, in two lanes.
//!
//! Every question is first given a moment in the quick lane, which is enough for nearly all. One
//! that needs longer starts again in the slow lane. So runaway programs queue behind each other,
//! and never in front of ordinary ones.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};
use std::{io, thread};

use chai_core::{Limits, Run};
use crossbeam_channel::{Sender, bounded};
use tokio::sync::oneshot;

use crate::api::{Answer, Question};
use crate::refusal::Refusal;

/// The time that the runs of one question share, in each lane.
const QUICK: Duration = Duration::from_millis(50);
const SLOW: Duration = Duration::from_secs(10);
const ONE_RUN: Duration = Duration::from_secs(2);
/// Work that takes this long may have used much memory.
const LARGE: Duration = Duration::from_millis(20);

type Task = Box<dyn FnOnce() + Send>;

pub struct Pool {
    quick: Lane,
    slow: Lane,
}

/// What each run of a question may use.
pub struct Allowance {
    pub limits: Limits,
    abandoned: Arc<AtomicBool>,
}

impl Allowance {
    fn new(timeout: Duration, abandoned: Arc<AtomicBool>) -> Allowance {
        let mut limits = Limits::default();
        limits.timeout = Some(timeout);
        limits.max_memory = 128 << 20;
        limits.max_digits = 100_000;
        (limits.max_value, limits.max_output) = (256 << 10, 256 << 10);
        limits.name_flags = false;
        Allowance { limits, abandoned }
    }

    /// A run that also ends when nobody waits for it any more.
    pub fn run(&self) -> Run {
        Run::new(self.limits.clone()).with_interrupt(self.abandoned.clone())
    }
}

/// Raises its flag when a request is dropped, as it is when the client hangs up.
#[derive(Default)]
struct Waiting(Arc<AtomicBool>);

impl Drop for Waiting {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

impl Pool {
    pub fn start() -> io::Result<Pool> {
        let cores = thread::available_parallelism().map_or(2, usize::from).clamp(2, 16);
        Ok(Pool { quick: Lane::start(cores, 256)?, slow: Lane::start(cores.max(4), 16)? })
    }

    pub async fn answer(&self, question: impl Question) -> Answer {
        let (question, waiting) = (Arc::new(question), Waiting::default());
        let attempt = |time: Duration| {
            let share = (time / question.runs().max(1) as u32).min(ONE_RUN);
            let share = Duration::from_millis(share.as_millis().max(1) as u64);
            let (question, allowance) =
                (question.clone(), Allowance::new(share, waiting.0.clone()));
            move || {
                let started = Instant::now();
                let answer = question.answer(&allowance);
                let took = started.elapsed();
                if took > LARGE {
                    chai_core::release_memory();
                }
                (answer, took < share)
            }
        };
        match self.quick.run(attempt(QUICK)).await? {
            (answer, true) => answer,
            // It may have run out of time, which is no answer yet.
            (_, false) => self.slow.run(attempt(SLOW)).await?.0,
        }
    }
}

struct Lane(Sender<Task>);

impl Lane {
    fn start(threads: usize, queue: usize) -> io::Result<Lane> {
        let (sender, receiver) = bounded::<Task>(queue);
        for _ in 0..threads {
            let tasks = receiver.clone();
            // A fault in an interpreter costs one request, and not a thread.
            let work =
                move || tasks.iter().for_each(|task| _ = catch_unwind(AssertUnwindSafe(task)));
            thread::Builder::new().name("evaluate".into()).spawn(work)?;
        }
        Ok(Lane(sender))
    }

    async fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T, Refusal> {
        let (sender, receiver) = oneshot::channel();
        let task = move || {
            if !sender.is_closed() {
                _ = sender.send(work());
            }
        };
        self.0.try_send(Box::new(task)).map_err(|_| Refusal::busy())?;
        receiver.await.map_err(|_| Refusal::broken())
    }
}

#[cfg(test)]
mod tests {
    use std::task::{Context, Poll, Waker};

    use axum::http::StatusCode;

    use super::*;

    #[test]
    fn a_full_lane_refuses_at_once() {
        let (sender, _no_thread_takes_from_it) = bounded(1);
        let lane = Lane(sender);
        let poll = || std::pin::pin!(lane.run(|| ())).poll(&mut Context::from_waker(Waker::noop()));
        assert!(poll().is_pending());
        assert!(matches!(poll(), Poll::Ready(Err(Refusal(StatusCode::SERVICE_UNAVAILABLE, _)))));
    }

    #[test]
    fn a_lane_outlives_a_panic() {
        let lane = Lane::start(1, 1).unwrap();
        tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(async {
            assert!(lane.run(|| panic!("on purpose")).await.is_err());
            assert_eq!(lane.run(|| 7).await.ok(), Some(7));
        });
    }
}
