//! The GRP and Godunov schemes for two-layer water, and its walls.
//! Twin: `physics/two_layer/scheme.wgsl`.

use super::{DRY_BED, TwoLayer, grp, primitives_of, riemann};
use crate::physics::parting::{NEARLY_EMPTY, Reconstruction, rusanov};
use crate::physics::slopes::{Rates, Slopes};
use crate::physics::{
    Diagnostics, Flags, Fluid, Shaders, Site, Stages, State, Sweep, Update, Walls, Window,
};

const NO_DEPTH: u8 = 1;

/// A scheme for [`TwoLayer`].
#[derive(Clone, Debug)]
pub(crate) struct TwoLayerScheme {
    pub model: TwoLayer,
    pub rates: Rates,
    pub slopes: Slopes,
}

#[derive(Clone, Copy)]
pub(crate) struct Cell {
    state: State,
    kept: State,
    primitives: State,
    flags: Flags,
}

#[derive(Clone, Copy)]
pub(crate) struct Face {
    flux: State,
    /// The primitives at the end of the step.
    end: State,
}

impl TwoLayerScheme {
    fn parted_face(&self, cells: [&Cell; 2], sweep: &Sweep, diagnostics: &mut Diagnostics) -> Face {
        let [a, b] = cells.map(|cell| cell.primitives);
        // Across a body the two sides never meet, and this face is not used.
        if !cells.iter().all(|cell| cell.flags.has(Flags::DRY | Flags::CLOSED)) {
            diagnostics.fallback = true;
            if a[0].max(b[0]) < NEARLY_EMPTY * sweep.scale[0]
                && riemann::falls_dry(&self.model, a, b)
            {
                diagnostics.fault = NO_DEPTH;
            }
        }
        let speed = |inner: State| inner[1].abs() + self.model.water(inner).celerity(inner[0]);
        let fluxes = [self.model.flux(a), self.model.flux(b)];
        let flux = rusanov(cells.map(|cell| cell.state), fluxes, speed(a).max(speed(b)));
        Face { flux, end: 0.5 * (a + b) }
    }
}

impl Stages for TwoLayerScheme {
    type Cell = Cell;
    type Reconstruction = Reconstruction;
    type Face = Face;

    fn components(&self) -> usize {
        3
    }

    fn evolves_slopes(&self) -> bool {
        self.slopes.evolved
    }

    fn cell(&self, site: &Site, _sweep: &Sweep, _diagnostics: &mut Diagnostics) -> Cell {
        let &Site { state, slope, flags, .. } = site;
        Cell { state, kept: slope, primitives: primitives_of(state), flags }
    }

    fn reconstruct(&self, cells: Window<Cell>, sweep: &Sweep) -> Reconstruction {
        let (here, values) = (cells.at(0), [-1, 0, 1].map(|k| cells.at(k).primitives));
        let open =
            !(cells.at(-1).flags | here.flags | cells.at(1).flags).has(Flags::DRY | Flags::CLOSED);
        Reconstruction {
            slope: self.slopes.across(values, here.kept, here.flags, sweep),
            opens_vacuum: sweep.fresh
                && open
                && riemann::falls_dry(&self.model, values[0], values[2]),
        }
    }

    fn face(
        &self,
        (a, &Reconstruction { slope: slope_a, .. }): (&Cell, &Reconstruction),
        (b, &Reconstruction { slope: slope_b, .. }): (&Cell, &Reconstruction),
        sweep: &Sweep,
        diagnostics: &mut Diagnostics,
    ) -> Face {
        let (left, right) = (a.primitives + 0.5 * slope_a, b.primitives - 0.5 * slope_b);
        let waves = riemann::solve(&self.model, left, right, sweep.epsilon);
        let Some(waves) = waves.filter(|_| !riemann::parts_fast(&self.model, left, right)) else {
            return self.parted_face([a, b], sweep, diagnostics);
        };
        let start = riemann::upwind_wave(&waves).sample(0.0);
        let mut change = State::ZERO;
        if self.rates != Rates::Frozen {
            let acoustic = self.rates == Rates::Acoustic;
            change = sweep.lambda * grp::face_rates(&waves, [slope_a, slope_b], start, acoustic);
            if start[0] + 0.5 * change[0] <= 0.0 {
                diagnostics.fallback = true;
                change = State::ZERO;
            }
        }
        Face { flux: self.model.flux(start + 0.5 * change), end: start + change }
    }

    fn update(
        &self,
        (here, reconstruction): (&Cell, &Reconstruction),
        [lower, upper]: [&Face; 2],
        sweep: &Sweep,
        diagnostics: &mut Diagnostics,
    ) -> Update {
        if reconstruction.opens_vacuum {
            diagnostics.fault = NO_DEPTH;
        }
        let state = here.state - sweep.lambda * (upper.flux - lower.flux);
        Update { state, slope: upper.end - lower.end }
    }

    fn signals(&self, site: &Site, sweep: &Sweep, diagnostics: &mut Diagnostics) -> [f64; 4] {
        if site.state[0] <= 0.0 {
            diagnostics.fault = NO_DEPTH;
            return [0.0; 4];
        }
        let fluid = self.fluid(site.state, sweep);
        [(fluid.velocity[0].abs() + fluid.c) / sweep.h, 0.0, 0.0, 0.0]
    }

    fn faults(&self) -> &'static [&'static str] {
        &[DRY_BED]
    }

    fn walls(&self) -> Option<&dyn Walls> {
        Some(self)
    }

    fn excess(&self, cell: &Cell, face: &Face, sweep: &Sweep) -> State {
        sweep.lambda * (face.flux - self.model.flux(cell.primitives))
    }

    fn shaders(&self) -> Shaders {
        let mut shaders = Shaders::default();
        self.model.add_to(&mut shaders);
        self.slopes.add_to(&mut shaders);
        self.rates.add_to(&mut shaders);
        shaders.reals.extend([("NEARLY_EMPTY", NEARLY_EMPTY), ("MASS_UNIT", 1.0)]);
        shaders.files.extend([
            "physics/parting.wgsl",
            "physics/tangent.wgsl",
            "physics/first_order_walls.wgsl",
            "physics/two_layer/riemann.wgsl",
            "physics/two_layer/grp.wgsl",
            "physics/two_layer/scheme.wgsl",
        ]);
        shaders
    }
}

impl Walls for TwoLayerScheme {
    fn fluid(&self, state: State, _sweep: &Sweep) -> Fluid {
        let inner = primitives_of(state);
        let ([h, u, ..], water) = (inner.0, self.model.water(inner));
        let (p, c) = (water.thrust(h), water.celerity(h));
        Fluid { rho: h, velocity: [u, 0.0], p, c, spare_energy: 0.0 }
    }

    fn wall_pressure(&self, state: State, fluid: &Fluid, closing: f64) -> [f64; 2] {
        // The water meets its own image, which has the same shear.
        let towards = State::new([fluid.rho, closing, state[2] / state[0]]);
        match riemann::solve(&self.model, towards, towards.mirrored(), f64::EPSILON) {
            Some([wave, _]) => [wave.water.thrust(wave.star[0]), closing - wave.head],
            None => [0.0, fluid.c],
        }
    }

    fn source(&self, momentum: f64, _work: f64) -> State {
        State::new([0.0, momentum])
    }

    fn floored(&self, state: State, _sweep: &Sweep) -> State {
        state
    }

    fn add_sources(&self, _old: State, state: State, _compression: f64, _sweep: &Sweep) -> State {
        state
    }

    /// From the depth h to h′, the mean thrust is h h′ (g + S² (h + h′)) / 2.
    fn expanded(&self, state: State, ratio: f64, _sweep: &Sweep) -> Option<(State, f64)> {
        let ([h, _, shear, ..], next) = (primitives_of(state).0, state / ratio);
        Some((next, 0.5 * h * next[0] * (self.model.g + shear * shear * (h + next[0]))))
    }
}
