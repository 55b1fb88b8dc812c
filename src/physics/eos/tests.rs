use super::presets::named;
use super::*;

const RADIATION: Eos = Eos::Radiation(Radiation { gamma: 5.0 / 3.0, a: 1.0 });

fn close(ours: f64, expected: f64, tolerance: f64) {
    assert!((ours - expected).abs() <= tolerance * expected.abs(), "{ours} is not {expected}");
}

fn material(name: &str) -> Material {
    let Some(Eos::Material(material)) = named(name) else { panic!("{name} is no material") };
    material
}

/// Some states that are far from a perfect gas, and those that every law gives as its example.
fn samples() -> Vec<(Eos, f64, f64)> {
    let mut all = vec![
        (Eos::Covolume(Covolume { gamma: 1.4, b: 0.3, gas_constant: Some(2.0) }), 2.0, 3.0),
        (Eos::Mixture(Mixture([material("water"), material("tnt-si")])), 1200.0, 2e9),
        (RADIATION, 1.0, 436.0),
        (RADIATION, 1.0, 1.0),
    ];
    let presets = [
        ("air", 1.2, 1e5),
        ("water", 1000.0, -1e8),
        ("saurel-van-der-waals-dense", 300.0, 4e8),
        ("saurel-virial", 1800.0, 1.4273687e10),
        ("saurel-virial", 1500.0, 6e9),
        ("tnt", 1.7, 10.0),
        ("lx-17", 3.81, 2.0),
        ("nitromethane", 1.3, 0.2),
        ("copper", 13.0, 21.202122),
        ("copper", 8.8, 0.01),
    ];
    all.extend(presets.map(|(name, rho, p)| (named(name).unwrap(), rho, p)));
    for law in definitions() {
        all.extend(law.example.states.map(|[rho, p]| (law.sample(), rho, p)));
    }
    all
}

#[test]
fn every_law_is_built_as_the_type_that_it_declares() {
    assert!(definitions().all(|law| law.sample().name() == law.name));
}

const MIX: Mix = Mix { mass: 0.4, volume: 0.3 };

#[test]
fn materials_match_a_separate_implementation() {
    for (name, [rho, p, e, c, p_inf]) in [
        ("tnt", [1.7, 10.0, 23.305243, 2.7363916, 0.1834613]),
        ("tnt", [1.0, 0.5, 1.9314917, 0.8118511, 0.0272818]),
        ("lx-17", [0.9525, 1.0, 1.1779261, 1.4094146, -0.0009013]),
        ("lx-17", [3.81, 2.0, 0.0333355, 1.7874595, 4.4278135]),
        ("pbx-9502", [1.895, 1.0, 0.9635356, 0.9431741, 0.1238327]),
        ("nitromethane", [1.134, 0.2, 0.1533117, 0.6429518, 0.0140552]),
    ] {
        let thermo = named(name).unwrap().at_pressure(rho, p, Mix::PURE);
        close(thermo.energy / rho, e, 2e-6);
        close((thermo.modulus / rho).sqrt(), c, 1e-7);
        assert!((thermo.stiffened().1 - p_inf).abs() < 1e-7, "{name}");
    }
}

#[test]
fn copper_virial_and_radiation_match_their_check_values() {
    let copper = named("copper").unwrap().at_energy(13.0, 26.0, Mix::PURE);
    close(copper.p, 21.202122, 1e-7);
    close(copper.grueneisen * 13.0, 6.438752, 1e-6);
    close((copper.modulus / 13.0).sqrt(), 1.812094, 1e-6);

    let virial = named("saurel-virial").unwrap();
    close(virial.pressure_at(1800.0, 5000.0, MIX).unwrap(), 1.4273687e10, 1e-7);
    let thermo = virial.at_pressure(1800.0, 1.4273687e10, Mix::PURE);
    close(thermo.energy / 1800.0, 5124511.0, 3e-7);
    close((thermo.modulus / 1800.0).sqrt(), 4904.944, 3e-7);

    close(RADIATION.at_pressure(1.0, 1.0, Mix::PURE).modulus.sqrt(), 1.21106014, 1e-8);
    close(RADIATION.at_pressure(1.0, 1.0, Mix::PURE).grueneisen, 0.4, 1e-14);
    close(RADIATION.at_pressure(1.0, 436.0, Mix::PURE).modulus.sqrt(), 24.12469214, 1e-9);
    let p = RADIATION.at_energy(2.0, 17.5, Mix::PURE).p;
    close(RADIATION.temperature(2.0, p, MIX).unwrap(), 1.92232043, 1e-8);
}

#[test]
fn every_law_inverts_and_has_the_derivatives_of_its_pressure() {
    for (eos, rho, p) in samples() {
        let thermo = eos.checked(rho, p, MIX).unwrap();
        let pressure = |rho, energy| eos.at_energy(rho, energy, MIX).p;
        close(pressure(rho, thermo.energy), p, 1e-12);
        let (h, energy) = (1e-6, thermo.energy);
        let push = h * thermo.modulus;
        let heated = pressure(rho, energy + push) - pressure(rho, energy - push);
        close(heated / (2.0 * push), thermo.grueneisen, 1e-7);
        let squeezed = |h: f64| pressure(rho * (1.0 + h), energy + h * (energy + p));
        close((squeezed(h) - squeezed(-h)) / (2.0 * h), thermo.modulus, 1e-7);
    }
}

#[test]
fn temperatures_are_recovered_over_the_whole_range() {
    let virial = named("saurel-virial").unwrap();
    for rho in [1.0, 30.0, 300.0, 1000.0, 1700.0] {
        for temperature in [300.0, 600.0, 2000.0, 1e4] {
            let p = virial.pressure_at(rho, temperature, MIX).unwrap();
            close(virial.temperature(rho, p, MIX).unwrap(), temperature, 1e-10);
            close(virial.density_at(p, temperature, MIX).unwrap(), rho, 1e-12);
            let energy = virial.checked(rho, p, Mix::PURE).unwrap().energy;
            close(virial.at_energy(rho, energy, Mix::PURE).p, p, 1e-12);
        }
    }
    for temperature in (-40..=40).map(|k| 10f64.powf(0.1 * f64::from(k))) {
        let p = RADIATION.pressure_at(2.0, temperature, MIX).unwrap();
        close(RADIATION.temperature(2.0, p, MIX).unwrap(), temperature, 2e-15);
    }
}

#[test]
fn states_out_of_range_are_refused_with_the_reason() {
    let reason = |name, rho, p| named(name).unwrap().checked(rho, p, MIX).unwrap_err().reason;
    let dense = "saurel-van-der-waals-dense";
    assert!(reason(dense, 1200.0, 1e9).contains("limit 1/b"));
    let boiling = named(dense).unwrap().pressure_at(368.0, 80.0, MIX).unwrap();
    assert!(reason(dense, 368.0, boiling).contains("no real sound speed"));
    assert!(reason("water", 1000.0, -7e8).contains("without any heat"));
    assert!(reason("saurel-virial", 1800.0, 1e8).contains("rises with"));
    assert!(reason("air", 1.0, -1.0).contains("must be positive"));
}

#[test]
fn the_device_has_the_same_laws() {
    let body = "let shares = Mix(0.4, 0.3);
    let by_pressure = at_pressure(given(i), given(i + 1u), shares);
    let by_energy = at_energy(given(i), given(i + 2u), shares);
    let modulus = given(i + 3u);
    answer(o, by_pressure.energy / modulus);
    answer(o + 1u, by_energy.p / modulus);
    answer(o + 2u, by_energy.modulus / modulus);
    answer(o + 3u, by_pressure.grueneisen);
    answer(o + 4u, least_energy(given(i), shares) / modulus);";
    for group in samples().chunk_by(|a, b| a.0 == b.0) {
        let row = |&(eos, rho, p): &(Eos, f64, f64)| {
            let Thermo { energy, modulus, grueneisen, .. } = eos.at_pressure(rho, p, MIX);
            let least = eos.least_energy(rho, MIX) / modulus;
            (
                vec![rho, p, energy, modulus],
                vec![energy / modulus, p / modulus, 1.0, grueneisen, least],
            )
        };
        let mut shaders = Shaders::default();
        group[0].0.add_to(&mut shaders);
        let rows: Vec<_> = group.iter().map(row).collect();
        crate::physics::testing::assert_on_device((shaders, 4), body, &rows, 1e-12);
    }
}

#[test]
fn every_law_keeps_its_states_in_another_unit_of_mass() {
    let mut laws: Vec<_> = definitions().map(|law| (law.sample(), law.example.states[0])).collect();
    laws.push((Eos::Mixture(Mixture(["tnt", "helium"].map(material))), [1.7, 2.0]));
    let (unit, mix) = (2f64.powi(-70), Mix { mass: 0.2, volume: 0.4 });
    for (law, [rho, p]) in laws {
        let scaled = law.in_mass_unit(unit);
        let (plain, other) =
            (law.at_pressure(rho, p, mix), scaled.at_pressure(rho / unit, p / unit, mix));
        let found = [other.energy * unit, other.modulus * unit, other.grueneisen];
        for (found, expected) in
            found.into_iter().zip([plain.energy, plain.modulus, plain.grueneisen])
        {
            assert!((found / expected - 1.0).abs() < 1e-12, "{law:?}");
        }
    }
}
