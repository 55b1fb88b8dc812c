//! The coordinate systems of DXF entities and blocks.

pub(super) type Vector = [f64; 3];

pub(super) const UP: Vector = [0.0, 0.0, 1.0];

pub(super) fn cross(a: Vector, b: Vector) -> Vector {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

/// `None` for a vector of no length.
pub(super) fn unit(a: Vector) -> Option<Vector> {
    let size = a[0].hypot(a[1]).hypot(a[2]);
    size.is_normal().then(|| a.map(|x| x / size))
}

/// An affine map from an entity's own coordinates to the drawing's.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    axes: [Vector; 3],
    origin: Vector,
}

impl Frame {
    pub const WORLD: Self = Self { axes: [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], UP], origin: [0.0; 3] };

    pub fn vector(&self, vector: Vector) -> Vector {
        [0, 1, 2].map(|c| (0..3).map(|k| vector[k] * self.axes[k][c]).sum())
    }

    pub fn point(&self, point: Vector) -> Vector {
        let offset = self.vector(point);
        [0, 1, 2].map(|c| self.origin[c] + offset[c])
    }

    fn with_axes(&self, axes: [Vector; 3]) -> Self {
        Self { axes: axes.map(|axis| self.vector(axis)), ..*self }
    }

    /// The object coordinate system for a unit extrusion direction, by the format's "arbitrary
    /// axis algorithm". A mirrored entity has the direction (0, 0, -1), which reverses x.
    pub fn extruded(&self, normal: Vector) -> Self {
        let is_near_z = normal[0].abs().max(normal[1].abs()) < 1.0 / 64.0;
        let across = cross(if is_near_z { [0.0, 1.0, 0.0] } else { UP }, normal);
        let x = unit(across).unwrap_or(across);
        self.with_axes([x, cross(normal, x), normal])
    }

    pub fn shifted(&self, to: Vector) -> Self {
        Self { origin: self.point(to), ..*self }
    }

    pub fn turned(&self, degrees: f64) -> Self {
        // A quarter turn is to leave edges exactly along the axes.
        let exact = |value: f64| if value.abs() < 1e-15 { 0.0 } else { value };
        let (sin, cos) = (exact(degrees.to_radians().sin()), exact(degrees.to_radians().cos()));
        self.with_axes([[cos, sin, 0.0], [-sin, cos, 0.0], UP])
    }

    pub fn scaled(&self, [x, y, z]: Vector) -> Self {
        self.with_axes([[x, 0.0, 0.0], [0.0, y, 0.0], [0.0, 0.0, z]])
    }
}
