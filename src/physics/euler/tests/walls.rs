//! The guards of a cut cell's update, on one closed cell between two still walls.

use super::{SWEEP, air, state};
use crate::bodies::Load;
use crate::geometry::{CutCell, Group, Panel, Piece, StepCuts, SweepCuts};
use crate::grid::Axis;
use crate::physics::testing::assert_near;
use crate::physics::{Fixed, Model, State};
use crate::scheme::cut::CutSweep;

/// The values after one sweep of a cell of this volume, whose upper wall has this normal and whose
/// lower wall has the opposite one. The gas must lose the impulse that the walls take.
fn swept(conserved: State, volume: f64, normal: [f64; 2]) -> State {
    let wall = |sign: f64| Panel {
        normal: normal.map(|n| sign * n),
        velocity: [0.0; 2],
        owner: None,
        area: sign,
        joints: Default::default(),
    };
    let piece = |panel, area| Piece { panel, area, speed: 0.0, fraction: 0.0 };
    let (old_volume, new_volume) = (volume, volume);
    let (areas, walled) = ([0.0; 2], [false; 2]);
    let lists = SweepCuts {
        axis: Axis::X,
        groups: vec![Group {
            cells: 0..1,
            pieces: 0..2,
            old_volume,
            new_volume,
            area_change: 0.0,
            pocket: None,
        }],
        cells: vec![CutCell {
            index: [0; 2],
            old_volume,
            new_volume,
            areas,
            walled,
            closed: true,
            dries: false,
        }],
        pieces: vec![piece(0, 1.0), piece(1, -1.0)],
        stencils: None,
    };
    let cuts =
        StepCuts { panels: vec![wall(1.0), wall(-1.0)], sweeps: vec![lists], ..Default::default() };
    let (mut slots, mut loads) = ([conserved], [Load::default(); 2]);
    let cut = CutSweep { cuts: &cuts, stage: 0, walls: &air(), sweep: &SWEEP, h_across: SWEEP.h };
    let profiles = cut.merge(0..1, &mut slots, &[][..], &mut []);
    cut.update(0..1, &mut slots, &[[State::ZERO; 2]], (&profiles, &[]), &mut loads);
    let impulse = SWEEP.lambda * (loads[0].pressure - loads[1].pressure);
    assert_near(&[volume * (conserved[1] - slots[0][1])], &[impulse], 1e-14);
    air().euler.values(slots[0], Fixed::UNIT)
}

fn conserved(values: [f64; 4]) -> State {
    air().euler.conserved(state(values), Fixed::UNIT).unwrap()
}

#[test]
fn a_narrow_gap_stops_the_gas_without_reversing_it() {
    let after = swept(conserved([1.4, 0.01, 1.0, 0.0]), 0.05, [-1.0, 0.0]);
    assert_near(&[after[1]], &[0.0], 1e-4);
}

#[test]
fn an_oblique_wall_leaves_cold_gas_a_quarter_of_its_pressure() {
    let after = swept(conserved([1.4, 0.0, 0.01, 2.0]), 1.0, [-0.8, -0.6]);
    assert_near(&[after[3]], &[0.0025], 1e-14);
}

#[test]
fn a_cut_cell_with_negative_pressure_is_floored() {
    let after = swept(State::new([1.0, 0.0, 2.0, 1.9]), 1.0, [-1.0, 0.0]);
    assert!((0.0..1e-12).contains(&after[3]), "{after:?}");
}
