//! What travels between ranks, and the collective calls that carry it.

use std::ops::Range;

use mpi::collective::SystemOperation;
use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, CommunicatorCollectives, Destination, Root, Source};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::backend::{Link, Moment, Precision, Stepped};
use crate::error::{Error, Result};
use crate::geometry::StepCuts;
use crate::physics::State;
use crate::scheme::{ExactSum, Fault};
use crate::simulation::BackendChoice;

/// What rank 0 asks of all the others.
#[derive(Serialize, Deserialize)]
pub(super) enum Order {
    Open(Opening),
    /// The ranks that hold these rows are then sent their part of them.
    Write(Range<usize>),
    Read(Range<usize>),
    Step {
        start: Moment,
        dt: f64,
        /// Only when they have changed.
        ghosts: Option<Vec<State>>,
        memory: Vec<[f64; 2]>,
        /// Only when they differ from the last lists that began in the same direction.
        cuts: Option<StepCuts>,
    },
    Close,
    Exit,
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Opening {
    /// The text of the case as it is run.
    pub case: String,
    pub backend: BackendChoice,
    pub precision: Precision,
    pub adapter: Option<String>,
    pub threads: Option<usize>,
    pub probes: Vec<[usize; 2]>,
}

fn world() -> SimpleCommunicator {
    SimpleCommunicator::world()
}

/// Ends all ranks at once. The others may be waiting for this one, so there is no gentler way.
pub(super) fn abort(reason: impl std::fmt::Display) -> ! {
    use std::io::Write;
    let _ = writeln!(std::io::stderr(), "error: on rank {}: {reason}", world().rank());
    world().abort(1)
}

fn encode(message: &impl Serialize) -> Vec<u8> {
    postcard::to_allocvec(message).unwrap_or_else(|error| abort(error))
}

fn decode<T: DeserializeOwned>(bytes: &[u8]) -> T {
    postcard::from_bytes(bytes)
        .unwrap_or_else(|_| abort("the ranks run different builds of machstem"))
}

/// Rank 0's bytes, on every rank.
fn broadcast(mut bytes: Vec<u8>) -> Vec<u8> {
    let (world, mut length) = (world(), bytes.len() as u64);
    world.process_at_rank(0).broadcast_into(&mut length);
    bytes.resize(length as usize, 0);
    world.process_at_rank(0).broadcast_into(&mut bytes[..]);
    bytes
}

pub(super) fn announce(order: &Order) {
    broadcast(encode(order));
}

pub(super) fn next_order() -> Order {
    decode(&broadcast(Vec::new()))
}

pub(super) fn send_rows(rank: usize, records: &[f64]) {
    world().process_at_rank(rank as i32).send(records);
}

pub(super) fn receive_rows(rank: usize) -> Vec<f64> {
    world().process_at_rank(rank as i32).receive_vec().0
}

/// Tells rank 0 how an order went.
pub(super) fn report(outcome: Result<()>) {
    world().process_at_rank(0).send(&encode(&outcome.map_err(|error| error.to_string()))[..]);
}

pub(super) fn receive_report(rank: usize) -> Result<()> {
    let outcome: Result<(), String> = decode(&world().process_at_rank(rank as i32).receive_vec().0);
    outcome.map_err(|reason| Error::Device(format!("on rank {rank}: {reason}")))
}

fn all_reduced(own: &[u64], operation: SystemOperation) -> Vec<u64> {
    let mut all = vec![0; own.len()];
    world().all_reduce_into(own, &mut all[..], operation);
    all
}

/// Makes `stepped` that of the whole grid, and says whether any rank was asked to stop.
/// Only maxima and sums of integers are taken, so the count of ranks cannot change a bit.
pub(super) fn merge_step(stepped: &mut Stepped, stop: bool) -> bool {
    let reduction = &mut stepped.reduction;
    let fault = reduction
        .fault
        .map_or(0, |f| !(u64::from(f.code) << 56 | (f.row as u64) << 28 | f.column as u64));
    let [a, b, c, d] = reduction.signals.map(|signal| u64::from(signal.to_bits()));
    let repaired = reduction.floors + reduction.fallbacks > 0;
    let own = [a, b, c, d, fault, stop.into(), repaired.into(), reduction.tension.to_bits().into()];
    let largest = all_reduced(&own, SystemOperation::max());
    reduction.tension = f32::from_bits(largest[7] as u32);
    reduction.signals = std::array::from_fn(|k| f32::from_bits(largest[k] as u32));
    let field = |shift: u32| (!largest[4] >> shift) as usize & ((1 << 28) - 1);
    reduction.fault = (largest[4] != 0).then(|| Fault {
        code: field(56) as u8,
        row: field(28),
        column: field(0),
    });
    if largest[6] != 0 {
        let words = reduction.added.iter().flat_map(|sum| sum.0.map(u64::from));
        let own: Vec<_> =
            [reduction.floors, reduction.fallbacks].into_iter().chain(words).collect();
        let sums = all_reduced(&own, SystemOperation::sum());
        reduction.added = [0, 1].map(|k| ExactSum::carried(sums[2..].as_chunks().0[k]));
        (reduction.floors, reduction.fallbacks) = (sums[0], sums[1]);
    }

    let flagged = |probe: &Option<State>| {
        probe.unwrap_or_default().0.into_iter().chain([f64::from(probe.is_some())])
    };
    let mut samples: Vec<f64> = stepped.probes.iter().flat_map(flagged).collect();
    Ring.complete(&mut samples);
    Ring.complete(stepped.memory.as_flattened_mut());
    let sample =
        |&[ref state @ .., found]: &[f64; State::LEN + 1]| (found != 0.0).then_some(State(*state));
    stepped.probes = samples.as_chunks().0.iter().map(sample).collect();
    largest[5] != 0
}

/// The ranks, in the order of their rows.
pub(super) struct Ring;

impl Link for Ring {
    fn trade(&self, rows: [Vec<f64>; 2], meanwhile: &mut dyn FnMut()) -> [Vec<f64>; 2] {
        const DOWNWARD: i32 = 1;
        const UPWARD: i32 = 2;
        let world = world();
        let [below, above] = [world.size() - 1, 1]
            .map(|step| world.process_at_rank((world.rank() + step) % world.size()));
        let mut received = rows.clone();
        let [from_below, from_above] = &mut received;
        mpi::request::scope(|scope| {
            let arrivals = [
                below.immediate_receive_into_with_tag(scope, &mut from_below[..], UPWARD),
                above.immediate_receive_into_with_tag(scope, &mut from_above[..], DOWNWARD),
            ];
            let departures = [
                below.immediate_send_with_tag(scope, &rows[0][..], DOWNWARD),
                above.immediate_send_with_tag(scope, &rows[1][..], UPWARD),
            ];
            meanwhile();
            for request in arrivals.into_iter().chain(departures) {
                request.wait();
            }
        });
        received
    }

    fn complete(&self, numbers: &mut [f64]) {
        if !numbers.is_empty() {
            // Adding would turn a negative zero into a positive one.
            let all = all_reduced(bytemuck::cast_slice(numbers), SystemOperation::bitwise_or());
            numbers.copy_from_slice(bytemuck::cast_slice(&all));
        }
    }
}
