//! What a set of equations tells the case reader and the output about its variables.

use std::fmt::Debug;

use super::{Accumulated, Derived, Field, Fixed, Pattern, State, Trial};

/// Why some values are not a state of the model.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Unphysical {
    /// The variable to blame, by its name in case files.
    pub variable: &'static str,
    /// In the user's terms, such as "the pressure must be positive, but it is -1".
    pub reason: String,
}

/// The exact solution of a Riemann problem: the model's variables on the ray x/t.
pub(crate) type RiemannSolution = Box<dyn Fn(f64) -> State + Send + Sync>;

/// What a cell and its neighbours along one direction kept in place of slopes in the last step.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Kept {
    /// `None` beyond the grid.
    pub before: Option<State>,
    pub here: State,
    pub after: Option<State>,
    /// The cell width along the direction.
    pub h: f64,
}

/// A system of conservation laws, apart from any scheme for it.
///
/// "Values" are the variables that users read and write, in the order of [`Model::variables`].
pub(crate) trait Model: Debug + Send + Sync {
    /// What each of the values is. In 1-D they leave out `v`.
    fn fields(&self) -> Vec<Field>;

    /// The names of the values, as in case files and frames.
    fn variables(&self) -> Vec<&'static str> {
        self.fields().iter().map(|field| field.name).collect()
    }

    /// The conserved variables for some values, or why there are none.
    fn conserved(&self, values: State, fixed: Fixed) -> Result<State, Unphysical>;

    /// The values of a conserved state. Never fails: a bad state gives bad values.
    fn values(&self, state: State, fixed: Fixed) -> State;

    /// The names of the conserved totals, such as `mass`, each with its component of the state.
    fn totals(&self) -> Vec<(&'static str, usize)>;

    /// Whether [`Fixed::centre`] is the area of a duct.
    fn has_areas(&self) -> bool {
        false
    }

    /// Further pointwise fields, such as `mach`.
    fn derived(&self) -> Vec<Derived> {
        Vec::new()
    }

    /// The field that tells most about a flow.
    fn leading_field(&self) -> &'static str {
        self.fields()[0].name
    }

    /// Fields that describe the last step, and so are stored in frames.
    fn indicators(&self) -> Vec<Field> {
        Vec::new()
    }

    /// A cell's [`Model::indicators`], from what was kept along each direction of the grid.
    fn indicate(&self, _directions: &[Kept]) -> State {
        State::ZERO
    }

    /// What users call the grid's two directions and the time. A marched flow has y, z and x.
    fn coordinates(&self) -> [&'static str; 3] {
        ["x", "y", "t"]
    }

    /// The exact solution between two sets of values, if the model knows it.
    fn riemann(&self, _left: (State, Fixed), _right: (State, Fixed)) -> Option<RiemannSolution> {
        None
    }

    /// The waves of [`Model::riemann`] and the states between them, or why there are none.
    fn pattern(&self, _left: (State, Fixed), _right: (State, Fixed)) -> Result<Pattern, String> {
        Err("this model has no exact Riemann solver".into())
    }

    /// Which construction gave [`Model::pattern`], in words, if the model has several.
    fn construction(&self, _left: (State, Fixed), _right: (State, Fixed)) -> Option<String> {
        None
    }

    /// The solvers that `riemann --compare` tries. The first is exact and the measure of the rest.
    fn solvers(&self) -> Vec<&'static str> {
        Vec::new()
    }

    /// One solve by one of [`Model::solvers`]; `None` if it fails on these values.
    fn trial(&self, _solver: &str, _left: (State, Fixed), _right: (State, Fixed)) -> Option<Trial> {
        None
    }

    /// The thermodynamics, if the model describes a gas.
    fn gas(&self) -> Option<&dyn Gas> {
        None
    }
}

impl dyn Model + '_ {
    /// What a cell's volume is multiplied by in totals.
    pub fn volume_factor(&self, fixed: Fixed) -> f64 {
        if self.has_areas() { fixed.centre } else { 1.0 }
    }

    /// The derived field of this name.
    pub fn find_derived(&self, name: &str) -> Option<Derived> {
        self.derived().into_iter().find(|derived| derived.field.name == name)
    }

    /// The velocities along the two directions of a 2-D grid, if the model has both.
    pub fn plane_velocities(&self) -> Option<[&'static str; 2]> {
        let fields = self.fields();
        let along = |axis| Some(fields.iter().find(|field| field.axis == Some(axis))?.name);
        Some([along(0)?, along(1)?])
    }

    /// Every field that a picture can show on a grid of so many dimensions.
    pub fn all_fields(&self, dimensions: usize) -> Vec<Field> {
        let mut fields = self.fields();
        fields.extend(self.derived().iter().map(|derived| derived.field));
        fields.extend(self.indicators());
        fields
            .extend(self.plane_velocities().filter(|_| dimensions == 2).map(|_| Field::VORTICITY));
        fields.extend(Accumulated::EVERY.fields().filter(|_| self.gas().is_some()));
        fields
    }
}

/// What the keys `T`, `shock` and `energy` of a case need. All states are the model's values.
pub(crate) trait Gas {
    /// The pressure at a density and temperature; `None` if the gas has no temperature.
    /// Of `values`, only the composition is read.
    fn pressure_at(&self, rho: f64, temperature: f64, values: State) -> Option<f64>;

    /// The density at a pressure and temperature; `None` if the gas has no temperature.
    fn density_at(&self, p: f64, temperature: f64, values: State) -> Option<f64>;

    /// `values` with the pressure that gives this internal energy per volume.
    fn with_internal_energy(&self, values: State, energy: f64) -> State;

    /// The state behind a shock that runs toward +x into `ahead` at this Mach number.
    fn behind_shock(&self, ahead: State, mach: f64) -> Result<State, Unphysical>;
}
