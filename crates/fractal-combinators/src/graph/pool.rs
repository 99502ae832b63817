//! Scratch space that outlasts a call. If it were freed each time, the allocator would give its pages back to the system.

use alloc::vec::Vec;

/// A set of lists for each thread that has been at work at once.
#[derive(Debug)]
pub(super) struct Pool<T> {
    #[cfg(feature = "std")]
    sets: std::sync::Mutex<Vec<Vec<Vec<T>>>>,
    #[cfg(not(feature = "std"))]
    sets: core::marker::PhantomData<T>,
}

#[cfg(feature = "std")]
impl<T> Pool<T> {
    // Neither waits, so a child process is safe from a lock that its parent held.
    pub(super) fn take(&self) -> Vec<Vec<T>> {
        self.sets.try_lock().ok().and_then(|mut sets| sets.pop()).unwrap_or_default()
    }

    pub(super) fn give_back(&self, lists: Vec<Vec<T>>) {
        if let Ok(mut sets) = self.sets.try_lock() {
            sets.push(lists);
        }
    }
}

#[cfg(not(feature = "std"))]
impl<T> Pool<T> {
    pub(super) fn take(&self) -> Vec<Vec<T>> {
        Vec::new()
    }

    pub(super) fn give_back(&self, _: Vec<Vec<T>>) {}
}

impl<T> Default for Pool<T> {
    fn default() -> Self {
        Self { sets: Default::default() }
    }
}
