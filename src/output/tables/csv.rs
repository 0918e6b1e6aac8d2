//! CSV: UTF-8, commas, a decimal point, and the shortest digits that read back to the same number.

use std::io::{self, Write};

use polars::prelude::DataFrame;

use super::cells::{Cell, Cells};
use crate::machine::parallel;
use crate::table::guard_formula;

/// Rows that one thread formats at a time.
const BATCH: usize = 2048;
/// Batches held in memory at a time.
const WAVE: usize = 16;

pub(super) fn write(frame: &DataFrame, file: &mut impl Write) -> io::Result<()> {
    let mut header = csv::Writer::from_writer(&mut *file);
    header.write_record(frame.columns().iter().map(|c| guard_formula(c.name()).into_owned()))?;
    header.flush()?;
    drop(header);
    let starts: Vec<usize> = (0..frame.height()).step_by(BATCH).collect();
    for wave in starts.chunks(WAVE) {
        let batch = |&start: &usize| lines(&frame.slice(start as i64, BATCH));
        for text in parallel::map(wave, batch) {
            file.write_all(&text?)?;
        }
    }
    Ok(())
}

fn lines(frame: &DataFrame) -> io::Result<Vec<u8>> {
    let columns = Cells::of_frame(frame)?;
    let mut writer = csv::Writer::from_writer(Vec::new());
    let mut field = Vec::new();
    for row in 0..frame.height() {
        for column in &columns {
            field.clear();
            match column.get(row) {
                Cell::Null => {}
                Cell::Whole(value) => write!(field, "{value}")?,
                // JSON's notation keeps the `.0`, so a reader does not guess at whole numbers.
                Cell::Real(value) => serde_json::to_writer(&mut field, &value)?,
                Cell::Truth(value) => write!(field, "{value}")?,
                Cell::Text(text) => field.extend(guard_formula(text).bytes()),
            }
            writer.write_field(&field)?;
        }
        writer.write_record(None::<&[u8]>)?;
    }
    writer.into_inner().map_err(csv::IntoInnerError::into_error)
}

#[cfg(test)]
mod tests {
    use polars::df;

    use super::*;

    fn text(frame: &DataFrame) -> String {
        let mut bytes = Vec::new();
        write(frame, &mut bytes).unwrap();
        String::from_utf8(bytes).unwrap()
    }

    #[test]
    fn text_stays_text_and_numbers_keep_every_digit() {
        let frame = df!(
            "=name" => ["=1+1", "a,\"b\"", "plain"],
            "count" => [Some(1u32), None, Some(3)],
            "value" => [Some(-0.1 - 0.2), None, Some(4.0)],
        );
        let expected =
            "'=name,count,value\n'=1+1,1,-0.30000000000000004\n\"a,\"\"b\"\"\",,\nplain,3,4.0\n";
        assert_eq!(text(&frame.unwrap()), expected);
    }

    #[test]
    fn rows_keep_their_order_across_batches() {
        let rows: Vec<u32> = (0..(BATCH * WAVE + 7) as u32).collect();
        let written = text(&df!("row" => &rows).unwrap());
        assert!(written.lines().skip(1).map(|line| line.parse::<u32>().unwrap()).eq(rows));
    }
}
