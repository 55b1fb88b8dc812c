//! Reads the layers of `initial`.

use super::{Blast, Entry, Given, Initial, Layer, Paint, Shock, arrays};
use crate::case::domain::Domain;
use crate::case::limits;
use crate::case::models::{FixedData, Rules};
use crate::case::reader::{Form, Key, Node, Object, Read};
use crate::case::variables::{self, Variables};
use crate::expression::Expression;

/// A shock takes the gas ahead from the layers under it, so each one deepens a recursion.
const MOST_SHOCKS: usize = 50;

const SHOCK: &[Key] = &[
    Key::required("mach", Form::Real, "The Mach number of the shock in the gas ahead."),
    Key::required(
        "x",
        Form::Real,
        "Where it starts. As a formula of y it tilts or curves the front.",
    ),
];

const SHARED: &[Key] = &[
    Key::optional("where", Form::Real, "A condition such as \"x < 0.5\"; by default everywhere."),
    Key::optional(
        "energy",
        Form::Real,
        "In place of `p`: a total energy to spread over the layer.",
    ),
    Key::optional("shock", Form::Object(SHOCK), "A shock that runs toward +x into the gas ahead."),
    Key::optional("file", Form::Text, "An .npz file with an array for each variable that it sets."),
];

/// The keys of a layer.
pub(in crate::case) fn keys(rules: &Rules) -> Vec<Key> {
    [&variables::keys(rules), SHARED].concat()
}

/// Whether any layer gives this variable, itself or in its file.
pub(in crate::case) fn mentions(initial: &Node, name: &str) -> bool {
    let in_file = |layer: &Node| layer.peek("file").is_some_and(|file| arrays::holds(file, name));
    initial.items().iter().any(|layer| layer.peek(name).is_some() || in_file(layer))
}

/// What layers are read against.
pub(in crate::case) struct Layers<'a> {
    pub rules: &'a Rules,
    pub domain: &'a Domain,
    /// `Err` if `domain` is only a stand-in.
    pub grid_is_known: Read<()>,
    pub variables: Read<&'a Variables>,
    pub fixed: Option<&'a FixedData>,
    pub has_bodies: bool,
}

impl Layers<'_> {
    pub fn read(&self, node: &Node) -> Read<Initial> {
        node.within_limit(node.items().len(), limits::LAYERS, "layers")?;
        let shocks = node.items().iter().filter(|layer| layer.peek("shock").is_some());
        node.within_limit(shocks.count(), MOST_SHOCKS, "shocks")?;
        let layers = node.each(|layer| self.layer(layer))?;
        match layers.first().map(|layer| &layer.paint) {
            None => return Err(node.refuse("at least one layer is needed")),
            Some(Paint::Shock(shock)) => {
                let help = "put a layer with that gas before it";
                return Err(shock.place.refuse(("a shock needs gas to run into", help)));
            }
            Some(Paint::Values { .. }) => self.grid_is_known?,
        }
        let has_file = node.items().iter().any(|layer| layer.peek("file").is_some());
        let initial = Initial {
            domain: self.domain.clone(),
            variables: self.variables?.clone(),
            fixed: self.fixed.cloned(),
            layers,
            parted: Default::default(),
            varies_by_cell: has_file || self.fixed.is_some(),
            place: node.place.clone(),
        };
        Ok(initial)
    }

    fn scope(&self) -> [&'static str; 4] {
        let [x, y, t] = self.domain.names;
        [x, y, t, self.fixed.map_or("", |fixed| fixed.name)]
    }

    fn layer(&self, node: &Node) -> Read<Layer> {
        let object = node.object(&keys(self.rules))?;
        // Without the model, not even the names that formulas may use are known.
        let variables = self.variables?;
        let region = object.optional("where", |node| node.expression(&self.scope()));
        let paint = match object.optional("shock", |node| self.shock(node, &object, variables))? {
            Some(shock) => Paint::Shock(shock),
            None => self.values(&object, variables)?,
        };
        let mut region = region?.unwrap_or(Expression::constant(1.0));
        if let Paint::Shock(shock) = &paint {
            let behind = Expression::spelt("x < front and region", &["x", "front", "region"]);
            region = behind.of(&[&Expression::spelt("x", &["x"]), &shock.front, &region]);
        }
        Ok(Layer { region, place: object.place("where").clone(), paint })
    }

    fn shock(&self, node: &Node, layer: &Object, variables: &Variables) -> Read<Shock> {
        if variables.model.gas().is_none() {
            let help = "give the state on each side of it in a layer of its own";
            return Err(node.refuse(("only a model of a gas has the `shock` helper", help)));
        }
        let why = ("a shock sets the whole state behind it", "put this in a layer of its own");
        for key in keys(self.rules).iter().filter(|key| !matches!(key.name, "where" | "shock")) {
            layer.forbid(key.name, why)?;
        }
        let object = node.object(SHOCK)?;
        let mach = object.required("mach", |node| node.real_if("at least 1", |mach| mach >= 1.0));
        let front = object.required("x", |node| node.expression(&["", self.domain.names[1]]))?;
        let end = self.domain.grid.upper[0];
        if self.grid_is_known.is_ok() && front.as_constant().is_some_and(|front| front >= end) {
            object.place("x").warn("the shock starts past the end of the domain");
        }
        Ok(Shock { mach: mach?, slope: front.derivative(1), front, place: node.place.clone() })
    }

    fn values(&self, layer: &Object, variables: &Variables) -> Read<Paint> {
        let typed = variables.read(layer, self.rules, &self.scope());
        let stored = layer.optional("file", |node| {
            self.grid_is_known?;
            arrays::read(node, &self.domain.grid, variables, self.has_bodies)
        });
        let blast = layer.optional("energy", |node| {
            if variables.model.gas().is_none() {
                return Err(node.refuse("only a model of a gas takes a blast's `energy`"));
            }
            let why = "`energy` already sets the pressure and temperature of this layer";
            layer.forbid("p", why).and(layer.forbid("T", why))?;
            let energy = node.positive()?;
            Ok(Blast { energy, per_volume: energy, place: node.place.clone() })
        });
        let entry = |(slot, formula, node): (_, _, &Node)| Entry {
            slot,
            given: Given::Formula(formula),
            place: node.place.clone(),
        };
        // What is typed beside a file wins over it.
        let mut entries: Vec<_> = typed?.into_iter().map(entry).collect();
        let mut stored = stored?.unwrap_or_default();
        stored.retain(|array| entries.iter().all(|entry| entry.slot != array.slot));
        let given = |slot: &usize| entries.iter().chain(&stored).any(|entry| entry.slot == *slot);
        if variables.rivals.iter().all(given) {
            let in_file = |slot: &&usize| stored.iter().any(|array| array.slot == **slot);
            let spare = variables.rivals.iter().find(in_file).copied();
            stored.retain(|array| Some(array.slot) != spare);
        }
        entries.append(&mut stored);
        Ok(Paint::Values { entries, blast: blast? })
    }
}
