//! A white canvas that takes lines, shapes and text. Coordinates are pixels from the top left.

use std::io::{self, Write};
use std::sync::LazyLock;

use ab_glyph::{Font, FontRef, ScaleFont};
use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{ExtendedColorType, ImageEncoder};
use tiny_skia::{FillRule, LineJoin, Mask, Paint, PathBuilder, Pixmap, Stroke, Transform};

pub(crate) type Colour = [u8; 3];
pub(crate) type Point = [f64; 2];

pub(super) const FOREGROUND: Colour = [24, 24, 27];
pub(super) const BACKGROUND: Colour = [255; 3];
pub(super) const SOLID: Colour = [204, 206, 211];

static FONT: LazyLock<FontRef> = LazyLock::new(|| {
    FontRef::try_from_slice(dejavu::sans::regular()).expect("the built-in font is valid")
});

/// Whole pixels from `lower` up to but not including `upper`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Area {
    pub lower: [usize; 2],
    pub upper: [usize; 2],
}

impl Area {
    pub fn new(lower: [usize; 2], size: [usize; 2]) -> Self {
        Self { lower, upper: [0, 1].map(|k| lower[k] + size[k]) }
    }

    pub fn size(&self) -> [usize; 2] {
        [0, 1].map(|k| self.upper[k] - self.lower[k])
    }

    /// Left, top, right and bottom.
    pub fn edges(&self) -> [f64; 4] {
        [self.lower[0], self.lower[1], self.upper[0], self.upper[1]].map(|edge| edge as f64)
    }
}

/// How a line of text lies on its point, which is level with the middle of its digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
    /// Centred and reading upward.
    Upright,
}

pub(crate) struct Canvas {
    pixels: Pixmap,
    clip: Option<Mask>,
    /// The height of a line of text, by which everything else is sized.
    pub(super) em: f64,
}

impl Canvas {
    pub(super) fn new([width, height]: [usize; 2], em: f64) -> Self {
        let mut pixels = Pixmap::new(width as u32, height as u32).expect("sizes are limited");
        pixels.data_mut().fill(255);
        Self { pixels, clip: None, em }
    }

    /// The weight of an axis, in whole pixels so that it is crisp.
    pub(super) fn hairline(&self) -> f64 {
        (self.em / 18.0).round().max(1.0)
    }

    /// The pixels of one row of an area, as red, green, blue and an opaque alpha.
    pub(super) fn row(&mut self, area: Area, row: usize) -> &mut [[u8; 4]] {
        let start = (area.lower[1] + row) * self.pixels.width() as usize;
        &mut self.pixels.data_mut().as_chunks_mut().0[start..][area.lower[0]..area.upper[0]]
    }

    pub(super) fn blend(&mut self, [x, y]: [i64; 2], colour: Colour, opacity: f32) {
        let [width, height] = [self.pixels.width(), self.pixels.height()].map(i64::from);
        if (0..width).contains(&x) && (0..height).contains(&y) {
            let pixel = &mut self.pixels.data_mut()[4 * (y * width + x) as usize..][..3];
            for (old, new) in pixel.iter_mut().zip(colour) {
                *old = (f32::from(*old) * (1.0 - opacity) + f32::from(new) * opacity + 0.5) as u8;
            }
        }
    }

    /// Runs `draw` with lines and shapes confined to an area.
    pub(super) fn clipped(&mut self, area: Area, draw: impl FnOnce(&mut Self)) {
        let width = self.pixels.width();
        let mut mask = Mask::new(width, self.pixels.height()).expect("it is the size of the sheet");
        for row in
            mask.data_mut().chunks_mut(width as usize).take(area.upper[1]).skip(area.lower[1])
        {
            row[area.lower[0]..area.upper[0]].fill(255);
        }
        self.clip = Some(mask);
        draw(self);
        self.clip = None;
    }

    /// Fills what lies inside an odd number of the rings.
    pub(super) fn fill(&mut self, rings: &[Vec<Point>], colour: Colour) {
        if let Some(path) = path(rings, true) {
            let (rule, clip) = (FillRule::EvenOdd, self.clip.as_ref());
            self.pixels.fill_path(&path, &paint(colour), rule, Transform::identity(), clip);
        }
    }

    /// A NaN leaves a gap in a line.
    pub(super) fn stroke(
        &mut self,
        lines: &[Vec<Point>],
        closed: bool,
        colour: Colour,
        width: f64,
    ) {
        if let Some(path) = path(lines, closed) {
            let stroke =
                Stroke { width: width as f32, line_join: LineJoin::Bevel, ..Stroke::default() };
            let clip = self.clip.as_ref();
            self.pixels.stroke_path(&path, &paint(colour), &stroke, Transform::identity(), clip);
        }
    }

    pub(super) fn dot(&mut self, [x, y]: Point, radius: f64, colour: Colour) {
        if let Some(path) = PathBuilder::from_circle(x as f32, y as f32, radius as f32) {
            let (rule, clip) = (FillRule::Winding, self.clip.as_ref());
            self.pixels.fill_path(&path, &paint(colour), rule, Transform::identity(), clip);
        }
    }

    pub(super) fn text_width(&self, text: &str) -> f64 {
        let font = FONT.as_scaled(self.em as f32);
        text.chars().map(|letter| f64::from(font.h_advance(font.glyph_id(letter)))).sum()
    }

    pub(super) fn text(&mut self, text: &str, [x, y]: Point, anchor: Anchor) {
        let font = FONT.as_scaled(self.em as f32);
        let mut along = match anchor {
            Anchor::Start => 0.0,
            Anchor::Middle | Anchor::Upright => (-0.5 * self.text_width(text)).round() as f32,
            Anchor::End => -self.text_width(text).round() as f32,
        };
        let (baseline, [x, y]) =
            ((0.31 * self.em).round() as f32, [x, y].map(|c| c.round() as i64));
        for letter in text.chars() {
            let id = font.glyph_id(letter);
            let glyph = id.with_scale_and_position(font.scale(), (along, baseline));
            along += font.h_advance(id);
            let Some(outline) = font.outline_glyph(glyph) else { continue };
            let corner = outline.px_bounds().min;
            outline.draw(|i, j, opacity| {
                let (i, j) = (corner.x as i64 + i64::from(i), corner.y as i64 + i64::from(j));
                let pixel = if anchor == Anchor::Upright { [x + j, y - i] } else { [x + i, y + j] };
                self.blend(pixel, FOREGROUND, opacity.min(1.0));
            });
        }
    }

    pub fn write_png(self, file: &mut impl Write) -> io::Result<()> {
        let (width, height) = (self.pixels.width(), self.pixels.height());
        // The alpha is dropped in place, so that no second copy of the picture is held.
        let mut rgb = self.pixels.take();
        let count = rgb.len() / 4;
        for k in 0..count {
            rgb.copy_within(4 * k..4 * k + 3, 3 * k);
        }
        rgb.truncate(3 * count);
        PngEncoder::new_with_quality(file, CompressionType::Level(3), FilterType::Up)
            .write_image(&rgb, width, height, ExtendedColorType::Rgb8)
            .map_err(io::Error::other)
    }
}

fn paint([red, green, blue]: Colour) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, 255);
    paint
}

fn path(lines: &[Vec<Point>], closed: bool) -> Option<tiny_skia::Path> {
    let mut path = PathBuilder::new();
    for piece in lines.iter().flat_map(|line| line.split(|[x, y]| !(x + y).is_finite())) {
        for (k, point) in piece.iter().enumerate() {
            // The rasteriser drops a whole path if it reaches too far off the canvas.
            let [x, y] = point.map(|c| c.clamp(-1e7, 1e7) as f32);
            if k == 0 { path.move_to(x, y) } else { path.line_to(x, y) }
        }
        if closed {
            path.close();
        }
    }
    path.finish()
}
