//! From the cells of some rows, read already, to contracts or what is wrong with them.

use std::ops::Range;

use super::cells::{Entry, MIN_CONTRACT_SUM};
use super::columns::{BALANCE, DEBT, INSTALMENT, SIDE};
use super::doubts::Doubt;
use super::estimates;
use super::holding::{Holding, Phase, Status};
use super::packed::Packed;
use super::profile::{Payment, Span};
use super::sheet::{FAULTY, Sheet, places};
use crate::contract::{Account, Loan, Repays};
use crate::table::quoted;

/// A hundred years, in quarters.
const HIGH_AGE: u16 = 400;

/// What the cells of a sheet hold, in money and with payments by the quarter. NaN is an empty cell.
pub(super) struct Facts<'a> {
    /// `None` where the fault has been reported.
    pub groups: Vec<Option<u16>>,
    pub counts: &'a [u32],
    /// [`u16::MAX`] there.
    pub age: Vec<u16>,
    pub sum: Vec<f64>,
    pub balance: Vec<f64>,
    pub valuation: Vec<f64>,
    pub saving: Vec<f64>,
    pub fee_due: Vec<f64>,
    pub debt: Vec<f64>,
    pub instalment: Vec<f64>,
}

/// Where a row stands with allocation, and whether the file says since when.
type Standing = (Status, bool);

impl Facts<'_> {
    /// The faults of a row are listed in the order of these steps. After one, the row is made blank.
    pub fn holdings(mut self, sheet: &mut Sheet) -> Packed {
        let len = self.sum.len();
        for at in 0..if sheet.reading.has(SIDE) { len } else { 0 } {
            if self.has_amounts(at) && self.sum[at] != FAULTY {
                self.turn_debit(sheet, at);
            }
        }
        let mut standings = vec![(Status::Saving, false); len];
        for at in sheet.with_status() {
            match sheet
                .entry(at)
                .status(self.age[at], !(self.has_amounts(at) && self.debt[at] > 0.0))
            {
                Some(standing) => standings[at] = standing,
                None => self.blank(at),
            }
        }
        let both = self.debt.iter().zip(&self.balance).map(|(&a, &b)| (a > 0.0) & (b > 0.0));
        for at in places(both) {
            if self.has_amounts(at) {
                let balance = quoted(&sheet.entry(at).row.cell(BALANCE).text());
                let why = format!(
                    "stands beside a balance of {balance}; a contract has a balance or a debt, not both"
                );
                sheet.entry(at).fault::<()>(DEBT, why);
                self.blank(at);
            }
        }
        if !sheet.ledger.faults.is_empty() {
            for at in 0..len {
                let is_known = self.groups[at].is_some() && self.age[at] != u16::MAX;
                if !(is_known && self.sum[at] != FAULTY && self.has_amounts(at)) {
                    self.blank(at);
                }
            }
        }
        sheet.doubt_at(places(self.age.iter().map(|&age| age > HIGH_AGE)), Doubt::HighAge);
        let amounts = self.sum.iter().zip(self.debt.iter().zip(&self.balance));
        let high = amounts.map(|(sum, (&a, &b))| (a > 1.5 * sum) | (b > 1.5 * sum));
        sheet.doubt_at(places(high), Doubt::HighAmount);

        let (mut holdings, mut first) = (Packed::roomy(), 0);
        while first < len {
            let (group, has_debt) = (self.groups[first], self.debt[first] > 0.0);
            let alike = self.groups[first..].iter().zip(&self.debt[first..]);
            let alike =
                alike.take_while(|&(&own, &debt)| (own == group) & ((debt > 0.0) == has_debt));
            let (rows, group) = (first..first + alike.count(), group.unwrap_or(0));
            first = rows.end;
            let ages = self.age[rows.clone()].iter().copied();
            let (min, max) =
                ages.fold((u16::MAX, 0), |(min, max), age| (min.min(age), max.max(age)));
            Span::widen(&mut sheet.ledger.profile(group).ages, Some(Span { min, max }));
            match has_debt {
                true => self.loans(sheet, (group, rows), &standings, &mut holdings),
                false => self.savers(sheet, (group, rows), &standings, &mut holdings),
            }
        }
        holdings
    }

    fn has_amounts(&self, at: usize) -> bool {
        let Self { balance, valuation, saving, fee_due, debt, instalment, .. } = self;
        [balance, valuation, saving, fee_due, debt, instalment].iter().all(|own| own[at] != FAULTY)
    }

    /// A faulty contract is kept as a saver of next to nothing, so that its id is checked too.
    fn blank(&mut self, at: usize) {
        let Self { balance, valuation, saving, fee_due, debt, instalment, .. } = self;
        for column in [balance, valuation, saving, fee_due, debt, instalment] {
            column[at] = 0.0;
        }
        (self.age[at], self.sum[at]) = (0, MIN_CONTRACT_SUM);
    }

    /// A balance that is owed is a loan, or else what is left of the closing fee. A mark that the
    /// scenario does not name may belong to another column, so the row must not speak against it.
    fn turn_debit(&mut self, sheet: &mut Sheet, at: usize) {
        let (reading, owed, mut entry) = (sheet.reading, self.balance[at], sheet.entry(at));
        let Some(group) = self.groups[at].filter(|_| owed > 0.0) else { return };
        if self.debt[at] > 0.0 || !entry.is_debit() {
            return;
        }
        let (_, tariff) = reading.members(group);
        let saves = self.saving[at] > 0.0 && !self.repays(at);
        if saves && owed <= tariff.closing_fee * self.sum[at] + 0.005 {
            self.fee_due[at] = owed;
        } else if reading.table.is_assumed(SIDE) && (saves || reading.has(DEBT)) {
            return entry.doubt_if(true, Doubt::OddDebit);
        } else {
            self.debt[at] = owed;
            entry.ledger.debits += 1;
        }
        self.balance[at] = 0.0;
    }

    #[inline(always)]
    fn repays(&self, at: usize) -> bool {
        self.instalment[at] > 0.0
    }

    /// Rows of one group that have no debt.
    fn savers(
        &self,
        sheet: &mut Sheet,
        (group, rows): (u16, Range<usize>),
        standings: &[Standing],
        holdings: &mut Packed,
    ) {
        let reading = sheet.reading;
        let (members, tariff) = reading.members(group);
        let (usual, mut payments) = (members.saving.mean(), Payment::default());
        let shows_loans = reading.has(DEBT) || reading.has(SIDE);
        for at in rows {
            let (sum, age, paid) = (self.sum[at], self.age[at], self.saving[at]);
            let mut balance = self.balance[at] / sum;
            if balance.is_nan() {
                balance = 0.0;
                sheet.doubt(at, Doubt::NoBalance);
                if !reading.has(BALANCE) {
                    let why = "makes this a saver, but the file has no column `balance`";
                    sheet.entry(at).fault::<()>(DEBT, why);
                }
            }
            let mut saving = usual;
            if !paid.is_nan() {
                saving = paid / sum;
                payments.add(self.counts[at], paid, usual * sum);
            }
            let balance_sum = if self.valuation[at].is_nan() {
                sheet.doubt(at, Doubt::NoValuation);
                reading.mean_contract(group).balance_sum(age, balance)
            } else {
                (self.valuation[at] - tariff.valuation_balance_factor * balance).max(0.0)
                    / tariff.valuation_factor
            };
            let fee_due = match self.fee_due[at] {
                0.0 => 0.0,
                money if money.is_nan() => {
                    estimates::fee_due(members, tariff, age, balance, saving)
                }
                money => money / sum,
            };
            if !shows_loans && self.repays(at) && (paid.is_nan() || paid == 0.0) {
                sheet.doubt(at, Doubt::Repays);
            }
            // A balance never falls, so its sum is at most the age times today's.
            if balance_sum > 2.0 * (f64::from(age) + 1.0) * balance + 0.1 {
                sheet.doubt(at, Doubt::HighValuation);
            }
            let (account, (mut status, is_dated)) =
                (Account { balance, balance_sum, fee_due }, standings[at]);
            if let Status::Deferring { since } = &mut status {
                if members.call_rate.0 == 0.0 {
                    sheet.doubt(at, Doubt::NeverCalls);
                }
                // How long a contract has deferred matters only for its termination.
                if !is_dated && tariff.terminate_after.is_some() {
                    *since = estimates::since_eligible(tariff, age, account, saving);
                    sheet.doubt(at, Doubt::NoAllocation);
                }
            }
            holdings.push(Holding {
                group,
                age,
                sum,
                phase: Phase::Saver { account, saving, status },
            });
        }
        sheet.ledger.profile(group).saving.absorb(payments, 1.0);
    }

    /// Rows of one group that have a debt.
    fn loans(
        &self,
        sheet: &mut Sheet,
        (group, rows): (u16, Range<usize>),
        standings: &[Standing],
        holdings: &mut Packed,
    ) {
        let reading = sheet.reading;
        let (terms, usual) = (reading.loan_terms(group), reading.usual_instalment(group));
        let mut payments = Payment::default();
        for at in rows {
            let (mut sum, paid) = (self.sum[at], self.instalment[at]);
            let mut loan = Loan { debt: self.debt[at] / sum, instalment: paid / sum };
            let is_drawn = standings[at].0 == Status::Saving;
            if is_drawn && !paid.is_nan() && terms.ends(loan) {
                payments.add(self.counts[at], paid, usual(loan.debt) * sum);
            } else {
                loan.instalment = usual(loan.debt);
                let mut entry = sheet.entry(at);
                let sound = match is_drawn {
                    true => entry.take_usual(group, paid, loan),
                    false => entry
                        .fault(DEBT, "is a debt, but a deferring contract has drawn no loan yet"),
                };
                sum = sound.map_or(0.0, |()| sum);
            }
            holdings.push(Holding { group, age: self.age[at], sum, phase: Phase::Borrower(loan) });
        }
        sheet.ledger.profile(group).instalment.absorb(payments, 1.0);
    }
}

impl Entry<'_> {
    /// Takes a `loan` with the scenario's instalment, where the `given` one is missing or never ends.
    fn take_usual(&mut self, group: u16, given: f64, loan: Loan) -> Option<()> {
        let reading = self.reading;
        if !given.is_nan() {
            let why = if given == 0.0 {
                "repays nothing; leave the cell empty for the tariff's instalment"
            } else if reading.period(INSTALMENT).or(reading.payments).is_some() {
                "never clears the debt at the tariff's loan rate"
            } else {
                "a quarter never clears the debt at the tariff's loan rate; if it is monthly, set `payments`"
            };
            match reading.table.is_assumed(INSTALMENT) {
                true => self.pass_over::<()>(INSTALMENT, why),
                false => self.fault(INSTALMENT, why),
            }?;
        }
        self.doubt_if(
            matches!(reading.members(group).1.repays, Repays::Term(_)),
            Doubt::NoInstalment,
        );
        match reading.loan_terms(group).ends(loan) {
            true => Some(()),
            false => self.fault(DEBT, "is never cleared by the tariff's instalment"),
        }
    }
}
