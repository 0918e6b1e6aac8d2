//! A portfolio's savers who are not allocated yet, by cohort.

use super::packed::Packed;
use crate::record::slot;

/// Those of one group and age.
#[derive(Debug)]
pub(crate) struct Waiting {
    pub group: u16,
    pub age: u16,
    pub indices: Vec<u32>,
}

impl Waiting {
    /// By group and then by age, from parts that begin at these indices.
    pub(super) fn in_parts(parts: &[Packed], starts: &[usize]) -> Vec<Self> {
        // Counted first, since growing lists would leave as much again in the allocator.
        let mut counts: Vec<Vec<usize>> = Vec::new();
        for (group, age, run) in parts.iter().flat_map(Packed::waiting) {
            *slot(slot(&mut counts, group.into()), age.into()) += run.len();
        }
        let lists = |ages: Vec<usize>| ages.into_iter().map(Vec::with_capacity).collect();
        let mut groups: Vec<Vec<Vec<u32>>> = counts.into_iter().map(lists).collect();
        for (part, &start) in parts.iter().zip(starts) {
            for (group, age, run) in part.waiting() {
                let indices = &mut groups[usize::from(group)][usize::from(age)];
                indices.extend((start + run.start) as u32..(start + run.end) as u32);
            }
        }
        let of_group = |(ages, group): (Vec<Vec<u32>>, u16)| {
            let ages = ages.into_iter().zip(0..=u16::MAX).filter(|(own, _)| !own.is_empty());
            ages.map(move |(indices, age)| Self { group, age, indices })
        };
        groups.into_iter().zip(0..=u16::MAX).flat_map(of_group).collect()
    }
}
