//! The boundary conditions as a device gets them: words for the faces, and generated WGSL.
//! Read by `scheme/boundaries/mod.wgsl` and `backend/prepare.wgsl`.

use crate::expression::Expression;
use crate::physics::{Shaders, State};
use crate::scheme::boundaries::{Boundaries, OpenFace, Rule};

/// A face's word holds the code of its rule in this many bits, and its index among the open faces
/// above them. Codes count the rules of one case, so there may be any number of types.
const RULE_BITS: u32 = 5;

/// Stands for the rule of a side whose faces must be looked up.
const RULE_BY_FACE: u32 = (1 << RULE_BITS) - 1;

/// The rules that have a code, in the order of their codes.
fn rules(boundaries: &Boundaries) -> Vec<Rule> {
    let mut rules = vec![Rule::Outflow, Rule::Wall, Rule::Periodic];
    for condition in &boundaries.conditions {
        if !rules.contains(&condition.rule) {
            rules.push(condition.rule);
        }
    }
    rules
}

fn code(rules: &[Rule], rule: Rule) -> u32 {
    rules.iter().position(|&known| known == rule).unwrap_or_default() as u32
}

/// The word of every boundary face, side by side.
pub(super) fn face_words(boundaries: &Boundaries) -> Vec<u32> {
    let (rules, faces) = (rules(boundaries), boundaries.faces.iter().flatten().flatten());
    faces.map(|&(rule, index)| code(&rules, rule) | index << RULE_BITS).collect()
}

/// For each open face that changes between steps: its index, its cell, and a word with its
/// direction, its end, whether its data depend on the time, and its condition.
pub(super) fn changing_faces(boundaries: &Boundaries) -> Vec<[u32; 4]> {
    let kinds: Vec<_> =
        boundaries.conditions.iter().map(|c| (c.is_timed(), c.remembers())).collect();
    let words = |(index, face): (usize, &OpenFace)| {
        let (timed, remembers) = kinds[face.condition];
        let code =
            face.axis as usize | face.end << 1 | usize::from(timed) << 2 | face.condition << 3;
        (timed || remembers)
            .then(|| [index, face.cell[0], face.cell[1], code].map(|word| word as u32))
    };
    boundaries.open.iter().enumerate().filter_map(words).collect()
}

/// The formulas of the conditions that depend on the time, as the WGSL function `timed_data`.
fn timed_data(boundaries: &Boundaries) -> String {
    let (mut functions, mut choices) = (String::new(), String::new());
    for (index, condition) in boundaries.conditions.iter().enumerate().filter(|c| c.1.is_timed()) {
        let mut call = |part: &str, k: usize, formula: Option<&Expression>| match formula {
            Some(formula) => {
                let name = format!("boundary_{index}_{part}_{k}");
                functions += &formula.clone().with_arity(3).to_wgsl(&name);
                format!("{name}(x, y, t)")
            }
            None => "0.0".to_owned(),
        };
        let values: Vec<_> =
            (0..State::LEN).map(|k| call("value", k, condition.formulas().get(k))).collect();
        let number = |k: usize| condition.numbers.get(k);
        let numbers = [0, 1, 2, 3].map(|k| call("number", k, number(k).map(|one| &one.formula)));
        let positive =
            [0, 1, 2, 3].map(|k| number(k).is_some_and(|one| one.positive.is_some()).to_string());
        choices += &format!(
            "    if condition == {index}u {{ return TimedData(joined(real4({}), real4({})), {}, real4({}), vec4({})); }}\n",
            values[..4].join(", "),
            values[4..].join(", "),
            !condition.formulas().is_empty(),
            numbers.join(", "),
            positive.join(", "),
        );
    }
    let opening = "fn timed_data(condition: u32, x: real, y: real, t: real) -> TimedData";
    format!("{functions}{opening} {{\n{choices}    return TimedData();\n}}\n")
}

pub(super) fn add_to(boundaries: &Boundaries, shaders: &mut Shaders) {
    let rules = rules(boundaries);
    let names = ["RULE_LEFT", "RULE_RIGHT", "RULE_BOTTOM", "RULE_TOP"];
    for (name, faces) in names.into_iter().zip(boundaries.faces.as_flattened()) {
        let first = faces.first().map_or(Rule::Outflow, |face| face.0);
        let plain = !matches!(first, Rule::Open(_)) && faces.iter().all(|face| face.0 == first);
        shaders.counts.push((name, if plain { code(&rules, first) } else { RULE_BY_FACE }));
    }
    let any_wall = boundaries.faces.iter().flatten().flatten().any(|face| face.0 == Rule::Wall);
    shaders.switches.extend([
        ("ANY_WALL", any_wall),
        ("ANY_OPEN", !boundaries.open.is_empty()),
        ("ANY_MEMORY", !boundaries.memory.is_empty()),
    ]);
    shaders.counts.extend([
        ("RULE_WALL", code(&rules, Rule::Wall)),
        ("RULE_PERIODIC", code(&rules, Rule::Periodic)),
        ("RULE_BY_FACE", RULE_BY_FACE),
        ("RULE_BITS", RULE_BITS),
    ]);
    shaders.files.push("scheme/boundaries/mod.wgsl");

    let (mut ghosts, mut memories) = (String::new(), String::new());
    for (code, rule) in rules.iter().enumerate() {
        if let Rule::Open(open) = rule {
            shaders.files.push(open.shader);
            let choice = |task| {
                format!("    if rule == {code}u {{ return {task}_{}(ghost); }}\n", open.name)
            };
            ghosts += &choice("ghost");
            memories.extend(open.remember.map(|_| choice("remember")));
        }
    }
    shaders.functions.extend([
        format!("fn open_ghost(rule: u32, ghost: Ghost) -> State {{\n{ghosts}    return ghost.inside;\n}}\n"),
        format!("fn open_memory(rule: u32, ghost: Ghost) -> real2 {{\n{memories}    return real2();\n}}\n"),
    ]);
    shaders.functions.push(timed_data(boundaries));
}
