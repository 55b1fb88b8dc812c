//! The sweep along one line of cells. Twin: `scheme/line.wgsl`.

use crate::physics::{Diagnostics, Flags, Site, Stages, State, Sweep, Update, Window};

/// What a sweep made of a stretch of a line.
#[derive(Debug, Default)]
pub(crate) struct Swept {
    /// One for each cell. Dry and cut cells keep their state.
    pub updates: Vec<Update>,
    /// The index of each cut cell, and the excess at its lower and upper face.
    pub excess: Vec<(usize, [State; 2])>,
    /// The cells with something to report. A face is reported with the cell below it, or with the
    /// first cell if it lies on the lower side of the domain.
    pub diagnostics: Vec<(usize, Diagnostics)>,
}

/// Updates all of `sites` but the `reach + 1` at each end.
pub(super) fn sweep_line<S: Stages>(stages: &S, sites: &[Site], sweep: &Sweep, swept: &mut Swept) {
    let reach = stages.reach();
    let margin = reach + 1;
    let count = sites.len() - 2 * margin;
    swept.updates.clear();
    swept.excess.clear();
    swept.diagnostics.clear();
    let mut report = |index: usize, diagnostics: Diagnostics| {
        if diagnostics.any() && index < count && !sites[index + margin].flags.has(Flags::DRY) {
            swept.diagnostics.push((index, diagnostics));
        }
    };

    let mut cells = Vec::with_capacity(sites.len());
    for (index, site) in sites.iter().enumerate() {
        let mut diagnostics = Diagnostics::default();
        cells.push(stages.cell(site, sweep, &mut diagnostics));
        report(index.wrapping_sub(margin), diagnostics);
    }

    let reconstructions: Vec<_> = cells
        .windows(2 * reach + 1)
        .map(|around| stages.reconstruct(Window(around), sweep))
        .collect();
    let reconstructed = |index: usize| (&cells[index + reach], &reconstructions[index]);

    let mut faces = Vec::with_capacity(count + 1);
    for index in 0..=count {
        let mut diagnostics = Diagnostics::default();
        faces.push(stages.face(
            reconstructed(index),
            reconstructed(index + 1),
            sweep,
            &mut diagnostics,
        ));
        if index > 0 || sites[reach].flags.has(Flags::GHOST) {
            report(index.saturating_sub(1), diagnostics);
        }
    }

    for (index, site) in sites[margin..][..count].iter().enumerate() {
        let (cell, around) = (reconstructed(index + 1), [&faces[index], &faces[index + 1]]);
        if !site.flags.has(Flags::DRY | Flags::CUT) {
            let mut diagnostics = Diagnostics::default();
            swept.updates.push(stages.update(cell, around, sweep, &mut diagnostics));
            report(index, diagnostics);
            continue;
        }
        swept.updates.push(Update { state: site.state, slope: State::ZERO });
        if site.flags.has(Flags::CUT) {
            swept.excess.push((index, around.map(|face| stages.excess(cell.0, face, sweep))));
        }
    }
}
