//! Decimals of any width, each read as the float that its digits would give in a text file.

use crate::table::cell::Cell;
use crate::table::cells::Cells;

/// The digits after the point of the widest decimal, which has 256 bits.
pub(super) const MAX_SCALE: usize = 76;

const POWERS: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
];

/// Adds `digits / 10^scale`.
#[inline]
pub(super) fn push(mut digits: i128, mut scale: usize, cells: &mut Cells) {
    let is_exact = |digits: i128| digits.unsigned_abs() < 1 << 53;
    if let (0, Ok(whole)) = (scale, i64::try_from(digits)) {
        return cells.push(Cell::Integer(whole));
    }
    while !is_exact(digits) && scale >= 4 && digits % 10_000 == 0 {
        (digits, scale) = (digits / 10_000, scale - 4);
    }
    match POWERS.get(scale) {
        // The quotient of two exact floats is rounded once.
        Some(unit) if is_exact(digits) => cells.push(Cell::Number(digits as i64 as f64 / unit)),
        _ => push_digits(&digits.to_string(), scale, cells),
    }
}

/// The same from two's complement with the highest byte first.
pub(super) fn push_bytes(bytes: &[u8], scale: usize, cells: &mut Cells) {
    let is_negative = bytes.first().is_some_and(|&byte| byte >= 0x80);
    let shifted = |sum: i128, &byte: &u8| sum.checked_mul(256)?.checked_add(byte.into());
    if let Some(digits) = bytes.iter().try_fold(-i128::from(is_negative), shifted) {
        return push(digits, scale, cells);
    } else if bytes.len() > 64 {
        return cells.push(Cell::Number(f64::INFINITY));
    }
    // Decimal digits, the lowest first. A negative number is its complement plus one.
    let mut digits = Vec::new();
    let mut add = |factor: u32, mut carry: u32| {
        for digit in &mut digits {
            carry += *digit * factor;
            (*digit, carry) = (carry % 10, carry / 10);
        }
        while carry > 0 {
            digits.push(carry % 10);
            carry /= 10;
        }
    };
    bytes.iter().for_each(|&byte| add(256, (if is_negative { !byte } else { byte }).into()));
    add(1, is_negative.into());
    let digits = digits.iter().rev().filter_map(|&digit| char::from_digit(digit, 10));
    push_digits(
        &is_negative.then_some('-').into_iter().chain(digits).collect::<String>(),
        scale,
        cells,
    );
}

/// A whole number stays text, since it may be an id of which every digit counts.
fn push_digits(digits: &str, scale: usize, cells: &mut Cells) {
    match scale {
        0 => cells.push_text(digits),
        _ => cells.push(Cell::Number(format!("{digits}e-{scale}").parse().unwrap_or(f64::NAN))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_decimal_is_the_float_of_its_digits() {
        let mut cells = Cells::default();
        push(50_000 * 10_i128.pow(18), 18, &mut cells);
        push(841_255 * 10_i128.pow(28) + 1, 30, &mut cells);
        push_bytes(&[0xFF, 0x85], 2, &mut cells);
        // 2^128 and its negative, which no `i128` holds.
        push_bytes(&[&[1][..], &[0; 16]].concat(), 0, &mut cells);
        push_bytes(&[&[0xFF][..], &[0; 16]].concat(), 36, &mut cells);
        let expected = [
            Cell::Number(50_000.0),
            Cell::Number(8412.55),
            Cell::Number(-1.23),
            Cell::Text("340282366920938463463374607431768211456"),
            Cell::Number(-340.282_366_920_938_46),
        ];
        assert_eq!(cells.filled().map(|(_, cell)| cell).collect::<Vec<_>>(), expected);
    }
}
