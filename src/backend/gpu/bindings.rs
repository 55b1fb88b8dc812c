//! The buffers that all slabs share, and a bind group for each way that a kernel can be run.

use std::collections::HashMap;
use std::sync::Arc;

use wgpu::Buffer;

use super::control::{Control, Dispatch, MOST_STEPS};
use super::device::{Access, Device};
use super::program::Program;
use super::slabs::Slabs;
use crate::backend::Problem;
use crate::error::{Error, Result};
use crate::geometry::StepCuts;

/// How many loop rounds lavapipe lets one invocation make; it ends them silently after that.
const SOFTWARE_ROUNDS: usize = 65535;

/// The slab, the buffer that is read, and the pass's order and index.
type Key = (usize, usize, usize, usize);

/// Where the cut cells' working values lie in the table.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Offsets {
    pub slots: usize,
    pub excess: usize,
    pub transfers: usize,
    pub loads: usize,
    /// In reals.
    pub loads_per_step: usize,
}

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
    pub offsets: Offsets,
    pub groups: HashMap<Key, wgpu::BindGroup>,
    /// Whether the table is new, and so lacks the ghost states.
    pub blank: bool,
    boundary_words: Buffer,
    lists: [Lists; 2],
    /// With the direction that its step begins in.
    dispatches: Vec<(Key, usize, Buffer)>,
}

/// Replaces `buffer` by a roomier one if it is under `bytes`, and says whether it did.
fn grow(device: &Device, buffer: &mut Buffer, bytes: u64) -> Result<bool> {
    if bytes > device.largest_binding() {
        let refusal = "the boundaries, probes and cut cells need more than this adapter can bind";
        return Err(Error::Device(format!("{refusal}\nhelp: use --backend cpu")));
    }
    let small = buffer.size() < bytes;
    if small {
        *buffer =
            device.buffer("lists", (bytes + bytes / 2).min(device.largest_binding() & !15))?;
    }
    Ok(small)
}

impl Bindings {
    pub fn new(
        device: &Device,
        problem: &Problem,
        program: &Program,
        slabs: &Slabs,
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
                    device.queue.write_buffer(&buffer, 0, &dispatch.bytes()?);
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
            control: device.buffer("control", Control::size_with_log(MOST_STEPS) as u64)?,
            table: empty()?,
            offsets: Offsets::default(),
            groups: HashMap::new(),
            blank: true,
            boundary_words: empty()?,
            lists: [lists()?, lists()?],
            dispatches,
        };
        grow(device, &mut bindings.table, device.span(program.samples.clone()).end)?;
        grow(device, &mut bindings.boundary_words, 4 * program.boundary_words.len() as u64)?;
        device.queue.write_buffer(
            &bindings.boundary_words,
            0,
            bytemuck::cast_slice(&program.boundary_words),
        );
        bindings.bind(device, slabs);
        Ok(bindings)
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

    /// Uploads the lists that are new, and makes room in the table for `steps` steps of them.
    /// The cut cells' values start at `first`, and a state there takes `state` reals.
    pub fn accept_lists(
        &mut self,
        (device, slabs): (&Device, &Slabs),
        all: &[&Arc<StepCuts>],
        [first, state]: [usize; 2],
        steps: usize,
    ) -> Result<()> {
        let mut stale = false;
        for &cuts in all {
            let lists = &mut self.lists[cuts.sweeps[0].axis as usize];
            if lists.uploaded.as_ref().is_some_and(|uploaded| Arc::ptr_eq(uploaded, cuts)) {
                continue;
            }
            let groups = cuts.sweeps.iter().flat_map(|sweep| &sweep.groups);
            if device.software
                && groups
                    .into_iter()
                    .any(|g| 3 * g.cells.len() + 2 * g.pieces.len() >= SOFTWARE_ROUNDS)
            {
                let refusal = "one merged group of cut cells is too large for a software adapter";
                return Err(Error::Device(format!("{refusal}\nhelp: use --backend cpu")));
            }
            let (words, reals) = cuts.packed();
            for (buffer, bytes) in [
                (&mut lists.words, bytemuck::cast_slice(&words)),
                (&mut lists.reals, &*device.encode(&reals)),
            ] {
                stale |= grow(device, buffer, bytes.len() as u64)?;
                device.queue.write_buffer(buffer, 0, bytes);
            }
            lists.uploaded = Some(Arc::clone(cuts));
        }

        let most =
            |count: fn(&StepCuts) -> usize| all.iter().map(|cuts| count(cuts)).max().unwrap_or(0);
        let slots =
            most(|cuts| cuts.sweeps.iter().map(|sweep| sweep.cells.len()).max().unwrap_or(0));
        let transfers = first + 3 * slots * state;
        let loads = transfers + most(|cuts| cuts.panels.len()) * (state + 1);
        let loads_per_step = most(super::loads::size);
        self.offsets = Offsets {
            slots: first,
            excess: first + slots * state,
            transfers,
            loads,
            loads_per_step,
        };
        let grown =
            grow(device, &mut self.table, device.span(0..loads + loads_per_step * steps).end)?;
        self.blank |= grown;
        if stale || grown {
            self.bind(device, slabs);
        }
        Ok(())
    }
}
