//! Frames to pictures.
//!
//! A series has one colour range, which is known only when its last frame is. So each frame is
//! first reduced to the size of its picture, and the reduced frames are drawn at the end.

mod animation;
mod axes;
mod canvas;
mod chart;
mod colour_scale;
mod contour;
mod diagram;
mod field_plot;
mod fields;
mod footprint;
mod layout;
mod profiles;
mod raster;
mod reduced;
mod scale;
mod series;

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use rayon::prelude::*;

pub(crate) use self::chart::{Chart, Curve, PALETTE, Pen, draw_charts};
pub(crate) use self::footprint::{Footprint, largest_picture};
use self::reduced::ReducedFrame;
pub(crate) use self::scale::Scale;
use self::series::{Painter, Series};
use crate::case::{Case, Format};
use crate::digits::significant;
use crate::error::{Error, Result};
use crate::exact::Exact;
use crate::output::{Folder, Frame, names, npz, waves};
use crate::simulation::Precision;

/// The relative round-off error that a run may accumulate.
pub(crate) fn rounding_noise(precision: Precision) -> f64 {
    match precision {
        Precision::F32 => 1e-5,
        Precision::F64 => 1e-11,
    }
}

/// A time as pictures and messages give it, such as `t = 0.25`.
pub(crate) fn moment(case: &Case, time: f64) -> String {
    format!("{} = {}", case.model.coordinates()[2], significant(time, 6))
}

/// Pictures that belong together, for the report.
#[derive(Clone, Debug)]
pub(crate) enum Album {
    /// A picture for each frame, named by [`names::picture`].
    Series {
        heading: String,
        label: String,
    },
    Still {
        heading: String,
        file: String,
    },
}

/// The pictures of one run.
pub(crate) struct Pictures<'a> {
    case: &'a Case,
    folder: &'a Folder,
    /// Where the run's frames are.
    source: PathBuf,
    /// From [`rounding_noise`].
    precision: f64,
    series: Vec<Series>,
    exact: Option<Exact>,
}

impl<'a> Pictures<'a> {
    /// None at all unless the case's formats have `png`.
    pub fn new(case: &'a Case, folder: &'a Folder, source: &Path, precision: f64) -> Result<Self> {
        let is_wanted = case.output.formats.contains(&Format::Png);
        let (series, exact) =
            if is_wanted { (Series::all(case), Exact::of(case)?) } else { Default::default() };
        let precision = precision.max(rounding_noise(case.output.precision));
        Ok(Self { case, folder, source: source.to_owned(), precision, series, exact })
    }

    /// Keeps what the pictures need of a frame.
    pub fn keep(&self, index: usize, frame: &Frame) -> Result<()> {
        self.series.iter().try_for_each(|series| {
            self.folder.write(&names::raster(index, &series.label), |file| {
                series.reduce(self.case, frame, self.precision)?.write(file)
            })
        })
    }

    /// Draws one kept frame to its own range.
    pub fn preview(&self, index: usize) -> Result<()> {
        self.series.iter().try_for_each(|series| match self.painter(series, &[index]) {
            Some(painter) => self.draw(series, &painter, index),
            None => Ok(()),
        })
    }

    /// Draws these frames, their animations and the diagrams, unless `stop` is set meanwhile.
    /// A frame that was not kept is read from its `.npz` file; without one its picture stays.
    pub fn finish(
        &self,
        frames: &[usize],
        threads: usize,
        stop: &AtomicBool,
    ) -> Result<Vec<Album>> {
        if self.series.is_empty() {
            return Ok(Vec::new());
        }
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
        let pool =
            pool.build().map_err(|error| Error::Run(format!("cannot start a thread: {error}")))?;
        let for_each_frame = |work: &(dyn Fn(usize) -> Result<()> + Sync)| {
            let unless_stopped = |&index: &usize| match stop.load(Ordering::Relaxed) {
                true => {
                    Err(Error::Interrupted("interrupted before all pictures were drawn".to_owned()))
                }
                false => work(index),
            };
            pool.install(|| frames.par_iter().try_for_each(unless_stopped))
        };
        for_each_frame(&|index| self.recover(index))?;
        let mut albums = Vec::new();
        for series in &self.series {
            if let Some(painter) = self.painter(series, frames) {
                for_each_frame(&|index| self.draw(series, &painter, index))?;
            }
            let files =
                frames.iter().map(|&index| self.folder.join(&names::picture(index, &series.label)));
            let files: Vec<_> = files.filter(|file| file.exists()).collect();
            if files.len() > 1 {
                self.folder.write(&names::animation(&series.label), |file| {
                    animation::write(file, &files)
                })?;
            }
            albums.push(Album::Series {
                heading: series.heading.clone(),
                label: series.label.clone(),
            });
        }
        if self.case.grid.dimensions == 1 {
            albums.extend(pool.install(|| self.draw_diagrams())?);
        }
        Ok(albums)
    }

    fn reduced_path(&self, series: &Series, index: usize) -> PathBuf {
        self.folder.join(&names::raster(index, &series.label))
    }

    fn header(&self, series: &Series, index: usize) -> Option<ReducedFrame> {
        ReducedFrame::read_header(&self.reduced_path(series, index))
            .ok()
            .map(|(reduced, _)| reduced)
    }

    fn recover(&self, index: usize) -> Result<()> {
        let path = self.source.join(names::frame(index, ".npz"));
        if self.series.iter().all(|series| self.header(series, index).is_some()) || !path.exists() {
            return Ok(());
        }
        let mut wanted: Vec<_> =
            self.series.iter().flat_map(|series| series.inputs(self.case)).collect();
        wanted.sort_unstable();
        wanted.dedup();
        self.keep(index, &npz::read(&path, &self.case.grid, &wanted, self.folder.path())?)
    }

    /// `None` if none of these frames was kept.
    fn painter<'s>(&'s self, series: &'s Series, frames: &[usize]) -> Option<Painter<'s>> {
        let mut extrema_by_frame = Vec::new();
        for reduced in frames.iter().filter_map(|&index| self.header(series, index)) {
            extrema_by_frame.resize(reduced.rasters.len(), Vec::new());
            extrema_by_frame
                .iter_mut()
                .zip(reduced.rasters)
                .for_each(|(all, raster)| all.extend(raster.extrema));
        }
        (!extrema_by_frame.is_empty())
            .then(|| series.painter(self.case, self.exact.as_ref(), &extrema_by_frame))
    }

    fn draw(&self, series: &Series, painter: &Painter, index: usize) -> Result<()> {
        let Ok(reduced) = ReducedFrame::read(&self.reduced_path(series, index)) else {
            return Ok(());
        };
        let moment = moment(self.case, reduced.time);
        let canvas = painter(reduced, &moment);
        self.folder.write(&names::picture(index, &series.label), |file| canvas.write_png(file))
    }

    fn draw_diagrams(&self) -> Result<Vec<Album>> {
        let (stored, lines) = waves::read(&self.source.join(names::WAVES), self.case);
        let stored: Vec<_> = stored.iter().map(String::as_str).collect();
        let images = if lines.len() > 1 { series::images(self.case) } else { Vec::new() };
        let draw = |image: &series::Image| {
            let file = names::wave_diagram(&image.label);
            let (picture, scratch) = ((&image.spec, &image.field[..]), self.folder.path());
            let drawn =
                diagram::draw(self.case, picture, (&stored, &lines), self.precision, scratch);
            let (canvas, heading) = drawn.map_err(Error::writing(&self.folder.join(&file)))?;
            self.folder.write(&file, |file| canvas.write_png(file))?;
            Ok(Album::Still { heading, file })
        };
        images.par_iter().map(draw).collect()
    }
}

#[cfg(test)]
mod tests;
