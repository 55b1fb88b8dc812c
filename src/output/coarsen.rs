//! Rows of cells averaged onto fewer, wider ones.

/// A running mean for each cell of a row, which passes over NaN.
pub(crate) struct Means(Vec<[f64; 2]>);

impl Means {
    pub fn new(cells: usize) -> Self {
        Self(vec![[0.0; 2]; cells])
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

/// For each of `from` cells, the share of it that lies in the first of `to` wider cells that it
/// overlaps, and whether it reaches that cell's end.
pub(crate) fn overlaps(from: usize, to: usize) -> impl Iterator<Item = (f64, bool)> {
    let mut room = from;
    (0..from).map(move |_| {
        let ends = room <= to;
        let share = if ends { room as f64 / to as f64 } else { 1.0 };
        room = if ends { room + from - to } else { room - to };
        (share, ends)
    })
}

/// The means of a row over `count` equal stretches, so that no thin front falls between samples.
pub(crate) fn average_down(row: &[f64], count: usize) -> Vec<f64> {
    if count == row.len() {
        return row.to_vec();
    }
    let (mut means, mut sum, mut total) = (Vec::with_capacity(count), 0.0, 0.0);
    for (&value, (share, ends)) in row.iter().zip(overlaps(row.len(), count)) {
        let (value, weight) = if value.is_finite() { (value, 1.0) } else { (0.0, 0.0) };
        (sum, total) = (sum + share * value, total + share * weight);
        if ends {
            means.push(sum / total);
            (sum, total) = ((1.0 - share) * value, (1.0 - share) * weight);
        }
    }
    means
}
