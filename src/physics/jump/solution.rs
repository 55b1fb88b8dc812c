//! The whole solution of a Riemann problem over a jump: its waves, and its state on any ray.

use super::junction::{Construction, Junction};
use super::waves::{Medium, Stream};
use crate::physics::{Pattern, State, Wave, find_root};

/// Beside a sonic state the solver is good to about the root of the machine epsilon, so a wave
/// weaker than this is not listed.
const WEAKEST_WAVE: f64 = 1e-7;

/// A solution on one level: each wave from the left, with the stream on its right.
#[derive(Clone, Debug)]
struct Level {
    first: Stream,
    waves: Vec<(Wave, Stream)>,
    /// A ray that parts the fluid of the left from that of the right.
    interface: f64,
}

/// The exact solution between two sets of primitive variables.
#[derive(Clone, Debug)]
pub(crate) struct Solution {
    medium: Medium,
    data: [State; 2],
    /// `None` if both sides have one level.
    junction: Option<Junction>,
    /// For x < 0 and for x > 0.
    halves: [Level; 2],
}

impl Medium {
    /// The left-facing wave from `ahead`, which is not empty, to `behind`.
    fn left_wave(self, ahead: Stream, behind: Stream) -> Wave {
        if behind.r <= ahead.r {
            // A fan that ends at a sonic state ends at x = 0, whatever the rounding.
            let edge = |s: Stream| if (s.u - s.c).abs() < 1e-13 * s.c { 0.0 } else { s.u - s.c };
            return Wave::fan(edge(ahead), edge(behind));
        }
        let closing = behind.r * self.wave_curve(ahead, behind) / (behind.r - ahead.r);
        Wave::jump("shock", ahead.u - closing)
    }

    fn right_wave(self, ahead: Stream, behind: Stream) -> Wave {
        let Wave { kind, speeds } = self.left_wave(ahead.reversed(), behind.reversed());
        Wave { kind, speeds: [0.0 - speeds[1], 0.0 - speeds[0]] }
    }

    /// The ordinary Riemann problem between two streams on one level.
    fn on_level(self, left: Stream, right: Stream) -> Level {
        let behind_left = |r: f64| {
            let stream = self.at_density(left, r, 0.0);
            Stream { u: left.u - self.wave_curve(left, stream), ..stream }
        };
        let escape = 2.0 / (self.gamma - 1.0);
        let fronts = [left.u + escape * left.c, right.u - escape * right.c];
        let mut waves = Vec::new();
        if left.r == 0.0 || right.r == 0.0 || fronts[0] <= fronts[1] {
            if left.r > 0.0 {
                let front = self.at_density(left, 0.0, fronts[0]);
                waves.push((self.left_wave(left, front), front));
            }
            if right.r > 0.0 {
                waves.push((self.right_wave(right, self.at_density(right, 0.0, fronts[1])), right));
            }
            let interface = if left.r > 0.0 { fronts[0] } else { fronts[1] };
            return Level { first: left, waves, interface };
        }
        let overtaking = |r: f64| self.overtaking(behind_left(r), right);
        let mut most = left.r;
        while overtaking(most) > 0.0 {
            most *= 2.0;
        }
        // Only rounding at the brink of a vacuum can leave the root outside the bracket.
        let ours = behind_left(find_root(overtaking, 0.0, most).unwrap_or(0.0));
        let theirs = self.across_contact(ours, right);
        waves.push((self.left_wave(left, ours), ours));
        waves.push((Wave::jump("contact", ours.u), theirs));
        waves.push((self.right_wave(right, theirs), right));
        Level { first: left, waves, interface: ours.u }
    }
}

impl Level {
    fn sample(&self, medium: Medium, ray: f64) -> Stream {
        let mut before = self.first;
        for &(Wave { speeds, .. }, after) in &self.waves {
            if ray < speeds[0] {
                break;
            }
            if ray < speeds[1] {
                let (ahead, facing) =
                    if before.r > after.r { (before, 1.0) } else { (after, -1.0) };
                let gamma = medium.gamma;
                let c = ((gamma - 1.0) * facing * (ahead.u - ray) + 2.0 * ahead.c) / (gamma + 1.0);
                return medium.at_sound_speed(ahead, c.max(0.0), ray + facing * c);
            }
            before = after;
        }
        before
    }
}

impl Solution {
    /// Each side is its primitive variables and its level.
    pub fn new(medium: Medium, left: (State, f64), right: (State, f64)) -> Self {
        let data = [left.0, right.0];
        let [left, right] = [left, right].map(|side| medium.stream_of(side.0, side.1));
        let junction =
            (left.level != right.level).then(|| medium.junction(left, right, f64::EPSILON));
        let halves = match junction {
            Some(ends) => [medium.on_level(left, ends.left), medium.on_level(ends.right, right)],
            None => [(); 2].map(|()| medium.on_level(left, right)),
        };
        Self { medium, data, junction, halves }
    }

    /// The primitive variables of a stream that lies on `ray`.
    fn primitive(&self, stream: Stream, ray: f64) -> State {
        if stream.r == 0.0 {
            return State::ZERO;
        }
        let interface = match self.junction {
            Some(ends) if ends.construction == Construction::Blocked => 0.0,
            Some(ends) if ends.is_rightward() => self.halves[1].interface,
            _ => self.halves[0].interface,
        };
        let source = self.data[usize::from(ray >= interface)];
        State::new([stream.r, stream.u, source[2], source[3]])
    }

    /// The primitive variables at x/t = `ray`.
    pub fn sample(&self, ray: f64) -> State {
        self.primitive(self.halves[usize::from(ray >= 0.0)].sample(self.medium, ray), ray)
    }

    /// The waves at x = 0, each with the stream on its right.
    fn standing_waves(&self, ends: Junction) -> Vec<(Wave, Stream)> {
        let stationary = |stream| (Wave::jump("stationary wave", 0.0), stream);
        match ends.construction {
            Construction::Blocked => vec![(Wave::jump("wall", 0.0), ends.right)],
            Construction::Resonant => {
                let inlet = if ends.is_rightward() { ends.left } else { ends.right };
                let fast = self.medium.carry(inlet, ends.shock_level, true).stream;
                let mut sides = [fast, self.medium.stand(fast)];
                sides.rotate_left(usize::from(!ends.is_rightward()));
                let shock = (Wave::jump("standing shock", 0.0), sides[1]);
                vec![stationary(sides[0]), shock, stationary(ends.right)]
            }
            _ => vec![stationary(ends.right)],
        }
    }

    /// The waves from left to right, and the primitive variables between each and the next.
    pub fn pattern(&self) -> Pattern {
        let visible = |level: &Level| {
            let mut before = level.first;
            let mut waves = level.waves.clone();
            waves.retain(|&(_, after)| {
                let before = std::mem::replace(&mut before, after);
                (after.r - before.r).abs() > WEAKEST_WAVE * after.r.max(before.r)
            });
            waves
        };
        let mut all = visible(&self.halves[0]);
        if let Some(ends) = self.junction {
            if let Some(last) = all.last_mut() {
                last.1 = ends.left;
            }
            all.extend(self.standing_waves(ends));
            all.extend(visible(&self.halves[1]));
        }
        let states = all.windows(2).map(|pair| {
            self.primitive(pair[0].1, 0.5 * (pair[0].0.speeds[1] + pair[1].0.speeds[0]))
        });
        Pattern { waves: all.iter().map(|&(wave, _)| wave).collect(), states: states.collect() }
    }

    /// The construction in words, with its label in the model's paper if it has one there.
    pub fn construction(&self) -> String {
        let Some(ends) = self.junction else {
            return "no jump: both sides have one level".into();
        };
        let rightward = ends.is_rightward();
        let upstream = self.data[usize::from(!rightward)];
        let fast = self.medium.stream_of(upstream, 0.0).is_supersonic()
            && (upstream[1] > 0.0) == rightward;
        let shallow = self.medium.shallow;
        // The two papers number the subsonic and the resonant constructions the other way round.
        let (name, number) = match ends.construction {
            Construction::Steady => return "steady: one stationary wave".into(),
            Construction::Blocked => return "blocked: neither side crosses the jump".into(),
            Construction::Supersonic => ("supersonic", Some(1)),
            Construction::Sonic => ("sonic", Some(1)),
            Construction::Subsonic => ("subsonic", Some(if shallow { 2 } else { 3 })),
            Construction::Resonant => ("resonant", Some(if shallow { 3 } else { 2 })),
            Construction::Choked => ("choked", None),
        };
        let mut text = format!("{name}, flowing {}", if rightward { "right" } else { "left" });
        if let Some(number) = number {
            let mirrored = !rightward && !shallow;
            let letter = ["A", "B", "C", "D"][2 * usize::from(mirrored) + usize::from(!fast)];
            let image = if !rightward && shallow { "mirror image of " } else { "" };
            let paper = if shallow { "Thanh, Thanh and Cuong" } else { "Cuong and Thanh" };
            text += &format!(" ({image}{letter}{number} of {paper})");
        }
        if ends.construction == Construction::Resonant {
            let level = if shallow { "bottom" } else { "area" };
            text += &format!("; the shock stands at {level} {:.6}", ends.shock_level);
        }
        text
    }
}
