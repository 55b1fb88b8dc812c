//! `machstem converge`: errors and observed orders over refined grids.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::arguments::{CaseArguments, EngineArguments};
use crate::case::Case;
use crate::convergence::{Norms, Solution};
use crate::error::Result;
use crate::output::Folder;
use crate::render::{Chart, Curve, PALETTE, Pen, Scale, draw_charts, moment};

/// A 2-D case of more cells than this is coarsened rather than refined, which would take hours.
const LARGE: usize = 128 * 128;

/// An error under this share of a variable's size is rounding, and has no order.
const ROUNDING: f64 = 1e-14;

#[derive(Debug, clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    case: CaseArguments,
    /// How many grids, each twice as fine as the last [default: 4 in 1-D, 3 in 2-D]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(2..=12))]
    levels: Option<u32>,
    /// The folder for convergence.csv and convergence.png [default: out/CASE]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    engine: EngineArguments,
}

/// The errors of each variable on one grid.
struct Row {
    cells: Vec<usize>,
    errors: Vec<Norms>,
}

pub(super) fn execute(arguments: Arguments) -> Result<()> {
    let case = arguments.case.load()?;
    case.warnings().iter().for_each(|warning| note!("{warning}"));
    let out = arguments.out.clone().unwrap_or_else(|| Path::new("out").join(&case.name));
    let levels = arguments.levels.unwrap_or(if case.grid.dimensions == 1 { 4 } else { 3 });
    let cases = refinements(&case, &arguments.case, levels)?;
    let options = arguments.engine.options();
    crate::driver::require_memory(&cases[cases.len() - 1], &options)?;
    let folder = Folder::open(&out)?;

    let (mut exact, mut between) = (Some(Vec::new()), Vec::new());
    let mut coarser: Option<Solution> = None;
    let row = |case: &Case, errors| Row { cells: case.grid.counts().to_vec(), errors };
    for case in cases {
        note!("Running {} cells", size(case.grid.counts()));
        let solution = Solution::compute(case, &options)?;
        exact = exact.zip(solution.against_exact()?).map(|(mut rows, errors)| {
            rows.push(row(&solution.case, errors));
            rows
        });
        between.extend(coarser.map(|coarser| row(&coarser.case, coarser.against(&solution))));
        coarser = Some(solution);
    }
    let truth = if exact.is_some() {
        "the exact solution"
    } else {
        "the next finer grid (self-convergence)"
    };
    let mut rows = exact.unwrap_or(between);
    let finest = coarser.expect("there are at least two grids");
    for (variable, error) in rows.iter_mut().flat_map(|row| row.errors.iter_mut().enumerate()) {
        if error.mean <= ROUNDING * finest.magnitude(variable) {
            *error = Norms::default();
        }
    }

    say!(
        "Errors at {} against {truth}. L1 is the mean over the cells.",
        moment(&case, case.time.end)
    );
    let variables = case.model.variables();
    print_table(&variables, &rows);
    folder.write("convergence.csv", |file| write_table(file, &variables, &rows))?;
    folder.write("convergence.png", |file| {
        draw_charts(&[chart(&variables, &rows)], "", [None; 2]).write_png(file)
    })?;
    say!("\nPlot: {}", folder.join("convergence.png").display());
    Ok(())
}

/// The case on each grid, coarsest first. A fixed time step shrinks with the cells.
fn refinements(case: &Case, arguments: &CaseArguments, levels: u32) -> Result<Vec<Case>> {
    let cells = case.grid.counts();
    let is_large = cells.len() == 2 && case.grid.cell_count() > LARGE;
    let can_halve =
        |times: &u32| cells.iter().all(|count| count % (1 << times) == 0 && count >> times >= 8);
    let halvings = if is_large { (0..levels).rfind(can_halve).unwrap_or(0) } else { 0 };
    let refined = |level: u32| {
        let counts: Vec<_> = cells.iter().map(|count| (count >> halvings) << level).collect();
        let mut set = arguments.set.clone();
        set.push(format!("grid.cells={counts:?}"));
        let mut refined = Case::load(&arguments.case, &set)?;
        refined.time.dt = case.time.dt.map(|dt| dt * cells[0] as f64 / counts[0] as f64);
        Ok(refined)
    };
    (0..levels).map(refined).collect()
}

fn size(cells: &[usize]) -> String {
    cells.iter().map(usize::to_string).collect::<Vec<_>>().join("x")
}

/// A row's two errors in a variable, each with its order from the row before.
fn entries(rows: &[Row], row: usize, variable: usize) -> [(f64, Option<f64>); 2] {
    let both = |row: &Row| [row.errors[variable].mean, row.errors[variable].largest];
    let (errors, before) = (both(&rows[row]), row.checked_sub(1).map(|before| both(&rows[before])));
    [0, 1].map(|k| {
        (
            errors[k],
            before.map(|before| (before[k] / errors[k]).log2()).filter(|order| order.is_finite()),
        )
    })
}

fn print_table(variables: &[&str], rows: &[Row]) {
    for (variable, name) in variables.iter().enumerate() {
        say!(
            "\n{name:<8}{:>10}{:>12}{:>7}{:>12}{:>7}",
            "cells",
            "L1 error",
            "order",
            "max error",
            "order"
        );
        for (k, row) in rows.iter().enumerate() {
            let columns = entries(rows, k, variable).map(|(error, order)| {
                format!(
                    "{error:>12.3e}{:>7}",
                    order.map_or("-".to_owned(), |order| format!("{order:.2}"))
                )
            });
            say!("{:>18}{}", size(&row.cells), columns.concat());
        }
    }
}

fn write_table(file: &mut impl Write, variables: &[&str], rows: &[Row]) -> std::io::Result<()> {
    writeln!(file, "variable,cells,l1_error,l1_order,max_error,max_order")?;
    for (variable, name) in variables.iter().enumerate() {
        for (k, row) in rows.iter().enumerate() {
            let columns = entries(rows, k, variable).map(|(error, order)| {
                format!(",{error:?},{}", order.map(|order| order.to_string()).unwrap_or_default())
            });
            writeln!(file, "{name},{}{}", size(&row.cells), columns.concat())?;
        }
    }
    Ok(())
}

fn chart(variables: &[&str], rows: &[Row]) -> Chart {
    let curve = |(variable, name): (usize, &&str)| {
        let points = rows.iter().map(|row| [row.cells[0] as f64, row.errors[variable].mean]);
        let points = points.filter(|point| point[1] > 0.0).collect();
        Curve { name: (*name).to_owned(), pen: Pen::Both(PALETTE[variable]), points }
    };
    let mut curves: Vec<_> = variables.iter().enumerate().map(curve).collect();
    curves.retain(|curve| !curve.points.is_empty());
    let errors = |curves: &[Curve]| {
        let errors = curves.iter().flat_map(|curve| &curve.points).map(|point| point[1]);
        errors.map(|error| [error; 2]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
    };
    // Slopes of first and second order, from one point above all curves.
    let start = [rows[0].cells[0] as f64, 1.5 * errors(&curves).map_or(1.0, |[_, high]| high)];
    let ratio = (rows[rows.len() - 1].cells[0] as f64 / start[0]).max(2.0);
    for (order, name) in [(1, "orders 1 and 2"), (2, "")] {
        let points = vec![start, [start[0] * ratio, start[1] / ratio.powi(order)]];
        curves.push(Curve { name: name.to_owned(), pen: Pen::Reference, points });
    }
    let ranges = [[start[0], start[0] * ratio], errors(&curves).expect("the slopes have points")];
    Chart {
        labels: ["Cells along the first direction", "L1 error"].map(str::to_owned),
        scales: ranges.map(|range| Scale { range, log: true }.padded(0.08)),
        curves,
        solids: Vec::new(),
    }
}
