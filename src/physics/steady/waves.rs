//! The waves where two streams meet, and the choice of solver. Twin: `physics/steady/waves.wgsl`.

use super::{Breakdown, Steady, Stream, mach_line};

/// A Riemann solver for two supersonic streams.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Solver {
    Linearized,
    Exact,
    /// Linearized where the waves are weak, and otherwise exact.
    Adaptive,
}

impl Solver {
    /// Each solver with its name in case files.
    pub const NAMED: [(&str, Self); 3] =
        [("exact", Self::Exact), ("linearized", Self::Linearized), ("adaptive", Self::Adaptive)];
}

/// The oblique shock or the fan on one side of the slip line.
#[derive(Clone, Copy, Debug)]
pub(super) struct Turn {
    /// -1 below the slip line, 1 above.
    pub sign: f64,
    /// The streams ahead of it and behind it.
    pub data: Stream,
    pub star: Stream,
    pub head: f64,
    pub tail: f64,
}

/// The solution of a Riemann problem.
#[derive(Clone, Copy, Debug)]
pub(super) struct Waves {
    pub below: Turn,
    /// The slope of the slip line.
    pub slip: f64,
    pub above: Turn,
    /// How many steps of Newton's method it took to find.
    pub steps: u32,
}

impl Steady {
    /// The stream on the ray of this slope.
    pub(super) fn sample(&self, waves: &Waves, ray: f64) -> Stream {
        let turn = if waves.slip > ray { &waves.below } else { &waves.above };
        if turn.sign * (turn.head - ray) <= 0.0 {
            turn.data
        } else if turn.sign * (turn.tail - ray) >= 0.0 {
            turn.star
        } else {
            self.inside_fan(turn.sign, &turn.data, ray)
        }
    }

    /// Whether a linearized wave is physical and has no fan that lies across the face.
    fn is_plain(&self, turn: &Turn) -> bool {
        let slope = |stream| turn.sign * mach_line(turn.sign, stream, self.sound_squared(stream));
        self.marches(&turn.star) && !(slope(&turn.data) > 0.0 && slope(&turn.star) < 0.0)
    }

    pub(super) fn solve(
        &self,
        solver: Solver,
        [below, above]: [&Stream; 2],
        epsilon: f64,
    ) -> Result<Waves, Breakdown> {
        if solver != Solver::Exact {
            let waves = self.solve_linearly(below, above);
            let p = waves.below.star.p;
            if solver == Solver::Linearized {
                let positive = p.min(waves.below.star.rho).min(waves.above.star.rho) > 0.0;
                return if positive { Ok(waves) } else { Err(Breakdown::TooStrongToLinearize) };
            }
            let weak = p.max(below.p).max(above.p) < 2.0 * p.min(below.p).min(above.p);
            if weak && self.is_plain(&waves.below) && self.is_plain(&waves.above) {
                return Ok(waves);
            }
        }
        self.solve_exactly(below, above, epsilon)
    }
}
