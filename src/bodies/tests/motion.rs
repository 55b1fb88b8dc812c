//! Free motion against rigid-body mechanics, and what is said about bad bodies.

use proptest::prelude::*;

use super::*;
use crate::physics::testing::{assert_near, seeded};

fn walls() -> Surroundings {
    unit_box([40, 40], SideKind::Wall)
}

fn refusal(bodies: &[Body], surroundings: Surroundings) -> String {
    Bodies::new(bodies, surroundings).err().unwrap()
}

#[test]
fn uniform_pressure_gives_no_force_or_torque() {
    let shape = star([0.5, 0.5], &[0.2, 0.08, 0.15, 0.1, 0.22], 0.1);
    let mut run = Run::new(
        &[body("star", shape, free(1.0, [0.3, -0.2, 2.0], 0.0))],
        unit_box([48, 20], SideKind::Wall),
    );
    run.pressure = 1.0;
    run.until(0.3).unwrap();
    let record = run.bodies.records()[0];
    assert_near(&[record.force[0], record.force[1], record.torque], &[0.0; 3], 1e-14);
    assert_near(&[record.angle, record.omega], &[2.0 * run.time, 2.0], 1e-11);
}

#[test]
fn a_body_falls_on_a_parabola() {
    let stone = body("stone", star([0.3, 0.7], &[0.1; 5], 0.0), free(2.0, [0.4, 0.1, 0.0], 0.0));
    let mut run = Run::new(&[stone], Surroundings { gravity: [0.0, -2.0], ..walls() });
    run.until(0.5).unwrap();
    let t = run.time;
    assert_near(&run.bodies.records()[0].position, &[0.3 + 0.4 * t, 0.7 + 0.1 * t - t * t], 1e-13);
}

#[test]
fn discs_and_pistons_rebound_as_mechanics_says() {
    let discs = ([0.3, 0.6].map(|x| star([x, 0.5], &[0.1; 64], 0.0)), [40, 40]);
    let pistons = ([0.2, 0.5].map(|x| rectangle([x, -1.0], [x + 0.2, 2.0])), [40, 1]);
    for ([first, second], cells) in [discs, pistons] {
        for e in [0.0, 0.5, 1.0] {
            let bodies = [
                body("a", first.clone(), free(1.0, [0.5, 0.0, 0.0], e)),
                body("b", second.clone(), free(2.0, [0.0; 3], 1.0)),
            ];
            let mut run = Run::new(&bodies, unit_box(cells, SideKind::Wall));
            run.until(0.4).unwrap();
            let speeds: Vec<f64> =
                run.bodies.records().iter().map(|record| record.velocity[0]).collect();
            assert_near(&speeds, &[(1.0 - 2.0 * e) / 6.0, (1.0 + e) / 6.0], 1e-8);
        }
    }
}

#[test]
fn a_row_of_light_and_heavy_pistons_moves_off_as_one() {
    let densities = [1e3, 1e-4, 200.0, 1e-3, 6.0, 1e-4, 100.0];
    let piston = |(k, &density): (usize, &f64)| {
        let (x, speed) = (0.1 + 0.1 * k as f64, f64::from(u8::from(k == 0)));
        body("piston", rectangle([x, -1.0], [x + 0.1, 2.0]), free(density, [speed, 0.0, 0.0], 0.0))
    };
    let bodies: Vec<Body> = densities.iter().enumerate().map(piston).collect();
    let mut run = Run::new(&bodies, unit_box([50, 1], SideKind::Wall));
    run.until(0.1).unwrap();
    let speeds: Vec<f64> = run.bodies.records().iter().map(|record| record.velocity[0]).collect();
    assert_near(&speeds, &[1e3 / densities.iter().sum::<f64>(); 7], 1e-8);
}

#[test]
fn a_tilted_square_spins_off_the_floor() {
    let (radius, corner) = (0.02f64.sqrt(), 0.3 + 0.625 * TAU);
    let square =
        body("square", star([0.5, 0.2], &[radius; 4], corner), free(1.0, [0.0, -0.5, 0.0], 0.5));
    let mut run = Run::new(&[square], walls());
    while run.bodies.records()[0].omega == 0.0 {
        run.step().unwrap();
    }
    let record = run.bodies.records()[0];
    let (arm, gyration) = (radius * corner.cos(), 0.04 / 6.0);
    let impulse = 1.5 * 0.5 / (1.0 + arm * arm / gyration);
    let expected = [impulse - 0.5, impulse * arm / gyration];
    assert_near(&[record.velocity[1], record.omega], &expected, 1e-8);
}

#[test]
fn a_blow_through_its_centre_does_not_turn_a_diamond() {
    // The impact comes early, midway and late in a step.
    for (x, e) in [(0.3, 0.0), (0.304, 0.5), (0.308, 1.0)] {
        let bodies = [
            body("diamond", star([x, 0.6], &[0.1; 4], 0.0), free(1.0, [1.0, 0.0, 0.0], e)),
            body("plate", rectangle([0.5, 0.3], [0.58, 0.7]), free(1.0, [0.0; 3], e)),
        ];
        let mut run = Run::new(&bodies, walls());
        while run.bodies.records()[1].omega == 0.0 {
            run.step().unwrap();
        }
        let (masses, arm) = ([0.02, 0.032], 0.1);
        let inertia = masses[1] * (0.08 * 0.08 + 0.4 * 0.4) / 12.0;
        let impulse = (1.0 + e) / (1.0 / masses[0] + 1.0 / masses[1] + arm * arm / inertia);
        let [diamond, plate] = run.bodies.records()[..] else { panic!() };
        assert_near(
            &[diamond.omega, diamond.velocity[1], diamond.velocity[0], plate.omega],
            &[0.0, 0.0, 1.0 - impulse / masses[0], -impulse * arm / inertia],
            1e-9,
        );
    }
}

#[test]
fn a_snug_shot_slides_out_of_its_barrel_unhindered() {
    for lock in [[false; 3], [false, true, true]] {
        let motion =
            Motion::Free { density: 1.0, velocity: [1.0, 0.0], omega: 0.0, restitution: 0.0, lock };
        let bodies = [
            body("lower", rectangle([0.1, 0.3], [0.5, 0.41]), Motion::Fixed),
            body("upper", rectangle([0.1, 0.6], [0.5, 0.7]), Motion::Fixed),
            body("shot", rectangle([0.1, 0.41], [0.3, 0.6]), motion),
        ];
        let mut run = Run::new(&bodies, walls());
        run.until(0.5).unwrap();
        let record = run.bodies.records()[2];
        assert_near(&[record.position[0], record.position[1]], &[0.2 + run.time, 0.505], 1e-3);
        assert_near(&record.velocity, &[1.0, 0.0], 1e-4);
    }
}

#[test]
fn a_pointed_shot_passes_a_port_and_the_muzzle_but_not_a_choke() {
    let nose = vec![[0.1, 0.0], [0.4, 0.0], [0.3, 0.105], [0.2, 0.11], [0.1, 0.11]];
    let speed = |second_bore: f64| {
        let bodies = [
            body("shot", nose.clone(), free(1.0, [1.0, 0.0, 0.0], 0.0)),
            body("barrel", rectangle([0.0, 0.11], [0.45, 0.2]), Motion::Fixed),
            body("brake", rectangle([0.6, second_bore], [0.7, 0.2]), Motion::Fixed),
        ];
        let mut run = Run::new(&bodies, axial(unit_box([40, 40], SideKind::Open)));
        run.until(0.7).unwrap();
        run.bodies.records()[0].velocity[0]
    };
    assert_near(&[speed(0.11), speed(0.09)], &[1.0, 0.0], 1e-12);
}

#[test]
fn a_body_coasts_out_of_an_open_side() {
    let disc = body("disc", star([0.8, 0.5], &[0.1; 12], 0.0), free(1.0, [1.0, 0.0, 0.0], 0.0));
    let mut run = Run::new(&[disc], unit_box([40, 40], SideKind::Open));
    run.pressure = 1.0;
    run.until(0.5).unwrap();
    assert_near(&run.bodies.records()[0].position, &[0.8 + run.time, 0.5], 1e-12);
    assert!(run.bodies.outlines()[0].is_empty() && run.solid_volume() == 0.0);
}

#[test]
fn saved_progress_continues_to_the_bit() {
    let bodies = [
        body("a", star([0.3, 0.3], &[0.1; 5], 0.0), free(1.0, [0.5, -0.6, 3.0], 0.5)),
        body("b", star([0.6, 0.8], &[0.1; 9], 0.0), deforming(["0.1 * y", "0"])),
        body("c", rectangle([0.6, 0.0], [0.9, 0.3]), Motion::Fixed),
    ];
    let mut whole = Run::new(&bodies, walls());
    whole.until(0.35).unwrap();
    let saved = serde_json::to_string(&whole.bodies.progress()).unwrap();
    let mut resumed = Run { time: whole.time, steps: whole.steps, ..Run::new(&bodies, walls()) };
    resumed.bodies.restore(serde_json::from_str(&saved).unwrap()).unwrap();
    whole.until(0.8).unwrap();
    resumed.until(0.8).unwrap();
    assert_eq!((whole.bodies.records(), whole.wet()), (resumed.bodies.records(), resumed.wet()));
    assert!(Run::new(&bodies[1..], walls()).bodies.restore(whole.bodies.progress()).is_err());
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, ..seeded() })]

    /// An overlap would end the run with an error.
    #[test]
    fn tumbling_bodies_stay_apart(
        throws in prop::array::uniform6((prop::array::uniform3(-1.0..1.0_f64), 3..9_usize, -2.0..2.0_f64)),
        restitution in 0.0..1.0_f64,
    ) {
        let thrown = |(k, &([u, v, spin], sides, weight)): (usize, &([f64; 3], usize, f64))| {
            let centre = [0.2 + 0.3 * (k % 3) as f64, 0.5 + 0.3 * (k / 3) as f64];
            let radii: Vec<f64> = (0..sides).map(|k| [0.13, 0.07][k % 2]).collect();
            body("grain", star(centre, &radii, spin), free(10f64.powf(weight), [u, v, 5.0 * spin], restitution))
        };
        let mut bodies: Vec<Body> = throws.iter().enumerate().map(thrown).collect();
        bodies.push(body("ramp", vec![[0.3, 0.0], [1.0, 0.0], [1.0, 0.3]], Motion::Fixed));
        let mut run = Run::new(&bodies, Surroundings { gravity: [0.0, -1.0], ..walls() });
        prop_assert_eq!(run.until(1.5), Ok(()));
    }
}

#[test]
fn faults_name_the_bodies_the_time_and_the_place() {
    let block = body("block", rectangle([0.6, 0.3], [0.8, 0.7]), Motion::Fixed);
    let ram = body("ram", star([0.3, 0.5], &[0.1; 4], 0.0), prescribed(["1", "0", "0"]));
    let fails = |bodies: &[Body]| Run::new(bodies, walls()).until(2.0).unwrap_err();
    let message = fails(&[block.clone(), ram.clone()]);
    assert!(
        message.starts_with("bodies \"block\" and \"ram\" overlap at (0.6, 0.")
            && message.contains("t = 0.20"),
        "{message}"
    );

    let pinch = deforming(["0", "if(abs(x - 0.5) < 0.01, if(y > 0.39, -1, 0), 0)"]);
    let outline = vec![[0.2, 0.45], [0.8, 0.45], [0.8, 0.6], [0.5, 0.6], [0.2, 0.6]];
    let message = fails(&[body("bag", outline, pinch)]);
    assert!(message.starts_with("the outline of body \"bag\" crosses itself at (0."), "{message}");

    let nut = body("nut", rectangle([0.45, 0.4], [0.55, 0.6]), free(1.0, [0.0; 3], 0.0));
    let press = body("press", rectangle([0.2, 0.3], [0.4, 0.7]), prescribed(["1", "0", "0"]));
    let message = fails(&[block.clone(), press, nut]);
    assert!(message.contains("\"nut\"") && message.contains("jammed"), "{message}");

    let message = fails(&[Body { motion: prescribed(["0", "0.1 * sqrt(0.1 - t)", "0"]), ..ram }]);
    assert!(
        message.starts_with("the velocity of body \"ram\" is not a finite number"),
        "{message}"
    );

    let buried = body("buried", star([0.7, 0.5], &[0.06; 4], 0.0), free(1.0, [0.0; 3], 0.0));
    assert!(
        refusal(&[block, buried], walls()).starts_with("bodies \"block\" and \"buried\" overlap")
    );
    let all = body("all", rectangle([0.0; 2], [1.0; 2]), Motion::Fixed);
    assert!(refusal(&[all], walls()).contains("no gas"));
    let sunk = body("sunk", star([0.5, 0.0], &[0.1; 4], 0.0), free(1.0, [0.0; 3], 0.0));
    assert!(refusal(&[sunk], walls()).contains("bottom wall"));
}

#[test]
fn a_periodic_side_must_be_covered_alike_at_both_ends() {
    let periodic = || unit_box([40, 40], SideKind::Periodic);
    let post = |x: f64| body("post", star([x, 0.5], &[0.1; 12], 0.0), Motion::Fixed);
    assert!(
        refusal(&[post(0.03)], periodic())
            .starts_with("body \"post\" covers part of a periodic side")
    );
    Run::new(&[post(0.03), post(1.03)], periodic()).until(0.05).unwrap();
}

#[test]
fn thin_plates_are_reported_and_sharp_tips_are_not() {
    let warnings = |ring| Run::new(&[body("part", ring, Motion::Fixed)], walls()).bodies.warnings();
    let plate = warnings(rectangle([0.2, 0.5], [0.8, 0.52]));
    assert!(
        plate.len() == 1 && plate[0].contains("0.8 cells thick") && plate[0].contains("[100, 100]"),
        "{plate:?}"
    );
    assert_eq!(warnings(vec![[0.1, 0.5], [0.9, 0.4], [0.9, 0.6]]), [""; 0]);
    assert_eq!(warnings(rectangle([0.2, 0.0], [0.8, 0.02])), [""; 0]);
    assert!(warnings(rectangle([1.2, 0.0], [1.8, 0.5]))[0].contains("touches no gas"));
}
