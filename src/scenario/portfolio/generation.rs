//! Which run of a chain gave a portfolio its ids.

use super::names::{Names, RUN};

/// The latest generation of these ids, which are also given as `names`.
pub(super) fn latest(names: &Names, ids: &[&[u8]]) -> u32 {
    ids.chunks(RUN).zip(names.at_most(b'/')).fold(0, |latest, (run, slashes)| {
        // An id of the first has two slashes, and one of a later has three.
        match slashes >= 2 + usize::from(latest > 0) {
            true => run.iter().filter_map(|id| generation(id)).fold(latest, u32::max),
            false => latest,
        }
    })
}

fn generation(id: &[u8]) -> Option<u32> {
    let tail = &id[id.iter().position(|&byte| byte == b'/')? + 1..];
    let number = |part| str::from_utf8(part).ok()?.parse::<i64>().ok();
    let mut numbers = tail.rsplit(|&byte| byte == b'/').map_while(number);
    let (last, _) = (numbers.next()?, numbers.next()?);
    Some(numbers.next().map_or(1, |_| last.clamp(1, i32::MAX.into()) as u32))
}

#[cfg(test)]
mod tests {
    use super::super::{Holding, Phase, Portfolio};

    #[test]
    fn one_id_among_many_sets_the_generation_wherever_it_stands() {
        let holding =
            Holding { group: 0, age: 0, sum: 1.0, phase: Phase::Borrower(<_>::default()) };
        for (others, odd, expected) in [
            ("a", "a/1", 0),
            ("a/x/", "a/1/x", 0),
            ("a/", "a/1/2", 1),
            ("a/1/", "a/1/2/7", 7),
            ("a/b/1/", "a/b/1/2", 1),
            ("a/1/2/0", "a/1/2/99999", 99_999),
        ] {
            for place in [0, 1, 15, 16, 4095, 4096, 4999] {
                let mut ids = Vec::from_iter((0..5000).map(|number| format!("{others}{number}")));
                ids[place] = odd.into();
                let portfolio = Portfolio::of(&ids, std::iter::repeat(holding));
                assert_eq!(portfolio.generation(), expected, "{odd} at {place}");
            }
        }
    }
}
