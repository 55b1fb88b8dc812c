//! The small structures that steer the kernels. Twins: those of `backend/buffers.wgsl`.

use encase::ShaderType;

use crate::error::{Error, Result};
use crate::scheme::{ExactSum, Fault, Reduction};

/// The longest batch.
pub(super) const MOST_STEPS: usize = 256;

/// Offsets in the table of real numbers. The host writes all before `SIGNALS_AT` for each batch.
pub(super) const SCALE_AT: usize = 0;
pub(super) const SPAN_AT: usize = SCALE_AT + crate::physics::State::LEN;
pub(super) const TIME_AT: usize = 9;
pub(super) const DT_AT: usize = 10;
pub(super) const SIGNALS_AT: usize = 12;
pub(super) const GHOSTS_AT: usize = 16;

/// The slab and the sweep that a dispatch works on.
#[derive(ShaderType)]
pub(super) struct Dispatch {
    pub first_row: u32,
    pub rows: u32,
    pub axis: u32,
    pub stage: u32,
    pub last: u32,
    pub fraction: f32,
}

/// The state of a batch of steps. Counts of ticks are (low word, high word).
#[derive(Default, ShaderType)]
pub(super) struct Control {
    pub ghost_signals: [f32; 4],
    pub remaining: [u32; 2],
    pub total: [u32; 2],
    pub fixed_ticks: [u32; 2],
    pub forced: u32,
    pub fresh: u32,
    pub taken: u32,
    pub stopped: u32,
    pub slots_at: u32,
    pub excess_at: u32,
    pub transfers_at: u32,
    pub loads_at: u32,
    pub loads_per_step: u32,
    pub declined: u32,
    /// Aligns the log that follows.
    pub padding: u32,
    pub floors: u32,
    pub fallbacks: u32,
    pub tension: f32,
    pub added: [[u32; ExactSum::WORDS]; 2],
    pub signals: [f32; 4],
    pub faults: [u32; 32],
}

pub(super) fn words(ticks: u64) -> [u32; 2] {
    [ticks as u32, (ticks >> 32) as u32]
}

fn unfit(error: encase::internal::Error) -> Error {
    Error::Device(format!("a kernel's parameters do not fit their buffer: {error}"))
}

impl Dispatch {
    pub fn bytes(&self) -> Result<Vec<u8>> {
        let mut buffer = encase::UniformBuffer::new(Vec::new());
        buffer.write(self).map_err(unfit)?;
        Ok(buffer.into_inner())
    }
}

impl Control {
    /// Its size with the log that follows it: the ticks that remain after each of `steps` steps.
    pub fn size_with_log(steps: usize) -> usize {
        Self::min_size().get() as usize + 8 * steps
    }

    pub fn bytes(&self) -> Result<Vec<u8>> {
        let mut buffer = encase::StorageBuffer::new(Vec::new());
        buffer.write(self).map_err(unfit)?;
        Ok(buffer.into_inner())
    }

    /// The structure and the log of the steps taken.
    pub fn from_bytes(bytes: &[u8]) -> Result<(Self, Vec<u64>)> {
        let control: Self = encase::StorageBuffer::new(bytes).create().map_err(unfit)?;
        let log = bytes[Self::size_with_log(0)..].as_chunks().0.iter().take(control.taken as usize);
        Ok((control, log.map(|&ticks| u64::from_le_bytes(ticks)).collect()))
    }

    pub fn reduction(&self, columns: usize) -> Reduction {
        let fault = (0..).zip(self.faults).find(|fault| fault.1 != 0).map(|(code, complement)| {
            let cell = !complement as usize;
            Fault { code, row: cell / columns, column: cell % columns }
        });
        Reduction {
            signals: self.signals,
            floors: self.floors.into(),
            fallbacks: self.fallbacks.into(),
            added: self.added.map(ExactSum),
            tension: self.tension,
            fault,
        }
    }
}
