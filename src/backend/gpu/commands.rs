//! Records uploads, copies and dispatches, submits them, and proves that they ran.
//!
//! A driver's watchdog may drop a command buffer without any error, and a buffer that is read
//! back then still holds an earlier answer. So each compute pass is given a new serial number by
//! the last copy before it, and its last dispatch adds that number to a sum on the device. The sum
//! ends every read-back, and must be the one that the host has kept.

use std::ops::Range;

use wgpu::util::StagingBelt;
use wgpu::{BindGroup, Buffer, BufferSize, BufferView, ComputePipeline};

use super::device::{Access, Device};
use super::source::Source;
use crate::error::Result;

/// The invocations in a workgroup.
pub(super) const WORKGROUP: usize = 64;

/// The most workgroups in one dimension of a dispatch.
const MOST_WORKGROUPS: usize = 65535;

/// The serial number and the sum take this many bytes at the head of their buffer.
pub(super) const RECEIPT_BYTES: u64 = 8;
const SUM: Range<u64> = 4..RECEIPT_BYTES;

/// Uploads pass through buffers of at least this size, which are used again and again.
const UPLOAD_CHUNK: u64 = 1 << 20;

/// Some bytes of a buffer.
pub(super) type Part<'a> = (&'a Buffer, Range<u64>);

pub(super) struct Commands {
    device: Device,
    /// Dispatches in a row share one pass.
    pass: Option<wgpu::ComputePass<'static>>,
    encoder: wgpu::CommandEncoder,
    belt: StagingBelt,
    receipt: Buffer,
    seal: (ComputePipeline, BindGroup),
    /// Whether the last command added the serial number to the sum.
    sealed: bool,
    serial: u32,
    sum: u32,
    /// For read-backs that are copied out at once.
    staging: Buffer,
}

impl Commands {
    /// The first [`RECEIPT_BYTES`] of `receipt` are zero, and are left to this.
    pub fn new(device: &Device, receipt: Buffer) -> Result<Self> {
        let layout = device.layout(&[Access::Write]);
        let module = device.compile(&Source::alone("seal.wgsl")?)?;
        Ok(Self {
            seal: (device.kernel(&module, "seal", &layout)?, device.bind(&layout, &[&receipt])),
            pass: None,
            encoder: device.encoder(),
            belt: StagingBelt::new(device.raw.clone(), UPLOAD_CHUNK),
            staging: device.staging(0)?,
            device: device.clone(),
            receipt,
            sealed: true,
            serial: 0,
            sum: 0,
        })
    }

    /// For copies, which cannot be inside a pass.
    pub fn encoder(&mut self) -> &mut wgpu::CommandEncoder {
        if self.pass.is_some() {
            self.end_pass();
        }
        self.sealed = false;
        &mut self.encoder
    }

    pub fn upload(&mut self, target: &Buffer, offset: u64, bytes: &[u8]) {
        let Some(size) = BufferSize::new(bytes.len() as u64) else { return };
        self.encoder();
        let slice = self.belt.allocate(size, BufferSize::MIN);
        match slice.get_mapped_range_mut() {
            Ok(mut mapped) => mapped.copy_from_slice(bytes),
            Err(error) => return self.device.fail(&format!("refused an upload ({error})")),
        }
        let (source, start) = (slice.buffer(), slice.offset());
        self.encoder.copy_buffer_to_buffer(source, start, target, offset, size.get());
    }

    pub fn dispatch(&mut self, kernel: &ComputePipeline, bound: &BindGroup, workgroups: usize) {
        if workgroups == 0 {
            return;
        }
        if self.pass.is_none() {
            self.serial = self.serial.wrapping_add(1);
            self.upload(&self.receipt.clone(), 0, &self.serial.to_le_bytes());
        }
        let begin = || self.encoder.begin_compute_pass(&Default::default()).forget_lifetime();
        let pass = self.pass.get_or_insert_with(begin);
        let height = workgroups.div_ceil(MOST_WORKGROUPS);
        pass.set_pipeline(kernel);
        pass.set_bind_group(0, bound, &[]);
        pass.dispatch_workgroups(workgroups.div_ceil(height) as u32, height as u32, 1);
        self.sealed = false;
    }

    /// Runs one invocation of a kernel that also does the work of `seal.wgsl`.
    pub fn dispatch_sealing(&mut self, kernel: &ComputePipeline, bound: &BindGroup) {
        self.dispatch(kernel, bound, 1);
        (self.sum, self.sealed) = (self.sum.wrapping_add(self.serial), true);
    }

    fn end_pass(&mut self) {
        if !self.sealed {
            let (kernel, bound) = self.seal.clone();
            self.dispatch_sealing(&kernel, &bound);
        }
        self.pass = None;
    }

    /// Submits what is recorded, and does not wait for it.
    pub fn submit(&mut self) {
        self.end_pass();
        let recorded = std::mem::replace(&mut self.encoder, self.device.encoder());
        self.belt.finish_and_recall_on_submit(&recorded);
        self.device.submit(recorded);
    }

    /// These parts, end to end, once all that is recorded has run.
    pub fn read(&mut self, parts: &[Part]) -> Result<Vec<u8>> {
        let size = size_of_parts(parts);
        if size + RECEIPT_BYTES > self.staging.size() {
            self.staging = self.device.staging(size + size / 4 + RECEIPT_BYTES)?;
        }
        let bytes = self.read_into(&self.staging.clone(), parts)?[..size as usize].to_vec();
        self.staging.unmap();
        Ok(bytes)
    }

    /// As [`Self::read`], but the bytes stay where the device put them, at the head of the view.
    pub fn read_in_place(&mut self, parts: &[Part]) -> Result<BufferView> {
        self.read_into(&self.device.staging(size_of_parts(parts) + RECEIPT_BYTES)?, parts)
    }

    fn read_into(&mut self, staging: &Buffer, parts: &[Part]) -> Result<BufferView> {
        // Without a new pass, the sum would not tell this read-back from the last.
        self.sealed &= self.pass.is_some();
        self.end_pass();
        let mut filled = 0;
        for (buffer, bytes) in parts.iter().chain([&(&self.receipt, SUM)]) {
            let size = bytes.end - bytes.start;
            if size > 0 {
                self.encoder.copy_buffer_to_buffer(buffer, bytes.start, staging, filled, size);
            }
            filled += size;
        }
        self.submit();
        let view = self.device.map(staging, filled)?;
        if !view.ends_with(&self.sum.to_le_bytes()) {
            self.device.fail("dropped some of its work, as a driver does when it takes too long");
        }
        self.device.check().map(|()| view)
    }
}

fn size_of_parts(parts: &[Part]) -> u64 {
    parts.iter().map(|(_, bytes)| bytes.end - bytes.start).sum()
}
