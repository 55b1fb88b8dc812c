//! What the lists must satisfy for the flow to be conserved.

use std::collections::BTreeSet;
use std::f64::consts::PI;
use std::ops::Range;

use proptest::prelude::*;

use super::*;
use crate::geometry::SweepCuts;
use crate::physics::testing::{assert_near, seeded};

/// Follows every cell's gas fraction through some steps as a backend would, and checks that the
/// lists account for each change.
fn audit(run: &mut Run, steps: usize) {
    let mut fractions = run.wet();
    for _ in 0..steps {
        let (dt, cuts) = run.step().unwrap();
        for sweep in &cuts.sweeps {
            audit_sweep(&run.grid, sweep, dt, &mut fractions);
        }
        assert_near(&fractions, &run.wet(), 2e-10);
        for sweep in &cuts.sweeps {
            let mut shares = vec![0.0; cuts.panels.len()];
            sweep.pieces.iter().for_each(|piece| shares[piece.panel as usize] += piece.fraction);
            let owned = cuts.panels.iter().map(|panel| f64::from(u8::from(panel.owner.is_some())));
            assert_near(&shares, &owned.collect::<Vec<_>>(), 1e-12);
        }
    }
}

fn audit_sweep(grid: &Grid, sweep: &SweepCuts, dt: f64, fractions: &mut [f64]) {
    let k = sweep.axis as usize;
    let radius = |y: f64| if grid.symmetry == Symmetry::Axial { y } else { 1.0 };
    let place = |[i, j]: [u32; 2]| j as usize * grid.cells[0] + i as usize;
    let listed: BTreeMap<_, _> = sweep.cells.iter().map(|cell| (place(cell.index), cell)).collect();
    assert_eq!(listed.len(), sweep.cells.len(), "a cell is listed twice");
    let unlisted = |(at, _): &(usize, &f64)| !listed.contains_key(at);
    assert!(
        fractions.iter().enumerate().filter(unlisted).all(|(_, &v)| v == 0.0 || v > 1.0 - 1e-11)
    );

    let members = &sweep.cells[..sweep.groups.last().map_or(0, |group| group.cells.end as usize)];
    assert!(sweep.cells[members.len()..].iter().all(|ghost| fractions[place(ghost.index)] < 2e-10));
    for cell in members {
        let (here, centre) = (place(cell.index), f64::from(cell.index[1]) + 0.5);
        assert_near(&[cell.old_volume / radius(centre)], &[fractions[here]], 2e-10);
        for end in 0..2 {
            let mut next = cell.index;
            next[k] = (next[k] + 2 * end as u32).wrapping_sub(1);
            if (next[k] as usize) < grid.cells[k] {
                let whole = radius(centre + k as f64 * (end as f64 - 0.5)) * fractions[place(next)];
                let facing = listed.get(&place(next)).map_or(whole, |cell| cell.areas[1 - end]);
                assert_near(&[cell.areas[end]], &[facing], 1e-10);
            }
        }
    }
    for cell in &sweep.cells {
        let new = cell.new_volume / radius(f64::from(cell.index[1]) + 0.5);
        fractions[place(cell.index)] = if cell.dries { 0.0 } else { new };
    }
    for group in &sweep.groups {
        let cells = &sweep.cells[group.cells.start as usize..group.cells.end as usize];
        let pieces = &sweep.pieces[group.pieces.start as usize..group.pieces.end as usize];
        let faces: f64 = cells.iter().map(|cell| cell.areas[1] - cell.areas[0]).sum();
        let walls: f64 = pieces.iter().map(|piece| piece.area).sum();
        let swept: f64 = pieces.iter().map(|piece| piece.area * piece.speed).sum();
        let growth = group.new_volume - group.old_volume;
        assert_near(
            &[faces + walls, swept * dt / grid.spacing()[k]],
            &[group.area_change, growth],
            1e-10,
        );
        assert!(group.pocket.is_some() || group.old_volume.min(group.new_volume) > 0.1);
    }
}

fn fixed(rings: Vec<Vec<Point>>) -> Vec<Body> {
    rings.into_iter().map(|ring| body("block", ring, Motion::Fixed)).collect()
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn moving_polygons_balance_their_volumes(
        radii in prop::collection::vec(0.05..0.3_f64, 3..12),
        centre in prop::array::uniform2(-0.1..1.1_f64),
        [u, v, omega] in prop::array::uniform3(-2.0..2.0_f64),
        cells in prop::array::uniform2(9..30_usize),
        (revolved, rigid) in any::<(bool, bool)>(),
    ) {
        let motion = match rigid {
            true => prescribed([&format!("{u} * cos(9 * t)"), &v.to_string(), &(4.0 * omega).to_string()]),
            false => deforming([&format!("{u} * y + {omega} * x"), &format!("{v} * x")]),
        };
        let walls = unit_box(cells, SideKind::Wall);
        let walls = if revolved { axial(walls) } else { walls };
        audit(&mut Run::new(&[body("star", star(centre, &radii, u), motion)], walls), 8);
    }

    /// Corners on a lattice of half cells touch, overlap and lie on grid lines in every way.
    #[test]
    fn united_blocks_cover_what_any_of_them_covers(
        blocks in prop::collection::vec(prop::array::uniform4(0..8_usize), 2..7),
    ) {
        let ring = |&[x, y, w, h]: &[usize; 4]| {
            let [lower, upper] = [[x, y], [x + w + 1, y + h + 1]].map(|at| at.map(|k| k as f64 / 20.0));
            rectangle(lower, upper)
        };
        let covered = |i: usize, j: usize| {
            blocks.iter().any(|&[x, y, w, h]| (x..=x + w).contains(&i) && (y..=y + h).contains(&j))
        };
        let open = |cell: usize| {
            let quarters = (0..4).filter(|q| !covered(cell % 10 * 2 + q % 2, cell / 10 * 2 + q / 2));
            quarters.count() as f64 / 4.0
        };
        let mut run = Run::new(&fixed(blocks.iter().map(ring).collect()), unit_box([10, 10], SideKind::Wall));
        assert_near(&run.wet(), &(0..100).map(open).collect::<Vec<_>>(), 1e-12);
        audit(&mut run, 2);
    }

    /// Vertices on a lattice make oblique edges overlap, and three cross at one point.
    #[test]
    fn a_union_of_triangles_is_closed_and_does_not_depend_on_their_order(
        corners in prop::collection::vec(prop::array::uniform3(prop::array::uniform2(0..5_i32)), 2..6),
    ) {
        let mut rings: Vec<Vec<Point>> = (corners.iter())
            .filter(|[a, b, c]| (b[0] - a[0]) * (c[1] - a[1]) != (b[1] - a[1]) * (c[0] - a[0]))
            .map(|ring| ring.map(|at| at.map(|k| 0.1 + 0.19 * f64::from(k))).to_vec())
            .collect();
        let mut run = Run::new(&fixed(rings.clone()), unit_box([17, 13], SideKind::Wall));
        audit(&mut run, 2);
        rings.reverse();
        assert_near(&Run::new(&fixed(rings), unit_box([17, 13], SideKind::Wall)).wet(), &run.wet(), 1e-12);
    }
}

#[test]
fn holes_and_revolved_shapes_have_their_exact_volumes() {
    let mut frame = body("frame", rectangle([0.21, 0.2], [0.8, 0.77]), Motion::Fixed);
    frame.outlines[0].holes.push(star([0.5, 0.5], &[0.2; 4], 0.3));
    let run = Run::new(&[frame], unit_box([23, 40], SideKind::Wall));
    assert_near(&[run.solid_volume()], &[0.59 * 0.57 - 0.08], 1e-14);

    let cone = fixed(vec![vec![[0.1, 0.0], [0.83, -0.31], [0.83, 0.31]]]);
    let run = Run::new(&cone, axial(unit_box([23, 40], SideKind::Wall)));
    assert_near(&[run.solid_volume()], &[PI * 0.31 * 0.31 * 0.73 / 3.0], 1e-14);
}

#[test]
fn a_piston_slides_in_a_barrel_that_it_touches_on_or_off_grid_lines() {
    for (low, high) in [(0.4, 0.6), (0.41, 0.63)] {
        let mut bodies =
            fixed(vec![rectangle([0.1, 0.2], [0.6, low]), rectangle([0.1, high], [0.6, 0.8])]);
        bodies.push(body(
            "piston",
            rectangle([0.2, low], [0.43, high]),
            prescribed(["0.9", "0", "0"]),
        ));
        audit(&mut Run::new(&bodies, unit_box([20, 20], SideKind::Wall)), 45);
    }
}

#[test]
fn a_plate_closes_on_the_floor_and_lifts_again_without_a_pocket() {
    let plate = body(
        "plate",
        rectangle([0.2, 0.1], [0.8, 0.3]),
        prescribed(["0", "-0.5 * sin(10 * t)", "0"]),
    );
    let mut run = Run::new(&[plate], unit_box([20, 20], SideKind::Wall));
    while run.time < 0.63 {
        let (_, cuts) = run.step().unwrap();
        assert!(
            cuts.sweeps.iter().flat_map(|sweep| &sweep.groups).all(|group| group.pocket.is_none())
        );
    }
}

#[test]
fn a_piston_in_one_dimension_is_swept_once() {
    let piston =
        body("piston", rectangle([0.2, -1.0], [0.4, 2.0]), prescribed(["cos(5 * t)", "0", "0"]));
    let mut run = Run::new(&[piston], unit_box([50, 1], SideKind::Wall));
    audit(&mut run, 40);
    assert_near(
        &run.bodies.records()[0].position,
        &[0.3 + 0.2 * (5.0 * run.time).sin(), 0.0],
        1e-13,
    );
}

#[test]
fn fixed_bodies_share_one_set_of_lists_per_sweep_order() {
    let mut run = Run::new(
        &fixed(vec![star([0.5, 0.5], &[0.2; 7], 0.0)]),
        unit_box([20, 20], SideKind::Wall),
    );
    let lists = [0; 4].map(|_| run.step().unwrap().1);
    assert!(
        !run.bodies.moves()
            && Arc::ptr_eq(&lists[0], &lists[2])
            && Arc::ptr_eq(&lists[1], &lists[3])
    );
}

#[test]
fn a_mirrored_shape_has_mirrored_groups() {
    let disc = body("disc", star([0.5, 0.5], &[0.31; 24], 0.0), prescribed(["1", "0", "0"]));
    let mut run = Run::new(&[disc], unit_box([30, 30], SideKind::Wall));
    for _ in 0..12 {
        for sweep in &run.step().unwrap().1.sweeps {
            let groups = |row: fn(u32) -> u32| {
                let members = |cells: &Range<u32>| -> BTreeSet<_> {
                    let indices = cells.clone().map(|slot| sweep.cells[slot as usize].index);
                    indices.map(|[i, j]| (i, row(j))).collect()
                };
                BTreeSet::from_iter(sweep.groups.iter().map(|group| members(&group.cells)))
            };
            assert_eq!(groups(|j| j), groups(|j| 29 - j));
        }
    }
}
