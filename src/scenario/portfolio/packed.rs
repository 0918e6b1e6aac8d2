//! Consecutive holdings, in 24 to 48 bytes each.
//!
//! A holding keeps only the amounts that it has. Neighbours that differ in nothing else form a
//! [`Streak`], which has one head and is worked on in one loop.

use std::ops::Range;

use super::holding::{Holding, Phase, Status};
use crate::contract::{Account, Loan};

/// The holdings from one mark to the next. No streak crosses a mark.
const SPAN: usize = u64::BITS as usize;

/// A saver's contract sum, saving, balance and balance sum.
pub(crate) type SaverAmounts = [f64; 4];

/// What the holdings of a streak have in common.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(align(8))]
struct Head {
    group: u16,
    age: u16,
    /// The quarters of its [`Status`].
    since: u16,
    /// From the lowest bits: three for the amounts of each holding, two for the kind of status, and
    /// where its amounts begin after those of its mark.
    shape: u16,
}

impl Head {
    const OFFSET: u32 = 5;

    #[inline(always)]
    fn of(&Holding { group, age, phase, .. }: &Holding) -> Self {
        let (width, (kind, since)) = match phase {
            Phase::Borrower(_) => (3, (0, 0)),
            Phase::Saver { account, status, .. } => (
                4 + u16::from(account.fee_due != 0.0),
                match status {
                    Status::Saving => (1, 0),
                    Status::Deferring { since } => (2, since),
                    Status::Called(since) => (3, since),
                },
            ),
        };
        Self { group, age, since, shape: width | kind << 3 }
    }

    #[inline(always)]
    fn width(self) -> usize {
        usize::from(self.shape & 7)
    }

    #[inline(always)]
    fn offset(self) -> usize {
        usize::from(self.shape >> Self::OFFSET)
    }

    #[inline(always)]
    fn status(self) -> Option<Status> {
        match self.shape >> 3 & 3 {
            0 => None,
            1 => Some(Status::Saving),
            2 => Some(Status::Deferring { since: self.since }),
            _ => Some(Status::Called(self.since)),
        }
    }

    /// The holding with these amounts.
    #[inline(always)]
    fn with(self, own: &[f64]) -> Holding {
        let phase = match self.status() {
            None => Phase::Borrower(Loan { instalment: own[2], debt: own[1] }),
            Some(status) => {
                let fee_due = own.get(4).copied().unwrap_or(0.0);
                let account = Account { balance_sum: own[3], balance: own[2], fee_due };
                Phase::Saver { account, saving: own[1], status }
            }
        };
        Holding { group: self.group, age: self.age, sum: own[0], phase }
    }
}

/// Up to 64 consecutive holdings of one group, age and status.
#[derive(Clone, Copy)]
pub(crate) struct Streak<'a> {
    head: Head,
    first: usize,
    len: usize,
    /// Its own, and any that follow.
    amounts: &'a [f64],
}

impl<'a> Streak<'a> {
    pub(super) const EMPTY: Self = Self {
        head: Head { group: 0, age: 0, since: 0, shape: 0 },
        first: 0,
        len: 0,
        amounts: &[],
    };

    #[inline(always)]
    pub fn group(&self) -> u16 {
        self.head.group
    }

    #[inline(always)]
    pub fn age(&self) -> u16 {
        self.head.age
    }

    /// `None` for borrowers.
    #[inline(always)]
    pub fn status(&self) -> Option<Status> {
        self.head.status()
    }

    #[inline(always)]
    pub fn indices(&self) -> Range<usize> {
        self.first..self.first + self.len
    }

    /// Those of the holding at one of its indices, not read yet.
    #[inline(always)]
    pub(super) fn amounts(&self, index: usize) -> &'a [f64] {
        &self.amounts[(index - self.first) * self.head.width()..][..self.head.width()]
    }

    #[inline(always)]
    pub(super) fn get(&self, index: usize) -> Holding {
        self.head.with(self.amounts(index))
    }

    /// With their indices.
    #[inline(always)]
    pub fn holdings(self) -> impl Iterator<Item = (usize, Holding)> + Clone + use<'a> {
        self.indices().map(
            #[inline(always)]
            move |index| (index, self.get(index)),
        )
    }

    /// The contract sums and the loans, if these are borrowers.
    #[inline(always)]
    pub fn loans(self) -> impl Iterator<Item = (f64, Loan)> + use<'a> {
        let amounts = if self.status().is_none() { &self.amounts[..3 * self.len] } else { &[] };
        amounts
            .as_chunks()
            .0
            .iter()
            .map(|&[sum, debt, instalment]| (sum, Loan { debt, instalment }))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Mark {
    /// A bit for each holding that begins a streak.
    starts: u64,
    /// The heads and the amounts before it.
    heads: u32,
    amounts: u32,
}

/// Where a holding is to be found.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    mark: &'a Mark,
    heads: &'a [Head],
    index: usize,
}

impl Place<'_> {
    /// The starts of the streaks up to its own, which is the highest that is set.
    #[inline(always)]
    fn starts(self) -> u64 {
        self.mark.starts << (SPAN - 1 - self.index % SPAN)
    }

    #[inline(always)]
    fn head(self) -> Head {
        self.heads[(self.mark.heads + self.starts().count_ones() - 1) as usize]
    }

    #[inline(always)]
    pub fn touch_mark(self) -> u64 {
        self.mark.starts
    }

    #[inline(always)]
    pub fn touch_head(self) -> u16 {
        self.head().shape
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Packed {
    heads: Vec<Head>,
    amounts: Vec<f64>,
    marks: Vec<Mark>,
    len: usize,
}

impl Packed {
    /// The most holdings in one.
    pub const FULL: usize = 1 << 12;

    /// With room for as many as it can have.
    pub fn roomy() -> Self {
        Self { amounts: Vec::with_capacity(5 * Self::FULL), ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.heads) + size_of_val(&*self.amounts) + size_of_val(&*self.marks)
    }

    #[inline(always)]
    pub fn push(&mut self, holding: Holding) {
        let (head, sum) = (Head::of(&holding), holding.sum);
        let continues =
            |last: &Head| Head { shape: last.shape % (1 << Head::OFFSET), ..*last } == head;
        if self.len.is_multiple_of(SPAN) || !self.heads.last().is_some_and(continues) {
            self.begin(head);
        }
        self.len += 1;
        match holding.phase {
            Phase::Saver { account, saving, .. } => {
                self.amounts.extend([sum, saving, account.balance, account.balance_sum]);
                if account.fee_due != 0.0 {
                    self.amounts.push(account.fee_due);
                }
            }
            Phase::Borrower(loan) => self.amounts.extend([sum, loan.debt, loan.instalment]),
        }
    }

    fn begin(&mut self, head: Head) {
        let (heads, amounts) = (self.heads.len() as u32, self.amounts.len() as u32);
        if self.len.is_multiple_of(SPAN) {
            self.marks.push(Mark { starts: 0, heads, amounts });
        }
        let mark = &mut self.marks[self.len / SPAN];
        mark.starts |= 1 << (self.len % SPAN);
        let offset = (amounts - mark.amounts) as u16;
        self.heads.push(Head { shape: head.shape | offset << Head::OFFSET, ..head });
    }

    #[inline(always)]
    pub fn place(&self, index: usize) -> Place<'_> {
        Place { mark: &self.marks[index / SPAN], heads: &self.heads, index }
    }

    /// The rest of a streak, from the holding at this index. `start` is added to its indices.
    #[inline(always)]
    pub fn streak_from(&self, index: usize, start: usize) -> Streak<'_> {
        let place = self.place(index);
        let head = place.head();
        let before = head.offset() + place.starts().leading_zeros() as usize * head.width();
        let amounts = &self.amounts[place.mark.amounts as usize + before..];
        Streak { head, first: start + index, len: self.left_in_streak(index), amounts }
    }

    #[inline(always)]
    fn left_in_streak(&self, index: usize) -> usize {
        let later = (self.marks[index / SPAN].starts >> 1 | 1 << (SPAN - 1)) >> (index % SPAN);
        (later.trailing_zeros() as usize + 1).min(self.len - index)
    }

    /// With the indices counted from `start`.
    #[inline(always)]
    pub fn streaks(&self, start: usize) -> impl Iterator<Item = Streak<'_>> + Clone {
        let (mut index, mut rest) = (0, &self.amounts[..]);
        self.heads.iter().map(
            #[inline(always)]
            move |&head| {
                let (first, len, amounts) = (start + index, self.left_in_streak(index), rest);
                (index, rest) = (index + len, &rest[len * head.width()..]);
                Streak { head, first, len, amounts }
            },
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_holding_comes_back_as_it_went_in_however_long_the_streaks() {
        for length in [1, 2, 63, 64, 65, 300] {
            let holding = |row: u16| {
                let (k, amount) = (row / length, f64::from(row));
                let account =
                    Account { balance: amount, balance_sum: 0.5, fee_due: f64::from(k % 3) / 7.0 };
                let saver = |status| Phase::Saver { account, saving: amount / 9.0, status };
                let phases = [
                    saver(Status::Saving),
                    saver(Status::Deferring { since: k }),
                    saver(Status::Called(u16::MAX - k)),
                    Phase::Borrower(Loan { debt: amount, instalment: 0.1 }),
                ];
                Holding { group: k / 5, age: k / 7, sum: 1e4, phase: phases[usize::from(k % 4)] }
            };
            let (holdings, mut packed) =
                (Vec::from_iter((0..4001).map(holding)), Packed::default());
            holdings.iter().for_each(|holding| packed.push(*holding));
            assert!(
                (0..holdings.len())
                    .all(|index| packed.streak_from(index, 0).get(index) == holdings[index])
            );
            let listed = packed.streaks(5).flat_map(Streak::holdings);
            assert!(listed.eq((5..).zip(holdings)));
            assert!(packed.streaks(0).count() <= 4001 / usize::from(length) + 4001 / SPAN + 1);
        }
    }
}
