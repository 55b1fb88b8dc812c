//! Which pictures a case gets, and how each is made from a frame.

use std::io;

use super::canvas::Canvas;
use super::colour_scale::ColourScale;
use super::field_plot::FieldPlot;
use super::fields::{Source, describe, inputs};
use super::profiles::Profiles;
use super::raster::Extrema;
use super::reduced::ReducedFrame;
use crate::case::{Case, ImageSpec, Style};
use crate::choice::name_of;
use crate::exact::Exact;
use crate::geometry::Outline;
use crate::output::Frame;

/// One entry of `output.images`, or of the default list.
#[derive(Clone, Debug)]
pub(super) struct Image {
    /// The part of a file's name that tells it from the others, such as `rho_filled`.
    pub label: String,
    pub field: String,
    pub spec: ImageSpec,
}

pub(super) fn images(case: &Case) -> Vec<Image> {
    let is_wave_diagram = case.grid.dimensions == 1 && case.model.coordinates()[2] == "t";
    let styles = [Style::Filled, if is_wave_diagram { Style::Schlieren } else { Style::Contours }];
    let standard = styles.map(|style| ImageSpec { style, ..ImageSpec::default() });
    let specs = if case.output.images.is_empty() { &standard[..] } else { &case.output.images };
    let mut images: Vec<Image> = Vec::new();
    for spec in specs {
        let field = spec.field.as_deref().unwrap_or(case.model.leading_field()).to_owned();
        let is_duplicate = |other: &&Image| other.field == field && other.spec.style == spec.style;
        let number = match images.iter().filter(is_duplicate).count() {
            0 => String::new(),
            duplicates => format!("_{}", duplicates + 1),
        };
        let label = format!("{field}_{}{number}", name_of(&spec.style));
        images.push(Image { label, field, spec: spec.clone() });
    }
    images
}

/// A picture for every frame.
pub(super) struct Series {
    pub label: String,
    pub heading: String,
    kind: Kind,
}

enum Kind {
    FieldPlot(Box<FieldPlot>),
    Profiles(Box<Profiles>),
}

/// Draws the reduced frames of one series to a common range.
pub(super) type Painter<'a> = Box<dyn Fn(ReducedFrame, &str) -> Canvas + Sync + 'a>;

impl Series {
    pub fn all(case: &Case) -> Vec<Self> {
        let [first, second, _] = case.model.coordinates();
        let of_image = |Image { label, field, spec }| {
            let described = describe(case, &field);
            if case.grid.dimensions == 1 {
                let kind = Kind::Profiles(Box::new(Profiles::new(case, &spec, vec![&field])));
                return Self { label, heading: described.title(), kind };
            }
            let quantity = (described, described.is_odd(1));
            let map = FieldPlot::new(&spec, quantity, &case.grid, [first, second], None);
            Self { label, heading: map.heading(), kind: Kind::FieldPlot(Box::new(map)) }
        };
        let mut all = Vec::new();
        if case.grid.dimensions == 2 || !case.output.images.is_empty() {
            all.extend(images(case).into_iter().map(of_image));
        }
        if case.grid.dimensions == 1 {
            let mut fields = case.model.variables();
            if !fields.contains(&case.model.leading_field()) {
                fields.insert(0, case.model.leading_field());
            }
            let kind = Kind::Profiles(Box::new(Profiles::new(case, &ImageSpec::default(), fields)));
            all.push(Self { label: "profiles".to_owned(), heading: "Profiles".to_owned(), kind });
        }
        all
    }

    /// The stored fields that it reads.
    pub fn inputs(&self, case: &Case) -> Vec<&str> {
        let fields = match &self.kind {
            Kind::FieldPlot(map) => std::slice::from_ref(&map.field),
            Kind::Profiles(profiles) => &profiles.fields,
        };
        let wet = (!case.bodies.is_empty()).then_some("wet");
        fields.iter().flat_map(|field| inputs(case, field)).chain(wet).collect()
    }

    pub fn reduce(&self, case: &Case, frame: &Frame, precision: f64) -> io::Result<ReducedFrame> {
        let rings = |outline: &Outline| {
            [&outline.outer].into_iter().chain(&outline.holes).cloned().collect()
        };
        let (time, solids) = (frame.time, frame.outlines.iter().flatten().map(rings).collect());
        let mut source = Source { case, frame };
        let rasters = match &self.kind {
            Kind::Profiles(profiles) => profiles.rasters(&mut source, precision)?,
            Kind::FieldPlot(map) => {
                let magnitude = source.magnitude(&map.field)?;
                let rows = &mut |rows| source.pictured(&map.field, map.spec.style, rows);
                vec![map.raster(&case.grid, rows, magnitude, precision)?]
            }
        };
        Ok(ReducedFrame { time, solids, rasters })
    }

    /// `extrema_by_frame` holds, for each raster of a reduced frame, its extrema in every frame.
    pub fn painter<'a>(
        &'a self,
        case: &'a Case,
        exact: Option<&'a Exact>,
        extrema_by_frame: &[Vec<Extrema>],
    ) -> Painter<'a> {
        match &self.kind {
            Kind::FieldPlot(map) => {
                let colours = ColourScale::new(&map.spec, &map.field, &extrema_by_frame[0]);
                Box::new(move |mut reduced, moment| {
                    map.draw(reduced.rasters.remove(0), &reduced.solids, &colours, moment)
                })
            }
            Kind::Profiles(profiles) => {
                let scales = profiles.scales(extrema_by_frame);
                Box::new(move |ReducedFrame { time, solids, rasters }, moment| {
                    let exact =
                        exact.filter(|exact| exact.holds_at(time)).map(|exact| (exact, time));
                    profiles.draw(case, (&rasters, &solids), &scales, exact, moment)
                })
            }
        }
    }
}
