//! The plots that show how a solution over a jump is built.

use crate::physics::State;
use crate::render::{Chart, Curve, PALETTE, Pen, Scale};
use crate::riemann::{Problem, Solution};

/// The rays that stand for a fan.
const FAN_RAYS: u32 = 9;

/// The waves in the x-t plane up to `time`: fans as thin rays, contacts dotted, and what stands
/// still at the jump in a colour of its own.
pub(super) fn waves(solution: &Solution, origin: f64, time: f64, range: [f64; 2]) -> Chart {
    let ray = |speed: f64, pen| {
        let times = (0..=30).map(|k| time * f64::from(k) / 30.0);
        Curve { name: String::new(), pen, points: times.map(|t| [origin + speed * t, t]).collect() }
    };
    let mut curves = Vec::new();
    for wave in &solution.waves {
        let [from, to] = wave.speeds;
        match wave.kind {
            "rarefaction" => curves.extend((0..FAN_RAYS).map(|k| {
                ray(from + (to - from) * f64::from(k) / f64::from(FAN_RAYS - 1), Pen::Reference)
            })),
            "shock" => curves.push(ray(from, Pen::Line(PALETTE[0]))),
            "standing shock" => curves.push(ray(from, Pen::Dots(PALETTE[0]))),
            "contact" => curves.push(ray(from, Pen::Dots(PALETTE[2]))),
            _ => curves.insert(0, ray(from, Pen::Line(PALETTE[1]))),
        }
    }
    Chart {
        labels: ["x", "t"].map(str::to_owned),
        scales: [range, [0.0, time]].map(|range| Scale { range, log: false }),
        curves,
        solids: Vec::new(),
    }
}

/// The surface over the bottom, if the model has those. `samples` are places and their values.
pub(super) fn surface(
    problem: &Problem,
    samples: &[(f64, Vec<f64>)],
    origin: f64,
    range: [f64; 2],
) -> Option<Chart> {
    let curve = |name, pen| {
        let field = problem.model.find_derived(name)?;
        let point = |(x, values): &(f64, Vec<f64>)| {
            let values = State::from_fn(|k| values.get(k).copied().unwrap_or(0.0));
            [*x, field.at(values, problem.sides[usize::from(*x >= origin)].1)]
        };
        Some(Curve { name: String::new(), pen, points: samples.iter().map(point).collect() })
    };
    let curves = vec![curve("bottom", Pen::Ground)?, curve("surface", Pen::Line(PALETTE[0]))?];
    let heights = curves.iter().flat_map(|curve| &curve.points).map(|point| point[1]);
    let [low, high] =
        heights.fold([f64::MAX, f64::MIN], |[low, high], z| [z.min(low), z.max(high)]);
    (high > low).then(|| Chart {
        labels: ["x", "surface"].map(str::to_owned),
        scales: [
            Scale { range, log: false },
            Scale { range: [low, high], log: false }.padded(0.08),
        ],
        curves,
        solids: Vec::new(),
    })
}
