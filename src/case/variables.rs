//! The names that layers and inflows give values to, and how those make a state.

use std::sync::Arc;

use super::models::{Rules, Setup, StandIn, Variable};
use super::reader::{Form, Key, Message, Node, Object, Read, shown};
use crate::expression::Expression;
use crate::physics::{Model, State, Unphysical};
use crate::spelling::listed;

/// The slot of `T` or of a model's stand-in, after those of the model's own variables.
pub(super) const EXTRA: usize = State::LEN;
pub(super) const SLOTS: usize = EXTRA + 1;

/// The keys that a state may have under these rules.
pub(super) fn keys(rules: &Rules) -> Vec<Key> {
    let key = |variable: &Variable| Key::optional(variable.name, Form::Real, variable.about);
    rules.state.iter().map(key).collect()
}

/// A model's variables, each in a numbered slot.
#[derive(Clone, Debug)]
pub(super) struct Variables {
    pub model: Arc<dyn Model>,
    /// Empty for a slot that is not used.
    pub names: [&'static str; SLOTS],
    pub defaults: [Option<f64>; SLOTS],
    /// Slots of which all but one are given, in the order in which they give way.
    pub rivals: Vec<usize>,
    stand_in: Option<StandIn>,
}

impl Variables {
    pub fn new(rules: &Rules, setup: &Setup) -> Self {
        let (model, own) = (setup.model.clone(), setup.model.variables());
        let has_temperature =
            model.gas().is_some_and(|gas| gas.pressure_at(1.0, 1.0, State::ZERO).is_some());
        let rivals = match &setup.stand_in {
            Some(stand_in) => vec![stand_in.name, stand_in.replaces],
            None if has_temperature => vec!["T", "rho", "p"],
            None => Vec::new(),
        };
        // A stand-in that frames also show is given only in the extra slot.
        let given = |slot| own.get(slot).filter(|&name| Some(name) != rivals.first()).copied();
        let mut names = std::array::from_fn(|slot| given(slot).unwrap_or_default());
        names[EXTRA] = rivals.first().copied().unwrap_or_default();
        let default = |name| rules.state.iter().find(|variable| variable.name == name)?.default;
        let slot = |rival| names.iter().position(|&name| name == rival);
        let rivals = rivals.into_iter().filter_map(slot).collect();
        Self {
            model,
            names,
            defaults: names.map(default),
            rivals,
            stand_in: setup.stand_in.clone(),
        }
    }

    pub fn slot(&self, name: &str) -> Option<usize> {
        self.names.iter().position(|&own| own == name && !own.is_empty())
    }

    pub fn used(&self) -> Vec<&'static str> {
        self.names.into_iter().filter(|name| !name.is_empty()).collect()
    }

    /// The formulas that an object gives, each with its slot and its node.
    pub fn read<'a>(
        &self,
        object: &Object<'a>,
        rules: &Rules,
        scope: &[&str],
    ) -> Read<Vec<(usize, Expression, &'a Node)>> {
        let entry = |variable: &Variable| {
            let name = variable.name;
            let entry =
                object.optional(name, |node| match (self.slot(name), node.expression(scope)?) {
                    (Some(slot), formula) => Ok(Some((slot, formula, node))),
                    // A case cut down to 1-D may keep its `"v": 0`.
                    (None, formula)
                        if formula.as_constant().is_some_and(|c| Some(c) == variable.default) =>
                    {
                        Ok(None)
                    }
                    (None, _) => Err(node.refuse(self.unusable(name))),
                });
            entry.map(Option::flatten).transpose()
        };
        let entries: Vec<_> = rules.state.iter().filter_map(entry).collect();
        let entries: Vec<_> = entries.into_iter().collect::<Read<_>>()?;
        let given = |slot: &usize| entries.iter().any(|entry| entry.0 == *slot);
        if !self.rivals.is_empty() && self.rivals.iter().all(given) {
            let cause = format!("{} are one too many to give at once", self.rival_names());
            return Err(object.node.refuse((cause, "leave one out: it follows from the rest")));
        }
        Ok(entries)
    }

    fn unusable(&self, name: &str) -> Message {
        if name == "T" {
            let help = "give `rho` and `p`. A perfect gas has `T` if it has `R`, as \"air\" does, \
                        and a mixture only if both its gases have";
            return ("this fluid has no temperature", help).into();
        }
        let help = format!("the state here is {}", listed(&self.used()));
        (format!("this case has no variable `{name}`"), help).into()
    }

    fn rival_names(&self) -> String {
        listed(&self.rivals.iter().rev().map(|&slot| self.names[slot]).collect::<Vec<_>>())
    }

    /// What is still needed for a state when just these slots have values.
    pub fn lacking(&self, has: [bool; SLOTS]) -> Option<String> {
        if self.rivals.iter().filter(|&&slot| !has[slot]).count() > 1 {
            let count = if self.rivals.len() == 2 { "one" } else { "two" };
            return Some(format!("{count} of {}", self.rival_names()));
        }
        let needed = |&slot: &usize| !(has[slot] || self.names[slot].is_empty());
        let slots = (0..SLOTS).filter(needed).filter(|slot| !self.rivals.contains(slot));
        let names: Vec<_> = slots.map(|slot| self.names[slot]).collect();
        (!names.is_empty()).then(|| listed(&names))
    }

    /// The model's values, with the one in slot `open` worked out from `T` or the stand-in.
    pub fn complete(&self, given: [f64; SLOTS], open: Option<usize>) -> Result<State, Unphysical> {
        let mut values = State::from_fn(|slot| given[slot]);
        let Some(open) = open.filter(|&slot| slot != EXTRA) else { return Ok(values) };
        let (variable, extra) = (self.names[EXTRA], given[EXTRA]);
        let refuse = |reason| Err(Unphysical { variable, reason });
        if extra <= 0.0 {
            return refuse(format!("`{variable}` must be positive, but it is {}", shown(extra)));
        }
        let value = match (&self.stand_in, self.model.gas(), self.rivals.as_slice()) {
            (Some(stand_in), ..) => Some(stand_in.formula.evaluate(&[extra])),
            (_, Some(gas), &[_, rho, p]) if open == rho => gas.density_at(given[p], extra, values),
            (_, Some(gas), &[_, rho, _]) => gas.pressure_at(given[rho], extra, values),
            _ => None,
        };
        values[open] = value.unwrap_or(f64::NAN);
        if values[open].is_finite() && (values[open] > 0.0 || self.names[open] == "p") {
            return Ok(values);
        }
        match self
            .slot("p")
            .map(|slot| given[slot])
            .filter(|&p| p <= 0.0 && self.stand_in.is_none())
        {
            Some(p) if self.names[open] == "rho" => {
                let reason = format!("the pressure must be positive, but it is {}", shown(p));
                Err(Unphysical { variable: "p", reason })
            }
            _ => refuse(format!("the fluid has no `{}` at this `{variable}`", self.names[open])),
        }
    }

    /// The formula for slot `open` from those of the others, if there is one that a device can run.
    pub fn formula_for(&self, open: usize, given: &[Expression; SLOTS]) -> Option<Expression> {
        if let Some(stand_in) = &self.stand_in {
            return Some(stand_in.formula.of(&[&given[EXTRA]]));
        }
        let (gas, &[_, rho, p]) = (self.model.gas()?, self.rivals.as_slice()) else { return None };
        // A composition that varies makes the constant NaN, which fails the test below.
        let values = State::from_fn(|slot| given[slot].as_constant().unwrap_or(f64::NAN));
        let constant = gas.pressure_at(1.0, 1.0, values)?;
        // Scaling by a power of two is exact, so this holds to the bit, and only for a perfect gas.
        if gas.pressure_at(4.0, 256.0, values)? != 1024.0 * constant {
            return None;
        }
        let (law, other) = if open == rho { ("a / (R * T)", p) } else { ("a * R * T", rho) };
        let arguments = [&given[other], &Expression::constant(constant), &given[EXTRA]];
        Some(Expression::spelt(law, &["a", "R", "T"]).of(&arguments))
    }
}
