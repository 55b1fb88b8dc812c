//! The thread that converts and writes frames and checkpoints while the simulation goes on.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::thread::{Scope, ScopedJoinHandle};
use std::time::{Duration, Instant};

use rayon::prelude::*;

use super::ledger::Restart;
use crate::case::Case;
use crate::error::{Error, Result};
use crate::output::{self, Checkpoint, Field, Folder, Frame};
use crate::render::Pictures;
use crate::simulation::{BackendChoice, Band, Simulation};

/// Pictures get their common range at the end. A long run shows a first version this often.
const PREVIEW_INTERVAL: Duration = Duration::from_secs(10);

/// Fewer seconds of stepping than this are sooner done again than waited for on a busy disk.
const WORTH_SYNCING: f64 = 5.0;

/// The bands that may wait to be converted. A device can step meanwhile, so all of its bands may, up
/// to 4096² cells in f32. The host's cores are busy converting, so more would only take room.
const DEVICE_BANDS: usize = 8;
const HOST_BANDS: usize = 2;

/// Fields that frames have filled are kept this long for the next, which saves the system finding
/// room for them anew. Kept for longer, they would be written to the disk.
const SPARE_LIFE: Duration = Duration::from_secs(5);

/// The cells follow their job, band by band. If the backend fails, some never come.
enum Job {
    /// Of a case that wants no files.
    Time(f64),
    Frame(Frame, Receiver<Band>),
    /// With the seconds of stepping that it saves.
    Checkpoint(Box<Restart>, f64, Receiver<Band>),
}

pub(super) struct Writer<'scope> {
    case: &'scope Case,
    jobs: SyncSender<Job>,
    thread: ScopedJoinHandle<'scope, Result<()>>,
}

impl<'scope> Writer<'scope> {
    /// `times` are those of the frames already written, and `names` those of their fields.
    pub fn spawn(
        scope: &'scope Scope<'scope, '_>,
        case: &'scope Case,
        folder: &'scope Folder,
        pictures: &'scope Pictures,
        (times, names): (Vec<f64>, Vec<&'static str>),
    ) -> Self {
        // One waiting job hides the writing, and more would only take room.
        let (jobs, queue) = sync_channel(1);
        let frames =
            Frames { case, folder, pictures, times, names, spare: None, previewed: Instant::now() };
        Self { case, jobs, thread: scope.spawn(move || frames.serve(queue)) }
    }

    pub fn frame(&self, simulation: &mut Simulation) -> Result<()> {
        let time = simulation.time();
        if self.case.output.formats.is_empty() {
            return self.jobs.send(Job::Time(time)).map_err(|_| stopped());
        }
        let (outlines, surface) = (simulation.outlines(), simulation.surface()?);
        let frame = Frame { time, fields: Vec::new(), outlines, surface };
        self.send(simulation, |bands| Job::Frame(frame, bands))
    }

    /// It is published in its turn, after every frame that it counts as written.
    pub fn checkpoint(
        &self,
        header: Restart,
        solver_seconds: f64,
        simulation: &mut Simulation,
    ) -> Result<()> {
        self.send(simulation, |bands| Job::Checkpoint(Box::new(header), solver_seconds, bands))
    }

    fn send(
        &self,
        simulation: &mut Simulation,
        job: impl FnOnce(Receiver<Band>) -> Job,
    ) -> Result<()> {
        let on_device = simulation.engine().backend == BackendChoice::Gpu;
        let (sender, bands) = sync_channel(if on_device { DEVICE_BANDS } else { HOST_BANDS });
        self.jobs.send(job(bands)).map_err(|_| stopped())?;
        simulation.each_band(|band| sender.send(band).map_err(|_| stopped()))
    }

    /// Fails if the writing has, so that no more steps are wasted.
    pub fn check(&self) -> Result<()> {
        if self.thread.is_finished() { Err(stopped()) } else { Ok(()) }
    }

    /// Waits until all is written, and tells why if it was not.
    pub fn finish(self) -> Result<()> {
        drop(self.jobs);
        self.thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }
}

/// What the thread keeps from one job to the next.
struct Frames<'a> {
    case: &'a Case,
    folder: &'a Folder,
    pictures: &'a Pictures<'a>,
    times: Vec<f64>,
    names: Vec<&'static str>,
    spare: Option<Vec<Field>>,
    previewed: Instant,
}

impl Frames<'_> {
    fn serve(mut self, queue: Receiver<Job>) -> Result<()> {
        loop {
            match queue.recv_timeout(SPARE_LIFE) {
                Ok(Job::Time(time)) => self.times.push(time),
                Ok(Job::Frame(frame, bands)) => self.write(frame, bands)?,
                Ok(Job::Checkpoint(header, solver_seconds, bands)) => {
                    write_checkpoint((self.case, self.folder), &header, bands, solver_seconds)?
                }
                Err(RecvTimeoutError::Timeout) => self.spare = None,
                Err(RecvTimeoutError::Disconnected) => return Ok(()),
            }
        }
    }

    fn write(&mut self, mut frame: Frame, bands: Receiver<Band>) -> Result<()> {
        let (case, folder, index) = (self.case, self.folder, self.times.len());
        let empty = |name: &&str| Field::new(name, case.grid.cells[0], folder.path());
        frame.fields = self.spare.take().unwrap_or_else(|| self.names.iter().map(empty).collect());
        if !fill(&frame, bands, case).map_err(Error::writing(folder.path()))? {
            return Ok(());
        }
        self.times.push(frame.time);
        // The pictures are reduced on this thread, so that a preview can reuse their memory.
        let mut written = Ok(());
        let kept = rayon::in_place_scope(|scope| {
            scope.spawn(|_| written = output::write_frame(folder, case, index, &frame));
            self.pictures.keep(index, &frame)
        });
        written.and(kept)?;
        self.spare = Some(frame.fields);
        if self.previewed.elapsed() >= PREVIEW_INTERVAL {
            output::write_lists(folder, case, &self.times)?;
            self.pictures.preview(index)?;
            self.previewed = Instant::now();
        }
        Ok(())
    }
}

/// Gives a frame its fields, and says whether every row came.
fn fill(frame: &Frame, bands: Receiver<Band>, case: &Case) -> std::io::Result<bool> {
    let filled = AtomicUsize::new(0);
    let convert = |band: &Band, rows: std::ops::Range<usize>| {
        filled.fetch_add(rows.len(), Ordering::Relaxed);
        let mut all = frame.fields.iter().zip(band.fields(case, rows.clone()));
        all.try_for_each(|(field, values)| field.set_rows(rows.start, &values))
    };
    // This thread does the waiting, so that it holds up none of those that convert.
    while let Ok(first) = bands.recv() {
        let waiting: Vec<_> = std::iter::once(first).chain(bands.try_iter().take(3)).collect();
        let parts = waiting
            .iter()
            .flat_map(|band| band.parts(case).into_iter().map(move |rows| (band, rows)));
        Vec::from_iter(parts).into_par_iter().try_for_each(|(band, rows)| convert(band, rows))?;
    }
    Ok(filled.into_inner() == case.grid.cells[1])
}

fn write_checkpoint(
    (case, folder): (&Case, &Folder),
    header: &Restart,
    bands: Receiver<Band>,
    solver_seconds: f64,
) -> Result<()> {
    let mut end = 0;
    let draft = Checkpoint::draft(folder, header, |write| {
        for band in bands {
            band.parts(case).into_iter().try_for_each(|rows| write(&band.stored(rows)))?;
            end = band.rows.end;
        }
        Ok(())
    })?;
    if end < case.grid.cells[1] {
        return Ok(());
    }
    if solver_seconds > WORTH_SYNCING {
        folder.sync(&draft)?;
    }
    folder.publish(draft)
}

/// Stands in until [`Writer::finish`] gives the cause.
fn stopped() -> Error {
    Error::Run("the results could not be written".to_owned())
}
