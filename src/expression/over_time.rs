//! What a formula does during an interval of time, however brief its pulses or sudden its jumps.
//!
//! Samples alone can miss a pulse, and interval bounds alone can be far too wide. So the interval
//! is bisected wherever its bounds allow more than its samples show.

use std::collections::VecDeque;

use super::{Bounds, Expression};

/// The most subintervals that are looked at. Each jump or singular point takes about 80.
const MAX_INTERVALS: usize = 2000;
/// No subinterval is shorter than this fraction of the whole.
const MIN_FRACTION: f64 = 1e-12;
/// The outer two of the three Gauss points on 0..1, with their weights.
const GAUSS_NODES: [(f64, f64); 2] =
    [(0.1127016653792583, 5.0 / 18.0), (0.8872983346207417, 5.0 / 18.0)];

/// A formula as a function of the time alone.
#[derive(Clone, Copy)]
pub(crate) struct OverTime<'a> {
    formula: &'a Expression,
    /// The values of the variables before the time.
    position: &'a [f64],
}

impl Expression {
    /// The formula at a `position` of up to three variables. The variable after those is the time.
    pub fn over_time<'a>(&'a self, position: &'a [f64]) -> OverTime<'a> {
        OverTime { formula: self, position }
    }
}

impl OverTime<'_> {
    fn is_steady(&self) -> bool {
        !self.formula.uses(self.position.len())
    }

    fn at(&self, time: f64) -> f64 {
        let mut variables = [time; 4];
        variables[..self.position.len()].copy_from_slice(self.position);
        self.formula.evaluate(&variables)
    }

    fn bounds(&self, start: f64, length: f64) -> Bounds {
        let mut variables = [Bounds::between(start, start + length); 4];
        for (variable, &value) in variables.iter_mut().zip(self.position) {
            *variable = Bounds::between(value, value);
        }
        self.formula.bounds(&variables)
    }

    /// A magnitude above `threshold` that the formula reaches within `duration` of `start`, if any.
    pub fn magnitude_above(&self, threshold: f64, start: f64, duration: f64) -> Option<f64> {
        let mut pending = VecDeque::from([(start, duration)]);
        for _ in 0..MAX_INTERVALS {
            let (start, length) = pending.pop_front()?;
            let half = 0.5 * length;
            let magnitude = self.at(start + half).abs();
            if magnitude > threshold && magnitude.is_finite() {
                return Some(magnitude);
            }
            let Bounds { least, most, .. } = self.bounds(start, length);
            if most.max(-least) > threshold && half > MIN_FRACTION * duration {
                pending.extend([(start, half), (start + half, half)]);
            }
        }
        None
    }

    /// The mean over `duration` from `start`, by adaptive Gauss quadrature. A subinterval is split
    /// until its integral is good to about `tolerance`.
    pub fn mean(&self, start: f64, duration: f64, tolerance: f64) -> f64 {
        if self.is_steady() {
            return self.at(start);
        }
        let (mut pending, mut mean) = (VecDeque::from([(start, duration)]), 0.0);
        let mut intervals = 1;
        while let Some((start, length)) = pending.pop_front() {
            let half = 0.5 * length;
            let (estimate, error) = self.quadrature(start, length);
            if error * length > tolerance
                && half > MIN_FRACTION * duration
                && intervals < MAX_INTERVALS
            {
                pending.extend([(start, half), (start + half, half)]);
                intervals += 2;
            } else {
                mean += estimate * (length / duration);
            }
        }
        mean
    }

    /// The mean over one interval by the three-point Gauss rule, and a measure of its error.
    fn quadrature(&self, start: f64, length: f64) -> (f64, f64) {
        let samples = [0.0, GAUSS_NODES[0].0, 0.5, GAUSS_NODES[1].0, 1.0];
        let samples = samples.map(|fraction| self.at(start + fraction * length));
        // As departures from the middle, so that a constant has exactly its own mean.
        let [first, a, _, b, last] = samples.map(|value| value - samples[2]);
        let (gauss, simpson) = (GAUSS_NODES[0].1 * a + GAUSS_NODES[1].1 * b, (first + last) / 6.0);

        let bounds = self.bounds(start, length);
        let least = samples.into_iter().fold(f64::INFINITY, f64::min);
        let most = samples.into_iter().fold(f64::NEG_INFINITY, f64::max);
        let unseen = (bounds.most - most).max(least - bounds.least);
        let error = if bounds.rough {
            bounds.most - bounds.least
        } else if unseen > 0.05 * most.max(-least) {
            unseen
        } else {
            // Simpson's error is of fourth order and Gauss's of sixth, so the latter is about the
            // power 3/2 of the former, relative to the values.
            let difference = (gauss - simpson).abs();
            difference * (difference / most.max(-least).max(f64::MIN_POSITIVE)).sqrt()
        };
        (samples[2] + gauss, error)
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;

    #[test]
    fn pulses_and_jumps_have_their_exact_integrals() {
        for (text, integral) in [
            ("if(t > 0.31 and t < 0.3101, 5, 0)", 5e-4),
            ("exp(-((t - 0.7) / 1e-5)^2)", 1e-5 * PI.sqrt()),
            ("1 + 3 * max(0, 1 - 1000 * abs(t - 0.2))", 1.003),
            ("if(t < 0.6, 0, (t - 0.6)^3)", 0.0064),
            ("sin(200 * t)", (1.0 - 200f64.cos()) / 200.0),
        ] {
            let mean = Expression::spelt(text, &["t"]).over_time(&[]).mean(0.0, 1.0, 1e-10);
            assert!((mean - integral).abs() < 1e-9, "{text} has the mean {mean}");
        }
    }

    #[test]
    fn a_pulse_is_found_and_wide_bounds_raise_no_alarm() {
        let above = |text| {
            Expression::spelt(text, &["x", "t"]).over_time(&[2.0]).magnitude_above(1.5, 0.0, 1.0)
        };
        assert_eq!(above("if(abs(t - 0.3) < 1e-8, -x, 0)"), Some(2.0));
        assert_eq!(above("if(abs(t - 1.3) < 0.1, -x, 0)"), None);
        assert_eq!(above("sin(t - 0.3) / (t - 0.3)"), None);
        assert_eq!(above("5 * t * (1 - t)"), None);
    }
}
