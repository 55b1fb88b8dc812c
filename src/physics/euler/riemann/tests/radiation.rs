use super::super::radiation::{
    entropy_integral, fan_branch, grp_radiation, radiating_state, radiation_relation, shock_branch,
    solve_radiation,
};
use super::*;
use crate::physics::eos::Radiation;
use crate::physics::testing::assert_near;

const LAW: Radiation = Radiation { gamma: 5.0 / 3.0, a: 1.0 };
const EOS: Eos = Eos::Radiation(LAW);
const SLOPES: [Primitive; 2] =
    [Primitive::of([0.5, -0.3, 1.0, 4.0]), Primitive::of([-0.2, 0.4, 2.0, -1.0])];

/// Two (ρ, u, T); the face's (ρ, u, v, p) and its rates.
#[rustfmt::skip]
const VECTORS: [(Data, [f64; 8]); 6] = [
    ([[1.0, 0.0, 2.0], [0.5, 0.0, 1.0]], [0.5537111, 1.6914606, 0.3, 2.9698681, -0.5960651, -0.7058162, -0.9365806, -4.1374557]),
    ([[1.0, -1.8, 2.0], [0.5, -1.8, 1.0]], [1.3196110, -0.1085394, -0.2, 2.9698681, -1.6738626, 1.8133285, 0.5729193, -5.9364499]),
    ([[1.0, 2.0, 1.5], [2.0, -0.5, 1.0]], [1.8492588, 0.6755662, 0.3, 6.5071021, -2.0204335, -1.8740736, -1.2492968, -15.8737289]),
    ([[1.0, -1.0, 1.5], [1.0, 0.5, 1.6]], [0.6379171, -0.4153768, -0.2, 1.7391329, -0.6810884, -0.3660167, 0.5299520, -2.5989726]),
    ([[1.0, 2.0, 2.0], [0.125, 1.0, 0.8]], [0.7460046, 2.8614320, 0.3, 4.4652323, -0.7683113, -2.5698613, -2.1346413, -5.4857320]),
    ([[1.0, 0.5, 1.0], [1.0, 0.5, 1.0]], [1.0, 0.5, 0.3, 1.0, -1.3675328, -2.1332825, -0.5, -3.6390482]),
];

#[rustfmt::skip]
const TUBES: [(Data, [f64; 4]); 5] = [
    ([[1.0, 50.0, 0.5], [2.0, -40.0, 1.0]], [3248.93356, -2.73958776, 6.954556, 13.800825]),
    ([[1.0, 150.0, 0.5], [2.0, -100.0, 1.0]], [25030.3881, 3.54391502, 6.990362, 13.958988]),
    ([[1.0, -1.0, 1.0], [1.0, 1.0, 1.0]], [0.259464776, 0.0, 0.4000804, 0.4000804]),
    ([[1.0, 0.0, 6.0], [1.0, 0.0, 1.5]], [204.815641, 13.0275186, 0.5677927, 6.236232]),
    ([[1.0, 1.0, 2.0], [0.125, 0.0, 0.8]], [2.09120993, 3.36980952, 0.4284983, 0.5036757]),
];

#[test]
fn wave_curves_meet_their_vectors() {
    let ahead = radiating_state(&LAW, 1.0, 1.0);
    let shock = shock_branch(&LAW, &ahead, 2f64.ln());
    assert_close(
        &[shock.behind.rho, shock.behind.p - 1.0, shock.mass_flux],
        &[3.80528388, 9.40704518, 3.57216686],
        1e-8,
    );
    let fan = fan_branch(&LAW, &ahead, -0.2 * LAW.coefficients(1.0)[0]);
    let found =
        [fan.behind.rho, fan.behind.temperature, fan.du, entropy_integral(&LAW, &ahead, -0.2)];
    assert_close(&found, &[0.39650089, 0.68727164, -1.00879305, 0.72300994], 2e-8);

    let ahead = [radiating_state(&LAW, 1.0, 2.0), radiating_state(&LAW, 0.5, 1.0)];
    let (branches, ..) = solve_radiation(&LAW, &ahead, [0.0; 2]).unwrap();
    for (k, row) in
        [[1.0, 0.6666777, -2.1325851], [1.6304991, -0.7088074, 6.7551177]].iter().enumerate()
    {
        let found = radiation_relation(&LAW, [-1.0, 1.0][k], &ahead[k], &branches[k], SLOPES[k]);
        assert_close(&[found.a, found.b, found.d], row, 2e-7);
    }
}

#[test]
fn star_states_and_the_escape_speed() {
    for (data, star) in TUBES {
        for solver in [Solver::Exact, Solver::ExactGeneral] {
            assert_close(&star_of(solver, &EOS, heated(&EOS, data)), &star, 2e-7);
        }
    }
    let dark = Eos::Radiation(Radiation { gamma: 1.4, a: 0.0 });
    assert_close(&star_of(Solver::Exact, &dark, SOD)[..1], &[0.30313018], 2e-8);
    assert_close(
        &[Exact::solve(&EOS, pure([[1.0, 0.0, 1.0], [0.0; 3]])).unwrap().star_states()[0]
            .unwrap()
            .u],
        &[4.654006],
        2e-7,
    );
    assert!(Solver::Exact.trial(&EOS, pure([[1.0, -9.0, 1.0], [1.0, 9.0, 1.0]])).is_none());
}

#[test]
fn the_grp_meets_its_vectors_on_the_host_and_the_device() {
    let rows = VECTORS.map(|(data, expected)| {
        let data = heated(&EOS, data);
        let mut w = states(data);
        (w[0].v.0[0], w[1].v.0[0]) = (0.3, -0.2);
        let face = grp_radiation(&LAW, w, SLOPES, 0.0, 0.0).unwrap();
        assert_near(&[&face.value.list()[..], &face.rate.list()[..]].concat(), &expected, 1e-6);
        (data.concat(), expected.to_vec())
    });
    let body = format!(
        "{SIDES} let across = Primitive(0.0, 0.0, 1.0, 0.0);
        let found = grp_radiation(shifted(l, 0.3, across), shifted(r, -0.2, across), Primitive(0.5, -0.3, 1.0, 4.0), Primitive(-0.2, 0.4, 2.0, -1.0), 0.0, 0.0);
        for (var k = 0u; k < 4u; k++) {{ answer(o + k, list(found.value)[k]); answer(o + 4u + k, list(found.rate)[k]); }}"
    );
    assert_on_device(shaders(Solver::Exact, &EOS), &body, &rows, 1e-6);

    let body = format!(
        "{SIDES}
        let found = solve_radiation(radiating_state(l.rho, temperature_of(l.rho, l.p)), radiating_state(r.rho, temperature_of(r.rho, r.p)), real2(l.u, r.u));
        answer(o, found.left.behind.p);
        answer(o + 1u, found.u);
        answer(o + 2u, found.left.behind.rho);
        answer(o + 3u, found.right.behind.rho);"
    );
    let rows = TUBES.map(|(data, star)| (heated(&EOS, data).concat(), star.to_vec()));
    assert_on_device(shaders(Solver::Exact, &EOS), &body, &rows, 2e-7);
}
