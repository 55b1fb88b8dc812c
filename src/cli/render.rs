//! `machstem render`: new pictures from saved frames.

use std::path::PathBuf;
use std::sync::atomic::AtomicBool;

use clap::ValueEnum;
use serde_json::{Map, Value, json};

use crate::case::{Case, ColourMap, Format, Style};
use crate::choice::name_of;
use crate::driver::drawing_threads;
use crate::error::{Error, Result};
use crate::output::{Folder, Summary, names, results_in};
use crate::render::{Album, Pictures, rounding_noise};
use crate::simulation::Precision;

#[derive(Debug, clap::Args)]
pub(super) struct Arguments {
    /// A folder of results with .npz frames
    #[arg(value_name = "DIR")]
    results: PathBuf,
    /// Where the pictures go [default: the same folder]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Draw only these frames, by number [default: all]
    #[arg(long, value_name = "N,...", value_delimiter = ',')]
    frame: Vec<usize>,
    /// Change a key of the case, as in output.images=[{"field":"p"}]
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    #[command(flatten)]
    image: Image,
}

/// One entry of `output.images`. Without any of it the case's own pictures are drawn.
#[derive(Debug, clap::Args)]
#[command(next_help_heading = "One picture, in place of the case's")]
struct Image {
    /// A stored or derived field, such as p, mach or vorticity
    #[arg(long)]
    field: Option<String>,
    /// How to draw it
    #[arg(long, value_enum, ignore_case = true)]
    style: Option<Style>,
    /// How many contours, bands or fringes, or a list of their values
    #[arg(long, value_name = "N | A,B,...", value_delimiter = ',', allow_hyphen_values = true)]
    levels: Vec<f64>,
    /// The values at the ends of the colour bar
    #[arg(long, value_name = "LOW,HIGH", value_delimiter = ',', allow_hyphen_values = true)]
    range: Vec<f64>,
    /// Use a logarithmic scale
    #[arg(long)]
    log: bool,
    /// The colours
    #[arg(long, value_enum, ignore_case = true)]
    colormap: Option<ColourMap>,
    /// In pixels
    #[arg(long, value_name = "WIDTH[,HEIGHT]", value_delimiter = ',')]
    size: Vec<u32>,
    /// The part of the domain to show
    #[arg(long, value_name = "X0,X1[,Y0,Y1]", value_delimiter = ',', allow_hyphen_values = true)]
    crop: Vec<f64>,
    /// Add the mirror image in the axis
    #[arg(long)]
    mirror: bool,
}

impl Image {
    /// The keys that were given, for the case reader to check as it does a file's.
    fn entry(&self, [first, second, _]: [&str; 3]) -> Map<String, Value> {
        let one_or_list = |list: Value| if list[1].is_null() { list[0].clone() } else { list };
        let crop = match self.crop.split_at(self.crop.len().min(2)) {
            ([], _) => Value::Null,
            (x, []) => json!({first: x}),
            (x, y) => json!({first: x, second: y}),
        };
        let keys = [
            ("field", json!(self.field)),
            ("style", json!(self.style.as_ref().map(name_of))),
            ("levels", one_or_list(json!(self.levels))),
            ("range", json!((!self.range.is_empty()).then_some(&self.range))),
            ("log", json!(self.log.then_some(true))),
            ("colormap", json!(self.colormap.as_ref().map(name_of))),
            ("size", one_or_list(json!(self.size))),
            ("crop", crop),
            ("mirror", json!(self.mirror.then_some(true))),
        ];
        let given = keys.into_iter().filter(|(_, value)| !value.is_null());
        given.map(|(key, value)| (key.to_owned(), value)).collect()
    }
}

pub(super) fn execute(arguments: Arguments) -> Result<()> {
    let Arguments { results, out, frame, mut set, image } = arguments;
    let frames = saved_frames(&results, frame)?;
    let file = results.join(names::CASE);
    let mut case = Case::load(&file, &set)?;
    let entry = image.entry(case.model.coordinates());
    if !entry.is_empty() {
        set.push(format!("output.images={}", json!([entry])));
        case = Case::load(&file, &set)?;
    }
    let recorded: Vec<_> = Case::load(&file, &[])?.output.accumulated.fields().collect();
    let lacking = case.output.accumulated.fields().filter(|field| !recorded.contains(field));
    let lacking: Vec<_> = lacking.map(|field| field.name).collect();
    if !lacking.is_empty() {
        return Err(Error::Input(format!(
            "this run did not record {}\n\
             help: run it again with one of them among its output.images",
            crate::spelling::listed(&lacking)
        )));
    }
    case.output.formats = vec![Format::Png];
    // A run that was killed left no summary, and the coarser rounding is the safe guess.
    let precision =
        Summary::read(&results).and_then(|run| Precision::from_str(&run.precision, true).ok());
    let noise = rounding_noise(precision.unwrap_or(Precision::F32));
    let threads = drawing_threads(&case, None).map_err(Error::Input)?;

    let folder = Folder::open(out.as_ref().unwrap_or(&results))?;
    folder.remove_where(names::is_raster)?;
    let albums = Pictures::new(&case, &folder, &results, noise)?.finish(
        &frames,
        threads,
        &AtomicBool::new(false),
    );
    folder.remove_where(names::is_raster)?;
    for album in albums? {
        match album {
            Album::Still { file, .. } => say!("{}", folder.join(&file).display()),
            Album::Series { label, .. } => {
                let last = folder.join(&names::picture(frames[frames.len() - 1], &label));
                let others = if frames.len() > 1 {
                    format!(" and {} before it", frames.len() - 1)
                } else {
                    String::new()
                };
                say!("{}{others}", last.display());
            }
        }
    }
    Ok(())
}

/// The numbers of the frames to draw, in order: those asked for, or else all.
fn saved_frames(results: &std::path::Path, asked: Vec<usize>) -> Result<Vec<usize>> {
    let files = results_in(results).into_iter().filter(|name| name.ends_with(".npz"));
    let saved: Vec<_> = files.filter_map(|name| names::frame_index(&name)).collect();
    let folder = results.display();
    let Some(last) = saved.iter().max() else {
        return Err(Error::Input(format!(
            "there are no .npz frames in {folder}\n\
             help: give the folder of a run that had \"npz\" among its output.formats"
        )));
    };
    if let Some(missing) = asked.iter().find(|index| !saved.contains(index)) {
        return Err(Error::Input(format!(
            "there is no frame {missing} in {folder}; the last is {last}"
        )));
    }
    let mut frames = if asked.is_empty() { saved } else { asked };
    frames.sort_unstable();
    frames.dedup();
    Ok(frames)
}
