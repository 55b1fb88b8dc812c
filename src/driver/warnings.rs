//! The one way by which a run warns. Each warning is shown at once, kept in the checkpoint, and
//! listed in the summary and the report.

use crate::simulation::Engine;

/// What a run tells whoever watches it.
pub(crate) enum Event<'a> {
    Started(&'a Engine),
    /// A warning, or something else that the user should know even of a quiet run.
    Notice(String),
    Advanced {
        time: f64,
        steps: u64,
    },
    /// The stepping is over, and what remains is to draw.
    Drawing,
}

/// Whoever watches a run, and the warnings that they have been given.
pub(super) struct Watcher<'a> {
    watch: &'a mut dyn FnMut(Event),
    warnings: Vec<String>,
}

impl<'a> Watcher<'a> {
    pub fn new(watch: &'a mut dyn FnMut(Event)) -> Self {
        Self { watch, warnings: Vec::new() }
    }

    pub fn tell(&mut self, event: Event) {
        (self.watch)(event);
    }

    /// Gives a warning, unless it has been given. Its text starts with `warning: `, and may go on
    /// with a line of `help: `.
    ///
    /// Checkpoints keep it. So one with a figure for the whole run is given after the stepping,
    /// or a resumed run would list it once for each sitting.
    pub fn warn(&mut self, text: String) {
        if !self.warnings.contains(&text) {
            self.tell(Event::Notice(text.clone()));
            self.warnings.push(text);
        }
    }

    /// Takes over the warnings of the earlier sittings of a run. Those about the case have been
    /// given again, though perhaps quoting another copy of its file.
    pub fn inherit(&mut self, earlier: &[String]) {
        let is_new = |old: &&String| {
            self.warnings.iter().all(|given| given.lines().next() != old.lines().next())
        };
        let new: Vec<_> = earlier.iter().filter(is_new).cloned().collect();
        new.into_iter().for_each(|text| self.warn(text));
    }

    /// All so far, in the order given.
    pub fn warnings(&self) -> Vec<String> {
        self.warnings.clone()
    }
}
