//! A step's lists as two flat arrays for a device. Read by `scheme/cut_lists.wgsl`.
//!
//! The words start with a table of contents: for the panels, their joints, the lists of each sweep
//! and each sweep's stairs, the number of entries and where their words and their reals begin.

use super::{Stencils, StepCuts};
use crate::simd::Real;

/// The lists of one sweep, and how many of them belong to its stencils.
const SWEEP_LISTS: usize = 7;
const STENCIL_LISTS: usize = 4;

/// The two arrays, and how many of their lists are written.
struct Packer<R> {
    words: Vec<u32>,
    reals: Vec<R>,
    lists: usize,
}

impl<R: Real> Packer<R> {
    fn list<T, const WORDS: usize, const REALS: usize>(
        &mut self,
        entries: &[T],
        fields: impl Fn(&T) -> ([u32; WORDS], [f64; REALS]),
    ) {
        let contents = [entries.len(), self.words.len(), self.reals.len()].map(|n| n as u32);
        self.words[3 * self.lists..][..3].copy_from_slice(&contents);
        self.lists += 1;
        let (words, reals) = (self.words.len(), self.reals.len());
        self.words.resize(words + WORDS * entries.len(), 0);
        self.reals.resize(reals + REALS * entries.len(), R::rounded(0.0));
        let (words, reals) = (&mut self.words[words..], &mut self.reals[reals..]);
        for (k, entry) in entries.iter().map(fields).enumerate() {
            words[WORDS * k..][..WORDS].copy_from_slice(&entry.0);
            reals[REALS * k..][..REALS].copy_from_slice(&entry.1.map(R::rounded));
        }
    }

    fn stencils(&mut self, stencils: &Stencils) {
        self.list(&stencils.groups, |stencil| {
            let (samples, ghosts) = (&stencil.samples, &stencil.ghosts);
            let ([xx, xy, yy], [[x0, y0], [x1, y1]]) = (stencil.inverse, stencil.corners);
            (
                [samples.start, samples.end, ghosts.start, ghosts.end, stencil.sealed.into()],
                [xx, xy, yy, x0, y0, x1, y1, stencil.area_change],
            )
        });
        self.list(&stencils.samples, |sample| {
            let [column, row] = sample.index;
            ([column, row << 1 | u32::from(sample.inner)], sample.offset)
        });
        self.list(&stencils.cells, |cell| {
            let ([a, b], [c, d], [lower, upper]) = (cell.centre, cell.centroid, cell.faces);
            (cell.neighbours, [a, b, c, d, lower, upper])
        });
        self.list(&stencils.pieces, |&offset| ([], offset));
    }
}

impl StepCuts {
    /// The contents of the buffers `cut_words` and `cut_reals`. Neither is empty.
    pub fn packed<R: Real>(&self) -> (Vec<u32>, Vec<R>) {
        let lists = 2 + SWEEP_LISTS * self.sweeps.len() + self.stairs.len();
        let mut packer =
            Packer { words: vec![0; 3 * lists], reals: vec![R::rounded(0.0)], lists: 0 };
        // Moving bodies are packed in every step, so the arrays should not have to move as they grow.
        let cells: usize = self.sweeps.iter().map(|sweep| sweep.cells.len()).sum();
        packer.words.reserve(32 * cells);
        packer.reals.reserve(48 * cells);
        packer.list(&self.panels, |panel| {
            let ([nx, ny], [vx, vy]) = (panel.normal, panel.velocity);
            ([panel.owner.unwrap_or(u32::MAX)], [nx, ny, vx, vy, panel.area])
        });
        packer.list(&self.panels, |panel| {
            (panel.joints.map(|joint| joint.panel), panel.joints.map(|joint| joint.weight))
        });
        for sweep in &self.sweeps {
            packer.list(&sweep.groups, |group| {
                let (cells, pieces) = (&group.cells, &group.pieces);
                (
                    [
                        cells.start,
                        cells.end,
                        pieces.start,
                        pieces.end,
                        group.pocket.map_or(0, |pocket| pocket as u32),
                    ],
                    [group.old_volume, group.new_volume, group.area_change],
                )
            });
            packer.list(&sweep.cells, |cell| {
                let switches = [cell.walled[0], cell.walled[1], cell.closed, cell.dries];
                let bits = (0..4).map(|k| u32::from(switches[k]) << k).sum();
                let ([i, j], [lower, upper]) = (cell.index, cell.areas);
                ([i, j, bits], [cell.old_volume, cell.new_volume, lower, upper])
            });
            packer.list(&sweep.pieces, |piece| {
                ([piece.panel], [piece.area, piece.speed, piece.fraction])
            });
            match &sweep.stencils {
                Some(stencils) => packer.stencils(stencils),
                None => packer.lists += STENCIL_LISTS,
            }
        }
        for stairs in &self.stairs {
            packer.list(stairs, |stair| {
                let ([first, second], [[a, b], [c, d]]) = (stair.partners, stair.areas);
                ([stair.slot, stair.panel, first, second], [a, b, c, d])
            });
        }
        (packer.words, packer.reals)
    }
}
