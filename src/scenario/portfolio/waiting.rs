//! A portfolio's savers who are not allocated yet, by cohort.

use super::holding::Status;
use super::packed::Streak;
use crate::record::slot;

/// Those of one group and age.
#[derive(Debug)]
pub(crate) struct Waiting {
    pub group: u16,
    pub age: u16,
    pub indices: Vec<u32>,
}

impl Waiting {
    /// By group and then by age.
    pub(super) fn among<'a, I: Iterator<Item = Streak<'a>>>(streaks: impl Fn() -> I) -> Vec<Self> {
        let waiting = || streaks().filter(|streak| streak.status() == Some(Status::Saving));
        // Counted first, since growing lists would leave as much again in the allocator.
        let mut counts: Vec<Vec<usize>> = Vec::new();
        waiting().for_each(|streak| {
            let ages = slot(&mut counts, streak.group().into());
            *slot(ages, streak.age().into()) += streak.indices().len();
        });
        let lists = |ages: Vec<usize>| ages.into_iter().map(Vec::with_capacity).collect();
        let mut groups: Vec<Vec<Vec<u32>>> = counts.into_iter().map(lists).collect();
        waiting().for_each(|streak| {
            let list = &mut groups[usize::from(streak.group())][usize::from(streak.age())];
            list.extend(streak.indices().map(|index| index as u32));
        });
        let of_group = |(ages, group): (Vec<Vec<u32>>, u16)| {
            let ages = ages.into_iter().zip(0..=u16::MAX).filter(|(own, _)| !own.is_empty());
            ages.map(move |(indices, age)| Self { group, age, indices })
        };
        groups.into_iter().zip(0..=u16::MAX).flat_map(of_group).collect()
    }
}
