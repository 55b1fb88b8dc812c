//! Vectors and matrices over a rigid body's three degrees of freedom.

/// A value for x, for y and for the angle.
pub(super) type Vector3 = [f64; 3];
pub(super) type Matrix3 = [Vector3; 3];

pub(super) fn dot3(a: Vector3, b: Vector3) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// a + weight b.
pub(super) fn add_scaled(a: Vector3, weight: f64, b: Vector3) -> Vector3 {
    [0, 1, 2].map(|k| a[k] + weight * b[k])
}

/// Adds weight a aᵀ to a matrix.
pub(super) fn add_outer(matrix: &mut Matrix3, weight: f64, a: Vector3) {
    *matrix = [0, 1, 2].map(|i| add_scaled(matrix[i], weight * a[i], a));
}

pub(super) fn multiply(matrix: &Matrix3, vector: Vector3) -> Vector3 {
    matrix.map(|row| dot3(row, vector))
}
