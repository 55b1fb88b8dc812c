//! The files that grow as a run goes: totals, bodies, probes and the lines of a wave diagram.

use std::fs::File;
use std::io::{Seek, SeekFrom, Write};
use std::path::PathBuf;

use super::folder::Folder;
use super::names::{BODIES, HISTORY, LOGS, PROBES, WAVES};
use super::table::Rows;
use super::waves;
use crate::bodies::{BodyRow, LoadHistory};
use crate::case::{Case, Format};
use crate::error::{Error, Result};
use crate::geometry::Outline;
use crate::scheme::Splitting;
use crate::simulation::StepRecord;

/// The length in bytes of each of [`LOGS`], to which a resumed run cuts it back.
pub(crate) type LogLengths = [u64; LOGS.len()];

/// A file that only ever holds whole rows.
struct Log {
    path: PathBuf,
    file: File,
    length: u64,
}

impl Log {
    fn open(folder: &Folder, name: &str, header: &[u8], length: u64) -> Result<Self> {
        let path = folder.join(name);
        let present = path.metadata().map_or(0, |file| file.len());
        let mut length = length.min(present);
        if length < header.len() as u64 {
            folder.write(name, |file| file.write_all(header))?;
            length = header.len() as u64;
        }
        let file = File::options().write(true).open(&path).and_then(|mut file| {
            file.set_len(length)?;
            file.seek(SeekFrom::End(0))?;
            Ok(file)
        });
        Ok(Self { file: file.map_err(Error::writing(&path))?, path, length })
    }

    fn append(&mut self, rows: &[u8]) -> Result<()> {
        if let Err(error) = self.file.write_all(rows) {
            // A full disk may have taken part of a row. The first error is the one to report.
            let _ = self.file.set_len(self.length);
            return Err(Error::writing(&self.path)(error));
        }
        self.length += rows.len() as u64;
        Ok(())
    }
}

/// Those of the logs that a case has.
pub(crate) struct Logs<'a> {
    case: &'a Case,
    history: Log,
    bodies: Option<Log>,
    probes: Option<Log>,
    waves: Option<Log>,
}

impl<'a> Logs<'a> {
    /// Opens the logs, keeping at most `lengths` of what they hold. `fields` are those of a frame.
    pub fn open(
        folder: &Folder,
        case: &'a Case,
        fields: &[&str],
        lengths: LogLengths,
    ) -> Result<Self> {
        let [history, bodies, probes, lines] = lengths;
        let table = |name, header: String, length| {
            Log::open(folder, name, format!("{header}\n").as_bytes(), length)
        };
        let totals: Vec<_> = case.model.totals().into_iter().map(|(name, _)| name).collect();
        let body_header = "t,body,x,y,angle,vx,vy,omega,fx,fy,torque".to_owned();
        let probe_header = format!("t,probe,{}", case.model.variables().join(","));
        let has_diagram = case.grid.dimensions == 1 && case.output.formats.contains(&Format::Png);
        Ok(Self {
            case,
            history: table(HISTORY, format!("step,time,dt,{}", totals.join(",")), history)?,
            bodies: (!case.bodies.is_empty())
                .then(|| table(BODIES, body_header, bodies))
                .transpose()?,
            probes: (!case.output.probes.is_empty())
                .then(|| table(PROBES, probe_header, probes))
                .transpose()?,
            waves: has_diagram.then(|| table(WAVES, waves::header(fields), lines)).transpose()?,
        })
    }

    pub fn lengths(&self) -> LogLengths {
        let logs =
            [Some(&self.history), self.bodies.as_ref(), self.probes.as_ref(), self.waves.as_ref()];
        logs.map(|log| log.map_or(0, |log| log.length))
    }

    /// Adds the rows of the bodies that `history` has held back.
    pub fn flush_bodies(&mut self, history: &mut LoadHistory) -> Result<()> {
        self.add_bodies(&history.flush())
    }

    fn add_bodies(&mut self, steps: &[BodyRow]) -> Result<()> {
        let Some(log) = &mut self.bodies else { return Ok(()) };
        let mut rows = Rows::new();
        for step in steps {
            for (body, state) in self.case.bodies.iter().zip(&step.bodies) {
                rows.numbers([step.time]).name(&body.name);
                rows.numbers(state.position).numbers([state.angle]);
                rows.numbers(state.velocity).numbers([state.omega]);
                rows.numbers(state.force).numbers([state.torque]).end();
            }
        }
        log.append(&rows.into_bytes())
    }

    /// Where the order of the sweeps alternates, the rows of the bodies go by way of `history`.
    pub fn add_steps(&mut self, records: &[StepRecord], history: &mut LoadHistory) -> Result<()> {
        let alternates =
            self.case.splitting == Splitting::Alternating && self.case.grid.dimensions > 1;
        let mut ready = Vec::new();
        for record in records.iter().filter(|record| !record.bodies.is_empty()) {
            let row = BodyRow { time: record.time, dt: record.dt, bodies: record.bodies.clone() };
            // The row of the start belongs to no step.
            ready.extend(if alternates && row.dt > 0.0 { history.push(row) } else { vec![row] });
        }
        self.add_bodies(&ready)?;
        if let Some(log) = &mut self.probes {
            let (mut rows, count) = (Rows::new(), self.case.model.variables().len());
            for record in records {
                for (probe, values) in self.case.output.probes.iter().zip(&record.probes) {
                    rows.numbers([record.time]).name(&probe.name);
                    rows.numbers(values.0.into_iter().take(count)).end();
                }
            }
            log.append(&rows.into_bytes())?;
        }
        Ok(())
    }

    pub fn add_totals(&mut self, step: u64, time: f64, dt: f64, totals: &[f64]) -> Result<()> {
        let mut rows = Rows::new();
        rows.cell(format_args!("{step}")).numbers([time, dt]).numbers(totals.iter().copied()).end();
        self.history.append(&rows.into_bytes())
    }

    pub fn wants_lines(&self) -> bool {
        self.waves.is_some()
    }

    /// Adds the fields of a 1-D grid at one time to the wave diagram.
    pub fn add_line(
        &mut self,
        time: f64,
        bodies: &[Vec<Outline>],
        fields: &[Vec<f64>],
    ) -> Result<()> {
        self.waves.as_mut().map_or(Ok(()), |log| log.append(&waves::encode(time, bodies, fields)))
    }
}
