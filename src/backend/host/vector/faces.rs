//! The default scheme's flux, a vector of faces at a time.
//! Twins: `face.rs`, `weak.rs`, `damping.rs` and `positivity.rs` of `physics/euler`.
//!
//! A first pass takes every face as weak. The few vectors that hold another kind are then done
//! again, with the scalar solver on their strong lanes.

use fearless_simd::prelude::*;

use super::Kernel;
use super::lanes::{Lanes, Mask};
use super::scratch::{
    CellView, DAMPING, Fluxes, HALF_SLOPE, KICK, MIDDLE, P, ProfileView, RHO, SLOWNESS, SOUND, U, V,
};
use crate::backend::host::slab::Real;
use crate::physics::euler::perfect_midstep;
use crate::physics::{Fixed, State};

/// The cells on one side of a chunk of faces.
#[derive(Clone, Copy)]
pub(super) struct Side<'a, T> {
    pub cells: CellView<'a, T>,
    pub profiles: ProfileView<'a, T>,
    pub ring: Fixed,
}

type WeakSolution<S, T> = ([Lanes<S, T>; 4], [Lanes<S, T>; 2]);

/// What is loaded of a side. Its face values are at the start of the step and at its middle.
#[derive(Clone, Copy)]
pub(super) struct Loaded<S: Simd, T: Real> {
    w: [Lanes<S, T>; 4],
    sound: Lanes<S, T>,
    slowness: Lanes<S, T>,
    start: [Lanes<S, T>; 4],
    pub middle: [Lanes<S, T>; 4],
}

#[inline(always)]
pub(super) fn moved<S: Simd, T: Real>(
    from: [Lanes<S, T>; 4],
    by: [Lanes<S, T>; 4],
    sign: f64,
) -> [Lanes<S, T>; 4] {
    if sign > 0.0 {
        [from[0] + by[0], from[1] + by[1], from[2] + by[2], from[3] + by[3]]
    } else {
        [from[0] - by[0], from[1] - by[1], from[2] - by[2], from[3] - by[3]]
    }
}

#[inline(always)]
fn blended<S: Simd, T: Real>(
    from: [Lanes<S, T>; 4],
    to: [Lanes<S, T>; 4],
    share: Lanes<S, T>,
) -> [Lanes<S, T>; 4] {
    let mut mixed = to;
    for (mixed, from) in mixed.iter_mut().zip(from) {
        let partly =
            Lanes::choose(share.all(0.0).below(share), share.mul_add(*mixed - from, from), from);
        *mixed = Lanes::choose(share.below(share.all(1.0)), partly, *mixed);
    }
    mixed
}

#[inline(always)]
pub(super) fn odd_even_damping<S: Simd, T: Real>(
    [a, b]: [&Loaded<S, T>; 2],
    admittance: Lanes<S, T>,
    weight: Lanes<S, T>,
) -> [Lanes<S, T>; 4] {
    let (rho, slowness) = (a.w[0].min(b.w[0]), a.slowness.min(b.slowness));
    let speed = weight * (a.sound.max(b.sound) - a.w[1].abs().max(b.w[1].abs())).max(rho.all(0.0));
    let jump = moved(b.start, a.start, -1.0);
    let most_shear = jump[3].abs() * admittance * 4.0;
    let most_entropy = rho * (most_shear * slowness).min(rho.all(0.05));
    let shear = speed * rho * jump[2].within(most_shear);
    let mass = speed * (jump[0] - jump[3] * (slowness * slowness)).within(most_entropy);
    let (u, v) = ((a.start[1] + b.start[1]) * 0.5, (a.start[2] + b.start[2]) * 0.5);
    [mass, mass * u, mass.mul_add(v, shear), (mass * 0.5).mul_add(u.mul_add(u, v * v), shear * v)]
}

impl<S: Simd> Kernel<'_, S> {
    /// `sign` is 1 for the cells below the faces and −1 for those above.
    #[inline(always)]
    pub(super) fn load_side<T: Real>(
        &self,
        side: &Side<T>,
        sign: f64,
        place: usize,
    ) -> Loaded<S, T> {
        let w = side.cells.load_each(self.simd, [RHO, U, V, P], place);
        let half_slope = side.profiles.load_four(self.simd, HALF_SLOPE, place);
        Loaded {
            w,
            sound: side.cells.load(self.simd, SOUND, place),
            slowness: side.cells.load(self.simd, SLOWNESS, place),
            start: moved(w, half_slope, sign),
            middle: moved(side.profiles.load_four(self.simd, MIDDLE, place), half_slope, sign),
        }
    }

    #[inline(always)]
    fn physical_flux<T: Real>(&self, [rho, u, v, p]: [Lanes<S, T>; 4]) -> [Lanes<S, T>; 4] {
        let (mass, enthalpy) = (rho * u, p * (self.gamma / (self.gamma - 1.0)));
        [mass, mass.mul_add(u, p), mass * v, u * (rho * 0.5).mul_add(u.mul_add(u, v * v), enthalpy)]
    }

    /// The value on the face, the larger |p* − p|, and the reciprocal of the summed impedances.
    /// `gammas` are those of the two sides, unless the gas is perfect.
    #[inline(always)]
    pub(super) fn solve_weak<T: Real>(
        &self,
        a: &Loaded<S, T>,
        b: &Loaded<S, T>,
        gammas: Option<[Lanes<S, T>; 2]>,
    ) -> WeakSolution<S, T> {
        let (l, r, za, zb) = (a.middle, b.middle, a.w[0] * a.sound, b.w[0] * b.sound);
        let admittance = (za + zb).recip();
        let (share_a, share_b) = (za * admittance, zb * admittance);
        let (du, dp) = (r[1] - l[1], r[3] - l[3]);
        let (jump_l, jump_r) = (share_a * (-zb).mul_add(du, dp), -share_b * za.mul_add(du, dp));
        let u =
            (share_b - share_a).mul_add(du, l[1] + r[1]).mul_add(du.all(0.5), -(dp * admittance));
        let p = ((l[3] + r[3]) + (jump_l + jump_r)) * 0.5;

        let leftward = u.below(u.all(0.0));
        let mut upwind = l;
        for (value, right) in upwind.iter_mut().zip(r) {
            *value = Lanes::choose(leftward, right, *value);
        }
        let slowness = Lanes::choose(leftward, b.slowness, a.slowness);
        let rho = (Lanes::choose(leftward, jump_r, jump_l) * slowness).mul_add(slowness, upwind[0]);
        let steepening = match gammas {
            None => u.all(0.25 * (self.gamma + 1.0)),
            Some([left, right]) => (Lanes::choose(leftward, right, left) + 1.0) * 0.25,
        };
        let drift = (u - upwind[1]).mul_add(steepening, upwind[1]) * slowness;
        let subsonic = Lanes::choose(leftward, -drift, drift).below(u.all(1.0));
        let value = [
            Lanes::choose(subsonic, rho, upwind[0]),
            Lanes::choose(subsonic, u, upwind[1]),
            upwind[2],
            Lanes::choose(subsonic, p, upwind[3]),
        ];
        (value, [jump_l.abs().max(jump_r.abs()), admittance])
    }

    /// dt/h, capped so that the first-order scheme stays positive.
    #[inline(always)]
    fn capped_lambda<T: Real>(&self, side: &Loaded<S, T>) -> Lanes<S, T> {
        let (speed, lambda) = (side.w[1].abs() + side.sound, side.sound.all(self.lambda));
        let capped = speed.all(0.98 / self.lambda).below(speed);
        if capped.any_true() {
            Lanes::choose(capped, speed.all(0.98) / speed, lambda)
        } else {
            lambda
        }
    }

    /// Where the half state of a side surely keeps enough. Overflow and underflow count as failure.
    /// `cold` is the energy to keep and its slope by density, unless the gas is perfect.
    #[inline(always)]
    pub(super) fn keeps_enough<T: Real>(
        &self,
        (side, loaded): (&Side<T>, &Loaded<S, T>),
        sign: f64,
        flux: [Lanes<S, T>; 4],
        place: usize,
        cold: Option<[Lanes<S, T>; 2]>,
    ) -> Mask<S, T> {
        let ([rho, u, _, p], state) = (loaded.w, side.cells.load_four(self.simd, RHO, place));
        let spread = side.ring.upper - side.ring.lower;
        let lambda = self.capped_lambda(loaded) * (sign - 0.5 * spread);
        let (drift, taken) = (lambda * u, u.all(-2.0 * sign));
        let stretch = drift + 1.0;
        let mass = stretch.mul_add(rho, taken * flux[0]);
        let mut along = stretch.mul_add(state[1], lambda.mul_add(p, taken * flux[1]));
        if spread != 0.0 {
            along =
                along + side.profiles.load(self.simd, MIDDLE + 3, place) * (spread * self.lambda);
        }
        let across = stretch.mul_add(state[2], taken * flux[2]);
        let gained = match cold {
            None => (drift - 0.01 / (self.gamma - 1.0)).mul_add(p, taken * flux[3]),
            Some([kept, slope]) => drift.mul_add(p, taken * flux[3]) - slope.mul_add(mass, kept),
        };
        let energy = stretch.mul_add(state[3], gained);
        (rho * 0.01).below(mass)
            & along.mul_add(along, across * across).below((mass + mass) * energy)
    }

    /// Moves `flux` toward Rusanov's behind a slow shock.
    #[inline(always)]
    fn damp_shock<T: Real>(
        &self,
        (sides, [a, b]): (&[Side<T>; 2], [&Loaded<S, T>; 2]),
        (flux, share): ([Lanes<S, T>; 4], Lanes<S, T>),
        place: usize,
    ) -> [Lanes<S, T>; 4] {
        let closing = (a.w[1] - b.w[1]) * a.slowness.max(b.slowness);
        let damped = share * ((closing - 0.25) / 3.0).max(share.all(0.0)).min(share.all(0.25));
        let (lambda_a, lambda_b) = (self.capped_lambda(a), self.capped_lambda(b));
        let courant =
            (lambda_a * (a.w[1].abs() + a.sound)).max(lambda_b * (b.w[1].abs() + b.sound));
        let (mut safe, own_b) = (self.physical_flux(a.w), self.physical_flux(b.w));
        for (variable, safe) in safe.iter_mut().enumerate() {
            let jump = sides[1].cells.load(self.simd, variable, place)
                - sides[0].cells.load(self.simd, variable, place);
            *safe = ((lambda_a * *safe + lambda_b * own_b[variable]) - courant * jump) * 0.5;
        }
        blended(flux, safe, damped)
    }

    /// One vector of faces. Returns the lanes that are not finished: those where the guard may
    /// have to act, and the strong ones unless `strong` lists the lanes to solve.
    #[inline(always)]
    fn face<T: Real>(
        &self,
        sides: &[Side<T>; 2],
        place: usize,
        strong: Option<u64>,
        fluxes: &mut Fluxes<T>,
    ) -> u64 {
        let (a, b) =
            (self.load_side(&sides[0], 1.0, place), self.load_side(&sides[1], -1.0, place));
        let (value, [jump, admittance]) = self.solve_weak(&a, &b, None);
        let half_bar = a.middle[3].min(b.middle[3]) * (0.5 * self.threshold);
        let weak = jump.below(half_bar);
        let mut flux = self.physical_flux(value);

        let mut share = jump.all(0.0);
        if let Some(wanted) = strong {
            let partly = jump.below(half_bar + half_bar);
            share = Lanes::choose(
                weak,
                share,
                Lanes::choose(partly, jump / half_bar - 1.0, jump.all(1.0)),
            );
            let (mut solved, mut lanes) = (value, (!weak).to_bitmask() & wanted);
            while lanes != 0 {
                let lane = lanes.trailing_zeros() as usize;
                let middle = self.solve_strong(sides, place + lane);
                for (variable, solved) in solved.iter_mut().enumerate() {
                    solved.set_lane(lane, middle[variable]);
                }
                lanes &= lanes - 1;
            }
            flux = blended(flux, self.physical_flux(solved), share);
        }

        let weight = sides[0]
            .profiles
            .load(self.simd, DAMPING, place)
            .min(sides[1].profiles.load(self.simd, DAMPING, place));
        flux = moved(flux, odd_even_damping([&a, &b], admittance, weight), -1.0);
        for flux in &mut flux {
            *flux = *flux * self.lambda;
        }
        if strong.is_some() {
            flux = self.damp_shock((sides, [&a, &b]), (flux, share), place);
        }
        fluxes.store_four(0, place, flux);
        let safe = self.keeps_enough((&sides[0], &a), 1.0, flux, place, None)
            & self.keeps_enough((&sides[1], &b), -1.0, flux, place, None);
        (!if strong.is_some() { safe } else { safe & weak }).to_bitmask()
    }

    /// The primitive variables at mid-step on a strong face.
    #[inline(never)]
    fn solve_strong<T: Real>(&self, sides: &[Side<T>; 2], place: usize) -> State {
        let slopes = sides.each_ref().map(|side| side.slope(place));
        let values = [
            sides[0].primitive(place) + 0.5 * slopes[0],
            sides[1].primitive(place) - 0.5 * slopes[1],
        ];
        let spread = sides.iter().map(|side| 0.5 * (side.ring.upper - side.ring.lower)).sum();
        let tolerance = if size_of::<T>() == 4 { 1e-4 } else { 1e-8 };
        let mut middle =
            perfect_midstep((self.gamma, tolerance), values, slopes, spread, 0.5 * self.lambda);
        if self.pull != 0.0 {
            middle[1] +=
                0.5 * sides.iter().map(|side| side.profiles.one(KICK, place).into()).sum::<f64>();
        }
        middle
    }

    /// Stage 3, as if all faces were weak and safe. Adds to `unfinished` the first place of each
    /// vector that holds others, and their lanes.
    #[inline(always)]
    pub(super) fn weak_faces<T: Real>(
        self,
        sides: [Side<T>; 2],
        count: usize,
        fluxes: &mut Fluxes<T>,
        unfinished: &mut Unfinished,
    ) {
        let mut found = 0;
        for place in (0..count).step_by(Lanes::<S, T>::COUNT) {
            let lanes =
                self.face(&sides, place, None, fluxes) & ((1 << (count - place).min(32)) - 1);
            // Written whether or not it is kept, so that the loop has no branch and no call.
            unfinished.vectors[found] = (place as u32, lanes as u32);
            found += usize::from(lanes != 0);
        }
        unfinished.count = found;
    }

    /// Does those vectors again in full, and leaves in each only the lanes that need the guard.
    #[inline(always)]
    pub(super) fn strong_faces<T: Real>(
        self,
        sides: &[Side<T>; 2],
        fluxes: &mut Fluxes<T>,
        unfinished: &mut Unfinished,
    ) {
        for (place, lanes) in &mut unfinished.vectors[..unfinished.count] {
            *lanes &= self.face(sides, *place as usize, Some((*lanes).into()), fluxes) as u32;
        }
    }
}

/// Vectors of faces that need more work: the first place of each, and its lanes as bits.
pub(super) struct Unfinished {
    pub vectors: [(u32, u32); super::scratch::CHUNK / 2 + 2],
    pub count: usize,
}

impl<T: Real> Side<'_, T> {
    pub fn primitive(&self, place: usize) -> State {
        State::new([RHO, U, V, P].map(|variable| self.cells.one(variable, place).into()))
    }

    pub fn slope(&self, place: usize) -> State {
        2.0 * State::new([0, 1, 2, 3].map(|k| self.profiles.one(HALF_SLOPE + k, place).into()))
    }
}
