//! Who cancels, and when.

use super::arrange;
use super::context::Context;
use super::pick::{count_below, gather, indices_where};
use crate::engine::random::{Purpose, Stream};

/// A cohort's draws for cancelling. A saver leaves once the cohort's chance of having stayed so long
/// falls below its draw, so one draw at entry serves for any rates and any shocks.
#[derive(Clone, Copy)]
pub(super) struct CancelLuck(Stream);

impl CancelLuck {
    const BITS: u32 = 24;

    pub fn new(at: Context<'_>) -> Self {
        Self(at.world.luck.of_cohort(at.cohort, Purpose::Cancel))
    }

    #[inline(always)]
    fn in_bits(bits: u64) -> i32 {
        (bits >> (64 - Self::BITS)) as i32
    }

    #[inline]
    pub fn of_one(self, position: u32) -> i32 {
        Self::in_bits(self.0.bits(position))
    }

    pub fn of(self, positions: &[u32]) -> Vec<i32> {
        self.0.each(positions, Self::in_bits)
    }

    /// The highest draw that stays at this `survival`. A draw stands for the middle of its step.
    pub fn limit(survival: f64) -> i32 {
        match survival * f64::from(1 << Self::BITS) - 0.5 {
            ..0.0 => -1,
            draw => draw as i32,
        }
    }

    /// The indices of the draws that are above a limit.
    pub fn above(lucks: &[i32], limit: i32) -> Vec<u16> {
        indices_where(lucks, move |luck| luck > limit)
    }

    /// The indices of the savers at these positions who have cancelled at this `survival`.
    pub fn gone(self, positions: &[u32], survival: f64) -> Vec<u16> {
        if survival < 1.0 {
            Self::above(&self.of(positions), Self::limit(survival))
        } else {
            Vec::new()
        }
    }
}

/// Those of some savers who cancel in each of the coming quarters.
pub(super) struct Leavers {
    indices: Vec<u16>,
    ends: [u32; 256],
}

impl Leavers {
    /// For `quarters` after the context's, at whose end the cohort's chance is `survival`.
    pub fn new(positions: &[u32], at: Context<'_>, mut survival: f64, quarters: u8) -> Self {
        let limit = |ahead: u8| {
            survival = at.at(at.quarter + u32::from(ahead)).next_survival(survival);
            CancelLuck::limit(survival)
        };
        let limits: Vec<i32> = (0..quarters).map(limit).collect();
        let lucks = if survival < 1.0 { CancelLuck::new(at).of(positions) } else { Vec::new() };
        let leaving = CancelLuck::above(&lucks, CancelLuck::limit(survival));
        let stayed: Vec<i32> =
            count_below(&gather(&lucks, &leaving), &limits, -1, |luck, limit| luck <= limit);
        let (order, ends) = arrange::sort(&Vec::from_iter(stayed.iter().map(|&n| n as u8)), 0);
        Self { indices: order.iter().map(|&at| leaving[at as usize]).collect(), ends }
    }

    /// The indices of those who cancel within so many quarters, the earliest first.
    #[inline]
    pub fn within(&self, quarters: usize) -> &[u16] {
        &self.indices[..quarters.checked_sub(1).map_or(0, |last| self.ends[last] as usize)]
    }

    /// The indices of those who cancel after staying so many quarters.
    #[inline]
    pub fn after(&self, quarters: usize) -> &[u16] {
        &self.within(quarters + 1)[self.within(quarters).len()..]
    }
}
