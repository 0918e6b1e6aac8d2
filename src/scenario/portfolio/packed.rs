//! Consecutive holdings with their ids, in about 40 bytes each.
//!
//! A holding keeps only the amounts that it has, and an id only the end in which it differs from the
//! first of its run. Each run is marked, so that finding an id passes over few others.

use std::ops::Range;

use super::holding::{Holding, Phase, Status};
use crate::contract::{Account, Loan};
use crate::table::push_varint;

/// The holdings from one mark to the next.
const RUN: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Saving,
    Deferring,
    Called,
    Borrower,
}

/// In [`Head::place`]: a closing fee is due.
const OWES: u8 = 0x80;

#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(align(8))]
struct Head {
    group: u16,
    age: u16,
    /// The quarters of its [`Status`].
    since: u16,
    kind: Kind,
    /// Where its amounts begin within those of its run, and [`OWES`].
    place: u8,
}

impl Head {
    /// The holding whose amounts begin here.
    #[inline(always)]
    fn with(self, own: &[f64]) -> Holding {
        let Self { group, age, since, kind, place } = self;
        let saver = |status| {
            let fee_due = if place & OWES == 0 { 0.0 } else { own[4] };
            let account = Account { balance_sum: own[3], balance: own[2], fee_due };
            Phase::Saver { account, saving: own[1], status }
        };
        let phase = match kind {
            Kind::Saving => saver(Status::Saving),
            Kind::Deferring => saver(Status::Deferring { since }),
            Kind::Called => saver(Status::Called(since)),
            Kind::Borrower => Phase::Borrower(Loan { instalment: own[2], debt: own[1] }),
        };
        Holding { group, age, sum: own[0], phase }
    }
}

/// A holding that has been found but not read: its head, and the amounts from those of its run on.
#[derive(Clone, Copy)]
pub(super) struct Found<'a>(&'a Head, &'a [f64]);

impl<'a> Found<'a> {
    pub const NOTHING: Self =
        Self(&Head { group: 0, age: 0, since: 0, kind: Kind::Saving, place: 0 }, &[]);

    #[inline(always)]
    fn amounts(self) -> &'a [f64] {
        &self.1[usize::from(self.0.place & !OWES)..]
    }

    #[inline(always)]
    pub fn touch_head(self) -> u8 {
        self.0.place
    }

    /// Something of a saver's first and last.
    #[inline(always)]
    pub fn touch_amounts(self) -> u64 {
        self.amounts()
            .first_chunk()
            .map_or(0, |[first, _, _, last]| first.to_bits() ^ last.to_bits())
    }

    #[inline(always)]
    pub fn read(self) -> Holding {
        self.0.with(self.amounts())
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Packed {
    heads: Vec<Head>,
    amounts: Vec<f64>,
    /// For each id: the bytes that it shares, the bytes that follow, and those.
    ids: Vec<u8>,
    /// Where each run begins in the amounts, and in the ids.
    amount_marks: Vec<u32>,
    id_marks: Vec<u32>,
}

impl Packed {
    /// The most holdings in one.
    pub const FULL: usize = 1 << 12;

    /// With room for as many as it can have, but for long ids.
    pub fn roomy() -> Self {
        Self {
            heads: Vec::with_capacity(Self::FULL),
            amounts: Vec::with_capacity(5 * Self::FULL),
            ids: Vec::with_capacity(8 * Self::FULL),
            ..Self::default()
        }
    }

    pub fn len(&self) -> usize {
        self.heads.len()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.heads) + size_of_val(&*self.amounts) + self.ids.len()
    }

    /// Gives the holdings these ids, one each, in the place of any that they had.
    pub fn name(&mut self, ids: &[impl AsRef<str>]) {
        debug_assert_eq!(ids.len(), self.len());
        self.ids.clear();
        self.id_marks.clear();
        for run in ids.chunks(RUN) {
            self.id_marks.push(self.ids.len() as u32);
            let first = run[0].as_ref().as_bytes();
            push_entry(&mut self.ids, 0, first);
            for id in run[1..].iter().map(|id| id.as_ref().as_bytes()) {
                push_entry(&mut self.ids, common_start(first, id), id);
            }
        }
    }

    /// Adds a holding that is still to be named.
    #[inline(always)]
    pub fn push(&mut self, Holding { group, age, sum, phase }: Holding) {
        let before = self.amounts.len();
        if self.len().is_multiple_of(RUN) {
            self.amount_marks.push(before as u32);
        }
        let mut place = (before as u32 - self.amount_marks[self.len() / RUN]) as u8;
        let (kind, since) = match phase {
            Phase::Saver { account, saving, status } => {
                self.amounts.extend([sum, saving, account.balance, account.balance_sum]);
                if account.fee_due != 0.0 {
                    self.amounts.push(account.fee_due);
                    place |= OWES;
                }
                match status {
                    Status::Saving => (Kind::Saving, 0),
                    Status::Deferring { since } => (Kind::Deferring, since),
                    Status::Called(since) => (Kind::Called, since),
                }
            }
            Phase::Borrower(loan) => {
                self.amounts.extend([sum, loan.debt, loan.instalment]);
                (Kind::Borrower, 0)
            }
        };
        self.heads.push(Head { group, age, since, kind, place });
    }

    #[inline(always)]
    pub fn find(&self, index: usize) -> Found<'_> {
        Found(&self.heads[index], &self.amounts[self.amount_marks[index / RUN] as usize..])
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Holding {
        self.find(index).read()
    }

    /// The group, the age and the indices of each run of savers who are not allocated.
    #[inline]
    pub fn waiting(&self) -> impl Iterator<Item = (u16, u16, Range<usize>)> {
        let mut end = 0;
        let runs = self
            .heads
            .chunk_by(|a, b| (a.group == b.group) & (a.age == b.age) & (a.kind == b.kind));
        runs.filter_map(move |run| {
            end += run.len();
            (run[0].kind == Kind::Saving).then(|| (run[0].group, run[0].age, end - run.len()..end))
        })
    }

    /// False only if no id has this byte so many times. That is quick to tell for most runs.
    pub fn may_repeat(&self, byte: u8, times: usize) -> bool {
        let ends = self.id_marks.iter().skip(1).map(|&end| end as usize).chain([self.ids.len()]);
        let mut runs = self.id_marks.iter().zip(ends).map(|(&at, end)| &self.ids[at as usize..end]);
        runs.any(|run| run.iter().map(|&own| u32::from(own == byte)).sum::<u32>() as usize >= times)
    }

    pub fn id(&self, index: usize) -> String {
        let mut rest = &self.ids[self.id_marks[index / RUN] as usize..];
        let first = entry(&mut rest);
        let (shared, own) = (0..index % RUN).fold(first, |_, _| entry(&mut rest));
        String::from_utf8([&first.1[..shared], own].concat()).unwrap_or_default()
    }

    /// Shows each id in turn, as UTF-8, with its index.
    #[inline]
    pub fn visit_ids(&self, mut visit: impl FnMut(usize, &[u8])) {
        let (mut rest, mut first, mut id) = (&self.ids[..], &[][..], Vec::new());
        for index in 0..self.len() {
            let (shared, own) = entry(&mut rest);
            first = if index.is_multiple_of(RUN) { own } else { first };
            id.clear();
            id.extend_from_slice(&first[..shared]);
            id.extend_from_slice(own);
            visit(index, &id);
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
    fn every_holding_and_id_comes_back_as_it_went_in() {
        let row = |k: u16| {
            let amount = f64::from(k);
            let account =
                Account { balance: amount, balance_sum: 0.5, fee_due: f64::from(k % 3) / 7.0 };
            let saver = |status| Phase::Saver { account, saving: amount / 9.0, status };
            let phases = [
                saver(Status::Saving),
                saver(Status::Deferring { since: k }),
                saver(Status::Called(u16::MAX - k)),
                Phase::Borrower(Loan { debt: amount, instalment: 0.1 }),
            ];
            // "ä" and "ö" begin with the same byte.
            let id = ["ä", "ö", "", "äö", "a"][usize::from(k % 5)].repeat(usize::from(k) * 3);
            (id, Holding { group: k, age: k * 2, sum: 1e4, phase: phases[usize::from(k % 4)] })
        };
        let (ids, holdings): (Vec<_>, Vec<_>) = (0..100).map(row).unzip();
        let (mut packed, mut visited) = (Packed::default(), Vec::new());
        holdings.iter().for_each(|holding| packed.push(*holding));
        packed.name(&ids);
        packed.visit_ids(|_, id| visited.push(String::from_utf8(id.into()).unwrap()));
        assert_eq!(visited, ids);
        for (index, id) in ids.iter().enumerate() {
            assert_eq!(&packed.id(index), id);
            assert_eq!(packed.get(index), holdings[index]);
        }
    }
}
