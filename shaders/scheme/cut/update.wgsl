// The new state of a group. Twin: `scheme/cut/update.rs`.

struct Load {
    pressure: real,
    impedance: real,
    gas_pressure: real,
    gas_speed: real,
    sound_speed: real,
}

struct FaceSums {
    change: State,
    volume: real,
    wave_flux: real,
    side_force: real,
}

struct FluxGradient {
    flux: State,
    volume: real,
}

fn load_beside(gas: Fluid, pressure: real, wave_speed: real) -> Load {
    return Load(pressure, gas.rho * wave_speed, gas.p, gas.velocity.x, gas.c);
}

// On the face between two groups. Where they differ much the softer gas decides.
fn flux_gradient_between(a: Profile, b: Profile) -> FluxGradient {
    let z = real2(b.impedance, a.impedance) / (a.impedance + b.impedance);
    let weights = z * z / dot(z, z);
    return FluxGradient(weights.x * a.flux_gradient + weights.y * b.flux_gradient, dot(weights, real2(a.gradient[1].y, b.gradient[1].y)));
}

// The weight of a wall source, of this momentum and work per volume, that leaves the gas
// enough internal energy. An oblique wall can add more kinetic energy in one sweep than it does work.
fn wall_source_weight(advected: State, momentum: real, work: real) -> real {
    let gas = fluid(advected);
    let budget = WALL_COOLING_CAP * gas.spare_energy;
    if budget <= 0.0 {
        return 1.0;
    }
    // A compiler may multiply the two momenta first, so they are brought near 1.
    let own = (1.0 / MASS_UNIT) * vec3(momentum, gas.rho, budget);
    let quadratic = 0.5 * own.x * (own.x / own.y) / own.z;
    let linear = (gas.velocity.x * momentum - work) / budget;
    if max(quadratic, abs(linear)) > 1e18 {
        return 0.0;
    }
    if quadratic + linear <= 1.0 {
        return 1.0;
    }
    let root = sqrt(linear * linear + 4.0 * quadratic);
    if linear >= 0.0 {
        return 2.0 / (linear + root);
    }
    return 0.5 * (root - linear) / quadratic;
}

// The sums over the faces of a group whose mean is `state` and `gas`.
fn face_sums(stage: u32, group: Group, state: State, gas: Fluid, own: Profile) -> FaceSums {
    let lambda = sweep.lambda;
    let u = gas.velocity.x;
    var sums = FaceSums();
    for (var slot = group.cells.x; slot < group.cells.y; slot++) {
        let member = cut_cell(stage, slot);
        // The sweep has measured each flux from that of the member's state, not the group's.
        var own_flux = State();
        var own_volume: real = 0.0;
        if !is_flat(own) && (member.areas.x != member.areas.y || any(member.walled)) {
            let inside = fluid(slot_state(slot));
            let speed = inside.velocity.x;
            let rise = inside.p - gas.p;
            let flux = speed * (slot_state(slot) - state) + (speed - u) * state;
            own_flux = lambda * (flux + source(rise, speed * rise + (speed - u) * gas.p));
            own_volume = lambda * (speed - u);
        }
        for (var side = 0u; side < 2u; side++) {
            let upper = side == 1u;
            let area = select(member.areas.x, member.areas.y, upper);
            if area == 0.0 {
                continue;
            }
            let walled = select(member.walled.x, member.walled.y, upper);
            var flux = slot_excess(slot, side);
            var volume = own_volume;
            if SECOND_ORDER {
                flux += own_flux;
                let offsets = cut_offsets(stage, slot);
                let offset = lambda * select(offsets.faces.x, offsets.faces.y, upper);
                if offset != 0.0 {
                    var gradient = FluxGradient(source(own.gradient[1].w, 0.0), 0.0);
                    if !walled {
                        gradient = flux_gradient_between(own, group_profile(select(offsets.neighbours.x, offsets.neighbours.y, upper)));
                    }
                    flux += offset * gradient.flux;
                    volume += offset * gradient.volume;
                }
            }
            let outward = select(real(-1.0), real(1.0), upper);
            sums.change -= (outward * area) * flux;
            sums.volume -= (outward * area) * volume;
            if walled {
                sums.wave_flux += area * wall_pressure(state, gas, outward * u).y;
                sums.side_force -= outward * area * (head(flux).y + lambda * head(state).y * u);
            }
        }
    }
    return sums;
}

// The pressure of the gas at a piece of wall, the rise by the wave there, and that wave's speed.
fn wall_pressures(stage: u32, state: State, gas: Fluid, own: Profile, wall: AtWall) -> vec3<real> {
    let closing = -(wall.normal.x * wall.relative.x + wall.normal.y * wall.relative.y) + wall.closing_change;
    let wave = wall_pressure(state, gas, closing);
    if is_flat(own) {
        return vec3(gas.p, wave.x - gas.p, wave.y);
    }
    let held = 0.5 * turn(stage) * sweep.lambda * wall.relative.x * own.unbalanced;
    let extra = max(wall.change.w + held, -1.0 / own.scales.w);
    return vec3(gas.p + extra, (1.0 + extra * own.scales.w) * (wave.x - gas.p), wave.y);
}

fn update_group(stage: u32, number: u32) {
    let lambda = sweep.lambda;
    let group = cut_group(stage, number);
    var own = Profile();
    if SECOND_ORDER {
        own = group_profile(number);
    } else {
        own.mean = slot_state(group.cells.x);
    }
    var state = own.mean;
    if is_flat(own) {
        state = floored(state);
    }
    let gas = fluid(state);
    let u = gas.velocity.x;
    let faces = face_sums(stage, group, state, gas, own);
    var change = faces.change;
    var transferred = faces.volume;
    var wave_flux = faces.wave_flux;

    // Momentum and work, from the waves at the walls and from the gradient of pressure.
    var by_waves = real2();
    var by_gradient = real2();
    var displaced = -lambda * group.area_change * u;
    for (var entry = group.pieces.x; entry < group.pieces.y; entry++) {
        let piece = cut_piece(stage, entry);
        let wall = at_wall(stage, entry, gas, own);
        let pressures = wall_pressures(stage, state, gas, own, wall);
        var load = load_beside(gas, pressures.y, pressures.z);
        load.gas_pressure = pressures.x;
        set_piece_load(entry, load);
        wave_flux += abs(piece.area * wall.normal.x) * pressures.z;
        displaced += lambda * piece.area * (u - piece.speed);
        by_waves -= (lambda * piece.area * pressures.y) * real2(1.0, piece.speed);
        by_gradient -= (lambda * piece.area * (pressures.x - gas.p)) * real2(1.0, piece.speed);
        if piece.fraction != 0.0 {
            if stage == 0u {
                let transfer = panel_transfer(piece.panel);
                change -= piece.fraction * transfer.amount;
                transferred -= piece.fraction * transfer.volume;
            } else {
                let transfer = released(piece.panel);
                change += piece.fraction * transfer.amount;
                transferred += piece.fraction * transfer.volume;
            }
        }
    }

    let outflow = ribbon_outflow(stage, stairs_in(stage, group.cells));
    change -= outflow.amount;
    transferred -= outflow.volume;

    // In a narrow gap the full wall pressures would reverse the gas within one sweep.
    var relaxation: real = 1.0;
    if lambda * wave_flux > group.old_volume {
        relaxation = group.old_volume / (lambda * wave_flux);
    }
    change += displaced * with_enthalpy(state, gas);
    change += source((relaxation - 1.0) * faces.side_force + lambda * group.area_change * own.advance.w, 0.0);
    let advected = state + (1.0 / group.new_volume) * change;
    let pushed = (relaxation / group.new_volume) * by_waves + by_gradient / group.new_volume;
    let weight = wall_source_weight(advected, pushed.x, pushed.y);
    let forced = advected + source(weight * pushed.x, weight * pushed.y);

    spread(stage, group, own, add_sources(state, forced, (displaced + transferred) / group.new_volume));
    for (var entry = group.pieces.x; entry < group.pieces.y; entry++) {
        var load = piece_load(entry);
        let applied = weight * relaxation;
        load.pressure = (gas.p + weight * (load.gas_pressure - gas.p)) + applied * load.pressure;
        load.impedance *= applied;
        set_piece_load(entry, load);
    }
}

// Returns the mass and energy that the pocket has gained beyond its fluxes and its walls' work.
fn update_pocket(stage: u32, group: Group) -> State {
    var state = floored(slot_state(group.cells.x));
    var gas = fluid(state);
    var pressure = gas.p;
    var added = State();
    let start = max(group.old_volume, group.new_volume / MAX_EXPANSION);
    var expansion = Expansion();
    if group.pocket == SEALED {
        expansion = expanded(state, group.new_volume / start);
    }
    if expansion.in_range {
        added = (start - group.old_volume) * (state + source(0.0, expansion.pressure));
        state = expansion.state;
        gas = fluid(state);
        pressure = expansion.pressure;
    } else if group.pocket != VENTED {
        let carried = with_enthalpy(state, gas);
        added = (group.new_volume - group.old_volume) * carried;
        for (var index = 2u * group.cells.x; index < 2u * group.cells.y; index++) {
            let member = cut_cell(stage, index / 2u);
            let upper = (index & 1u) == 1u;
            let area = select(member.areas.x, member.areas.y, upper);
            if area > 0.0 && !select(member.walled.x, member.walled.y, upper) {
                let flux = slot_excess(index / 2u, index & 1u) + (sweep.lambda * gas.velocity.x) * carried;
                added += select(-area, area, upper) * flux;
            }
        }
    }
    for (var slot = group.cells.x; slot < group.cells.y; slot++) {
        set_slot_state(slot, state);
    }
    for (var entry = group.pieces.x; entry < group.pieces.y; entry++) {
        set_piece_load(entry, load_beside(gas, pressure, gas.c));
    }
    return added;
}
