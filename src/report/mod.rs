//! `index.html`: one page that shows a run and needs nothing but a browser.
//!
//! The page is fixed text. All that comes from the run reaches it as JSON and is set as text, never
//! as markup.

mod plots;

use std::io::{self, Write};

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Value, json};

use crate::case::Case;
use crate::error::Result;
use crate::output::{Folder, Summary, names};
use crate::render::Album;

const PAGE: &str = include_str!("page.html");
const STYLE: &str = include_str!("page.css");
const SCRIPTS: [&str; 2] = [include_str!("plot.js"), include_str!("page.js")];

/// Pictures of up to this size in all are carried inside the page. More are loaded from beside it.
const EMBEDDED_BYTES: u64 = 24 << 20;

/// `times` are those of the frames.
pub(crate) fn write(
    folder: &Folder,
    case: &Case,
    summary: &Summary,
    times: &[f64],
    albums: &[Album],
) -> Result<()> {
    let files = |album: &Album| match album {
        Album::Series { label, .. } => (0..times.len()).map(|k| names::picture(k, label)).collect(),
        Album::Still { file, .. } => vec![file.clone()],
    };
    let size = |name: &String| folder.join(name).metadata().map(|file| file.len()).ok();
    let embeds =
        albums.iter().flat_map(files).filter_map(|name| size(&name)).sum::<u64>() <= EMBEDDED_BYTES;
    let address = |name: String| match size(&name) {
        None => Ok(None),
        Some(_) if !embeds => Ok(Some(name)),
        Some(_) => std::fs::read(folder.join(&name)).map(|picture| {
            Some(format!("data:image/png;base64,{}", BASE64_STANDARD.encode(picture)))
        }),
    };
    folder.write(names::REPORT, |file| {
        let mut pictures = Vec::new();
        for album in albums {
            let (Album::Series { heading, .. } | Album::Still { heading, .. }) = album;
            let sources = files(album).into_iter().map(address).collect::<io::Result<Value>>()?;
            let mut entry =
                json!({"heading": heading, "still": matches!(album, Album::Still { .. })});
            entry["sources"] = sources;
            pictures.push(entry);
        }
        let mut data = json!({
            "name": case.name,
            "summary": summary,
            "case": case.resolved,
            "clock": case.model.coordinates()[2],
            "times": times,
            "sections": plots::sections(folder, case)?,
        });
        data["albums"] = pictures.into();
        let page = PAGE.replace("{style}", STYLE).replace("{script}", &SCRIPTS.concat());
        let (before, after) = page.split_once("{data}").expect("the page has a place for its data");
        file.write_all(before.as_bytes())?;
        serde_json::to_writer(Inert(&mut *file), &data)?;
        file.write_all(after.as_bytes())
    })
}

/// Escapes `<` in JSON, so that no text can close the element that holds it.
struct Inert<W>(W);

impl<W: Write> Write for Inert<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match bytes.iter().position(|&byte| byte == b'<') {
            Some(0) => self.0.write_all(br"\u003c").map(|()| 1),
            plain => self.0.write(&bytes[..plain.unwrap_or(bytes.len())]),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
