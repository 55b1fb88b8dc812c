//! An open device: buffers, kernels and read-back, with every failure turned into an [`Error`].

use std::ops::Range;
use std::sync::mpsc;

use wgpu::{Buffer, BufferUsages, BufferView};

use super::adapters::{describe, has_f64, is_software};
use super::failure::Failure;
use super::source::Source;
use crate::backend::Precision;
use crate::error::{Error, Result};

/// How a kernel uses the buffer at one binding.
#[derive(Clone, Copy, Debug)]
pub(super) enum Access {
    Uniform,
    Read,
    Write,
}

#[derive(Clone)]
pub(super) struct Device {
    pub raw: wgpu::Device,
    queue: wgpu::Queue,
    pub precision: Precision,
    pub software: bool,
    failure: Failure,
}

impl Device {
    /// Opens the adapter with WebGPU's default limits, apart from the sizes of buffers.
    pub fn open(adapter: &wgpu::Adapter, precision: Precision) -> Result<Self> {
        Self::open_offering(adapter, precision, has_f64(adapter))
    }

    fn open_offering(
        adapter: &wgpu::Adapter,
        precision: Precision,
        offers_f64: bool,
    ) -> Result<Self> {
        let name = describe(adapter);
        let double = precision == Precision::F64;
        if double && !offers_f64 {
            return Err(Error::Device(format!(
                "{name} has no f64 arithmetic\nhelp: use --precision f32, or --backend cpu for f64"
            )));
        }
        let offered = adapter.limits();
        let wanted = wgpu::DeviceDescriptor {
            label: Some("machstem"),
            required_features: if double {
                wgpu::Features::SHADER_F64
            } else {
                wgpu::Features::empty()
            },
            required_limits: wgpu::Limits {
                max_storage_buffer_binding_size: offered.max_storage_buffer_binding_size,
                max_buffer_size: offered.max_buffer_size,
                ..wgpu::Limits::default().or_worse_values_from(&offered)
            },
            memory_hints: wgpu::MemoryHints::MemoryUsage,
            ..Default::default()
        };
        let (raw, queue) = pollster::block_on(adapter.request_device(&wanted))
            .map_err(|error| Error::Device(format!("cannot open {name}: {error}\nhelp: close other programs that use it, or use --backend cpu")))?;
        let failure = Failure::of(&raw, &name);
        Ok(Self { raw, queue, precision, software: is_software(adapter), failure })
    }

    /// The first failure so far, if there has been one.
    pub fn check(&self) -> Result<()> {
        self.failure.check()
    }

    /// Notes a failure for [`Self::check`] to find. `what` follows the device's name.
    pub fn fail(&self, what: &str) {
        self.failure.report(what);
    }

    /// The most bytes that one kernel binding can hold.
    pub fn largest_binding(&self) -> u64 {
        let limits = self.raw.limits();
        limits.max_storage_buffer_binding_size.min(limits.max_buffer_size)
    }

    fn allocate(&self, label: &str, bytes: u64, usage: BufferUsages) -> Result<Buffer> {
        let size = bytes.max(256).next_multiple_of(16);
        let wanted =
            wgpu::BufferDescriptor { label: Some(label), size, usage, mapped_at_creation: false };
        let buffer = self.raw.create_buffer(&wanted);
        self.check().map(|()| buffer)
    }

    /// A zeroed buffer for kernels.
    pub fn buffer(&self, label: &str, bytes: u64) -> Result<Buffer> {
        let copied = BufferUsages::COPY_SRC | BufferUsages::COPY_DST;
        self.allocate(label, bytes, BufferUsages::STORAGE | BufferUsages::UNIFORM | copied)
    }

    /// A buffer that the host can read.
    pub fn staging(&self, bytes: u64) -> Result<Buffer> {
        self.allocate("read-back", bytes, BufferUsages::MAP_READ | BufferUsages::COPY_DST)
    }

    /// The bytes of these indices in an array of `real`.
    pub fn span(&self, reals: Range<usize>) -> Range<u64> {
        (reals.start * self.precision.bytes()) as u64..(reals.end * self.precision.bytes()) as u64
    }

    /// Numbers as the device stores a `real`.
    pub fn encode(&self, values: &[f64]) -> Vec<u8> {
        match self.precision {
            Precision::F32 => {
                Vec::from_iter(values.iter().map(|&value| (value as f32).to_le_bytes()))
                    .into_flattened()
            }
            Precision::F64 => bytemuck::cast_slice(values).to_vec(),
        }
    }

    pub fn decode(&self, bytes: &[u8]) -> Vec<f64> {
        match self.precision {
            Precision::F32 => {
                bytes.as_chunks().0.iter().map(|&b| f32::from_le_bytes(b).into()).collect()
            }
            Precision::F64 => bytes.as_chunks().0.iter().map(|&b| f64::from_le_bytes(b)).collect(),
        }
    }

    pub fn encoder(&self) -> wgpu::CommandEncoder {
        self.raw.create_command_encoder(&wgpu::CommandEncoderDescriptor { label: Some("machstem") })
    }

    pub fn submit(&self, encoder: wgpu::CommandEncoder) {
        self.failure.catch(|| self.queue.submit([encoder.finish()]));
    }

    /// Waits until all submitted work is done.
    pub fn wait(&self) -> Result<()> {
        self.check()?;
        let polled = self.failure.catch(|| self.raw.poll(wgpu::PollType::wait_indefinitely()));
        if let Some(Err(error)) = polled {
            self.fail(&format!("did not answer ({error})"));
        }
        self.check()
    }

    /// Waits likewise, and returns the first `bytes` bytes of a buffer from [`Self::staging`].
    pub fn map(&self, staging: &Buffer, bytes: u64) -> Result<BufferView> {
        self.check()?;
        let (sender, receiver) = mpsc::channel();
        staging.map_async(wgpu::MapMode::Read, ..bytes, move |outcome| drop(sender.send(outcome)));
        self.wait()?;
        let mapped = receiver.recv().ok().and_then(std::result::Result::ok);
        let view = mapped.and_then(|()| staging.get_mapped_range(..bytes).ok());
        view.ok_or_else(|| Error::Device("the device's results could not be read".to_owned()))
    }

    /// The layout of a kernel whose bindings, from 0 up, are used in these ways.
    pub fn layout(&self, bindings: &[Access]) -> wgpu::BindGroupLayout {
        let entry = |(binding, access): (u32, &Access)| wgpu::BindGroupLayoutEntry {
            binding,
            visibility: wgpu::ShaderStages::COMPUTE,
            ty: wgpu::BindingType::Buffer {
                ty: match access {
                    Access::Uniform => wgpu::BufferBindingType::Uniform,
                    Access::Read => wgpu::BufferBindingType::Storage { read_only: true },
                    Access::Write => wgpu::BufferBindingType::Storage { read_only: false },
                },
                has_dynamic_offset: false,
                min_binding_size: None,
            },
            count: None,
        };
        let entries: Vec<_> = (0..).zip(bindings).map(entry).collect();
        let wanted = wgpu::BindGroupLayoutDescriptor { label: Some("kernel"), entries: &entries };
        self.raw.create_bind_group_layout(&wanted)
    }

    pub fn bind(&self, layout: &wgpu::BindGroupLayout, buffers: &[&Buffer]) -> wgpu::BindGroup {
        let entries: Vec<_> = (0..)
            .zip(buffers)
            .map(|(binding, buffer)| wgpu::BindGroupEntry {
                binding,
                resource: buffer.as_entire_binding(),
            })
            .collect();
        self.raw.create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some("kernel"),
            layout,
            entries: &entries,
        })
    }

    pub fn compile(&self, source: &Source) -> Result<wgpu::ShaderModule> {
        let text = wgpu::ShaderSource::Wgsl(source.0.as_str().into());
        let module = self.raw.create_shader_module(wgpu::ShaderModuleDescriptor {
            label: Some("kernels"),
            source: text,
        });
        // wgpu says little about a bad shader, so naga is asked for the reason.
        self.check().map(|()| module).map_err(|vague| source.module().err().unwrap_or(vague))
    }

    pub fn kernel(
        &self,
        module: &wgpu::ShaderModule,
        entry: &str,
        layout: &wgpu::BindGroupLayout,
    ) -> Result<wgpu::ComputePipeline> {
        let layout = self.raw.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            label: Some(entry),
            bind_group_layouts: &[Some(layout)],
            immediate_size: 0,
        });
        let kernel = self.raw.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label: Some(entry),
            layout: Some(&layout),
            module,
            entry_point: Some(entry),
            // Every kernel writes its workgroup memory before reading it.
            compilation_options: wgpu::PipelineCompilationOptions {
                zero_initialize_workgroup_memory: false,
                ..Default::default()
            },
            cache: None,
        });
        self.check().map(|()| kernel)
    }
}

#[cfg(test)]
mod tests {
    use super::super::adapters::choose;
    use super::*;

    fn complaint<T>(outcome: Result<T>) -> String {
        match outcome {
            Err(Error::Device(text)) => text,
            _ => panic!("the device did not complain"),
        }
    }

    fn device() -> Device {
        Device::open(choose(None, 0).unwrap(), Precision::F32).unwrap()
    }

    #[test]
    fn a_lost_device_is_an_error() {
        let device = device();
        let staging = device.staging(0).unwrap();
        device.raw.destroy();
        drop(device.wait());
        assert!(complaint(device.map(&staging, 16)).contains("was lost"));
    }

    #[test]
    fn a_failed_allocation_is_an_error() {
        assert!(complaint(device().buffer("states", 1 << 50)).contains("states"));
    }

    #[test]
    fn f64_is_refused_on_an_adapter_without_it() {
        let refusal =
            complaint(Device::open_offering(choose(None, 0).unwrap(), Precision::F64, false));
        assert!(refusal.contains("no f64") && refusal.contains("--precision f32"));
    }
}
