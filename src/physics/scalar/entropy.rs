//! The entropy solution of a Riemann problem, from the convex hull of the flux. Host only.
//!
//! Where u rises from left to right the solution follows the lower hull of the flux, and where it
//! falls the upper one. The hull's chords are jumps, and its arcs are fans.

use super::Flux;
use crate::physics::{Pattern, State, Wave, find_root};

/// The hull is found among this many pieces; its points of contact are then refined to round-off.
const PIECES: usize = 4096;

/// The waves from left to right, each with the values of u on its two sides.
pub(super) struct EntropySolution {
    flux: Flux,
    right: f64,
    waves: Vec<(Wave, [f64; 2])>,
}

/// The indices of the corners of the lower hull of equally spaced heights.
fn lower_hull(heights: &[f64]) -> Vec<usize> {
    let noise = 8.0 * f64::EPSILON * heights.iter().fold(0.0, |most: f64, f| most.max(f.abs()));
    let mut hull: Vec<usize> = Vec::new();
    for (next, height) in heights.iter().enumerate() {
        while let [.., a, b] = hull[..] {
            let chord = heights[a] + (height - heights[a]) * (b - a) as f64 / (next - a) as f64;
            if heights[b] < chord - noise {
                break;
            }
            hull.pop();
        }
        hull.push(next);
    }
    hull
}

impl EntropySolution {
    pub fn new(flux: &Flux, left: f64, right: f64) -> Self {
        let mut solution = Self { flux: flux.clone(), right, waves: Vec::new() };
        if left == right {
            return solution;
        }
        let index = |k: usize| match k {
            PIECES.. => right,
            _ => left + (right - left) * k as f64 / PIECES as f64,
        };
        let sign = (right - left).signum();
        let heights: Vec<f64> = (0..=PIECES).map(|k| sign * flux.at(index(k))).collect();
        let secant = |[a, b]: [f64; 2]| (flux.at(b) - flux.at(a)) / (b - a);
        let mut reached = left;
        for edge in lower_hull(&heights).windows(2).filter(|edge| edge[1] > edge[0] + 1) {
            let mut ends = [index(edge[0]), index(edge[1])];
            // The secant is stationary at a tangent, so this converges quadratically.
            for _ in 0..4 {
                let speed = secant(ends);
                for (end, &k) in ends.iter_mut().zip(edge).filter(|(_, k)| *k % PIECES != 0) {
                    // Along a straight piece of the flux, lean toward the piece's far corner.
                    let lean = 1e-13 * speed.abs() + f64::MIN_POSITIVE;
                    let target = if k == edge[0] { speed - lean } else { speed + lean };
                    let gap = |u| flux.speed(u) - target;
                    *end = find_root(gap, index(k - 1), index(k + 1)).unwrap_or(*end);
                }
            }
            solution.add_fan([reached, ends[0]], right - left);
            let speed = secant(ends);
            let inner = [0.1, 0.5, 0.9].map(|fraction| ends[0] + fraction * (ends[1] - ends[0]));
            let linear = inner.iter().all(|&u| (flux.speed(u) - speed).abs() <= 1e-9 * speed.abs());
            solution
                .waves
                .push((Wave::jump(if linear { "contact" } else { "shock" }, speed), ends));
            reached = ends[1];
        }
        solution.add_fan([reached, right], right - left);
        solution
    }

    /// Adds the fan between two values, unless it is a mere corner of the whole `jump`.
    fn add_fan(&mut self, [a, b]: [f64; 2], jump: f64) {
        if (b - a) / jump < 1e-9 {
            return;
        }
        // At a kink of the flux, the speed that counts is the one just inside the fan.
        let inset = 1e-14 * a.abs().max(b.abs()) * jump.signum();
        let fan = Wave::fan(self.flux.speed(a + inset), self.flux.speed(b - inset));
        self.waves.push((fan, [a + inset, b - inset]));
    }

    /// The value on the ray x/t.
    pub fn sample(&self, ray: f64) -> f64 {
        match self.waves.iter().find(|(wave, _)| ray < wave.speeds[1]) {
            None => self.right,
            Some(&(wave, [a, _])) if ray <= wave.speeds[0] => a,
            Some(&(_, [a, b])) => find_root(|u| self.flux.speed(u) - ray, a, b).unwrap_or(a),
        }
    }

    pub fn pattern(&self) -> Pattern {
        Pattern {
            waves: self.waves.iter().map(|(wave, _)| *wave).collect(),
            states: self.waves.iter().skip(1).map(|(_, [u, _])| State::new([*u])).collect(),
        }
    }
}
