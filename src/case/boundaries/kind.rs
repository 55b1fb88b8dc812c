//! What a type of side tells the reader, and what it is read against.

use crate::case::domain::Domain;
use crate::case::initial::Initial;
use crate::case::models::{FixedData, Rules};
use crate::case::reader::{Object, Read};
use crate::case::variables::{EXTRA, SLOTS, Variables};
use crate::expression::Expression;
use crate::scheme::boundaries::{Condition, GivenState};

pub(super) struct Type {
    /// Why a model cannot have this side, if it cannot.
    pub refusal: fn(&Rules) -> Option<&'static str>,
    /// Whether the model's variables are among its keys.
    pub takes_state: bool,
    pub read: fn(&BoundaryReader, &Object, Side) -> Read<Condition>,
}

/// What boundaries are read against.
pub(in crate::case) struct BoundaryReader<'a> {
    pub rules: &'a Rules,
    pub domain: &'a Domain,
    /// When the run ends, or `Err` if that or the grid is unknown.
    pub end: Read<f64>,
    pub variables: Read<&'a Variables>,
    pub fixed: Option<&'a FixedData>,
    pub initial: Read<&'a Initial>,
}

/// A side of the domain: its direction, and 0 for the lower end or 1 for the upper.
pub(super) type Side = (usize, usize);

impl BoundaryReader<'_> {
    /// The state that a part gives, or the initial one if it gives none. `name` is its type.
    pub(super) fn given_state(&self, object: &Object, name: &str) -> Read<GivenState> {
        let variables = self.variables?;
        let entries = variables.read(object, self.rules, &self.domain.names)?;
        if entries.is_empty() {
            return Ok(GivenState::Initial);
        }
        let constant = |value| Expression::constant(value).with_arity(self.domain.names.len());
        let mut has = variables.defaults.map(|default| default.is_some());
        let mut given = variables.defaults.map(|default| constant(default.unwrap_or(0.0)));
        for (slot, formula, _) in entries {
            (has[slot], given[slot]) = (true, formula);
        }
        if let Some(lacking) = variables.lacking(has) {
            let help = "give the whole state, or none of it to hold the initial one";
            return Err(object.node.refuse((format!("this {name} lacks {lacking}"), help)));
        }
        if let Some(&open) = variables.rivals.iter().find(|&&slot| !has[slot] && slot != EXTRA) {
            let place = object.place(variables.names[EXTRA]);
            given[open] =
                if variables.rivals.iter().all(|&slot| given[slot].as_constant().is_some()) {
                    let values: [f64; SLOTS] = given.each_ref().map(|f| f.evaluate(&[0.0; 3]));
                    let values = variables.complete(values, Some(open));
                    constant(
                        values.map_err(|flaw| object.place(flaw.variable).refuse(flaw.reason))?
                            [open],
                    )
                } else {
                    let cause = "a side that varies can be given by `T` only for a perfect gas";
                    let formula = variables.formula_for(open, &given);
                    formula.ok_or_else(|| place.refuse((cause, "give `rho` and `p`")))?
                };
        }
        Ok(GivenState::Formulas(given[..variables.model.variables().len()].to_vec()))
    }
}
