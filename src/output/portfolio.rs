//! Writing a stock of contracts in the format that a scenario can start from.

mod options;
mod target;

use std::io::{self, BufWriter, Write};
use std::ops::Range;

use polars::prelude::{DataType, Field, PolarsResult};
use rust_xlsxwriter::{Format, Workbook, XlsxError};

pub use options::{RunOptions, check_portfolio_file, run_with};
use target::Kind;
pub(crate) use target::{Draft, Target};

use super::parquet::{Values, Writer};
use crate::machine::parallel;
use crate::scenario::portfolio::{Holding, Phase, Portfolio, Status};
use crate::table::guard_formula;
use crate::{Result, Scenario};

/// The contracts that one thread encodes at a time.
const BLOCK: usize = 1 << 16;

const AMOUNTS: [&str; 7] =
    ["contract_sum", "balance", "valuation", "saving", "debt", "instalment", "fee_due"];

/// Writes CSV, xlsx or Parquet, by the extension. An earlier file stays until the draft is kept.
pub(crate) fn write<'a>(
    target: &'a Target,
    portfolio: &Portfolio,
    scenario: &Scenario,
) -> Result<Draft<'a>> {
    target.ensure_takes(portfolio.len() as f64, 0.0)?;
    let rows = Rows { portfolio, scenario };
    target.draft(|file| {
        let mut out = BufWriter::new(file);
        match target.kind {
            Kind::Csv => rows.write_csv(&mut out)?,
            Kind::Xlsx => out.write_all(&rows.workbook().map_err(io::Error::other)?)?,
            Kind::Parquet => rows.write_parquet(&mut out).map_err(io::Error::other)?,
        }
        out.flush()
    })
}

fn header() -> Vec<&'static str> {
    [&["id", "group", "age"], &AMOUNTS[..], &["deferring", "called", "allocated_since"]].concat()
}

/// One contract as the file shows it, in the order of [`header`].
struct Row<'a> {
    id: &'a str,
    group: &'a str,
    age: u16,
    amounts: [Option<f64>; AMOUNTS.len()],
    deferring: Option<bool>,
    called: Option<u16>,
    allocated_since: Option<u16>,
}

#[derive(Clone, Copy)]
struct Rows<'a> {
    portfolio: &'a Portfolio,
    scenario: &'a Scenario,
}

impl<'a> Rows<'a> {
    fn each<E>(
        self,
        block: Range<usize>,
        mut visit: impl FnMut(Row<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        self.portfolio.visit(block, |id, holding| visit(self.row(id, holding)))
    }

    #[inline(always)]
    fn row(self, id: &'a str, holding: Holding) -> Row<'a> {
        let group = &self.scenario.groups[usize::from(holding.group)];
        let money = |share: f64| Some(share * holding.sum);
        let (amounts, status) = match holding.phase {
            Phase::Saver { account, saving, status } => {
                let valuation = Some(self.scenario.tariff_of(group).valuation(&account));
                let (balance, fee_due) = (money(account.balance), money(account.fee_due));
                ([money(1.0), balance, valuation, money(saving), None, None, fee_due], Some(status))
            }
            Phase::Borrower(loan) => {
                let (debt, instalment) = (money(loan.debt), money(loan.instalment));
                ([money(1.0), None, None, None, debt, instalment, None], None)
            }
        };
        Row {
            id,
            group: &group.name,
            age: holding.age,
            amounts,
            deferring: status.map(|status| status != Status::Saving),
            called: if let Some(Status::Called(since)) = status { Some(since) } else { None },
            allocated_since: if let Some(Status::Deferring { since }) = status {
                Some(since)
            } else {
                None
            },
        }
    }

    /// Encodes the contracts in blocks, one per thread, while those before them are written.
    fn in_blocks<T: Send, E: Send>(
        self,
        encode: impl Fn(Range<usize>) -> Result<T, E> + Sync,
        mut write: impl FnMut(T) -> Result<(), E>,
    ) -> Result<(), E> {
        let (end, mut ready) = (self.portfolio.len(), Vec::new());
        let blocks: Vec<_> = (0..end).step_by(BLOCK).map(|at| at..end.min(at + BLOCK)).collect();
        for wave in blocks.chunks(2 * rayon::current_num_threads()).chain([&[][..]]) {
            let mut next = Vec::new();
            rayon::in_place_scope(|scope| {
                scope.spawn(|_| next = parallel::map(wave.iter().cloned(), &encode));
                ready.drain(..).try_for_each(|block: Result<T, E>| write(block?))
            })?;
            ready = next;
        }
        Ok(())
    }

    fn write_csv(self, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "{}", header().join(","))?;
        let encode = |block| {
            let mut text = Vec::new();
            self.each(block, |row| row.write_csv(&mut text)).map(|()| text)
        };
        self.in_blocks(encode, |text| out.write_all(&text))
    }

    fn workbook(self) -> Result<Vec<u8>, XlsxError> {
        let mut workbook = Workbook::new();
        let sheet = workbook.add_worksheet().set_name("portfolio")?;
        sheet.write_row_with_format(0, 0, header(), &Format::new().set_bold())?;
        sheet.set_freeze_panes(1, 0)?.set_column_range_width(0, 12, 14)?;
        sheet.set_column_range_format(3, 9, &Format::new().set_num_format("#,##0.00"))?;
        let mut at = 0;
        self.each(0..self.portfolio.len(), |row| {
            at += 1;
            sheet.write_string(at, 0, row.id)?.write_string(at, 1, row.group)?;
            sheet.write(at, 2, row.age)?.write_row(at, 3, row.amounts)?;
            sheet.write(at, 10, row.deferring.map(yes_or_no))?.write(at, 11, row.called)?;
            sheet.write(at, 12, row.allocated_since).map(drop)
        })?;
        workbook.save_to_buffer()
    }

    fn write_parquet(self, out: &mut impl Write) -> PolarsResult<()> {
        let field = |name: &str| {
            let kind = match name {
                "id" | "group" => DataType::String,
                "deferring" => DataType::Boolean,
                _ if AMOUNTS.contains(&name) => DataType::Float64,
                _ => DataType::Int32,
            };
            Field::new(name.into(), kind)
        };
        let mut writer = Writer::new(out, &header().into_iter().map(field).collect())?;
        let layout = writer.layout();
        let encode = |block: Range<usize>| {
            let mut columns: [Values; AMOUNTS.len() + 6] = Default::default();
            let [ids, groups, others @ ..] = &mut columns;
            let names = self.scenario.groups.iter().map(|group| group.name.as_str());
            let indices = self.portfolio.holdings_in(block.clone()).map(|holding| holding.group);
            *groups = Values::chosen(names, &Vec::from_iter(indices));
            self.portfolio.visit(block.clone(), |id, _| {
                ids.text(Some(id));
                PolarsResult::Ok(())
            })?;
            let (mut holdings, mut rows) = (self.portfolio.holdings_in(block), Vec::new());
            loop {
                rows.clear();
                rows.extend(holdings.by_ref().take(128).map(|holding| self.row("", holding)));
                if rows.is_empty() {
                    break layout.pack(columns.into());
                }
                Row::add_all(&rows, others);
            }
        };
        self.in_blocks(encode, |rows| writer.append(&rows))?;
        writer.finish()
    }
}

impl Row<'_> {
    /// To the columns after the id and the group.
    fn add_all(rows: &[Self], columns: &mut [Values; AMOUNTS.len() + 4]) {
        let [age, amounts @ .., deferring, called, allocated_since] = columns;
        let quarters = |quarters: u16| i32::from(quarters).to_le_bytes();
        age.numbers(rows.iter().map(|row| Some(quarters(row.age))));
        for (k, column) in amounts.iter_mut().enumerate() {
            column.numbers(rows.iter().map(|row| row.amounts[k].map(f64::to_le_bytes)));
        }
        rows.iter().for_each(|row| deferring.flag(row.deferring));
        called.numbers(rows.iter().map(|row| row.called.map(quarters)));
        allocated_since.numbers(rows.iter().map(|row| row.allocated_since.map(quarters)));
    }

    fn write_csv(&self, out: &mut Vec<u8>) -> io::Result<()> {
        for text in [self.id, self.group].map(guard_formula) {
            if text.contains([',', ';', '\t', '"', '\n', '\r']) {
                write!(out, "\"{}\"", text.replace('"', "\"\""))?;
            } else {
                out.extend_from_slice(text.as_bytes());
            }
            out.push(b',');
        }
        write!(out, "{},", self.age)?;
        for amount in self.amounts {
            amount.map_or(Ok(()), |amount| write_amount(out, amount))?;
            out.push(b',');
        }
        write!(out, "{},", self.deferring.map_or("", yes_or_no))?;
        self.called.map_or(Ok(()), |since| write!(out, "{since}"))?;
        out.push(b',');
        self.allocated_since.map_or(Ok(()), |since| write!(out, "{since}"))?;
        writeln!(out)
    }
}

/// The shortest digits that read back as the same number, which JSON's writer finds fastest.
/// `1.234` could mean a thousand and more, so it becomes `1.2340`.
fn write_amount(out: &mut Vec<u8>, amount: f64) -> io::Result<()> {
    let start = out.len();
    serde_json::to_writer(&mut *out, &amount)?;
    if matches!(out[start..], [.., b'.', _, _, _]) {
        out.push(b'0');
    }
    Ok(())
}

fn yes_or_no(flag: bool) -> &'static str {
    if flag { "yes" } else { "no" }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;
    use crate::contract::{Account, Loan};
    use crate::scenario::portfolio::read;
    use crate::table::TableFormat;

    fn any_holding() -> impl Strategy<Value = Holding> {
        let status = prop_oneof![
            Just(Status::Saving),
            Just(Status::Deferring { since: 0 }),
            (0..9_u16).prop_map(Status::Called)
        ];
        let saver = (prop::array::uniform4(0.0..1.0), status).prop_map(|(shares, status)| {
            let [balance, balance_sum, fee_due, saving] = shares;
            Phase::Saver { account: Account { balance, balance_sum, fee_due }, saving, status }
        });
        let loan = (1e-9..1.0, 0.02..0.1).prop_map(|(debt, instalment)| Loan { debt, instalment });
        // A power of two as the sum makes the way to money and back exact.
        (0..2_u16, 0..=4000_u16, 0..22, prop_oneof![saver, loan.prop_map(Phase::Borrower)])
            .prop_map(|(group, age, power, phase)| Holding {
                group,
                age,
                sum: 2_f64.powi(power),
                phase,
            })
    }

    proptest! {
        #![proptest_config(Config {
            cases: 30,
            rng_seed: RngSeed::Fixed(5),
            failure_persistence: None,
            ..Config::default()
        })]

        #[test]
        fn every_format_reads_back_to_the_last_digit(
            contracts in prop::collection::vec(("[0=+'\"ü,;x-]{0,3}", any_holding()), 0..20),
        ) {
            let mut scenario = Scenario::load("present-day", &[]).unwrap();
            scenario.groups[0].name = "=1+1".into();
            let ids = contracts.iter().enumerate().map(|(index, (id, _))| format!("{id}.{index}"));
            let written = Portfolio::of(&Vec::from_iter(ids), contracts.iter().map(|own| own.1));
            let folder = tempfile::tempdir().unwrap();
            for name in ["new/stock.csv", "stock.XLSX", "stock.parquet"] {
                let file = folder.path().join(name);
                let target = Target::new(&file, &scenario).unwrap();
                write(&target, &written, &scenario).unwrap().keep().unwrap();
                let back = read(&file, &TableFormat::default(), None, &scenario, &mut Vec::new()).unwrap();
                prop_assert!(back.holdings().eq(written.holdings()));
                prop_assert!((0..contracts.len()).all(|index| back.id(index) == written.id(index)));
            }
        }
    }

    #[test]
    fn an_amount_is_never_written_like_thousands() {
        let mut text = Vec::new();
        write_amount(&mut text, 1.234).unwrap();
        assert_eq!(text, b"1.2340");
    }

    #[test]
    fn a_target_that_cannot_be_written_is_refused() {
        let folder = tempfile::tempdir().unwrap();
        let scenario = Scenario::load("present-day", &[]).unwrap();
        std::fs::write(folder.path().join("file"), "").unwrap();
        std::fs::create_dir(folder.path().join("folder.csv")).unwrap();
        for (name, message) in [
            ("stock.txt", ".parquet"),
            ("folder.csv", "is a folder"),
            ("file/a.csv", "cannot write in"),
        ] {
            let error = Target::new(&folder.path().join(name), &scenario).unwrap_err();
            assert!(error.kind() == crate::ErrorKind::Input && error.to_string().contains(message));
        }
    }

    #[test]
    fn more_contracts_than_a_sheet_holds_are_refused() {
        let holding =
            Holding { group: 0, age: 1, sum: 1.0, phase: Phase::Borrower(Loan::default()) };
        let portfolio = Portfolio::of(&vec![""; 1 << 20], std::iter::repeat(holding));
        let (scenario, folder) =
            (Scenario::load("present-day", &[]).unwrap(), tempfile::tempdir().unwrap());
        let target = Target::new(&folder.path().join("stock.xlsx"), &scenario).unwrap();
        let error = write(&target, &portfolio, &scenario).unwrap_err();
        assert!(error.to_string().contains(".csv or .parquet"));
        assert_eq!(folder.path().read_dir().unwrap().count(), 0);
    }
}
