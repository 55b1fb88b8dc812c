//! How far a run has come and how long it will take: a bar on a terminal, a line now and then in a log.

use std::time::{Duration, Instant};

use indicatif::{HumanDuration, ProgressBar, ProgressStyle};

use crate::case::Case;
use crate::render::moment;

const TICKS: f64 = 1000.0;
const BAR_INTERVAL: Duration = Duration::from_millis(100);
const LOG_INTERVAL: Duration = Duration::from_secs(30);

pub(super) struct Progress<'a> {
    case: &'a Case,
    bar: ProgressBar,
    /// When stepping began, and the share that was done then.
    start: Option<(Instant, f64)>,
    last_shown: Instant,
}

impl<'a> Progress<'a> {
    pub fn new(case: &'a Case) -> Self {
        let style =
            ProgressStyle::with_template("{bar:28} {wide_msg}").expect("it is a valid template");
        let bar = ProgressBar::new(TICKS as u64).with_style(style);
        Self { case, bar, start: None, last_shown: Instant::now() }
    }

    pub fn show(&mut self, time: f64, steps: u64) {
        let by_steps = self.case.time.max_steps.map_or(0.0, |most| steps as f64 / most as f64);
        let done = (time / self.case.time.end).max(by_steps).min(1.0);
        let (start, done_at_start) = *self.start.get_or_insert((Instant::now(), done));
        let interval = if self.bar.is_hidden() { LOG_INTERVAL } else { BAR_INTERVAL };
        if self.last_shown.elapsed() < interval {
            return;
        }
        self.last_shown = Instant::now();
        let mut text = format!("{:3.0} %  step {steps}, {}", 100.0 * done, moment(self.case, time));
        let seconds = start.elapsed().as_secs_f64() * (1.0 - done) / (done - done_at_start);
        // A billion seconds say "never" as well as more would, and cannot overflow.
        if done > done_at_start
            && let Ok(left) = Duration::try_from_secs_f64(seconds.clamp(1.0, 1e9))
        {
            text += &format!(", {} left", HumanDuration(left));
        }
        if self.bar.is_hidden() {
            note!("{text}");
        } else {
            self.bar.set_position((done * TICKS) as u64);
            self.bar.set_message(text);
        }
    }

    pub fn clear(&self) {
        self.bar.finish_and_clear();
    }
}
