//! The side `inflow`.

use super::kind::Type;
use crate::case::reader::Kind;
use crate::scheme::boundaries::{Condition, inflow};

pub(super) const TYPE: Kind<Type> = Kind {
    name: "inflow",
    about: "Holds a state: the one given, as formulas of x, y and t, or else the initial one.",
    keys: &[],
    with: Type {
        refusal: |_| None,
        takes_state: true,
        read: |reader, object, _| {
            let state = Some(reader.given_state(object, "inflow")?);
            Ok(Condition { state, ..Condition::plain(inflow::RULE) })
        },
    },
};
