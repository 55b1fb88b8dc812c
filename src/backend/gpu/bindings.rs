//! The buffers that all slabs share, and a bind group for each way that a kernel can be run.

use std::collections::HashMap;
use std::sync::Arc;

use wgpu::Buffer;

use super::commands::Commands;
use super::control::Dispatch;
use super::device::{Access, Device};
use super::program::Program;
use super::slabs::Slabs;
use crate::backend::{Precision, Problem};
use crate::error::{Error, Result};
use crate::geometry::StepCuts;
use crate::simd::Real;

/// The slab, the buffer that is read, and the pass's order and index.
type Key = (usize, usize, usize, usize);

/// The cut-cell lists of the steps that begin in one direction.
struct Lists {
    words: Buffer,
    reals: Buffer,
    /// What they hold now.
    uploaded: Option<Arc<StepCuts>>,
}

pub(super) struct Bindings {
    pub layout: wgpu::BindGroupLayout,
    pub control: Buffer,
    pub table: Buffer,
    groups: HashMap<Key, wgpu::BindGroup>,
    boundary_words: Buffer,
    lists: [Lists; 2],
    /// With the direction that its step begins in.
    dispatches: Vec<(Key, usize, Buffer)>,
}

/// Replaces `buffer` by a roomier one if it is under `bytes`, and then returns the old one.
fn grow(device: &Device, buffer: &mut Buffer, bytes: u64) -> Result<Option<Buffer>> {
    if bytes > device.largest_binding() {
        let refusal = "the boundaries, probes and cut cells need more than this adapter can bind";
        return Err(Error::Device(format!("{refusal}\nhelp: use --backend cpu")));
    }
    if buffer.size() >= bytes {
        return Ok(None);
    }
    let roomy = device.buffer("lists", (bytes + bytes / 2).min(device.largest_binding() & !15))?;
    Ok(Some(std::mem::replace(buffer, roomy)))
}

impl Bindings {
    pub fn new(
        (device, commands): (&Device, &mut Commands),
        (problem, program): (&Problem, &Program),
        slabs: &Slabs,
        control: Buffer,
    ) -> Result<Self> {
        use Access::{Read, Uniform, Write};
        let mut dispatches = Vec::new();
        for (slab, rows) in slabs.list.iter().map(|slab| &slab.rows).enumerate() {
            for passes in (0..Problem::ORDERS).map(|steps| problem.passes(steps)) {
                for pass in &passes {
                    let dispatch = Dispatch {
                        first_row: rows.start as u32,
                        rows: rows.len() as u32,
                        axis: pass.axis as u32,
                        stage: pass.index as u32,
                        last: pass.last.into(),
                        fraction: pass.fraction as f32,
                    };
                    let buffer = device.buffer("dispatch", 0)?;
                    commands.upload(&buffer, 0, &dispatch.bytes()?);
                    let key = |from| (slab, from, pass.order, pass.index);
                    dispatches.extend(
                        [0, 1].map(|from| (key(from), passes[0].axis as usize, buffer.clone())),
                    );
                }
            }
        }
        let empty = || device.buffer("lists", 0);
        let lists = || Ok::<_, Error>(Lists { words: empty()?, reals: empty()?, uploaded: None });
        let mut bindings = Self {
            layout: device.layout(&[Uniform, Read, Write, Write, Write, Read, Write, Read, Read]),
            control,
            table: empty()?,
            groups: HashMap::new(),
            boundary_words: empty()?,
            lists: [lists()?, lists()?],
            dispatches,
        };
        let words = bytemuck::cast_slice(&program.boundary_words);
        grow(device, &mut bindings.table, device.span(program.samples.clone()).end)?;
        grow(device, &mut bindings.boundary_words, words.len() as u64)?;
        commands.upload(&bindings.boundary_words, 0, words);
        Ok(bindings)
    }

    /// The bind group for `key`. They are all made anew after a buffer has grown.
    pub fn group(&mut self, device: &Device, slabs: &Slabs, key: Key) -> &wgpu::BindGroup {
        if self.groups.is_empty() {
            self.bind(device, slabs);
        }
        &self.groups[&key]
    }

    fn bind(&mut self, device: &Device, slabs: &Slabs) {
        for (key, first, dispatch) in &self.dispatches {
            let (slab, lists) = (&slabs.list[key.0], &self.lists[*first]);
            let [from, to] = [&slab.states[key.1], &slab.states[key.1 ^ 1]];
            let buffers = [
                dispatch,
                from,
                to,
                &slab.marks,
                &self.control,
                &self.boundary_words,
                &self.table,
                &lists.words,
                &lists.reals,
            ];
            self.groups.insert(*key, device.bind(&self.layout, &buffers));
        }
    }

    /// Makes room in the table for this many reals, and keeps what it holds.
    pub fn reserve(
        &mut self,
        device: &Device,
        commands: &mut Commands,
        reals: usize,
    ) -> Result<()> {
        if let Some(old) = grow(device, &mut self.table, device.span(0..reals).end)? {
            commands.encoder().copy_buffer_to_buffer(&old, 0, &self.table, 0, old.size());
            self.groups.clear();
        }
        Ok(())
    }

    pub fn holds(&self, cuts: &Arc<StepCuts>) -> bool {
        let uploaded = &self.lists[cuts.sweeps[0].axis as usize].uploaded;
        uploaded.as_ref().is_some_and(|uploaded| Arc::ptr_eq(uploaded, cuts))
    }

    /// Replaces the lists of the steps that begin in the same direction.
    pub fn upload_lists(
        &mut self,
        device: &Device,
        commands: &mut Commands,
        cuts: &Arc<StepCuts>,
    ) -> Result<()> {
        match device.precision {
            Precision::F32 => self.upload_lists_as::<f32>(device, commands, cuts),
            Precision::F64 => self.upload_lists_as::<f64>(device, commands, cuts),
        }
    }

    fn upload_lists_as<R: Real>(
        &mut self,
        device: &Device,
        commands: &mut Commands,
        cuts: &Arc<StepCuts>,
    ) -> Result<()> {
        let lists = &mut self.lists[cuts.sweeps[0].axis as usize];
        let (words, reals) = cuts.packed::<R>();
        for (buffer, bytes) in [
            (&mut lists.words, bytemuck::cast_slice(&words)),
            (&mut lists.reals, bytemuck::cast_slice(&reals)),
        ] {
            if grow(device, buffer, bytes.len() as u64)?.is_some() {
                self.groups.clear();
            }
            commands.upload(buffer, 0, bytes);
        }
        lists.uploaded = Some(Arc::clone(cuts));
        Ok(())
    }
}
