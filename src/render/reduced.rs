//! All that one picture needs of its frame, kept on disk until the range of its series is known.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::field_plot::Solid;
use super::raster::Raster;

/// Stored as a line of JSON, then the values of each raster. It does not outlive its run.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct ReducedFrame {
    pub time: f64,
    pub solids: Vec<Solid>,
    pub rasters: Vec<Raster>,
}

impl ReducedFrame {
    pub fn write(&self, file: &mut impl Write) -> io::Result<()> {
        serde_json::to_writer(&mut *file, self)?;
        writeln!(file)?;
        self.rasters.iter().try_for_each(|raster| {
            let minimum = minimum(raster);
            raster
                .values
                .iter()
                .try_for_each(|value| file.write_all(&((value - minimum) as f32).to_le_bytes()))
        })
    }

    /// Without the rasters' values. Fails if the file is not whole, as after a power cut.
    pub fn read_header(path: &Path) -> io::Result<(Self, BufReader<File>)> {
        let mut file = BufReader::new(File::open(path)?);
        let mut line = String::new();
        file.read_line(&mut line)?;
        let reduced: Self = serde_json::from_str(&line)?;
        let cells =
            reduced.rasters.iter().map(|raster| raster.size[0] as f64 * raster.size[1] as f64);
        if line.len() as f64 + 4.0 * cells.sum::<f64>() != file.get_ref().metadata()?.len() as f64 {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        Ok((reduced, file))
    }

    pub fn read(path: &Path) -> io::Result<Self> {
        let (mut reduced, mut file) = Self::read_header(path)?;
        for raster in &mut reduced.rasters {
            let ([columns, rows], minimum) = (raster.size, minimum(raster));
            raster.values = Vec::with_capacity(columns * rows);
            // A row at a time: a preview is drawn while the simulation still holds its memory.
            let mut stored = vec![0f32; columns];
            for _ in 0..rows {
                file.read_exact(bytemuck::cast_slice_mut(&mut stored))?;
                raster.values.extend(stored.iter().map(|&rise| minimum + f64::from(rise)));
            }
        }
        Ok(reduced)
    }
}

/// Values are stored as f32 above this, which keeps the faintest wave on a large constant.
fn minimum(raster: &Raster) -> f64 {
    raster.extrema.map_or(0.0, |extrema| extrema.range[0])
}
