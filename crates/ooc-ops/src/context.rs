#[cfg(feature = "serde")]
mod saved;

use alloc::vec::Vec;
use core::any::Any;
use core::marker::PhantomData;
use core::ops::{Index, IndexMut};

use fractal_combinators::basis::Noise;
use noise_math::{Real, derive_seed};
use num_complex::Complex;
use stochastic::GaussianField;

use crate::error::Checked;
use crate::memory::Memory;
use crate::split::Threads;
use crate::{Clock, Error, FieldStimulus, FieldValue, Operator, Options, Stimulus, Window};

/// Fields, the operators that drive them, and a clock.
///
/// A step applies the operators in the order in which they were added, then advances the clock.
/// Index the context with a [`FieldId`] to read or write that field. A clone continues identically.
///
/// ```
/// use ooc_ops::{Complex, Context, SpectralShells, ZeroField};
///
/// let mut context = Context::new(7);
/// let wave = context.add_field(&[32, 32], Complex::new(0.0_f32, 0.0))?;
/// context.add(wave, ZeroField::new())?;
/// context.add(wave, SpectralShells::new(1.0, 0.2, 0.8).omega(3.0))?;
/// context.step()?;
///
/// let mut twin = context.clone();
/// context.step()?;
/// twin.step()?;
/// assert_eq!(context[wave], twin[wave]);
/// # Ok::<(), ooc_ops::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Context<T: Real> {
    seed: u64,
    clock: Clock,
    memory: Memory,
    // No operator reads another field, so the order between these two does not matter.
    real: Store<T, T>,
    complex: Store<T, Complex<T>>,
}

/// A field with values of type `V`, in the [`Context`] that made it and in that context's clones.
///
/// It is only a position: another context takes it for its own field at that position, if it has one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct FieldId<V>(usize, #[cfg_attr(feature = "serde", serde(skip))] PhantomData<V>);

#[derive(Clone, Debug)]
struct Store<T: Real, V> {
    fields: Vec<Field<V>>,
    /// Each with the index of its field.
    operators: Vec<(usize, Operator<T, V>)>,
}

#[derive(Clone, Debug)]
struct Field<V> {
    window: Window,
    values: Vec<V>,
    /// Whether an operator clears it at each step. Then its values do not last, and nor does their rounding.
    is_cleared: bool,
}

impl<T: Real> Context<T> {
    /// An empty context with the [default](Clock::default) clock.
    ///
    /// Where [`StochasticNoise`](crate::StochasticNoise), [`OrnsteinUhlenbeck`](crate::OrnsteinUhlenbeck) or
    /// a [random field](crate::RandomField) has seed 0, its seed derives from `seed` and the number of operators added before it.
    pub fn new(seed: u64) -> Self {
        Self {
            seed,
            clock: Clock::default(),
            memory: Memory::UNLIMITED,
            real: Store { fields: Vec::new(), operators: Vec::new() },
            complex: Store { fields: Vec::new(), operators: Vec::new() },
        }
    }

    /// Adds a field that holds `fill` everywhere. The shape is as for [`Window::new`].
    ///
    /// # Errors
    /// If the shape is invalid, or memory runs out.
    pub fn add_field<V: FieldValue<T>>(
        &mut self,
        shape: &[usize],
        fill: V,
    ) -> Result<FieldId<V>, Error> {
        let (window, mut memory) = (Window::new(shape)?, self.memory);
        let fields = &mut self.store_mut().fields;
        memory.reserve(fields, 1)?;
        let values = memory.filled(window.samples(), fill)?;
        fields.push(Field { window, values, is_cleared: false });
        let field = FieldId(fields.len() - 1, PhantomData);
        self.memory = memory;
        Ok(field)
    }

    /// Adds an operator that drives `field`.
    ///
    /// # Errors
    /// If an option is out of range, the field is unknown, or memory runs out.
    pub fn add<V: FieldValue<T>>(
        &mut self,
        field: FieldId<V>,
        options: impl Into<Options>,
    ) -> Result<&Operator<T, V>, Error> {
        let derived = self.next_seed();
        self.insert(field, |window, memory| {
            Operator::build(&options.into(), window, derived, memory)
        })
    }

    /// Adds an operator that adds a noise chain of your own to `field`, as [`Stimulus`] describes.
    ///
    /// # Errors
    /// As for [`add`](Self::add), and if the chain is invalid.
    pub fn add_noise<V: FieldValue<T>>(
        &mut self,
        field: FieldId<V>,
        noise: impl Noise<T, 2> + Send + Sync + 'static,
        options: Stimulus,
    ) -> Result<&Operator<T, V>, Error> {
        self.insert(field, |window, memory| {
            Operator::build_from_noise(noise, &options, window, memory)
        })
    }

    /// Adds an operator that adds a random field with a law of your own to `field`, as [`FieldStimulus`] describes.
    ///
    /// # Errors
    /// As for [`add`](Self::add), and if the law's dimensions are not the field's.
    pub fn add_random_field<V: FieldValue<T>, const D: usize>(
        &mut self,
        field: FieldId<V>,
        law: GaussianField<D>,
        options: FieldStimulus,
    ) -> Result<&Operator<T, V>, Error> {
        let derived = self.next_seed();
        self.insert(field, |window, memory| {
            Operator::build_from_law(law, options, window, derived, memory)
        })
    }

    /// Applies every operator, then advances the clock.
    ///
    /// # Errors
    /// If an operator's options do not suit the clock, or rounding would spoil its steps, as
    /// [`Operator::apply`] describes. No field is then changed.
    pub fn step(&mut self) -> Result<(), Error> {
        self.step_on(Threads::One)
    }

    /// [`step`](Self::step) on rayon's threads, with the same bits.
    ///
    /// # Errors
    /// As for `step`.
    #[cfg(feature = "rayon")]
    pub fn par_step(&mut self) -> Result<(), Error> {
        self.step_on(Threads::All)
    }

    /// The time, timestep and index of the next step.
    pub const fn clock(&self) -> &Clock {
        &self.clock
    }

    /// Sets the length of the next step and of those after it.
    ///
    /// # Errors
    /// Unless `dt` is finite and above 0.
    pub fn set_timestep(&mut self, dt: f64) -> Result<(), Error> {
        self.clock.set_timestep(dt)
    }

    /// A field's sides, slowest first.
    ///
    /// # Panics
    /// If the context has no such field.
    pub fn shape<V: FieldValue<T>>(&self, field: FieldId<V>) -> &[usize] {
        self.store::<V>().fields[field.0].window.field_shape()
    }

    /// The number of operators that have been added.
    pub fn operator_count(&self) -> usize {
        self.real.operators.len() + self.complex.operators.len()
    }

    /// About how many bytes the fields and operators hold.
    pub const fn memory_used(&self) -> u64 {
        self.memory.used
    }

    /// Refuses any later field or operator that would take [`memory_used`](Self::memory_used) past `bytes`.
    ///
    /// Set it where sizes come from outside: a system that overcommits may grant more than it has.
    pub const fn set_memory_limit(&mut self, bytes: u64) {
        self.memory.limit = bytes;
    }

    /// What stands in for seed 0 in the next operator.
    fn next_seed(&self) -> u64 {
        derive_seed(self.seed, self.operator_count() as u64)
    }

    fn insert<V: FieldValue<T>>(
        &mut self,
        field: FieldId<V>,
        build: impl FnOnce(Window, &mut Memory) -> Checked<Operator<T, V>>,
    ) -> Checked<&Operator<T, V>> {
        let mut memory = self.memory;
        let store = self.store_mut::<V>();
        let driven = store.fields.get_mut(field.0).ok_or(Error::UnknownField)?;
        let operator = build(driven.window, &mut memory)?;
        memory.reserve(&mut store.operators, 1)?;
        driven.is_cleared |= operator.clears();
        self.memory = memory;
        Ok(&self.store_mut().operators.push_mut((field.0, operator)).1)
    }

    fn step_on(&mut self, threads: Threads) -> Checked {
        self.real.prepare(&self.clock)?;
        self.complex.prepare(&self.clock)?;
        self.real.run(threads, &self.clock);
        self.complex.run(threads, &self.clock);
        self.clock.advance();
        Ok(())
    }

    fn store<V: FieldValue<T>>(&self) -> &Store<T, V> {
        let store: &dyn Any = if V::COMPONENTS == 1 { &self.real } else { &self.complex };
        store.downcast_ref().expect("a value is real or complex")
    }

    fn store_mut<V: FieldValue<T>>(&mut self) -> &mut Store<T, V> {
        let store: &mut dyn Any =
            if V::COMPONENTS == 1 { &mut self.real } else { &mut self.complex };
        store.downcast_mut().expect("a value is real or complex")
    }
}

impl<T: Real, V: FieldValue<T>> Store<T, V> {
    fn prepare(&mut self, clock: &Clock) -> Checked {
        for (field, operator) in &mut self.operators {
            operator.prepare(clock)?;
            if let Field { values, is_cleared: false, .. } = &mut self.fields[*field] {
                operator.check_rounding(values)?;
            }
        }
        Ok(())
    }

    fn run(&mut self, threads: Threads, clock: &Clock) {
        for (field, operator) in &mut self.operators {
            operator.run(threads, clock, &mut self.fields[*field].values);
        }
    }
}

/// A field's values in row-major order. It panics if the context has no such field.
impl<T: Real, V: FieldValue<T>> Index<FieldId<V>> for Context<T> {
    type Output = [V];

    fn index(&self, field: FieldId<V>) -> &[V] {
        &self.store().fields[field.0].values
    }
}

impl<T: Real, V: FieldValue<T>> IndexMut<FieldId<V>> for Context<T> {
    fn index_mut(&mut self, field: FieldId<V>) -> &mut [V] {
        &mut self.store_mut().fields[field.0].values
    }
}
