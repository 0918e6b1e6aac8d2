//! Handing work to the other threads of rayon's current pool.
//!
//! The work goes behind a reference, so rayon's code is compiled once and not for each kind of work.
//! That suits items that take a microsecond or more.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

/// Does both, side by side if a thread is free. This thread begins with the first.
pub(crate) fn join<A: Send, B: Send>(
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    fn both(first: &mut (dyn FnMut() + Send), second: &mut (dyn FnMut() + Send)) {
        rayon::join(first, second);
    }
    let (mut first, mut second, mut a, mut b) = (Some(first), Some(second), None, None);
    both(&mut || a = first.take().map(|work| work()), &mut || b = second.take().map(|work| work()));
    a.zip(b).expect("both have been done")
}

/// The result for each item, in their order.
pub(crate) fn map<T: Send, U: Send>(
    items: impl IntoIterator<Item = T>,
    work: impl Fn(T) -> U + Sync,
) -> Vec<U> {
    map_if(true, items, work)
}

/// [`map`] for work that can fail. The error is that of the first item that has one, and no later
/// item is begun once that is known.
pub(crate) fn try_map<T: Send, U: Send, E: Send>(
    items: impl IntoIterator<Item = T>,
    work: impl Fn(T) -> Result<U, E> + Sync,
) -> Result<Vec<U>, E> {
    let failed = AtomicUsize::new(usize::MAX);
    let attempt = |(index, item)| {
        (index < failed.load(Relaxed))
            .then(|| work(item).inspect_err(|_| _ = failed.fetch_min(index, Relaxed)))
    };
    map(items.into_iter().enumerate(), attempt).into_iter().flatten().collect()
}

/// [`map`], on this thread alone unless there is `enough` work.
pub(crate) fn map_if<T: Send, U: Send>(
    enough: bool,
    items: impl IntoIterator<Item = T>,
    work: impl Fn(T) -> U + Sync,
) -> Vec<U> {
    let tasks: Vec<_> = items.into_iter().map(|item| Mutex::new((Some(item), None))).collect();
    share(enough, tasks.len(), &|index| {
        let (item, result) = &mut *tasks[index].lock().unwrap_or_else(PoisonError::into_inner);
        *result = item.take().map(&work);
    });
    tasks.into_iter().filter_map(|task| task.into_inner().ok()?.1).collect()
}

/// Changes each item, on all threads if there is `enough` work.
pub(crate) fn for_each<T: Send>(enough: bool, items: &mut [T], work: impl Fn(&mut T) + Sync) {
    let work: &(dyn Fn(&mut T) + Sync) = &work;
    if enough { _ = map(items, work) } else { items.iter_mut().for_each(work) }
}

fn share(enough: bool, tasks: usize, work: &(dyn Fn(usize) + Sync)) {
    if enough && tasks > 1 {
        // The work may be very uneven, so it is cut finer than rayon would by itself.
        let grain = (tasks / (64 * rayon::current_num_threads())).max(1);
        (0..tasks).into_par_iter().with_max_len(grain).for_each(work);
    } else {
        (0..tasks).for_each(work);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_keep_the_order_of_their_items_and_the_first_error_counts() {
        let squares = map(0..1000u32, |n| join(|| n, || map(0..n % 7, |_| n).len()));
        assert!(squares.into_iter().eq((0..1000).map(|n| (n, n as usize % 7))));
        assert_eq!(try_map(0..1000, |n| if n % 300 == 299 { Err(n) } else { Ok(()) }), Err(299));
    }
}
