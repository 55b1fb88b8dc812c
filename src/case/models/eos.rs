//! The `eos` of the `euler` model: a law with its constants, or the name of a preset.

use std::sync::LazyLock;

use crate::case::reader::{Form, Key, Kind, Node, Object, Read, Tag, names, tags};
use crate::physics::eos::definition::{Bound, Definition, Need, Parameter};
use crate::physics::eos::{Eos, Material, Mixture, definitions, presets};

/// A law by its constants, or `None` for a mixture.
type Law = Kind<Option<&'static Definition>>;

const PRESET: Form = Form::Choice(|| names(presets::ALL));
pub(super) const FORM: Form = Form::Either(&[Form::Tagged(|| tags(&LAWS, &[])), PRESET]);

const MIXTURE: Law = Kind {
    name: "mixture",
    about: "Two materials at one pressure; `fraction` is the second one's share of the volume.",
    keys: &[Key::required(
        "gases",
        Form::List(&Form::Either(&[Form::Tagged(mixable), PRESET])),
        "The two materials, each a law or a preset.",
    )],
    with: None,
};

static LAWS: LazyLock<Vec<Law>> = LazyLock::new(|| {
    let key = |parameter: &Parameter| match parameter.need {
        Need::Required => Key::required(parameter.name, Form::Real, parameter.about),
        Need::Optional => Key::optional(parameter.name, Form::Real, parameter.about),
        Need::List(_) => Key::optional(parameter.name, Form::REALS, parameter.about),
    };
    let kind = |law: &'static Definition| Kind {
        name: law.name,
        about: law.about,
        keys: law.parameters.iter().map(key).collect::<Vec<_>>().leak(),
        with: Some(law),
    };
    definitions().map(kind).chain([MIXTURE]).collect()
});

/// The laws that can be part of a mixture.
fn mixable() -> Vec<Tag> {
    let is_material =
        |law: &&Law| law.with.is_some_and(|law| matches!(law.sample(), Eos::Material(_)));
    LAWS.iter().filter(is_material).flat_map(|law| tags(std::slice::from_ref(law), &[])).collect()
}

fn read_parameter(law: &Object, parameter: &Parameter) -> Read<Vec<f64>> {
    let Bound(wanted, test) = parameter.bound;
    let number = |node: &Node| node.real_if(wanted, test);
    match parameter.need {
        Need::Required => law.required(parameter.name, number).map(|value| vec![value]),
        Need::Optional => law.optional(parameter.name, number).map(Vec::from_iter),
        Need::List(default) => {
            law.or(parameter.name, default, |node| node.exactly(default.len(), number))
        }
    }
}

pub(super) fn read(node: &Node) -> Read<Eos> {
    // A law's name alone goes on to be told which constants it lacks.
    if node.as_text().is_some_and(|text| LAWS.iter().all(|law| law.name != text)) {
        return node.choice(presets::ALL);
    }
    let (law, object) = node.tagged(&LAWS, &[])?;
    let Some(law) = law.with else {
        let pair = object.required("gases", |node| node.exactly(2, read_material))?;
        return Ok(Eos::Mixture(Mixture([pair[0], pair[1]])));
    };
    // All are read before any error ends the reading, so that each is reported.
    let given: Vec<_> = law.parameters.iter().map(|one| read_parameter(&object, one)).collect();
    Ok((law.build)(&given.into_iter().collect::<Read<Vec<_>>>()?.concat()))
}

fn read_material(node: &Node) -> Read<Material> {
    match read(node)? {
        Eos::Material(material) => Ok(material),
        other => {
            let mixable: Vec<_> = mixable().iter().map(|law| law.name).collect();
            let help = format!("the choices are {}", crate::spelling::listed(&mixable));
            Err(node
                .refuse((format!("the `{}` law cannot be part of a mixture", other.name()), help)))
        }
    }
}
