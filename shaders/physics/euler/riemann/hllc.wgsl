// The HLLC flux. Twin: `physics/euler/riemann/hllc.rs`.

fn wave_lead(own: Side, other: Side) -> real {
    return max(own.c, other.c + own.sign * (other.w.y - own.w.y));
}

fn solve_flux(left: Side, right: Side) -> Crossing {
    let leads = real2(wave_lead(left, right), wave_lead(right, left));
    let star = linear_star(left, right, left.w.x * leads.x, right.w.x * leads.y);
    var side = left;
    var lead = leads.x;
    if star.u < 0.0 {
        side = right;
        lead = leads.y;
    }
    let u = side.w.y;
    if side.sign * u + lead <= 0.0 {
        return Crossing(physical_flux(side.gas, side.w), u);
    }
    let gap = lead + side.sign * (u - star.u);
    let mass = side.w.x * lead / gap * star.u;
    let energy = (lead * total_energy(side.gas, side.w) + side.sign * (star.p * star.u - side.w.w * u)) / gap;
    return Crossing(real4(mass, mass * star.u + star.p, mass * side.w.z, star.u * (energy + star.p)), star.u);
}
