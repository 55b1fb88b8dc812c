//! A file that keeps its first error to itself until it is asked.

use std::io::{self, Seek, SeekFrom, Write};

/// After an error it takes bytes without writing them. A `ZipWriter` that meets an error tries
/// again when it is dropped, and prints its own line about that to standard error.
pub(super) struct ErrorLatch<W> {
    file: W,
    error: Option<io::Error>,
    position: u64,
    length: u64,
}

impl<W: Write + Seek> ErrorLatch<W> {
    /// For a file that is empty.
    pub fn new(file: W) -> Self {
        Self { file, error: None, position: 0, length: 0 }
    }

    fn attempt(&mut self, operation: impl FnOnce(&mut W) -> io::Result<()>) {
        if self.error.is_none() {
            self.error = operation(&mut self.file).err();
        }
    }

    pub fn outcome(self) -> io::Result<()> {
        self.error.map_or(Ok(()), Err)
    }
}

impl<W: Write + Seek> Write for ErrorLatch<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.attempt(|file| file.write_all(bytes));
        self.position += bytes.len() as u64;
        self.length = self.length.max(self.position);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.attempt(W::flush);
        Ok(())
    }
}

impl<W: Write + Seek> Seek for ErrorLatch<W> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(position) => position,
            SeekFrom::Current(offset) => self.position.saturating_add_signed(offset),
            SeekFrom::End(offset) => self.length.saturating_add_signed(offset),
        };
        if position != self.position {
            self.attempt(|file| file.seek(SeekFrom::Start(position)).map(drop));
            self.position = position;
        }
        Ok(position)
    }
}
