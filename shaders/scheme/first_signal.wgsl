// The limit of the time step of a scheme that declares none of its own. Twin: `scheme/mod.rs`.

fn rate(largest: real4) -> real {
    return largest.x;
}
