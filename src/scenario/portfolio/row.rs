//! From one row of a file to a contract, a totals row, or what is wrong with it.

use super::cells::{Amounts, Entry};
use super::columns::{
    AGE, BALANCE, CONTRACT_SUM, COUNT, DEBT, GROUP, ID, INSTALMENT, LAYOUT, SIDE, START_DATE,
};
use super::doubts::Doubt;
use super::estimates;
use super::holding::{Holding, Phase, Status};
use super::ledger::{Ledger, ZERO_COUNT};
use super::profile::Span;
use super::reading::Reading;
use super::totals::Totals;
use crate::contract::{Account, Loan, Repays};
use crate::table::{Cell, Row, is_totals_label, quoted, squash};

/// A hundred years, in quarters.
const HIGH_AGE: u16 = 400;

/// Enters the row in the ledger as what it is.
#[inline(always)]
pub(super) fn enter(reading: &Reading, row: &Row, ledger: &mut Ledger) {
    let group = reading.group(&row.cell(GROUP).text());
    // A pattern such as `*` gives a group to totals and empty rows too.
    let is_no_code = |written: Cell| written.is_empty() || is_totals_label(written);
    let has_group =
        group.is_some() && !(reading.table.translates(GROUP) && is_no_code(row.written(GROUP)));
    if !has_group && row.is_blank() {
        ledger.skip("empty", 1);
    } else if !(has_group && is_plainly_a_contract(row))
        && let Some(totals) = as_totals(row, has_group, group.is_some())
    {
        ledger.add_totals(totals);
    } else {
        Entry { reading, row, ledger }.contract(group);
    }
}

/// Spares most rows that have a group the tests of [`as_totals`].
#[inline(always)]
fn is_plainly_a_contract(row: &Row) -> bool {
    matches!(row.figure(AGE), Some(Some(_)))
        && row.figure(START_DATE).is_some()
        && !is_totals_label(row.written(ID))
}

/// A row is totals if its id is a word such as `Summe`, or if it lacks a group or an age and has
/// such a word elsewhere. One with neither id nor group is totals only if its amounts prove it.
fn as_totals(row: &Row, has_group: bool, is_given_group: bool) -> Option<Totals> {
    let has_age = !row.is_missing(AGE) || !row.is_missing(START_DATE);
    let has_id = !row.is_missing(ID);
    let says_so = |field| is_totals_label(row.written(field));
    let labelled = if has_group && has_age {
        says_so(ID) && !could_be_id(&row.cell(ID).text()) || says_so(AGE) || says_so(START_DATE)
    } else {
        [ID, AGE, START_DATE].into_iter().any(says_so)
            || !has_group && says_so(GROUP) && !(has_id && has_age)
            || !has_id
                && (row.line.labelled_as_totals || (CONTRACT_SUM..LAYOUT.fields.len()).any(says_so))
    };
    let is_anonymous = !has_id && row.written(GROUP).is_empty() && !(is_given_group && has_age);
    (labelled || is_anonymous).then(|| Totals {
        row: row.line.number,
        contracts_above: 0,
        labelled,
        has_age,
        amounts: [CONTRACT_SUM, BALANCE, DEBT].map(|field| row.amount(field).ok().flatten()),
    })
}

/// `Total 17` could name a contract; `Total` and `Total 17 contracts` could not.
fn could_be_id(label: &str) -> bool {
    let key = squash(label);
    key.contains(|c: char| c.is_ascii_digit())
        && !["vertraege", "contracts"].iter().any(|noun| key.contains(noun))
}

impl Entry<'_> {
    #[inline(always)]
    fn contract(mut self, group: Option<u16>) {
        let (row, number) = (self.row, self.row.line.number);
        if row.line.too_long {
            return self.ledger.faults.add(number, || Row::TOO_LONG.into());
        }
        let count = self.count();
        self.ledger.has_unknown_codes |= count.is_none()
            && !row.cell(COUNT).text().starts_with(|c: char| c.is_ascii_digit() || c == '-');
        if count == Some(0) {
            self.doubt_if(!self.reading.table.translates(COUNT), Doubt::ZeroCount);
            return self.ledger.skip(ZERO_COUNT, 1);
        }
        self.doubt_if(row.line.too_short, Doubt::ShortRow);
        self.ledger.hidden += u64::from(self.reading.table.hides(number));
        let spelt;
        let id = match row.cell(ID) {
            Cell::Text(id) => id,
            _ if !self.reading.has(ID) => "",
            _ => {
                spelt = self.id();
                &spelt
            }
        };
        let count = count.unwrap_or(1);
        let holding = self.holding(group, count);
        self.ledger.add_contract(number, id, holding, count);
    }

    /// The id of a row whose cell is not text.
    fn id(&mut self) -> String {
        let id = self.checked(ID, self.row.text(ID)).filter(|id| !id.is_empty());
        self.doubt_if(self.row.cell(ID).is_empty(), Doubt::NoId);
        id.map_or_else(|| format!("row-{}", self.row.line.number), String::from)
    }

    #[inline(always)]
    fn holding(&mut self, group: Option<u16>, count: u32) -> Option<Holding> {
        let (reading, row) = (self.reading, self.row);
        if group.is_none() {
            self.ledger.has_unknown_codes |= !row.is_missing(GROUP);
            self.ledger.faults.add(row.line.number, || {
                let names = reading.scenario.groups.iter().map(|group| quoted(&group.name));
                let mut names: Vec<_> = names.take(9).collect();
                names.iter_mut().skip(8).for_each(|name| *name = "…".into());
                let cell = reading.show(*row, GROUP);
                format!("{cell} is not a group of the scenario, which has {}", names.join(", "))
            });
        }
        let (age, sum, mut amounts) = (self.age(), self.sum(), self.amounts());
        if let (Some(amounts), Some(group), Some(sum)) = (&mut amounts, group, sum) {
            self.turn_debit(amounts, group, sum);
        }
        let debt = amounts.as_ref().and_then(|amounts| amounts.debt).filter(|&debt| debt > 0.0);
        let status = self.status(age.map_or(u16::MAX, |(age, _)| age), debt.is_none());
        let (mut amounts, (status, is_dated)) = (amounts?, status?);
        if debt.is_some() && amounts.balance.is_some_and(|balance| balance > 0.0) {
            let balance = quoted(&self.row.cell(BALANCE).text());
            let why = format!(
                "stands beside a balance of {balance}; a contract has a balance or a debt, not both"
            );
            return self.fault(DEBT, why);
        }
        let (group, (age, start), sum) = (group?, age?, sum?);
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
        Span::widen(&mut profile.start_dates, start.map(Span::of));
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
