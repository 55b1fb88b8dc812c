//! What to do when an MPI launcher has started several copies of the program.

/// The variables in which a launcher gives a process its rank, and the count of ranks.
struct Launcher {
    rank: &'static str,
    size: Option<&'static str>,
    /// Whether Slurm sets them too, and so an interactive shell of its may pass them on.
    from_slurm: bool,
}

/// Open MPI, MPICH with its relatives, MVAPICH, Slurm's `srun`, Cray's PALS and any PMIx server.
/// The last two give no count, so they come after those that might.
const LAUNCHERS: [Launcher; 6] = [
    Launcher {
        rank: "OMPI_COMM_WORLD_RANK",
        size: Some("OMPI_COMM_WORLD_SIZE"),
        from_slurm: false,
    },
    Launcher { rank: "PMI_RANK", size: Some("PMI_SIZE"), from_slurm: true },
    Launcher { rank: "MV2_COMM_WORLD_RANK", size: Some("MV2_COMM_WORLD_SIZE"), from_slurm: false },
    Launcher { rank: "SLURM_PROCID", size: Some("SLURM_STEP_NUM_TASKS"), from_slurm: true },
    Launcher { rank: "PALS_RANKID", size: None, from_slurm: false },
    Launcher { rank: "PMIX_RANK", size: None, from_slurm: true },
];

/// This process's place in a job that has, or may have, several ranks.
#[derive(Debug, PartialEq)]
struct Place {
    rank: usize,
    size: Option<usize>,
}

/// Looks up the number in a variable of the environment.
type Variables<'a> = &'a dyn Fn(&str) -> Option<usize>;

/// Whether the process was started from the shell of `srun --pty`, whose other tasks do not run it.
///
/// A further `srun` from that shell inherits the port, so the step's own task is looked at too: it
/// must be another process than this, and not one that is known to have no terminal.
fn in_slurm_shell(number: Variables) -> bool {
    let is_shell = |task: usize| {
        let input = std::fs::read_link(format!("/proc/{task}/fd/0"));
        task != std::process::id() as usize
            && input.ok().is_none_or(|input| input.starts_with("/dev/pts"))
    };
    number("SLURM_PTY_PORT").is_some() && number("SLURM_TASK_PID").is_none_or(is_shell)
}

/// `None` if the process is alone.
fn place(number: Variables) -> Option<Place> {
    // MPICH's own launcher shares its variables with Slurm, but adds this one.
    let inherited = in_slurm_shell(number) && number("MPI_LOCALNRANKS").is_none();
    let mut launchers = LAUNCHERS.iter().filter(|launcher| !(inherited && launcher.from_slurm));
    let found = launchers.find_map(|&Launcher { rank, size, .. }| match size {
        Some(size) => Some(Place { rank: number(rank).unwrap_or(0), size: Some(number(size)?) }),
        None => Some(Place { rank: number(rank)?, size: None }),
    });
    found.filter(|place| place.size.is_none_or(|size| size > 1))
}

fn from_environment(name: &str) -> Option<usize> {
    std::env::var(name).ok()?.parse().ok()
}

/// Runs `command` once, however many copies were started, and returns this copy's exit code.
#[cfg(feature = "mpi")]
pub(super) fn once(_fills_a_folder: bool, command: impl FnOnce() -> u8) -> u8 {
    // A rank that cannot catch signals is ended by them, and the launcher then ends the rest.
    let listen = |stop: &_| drop(super::run::catch_signals(stop));
    if place(&from_environment).is_some() {
        crate::simulation::ranks::launch(listen, command)
    } else {
        command()
    }
}

/// Runs `command`, unless that would have several copies fill one folder of results.
#[cfg(not(feature = "mpi"))]
pub(super) fn once(fills_a_folder: bool, command: impl FnOnce() -> u8) -> u8 {
    let shares_its_node = from_environment("PALS_LOCAL_SIZE").is_some_and(|count| count > 1);
    let started_as = match place(&from_environment).filter(|_| fills_a_folder) {
        None => return command(),
        // It may be the only rank. If it is not, the others refuse.
        Some(Place { rank: 0, size: None }) if !shares_its_node => return command(),
        Some(Place { rank: 0, size: Some(size) }) => format!("{size} MPI ranks"),
        Some(Place { rank, size: None }) => format!("rank {rank} of several MPI ranks"),
        Some(_) => {
            // A launcher ends all ranks when one fails, so rank 0 is given time to speak.
            std::thread::sleep(std::time::Duration::from_millis(500));
            return super::BAD_INPUT;
        }
    };
    note!(
        "error: machstem was started as {started_as}, but this build has no MPI\n\
         help: start it alone, or build it with `cargo build --release --features mpi`"
    );
    super::BAD_INPUT
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The rank and the size that variables such as "A=1 B=2" announce.
    fn announced(variables: &str) -> Option<(usize, Option<usize>)> {
        let number = |name: &str| {
            let mut pairs = variables.split(' ').filter_map(|pair| pair.split_once('='));
            pairs.find(|pair| pair.0 == name)?.1.parse().ok()
        };
        place(&number).map(|place| (place.rank, place.size))
    }

    #[test]
    fn every_launcher_is_noticed() {
        for (variables, expected) in [
            ("", None),
            ("OMPI_COMM_WORLD_SIZE=1 PMIX_RANK=0", None),
            ("OMPI_COMM_WORLD_SIZE=3 OMPI_COMM_WORLD_RANK=2 PMIX_RANK=2", Some((2, Some(3)))),
            ("SLURM_STEP_NUM_TASKS=4 SLURM_PROCID=1 PMIX_RANK=1", Some((1, Some(4)))),
            // The script of a batch job is no step.
            ("SLURM_NTASKS=4 SLURM_PROCID=0", None),
            ("PALS_RANKID=5 PMI_RANK=5 PMI_SIZE=8", Some((5, Some(8)))),
            ("PALS_RANKID=5", Some((5, None))),
            ("SLURM_PROCID=0 PMIX_RANK=3", Some((3, None))),
        ] {
            assert_eq!(announced(variables), expected, "{variables}");
        }
    }

    #[test]
    fn a_slurm_shell_is_alone_until_it_starts_a_launcher() {
        let shell = "SLURM_PTY_PORT=4000 SLURM_STEP_NUM_TASKS=4 SLURM_PROCID=0 PMIX_RANK=0";
        let with = |more: &str| announced(&format!("{shell} {more}"));
        assert_eq!(with("PMI_SIZE=4"), None);
        assert_eq!(with("OMPI_COMM_WORLD_SIZE=2"), Some((0, Some(2))));
        assert_eq!(with("PMI_SIZE=2 MPI_LOCALNRANKS=2"), Some((0, Some(2))));
        assert_eq!(with(&format!("SLURM_TASK_PID={}", std::process::id())), Some((0, Some(4))));
    }
}
