//! The ids of consecutive holdings, in a few bytes each.
//!
//! An id keeps only the end in which it differs from the first of its run. Each run is marked, so
//! that finding an id passes over few others.

use crate::table::push_varint;

/// The ids from one mark to the next.
pub(super) const RUN: usize = 16;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Names {
    /// For each id: the bytes that it shares, the bytes that follow, and those.
    entries: Vec<u8>,
    /// Where each run begins.
    marks: Vec<u32>,
}

impl Names {
    /// Of ids in UTF-8.
    pub fn of(ids: &[&[u8]]) -> Self {
        let mut entries = Vec::with_capacity(8 * ids.len());
        let run = |run: &[&[u8]]| {
            let mark = entries.len() as u32;
            push_entry(&mut entries, 0, run[0]);
            run[1..].iter().for_each(|id| push_entry(&mut entries, common_start(run[0], id), id));
            mark
        };
        let marks = ids.chunks(RUN).map(run).collect();
        // A copy, since an allocator may keep what is merely shrunk.
        Self { entries: entries.to_vec(), marks }
    }

    pub fn bytes(&self) -> usize {
        self.entries.len() + size_of_val(&*self.marks)
    }

    /// For each run, a number of times that none of its ids has this byte more often than.
    pub fn at_most(&self, byte: u8) -> impl Iterator<Item = usize> {
        let ends = self.marks.iter().skip(1).map(|&end| end as usize).chain([self.entries.len()]);
        let runs = self.marks.iter().zip(ends).map(|(&at, end)| &self.entries[at as usize..end]);
        // Counted in bytes, of which a vector holds most.
        let count = move |some: &[u8]| some.iter().map(|&own| u8::from(own == byte)).sum::<u8>();
        runs.map(move |run| run.chunks(255).map(count).map(usize::from).sum())
    }

    pub fn get(&self, index: usize) -> String {
        let mut rest = &self.entries[self.marks[index / RUN] as usize..];
        let first = entry(&mut rest);
        let (shared, own) = (0..index % RUN).fold(first, |_, _| entry(&mut rest));
        String::from_utf8([&first.1[..shared], own].concat()).unwrap_or_default()
    }

    /// Shows each id in turn, as UTF-8, with its index.
    #[inline]
    pub fn visit(&self, mut visit: impl FnMut(usize, &[u8])) {
        let (mut rest, mut first, mut id, mut index) = (&self.entries[..], &[][..], Vec::new(), 0);
        while !rest.is_empty() {
            let (shared, own) = entry(&mut rest);
            first = if index % RUN == 0 { own } else { first };
            id.clear();
            id.extend_from_slice(&first[..shared]);
            id.extend_from_slice(own);
            visit(index, &id);
            index += 1;
        }
    }
}

/// The bytes with which both begin.
#[inline(always)]
fn common_start(one: &[u8], other: &[u8]) -> usize {
    let word =
        |bytes: &[u8], at: usize| bytes[at..].first_chunk().map_or(0, |&b| u64::from_le_bytes(b));
    let length = one.len().min(other.len());
    let Some(last) = length.checked_sub(8) else {
        return one.iter().zip(other).take_while(|(a, b)| a == b).count();
    };
    // Eight at a time, the last eight overlapping those before.
    for at in (0..length).step_by(8).map(|at| at.min(last)) {
        if let differences @ 1.. = word(one, at) ^ word(other, at) {
            return at + differences.trailing_zeros() as usize / 8;
        }
    }
    length
}

#[inline(always)]
fn push_entry(ids: &mut Vec<u8>, shared: usize, id: &[u8]) {
    let own = &id[shared..];
    match *own {
        // Numbers that follow each other differ in few digits, which are not worth a call to copy.
        [one] if shared < 0x80 => ids.extend([shared as u8, 1, one]),
        [one, two] if shared < 0x80 => ids.extend([shared as u8, 2, one, two]),
        _ => {
            push_varint(ids, shared);
            push_varint(ids, own.len());
            ids.extend_from_slice(own);
        }
    }
}

/// Undoes [`push_varint`].
#[inline]
fn take_varint(bytes: &mut &[u8]) -> usize {
    let (mut number, mut shift) = (0, 0);
    while let Some(&byte) = bytes.split_off_first() {
        number |= usize::from(byte & 0x7F) << shift;
        shift += 7;
        if byte < 0x80 {
            break;
        }
    }
    number
}

/// Takes the next id: how much of its run's first it shares, and what follows.
#[inline]
fn entry<'a>(ids: &mut &'a [u8]) -> (usize, &'a [u8]) {
    let (shared, length) = (take_varint(ids), take_varint(ids));
    (shared, ids.split_off(..length).unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_id_comes_back_as_it_went_in() {
        // "ä" and "ö" begin with the same byte.
        let ids = Vec::from_iter((0..100).map(|k| ["ä", "ö", "", "äö", "a"][k % 5].repeat(k * 3)));
        let (names, mut visited) =
            (Names::of(&Vec::from_iter(ids.iter().map(String::as_bytes))), Vec::new());
        names.visit(|_, id| visited.push(String::from_utf8(id.into()).unwrap()));
        assert_eq!(visited, ids);
        assert!((0..100).all(|index| names.get(index) == ids[index]));
    }
}
