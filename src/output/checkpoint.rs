//! The restart file.
//!
//! It holds [`MAGIC`], the version as a u32, the length of the header as a u64, the header as JSON,
//! the cells as f64 row by row, and the CRC-32 of all that. Numbers are little-endian.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::folder::{Draft, Folder};
use super::frame::read_numbers;
use super::names::CHECKPOINT;
use crate::error::{Error, Result};

const MAGIC: &[u8] = b"machstem checkpoint\n";
const VERSION: u32 = 1;
const PREAMBLE: u64 = MAGIC.len() as u64 + 4 + 8;
const CHECKSUM: u64 = 4;

/// A restart file whose checksum is right.
#[derive(Debug)]
pub(crate) struct Checkpoint {
    path: PathBuf,
    file: BufReader<File>,
    /// Where the cells lie in the file.
    cells: Range<u64>,
}

impl Checkpoint {
    /// Writes a checkpoint for [`Folder::publish`]. `cells` hands all their numbers, in order, to the function that it is given.
    pub fn draft(
        folder: &Folder,
        header: &impl Serialize,
        cells: impl FnOnce(&mut dyn FnMut(&[f64]) -> Result<()>) -> Result<()>,
    ) -> Result<Draft> {
        let path = folder.join(CHECKPOINT);
        let header = serde_json::to_vec(header).expect("the header has only text as keys");
        let length = (header.len() as u64).to_le_bytes();
        folder.draft(CHECKPOINT, |file| {
            let mut checksum = crc32fast::Hasher::new();
            let mut put = |bytes: &[u8]| {
                checksum.update(bytes);
                file.write_all(bytes).map_err(Error::writing(&path))
            };
            put(&[MAGIC, &VERSION.to_le_bytes(), &length, &header].concat())?;
            cells(&mut |numbers| put(bytemuck::cast_slice(numbers)))?;
            file.write_all(&checksum.finalize().to_le_bytes()).map_err(Error::writing(&path))
        })
    }

    /// Whether the file at least starts as a checkpoint does.
    pub fn is_one(path: &Path) -> bool {
        let start = File::open(path).and_then(|mut file| read_bytes::<{ MAGIC.len() }>(&mut file));
        start.is_ok_and(|start| start == MAGIC)
    }

    /// Checks the whole file before anything in it is believed, and returns its header too.
    pub fn open<H: DeserializeOwned>(path: &Path) -> Result<(Self, H)> {
        Self::load(path).map_err(|error| Self::refusal(path, &error))
    }

    pub fn refusal(path: &Path, cause: &dyn std::fmt::Display) -> Error {
        Error::Input(format!(
            "cannot resume from the checkpoint {}: {cause}\n\
             help: it was left as it is; put back a good copy, or start again with --force alone",
            path.display()
        ))
    }

    fn load<H: DeserializeOwned>(path: &Path) -> io::Result<(Self, H)> {
        let damaged = |how: &str| io::Error::other(format!("it is damaged ({how})"));
        let mut file = BufReader::with_capacity(1 << 18, File::open(path)?);
        let size = file.get_ref().metadata()?.len();
        if size < PREAMBLE + CHECKSUM || read_bytes::<{ MAGIC.len() }>(&mut file)? != MAGIC {
            return Err(damaged("it does not start as a checkpoint does"));
        }
        let version = u32::from_le_bytes(read_bytes(&mut file)?);
        let length = u64::from_le_bytes(read_bytes(&mut file)?);
        file.rewind()?;
        let mut checksum = Checksum::default();
        io::copy(&mut file.by_ref().take(size - CHECKSUM), &mut checksum)?;
        if checksum.0.finalize() != u32::from_le_bytes(read_bytes(&mut file)?) {
            return Err(damaged("its checksum is wrong"));
        }
        if version != VERSION {
            let cause = format!("it has version {version}, and this machstem reads {VERSION}");
            return Err(io::Error::other(cause));
        }
        if length > size - CHECKSUM - PREAMBLE {
            return Err(damaged("its header is longer than the file"));
        }
        file.seek(SeekFrom::Start(PREAMBLE))?;
        let header = serde_json::from_reader(file.by_ref().take(length));
        let header = header.map_err(|error| damaged(&error.to_string()))?;
        Ok((
            Self { path: path.to_owned(), file, cells: PREAMBLE + length..size - CHECKSUM },
            header,
        ))
    }

    /// How many numbers follow the header.
    pub fn numbers(&self) -> u64 {
        (self.cells.end - self.cells.start) / 8
    }

    /// The stored numbers at these places.
    pub fn read(&mut self, places: Range<usize>) -> Result<Vec<f64>> {
        let start = self.file.seek(SeekFrom::Start(self.cells.start + 8 * places.start as u64));
        let numbers = start.and_then(|_| read_numbers(&mut self.file, places.len()));
        numbers.map_err(|error| Self::refusal(&self.path, &error))
    }
}

fn read_bytes<const N: usize>(source: &mut impl Read) -> io::Result<[u8; N]> {
    let mut bytes = [0; N];
    source.read_exact(&mut bytes).map(|()| bytes)
}

#[derive(Default)]
struct Checksum(crc32fast::Hasher);

impl Write for Checksum {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.update(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
