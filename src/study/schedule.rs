//! Spreading runs over the cores, no more at once than fit in memory.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use crate::engine::Footprint;
use crate::machine::memory::Hold;
use crate::sorting::Sorting;
use crate::{Error, ErrorKind, Result};

/// Footprints are estimates, so runs side by side get only this share of the memory.
const MEMORY_SHARE: f64 = 0.7;
const PAUSE: Duration = Duration::from_micros(200);

/// Told of the tasks done and their total; returns false to stop the work.
pub(crate) type Watcher<'a> = &'a (dyn Fn(usize, usize) -> bool + Sync);

pub(super) struct Schedule<'a> {
    watcher: Watcher<'a>,
    total: usize,
    done: AtomicUsize,
    stopped: AtomicBool,
    budget: f64,
    /// The runs under way, and the memory they take.
    running: Mutex<(usize, f64)>,
    _room: Hold,
}

impl<'a> Schedule<'a> {
    /// `kept` is the memory that the results will take.
    pub fn new(total: usize, done: usize, kept: f64, watcher: Watcher<'a>) -> Self {
        let _room = Hold::begin();
        let budget = Footprint::available().map_or(f64::INFINITY, |all| MEMORY_SHARE * all - kept);
        let (done, stopped, running) = (done.into(), false.into(), Mutex::default());
        Self { watcher, total, done, stopped, budget, running, _room }
    }

    pub fn goes_on(&self) -> bool {
        let done = self.done.load(Relaxed);
        if !self.stopped.load(Relaxed) && !(self.watcher)(done, self.total.max(done)) {
            self.stopped.store(true, Relaxed);
        }
        !self.stopped.load(Relaxed)
    }

    pub fn count_one(&self) {
        self.done.fetch_add(1, Relaxed);
    }

    /// `work` for each index below `count`, in order. Every thread takes the next index, and one that
    /// finds none left helps the others with theirs. The first error stops them all.
    pub fn map<T: Send>(
        &self,
        count: usize,
        work: impl Fn(usize) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let next = AtomicUsize::new(0);
        // Not a parallel iterator: a thread that waits inside one run would then begin another.
        let by_thread = rayon::broadcast(|_| {
            let indices = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
            let indices = indices.take_while(|&index| index < count && self.goes_on());
            let attempt = |index| work(index).inspect_err(|_| self.stopped.store(true, Relaxed));
            indices.map(|index| (index, attempt(index))).collect::<Vec<_>>()
        });
        let mut results: Vec<_> = by_thread.into_iter().flatten().collect();
        results
            .retain(|(_, made)| !made.as_ref().is_err_and(|e| e.kind() == ErrorKind::Interrupted));
        results.order_by_key(|(index, _)| *index);
        let results = results.into_iter().map(|(_, made)| made).collect::<Result<Vec<T>>>()?;
        if results.len() == count { Ok(results) } else { Err(Error::interrupted()) }
    }

    /// Does `work` once its memory is free, or nothing else runs. Until then this thread helps.
    pub fn with_memory<T>(&self, bytes: f64, work: impl FnOnce() -> T) -> T {
        let running = || self.running.lock().unwrap_or_else(PoisonError::into_inner);
        let admit = || {
            let (runs, taken) = &mut *running();
            (*runs == 0 || *taken + bytes <= self.budget).then(|| {
                *runs += 1;
                *taken += bytes;
            })
        };
        while admit().is_none() {
            if rayon::yield_now() != Some(rayon::Yield::Executed) {
                std::thread::sleep(PAUSE);
            }
        }
        let result = work();
        let (runs, taken) = &mut *running();
        *runs -= 1;
        *taken -= bytes;
        result
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_more_run_at_once_than_fit_and_results_keep_their_order() {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(6).build().unwrap();
        for (bytes, fitting) in [(40.0, 2), (500.0, 1)] {
            let schedule = Schedule { budget: 100.0, ..Schedule::new(24, 0, 0.0, &|_, _| true) };
            let (now, most) = (AtomicUsize::new(0), AtomicUsize::new(0));
            let work = |index| {
                most.fetch_max(now.fetch_add(1, Relaxed) + 1, Relaxed);
                std::thread::sleep(Duration::from_millis(2));
                now.fetch_sub(1, Relaxed);
                Ok(index)
            };
            let results =
                pool.install(|| schedule.map(24, |i| schedule.with_memory(bytes, || work(i))));
            assert_eq!(results.unwrap(), (0..24).collect::<Vec<_>>());
            assert!(most.into_inner() <= fitting);
        }
    }
}
