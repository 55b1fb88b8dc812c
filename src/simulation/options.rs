//! Which backend runs a case, and in what precision.

use crate::backend::gpu::adapters;
use crate::backend::host::Tuning;
use crate::backend::{Backend, Precision, Problem, Subdomain, gpu, host};
use crate::case::Case;
use crate::error::{Error, Result};
use crate::scheme::Boundaries;
use crate::threads::Threads;

/// On fewer cells than this a card spends its time starting dispatches and waiting for the host.
const LEAST_CELLS_FOR_GPU: usize = 1 << 16;

/// Where the sweeps run.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    clap::ValueEnum,
    serde::Serialize,
    serde::Deserialize,
)]
#[non_exhaustive]
pub enum BackendChoice {
    /// A hardware GPU if there is one that can run the case and the grid is large, otherwise `cpu`.
    #[default]
    Auto,
    /// Any adapter, software ones too. Never falls back.
    Gpu,
    /// Vector kernels on all cores.
    Cpu,
    /// Plain scalar f64 on one thread, against which the others are verified.
    Reference,
}

/// How to run a case. The default suits most runs.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Where the sweeps run.
    pub backend: BackendChoice,
    /// By default f32 on `gpu` and f64 otherwise.
    pub precision: Option<Precision>,
    /// Part of the name of the adapter to use.
    pub adapter: Option<String>,
    /// The threads of the `cpu` backend; by default one for each core.
    pub threads: Option<usize>,
    /// Whether the rows are shared among MPI ranks, if this process leads some.
    pub(crate) across_ranks: bool,
    /// These two let tests reach the paths that other machines would take.
    pub(crate) overrides: gpu::Overrides,
    pub(crate) vectors: Option<fearless_simd::Level>,
}

/// What runs the simulation. `backend` is never `Auto`; `reason` says why `auto` chose it.
#[derive(Clone, Debug)]
pub(crate) struct Engine {
    pub backend: BackendChoice,
    pub precision: Precision,
    /// The GPU's name, or a description of the CPU code.
    pub adapter: String,
    pub software: bool,
    /// Whether the adapter's buffers take the host's memory.
    pub shares_memory: bool,
    pub reason: Option<String>,
}

impl Options {
    /// The default options on this backend and in this precision.
    pub fn on(backend: BackendChoice, precision: Precision) -> Self {
        Self { backend, precision: Some(precision), ..Self::default() }
    }

    pub(crate) fn thread_count(&self) -> usize {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        // Ranks are usually started one to a core.
        self.threads.unwrap_or_else(|| if self.across_ranks { 1 } else { cores() }).max(1)
    }

    /// Why `auto` cannot take a GPU, if it cannot.
    fn against_gpu(&self, case: &Case) -> Option<String> {
        if let Some(reason) = case.scheme.host_only() {
            return Some(reason);
        }
        if self.adapter.is_some() {
            return None;
        }
        if case.grid.cell_count() < LEAST_CELLS_FOR_GPU {
            return Some("the grid is too small to gain from a GPU".into());
        }
        match adapters::choose(None, 0) {
            Err(_) => Some("no GPU was found".into()),
            Ok(adapter) if adapters::is_software(adapter) => {
                Some("the only adapter is software".into())
            }
            Ok(adapter)
                if self.precision == Some(Precision::F64) && !adapters::has_f64(adapter) =>
            {
                Some("the GPU has no f64".into())
            }
            Ok(_) => {
                let fits =
                    self.engine_on(case, BackendChoice::Gpu, None).ok()?.require_memory(case);
                fits.is_err().then(|| "the GPU shares a memory that is too small for it".into())
            }
        }
    }

    /// Settles what the options leave open.
    pub(crate) fn engine(&self, case: &Case) -> Result<Engine> {
        let (backend, reason) = match self.backend {
            BackendChoice::Auto => match self.against_gpu(case) {
                Some(reason) => (BackendChoice::Cpu, Some(reason)),
                None if self.adapter.is_some() => {
                    (BackendChoice::Gpu, Some("an adapter was named".into()))
                }
                None => (BackendChoice::Gpu, Some("a hardware GPU was found".into())),
            },
            chosen => (chosen, None),
        };
        self.engine_on(case, backend, reason)
    }

    /// What `auto` turns to if the GPU that it chose cannot be set up; otherwise that error.
    pub(super) fn fallback(&self, case: &Case, error: Error) -> Result<Engine> {
        let is_free = self.backend == BackendChoice::Auto && self.adapter.is_none();
        let (Error::Device(text), true) = (&error, is_free) else { return Err(error) };
        let reason = text.lines().next().map(str::to_owned);
        let engine = self.engine_on(case, BackendChoice::Cpu, reason)?;
        engine.require_memory(case).map(|()| engine)
    }

    fn engine_on(
        &self,
        case: &Case,
        backend: BackendChoice,
        reason: Option<String>,
    ) -> Result<Engine> {
        let mut shares_memory = false;
        let usual = if backend == BackendChoice::Gpu { Precision::F32 } else { Precision::F64 };
        let precision = self.precision.unwrap_or(usual);
        let (adapter, software) = match backend {
            BackendChoice::Gpu => {
                if let Some(reason) = case.scheme.host_only() {
                    return Err(Error::Input(format!("{reason}\nhelp: use --backend cpu")));
                }
                let adapter = adapters::choose(self.adapter.as_deref(), 0)?;
                shares_memory = adapters::shares_memory(adapter);
                (adapters::describe(adapter), adapters::is_software(adapter))
            }
            BackendChoice::Reference if precision == Precision::F32 => {
                let refusal =
                    "the reference backend runs only in f64\nhelp: use --backend cpu for f32";
                return Err(Error::Input(refusal.into()));
            }
            BackendChoice::Reference => ("scalar code, 1 thread".to_owned(), false),
            _ => {
                let threads = self.thread_count();
                let plural = if threads == 1 { "" } else { "s" };
                (format!("{}, {threads} thread{plural}", host::instruction_set()?.0), false)
            }
        };
        #[cfg(feature = "mpi")]
        let adapter = match super::ranks::team()
            .filter(|_| self.across_ranks)
            .map(|team| team.sharing(case))
        {
            Some(1) => format!("{adapter}, on rank 0 alone: the grid has too few rows to share"),
            Some(ranks) => format!("{adapter}, on each of {ranks} ranks"),
            None => adapter,
        };
        Ok(Engine { backend, precision, adapter, software, shares_memory, reason })
    }

    /// The threads for the stepping. A device needs one more, for the lists of a second sweep.
    pub(super) fn threads(&self, backend: BackendChoice, problem: &Problem) -> Result<Threads> {
        Threads::new(match backend {
            BackendChoice::Reference => 1,
            _ if problem.grid.dimensions == 1 => 1,
            BackendChoice::Gpu => self.thread_count().min(1 + usize::from(problem.layout.flags)),
            _ => self.thread_count().min(problem.grid.cells[1].div_ceil(8)),
        })
    }

    /// Opens `backend` for some rows. `turn` picks among equally good adapters.
    pub(super) fn open(
        &self,
        (backend, threads): (BackendChoice, Threads),
        (problem, boundaries): (&Problem, &Boundaries),
        subdomain: Subdomain,
        turn: usize,
    ) -> Result<Box<dyn Backend>> {
        match backend {
            BackendChoice::Gpu => {
                let adapter = adapters::choose(self.adapter.as_deref(), turn)?;
                gpu::open(adapter, (problem, boundaries), subdomain, self.overrides)
            }
            BackendChoice::Reference => host::open(problem, subdomain, Tuning::Reference, threads),
            _ => {
                let vectors = self.vectors.unwrap_or(host::instruction_set()?.1);
                host::open(problem, subdomain, Tuning::Tuned { vectors }, threads)
            }
        }
    }
}
