// The HLLC flux. Twin: `physics/euler/riemann/hllc.rs`.

// Part of `star_state`.
fn relative_wave_speed(own: SideState, other: SideState) -> real {
    return max(own.c, other.c + own.sign * (other.w.u - own.w.u));
}

fn solve_flux(left: SideState, right: SideState) -> FaceFlux {
    let relative_speeds = real2(relative_wave_speed(left, right), relative_wave_speed(right, left));
    let star = linear_star(left, right, left.w.rho * relative_speeds.x, right.w.rho * relative_speeds.y);
    var side = left;
    var relative_speed = relative_speeds.x;
    if star.u < 0.0 {
        side = right;
        relative_speed = relative_speeds.y;
    }
    let u = side.w.u;
    if side.sign * u + relative_speed <= 0.0 {
        return FaceFlux(physical_flux(side.gas, side.w), star.u);
    }
    let gap = relative_speed + side.sign * (u - star.u);
    let mass = side.w.rho * relative_speed / gap * star.u;
    let energy = (relative_speed * total_energy(side.gas, side.w) + side.sign * (star.p * star.u - side.w.p * u)) / gap;
    return FaceFlux(Conserved(mass, mass * star.u + star.p, mass * side.w.v, star.u * (energy + star.p)), star.u);
}
