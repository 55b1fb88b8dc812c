//! The files that cases are in and refer to, on disk or built in.

use std::borrow::Cow;
use std::io;
use std::path::{Path, PathBuf};

use super::reader::{Message, Node, Read};
use super::text;
use crate::spelling::nearest;

/// Every file of `cases/`, as its name and its text.
const BUILT_IN: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/cases.rs"));

/// Marks the path of a built-in file, so that the case as run can be read from anywhere.
const PREFIX: &str = "built-in:";

/// The name and text of each built-in case, in order of name.
pub(crate) fn built_in_cases() -> Vec<(&'static str, &'static str)> {
    let cases =
        BUILT_IN.iter().filter_map(|(file, text)| Some((file.strip_suffix(".json")?, *text)));
    let mut cases: Vec<_> = cases.collect();
    cases.sort_unstable();
    cases
}

/// The built-in case with this name, in any letter case, or a message that there is none.
pub(crate) fn built_in_case(name: &str) -> Result<(&'static str, &'static str), String> {
    let cases = built_in_cases();
    let names: Vec<_> = cases.iter().map(|case| case.0).collect();
    cases.into_iter().find(|case| case.0.eq_ignore_ascii_case(name)).ok_or_else(|| {
        let guess = nearest(name, &names).map(|name| format!("did you mean `{name}`? "));
        let guess = guess.unwrap_or_default();
        format!("built-in case `{name}`\nhelp: {guess}`machstem cases` lists the built-in cases")
    })
}

/// The path that `node` gives, if it is of a file on disk.
pub(super) fn on_disk(node: &Node) -> Option<PathBuf> {
    let written = node.as_text().filter(|written| !written.starts_with(PREFIX))?;
    let folder = match &node.place.session().folder {
        Some(folder) => folder,
        None if BUILT_IN.iter().any(|file| file.0 == written) => return None,
        None => Path::new(""),
    };
    // A case from Windows may part its folders with backslashes, and one typed on the command line
    // may be relative to where it was typed.
    let mut paths = vec![folder.join(written), folder.join(written.replace('\\', "/"))];
    paths.extend(node.is_override().then(|| written.into()));
    let found = paths.iter().position(|path| path.exists());
    Some(paths.swap_remove(found.unwrap_or(0)))
}

/// Makes the path in the case as run independent of where that is stored.
pub(super) fn settle(node: &Node) {
    let written = node.as_text().unwrap_or_default();
    node.settled(match on_disk(node) {
        Some(path) => std::path::absolute(&path).unwrap_or(path).to_string_lossy().into_owned(),
        None => format!("{PREFIX}{}", written.trim_start_matches(PREFIX)),
    });
}

pub(super) fn unreadable(path: &Path, error: &io::Error) -> Message {
    let cause = format!("cannot read {}: {error}", path.display());
    let missing = error.kind() == io::ErrorKind::NotFound;
    Message { cause, help: missing.then(|| "paths are relative to the case file".into()) }
}

/// The name and bytes of the file that `node` names.
pub(super) fn read(node: &Node) -> Read<(String, Cow<'static, [u8]>)> {
    let written = node.text()?;
    settle(node);
    if let Some(path) = on_disk(node) {
        let bytes = text::read(&path).map_err(|error| node.refuse(unreadable(&path, &error)))?;
        return Ok((path.display().to_string(), bytes.into()));
    }
    match BUILT_IN.iter().find(|file| file.0 == written.trim_start_matches(PREFIX)) {
        Some((name, text)) => Ok(((*name).to_owned(), text.as_bytes().into())),
        None => Err(node.refuse(format!("there is no file `{written}`"))),
    }
}
