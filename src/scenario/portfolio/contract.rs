//! From the cells of one row, read already, to a contract or what is wrong with it.

use super::cells::{Amounts, Entry};
use super::columns::{BALANCE, DEBT, INSTALMENT, SIDE};
use super::doubts::Doubt;
use super::estimates;
use super::holding::{Holding, Phase, Status};
use super::profile::Span;
use crate::contract::{Account, Loan, Repays};
use crate::table::quoted;

/// A hundred years, in quarters.
const HIGH_AGE: u16 = 400;

/// What a row's cells hold. `None` stands for a fault that has been reported.
pub(super) struct Facts {
    pub group: Option<u16>,
    pub count: u32,
    pub age: Option<u16>,
    pub sum: Option<f64>,
    pub amounts: Option<Amounts>,
    /// Whether a cell may say that it is allocated.
    pub has_status: bool,
}

impl Entry<'_> {
    #[inline(always)]
    pub fn holding(&mut self, facts: Facts) -> Option<Holding> {
        let (reading, Facts { group, count, age, sum, mut amounts, has_status }) =
            (self.reading, facts);
        if let (Some(amounts), Some(group), Some(sum)) = (&mut amounts, group, sum) {
            self.turn_debit(amounts, group, sum);
        }
        let debt = amounts.as_ref().and_then(|amounts| amounts.debt).filter(|&debt| debt > 0.0);
        let status = match has_status {
            true => self.status(age.unwrap_or(u16::MAX), debt.is_none()),
            false => Some((Status::Saving, false)),
        };
        let (mut amounts, (status, is_dated)) = (amounts?, status?);
        if debt.is_some() && amounts.balance.is_some_and(|balance| balance > 0.0) {
            let balance = quoted(&self.row.cell(BALANCE).text());
            let why = format!(
                "stands beside a balance of {balance}; a contract has a balance or a debt, not both"
            );
            return self.fault(DEBT, why);
        }
        let (group, age, sum) = (group?, age?, sum?);
        self.doubt_if(age > HIGH_AGE, Doubt::HighAge);
        self.doubt_if(debt.or(amounts.balance).is_some_and(|x| x > 1.5 * sum), Doubt::HighAmount);
        let phase = match debt {
            Some(_) if status != Status::Saving => {
                return self
                    .fault(DEBT, "is a debt, but a deferring contract has drawn no loan yet");
            }
            Some(debt) => {
                let debt = debt / sum;
                let instalment = self.instalment(group, debt, sum, &mut amounts.instalment)?;
                Phase::Borrower(Loan { debt, instalment })
            }
            None => self.saver(group, age, sum, &amounts, (status, is_dated))?,
        };

        let profile = self.ledger.profile(group);
        Span::widen(&mut profile.ages, Some(Span::of(age)));

        match (phase, amounts.saving, amounts.instalment) {
            (Phase::Saver { .. }, Some(paid), _) => {
                profile.saving.add(
                    count,
                    paid,
                    reading.scenario.groups[usize::from(group)].saving.mean() * sum,
                );
            }
            (Phase::Borrower(loan), _, Some(paid)) => {
                profile.instalment.add(
                    count,
                    paid,
                    reading.usual_instalment(group, loan.debt) * sum,
                );
            }
            _ => {}
        }
        Some(Holding { group, age, sum, phase })
    }

    /// A balance that is owed is a loan, or else what is left of the closing fee. A mark that the
    /// scenario does not name may belong to another column, so the row must not speak against it.
    #[inline(always)]
    fn turn_debit(&mut self, amounts: &mut Amounts, group: u16, sum: f64) {
        if !self.reading.has(SIDE)
            || amounts.balance <= Some(0.0)
            || amounts.debt > Some(0.0)
            || !self.is_debit()
        {
            return;
        }
        let (reading, owed) = (self.reading, amounts.balance);
        let fee =
            reading.scenario.tariff_of(&reading.scenario.groups[usize::from(group)]).closing_fee
                * sum;
        let saves = amounts.instalment <= Some(0.0) && amounts.saving > Some(0.0);
        if saves && owed <= Some(fee + 0.005) {
            amounts.fee_due = owed;
        } else if reading.table.is_assumed(SIDE) && (saves || reading.has(DEBT)) {
            return self.doubt_if(true, Doubt::OddDebit);
        } else {
            amounts.debt = owed;
            self.ledger.debits += 1;
        }
        amounts.balance = Some(0.0);
    }

    #[inline(always)]
    fn saver(
        &mut self,
        group: u16,
        age: u16,
        sum: f64,
        amounts: &Amounts,
        (mut status, is_dated): (Status, bool),
    ) -> Option<Phase> {
        let reading = self.reading;
        let members = &reading.scenario.groups[usize::from(group)];
        let tariff = reading.scenario.tariff_of(members);
        if amounts.balance.is_none() && !reading.has(BALANCE) {
            return self.fault(DEBT, "makes this a saver, but the file has no column `balance`");
        }
        let balance = amounts.balance.unwrap_or(0.0) / sum;
        let saving = amounts.saving.map_or(members.saving.mean(), |money| money / sum);
        let balance_sum = match amounts.valuation {
            Some(valuation) => {
                (valuation - tariff.valuation_balance_factor * balance).max(0.0)
                    / tariff.valuation_factor
            }
            None => reading.mean_contract(group).balance_sum(age, balance),
        };
        let fee_due = amounts.fee_due.map(|money| money / sum);
        let fee_due =
            fee_due.unwrap_or_else(|| estimates::fee_due(members, tariff, age, balance, saving));
        self.doubt_if(amounts.balance.is_none(), Doubt::NoBalance);
        let repays = amounts.instalment > Some(0.0) && amounts.saving <= Some(0.0);
        self.doubt_if(repays && !reading.has(DEBT) && !reading.has(SIDE), Doubt::Repays);
        self.doubt_if(amounts.valuation.is_none(), Doubt::NoValuation);
        // A balance never falls, so its sum is at most the age times today's.
        self.doubt_if(
            balance_sum > 2.0 * (f64::from(age) + 1.0) * balance + 0.1,
            Doubt::HighValuation,
        );
        self.doubt_if(
            matches!(status, Status::Deferring { .. }) && members.call_rate.0 == 0.0,
            Doubt::NeverCalls,
        );
        let account = Account { balance, balance_sum, fee_due };
        // How long a contract has deferred matters only for its termination.
        if let Status::Deferring { since } = &mut status
            && !is_dated
            && tariff.terminate_after.is_some()
        {
            *since = estimates::since_eligible(tariff, age, account, saving);
            self.doubt_if(true, Doubt::NoAllocation);
        }
        Some(Phase::Saver { account, saving, status })
    }

    /// As a share of the `sum`. `given` is in money, and is cleared if it is passed over.
    #[inline(always)]
    fn instalment(
        &mut self,
        group: u16,
        debt: f64,
        sum: f64,
        given: &mut Option<f64>,
    ) -> Option<f64> {
        if let Some(money) = *given {
            let instalment = money / sum;
            if self.reading.loan_terms(group).ends(Loan { debt, instalment }) {
                return Some(instalment);
            }
            *given = self.endless(money)?;
        }
        self.usual_instalment(group, debt)
    }

    /// Refuses an instalment that never clears its debt, or passes it over.
    #[cold]
    fn endless(&mut self, given: f64) -> Option<Option<f64>> {
        let why = if given == 0.0 {
            "repays nothing; leave the cell empty for the tariff's instalment"
        } else if self.reading.period(INSTALMENT).or(self.reading.payments).is_some() {
            "never clears the debt at the tariff's loan rate"
        } else {
            "a quarter never clears the debt at the tariff's loan rate; if it is monthly, set `payments`"
        };
        match self.reading.table.is_assumed(INSTALMENT) {
            true => self.pass_over(INSTALMENT, why),
            false => self.fault(INSTALMENT, why),
        }
    }

    fn usual_instalment(&mut self, group: u16, debt: f64) -> Option<f64> {
        let reading = self.reading;
        let tariff = reading.scenario.tariff_of(&reading.scenario.groups[usize::from(group)]);
        self.doubt_if(matches!(tariff.repays, Repays::Term(_)), Doubt::NoInstalment);
        let instalment = reading.usual_instalment(group, debt);
        match reading.loan_terms(group).ends(Loan { debt, instalment }) {
            true => Some(instalment),
            false => self.fault(DEBT, "is never cleared by the tariff's instalment"),
        }
    }
}
