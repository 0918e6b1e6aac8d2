//! Consecutive holdings with their ids, in about 40 bytes each.
//!
//! A holding keeps only the amounts that it has, and an id only the end in which it differs from the
//! first of its run. Each run is marked, so that finding an id passes over few others.

use super::holding::{Holding, Phase, Status};
use crate::contract::{Account, Loan};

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
struct Head {
    group: u16,
    age: u16,
    /// The quarters of its [`Status`].
    since: u16,
    kind: Kind,
    /// Where its amounts begin within those of its run, and [`OWES`].
    place: u8,
}

/// Where a run begins.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Mark {
    amounts: u32,
    ids: u32,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Packed {
    heads: Vec<Head>,
    amounts: Vec<f64>,
    /// For each id: the bytes that it shares, the bytes that follow, and those.
    ids: Vec<u8>,
    marks: Vec<Mark>,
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
            marks: Vec::with_capacity(Self::FULL / RUN),
        }
    }

    pub fn len(&self) -> usize {
        self.heads.len()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.heads) + size_of_val(&*self.amounts) + self.ids.len()
    }

    fn push_id(&mut self, id: &str) {
        let shared = match self.marks.last().filter(|_| !self.len().is_multiple_of(RUN)) {
            Some(mark) => {
                let first = entry(&mut &self.ids[mark.ids as usize..]).1;
                common_start(first, id.as_bytes())
            }
            None => {
                let (amounts, ids) = (self.amounts.len() as u32, self.ids.len() as u32);
                self.marks.push(Mark { amounts, ids });
                0
            }
        };
        push_number(&mut self.ids, shared);
        push_number(&mut self.ids, id.len() - shared);
        self.ids.extend_from_slice(&id.as_bytes()[shared..]);
    }

    #[inline(always)]
    pub fn push(&mut self, id: &str, holding: Holding) {
        self.push_id(id);
        let (Holding { group, age, sum, phase }, before) = (holding, self.amounts.len());
        let (kind, since) = match phase {
            Phase::Saver { account, saving, status } => {
                for amount in [sum, saving, account.balance, account.balance_sum] {
                    self.amounts.push(amount);
                }
                if account.fee_due != 0.0 {
                    self.amounts.push(account.fee_due);
                }
                match status {
                    Status::Saving => (Kind::Saving, 0),
                    Status::Deferring { since } => (Kind::Deferring, since),
                    Status::Called(since) => (Kind::Called, since),
                }
            }
            Phase::Borrower(loan) => {
                [sum, loan.debt, loan.instalment]
                    .into_iter()
                    .for_each(|amount| self.amounts.push(amount));
                (Kind::Borrower, 0)
            }
        };
        let place = before - self.marks[self.len() / RUN].amounts as usize;
        let place = place as u8 | if self.amounts.len() - before > 4 { OWES } else { 0 };
        self.heads.push(Head { group, age, since, kind, place });
    }

    /// Gives up the room for more. An allocator may keep what is merely shrunk, so this copies.
    pub fn trim(&mut self) {
        if self.amounts.capacity() > self.amounts.len() {
            *self = self.clone();
        }
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Holding {
        let Head { group, age, since, kind, place } = self.heads[index];
        let run = self.marks[index / RUN].amounts as usize;
        let own = &self.amounts[run + usize::from(place & !OWES)..];
        let saver = |status| {
            let fee_due = if place & OWES == 0 { 0.0 } else { own[4] };
            let account = Account { balance: own[2], balance_sum: own[3], fee_due };
            Phase::Saver { account, saving: own[1], status }
        };
        let phase = match kind {
            Kind::Saving => saver(Status::Saving),
            Kind::Deferring => saver(Status::Deferring { since }),
            Kind::Called => saver(Status::Called(since)),
            Kind::Borrower => Phase::Borrower(Loan { debt: own[1], instalment: own[2] }),
        };
        Holding { group, age, sum: own[0], phase }
    }

    pub fn id(&self, index: usize) -> String {
        let mut rest = &self.ids[self.marks[index / RUN].ids as usize..];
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

/// Seven bits a byte, the lowest first.
#[inline]
fn push_number(bytes: &mut Vec<u8>, mut number: usize) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

#[inline]
fn take_number(bytes: &mut &[u8]) -> usize {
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
    let (shared, length) = (take_number(ids), take_number(ids));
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
        ids.iter().zip(&holdings).for_each(|(id, holding)| packed.push(id, *holding));
        packed.visit_ids(|_, id| visited.push(String::from_utf8(id.into()).unwrap()));
        assert_eq!(visited, ids);
        for (index, id) in ids.iter().enumerate() {
            assert_eq!(&packed.id(index), id);
            assert_eq!(packed.get(index), holdings[index]);
        }
    }
}
