//! What to do when an MPI launcher has started several copies of the program.

/// The variables in which Open MPI, MPICH with its relatives, and Slurm's `srun` give the count of
/// ranks and a process's own rank.
const ANNOUNCEMENTS: [[&str; 2]; 4] = [
    ["OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_RANK"],
    ["PMI_SIZE", "PMI_RANK"],
    ["MV2_COMM_WORLD_SIZE", "MV2_COMM_WORLD_RANK"],
    ["SLURM_STEP_NUM_TASKS", "SLURM_PROCID"],
];

/// The count of ranks and this one's place among them, if there are several.
fn several_ranks() -> Option<[usize; 2]> {
    let number = |name| std::env::var(name).ok()?.parse().ok();
    let announced = ANNOUNCEMENTS
        .iter()
        .find_map(|[size, rank]| Some([number(size)?, number(rank).unwrap_or(0)]));
    announced.filter(|&[size, _]| size > 1)
}

/// Runs `command` once, however many copies were started, and returns this copy's exit code.
#[cfg(feature = "mpi")]
pub(super) fn once(command: impl FnOnce() -> u8) -> u8 {
    // A rank that cannot catch signals is ended by them, and the launcher then ends the rest.
    let listen = |stop: &_| drop(super::run::catch_signals(stop));
    if several_ranks().is_some() {
        crate::simulation::ranks::launch(listen, command)
    } else {
        command()
    }
}

/// Runs `command`, unless that would put several copies of one run into one folder.
#[cfg(not(feature = "mpi"))]
pub(super) fn once(command: impl FnOnce() -> u8) -> u8 {
    match several_ranks() {
        None => return command(),
        Some([size, 0]) => note!(
            "error: machstem was started as {size} MPI ranks, but this build has no MPI\n\
             help: start it alone, or build it with `cargo build --release --features mpi`"
        ),
        // A launcher ends all ranks when one fails, so rank 0 is given time to speak.
        Some(_) => std::thread::sleep(std::time::Duration::from_millis(500)),
    }
    super::BAD_INPUT
}
