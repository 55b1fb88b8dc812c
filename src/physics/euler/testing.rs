//! The named variables as plain lists in the order (ρ, u, v, p), for tables of expected values.

use super::{Conserved, EulerScheme, Primitive, Transverse};
use crate::physics::{Shaders, Stages};

impl Primitive {
    pub const fn of([rho, u, v, p]: [f64; 4]) -> Self {
        Self { rho, u, v: Transverse([v, 0.0]), p }
    }

    pub fn list(self) -> [f64; 4] {
        [self.rho, self.u, self.v.0[0], self.p]
    }
}

impl Conserved {
    pub fn list(self) -> [f64; 4] {
        [self.mass, self.momentum, self.transverse.0[0], self.energy]
    }
}

impl EulerScheme {
    /// Its shaders, with `list` for primitive variables and `flux_list` for conserved ones.
    pub fn test_shaders(&self) -> Shaders {
        let mut shaders = self.shaders();
        shaders.counts.push(("DIMENSIONS", self.euler.dimensions as u32));
        shaders.functions.push(
            "fn list(w: Primitive) -> real4 { return real4(w.rho, w.u, padded(w.v).x, w.p); }
            fn flux_list(f: Conserved) -> real4 { return head(pack(f, Scalars())); }\n"
                .into(),
        );
        shaders
    }
}
