//! The live contracts in memory.

use std::any::Any;
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use rayon::prelude::*;

use super::holding::Holding;
use super::packed::Packed;
use super::reconciliation::Reconciliation;
use crate::Result;

/// Live contracts with their ids, in the order of their file.
///
/// A holding is a row, and may stand for several equal contracts. An *index* counts the holdings,
/// and a *position* the single contracts.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Portfolio {
    /// None is empty.
    parts: Vec<Packed>,
    /// The index at which each part begins.
    starts: Vec<usize>,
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
    pub fn push(&mut self, id: &str, holding: Holding) {
        self.push_equal(id, holding, 1);
    }

    /// Adds a holding that stands for `count` contracts.
    #[inline(always)]
    pub(super) fn push_equal(&mut self, id: &str, holding: Holding, count: u32) {
        if count != 1 || self.has_counts() {
            let end = self.contracts() + u64::from(count);
            self.spell_out_counts();
            self.count_ends.push(end);
        }
        if self.parts.last().is_none_or(|part| part.len() == Packed::FULL) {
            self.trim();
            self.parts.push(Packed::roomy());
            self.starts.push(self.len);
        }
        if let Some(part) = self.parts.last_mut() {
            part.push(id, holding);
        }
        self.generation = self.generation.max(later_generation(id, self.generation).unwrap_or(0));
        self.len += 1;
    }

    /// Gives up the room for more holdings.
    pub fn trim(&mut self) {
        self.parts.last_mut().into_iter().for_each(Packed::trim);
    }

    /// Adds the contracts of another portfolio, without copying them.
    pub fn append(&mut self, other: Self) {
        if self.has_counts() || other.has_counts() {
            let before = self.contracts();
            self.spell_out_counts();
            self.count_ends.extend((0..other.len).map(|at| before + other.end(at)));
        }
        self.starts.extend(other.starts.iter().map(|start| self.len + start));
        self.parts.extend(other.parts);
        self.len += other.len;
        self.generation = self.generation.max(other.generation);
    }

    fn spell_out_counts(&mut self) {
        self.count_ends.extend(self.count_ends.len() as u64 + 1..=self.len as u64);
    }

    /// Replaces the ids by 1, 2, 3, …
    pub(super) fn number_consecutively(&mut self) {
        self.parts.par_iter_mut().zip(&self.starts).for_each(|(part, start)| {
            let mut numbered = Packed::default();
            for index in 0..part.len() {
                numbered.push(itoa::Buffer::new().format(start + index + 1), part.get(index));
            }
            numbered.trim();
            *part = numbered;
        });
    }

    /// The number of holdings.
    pub fn len(&self) -> usize {
        self.len
    }

    /// About the memory that it takes.
    pub fn bytes(&self) -> usize {
        self.parts.iter().map(Packed::bytes).sum::<usize>() + size_of_val(&*self.count_ends)
    }

    /// The part that holds this index, and the index within it.
    #[inline]
    fn locate(&self, index: usize) -> (usize, usize) {
        let part = self.starts.partition_point(|&start| start <= index) - 1;
        (part, index - self.starts[part])
    }

    pub fn holdings(&self) -> impl Iterator<Item = Holding> {
        self.holdings_in(0..self.len)
    }

    #[inline]
    pub fn holdings_in(&self, range: Range<usize>) -> impl Iterator<Item = Holding> {
        range.map(self.finder())
    }

    /// Gives the holding at an index, fastest where that is near the one before.
    #[inline]
    pub fn finder(&self) -> impl FnMut(usize) -> Holding {
        let (mut part, mut within) = (0, 0..0);
        #[inline(always)]
        move |index| {
            if !within.contains(&index) {
                part = self.locate(index).0;
                within = self.starts[part]..self.starts[part] + self.parts[part].len();
            }
            self.parts[part].get(index - within.start)
        }
    }

    /// `None` past the end.
    #[inline]
    pub fn get(&self, index: usize) -> Option<Holding> {
        (index < self.len).then(|| self.finder()(index))
    }

    /// Shows the holdings at these indices with their ids, up to the first error.
    pub fn visit<E>(
        &self,
        range: Range<usize>,
        mut visit: impl FnMut(&str, Holding) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut outcome = Ok(());
        let overlaps = |(part, start): &(&Packed, &usize)| {
            **start < range.end && range.start < **start + part.len()
        };
        for (part, start) in self.parts.iter().zip(&self.starts).filter(overlaps) {
            part.visit_ids(|index, id| {
                if outcome.is_ok() && range.contains(&(start + index)) {
                    outcome = visit(str::from_utf8(id).unwrap_or_default(), part.get(index));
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

    /// Each holding with the number of contracts that it stands for.
    pub fn counted(&self) -> impl Iterator<Item = (Holding, u32)> {
        self.counted_in(0..self.len)
    }

    pub(super) fn counted_in(&self, range: Range<usize>) -> impl Iterator<Item = (Holding, u32)> {
        let mut holding = self.finder();
        range.map(
            #[inline(always)]
            move |index| (holding(index), self.count(index)),
        )
    }

    /// The id of the holding at this index.
    pub fn id(&self, index: usize) -> String {
        let (part, index) = self.locate(index);
        self.parts[part].id(index)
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
        shares.collect::<Vec<_>>().into_par_iter().zip(&self.parts).for_each(|(share, part)| {
            part.visit_ids(|index, id| share[index] = of(id));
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

/// The generation of an id, unless that is plainly no later than the `known` one.
fn later_generation(id: &str, known: u32) -> Option<u32> {
    let slash = |before: usize| id.as_bytes()[..before].iter().rposition(|&byte| byte == b'/');
    let head = &id.as_bytes()[..slash(slash(id.len())?)?];
    // Once there is a first, only an id with a third number can be of a later one.
    if known > 0 && !head.last()?.is_ascii_digit() {
        return None;
    }
    let mut numbers = id.split_once('/')?.1.rsplit('/').map_while(|part| part.parse::<i64>().ok());
    let (last, _) = (numbers.next()?, numbers.next()?);
    Some(numbers.next().map_or(1, |_| last.clamp(1, i32::MAX.into()) as u32))
}
