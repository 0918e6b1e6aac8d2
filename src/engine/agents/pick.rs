//! Finding and fetching scattered values of a column.

use std::ops::AddAssign;

use crate::machine::cpu::wide;

/// Scattered values are read in groups of this many before any is written. Where speculation past
/// writes is switched off, as on many virtual machines, every read would otherwise wait for one.
pub(super) const AT_ONCE: usize = 8;

/// `array::map`, but certain to be inlined.
#[inline(always)]
pub(super) fn map<T: Copy, U: Copy + Default>(
    group: &[T; AT_ONCE],
    mut f: impl FnMut(T) -> U,
) -> [U; AT_ONCE] {
    let mut mapped = [U::default(); AT_ONCE];
    for k in 0..AT_ONCE {
        mapped[k] = f(group[k]);
    }
    mapped
}

/// The values at these indices, in this order.
pub(super) fn gather<T: Copy + Default>(values: &[T], indices: &[u16]) -> Vec<T> {
    let (groups, rest) = indices.as_chunks::<AT_ONCE>();
    let mut gathered = Vec::with_capacity(groups.len() + 1);
    gathered.extend(groups.iter().map(|group| map(group, |index| values[usize::from(index)])));
    let mut gathered = gathered.into_flattened();
    gathered.extend(rest.iter().map(|&index| values[usize::from(index)]));
    gathered
}

/// The indices at which something holds. Testing 64 values into a mask vectorises.
pub(super) fn indices_where<T: Copy>(values: &[T], holds: impl Fn(T) -> bool + Copy) -> Vec<u16> {
    let mut masks = vec![0; values.len().div_ceil(64)];
    wide!({
        let ((full, rest), holds) = (values.as_chunks::<64>(), holds);
        for (mask, values) in masks.iter_mut().zip(full) {
            *mask = mask_of(values, &holds);
        }
        if let Some(mask) = masks.get_mut(full.len()) {
            *mask = mask_of(rest, &holds);
        }
    });
    set_bits(&masks)
}

#[inline(always)]
fn mask_of<T: Copy>(values: &[T], holds: &impl Fn(T) -> bool) -> u64 {
    let mut flags = [0; 64];
    for (flag, &value) in flags.iter_mut().zip(values) {
        *flag = u8::from(holds(value));
    }
    // This product moves the lowest bits of eight bytes side by side into the highest byte.
    let packed =
        |flags: [u8; 8]| u64::from_le_bytes(flags).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    let flags = std::hint::black_box(&flags).as_chunks::<8>().0;
    flags.iter().rev().fold(0, |mask, &flags| mask << 8 | packed(flags))
}

/// For each byte, the places of the bits that are set, and then zeros.
static PLACES: [[u16; 8]; 256] = {
    let (mut places, mut at) = ([[0; 8]; 256], 0);
    while at < 256 * 8 {
        let (byte, bit) = (at / 8, at % 8);
        if byte >> bit & 1 == 1 {
            places[byte][usize::count_ones(byte % (1 << bit)) as usize] = bit as u16;
        }
        at += 1;
    }
    places
};

/// The places of the bits that are set. More are written than are needed, which spares most branches
/// that would depend on luck.
fn set_bits(masks: &[u64]) -> Vec<u16> {
    wide!({
        let count = masks.iter().map(|mask| mask.count_ones() as usize).sum();
        let (mut indices, mut len) = (vec![0; count + 64], 0);
        for (&(mut mask), first) in masks.iter().zip((0..=u16::MAX).step_by(64)) {
            let (room, found) = (&mut indices[len..len + 64], mask.count_ones() as usize);
            if found <= 4 && count < 4 * masks.len() {
                for index in &mut room[..4] {
                    *index = first + (mask.trailing_zeros() % 64) as u16;
                    mask &= mask.wrapping_sub(1);
                }
            } else {
                for bit in (0..64).step_by(8) {
                    let before = (mask & ((1 << bit) - 1)).count_ones() as usize;
                    let places = &PLACES[usize::from((mask >> bit) as u8)];
                    room[before..before + 8].copy_from_slice(&map(places, |at| first + bit + at));
                }
            }
            len += found;
        }
        indices.truncate(count);
        indices
    })
}

/// For each value, how many of the limits it is below. None is below the `floor`. Counting vectorises
/// where the counts are as wide as the values, and so beats a search.
pub(super) fn count_below<T: Copy, N: Copy + From<bool> + AddAssign>(
    values: &[T],
    limits: &[T],
    floor: T,
    is_below: impl Fn(T, T) -> bool,
) -> Vec<N> {
    let mut counts = vec![N::from(false); values.len()];
    wide!({
        for some in limits.chunks(8) {
            let mut limits = [floor; 8];
            limits[..some.len()].copy_from_slice(some);
            for (count, &value) in counts.iter_mut().zip(values) {
                for limit in limits {
                    *count += N::from(is_below(value, limit));
                }
            }
        }
    });
    counts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_indices_are_those_of_a_plain_filter_and_fetch_their_values() {
        for (len, step) in [(0, 1), (63, 1), (64, 2), (200, 3), (1000, 70), (65_535, 1)] {
            let values: Vec<u16> = (0..len).collect();
            let expected: Vec<u16> = (0..len).step_by(step.into()).collect();
            assert_eq!(indices_where(&values, |value| value % step == 0u16), expected);
            assert_eq!(gather(&values, &expected), expected);
        }
    }
}
