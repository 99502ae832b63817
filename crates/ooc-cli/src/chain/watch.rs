//! Noticing when values belie the range or the mean that a link relies on.

use std::sync::{Arc, Mutex, PoisonError, Weak};

use fractal_combinators::Real;
use fractal_combinators::basis::{Error, Layer, Noise, Profile, Usage};
use noise_core::machinery::{Outline, Slab};
use noise_recipe::internals::{Bulk, Reliance};

use crate::console;
use crate::output::NO_RANGE;

/// The share of a range by which values may pass its ends, for rounding.
const SLACK: f64 = 1e-4;

/// A watch ends with its chain, which may have been built only to be tried.
static WATCHES: Mutex<Vec<Weak<Watch>>> = Mutex::new(Vec::new());

/// The values that a link has met.
#[derive(Clone, Copy)]
struct Met {
    range: [f64; 2],
    /// Their number, their sum and the sum of their squares.
    sums: [f64; 3],
}

pub(super) struct Watch {
    reliance: Reliance,
    /// The least, the greatest and the mean that the link assumes.
    assumed: [f64; 3],
    met: Mutex<Met>,
}

impl Watch {
    pub(super) fn start(reliance: Reliance, assumed: [f64; 3]) -> Arc<Self> {
        let met = Mutex::new(Met { range: NO_RANGE, sums: [0.0; 3] });
        let watch = Arc::new(Self { reliance, assumed, met });
        WATCHES.lock().unwrap_or_else(PoisonError::into_inner).push(Arc::downgrade(&watch));
        watch
    }

    #[inline(never)]
    fn see<T: Real>(&self, values: &[T]) {
        // Several ranges side by side, so that no comparison waits for the last.
        const WAYS: usize = 32;
        let [mut lows, mut highs] = NO_RANGE.map(|end| [T::from_f64(end); WAYS]);
        noise_math::vectorize(
            #[inline(always)]
            || {
                let (groups, rest) = values.as_chunks::<WAYS>();
                let mut widen = |group: &[T]| {
                    for (way, value) in group.iter().enumerate() {
                        (lows[way], highs[way]) =
                            (value.lesser(lows[way]), value.greater(highs[way]));
                    }
                };
                groups.iter().for_each(|group| widen(group));
                widen(rest);
            },
        );
        let low = lows.into_iter().fold(T::INFINITY, T::lesser).to_f64();
        let high = highs.into_iter().fold(-T::INFINITY, T::greater).to_f64();
        let [mut sum, mut squares] = [0.0; 2];
        if matches!(self.reliance, Reliance::Mean(_)) {
            for value in values.iter().map(|value| value.to_f64()) {
                (sum, squares) = (sum + value, squares + value * value);
            }
        }
        let Met { range, sums } = &mut *self.met.lock().unwrap_or_else(PoisonError::into_inner);
        *range = [range[0].min(low), range[1].max(high)];
        *sums = [sums[0] + values.len() as f64, sums[1] + sum, sums[2] + squares];
    }

    fn warning(&self) -> Option<String> {
        let Met { range: [low, high], sums: [count, sum, squares] } = *self.met.lock().ok()?;
        let ([min, max, assumed_mean], mean) = (self.assumed, sum / count);
        let slack = SLACK * (max - min) + 1e-6 * min.abs().max(max.abs());
        // A small window may lie far from the true mean, so its own spread is not the only measure.
        let stray = (squares / count - mean * mean).max(0.0).sqrt().max((max - min) / 8.0);
        match self.reliance {
            Reliance::Range(link) if low < min - slack || high > max + slack => {
                let [min, max, low, high] = [min, max, low, high].map(four_digits);
                Some(format!(
                    "{link} took the values before it to lie from {min} to {max}, but they ran from \
                     {low} to {high}; declare their range with with_range(min, max)"
                ))
            }
            Reliance::Mean(link) if (mean - assumed_mean).abs() > stray => {
                let [assumed_mean, mean] = [assumed_mean, mean].map(four_digits);
                Some(format!(
                    "{link} took the values before it to average {assumed_mean}, but they averaged \
                     {mean}, so their level will pulse; declare a with_range(min, max) around \
                     their mean, or loop by --loop"
                ))
            }
            _ => None,
        }
    }
}

/// A noise that shows a watch the values that a link takes from it. It has no `fold_values`, since a fold in
/// the basis's own loop would hide the octaves.
pub(super) struct Watched<T: Real, const D: usize> {
    pub(super) noise: Bulk<T, D>,
    pub(super) watch: Arc<Watch>,
}

impl<T: Real, const D: usize> Watched<T, D> {
    /// A link that relies on a profile asks for one layer at a time, as it is.
    fn see(&self, layers: &[Layer<T, D>], values: &[T]) {
        if matches!(layers, [layer] if layer.amplitude() == T::ONE) {
            self.watch.see(values);
        }
    }
}

impl<T: Real, const D: usize> Noise<T, D> for Watched<T, D> {
    fn sample(&self, seed: u64, point: [T; D]) -> T {
        self.noise.sample(seed, point)
    }

    fn accepts(&self, usage: Usage) -> Result<(), Error> {
        self.noise.accepts(usage)
    }

    fn check_layer(&self, layer: &Layer<T, D>) -> Result<(), Error> {
        self.noise.check_layer(layer)
    }

    fn profile(&self) -> Profile<T> {
        self.noise.profile()
    }

    fn outline(&self) -> Outline {
        self.noise.outline()
    }

    fn block_values(&self, layers: &[Layer<T, D>], points: [&[T]; D], out: &mut [T]) {
        self.noise.block_values(layers, points, out);
        self.see(layers, out);
    }

    fn slab_values(&self, layers: &[Layer<T, D>], slab: &Slab<'_, T, D>, out: &mut [T]) {
        self.noise.slab_values(layers, slab, out);
        let [columns, rows, planes] =
            if slab.is_packed() { [slab.count(), 1, 1] } else { slab.size() };
        for row in 0..rows * planes {
            self.see(
                layers,
                &out[row / rows * slab.strides[1] + row % rows * slab.strides[0]..][..columns],
            );
        }
    }

    fn block_gradients(
        &self,
        layer: &Layer<T, D>,
        points: [&[T]; D],
        out: &mut [T],
        slopes: [&mut [T]; D],
    ) {
        self.noise.block_gradients(layer, points, out, slopes);
        self.see(std::slice::from_ref(layer), out);
    }
}

fn four_digits(value: f64) -> String {
    format!("{:?}", format!("{value:.3e}").parse().unwrap_or(value)).trim_end_matches(".0").into()
}

/// Warns of the first link that was misled. Later ones may only have inherited that.
pub(crate) fn warn_of_strays() {
    let watches = WATCHES.lock().unwrap_or_else(PoisonError::into_inner);
    watches
        .iter()
        .find_map(|watch| watch.upgrade()?.warning())
        .map(console::warn)
        .unwrap_or_default()
}
