//! Which run of a chain gave a portfolio its ids.

use super::packed::Packed;

/// The latest generation of these ids, with which the part is named.
pub(super) fn latest(part: &Packed, ids: &[impl AsRef<str>]) -> u32 {
    // An id of the first has two slashes, and one of a later has three.
    let mut all = ids.iter().filter_map(|id| generation(id.as_ref()));
    match part.may_repeat(b'/', 3) {
        true => all.max(),
        false => part.may_repeat(b'/', 2).then(|| all.next()).flatten(),
    }
    .unwrap_or(0)
}

fn generation(id: &str) -> Option<u32> {
    let tail = &id.as_bytes()[id.bytes().position(|byte| byte == b'/')? + 1..];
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
