//! One run over several MPI ranks.
//!
//! Rank 0 runs the command as a single process would. Its backend passes every call on to the
//! other ranks, which do nothing but hold their rows and sweep them.

mod leader;
mod wire;
mod worker;

use std::ops::Range;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, OnceLock};

use mpi::topology::SimpleCommunicator;
use mpi::traits::Communicator;

pub(super) use self::leader::open;
use self::wire::Order;
use crate::backend::split_rows;
use crate::case::Case;

/// This process's place among the ranks.
#[derive(Debug)]
pub(crate) struct Team {
    rank: usize,
    size: usize,
    /// The same among the ranks on this machine.
    local_rank: usize,
    local_size: usize,
    /// Set by a signal. On rank 0 it is also set once another rank has had one.
    pub stop: Arc<AtomicBool>,
}

static TEAM: OnceLock<Team> = OnceLock::new();

/// The ranks, if this process is one of several.
pub(crate) fn team() -> Option<&'static Team> {
    TEAM.get()
}

impl Team {
    /// The ranks that share the rows of `case`: all, unless there are too few rows for that.
    pub fn sharing(&self, case: &Case) -> usize {
        let enough =
            case.grid.dimensions == 2 && case.grid.cells[1] >= self.size * case.scheme.margin();
        if enough { self.size } else { 1 }
    }

    /// The fraction of the grid's memory that this machine needs.
    pub fn local_share(&self, case: &Case) -> f64 {
        (self.local_size as f64 / self.sharing(case) as f64).min(1.0)
    }

    /// Each rank's rows.
    fn parts(&self, rows: usize) -> Vec<Range<usize>> {
        split_rows(0..rows, self.size).collect()
    }
}

/// Makes a panic end every rank. Unwinding would enter calls that wait for the other ranks, while
/// those wait for this one.
fn abort_on_panic() {
    let (print, caller) = (std::panic::take_hook(), std::thread::current().id());
    std::panic::set_hook(Box::new(move |panic| {
        print(panic);
        if std::thread::current().id() == caller {
            wire::abort("machstem met an internal error");
        }
        // No other thread may call MPI. A launcher ends the job when a rank leaves unfinalised.
        std::process::exit(1);
    }));
}

/// Runs `command` on rank 0 while the others serve it, and returns its exit code there.
/// `listen` makes signals set a flag.
pub(crate) fn launch(listen: impl FnOnce(&Arc<AtomicBool>), command: impl FnOnce() -> u8) -> u8 {
    // Only this thread ever calls MPI.
    let Some(_universe) = mpi::initialize_with_threading(mpi::Threading::Funneled) else {
        return command();
    };
    let world = SimpleCommunicator::world();
    if world.size() == 1 {
        return command();
    }
    abort_on_panic();
    let machine = world.split_shared(world.rank());
    let [rank, size, local_rank, local_size] =
        [world.rank(), world.size(), machine.rank(), machine.size()].map(|n| n as usize);
    let team =
        TEAM.get_or_init(|| Team { rank, size, local_rank, local_size, stop: Arc::default() });
    if rank > 0 {
        listen(&team.stop);
        worker::serve(team);
        // Were this to fail too, the launcher might end rank 0 before its message is out.
        return 0;
    }
    let code = command();
    wire::announce(&Order::Exit);
    code
}

#[cfg(test)]
mod tests {
    use std::process::Command;

    /// Says where [`one_rank_of_a_job`] is to panic.
    const PLACE: &str = "MACHSTEM_TEST_PANIC";

    #[test]
    #[ignore = "`a_panic_on_one_rank_ends_all` starts it under mpirun"]
    fn one_rank_of_a_job() {
        let Ok(place) = std::env::var(PLACE) else { return };
        let fail_in = |here: &str| assert!(place != here, "a panic in the {here}");
        let work = || {
            fail_in("leader");
            std::thread::scope(|scope| drop(scope.spawn(|| fail_in("thread"))));
            // Waits for a rank that has nothing to report, as a step waits for one that has failed.
            super::wire::receive_report(1).map_or(1, |()| 0)
        };
        super::launch(|_| fail_in("worker"), work);
    }

    #[test]
    fn a_panic_on_one_rank_ends_all() {
        let flags = "--allow-run-as-root --oversubscribe --timeout 120 --host localhost:2 -n 2 \
            --mca btl self,vader --mca pml ob1 --mca oob_tcp_if_include lo --mca mpi_yield_when_idle 1";
        for place in ["leader", "worker", "thread"] {
            let output = Command::new("mpirun")
                .args(flags.split_whitespace())
                .arg(std::env::current_exe().unwrap())
                .args(["one_rank_of_a_job", "--ignored", "--nocapture"])
                .env(PLACE, place)
                .output()
                .unwrap();
            let said = String::from_utf8_lossy(&output.stderr);
            // The launcher's time limit would give another code.
            assert_eq!(output.status.code(), Some(1), "{place}: {said}");
            assert!(said.contains(&format!("a panic in the {place}")), "{said}");
        }
    }
}
