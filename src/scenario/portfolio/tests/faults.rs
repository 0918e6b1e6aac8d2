//! Files that must be refused, and what the message must say.

use std::io::{Cursor, Write};

use super::{assert_refused, read, read_as};
use crate::table::TableFormat;

const HEADER: &str = "id,group,age,contract_sum,balance,debt,instalment\n";

#[test]
fn a_bad_cell_is_named_by_row_column_and_value() {
    for (row, message) in [
        ("2,a,4,100,n/a,,", r#"column "balance": "n/a" is not a number"#),
        ("2,a,4,100,NaN,,", r#""NaN" is not a number"#),
        ("2,a,4,100,1e999,,", "is not a finite number"),
        ("2,a,4,100,-5,,", r#""-5" is negative; give an unpaid closing fee as `fee_due`"#),
        ("2,a,4,100,,-5,", "write a debt without the sign"),
        ("2,a,4,100,0,NaN,", r#""NaN" is not a number"#),
        ("2,a,4,100,,50,0", "leave the cell empty"),
        ("A2 a 4 100 10", "is not a group"),
        ("Quelle: Vertrieb\n2,a,4,100,10,,", "is not a group"),
        ("Quelle: Vertrieb,,,100,,,", "is not a group"),
        ("2,a,4,0,0,,", r#"column "contract_sum": "0" needs to be an amount above zero"#),
        ("2,a,4.5,100,0,,", "is not a whole number of quarters"),
        ("2,a,4001,100,0,,", "from 0 to 4,000"),
        ("2,a,,100,0,,", r#"column "age": the empty cell needs an age"#),
        ("2,b\u{1b}[2J,4,100,0,,", r#""b\u{1b}[2J" is not a group of the scenario, which has "a""#),
        ("2,a,4,100,10,20,", "a balance or a debt, not both"),
        ("2,a,4,100,,50,0.5", r#"column "instalment": "0.5" a quarter never clears the debt"#),
        ("1,a,4,100,0,,", r#""1" is a duplicate of the id in row 2"#),
        ("2,a,4,100,,50,5,25", "more cells than the header"),
        (r#"2,a,4,100,"12,5",,"#, "implies a decimal comma"),
        (",,4,100,10.5,,", "needs a group"),
        (",,,999,10.5,,", "needs a group"),
        ("2,Total,4,100,10,,", "is not a group"),
    ] {
        assert_refused(format!("{HEADER}1,a,4,100,10.5,,\r\r{row}"), &["row 4, ", message]);
    }
}

#[test]
fn the_first_twenty_faults_are_shown_with_the_count_of_all() {
    let rows: String = (0..40_000).map(|n| format!("{},a,4,100,x,,\n", n.max(1))).collect();
    let parts = ["40001 problems", "row 3, column \"id\"", "row 20, ", "\n  and 39981 more"];
    assert_refused(format!("{HEADER}{rows}"), &parts);
}

#[test]
fn an_ambiguous_file_stops_until_a_setting_settles_it() {
    let file = "group;start_date;contract_sum;balance\na;03/04/2025;20.000;1.234\n";
    assert_refused(file, &["row 2", "\"20.000\"", "20 or 20000", r#"decimal = ",""#]);
    let mut format = TableFormat { decimal: Some(','), ..TableFormat::default() };
    let message = read_as(file.as_bytes(), &format).unwrap_err();
    assert!(message.contains("2025-04-03 or 2025-03-04") && message.contains("dates = "));
    for (day_first, age) in [(true, 2), (false, 3)] {
        format.day_first = Some(day_first);
        let holding = read_as(file.as_bytes(), &format).unwrap().0.get(0).unwrap();
        assert_eq!((holding.sum, holding.age), (20_000.0, age));
    }
}

#[test]
fn a_stray_cell_does_not_shrink_the_contract_sums() {
    let file = |rest| format!("group;age;contract_sum;balance;valuation\na;4;30.000;{rest}");
    for rest in ["5.000;1.25\na;4;50.000;0;1.5", "1.50;"] {
        assert_refused(file(rest), &["\"30.000\" is ambiguous", r#"decimal = ",""#]);
    }
    for (rest, sum) in [("5.000;1,25", 30_000.0), ("1.50;\na;4;40.000;2.25;", 30.0)] {
        assert_eq!(read(file(rest)).0.get(0).unwrap().sum, sum);
    }
}

#[test]
fn totals_with_a_group_and_an_age_are_no_contract() {
    let file = |id| format!("{HEADER}1,a,4,100,10,,\n2,a,4,100,10,,\n{id},a,4,200,20,,");
    for id in ["", "Summe 2025"] {
        assert_refused(file(id), &["row 4, ", "totals or a contract"]);
    }
    for (id, contracts) in [("Summe 2 Verträge", 2), ("3", 3)] {
        assert_eq!(read(file(id)).0.len(), contracts);
    }
    for (last, is_doubted) in [("", false), ("a,4,200,20,0", true)] {
        let header = "group,age,contract_sum,balance,valuation";
        let (portfolio, warnings) = read(format!("{header}\na,4,100,10,0\na,4,100,10,0\n{last}"));
        let more = usize::from(is_doubted);
        assert_eq!((portfolio.len(), warnings.len()), (2 + more, more));
    }
}

#[test]
fn a_formula_without_a_saved_value_is_a_fault() {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    let sheet = workbook.add_worksheet().set_formula_result_default("");
    sheet.write_row(0, 0, ["group", "age", "contract_sum", "balance", "debt"]).unwrap();
    sheet.write_row(1, 0, ["a", "4", "100", "0"]).unwrap().write_formula(1, 4, "=C2/10").unwrap();
    let file = workbook.save_to_buffer().unwrap();
    // So far its value is the empty text. Without that type it has none.
    assert_eq!(read(&file).0.len(), 1);
    let mut parts = zip::ZipArchive::new(Cursor::new(file)).unwrap();
    let mut copy = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for index in 0..parts.len() {
        let name = parts.name_for_index(index).unwrap().unwrap().to_string();
        let xml = std::io::read_to_string(parts.by_index(index).unwrap()).unwrap();
        copy.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        copy.write_all(xml.replace(r#" t="str""#, "").as_bytes()).unwrap();
    }
    let file = copy.finish().unwrap().into_inner();
    assert_refused(file, &["row 2, column \"debt\"", "formula without a saved value"]);
}

#[test]
fn the_last_row_of_a_long_file_settles_the_first() {
    let open = "a;03/04/2025;20.000;0\n".repeat(70_000);
    let file = format!("group;start_date;contract_sum;balance\n{open}a;03/31/2025;5,5;0\n");
    let first = read(file).0.get(0).unwrap();
    assert_eq!((first.sum, first.age), (20_000.0, 3));
}

#[test]
fn a_header_that_could_be_misread_is_refused() {
    for (header, message) in [
        ("group,age,balance", "no column for `contract_sum` (Bausparsumme)"),
        ("group,age,contract_sum,balance,Guthaben", "both stand for `balance`"),
        ("group,age,contract_sum,balance,Sparbeitrag (TEUR monatlich)", "another unit"),
        ("group,age,contract_sum,balance\n,Jahre,TEUR,EUR", r#"in another unit, "Jahre""#),
        ("group,age,Bausparsumme (TEUR),balance", "another unit"),
        ("group,Alter in Jahren,contract_sum,balance", "another unit"),
        ("group,age,contract_sum,debt", "no column `balance`"),
    ] {
        assert_refused(format!("{header}\na,4,100,0\n"), &[message]);
    }
}

#[test]
fn no_row_vanishes_into_an_open_quote() {
    for last in ["3,a,4,100,0,,\n", "\"3\",a,4,100,0,,\n"] {
        let file = format!("{HEADER}\"1,a,4,100,0,,\n2,a,4,100,0,,\n{last}");
        assert_refused(file, &["row 2 opens a quote"]);
    }
}

#[test]
fn of_several_sheets_with_contracts_one_must_be_chosen() {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    workbook.add_worksheet().write(0, 0, "Notes").unwrap();
    for (name, sum) in [("2024", "100"), ("2025", "200")] {
        let rows = [["group", "age", "contract_sum", "balance"], ["a", "4", sum, "0"]];
        workbook.add_worksheet().set_name(name).unwrap().write_row_matrix(0, 0, rows).unwrap();
    }
    let file = workbook.save_to_buffer().unwrap();
    assert_refused(&file, &[r#""2024", "2025""#, "sheet = "]);
    let sheet = |name: &str| TableFormat { sheet: Some(name.into()), ..TableFormat::default() };
    assert_eq!(read_as(&file, &sheet("2025")).unwrap().0.get(0).unwrap().sum, 200.0);
    assert!(read_as(&file, &sheet("2026")).unwrap_err().contains(r#"no sheet "2026""#));
}

#[test]
fn a_doubt_names_its_first_row_whichever_column_raises_it() {
    let (_, warnings) = read(
        "id,group,age,contract_sum,balance,saving,debt,Tilgungsrate,frequency\n\
         1,a,4,1000,,,500,20,often\n\
         2,a,4,1000,,,500,1,quarterly\n\
         3,a,4,1000,,,500,x,quarterly\n\
         4,a,4,1000,40,10,,,often\n",
    );
    for part in [
        "2 contracts (the first in row 2) with a period of payment",
        r#"2 contracts (the first in row 3) with a cell that is read as empty: column "Tilgungsrate": "1""#,
    ] {
        assert!(warnings.iter().any(|warning| warning.contains(part)), "{part}: {warnings:?}");
    }
}

#[test]
fn totals_that_look_like_a_contract_are_found_however_far_down() {
    for above in [2, 63, 64, 129, 4096, 5000] {
        let rows = |ids: std::ops::Range<u32>| -> String {
            ids.map(|id| format!("{id},a,4,1000.25,100\n")).collect()
        };
        let (sum, deposits) = (f64::from(above) * 1000.25, above * 100);
        let file = format!(
            "id,group,age,contract_sum,balance\n{},a,4,{sum},{deposits}\n{}",
            rows(0..above),
            rows(above..above + 70)
        );
        assert_refused(file, &[&format!("row {}, which has the sums of the contracts", above + 2)]);
    }
}
