//! How a model describes its fields to frames, probes, pictures and the report.

use std::sync::Arc;

use super::{Fixed, State};

/// What a field measures, as far as anything outside its model needs to know.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dimension {
    /// A pure number of order one.
    One,
    Density,
    Velocity,
    Pressure,
    /// A pressure times a time.
    Impulse,
    /// A velocity over a length.
    Vorticity,
    Other,
}

/// One quantity that has a value in every cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Field {
    /// As in case files and frames.
    pub name: &'static str,
    /// In words; empty if the symbol says all.
    pub label: &'static str,
    pub symbol: &'static str,
    pub dimension: Dimension,
    /// The direction of the grid that it is a component along, if it is one.
    pub axis: Option<usize>,
    /// The field that is drawn beneath it as the ground.
    pub ground: Option<&'static str>,
}

impl Field {
    pub const DENSITY: Self = Self::new("rho", "Density", "ρ", Dimension::Density);
    pub const PRESSURE: Self = Self::new("p", "Pressure", "p", Dimension::Pressure);
    pub const VELOCITIES: [Self; 3] =
        [Self::velocity("u").along(0), Self::velocity("v").along(1), Self::velocity("w").along(2)];
    pub const SPEED: Self = Self::new("speed", "Speed", "q", Dimension::Velocity);
    pub const MACH: Self = Self::new("mach", "Mach number", "M", Dimension::One);
    pub const DEPTH: Self = Self::new("h", "Depth", "h", Dimension::Other);
    /// The curl of the velocity, for any model that has one along both directions of a 2-D grid.
    pub const VORTICITY: Self = Self::new("vorticity", "Vorticity", "ω", Dimension::Vorticity);

    pub const fn new(
        name: &'static str,
        label: &'static str,
        symbol: &'static str,
        dimension: Dimension,
    ) -> Self {
        Self { name, label, symbol, dimension, axis: None, ground: None }
    }

    pub const fn velocity(name: &'static str) -> Self {
        Self::new(name, "Velocity", name, Dimension::Velocity)
    }

    pub const fn along(self, axis: usize) -> Self {
        Self { axis: Some(axis), ..self }
    }

    /// The label and the symbol together, as in "Density ρ".
    pub fn title(&self) -> String {
        format!("{} {}", self.label, self.symbol).trim_start().to_owned()
    }

    /// Whether it changes sign in a mirror across this direction.
    pub fn is_odd(&self, axis: usize) -> bool {
        self.dimension == Dimension::Vorticity || self.axis == Some(axis)
    }
}

/// A field that follows from a cell's values and fixed data.
#[derive(Clone)]
pub(crate) struct Derived {
    pub field: Field,
    formula: Arc<dyn Fn(State, Fixed) -> f64 + Send + Sync>,
}

impl Derived {
    pub fn new(
        field: Field,
        formula: impl Fn(State, Fixed) -> f64 + Send + Sync + 'static,
    ) -> Self {
        Self { field, formula: Arc::new(formula) }
    }

    pub fn at(&self, values: State, fixed: Fixed) -> f64 {
        (self.formula)(values, fixed)
    }
}
