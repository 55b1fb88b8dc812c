//! The shape of a flux over the values that a run can reach, found once before it starts.
//!
//! The solution stays within the range of its initial and boundary values. Knowing the flux's
//! extrema in that range makes Godunov's flux exact for any shape, with no search at the faces.

use super::Flux;
use crate::physics::find_root;

/// The number of pieces that a range is sampled in.
const PIECES: usize = 8192;

/// Every face looks at every extremum, and every cell at every inflection.
const MOST_FEATURES: usize = 200;

/// What a scheme must know of a flux.
#[derive(Clone, Debug)]
pub(super) struct SpeedBounds {
    /// The data's range, with a margin on each side on which the flux is still regular.
    pub domain: [f64; 2],
    /// The largest speed within the data's range. It need not be the speed of any cell: that of
    /// the Buckley-Leverett flux is zero on both sides of the front.
    pub fastest: f64,
    /// Where the flux has a maximum or a minimum.
    pub extrema: Vec<f64>,
    /// Where it turns from convex to concave or back.
    pub inflections: Vec<f64>,
}

fn samples([least, most]: [f64; 2]) -> impl Iterator<Item = f64> {
    (0..PIECES).map(move |k| least + (most - least) * k as f64 / PIECES as f64).chain([most])
}

/// The values where `g` passes from one sign to the other by more than `noise`.
fn sign_changes(g: impl Fn(f64) -> f64, range: [f64; 2], noise: f64) -> Vec<f64> {
    let signed: Vec<(f64, f64)> =
        samples(range).map(|u| (u, g(u))).filter(|(_, value)| value.abs() > noise).collect();
    let changes = signed.windows(2).filter(|pair| (pair[0].1 > 0.0) != (pair[1].1 > 0.0));
    changes.filter_map(|pair| find_root(&g, pair[0].0, pair[1].0)).collect()
}

/// The largest speed in a range, or why there is none.
fn fastest(flux: &Flux, range: [f64; 2]) -> Result<f64, String> {
    let points: Vec<[f64; 3]> = samples(range).map(|u| [u, flux.at(u), flux.speed(u)]).collect();
    let mut most: f64 = 0.0;
    for [u, value, speed] in &points {
        if !value.is_finite() {
            return Err(format!("has no value at u = {u}"));
        }
        if !speed.is_finite() {
            return Err(format!("has no finite derivative at u = {u}"));
        }
        most = most.max(speed.abs());
    }
    for pair in points.windows(2) {
        let ([a, before, speed_a], [b, after, speed_b]) = (pair[0], pair[1]);
        let (rise, noise) = (after - before, 1e-9 * before.abs());
        // Through a pole the flux moves against its derivative.
        let against = speed_a * speed_b > 0.0 && rise * speed_a < 0.0;
        let steepest = if against { speed_a.abs().min(speed_b.abs()) } else { 2.0 * most };
        if rise.abs() > noise + steepest * (b - a) {
            return Err(format!("jumps near u = {:.4}", 0.5 * (a + b)));
        }
    }
    Ok(most)
}

impl SpeedBounds {
    /// Surveys a flux for data in this `range`. An error completes the sentence "the flux ...".
    pub fn new(flux: &Flux, range: [f64; 2]) -> Result<Self, String> {
        let most = fastest(flux, range)?;
        let width = range[1] - range[0];
        let widened = |end: f64, to: f64| {
            if fastest(flux, [end.min(to), end.max(to)]).is_ok() { to } else { end }
        };
        let margin = 0.25 * width;
        let domain = [widened(range[0], range[0] - margin), widened(range[1], range[1] + margin)];
        // A difference, not a second derivative, so that the corners of a polygon count too.
        let step = (domain[1] - domain[0]) / PIECES as f64;
        let speed_near = |u: f64| flux.speed(u.clamp(domain[0], domain[1]));
        let bend = |u| speed_near(u + step) - speed_near(u - step);
        let extrema = sign_changes(|u| flux.speed(u), domain, 0.0);
        let inflections = sign_changes(bend, domain, 1e-11 * most);
        if extrema.len().max(inflections.len()) > MOST_FEATURES {
            return Err(format!("turns more than {MOST_FEATURES} times"));
        }
        Ok(Self { domain, fastest: most, extrema, inflections })
    }

    /// A WGSL constant that holds one list of each flux's speed bounds, as pairs of a value and an axis.
    pub fn table(name: &str, surveys: &[Self], list: fn(&Self) -> &Vec<f64>) -> String {
        let mut entries = String::new();
        let mut count = 0;
        for (axis, bounds) in surveys.iter().enumerate() {
            for u in list(bounds) {
                entries += &format!("real2({u:?}, {axis}), ");
                count += 1;
            }
        }
        // WGSL has no empty array, so a spare entry follows.
        format!("const {name} = array({entries}real2());\nconst {name}_COUNT: u32 = {count};\n")
    }
}
