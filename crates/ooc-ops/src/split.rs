//! Cutting a window into jobs.

use crate::Window;

/// Enough samples for the cheapest step to outweigh the handing over of a job.
pub(crate) const JOB: usize = 1 << 16;

/// `Sync`, where there can be threads. Without atomics a boxed noise is not.
#[cfg(feature = "rayon")]
pub(crate) use Sync as Shared;
#[cfg(not(feature = "rayon"))]
pub(crate) trait Shared {}
#[cfg(not(feature = "rayon"))]
impl<Work> Shared for Work {}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Threads {
    One,
    #[cfg(feature = "rayon")]
    All,
}

/// Visits in order the pieces that [`Threads::split_with_state`] makes.
#[cfg(feature = "serde")]
pub(crate) fn each_piece(most: usize, window: Window, visit: &mut dyn FnMut(Window)) {
    match cut(most, window) {
        Some(halves) => halves.into_iter().for_each(|half| each_piece(most, half, visit)),
        None => visit(window),
    }
}

fn cut(most: usize, window: Window) -> Option<[Window; 2]> {
    window.halves().filter(|_| window.samples() > most as u64)
}

impl Threads {
    /// Hands `work` pieces of at most `most` samples, each with its values and its share of `state`.
    /// The pieces do not depend on the number of threads.
    pub(crate) fn split_with_state<V: Send, S: Send>(
        self,
        most: usize,
        window: Window,
        (values, state): (&mut [V], &mut [S]),
        work: &(impl Fn(Window, &mut [V], &mut [S]) + Shared),
    ) {
        let Some([lower, upper]) = cut(most, window) else {
            return work(window, values, state);
        };
        let middle = lower.samples() as usize;
        let state = state.split_at_mut(state.len() / values.len() * middle);
        let values = values.split_at_mut(middle);
        let mut first = || self.split_with_state(most, lower, (values.0, state.0), work);
        let mut second = || self.split_with_state(most, upper, (values.1, state.1), work);
        match self {
            Self::One => (first(), second()),
            #[cfg(feature = "rayon")]
            Self::All => rayon::join(&mut first, &mut second),
        };
    }

    /// Hands `work` a box of this size, in pieces of at most `most` samples if there are threads to share them.
    pub(crate) fn split<V: Send>(
        self,
        most: usize,
        size: [usize; 3],
        values: &mut [V],
        work: impl Fn(Window, &mut [V]) + Shared,
    ) {
        let most = if self == Self::One { usize::MAX } else { most };
        let work = |piece, values: &mut [V], _: &mut [()]| work(piece, values);
        self.split_with_state(most, Window::whole(3, size), (values, &mut []), &work);
    }
}
