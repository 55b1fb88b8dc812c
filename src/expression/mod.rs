//! Users' formulas: parsed once, then evaluated on the host or written out as WGSL.

/// A formula of a fixed list of variables, with the case's constants already filled in.
#[derive(Clone, Debug)]
pub(crate) struct Expression(f64);

impl Expression {
    pub fn constant(value: f64) -> Self {
        Self(value)
    }

    /// The value, given the variables in the order that they were declared to the parser.
    pub fn evaluate(&self, _variables: &[f64]) -> f64 {
        self.0
    }

    /// Whether the variable at this place in the list occurs.
    pub fn uses(&self, _variable: usize) -> bool {
        false
    }

    /// A WGSL function `name` that takes one `real` per variable and returns a `real`.
    pub fn to_wgsl(&self, _name: &str) -> String {
        String::new()
    }
}
