//! Jobs in parallel, results in order.

use std::sync::mpsc::{self, Receiver};
use std::sync::{Condvar, Mutex, PoisonError};
use std::{io, thread};

/// How many results for each thread may wait behind a slow job.
const LOOKAHEAD: usize = 16;
/// No less than a main thread has, so that what works for one file works for many.
const STACK_BYTES: usize = 16 << 20;

/// Limits on the jobs that run at once. A job that outweighs the budget runs alone.
#[derive(Clone, Copy)]
pub(super) struct Pool {
    pub(super) threads: usize,
    pub(super) budget: u64,
}

impl Pool {
    /// Hands `consume` the result of each job as soon as all before it are done. No job starts
    /// after it has failed.
    ///
    /// The threads are not rayon's: a job fans out over rayon, and a thread that waited there
    /// could take up a second file and so break the budget.
    pub(super) fn run<J: Send, R: Send>(
        self,
        jobs: Vec<J>,
        weigh: impl Fn(&J) -> u64 + Sync,
        work: impl Fn(J) -> R + Sync,
        mut consume: impl FnMut(R) -> io::Result<()>,
    ) -> io::Result<()> {
        if self.threads == 1 || jobs.len() == 1 {
            return jobs.into_iter().map(work).try_for_each(consume);
        }
        let load = Load::default();
        let (load, weigh, work) = (&load, &weigh, &work);
        thread::scope(|scope| {
            let (queue, pending) = mpsc::sync_channel::<Receiver<R>>(self.threads * LOOKAHEAD);
            scope.spawn(move || {
                for job in jobs {
                    let share = load.admit(weigh(&job).min(self.budget), self);
                    let (done, result) = mpsc::sync_channel(1);
                    if queue.send(result).is_err() {
                        return;
                    }
                    // A thread that cannot start drops `done`, which the consumer notices.
                    let builder = thread::Builder::new().stack_size(STACK_BYTES);
                    let _ = builder.spawn_scoped(scope, move || {
                        let _ = done.send(work(job));
                        drop(share);
                    });
                }
            });
            let lost = |_| io::Error::other("no thread could be started; try --jobs 1");
            pending
                .into_iter()
                .try_for_each(|result| consume(result.recv().map_err(lost)?))
        })
    }
}

#[derive(Default)]
struct Load {
    /// The number of running jobs, and their weight.
    running: Mutex<(usize, u64)>,
    lightened: Condvar,
}

/// A running job's part of the load, given back when dropped.
struct Share<'a>(&'a Load, u64);

impl Load {
    fn admit(&self, weight: u64, pool: Pool) -> Share<'_> {
        let is_full = |&mut (jobs, load): &mut (usize, u64)| {
            jobs >= pool.threads || weight > pool.budget - load
        };
        let running = self.running.lock().unwrap_or_else(PoisonError::into_inner);
        let waited = self.lightened.wait_while(running, is_full);
        let mut running = waited.unwrap_or_else(PoisonError::into_inner);
        *running = (running.0 + 1, running.1 + weight);
        Share(self, weight)
    }
}

impl Drop for Share<'_> {
    fn drop(&mut self) {
        let mut running = self
            .0
            .running
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        *running = (running.0 - 1, running.1 - self.1);
        self.0.lightened.notify_one();
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;
    use std::sync::atomic::{AtomicU64, Ordering::SeqCst};

    use super::*;

    const POOL: Pool = Pool {
        threads: 4,
        budget: 10,
    };

    #[test]
    fn results_keep_their_order_when_the_first_job_waits_for_the_last() -> io::Result<()> {
        let meeting = Barrier::new(2);
        let work = |job| {
            if job == 0 || job == 19 {
                meeting.wait();
            }
            job
        };
        let mut seen = Vec::new();
        POOL.run(
            (0..20).collect(),
            |_| 1,
            work,
            |job| {
                seen.push(job);
                Ok(())
            },
        )?;
        assert_eq!(seen, Vec::from_iter(0..20));
        Ok(())
    }

    #[test]
    fn running_jobs_stay_within_the_budget_unless_alone() -> io::Result<()> {
        let load = AtomicU64::new(0);
        let work = |weight| {
            load.fetch_add(weight, SeqCst);
            thread::yield_now();
            (weight, load.fetch_sub(weight, SeqCst))
        };
        POOL.run(
            [6, 6, 3, 50, 1, 9].repeat(20),
            |&weight| weight,
            work,
            |(weight, total)| {
                assert!(total <= POOL.budget || total == weight, "{total}");
                Ok(())
            },
        )
    }

    #[test]
    fn a_failing_consumer_stops_the_work() {
        let started = AtomicU64::new(0);
        let work = |()| started.fetch_add(1, SeqCst);
        let outcome = POOL.run(
            vec![(); 10_000],
            |()| 1,
            work,
            |_| Err(io::ErrorKind::BrokenPipe.into()),
        );
        assert!(outcome.is_err());
        assert!(started.into_inner() <= (POOL.threads * LOOKAHEAD + 1) as u64);
    }
}
