//! The parts of the geometry that stand alone. `bodies::tests` checks the lists as a whole.

use proptest::prelude::*;

use super::swept::{Weight, ratio_moments, swept_integrals};
use super::{Bounds, BoxTree};
use crate::physics::testing::{assert_near, seeded};

#[test]
fn side_area_matches_its_closed_form() {
    // P/D = 1 - 0.1/D, whose mean over D from 0.2 to 0.4 is 1 - ln(2)/2.
    let moments = ratio_moments([0.1, 0.3], [0.2, 0.4]);
    assert_near(&moments, &[1.0 - 0.5 * 2f64.ln(), 0.039720770839918], 1e-14);
    let radial = swept_integrals([[-0.1, -0.1], [0.1, 0.3]], Weight::Radial(0.0));
    assert_near(&[radial.wall], &[0.067328679513999], 1e-14);
}

#[test]
fn side_area_keeps_its_digits_when_a_body_hardly_turns() {
    for turn in [0.0, 1e-14, 1e-11, 1e-8] {
        let [mean, _] = ratio_moments([0.1, 0.3], [0.4 - 0.4 * turn, 0.4 + 0.4 * turn]);
        assert_near(&[mean], &[0.5 - turn / 12.0], 5e-16);
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn swept_integrals_match_quadrature(ends in prop::array::uniform4(-1.0..1.0_f64)) {
        const N: usize = 300;
        let distance = |s: f64, t: f64| {
            (1.0 - t) * (ends[0] + s * (ends[1] - ends[0])) + t * (ends[2] + s * (ends[3] - ends[2]))
        };
        let nodes = || (0..N).map(|k| (k as f64 + 0.5) / N as f64);
        for weight in [Weight::Planar, Weight::Axial([0.5, 1.5]), Weight::Radial(2.0)] {
            let radius = |s: f64, d: f64| match weight {
                Weight::Planar => 1.0,
                Weight::Axial([a, b]) => a + s * (b - a),
                Weight::Radial(line) => line + d,
            };
            let volume = |t: f64| {
                let column = |s| distance(s, t).max(0.0) * radius(s, 0.5 * distance(s, t));
                nodes().map(column).sum::<f64>() / N as f64
            };
            let wall: f64 = nodes()
                .flat_map(|s| nodes().map(move |t| (s, distance(s, t))))
                .filter(|&(_, d)| d > 0.0)
                .map(|(s, d)| radius(s, d) / (N * N) as f64)
                .sum();
            let exact = swept_integrals([[ends[0], ends[1]], [ends[2], ends[3]]], weight);
            assert_near(&exact.volume, &[volume(0.0), volume(1.0)], 2e-5);
            assert_near(&[exact.wall], &[wall], 2e-3);
        }
    }

    #[test]
    fn the_tree_finds_the_pairs_that_trying_all_would(
        boxes in prop::collection::vec((0.0..8.0_f64, 0.0..8.0_f64, prop::option::of(0..3_u32)), 0..60),
    ) {
        let leaves = boxes.iter().map(|&(x, y, family)| (Bounds::around([[x, y], [x + 1.0, y + 1.0]]), family));
        let mut found = Vec::new();
        BoxTree::new(leaves).pairs(|a, b| found.push((a, b)));
        found.sort();
        let near = |&(a, b): &(usize, usize)| {
            let (a, b) = (boxes[a], boxes[b]);
            (a.0 - b.0).abs() <= 1.0 && (a.1 - b.1).abs() <= 1.0 && (a.2.is_none() || a.2 != b.2)
        };
        let all = (0..boxes.len()).flat_map(|a| (a + 1..boxes.len()).map(move |b| (a, b)));
        prop_assert_eq!(found, all.filter(near).collect::<Vec<_>>());
    }
}
