//! The live contracts in memory.

use std::any::Any;
use std::borrow::Cow;
use std::ops::Range;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::generation;
use super::holding::Holding;
use super::names::Names;
use super::packed::{Packed, SaverAmounts, Streak};
use super::reconciliation::Reconciliation;
use super::waiting::Waiting;
use crate::Result;
use crate::machine::cpu::wide;
use crate::machine::parallel;

/// Live contracts with their ids, in the order of their file.
///
/// A holding is a row, and may stand for several equal contracts. An *index* counts the holdings,
/// and a *position* the single contracts.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Portfolio {
    /// None is empty.
    parts: Vec<Packed>,
    /// By part.
    names: Vec<Names>,
    /// The index at which each part begins.
    starts: Vec<usize>,
    /// For each multiple of [`Self::PART`], the part with that index.
    guide: Vec<u32>,
    len: usize,
    /// The contracts up to and with each holding. Empty while each stands for one.
    count_ends: Vec<u64>,
    generation: u32,
    pub(super) reconciliation: Option<Reconciliation>,
    derived: Derived,
}

/// What has been worked out from a finished portfolio. It is no part of its value.
#[derive(Debug, Default)]
struct Derived {
    waiting: OnceLock<Vec<Waiting>>,
    digest: Mutex<Option<(String, Arc<dyn Any + Send + Sync>)>>,
}

impl Clone for Derived {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl PartialEq for Derived {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Portfolio {
    /// Those who list many holdings do best to hand over this many at a time.
    pub const PART: usize = Packed::FULL;

    /// Holdings that stand for one contract each.
    pub fn of(ids: &[impl AsRef<str>], mut holdings: impl Iterator<Item = Holding>) -> Self {
        let mut all = Self::default();
        for ids in ids.chunks(Self::PART) {
            let mut part = Packed::roomy();
            holdings.by_ref().take(ids.len()).for_each(|holding| part.push(holding));
            let ids = Vec::from_iter(ids.iter().map(|id| id.as_ref().as_bytes()));
            all.append(Self::of_part(&part, &ids, &[]));
        }
        all
    }

    /// Holdings with their ids in UTF-8. Without `counts`, each stands for one contract.
    pub(super) fn of_part(part: &Packed, ids: &[&[u8]], counts: &[u32]) -> Self {
        if ids.is_empty() {
            return Self::default();
        }
        let names = Names::of(ids);
        let ends = counts.iter().scan(0, |end, &count| {
            *end += u64::from(count);
            Some(*end)
        });
        let has_counts = counts.iter().fold(0, |bits, count| bits | count ^ 1) > 0;
        Self {
            generation: generation::latest(&names, ids),
            names: vec![names],
            // A copy, since an allocator may keep what is merely shrunk.
            parts: vec![part.clone()],
            starts: vec![0],
            guide: vec![0],
            len: ids.len(),
            count_ends: if has_counts { ends.collect() } else { Vec::new() },
            ..Self::default()
        }
    }

    /// Adds the contracts of another portfolio, without copying them.
    pub fn append(&mut self, other: Self) {
        if self.has_counts() || other.has_counts() {
            let before = self.contracts();
            self.spell_out_counts();
            self.count_ends.extend((0..other.len).map(|at| before + other.end(at)));
        }
        for (part, start) in other.parts.iter().zip(&other.starts) {
            let end = self.len + start + part.len();
            self.guide.resize(end.div_ceil(Self::PART), self.starts.len() as u32);
            self.starts.push(self.len + start);
        }
        self.parts.extend(other.parts);
        self.names.extend(other.names);
        self.len += other.len;
        self.generation = self.generation.max(other.generation);
    }

    fn spell_out_counts(&mut self) {
        self.count_ends.extend(self.count_ends.len() as u64 + 1..=self.len as u64);
    }

    /// Replaces the ids by 1, 2, 3, …
    pub(super) fn number_consecutively(&mut self) {
        self.names = parallel::map(self.parts.iter().zip(&self.starts), |(part, start)| {
            let numbers = (start + 1..).take(part.len());
            let ids = Vec::from_iter(numbers.map(|n| itoa::Buffer::new().format(n).to_owned()));
            Names::of(&Vec::from_iter(ids.iter().map(String::as_bytes)))
        });
    }

    /// The number of holdings.
    pub fn len(&self) -> usize {
        self.len
    }

    /// About the memory that it takes.
    pub fn bytes(&self) -> usize {
        let parts = self.parts.iter().map(Packed::bytes).chain(self.names.iter().map(Names::bytes));
        parts.sum::<usize>() + size_of_val(&*self.count_ends)
    }

    /// The part that holds this index, and the index within it.
    #[inline(always)]
    fn locate(&self, index: usize) -> (usize, usize) {
        let is_past = |part: usize| self.starts.get(part + 1).is_some_and(|&next| next <= index);
        let mut part = self.guide[index / Self::PART] as usize;
        // Most parts are full or nearly so, and the first step needs no branch.
        part += usize::from(is_past(part));
        while is_past(part) {
            part += 1;
        }
        (part, index - self.starts[part])
    }

    /// The streaks, of a few thousand holdings at a time.
    #[inline(always)]
    pub fn parts(&self) -> impl Iterator<Item = impl Iterator<Item = Streak<'_>> + Clone> {
        self.parts.iter().zip(&self.starts).map(|(part, &start)| part.streaks(start))
    }

    #[inline(always)]
    pub fn streaks(&self) -> impl Iterator<Item = Streak<'_>> {
        self.parts().flatten()
    }

    pub fn holdings(&self) -> impl Iterator<Item = Holding> {
        self.streaks().flat_map(Streak::holdings).map(|(_, holding)| holding)
    }

    #[inline]
    pub fn holdings_in(&self, range: Range<usize>) -> impl Iterator<Item = Holding> {
        let mut find = self.finder();
        range.map(
            #[inline(always)]
            move |index| find(index).get(index),
        )
    }

    /// Finds a streak with this index, fastest where that closely follows the one before.
    #[inline(always)]
    fn finder<'a>(&'a self) -> impl FnMut(usize) -> Streak<'a> {
        let mut streak = Streak::EMPTY;
        #[inline(always)]
        move |index| {
            if !streak.indices().contains(&index) {
                let (part, within) = self.locate(index);
                streak = self.parts[part].streak_from(within, index - within);
            }
            streak
        }
    }

    /// Shows the amounts of the savers at these indices, some at a time and not read yet: a short loop
    /// over them has many on their way from memory at once. Gives their closing fees, if any is due.
    pub fn savers(&self, indices: &[u32], take: &mut dyn FnMut(&[&SaverAmounts])) -> Vec<f64> {
        const AT_A_TIME: usize = 128;
        wide!({
            let (mut find, mut found, mut fees) =
                (self.finder(), [&[0.0; 4]; AT_A_TIME], Vec::new());
            for (some, first) in indices.chunks(AT_A_TIME).zip((0..).step_by(AT_A_TIME)) {
                if some[0].abs_diff(some[some.len() - 1]) as usize > 16 * AT_A_TIME {
                    self.touch(some);
                }
                for (at, (found, &index)) in found.iter_mut().zip(some).enumerate() {
                    let amounts = find(index as usize).amounts(index as usize);
                    let rest;
                    (*found, rest) = amounts.split_first_chunk().unwrap_or((&[0.0; 4], &[]));
                    if let [fee_due] = *rest {
                        fees.resize(indices.len(), 0.0);
                        fees[first + at] = fee_due;
                    }
                }
                take(&found[..some.len()]);
            }
            fees
        })
    }

    /// Brings into the cache what finding these scattered indices takes, in loops so short that many
    /// are on their way at once.
    #[inline(always)]
    fn touch(&self, indices: &[u32]) {
        let places = indices.iter().map(|&index| self.locate(index as usize));
        let places = Vec::from_iter(places.map(|(part, index)| self.parts[part].place(index)));
        std::hint::black_box(places.iter().fold(0, |bits, place| bits ^ place.touch_mark()));
        std::hint::black_box(places.iter().fold(0, |bits, place| bits ^ place.touch_head()));
    }

    /// `None` past the end.
    pub fn get(&self, index: usize) -> Option<Holding> {
        self.holdings_in(index..self.len).next()
    }

    /// Shows the holdings at these indices with their ids, up to the first error.
    pub fn visit<E>(
        &self,
        range: Range<usize>,
        mut visit: impl FnMut(&str, Holding) -> Result<(), E>,
    ) -> Result<(), E> {
        let (mut outcome, mut find) = (Ok(()), self.finder());
        for ((part, names), start) in self.parts.iter().zip(&self.names).zip(&self.starts) {
            if range.end <= *start || start + part.len() <= range.start {
                continue;
            }
            names.visit(|index, id| {
                if outcome.is_ok() && range.contains(&(start + index)) {
                    let holding = find(start + index).get(start + index);
                    outcome = visit(str::from_utf8(id).unwrap_or_default(), holding);
                }
            });
        }
        outcome
    }

    /// Whether any holding stands for more than one contract.
    pub fn has_counts(&self) -> bool {
        !self.count_ends.is_empty()
    }

    /// The number of single contracts. It fits a `u32`.
    pub fn contracts(&self) -> u64 {
        self.count_ends.last().copied().unwrap_or(self.len as u64)
    }

    #[inline]
    fn end(&self, index: usize) -> u64 {
        self.count_ends.get(index).copied().unwrap_or(index as u64 + 1)
    }

    #[inline]
    fn start(&self, index: usize) -> u64 {
        index.checked_sub(1).map_or(0, |before| self.end(before))
    }

    /// The contracts that the holding at this index stands for.
    #[inline]
    pub fn count(&self, index: usize) -> u32 {
        (self.end(index) - self.start(index)) as u32
    }

    /// Those of the contracts that the holding at this index stands for.
    #[inline(always)]
    pub fn positions(&self, index: usize) -> Range<u32> {
        self.start(index) as u32..self.end(index) as u32
    }

    /// [`Self::positions`] for many.
    pub fn positions_of<'a>(&self, indices: &'a [u32]) -> Cow<'a, [u32]> {
        match self.has_counts() {
            true => indices.iter().flat_map(|&index| self.positions(index as usize)).collect(),
            false => indices.into(),
        }
    }

    /// [`Self::index_of`] for many.
    pub fn indices_of<'a>(&self, positions: &'a [u32]) -> Cow<'a, [u32]> {
        match self.has_counts() {
            true => positions.iter().map(|&position| self.index_of(position) as u32).collect(),
            false => positions.into(),
        }
    }

    /// Each of these holdings with the number of contracts that it stands for.
    pub(super) fn counted_in(&self, range: Range<usize>) -> impl Iterator<Item = (Holding, u32)> {
        self.holdings_in(range.clone()).zip(range.map(|index| self.count(index)))
    }

    /// The id of the holding at this index.
    pub fn id(&self, index: usize) -> String {
        let (part, index) = self.locate(index);
        self.names[part].get(index)
    }

    /// The index of the holding that a single contract belongs to.
    #[inline]
    pub fn index_of(&self, position: u32) -> usize {
        match self.has_counts() {
            true => self.count_ends.partition_point(|&end| end <= position.into()),
            false => position as usize,
        }
    }

    /// The id of a single contract: its holding's, or `ID#1`, `ID#2`, … where that has several.
    pub fn name(&self, position: u32) -> String {
        let index = self.index_of(position);
        match self.count(index) {
            1 => self.id(index),
            _ => format!("{}#{}", self.id(index), u64::from(position) - self.start(index) + 1),
        }
    }

    /// Something of each id, which it is shown as UTF-8.
    pub fn map_ids<T: Clone + Default + Send>(&self, of: impl Fn(&[u8]) -> T + Sync) -> Vec<T> {
        let mut all = vec![T::default(); self.len];
        let mut rest = all.as_mut_slice();
        let shares = self.parts.iter().filter_map(|part| rest.split_off_mut(..part.len()));
        parallel::map(shares.zip(&self.names), |(share, names)| {
            names.visit(|index, id| share[index] = of(id));
        });
        all
    }

    /// What its file held; `None` for a portfolio that was not read from one.
    pub fn reconciliation(&self) -> Option<&Reconciliation> {
        self.reconciliation.as_ref()
    }

    /// The latest run of a chain that gave one of its ids: 0 for none, 1 for `GROUP/ENTRY/NUMBER`,
    /// and `N` for `GROUP/ENTRY/NUMBER/N`. An id that only looks like that does no harm.
    pub fn generation(&self) -> u32 {
        self.generation
    }

    /// The savers who are not allocated yet. They are sorted out once, for all runs and both engines.
    pub fn waiting(&self) -> &[Waiting] {
        self.derived.waiting.get_or_init(|| Waiting::among(|| self.streaks()))
    }

    /// What `make` makes of it, kept until it is asked for in another `context`. That must name all
    /// else that the result depends on.
    pub fn digest<T: Any + Send + Sync>(
        &self,
        context: String,
        make: impl FnOnce() -> Result<T>,
    ) -> Result<Arc<T>> {
        let kept = || self.derived.digest.lock().unwrap_or_else(PoisonError::into_inner);
        let known = kept().clone().filter(|(own, _)| *own == context);
        if let Some(digest) = known.and_then(|(_, digest)| digest.downcast().ok()) {
            return Ok(digest);
        }
        let digest = Arc::new(make()?);
        *kept() = Some((context, digest.clone()));
        Ok(digest)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::contract::Account;
    use crate::scenario::portfolio::{Phase, Status};

    #[test]
    fn savers_are_found_in_any_order_however_uneven_the_parts() {
        let (mut portfolio, fee) = (Portfolio::default(), |index: u32| f64::from(index % 7 / 6));
        for len in [1, 4096, 3, 2, 1, 9000, 4095, 0, 70, 4097] {
            let indices = portfolio.len() as u32..(portfolio.len() + len) as u32;
            let ids = Vec::from_iter(indices.clone().map(|index| index.to_string()));
            let holding = |index: u32| {
                let account = Account { fee_due: fee(index), ..Account::default() };
                let phase = Phase::Saver { account, saving: 0.0, status: Status::Saving };
                Holding { group: 0, age: (index / 3) as u16, sum: index.into(), phase }
            };
            portfolio.append(Portfolio::of(&ids, indices.map(holding)));
        }
        let len = portfolio.len() as u32;
        for step in [1, 4099] {
            let (indices, mut sums) = (Vec::from_iter((0..len).map(|k| k * step % len)), vec![]);
            let fees =
                portfolio.savers(&indices, &mut |some| sums.extend(some.iter().map(|x| x[0])));
            assert!(sums.into_iter().eq(indices.iter().map(|&index| f64::from(index))));
            assert!(fees.into_iter().eq(indices.iter().map(|&index| fee(index))));
            assert!(indices.iter().all(|&index| portfolio.id(index as usize) == index.to_string()));
        }
    }
}
