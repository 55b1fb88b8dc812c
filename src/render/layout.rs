//! Where the parts of a field's picture go.

use super::axes::Axes;
use super::canvas::Area;
use super::scale::Scale;
use crate::case::{ImageSpec, Style};

/// The usual room for the plot, and the most that a fine grid gets, in pixels.
const PLOT_SIZES: [[f64; 2]; 2] = [[1200.0, 760.0], [1800.0, 1400.0]];

/// Margins in lines of text: left, top, right with a colour bar, right without, and bottom.
const MARGINS: [f64; 5] = [5.0, 2.4, 7.0, 2.0, 3.3];

/// The shortest colour bar, in lines of text.
const MIN_BAR: f64 = 7.0;

/// A strip thinner than this many pixels is stretched, to be seen at all.
const MIN_THICKNESS: f64 = 8.0;

#[derive(Clone, Debug)]
pub(super) struct Layout {
    pub size: [usize; 2],
    pub em: f64,
    pub axes: Axes,
    pub bar: Option<Area>,
}

impl Layout {
    /// A picture of the ranges `view`, which span about `cells`, in a plot `aspect` times as wide
    /// as it is high.
    pub fn new(spec: &ImageSpec, view: [[f64; 2]; 2], cells: [f64; 2], aspect: f64) -> Self {
        let fit = |[width, height]: [f64; 2]| {
            let width = width.min(height * aspect);
            [width, width / aspect].map(|length| length.round().max(MIN_THICKNESS))
        };
        let has_bar = spec.style != Style::Interferogram;
        let asked = [spec.width, spec.height].map(|length| length.map(f64::from));
        let wanted = cells[0].max(cells[1] * aspect);
        let standard = fit([wanted, wanted / aspect].map(|length| length.max(MIN_THICKNESS)));
        let standard = fit([0, 1].map(|k| standard[k].clamp(PLOT_SIZES[0][k], PLOT_SIZES[1][k])));
        let largest = f64::from(*ImageSpec::SIZES.end());
        let em = match asked {
            [None, None] => (standard[0] / 58.0).max(standard[1] / 38.0),
            [width, height] => {
                (width.unwrap_or(largest) / 68.0).min(height.unwrap_or(largest) / 18.0)
            }
        };
        let em = em.max(10.0).round();
        let [left, top, bar_side, bare_side, bottom] = MARGINS.map(|lines| (lines * em).round());
        let margins = [left + if has_bar { bar_side } else { bare_side }, top + bottom];
        let plot = match asked {
            [None, None] => standard,
            _ => fit([0, 1].map(|k| asked[k].unwrap_or(largest) - margins[k])),
        };
        let block = [plot[0], plot[1].max(if has_bar { MIN_BAR * em } else { 0.0 })];
        // The heading needs its room above a narrow plot too.
        let minimum = [26.0 * em, 0.0];
        let size = [0, 1]
            .map(|k| asked[k].unwrap_or((block[k] + margins[k]).max(minimum[k]).min(largest)));
        let corner = |inner: [f64; 2]| {
            [0, 1].map(|k| [left, top][k] + 0.5 * (size[k] - margins[k] - inner[k]))
        };
        let area = |corner: [f64; 2], size: [f64; 2]| {
            Area::new(corner.map(|c| c as usize), size.map(|length| length as usize))
        };
        let bar = [corner(plot)[0] + plot[0] + 1.2 * em, corner(block)[1]];
        Self {
            size: size.map(|length| length as usize),
            em,
            axes: Axes { area: area(corner(plot), plot), scales: view.map(Scale::linear) },
            bar: has_bar.then(|| area(bar, [0.9 * em, block[1]])),
        }
    }
}
