//! The waits of a stress case against those of the base case.

use crate::study::statistics::Sample;

/// The band is widened by this many standard deviations of the agents' noise.
const NOISE_WIDTH: f64 = 3.5;
/// A recovery counts only if the horizon shows it to last this many quarters.
const CONFIRMING: usize = 8;

/// The running wait: the waiting time, carried through quarters in which eligible savers wait and
/// nobody is allocated. The table has a null there, while those savers grow a quarter older.
pub(super) fn running(quarters: impl Iterator<Item = (Option<f64>, f64)>) -> Vec<Option<f64>> {
    let mut last = None;
    let step = |(wait, queue): (Option<f64>, f64)| {
        let stalled = last.filter(|_| queue > 0.0).map(|last| last + 1.0);
        last = wait.or(stalled).or(last);
        wait.or(stalled)
    };
    quarters.map(step).collect()
}

/// A case's running waits where it is stalled before its first allocation, so that it has no wait to
/// carry: the base case's wait at the start, grown by the quarters since.
pub(super) fn seeded(
    quarters: impl Iterator<Item = (Option<f64>, f64)>,
    base: &[Option<f64>],
) -> Vec<Option<f64>> {
    let opening = base.first().copied().flatten();
    running([(opening, 0.0)].into_iter().chain(quarters)).split_off(1)
}

/// By how much the first series exceeds the second, where both have a value.
pub(super) fn excess(case: &[Option<f64>], base: &[Option<f64>]) -> Vec<Option<f64>> {
    case.iter().zip(base).map(|(case, base)| Some((*case)? - (*base)?)).collect()
}

/// When the waits are back at the base level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Recovery {
    /// They never rose above it.
    Unharmed,
    /// From this quarter to the horizon.
    From(u32),
    NotWithinHorizon,
    /// The society is closed, so there is nothing to come back to.
    RunsOff,
}

impl Recovery {
    /// The base level is the base case's wait plus the `tolerance`, and plus the noise if `sampled`.
    pub(super) fn of(
        excess: &[Option<f64>],
        base: &[Option<f64>],
        tolerance: f64,
        sampled: bool,
    ) -> Self {
        let noise = if sampled { NOISE_WIDTH * noise(excess) } else { 0.0 };
        let is_above = |(excess, base): (&Option<f64>, &Option<f64>)| {
            excess.zip(*base).is_some_and(|(excess, base)| excess > tolerance * base + noise + 1e-9)
        };
        match excess.iter().zip(base).rposition(is_above) {
            None => Self::Unharmed,
            Some(last) if last + CONFIRMING < excess.len() => Self::From(last as u32 + 2),
            Some(_) => Self::NotWithinHorizon,
        }
    }
}

/// The standard deviation of the noise on a smooth series. A second difference of noise has six times
/// its variance, and the median size of a normal value is 0.6745 standard deviations.
fn noise(series: &[Option<f64>]) -> f64 {
    let bend = |three: &[Option<f64>]| Some((three[0]? - 2.0 * three[1]? + three[2]?).abs());
    let bends = Sample::new(series.windows(3).filter_map(bend).filter(|&bend| bend > 0.0));
    bends.quantile(0.5).unwrap_or(0.0) / (0.6745 * 6_f64.sqrt())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stall_lengthens_the_wait_and_an_empty_queue_does_not() {
        let quarters = [(None, 5.0), (Some(30.0), 5.0), (None, 5.0), (None, 5.0), (None, 0.0)];
        let expected = [None, Some(30.0), Some(31.0), Some(32.0), None];
        assert_eq!(running(quarters.into_iter()), expected);
        assert_eq!(seeded(quarters.into_iter(), &[Some(28.0)])[0], Some(29.0));
    }

    #[test]
    fn a_recovery_follows_the_last_excess_and_must_last() {
        let recovery = |above: &[usize]| {
            let excess: Vec<_> =
                (1..=30).map(|q| Some(if above.contains(&q) { 0.4 } else { 0.2 })).collect();
            Recovery::of(&excess, &[Some(30.0); 30], 0.01, false)
        };
        assert_eq!(recovery(&[]), Recovery::Unharmed);
        assert_eq!(recovery(&[3, 4, 22]), Recovery::From(23));
        assert_eq!(recovery(&[3, 4, 23]), Recovery::NotWithinHorizon);
    }
}
