//! The loads that results show: those of the steps, less the term that alternates with the order
//! of the sweeps.
//!
//! A wall meets the gas before the other sweep in one step, and after it in the next. So a step's
//! load F is off by a splitting error of alternating sign, which the centred mean
//! G = (F₋ + 2F + F₊) / 4 cancels. Over a block of steps the impulse of G differs from the true
//! one by a remainder from the block's two ends. The rows take that in proportion to what the mean
//! changed in them:
//!
//! ```text
//! shown = G + θ |F − G|,    θ = Σ (F − G) dt / Σ |F − G| dt
//! ```
//!
//! So every block has exactly the true impulse, and a steady load stays as it is. The price is that
//! rows are held back until their block is complete.

use serde::{Deserialize, Serialize};

use super::BodyRecord;
use super::algebra::{Vector3, add_scaled};

/// The steps in a block. The longer it is, the smaller is each row's part of the remainder.
const BLOCK: usize = 32;
/// Blocks are shortened, to no less than four steps, to hold about this many records.
const BLOCK_RECORDS: usize = 1 << 14;

/// The bodies at the end of a step.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct BodyRow {
    pub time: f64,
    pub dt: f64,
    pub bodies: Vec<BodyRecord>,
}

impl BodyRow {
    fn load(&self, body: usize) -> Vector3 {
        let BodyRecord { force: [fx, fy], torque, .. } = self.bodies[body];
        [fx, fy, torque]
    }
}

/// The rows that are held back. What comes out depends only on the steps and on where
/// [`LoadHistory::flush`] is called.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct LoadHistory {
    held: Vec<BodyRow>,
    /// Each body's load in the step before those; empty at the start.
    previous: Vec<Vector3>,
}

impl LoadHistory {
    /// Takes the row of a step, and returns those that are now final.
    pub fn push(&mut self, row: BodyRow) -> Vec<BodyRow> {
        let block = 2 * (BLOCK_RECORDS / row.bodies.len().max(1) / 2).clamp(2, BLOCK / 2);
        self.held.push(row);
        // A whole block stays behind, so that the one before a frame is never short.
        if self.held.len() < 2 * block { Vec::new() } else { self.release(block) }
    }

    /// Returns all rows that are held, which makes the impulse exact up to the last of them.
    pub fn flush(&mut self) -> Vec<BodyRow> {
        self.release(self.held.len())
    }

    /// Whether a saved history is one of this many bodies.
    pub fn fits(&self, bodies: usize) -> bool {
        [0, bodies].contains(&self.previous.len())
            && self.held.iter().all(|row| row.bodies.len() == bodies)
    }

    /// A body's load in each held step. The last step may be cut short to land on a frame, and then
    /// has another splitting error; the last whole step of its order stands in for it.
    fn whole_step_loads(&self, body: usize) -> Vec<Vector3> {
        let mut loads: Vec<_> = self.held.iter().map(|row| row.load(body)).collect();
        if let ([.., same_order, _, load], [.., before, last]) = (&mut loads[..], &self.held[..]) {
            // A steep power and no threshold, so that rounding cannot decide between the two.
            let shortness = 1.0 - (last.dt / before.dt).min(1.0).powi(8);
            *load = add_scaled(*load, shortness, add_scaled(*same_order, -1.0, *load));
        }
        loads
    }

    fn release(&mut self, count: usize) -> Vec<BodyRow> {
        let mut rows = self.held[..count].to_vec();
        let Some(bodies) = rows.first().map(|row| row.bodies.len()) else { return rows };
        let mut previous = Vec::with_capacity(bodies);
        for body in 0..bodies {
            let loads = self.whole_step_loads(body);
            let means = (0..count).map(|step| {
                let before = step.checked_sub(1).map_or(self.previous.get(body), |k| loads.get(k));
                centred_mean(before, loads[step], loads.get(step + 1))
            });
            let steps = Vec::from_iter(rows.iter().zip(means).map(|(row, mean)| Averaged {
                dt: row.dt,
                mean,
                removed: add_scaled(row.load(body), -1.0, mean),
            }));
            let weights = [0, 1, 2].map(|k| remainder_weight(&steps, k));
            for (row, Averaged { mean, removed, .. }) in rows.iter_mut().zip(steps) {
                let [fx, fy, torque] = [0, 1, 2].map(|k| mean[k] + weights[k] * removed[k].abs());
                (row.bodies[body].force, row.bodies[body].torque) = ([fx, fy], torque);
            }
            previous.push(loads[count - 1]);
        }
        self.previous = previous;
        self.held.drain(..count);
        rows
    }
}

/// A step's load as G and F − G.
struct Averaged {
    dt: f64,
    mean: Vector3,
    removed: Vector3,
}

/// G. Where one neighbour is missing, the other stands for both.
fn centred_mean(before: Option<&Vector3>, load: Vector3, after: Option<&Vector3>) -> Vector3 {
    let [a, b] = [before.or(after), after.or(before)].map(|other| other.unwrap_or(&load));
    [0, 1, 2].map(|k| 0.5 * load[k] + 0.25 * (a[k] + b[k]))
}

/// θ for the component `k`.
fn remainder_weight(steps: &[Averaged], k: usize) -> f64 {
    let impulses = || steps.iter().map(|step| step.dt * step.removed[k]);
    let size: f64 = impulses().map(f64::abs).sum();
    if size > 0.0 { impulses().sum::<f64>() / size } else { 0.0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What is shown of these steps, each a length and a force, with a frame after the last.
    fn shown(steps: &[[f64; 2]]) -> Vec<f64> {
        let (mut history, mut rows) = (LoadHistory::default(), Vec::new());
        for &[dt, force] in steps {
            let body = BodyRecord { force: [force, 0.0], ..BodyRecord::default() };
            rows.extend(history.push(BodyRow { time: 0.0, dt, bodies: vec![body] }));
        }
        rows.extend(history.flush());
        let forces: Vec<_> = rows.iter().map(|row| row.bodies[0].force[0]).collect();
        assert_eq!(forces.len(), steps.len());
        let gained = steps.iter().zip(&forces).map(|([dt, force], shown)| dt * (shown - force));
        assert!(gained.sum::<f64>().abs() < 1e-12);
        forces
    }

    #[test]
    fn an_alternating_term_goes_whatever_the_last_step() {
        for count in 95..132 {
            for last in [1.0, 0.9, 0.5, 1e-9] {
                let step = |k: usize| {
                    let dt = if k + 1 == count { last } else { 1.0 };
                    [dt, 3.0 + if k.is_multiple_of(2) { dt } else { -dt }]
                };
                let forces = shown(&Vec::from_iter((0..count).map(step)));
                assert!(forces.iter().all(|force| (force - 3.0).abs() < 0.07), "{forces:?}");
            }
        }
    }

    #[test]
    fn a_jump_is_spread_over_one_more_step_each_way_and_does_not_overshoot() {
        for jump in 0..100 {
            let steps = Vec::from_iter((0..100).map(|k| [1.0, f64::from(k >= jump)]));
            for (k, force) in (0..).zip(shown(&steps)) {
                let range = f64::from(k > jump)..=f64::from(k + 1 >= jump);
                assert!(range.contains(&force), "{force} in step {k}, for a jump in {jump}");
            }
        }
    }
}
