//! The side `reservoir`: a `pressure` side with a given fluid behind it.

use super::kind::{BoundaryReader, Side, Type};
use crate::case::reader::{Kind, Object, Read};
use crate::scheme::boundaries::{Condition, GivenState, Number, pressure};

pub(super) const TYPE: Kind<Type> = Kind {
    name: "reservoir",
    about: "An inlet fed from gas at rest, at the total pressure `p` and a total `T` or `rho`.",
    keys: &[],
    with: Type {
        refusal: |rules| (!rules.atmosphere).then_some("only the `euler` model has a reservoir"),
        takes_state: true,
        read,
    },
};

fn read(reader: &BoundaryReader, object: &Object, _: Side) -> Read<Condition> {
    let (variables, state) = (reader.variables?, reader.given_state(object, "reservoir")?);
    let (GivenState::Formulas(formulas), Some(p)) = (&state, variables.slot("p")) else {
        let help = "give its total pressure `p`, and its total `T` or `rho`";
        return Err(object.node.refuse(("this reservoir has no state", help)));
    };
    for name in ["u", "v"] {
        if variables.slot(name).is_some_and(|slot| formulas[slot].as_constant() != Some(0.0)) {
            let help = "the flow finds its own speed; to set that, use `inflow`";
            return Err(object.place(name).refuse(("the gas in a reservoir is at rest", help)));
        }
    }
    let numbers =
        vec![Number { key: "p", positive: Some("the pressure"), formula: formulas[p].clone() }];
    Ok(Condition { rule: pressure::RULE, state: Some(state), numbers })
}
