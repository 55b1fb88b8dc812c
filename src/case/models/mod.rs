//! The registry of models. A model is one file here and one entry in [`MODELS`].

mod blood;
mod combinations;
mod eos;
mod euler;
mod euler_scheme;
mod fixed;
mod grp;
mod jump;
mod limiter;
mod nozzle;
mod ripa;
mod scalar;
mod steady;
mod two_layer;

use std::sync::Arc;

pub(crate) use combinations::combinations;
pub(super) use fixed::{FixedData, GridFormula};

use super::domain::{Domain, GridRules};
use super::reader::{Key, Kind, Node, Object, Read};
use crate::expression::Expression;
use crate::geometry::WallOrder;
use crate::physics::Model;
use crate::scheme::Scheme;

/// Each model's `type`, its parameters and its [`Rules`].
pub(super) const MODELS: &[Kind<Rules>] = &[
    euler::MODEL,
    scalar::MODEL,
    blood::MODEL,
    two_layer::MODEL,
    nozzle::MODEL,
    ripa::MODEL,
    steady::MODEL,
];

/// The keys that any of the models has. A key that several have appears once for each.
pub(super) fn of_every_model(keys: impl Fn(&Rules) -> Vec<Key>) -> Vec<Key> {
    MODELS.iter().flat_map(|model| keys(&model.with)).collect()
}

/// What the shared parts of the reader and the schema need to know of a model.
pub(super) struct Rules {
    /// Every name that its states can have, in any of its forms.
    pub state: &'static [Variable],
    /// Its keys of `scheme`, beside `cfl` and `splitting`.
    pub scheme: &'static [Key],
    /// How many directions its grid may have.
    pub dimensions: &'static [usize],
    /// The dimensions in which it takes bodies.
    pub bodies: &'static [usize],
    /// Whether the grid may be cylindrical, spherical or axial.
    pub symmetry: bool,
    /// Whether a side may be a `wall`.
    pub walls: bool,
    /// Whether a side may be a `pressure` outlet.
    pub pressure_outlet: bool,
    /// Whether a side may be `ambient` or a `reservoir`.
    pub atmosphere: bool,
    /// Whether it is marched along x, with a grid in y and z, and `march` in place of `time`.
    pub marched: bool,
    pub read: fn(&Request) -> Read<Setup>,
}

impl Rules {
    /// The grids that the model accepts.
    pub fn grid(&self) -> GridRules {
        GridRules { dimensions: self.dimensions, symmetry: self.symmetry, marched: self.marched }
    }
}

/// A name that layers and inflows can give a value to.
pub(super) struct Variable {
    pub name: &'static str,
    pub about: &'static str,
    /// What it is where no layer gives it; `None` if it must be given.
    pub default: Option<f64>,
}

impl Variable {
    pub const fn needed(name: &'static str, about: &'static str) -> Self {
        Self { name, about, default: None }
    }

    pub const fn or(name: &'static str, default: f64, about: &'static str) -> Self {
        Self { name, about, default: Some(default) }
    }
}

/// What a model's reader is handed.
pub(super) struct Request<'a> {
    /// The `model` object, with the keys of the model's [`Kind`].
    pub model: &'a Object<'a>,
    /// The `scheme` object, with the keys of [`Rules::scheme`].
    pub scheme: &'a Object<'a>,
    pub domain: &'a Domain,
    /// The list of bodies, if there are any.
    pub bodies: Option<&'a Node>,
    /// Whether any layer or inflow gives this variable.
    pub mentions: &'a dyn Fn(&str) -> bool,
}

impl Request<'_> {
    /// Reads a parameter of the model, and warns if it has to take the `usual` value.
    pub fn assumed(&self, name: &str, usual: f64, read: fn(&Node) -> Read<f64>) -> Read<f64> {
        if self.model.get(name).is_none() {
            self.model
                .node
                .place
                .warn((format!("no `{name}` is given"), format!("{usual} is assumed")));
        }
        self.model.or(name, usual, read)
    }
}

/// A scheme, or the way to one.
pub(super) enum Plan {
    Ready(Arc<dyn Scheme>),
    /// Made from the least and the largest initial or inflow value of the first variable.
    ForRange(Box<BuildForRange>),
}

type BuildForRange = dyn FnOnce([f64; 2]) -> Read<Arc<dyn Scheme>>;

/// What a model's reader makes of a case. Start from [`Setup::new`].
pub(super) struct Setup {
    pub model: Arc<dyn Model>,
    /// It may have failed alone, so that the layers are still checked against the model.
    pub scheme: Read<Plan>,
    /// The default Courant number. With bodies the default is at most 0.5.
    pub cfl: f64,
    /// The largest Courant number that is accepted.
    pub most_cfl: f64,
    pub walls: WallOrder,
    pub gravity: [f64; 2],
    pub fixed: Option<FixedData>,
    pub stand_in: Option<StandIn>,
}

impl Setup {
    pub fn new(model: impl Model + 'static, scheme: Read<impl Scheme + 'static>, cfl: f64) -> Self {
        Self::shared(Arc::new(model), scheme.map(|scheme| Arc::new(scheme) as _), cfl)
    }

    /// As [`Setup::new`], for a model that chooses between schemes of several types.
    pub fn shared(model: Arc<dyn Model>, scheme: Read<Arc<dyn Scheme>>, cfl: f64) -> Self {
        Self::planned(model, scheme.map(Plan::Ready), cfl)
    }

    /// As [`Setup::shared`], for a scheme that may have to wait for the case's data.
    pub fn planned(model: Arc<dyn Model>, scheme: Read<Plan>, cfl: f64) -> Self {
        Self {
            model,
            scheme,
            cfl,
            most_cfl: 1.0,
            walls: WallOrder::First,
            gravity: [0.0; 2],
            fixed: None,
            stand_in: None,
        }
    }
}

/// A variable that may be given in place of one of the model's own, as `p` for `rho`.
/// A gas needs none for `T`.
#[derive(Clone, Debug)]
pub(super) struct StandIn {
    pub name: &'static str,
    pub replaces: &'static str,
    /// The replaced variable as a formula of this one; see [`Expression::spelt`] and
    /// [`Expression::of`].
    pub formula: Expression,
}
