//! The thread that writes frames while the simulation goes on.

use std::cell::Cell;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread::{Scope, ScopedJoinHandle};
use std::time::{Duration, Instant};

use crate::case::Case;
use crate::error::{Error, Result};
use crate::output::{self, Draft, Folder, Frame};
use crate::render::Pictures;

/// Pictures get their common range at the end. A long run shows a first version this often.
const PREVIEW_INTERVAL: Duration = Duration::from_secs(10);

/// Fewer seconds of stepping than this are sooner done again than waited for on a busy disk.
const WORTH_SYNCING: f64 = 5.0;

enum Job {
    Frame(f64, Option<Frame>),
    /// Published in its turn, after every frame that it counts as written.
    Checkpoint {
        draft: Draft,
        solver_seconds: f64,
    },
}

pub(super) struct Writer<'scope> {
    jobs: SyncSender<Job>,
    committed: Receiver<()>,
    checkpoint_pending: Cell<bool>,
    thread: ScopedJoinHandle<'scope, Result<()>>,
}

impl<'scope> Writer<'scope> {
    /// `times` are those of the frames already written.
    pub fn spawn(
        scope: &'scope Scope<'scope, '_>,
        case: &'scope Case,
        folder: &'scope Folder,
        pictures: &'scope Pictures,
        mut times: Vec<f64>,
    ) -> Self {
        // One waiting frame hides the writing, and more would only take room.
        let (jobs, queue) = sync_channel(1);
        let (confirm, committed) = sync_channel(1);
        let thread = scope.spawn(move || {
            let mut last_preview = Instant::now();
            for job in queue {
                match job {
                    Job::Frame(time, frame) => {
                        let index = times.len();
                        times.push(time);
                        let Some(mut frame) = frame else { continue };
                        output::write_frame(folder, case, index, &mut frame)?;
                        pictures.keep(index, &mut frame)?;
                        if last_preview.elapsed() >= PREVIEW_INTERVAL {
                            output::write_lists(folder, case, &times)?;
                            pictures.preview(index)?;
                            last_preview = Instant::now();
                        }
                    }
                    Job::Checkpoint { draft, solver_seconds } => {
                        if solver_seconds > WORTH_SYNCING {
                            folder.sync(&draft)?;
                        }
                        folder.publish(draft)?;
                        // Nobody listens after the last one.
                        let _ = confirm.send(());
                    }
                }
            }
            Ok(())
        });
        Self { jobs, committed, checkpoint_pending: Cell::new(false), thread }
    }

    pub fn frame(&self, time: f64, frame: Option<Frame>) -> Result<()> {
        self.jobs.send(Job::Frame(time, frame)).map_err(|_| stopped())
    }

    pub fn checkpoint(&self, draft: Draft, solver_seconds: f64) -> Result<()> {
        self.checkpoint_pending.set(true);
        self.jobs.send(Job::Checkpoint { draft, solver_seconds }).map_err(|_| stopped())
    }

    pub fn wait_for_checkpoint(&self) -> Result<()> {
        if self.checkpoint_pending.take() {
            self.committed.recv().map_err(|_| stopped())
        } else {
            Ok(())
        }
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

/// Stands in until [`Writer::finish`] gives the cause.
fn stopped() -> Error {
    Error::Run("the results could not be written".to_owned())
}
