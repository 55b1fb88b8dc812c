//! The `grid` of a case, and what users call its directions.

use serde_json::json;

use super::average::Averager;
use super::limits;
use super::reader::{Form, Key, Node, Object, Read, names, shown};
use crate::grid::{Grid, Symmetry};

const SYMMETRIES: [(&str, Symmetry); 4] = [
    ("planar", Symmetry::Planar),
    ("cylindrical", Symmetry::Cylindrical),
    ("spherical", Symmetry::Spherical),
    ("axial", Symmetry::Axial),
];

/// Whether cells take centre values.
const SAMPLINGS: [(&str, bool); 3] = [("average", false), ("center", true), ("centre", true)];

pub(super) const KEYS: &[Key] = &[
    Key::optional("x", Form::REALS, "The ends of the domain in x, as [lower, upper]."),
    Key::optional("y", Form::REALS, "The ends in y. Leave it out for 1-D."),
    Key::optional("z", Form::REALS, "The ends in z, for a steady flow in 3-D."),
    Key::required("cells", Form::VECTOR, "How many cells along each direction, as [400, 80]."),
    Key::optional(
        "symmetry",
        Form::Choice(|| names(&SYMMETRIES)),
        "`cylindrical` or `spherical` in 1-D, with x the radius; `axial` in 2-D, with y the radius.",
    ),
    Key::optional(
        "sampling",
        Form::Choice(|| names(&SAMPLINGS)),
        "Whether cells start from averages of the conserved variables or from centre values.",
    ),
];

/// The grids that a model accepts.
#[derive(Clone, Copy)]
pub(super) struct GridRules {
    pub dimensions: &'static [usize],
    /// Whether the grid may be cylindrical, spherical or axial.
    pub symmetry: bool,
    /// Whether the flow is marched along x, on a grid in y and z.
    pub marched: bool,
}

impl GridRules {
    /// What users call the two directions and the time.
    fn names(self) -> [&'static str; 3] {
        if self.marched { ["y", "z", "x"] } else { ["x", "y", "t"] }
    }
}

/// The grid, with what is needed to evaluate a case's expressions on it.
#[derive(Clone, Debug)]
pub(crate) struct Domain {
    pub grid: Grid,
    /// The two directions and the time. The second direction has an empty name in 1-D.
    pub names: [&'static str; 3],
    pub(super) averager: Averager,
}

impl Domain {
    fn new(grid: Grid, mut names: [&'static str; 3], centres: bool) -> Self {
        if grid.dimensions == 1 {
            names[1] = "";
        }
        Self { averager: Averager::new(&grid, centres), grid, names }
    }

    /// What to read the rest of a case against when its own grid is wrong.
    pub(super) fn stand_in(node: Option<&Node>, rules: GridRules) -> Self {
        let has_second = node.is_none_or(|node| {
            node.peek(rules.names()[1]).is_some()
                || node.peek("cells").is_some_and(|cells| cells.items().len() > 1)
        });
        let grid = Grid {
            dimensions: 1 + usize::from(has_second),
            cells: [1; 2],
            lower: [0.0; 2],
            upper: [1.0; 2],
            symmetry: Symmetry::Planar,
        };
        Self::new(grid, rules.names(), true)
    }

    pub(super) fn read(node: &Node, model: &str, rules: GridRules) -> Read<Self> {
        let object = node.object(KEYS)?;
        let names = rules.names();
        let stray = object.forbid(
            if rules.marched { "x" } else { "z" },
            match rules.marched {
                true => ("a steady flow is marched along x", "give `march.end`, and a grid in y"),
                false => ("only the `steady` model has z", "a grid has x, or x and y"),
            },
        );
        let first = object.required(names[0], Node::range);
        let second = object.optional(names[1], Node::range);
        let dimensions = 1 + usize::from(!matches!(second, Ok(None)));
        let cells = object.required("cells", |node| read_cells(node, dimensions, names[1]));
        let symmetry = object.or("symmetry", "planar", |node| node.choice(&SYMMETRIES));
        let centres = object.or("sampling", json!("average"), |node| node.choice(&SAMPLINGS));
        if !rules.dimensions.contains(&dimensions) {
            return Err(node.refuse(format!("the `{model}` model has no {dimensions}-D form")));
        }
        let ([x, y], cells, symmetry) =
            ([first?, second?.unwrap_or([0.0, 1.0])], cells?, symmetry?);
        let grid = Grid { dimensions, cells, lower: [x[0], y[0]], upper: [x[1], y[1]], symmetry };
        if symmetry != Symmetry::Planar && !rules.symmetry {
            let cause = format!("the `{model}` model is planar only");
            return Err(object.place("symmetry").refuse(cause));
        }
        check_symmetry(&object, &grid).and(check_spacing(&object, &grid, names)).and(stray)?;
        Ok(Self::new(grid, names, centres?))
    }

    /// A point in the user's terms, as `x = 0.5, y = 1`.
    pub fn describe(&self, point: [f64; 2]) -> String {
        let coordinate = |k: usize| format!("{} = {}", self.names[k], shown(point[k]));
        (0..self.grid.dimensions).map(coordinate).collect::<Vec<_>>().join(", ")
    }

    /// A point and its cell, as `at x = 0.5, in cell 3`.
    pub fn locate(&self, point: [f64; 2], [i, j]: [usize; 2]) -> String {
        let cell = if self.grid.dimensions == 1 { i.to_string() } else { format!("({i}, {j})") };
        format!("at {}, in cell {cell}", self.describe(point))
    }

    /// The direction that is a radius, if there is one.
    pub fn radial_axis(&self) -> Option<usize> {
        (self.grid.symmetry != Symmetry::Planar).then_some(self.grid.dimensions - 1)
    }
}

fn read_cells(node: &Node, dimensions: usize, second: &str) -> Read<[usize; 2]> {
    if node.items().len() != dimensions {
        return Err(node.refuse(match dimensions {
            1 => ("a 1-D grid has one count of cells", format!("give `{second}` too for 2-D")),
            _ => ("a 2-D grid has two counts of cells", format!("leave out `{second}` for 1-D")),
        }));
    }
    let counts = node.each(|count| count.count(1..=limits::CELLS_ALONG))?;
    let cells = [counts[0], counts.get(1).copied().unwrap_or(1)];
    node.within_limit(cells[0].saturating_mul(cells[1]), limits::CELLS, "cells")?;
    node.settled(counts);
    Ok(cells)
}

fn check_symmetry(object: &Object, grid: &Grid) -> Read<()> {
    let place = object.place("symmetry");
    let radius = ["x", "y"][grid.dimensions - 1];
    match (grid.symmetry, grid.dimensions) {
        (Symmetry::Planar, _) => Ok(()),
        (Symmetry::Axial, 1) => Err(place.refuse((
            "axial symmetry needs a 2-D grid",
            "in 1-D the choices are `planar`, `cylindrical` and `spherical`",
        ))),
        (Symmetry::Cylindrical | Symmetry::Spherical, 2) => Err(place.refuse((
            "this symmetry needs a 1-D grid",
            "in 2-D the choices are `planar` and `axial`",
        ))),
        _ if grid.lower[grid.dimensions - 1] < 0.0 => Err(object
            .place(radius)
            .refuse(format!("{radius} is a radius, so it cannot be negative"))),
        _ => Ok(()),
    }
}

fn check_spacing(object: &Object, grid: &Grid, names: [&str; 3]) -> Read<()> {
    for (k, spacing) in grid.spacing().into_iter().enumerate() {
        let reach = grid.lower[k].abs().max(grid.upper[k].abs());
        if spacing < 1e-12 * reach || spacing < 1e-100 || reach > 1e100 {
            let cause = "cells of this size, this far from zero, are lost in rounding";
            return Err(object.place(names[k]).refuse((cause, "move the origin or change units")));
        }
    }
    Ok(())
}
