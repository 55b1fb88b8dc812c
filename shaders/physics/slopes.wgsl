// Slopes that are limited variable by variable. Twin: `physics/slopes.rs`.

fn slopes_across(before: real4, here: real4, after: real4, kept: real4, flags: u32) -> real4 {
    if (flags & (CLOSED | DRY)) != 0u {
        return real4();
    }
    let behind = here - before;
    let ahead = after - here;
    let outside = (flags & (GHOST | MIRRORED)) == GHOST;
    let remembers = KEPT_SLOPES && !sweep.fresh && !outside;
    return limit(behind, select(0.5 * (behind + ahead), kept, remembers), ahead);
}
