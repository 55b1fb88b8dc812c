//! The default scheme's flux, a vector of faces at a time.
//! Twins: `face.rs`, `weak.rs`, `damping.rs` and `positivity.rs` of `physics/euler`.
//!
//! A first pass takes every face as weak and in no need of the positivity limiter. For a perfect
//! gas, the few vectors that hold a strong face are then done again with the scalar solver on
//! their strong lanes. Whatever is left goes to the scalar scheme.

use fearless_simd::prelude::*;

use super::Kernel;
use super::arrays::{
    COLD, COLD_SLOPE, CellView, DAMPING, FLOW, Fluxes, GAS, GRAVITY_DU, HALF_SLOPE, LOWER_GAS,
    MIDDLE, RESERVE, ReconstructionView, SCALAR_FLUXES, SLOWNESS, SOUND, UPPER_GAS, VOLUME_FLUX, W,
    WEIGHT,
};
use super::scratch::{CHUNK, View};
use super::variables::{Conserved, Flows, Gas, Primitive, Primitives};
use crate::physics::Fixed;
use crate::physics::euler::tuning::{
    COURANT_CAP, ENTROPY_DAMPING_CAP, NEWTON_TOLERANCE, NEWTON_TOLERANCE_F32, POSITIVITY_BOUND,
    SHEAR_DAMPING_CAP, SHOCK_DAMPING_CAP, SHOCK_DAMPING_ONSET, SHOCK_DAMPING_RAMP,
};
use crate::physics::euler::{self, FRACTION, SECOND_MASS, Transverse, perfect_midstep};
use crate::simd::{Lanes, Mask, Real};

/// The cells on one side of a chunk of faces.
#[derive(Clone, Copy)]
pub(super) struct SideArrays<'a, T> {
    pub cells: CellView<'a, T>,
    pub reconstructions: ReconstructionView<'a, T>,
    pub ring: Fixed,
}

/// Vectors of faces that need more work: the first index of each, and its lanes as bits.
pub(super) struct Unfinished {
    pub vectors: [(u32, u32); CHUNK / 2 + 2],
    pub count: usize,
}

/// What is loaded of a side. Its face values are at the start of the step and at its middle.
#[derive(Clone, Copy)]
struct Loaded<S: Simd, T: Real> {
    w: Primitive<S, T>,
    sound: Lanes<S, T>,
    slowness: Lanes<S, T>,
    start: Primitive<S, T>,
    middle: Primitive<S, T>,
}

struct WeakSolution<S: Simd, T: Real> {
    value: Primitive<S, T>,
    /// The larger |p* − p|.
    jump: Lanes<S, T>,
    /// 1/(ρc + ρc).
    admittance: Lanes<S, T>,
}

/// One cell's primitive variables, as the scalar scheme takes them.
#[inline(always)]
pub(super) fn one_primitive<T: Real, const N: usize>(
    arrays: Primitives<usize>,
    from: View<T, N>,
    index: usize,
) -> euler::Primitive {
    let at = |array| from.one(array, index).into();
    let v = Transverse([at(arrays.v), 0.0]);
    euler::Primitive { rho: at(arrays.rho), u: at(arrays.u), v, p: at(arrays.p) }
}

/// `from` moved toward `to`. At the weights 0 and 1 the other may be NaN.
#[inline(always)]
fn blended<S: Simd, T: Real>(
    from: Conserved<S, T>,
    to: Conserved<S, T>,
    weight: Lanes<S, T>,
) -> Conserved<S, T> {
    let partly = Flows::choose(weight.all(0.0).below(weight), from + (to - from) * weight, from);
    Flows::choose(weight.below(weight.all(1.0)), partly, to)
}

#[inline(always)]
fn odd_even_damping<S: Simd, T: Real>(
    [a, b]: [&Loaded<S, T>; 2],
    admittance: Lanes<S, T>,
    weight: Lanes<S, T>,
    entropy_weight: Option<Lanes<S, T>>,
) -> Conserved<S, T> {
    let (rho, slowness) = (a.w.rho.min(b.w.rho), a.slowness.min(b.slowness));
    let speed = weight * (a.sound.max(b.sound) - a.w.u.abs().max(b.w.u.abs())).max(rho.all(0.0));
    let jump = b.start - a.start;
    let most_shear = jump.p.abs() * admittance * SHEAR_DAMPING_CAP;
    let most_entropy = rho * (most_shear * slowness).min(rho.all(ENTROPY_DAMPING_CAP));
    let most_entropy =
        if let Some(weight) = entropy_weight { weight * most_entropy } else { most_entropy };
    let shear = speed * rho * jump.v.within(most_shear);
    let mass = speed * (jump.rho - jump.p * (slowness * slowness)).within(most_entropy);
    let (u, v) = ((a.start.u + b.start.u) * 0.5, (a.start.v + b.start.v) * 0.5);
    let energy = (mass * 0.5).mul_add(u.mul_add(u, v * v), shear * v);
    Flows { mass, momentum: mass * u, transverse: mass.mul_add(v, shear), energy }
}

/// The flux of a real gas.
#[inline(always)]
fn real_flux<S: Simd, T: Real>(
    gas: Gas<S, T>,
    Primitives { rho, u, v, p }: Primitive<S, T>,
) -> Conserved<S, T> {
    let (mass, per_mass) = (rho * u, u.mul_add(u, v * v).mul_add(u.all(0.5), gas.base));
    let enthalpy = rho.mul_add(per_mass, (p + gas.p_inf) * (gas.gamma * gas.heat));
    Flows { mass, momentum: mass.mul_add(u, p), transverse: mass * v, energy: u * enthalpy }
}

impl<S: Simd> Kernel<'_, S> {
    /// `sign` is 1 for the cells below the faces and −1 for those above.
    #[inline(always)]
    fn load_side<T: Real>(&self, side: &SideArrays<T>, sign: f64, index: usize) -> Loaded<S, T> {
        let w = W.load(self.simd, side.cells, index);
        let half_slope = HALF_SLOPE.load(self.simd, side.reconstructions, index);
        let middle = MIDDLE.load(self.simd, side.reconstructions, index);
        Loaded {
            w,
            sound: side.cells.load(self.simd, SOUND, index),
            slowness: side.cells.load(self.simd, SLOWNESS, index),
            start: if sign > 0.0 { w + half_slope } else { w - half_slope },
            middle: if sign > 0.0 { middle + half_slope } else { middle - half_slope },
        }
    }

    #[inline(always)]
    fn perfect_flux<T: Real>(
        &self,
        Primitives { rho, u, v, p }: Primitive<S, T>,
    ) -> Conserved<S, T> {
        let (mass, enthalpy) = (rho * u, p * (self.gamma / (self.gamma - 1.0)));
        let energy = u * (rho * 0.5).mul_add(u.mul_add(u, v * v), enthalpy);
        Flows { mass, momentum: mass.mul_add(u, p), transverse: mass * v, energy }
    }

    /// `gases` are those of the two sides, unless the gas is perfect.
    #[inline(always)]
    fn solve_weak<T: Real>(
        &self,
        a: &Loaded<S, T>,
        b: &Loaded<S, T>,
        gases: Option<[Gas<S, T>; 2]>,
    ) -> WeakSolution<S, T> {
        let (l, r, za, zb) = (a.middle, b.middle, a.w.rho * a.sound, b.w.rho * b.sound);
        let admittance = (za + zb).recip();
        let (weight_a, weight_b) = (za * admittance, zb * admittance);
        let (du, dp) = (r.u - l.u, r.p - l.p);
        let (jump_l, jump_r) = (weight_a * (-zb).mul_add(du, dp), -weight_b * za.mul_add(du, dp));
        let u =
            (weight_b - weight_a).mul_add(du, l.u + r.u).mul_add(du.all(0.5), -(dp * admittance));
        let p = ((l.p + r.p) + (jump_l + jump_r)) * 0.5;

        let leftward = u.below(u.all(0.0));
        let upwind = Primitives::choose(leftward, r, l);
        let slowness = Lanes::choose(leftward, b.slowness, a.slowness);
        let rho =
            (Lanes::choose(leftward, jump_r, jump_l) * slowness).mul_add(slowness, upwind.rho);
        let steepening = match gases {
            None => u.all(0.25 * (self.gamma + 1.0)),
            Some([left, right]) => (Lanes::choose(leftward, right.gamma, left.gamma) + 1.0) * 0.25,
        };
        let mach = (u - upwind.u).mul_add(steepening, upwind.u) * slowness;
        let subsonic = Lanes::choose(leftward, -mach, mach).below(u.all(1.0));
        let value = Primitives::choose(subsonic, Primitives { rho, u, v: upwind.v, p }, upwind);
        WeakSolution { value, jump: jump_l.abs().max(jump_r.abs()), admittance }
    }

    /// `None` stands for 1.
    #[inline(always)]
    fn entropy_weight<T: Real, const PERFECT: bool, const GRAVITY: bool>(
        &self,
        [left, right]: &[SideArrays<T>; 2],
        jump: Lanes<S, T>,
        index: usize,
    ) -> Option<Lanes<S, T>> {
        let (curved, heavy) = (!PERFECT && self.curved, GRAVITY && self.gravity != 0.0);
        if !curved && !heavy {
            return None;
        }
        let mut weight = jump.all(1.0);
        if curved {
            weight = weight - self.interface_weight([left.cells, right.cells], index);
        }
        if heavy {
            let both = left.cells.load(self.simd, WEIGHT, index).abs()
                + right.cells.load(self.simd, WEIGHT, index).abs();
            weight = Lanes::choose(jump.abs().below(both), weight * jump.abs() / both, weight);
        }
        Some(weight)
    }

    /// dt/h, capped so that the first-order scheme stays positive.
    #[inline(always)]
    fn capped_lambda<T: Real>(&self, side: &Loaded<S, T>) -> Lanes<S, T> {
        let (speed, lambda) = (side.w.u.abs() + side.sound, side.sound.all(self.lambda));
        let capped = speed.all(COURANT_CAP / self.lambda).below(speed);
        if capped.any_true() {
            Lanes::choose(capped, speed.all(COURANT_CAP) / speed, lambda)
        } else {
            lambda
        }
    }

    /// For a real gas: the energy that a half state of `side` must keep, and its slope by density.
    #[inline(always)]
    fn bounding_line<T: Real>(
        &self,
        side: &SideArrays<T>,
        other: &SideArrays<T>,
        index: usize,
    ) -> [Lanes<S, T>; 2] {
        let (simd, own) = (self.simd, side.cells);
        let (mut cold, mut slope) =
            (own.load(simd, COLD, index), own.load(simd, COLD_SLOPE, index));
        if self.mixed {
            let (rho, next) = (own.load(simd, W.rho, index), other.cells);
            let line = [next.load(simd, COLD, index), next.load(simd, COLD_SLOPE, index)];
            let lower = line[1].mul_add(rho, line[0]).below(slope.mul_add(rho, cold));
            (cold, slope) =
                (Lanes::choose(lower, line[0], cold), Lanes::choose(lower, line[1], slope));
        }
        [cold + own.load(simd, RESERVE, index), slope]
    }

    /// Where the half state of a side is surely admissible. Overflow and underflow count as failure.
    #[inline(always)]
    fn is_admissible<T: Real, const PERFECT: bool>(
        &self,
        [side, other]: [&SideArrays<T>; 2],
        (loaded, sign): (&Loaded<S, T>, f64),
        flux: Conserved<S, T>,
        index: usize,
    ) -> Mask<S, T> {
        let (Primitives { rho, u, p, .. }, flow) =
            (loaded.w, FLOW.load(self.simd, side.cells, index));
        let area_change = side.ring.upper - side.ring.lower;
        let lambda = self.capped_lambda(loaded) * (sign - 0.5 * area_change);
        let (courant, taken) = (lambda * u, flux * u.all(-2.0 * sign));
        let stretch = courant + 1.0;
        let mass = stretch.mul_add(rho, taken.mass);
        let mut along = stretch.mul_add(flow.momentum, lambda.mul_add(p, taken.momentum));
        if area_change != 0.0 {
            let middle = side.reconstructions.load(self.simd, MIDDLE.p, index);
            along = along + middle * (area_change * self.lambda);
        }
        let across = stretch.mul_add(flow.transverse, taken.transverse);
        let gained = if PERFECT {
            (courant - POSITIVITY_BOUND / (self.gamma - 1.0)).mul_add(p, taken.energy)
        } else {
            let [kept, slope] = self.bounding_line(side, other, index);
            courant.mul_add(p, taken.energy) - slope.mul_add(mass, kept)
        };
        let energy = stretch.mul_add(flow.energy, gained);
        (rho * POSITIVITY_BOUND).below(mass)
            & along.mul_add(along, across * across).below((mass + mass) * energy)
    }

    /// Moves the flux of a perfect gas toward Rusanov's behind a slow shock.
    #[inline(always)]
    fn damp_shock<T: Real>(
        &self,
        (sides, [a, b]): (&[SideArrays<T>; 2], [&Loaded<S, T>; 2]),
        (flux, weight): (Conserved<S, T>, Lanes<S, T>),
        index: usize,
    ) -> Conserved<S, T> {
        let compression = (a.w.u - b.w.u) * a.slowness.max(b.slowness);
        let ramp = (compression - SHOCK_DAMPING_ONSET) / SHOCK_DAMPING_RAMP;
        let damped = weight * ramp.max(ramp.all(0.0)).min(ramp.all(SHOCK_DAMPING_CAP));
        let (lambda_a, lambda_b) = (self.capped_lambda(a), self.capped_lambda(b));
        let courant = (lambda_a * (a.w.u.abs() + a.sound)).max(lambda_b * (b.w.u.abs() + b.sound));
        let central = self.perfect_flux(a.w) * lambda_a + self.perfect_flux(b.w) * lambda_b;
        let jump = FLOW.load(self.simd, sides[1].cells, index)
            - FLOW.load(self.simd, sides[0].cells, index);
        blended(flux, (central - jump * courant) * courant.all(0.5), damped)
    }

    /// One vector of faces. Returns the lanes that are not finished: those where the positivity
    /// limiter may have to act, and the strong ones unless `strong` lists the lanes to solve,
    /// which it does only for a perfect gas.
    #[inline(always)]
    fn face<T: Real, const PERFECT: bool, const GRAVITY: bool>(
        &self,
        sides: &[SideArrays<T>; 2],
        index: usize,
        strong: Option<u64>,
        fluxes: &mut Fluxes<T>,
    ) -> u64 {
        let (simd, [left, right]) = (self.simd, sides);
        let (a, b) = (self.load_side(left, 1.0, index), self.load_side(right, -1.0, index));
        let gases = match PERFECT {
            true => None,
            false => Some([GAS.load(simd, left.cells, index), GAS.load(simd, right.cells, index)]),
        };
        let WeakSolution { value, jump, admittance } = self.solve_weak(&a, &b, gases);
        let (zero, scale) = (
            jump.all(0.0),
            match gases {
                None => a.middle.p.min(b.middle.p),
                Some([left, right]) => (a.middle.p + left.p_inf).min(b.middle.p + right.p_inf),
            },
        );
        let onset = scale * (0.5 * self.threshold);
        let mut weak = jump.below(onset);

        let weight = left
            .reconstructions
            .load(simd, DAMPING, index)
            .min(right.reconstructions.load(simd, DAMPING, index));
        let entropy_weight =
            self.entropy_weight::<T, PERFECT, GRAVITY>(sides, b.start.p - a.start.p, index);
        let mut damping = odd_even_damping([&a, &b], admittance, weight, entropy_weight);
        let mut flux = match gases {
            None => self.perfect_flux(value),
            Some([mut gas, mut other]) => {
                damping.energy =
                    (damping.mass * 0.5).mul_add(gas.base + other.base, damping.energy);
                if self.mixed {
                    gas = UPPER_GAS.load(simd, left.reconstructions, index);
                    other = LOWER_GAS.load(simd, right.reconstructions, index);
                    weak &= zero.below(gas.gamma.min(other.gamma));
                }
                real_flux(Gas::choose(value.u.below(zero), other, gas), value)
            }
        };

        let mut strong_weight = zero;
        if let Some(wanted) = strong {
            let ramp = Lanes::choose(jump.below(onset + onset), jump / onset - 1.0, jump.all(1.0));
            strong_weight = Lanes::choose(weak, zero, ramp);
            let (mut solved, mut lanes) = (value, (!weak).to_bitmask() & wanted);
            while lanes != 0 {
                let lane = lanes.trailing_zeros() as usize;
                let middle = self.solve_strong(sides, index + lane);
                solved.rho.set_lane(lane, middle.rho);
                solved.u.set_lane(lane, middle.u);
                solved.v.set_lane(lane, middle.v.0[0]);
                solved.p.set_lane(lane, middle.p);
                lanes &= lanes - 1;
            }
            flux = blended(flux, self.perfect_flux(solved), strong_weight);
        }

        flux = (flux - damping) * zero.all(self.lambda);
        if strong.is_some() {
            flux = self.damp_shock((sides, [&a, &b]), (flux, strong_weight), index);
        }
        FLOW.store(flux, fluxes, index);
        if !PERFECT && self.mixed {
            let volume = value.u * self.lambda;
            self.scalar_flux(sides, (flux.mass, SECOND_MASS), index)
                .store(&mut fluxes[SCALAR_FLUXES + SECOND_MASS], index);
            self.scalar_flux(sides, (volume, FRACTION), index)
                .store(&mut fluxes[SCALAR_FLUXES + FRACTION], index);
            volume.store(&mut fluxes[VOLUME_FLUX], index);
        }
        let safe = self.is_admissible::<T, PERFECT>([left, right], (&a, 1.0), flux, index)
            & self.is_admissible::<T, PERFECT>([right, left], (&b, -1.0), flux, index);
        (!if strong.is_some() { safe } else { safe & weak }).to_bitmask()
    }

    /// The primitive variables at mid-step on a strong face of a perfect gas.
    #[inline(never)]
    fn solve_strong<T: Real>(&self, sides: &[SideArrays<T>; 2], index: usize) -> euler::Primitive {
        let [left, right] = sides;
        let halves = [
            one_primitive(HALF_SLOPE, left.reconstructions, index),
            one_primitive(HALF_SLOPE, right.reconstructions, index),
        ];
        let values = [
            one_primitive(W, left.cells, index) + halves[0],
            one_primitive(W, right.cells, index) - halves[1],
        ];
        let slopes = [2.0 * halves[0], 2.0 * halves[1]];
        let area_change = sides.iter().map(|side| 0.5 * (side.ring.upper - side.ring.lower)).sum();
        let tolerance = if size_of::<T>() == 4 { NEWTON_TOLERANCE_F32 } else { NEWTON_TOLERANCE };
        let mut middle = perfect_midstep(
            (self.gamma, tolerance),
            values,
            slopes,
            area_change,
            0.5 * self.lambda,
        );
        if self.gravity != 0.0 {
            let gained =
                sides.iter().map(|side| side.reconstructions.one(GRAVITY_DU, index).into());
            middle.u += 0.5 * gained.sum::<f64>();
        }
        middle
    }

    /// Stage 3, as if all faces were weak and safe. Lists in `unfinished` those that are not.
    #[inline(always)]
    pub(super) fn weak_faces<T: Real, const PERFECT: bool, const GRAVITY: bool>(
        self,
        sides: [SideArrays<T>; 2],
        count: usize,
        fluxes: &mut Fluxes<T>,
        unfinished: &mut Unfinished,
    ) {
        let mut found = 0;
        for index in (0..count).step_by(Lanes::<S, T>::COUNT) {
            let lanes = self.face::<T, PERFECT, GRAVITY>(&sides, index, None, fluxes)
                & ((1 << (count - index).min(32)) - 1);
            // Written whether or not it is kept, so that the loop has no branch and no call.
            unfinished.vectors[found] = (index as u32, lanes as u32);
            found += usize::from(lanes != 0);
        }
        unfinished.count = found;
    }

    /// For a perfect gas: does those vectors again in full, and leaves in each only the lanes that
    /// need the positivity limiter.
    #[inline(always)]
    pub(super) fn strong_faces<T: Real>(
        self,
        sides: &[SideArrays<T>; 2],
        fluxes: &mut Fluxes<T>,
        unfinished: &mut Unfinished,
    ) {
        for (index, lanes) in &mut unfinished.vectors[..unfinished.count] {
            *lanes &=
                self.face::<T, true, true>(sides, *index as usize, Some((*lanes).into()), fluxes)
                    as u32;
        }
    }
}
