//! The sweep along one line of cells. Twin: `scheme/line.wgsl`.

use crate::physics::{Flags, Notes, Site, Stages, State, Sweep, Update, Window};

/// What a sweep made of a stretch of a line.
#[derive(Debug, Default)]
pub(crate) struct Swept {
    /// One for each cell. Dry and listed cells keep their state.
    pub updates: Vec<Update>,
    /// The place of each listed cell, and the excess at its lower and upper face.
    pub excess: Vec<(usize, [State; 2])>,
    /// The cells with something to report. A face is reported with the cell below it, or with the
    /// first cell if it lies on the lower side of the domain.
    pub notes: Vec<(usize, Notes)>,
}

/// Updates all of `sites` but the `reach + 1` at each end.
pub(super) fn sweep_line<S: Stages>(stages: &S, sites: &[Site], sweep: &Sweep, swept: &mut Swept) {
    let reach = stages.reach();
    let margin = reach + 1;
    let count = sites.len() - 2 * margin;
    swept.updates.clear();
    swept.excess.clear();
    swept.notes.clear();
    let mut report = |place: usize, notes: Notes| {
        if notes != Notes::default()
            && place < count
            && !sites[place + margin].flags.has(Flags::DRY)
        {
            swept.notes.push((place, notes));
        }
    };

    let mut cells = Vec::with_capacity(sites.len());
    for (place, site) in sites.iter().enumerate() {
        let mut notes = Notes::default();
        cells.push(stages.cell(site, sweep, &mut notes));
        report(place.wrapping_sub(margin), notes);
    }

    let profiles: Vec<_> =
        cells.windows(2 * reach + 1).map(|around| stages.profile(Window(around), sweep)).collect();
    let shaped = |place: usize| (&cells[place + reach], &profiles[place]);

    let mut faces = Vec::with_capacity(count + 1);
    for place in 0..=count {
        let mut notes = Notes::default();
        faces.push(stages.face(shaped(place), shaped(place + 1), sweep, &mut notes));
        if place > 0 || sites[reach].flags.has(Flags::GHOST) {
            report(place.saturating_sub(1), notes);
        }
    }

    for (place, site) in sites[margin..][..count].iter().enumerate() {
        let (cell, around) = (shaped(place + 1), [&faces[place], &faces[place + 1]]);
        if !site.flags.has(Flags::DRY | Flags::LISTED) {
            let mut notes = Notes::default();
            swept.updates.push(stages.update(cell, around, sweep, &mut notes));
            report(place, notes);
            continue;
        }
        swept.updates.push(Update { state: site.state, slope: State::ZERO });
        if site.flags.has(Flags::LISTED) {
            swept.excess.push((place, around.map(|face| stages.excess(cell.0, face, sweep))));
        }
    }
}
