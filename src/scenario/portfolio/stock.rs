//! The live contracts in memory.

use crate::contract::{Account, Loan};

/// One live contract. Amounts are shares of its contract sum, as everywhere in the model.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Holding {
    /// An index into the scenario's groups.
    pub group: u16,
    /// In quarters; 0 for a contract that entered in the quarter just ended.
    pub age: u16,
    /// Bausparsumme, in money.
    pub sum: f64,
    pub phase: Phase,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Phase {
    /// `saving` is the regular payment before any shock's factor.
    Saver { account: Account, saving: f64, status: Status },
    /// The instalment is the one actually paid, so `repayment_factor` is already in it.
    Borrower(Loan),
}

/// Where a saver stands with allocation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    /// Not allocated yet.
    Saving,
    /// Allocated, and has not called the money (Fortsetzer).
    Deferring,
    /// Called the money this many quarters ago (0: in the quarter just ended), and still waits.
    Called(u16),
}

/// Live contracts with their ids, in the order of their file.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Portfolio {
    holdings: Vec<Holding>,
    /// All ids back to back, and where each ends.
    ids: String,
    id_ends: Vec<usize>,
}

impl Portfolio {
    pub fn push(&mut self, id: &str, holding: Holding) {
        self.holdings.push(holding);
        self.ids.push_str(id);
        self.id_ends.push(self.ids.len());
    }

    pub fn holdings(&self) -> &[Holding] {
        &self.holdings
    }

    /// The id of the contract at this index.
    pub fn id(&self, index: usize) -> &str {
        let start = index.checked_sub(1).map_or(0, |before| self.id_ends[before]);
        &self.ids[start..self.id_ends[index]]
    }
}
