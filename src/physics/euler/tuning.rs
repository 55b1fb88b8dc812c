//! The tuning constants of the Euler schemes. The scalar code, the vector code and the shaders all
//! take them from here.

use crate::physics::Shaders;

macro_rules! constants {
    ($($(#[$doc:meta])* $name:ident = $value:expr;)*) => {
        $($(#[$doc])* pub(crate) const $name: f64 = $value;)*

        pub(super) fn add_to(shaders: &mut Shaders) {
            shaders.reals.extend([$((stringify!($name), $name)),*]);
            shaders.counts.push(("NEWTON_ITERATIONS", NEWTON_ITERATIONS));
        }
    };
}

/// The most steps of the exact solver.
pub(crate) const NEWTON_ITERATIONS: u32 = 40;

constants! {
    /// The least density, over the largest initial one.
    DENSITY_FLOOR = 1e-15;
    /// The least internal energy, over the largest initial total energy.
    ENERGY_FLOOR = 1e-22;
    /// How many roundings of its energy a liquid or solid is kept above the end of its law.
    ROUNDING_MARGIN = 32.0;
    /// How many times its floors a group of cut cells must exceed to be given a gradient.
    GRADIENT_MARGIN = 128.0;
    /// The fraction of its density and internal energy that a cell keeps through any one face.
    POSITIVITY_BOUND = 0.01;
    /// The largest Courant number of the first-order flux, which is positive only below 1.
    COURANT_CAP = 0.98;
    /// The largest change of density or pressure across a cell, over the cell's own value. Face
    /// values then keep a tenth of it.
    SLOPE_CAP = 1.8;
    /// The largest jump of shear that is damped, in units of |Δp| / (ρc + ρc).
    SHEAR_DAMPING_CAP = 4.0;
    /// The largest relative jump of density that is damped.
    ENTROPY_DAMPING_CAP = 0.05;
    /// Rusanov's flux is blended in at a shock where −Δu/c passes the onset. Its weight would
    /// reach 1 over the ramp, but stops at the cap.
    SHOCK_DAMPING_ONSET = 0.25;
    /// See [`SHOCK_DAMPING_ONSET`].
    SHOCK_DAMPING_RAMP = 3.0;
    /// See [`SHOCK_DAMPING_ONSET`].
    SHOCK_DAMPING_CAP = 0.25;
    /// The least 1 − bρ that the time step of a gas with a covolume b allows for.
    FREE_VOLUME_FLOOR = 1e-3;
    /// The largest fraction of its internal energy that a cell may lose to gravity's update.
    GRAVITY_COOLING_CAP = 0.5;
    /// The weight of a cell over its pressure at which none of it is balanced. Up to 1 less, all is.
    BALANCED_WEIGHT_LIMIT = 2.0;
    /// How many roundings of ρc² a pressure must be below zero to count as a tension.
    TENSION_MARGIN = 64.0;
    /// At an interface of a material with a cold curve, slopes begin to be flattened at this
    /// relative change of pressure over three cells, and vanish after the ramp.
    FLATTENING_ONSET = 0.2;
    /// See [`FLATTENING_ONSET`].
    FLATTENING_RAMP = 0.3;
    /// Changes of pressure are judged against at least this fraction of p + p∞ there.
    FLATTENING_SCALE = 1e-4;
    /// The change of volume fraction that counts in full as an interface.
    INTERFACE_JUMP = 1e-3;
    /// The least star pressure of the exact solver, over the lesser of the two sides'.
    STAR_PRESSURE_FLOOR = 1e-8;
    /// The relative step at which the exact solver stops, which leaves about its square.
    NEWTON_TOLERANCE = 1e-8;
    /// The same where states are stored in f32.
    NEWTON_TOLERANCE_F32 = 1e-4;
}
