//! Reads the entries of `output.images`.

use super::domain::Domain;
use super::image_spec::{ColourMap, ImageSpec, Levels, Optics, Style};
use super::reader::{Form, Key, Node, Object, Read, variant_names};
use crate::physics::Model;

const CROP: &[Key] = &[
    Key::optional("x", Form::REALS, "The range of x to show."),
    Key::optional("y", Form::REALS, "The range of y to show."),
    Key::optional("z", Form::REALS, "The range of z to show."),
];

pub(super) const KEYS: &[Key] = &[
    Key::optional("field", Form::Text, "A variable, or a derived field such as `mach`."),
    Key::optional("style", Form::Choice(variant_names::<Style>), "How the field is drawn."),
    Key::optional("levels", Form::VECTOR, "How many contours, bands or fringes, or their values."),
    Key::optional("range", Form::REALS, "The values at the ends of the scale."),
    Key::optional("log", Form::Flag, "Whether the scale is logarithmic."),
    Key::optional("colormap", Form::Choice(variant_names::<ColourMap>), "The colours."),
    Key::optional("size", Form::VECTOR, "The width in pixels, or [width, height]."),
    Key::optional("crop", Form::Object(CROP), "The part of the domain to show."),
    Key::optional("mirror", Form::Flag, "Whether to add the image in the lower side or the axis."),
    Key::optional("wavelength", Form::Real, "For an interferogram: the wavelength of the light."),
    Key::optional(
        "gladstone_dale",
        Form::Real,
        "For an interferogram: the gas's refractivity over ρ.",
    ),
    Key::optional(
        "path_length",
        Form::Real,
        "For an interferogram: the depth of the test section.",
    ),
];

pub(super) fn read(
    node: &Node,
    (domain, grid_is_known): (&Domain, Read<()>),
    model: Read<&dyn Model>,
) -> Read<ImageSpec> {
    let object = node.object(KEYS)?;
    let dimensions = domain.grid.dimensions;
    let field = object.optional("field", |node| {
        node.one_of(
            &model?.all_fields(dimensions).iter().map(|field| field.name).collect::<Vec<_>>(),
        )
    });
    let style = object.or("style", "filled", Node::variant);
    let levels = object.optional("levels", read_levels);
    let range = object.optional("range", Node::range);
    let log = object.optional("log", Node::flag);
    let colormap = object.optional("colormap", Node::variant);
    let size = object.optional("size", |node| {
        let pixels = *ImageSpec::SIZES.start() as usize..=*ImageSpec::SIZES.end() as usize;
        node.exactly(node.items().len().clamp(1, 2), |side| Ok(side.count(pixels.clone())? as u32))
    });
    let crop = object.optional("crop", |node| read_crop(node, domain, grid_is_known));
    let mirror = object.optional("mirror", Node::flag);
    let optics = read_optics(&object);
    let (range, log, size) = (range?, log? == Some(true), size?.unwrap_or_default());
    let style = style?;
    // These two take the logarithm before the derivative, and their range is the derivative's.
    let is_log_scale = log && !matches!(style, Style::Schlieren | Style::Shadowgraph);
    if is_log_scale && range.is_some_and(|[lower, _]| lower <= 0.0) {
        return Err(object.place("range").refuse("a logarithmic scale needs a positive range"));
    }
    Ok(ImageSpec {
        field: field?.map(str::to_owned),
        style,
        levels: levels?,
        range,
        log,
        colormap: colormap?,
        width: size.first().copied(),
        height: size.get(1).copied(),
        crop: crop?.unwrap_or_default(),
        mirror: mirror? == Some(true),
        optics: optics?,
    })
}

fn read_levels(node: &Node) -> Read<Levels> {
    if !node.is_list() || node.items().is_empty() {
        return node.count(1..=ImageSpec::MAX_LEVELS).map(Levels::Count);
    }
    node.within_limit(node.items().len(), ImageSpec::MAX_LEVELS, "levels")?;
    let mut values = node.each(Node::real)?;
    values.sort_by(f64::total_cmp);
    values.dedup();
    Ok(Levels::Values(values))
}

fn read_crop(node: &Node, domain: &Domain, grid_is_known: Read<()>) -> Read<[Option<[f64; 2]>; 2]> {
    let own: Vec<_> =
        CROP.iter().filter(|key| domain.names[..2].contains(&key.name)).copied().collect();
    let (object, grid) = (node.object(&own)?, &domain.grid);
    let [first, second] = [0, 1].map(|k| {
        object.optional(domain.names[k], |node| match grid_is_known.and(node.range())? {
            [lower, upper] if lower < grid.upper[k] && upper > grid.lower[k] => Ok([lower, upper]),
            _ => Err(node.refuse("this range is outside the domain")),
        })
    });
    Ok([first?, second?])
}

fn read_optics(image: &Object) -> Read<Option<Optics>> {
    let names = ["wavelength", "gladstone_dale", "path_length"];
    if names.iter().all(|name| image.get(name).is_none()) {
        return Ok(None);
    }
    let [wavelength, gladstone_dale, path_length] =
        names.map(|name| image.required(name, Node::positive));
    Ok(Some(Optics {
        wavelength: wavelength?,
        gladstone_dale: gladstone_dale?,
        path_length: path_length?,
    }))
}
