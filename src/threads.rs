//! A few threads that share work many times in each step.
//!
//! A step of a small grid lasts a fraction of a millisecond, and waking a thread takes a tenth of
//! that. So threads that have run out of work look for more for a moment before they sleep.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use crate::error::{Error, Result};

/// How long an idle thread stays awake.
const LINGER: Duration = Duration::from_micros(500);

/// The caller's thread and some others. The default has no others.
#[derive(Clone, Debug, Default)]
pub(crate) struct Threads(Option<Arc<rayon::ThreadPool>>);

impl Threads {
    pub fn new(count: usize) -> Result<Self> {
        let pool =
            (count > 1).then(|| rayon::ThreadPoolBuilder::new().num_threads(count - 1).build());
        let pool = pool
            .transpose()
            .map_err(|error| Error::Run(format!("cannot start threads: {error}")))?;
        Ok(Self(pool.map(Arc::new)))
    }

    pub fn count(&self) -> usize {
        1 + self.0.as_ref().map_or(0, |pool| pool.current_num_threads())
    }

    /// Does `work` on all the items at once, and on the first in this thread.
    pub fn each<T: Send>(&self, items: impl IntoIterator<Item = T>, work: impl Fn(T) + Sync) {
        let mut items = items.into_iter();
        let Some(pool) = &self.0 else { return items.for_each(work) };
        let (own, running) = (items.next(), AtomicUsize::new(0));
        pool.in_place_scope(|scope| {
            for item in items {
                let (work, counted) = (&work, Counted::new(&running));
                scope.spawn(move |_| {
                    work(item);
                    drop(counted);
                    rayon::spawn(linger);
                });
            }
            own.into_iter().for_each(&work);
            let began = Instant::now();
            while running.load(Ordering::Acquire) > 0 && began.elapsed() < LINGER {
                std::thread::yield_now();
            }
        });
    }

    /// Does `first` in this thread and `second` beside it.
    pub fn join<A: Send, B: Send>(
        &self,
        first: impl FnOnce() -> A + Send,
        second: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        let (mut a, mut b) = (None, None);
        let both: [Box<dyn FnOnce() + Send>; 2] =
            [Box::new(|| a = Some(first())), Box::new(|| b = Some(second()))];
        self.each(both, |work| work());
        a.zip(b).expect("`each` does all its work")
    }

    /// Each of `hands` takes tasks for as long as there are any, on a thread of its own. A task comes
    /// with the number of the thread that did it last. That thread takes it again if it gets there
    /// in time, since its cache still holds the task's data.
    pub fn share<'a, H: Send, T: Send>(
        &self,
        hands: impl IntoIterator<Item = H>,
        tasks: impl Iterator<Item = (&'a mut usize, T)>,
        work: impl Fn(&mut H, T) + Sync,
    ) {
        let queue = Mutex::new(Vec::from_iter(tasks));
        self.each(hands, |mut hand| {
            let own = self.0.as_ref().and_then(|pool| pool.current_thread_index());
            let own = own.map_or(0, |index| index + 1);
            let next = || {
                let mut queue = queue.lock().unwrap_or_else(PoisonError::into_inner);
                let place = queue.iter().position(|task| *task.0 == own);
                let place = place.or(queue.len().checked_sub(1))?;
                let (last_thread, task) = queue.remove(place);
                *last_thread = own;
                Some(task)
            };
            std::iter::from_fn(next).for_each(|task| work(&mut hand, task));
        });
    }
}

/// One in a count, for as long as it lives.
struct Counted<'a>(&'a AtomicUsize);

impl<'a> Counted<'a> {
    fn new(count: &'a AtomicUsize) -> Self {
        count.fetch_add(1, Ordering::Relaxed);
        Self(count)
    }
}

impl Drop for Counted<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Ordering::Release);
    }
}

fn linger() {
    thread_local!(static IS_LINGERING: Cell<bool> = const { Cell::new(false) });
    if IS_LINGERING.replace(true) {
        return;
    }
    let mut idle_since = Instant::now();
    while idle_since.elapsed() < LINGER {
        match rayon::yield_now() {
            Some(rayon::Yield::Executed) => idle_since = Instant::now(),
            _ => std::thread::yield_now(),
        }
    }
    IS_LINGERING.set(false);
}
