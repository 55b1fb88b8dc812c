//! What a user is told of a run's repairs, and of states that its model should not be trusted with.

use crate::digits::significant;
use crate::output::Summary;

/// Past this fraction of a total, repairs affect the answer.
const HARMLESS_AMOUNT: f64 = 1e-3;
/// Fallbacks are mentioned past this many, and this fraction of all cell updates.
const HARMLESS_FALLBACKS: (u64, f64) = (100, 1e-3);

fn percent(fraction: f64) -> String {
    format!("{} %", significant(100.0 * fraction, 2))
}

/// Floors and pockets, with what they added as a share of the totals.
fn of_amounts(summary: &Summary) -> Option<String> {
    let (repairs, totals) = (summary.repairs, &summary.totals);
    let counts = [
        (repairs.floors, "floors on density or pressure"),
        (repairs.pockets, "repairs of sealed pockets"),
    ];
    let counts =
        counts.iter().filter(|kind| kind.0 > 0).map(|(count, kind)| format!("{count} {kind}"));
    let counts = Vec::from_iter(counts).join(" and ");
    // An open domain may fill or empty, so the larger total counts. What was added is no part of it.
    let share = |(name, added): (&'static str, f64)| {
        let (first, last) = (totals.initial.get(name)?, totals.last.get(name)? - added);
        Some((name, if added == 0.0 { 0.0 } else { added / first.abs().max(last.abs()) }))
    };
    let shares = [("mass", repairs.mass), ("energy", repairs.energy)].map(share);
    let shares = Vec::from_iter(shares.into_iter().flatten());
    let changes = shares.iter().map(|&(name, share)| format!("the {name} by {}", percent(share)));
    let changes = Vec::from_iter(changes).join(" and ");
    let text = format!("warning: the run needed {counts}, which changed {changes}");
    if shares.iter().all(|(_, share)| share.abs() <= HARMLESS_AMOUNT) {
        return (!counts.is_empty()).then(|| format!("{text}: too little to affect the totals"));
    }
    let remedy = match repairs.floors {
        0 => "refine the grid where bodies close on the gas, or stop them short of each other",
        _ => "try a lower `scheme.cfl`, the limiter `minmod`, `--precision f64` or a finer grid",
    };
    Some(format!("{text}. The answer is affected\nhelp: {remedy}"))
}

fn of_fallbacks(summary: &Summary) -> Option<String> {
    let updates = summary.cells.iter().product::<usize>() as f64 * summary.steps as f64;
    let (count, (least, least_fraction)) = (summary.repairs.fallbacks, HARMLESS_FALLBACKS);
    (count > least && count as f64 > least_fraction * updates).then(|| {
        format!(
            "warning: the run needed {count} fallbacks to a safer flux or solver, in {} of its \
             cell updates. They keep the totals, but may smear the flow",
            percent(count as f64 / updates)
        )
    })
}

fn of_tension(tension: f64) -> Option<String> {
    (tension > 0.0).then(|| {
        format!(
            "warning: the pressure fell to {}. Under such tension a liquid would cavitate and a \
             solid might spall, but this model does neither\n\
             help: trust the flow only until the pressure first turns negative",
            significant(-tension, 3)
        )
    })
}

/// `tension` is the largest negative pressure of the run.
pub(super) fn warnings(summary: &Summary, tension: f64) -> impl Iterator<Item = String> {
    [of_amounts(summary), of_fallbacks(summary), of_tension(tension)].into_iter().flatten()
}
