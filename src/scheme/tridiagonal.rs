//! The system of an implicit stage.
//! Twin: `scheme/tridiagonal.wgsl`, which solves it by another method.

use crate::physics::Row;

/// Solves `rows` by elimination, given the unknowns just beyond the two ends.
fn eliminate(rows: &[Row], right: impl Fn(&Row) -> f64, [first, last]: [f64; 2]) -> Vec<f64> {
    // Each unknown is `offset` plus `factor` times the next one.
    let (mut offset, mut factor) = (first, 0.0);
    let reduce = |row: &Row| {
        let pivot = 1.0 + row.upper + row.lower * (1.0 - factor);
        (offset, factor) = ((right(row) + row.lower * offset) / pivot, row.upper / pivot);
        (offset, factor)
    };
    let reduced: Vec<_> = rows.iter().map(reduce).collect();
    let (mut unknowns, mut next) = (vec![0.0; rows.len()], last);
    for (unknown, (offset, factor)) in unknowns.iter_mut().zip(reduced).rev() {
        next = offset + factor * next;
        *unknown = next;
    }
    unknowns
}

/// The unknowns of a line's rows, with one more at each end: that of the far end if the line is
/// periodic, and otherwise that of the edge again.
pub(crate) fn solve_line(mut rows: Vec<Row>, periodic: bool) -> Vec<f64> {
    let last = rows.len() - 1;
    if !periodic || last == 0 {
        (rows[0].lower, rows[last].upper) = (0.0, 0.0);
        let unknowns = eliminate(&rows, |row| row.right, [0.0; 2]);
        return [&unknowns[..1], &unknowns, &unknowns[last..]].concat();
    }
    // The others depend linearly on the last unknown, which its own row then settles.
    let base = eliminate(&rows[..last], |row| row.right, [0.0; 2]);
    let response = eliminate(&rows[..last], |_| 0.0, [1.0; 2]);
    let row = rows[last];
    let beside = |values: &[f64]| row.lower * values[last - 1] + row.upper * values[0];
    let closing = (row.right + beside(&base)) / (1.0 + row.lower + row.upper - beside(&response));
    let others: Vec<_> = base.iter().zip(response).map(|(x, slope)| x + closing * slope).collect();
    [&[closing][..], &others, &[closing, others[0]]].concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_solution_satisfies_every_row() {
        for (count, periodic) in [1, 2, 3, 50].into_iter().flat_map(|n| [(n, false), (n, true)]) {
            let row = |k: f64| Row { lower: 9.0 + k.sin(), upper: 9.0 + k.cos(), right: k };
            let rows: Vec<_> = (1..=count).map(|k| row(f64::from(k))).collect();
            let x = solve_line(rows.clone(), periodic);
            let ends = [x[1], x[rows.len()]];
            assert_eq!([x[0], x[rows.len() + 1]], if periodic { [ends[1], ends[0]] } else { ends });
            for (row, x) in rows.iter().zip(x.windows(3)) {
                let sum = x[1] + row.lower * (x[1] - x[0]) + row.upper * (x[1] - x[2]);
                assert!((sum - row.right).abs() < 1e-12, "{count} {periodic}");
            }
        }
    }
}
