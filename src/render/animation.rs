//! An animated PNG from the pictures of a series, whose compressed data is copied as it is.

use std::io::{self, Write};
use std::path::PathBuf;

use png::chunk::{ChunkType, IDAT, IHDR, acTL, fcTL, fdAT};

/// A short series takes about this long to play, in milliseconds.
const DURATION: usize = 4000;
const DELAYS: [usize; 2] = [40, 400];
const LAST_DELAY: u16 = 1500;

/// All pictures must be ones that we wrote, of one size.
pub(super) fn write(file: &mut impl Write, pictures: &[PathBuf]) -> io::Result<()> {
    let first = std::fs::read(&pictures[0])?;
    let header = chunks(&first, IHDR).next().unwrap_or_default();
    let &[width, height, ..] = header.as_chunks::<4>().0 else {
        return Err(io::Error::other(format!("{} is damaged", pictures[0].display())));
    };
    let mut encoder =
        png::Encoder::new(file, u32::from_be_bytes(width), u32::from_be_bytes(height));
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header()?;
    let endless = [0; 4];
    writer.write_chunk(acTL, &[(pictures.len() as u32).to_be_bytes(), endless].concat())?;

    let frame_delay = (DURATION / pictures.len()).clamp(DELAYS[0], DELAYS[1]) as u16;
    let mut sequence = (0u32..).map(u32::to_be_bytes);
    let mut numbered = |data: &[u8]| [&sequence.next().unwrap_or_default(), data].concat();
    for (index, path) in pictures.iter().enumerate() {
        let picture = std::fs::read(path)?;
        if chunks(&picture, IHDR).next() != Some(header) {
            return Err(io::Error::other(format!("{} is not of its series' size", path.display())));
        }
        let delay = if index + 1 == pictures.len() { LAST_DELAY } else { frame_delay };
        let (offset, per_second, replaces_all) = ([0; 8], 1000u16.to_be_bytes(), [0; 2]);
        let control =
            [&width[..], &height, &offset, &delay.to_be_bytes(), &per_second, &replaces_all];
        writer.write_chunk(fcTL, &numbered(&control.concat()))?;
        for data in chunks(&picture, IDAT) {
            match index {
                0 => writer.write_chunk(IDAT, data)?,
                _ => writer.write_chunk(fdAT, &numbered(data))?,
            }
        }
    }
    Ok(writer.finish()?)
}

/// The contents of a PNG file's chunks of one type.
fn chunks(file: &[u8], wanted: ChunkType) -> impl Iterator<Item = &[u8]> {
    let mut rest = file.get(8..).unwrap_or_default();
    let all = std::iter::from_fn(move || {
        let length = u32::from_be_bytes(rest.split_off(..4)?.try_into().ok()?) as usize;
        let (kind, data, _checksum) =
            (rest.split_off(..4)?, rest.split_off(..length)?, rest.split_off(..4)?);
        Some((kind, data))
    });
    all.filter(move |(kind, _)| *kind == wanted.0).map(|(_, data)| data)
}
