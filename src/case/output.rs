//! Reads `time` and `output`.

use std::collections::HashSet;

use serde_json::json;

use super::domain::Domain;
use super::reader::{Form, Key, Node, Object, Read, shown, variant_names};
use super::{Format, Output, Probe, Time, images, limits};
use crate::backend::Precision;
use crate::physics::{Accumulated, Model};

const MAX_STEPS: Key =
    Key::optional("max_steps", Form::Count, "The run ends normally after this many steps.");

pub(super) const TIME: &[Key] = &[
    Key::required("end", Form::Real, "The time at which the run ends."),
    Key::optional("dt", Form::Real, "A fixed time step. The run stops if it is unstable."),
    MAX_STEPS,
];

pub(super) const MARCH: &[Key] = &[
    Key::required("end", Form::Real, "The station x at which the march ends. It starts at 0."),
    Key::optional("dx", Form::Real, "A fixed step in x. The run stops if it is unstable."),
    MAX_STEPS,
];

const PROBE: &[Key] = &[
    Key::optional("name", Form::Text, "Its name in probes.csv."),
    Key::required("at", Form::VECTOR, "Where it is, as [x, y], or [x] in 1-D."),
];

const FORMAT: Form = Form::Choice(variant_names::<Format>);

pub(super) const KEYS: &[Key] = &[
    Key::optional("frames", Form::Count, "How many frames follow the first, at equal intervals."),
    Key::optional("times", Form::VECTOR, "In place of `frames`: the times of the frames."),
    Key::optional(
        "formats",
        Form::Either(&[Form::List(&FORMAT), FORMAT]),
        "The files to write for each frame; [] writes none.",
    ),
    Key::optional(
        "precision",
        Form::Choice(variant_names::<Precision>),
        "How frames store their fields; f32 halves their size.",
    ),
    Key::optional("images", Form::List(&Form::Object(images::KEYS)), "The pictures of each frame."),
    Key::optional("probes", Form::List(&Form::Object(PROBE)), "Points to record at every step."),
    Key::optional("checkpoint_seconds", Form::Real, "The wall-clock time between checkpoints."),
];

/// Reads `time` or `march`, whichever these keys are of.
pub(super) fn read_time(node: &Node, keys: &[Key]) -> Read<Time> {
    let object = node.object(keys)?;
    let end = object.required("end", Node::positive);
    let dt = object.optional(keys[1].name, Node::positive);
    let max_steps = object.optional("max_steps", |node| node.count(0..=usize::MAX >> 1));
    Ok(Time { end: end?, dt: dt?, max_steps: max_steps?.map(|steps| steps as u64) })
}

/// `grid_is_known` is `Err` if `domain` is only a stand-in.
pub(super) fn read(
    node: &Node,
    end: Read<f64>,
    (domain, grid_is_known): (&Domain, Read<()>),
    model: Read<&dyn Model>,
) -> Read<Output> {
    let object = node.object(KEYS)?;
    let times = read_times(&object, end);
    let formats = object.or("formats", json!(["png", "npz"]), |node| node.each(Node::variant));
    let precision = object.or("precision", "f64", Node::variant);
    let images = object.optional("images", |node| {
        node.within_limit(node.items().len(), limits::IMAGES, "images")?;
        node.each(|image| images::read(image, (domain, grid_is_known), model))
    });
    let probes = object.optional("probes", |node| read_probes(node, domain, grid_is_known));
    let checkpoint_seconds = object.or("checkpoint_seconds", 300, Node::not_negative);
    let (mut formats, images): (Vec<Format>, _) = (formats?, images?.unwrap_or_default());
    formats.sort_by_key(|&format| format as u8);
    formats.dedup();
    Ok(Output {
        times: times?,
        formats,
        precision: precision?,
        accumulated: Accumulated::new(|name| {
            images.iter().any(|image| image.field.as_deref() == Some(name))
        }),
        images,
        checkpoint_seconds: checkpoint_seconds?,
        probes: probes?.unwrap_or_default(),
    })
}

fn read_times(output: &Object, end: Read<f64>) -> Read<Vec<f64>> {
    // One of the two on the command line takes the place of the other in the file.
    let listed = match (output.get("frames"), output.get("times")) {
        (Some(frames), Some(times)) if frames.is_override() == times.is_override() => {
            return Err(times.refuse(("`frames` and `times` are both given", "keep one of them")));
        }
        (Some(frames), Some(times)) => {
            if times.is_override() { frames } else { times }.settled(json!(null));
            times.is_override().then_some(times)
        }
        (_, times) => times,
    };
    let Some(node) = listed else {
        let (frames, end) = (output.or("frames", 10, |node| node.count(0..=limits::FRAMES))?, end?);
        return Ok((0..frames.max(1))
            .map(|k| end * k as f64 / frames.max(1) as f64)
            .chain([end])
            .collect());
    };
    node.within_limit(node.items().len(), limits::FRAMES, "times")?;
    let (mut times, end) = (node.each(Node::not_negative)?, end?);
    times.sort_by(f64::total_cmp);
    // A time that is the end but for rounding is the end.
    let is_end = |time: f64| (time - end).abs() <= 1e-12 * end;
    if let Some(late) = times.iter().find(|&&time| time > end && !is_end(time)) {
        let cause = format!("the run ends at {}, before the frame at {}", shown(end), shown(*late));
        node.place.warn((cause, "frames past the end are not written"));
    }
    times.retain(|&time| time > 0.0 && time < end && !is_end(time));
    times.dedup();
    Ok([&[0.0], &times[..], &[end]].concat())
}

fn read_probes(node: &Node, domain: &Domain, grid_is_known: Read<()>) -> Read<Vec<Probe>> {
    node.within_limit(node.items().len(), limits::PROBES, "probes")?;
    let (grid, mut names) = (&domain.grid, Names::new("probe"));
    node.each(|probe| {
        let object = probe.object(PROBE)?;
        let name = names.read(&object);
        let mut at = object.required("at", |node| node.vector(grid.dimensions))?;
        grid_is_known?;
        if grid.dimensions == 1 {
            at[1] = grid.centre([0, 0])[1];
        }
        if let Some(k) = (0..2).find(|&k| at[k] < grid.lower[k] || at[k] > grid.upper[k]) {
            let [lower, upper] = [grid.lower[k], grid.upper[k]].map(shown);
            let help = format!("{} runs from {lower} to {upper}", domain.names[k]);
            return Err(object.place("at").refuse(("this probe is outside the domain", help)));
        }
        Ok(Probe { name: name?, at, place: object.place("at").clone() })
    })
}

/// Hands out the names of probes or bodies, which tell their rows apart in the results.
pub(super) struct Names {
    noun: &'static str,
    count: usize,
    taken: HashSet<String>,
}

impl Names {
    pub fn new(noun: &'static str) -> Self {
        Self { noun, count: 0, taken: HashSet::new() }
    }

    /// The next object's `name`, by default the noun and its number.
    pub fn read(&mut self, object: &Object) -> Read<String> {
        const LONGEST: usize = 200;
        self.count += 1;
        object.or("name", format!("{}{}", self.noun, self.count), |node| {
            let name = node.text()?;
            if name.trim().is_empty() || name.len() > LONGEST {
                return Err(node.refuse(format!("a name has from 1 to {LONGEST} characters")));
            }
            if !self.taken.insert(name.clone()) {
                return Err(node.refuse(format!("another {} is called `{name}`", self.noun)));
            }
            Ok(name)
        })
    }
}
