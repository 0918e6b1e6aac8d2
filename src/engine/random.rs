//! Random draws that depend only on what they are for, never on the order in which they are made.
//!
//! A stream is keyed by seed, run, entry quarter, the group's name and a purpose, and a contract
//! reads it at its own position. The generator is SplitMix64 (Steele, Lea and Flood, 2014). All of
//! this is part of the results: changing it changes every stored run.

use std::convert::Infallible;
use std::sync::LazyLock;

use rand::TryRng;
use rand_distr::{Distribution as _, StandardNormal};
use xxhash_rust::xxh3::xxh3_64;

use super::cohort::CohortId;
use crate::machine::cpu::wide;
use crate::scenario::Scenario;

const GOLDEN_GAMMA: u64 = 0x9e37_79b9_7f4a_7c15;
const ROUNDS: [(u64, u32); 2] = [(0xbf58_476d_1ce4_e5b9, 27), (0x94d0_49bb_1331_11eb, 31)];
/// The positions whose bits are worked out together.
const AT_A_TIME: usize = 256;

/// What a draw decides. The numbers key the streams, so a new purpose takes a new one.
#[derive(Clone, Copy, Debug)]
pub(super) enum Purpose {
    ContractSum = 1,
    InitialDeposit = 2,
    Saving = 3,
    Cancel = 4,
    Waive = 5,
    Defer = 6,
    Call = 7,
    Prepay = 8,
    Tie = 9,
    Arrivals = 10,
    Noise = 11,
    Opening = 12,
    Sample = 13,
    Market = 14,
}

/// All the luck of one run.
pub(super) struct Luck {
    run: Stream,
    groups: Vec<Stream>,
}

impl Luck {
    /// A run that continues another is of a later `generation`, and so does not repeat its luck.
    pub fn new(scenario: &Scenario, run: u32, generation: u32) -> Self {
        let run = Stream(0)
            .branch(scenario.seed)
            .branch(u64::from(generation - 1) << 32 | u64::from(run));
        let groups =
            scenario.groups.iter().map(|g| run.branch(xxh3_64(g.name.as_bytes()))).collect();
        Self { run, groups }
    }

    pub fn of_run(&self, purpose: Purpose) -> Stream {
        self.run.branch(purpose as u64)
    }

    pub fn of_cohort(&self, cohort: CohortId, purpose: Purpose) -> Stream {
        self.groups[cohort.group].branch(i64::from(cohort.entry) as u64).branch(purpose as u64)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Stream(u64);

impl Stream {
    /// An independent stream for each key.
    pub fn branch(self, key: u64) -> Self {
        Self(mix(self.0 ^ mix(key.wrapping_add(GOLDEN_GAMMA))))
    }

    #[inline(always)]
    fn state(self, position: u32) -> u64 {
        self.0.wrapping_add(GOLDEN_GAMMA).wrapping_add(GOLDEN_GAMMA.wrapping_mul(position.into()))
    }

    #[inline(always)]
    pub fn bits(self, position: u32) -> u64 {
        mix(self.state(position))
    }

    /// Something of the bits of each position.
    pub fn each<T>(self, positions: &[u32], of: impl Fn(u64) -> T + Copy) -> Vec<T> {
        let (mut values, mut bits) = (Vec::with_capacity(positions.len()), [0; AT_A_TIME]);
        for positions in positions.chunks(AT_A_TIME) {
            self.fill(&mut bits, positions);
            let bits = &bits[..positions.len()];
            wide!(values.extend(bits.iter().map(move |&bits| of(round(bits, ROUNDS[1])))));
        }
        values
    }

    /// All but the last round, which is cheaper for a caller that needs only the highest bits. It works
    /// in short loops, of which a processor overlaps more turns than of a long one.
    fn fill(self, bits: &mut [u64], positions: &[u32]) {
        wide!({
            let (stream, bits) = (self, &mut bits[..positions.len()]);
            for (bits, &position) in bits.iter_mut().zip(positions) {
                *bits = fold(stream.state(position), 30);
            }
            bits.iter_mut().for_each(|bits| *bits = round(*bits, ROUNDS[0]));
        })
    }

    #[inline(always)]
    pub fn uniform(self, position: u32) -> f64 {
        uniform(self.bits(position))
    }

    pub fn normal(self, position: u32) -> f64 {
        StandardNormal.sample(&mut self.generator(position))
    }

    /// [`Self::normal`] for many, where the ziggurat takes its first point, and otherwise NaN. That
    /// needs no branch, and covers 98.5 % of all draws.
    pub fn plain_normals(self, positions: &[u32]) -> Vec<f64> {
        let (mut values, mut bits) = (Vec::with_capacity(positions.len()), [0; AT_A_TIME]);
        let (all, mut layers) = (&*LAYERS, [[0.0; 2]; AT_A_TIME]);
        for positions in positions.chunks(AT_A_TIME) {
            self.fill(&mut bits, positions);
            let bits = &mut bits[..positions.len()];
            wide!(bits.iter_mut().for_each(|bits| *bits = round(*bits, ROUNDS[1])));
            let bits = &*bits;
            // Looking the layers up first lets the rest vectorise.
            layers
                .iter_mut()
                .zip(bits)
                .for_each(|(layer, &bits)| *layer = all[bits as usize % 256]);
            wide!(values.extend(bits.iter().zip(&layers).map(|(&bits, &[width, inner])| {
                let point = (f64::from_bits(2f64.to_bits() | bits >> 12) - 3.0) * width;
                std::hint::select_unpredictable(point.abs() < inner, point, f64::NAN)
            })));
        }
        values
    }

    /// A generator of this position's own, for a distribution that needs more than one draw.
    #[inline(always)]
    pub fn generator(self, position: u32) -> Generator {
        Generator { bits: self.bits(position), is_used: false }
    }
}

/// Uniform on [0, 1), in steps of 2⁻⁵².
#[inline(always)]
pub(super) fn uniform(bits: u64) -> f64 {
    f64::from_bits(1f64.to_bits() | bits >> 12) - 1.0
}

/// The width of each layer of the library's ziggurat, and that of the next. The library does not
/// show them, so they are read off the draw of a point 2⁻⁵¹ of the way out, which is always taken.
static LAYERS: LazyLock<[[f64; 2]; 256]> = LazyLock::new(|| {
    let width = |layer: usize| {
        let mut near_zero = Generator { bits: 1 << 63 | 1 << 12 | layer as u64, is_used: false };
        let point: f64 = StandardNormal.sample(&mut near_zero);
        if layer < 256 { point * (1u64 << 51) as f64 } else { 0.0 }
    };
    std::array::from_fn(|layer| [width(layer), width(layer + 1)])
});

/// Yields a position's bits, and from there hashes on.
pub(super) struct Generator {
    bits: u64,
    is_used: bool,
}

impl TryRng for Generator {
    type Error = Infallible;

    #[inline(always)]
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        if std::mem::replace(&mut self.is_used, true) {
            self.bits = Stream(self.bits).bits(0);
        }
        Ok(self.bits)
    }

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        self.try_next_u64().map(|bits| (bits >> 32) as u32)
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        for chunk in bytes.chunks_mut(8) {
            chunk.copy_from_slice(&self.try_next_u64()?.to_le_bytes()[..chunk.len()]);
        }
        Ok(())
    }
}

#[inline(always)]
fn mix(z: u64) -> u64 {
    ROUNDS.into_iter().fold(fold(z, 30), round)
}

#[inline(always)]
fn round(z: u64, (factor, shift): (u64, u32)) -> u64 {
    fold(z.wrapping_mul(factor), shift)
}

#[inline(always)]
fn fold(z: u64, shift: u32) -> u64 {
    z ^ (z >> shift)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stream_is_splitmix64() {
        // The reference implementation's first outputs for the seed 1234567.
        let expected = [6457827717110365317, 3203168211198807973, 9817491932198370423];
        assert_eq!([0, 1, 2].map(|position| Stream(1234567).bits(position)), expected);
    }

    #[test]
    fn many_normal_draws_at_once_are_the_librarys_to_the_last_bit() {
        let (stream, positions) = (Stream(7), Vec::from_iter(0..300_007));
        let drawn = stream.plain_normals(&positions).into_iter().zip(0..);
        let plain: Vec<_> = drawn.filter(|(value, _)| !value.is_nan()).collect();
        assert!(plain.len() > 294_000 && plain.iter().all(|&(x, at)| x == stream.normal(at)));
    }

    #[test]
    fn purposes_are_uncorrelated_and_draws_have_their_moments() {
        let n = 200_000;
        let (a, b) = (Stream(0).branch(1), Stream(0).branch(2));
        let mean = |f: &dyn Fn(u32) -> f64| (0..n).map(f).sum::<f64>() / f64::from(n);
        let error = 4.0 / f64::from(n).sqrt();
        assert!((mean(&|k| a.uniform(k)) - 0.5).abs() < error / 12f64.sqrt());
        assert!(mean(&|k| a.normal(k)).abs() < error);
        assert!((mean(&|k| a.normal(k).powi(2)) - 1.0).abs() < error * 2f64.sqrt());
        assert!(mean(&|k| a.normal(k) * b.normal(k)).abs() < error);
        assert!(mean(&|k| a.normal(k) * a.normal(k + 1)).abs() < error);
    }
}
