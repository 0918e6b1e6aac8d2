//! The names of single contracts.
//!
//! A portfolio's contracts keep their ids. Any other is `GROUP/ENTRY/NUMBER`, numbered from 1. A run
//! that continues a saved portfolio appends `/2`, the next one `/3`, so that no id comes twice.

use crate::engine::cohort::CohortId;
use crate::engine::world::World;
use crate::scenario::portfolio::Portfolio;
use crate::scenario::{Scenario, Start};

/// A contract's cohort and its position.
pub(super) type ContractId = (CohortId, u32);

pub(super) struct Ids<'a> {
    scenario: &'a Scenario,
    portfolio: Option<&'a Portfolio>,
    generation: u32,
}

impl<'a> Ids<'a> {
    pub fn new(world: &World<'a>) -> Self {
        let portfolio = match &world.scenario.start {
            Start::Portfolio(portfolio) => Some(&**portfolio),
            Start::Empty | Start::Steady => None,
        };
        Self { scenario: world.scenario, portfolio, generation: world.generation }
    }

    /// Each contract of the portfolio, if there is one, with its id.
    pub fn in_portfolio(&self) -> impl Iterator<Item = (u32, String)> + use<'a> {
        self.portfolio
            .into_iter()
            .flat_map(|p| (0..p.contracts() as u32).map(move |at| (at, p.name(at))))
    }

    /// Appends the contract's id.
    pub fn write(&self, (cohort, position): ContractId, name: &mut String) {
        if let Some(portfolio) = self.portfolio.filter(|_| cohort.entry <= 0) {
            return name.push_str(&portfolio.name(position));
        }
        name.push_str(&self.scenario.groups[cohort.group].name);
        let numbers = [cohort.entry.into(), i64::from(position) + 1, self.generation.into()];
        for &number in &numbers[..if self.generation > 1 { 3 } else { 2 }] {
            name.push('/');
            name.push_str(itoa::Buffer::new().format(number));
        }
    }

    pub fn name(&self, contract: ContractId) -> String {
        let mut name = String::new();
        self.write(contract, &mut name);
        name
    }

    /// The contract that this run would give such an id, unless it is one of a portfolio.
    pub fn generated(&self, id: &str) -> Option<ContractId> {
        let (contract, generation) = self.parse(id)?;
        let is_ours =
            generation == self.generation && (contract.0.entry > 0 || self.portfolio.is_none());
        is_ours.then_some(contract)
    }

    fn parse(&self, id: &str) -> Option<(ContractId, u32)> {
        self.scenario.groups.iter().enumerate().find_map(|(group, named)| {
            let mut parts = id.strip_prefix(named.name.as_str())?.strip_prefix('/')?.split('/');
            let entry = parts.next()?.parse().ok()?;
            let position = parts.next()?.parse::<u32>().ok()?.checked_sub(1)?;
            let generation = parts.next().map_or(Some(1), |text| text.parse().ok())?;
            parts.next().is_none().then_some(((CohortId { entry, group }, position), generation))
        })
    }
}
