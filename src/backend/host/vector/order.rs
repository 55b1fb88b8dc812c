//! The order in which the chunks of a slab go through the stages.
//!
//! Lanes run along x in both sweeps, so nothing is transposed. A cell whose four neighbours along
//! the sweep equal it cannot change, and stretches of such cells are passed over.

use std::ops::Range;

use fearless_simd::Simd;

use super::arrays::Scratch;
use super::chunk::{Chunk, Sweeper};
use super::row::flow_numbers;
use super::scratch::CHUNK;
use super::sides::SideArrays;
use crate::backend::host::slab::{PAD, Slab};
use crate::grid::Axis;
use crate::simd::Real;

/// The cells of a row that are passed over together: the widest vector.
const BLOCK: usize = PAD;

impl<T: Real> Slab<T> {
    /// The chunks of a row in which a sweep in x can change something.
    fn active_chunks(&mut self, row: usize, has_gravity: bool, chunks: &mut Vec<Range<usize>>) {
        chunks.clear();
        let (end, duct) = (PAD + self.extent.columns, self.extent.layout.fixed);
        let row = self.row([0, row], 0);
        for first in (PAD..end).step_by(BLOCK) {
            let last = end.min(first + BLOCK);
            // The usual length is spelt out, so that the comparison is compiled for it.
            let still = match last - first {
                BLOCK => row.repeats(first - 2, 1, BLOCK + 3),
                count => row.repeats(first - 2, 1, count + 3),
            };
            // Gas under gravity, or flowing along a duct, changes even where it is uniform.
            let driven =
                has_gravity || (duct && row.numbers[row.starts.momentum + first].into() != 0.0);
            match chunks.last_mut() {
                _ if still && !driven => {}
                Some(chunk) if chunk.end == first && chunk.len() < CHUNK => chunk.end = last,
                _ => chunks.push(first..last),
            }
        }
    }
}

impl<S: Simd, T: Real> Sweeper<'_, S, T> {
    fn own_rows(&self) -> Range<usize> {
        self.slab.extent.halo..self.slab.extent.halo + self.slab.rows.len()
    }

    fn column_chunks(&self) -> impl Iterator<Item = (usize, usize)> + use<S, T> {
        let columns = self.slab.extent.columns;
        (0..columns).step_by(CHUNK).map(move |first| (PAD + first, CHUNK.min(columns - first)))
    }

    pub fn sweep_x(&mut self, Scratch { cells, reconstructions, fluxes, batch }: &mut Scratch<T>) {
        let (reconstructions, fluxes, mut chunks) =
            (&mut reconstructions[0], &mut fluxes[0], Vec::new());
        for row in self.own_rows() {
            self.slab.fill_row_ghosts(
                self.kernel.job,
                self.slab.rows.start + row - self.slab.extent.halo,
            );
            self.slab.active_chunks(row, self.kernel.gravity != 0.0, &mut chunks);
            let widened = |range: &Range<usize>, below: usize, above: usize| Chunk {
                first: [range.start - below, row],
                count: range.len() + below + above,
            };
            if let Some(first) = chunks.first() {
                self.cells(widened(first, 2, 2), 2..2 + first.len(), &mut cells[0]);
            }
            for (turn, range) in chunks.iter().enumerate() {
                let (even, odd) = cells.split_at_mut(1);
                let (even, odd) = (&mut even[0], &mut odd[0]);
                let (own, next) = if turn % 2 == 0 { (&*even, odd) } else { (&*odd, even) };
                self.reconstruct(
                    widened(range, 1, 1),
                    [0, 1, 2].map(|shift| own.from(shift)),
                    reconstructions,
                );
                let side = |shift: usize| SideArrays {
                    cells: own.from(shift + 1),
                    reconstructions: reconstructions.from(shift),
                };
                self.faces(widened(range, 1, 0), [side(0), side(1)], (fluxes, batch));
                // The next chunk reads the last cells of this one, so it goes before their update.
                if let Some(range) = chunks.get(turn + 1) {
                    self.cells(widened(range, 2, 2), 2..2 + range.len(), next);
                }
                self.update(widened(range, 0, 0), &side(1), [fluxes.from(0), fluxes.from(1)]);
            }
            for (column, count) in self.column_chunks().filter(|_| self.kernel.job.pass.last) {
                self.finish(Chunk { first: [column, row], count }, &mut cells[3]);
            }
        }
    }

    pub fn sweep_y(&mut self, Scratch { cells, reconstructions, fluxes, batch }: &mut Scratch<T>) {
        let (own, radial) = (self.own_rows(), self.kernel.job.problem.is_radial(Axis::Y));
        for (column, count) in self.column_chunks() {
            let chunk = |row: usize| Chunk { first: [column, row], count };
            // Gas under gravity, or flowing along a radius, changes even where it is uniform.
            let repeated: Vec<bool> = (1..own.end + 2)
                .map(|row| {
                    let below = self.slab.row([column, row - 1], 1);
                    self.kernel.gravity == 0.0
                        && below.repeats(0, below.stride, count)
                        && !(radial && self.moves_in_y(chunk(row)))
                })
                .collect();
            let active: Vec<bool> = (0..own.end + 4)
                .map(|row| own.contains(&row) && repeated[row - 2..row + 2].contains(&false))
                .collect();
            let needed = |rows: Range<usize>| active[rows].contains(&true);

            // Each round reads one row, and makes a reconstruction, a face and an update further back.
            for row in 0..own.end + 2 {
                if needed(row.saturating_sub(2)..row + 3) {
                    self.cells(
                        chunk(row),
                        0..if active[row] { count } else { 0 },
                        &mut cells[row % 3],
                    );
                }
                if row >= 2 && needed(row - 2..row + 1) {
                    let around = [row - 2, row - 1, row].map(|row| cells[row % 3].from(0));
                    self.reconstruct(chunk(row - 1), around, &mut reconstructions[(row - 1) % 2]);
                }
                if row < 3 {
                    continue;
                }
                let sides = [row - 2, row - 1].map(|row| SideArrays {
                    cells: cells[row % 3].from(0),
                    reconstructions: reconstructions[row % 2].from(0),
                });
                if needed(row - 2..row) {
                    self.faces(chunk(row - 2), sides, (&mut fluxes[row % 2], batch));
                }
                if active[row - 2] {
                    self.update(
                        chunk(row - 2),
                        &sides[0],
                        [fluxes[(row + 1) % 2].from(0), fluxes[row % 2].from(0)],
                    );
                }
                if self.kernel.job.pass.last && own.contains(&(row - 2)) {
                    self.finish(chunk(row - 2), &mut cells[3]);
                }
            }
        }
    }

    fn moves_in_y(&self, chunk: Chunk) -> bool {
        (0..chunk.count).any(|index| {
            self.slab.get([chunk.first[0] + index, chunk.first[1]], flow_numbers(1).momentum) != 0.0
        })
    }
}
