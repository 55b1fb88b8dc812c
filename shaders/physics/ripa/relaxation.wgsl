// The relaxation scheme of Desveaux, Zenk, Berthon and Klingenberg (2016).
// Twin: `physics/ripa/relaxation.rs`.

struct Reconstruction {
    unused: u32,
}

struct Face {
    fluxes: Fluxes,
    theta: real,
    fastest: real,
}

fn velocity_changes(impedance: real2, parting: real, force: real) -> real2 {
    return (real2(impedance.y, -impedance.x) * parting - force) / (impedance.x + impedance.y);
}

fn reconstruct(before: Cell, here: Cell, after: Cell) -> Reconstruction {
    return Reconstruction();
}

// Twin: `Speeds::solve`.
fn face(a: Cell, left_rec: Reconstruction, b: Cell, right_rec: Reconstruction) -> Face {
    var left = a.primitive;
    var right = b.primitive;
    var rise = b.level - a.level;
    if left.x == 0.0 && right.x == 0.0 { return Face(); }
    // A dry bank that the water cannot climb is a wall. Other dry sides borrow theta.
    var open = real2(1.0);
    if right.x == 0.0 {
        right.w = left.w;
        if wall(stream_of(left, 0.0)) <= rise {
            right = mirrored(left);
            rise = 0.0;
            open.y = 0.0;
        }
    } else if left.x == 0.0 {
        left.w = right.w;
        if wall(stream_of(mirrored(right), 0.0)) <= -rise {
            left = mirrored(right);
            rise = 0.0;
            open.x = 0.0;
        }
    }
    if TWO_SPEEDS { rise = min(max(rise, -right.x), left.x); }
    let depth = real2(left.x, right.x);
    let stored = real2(a.state.w, b.state.w);
    let heat = select(select(stored, stored.yx, (open == real2())), real2(), (depth == real2()));
    let force = imbalance(left, right, heat, rise, real2(a.level, b.level));
    let sound = real2(stream_of(left, 0.0).c, stream_of(right, 0.0).c);
    let parting = right.y - left.y;

    var speed: real2;
    if TWO_SPEEDS {
        let kick = force / dot(depth, sound);
        speed = sound + 1.5 * (max(-parting, 0.0) + max(real2(kick, -kick), real2()));
    } else {
        var impedance = real2(max(depth.x * sound.x, depth.y * sound.y));
        for (var k = 0u; k < 64u; k++) {
            speed = impedance / depth;
            let change = velocity_changes(impedance, parting, force);
            if speed.x + change.x > 0.0 && speed.y - change.y > 0.0 { break; }
            impedance *= 1.5;
        }
    }
    let impedance = depth * speed;
    let change = velocity_changes(impedance, parting, force);
    let contact = 0.5 * ((left.y + change.x) + (right.y + change.y));

    // Only the wave on the upwind side matters; `facing` turns that side into the left one.
    let rightward = contact >= 0.0;
    let facing = select(real(-1.0), real(1.0), rightward);
    let source = select(right, left, rightward);
    let wave_speed = select(speed.y, speed.x, rightward);
    let wave_change = select(-change.y, change.x, rightward);
    var mass = source.x * source.y;
    var momentum = mass * source.y;
    if source.x > 0.0 && facing * source.y < wave_speed {
        mass = source.x * wave_speed / (wave_speed + wave_change) * contact;
        momentum = mass * contact - source.x * wave_speed * wave_change;
    }
    let momenta = momentum + select(real2(force, 0.0), real2(0.0, -force), rightward);
    let fluxes = Fluxes(
        open.x * State(mass, momenta.x, mass * source.zw),
        open.y * State(mass, momenta.y, mass * source.zw),
    );
    return Face(fluxes, source.w, max(abs(left.y - speed.x), abs(right.y + speed.y)));
}

fn update(here: Cell, reconstruction: Reconstruction, lower: Face, upper: Face) -> Update {
    var state = stepped(here, lower.fluxes, upper.fluxes);
    let theta = here.primitive.w;
    if LOGARITHMIC && theta > 0.0 && state.x > 0.0 {
        let gain = lower.fluxes.right.x * real_log(lower.theta / theta)
            - upper.fluxes.left.x * real_log(upper.theta / theta);
        state.w = state.x * theta * real_exp(sweep.lambda * gain / state.x);
    }
    return Update(state, State(max(lower.fastest, upper.fastest), 0.0, 0.0, 0.0));
}

fn signals(site: Site) -> real4 {
    if TWO_SPEEDS { return stream_signals(site); }
    let stream = wet_stream(site);
    if stream.r == 0.0 { return real4(); }
    return real4(vec3(site.slope.x, abs(stream.u), stream.r * stream.c) / sweep.h, 1.0 / stream.r);
}

fn rate(largest: real4) -> real {
    return select(largest.y + largest.z * largest.w, largest.x, (largest.x > 0.0));
}
