//! Reads `boundaries`. A type of open side is a file here, one in `scheme/boundaries` with its
//! twin, and an entry in [`TYPES`].

mod ambient;
mod gravity;
mod inflow;
mod kind;
mod pressure;
mod reservoir;

pub(super) use kind::BoundaryReader;
use kind::{Side, Type};

use super::limits;
use super::reader::{Form, Key, Kind, Node, Object, Read, Tag, shown, tags};
use super::variables;
use crate::expression::Expression;
use crate::grid::Sides;
use crate::physics::{Fixed, State};
use crate::scheme::boundaries::{Boundary, Condition, Part, Rule};

const SIDE: Form = Form::Either(&[Form::Tagged(part_tags), Form::List(&Form::Tagged(part_tags))]);

pub(super) const KEYS: &[Key] = &[
    Key::optional("left", SIDE, "The side at the lower end of x."),
    Key::optional("right", SIDE, "The side at the upper end of x."),
    Key::optional("bottom", SIDE, "The side at the lower end of y."),
    Key::optional("top", SIDE, "The side at the upper end of y."),
    Key::optional("front", SIDE, "The side at the lower end of z."),
    Key::optional("back", SIDE, "The side at the upper end of z."),
];

const WHERE: Key =
    Key::optional("where", Form::Real, "The stretch of the side that it covers, as \"x < 1\".");

const MIRROR: Type = Type {
    refusal: |rules| (!rules.walls).then_some("this model has no velocity for a wall to stop"),
    takes_state: false,
    read: |_, _, _| Ok(Condition::plain(Rule::Wall)),
};

const TYPES: &[Kind<Type>] = &[
    Kind { name: "wall", about: "A slip wall.", keys: &[], with: MIRROR },
    Kind { name: "symmetry", about: "A plane of symmetry.", keys: &[], with: MIRROR },
    Kind {
        name: "outflow",
        about: "Lets waves leave.",
        keys: &[],
        with: Type {
            refusal: |_| None,
            takes_state: false,
            read: |_, _, _| Ok(Condition::plain(Rule::Outflow)),
        },
    },
    Kind {
        name: "periodic",
        about: "Joins the opposite side.",
        keys: &[],
        with: Type {
            refusal: |_| None,
            takes_state: false,
            read: |_, _, _| Ok(Condition::plain(Rule::Periodic)),
        },
    },
    inflow::TYPE,
    pressure::TYPE,
    ambient::TYPE,
    reservoir::TYPE,
];

fn part_tags() -> Vec<Tag> {
    let mut tags = tags(TYPES, &[WHERE]);
    for (tag, _) in tags.iter_mut().zip(TYPES).filter(|(_, kind)| kind.with.takes_state) {
        tag.keys.extend(super::models::of_every_model(variables::keys));
    }
    tags
}

/// Whether any side gives this variable.
pub(super) fn mentions(boundaries: &Node, name: &str) -> bool {
    let sides = KEYS.iter().filter_map(|side| boundaries.peek(side.name));
    sides.flat_map(Node::items).any(|part| part.peek(name).is_some())
}

impl BoundaryReader<'_> {
    pub fn read(&self, node: &Node) -> Read<Sides<Boundary>> {
        let object = node.object(KEYS)?;
        let first = if self.rules.marched { 2 } else { 0 };
        let own = &KEYS[first..first + 2 * self.domain.grid.dimensions];
        let mut strays = Ok(());
        for key in KEYS.iter().filter(|key| own.iter().all(|own| own.name != key.name)) {
            let names =
                crate::spelling::listed(&own.iter().map(|key| key.name).collect::<Vec<_>>());
            let message = ("this grid has no such side", format!("its sides are {names}"));
            strays = object.forbid(key.name, message).and(strays);
        }
        let pairs = [0, 1].map(|axis| match own.get(2 * axis..2 * axis + 2) {
            Some(ends) => self.pair(&object, axis, [ends[0].name, ends[1].name]),
            None => Ok([Vec::new(), Vec::new()]),
        });
        let [along_x, along_y] = pairs;
        strays.and(Ok([along_x?, along_y?]))
    }

    fn pair(&self, object: &Object, axis: usize, names: [&str; 2]) -> Read<[Boundary; 2]> {
        let is_radial = self.domain.radial_axis() == Some(axis);
        let on_axis = is_radial && self.domain.grid.lower[axis] == 0.0;
        let [lower, upper] = [0, 1].map(|end| {
            let default = if on_axis && end == 0 { "wall" } else { "outflow" };
            object.or(names[end], default, |node| self.side(node, (axis, end)))
        });
        let sides = [lower?, upper?];
        let refuse =
            |end: usize, message: (&str, &str)| Err(object.place(names[end]).refuse(message));
        if on_axis
            && !matches!(
                sides[0][..],
                [Part { region: None, condition: Condition { rule: Rule::Wall, .. } }]
            )
        {
            return refuse(0, ("this side is on the axis", "leave it out, or write \"symmetry\""));
        }
        let is_periodic = |part: &Part| part.condition.rule == Rule::Periodic;
        for end in (0..2).filter(|&end| sides[end].iter().any(is_periodic)) {
            if sides[end].len() > 1 || sides[end][0].region.is_some() {
                return refuse(
                    end,
                    ("a side cannot be periodic in part", "write \"periodic\" alone"),
                );
            } else if is_radial {
                return refuse(end, ("a radius cannot be periodic", "use `wall` or `outflow`"));
            } else if !sides[1 - end].iter().any(is_periodic) {
                let help = format!("make `{}` periodic too", names[1 - end]);
                return refuse(end, ("periodic sides come in pairs", &help));
            }
        }
        Ok(sides)
    }

    fn side(&self, node: &Node, side: Side) -> Read<Boundary> {
        node.within_limit(node.items().len(), limits::PARTS, "parts")?;
        node.each(|part| self.part(part, side))
    }

    fn part(&self, node: &Node, side: Side) -> Read<Part> {
        let named = node.peek("type").and_then(Node::as_text).unwrap_or_default().trim();
        let mut shared = vec![WHERE];
        if TYPES.iter().any(|kind| kind.with.takes_state && kind.name.eq_ignore_ascii_case(named)) {
            shared.extend(variables::keys(self.rules));
        }
        let (kind, object) = node.tagged(TYPES, &shared)?;
        let region = object.optional("where", |node| {
            node.expression(&[self.domain.names[0], self.domain.names[1], ""])
        });
        if let Some(cause) = (kind.with.refusal)(self.rules) {
            let served = TYPES.iter().filter(|kind| (kind.with.refusal)(self.rules).is_none());
            let names: Vec<_> = served.map(|kind| kind.name).collect();
            return Err(node
                .refuse((cause, format!("the choices are {}", crate::spelling::listed(&names)))));
        }
        let condition = (kind.with.read)(self, &object, side)?;
        let part = Part { region: region?, condition };
        self.check(&part, &object, side).map(|()| part)
    }

    /// Tries a part along its side. What is wrong at the start is an error; what goes wrong later
    /// is a warning, since the run is good until then.
    fn check(&self, part: &Part, object: &Object, (axis, end): Side) -> Read<()> {
        const MOMENTS: usize = 16;
        let (domain, grid) = (self.domain, &self.domain.grid);
        let Ok(duration) = self.end else { return Ok(()) };
        let covered = |along| {
            let mut cell = [along; 2];
            cell[axis] = end * (grid.cells[axis] - 1);
            let mut point = grid.centre(cell);
            point[axis] = [grid.lower, grid.upper][end][axis];
            let region = part.region.as_ref();
            let covered =
                region.is_none_or(|region| region.evaluate(&[point[0], point[1], 0.0]) != 0.0);
            point[axis] += (end as f64 - 0.5) * grid.spacing()[axis];
            covered.then_some((point, cell))
        };
        let ghosts: Vec<_> = domain.grid.spread(1 - axis, 1 << 16).filter_map(covered).collect();
        if ghosts.is_empty() {
            object.place("where").warn("this part covers nothing of its side");
        }
        for moment in 0..=MOMENTS {
            let time = duration * moment as f64 / MOMENTS as f64;
            let stride = if moment == 0 { 1 } else { ghosts.len().div_ceil(MOMENTS).max(1) };
            for &([x, y], cell) in ghosts.iter().step_by(stride) {
                let Err((name, cause)) = self.try_out(&part.condition, [x, y, time], cell) else {
                    continue;
                };
                let (point, clock) = (domain.describe([x, y]), domain.names[2]);
                let help =
                    format!("found in the ghost cell at {point}, at {clock} = {}", shown(time));
                if moment == 0 {
                    return Err(object.place(name).refuse((cause, help)));
                }
                object.place(name).warn((cause, help));
                return Ok(());
            }
        }
        Ok(())
    }

    /// The variable to blame, and why, if a ghost cell would hold no valid state.
    fn try_out(
        &self,
        condition: &Condition,
        scope: [f64; 3],
        cell: [usize; 2],
    ) -> Result<(), (&'static str, String)> {
        let Ok(variables) = self.variables else { return Ok(()) };
        let finite = |name, formula: &Expression| match formula.evaluate(&scope) {
            value if value.is_finite() => Ok(value),
            value => Err((name, format!("`{name}` comes out as {value}"))),
        };
        for number in &condition.numbers {
            number.evaluate(&scope).map_err(|cause| (number.key, cause))?;
        }
        if condition.formulas().is_empty() {
            return Ok(());
        }
        let mut values = State::ZERO;
        for (slot, formula) in condition.formulas().iter().enumerate() {
            values[slot] = finite(variables.names[slot], formula)?;
        }
        let fixed = self.fixed.map_or(Fixed::UNIT, |fixed| (fixed.of_cell)(cell));
        variables
            .model
            .conserved(values, fixed)
            .map(drop)
            .map_err(|flaw| (flaw.variable, flaw.reason))
    }
}
