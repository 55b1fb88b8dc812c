//! Vectors and matrices over a rigid body's three degrees of freedom.

/// A value for x, for y and for the angle.
pub(super) type Triple = [f64; 3];
pub(super) type Matrix = [Triple; 3];

pub(super) fn inner(a: Triple, b: Triple) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

pub(super) fn times(matrix: &Matrix, vector: Triple) -> Triple {
    matrix.map(|row| inner(row, vector))
}
