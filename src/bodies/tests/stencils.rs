//! What second-order walls need of the lists.

use std::collections::BTreeSet;

use proptest::prelude::*;

use super::*;
use crate::geometry::SweepCuts;
use crate::physics::testing::{assert_near, seeded};

/// Each group's samples, as columns and rows, after its first member.
fn stencils_of(sweep: &SweepCuts) -> impl Iterator<Item = ([u32; 2], Vec<[u32; 2]>)> {
    let stencils = sweep.stencils.as_ref().unwrap();
    sweep.groups.iter().zip(&stencils.groups).map(|(group, stencil)| {
        let samples =
            &stencils.samples[stencil.samples.start as usize..stencil.samples.end as usize];
        let cells = samples.iter().map(|sample| sample.index).collect();
        (sweep.cells[group.cells.start as usize].index, cells)
    })
}

proptest! {
    #![proptest_config(seeded())]

    /// The gas round a regular polygon has the moment of the box less that of the polygon.
    #[test]
    fn centroids_add_up_to_that_of_the_gas(
        centre in prop::array::uniform2(0.35..0.65_f64),
        (corners, angle) in (3..9_usize, 0.0..1.0_f64),
        revolved in any::<bool>(),
    ) {
        let shape = [body("polygon", star(centre, &vec![0.3; corners], angle), Motion::Fixed)];
        let planar = unit_box([17, 13], SideKind::Wall);
        let wet = Run::new(&shape, planar.clone()).wet();
        let run = Run::new(&shape, if revolved { axial(planar) } else { planar });
        let centroids = BTreeMap::from_iter(run.bodies.centroids());
        let moment = |axis: usize| -> f64 {
            let at = |cell| centroids.get(&cell).copied().unwrap_or(run.grid.centre(cell))[axis];
            wet.iter().enumerate().map(|(k, wet)| wet * at([k % 17, k / 17]) / 221.0).sum()
        };
        let area = 0.045 * corners as f64 * (TAU / corners as f64).sin();
        assert_near(&[moment(0), moment(1)], &centre.map(|x| 0.5 - area * x), 1e-10);
    }

    #[test]
    fn stencils_hold_each_wet_cell_once(
        radii in prop::collection::vec(0.05..0.3_f64, 3..12),
        centre in prop::array::uniform2(0.0..1.0_f64),
        [u, v] in prop::array::uniform2(-2.0..2.0_f64),
    ) {
        let motion = prescribed([&u.to_string(), &v.to_string(), "3"]);
        let shape = [body("star", star(centre, &radii, u), motion)];
        let mut run = Run::new(&shape, unit_box([19, 23], SideKind::Wall));
        for _ in 0..4 {
            let wet = run.wet();
            for (_, cells) in stencils_of(&run.step().unwrap().1.sweeps[0]) {
                prop_assert_eq!(BTreeSet::from_iter(&cells).len(), cells.len());
                prop_assert!(cells.iter().all(|&[i, j]| wet[(19 * j + i) as usize] > 0.0));
            }
        }
    }
}

#[test]
fn no_stencil_reaches_through_a_thin_wall() {
    // Less than a cell thick, so that the cells on its two sides are wet neighbours.
    let plates = [rectangle([0.47, -1.0], [0.52, 2.0]), rectangle([-1.0, 0.47], [2.0, 0.52])];
    for (axis, plate) in plates.into_iter().enumerate() {
        let plate = [body("plate", plate, prescribed(["0", "0", "0"]))];
        let (_, cuts) = Run::new(&plate, unit_box([10, 10], SideKind::Wall)).step().unwrap();
        for (member, cells) in cuts.sweeps.iter().flat_map(stencils_of) {
            assert!(!cells.is_empty());
            assert!(cells.iter().all(|cell| (cell[axis] < 5) == (member[axis] < 5)), "{cells:?}");
        }
    }
}

#[test]
fn every_panel_of_a_ring_is_joined_to_the_next() {
    let shape = [body("heptagon", star([0.5, 0.5], &[0.3; 7], 0.1), Motion::Fixed)];
    let (_, cuts) = Run::new(&shape, unit_box([17, 13], SideKind::Wall)).step().unwrap();
    let count = cuts.panels.len() as u32;
    for (number, panel) in (0..).zip(&cuts.panels) {
        let joints = panel.joints.map(|joint| (joint.panel, joint.weight));
        assert_eq!(joints, [((number + count - 1) % count, 1.0), ((number + 1) % count, 1.0)]);
    }
}
