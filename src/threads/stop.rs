//! How work on another thread is told to end early.

use std::sync::{
    Arc,
    atomic::{AtomicBool, Ordering::Relaxed},
};

/// Work that is stopped returns soon, with a result that is incomplete and must be thrown away.
#[derive(Clone, Debug, Default)]
pub struct Stop(Arc<AtomicBool>);

impl Stop {
    pub fn request(&self) {
        self.0.store(true, Relaxed);
    }

    pub fn is_requested(&self) -> bool {
        self.0.load(Relaxed)
    }
}

/// Stops some work when it is dropped.
#[derive(Default)]
#[must_use = "dropping it stops the work"]
pub struct StopOnDrop(Stop);

impl StopOnDrop {
    /// What the work has to watch.
    pub fn watcher(&self) -> Stop {
        self.0.clone()
    }
}

impl Drop for StopOnDrop {
    fn drop(&mut self) {
        self.0.request();
    }
}
