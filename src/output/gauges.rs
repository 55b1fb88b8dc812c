//! What a blast engineer reads off a probe's record.

use std::collections::BTreeMap;
use std::io;
use std::path::Path;

use serde::Serialize;

use super::table::scan;
use crate::case::Case;

/// A rise of this share of the peak is taken for a wave.
const ONSET: f64 = 0.02;

/// A front has passed once its slope falls to this share of its steepest.
const LEVELLED: f64 = 0.02;

/// A probe's record in four numbers. Overpressure is the excess over the first sample.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Gauge {
    /// What was read: `p`, or the first variable of a model that has no pressure.
    pub variable: &'static str,
    /// When the first front had risen half way; `None` if none came.
    pub arrival_time: Option<f64>,
    /// The largest overpressure.
    pub peak_overpressure: f64,
    /// When that occurred; `None` if no front came.
    pub peak_time: Option<f64>,
    /// The integral over time of the overpressure, where it is positive.
    pub impulse: f64,
}

/// Reduces one record in two passes, so that none is held whole: the second needs the peak.
#[derive(Clone, Debug, Default)]
struct Reading {
    ambient: Option<f64>,
    /// Time and overpressure, as are the samples below.
    peak: [f64; 2],
    impulse: f64,
    previous: Option<[f64; 2]>,
    /// The first front, from the last sample before its onset.
    front: Vec<[f64; 2]>,
    steepest: f64,
    front_passed: bool,
}

impl Reading {
    fn integrate(&mut self, time: f64, value: f64) {
        if value.is_nan() {
            // The probe is inside a body.
            self.previous = None;
            return;
        }
        let excess = value - *self.ambient.get_or_insert(value);
        if excess > self.peak[1] {
            self.peak = [time, excess];
        }
        if let Some([before, earlier]) = self.previous.replace([time, excess]) {
            self.impulse += 0.5 * (earlier.max(0.0) + excess.max(0.0)) * (time - before);
        }
    }

    // A later reflection may be many times stronger than the first front, so half of the peak
    // would be the wrong mark for its arrival.
    fn follow_front(&mut self, time: f64, value: f64) {
        let excess = value - self.ambient.unwrap_or(f64::NAN);
        if self.front_passed || excess.is_nan() {
            return;
        }
        if let Some(&[before, earlier]) = self.front.last() {
            let slope = (excess - earlier) / (time - before);
            if self.front.len() == 1 && excess < ONSET * self.peak[1] {
                self.front.clear();
            } else if slope < LEVELLED * self.steepest {
                self.front_passed = true;
                return;
            } else {
                self.steepest = self.steepest.max(slope);
            }
        }
        self.front.push([time, excess]);
    }

    fn gauge(&self, variable: &'static str, noise: f64) -> Gauge {
        let is_wave = self.peak[1] > noise * self.ambient.unwrap_or(0.0).abs();
        let half = 0.5 * self.front.last().map_or(0.0, |top| top[1]);
        let crossing = self.front.array_windows().find(|[_, after]| after[1] >= half);
        let arrival = crossing.map(|&[[t0, p0], [t1, p1]]| {
            t0 + (t1 - t0) * ((half - p0) / (p1 - p0)).clamp(0.0, 1.0)
        });
        Gauge {
            variable,
            arrival_time: arrival.filter(|_| is_wave),
            peak_overpressure: self.peak[1],
            peak_time: is_wave.then_some(self.peak[0]),
            impulse: self.impulse,
        }
    }
}

/// Reads `probes.csv`. A rise under `noise` times the ambient value is rounding, not a wave.
pub(crate) fn read(path: &Path, case: &Case, noise: f64) -> io::Result<BTreeMap<String, Gauge>> {
    let probes = &case.output.probes;
    let variables = case.model.variables();
    let variable = if variables.contains(&"p") { "p" } else { variables[0] };
    let mut readings = vec![Reading::default(); probes.len()];
    if !probes.is_empty() {
        for pass in [Reading::integrate, Reading::follow_front] {
            let visit = |probe: usize, row: &[f64]| pass(&mut readings[probe], row[0], row[1]);
            scan(path, probes.len(), &["t", variable], visit)?;
        }
    }
    let gauges = readings.iter().map(|reading| reading.gauge(variable, noise));
    Ok(probes.iter().map(|probe| probe.name.clone()).zip(gauges).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn gauge_of(pressure: impl Fn(f64) -> f64) -> Gauge {
        let mut reading = Reading::default();
        for pass in [Reading::integrate, Reading::follow_front] {
            (0..=1000)
                .map(|k| f64::from(k) / 1000.0)
                .for_each(|t| pass(&mut reading, t, pressure(t)));
        }
        reading.gauge("p", 1e-12)
    }

    #[test]
    fn the_first_front_arrives_although_its_reflection_is_stronger() {
        let front = |t: f64, at: f64| 0.5 + 0.5 * ((t - at) / 0.004).tanh();
        let gauge = gauge_of(|t| {
            1.0 + front(t, 0.3) + 7.0 * front(t, 0.6) - 8.0 * front(t, 0.8) - 0.5 * front(t, 0.9)
        });
        assert!((gauge.arrival_time.unwrap() - 0.3).abs() < 1e-4);
        assert!((gauge.peak_overpressure - 8.0).abs() < 1e-9);
        assert!((gauge.impulse - (0.3 + 8.0 * 0.2)).abs() < 2e-3);
    }

    #[test]
    fn rounding_is_not_a_wave() {
        assert_eq!(gauge_of(|t| 1.0 + 1e-15 * (90.0 * t).sin()).arrival_time, None);
    }
}
