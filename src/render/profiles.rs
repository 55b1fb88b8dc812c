//! Fields of a 1-D flow against position, with the exact solution where there is one.

use std::io;

use super::canvas::Canvas;
use super::chart::{Chart, Curve, PALETTE, Pen, draw_charts};
use super::colour_scale::value_scale;
use super::field_plot::Solid;
use super::fields::{Source, describe};
use super::raster::{Extrema, Raster};
use super::scale::Scale;
use crate::case::{Case, ImageSpec};
use crate::exact::Exact;
use crate::geometry::extent;

const MAX_POINTS: usize = 2000;

/// Up to this many cells are drawn as dots when there is an exact line to lay them on.
const MAX_DOTS: usize = 250;

/// A picture with a line plot for each of some fields.
#[derive(Clone, Debug)]
pub(super) struct Profiles {
    spec: ImageSpec,
    /// A field's ground comes last, and is drawn under it rather than in a plot of its own.
    pub fields: Vec<String>,
    plots: usize,
    /// The field that has that ground.
    grounded: Option<String>,
}

impl Profiles {
    pub fn new(case: &Case, spec: &ImageSpec, mut fields: Vec<&str>) -> Self {
        let plots = fields.len();
        let found = fields
            .iter()
            .find_map(|&field| Some((field.to_owned(), describe(case, field).ground?)));
        let (grounded, ground) = found.unzip();
        fields.extend(ground);
        Self {
            spec: spec.clone(),
            fields: fields.into_iter().map(str::to_owned).collect(),
            plots,
            grounded,
        }
    }

    fn view(&self, case: &Case) -> [f64; 2] {
        self.spec.crop[0].unwrap_or([case.grid.lower[0], case.grid.upper[0]])
    }

    /// One row for each field.
    pub fn rasters(&self, source: &mut Source, precision: f64) -> io::Result<Vec<Raster>> {
        let case = source.case;
        let raster = |field: &String| {
            let (view, rows) =
                ([self.view(case), [0.0, 1.0]], &mut |rows| source.values(field, rows));
            let mut raster = Raster::reduce(&case.grid, view, [MAX_POINTS, 1], rows)?;
            let sizes =
                raster.values.iter().map(|value| value.abs()).filter(|size| size.is_finite());
            let magnitude = sizes.fold(source.magnitude(field)?, f64::max);
            raster.extrema = Extrema::of(&raster.values, precision * magnitude);
            Ok(raster)
        };
        self.fields.iter().map(raster).collect()
    }

    /// The vertical scale of each plot, from each field's extrema over the series.
    pub fn scales(&self, extrema_by_frame: &[Vec<Extrema>]) -> Vec<Scale> {
        let scale = |(field, own): (&String, &Vec<Extrema>)| {
            let mut own = own.clone();
            if let Some(bottom) =
                extrema_by_frame.get(self.plots).filter(|_| self.grounded.as_ref() == Some(field))
            {
                own.iter_mut().zip(bottom).for_each(|(own, &bottom)| *own = own.join(bottom));
            }
            let (scale, _) = value_scale(&self.spec, &own);
            if self.spec.range.is_some() { scale } else { scale.padded(0.06) }
        };
        self.fields.iter().zip(extrema_by_frame).take(self.plots).map(scale).collect()
    }

    /// `exact` is the solution with the time of this frame.
    pub fn draw(
        &self,
        case: &Case,
        (rasters, solids): (&[Raster], &[Solid]),
        scales: &[Scale],
        exact: Option<(&Exact, f64)>,
        moment: &str,
    ) -> Canvas {
        let view = Scale::linear(self.view(case));
        let positions = (0..=MAX_POINTS).map(|k| view.value(k as f64 / MAX_POINTS as f64));
        let exact_values = exact
            .map(|(exact, time)| positions.map(|x| (x, exact.at(x, time))).collect::<Vec<_>>());
        let curve = |name: &str, pen, raster: &Raster| {
            let point = |(i, &value)| [raster.position(0, i as f64), value];
            Curve {
                name: name.to_owned(),
                pen,
                points: raster.values.iter().enumerate().map(point).collect(),
            }
        };
        let chart = |((field, raster), &scale): ((&String, &Raster), &Scale)| {
            let mut curves = Vec::new();
            if let Some(bottom) =
                rasters.get(self.plots).filter(|_| self.grounded.as_ref() == Some(field))
            {
                curves.push(curve("", Pen::Ground, bottom));
            }
            let is_dotted = exact_values.is_some() && raster.size[0] <= MAX_DOTS;
            let pen = if is_dotted { Pen::Dots(PALETTE[0]) } else { Pen::Line(PALETTE[0]) };
            curves.push(curve(&format!("{} cells", case.grid.cells[0]), pen, raster));
            let stored = case.model.variables().iter().position(|name| name == field);
            let derived = case.model.find_derived(field);
            if let Some(exact_values) =
                exact_values.as_ref().filter(|_| stored.is_some() || derived.is_some())
            {
                let points =
                    exact_values.iter().map(|&(x, (values, fixed))| match (stored, &derived) {
                        (None, Some(derived)) => [x, derived.at(values, fixed)],
                        _ => [x, values[stored.unwrap_or(0)]],
                    });
                curves.push(Curve {
                    name: "exact".to_owned(),
                    pen: Pen::Reference,
                    points: points.collect(),
                });
            }
            let labels = [case.model.coordinates()[0].to_owned(), describe(case, field).title()];
            Chart {
                labels,
                scales: [view, scale],
                curves,
                solids: solids.iter().map(|solid| extent(&solid[0])).collect(),
            }
        };
        let charts: Vec<_> = self.fields.iter().zip(rasters).zip(scales).map(chart).collect();
        draw_charts(&charts, moment, [self.spec.width, self.spec.height])
    }
}
