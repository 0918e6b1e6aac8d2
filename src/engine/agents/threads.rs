//! Handing work to the other threads.

use rayon::prelude::*;

/// Does the same work on every item, on all threads if that is worth it.
pub(super) fn for_each<T: Send>(
    items: &mut [T],
    parallel: bool,
    work: impl Fn(&mut T) + Send + Sync,
) {
    // One instance of rayon's code for each kind of item, not for each kind of work.
    share(items, parallel, &work);
}

fn share<T: Send>(items: &mut [T], parallel: bool, work: &(dyn Fn(&mut T) + Sync)) {
    if parallel {
        // The work is very uneven, so it is cut finer than rayon would by itself.
        let grain = (items.len() / (64 * rayon::current_num_threads())).max(1);
        items.par_iter_mut().with_max_len(grain).for_each(work);
    } else {
        items.iter_mut().for_each(work);
    }
}

/// [`for_each`] for a few large items, each of which gives a result.
pub(super) fn map<T: Send, U: Send>(
    items: Vec<T>,
    parallel: bool,
    work: impl Fn(T) -> U + Send + Sync,
) -> Vec<U> {
    let mut tasks: Vec<_> = items.into_iter().map(|item| (Some(item), None)).collect();
    for_each(&mut tasks, parallel, |(item, result)| *result = item.take().map(&work));
    tasks.into_iter().filter_map(|(_, result)| result).collect()
}
