// Between the variables that users see and the conserved ones. Twin: `physics/euler/model.rs`.

fn conserved(values: State, fixed: Fixed) -> State {
    var w = head(values);
    var tracer = tail(values).x;
    if DIMENSIONS == 1u {
        tracer = w.w;
        w = real4(w.xy, 0.0, w.z);
    }
    if w.x <= 0.0 || w.w + fit(w.x, w.w).p_inf <= 0.0 {
        notes.fault = 1u;
    }
    return with_tracer(real4(w.x, w.x * w.yz, total_energy(w)), w.x * tracer);
}
