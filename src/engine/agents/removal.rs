//! Taking some rows out of several columns, at a cost that depends on those rows alone.

use super::pick::{AT_ONCE, gather, indices_where, map};

/// The last rows that stay fill the places of those that go.
pub(super) struct Removal {
    /// From where to where.
    moves: Vec<(u16, u16)>,
    left: usize,
}

impl Removal {
    /// Of the rows at these indices, out of `len`.
    pub fn new(indices: &[u16], len: usize) -> Self {
        let left = len - indices.len();
        let holes = gather(indices, &indices_where(indices, move |at| at < left as u16));
        // Of the rows beyond those that are left. The holes fall on one more.
        let mut stays = vec![true; indices.len() + 1];
        for &index in indices {
            stays[usize::from(index).wrapping_sub(left).min(indices.len())] = false;
        }
        let fillers = indices_where(&stays, |stays| stays);
        let moves = fillers.iter().zip(holes).map(|(&from, to)| (left as u16 + from, to));
        Self { moves: moves.collect(), left }
    }

    /// An empty column stays so. Memory is given back once most of it is idle.
    pub fn apply<T: Copy + Default>(&self, column: &mut Vec<T>) {
        if column.is_empty() {
            return;
        }
        let (values, (groups, rest)) = (&mut column[..], self.moves.as_chunks::<AT_ONCE>());
        for &group in groups {
            let moved = map(&group, |(from, _)| values[usize::from(from)]);
            group.iter().zip(moved).for_each(|(&(_, to), value)| values[usize::from(to)] = value);
        }
        rest.iter().for_each(|&(from, to)| values[usize::from(to)] = values[usize::from(from)]);
        column.truncate(self.left);
        if 3 * column.len() < column.capacity() {
            column.shrink_to_fit();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_choice_of_rows_leaves_just_the_others() {
        for choice in (0..1u32 << 20).step_by(97).chain([(1 << 20) - 1]) {
            let (gone, mut others): (Vec<u16>, Vec<u16>) =
                (0..20).map(|k| k * 7 % 20).partition(|k| choice >> k & 1 == 1);
            let mut column: Vec<u16> = (0..20).collect();
            Removal::new(&gone, 20).apply(&mut column);
            column.sort_unstable();
            others.sort_unstable();
            assert_eq!(column, others);
        }
    }
}
