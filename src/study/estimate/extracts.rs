//! The two extracts, with their contracts matched by id.

use std::ops::Range;
use std::path::Path;

use jiff::civil::Date;
use xxhash_rust::xxh3::xxh3_128;

use crate::error::Problem;
use crate::machine::parallel;
use crate::scenario::Start;
use crate::scenario::portfolio::{self, Holding, Portfolio};
use crate::table::quoted;
use crate::{Result, Scenario};

/// Over a longer time, too much happens that neither extract shows.
const MAX_QUARTERS: i64 = 40;
const DAYS_PER_QUARTER: f64 = 365.25 / 4.0;
/// The contracts that one thread takes at a time. Sums over them do not depend on the threads.
const BLOCK: usize = 1 << 16;
/// Extracts in different orders are read all over the memory. This many contracts are fetched in a
/// tight loop before they are used, so that the waits for them overlap.
const AHEAD: usize = 256;
const NONE: u32 = u32::MAX;

pub(super) struct Extracts<'a> {
    pub earlier: &'a Portfolio,
    pub later: Portfolio,
    pub dates: [Option<Date>; 2],
    pub quarters: u32,
    /// For each earlier contract, its index in the later extract.
    partners: Vec<u32>,
}

impl<'a> Extracts<'a> {
    pub fn read(
        scenario: &'a Scenario,
        file: &Path,
        date: Option<&str>,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let (Start::Portfolio(earlier), Some((mut format, start))) =
            (&scenario.start, scenario.portfolio_format())
        else {
            return Err(Problem::new("the scenario does not start from a portfolio")
                .help(
                    "name the first extract in start = { portfolio = \"FILE\", date = 2025-12-31 }",
                )
                .into());
        };
        ensure_traceable(earlier, "start.portfolio")?;
        let (name, date) = (file.display().to_string(), date.map(day).transpose()?);
        let by_dates =
            start.zip(date).map(|(start, date)| quarters_between(start, date)).transpose()?;
        format.written = Some(name.clone());
        let later = portfolio::read(file, &format, date, scenario, warnings).map_err(|error| {
            match date.is_none() && error.to_string().contains("`start.date` does not say") {
                true => Problem::new("the file gives start dates, so its own day is needed")
                    .at(&name)
                    .help("add it, as in --date 2026-12-31")
                    .into(),
                false => error,
            }
        })?;
        ensure_traceable(&later, &name)?;
        let partners = partners(earlier, &later);
        let mut extracts = Self { earlier, later, dates: [start, date], quarters: 0, partners };
        extracts.quarters = extracts.check_ages(by_dates).map_err(|fault| fault.at(name))?;
        Ok(extracts)
    }

    /// The quarters by which most contracts have aged, which must be those between the dates.
    fn check_ages(&self, by_dates: Option<u32>) -> Result<u32, Problem> {
        let aged = |(before, after): (Holding, Option<Holding>)| {
            Some(i64::from(after?.age) - i64::from(before.age))
        };
        let mut aged: Vec<_> =
            self.pairs(0..self.partners.len()).filter_map(aged).take(10_001).collect();
        aged.sort_unstable();
        let usual = *aged.get(aged.len() / 2).ok_or_else(|| self.strangers("none"))?;
        let quarters = match by_dates {
            Some(quarters) if i64::from(quarters) == usual => quarters,
            None if (1..=MAX_QUARTERS).contains(&usual) => usual as u32,
            _ => {
                let needed = by_dates.map_or("1 to 40 are needed".into(), |quarters| {
                    format!("the two dates are {quarters} apart")
                });
                return Err(Problem::new(format!("its contracts are {usual} quarters older than in the first extract, but {needed}"))
                    .help("check that this is the later extract, and its date"));
            }
        };
        let is_old = |holding: &Holding| u32::from(holding.age) > quarters;
        let old = self.later.holdings().filter(is_old).count();
        let matched = self.partners.iter().filter(|&&partner| partner != NONE).count();
        if 2 * matched < old {
            return Err(self.strangers(&format!("only {matched} of its {old} older contracts")));
        }
        Ok(quarters)
    }

    fn strangers(&self, matched: &str) -> Problem {
        let first = |portfolio: &Portfolio| match portfolio.len() {
            0 => "no contract".into(),
            _ => quoted(&portfolio.id(0)),
        };
        let found = if matched == "none" {
            "none of its contracts has".into()
        } else {
            format!("{matched} have")
        };
        Problem::new(format!("{found} an id of the first extract")).help(format!(
            "both must be of one portfolio and write ids alike; the first begins with {}, and this with {}",
            first(self.earlier),
            first(&self.later)
        ))
    }

    /// These earlier contracts, each with what the later extract has under its id.
    pub fn pairs(&self, range: Range<usize>) -> impl Iterator<Item = (Holding, Option<Holding>)> {
        let after = self.partners[range.clone()].chunks(AHEAD).flat_map(|partners| {
            partners.iter().map(|&row| self.later.get(row as usize)).collect::<Vec<_>>()
        });
        self.earlier.holdings_in(range).zip(after)
    }

    /// Works on all earlier contracts, block by block.
    pub fn in_blocks<T: Send>(&self, work: impl Fn(Range<usize>) -> T + Sync) -> Vec<T> {
        let end = self.partners.len();
        parallel::map((0..end).step_by(BLOCK), |first| work(first..end.min(first + BLOCK)))
    }

    /// The contracts that only the later extract has.
    pub fn newcomers(&self) -> impl Iterator<Item = Holding> {
        let mut is_new = vec![true; self.later.len()];
        self.partners
            .iter()
            .filter(|&&partner| partner != NONE)
            .for_each(|&at| is_new[at as usize] = false);
        self.later.holdings().zip(is_new).filter_map(|(holding, is_new)| is_new.then_some(holding))
    }

    /// Whether both say who is allocated and has drawn nothing yet.
    pub fn knows_deferring(&self) -> bool {
        [self.earlier, &self.later]
            .iter()
            .all(|p| p.reconciliation().is_some_and(|read| read.knows_deferring))
    }
}

fn ensure_traceable(portfolio: &Portfolio, place: &str) -> Result<(), Problem> {
    let problem = match portfolio.reconciliation() {
        Some(read) if !read.has_ids => {
            Problem::new("there is no column `id`, and contracts are matched by it")
                .help("name the column of contract numbers in `start.columns.id`")
        }
        _ if portfolio.has_counts() => Problem::new(
            "its rows stand for several contracts, which cannot be followed one by one",
        )
        .help("export a row for each contract"),
        _ => return Ok(()),
    };
    Err(problem.at(place))
}

fn day(text: &str) -> Result<Date, Problem> {
    let day = text.trim().parse().or_else(|_| Date::strptime("%d.%m.%Y", text.trim()));
    day.ok().filter(|day| day.year() >= 1000).ok_or_else(|| {
        Problem::new(format!("{} is not a date", quoted(text)))
            .at("--date")
            .help("write a date such as 2026-12-31")
    })
}

fn quarters_between(start: Date, end: Date) -> Result<u32, Problem> {
    let quarters = end.duration_since(start).as_secs() as f64 / 86_400.0 / DAYS_PER_QUARTER;
    if (quarters - quarters.round()).abs() < 0.1
        && (1..=MAX_QUARTERS).contains(&(quarters.round() as i64))
    {
        return Ok(quarters.round() as u32);
    }
    Err(Problem::new(format!("{end} is {quarters:.1} quarters after `start.date`, {start}"))
        .at("--date")
        .help(
            "the model goes by quarters, so take an extract that is 1 to 40 whole quarters later",
        ))
}

/// Looks each earlier id up in a table of the later ones. An id is told by its hash, since among
/// billions two of 128 bits are equal with a chance below 1e-18. Extracts are mostly in one order, so
/// the row after the last match is tried first.
fn partners(earlier: &Portfolio, later: &Portfolio) -> Vec<u32> {
    let (wanted, ids) = (earlier.map_ids(xxh3_128), later.map_ids(xxh3_128));
    let mask = (2 * ids.len()).next_power_of_two() - 1;
    let mut table = vec![NONE; mask + 1];
    for (&id, row) in ids.iter().zip(0..) {
        let mut place = id as usize & mask;
        while table[place] != NONE {
            place = (place + 1) & mask;
        }
        table[place] = row;
    }
    let find = |id: u128| {
        let places = (id as usize & mask..).map(|place| table[place & mask]);
        places.take_while(|&row| row != NONE).find(|&row| ids[row as usize] == id)
    };
    let mut partners = vec![NONE; wanted.len()];
    parallel::map(partners.chunks_mut(BLOCK).zip(wanted.chunks(BLOCK)), |(partners, wanted)| {
        let mut next = 0;
        for (partner, &id) in partners.iter_mut().zip(wanted) {
            let found = Some(next).filter(|&row| ids.get(row as usize) == Some(&id));
            if let Some(row) = found.or_else(|| find(id)) {
                (*partner, next) = (row, row + 1);
            }
        }
    });
    partners
}
