//! The fuzzer's targets on seeded mutants.

mod targets;

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

use self::targets::Target;

fn check_mutants(target: &Target, count: usize) {
    let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &[7; 32]);
    for seed in target.seeds.iter().cycle().take(count) {
        let mut bytes = seed.clone();
        // Most of a checkpoint is cells, and most of its structure is in the text before them.
        let text = bytes.iter().rposition(|&byte| byte == b'"').filter(|_| random.random_bool(0.7));
        let place = random.random_range(0..text.unwrap_or(bytes.len()));
        let letter = b"0123456789-e,.()] \n"[random.random_range(0..19)];
        match random.random_range(0..6) {
            0 => bytes.truncate(place),
            1 => drop(bytes.remove(place)),
            2 => bytes[place] ^= 1 << random.random_range(0..8),
            3 => bytes.insert(place, letter),
            _ => bytes[place] = letter,
        }
        target.check(&bytes);
    }
}

#[test]
fn mutant_expressions_are_refused_or_run() {
    check_mutants(&Target::expressions(), 1000);
}

#[test]
fn mutant_outlines_are_refused_or_run() {
    check_mutants(&Target::outlines(), 1400);
}

#[test]
fn mutant_checkpoints_are_refused_and_left_alone_or_run() {
    check_mutants(&Target::checkpoints(), 400);
}
