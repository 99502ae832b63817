//! The operators that add a function of position.
//!
//! A pattern is sampled into a table only when it has moved, and each step adds the table to the
//! field. Where the kind of table sets the rounding, it follows from the options and the whole
//! field, never from the window.

mod add;
mod mapping;
mod recipe;
mod source;
mod strength;
mod undersampled;

use alloc::vec::Vec;

use noise_math::check::finite_as;
use noise_math::{Real, sin_cos};
use num_complex::Complex;
use stochastic::Increment;

use self::add::{add_lines, add_plane, add_scaled, add_turned};
use self::mapping::Mapping;
use self::recipe::Timing;
pub(crate) use self::recipe::{Family, Recipe};
use self::source::Source;
pub use self::undersampled::Undersampled;
use crate::error::Checked;
use crate::memory::Memory;
use crate::split::Threads;
use crate::value::{Arithmetic, product};
use crate::{Clock, CoordAxis, CoordCombine, CoordMode, FieldValue, Window};

#[derive(Clone, Debug)]
pub(crate) struct Pattern<T: Real, V> {
    source: Source<T>,
    mapping: Mapping<T>,
    timing: Timing,
    band: [f64; 2],
    /// The typical size of its values. That of a chain is found at the first step.
    strength: Option<f64>,
    table: Table<T, V>,
    /// The mapping's time when the table was filled.
    sampled_at: Option<f64>,
    prepared: Moment<T>,
}

#[derive(Clone, Debug)]
enum Table<T, V> {
    /// A moving pattern whose samples would each be used once. It rounds as `Plane` does.
    None,
    /// The plane as the field takes it.
    Plane(Vec<V>),
    /// A plane that stays where it is while its phase turns.
    Turning(Vec<Complex<T>>),
    /// One value per column and one per row, to be joined. A line that is not sampled holds ones.
    Lines { lines: [Vec<Complex<T>>; 2], sampled: [bool; 2], combine: CoordCombine },
}

/// What a step takes from the clock.
#[derive(Clone, Copy, Debug, Default)]
struct Moment<T> {
    /// The time that the mapping sees, which stays at 0 if nothing moves.
    time: f64,
    /// ωT, less whole turns.
    phase: f64,
    gain: T,
}

impl<T: Real, V: FieldValue<T>> Pattern<T, V> {
    pub(crate) fn new(recipe: Recipe<T>, window: Window, memory: &mut Memory) -> Checked<Self> {
        let Recipe { source, options, timing, band, strength, fits_field } = recipe;
        finite_as::<T>("amplitude", options.amplitude)?;
        memory.charge::<[T; 4]>(source.wave_count() as u64)?;
        let mapping = Mapping::new(options, fits_field, window, memory)?;
        let [planes, rows, columns] = window.size.map(|side| side as u64);

        let options = mapping.options();
        let lines = match options.coord_mode {
            CoordMode::Separable => Some(([true; 2], options.coord_combine)),
            CoordMode::Axis if window.rank > 1 => {
                let along_x = options.coord_axis == CoordAxis::X;
                Some(([along_x, !along_x], CoordCombine::Multiply))
            }
            _ => None,
        };
        let table = if let Some((sampled, combine)) = lines.filter(|_| source.is_profile()) {
            let one = Complex::new(T::ONE, T::ZERO);
            let lines = [memory.filled(columns, one)?, memory.filled(rows, one)?];
            Table::Lines { lines, sampled, combine }
        } else if timing.omega != 0.0 && !mapping.moves() {
            Table::Turning(memory.filled(rows * columns, Complex::NOUGHT)?)
        } else if mapping.moves() && planes == 1 && source.streams(&mapping) {
            Table::None
        } else {
            Table::Plane(memory.filled(rows * columns, V::NOUGHT)?)
        };
        let prepared = Moment::default();
        Ok(Self { source, mapping, timing, band, strength, table, sampled_at: None, prepared })
    }

    pub(crate) fn undersampled(&self, operator: &'static str) -> Option<Undersampled> {
        Undersampled::find(operator, &self.mapping, self.band[0], &self.source)
    }

    pub(crate) fn prepare(&mut self, clock: &Clock, first: &Clock) -> Checked {
        let (options, time) = (self.mapping.options(), self.timing.time(clock, first));
        let scale = if options.scale_by_dt { clock.timestep() } else { 1.0 };
        let moment = Moment {
            time: if self.mapping.moves() { time } else { 0.0 },
            phase: self.timing.phase(time)?,
            gain: finite_as("amplitude·dt", options.amplitude * scale)?,
        };
        if self.sampled_at != Some(moment.time) {
            self.source.check_reach(self.mapping.check_reach(moment.time, self.band[1])?)?;
            self.mapping.check_resolution(moment.time, self.band[1], &self.source)?;
            if self.source.may_overflow() {
                self.mapping.move_to(moment.time);
                self.sampled_at = None;
                self.source.check_values::<V>(&self.mapping)?;
            }
        }
        self.strength
            .get_or_insert_with(|| strength::of_chain(&self.source, &self.mapping, moment.time));
        self.prepared = moment;
        Ok(())
    }

    /// About what the step that was last prepared adds.
    pub(crate) fn increment(&self) -> Increment {
        Increment::Steady(self.prepared.gain.to_f64().abs() * self.strength.unwrap_or_default())
    }

    /// Takes the step that was last prepared.
    pub(crate) fn run(&mut self, threads: Threads, values: &mut [V]) {
        if self.sampled_at != Some(self.prepared.time) {
            self.sample(threads);
        }
        let Moment { phase, gain, .. } = self.prepared;
        let turned = |phase: f64| {
            let (sine, cosine) = sin_cos(T::from_f64(phase));
            Complex::new(gain * cosine, gain * sine)
        };
        match &self.table {
            Table::None => {
                self.source.add_afresh(threads, &self.mapping, (T::from_f64(phase), gain), values);
            }
            Table::Plane(plane) => {
                add_plane(threads, plane, values, |values, plane| add_scaled(values, gain, plane));
            }
            Table::Turning(plane) => {
                let gain = turned(phase);
                add_plane(threads, plane, values, |values, plane| add_turned(values, gain, plane));
            }
            Table::Lines { lines, sampled, combine: CoordCombine::Multiply } => {
                // Each factor that is a profile turns by the phase.
                let gain = turned(if *sampled == [true; 2] { 2.0 * phase } else { phase });
                add_lines(threads, lines, values, |row| [product(gain, row), Complex::NOUGHT]);
            }
            Table::Lines { lines, combine: CoordCombine::Add, .. } => {
                let gain = turned(phase);
                add_lines(threads, lines, values, |row| [gain, product(gain, row)]);
            }
        }
    }

    fn sample(&mut self, threads: Threads) {
        let Moment { time, phase, .. } = self.prepared;
        self.mapping.move_to(time);
        self.sampled_at = Some(time);
        let (source, mapping) = (&self.source, &self.mapping);
        match &mut self.table {
            Table::None => {}
            Table::Plane(plane) => source.sample_plane(threads, mapping, T::from_f64(phase), plane),
            Table::Turning(plane) => source.sample_plane(threads, mapping, T::ZERO, plane),
            Table::Lines { lines, sampled, .. } => {
                for axis in (0..2).filter(|&axis| sampled[axis]) {
                    source.sample_line(mapping.axes()[axis], &mut lines[axis]);
                }
            }
        }
    }
}
