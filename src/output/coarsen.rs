//! Rows of cells averaged onto fewer, wider ones.

/// A running mean for each cell of a row, which passes over NaN.
pub(crate) struct Means(Vec<[f64; 2]>);

impl Means {
    pub fn new(cells: usize) -> Self {
        Self(vec![[0.0; 2]; cells])
    }

    fn add(&mut self, cell: usize, value: f64, weight: f64) {
        if value.is_finite() && weight > 0.0 {
            let [sum, total] = &mut self.0[cell];
            (*sum, *total) = (*sum + weight * value, *total + weight);
        }
    }

    pub fn add_row(&mut self, row: &[f64], weight: f64) {
        for ([sum, total], &value) in self.0.iter_mut().zip(row) {
            // Without a branch, so that the loop is vectorised.
            let (value, weight) = if value.is_finite() { (value, weight) } else { (0.0, 0.0) };
            (*sum, *total) = (*sum + weight * value, *total + weight);
        }
    }

    pub fn take(&mut self) -> impl Iterator<Item = f64> {
        self.0.iter_mut().map(std::mem::take).map(|[sum, total]| sum / total)
    }
}

/// For each of `from` cells, the first of `to` wider cells that it overlaps, the share of it that
/// lies there, and whether it reaches that cell's end.
pub(crate) fn overlaps(from: usize, to: usize) -> impl Iterator<Item = (usize, f64, bool)> {
    let (mut cell, mut room) = (0, from);
    (0..from).map(move |_| {
        let overlap = (cell, room.min(to) as f64 / to as f64, room <= to);
        if room <= to {
            (cell, room) = (cell + 1, room + from);
        }
        room -= to;
        overlap
    })
}

/// The means of a row over `count` equal stretches, so that no thin front falls between samples.
pub(crate) fn average_down(row: &[f64], count: usize) -> Vec<f64> {
    if count == row.len() {
        return row.to_vec();
    }
    let mut means = Means::new(count);
    for (&value, (cell, share, _)) in row.iter().zip(overlaps(row.len(), count)) {
        means.add(cell, value, share);
        means.add(cell + 1, value, 1.0 - share);
    }
    means.take().collect()
}
