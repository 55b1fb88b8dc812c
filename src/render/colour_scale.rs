//! The one range and set of colours that all pictures of a series share.

use super::canvas::{Colour, SOLID};
use super::raster::Extrema;
use super::scale::Scale;
use crate::case::{ColourMap, ImageSpec, Levels, Style};

const SHADES: usize = 1024;
const CONTOURS: usize = 30;
const FRINGES: usize = 20;

/// A logarithmic range that is not given spans at most this ratio.
const MAX_LOG_RATIO: f64 = 1e12;

/// The fraction of a typical frame's extreme at which a picture of slopes saturates. The extreme
/// belongs to the strongest shock, and the weaker waves are what one wants to see.
const SATURATION: f64 = 0.2;

#[derive(Clone, Debug)]
pub(super) struct ColourScale {
    pub scale: Scale,
    /// The value of a field that varies by no more than rounding.
    pub constant: Option<f64>,
    pub noise: f64,
    /// Of contour lines, or between bands of colour.
    pub levels: Vec<f64>,
    /// The fraction of the scale from one fringe to the next.
    pub fringe: f64,
    /// The value in the middle of a bright fringe: that of the undisturbed gas.
    pub brightest: f64,
    colours: Vec<Colour>,
}

impl ColourScale {
    /// `extrema_by_frame` are those of the frames, in order.
    pub fn new(spec: &ImageSpec, field: &str, extrema_by_frame: &[Extrema]) -> Self {
        let all = extrema_by_frame.iter().copied().reduce(Extrema::join);
        let noise = all.map_or(0.0, |all| all.noise);
        let shows_slopes = matches!(spec.style, Style::Schlieren | Style::Shadowgraph);
        let (mut scale, mut constant) = value_scale(spec, extrema_by_frame);
        if shows_slopes || (field == "vorticity" && !spec.log) {
            let extreme = median_extreme(extrema_by_frame);
            let top = extreme.map_or(1.0, |extreme| (SATURATION * extreme).max(4.0 * noise));
            let bottom = if spec.style == Style::Schlieren { 0.0 } else { -top };
            scale = Scale::linear(spec.range.unwrap_or([bottom, top]));
            constant = extreme.is_none().then_some(0.0);
        }
        let levels = match (&spec.levels, spec.style) {
            (Some(Levels::Values(values)), Style::Contours | Style::Filled) => values.clone(),
            (Some(Levels::Count(count)), Style::Filled) => {
                (1..*count).map(|k| scale.value(k as f64 / *count as f64)).collect()
            }
            (_, Style::Contours) => {
                let count = count(spec).unwrap_or(CONTOURS);
                (0..count).map(|k| scale.value((k as f64 + 0.5) / count as f64)).collect()
            }
            _ => Vec::new(),
        };
        let fringe = match spec.optics {
            Some(optics) => optics.fringe() / (scale.range[1] - scale.range[0]),
            None => 1.0 / count(spec).unwrap_or(FRINGES) as f64,
        };
        let brightest =
            constant.or(extrema_by_frame.first().map(|start| start.range[0])).unwrap_or(0.0);
        let colours = (0..SHADES).map(|k| shade(spec, field, k as f64 / (SHADES - 1) as f64));
        Self { scale, constant, noise, levels, fringe, brightest, colours: colours.collect() }
    }

    pub fn colour(&self, value: f64) -> Colour {
        self.colour_at(self.scale.fraction(value))
    }

    pub fn colour_at(&self, fraction: f64) -> Colour {
        let index = (fraction * (SHADES - 1) as f64 + 0.5) as usize;
        if fraction.is_nan() { SOLID } else { self.colours[index.min(SHADES - 1)] }
    }

    /// The colour of the band between two of `levels`, which are this shading's or close to them.
    pub fn band_colour(&self, levels: &[f64], value: f64) -> Colour {
        let band = levels.partition_point(|&level| level <= value);
        if value.is_nan() { SOLID } else { self.colour_at(band as f64 / levels.len() as f64) }
    }
}

fn count(spec: &ImageSpec) -> Option<usize> {
    spec.levels.as_ref().map(|levels| match levels {
        Levels::Count(count) => *count,
        Levels::Values(values) => values.len(),
    })
}

/// The range of a field over a series, and its one value if it has no other.
pub(super) fn value_scale(spec: &ImageSpec, extrema_by_frame: &[Extrema]) -> (Scale, Option<f64>) {
    let join =
        |extrema_by_frame: &[Extrema]| extrema_by_frame.iter().copied().reduce(Extrema::join);
    let Some(mut all) = join(extrema_by_frame) else {
        return (Scale::linear(spec.range.unwrap_or([0.0, 1.0])), None);
    };
    let middle = 0.5 * (all.range[0] + all.range[1]);
    let constant =
        (all.span() <= all.noise).then_some(if middle.abs() > all.noise { middle } else { 0.0 });
    // The charge of a blast would leave every later frame in the lowest colour.
    if let Some(later) = join(&extrema_by_frame[1..])
        && later.span() > later.noise
        && all.span() > 4.0 * later.span()
    {
        all = later;
    }
    let log = spec.log && spec.optics.is_none();
    let range = match (spec.range, constant, &spec.levels) {
        (Some(range), ..) => range,
        (_, _, Some(Levels::Values(values))) if values.len() > 1 => {
            let ends = [values[0], values[values.len() - 1]];
            let scale = Scale { range: ends, log: log && ends[0] > 0.0 };
            scale.padded(0.5 / (values.len() - 1) as f64).range
        }
        (_, Some(0.0), _) => [-1.0, 1.0],
        (_, Some(value), _) => [value - 0.1 * value.abs(), value + 0.1 * value.abs()],
        _ if log && all.min_positive < all.range[1] => {
            [all.min_positive.max(all.range[1] / MAX_LOG_RATIO), all.range[1]]
        }
        _ => all.range,
    };
    (Scale { range, log: log && range[0] > 0.0 }, constant)
}

/// The median of the frames' largest magnitudes, among those with more than rounding to show.
fn median_extreme(extrema_by_frame: &[Extrema]) -> Option<f64> {
    let extreme = |extrema: &Extrema| {
        Some(extrema.range[1].max(-extrema.range[0])).filter(|&e| e > extrema.noise)
    };
    let mut extremes: Vec<_> = extrema_by_frame.iter().filter_map(extreme).collect();
    extremes.sort_by(f64::total_cmp);
    extremes.get(extremes.len().checked_sub(1)? / 2).copied()
}

/// The colour at a fraction of the scale.
fn shade(spec: &ImageSpec, field: &str, fraction: f64) -> Colour {
    let standard = match spec.style {
        Style::Filled | Style::Contours if field == "vorticity" => ColourMap::BlueRed,
        Style::Filled | Style::Contours => ColourMap::Viridis,
        Style::Schlieren | Style::Shadowgraph | Style::Interferogram => ColourMap::Gray,
    };
    let map = spec.colormap.unwrap_or(standard);
    let brightness = match (spec.style, map) {
        (Style::Contours, ColourMap::Gray) => 0.0,
        (Style::Contours, ColourMap::BlueRed) => {
            0.5 + (0.25 + 0.5 * (fraction - 0.5).abs()).copysign(fraction - 0.5)
        }
        // The bright end of a map would vanish on white paper.
        (Style::Contours, _) => 0.82 * fraction,
        (Style::Schlieren, ColourMap::Gray) => schlieren_brightness(fraction),
        (Style::Schlieren, _) => 1.0 - schlieren_brightness(fraction),
        // Light is bent toward denser gas, so the screen is dark where the Laplacian is positive.
        (Style::Shadowgraph, _) => {
            let even = if map == ColourMap::Gray { 0.7 } else { 0.5 };
            let left = schlieren_brightness(2.0 * (fraction - 0.5).abs());
            if fraction > 0.5 { even * left } else { 1.0 - (1.0 - even) * left }
        }
        (Style::Filled | Style::Interferogram, _) => fraction,
    };
    let gradient = match map {
        ColourMap::Gray => return [(255.0 * brightness).round() as u8; 3],
        ColourMap::BlueRed => {
            return colorous::RED_BLUE.eval_continuous(1.0 - brightness).into_array();
        }
        ColourMap::Viridis => colorous::VIRIDIS,
        ColourMap::Inferno => colorous::INFERNO,
        ColourMap::Magma => colorous::MAGMA,
        ColourMap::Plasma => colorous::PLASMA,
        ColourMap::Cividis => colorous::CIVIDIS,
        ColourMap::Turbo => colorous::TURBO,
    };
    gradient.eval_continuous(brightness).into_array()
}

/// (e^(-k s) - e^(-k)) / (1 - e^(-k)): from 1 to 0, falling fastest at first so that weak waves
/// show.
fn schlieren_brightness(fraction: f64) -> f64 {
    const RATE: f64 = 3.0;
    1.0 - (-RATE * fraction).exp_m1() / (-RATE).exp_m1()
}
