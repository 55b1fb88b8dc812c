//! The one time loop, shared by all backends.
#![allow(missing_docs)]

use std::ops::Range;

use crate::bodies::{BodyRecord, SurfacePoint};
use crate::case::Case;
use crate::error::Result;
use crate::geometry::Outline;
use crate::physics::State;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum BackendChoice {
    #[default]
    Auto,
    Gpu,
    Cpu,
    Reference,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Precision {
    F32,
    F64,
}

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    pub backend: BackendChoice,
    pub precision: Option<Precision>,
    pub adapter: Option<String>,
    pub threads: Option<usize>,
}

/// What runs the simulation. `backend` is never `Auto`; `reason` says why `auto` chose it.
#[derive(Clone, Debug)]
pub(crate) struct Engine {
    pub backend: BackendChoice,
    pub precision: Precision,
    pub adapter: String,
    pub software: bool,
    pub reason: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Repairs {
    pub fallbacks: u64,
    pub floors: u64,
    pub pockets: u64,
}

/// The state of things after one step. `probes` are the model's values, NaN while inside a body.
#[derive(Clone, Debug)]
pub(crate) struct StepRecord {
    pub step: u64,
    pub time: f64,
    pub dt: f64,
    pub bodies: Vec<BodyRecord>,
    pub probes: Vec<State>,
}

/// All that a checkpoint needs beside the cells.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub(crate) struct Progress {}

pub struct Simulation {}

impl Simulation {
    pub fn new(_case: &Case, _options: &Options) -> Result<Self> {
        todo!()
    }
    /// `stored` is asked for ascending ranges of rows and answers as [`Self::read_stored`] did.
    pub(crate) fn resume(
        _case: &Case,
        _options: &Options,
        _progress: Progress,
        _stored: &mut dyn FnMut(Range<usize>) -> Result<Vec<f64>>,
    ) -> Result<Self> {
        todo!()
    }
    /// Takes one batch of at most `steps` steps (fewer if that would take long), landing exactly on
    /// `until`. Records of the steps taken are appended even when a later one fails.
    pub(crate) fn advance(
        &mut self,
        _until: f64,
        _steps: u64,
        _records: &mut Vec<StepRecord>,
    ) -> Result<()> {
        todo!()
    }
    pub fn time(&self) -> f64 {
        todo!()
    }
    pub fn steps(&self) -> u64 {
        todo!()
    }
    pub fn repairs(&self) -> Repairs {
        todo!()
    }
    pub(crate) fn engine(&self) -> &Engine {
        todo!()
    }
    /// The record of the present moment, for the rows at the start.
    pub(crate) fn record(&mut self) -> Result<StepRecord> {
        todo!()
    }
    pub fn totals(&mut self) -> Result<Vec<(&'static str, f64)>> {
        todo!()
    }
    /// The fields that frames store: the model's variables, then `wet` with bodies, then
    /// `peak_pressure` and `impulse` if tracked.
    pub fn field_names(&self) -> Vec<&'static str> {
        todo!()
    }
    /// Those fields in these rows, one array each, NaN where the cell is dry.
    pub(crate) fn read_fields(&mut self, _rows: Range<usize>) -> Result<Vec<Vec<f64>>> {
        todo!()
    }
    /// Everything stored for these rows, `stored_per_cell` numbers a cell, the same on every backend.
    pub(crate) fn read_stored(&mut self, _rows: Range<usize>) -> Result<Vec<f64>> {
        todo!()
    }
    pub(crate) fn stored_per_cell(_case: &Case) -> usize {
        todo!()
    }
    pub(crate) fn progress(&self) -> Progress {
        todo!()
    }
    pub(crate) fn outlines(&self) -> Vec<Vec<Outline>> {
        todo!()
    }
    /// Points along each body with the wall pressure there.
    pub(crate) fn surface(&mut self) -> Result<Vec<(SurfacePoint, f64)>> {
        todo!()
    }
    /// Bytes that a run would take on the host and on the device.
    pub(crate) fn memory(_case: &Case, _backend: BackendChoice, _precision: Precision) -> [u64; 2] {
        todo!()
    }
}

impl Precision {
    pub(crate) fn name(self) -> &'static str {
        if self == Self::F32 { "f32" } else { "f64" }
    }
    pub(crate) fn bytes(self) -> usize {
        if self == Self::F32 { 4 } else { 8 }
    }
    pub(crate) fn epsilon(self) -> f64 {
        if self == Self::F32 { f32::EPSILON.into() } else { f64::EPSILON }
    }
    pub(crate) fn round(self, value: f64) -> f64 {
        if self == Self::F32 { f64::from(value as f32) } else { value }
    }
}
