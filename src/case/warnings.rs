//! What a valid case does that its author probably did not mean.

use super::Case;
use crate::bodies::{Body, Motion};
use crate::digits::significant;
use crate::geometry::CutMethod;
use crate::scheme::boundaries::{Condition, ambient};

/// The presets in grams, centimetres and microseconds.
const IN_MEGABARS: [&str; 5] = ["tnt", "lx-17", "pbx-9502", "nitromethane", "copper"];

/// In megabars this is far beyond those laws, and in pascals it is a hundredth of an atmosphere.
const SURELY_PASCALS: f64 = 1e3;

/// The steps in which the fastest false jet that is known grows from noise to matter.
const JET_STEPS: u64 = 4000;

impl Case {
    /// What is allowed but will probably disappoint, each ready to print.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = [self.remarks.clone(), self.initial.warnings()].concat();
        warnings.extend(self.mixed_units());
        warnings.extend(self.charge_on_ambient_side());
        let Ok(Some(bodies)) = self.placed_bodies() else { return warnings };
        warnings.extend(bodies.warnings().iter().map(|text| format!("warning: {text}")));
        for probe in &self.output.probes {
            let [column, row] = self.gauge_cell(&bodies, probe.at);
            if bodies.wet(row..row + 1)[column] == 0.0 {
                let cause = format!("probe \"{}\" starts inside a body", probe.name);
                warnings.push(probe.place.warning((cause, "it reads nothing while it is covered")));
            } else if bodies.gas_cell(probe.at, self.grid.cell_at(probe.at)).is_none() {
                let cause = format!(
                    "probe \"{}\" lies on a sheet or in a gap narrower than a cell, so it reads the \
                     gas at {}",
                    probe.name,
                    self.describe(self.grid.centre([column, row]))
                );
                warnings.push(
                    probe.place.warning((cause, "move it a little to the side that you mean")),
                );
            }
        }
        warnings
    }

    /// A warning for a run that has taken this many steps, if they are long ones and enough for a
    /// false jet to grow along an oblique wall.
    pub(crate) fn slow_jet(&self, steps: u64) -> Option<String> {
        let is_oblique = |ring: &Vec<[f64; 2]>| {
            let mut edges = ring.iter().zip(ring.iter().cycle().skip(1));
            edges.any(|(a, b)| a[0] != b[0] && a[1] != b[1])
        };
        let may_be_oblique = |body: &Body| {
            let mut rings =
                body.outlines.iter().flat_map(|one| [&one.outer].into_iter().chain(&one.holes));
            !matches!(body.motion, Motion::Fixed) || rings.any(is_oblique)
        };
        let is_long = steps >= JET_STEPS && self.cfl > CutMethod::SHORT_STEPS;
        (is_long && self.grid.dimensions == 2 && self.bodies.iter().any(may_be_oblique)).then(|| {
            format!(
                "warning: after {JET_STEPS} steps at a Courant number above {short}, a false jet can grow \
                 where gas lies still along an oblique wall\n\
                 help: flow that sweeps the walls is not affected; for still gas set `scheme.cfl` to {short}",
                short = CutMethod::SHORT_STEPS
            )
        })
    }

    /// Finds an `ambient` side whose initial pressure jumps, as where a charge touches it.
    fn charge_on_ambient_side(&self) -> Option<String> {
        const MOST_ROWS: usize = 512;
        let is_ambient = |condition: &Condition| {
            [ambient::RULE, ambient::RULE_WITH_CENTRE].contains(&condition.rule)
                && condition.keeps_initial_state()
        };
        let mut parts = self.boundaries.iter().flatten().flatten();
        parts.any(|part| is_ambient(&part.condition)).then_some(())?;
        let slot = self.model.variables().iter().position(|&name| name == "p")?;
        let (boundaries, calm) = (self.boundary_faces(), self.initial.without_blasts());
        let mut last = vec![f64::NAN; boundaries.conditions.len()];
        for row in self.grid.spread(1, MOST_ROWS) {
            let states = calm.states(row..row + 1).ok()?;
            let faces = boundaries.open.iter().filter(|face| face.cell[1] == row);
            for face in faces.filter(|face| is_ambient(&boundaries.conditions[face.condition])) {
                let p = self.model.values(states[face.cell[0]], self.fixed(face.cell))[slot];
                let before = std::mem::replace(&mut last[face.condition], p);
                if p > 3.0 * before || before > 3.0 * p {
                    return Some(format!(
                        "warning: the initial pressure jumps from {} to {} on the open side at {}, which will hold both for ever\n\
                         help: give the side the state of the air outside, as {{\"type\": \"ambient\", \"p\": ..., \"rho\": ...}}",
                        significant(before, 4),
                        significant(p, 4),
                        self.describe(self.grid.centre(face.cell))
                    ));
                }
            }
        }
        None
    }

    /// Finds a preset in megabars in a case whose first row of cells seems to be in SI units.
    fn mixed_units(&self) -> Option<String> {
        let eos = &self.resolved["model"]["eos"];
        let names = [eos, &eos["gases"][0], &eos["gases"][1]].map(|law| law.as_str());
        let is_used =
            |preset: &&str| names.iter().flatten().any(|n| n.eq_ignore_ascii_case(preset));
        let preset = IN_MEGABARS.into_iter().find(is_used)?;
        let slot = self.model.variables().iter().position(|&name| name == "p")?;
        let row = self.initial.states(0..1).ok()?;
        let pressure = |(i, state)| self.model.values(state, self.initial.fixed([i, 0]))[slot];
        let p = row.into_iter().enumerate().map(pressure).find(|&p| p > SURELY_PASCALS)?;
        Some(format!(
            "warning: the preset \"{preset}\" is in g, cm and µs, so a pressure of {} is in megabars\n\
             help: for SI units use \"tnt-si\", or give the law with its constants",
            significant(p, 4)
        ))
    }
}
