//! Computing a field on all cores, in order, in a fixed amount of memory.

use std::array::from_fn;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use anyhow::Result;
use rayon::prelude::*;

use crate::console::Progress;
use crate::output::{self, ArrayWriter, Format, PictureArgs, Sample, Shape};
use crate::resources;

/// Two bands are held at a time: one is computed while the other is written.
const MOST_VALUES_PER_BAND: usize = 1 << 22;
/// A window this large stays in a core's cache until it is written, and yet shares lattice rows well.
pub(crate) const CACHED_WINDOW: usize = 1 << 18;
/// For work that is shared between the slices of a volume, which gains more from depth than from the cache.
pub(crate) const DEEP_WINDOW: usize = MOST_VALUES_PER_BAND;
const LEAST_SAMPLES_PER_WINDOW: usize = 1 << 12;
/// More windows than threads even out the load, and let progress show: in the whole, and in each band.
const WINDOWS_PER_THREAD: [usize; 2] = [8, 2];

/// A box of samples that is one unbroken run of the output.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Window {
    pub(crate) offset: [usize; 4],
    pub(crate) size: [usize; 4],
}

impl Window {
    fn samples(&self) -> usize {
        self.size.iter().product()
    }

    /// Where the window's sample number `at` lies in the whole.
    pub(crate) fn index_of(&self, at: usize) -> [usize; 4] {
        let within = unravel(at as u64, self.size);
        from_fn(|axis| self.offset[axis] + within[axis])
    }
}

/// Fills a window of the channel with the given number.
type Fill<'a, T> = &'a (dyn Fn(usize, &Window, &mut [T]) -> Result<()> + Sync);

pub(crate) struct Field<'a, T> {
    pub(crate) size: [usize; 4],
    pub(crate) samples: u64,
    pub(crate) channels: usize,
    pub(crate) fill: Fill<'a, T>,
}

impl<T: Sample + Send> Field<'_, T> {
    /// As [`Bands::writer`].
    pub(crate) fn writer(
        &self,
        path: &Path,
        shape: &Shape,
        picture: &PictureArgs,
    ) -> Result<ArrayWriter<T>> {
        let Self { size, samples, channels, .. } = *self;
        let fill = &|window: &Window, values: &mut [T]| self.fill_window(window, values);
        Bands { size, samples, channels, window: CACHED_WINDOW, fill }.writer(path, shape, picture)
    }

    /// Fills a window with each sample's channels side by side.
    pub(crate) fn fill_window(&self, window: &Window, values: &mut [T]) -> Result<()> {
        if self.channels == 1 {
            return (self.fill)(0, window, values);
        }
        let mut plane = resources::zeroed(window.samples())?;
        for channel in 0..self.channels {
            (self.fill)(channel, window, &mut plane)?;
            for (sample, &value) in values.chunks_mut(self.channels).zip(&plane) {
                sample[channel] = value;
            }
        }
        Ok(())
    }
}

/// Fills a window with each sample's channels side by side.
pub(crate) type FillAll<'a, T> = dyn Fn(&Window, &mut [T]) -> Result<()> + Sync + 'a;

pub(crate) struct Bands<'a, T> {
    pub(crate) size: [usize; 4],
    pub(crate) samples: u64,
    pub(crate) channels: usize,
    /// The most values in a window.
    pub(crate) window: usize,
    pub(crate) fill: &'a FillAll<'a, T>,
}

impl<T: Sample + Send> Bands<'_, T> {
    /// Writes every value, and leaves the file to be finished. A picture with no range takes two passes.
    pub(crate) fn writer(
        &self,
        path: &Path,
        shape: &Shape,
        picture: &PictureArgs,
    ) -> Result<ArrayWriter<T>> {
        let mut range = output::NO_RANGE;
        resources::start_threads()?;
        if Format::of(path)?.is_stretched() && picture.range.is_none() {
            // A picture that cannot be written is refused before the first pass.
            output::check_shape(path, shape, picture)?;
            self.for_each_band("measuring", &mut |band| {
                range = output::widen_by_many(range, band);
                Ok(())
            })?;
        }
        let mut writer = ArrayWriter::create(path, shape, picture, range)?;
        self.for_each_band("rendering", &mut |band| writer.write(band))?;
        Ok(writer)
    }

    /// Hands every value to `consume` in order, with a sample's channels side by side.
    fn for_each_band(
        &self,
        label: &'static str,
        consume: &mut dyn FnMut(&[T]) -> Result<()>,
    ) -> Result<()> {
        let [in_all, in_band] = WINDOWS_PER_THREAD.map(|it| it * rayon::current_num_threads());
        let values = self.window.saturating_mul(in_band).min(MOST_VALUES_PER_BAND);
        let per_band = self.samples.min((values / self.channels) as u64) as usize;
        let share = (self.samples / in_all as u64).min((per_band / in_band) as u64);
        let per_window = LEAST_SAMPLES_PER_WINDOW.max(share as usize);
        let mut windows = self.windows(per_window).peekable();
        let progress = Mutex::new(Progress::new(label, self.samples));

        let mut ready = resources::zeroed(per_band * self.channels)?;
        let mut next = resources::zeroed(ready.len())?;
        let mut ready_length = 0;
        while windows.peek().is_some() {
            let (mut jobs, mut room, mut length) = (Vec::new(), &mut next[..], 0);
            while let Some(window) = windows.next_if(|w| w.samples() * self.channels <= room.len())
            {
                let values;
                (values, room) = room.split_at_mut(window.samples() * self.channels);
                length += values.len();
                jobs.push((window, values));
            }
            let mut computed = Ok(());
            rayon::in_place_scope(|scope| {
                scope.spawn(|_| computed = self.compute(jobs, &progress));
                consume(&ready[..ready_length])
            })?;
            computed?;
            std::mem::swap(&mut ready, &mut next);
            ready_length = length;
        }
        consume(&ready[..ready_length])
    }

    fn compute(&self, jobs: Vec<(Window, &mut [T])>, progress: &Mutex<Progress>) -> Result<()> {
        jobs.into_par_iter().try_for_each(|(window, values)| {
            (self.fill)(&window, values)?;
            progress
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .advance(window.samples() as u64);
            Ok(())
        })
    }

    /// Cuts along the slowest axis of which one slice is at most `most` samples.
    fn windows(&self, most: usize) -> impl Iterator<Item = Window> {
        let (mut axis, mut slice) = (0, 1);
        while axis < 3 && self.size[axis] <= most / slice {
            slice *= self.size[axis];
            axis += 1;
        }
        let mut done = 0;
        std::iter::from_fn(move || {
            let offset = (done < self.samples).then(|| unravel(done, self.size))?;
            let mut size = from_fn(|other| if other < axis { self.size[other] } else { 1 });
            size[axis] = (most / slice).min(self.size[axis] - offset[axis]);
            done += (size[axis] * slice) as u64;
            Some(Window { offset, size })
        })
    }
}

/// The index on each axis of sample number `at`.
fn unravel(mut at: u64, size: [usize; 4]) -> [usize; 4] {
    size.map(|length| {
        let index = at % length as u64;
        at /= length as u64;
        index as usize
    })
}
