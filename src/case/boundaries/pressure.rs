//! The side `pressure`.

use super::kind::Type;
use crate::case::reader::{Form, Key, Kind};
use crate::scheme::boundaries::{Condition, GivenState, Number, pressure};

pub(super) const TYPE: Kind<Type> = Kind {
    name: "pressure",
    about: "An outlet at a given pressure. Fluid that flows back has the initial temperature.",
    keys: &[Key::required("p", Form::Real, "The pressure outside, as a formula of x, y and t.")],
    with: Type {
        refusal: |rules| (!rules.pressure_outlet).then_some("this model has no pressure outlet"),
        takes_state: false,
        read: |reader, object, _| {
            let formula = object.required("p", |p| p.expression(&reader.domain.names))?;
            let numbers = vec![Number { key: "p", positive: Some("the pressure"), formula }];
            Ok(Condition { rule: pressure::RULE, state: Some(GivenState::Initial), numbers })
        },
    },
};
