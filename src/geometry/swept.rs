//! What one facet covers beyond one grid line during a sweep: the integrals behind volumes and
//! time-averaged side areas. They are exact for a facet whose ends move at constant speeds.

/// How volumes and areas are weighted in a line of cells.
#[derive(Clone, Copy, Debug)]
pub(super) enum Weight {
    Planar,
    /// Along the axis of symmetry: the radius at the facet's ends over that of the cells' centres.
    Axial([f64; 2]),
    /// Along the radius: the radius of the grid line.
    Radial(f64),
}

impl Weight {
    fn restricted(self, part: [f64; 2]) -> Self {
        match self {
            Self::Axial(radii) => Self::Axial(restricted(radii, part)),
            other => other,
        }
    }
}

/// Means along a facet of what lies between a grid line and the facet, where that is beyond it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct SweptIntegrals {
    /// The weighted distance before and after the sweep.
    pub volume: [f64; 2],
    /// The fraction of the time for which it is beyond the line, which covers the face there.
    pub face: f64,
    /// That fraction, weighted by the radius that the wall has meanwhile.
    pub wall: f64,
}

fn mean([a, b]: [f64; 2]) -> f64 {
    0.5 * (a + b)
}

fn half_difference([a, b]: [f64; 2]) -> f64 {
    0.5 * (b - a)
}

/// The mean of the product of two linear functions, given by their end values:
/// f̄ ḡ + δf δg / 3, where δ is half the difference of the ends.
fn mean_product(f: [f64; 2], g: [f64; 2]) -> f64 {
    mean(f) * mean(g) + half_difference(f) * half_difference(g) / 3.0
}

/// The end values of a linear function on a part of its range 0..1.
fn restricted([a, b]: [f64; 2], part: [f64; 2]) -> [f64; 2] {
    [a + part[0] * (b - a), a + part[1] * (b - a)]
}

/// Where a linear function changes sign, if it does.
fn sign_change([a, b]: [f64; 2]) -> Option<f64> {
    ((a < 0.0 && b > 0.0) || (a > 0.0 && b < 0.0)).then(|| a / (a - b))
}

/// The means of P/D and of t P/D for linear P and D, with t from -1 to 1 and 0 <= P <= D.
///
/// The textbook form with a logarithm loses every digit as D becomes constant, which is the
/// common case of a body that hardly turns. With P = p + dp t, D = d (1 + e t) and
/// g = (artanh e - e) / e³ = 1/3 + e²/5 + ..., the second mean is m = g (dp - e p) / d and the
/// first is p / d - e m.
pub(super) fn ratio_moments(numerator: [f64; 2], denominator: [f64; 2]) -> [f64; 2] {
    let (p, dp, d) = (mean(numerator), half_difference(numerator), mean(denominator));
    let e = half_difference(denominator) / d;
    if e.abs() > 1.0 - 1e-14 {
        return [p / d, 0.0];
    }
    let g = if e.abs() < 0.05 {
        [13.0, 11.0, 9.0, 7.0, 5.0, 3.0].iter().fold(0.0, |sum, n| sum * e * e + 1.0 / n)
    } else {
        (e.atanh() - e) / (e * e * e)
    };
    let first = g * (dp - e * p) / d;
    [p / d - e * first, first]
}

/// The weighted mean of a linear distance that is nowhere negative.
#[inline(always)]
fn whole_volume(depth: [f64; 2], weight: Weight) -> f64 {
    match weight {
        Weight::Planar => mean(depth),
        Weight::Axial(radii) => mean_product(depth, radii),
        Weight::Radial(radius) => radius * mean(depth) + 0.5 * mean_product(depth, depth),
    }
}

/// The weighted mean of the positive part of a linear distance.
fn volume(distance: [f64; 2], weight: Weight) -> f64 {
    let part = match sign_change(distance) {
        Some(s) if distance[0] > 0.0 => [0.0, s],
        Some(s) => [s, 1.0],
        None if mean(distance) > 0.0 => [0.0, 1.0],
        None => return 0.0,
    };
    let depth = [distance[0].max(0.0), distance[1].max(0.0)];
    (part[1] - part[0]) * whole_volume(depth, weight.restricted(part))
}

/// `[face, wall]` for a part of a facet that stays beyond the line.
fn always_beyond(distances: [[f64; 2]; 2], weight: Weight) -> [f64; 2] {
    match weight {
        Weight::Planar => [1.0; 2],
        Weight::Axial(radii) => [mean(radii); 2],
        Weight::Radial(radius) => [1.0, radius + mean(distances.map(mean))],
    }
}

/// `[face, wall]` for a part of a facet on which neither distance changes sign.
fn time_beyond(distances: [[f64; 2]; 2], weight: Weight) -> [f64; 2] {
    let (before, after) = (mean(distances[0]), mean(distances[1]));
    if before <= 0.0 && after <= 0.0 {
        return [0.0; 2];
    }
    if before >= 0.0 && after >= 0.0 {
        return always_beyond(distances, weight);
    }
    let beyond = distances[usize::from(after > 0.0)].map(f64::abs);
    let travel = [0, 1].map(|end| distances[0][end].abs() + distances[1][end].abs());
    let [m0, m1] = ratio_moments(beyond, travel);
    match weight {
        Weight::Planar => [m0; 2],
        Weight::Axial(radii) => [mean(radii) * m0 + half_difference(radii) * m1; 2],
        Weight::Radial(radius) => {
            [m0, radius * m0 + 0.5 * (mean(beyond) * m0 + half_difference(beyond) * m1)]
        }
    }
}

/// `distances` are those of the facet's two ends from the line, before and after the sweep.
/// A facet that lies on the line throughout counts as beyond it.
#[inline(always)]
pub(super) fn swept_integrals(distances: [[f64; 2]; 2], weight: Weight) -> SweptIntegrals {
    let [before, after] = distances;
    if before[0] < 0.0 || before[1] < 0.0 || after[0] < 0.0 || after[1] < 0.0 {
        return partly_beyond(distances, weight);
    }
    let [face, wall] = always_beyond(distances, weight);
    SweptIntegrals {
        volume: [whole_volume(before, weight), whole_volume(after, weight)],
        face,
        wall,
    }
}

fn partly_beyond(distances: [[f64; 2]; 2], weight: Weight) -> SweptIntegrals {
    let [face, wall] = time_partly_beyond(distances, weight);
    SweptIntegrals {
        volume: [volume(distances[0], weight), volume(distances[1], weight)],
        face,
        wall,
    }
}

/// `[face, wall]` for any facet.
#[inline(always)]
fn time_partly_beyond([before, after]: [[f64; 2]; 2], weight: Weight) -> [f64; 2] {
    let (a, b) = (sign_change(before).unwrap_or(1.0), sign_change(after).unwrap_or(1.0));
    let mut sums = [0.0; 2];
    for part in [[0.0, a.min(b)], [a.min(b), a.max(b)], [a.max(b), 1.0]] {
        if part[1] > part[0] {
            let distances = [restricted(before, part), restricted(after, part)];
            let [face, wall] = time_beyond(distances, weight.restricted(part));
            sums[0] += (part[1] - part[0]) * face;
            sums[1] += (part[1] - part[0]) * wall;
        }
    }
    sums
}

/// The first moments of the planar [`SweptIntegrals`].
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct SweptMoments {
    /// The distance before and after the sweep.
    pub volume: [f64; 2],
    /// The moments of that volume: about the grid line, and about the middle of the line of cells.
    pub along: [f64; 2],
    pub across: [f64; 2],
    /// The moment of the covered face about the middle of the line of cells.
    pub face: f64,
}

/// As [`swept_integrals`], for a facet whose ends lie at `heights` across the line of cells.
#[inline(always)]
pub(super) fn swept_moments(distances: [[f64; 2]; 2], heights: [f64; 2]) -> SweptMoments {
    let [before, after] = distances;
    let ([v0, along0, across0], [v1, along1, across1]) =
        (volume_moments(before, heights), volume_moments(after, heights));
    let is_wholly_beyond = before[0].min(before[1]).min(after[0].min(after[1])) >= 0.0;
    let face = match is_wholly_beyond {
        true => mean(heights),
        false => time_partly_beyond(distances, Weight::Axial(heights))[0],
    };
    SweptMoments { volume: [v0, v1], along: [along0, along1], across: [across0, across1], face }
}

/// The means of d, d²/2 and d times the height, where d is the positive part of a linear distance.
#[inline(always)]
fn volume_moments(distance: [f64; 2], heights: [f64; 2]) -> [f64; 3] {
    let (length, heights) = match sign_change(distance) {
        Some(s) if distance[0] > 0.0 => (s, restricted(heights, [0.0, s])),
        Some(s) => (1.0 - s, restricted(heights, [s, 1.0])),
        None => (1.0, heights),
    };
    let depth = [distance[0].max(0.0), distance[1].max(0.0)];
    let (along, across) = (0.5 * mean_product(depth, depth), mean_product(depth, heights));
    [length * mean(depth), length * along, length * across]
}
