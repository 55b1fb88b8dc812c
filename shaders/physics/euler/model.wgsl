// Between the variables that users see and the conserved ones. Twin: `physics/euler/model.rs`.

fn conserved(values: State, fixed: Fixed) -> State {
    var w = head(values);
    var tracer = tail(values).x;
    if DIMENSIONS == 1u {
        tracer = w.w;
        w = real4(w.xy, 0.0, w.z);
    }
    let fraction = select(real(0.0), tracer, MIXED);
    let found = fit(w, Mix(fraction, fraction), SOLE_FIT);
    if !found.valid || fraction < 0.0 || fraction > 1.0 {
        notes.fault = 1u;
    }
    return joined(real4(w.x, w.x * w.yz, total_energy(found.gas, w)), real4(w.x * tracer, fraction, 0.0, 0.0));
}
