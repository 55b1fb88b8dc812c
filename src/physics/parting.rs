//! Streams that part, in models that have no vacuum. Twin: `physics/parting.wgsl`.

use super::State;

/// Cells that part stop the run only below this fraction of the largest initial area or depth.
pub(crate) const NEARLY_EMPTY: f64 = 1e-4;

/// A cell's slopes, in a model that has no vacuum.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reconstruction {
    pub slope: State,
    /// Whether the initial data on the cell's two sides part so fast that they open a vacuum.
    /// Later on that proves nothing: averages in a strong rarefaction part when the flow does not.
    pub opens_vacuum: bool,
}

/// Rusanov's flux, for a face whose sides part at half the speed that opens a vacuum, or more. Its
/// friction slows the two cells. With the exact flux they would keep their speed and drain.
pub(crate) fn rusanov(states: [State; 2], fluxes: [State; 2], speed: f64) -> State {
    0.5 * ((fluxes[0] + fluxes[1]) - speed * (states[1] - states[0]))
}
