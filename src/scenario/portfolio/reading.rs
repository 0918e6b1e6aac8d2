//! What is needed to read any row of a file.

use std::collections::HashMap;
use std::sync::OnceLock;

use jiff::civil::Date;

use super::columns::{AGE, FREQUENCY, INSTALMENT, LAYOUT, SAVING};
use super::estimates::MeanContract;
use crate::contract::{LoanTerms, Tariff};
use crate::scenario::{Group, Scenario};
use crate::sorting::Sorting;
use crate::table::{Payments, Row, Table, fold, quoted};

pub(super) struct Reading<'a> {
    pub table: &'a Table<'a>,
    pub date: Option<Date>,
    pub scenario: &'a Scenario,
    /// The key `payments`.
    pub payments: Option<Payments>,
    /// False where there is no column of ages, or one that does not hold the contracts' quarters.
    pub reads_age: bool,
    /// By field, whether the file has it.
    present: Vec<bool>,
    /// Those that the headers of the saving and of the instalment give.
    periods: [Option<Payments>; 2],
    /// The cells of the column `frequency` in the first rows, so that few are looked up anew.
    frequencies: Vec<(String, Option<Payments>)>,
    /// The groups by name as written, in order.
    written: Vec<(&'a str, u16)>,
    /// The groups by folded name, or else by that of their tariff; `None` where two share it.
    folded: HashMap<String, Option<u16>>,
    mean_contracts: Vec<OnceLock<MeanContract>>,
    loan_terms: Vec<OnceLock<LoanTerms>>,
}

impl<'a> Reading<'a> {
    pub fn new(
        table: &'a Table,
        date: Option<Date>,
        payments: Option<Payments>,
        scenario: &'a Scenario,
    ) -> Self {
        let groups = || scenario.groups.iter().zip(0..);
        let by_name = |names: &mut dyn Iterator<Item = (&str, u16)>| {
            let mut folded = HashMap::new();
            for (name, index) in names {
                folded.entry(fold(name)).and_modify(|shared| *shared = None).or_insert(Some(index));
            }
            folded
        };
        let mut folded = by_name(&mut groups().map(|(g, at)| (&*scenario.tariff_of(g).name, at)));
        folded.extend(by_name(&mut groups().map(|(group, at)| (&*group.name, at))));
        let mut written: Vec<_> =
            groups().map(|(group, index)| (group.name.trim(), index)).collect();
        written.order_by_key(|&(name, _)| (name.len(), name));
        let columns = table.glance();
        let frequencies = columns.iter().filter(|column| column.fields.contains(&FREQUENCY));
        let frequencies =
            frequencies.flat_map(|column| column.codes.counted()).take(8).map(|(code, _)| {
                let code = table.translated(FREQUENCY, code);
                (code.to_owned(), Payments::named(code))
            });
        Self {
            table,
            date,
            scenario,
            payments,
            reads_age: table.title(AGE).is_some(),

            present: (0..LAYOUT.fields.len()).map(|field| table.title(field).is_some()).collect(),
            periods: [SAVING, INSTALMENT].map(|field| table.period(field)),
            frequencies: frequencies.collect(),
            written,
            folded,
            mean_contracts: scenario.groups.iter().map(|_| OnceLock::new()).collect(),
            loan_terms: scenario.tariffs.iter().map(|_| OnceLock::new()).collect(),
        }
    }

    #[inline]
    pub fn has(&self, field: usize) -> bool {
        self.present[field]
    }

    /// The period that the header of the saving or of the instalment gives.
    #[inline]
    pub fn period(&self, field: usize) -> Option<Payments> {
        self.periods[usize::from(field == INSTALMENT)]
    }

    pub fn frequency(&self, cell: &str) -> Option<Payments> {
        let known = self.frequencies.iter().find(|(code, _)| code == cell);
        known.map_or_else(|| Payments::named(cell), |(_, period)| *period)
    }

    pub fn group(&self, name: &str) -> Option<u16> {
        let place =
            self.written.binary_search_by_key(&(name.len(), name), |&(own, _)| (own.len(), own));
        place.ok().map(|place| self.written[place].1).or_else(|| *self.folded.get(&fold(name))?)
    }

    #[inline(always)]
    pub fn members(&self, group: u16) -> (&'a Group, &'a Tariff) {
        let members = &self.scenario.groups[usize::from(group)];
        (members, self.scenario.tariff_of(members))
    }

    #[inline(always)]
    pub fn mean_contract(&self, group: u16) -> &MeanContract {
        let (members, tariff) = self.members(group);
        self.mean_contracts[usize::from(group)].get_or_init(|| MeanContract::new(members, tariff))
    }

    #[inline(always)]
    pub fn loan_terms(&self, group: u16) -> &LoanTerms {
        let (members, tariff) = self.members(group);
        self.loan_terms[members.tariff].get_or_init(|| LoanTerms::new(tariff))
    }

    /// The scenario's instalment for a debt, both as shares of the contract sum.
    #[inline(always)]
    pub fn usual_instalment(&self, group: u16) -> impl Fn(f64) -> f64 + use<'_> {
        let (factor, terms) = (self.members(group).0.repayment_factor, self.loan_terms(group));
        let mean = self.mean_contract(group);
        #[inline(always)]
        move |debt| factor * mean.instalment(terms, debt)
    }

    /// A cell for a message, as the file has it and as `values` made it.
    pub fn show(&self, row: Row, field: usize) -> String {
        let (written, cell) = (row.written(field), row.cell(field));
        match written.text() == cell.text() {
            true => self.table.show(field, cell),
            false => {
                format!("{}, read as {},", self.table.show(field, written), quoted(&cell.text()))
            }
        }
    }
}
