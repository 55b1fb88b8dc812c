//! Reads a whole case, going on after an error to find the others.

use std::sync::Arc;

use super::boundaries::{self, BoundaryReader};
use super::domain::{self, Domain};
use super::initial::{self, Layers};
use super::models::{MODELS, Plan, Request, Rules, Setup, of_every_model};
use super::reader::{Form, Key, Node, Object, Read, names, tags};
use super::variables::Variables;
use super::{Case, Time, bodies, output, span};
use crate::bodies::{Bodies, Motion};
use crate::geometry::{CutMethod, WallOrder};
use crate::scheme::Splitting;

/// The version of the format that this program reads.
const VERSION: usize = 1;
/// Longer steps need larger groups of cut cells, which do slow flow no good.
const CFL_WITH_BODIES: f64 = CutMethod::SHORT_STEPS;
/// Up to here those larger groups are safe in shock flows.
const SAFE_CFL_WITH_BODIES: f64 = 0.8;

const LAYER: Form = Form::Assembled(|| of_every_model(initial::keys));

pub(super) const KEYS: &[Key] = &[
    Key::optional("$schema", Form::Text, "Where an editor finds the output of `machstem schema`."),
    Key::optional("version", Form::Count, "The version of the case format: 1."),
    Key::optional("title", Form::Text, "The heading of pictures and of the report."),
    Key::optional("description", Form::Text, "A line on what the case shows, and its source."),
    Key::optional("topic", Form::Text, "The heading under which `machstem cases` lists it."),
    Key::optional("constants", Form::Map(&Form::Real), "Named numbers for use in expressions."),
    Key::required(
        "model",
        Form::Tagged(|| tags(MODELS, &[])),
        "The equations and their parameters.",
    ),
    Key::required("grid", Form::Object(domain::KEYS), "The domain and its cells."),
    Key::required(
        "initial",
        Form::Either(&[Form::List(&LAYER), LAYER]),
        "The state at the start, as layers, each painted over those before it.",
    ),
    Key::optional("boundaries", Form::Object(boundaries::KEYS), "The sides; `outflow` by default."),
    Key::optional("bodies", Form::List(&Form::Object(bodies::KEYS)), "Solids in the flow."),
    Key::optional(
        "scheme",
        Form::Assembled(|| of_every_model(scheme_keys)),
        "The numerical method.",
    ),
    Key::optional("time", Form::Object(output::TIME), "When the run ends, as {\"end\": 0.2}."),
    Key::optional("march", Form::Object(output::MARCH), "For `steady`: how far to march in x."),
    Key::optional("output", Form::Object(output::KEYS), "The frames, pictures and probes."),
];

/// The sections that may be left out, but have defaults to fill in.
pub(super) const SECTIONS: [&str; 3] = ["boundaries", "scheme", "output"];

const SPLITTINGS: [(&str, Splitting); 3] = [
    ("alternating", Splitting::Alternating),
    ("strang", Splitting::Strang),
    ("sequential", Splitting::Sequential),
];

fn scheme_keys(rules: &Rules) -> Vec<Key> {
    const SHARED: &[Key] = &[
        Key::optional("cfl", Form::Real, "The Courant number."),
        Key::optional("splitting", Form::Choice(|| names(&SPLITTINGS)), "The order of 2-D sweeps."),
    ];
    [rules.scheme, SHARED].concat()
}

pub(super) fn read(root: &Node, name: &str) -> Read<Case> {
    // A later version may have other keys, so nothing else is worth saying about it.
    if let Some(node) = root.peek("version")
        && node.real()? != VERSION as f64
    {
        let help = "a later version needs a newer machstem";
        return Err(node.refuse((format!("this program reads cases of version {VERSION}"), help)));
    }
    let case = root.object(KEYS)?;
    case.or("version", VERSION, |_| Ok(()))?;
    case.optional("constants", Node::define_constants)?;
    let title = case.or("title", name, Node::text);
    let [_, description, topic] =
        ["$schema", "description", "topic"].map(|key| case.optional(key, Node::text));

    let tagged = case.required("model", |node| node.tagged(MODELS, &[]));
    let kind = match &tagged {
        Ok((kind, _)) => *kind,
        Err(_) => guess_model(&case),
    };
    let rules = &kind.with;
    let domain = case.required("grid", |node| Domain::read(node, kind.name, rules.grid()));
    let grid_is_known = domain.as_ref().map(drop).map_err(|&reported| reported);
    let domain = &domain.unwrap_or_else(|_| Domain::stand_in(case.get("grid"), rules.grid()));
    let time = read_time(&case, rules);
    let end = time.clone().map(|time| time.end);
    let body_list = case.get("bodies").filter(|list| !list.items().is_empty());
    let bodies = body_list.map(|list| match rules.bodies.contains(&domain.grid.dimensions) {
        true => bodies::read(list, domain),
        false if rules.bodies.is_empty() => {
            Err(list.refuse(format!("the `{}` model has no bodies", kind.name)))
        }
        false => Err(list
            .refuse(format!("the `{}` model has bodies only in {}-D", kind.name, rules.bodies[0]))),
    });

    // Without the model, the keys of the other sections are not known.
    let (_, model) = tagged?;
    let scheme = case.required("scheme", |node| node.object(&scheme_keys(rules)))?;
    let names_walls = scheme.get("walls").is_some();
    let mentions = |name: &str| {
        case.get("initial").is_some_and(|node| initial::mentions(node, name))
            || case.get("boundaries").is_some_and(|node| boundaries::mentions(node, name))
    };
    let request =
        Request { model: &model, scheme: &scheme, domain, bodies: body_list, mentions: &mentions };
    let setup = (rules.read)(&request);
    let known = setup.as_ref().map_err(|&reported| reported);
    let has_bodies = body_list.is_some();
    let cfl = read_cfl(&scheme, known, has_bodies);
    let splitting = read_splitting(&scheme, has_bodies && domain.grid.dimensions == 2);

    let variables = known.map(|setup| Variables::new(rules, setup));
    let variables = variables.as_ref().map_err(|&reported| reported);
    let fixed = known.ok().and_then(|setup| setup.fixed.as_ref());
    let layers = Layers { rules, domain, grid_is_known, variables, fixed, has_bodies };
    let initial = case.required("initial", |node| layers.read(node));
    let painted = grid_is_known.and(initial.as_ref().map_err(|&reported| reported));
    let sides = BoundaryReader {
        rules,
        domain,
        end: grid_is_known.and(end),
        variables,
        fixed,
        initial: painted,
    };
    let boundaries = case.required("boundaries", |node| sides.read(node));
    let output = case.required("output", |node| {
        output::read(node, end, (domain, grid_is_known), known.map(|setup| &*setup.model))
    });
    let initial = initial?;
    if !initial.has_blast() {
        initial.spot_check()?;
    }

    let (setup, boundaries, time) = (setup?, boundaries?, time?);
    let scheme = match setup.scheme? {
        Plan::Ready(scheme) => scheme,
        Plan::ForRange(build) => {
            grid_is_known?;
            build(span::of_first_variable(domain, &initial, &boundaries, time.end)?)?
        }
    };
    if let Some(constants) = case.get("constants") {
        constants.warn_of_unused_constants();
    }
    let mut case = Case {
        name: name.to_owned(),
        title: title?,
        description: description?.unwrap_or_default(),
        topic: topic?.unwrap_or_default(),
        model: setup.model,
        scheme,
        cfl: cfl?,
        splitting: splitting?,
        walls: setup.walls,
        has_default_walls: has_bodies && setup.walls == WallOrder::Second && !names_walls,
        grid: domain.grid.clone(),
        boundaries,
        bodies: bodies.transpose()?.unwrap_or_default(),
        gravity: setup.gravity,
        time,
        output: output?,
        resolved: root.resolved(),
        initial: Arc::new(initial),
        remarks: root.place.session().take_warnings(),
    };
    let has_fixed_body = case.bodies.iter().any(|body| matches!(body.motion, Motion::Fixed));
    if case.initial.has_blast() || has_fixed_body {
        // Bodies that cannot be placed are reported when they are needed.
        let bodies = case.placed_bodies().ok().flatten();
        Arc::make_mut(&mut case.initial).part_cells(bodies.iter().flat_map(Bodies::parted_cells));
        let wet = |row: usize| Some(bodies.as_ref()?.wet(row..row + 1));
        Arc::make_mut(&mut case.initial).spread_blasts(&wet)?;
    }
    if rules.atmosphere {
        case.hold_up_atmosphere();
    }
    let typical = case.typical_state();
    if let Some(scheme) = Arc::get_mut(&mut case.scheme) {
        scheme.fit_units(typical);
    }
    Ok(case)
}

/// The model whose grid and time the case is most likely written for.
fn guess_model(case: &Object) -> &'static super::reader::Kind<Rules> {
    let marched = case.get("march").is_some();
    MODELS.iter().find(|model| model.with.marched == marched).unwrap_or(&MODELS[0])
}

fn read_time(case: &Object, rules: &Rules) -> Read<Time> {
    if rules.marched {
        case.forbid("time", ("a steady flow has no time", "write \"march\": {\"end\": X}"))?;
        case.required("march", |node| output::read_time(node, output::MARCH))
    } else {
        case.forbid("march", ("only a steady flow is marched", "write \"time\": {\"end\": T}"))?;
        case.required("time", |node| output::read_time(node, output::TIME))
    }
}

fn read_cfl(scheme: &Object, setup: Read<&Setup>, has_bodies: bool) -> Read<f64> {
    let (default, most) = setup.map_or((CFL_WITH_BODIES, f64::INFINITY), |s| (s.cfl, s.most_cfl));
    let default = if has_bodies { default.min(CFL_WITH_BODIES) } else { default };
    scheme.or("cfl", default, |node| {
        let cfl = node.positive()?;
        if cfl > most {
            let cause = format!("this scheme is unstable at a Courant number above {most}");
            return Err(node.refuse((cause, format!("its default here is {default}"))));
        }
        if has_bodies && cfl > SAFE_CFL_WITH_BODIES {
            let cause = format!(
                "with bodies, a Courant number above {SAFE_CFL_WITH_BODIES} may be unstable"
            );
            node.place.warn((cause, format!("the default is {default}")));
        }
        Ok(cfl)
    })
}

fn read_splitting(scheme: &Object, has_bodies: bool) -> Read<Splitting> {
    scheme.or("splitting", "alternating", |node| match node.choice(&SPLITTINGS)? {
        // Cut cells are laid out for two sweeps a step.
        Splitting::Strang if has_bodies => {
            node.place
                .warn("with bodies, Strang splitting is done over two steps, as `alternating`");
            Ok(Splitting::Alternating)
        }
        Splitting::Sequential if has_bodies => {
            let cause = "with bodies, `sequential` splitting biases the forces: the gas does exert \
                         the splitting error, in every step with the same sign";
            node.place.warn((cause, "the default, `alternating`, cancels it over two steps"));
            Ok(Splitting::Sequential)
        }
        splitting => Ok(splitting),
    })
}
