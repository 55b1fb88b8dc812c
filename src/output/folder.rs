//! The results folder: which files in it are ours, who is writing to it, and writes that are never
//! seen half done.

use std::fs::{self, File, TryLockError};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use super::names::{self, CHECKPOINT, SUMMARY};
use crate::error::{Error, Result};

/// Locked by the process that writes to the folder. A run also leaves a line in it, which
/// marks the results as its own however early it is killed.
const LOCK: &str = ".machstem";

/// What a folder holds of an earlier run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Contents {
    Nothing,
    Finished,
    Unfinished,
    /// A file with the name of a result, which no run wrote.
    Foreign(String),
}

/// A results folder that no other process is writing to.
#[derive(Debug)]
pub(crate) struct Folder {
    path: PathBuf,
    /// Files that may not have reached the disk yet.
    unsynced: Mutex<Vec<PathBuf>>,
    lock: File,
}

/// A complete file under a hidden name, which is removed unless it is published.
#[derive(Debug)]
pub(crate) struct Draft {
    hidden: PathBuf,
    path: PathBuf,
}

impl Drop for Draft {
    fn drop(&mut self) {
        // Fails, as it should, once the draft has been renamed.
        let _ = fs::remove_file(&self.hidden);
    }
}

impl Folder {
    /// Creates the folder if need be, locks it, and proves that it can be written to.
    pub fn open(path: &Path) -> Result<Self> {
        fs::create_dir_all(path).map_err(Error::writing(path))?;
        tempfile::tempfile_in(path).map_err(Error::writing(path))?;
        let lock = File::options().write(true).create(true).truncate(false).open(path.join(LOCK));
        let lock = lock.map_err(Error::writing(path))?;
        // Some network file systems have no locks, which is no reason not to run.
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            return Err(Error::Input(format!(
                "another run is using the folder {}\n\
                 help: wait for it to end, or choose another folder with --out",
                path.display()
            )));
        }
        Ok(Self { path: path.to_owned(), unsynced: Mutex::default(), lock })
    }

    pub fn contents(path: &Path) -> Contents {
        let Some(first) = results_in(path).into_iter().min() else {
            return Contents::Nothing;
        };
        match super::Summary::read(path) {
            Some(summary) if summary.status == super::Status::Finished => Contents::Finished,
            Some(_) => Contents::Unfinished,
            None if path.join(LOCK).metadata().is_ok_and(|lock| lock.len() > 0) => {
                Contents::Unfinished
            }
            None if super::Checkpoint::is_one(&path.join(CHECKPOINT)) => Contents::Unfinished,
            None => Contents::Foreign(first),
        }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn join(&self, name: &str) -> PathBuf {
        self.path.join(name)
    }

    /// Removes the results of an earlier run, and claims their names for a new one.
    pub fn clear(&self) -> Result<()> {
        (&self.lock).write_all(b"machstem results\n").map_err(Error::writing(&self.path))?;
        // First, so that it never outlives the rows and frames that it counts on.
        self.remove(CHECKPOINT)?;
        self.remove_where(|_| true)
    }

    /// Removes what a run wrote after its first `frames` frames, and what it left half written.
    pub fn rewind(&self, frames: usize) -> Result<()> {
        self.remove_where(|name| {
            name == SUMMARY
                || names::is_draft(name)
                || names::frame_index(name).is_some_and(|index| index >= frames)
        })
    }

    /// Removes those of our own files that `chosen` picks.
    pub fn remove_where(&self, chosen: impl Fn(&str) -> bool) -> Result<()> {
        let names = results_in(&self.path);
        names.iter().filter(|name| chosen(name)).try_for_each(|name| self.remove(name))
    }

    pub fn remove(&self, name: &str) -> Result<()> {
        let path = self.join(name);
        match fs::remove_file(&path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
            other => other.map_err(Error::writing(&path)),
        }
    }

    /// Writes a file that appears whole or not at all.
    pub fn write(
        &self,
        name: &str,
        contents: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
    ) -> Result<()> {
        let path = self.join(name);
        let draft = self.draft(name, |file| contents(file).map_err(Error::writing(&path)))?;
        self.publish(draft)?;
        if names::holds_data(name) {
            self.unsynced.lock().expect("no thread panics with the list").push(path);
        }
        Ok(())
    }

    pub fn draft(
        &self,
        name: &str,
        contents: impl FnOnce(&mut BufWriter<File>) -> Result<()>,
    ) -> Result<Draft> {
        let draft = Draft { hidden: self.join(&names::draft(name)), path: self.join(name) };
        let file = File::create(&draft.hidden).map_err(Error::writing(&draft.path))?;
        let mut file = BufWriter::with_capacity(1 << 16, file);
        contents(&mut file)?;
        file.flush().map_err(Error::writing(&draft.path))?;
        Ok(draft)
    }

    pub fn publish(&self, draft: Draft) -> Result<()> {
        fs::rename(&draft.hidden, &draft.path).map_err(Error::writing(&draft.path))
    }

    /// Waits until a draft and all data before it would survive a power cut.
    pub fn sync(&self, draft: &Draft) -> Result<()> {
        let mut paths = std::mem::take(&mut *self.unsynced.lock().expect("as in `write`"));
        paths.extend(names::LOGS.map(|name| self.join(name)));
        paths.push(draft.hidden.clone());
        for path in paths.iter().filter(|path| path.exists()) {
            let file = File::options().write(true).open(path);
            file.and_then(|file| file.sync_data()).map_err(Error::writing(path))?;
        }
        Ok(())
    }
}

/// The files in a folder that have the name of a result.
pub(crate) fn results_in(path: &Path) -> Vec<String> {
    let entries = fs::read_dir(path).into_iter().flatten().flatten();
    let files = entries.filter(|entry| !entry.path().is_dir());
    let names = files.filter_map(|entry| entry.file_name().into_string().ok());
    names.filter(|name| names::is_result(name)).collect()
}
