//! The small structures that steer the kernels. Twins: those of `backend/buffers.wgsl`.

use encase::ShaderType;
use wgpu::Buffer;

use super::commands::{Commands, RECEIPT_BYTES};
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

/// The byte at which [`Control::at`] begins.
const OFFSETS_AT: u64 = 56;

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

/// Where the cut cells' values lie in the table, in reals.
#[derive(Clone, Copy, Debug, Default, ShaderType)]
pub(super) struct Offsets {
    pub loads: u32,
    pub loads_per_step: u32,
    pub slots: u32,
    pub excess: u32,
    pub transfers: u32,
    pub profiles: u32,
}

/// The state of a batch of steps. Counts of ticks are (low word, high word).
#[derive(Default, ShaderType)]
pub(super) struct Control {
    /// Belongs to [`Commands`](super::commands::Commands).
    pub receipt: [u32; 2],
    pub remaining: [u32; 2],
    pub total: [u32; 2],
    pub fixed_ticks: [u32; 2],
    pub ghost_signals: [f32; 4],
    pub valid_signals: [f32; 2],
    pub at: Offsets,
    pub forced: u32,
    pub fresh: u32,
    pub earlier_steps: u32,
    pub quiet_steps: u32,
    pub run_y: u32,
    pub taken: u32,
    pub stopped: u32,
    pub declined: u32,
    pub floors: u32,
    pub fallbacks: u32,
    pub tension: f32,
    pub added: [[u32; ExactSum::WORDS]; 2],
    pub signals: [f32; 4],
    pub last_signals: [f32; 4],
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

fn storage_bytes(value: &(impl ShaderType + encase::internal::WriteInto)) -> Result<Vec<u8>> {
    let mut buffer = encase::StorageBuffer::new(Vec::new());
    buffer.write(value).map_err(unfit)?;
    Ok(buffer.into_inner())
}

impl Offsets {
    /// Replaces [`Control::at`] on the device.
    pub fn upload(&self, commands: &mut Commands, buffer: &Buffer) -> Result<()> {
        commands.upload(buffer, OFFSETS_AT, &storage_bytes(self)?);
        Ok(())
    }
}

impl Control {
    /// Its size with the log that follows it: the ticks that remain after each of `steps` steps.
    pub fn size_with_log(steps: usize) -> u64 {
        Self::min_size().get() + 8 * steps as u64
    }

    /// Where the record of active blocks begins. The clock logs one step more than is taken.
    pub fn blocks_at() -> u64 {
        Self::size_with_log(MOST_STEPS + 1)
    }

    pub fn upload(&self, commands: &mut Commands, buffer: &Buffer) -> Result<()> {
        commands.upload(buffer, RECEIPT_BYTES, &storage_bytes(self)?[RECEIPT_BYTES as usize..]);
        Ok(())
    }

    /// The structure and the log of the steps taken.
    pub fn from_bytes(bytes: &[u8]) -> Result<(Self, Vec<u64>)> {
        let control: Self = encase::StorageBuffer::new(bytes).create().map_err(unfit)?;
        let log = bytes[Self::size_with_log(0) as usize..].as_chunks().0;
        let log = log.iter().take(control.taken as usize);
        Ok((control, log.map(|&ticks| u64::from_le_bytes(ticks)).collect()))
    }

    pub fn reduction(&self, columns: usize) -> Reduction {
        let fault = (0..).zip(self.faults).find(|fault| fault.1 != 0).map(|(code, complement)| {
            let cell = !complement as usize;
            Fault { code, row: cell / columns, column: cell % columns }
        });
        Reduction {
            signals: self.last_signals,
            floors: self.floors.into(),
            fallbacks: self.fallbacks.into(),
            added: self.added.map(ExactSum),
            tension: self.tension,
            fault,
        }
    }
}

#[test]
fn the_offsets_lie_where_they_are_uploaded() {
    let control = Control { at: Offsets { loads: 7, ..Offsets::default() }, ..Control::default() };
    assert_eq!(storage_bytes(&control).unwrap()[OFFSETS_AT as usize], 7);
}
