//! The default scheme's stages within cells, a vector at a time.
//! Twins: `cell.rs`, `profile.rs` and `scheme.rs` of `physics/euler`.

use fearless_simd::prelude::*;

use super::Kernel;
use super::lanes::{Lanes, Mask};
use super::scratch::{
    CARRIED_SLOPES, CellView, Cells, DAMPING, FluxView, HALF_SLOPE, MIDDLE, P, P_INF, ProfileView,
    Profiles, RHO, Row, SLOWNESS, SOUND, U, V, VOLUME, View,
};
use crate::backend::host::slab::Real;
use crate::physics::Fixed;

/// A conserved state after the floors.
struct Floored<S: Simd, T: Real> {
    state: [Lanes<S, T>; 4],
    velocity: [Lanes<S, T>; 2],
    p: Lanes<S, T>,
    volume: Lanes<S, T>,
    raised: Mask<S, T>,
}

/// Half the monotonised central slope.
#[inline(always)]
pub(super) fn half_slope<S: Simd, T: Real>(behind: Lanes<S, T>, ahead: Lanes<S, T>) -> Lanes<S, T> {
    let zero = behind.all(0.0);
    ((behind + ahead) * 0.25).max(behind.max(ahead).min(zero)).min(behind.min(ahead).max(zero))
}

impl<S: Simd> Kernel<'_, S> {
    #[inline(always)]
    fn floored<T: Real>(&self, mut state: [Lanes<S, T>; 4]) -> Floored<S, T> {
        let like = state[0];
        let least_density = like.all(self.least_density);
        let emptied = state[0].below(least_density);
        if emptied.any_true() {
            state[0] = Lanes::choose(emptied, least_density, state[0]);
            for variable in &mut state[1..] {
                *variable = Lanes::choose(emptied, like.all(0.0), *variable);
            }
        }
        let volume = state[0].recip();
        let velocity = [state[1] * volume, state[2] * volume];
        let kinetic = state[1].mul_add(velocity[0], state[2] * velocity[1]) * 0.5;
        let least = (kinetic * self.epsilon).max(like.all(self.least_energy));
        let mut energy = state[3] - kinetic;
        let raised = energy.below(least);
        if raised.any_true() {
            energy = Lanes::choose(raised, least, energy);
            state[3] = Lanes::choose(raised, kinetic + least, state[3]);
        }
        Floored { state, velocity, p: energy * (self.gamma - 1.0), volume, raised }
    }

    /// Stage 1. Adds the places where a floor acted to `floors`.
    #[inline(always)]
    pub(super) fn cells<T: Real>(
        self,
        row: &Row<T>,
        count: usize,
        cells: &mut Cells<T>,
        floors: &mut Vec<usize>,
    ) {
        for place in (0..count).step_by(Lanes::<S, T>::COUNT) {
            let Floored { state, velocity, p, volume, raised } =
                self.floored(row.load(self.simd, place));
            row.anticipate(self.simd, place);
            let sound = (p * volume * self.gamma).sqrt();
            cells.store_four(RHO, place, state);
            cells.store_four(U, place, [velocity[0], velocity[1], p, sound]);
            sound.recip().store(&mut cells[SLOWNESS], place);
            volume.store(&mut cells[VOLUME], place);
            if raised.any_true() {
                super::list_lanes(raised.to_bitmask(), place, count, floors);
            }
        }
    }

    /// Stage 2. `openness` holds, for a chunk near a body, whether each cell may have a slope and
    /// whether it may be damped.
    #[inline(always)]
    pub(super) fn profiles<T: Real, const PERFECT: bool>(
        self,
        [before, here, after]: [CellView<T>; 3],
        (count, ring): (usize, Fixed),
        openness: Option<View<T, 2>>,
        profiles: &mut Profiles<T>,
    ) {
        let (simd, spread) = (self.simd, ring.upper - ring.lower);
        for place in (0..count).step_by(Lanes::<S, T>::COUNT) {
            let [rho, u, v, p] = here.load_each(simd, [RHO, U, V, P], place);
            let lower = before.load_each(simd, [RHO, U, V, P], place);
            let upper = after.load_each(simd, [RHO, U, V, P], place);
            let behind = [rho - lower[0], u - lower[1], v - lower[2], p - lower[3]];
            let ahead = [upper[0] - rho, upper[1] - u, upper[2] - v, upper[3] - p];
            let (slowness, volume) =
                (here.load(simd, SLOWNESS, place), here.load(simd, VOLUME, place));
            let (impedance, compressibility) =
                (rho * here.load(simd, SOUND, place), slowness * slowness);

            let forward = half_slope(
                impedance.mul_add(behind[1], behind[3]),
                impedance.mul_add(ahead[1], ahead[3]),
            );
            let backward = half_slope(
                (-impedance).mul_add(behind[1], behind[3]),
                (-impedance).mul_add(ahead[1], ahead[3]),
            );
            let entropy = half_slope(
                (-compressibility).mul_add(behind[3], behind[0]),
                (-compressibility).mul_add(ahead[3], ahead[0]),
            );
            let mut dp = (forward + backward) * 0.5;
            let mut du = (forward - backward) * (volume * slowness * 0.5);
            let (mut drho, mut dv) =
                (dp.mul_add(compressibility, entropy), half_slope(behind[2], ahead[2]));

            let (mixed, mut carried) = (!PERFECT && self.mixed, [dp; 2]);
            if mixed {
                [drho, carried[0], carried[1]] =
                    self.mixture_slopes([before, here, after], [compressibility, dp], place);
            }

            let scale = if PERFECT { p } else { p + here.load(simd, P_INF, place) };
            let steep = (rho * 0.9).below(drho.abs()) | (scale * 0.9).below(dp.abs());
            if steep.any_true() {
                let kept = rho.all(0.9) / (drho.abs() * volume).max(dp.abs() / scale);
                let kept = Lanes::choose(steep, kept, rho.all(1.0));
                (drho, du, dp) = (kept * drho, kept * du, kept * dp);
                carried = [kept * carried[0], kept * carried[1]];
            }
            let mut damping = rho.all(0.5);
            if let Some(openness) = openness {
                let sloped = openness.load(simd, 0, place);
                (drho, du, dv, dp) = (sloped * drho, sloped * du, sloped * dv, sloped * dp);
                carried = [sloped * carried[0], sloped * carried[1]];
                damping = damping * openness.load(simd, 1, place);
            }
            if mixed {
                carried[0].store(&mut profiles[CARRIED_SLOPES], place);
                carried[1].store(&mut profiles[CARRIED_SLOPES + 1], place);
            }

            let dilation = if spread == 0.0 { du } else { u.mul_add(u.all(0.5 * spread), du) };
            let back = rho.all(-self.lambda);
            let modulus =
                if PERFECT { p * self.gamma } else { impedance * here.load(simd, SOUND, place) };
            let middle = [
                back.mul_add(u.mul_add(drho, rho * dilation), rho),
                back.mul_add(u.mul_add(du, dp * volume), u),
                back.mul_add(u * dv, v),
                back.mul_add(u.mul_add(dp, modulus * dilation), p),
            ];
            profiles.store_four(HALF_SLOPE, place, [drho, du, dv, dp]);
            profiles.store_four(MIDDLE, place, middle);
            damping.store(&mut profiles[DAMPING], place);
        }
    }

    /// Stage 4. Whole vectors are written, so up to a vector's worth of padding is overwritten.
    #[inline(always)]
    pub(super) fn update<T: Real>(
        self,
        (cells, profiles): (CellView<T>, ProfileView<T>),
        [lower, upper]: [FluxView<T>; 2],
        (count, ring): (usize, Fixed),
        row: &mut Row<T>,
    ) {
        let simd = self.simd;
        for variable in 0..4 {
            let target = &mut row.numbers[row.starts[variable]..];
            for place in (0..count).step_by(Lanes::<S, T>::COUNT) {
                let (mut entering, mut leaving) =
                    (lower.load(simd, variable, place), upper.load(simd, variable, place));
                if ring.lower != ring.upper {
                    let push = profiles.load(simd, MIDDLE + 3, place)
                        * if variable == 1 { self.lambda } else { 0.0 };
                    (entering, leaving) =
                        ((entering - push) * ring.lower, (leaving - push) * ring.upper);
                }
                (cells.load(simd, variable, place) - (leaving - entering)).store(target, place);
            }
        }
    }

    /// The lanes at `place` that lie before `count` and where `counted` does not hold zero.
    #[inline(always)]
    pub(super) fn wanted<T: Real>(
        &self,
        count: usize,
        counted: Option<View<T, 2>>,
        place: usize,
    ) -> Mask<S, T> {
        let leading = Lanes::<S, T>::leading(self.simd, count - place);
        match counted {
            Some(counted) => {
                leading & Lanes::splat(self.simd, 0.0).below(counted.load(self.simd, 0, place))
            }
            None => leading,
        }
    }

    /// The speeds that limit the step in x and in y.
    #[inline(always)]
    pub(super) fn signal_speeds<T: Real>(
        &self,
        drift: [Lanes<S, T>; 2],
        sound: Lanes<S, T>,
        spreading: Lanes<S, T>,
    ) -> [Lanes<S, T>; 2] {
        let [x, y] = self.falling;
        [drift[0] + sound.max(sound.all(x)), drift[1] + sound.max(sound.all(y)) + spreading]
    }

    /// The fastest signal speed in x and in y over new states, or `None` if one is not finite.
    /// `row` has the momentum in x first. Places where `counted` holds zero are left out.
    #[inline(always)]
    pub(super) fn speeds<T: Real>(
        self,
        row: &Row<T>,
        (count, ring): (usize, Fixed),
        counted: Option<View<T, 2>>,
    ) -> Option<[f64; 2]> {
        let zero = Lanes::<S, T>::splat(self.simd, 0.0);
        let (spread, mut fastest, mut finite) =
            (ring.upper - ring.lower, [zero; 2], zero.below(zero.all(1.0)));
        for place in (0..count).step_by(Lanes::<S, T>::COUNT) {
            let mut state = row.load(self.simd, place);
            let wanted = self.wanted(count, counted, place);
            if wanted.any_false() {
                for variable in &mut state {
                    *variable = Lanes::choose(wanted, *variable, zero);
                }
            }
            let Floored { velocity: [u, v], p, volume, .. } = self.floored(state);
            let sound = (p * volume * self.gamma).sqrt();
            let spreading = if spread == 0.0 { zero } else { (v * spread).max(zero) * self.gamma };
            let speed = self.signal_speeds([u.abs(), v.abs()], sound, spreading);
            finite &= ((state[0] + state[3]).abs() + (speed[0] + speed[1] + sound))
                .below(zero.all(f64::INFINITY));
            fastest = [fastest[0].max(speed[0]), fastest[1].max(speed[1])];
        }
        if finite.all_true() { Some([fastest[0].largest(), fastest[1].largest()]) } else { None }
    }

    /// Brings the peak pressure and impulse, which begin `extra` numbers after the energy in `row`,
    /// up to date. `cells` holds the pressures, unless the gas is perfect.
    #[inline(always)]
    pub(super) fn peaks<T: Real>(
        self,
        (row, extra): (&mut Row<T>, usize),
        cells: Option<CellView<T>>,
        count: usize,
        counted: Option<View<T, 2>>,
    ) {
        let simd = self.simd;
        for place in (0..count).step_by(Lanes::<S, T>::COUNT) {
            let mut p = match cells {
                Some(cells) => cells.load(simd, P, place),
                None => self.floored(row.load(simd, place)).p,
            };
            let (peak, ambient) =
                (row.load_extra(simd, extra, place), row.load_extra(simd, extra + 2, place));
            if let Some(counted) = counted {
                p = Lanes::choose(
                    p.all(0.0).below(counted.load(simd, 0, place)),
                    p,
                    peak.min(ambient),
                );
            }
            row.store_extra(extra, place, peak.max(p));
            let gained = (p - ambient).max(p.all(0.0)) * self.job.step_dt;
            row.store_extra(extra + 1, place, row.load_extra(simd, extra + 1, place) + gained);
        }
    }
}
