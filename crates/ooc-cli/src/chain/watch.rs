//! Noticing when values leave a range that a link relies on.

use std::sync::{Arc, Mutex, PoisonError};

use fractal_combinators::Real;

use crate::console;

/// The share of a range by which values may pass its ends, for rounding.
const SLACK: f64 = 1e-4;

static WATCHES: Mutex<Vec<Arc<Watch>>> = Mutex::new(Vec::new());

/// The range that a link takes its source to have, and the values that it has met.
pub(super) struct Watch {
    link: &'static str,
    range: [f64; 2],
    met: Mutex<[f64; 2]>,
}

impl Watch {
    pub(super) fn start(link: &'static str, range: [f64; 2]) -> Arc<Self> {
        let watch = Arc::new(Self { link, range, met: Mutex::new(crate::output::NO_RANGE) });
        WATCHES.lock().unwrap_or_else(PoisonError::into_inner).push(watch.clone());
        watch
    }

    #[inline(never)]
    pub(super) fn see<T: Real>(&self, values: &[T]) {
        let extremes = (T::INFINITY, -T::INFINITY);
        let (low, high) =
            values.iter().fold(extremes, |(low, high), &it| (it.lesser(low), it.greater(high)));
        let mut met = self.met.lock().unwrap_or_else(PoisonError::into_inner);
        *met = [met[0].min(low.to_f64()), met[1].max(high.to_f64())];
    }

    fn warning(&self) -> Option<String> {
        let ([min, max], [low, high]) = (self.range, *self.met.lock().ok()?);
        let slack = SLACK * (max - min) + 1e-6 * min.abs().max(max.abs());
        let [min_shown, max_shown, low_shown, high_shown] = [min, max, low, high].map(four_digits);
        (low < min - slack || high > max + slack).then(|| {
            format!(
                "{} took the values before it to lie from {min_shown} to {max_shown}, but they ran \
                 from {low_shown} to {high_shown}; declare their range with with_range(min, max)",
                self.link
            )
        })
    }
}

fn four_digits(value: f64) -> String {
    format!("{:?}", format!("{value:.3e}").parse().unwrap_or(value)).trim_end_matches(".0").into()
}

/// Warns of the first link whose range was left. Later ones may only have inherited that.
pub(crate) fn warn_of_strays() {
    let watches = WATCHES.lock().unwrap_or_else(PoisonError::into_inner);
    watches.iter().find_map(|watch| watch.warning()).map(console::warn).unwrap_or_default()
}
