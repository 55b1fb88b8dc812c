//! What the cut cells of one step leave in the table. Written by `backend/cuts.wgsl`.
//!
//! The loads of all pieces come first, sweep by sweep. The repairs of the pockets are counted back
//! from the end, with the sweeps taking turns; each is the first four numbers of a state.

use crate::backend::Stepped;
use crate::bodies::Load;
use crate::geometry::StepCuts;
use crate::physics::State;

pub(super) const LOAD_REALS: usize = 5;

fn piece_count(cuts: &StepCuts) -> usize {
    cuts.sweeps.iter().map(|sweep| sweep.pieces.len()).sum()
}

/// The reals that a step with these lists needs.
pub(super) fn size(cuts: &StepCuts) -> usize {
    let pockets = cuts.sweeps.iter().map(|sweep| sweep.pockets().len()).max().unwrap_or(0);
    LOAD_REALS * piece_count(cuts) + 4 * cuts.sweeps.len() * pockets
}

/// Fills in a step's loads and repairs from its part of the table.
pub(super) fn read(numbers: &[f64], cuts: &StepCuts, stepped: &mut Stepped) {
    let load = |&[pressure, impedance, gas_pressure, gas_speed, sound_speed]: &[f64;
                     LOAD_REALS]| {
        Load { pressure, impedance, gas_pressure, gas_speed, sound_speed }
    };
    stepped.loads = numbers.as_chunks().0.iter().take(piece_count(cuts)).map(load).collect();
    for (stage, sweep) in cuts.sweeps.iter().enumerate() {
        let repairs =
            numbers.as_rchunks::<4>().1.iter().rev().skip(stage).step_by(cuts.sweeps.len());
        stepped
            .pocket_repairs
            .extend(repairs.take(sweep.pockets().len()).map(|&head| State::new(head)));
    }
}
