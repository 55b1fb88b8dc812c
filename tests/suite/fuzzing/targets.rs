//! What must hold for any bytes given to our own parsers. `tools/fuzz` runs these under libFuzzer,
//! so they use nothing from the rest of the suite.

use std::fs;
use std::path::Path;

use machstem::{BackendChoice, Case, Error, Options, RunOptions, Simulation};
use serde_json::{Value, json};
use tempfile::TempDir;

/// A parser, the valid inputs from which mutants start, and a folder to work in.
pub struct Target {
    pub seeds: Vec<Vec<u8>>,
    folder: TempDir,
    check: fn(&Self, &[u8]),
}

/// Where the length of a checkpoint's header stands, and where the header starts.
const LENGTH: std::ops::Range<usize> = 24..32;

/// Every entity that is read, with spaces for the line breaks.
const DXF: &str = "0 SECTION 2 BLOCKS 0 BLOCK 2 A 0 LWPOLYLINE 70 1 10 0 20 0 42 .5 10 .3 20 0 \
    10 0 20 .3 0 CIRCLE 10 .1 20 .05 40 .04 0 ENDBLK 0 ENDSEC 0 SECTION 2 ENTITIES \
    0 INSERT 2 A 10 -.4 20 .1 50 10 70 1 230 -1 0 ARC 10 .7 20 .7 40 .2 50 270 51 90 \
    0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 10 .7 20 .9 10 .5 20 .9 10 .5 20 .7 \
    0 SPLINE 11 .5 21 .7 11 .52 21 .6 11 .6 21 .5 0 LINE 10 .6 20 .5 11 .7 21 .5 \
    0 ELLIPSE 10 .2 20 .8 11 .1 21 0 40 .5 0 POLYLINE 70 1 0 VERTEX 10 .6 20 .1 \
    0 VERTEX 10 .9 20 .1 0 VERTEX 10 .9 20 .3 0 SEQEND 0 ENDSEC 0 EOF";

fn small_case() -> Value {
    json!({
        "model": { "type": "euler", "eos": { "type": "ideal", "gamma": 1.4 } },
        "grid": { "x": [0, 1], "y": [0, 1], "cells": [8, 8] },
        "initial": [{ "rho": 1, "p": "1 + x" }],
        "time": { "end": 0.03, "max_steps": 8 },
        "output": { "frames": 1, "formats": [], "probes": [{ "name": "p", "at": [0.1, 0.1] }] }
    })
}

/// A case is refused as input, or it starts; and a step leaves finite numbers or says why not.
fn refused_or_stepped(case: Result<Case, Error>) {
    let mut options = Options::default();
    options.backend = BackendChoice::Reference;
    match case.and_then(|case| Simulation::new(&case, &options)) {
        Ok(mut simulation) => {
            assert!(simulation.advance_by(1).is_err() || simulation.time().is_finite());
        }
        Err(error) => assert!(matches!(error, Error::Input(_) | Error::Run(_)), "{error:?}"),
    }
}

fn with_free_body(shape: Value, end: f64) -> String {
    let mut case = small_case();
    case["bodies"] = json!([{ "shape": shape, "motion": { "type": "free", "density": 3 } }]);
    case["time"]["end"] = json!(end);
    case.to_string()
}

fn checkpointed_case(end: f64) -> Case {
    let square = json!({ "type": "rectangle", "min": [0.3, 0.3], "max": [0.7, 0.65] });
    Case::parse(&with_free_body(square, end)).unwrap()
}

fn run_options(out: &Path) -> RunOptions {
    let mut options = RunOptions::new(out);
    (options.resume, options.engine.backend) = (true, BackendChoice::Reference);
    options.engine.threads = Some(1);
    options
}

impl Target {
    pub fn check(&self, bytes: &[u8]) {
        (self.check)(self, bytes);
    }

    fn of_text(seeds: &[&str], check: fn(&Self, &[u8])) -> Self {
        let seeds = seeds.iter().map(|seed| seed.as_bytes().to_vec()).collect();
        Self { seeds, folder: TempDir::new().unwrap(), check }
    }

    /// A formula is a state, and then a scalar flux, which is differentiated.
    pub fn expressions() -> Self {
        let seeds = [
            "1 + 0.2 * sin(2 * pi * x)^2 / sqrt(1.5e0 + y)",
            "if(x < 0.5 and not y >= 0.2 or x == 1, max(1, exp(-x^2)), hypot(x, -y))",
        ];
        Self::of_text(&seeds, |_, bytes| {
            let (formula, mut case) = (String::from_utf8_lossy(bytes), small_case());
            case["grid"]["cells"] = json!([2, 2]);
            case["initial"][0]["rho"] = json!(formula);
            refused_or_stepped(Case::parse(&case.to_string()));
            case["model"] =
                json!({ "type": "scalar", "flux": [formula.replace(['x', 'y'], "u"), "u"] });
            case["initial"] = json!([{ "u": "x" }]);
            refused_or_stepped(Case::parse(&case.to_string()));
        })
    }

    /// An SVG if it starts with `<`, a DXF if with a section, and else columns of numbers.
    pub fn outlines() -> Self {
        let seeds = [
            "x,y\n0.2,0.2\n0.8,0.3\n0.7,0.8\n0.3,0.7\n",
            "A wing\n3. 3.\n\n0.1 0.5\n0.4 0.8\n0.9 0.5\n\n0.1 0.5\n0.4 0.2\n0.9 0.5\n",
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1 1"><g transform="scale(1 -1)">
               <path d="M.2 .2L.8 .3Q.9 .6 .7 .8H.3Z"/><circle cx=".3" cy=".3" r=".2"/></g></svg>"#,
            "Two\n-2 3 -2 2\n.5 .5\n.3 .7\n.1 .5\n999 999\n.9 .5\n.7 .7\n.6 .4\nDrawn in 2001\n",
            "n;x;y\n\"a\nb\";0,2;0,2\nc #1;0,8;0,3\nd;0,7;0,8\n",
            r#"<svg viewBox="0 -1 1 1"><rect y="-1" width="1" height="1"/><path fill="none" stroke="red"
               d="M.2 -.2H.6M.6 -.8A.3 .3 0 0 1 .6 -.2M.2 -.801V-.2M.6 -.8H.2M.2 -.2L.6 -.8"/></svg>"#,
            &DXF.replace(' ', "\n"),
        ];
        Self::of_text(&seeds, |target, bytes| {
            let name = if bytes.starts_with(b"<") { "outline.svg" } else { "outline.dat" };
            let [outline, case] = [name, "case.json"].map(|name| target.folder.path().join(name));
            fs::write(outline, bytes).unwrap();
            fs::write(&case, with_free_body(json!({ "type": "file", "path": name }), 1.0)).unwrap();
            refused_or_stepped(Case::load(&case, &[]));
        })
    }

    /// Each is tried as it is, and again with the length of its header and its checksum put right,
    /// so that the damage reaches what lies behind them.
    pub fn checkpoints() -> Self {
        let folder = TempDir::new().unwrap();
        machstem::run(&checkpointed_case(0.03), &run_options(folder.path())).unwrap();
        let seeds = vec![fs::read(folder.path().join("checkpoint")).unwrap()];
        let check = |target: &Self, bytes: &[u8]| {
            let (good, mut forged) = (&target.seeds[0], bytes.to_vec());
            assert!(target.refuses(bytes) || has_right_checksum(bytes));
            if bytes.get(LENGTH) == good.get(LENGTH) {
                let length = u64::from_le_bytes(good[LENGTH].try_into().unwrap());
                let length = (length + bytes.len() as u64).saturating_sub(good.len() as u64);
                forged[LENGTH].copy_from_slice(&length.to_le_bytes());
            }
            if let Some((contents, checksum)) = forged.split_last_chunk_mut() {
                *checksum = crc32fast::hash(contents).to_le_bytes();
                target.refuses(&forged);
            }
        };
        Self { seeds, folder, check }
    }

    /// Resumes from a checkpoint. One that is refused must be left as it was.
    fn refuses(&self, checkpoint: &[u8]) -> bool {
        let path = self.folder.path().join("checkpoint");
        fs::write(&path, checkpoint).unwrap();
        let outcome = machstem::run(&checkpointed_case(0.06), &run_options(self.folder.path()));
        let refused = matches!(outcome, Err(Error::Input(_)));
        assert!(!refused || fs::read(&path).unwrap() == checkpoint);
        refused
    }
}

fn has_right_checksum(bytes: &[u8]) -> bool {
    bytes
        .split_last_chunk()
        .is_some_and(|(contents, checksum)| *checksum == crc32fast::hash(contents).to_le_bytes())
}
