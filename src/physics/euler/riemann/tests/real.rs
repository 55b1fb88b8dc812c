use super::*;
use crate::physics::eos::presets::named;
use crate::physics::eos::{Covolume, Mixture, VanDerWaals, Virial};
use crate::physics::euler::exact::solve_exact;
use crate::physics::euler::grp::grp_nonlinear;
use crate::physics::testing::{assert_conserves, assert_near, edges_of};
use crate::physics::{Fixed, Gas, Model};

const SHYUE: Data = [[1.7, 0.0, 10.0], [1.0, 0.0, 0.5]];
const LEE: Data = [[0.9525, 0.0, 1.0], [3.81, 0.0, 2.0]];
const COVOLUME: Eos = Eos::Covolume(Covolume { gamma: 1.4, b: 0.3, gas_constant: None });

fn preset(name: &str) -> Eos {
    named(name).unwrap()
}

fn saurel_tube(eos: Eos) -> (Eos, Data) {
    let [left, right] = if eos.name() == "virial" { [1800.0, 100.0] } else { [100.0, 10.0] };
    (eos, heated(&eos, [[left, 0.0, 5000.0], [right, 0.0, 3000.0]]))
}

#[test]
#[rustfmt::skip]
fn the_general_solver_finds_stars_and_wave_speeds() {
    let ideal = Eos::VanDerWaals(VanDerWaals { a: 0.0, b: 0.0, gas_constant: 231.11, cv: 577.8 });
    let Eos::Virial(virial) = preset("saurel-virial") else { unreachable!() };
    let as_printed = Eos::Virial(Virial { coefficients: [1.0, 0.625, 0.287, -0.093, 0.0014], ..virial });
    for ((eos, data), star, edges) in [
        (saurel_tube(ideal), [2.865806e7, 1148.574, 36.93726, 25.46107], [-1271.908, 106.371, 1891.455]),
        (saurel_tube(preset("saurel-van-der-waals")), [2.870391e7, 1149.801, 36.96954, 25.46621], [-1276.055, 106.593, 1893.229]),
        (saurel_tube(preset("saurel-van-der-waals-dense")), [2.984262e7, 1179.800, 37.86508, 25.57433], [-1390.919, 111.940, 1937.329]),
        (saurel_tube(preset("saurel-virial")), [1.205371e9, 2848.345, 738.8459, 357.7970], [-4904.944, 827.855, 3953.224]),
        (saurel_tube(as_printed), [1.159628e9, 2784.578, 732.7816, 354.3221], [-4655.657, 800.852, 3879.481]),
        ((COVOLUME, SOD), [0.2773704, 0.8285807, 0.4879255, 0.2421713], [-2f64.sqrt(), -0.1369908, 1.712522]),
        ((preset("tnt"), SHYUE), [4.4071013, 1.6952365, 0.8880765, 3.7812807], [17.163, 40.389, 77.657].map(|x| (x - 50.0) / 12.0)),
        ((preset("lx-17"), LEE), [1.1911635, -0.1329960, 1.0445599, 3.5156638], [19.819, 77.784, 85.749].map(|x| (x - 50.0) / 20.0)),
    ] {
        assert_close(&star_of(Solver::ExactGeneral, &eos, data), &star, 5e-7);
        assert_close(&speeds(&eos, data), &edges, 5e-5);
    }
    let water = star_of(Solver::Exact, &preset("water"), [[1000.0, 0.0, 1e9], [1000.0, 0.0, 1e5]]);
    assert_close(&water, &[4.557602e8, 231.6035, 909.8396, 1133.4266], 5e-7);
    assert_close(&star_of(Solver::Pike, &COVOLUME, SOD), &[0.2773704, 0.8285807, 0.4879255, 0.2421713], 5e-7);
}

#[test]
fn general_solutions_conserve() {
    let parting = [[1.0, -9.0, 1.0], [2.0, 9.0, 0.5]];
    for (eos, data) in [
        (preset("lx-17"), LEE),
        (preset("copper"), [[13.0, 0.2, 21.0], [8.9, 0.0, 0.0]]),
        (COVOLUME, parting),
    ] {
        let exact = Exact::solve(&eos, pure(data)).unwrap();
        assert_eq!(exact.waves()[1].kind == "vacuum", data == parting);
        let state = |ray| {
            let Primitive { rho, u, p, .. } = exact.sample(ray);
            let energy = if rho > 0.0 { eos.at_pressure(rho, p, Mix::PURE).energy } else { 0.0 };
            (State::new([rho, rho * u, energy + 0.5 * rho * u * u]), u, p)
        };
        let flux = |ray| {
            let (state, u, p) = state(ray);
            u * state + State::new([0.0, p, p * u])
        };
        assert_conserves(
            |ray| state(ray).0,
            flux,
            &edges_of(&crate::physics::Pattern { waves: exact.waves(), states: Vec::new() }),
        );
    }
}

#[test]
fn a_liquid_torn_apart_is_out_of_range_and_one_beside_a_gas_is_not() {
    let torn = Exact::solve(&preset("nitromethane"), pure([[1.134, -0.2, 0.0], [1.134, 0.2, 0.0]]));
    assert!(torn.unwrap_err().contains("leaves the range"));

    let [Eos::Material(air), Eos::Material(water)] = [AIR, preset("water")] else { unreachable!() };
    let mut w = pure([[1.0, 0.0, 1e5], [1000.0, 3000.0, 1e5]]);
    w[1].1 = Mix { mass: 1.0, volume: 1.0 };
    let exact = Exact::solve(&Eos::Mixture(Mixture([air, water])), w).unwrap();
    assert_eq!((exact.waves()[1].kind, exact.star_states()[1].unwrap().p), ("vacuum", 0.0));
}

#[test]
#[rustfmt::skip]
fn approximate_solvers_have_their_known_errors() {
    for (name, errors) in [
        ("saurel-van-der-waals", [[-0.13, -0.13, 7.7, -0.16], [-0.05, -0.04, 0.08, -0.03], [0.03, 0.03, 0.04, 0.02]]),
        ("saurel-van-der-waals-dense", [[0.70, -0.25, 8.1, -2.1], [-1.5, -1.3, 2.3, -0.8], [0.9, 0.8, 1.2, 0.5]]),
        ("saurel-virial", [[-4.2, -6.5, 23.0, -18.0], [-5.5, -3.2, 5.9, -1.4], [7.1, 4.1, 2.5, 1.7]]),
    ] {
        let (eos, data) = saurel_tube(preset(name));
        let exact = star_of(Solver::ExactGeneral, &eos, data);
        for (solver, percent) in [Solver::ColellaGlaz, Solver::Saurel, Solver::SaurelMean].into_iter().zip(errors) {
            let star = star_of(solver, &eos, data);
            assert_near(&[0, 1, 2, 3].map(|k| 100.0 * (star[k] / exact[k] - 1.0)), &percent, 0.05);
        }
        assert_eq!(star_of(Solver::SaurelMixed, &eos, data) == exact, name == "saurel-virial");
    }
}

#[test]
fn reflected_shocks_have_their_states() {
    let stiff = Eos::stiffened(5.0 / 3.0, 0.6);
    let (ideal, copper) = (Eos::ideal(5.0 / 3.0, None), preset("copper"));
    for (eos, rho, p, behind) in [
        (ideal, 1.0, 1e-12, [4.0, 4.0 / 3.0, 1.0 / 3.0]),
        (ideal, 1.0, 0.1687243, [2.928571, 1.687243, 0.5185185]),
        (ideal, 1.0, 3.0, [1.5, 6.0, 2.0]),
        (stiff, 1.0, 0.0, [2.151388, 1.868517, 0.8685171]),
        (stiff, 1.0, 0.2238707, [1.985380, 2.238707, 1.014837]),
        (stiff, 1.0, 3.302776, [1.434259, 6.605551, 2.302776]),
        (copper, 8.9, 0.0, [18.13377, 17.47829, 0.9638532]),
        (copper, 8.9, 2.012976, [17.49411, 20.12976, 1.035593]),
        (copper, 8.9, 27.99585, [13.04802, 55.99169, 2.145601]),
    ] {
        let data = [[rho, 1.0, p], [rho, -1.0, p]];
        for solver in [Solver::ExactGeneral, Solver::Saurel] {
            let star = star_of(solver, &eos, data);
            assert_close(&[star[2], star[0], speeds(&eos, data)[1]], &behind, 1e-6);
        }
        // The same shock, from its Mach number.
        let euler = Euler::new(eos, 1);
        let mach = (behind[2] + 1.0) / sides(&eos, data)[1].c;
        let shocked = euler.behind_shock(State::new(data[1]), mach).unwrap();
        assert_near(&shocked.0, &[behind[0], 0.0, behind[1]], 1e-6);
        assert!(euler.conserved(shocked, Fixed::UNIT).is_ok());
    }
}

#[test]
#[rustfmt::skip]
fn the_grp_on_the_matched_fit_meets_its_vectors() {
    let slopes = [Primitive::of([0.3, -0.2, 0.4, 0.5]), Primitive::of([-0.1, 0.4, -0.3, 0.2])];
    for (name, data, expected) in [
        ("tnt", SHYUE, [0.8849185, 1.7155992, 0.5, 4.3191386, -0.0785794, 0.3668195, -0.3572154, 0.1897766]),
        ("lx-17", LEE, [3.5455261, -0.1265493, -0.5, 1.1812819, -0.4472618, 0.4628237, -0.0353294, -1.2866236]),
    ] {
        let eos = preset(name);
        let mut pair = sides(&eos, data);
        (pair[0].w.v.0[0], pair[1].w.v.0[0]) = (0.5, -0.5);
        let face = grp_nonlinear(pair, &solve_exact(&pair[0], &pair[1]), slopes, 0.0, 0.0);
        assert_near(&[&face.value.list()[..], &face.rate.list()[..]].concat(), &expected, 1e-6);
        let body = format!(
            "{SIDES} var a = left; var b = right; a.w.v = 0.5; b.w.v = -0.5;
            let found = grp_nonlinear(a, b, solve_exact(a, b), Primitive(0.3, -0.2, 0.4, 0.5), Primitive(-0.1, 0.4, -0.3, 0.2), 0.0, 0.0);
            for (var k = 0u; k < 4u; k++) {{ answer(k, list(found.value)[k]); answer(4u + k, list(found.rate)[k]); }}"
        );
        assert_on_device(shaders(Solver::Exact, &eos), &body, &[(data.concat(), expected.to_vec())], 1e-6);
    }
}

#[test]
fn device_solvers_find_the_same_stars() {
    for (eos, data) in ["saurel-van-der-waals-dense", "saurel-virial"].map(preset).map(saurel_tube)
    {
        assert_device_stars(Solver::Saurel, &eos, &[data]);
        assert_device_stars(Solver::ColellaGlaz, &eos, &[data]);
    }
    assert_device_stars(Solver::Pike, &COVOLUME, &[SOD]);
    assert_device_stars(
        Solver::Saurel,
        &preset("copper"),
        &[[[8.9, 1.0, 2.012976], [8.9, -1.0, 2.012976]]],
    );
    assert_device_stars(
        Solver::Exact,
        &preset("water"),
        &[[[1000.0, 0.0, 1e9], [1000.0, 0.0, 1e5]]],
    );
}
