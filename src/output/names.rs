//! The names of result files. A run never touches a file with any other name.

use clap::ValueEnum;

use crate::case::Style;

pub(crate) const CASE: &str = "case.json";
pub(crate) const SUMMARY: &str = "summary.json";
pub(crate) const CHECKPOINT: &str = "checkpoint";
pub(crate) const REPORT: &str = "index.html";
pub(crate) const FRAME_LIST: &str = "frames.pvd";
pub(crate) const BODY_LIST: &str = "bodies.pvd";
pub(crate) const HISTORY: &str = "history.csv";
pub(crate) const BODIES: &str = "bodies.csv";
pub(crate) const PROBES: &str = "probes.csv";
pub(crate) const WAVES: &str = "waves.bin";

/// The files that grow as a run goes.
pub(crate) const LOGS: [&str; 4] = [HISTORY, BODIES, PROBES, WAVES];

/// A file of one frame, such as `frame_0003.npz` for the ending `.npz`.
pub(crate) fn frame(index: usize, ending: &str) -> String {
    format!("frame_{index:04}{ending}")
}

/// One picture of the series called `label`, such as `rho_filled`.
pub(crate) fn picture(index: usize, label: &str) -> String {
    frame(index, &format!("_{label}.png"))
}

/// The numbers behind a picture, kept until the range of its series is known.
pub(crate) fn raster(index: usize, label: &str) -> String {
    format!(".{}", frame(index, &format!("_{label}.raster")))
}

pub(crate) fn animation(label: &str) -> String {
    format!("animation_{label}.png")
}

pub(crate) fn wave_diagram(label: &str) -> String {
    format!("waves_{label}.png")
}

pub(super) fn draft(name: &str) -> String {
    format!(".{name}.part")
}

pub(super) fn is_draft(name: &str) -> bool {
    between(name, ".", ".part").is_some_and(is_result)
}

pub(crate) fn is_raster(name: &str) -> bool {
    let frame = between(name, ".", ".raster").and_then(split_frame);
    frame.is_some_and(|(_, ending)| ending.strip_prefix('_').is_some_and(is_label))
}

/// Whether the file could not be made again from the others.
pub(super) fn holds_data(name: &str) -> bool {
    [".npz", ".vti", ".csv"].iter().any(|ending| name.ends_with(ending))
}

/// The frame that a result belongs to.
pub(crate) fn frame_index(name: &str) -> Option<usize> {
    split_frame(name.trim_start_matches('.')).map(|(index, _)| index)
}

pub(super) fn is_result(name: &str) -> bool {
    let is_picture = |name, start| between(name, start, ".png").is_some_and(is_label);
    let of_a_frame = split_frame(name).is_some_and(|(_, ending)| {
        [".npz", ".vti", ".vtp", ".csv", "_surface.csv"].contains(&ending)
            || is_picture(ending, "_")
    });
    [CASE, SUMMARY, CHECKPOINT, REPORT, FRAME_LIST, BODY_LIST].contains(&name)
        || LOGS.contains(&name)
        || of_a_frame
        || is_picture(name, "animation_")
        || is_picture(name, "waves_")
        || is_raster(name)
        || is_draft(name)
}

fn between<'a>(name: &'a str, start: &str, end: &str) -> Option<&'a str> {
    name.strip_prefix(start)?.strip_suffix(end)
}

fn split_frame(name: &str) -> Option<(usize, &str)> {
    let rest = name.strip_prefix("frame_")?;
    let (digits, ending) = rest.split_at(rest.find(|c: char| !c.is_ascii_digit())?);
    (digits.len() >= 4).then_some((digits.parse().ok()?, ending))
}

/// `profiles`, or a field and a style, followed by a number if a case has that pair twice.
fn is_label(label: &str) -> bool {
    let unnumbered = match label.rsplit_once('_') {
        Some((start, number)) if number.parse::<u16>().is_ok() => start,
        _ => label,
    };
    let is_style = |style| Style::from_str(style, false).is_ok();
    label == "profiles" || unnumbered.rsplit_once('_').is_some_and(|(_, style)| is_style(style))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn our_names_are_told_from_users_names() {
        let ours = [
            frame(12345, ".npz"),
            picture(3, "peak_pressure_filled_2"),
            picture(0, "profiles"),
            draft(&raster(7, "rho_contours")),
            draft(CHECKPOINT),
            animation("p_schlieren"),
        ];
        assert_eq!(ours.iter().find(|name| !is_result(name)), None);
        let theirs = [
            "frame_0001.npz.bak",
            "frame_1.npz",
            "frame_0001_annotated.png",
            "frame_0001_rho_filled copy.png",
            "animation_final.png",
            "checkpoint.old",
            ".notes.part",
        ];
        assert_eq!(theirs.iter().find(|name| is_result(name)), None);
    }
}
