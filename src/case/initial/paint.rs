//! The state that a stack of layers gives to a point.

use super::{Given, Initial, Layer, Paint, Shock};
use crate::case::average::{Integrand, Texture};
use crate::case::reader::{Message, Place, shown};
use crate::case::variables::{EXTRA, SLOTS};
use crate::expression::Bounds;
use crate::physics::{Fixed, State, Unphysical};

/// Why the layers give no state at some point.
pub(super) struct Flaw<'a> {
    pub place: &'a Place,
    pub message: Message,
}

/// Where the value in a slot comes from.
#[derive(Clone, Copy)]
enum Source<'a> {
    Nowhere,
    Default(f64),
    Shock,
    Layer(&'a Given, &'a Place),
}

/// What is left showing when some of the layers have been painted over one another.
#[derive(Clone, Copy)]
pub(super) struct Recipe<'a> {
    slots: [Source<'a>; SLOTS],
    /// The topmost shock, and how many layers lie under it.
    shock: Option<(&'a Shock, usize)>,
    /// The internal energy per volume of a blast.
    blast: Option<(f64, &'a Place)>,
    /// The slot that follows from the others, or `Err` if the state is not complete.
    open: Result<Option<usize>, ()>,
}

/// The first `depth` layers.
#[derive(Clone, Copy)]
pub(super) struct Painter<'a> {
    pub initial: &'a Initial,
    pub depth: usize,
}

impl<'a> Painter<'a> {
    pub fn new(initial: &'a Initial) -> Self {
        Self { initial, depth: initial.layers.len() }
    }

    /// What layers' formulas are of: the point, the time and the cell's fixed datum.
    pub fn scope(&self, [x, y]: [f64; 2], cell: [usize; 2]) -> ([f64; 4], Fixed) {
        let fixed = self.initial.fixed(cell);
        ([x, y, 0.0, fixed.centre], fixed)
    }

    fn scope_bounds(&self, [x, y]: [Bounds; 2], cell: [usize; 2]) -> [Bounds; 4] {
        let exactly = |value| Bounds::between(value, value);
        [x, y, exactly(0.0), exactly(self.initial.fixed(cell).centre)]
    }

    fn recipe<E>(
        &self,
        mut covers: impl FnMut(&'a Layer) -> Result<bool, E>,
    ) -> Result<Recipe<'a>, E> {
        let variables = &self.initial.variables;
        let slots = variables.defaults.map(|value| value.map_or(Source::Nowhere, Source::Default));
        let mut recipe = Recipe { slots, shock: None, blast: None, open: Err(()) };
        for (depth, layer) in self.initial.layers[..self.depth].iter().enumerate() {
            if covers(layer)? {
                self.paint(&mut recipe, layer, depth);
            }
        }
        let has = self.has(&recipe);
        if variables.lacking(has).is_none() {
            recipe.open = Ok(variables.rivals.iter().copied().find(|&slot| !has[slot]));
        }
        Ok(recipe)
    }

    /// Which slots have a value. A blast sets the pressure.
    fn has(&self, recipe: &Recipe) -> [bool; SLOTS] {
        let mut has = recipe.slots.map(|source| !matches!(source, Source::Nowhere));
        if let Some(p) = recipe.blast.and_then(|_| self.initial.variables.slot("p")) {
            has[p] |= !has[EXTRA];
        }
        has
    }

    fn paint(&self, recipe: &mut Recipe<'a>, layer: &'a Layer, depth: usize) {
        let variables = &self.initial.variables;
        let (entries, blast) = match &layer.paint {
            Paint::Values { entries, blast } => (entries, blast),
            Paint::Shock(shock) => {
                recipe.slots = [Source::Shock; SLOTS];
                recipe.slots[EXTRA] = Source::Nowhere;
                (recipe.shock, recipe.blast) = (Some((shock, depth)), None);
                return;
            }
        };
        for entry in entries {
            recipe.slots[entry.slot] = Source::Layer(&entry.given, &entry.place);
            if recipe.blast.is_some() && matches!(variables.names[entry.slot], "p" | "T") {
                recipe.blast = None;
            }
        }
        let mut rivals = variables.rivals.iter().copied();
        if rivals.clone().all(|slot| !matches!(recipe.slots[slot], Source::Nowhere))
            && let Some(slot) = rivals.find(|&slot| entries.iter().all(|entry| entry.slot != slot))
        {
            recipe.slots[slot] = Source::Nowhere;
        }
        if let Some(blast) = blast {
            recipe.blast = Some((blast.per_volume, &blast.place));
        }
    }

    fn flaw(&self, place: &'a Place, cause: &str, point: [f64; 2], cell: [usize; 2]) -> Flaw<'a> {
        let help = format!("first found {}", self.initial.domain.locate(point, cell));
        Flaw { place, message: (cause, help).into() }
    }

    fn recipe_at(&self, point: [f64; 2], cell: [usize; 2]) -> Result<Recipe<'a>, Flaw<'a>> {
        let (scope, _) = self.scope(point, cell);
        self.recipe(|layer| match layer.region.evaluate(&scope) {
            truth if truth.is_nan() => {
                Err(self.flaw(&layer.place, "this condition is not a number (NaN)", point, cell))
            }
            truth => Ok(truth != 0.0),
        })
    }

    /// The model's values at a point, and the conserved state that they stand for.
    fn state(
        &self,
        recipe: &Recipe<'a>,
        point: [f64; 2],
        cell: [usize; 2],
    ) -> Result<[State; 2], Flaw<'a>> {
        let Initial { variables, domain, place, .. } = self.initial;
        let Ok(open) = recipe.open else {
            let lacking = variables.lacking(self.has(recipe)).unwrap_or_default();
            return Err(self.flaw(place, &format!("no layer gives {lacking}"), point, cell));
        };
        let (scope, fixed) = self.scope(point, cell);
        let behind = match recipe.shock {
            Some((shock, depth)) => Self { depth, ..*self }.behind(shock, &scope)?,
            None => State::ZERO,
        };
        let mut given = [0.0; SLOTS];
        for (slot, source) in recipe.slots.iter().enumerate() {
            given[slot] = match *source {
                Source::Nowhere => 0.0,
                Source::Default(value) => value,
                Source::Shock => behind[slot],
                Source::Layer(Given::Formula(formula), _) => formula.evaluate(&scope),
                Source::Layer(Given::Cells(all), _) => {
                    all[cell[1] * domain.grid.cells[0] + cell[0]]
                }
            };
            if let (Source::Layer(_, place), false) = (source, given[slot].is_finite()) {
                let cause =
                    format!("`{}` comes out as {}", variables.names[slot], shown(given[slot]));
                return Err(self.flaw(place, &cause, point, cell));
            }
        }
        let blame = |Unphysical { variable, reason }| {
            let slot =
                variables.slot(variable).map(|slot| if open == Some(slot) { EXTRA } else { slot });
            let place = match (slot.map(|slot| recipe.slots[slot]), recipe.blast, recipe.shock) {
                (_, Some((_, blast)), _) if variable == "p" => blast,
                (Some(Source::Layer(_, place)), ..) => place,
                (Some(Source::Shock), _, Some((shock, _))) => &shock.place,
                _ => place,
            };
            self.flaw(place, &reason, point, cell)
        };
        let mut values = variables.complete(given, open).map_err(blame)?;
        if let Some(((energy, _), gas)) = recipe.blast.zip(recipe.blast.and(variables.model.gas()))
        {
            values = gas.with_internal_energy(values, energy);
        }
        let state = variables.model.conserved(values, fixed).map_err(blame)?;
        if state.0.iter().all(|component| component.is_finite()) {
            return Ok([values, state]);
        }
        Err(self.flaw(place, "the values are so large that the state overflows", point, cell))
    }

    /// A point just ahead of a shock that stands at `front`, and inside the domain.
    fn ahead_of(&self, front: f64) -> f64 {
        let grid = &self.initial.domain.grid;
        let hair = 1e-6 * grid.spacing()[0];
        (front + hair).min(grid.upper[0] - hair)
    }

    /// The values behind a shock that runs along its normal into these layers.
    fn behind(&self, shock: &'a Shock, scope: &[f64; 4]) -> Result<State, Flaw<'a>> {
        let point = [self.ahead_of(shock.front.evaluate(scope)), scope[1]];
        let cell = self.initial.domain.grid.cell_at(point);
        let [ahead, _] = self.state(&self.recipe_at(point, cell)?, point, cell)?;
        let Some(gas) = self.initial.variables.model.gas() else { return Ok(ahead) };
        // The normal of x = f(y) is along (1, -f'). A cusp may have no slope, and is taken to face +x.
        let slope = shock.slope.evaluate(scope);
        let angle = if slope.is_nan() { 0.0 } else { -slope.atan() };
        let behind = gas.behind_shock(self.turned(ahead, -angle), shock.mach);
        let behind = behind.map(|behind| self.turned(behind, angle));
        behind.map_err(|unphysical| self.flaw(&shock.place, &unphysical.reason, point, cell))
    }

    /// The values with their velocity turned counter-clockwise.
    fn turned(&self, mut values: State, angle: f64) -> State {
        let variables = &self.initial.variables;
        if let Some((u, v)) = variables.slot("u").zip(variables.slot("v")).filter(|_| angle != 0.0)
        {
            let (sin, cos) = angle.sin_cos();
            (values[u], values[v]) =
                (cos * values[u] - sin * values[v], sin * values[u] + cos * values[v]);
        }
        values
    }
}

impl<'a> Integrand for Painter<'a> {
    type Plan = Recipe<'a>;
    type Flaw = Flaw<'a>;

    fn varies_by_cell(&self) -> bool {
        self.initial.varies_by_cell
    }

    fn texture(&self, [x, y]: [Bounds; 2], cell: [usize; 2]) -> Texture<Recipe<'a>> {
        let scope = self.scope_bounds([x, y], cell);
        let Ok(recipe) = self.recipe(|layer| layer.region.bounds(&scope).truth().ok_or(())) else {
            return Texture::Rough;
        };
        let (mut rough, mut uniform) = (false, true);
        for source in recipe.slots {
            if let Source::Layer(Given::Formula(formula), _) = source {
                let bounds = formula.bounds(&scope);
                (rough, uniform) = (rough || bounds.rough, uniform && bounds.is_point());
            }
        }
        if let Some((shock, depth)) = recipe.shock {
            let (front, slope) = (shock.front.bounds(&scope), shock.slope.bounds(&scope));
            (rough, uniform) = (rough || slope.rough, uniform && slope.is_point());
            let ahead = Bounds::between(self.ahead_of(front.least), self.ahead_of(front.most));
            match (Self { depth, ..*self }).texture([ahead, y], cell) {
                Texture::Uniform(_) => {}
                Texture::Smooth(_) => uniform = false,
                Texture::Rough => rough = true,
            }
        }
        match (rough, uniform) {
            (true, _) => Texture::Rough,
            (false, true) => Texture::Uniform(recipe),
            (false, false) => Texture::Smooth(recipe),
        }
    }

    fn at(
        &self,
        recipe: Option<&Recipe<'a>>,
        point: [f64; 2],
        cell: [usize; 2],
    ) -> Result<State, Flaw<'a>> {
        let [_, state] = match recipe {
            Some(recipe) => self.state(recipe, point, cell)?,
            None => self.state(&self.recipe_at(point, cell)?, point, cell)?,
        };
        Ok(state)
    }
}

/// 1 inside a layer and 0 outside. Cells are split as they are for the state, so that a blast gets
/// the energy that it was given.
pub(super) struct Coverage<'a>(pub Painter<'a>, pub &'a Layer);

impl Integrand for Coverage<'_> {
    type Plan = ();
    type Flaw = std::convert::Infallible;

    fn varies_by_cell(&self) -> bool {
        self.0.varies_by_cell()
    }

    fn texture(&self, region: [Bounds; 2], cell: [usize; 2]) -> Texture<()> {
        let Self(painter, layer) = self;
        let outside =
            layer.region.bounds(&painter.scope_bounds(region, cell)).truth() == Some(false);
        let rough = !outside && matches!(painter.texture(region, cell), Texture::Rough);
        if rough { Texture::Rough } else { Texture::Uniform(()) }
    }

    fn at(&self, _: Option<&()>, point: [f64; 2], cell: [usize; 2]) -> Result<State, Self::Flaw> {
        let (scope, _) = self.0.scope(point, cell);
        Ok(State::new([f64::from(self.1.region.evaluate(&scope) != 0.0)]))
    }
}
