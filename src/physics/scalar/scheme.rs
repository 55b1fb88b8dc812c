//! The GRP scheme for a scalar law, after Ben-Artzi and Falcovitz. Without slopes it is Godunov's.
//! Twin: `physics/scalar/scheme.wgsl`.

use super::Scalar;
use super::speeds::SpeedBounds;
use crate::physics::slopes::Slopes;
use crate::physics::{Diagnostics, Shaders, Site, Stages, State, Sweep, Update, Window, minmod};

const STRAYED: u8 = 1;

/// A scheme for a [`Scalar`] law whose data lie in a known range.
#[derive(Clone, Debug)]
pub(crate) struct ScalarScheme {
    model: Scalar,
    surveys: Vec<SpeedBounds>,
    slopes: Slopes,
}

#[derive(Clone, Copy)]
pub(crate) struct Face {
    flux: f64,
    /// The value at the end of the step.
    end: f64,
}

impl ScalarScheme {
    /// `range` holds the least and the largest of all initial and boundary values. An error gives
    /// the direction whose flux is unfit, and completes the sentence "the flux ...".
    pub fn new(model: &Scalar, range: [f64; 2], slopes: Slopes) -> Result<Self, (usize, String)> {
        let surveys = (model.fluxes.iter().enumerate())
            .map(|(axis, flux)| SpeedBounds::new(flux, range).map_err(|reason| (axis, reason)))
            .collect::<Result<_, _>>()?;
        Ok(Self { model: model.clone(), surveys, slopes })
    }

    /// Keeps round-off from taking u to where the flux has no value, as below 0 for u^1.5.
    fn within_domain(&self, u: f64, axis: usize) -> f64 {
        let [least, most] = self.surveys[axis].domain;
        u.clamp(least, most)
    }

    fn speed_within_domain(&self, u: f64, axis: usize) -> f64 {
        self.model.fluxes[axis].speed(self.within_domain(u, axis))
    }

    /// The value on the face and its flux: the least flux between the two sides if u rises, and
    /// the largest if it falls.
    pub(super) fn godunov(&self, left: f64, right: f64, axis: usize) -> [f64; 2] {
        let with_flux = |u| [u, self.model.fluxes[axis].at(u)];
        let (left, right) = (self.within_domain(left, axis), self.within_domain(right, axis));
        let sign = if left <= right { 1.0 } else { -1.0 };
        let better = |a: [f64; 2], b: [f64; 2]| if sign * a[1] < sign * b[1] { a } else { b };
        let mut best = better(with_flux(left), with_flux(right));
        for &sonic in &self.surveys[axis].extrema {
            if left.min(right) <= sonic && sonic <= left.max(right) {
                best = better(best, with_flux(sonic));
            }
        }
        best
    }

    /// From 0 to 1: how squarely an inflection of the flux lies among the values near a cell.
    fn straddle(&self, cells: Window<Site>, axis: usize) -> f64 {
        let values = cells.0.iter().map(|site| site.state[0]);
        let least = values.clone().fold(f64::INFINITY, f64::min);
        let most = values.fold(least, f64::max);
        let depths = self.surveys[axis].inflections.iter().map(|u| (u - least).min(most - u));
        let depth = depths.fold(0.0, f64::max);
        if depth > 0.0 { (10.0 * depth / (most - least)).min(1.0) } else { 0.0 }
    }
}

impl Stages for ScalarScheme {
    type Cell = Site;
    type Reconstruction = f64;
    type Face = Face;

    fn components(&self) -> usize {
        1
    }

    fn reach(&self) -> usize {
        // The whole width of a smeared shock must see the inflection inside it.
        if self.surveys.iter().all(|bounds| bounds.inflections.is_empty()) { 1 } else { 3 }
    }

    fn evolves_slopes(&self) -> bool {
        self.slopes.evolved
    }

    fn cell(&self, site: &Site, _sweep: &Sweep, _diagnostics: &mut Diagnostics) -> Site {
        *site
    }

    fn reconstruct(&self, cells: Window<Site>, sweep: &Sweep) -> f64 {
        let (site, states) = (cells.at(0), [-1, 0, 1].map(|k| cells.at(k).state));
        let sharp = self.slopes.across(states, site.slope, site.flags, sweep)[0];
        // A steep slope can hold up a jump across an inflection that entropy would break.
        let values = states.map(|state| state[0]);
        let mild = minmod(values[1] - values[0], sharp, values[2] - values[1]);
        sharp + self.straddle(cells, sweep.axis) * (mild - sharp)
    }

    fn face(
        &self,
        (a, slope_a): (&Site, &f64),
        (b, slope_b): (&Site, &f64),
        sweep: &Sweep,
        _diagnostics: &mut Diagnostics,
    ) -> Face {
        let (left, right) = (a.state[0] + 0.5 * slope_a, b.state[0] - 0.5 * slope_b);
        // Each side is taken to mid-step before one is chosen. Choosing first lets a slow shock
        // overshoot, because the side that wins at the start may lose within the step.
        let change_left =
            -sweep.lambda * self.speed_within_domain(left, sweep.axis).max(0.0) * slope_a;
        let change_right =
            -sweep.lambda * self.speed_within_domain(right, sweep.axis).min(0.0) * slope_b;
        let [u, flux] =
            self.godunov(left + 0.5 * change_left, right + 0.5 * change_right, sweep.axis);
        let speed = self.speed_within_domain(u, sweep.axis);
        let change = -sweep.lambda * speed * if speed > 0.0 { slope_a } else { slope_b };
        Face { flux, end: u + 0.5 * change }
    }

    fn update(
        &self,
        (here, _): (&Site, &f64),
        [lower, upper]: [&Face; 2],
        sweep: &Sweep,
        _diagnostics: &mut Diagnostics,
    ) -> Update {
        let u = here.state[0] - sweep.lambda * (upper.flux - lower.flux);
        Update { state: State::new([u]), slope: State::new([upper.end - lower.end]) }
    }

    fn signals(&self, site: &Site, sweep: &Sweep, diagnostics: &mut Diagnostics) -> [f64; 4] {
        let bounds = &self.surveys[sweep.axis];
        let u = self.within_domain(site.state[0], sweep.axis);
        let slack = 0.05 * (bounds.domain[1] - bounds.domain[0]) + 64.0 * sweep.epsilon * u.abs();
        if (site.state[0] - u).abs() > slack {
            diagnostics.fault = STRAYED;
        }
        [self.speed_within_domain(u, sweep.axis).abs().max(bounds.fastest) / sweep.h, 0.0, 0.0, 0.0]
    }

    fn faults(&self) -> &'static [&'static str] {
        &["u has left the range of the initial and boundary values; \
           lower scheme.cfl, or check that no inflow has a very brief peak"]
    }

    fn shaders(&self) -> Shaders {
        let mut shaders = Shaders::default();
        self.slopes.add_to(&mut shaders);
        shaders.files.extend(["physics/scalar/mod.wgsl", "physics/scalar/scheme.wgsl"]);
        let names = [
            ["flux_x", "speed_x", "LEAST_X", "MOST_X", "FASTEST_X"],
            ["flux_y", "speed_y", "LEAST_Y", "MOST_Y", "FASTEST_Y"],
        ];
        // In 1-D the one direction serves for both.
        for (axis, names) in [0, self.surveys.len() - 1].into_iter().zip(names) {
            let (flux, bounds) = (&self.model.fluxes[axis], &self.surveys[axis]);
            shaders.functions.push(flux.value.to_wgsl(names[0]));
            shaders.functions.push(flux.derivative.to_wgsl(names[1]));
            let numbers = [bounds.domain[0], bounds.domain[1], bounds.fastest];
            shaders.reals.extend(names[2..].iter().copied().zip(numbers));
        }
        shaders.functions.push(SpeedBounds::table("EXTREMA", &self.surveys, |s| &s.extrema));
        shaders
            .functions
            .push(SpeedBounds::table("INFLECTIONS", &self.surveys, |s| &s.inflections));
        shaders
    }
}
