//! What a run will cost, and warnings of what will disappoint.

use std::path::Path;
use std::time::Duration;

use indicatif::{HumanBytes, HumanDuration};
use sysinfo::Disks;

use crate::case::{Case, Format};
use crate::digits::significant;
use crate::error::Result;
use crate::simulation::{Forecast, Rounding};

/// Cell updates a second that one core is taken to make, in vectors and without them.
const VECTOR_RATE: f64 = 2e7;
const SCALAR_RATE: f64 = 4e6;
/// What a step costs beside its cells, in cell updates.
const STEP_OVERHEAD: f64 = 100.0;
const LONG_RUN_SECONDS: f64 = 86_400.0;
/// Results of this size are worth a warning if the free space is unknown.
const LARGE_RESULTS: f64 = 1e11;
/// The noise of a perfect gas at about Mach 100.
const MOST_NOISE: f64 = 3e-4;
/// A hundred roundings of f32.
const LEAST_CONTRAST: f64 = 1e-5;

/// A forecast, turned into time and space.
pub(crate) struct Outlook<'a> {
    case: &'a Case,
    pub forecast: Forecast,
}

impl<'a> Outlook<'a> {
    /// From a sample of about `most_cells` cells of the initial state.
    pub fn new(case: &'a Case, most_cells: usize) -> Result<Self> {
        Ok(Self { case, forecast: Forecast::new(case, most_cells)? })
    }

    fn core_seconds(&self) -> f64 {
        let rate = if self.forecast.in_vectors { VECTOR_RATE } else { SCALAR_RATE };
        (self.case.grid.cell_count() as f64 + STEP_OVERHEAD) * self.forecast.steps / rate
    }

    /// The rough time of the stepping on one core, in words.
    pub fn duration(&self) -> String {
        match self.core_seconds() {
            ..1.0 => "under a second".into(),
            seconds @ ..1e15 => HumanDuration(Duration::from_secs_f64(seconds)).to_string(),
            _ => "millions of years".into(),
        }
    }

    /// Roughly how many bytes the results take.
    pub fn bytes(&self) -> f64 {
        const PICTURE: f64 = 2e5;
        const NUMBER_AS_TEXT: f64 = 20.0;
        const BODY_COLUMNS: usize = 11;
        let (case, output) = (self.case, &self.case.output);
        let variables = case.model.variables().len();
        let numbers = case.grid.cell_count() as f64 * variables as f64;
        let per_frame = |format: &Format| match format {
            Format::Png => PICTURE * output.images.len().max(1) as f64,
            Format::Npz | Format::Vti => output.precision.bytes() as f64 * numbers,
            Format::Csv => 1.5 * NUMBER_AS_TEXT * numbers,
        };
        let frames = output.times.len() as f64 * output.formats.iter().map(per_frame).sum::<f64>();
        let per_step = output.probes.len() * (variables + 2) + case.bodies.len() * BODY_COLUMNS;
        // The old checkpoint stays until the new one is whole.
        frames + 2.0 * 8.0 * numbers + self.forecast.steps * per_step as f64 * NUMBER_AS_TEXT
    }

    /// The warnings for a run into the folder `out`, which may be in f32.
    pub fn warnings(&self, out: &Path, single_precision: bool) -> Vec<String> {
        let rounding = self.forecast.rounding.filter(|_| single_precision);
        let all =
            [self.unstable(), rounding.and_then(|r| self.drowns(r)), self.slow(), self.large(out)];
        let written = |(cause, help)| format!("warning: {cause}\nhelp: {help}");
        all.into_iter().flatten().map(written).collect()
    }

    /// For the `cpu` backend in f32, which unlike a device works in the case's own units.
    pub fn underflow_warning(&self) -> Option<String> {
        const LEAST_FLUX: f64 = 1e-30;
        let speed = self.case.grid.spacing()[0] / self.forecast.stable_step;
        let flux = self.forecast.rounding?.pressure * speed;
        (flux > 0.0 && flux < LEAST_FLUX).then(|| {
            format!(
                "warning: the fluxes of energy are about {flux:.0e}, where f32 loses its digits\n\
                 help: use --precision f64, or units that give larger numbers"
            )
        })
    }

    fn unstable(&self) -> Option<(String, String)> {
        let stable = self.forecast.stable_step;
        let dt = self.case.time.dt.filter(|&dt| dt > stable)?;
        let cause = format!("the fixed step {dt} is past the stability limit from the start");
        Some((cause, format!("keep it under {}, or leave it out", significant(stable, 3))))
    }

    fn drowns(&self, Rounding { noise, at, contrast, .. }: Rounding) -> Option<(String, String)> {
        let cause = if noise > MOST_NOISE {
            let (share, place) = (significant(100.0 * noise, 2), self.case.describe(at));
            format!("in f32, each rounding moves the pressure by {share} % near {place}")
        } else if (1e-12..LEAST_CONTRAST).contains(&contrast) {
            let contrast = significant(contrast, 2);
            format!(
                "the pressure varies by only {contrast} of itself, which f32 drowns in rounding"
            )
        } else {
            return None;
        };
        Some((cause, "use --precision f64 if that pressure matters".into()))
    }

    fn slow(&self) -> Option<(String, String)> {
        let (steps, duration) = (significant(self.forecast.steps, 2), self.duration());
        let cause = format!("about {steps} steps would take {duration} on one core: days or more");
        let help = "check the units of the end and of the state, or try a coarser grid first";
        (self.core_seconds() > 2.0 * LONG_RUN_SECONDS).then(|| (cause, help.into()))
    }

    fn large(&self, out: &Path) -> Option<(String, String)> {
        const TOO_SMALL_TO_ASK: f64 = 1e8;
        let bytes = Some(self.bytes()).filter(|&bytes| bytes > TOO_SMALL_TO_ASK)?;
        let room = match free_bytes(out) {
            Some(free) if bytes > free as f64 => format!("the disk has {} free", HumanBytes(free)),
            None if bytes > LARGE_RESULTS => "may fill the disk".into(),
            _ => return None,
        };
        let cause =
            format!("the results would take about {}, and {room}", HumanBytes(bytes as u64));
        Some((cause, "ask for fewer `output.frames` or `output.formats`".into()))
    }
}

/// The free space where this folder is or would be.
fn free_bytes(folder: &Path) -> Option<u64> {
    let folder = std::path::absolute(folder).ok()?;
    let disks = Disks::new_with_refreshed_list().ok()?;
    let holders = disks.iter().filter(|disk| folder.starts_with(disk.mount_point()));
    Some(holders.max_by_key(|disk| disk.mount_point().as_os_str().len())?.available_space())
}
