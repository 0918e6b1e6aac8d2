//! Files that must be refused, and what the message must say.

use super::{assert_refused, read, read_as};
use crate::scenario::table::TableFormat;

const HEADER: &str = "id,group,age,contract_sum,balance,debt,instalment\n";

#[test]
fn a_bad_cell_is_named_by_row_column_and_value() {
    for (row, message) in [
        ("2,a,4,100,n/a,,", r#"column "balance": "n/a" is not a number"#),
        ("2,a,4,100,NaN,,", r#""NaN" is not a number"#),
        ("2,a,4,100,1e999,,", "is not a finite number"),
        ("2,a,4,100,-5,,", r#""-5" is negative"#),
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
        let holding = read_as(file.as_bytes(), &format).unwrap().0.holdings()[0];
        assert_eq!((holding.sum, holding.age), (20_000.0, age));
    }
}

#[test]
fn the_last_row_of_a_long_file_settles_the_first() {
    let open = "a;03/04/2025;20.000;0\n".repeat(70_000);
    let file = format!("group;start_date;contract_sum;balance\n{open}a;03/31/2025;5,5;0\n");
    let first = read(file).0.holdings()[0];
    assert_eq!((first.sum, first.age), (20_000.0, 3));
}

#[test]
fn a_header_that_could_be_misread_is_refused() {
    for (header, message) in [
        ("group,age,balance", "no column for `contract_sum` (Bausparsumme)"),
        ("group,age,contract_sum,balance,Guthaben", "both stand for `balance`"),
        ("group,age,contract_sum,balance,Sparbeitrag (monatlich)", "another unit"),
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
    assert_eq!(read_as(&file, &sheet("2025")).unwrap().0.holdings()[0].sum, 200.0);
    assert!(read_as(&file, &sheet("2026")).unwrap_err().contains(r#"no sheet "2026""#));
}
