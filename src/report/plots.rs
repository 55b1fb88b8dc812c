//! The curves of the report, thinned from tables of any length.

use std::io;

use serde_json::{Value, json};

use crate::case::Case;
use crate::output::table::scan;
use crate::output::{Folder, names};

/// Of more bodies or probes than this, the first are plotted.
const MOST_CURVES: usize = 12;

const PLANAR_MOTION: [&str; 8] = ["x", "angle", "vx", "vy", "omega", "fx", "fy", "torque"];

const MOST_STRETCHES: usize = 600;

/// A curve that keeps the lowest and the highest point of each stretch, so that no peak is lost.
#[derive(Clone, Debug)]
struct Thinned {
    stretches: Vec<[(u64, [f64; 2]); 2]>,
    per_stretch: u64,
    count: u64,
}

impl Thinned {
    const EMPTY: Self = Self { stretches: Vec::new(), per_stretch: 1, count: 0 };

    fn add(&mut self, point: [f64; 2]) {
        let merge = |[low, high]: [(u64, [f64; 2]); 2],
                     [other_low, other_high]: [(u64, [f64; 2]); 2]| {
            [
                if other_low.1[1] < low.1[1] { other_low } else { low },
                if other_high.1[1] < high.1[1] { high } else { other_high },
            ]
        };
        if self.count == self.per_stretch * MOST_STRETCHES as u64 {
            self.stretches =
                self.stretches.as_chunks().0.iter().map(|&[a, b]| merge(a, b)).collect();
            self.per_stretch *= 2;
        }
        let new = [(self.count, point); 2];
        match self.stretches.last_mut() {
            Some(last) if !self.count.is_multiple_of(self.per_stretch) => *last = merge(*last, new),
            _ => self.stretches.push(new),
        }
        self.count += 1;
    }

    fn varies(&self) -> bool {
        let heights = || self.stretches.as_flattened().iter().map(|(_, point)| point[1]);
        heights().zip(heights().skip(1)).any(|(a, b)| a != b)
    }

    fn points(&self) -> Vec<[f64; 2]> {
        let mut points = self.stretches.concat();
        points.sort_by_key(|&(place, _)| place);
        points.dedup_by_key(|&mut (place, _)| place);
        points.into_iter().map(|(_, point)| point).collect()
    }
}

/// For each table that the run has, a heading and its plots.
pub(super) fn sections(folder: &Folder, case: &Case) -> io::Result<Vec<Value>> {
    let against =
        |time, names: &[&'static str]| names.iter().map(|&name| [time, name]).collect::<Vec<_>>();
    let body_plots = match case.grid.dimensions {
        1 => against("t", &["x", "vx", "fx"]),
        _ => [vec![["x", "y"]], against("t", &PLANAR_MOTION)].concat(),
    };
    let totals: Vec<_> = case.model.totals().into_iter().map(|(name, _)| name).collect();
    let bodies: Vec<_> = case.bodies.iter().map(|body| &body.name[..]).collect();
    let probes = case.output.probes.iter().map(|probe| &probe.name[..]).collect();
    let tables = [
        ("Bodies", names::BODIES, bodies, body_plots),
        ("Probes", names::PROBES, probes, against("t", &case.model.variables())),
        ("Conserved totals", names::HISTORY, vec![""], against("time", &totals)),
    ];
    let mut sections = Vec::new();
    for (heading, file, subjects, plots) in tables.into_iter().filter(|table| !table.2.is_empty()) {
        let shown = &subjects[..subjects.len().min(MOST_CURVES)];
        let mut curves = vec![vec![Thinned::EMPTY; shown.len()]; plots.len()];
        scan(&folder.join(file), subjects.len(), plots.as_flattened(), |subject, row| {
            for (curves, &point) in curves.iter_mut().zip(row.as_chunks().0) {
                curves.get_mut(subject).into_iter().for_each(|curve| curve.add(point));
            }
        })?;
        let plot = |(&[x, y], curves): (&[&str; 2], &Vec<Thinned>)| {
            let curves: Vec<_> = curves.iter().map(Thinned::points).collect();
            json!({"x": x, "y": y, "timed": x != "x", "curves": curves})
        };
        // Most bodies are fixed, or free in only some ways. A level total or probe is news.
        let tells = |(_, curves): &(_, &Vec<Thinned>)| {
            file != names::BODIES || curves.iter().any(Thinned::varies)
        };
        let plots: Vec<_> = plots.iter().zip(&curves).filter(tells).map(plot).collect();
        let hidden = subjects.len() - shown.len();
        sections.push(json!({"heading": heading, "file": file, "names": shown, "hidden": hidden, "plots": plots}));
    }
    Ok(sections)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thinning_keeps_a_spike_one_sample_wide() {
        let mut curve = Thinned::EMPTY;
        (0..100_000).for_each(|k| curve.add([f64::from(k), f64::from(k == 31_337)]));
        let points = curve.points();
        assert!(points.len() <= 2 * MOST_STRETCHES && points.contains(&[31_337.0, 1.0]));
        assert!(points.is_sorted_by(|a, b| a[0] < b[0]));
    }
}
