//! Outlines from the model space of ASCII DXF drawings, in the drawing's own units.
//!
//! The `dxf` crate is not used: it skips the entities that it does not know, and ends its list at
//! one that it cannot parse, both without saying which.

mod entities;
mod frame;
mod records;

use std::collections::{BTreeSet, HashMap};

use self::entities::{Tracer, extrusion};
use self::frame::{Frame, Vector};
use self::records::Record;
use super::drawing::{self, Flattener, Format, Path, Solids};
use crate::case::limits;
use crate::case::reader::{Message, Place, Read};
use crate::spelling::listed;

/// Entities that are never part of an outline.
const ANNOTATIONS: [&str; 18] = [
    "ACAD_TABLE",
    "ARC_DIMENSION",
    "ATTDEF",
    "ATTRIB",
    "DIMENSION",
    "IMAGE",
    "LARGE_RADIAL_DIMENSION",
    "LEADER",
    "MLEADER",
    "MTEXT",
    "MULTILEADER",
    "POINT",
    "RAY",
    "SEQEND",
    "TEXT",
    "TOLERANCE",
    "VIEWPORT",
    "XLINE",
];

/// How the names of the line types for centre lines, hidden edges and other positions start.
const GUIDES: [&str; 4] = ["CENTER", "DASHDOT", "HIDDEN", "PHANTOM"];

/// Blocks inside blocks.
const DEEPEST: usize = 64;

struct Layer {
    is_shown: bool,
    line_type: String,
}

struct Block<'a> {
    base: Vector,
    /// Whether its entities are in another file.
    is_external: bool,
    entities: &'a [Record<'a>],
}

#[derive(Default)]
struct Document<'a> {
    layers: HashMap<String, Layer>,
    blocks: HashMap<String, Block<'a>>,
    entities: &'a [Record<'a>],
}

impl<'a> Document<'a> {
    fn new(mut records: &'a [Record<'a>]) -> Read<Self> {
        let mut document = Self::default();
        while let Some(start) = records.iter().position(|record| record.kind() == "SECTION") {
            let (section, rest) = (&records[start], &records[start + 1..]);
            let end = rest.iter().position(|record| record.kind() == "ENDSEC");
            let end = end.ok_or_else(|| section.refuse("has no end: the file is cut short"))?;
            match &*section.name(2) {
                "TABLES" => document.read_layers(&rest[..end])?,
                "BLOCKS" => document.read_blocks(&rest[..end])?,
                "ENTITIES" => document.entities = &rest[..end],
                _ => {}
            }
            records = &rest[end..];
        }
        Ok(document)
    }

    fn read_layers(&mut self, tables: &[Record]) -> Read<()> {
        const FROZEN: i64 = 1;
        for layer in tables.iter().filter(|record| record.kind() == "LAYER") {
            // A layer is turned off by the sign of its colour.
            let is_shown = !layer.flag(70, FROZEN)? && layer.number_or(62, 0.0)? >= 0.0;
            self.layers.insert(layer.name(2), Layer { is_shown, line_type: layer.name(6) });
        }
        Ok(())
    }

    fn read_blocks(&mut self, records: &'a [Record<'a>]) -> Read<()> {
        const EXTERNAL: i64 = 4;
        for block in records.split(|record| record.kind() == "ENDBLK") {
            let [head, entities @ ..] = block else { continue };
            let (base, is_external) = (head.point_or(10, [0.0; 3])?, head.flag(70, EXTERNAL)?);
            self.blocks.insert(head.name(2), Block { base, is_external, entities });
        }
        Ok(())
    }
}

/// Gathers the lines of a document, with its blocks in place.
struct Collector<'a> {
    document: &'a Document<'a>,
    cell: f64,
    flattener: Flattener,
    /// The groups that have been read, of which nested blocks can make any number.
    work: usize,
    paths: Vec<Path>,
    unread: BTreeSet<&'a str>,
    guides: usize,
    is_level: bool,
}

impl<'a> Collector<'a> {
    fn is_exhausted(&self) -> bool {
        self.flattener.is_exhausted() || self.work > 16 * limits::POINTS
    }

    /// `depth` counts the blocks that the entities are in.
    fn collect(&mut self, entities: &'a [Record<'a>], frame: Frame, depth: usize) -> Read<()> {
        for records in entities.chunk_by(|_, next| next.kind() == "VERTEX") {
            let (entity, vertices) = (&records[0], &records[1..]);
            self.work += records.iter().map(Record::size).sum::<usize>();
            if self.is_exhausted() {
                break;
            }
            // In a block, layer 0 stands for the layer of the insert.
            let name = Some(entity.name(8)).filter(|name| depth == 0 || name != "0");
            let is_border = name
                .as_ref()
                .is_some_and(|name| ["BORDER", "TITLE"].iter().any(|word| name.contains(word)));
            let layer = name.and_then(|name| self.document.layers.get(&name));
            let is_on_paper = depth == 0 && entity.flag(67, 1)?;
            let is_hidden = entity.flag(60, 1)? || layer.is_some_and(|layer| !layer.is_shown);
            if is_on_paper || is_hidden || ANNOTATIONS.contains(&entity.kind()) {
                continue;
            }
            let line_type = match (entity.name(6), layer) {
                (own, Some(layer)) if own.is_empty() || own == "BYLAYER" => layer.line_type.clone(),
                (own, _) => own,
            };
            if is_border {
                self.guides += 1;
            } else if entity.kind() == "INSERT" {
                self.insert(entity, frame, depth)?;
            } else if GUIDES.iter().any(|guide| line_type.starts_with(guide)) {
                self.guides += 1;
            } else {
                self.trace(entity, vertices, frame)?;
            }
        }
        Ok(())
    }

    fn trace(&mut self, entity: &Record<'a>, vertices: &[Record], frame: Frame) -> Read<()> {
        let before = self.flattener.points;
        let mut tracer = Tracer::new(&mut self.flattener, frame);
        match tracer.trace(entity, vertices)? {
            Some(line) if line.points.is_empty() => {}
            Some(line) => {
                self.is_level &= tracer.depth() < 0.1 * self.cell;
                self.flattener.points = self.flattener.points.max(before + line.points.len());
                self.paths.push(Path { lines: vec![line], fill: None });
            }
            None => drop(self.unread.insert(entity.kind())),
        }
        Ok(())
    }

    /// Places a block once, or in rows and columns.
    fn insert(&mut self, insert: &Record, outer: Frame, depth: usize) -> Read<()> {
        let name = insert.name(2);
        let block = match self.document.blocks.get(&name) {
            None => {
                return Err(insert.refuse(&format!("is of a block `{name}` that the file lacks")));
            }
            Some(block) if block.is_external => {
                return Err(
                    insert.refuse(&format!("is of another file; bind `{name}` into this one"))
                );
            }
            Some(_) if depth == DEEPEST => {
                return Err(insert.refuse(&format!("puts the block `{name}` inside itself")));
            }
            Some(block) => block,
        };
        let frame = outer.extruded(extrusion(insert)?).shifted(insert.point_or(10, [0.0; 3])?);
        let frame = frame.turned(insert.number_or(50, 0.0)?);
        let scale =
            [insert.number_or(41, 1.0)?, insert.number_or(42, 1.0)?, insert.number_or(43, 1.0)?];
        let spacing = [insert.number_or(44, 0.0)?, insert.number_or(45, 0.0)?];
        let counts = [insert.number_or(70, 1.0)?, insert.number_or(71, 1.0)?];
        let [columns, rows] = counts.map(|count| (count as u32).max(1));
        for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column)))
        {
            self.work += 1;
            if self.is_exhausted() {
                break;
            }
            let corner = [f64::from(column) * spacing[0], f64::from(row) * spacing[1], 0.0];
            let frame = frame.shifted(corner).scaled(scale).shifted(block.base.map(|x| -x));
            self.collect(block.entities, frame, depth + 1)?;
        }
        Ok(())
    }

    fn warnings(&self) -> Vec<Message> {
        let unread = (!self.unread.is_empty()).then(|| {
            let kinds = listed(&Vec::from_iter(self.unread.iter().copied()));
            let help = "if they are part of the outline, explode them into lines and curves";
            (format!("the drawing's {kinds} entities are left out"), help)
        });
        let guides = (self.guides > 0).then(|| {
            let cause =
                format!("centre, hidden and phantom lines, borders and title blocks are left out: {} in all", self.guides);
            (cause, "those that are part of the outline need a continuous line type, and a layer of another name")
        });
        let tilted = (!self.is_level).then(|| {
            let cause = "the drawing is not parallel to the x-y plane, and is seen from above";
            (cause.to_owned(), "export the sketch in its own plane")
        });
        [unread, guides, tilted].into_iter().flatten().map(Message::from).collect()
    }
}

/// The solids that the lines and curves of a drawing bound, on a grid with cells of size `cell`.
pub(super) fn read(file: &Place, cell: f64) -> Read<Solids> {
    let groups = records::groups(file)?;
    let records = records::records(&groups, file);
    let document = Document::new(&records)?;
    let mut collector = Collector {
        document: &document,
        cell,
        flattener: Flattener::new(cell),
        work: 0,
        paths: Vec::new(),
        unread: BTreeSet::new(),
        guides: 0,
        is_level: true,
    };
    collector.collect(document.entities, Frame::WORLD, 0)?;
    if collector.is_exhausted() {
        return Err(
            file.refuse(format!("there are more points than the limit of {}", limits::POINTS))
        );
    }
    let warnings = collector.warnings();
    let solids = drawing::solids(collector.paths, Format::Dxf, cell);
    let mut solids = solids.map_err(|message| file.refuse(message))?;
    solids.warnings.splice(..0, warnings);
    Ok(solids)
}
