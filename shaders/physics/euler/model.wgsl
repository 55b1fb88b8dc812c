// Between the variables that users see and the conserved ones. Twin: `physics/euler/model.rs`.

fn conserved(values: State, fixed: Fixed) -> State {
    let first = head(values);
    let rest = tail(values);
    // `shown` holds the scalars that users see, which leave out a mixture's second mass.
    var w = primitive_along(first.x, first.y, first.z);
    var shown = real4(first.w, rest.xyz);
    if DIMENSIONS == 2u {
        w = Primitive(first.x, first.y, Transverse(first.z), first.w);
        shown = rest;
    } else if DIMENSIONS == 3u {
        w = Primitive(first.x, first.y, unpadded(first.zwzw), rest.x);
        shown = rest.yzww;
    }
    w = in_mass_unit(w);
    let scalars = carried_only(select(shown, shown.xxyz, MIXED));
    let mixed = carried_mix(scalars);
    let found = local_gas(w, mixed, CONSTANT_GAS);
    if !found.valid || mixed.volume < 0.0 || mixed.volume > 1.0 {
        diagnostics.fault = 1u;
    }
    return pack(to_conserved(found.gas, w), carried_fluxes(w.rho, 1.0, scalars));
}
