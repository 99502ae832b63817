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
const VALUES_PER_BAND: usize = 1 << 21;
const SAMPLES_PER_WINDOW: [usize; 2] = [1 << 12, 1 << 17];
/// More windows than threads even out the load, and let progress show.
const WINDOWS_PER_THREAD: usize = 8;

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
    /// Writes every value, and leaves the file to be finished. A picture with no range takes two passes.
    pub(crate) fn writer(
        &self,
        path: &Path,
        shape: &Shape,
        picture: &PictureArgs,
    ) -> Result<ArrayWriter<T>> {
        let mut range = output::NO_RANGE;
        resources::start_threads()?;
        if Format::of(path)? == Format::Png && picture.range.is_none() {
            // A picture that cannot be written is refused before the first pass.
            output::check_picture(picture, shape)?;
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
        let per_band = self.samples.min((VALUES_PER_BAND / self.channels) as u64) as usize;
        let per_window = (per_band / (WINDOWS_PER_THREAD * rayon::current_num_threads()))
            .clamp(SAMPLES_PER_WINDOW[0], SAMPLES_PER_WINDOW[1]);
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
            self.fill_window(&window, values)?;
            progress
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .advance(window.samples() as u64);
            Ok(())
        })
    }

    fn fill_window(&self, window: &Window, values: &mut [T]) -> Result<()> {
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
