//! Ranges of numbers: where a value lies in one, and its round ticks.

use crate::digits::significant;

/// An increasing range, laid out evenly or by its logarithm.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Scale {
    pub range: [f64; 2],
    pub log: bool,
}

impl Scale {
    pub fn linear(range: [f64; 2]) -> Self {
        Self { range, log: false }
    }

    /// 0 at the lower end and 1 at the upper.
    pub fn fraction(&self, value: f64) -> f64 {
        let [low, high] = self.range;
        if !self.log {
            (value - low) / (high - low)
        } else if value <= 0.0 {
            -1.0
        } else {
            (value / low).ln() / (high / low).ln()
        }
    }

    pub fn value(&self, fraction: f64) -> f64 {
        let [low, high] = self.range;
        if self.log { low * (high / low).powf(fraction) } else { low + fraction * (high - low) }
    }

    /// With this fraction of the range added at each end.
    pub fn padded(self, fraction: f64) -> Self {
        Self { range: [self.value(-fraction), self.value(1.0 + fraction)], ..self }
    }

    /// Round values within the range, at most `limit` of them, with their labels.
    pub fn ticks(&self, limit: usize) -> Vec<(f64, String)> {
        let [low, high] = self.range;
        if self.log && high > 4.0 * low {
            return self.log_ticks(limit.max(3));
        }
        let limit = limit.max(3);
        let decade = 10f64.powf(((high - low) / (limit + 1) as f64).log10().floor());
        let fits =
            |step: &f64| (high / step + 1e-6).floor() - (low / step - 1e-6).ceil() < limit as f64;
        let step = [1.0, 2.0, 5.0, 10.0].map(|factor| factor * decade).into_iter().find(fits);
        let step = step.unwrap_or(20.0 * decade);
        let first = (low / step - 1e-6).ceil();
        let values = (0..limit).map(|k| (first + k as f64) * step);
        let exponent = (step.log10() + 1e-9).floor() as i32;
        let size = low.abs().max(high.abs());
        let label = |value: f64| {
            if value == 0.0 || (1e-3..1e6).contains(&size) && exponent > -8 {
                let decimals = if value == 0.0 { 0 } else { (-exponent).max(0) as usize };
                format!("{:.decimals$}", value + 0.0).replace('-', "−")
            } else {
                let digits = (size.log10().floor() as i32 - exponent + 1).clamp(1, 16);
                significant(value, digits as usize).replace('-', "−")
            }
        };
        values.take_while(|&value| value <= high + 1e-6 * step).map(|v| (v, label(v))).collect()
    }

    fn log_ticks(&self, limit: usize) -> Vec<(f64, String)> {
        let [low, high] = self.range.map(f64::log10);
        let factors: &[f64] =
            if 3.0 * (high - low) <= limit as f64 { &[1.0, 2.0, 5.0] } else { &[1.0] };
        let stride = ((high - low) / limit as f64).ceil().max(1.0) as i32;
        let decades = (low.floor() as i32..=high.ceil() as i32).filter(|d| d % stride == 0);
        let values = decades.flat_map(|d| factors.iter().map(move |factor| factor * 10f64.powi(d)));
        let inside = values.filter(|&value| (-1e-9..=1.0 + 1e-9).contains(&self.fraction(value)));
        let label = |value| {
            if low > -3.3 && high < 6.0 { significant(value, 1) } else { format!("{value:.0e}") }
        };
        inside.map(|value| (value, label(value).replace('-', "−"))).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(scale: Scale, limit: usize) -> String {
        let labels: Vec<_> = scale.ticks(limit).into_iter().map(|(_, label)| label).collect();
        labels.join(" ")
    }

    #[test]
    fn ticks_are_round_and_told_apart() {
        assert_eq!(labels(Scale::linear([-0.13, 0.31]), 6), "−0.1 0 0.1 0.2 0.3");
        assert_eq!(labels(Scale::linear([1.3, 9.9]), 5), "2 4 6 8");
        assert_eq!(labels(Scale::linear([0.0, 0.2]), 5), "0 0.05 0.10 0.15 0.20");
        assert_eq!(labels(Scale::linear([1.0, 1.00002]), 3), "1.00000 1.00001 1.00002");
        assert_eq!(labels(Scale::linear([0.0, 3.2e9]), 5), "0 1e9 2e9 3e9");
        assert_eq!(labels(Scale { range: [3e-5, 0.2], log: true }, 5), "1e−4 1e−3 1e−2 1e−1");
    }
}
