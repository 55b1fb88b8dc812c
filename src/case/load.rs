//! From a path, a name or a text to a [`Case`].

use std::path::{Path, PathBuf};

use super::files::built_in_case;
use super::reader::{Node, Place, Read, Session};
use super::{Case, read, text};
use crate::error::{Error, Result};

impl Case {
    /// Reads a case file, or the built-in case of this name.
    ///
    /// ```
    /// let case = machstem::Case::open("sod")?;
    /// assert_eq!(case.name(), "sod");
    /// # Ok::<(), machstem::Error>(())
    /// ```
    pub fn open(path_or_name: impl AsRef<Path>) -> Result<Self> {
        Self::load(path_or_name, &[])
    }

    /// As [`Case::open`], with changes such as `grid.cells=[800,160]`, as `--set` takes them.
    pub fn load(path_or_name: impl AsRef<Path>, overrides: &[String]) -> Result<Self> {
        let path = path_or_name.as_ref();
        let shown = path.display().to_string();
        // A folder may have the name of a built-in case, as the results of one do.
        if !path.exists() || path.is_dir() {
            let file = format!("{shown}.json");
            if built_in_case(&shown).is_err() && Path::new(&file).is_file() {
                let message = format!("there is no case `{shown}`\nhelp: did you mean `{file}`?");
                return Err(Error::Input(message));
            }
            return Self::built_in(&shown, overrides);
        }
        let refuse = |cause| Error::Input(format!("cannot read {shown}: {cause}"));
        let bytes = text::read(path).map_err(|error| refuse(error.to_string()))?;
        let text = text::decode(&bytes).ok_or_else(|| refuse("it is not a text file".into()))?;
        Self::from_text(text, &shown, path.parent().map(Path::to_owned), overrides)
    }

    /// The built-in case of this name, whatever files there are.
    pub(crate) fn built_in(name: &str, overrides: &[String]) -> Result<Self> {
        let missing = |what| Error::Input(format!("there is no case file or {what}"));
        let (name, text) = built_in_case(name).map_err(missing)?;
        Self::from_text(text.into(), &format!("{name}.json"), None, overrides)
    }

    /// Reads a case from its text. Paths in it are relative to the working folder.
    pub fn parse(text: &str) -> Result<Self> {
        let text = text.trim_start_matches('\u{feff}').to_owned();
        Self::from_text(text, "case", Some(PathBuf::new()), &[])
    }

    pub(crate) fn from_text(
        text: String,
        file: &str,
        folder: Option<PathBuf>,
        overrides: &[String],
    ) -> Result<Self> {
        let session = Session::new(folder);
        let name = Path::new(file).file_stem().unwrap_or_default().to_string_lossy();
        // The name is that of the results folder, which dots alone would put elsewhere.
        let name = if name.trim_matches('.').is_empty() { "case" } else { &name };
        let case = Node::parse(&Place::start(file, text, &session)).and_then(|mut root| {
            let outcomes: Vec<_> = overrides.iter().map(|argument| root.set(argument)).collect();
            read::SECTIONS.iter().for_each(|section| root.provide_section(section));
            let case = read::read(&root, name);
            outcomes.into_iter().collect::<Read<()>>().and(case)
        });
        session.conclude(case)
    }
}
