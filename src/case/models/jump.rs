//! What the `nozzle` and `ripa` models of a case share.

use super::{FixedData, GridFormula, limiter};
use crate::case::reader::{Form, Key, Object, Read, names};
use crate::physics::jump::{Reconstructor, Slopes};
use crate::physics::{Fixed, Limiter};

const SLOPE_KINDS: [(&str, Slopes); 2] =
    [("balanced", Slopes::Balanced), ("paper", Slopes::Conserved)];

pub(super) const SLOPES: Key = Key::optional(
    "slopes",
    Form::Choice(|| names(&SLOPE_KINDS)),
    "`balanced` slopes vanish in steady flow. `paper` limits the conserved variables, and is of \
     first order where the area or the bottom varies smoothly.",
);

/// The slopes of the method `van-leer` if `sloped`, and otherwise none.
pub(super) fn read_reconstruction(scheme: &Object, sloped: bool) -> Read<Reconstructor> {
    if !sloped {
        unused(scheme, &["limiter", "alpha", "slopes"], "van-leer");
        return Ok(Reconstructor { slopes: Slopes::Balanced, limiter: Limiter::Flat });
    }
    let slopes = scheme.or("slopes", "balanced", |node| node.choice(&SLOPE_KINDS));
    let limiter = limiter::read(scheme, Limiter::VanLeer);
    Ok(Reconstructor { slopes: slopes?, limiter: limiter? })
}

/// Warns of keys that only another `method` reads. They are not refused, so that `--set` can try
/// each method on one case.
pub(super) fn unused(scheme: &Object, keys: &[&str], method: &str) {
    for node in keys.iter().filter_map(|key| scheme.get(key)) {
        node.place.warn(format!("this has no effect: only the method `{method}` uses it"));
    }
}

/// An area or a bottom that is constant in each cell.
pub(super) fn levels(name: &'static str, profile: GridFormula) -> FixedData {
    FixedData::new(name, move |cell| {
        let level = profile.mean(cell);
        Fixed { lower: level, upper: level, centre: level }
    })
}
