//! Looks ahead at the sides that depend on the time, so that no step passes over what they do.
//!
//! A step holds the ghost cells as they are at its start. So the run is divided, once, into
//! intervals: by bisection, wherever the formulas change much or might hide a pulse. From those come
//! the times that steps must end on, and the signals that the step must allow for in between.

use std::collections::VecDeque;

use super::ghosts;
use crate::backend::{Moment, Problem};
use crate::case::Case;
use crate::expression::{Bounds, Expression};
use crate::scheme::{Boundaries, Reduction};

/// The intervals that the run is first divided into, and the most that it ends with.
const FIRST_INTERVALS: usize = 64;
const MOST_INTERVALS: usize = 4096;
/// No interval is shorter than this fraction of the run.
const LEAST_FRACTION: f64 = 1e-11;
/// The most faces of one condition whose signals are sampled.
const SAMPLED_FACES: usize = 32;
/// As fractions of a formula's range: a pulse that is looked for, and a change that a step may span.
const LEAST_PULSE: f64 = 0.01;
const MOST_CHANGE: f64 = 0.25;
/// A jump is located to this fraction of a step.
const JUMP_RESOLUTION: f64 = 1.0 / 64.0;

#[derive(Clone, Debug, Default)]
pub(super) struct Schedule {
    /// Increasing.
    stops: Vec<f64>,
    /// The least signals from each time on. They are half of what the sides will come to, so they
    /// shorten a step only where the fluid is far slower than what is about to enter.
    signals: Vec<(f64, [f32; 4])>,
}

/// The signals of the timed sides at one time.
#[derive(Clone, Copy, Default)]
struct Sample {
    time: f64,
    signals: [f32; 4],
    rate: f64,
}

/// A formula over the whole stretch of a side that it serves.
struct Timed<'a> {
    formula: &'a Expression,
    place: [Bounds; 2],
    /// Its largest less its least value over the run.
    range: f64,
}

impl<'a> Timed<'a> {
    fn new(formula: &'a Expression, place: [Bounds; 2], times: &[f64]) -> Option<Self> {
        let timed = Self { formula, place, range: 0.0 };
        let all = times.windows(2).map(|pair| timed.bounds(pair[0], pair[1]));
        let finite = all.filter(|bounds| (bounds.most - bounds.least).is_finite());
        let Bounds { least, most, .. } =
            finite.reduce(|a, b| Bounds::between(a.least.min(b.least), a.most.max(b.most)))?;
        (most - least > 1e-12 * most.abs()).then_some(Self { range: most - least, ..timed })
    }

    fn bounds(&self, start: f64, end: f64) -> Bounds {
        self.formula.bounds(&[self.place[0], self.place[1], Bounds::between(start, end)])
    }

    /// Over its range: how far it may change in an interval, and how far beyond its end values.
    fn changes(&self, start: f64, end: f64) -> [f64; 2] {
        let [whole, a, b] =
            [(start, end), (start, start), (end, end)].map(|(a, b)| self.bounds(a, b));
        let change = (whole.most - whole.least) - (a.most - a.least).max(b.most - b.least);
        let pulse = (whole.most - a.most.max(b.most)).max(a.least.min(b.least) - whole.least);
        [change / self.range, pulse / self.range]
    }
}

impl Schedule {
    pub fn new(case: &Case, problem: &Problem, boundaries: &Boundaries, now: &Moment) -> Self {
        let times = Vec::from_iter(
            (0..=FIRST_INTERVALS).map(|k| case.time.end * k as f64 / FIRST_INTERVALS as f64),
        );
        let (faces, formulas) = timed_parts(case, boundaries, &times);
        if faces.is_empty() || problem.fixed_dt.is_some() {
            return Self::default();
        }
        let (mut scratch, sweeps) = (boundaries.clone(), problem.sweeps(now, 0.0));
        let mut sample = |time: f64| {
            let mut reduction = Reduction::default();
            for &face in &faces {
                // The run will report a state that is not valid when it gets there.
                if ghosts::evaluate(&mut scratch, face, case, time).is_ok() {
                    ghosts::inspect(&scratch, face, (case, problem), &sweeps, &mut reduction);
                }
            }
            let signals =
                reduction.signals.map(|signal| if signal.is_finite() { signal } else { 0.0 });
            Sample { time, signals, rate: problem.scheme.rate(signals) }
        };

        let mut samples = Vec::from_iter(times.iter().map(|&time| sample(time)));
        let mut pending = VecDeque::from_iter(samples.windows(2).map(|pair| (pair[0], pair[1])));
        let mut stops = Vec::new();
        while let Some((a, b)) = pending.pop_front() {
            let changes = formulas.iter().map(|timed| timed.changes(a.time, b.time));
            let [change, pulse] = changes.fold([0.0; 2], |[c, p], [d, q]| [d.max(c), q.max(p)]);
            let (length, fastest) = (b.time - a.time, a.rate.max(b.rate));
            let steps = length * fastest / problem.cfl;
            if change > MOST_CHANGE && steps <= 2.0 {
                stops.extend([a.time, b.time]);
            }
            let unresolved = pulse > LEAST_PULSE
                || (change > MOST_CHANGE && steps > JUMP_RESOLUTION)
                || (fastest > 2.0 * a.rate.min(b.rate) && steps > 1.0);
            if unresolved
                && length > LEAST_FRACTION * case.time.end
                && samples.len() < MOST_INTERVALS
            {
                let middle = sample(a.time + 0.5 * length);
                pending.extend([(a, middle), (middle, b)]);
                samples.push(middle);
            }
        }
        samples.sort_by(|a, b| a.time.total_cmp(&b.time));
        let signals = least_signals(&samples);
        stops.extend(signals.iter().map(|&(start, _)| start));
        stops.sort_by(f64::total_cmp);
        Self { stops, signals }
    }

    /// The first time after `time` that a step must end on.
    pub fn next_stop(&self, time: f64) -> f64 {
        let next = self.stops.partition_point(|&stop| stop <= time);
        self.stops.get(next).copied().unwrap_or(f64::INFINITY)
    }

    /// The least signals from `time` to the next stop.
    pub fn signals(&self, time: f64) -> [f32; 4] {
        let begun = self.signals.partition_point(|&(start, _)| start <= time);
        self.signals[..begun].last().map_or([0.0; 4], |&(_, signals)| signals)
    }
}

/// Some open faces of each condition that depends on the time, and its formulas.
fn timed_parts<'a>(
    case: &Case,
    boundaries: &'a Boundaries,
    times: &[f64],
) -> (Vec<usize>, Vec<Timed<'a>>) {
    let (mut faces, mut formulas) = (Vec::new(), Vec::new());
    for (index, condition) in boundaries.conditions.iter().enumerate().filter(|c| c.1.is_timed()) {
        let own =
            (0..boundaries.open.len()).filter(|&face| boundaries.open[face].condition == index);
        let own: Vec<_> = own.collect();
        let Some((&first, &last)) = own.first().zip(own.last()) else { continue };
        let [a, b] = [first, last].map(|face| boundaries.open[face].beyond(&case.grid, 0.5));
        let place = [0, 1].map(|axis| Bounds::between(a[axis], b[axis]));
        formulas.extend(condition.timed_formulas().filter_map(|f| Timed::new(f, place, times)));
        faces.extend(own.iter().step_by(own.len().div_ceil(SAMPLED_FACES)));
    }
    (faces, formulas)
}

/// Follows the rise of the signals to their peak and their fall after it, in factors of two. Lulls
/// are bridged, so that a side that oscillates does not stop the run in every period.
fn least_signals(samples: &[Sample]) -> Vec<(f64, [f32; 4])> {
    let faster = |a: Sample, b: Sample| if b.rate > a.rate { b } else { a };
    let mut envelope = samples.to_vec();
    let peak = (0..samples.len()).max_by(|&a, &b| samples[a].rate.total_cmp(&samples[b].rate));
    let (rise, fall) = envelope.split_at_mut(peak.unwrap_or(0));
    for k in 1..rise.len() {
        rise[k] = faster(rise[k], rise[k - 1]);
    }
    for k in (1..fall.len()).rev() {
        fall[k - 1] = faster(fall[k - 1], fall[k]);
    }
    // Each stretch of time with its first rate and its fastest sample.
    let mut stretches: Vec<(f64, f64, Sample)> = Vec::new();
    for (start, ends) in samples.iter().zip(envelope.windows(2)) {
        let fastest = faster(ends[0], ends[1]);
        match stretches.last_mut() {
            Some((_, first, most)) if (0.5 * *first..=2.0 * *first).contains(&fastest.rate) => {
                *most = faster(*most, fastest);
            }
            _ => stretches.push((start.time, fastest.rate, fastest)),
        }
    }
    stretches.iter().map(|(start, _, most)| (*start, most.signals.map(|s| 0.5 * s))).collect()
}
