//! The GRP and Godunov schemes for blood flow. Twin: `physics/blood/scheme.wgsl`.

use super::grp::Section;
use super::{Blood, COLLAPSE, Vessel, riemann};
use crate::expression::Expression;
use crate::physics::parting::{NEARLY_EMPTY, Reconstruction, rusanov};
use crate::physics::slopes::{Rates, Slopes};
use crate::physics::{
    Diagnostics, Flags, Model, Shaders, Site, Stages, State, Sweep, Update, Window,
};

const COLLAPSED: u8 = 1;

/// A scheme for [`Blood`].
#[derive(Clone, Debug)]
pub(crate) struct BloodScheme {
    pub model: Blood,
    pub rates: Rates,
    pub slopes: Slopes,
}

#[derive(Clone, Copy)]
pub(crate) struct Cell {
    site: Site,
    values: State,
    /// The forcing at mid-step.
    forcing: f64,
}

#[derive(Clone, Copy)]
pub(crate) struct Face {
    flux: State,
    /// The values at the end of the step.
    end: State,
    stiffness: f64,
    taper_load: f64,
}

impl BloodScheme {
    /// The forcing at mid-step. Beyond the domain it is that of the cell that the site stands for.
    fn site_forcing(&self, site: &Site, sweep: &Sweep) -> f64 {
        let Some(forcing) = &self.model.forcing else { return 0.0 };
        let [left, right] = self.model.ends;
        let x = if site.flags.has(Flags::GHOST) {
            site.position.max(left + 0.5 * sweep.h).min(right - 0.5 * sweep.h)
        } else {
            site.position - (right - left) * ((site.position - left) / (right - left)).floor()
        };
        forcing.evaluate(&[x, sweep.time + 0.5 * sweep.dt])
    }

    /// Slopes are changes per cell, and so is the taper.
    fn section_between(&self, left: &Site, right: &Site) -> Section {
        // A ghost's stiffness only repeats the edge cell's, so the cell inside decides.
        let (fixed, taper) = if (left.flags | right.flags).has(Flags::MIRRORED) {
            (left.fixed.upper, 0.0)
        } else if left.flags.has(Flags::GHOST) {
            (right.fixed.lower, right.fixed.upper - right.fixed.lower)
        } else if right.flags.has(Flags::GHOST) {
            (left.fixed.upper, left.fixed.upper - left.fixed.lower)
        } else {
            let mean = 0.5 * (left.fixed.upper + right.fixed.lower);
            (mean, 0.5 * (right.fixed.upper - left.fixed.lower))
        };
        Section { vessel: self.model.vessel(fixed), taper }
    }
}

fn parted_face(
    vessel: &Vessel,
    cells: [&Cell; 2],
    sweep: &Sweep,
    diagnostics: &mut Diagnostics,
) -> Face {
    let [a, b] = cells.map(|cell| cell.values);
    diagnostics.fallback = true;
    if a[0].max(b[0]) < NEARLY_EMPTY * sweep.scale[0] && riemann::parting_share(vessel, a, b) >= 1.0
    {
        diagnostics.fault = COLLAPSED;
    }
    let speed = |values: State| values[1].abs() + vessel.pulse_speed(values[0]);
    let (states, fluxes) = (cells.map(|cell| cell.site.state), [vessel.flux(a), vessel.flux(b)]);
    let (flux, end) = (rusanov(states, fluxes, speed(a).max(speed(b))), 0.5 * (a + b));
    Face { flux, end, stiffness: vessel.stiffness, taper_load: vessel.taper_load(end[0]) }
}

impl Stages for BloodScheme {
    type Cell = Cell;
    type Reconstruction = Reconstruction;
    type Face = Face;

    fn components(&self) -> usize {
        1 + self.model.dimensions
    }

    fn evolves_slopes(&self) -> bool {
        self.slopes.evolved
    }

    fn cell(&self, site: &Site, sweep: &Sweep, diagnostics: &mut Diagnostics) -> Cell {
        if site.state[0] <= 0.0 {
            diagnostics.fault = COLLAPSED;
        }
        let forcing = self.site_forcing(site, sweep);
        Cell { site: *site, values: self.model.values(site.state, site.fixed), forcing }
    }

    fn reconstruct(&self, cells: Window<Cell>, sweep: &Sweep) -> Reconstruction {
        let (site, values) = (&cells.at(0).site, [-1, 0, 1].map(|k| cells.at(k).values));
        let vessel = self.model.vessel(site.fixed.lower);
        Reconstruction {
            slope: self.slopes.across(values, site.slope, site.flags, sweep),
            opens_vacuum: sweep.fresh
                && riemann::parting_share(&vessel, values[0], values[2]) >= 1.0,
        }
    }

    fn face(
        &self,
        (a, &Reconstruction { slope: slope_a, .. }): (&Cell, &Reconstruction),
        (b, &Reconstruction { slope: slope_b, .. }): (&Cell, &Reconstruction),
        sweep: &Sweep,
        diagnostics: &mut Diagnostics,
    ) -> Face {
        let section = self.section_between(&a.site, &b.site);
        let vessel = &section.vessel;
        let (left, right) = (a.values + 0.5 * slope_a, b.values - 0.5 * slope_b);
        let waves = riemann::solve(vessel, left, right, sweep.epsilon);
        let Some(waves) = waves.filter(|_| riemann::parting_share(vessel, left, right) < 0.5)
        else {
            return parted_face(vessel, [a, b], sweep, diagnostics);
        };
        let values = riemann::upwind_wave(&waves).sample(0.0);
        let mut change = State::ZERO;
        if self.rates != Rates::Frozen {
            let acoustic = self.rates == Rates::Acoustic;
            let rates = section.face_rates(&waves, [slope_a, slope_b], values, acoustic);
            change = sweep.lambda * rates;
            // A wall takes up the forcing on it.
            if !(a.site.flags | b.site.flags).has(Flags::MIRRORED) {
                change[1] += sweep.dt * 0.5 * (a.forcing + b.forcing) / values[0];
            }
            if values[0] + 0.5 * change[0] <= 0.0 {
                diagnostics.fallback = true;
                change = State::ZERO;
            }
        }
        let middle = values + 0.5 * change;
        Face {
            flux: vessel.flux(middle),
            end: values + change,
            stiffness: vessel.stiffness,
            taper_load: vessel.taper_load(middle[0]),
        }
    }

    fn update(
        &self,
        (here, reconstruction): (&Cell, &Reconstruction),
        [lower, upper]: [&Face; 2],
        sweep: &Sweep,
        diagnostics: &mut Diagnostics,
    ) -> Update {
        if reconstruction.opens_vacuum {
            diagnostics.fault = COLLAPSED;
        }
        let mut state = here.site.state - sweep.lambda * (upper.flux - lower.flux);
        let load =
            0.5 * (lower.taper_load + upper.taper_load) * (upper.stiffness - lower.stiffness);
        state[1] += sweep.dt * here.forcing - sweep.lambda * load;
        Update { state, slope: upper.end - lower.end }
    }

    fn signals(&self, site: &Site, sweep: &Sweep, diagnostics: &mut Diagnostics) -> [f64; 4] {
        let area = site.state[0];
        if area <= 0.0 {
            diagnostics.fault = COLLAPSED;
            return [0.0; 4];
        }
        let vessel = self.model.vessel(site.fixed.lower.max(site.fixed.upper));
        [((site.state[1] / area).abs() + vessel.pulse_speed(area)) / sweep.h, 0.0, 0.0, 0.0]
    }

    fn faults(&self) -> &'static [&'static str] {
        &[COLLAPSE]
    }

    fn shaders(&self) -> Shaders {
        let mut shaders = Shaders::default();
        self.model.add_to(&mut shaders);
        self.slopes.add_to(&mut shaders);
        self.rates.add_to(&mut shaders);
        shaders.reals.push(("NEARLY_EMPTY", NEARLY_EMPTY));
        shaders.files.extend([
            "physics/parting.wgsl",
            "physics/blood/riemann.wgsl",
            "physics/blood/grp.wgsl",
            "physics/blood/scheme.wgsl",
        ]);
        let forcing = self.model.forcing.clone().unwrap_or(Expression::constant(0.0));
        shaders.functions.push(forcing.with_arity(2).to_wgsl("forcing_at"));
        shaders
    }
}
