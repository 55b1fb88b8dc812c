//! Collects what goes wrong on a device. wgpu reports through callbacks, and sometimes by a panic.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, Once, OnceLock};

use crate::error::{Error, Result};

thread_local! {
    /// Whether a panic on this thread will be turned into an error, and so needs no message.
    static CATCHING: Cell<bool> = const { Cell::new(false) };
}

/// The first failure of a device. Nothing that it does afterwards is believed.
#[derive(Clone)]
pub(super) struct Failure {
    device: Arc<str>,
    first: Arc<OnceLock<String>>,
}

impl Failure {
    /// Listens to the device that has this name.
    pub fn of(raw: &wgpu::Device, name: &str) -> Self {
        let failure = Self { device: name.into(), first: Arc::default() };
        let listener = failure.clone();
        raw.on_uncaptured_error(Arc::new(move |error| match error {
            wgpu::Error::OutOfMemory { .. } => listener
                .keep("is out of memory\nhelp: use fewer cells, --precision f32 or --backend cpu"),
            _ => listener.keep(&format!("failed: {error}")),
        }));
        let listener = failure.clone();
        raw.set_device_lost_callback(move |_, why| listener.report(&format!("was lost ({why})")));
        failure
    }

    fn keep(&self, text: &str) {
        self.first.get_or_init(|| format!("{} {text}", self.device));
    }

    /// Notes a failure that need not happen again. `what` follows the device's name.
    pub fn report(&self, what: &str) {
        self.keep(&format!(
            "{what}\nhelp: --resume continues from the last checkpoint, if there is one"
        ));
    }

    pub fn check(&self) -> Result<()> {
        self.first.get().map_or(Ok(()), |text| Err(Error::Device(text.clone())))
    }

    /// Makes one of the calls in which wgpu panics if the device has been lost.
    pub fn catch<T>(&self, call: impl FnOnce() -> T) -> Option<T> {
        static HOOK: Once = Once::new();
        HOOK.call_once(|| {
            let usual = panic::take_hook();
            panic::set_hook(Box::new(move |info| {
                if !CATCHING.get() {
                    usual(info);
                }
            }));
        });
        CATCHING.set(true);
        let outcome = panic::catch_unwind(AssertUnwindSafe(call));
        CATCHING.set(false);
        outcome.inspect_err(|_| self.report("was lost (its driver stopped answering)")).ok()
    }
}
