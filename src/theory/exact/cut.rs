//! The search for the lowest cut at which the pool is not negative.
//!
//! It starts with every slice allocated at its tariff's minimum and lets the lowest-ranked wait one
//! quarter more, again and again. That visits every cut in order, so it needs no monotony.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::NoSteadyState;
use super::life::{Life, Saver};
use super::slices::Slice;
use crate::machine::parallel;
use crate::scenario::Allocation;

/// Who is allocated: everyone above a place in the queue, and a share of those exactly at it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Cut {
    /// Every eligible saver.
    Minimum,
    At {
        place: Place,
        share: f64,
    },
}

/// The bits of a rank, which order as the rank does, and the age that breaks ties.
type Place = (u64, u32);

impl Cut {
    pub fn share_served(self, rank: f64, age: u32) -> f64 {
        match self {
            Self::At { place, share } if (rank.to_bits(), age) == place => share,
            Self::At { place, .. } if (rank.to_bits(), age) < place => 0.0,
            _ => 1.0,
        }
    }

    /// The lowest cut that the pool can pay for, with the standby funds for those whom they serve.
    pub fn lowest(lives: &[Life<'_>]) -> Result<Self, NoSteadyState> {
        let Life { allocation, growth, .. } = lives[0];
        let unaided = Self::search(lives, allocation, 0.0);
        let Some(standby) = allocation.standby else { return unaided };
        match unaided {
            Ok(Self::Minimum) => unaided,
            Ok(Self::At { place: (rank, _), .. }) if rank < standby.from.to_bits() => unaided,
            // A limit on the opening deposits adds to the pool as a lower reserve would. No limit
            // is as if others financed every loan.
            _ => {
                let aided = match standby.limit {
                    Some(limit) => {
                        Allocation { reserve: allocation.reserve - limit / growth, ..allocation }
                    }
                    None => Allocation { outside_funds: 1.0, ..allocation },
                };
                Self::search(lives, aided, standby.from)
            }
        }
    }

    /// The lowest cut, from the rank `floor` up, at which the pool of this allocation suffices.
    fn search(
        lives: &[Life<'_>],
        allocation: Allocation,
        floor: f64,
    ) -> Result<Self, NoSteadyState> {
        let slices: Vec<_> = lives
            .iter()
            .flat_map(|life| life.slices.iter().map(move |&slice| (life, slice)))
            .collect();
        let courses = parallel::map(slices.chunks(64), |some| {
            Vec::from_iter(some.iter().map(|&(life, at)| Course::at_minimum(life, at, allocation)))
        });
        let mut courses = courses.into_iter().flatten().collect::<Result<Vec<_>, _>>()?;
        let mut lowest = Self::Minimum;
        for course in &mut courses {
            while course.place.is_some_and(|(rank, _)| rank < floor.to_bits()) {
                course.wait()?;
                lowest = Self::At { place: (floor.to_bits(), 0), share: 1.0 };
            }
        }
        let total = |courses: &[Course<'_>]| courses.iter().map(|course| course.pool).sum::<f64>();
        let rounding =
            Allocation::ROUNDING * courses.iter().map(|c| c.entering * c.held).sum::<f64>();

        let mut pool = total(&courses);
        if pool >= -rounding {
            return Ok(lowest);
        }
        let entry = |(index, course): (usize, &Course<'_>)| Some(Reverse((course.place?, index)));
        let mut queue: BinaryHeap<_> = courses.iter().enumerate().filter_map(entry).collect();
        while let Some(&Reverse((place, lowest))) = queue.peek() {
            let (mut gain, mut paying) = (0.0, false);
            while let Some(&Reverse((_, index))) = queue.peek().filter(|next| next.0.0 == place) {
                queue.pop();
                let course = &mut courses[index];
                paying |= course.life.behaviour.defer_share() < 1.0;
                let before = course.pool;
                course.wait()?;
                gain += course.pool - before;
                queue.extend(entry((index, course)));
            }
            pool += gain;
            if pool >= -rounding {
                // Allocating those who all defer costs nothing, so the pool cannot hold them back.
                if !paying {
                    let group = &courses[lowest].life.behaviour.group;
                    return Err(NoSteadyState::NotHeldBack(group.name.clone()));
                }
                let surplus = total(&courses);
                let share = if surplus > rounding { (surplus / gain).min(1.0) } else { 0.0 };
                return Ok(Self::At { place, share });
            }
        }
        Err(NoSteadyState::PoolNeverSuffices)
    }
}

/// One slice, allocated at the age it has now.
struct Course<'a> {
    life: &'a Life<'a>,
    allocation: Allocation,
    /// Its share of the new contract sum.
    entering: f64,
    saver: Saver,
    /// What is left of the cohort, weighted by `p^−age`.
    weight: f64,
    /// Its weighted balances at all earlier ages.
    held: f64,
    /// What a unit that defers adds to the pool, for the next ages, the present one last.
    deferring: Vec<f64>,
    /// `None` once all have cancelled.
    place: Option<Place>,
    /// What the slice adds to the pool.
    pool: f64,
}

impl<'a> Course<'a> {
    /// So many ages' values of deferring are computed in one go.
    const AGES_AHEAD: usize = 64;

    fn at_minimum(
        life: &'a Life<'a>,
        slice: Slice,
        allocation: Allocation,
    ) -> Result<Self, NoSteadyState> {
        let (saver, _) = life.open(slice);
        let mut course = Self {
            life,
            allocation,
            entering: life.entering(slice).sum,
            saver,
            weight: 1.0,
            held: 0.0,
            deferring: Vec::new(),
            place: None,
            pool: 0.0,
        };
        course.wait()?;
        Ok(course)
    }

    /// Moves on to the next age at which the slice is eligible.
    fn wait(&mut self) -> Result<(), NoSteadyState> {
        let life = self.life;
        let gone = loop {
            self.held += self.weight * self.saver.account.balance;
            let (_, cancel) = life.grow_older(&mut self.saver);
            self.weight *= cancel.complement() / life.growth;
            let gone = life.is_gone(self.weight, &self.saver)?;
            if gone || self.saver.eligible {
                break gone;
            }
        };
        self.place = (!gone).then(|| (life.rank(&self.saver).to_bits(), self.saver.age));
        let later = if gone { 0.0 } else { self.weight * self.allocated_now()? };
        self.pool = self.entering * (self.allocation.cost(self.held, 0.0) + later);
        Ok(())
    }

    /// What a unit allocated at the present age adds to the pool from then on.
    fn allocated_now(&mut self) -> Result<f64, NoSteadyState> {
        let paid_out = self.paid_out(self.saver.account.balance)?;
        let defer_share = self.life.behaviour.defer_share();
        if defer_share == 0.0 {
            return Ok(paid_out);
        }
        if self.life.behaviour.tariff.terminate_after.is_some() {
            self.deferring = vec![self.value_until_termination()?];
        } else if self.deferring.is_empty() {
            self.deferring = self.values_of_deferring()?;
        }
        let deferring = self.deferring.pop().unwrap_or_default();
        Ok((1.0 - defer_share) * paid_out + defer_share * deferring)
    }

    /// Backwards from the age by which all have called:
    /// `V(k) = (1 − reserve)·balance(k) + stays(k+1)·(call·paid_out(k+1) + (1 − call)·V(k+1))`.
    fn values_of_deferring(&self) -> Result<Vec<f64>, NoSteadyState> {
        let life = self.life;
        let call = life.call;
        let (mut saver, mut weight, mut ahead) = (self.saver, 1.0, Vec::new());
        while !life.is_gone(weight, &saver)? {
            let held = self.allocation.cost(saver.account.balance, 0.0);
            let stays = life.grow_older(&mut saver).1.complement() / life.growth;
            ahead.push((held, stays, saver.account.balance));
            if stays == 0.0 {
                break;
            } else if ahead.len() >= Self::AGES_AHEAD {
                weight *= stays * call.complement();
            }
        }
        let mut values = Vec::with_capacity(Self::AGES_AHEAD);
        let mut value = 0.0;
        for (k, &(held, stays, balance)) in ahead.iter().enumerate().rev() {
            value = held + stays * (call.0 * self.paid_out(balance)? + call.complement() * value);
            if k < Self::AGES_AHEAD {
                values.push(value);
            }
        }
        Ok(values)
    }

    /// The same value at the present age alone, summed forwards until the society terminates.
    fn value_until_termination(&self) -> Result<f64, NoSteadyState> {
        let life = self.life;
        let (mut saver, mut weight, mut value) = (self.saver, 1.0, 0.0);
        while !life.is_gone(weight, &saver)? {
            value += weight * self.allocation.cost(saver.account.balance, 0.0);
            weight *= life.grow_older(&mut saver).1.complement() / life.growth;
            if life.behaviour.tariff.terminates(saver.age - self.saver.age, saver.opening_balance) {
                break;
            }
            value += weight * life.call.0 * self.paid_out(saver.account.balance)?;
            weight *= life.call.complement();
        }
        Ok(value)
    }

    /// What a unit paid out at this balance adds to the pool from then on: its loans, negated.
    fn paid_out(&self, balance: f64) -> Result<f64, NoSteadyState> {
        Ok(-self.allocation.cost(0.0, self.life.loans_outstanding(balance)?))
    }
}
