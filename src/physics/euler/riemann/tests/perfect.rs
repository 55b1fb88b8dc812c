use super::super::star::{acoustic_star, acoustic_start, raised, tets_pressure};
use super::super::{gottlieb_groth, historical, pike, roe};
use super::*;
use crate::physics::euler::Stiffened;
use crate::physics::euler::exact::Solution;
use crate::physics::euler::flux::{physical_flux, to_conserved};
use crate::physics::testing::assert_near;

const SONIC: Data = [[1.0, 0.75, 1.0], [0.125, 0.0, 0.1]];
const PARTING: Data = [[1.0, -2.0, 0.4], [1.0, 2.0, 0.4]];
const BLAST: Data = [[1.0, 0.0, 1000.0], [1.0, 0.0, 0.01]];
const COLLISION: Data = [[5.99924, 19.5975, 460.894], [5.99242, -6.19633, 46.095]];
const LEBLANC: Data = [[1.0, 0.0, 0.2 / 3.0], [1e-3, 0.0, 2e-10 / 3.0]];

const ITERATIONS: [Solver; 8] = {
    use Solver::*;
    [ExactGeneral, Exact, GottliebGroth, Pike, GodunovNewton, Chorin, Smoller, Saurel]
};

#[test]
fn every_exact_solver_finds_the_star_states() {
    for (gamma, data, star) in [
        (1.4, SOD, [0.3031302, 0.9274526, 0.4263194, 0.2655737]),
        (1.4, SONIC, [0.4662936, 1.360906, 0.5798667, 0.3397002]),
        (1.4, BLAST, [460.8938, 19.59745, 0.5750623, 5.999241]),
        (1.4, COLLISION, [1691.647, 8.689774, 14.28235, 31.04260]),
        (5.0 / 3.0, LEBLANC, [5.155779e-4, 0.6218387, 0.05407934, 0.003999998]),
        (1.4, PARTING, [0.001893873, 0.0, 0.02185212, 0.02185212]),
    ] {
        for solver in ITERATIONS {
            assert_close(&star_of(solver, &Eos::ideal(gamma, None), data), &star, 5e-7);
        }
    }
    assert_close(&star_of(Solver::GodunovFixedPoint, &AIR, SOD)[..1], &[0.3031302], 1e-7);
    assert_close(&speeds(&AIR, SOD)[2..], &[1.752156], 5e-7);
    assert_close(&speeds(&AIR, COLLISION), &[0.7895939, 12.25078], 5e-7);
    let sonic = Exact::solve(&AIR, pure(SONIC)).unwrap().sample(0.0);
    assert_close(&sonic.list(), &[0.7299216, 1.111013, 0.0, 0.6435565], 5e-7);
}

#[test]
fn two_gammas_are_solved_and_gottlieb_groth_iterates_as_a_separate_implementation() {
    let [left, right] = sides(&AIR, SOD);
    assert_close(&[gottlieb_groth::first_velocity(&[left, right])], &[0.9189469], 1e-7);
    assert_close(
        &[gottlieb_groth::solve_riemann(&[left, right], 1.0).unwrap().star.u],
        &[0.9274397],
        1e-7,
    );
    let mut two = [left, SideState::new(1.0, right.w, Stiffened::perfect(5.0 / 3.0))];
    for solver in [Solver::Exact, Solver::GottliebGroth, Solver::Pike] {
        let star = solver.solve(&AIR, &mut two).unwrap().star;
        assert_close(&[star.p, star.u], &[0.3143833, 0.9014079], 2e-7);
    }
}

#[test]
fn estimates_give_their_pressures() {
    for (solver, pressures) in [
        (Solver::Acoustic, [0.190504, 0.279743, 3.16228, 531.129]),
        (Solver::ToroLinear, [0.55, 0.698593, 500.005, 781.354]),
        (Solver::TwoRarefaction, [0.306767, 0.482757, 912.449, 2322.66]),
        (Solver::TwoShock, [0.335083, 0.487453, 500.005, 1670.68]),
        (Solver::Tets, [0.306767, 0.487453, 912.449, 1670.68]),
        (Solver::PikeLog, [0.337182, 0.538644, 964.358, 3732.23]),
        (Solver::PikeAlgebraic, [0.391558, 0.609786, 993.705, 2278.99]),
    ] {
        let found = [SOD, SONIC, BLAST, COLLISION].map(|data| star_of(solver, &AIR, data)[0]);
        assert_close(&found, &pressures, 5e-6);
    }
    assert_close(&star_of(Solver::Acoustic, &AIR, SOD)[1..2], &[0.684149], 1e-6);
    assert_close(
        &star_of(Solver::TwoShock, &AIR, pike_problem(0.1, 1.524392, 0.5))[..1],
        &[1.0],
        1e-6,
    );
    assert_close(
        &star_of(Solver::ColellaGlaz, &AIR, SOD)[..3],
        &[0.3032537, 0.9278375, 0.4473122],
        2e-7,
    );
}

/// The problem with Pike's pressure ratio, closing speed and share of the sound speeds.
fn pike_problem(ratio: f64, closing: f64, fraction: f64) -> Data {
    let side = |p: f64, c: f64, u| [p / (1.4 * c * c), u, p];
    [side(1.0, 1.0 - fraction, closing), side(ratio, fraction, 0.0)]
}

#[test]
fn iteration_counts_on_pikes_grid() {
    assert_close(
        &star_of(Solver::Pike, &AIR, pike_problem(0.1, 0.0, 0.5))[..1],
        &[0.2848160],
        2e-7,
    );
    let mean = |solve: &dyn Fn(&[SideState; 2]) -> Option<Solution>| {
        let counts = (0..10_010).map(|n: u32| {
            let [i, j, k] = [n / 110, n / 10 % 11, n % 10].map(f64::from);
            let data = pike_problem(0.1 + 0.01 * i, 0.2 * j - 1.0, 0.05 + 0.1 * k);
            f64::from(solve(&sides(&AIR, data)).unwrap().iterations)
        });
        counts.sum::<f64>() / 10_010.0
    };
    type Start = fn(&[SideState; 2]) -> f64;
    let starts: [(Start, [f64; 2]); 5] = [
        // On one problem in eleven this start is zero but for round-off. Ours resets them all;
        // left to round-off, they raise the means to Pike's 3.4 and 3.1.
        (acoustic_start, [3.24, 3.01]),
        (|sides| acoustic_star(sides).p, [3.37, 3.09]),
        (historical::toro_linear_pressure, [3.86, 3.29]),
        (historical::pike_algebraic_pressure, [2.10, 1.99]),
        (tets_pressure, [1.37, 1.37]),
    ];
    let positive = |sides: &[SideState; 2], p: f64| if p > 0.0 { p } else { raised(sides, p) };
    for (start, expected) in starts {
        let newton = mean(&|sides| historical::newton(sides, positive(sides, start(sides)), 1e-3));
        let pike = mean(&|sides| {
            pike::iterate(sides, positive(sides, start(sides)), 1e-3, pike::root_factor)
        });
        println!("Newton {newton:.3}, Pike {pike:.3}");
        assert_close(&[newton, pike], &expected, 0.005);
    }
    let by_velocity = mean(&|sides| gottlieb_groth::solve_riemann(sides, 1e-6));
    let fixed_point = mean(&|sides| historical::fixed_point(sides, false, 1e-6));
    println!("Gottlieb and Groth {by_velocity:.3}, fixed point {fixed_point:.3}");
    assert_close(&[by_velocity], &[2.0], 0.005);
    // The last round only confirms the one before it.
    assert_close(&[fixed_point - 1.0], &[10.5], 0.01);
}

const SOD_FLUXES: [(Solver, [f64; 4]); 4] = [
    (Solver::RoePike, [0.390660, 0.55, 0.0, 1.295882]),
    (Solver::Hllc, [0.430260, 0.490909, 0.0, 1.161703]),
    (Solver::Glaister, [0.367038, 0.55, 0.0, 1.217524]),
    (Solver::GlaisterMean, [0.384617, 0.55, 0.0, 1.316245]),
];

#[test]
fn fluxes_on_sods_problem() {
    let flux = |solver: Solver| solver.trial(&AIR, pure(SOD)).unwrap().0.list();
    assert_near(&flux(Solver::Exact), &[0.395391, 0.669837, 0.0, 1.154038], 1e-6);
    for (solver, expected) in SOD_FLUXES {
        assert_near(&flux(solver), &expected, 1e-6);
        let body = format!(
            "{SIDES} let flux = solve_flux(left, right).flux;
            for (var k = 0u; k < 4u; k++) {{ answer(k, flux_list(flux)[k]); }}"
        );
        assert_on_device(shaders(solver, &AIR), &body, &[(SOD.concat(), expected.to_vec())], 1e-6);
    }
}

#[test]
fn linearisations_account_for_the_jumps_of_state_and_flux() {
    let copper = crate::physics::eos::presets::named("copper").unwrap();
    let water = Eos::stiffened(4.4, 6.0);
    for (solver, eos) in [
        (Solver::RoePike, water),
        (Solver::GlaisterMean, water),
        (Solver::Glaister, water),
        (Solver::Glaister, copper),
    ] {
        let mut pair = sides(&eos, [[13.0, 0.4, 21.0], [10.0, -0.3, 3.0]]);
        (pair[0].w.v.0, pair[1].w.v.0) = ([0.7, 0.1], [-0.2, 0.5]);
        let waves = solver.linearise(&eos, &pair);
        // What is restored is added to the flux, halved, so this sums the waves with any weights.
        // The sum of the waves, each times a factor.
        let sum = |normal: [f64; 3], shear: f64| {
            let amounts = roe::Strengths {
                normal: [0, 1, 2].map(|k| normal[k] * waves.strengths.normal[k]),
                shear: shear * waves.strengths.shear,
            };
            2.0 * (roe::roe_flux(&waves, amounts).flux
                - roe::roe_flux(&waves, Default::default()).flux)
        };
        let stored = |flow| Euler::new(eos, 3).pack(flow, Default::default()).0;
        let [a, b] = pair.map(|side| to_conserved(side.gas, side.w));
        assert_near(&stored(sum([1.0; 3], 1.0)), &stored(b - a), 1e-12);
        let [a, b] = pair.map(|side| physical_flux(side.gas, side.w));
        assert_near(&stored(sum(waves.speeds, waves.shear_speed)), &stored(b - a), 1e-12);
    }
}

#[test]
fn a_vacuum_opens_between_two_fans_and_beside_an_empty_side() {
    let exact = Exact::solve(&AIR, pure([[1.0, -4.0, 0.4], [1.0, 4.0, 0.4]])).unwrap();
    let (gap, front) = (exact.waves()[1], 4.0 - 5.0 * 0.56f64.sqrt());
    assert_eq!(gap.kind, "vacuum");
    assert_close(&gap.speeds, &[-front, front], 1e-12);
    assert_eq!(exact.sample(0.1).rho, 0.0);

    let exact = Exact::solve(&AIR, pure([[1.4, 0.0, 1.0], [0.0; 3]])).unwrap();
    assert_close(&exact.waves()[0].speeds, &[-1.0, 5.0], 1e-12);
    assert_close(&exact.sample(0.0).list()[..2], &[1.4 / 1.2f64.powi(5), 1.0 / 1.2], 1e-12);
}

#[test]
fn device_solvers_find_the_same_stars() {
    use Solver::*;
    for solver in [Exact, GottliebGroth, Pike, TwoShock, TwoRarefaction, Acoustic, ColellaGlaz] {
        assert_device_stars(solver, &AIR, &[SOD, SONIC, BLAST, COLLISION]);
    }
}
