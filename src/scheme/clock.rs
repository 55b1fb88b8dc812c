//! Counts time in whole ticks, so that no precision lets it drift. Twin: `scheme/clock.wgsl`.

use crate::physics::Shaders;

/// The ticks in a [`Clock::span`].
const TICKS_PER_SPAN: f64 = (1u64 << 52) as f64;

/// A step of fewer ticks would need some 10¹¹ more like it: it has collapsed.
const LEAST_TICKS: u64 = 1 << 16;

/// A step is stretched by up to 2⁻ⁿ of its length to land on the target.
const STRETCH_BITS: u32 = 12;

/// The largest Courant number of a step that the case fixes: 1, and the rounding of the signals.
const MOST_FIXED_COURANT: f64 = 1.00001;

/// The time left until a target. A tick is the last binary place of the target, so every moment on
/// the way is an exact f64, and a run can be taken up again from its time alone.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Clock {
    pub target: f64,
    /// The greatest power of two that is not above the target.
    pub span: f64,
    pub remaining: u64,
}

/// Why no step can be taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stall {
    Collapsed,
    /// The case's fixed step has a Courant number above 1.
    Unstable,
}

/// The greatest power of two that is not above `value`.
pub(crate) fn power_of_two_below(value: f64) -> f64 {
    f64::from_bits(value.to_bits() & (0x7ff << 52))
}

impl Clock {
    /// `target` lies after `time`.
    pub fn new(time: f64, target: f64) -> Self {
        let mut clock = Self { target, span: power_of_two_below(target), remaining: 0 };
        clock.remaining = clock.ticks(target - time).max(1);
        clock
    }

    pub fn ticks(&self, duration: f64) -> u64 {
        (duration / self.span * TICKS_PER_SPAN).round() as u64
    }

    pub fn duration(&self, ticks: u64) -> f64 {
        ticks as f64 / TICKS_PER_SPAN * self.span
    }

    pub fn time(&self) -> f64 {
        self.target - self.duration(self.remaining)
    }

    /// The ticks of the next step, if `rate` is the reciprocal of the step at Courant number 1.
    /// A step that would stop a hair short of the target is stretched to it.
    pub fn next_step(&self, rate: f64, cfl: f64, fixed: Option<f64>) -> Result<u64, Stall> {
        let wanted = self.ticks(fixed.unwrap_or(cfl / rate).min(2.0 * self.span));
        if fixed.is_some_and(|dt| dt * rate > MOST_FIXED_COURANT) {
            Err(Stall::Unstable)
        } else if wanted < LEAST_TICKS {
            Err(Stall::Collapsed)
        } else {
            Ok(if self.remaining <= wanted + (wanted >> STRETCH_BITS) {
                self.remaining
            } else {
                wanted
            })
        }
    }

    pub fn add_to(shaders: &mut Shaders) {
        shaders.files.push("scheme/clock.wgsl");
        shaders
            .counts
            .extend([("LEAST_TICKS", LEAST_TICKS as u32), ("STRETCH_BITS", STRETCH_BITS)]);
        shaders.reals.push(("MOST_FIXED_COURANT", MOST_FIXED_COURANT));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_million_steps_end_on_the_target() {
        let mut clock = Clock::new(0.0, 0.7);
        let mut steps = 0;
        while clock.remaining > 0 {
            clock.remaining -= clock.next_step(1.0, 0.9, Some(0.7e-6)).unwrap();
            steps += 1;
        }
        assert_eq!((steps, clock.time()), (1_000_000, 0.7));
    }

    #[test]
    fn a_clock_is_recovered_from_its_time() {
        let mut clock = Clock::new(0.1, 0.3);
        clock.remaining -= clock.next_step(77.7, 0.9, None).unwrap();
        assert_eq!(Clock::new(clock.time(), 0.3).remaining, clock.remaining);
    }

    #[test]
    fn stalls_are_told_apart() {
        let clock = Clock::new(0.0, 1.0);
        assert_eq!(clock.next_step(1e13, 0.9, None), Err(Stall::Collapsed));
        assert_eq!(clock.next_step(11.0, 0.9, Some(0.1)), Err(Stall::Unstable));
        assert_eq!(clock.next_step(0.0, 0.9, None), Ok(clock.remaining));
    }
}
