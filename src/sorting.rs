//! Sorting short lists. The library's sort is compiled anew for each type and order, which adds up in
//! the first build; this one is compiled once.

use std::cmp::Ordering;

/// Stable sorts, like the slice's own.
pub(crate) trait Sorting<T> {
    fn order_by(&mut self, order: impl Fn(&T, &T) -> Ordering);

    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.order_by(|a, b| key(a).cmp(&key(b)));
    }

    fn order(&mut self)
    where
        T: Ord,
    {
        self.order_by(T::cmp);
    }
}

impl<T> Sorting<T> for [T] {
    fn order_by(&mut self, order: impl Fn(&T, &T) -> Ordering) {
        for (place, other) in swaps(self.len(), &|a, b| order(&self[a], &self[b])) {
            self.swap(place, other);
        }
    }
}

/// Those that put so many items in order.
fn swaps(len: usize, order: &dyn Fn(usize, usize) -> Ordering) -> Vec<(usize, usize)> {
    let (mut sources, mut swaps) = (Vec::from_iter(0..len), Vec::new());
    sources.sort_by(|&a, &b| order(a, b));
    // Each cycle is walked once, and its first item is handed along to the place that is left.
    for first in 0..len {
        let mut place = first;
        loop {
            let source = std::mem::replace(&mut sources[place], place);
            if source == first {
                break;
            }
            swaps.push((place, source));
            place = source;
        }
    }
    swaps
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_order_is_that_of_the_librarys_stable_sort() {
        for (len, factor) in (0..60).flat_map(|len| [1, 7, 29, 36].map(|factor| (len, factor))) {
            let mut own = Vec::from_iter((0..len).map(|k| (k * factor % 37 / 3, k)));
            let mut expected = own.clone();
            own.order_by_key(|&(key, _)| key);
            expected.sort_by_key(|&(key, _)| key);
            assert_eq!(own, expected);
        }
    }
}
