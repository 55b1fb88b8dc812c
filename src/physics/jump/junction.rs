//! The exact Riemann solver: the streams on the two sides of a jump.
//! Twin: `physics/jump/junction.wgsl`.
//!
//! The constructions are those of Cuong and Thanh (2017) and of Thanh, Thanh and Cuong (2021),
//! completed with choked, blocked and empty states. Supersonic flow into a narrowing can have three
//! solutions. Passing through is tried first, which keeps supersonic steady flow steady.

use super::waves::{Carried, Medium, Stream};

/// The most trials for one face. About six are usual.
const MOST_TRIALS: usize = 64;

/// What happens at the jump.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Construction {
    /// The data are the two ends of one stationary wave.
    Steady,
    /// Neither side can cross, and each meets a wall.
    Blocked,
    /// The upstream side passes undisturbed.
    Supersonic,
    /// A wave runs upstream, and the flow is subsonic on both sides.
    Subsonic,
    /// As `Subsonic`, with the narrow side sonic.
    Choked,
    /// A fan ends at the jump, beyond which the flow is supersonic.
    Sonic,
    /// A shock stands inside the jump.
    Resonant,
}

/// The solution just left and just right of the jump.
#[derive(Clone, Copy, Debug)]
pub(super) struct Junction {
    pub left: Stream,
    pub right: Stream,
    pub construction: Construction,
    /// The level of the standing shock, if the construction is resonant.
    pub shock_level: f64,
}

/// One way through the jump for a flow to the right.
struct Trial {
    /// The stream ahead of the standing shock, if there is one.
    inside: Carried,
    outlet: Carried,
    /// Positive if the outlet is too fast for the right side.
    overtaking: f64,
}

impl Junction {
    fn new(left: Stream, right: Stream, construction: Construction) -> Self {
        Self { left, right, construction, shock_level: right.level }
    }

    pub fn is_rightward(self) -> bool {
        self.left.u + self.right.u > 0.0
    }

    /// The mirror image, if `mirror` is set.
    fn turned(self, mirror: bool) -> Self {
        let [left, right] = facing(self.left, self.right, mirror);
        Self { left, right, ..self }
    }
}

/// A pair of streams, or its mirror image.
fn facing(left: Stream, right: Stream, mirror: bool) -> [Stream; 2] {
    if mirror { [right.reversed(), left.reversed()] } else { [left, right] }
}

impl Medium {
    /// Whether the duct narrows, or the bottom rises, from left to right.
    fn narrows(self, left: Stream, right: Stream) -> bool {
        if self.shallow { right.level > left.level } else { right.level < left.level }
    }

    /// Takes `inlet` to the level of `right`, through a standing shock at `shock_level` if `shock`.
    fn trial(self, inlet: Stream, shock: bool, shock_level: f64, right: Stream) -> Trial {
        let mut inside = Carried { stream: inlet, choking: -1.0 };
        let mut slow = inlet;
        if shock {
            inside = self.carry(inlet, shock_level, true);
            slow = self.stand(inside.stream);
        }
        let outlet = self.carry(slow, right.level, false);
        Trial { inside, outlet, overtaking: self.overtaking(outlet.stream, right) }
    }

    /// The junction of a flow to the right whose upstream side does not pass undisturbed.
    /// `stopped` is the density that the left side would have at a wall.
    ///
    /// The candidates form one family, from fast to slow at the outlet: a standing shock moves from
    /// the outlet to the inlet, then a left-facing wave raises the inlet's density to `stopped`.
    /// One loop finds the part that holds the answer and then the answer, by the Illinois method,
    /// so that the twin has one copy of `trial`.
    fn through_flow(self, left: Stream, right: Stream, stopped: f64, epsilon: f64) -> Junction {
        let narrows = self.narrows(left, right);
        let (mut fastest, mut thinnest) = (left, self.stand(left).r);
        if left.u <= left.c {
            let sonic = ((self.gamma - 1.0) * left.u + 2.0 * left.c) / (self.gamma + 1.0);
            fastest = self.at_sound_speed(left, sonic, sonic);
            thinnest = fastest.r;
        }
        let tolerance = 4.0 * epsilon * (left.c + left.u.abs());

        // `at` is the inlet's density or, once `shock` is set, the shock's position from 0 to 1.
        let mut at = left.r.max(thinnest).min(stopped);
        let mut shock = false;
        // The ends of the bracket as (position, residual); a zero residual marks an unknown end.
        let (mut fast, mut slow) = ([0.0; 2], [0.0; 2]);
        let mut last = 0.0;
        let mut best = Junction::new(left, right, Construction::Subsonic);
        for _ in 0..MOST_TRIALS {
            let mut inlet = fastest;
            let mut level = right.level;
            if !shock {
                inlet = self.at_density(left, at, 0.0);
                inlet.u = (left.u - self.wave_curve(left, inlet)).max(0.0);
            } else if at < 1.0 {
                level = left.level + at * (right.level - left.level);
            }
            let trial = self.trial(inlet, shock, level, right);
            let choking = trial.outlet.choking * inlet.c;
            let choked = narrows && choking > trial.overtaking;
            let residual = if choked { choking } else { trial.overtaking };
            let construction = match (shock, choked) {
                (true, _) => Construction::Resonant,
                (_, true) => Construction::Choked,
                _ => Construction::Subsonic,
            };
            let outlet = trial.outlet.stream;
            best = Junction { left: inlet, right: outlet, construction, shock_level: level };
            if residual.abs() <= tolerance {
                break;
            }

            let bracketed = fast[1] != 0.0 && slow[1] != 0.0;
            let (near, far) =
                if residual > 0.0 { (&mut fast, &mut slow) } else { (&mut slow, &mut fast) };
            *near = [at, residual];
            if bracketed && (residual > 0.0) == (last > 0.0) {
                far[1] *= 0.5;
            }
            last = residual;

            if fast[1] == 0.0 {
                if !shock && at > thinnest {
                    at = thinnest;
                } else if narrows {
                    break;
                } else if shock || left.level == right.level {
                    let beyond = if shock { trial.inside.stream } else { fastest };
                    return Junction::new(fastest, beyond, Construction::Sonic);
                } else {
                    (shock, slow[0], at) = (true, 0.0, 1.0);
                }
            } else if slow[1] == 0.0 {
                if at >= stopped {
                    break;
                }
                at = stopped;
            } else {
                if (fast[0] - slow[0]).abs() <= 4.0 * epsilon * fast[0].max(slow[0]) {
                    break;
                }
                at = fast[0] + (slow[0] - fast[0]) * (fast[1] / (fast[1] - slow[1]));
            }
        }
        best
    }

    /// Solves the Riemann problem between two streams, for states stored to precision `epsilon`.
    pub(super) fn junction(self, left: Stream, right: Stream, epsilon: f64) -> Junction {
        if self.is_steady(left, right, epsilon) {
            return Junction::new(left, right, Construction::Steady);
        }
        // Where either side could cross, the one that runs into the widening wins.
        let first = self.narrows(left, right);
        for mirror in [first, !first] {
            let [upstream, downstream] = facing(left, right, mirror);
            if upstream.u > upstream.c {
                let trial = self.trial(upstream, true, downstream.level, downstream);
                if trial.inside.choking <= 0.0 && trial.overtaking <= 0.0 {
                    let through = trial.inside.stream;
                    return Junction::new(upstream, through, Construction::Supersonic)
                        .turned(mirror);
                }
            }
        }

        // A side crosses if, stopped by a wall and taken to the other level, it presses harder.
        let stopped = [self.wall(left), self.wall(right.reversed())];
        let drop = if self.shallow { left.level - right.level } else { 0.0 };
        let [ours, theirs] = [left.stiffness.sqrt(), right.stiffness.sqrt()];
        let rightward = stopped[0] > 0.0 && ours * (stopped[0] + drop) > theirs * stopped[1];
        let leftward = stopped[1] > 0.0 && theirs * (stopped[1] - drop) > ours * stopped[0];
        if !rightward && !leftward {
            let left = self.at_density(left, stopped[0], 0.0);
            let right = self.at_density(right, stopped[1], 0.0);
            return Junction::new(left, right, Construction::Blocked);
        }
        let mirror = leftward && (first || !rightward);
        let [upstream, downstream] = facing(left, right, mirror);
        self.through_flow(upstream, downstream, stopped[usize::from(mirror)], epsilon)
            .turned(mirror)
    }
}
