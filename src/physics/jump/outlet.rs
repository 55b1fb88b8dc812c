//! A side at a given pressure. Twin: `physics/jump/outlet.wgsl`.

use super::waves::{Medium, Stream};
use crate::physics::{Ghost, Outlet, State};

impl Medium {
    /// The fluid of these primitive variables, at rest at pressure `p`.
    fn rest_at_pressure(self, primitive: State, p: f64) -> Stream {
        let like = self.stream_of(primitive, 0.0);
        self.at_density(like, (p.max(0.0) / like.stiffness).powf(1.0 / self.gamma), 0.0)
    }

    /// The state of `stream`, whose u points `outward`, with the v and θ of `source`.
    fn outer_state(self, stream: Stream, outward: f64, source: State) -> State {
        self.state_of(State::new([stream.r, outward * stream.u, source[2], source[3]]))
    }
}

impl Outlet for Medium {
    fn outlet_ghost(&self, ghost: &Ghost, p: f64) -> State {
        let (gamma, outward) = (self.gamma, ghost.outward);
        let inside = self.primitive(ghost.inside, ghost.sweep);
        let u = outward * inside[1];
        if inside[0] > 0.0 {
            let outside = self.rest_at_pressure(inside, p);
            let edge = self.at_density(outside, inside[0], u);
            // Only a shock stronger than a standing one can run in against a supersonic stream.
            if u > edge.c && outside.r <= self.stand(edge).r {
                return ghost.inside;
            }
            let leaving = Stream { u: u - self.wave_curve(edge, outside), ..outside };
            if leaving.u > leaving.c {
                // The side is choked: the rest of the fan lies beyond it.
                let sonic = (2.0 * edge.c + (gamma - 1.0) * u) / (gamma + 1.0);
                return self.outer_state(self.at_sound_speed(edge, sonic, sonic), outward, inside);
            }
            if leaving.u >= 0.0 {
                return self.outer_state(leaving, outward, inside);
            }
        }
        // Fluid enters from rest at p. With p held in the moving fluid, nothing would limit its speed.
        let mut source = self.primitive(ghost.given, ghost.sweep);
        if source[0] == 0.0 {
            // A side that began dry has no θ of its own.
            let theta = if inside[0] > 0.0 { inside[3] } else { f64::from(self.shallow) };
            source = State::new([1.0, 0.0, 0.0, theta]);
        }
        let rest = self.rest_at_pressure(source, p);
        let speed = (-u).max(0.0).min(rest.c * (2.0 / (gamma + 1.0)).sqrt());
        let c = (rest.c * rest.c - 0.5 * (gamma - 1.0) * speed * speed).sqrt();
        self.outer_state(self.at_sound_speed(rest, c, -speed), outward, source)
    }
}
