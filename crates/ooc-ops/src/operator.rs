#[cfg(feature = "serde")]
mod checkpoint;

use fractal_combinators::basis::Noise;
use noise_core::machinery::Bulk;
use noise_math::check::require;
use noise_math::{Real, derive_seed};
use stochastic::{GaussianField, RoundingWatch};

#[cfg(feature = "serde")]
pub use self::checkpoint::Checkpoint;
use crate::error::Checked;
use crate::memory::Memory;
use crate::pattern::{Family, Pattern, Recipe};
use crate::process::Process;
use crate::random_field::{DrivenField, Law};
use crate::split::{JOB, Threads};
use crate::{Clock, Error, FieldStimulus, FieldValue, Options, Stimulus, Undersampled, Window};

/// One operator, checked and ready to step values of type `V` in a slice that you own.
///
/// A sample's bits depend only on the options, the steps taken and its place in the field. So a
/// solver may give each thread or machine a [`Window`], and an operator made from the same options.
///
/// A profile in axis or separable mode holds one row and one column. Any other pattern holds at most one plane,
/// which is complex if it turns with ω.
///
/// ```
/// use ooc_ops::{Clock, Operator, StochasticNoise, Window};
///
/// let forcing = StochasticNoise::new(0.3).tau(0.2).seed(7);
/// let field = Window::new(&[64, 48])?;
/// let mut whole = Operator::new(forcing.clone(), field)?;
/// let mut lower = Operator::new(forcing, field.part(&[32, 0], &[32, 48])?)?;
///
/// let (mut all, mut half) = (vec![0.0_f64; 64 * 48], vec![0.0_f64; 32 * 48]);
/// let mut clock = Clock::new(0.01)?;
/// for _ in 0..10 {
///     whole.apply(&clock, &mut all)?;
///     lower.apply(&clock, &mut half)?;
///     clock.advance();
/// }
/// assert_eq!(half, all[32 * 48..]);
/// # Ok::<(), ooc_ops::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Operator<T: Real, V = T> {
    name: &'static str,
    /// Those of a built-in operator.
    #[cfg_attr(not(feature = "serde"), allow(dead_code, reason = "only a checkpoint reads them"))]
    options: Option<Options>,
    window: Window,
    /// The clock at the first step, from which a fixed clock counts.
    first: Option<Clock>,
    /// The index after that of the latest step.
    next_step: u64,
    is_just_restored: bool,
    action: Action<T, V>,
    /// What rounding has done to the steps taken, and what it will have done after the one that is prepared.
    watch: Option<RoundingWatch>,
    next_watch: Option<RoundingWatch>,
}

#[derive(Clone, Debug)]
#[allow(clippy::large_enum_variant, reason = "the lint cannot see that a process is large too")]
enum Action<T: Real, V> {
    Zero,
    Process(Process<T>),
    Pattern(Pattern<T, V>),
    Field(DrivenField),
}

impl<T: Real, V: FieldValue<T>> Operator<T, V> {
    /// Checks the options, and allocates all that stepping will need.
    ///
    /// A seed that the options leave to be derived is that of the first operator in a
    /// [`Context`](crate::Context) with seed 0.
    ///
    /// # Errors
    /// If an option is out of range, or memory runs out.
    pub fn new(options: impl Into<Options>, window: Window) -> Result<Self, Error> {
        Self::build(&options.into(), window, derive_seed(0, 0), &mut { Memory::UNLIMITED })
    }

    /// An operator that adds a noise chain of your own, as [`Stimulus`] describes.
    ///
    /// # Errors
    /// If the chain is invalid, an option is out of range, or memory runs out.
    pub fn from_noise(
        noise: impl Noise<T, 2> + Send + Sync + 'static,
        options: Stimulus,
        window: Window,
    ) -> Result<Self, Error> {
        Self::build_from_noise(noise, &options, window, &mut { Memory::UNLIMITED })
    }

    /// An operator that adds a random field with a law of your own, as [`FieldStimulus`] describes.
    ///
    /// # Errors
    /// If the law's dimensions are not the field's, an option is out of range, or memory runs out.
    pub fn from_random_field<const D: usize>(
        law: GaussianField<D>,
        options: FieldStimulus,
        window: Window,
    ) -> Result<Self, Error> {
        Self::build_from_law(law, options, window, derive_seed(0, 0), &mut { Memory::UNLIMITED })
    }

    /// Takes one step of `values`, which hold the window. Advance the clock between steps.
    ///
    /// # Errors
    /// If the length is wrong, the options do not suit the clock, or the values are so large that rounding
    /// would spoil the steps, or what is added would overflow. Nothing is then changed.
    ///
    /// A step is spoilt if, at over a tenth of the values, its noise spans under two of the gaps between
    /// floats, or a pattern or a drift under 16. Later steps that are too short to matter pass, until they add up to
    /// half of an earlier one. NaN, and values from 10¹⁹ up, count as places with no data. In `f64` only the
    /// first step is judged.
    pub fn apply(&mut self, clock: &Clock, values: &mut [V]) -> Result<(), Error> {
        self.apply_on(Threads::One, clock, values)
    }

    /// [`apply`](Self::apply) on rayon's threads, with the same bits.
    ///
    /// # Errors
    /// As for `apply`.
    #[cfg(feature = "rayon")]
    pub fn par_apply(&mut self, clock: &Clock, values: &mut [V]) -> Result<(), Error> {
        self.apply_on(Threads::All, clock, values)
    }

    /// The [name](Options::name) of its options, or `stimulus` for a chain or a law of your own.
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// The part of the field that it steps.
    pub const fn window(&self) -> Window {
        self.window
    }

    /// A warning, if even the coarsest features of a built-in pattern are too fine for the grid.
    pub fn undersampled(&self) -> Option<Undersampled> {
        match &self.action {
            Action::Pattern(pattern) => pattern.undersampled(self.name),
            _ => None,
        }
    }

    /// `derived` stands in for seed 0 in the operators that ask for it.
    pub(crate) fn build(
        options: &Options,
        window: Window,
        derived: u64,
        memory: &mut Memory,
    ) -> Checked<Self> {
        let action = Action::new(options, window, derived, memory);
        Ok(Self { options: Some(options.clone()), ..Self::named(options.name(), window, action)? })
    }

    pub(crate) fn build_from_law<const D: usize>(
        law: GaussianField<D>,
        options: FieldStimulus,
        window: Window,
        derived: u64,
        memory: &mut Memory,
    ) -> Checked<Self> {
        let field = Law::own(law, window.rank).and_then(|law| {
            DrivenField::new(law, options, (window, V::COMPONENTS), derived, memory)
        });
        Self::named("stimulus", window, field.map(Action::Field))
    }

    pub(crate) fn build_from_noise(
        noise: impl Noise<T, 2> + Send + Sync + 'static,
        options: &Stimulus,
        window: Window,
        memory: &mut Memory,
    ) -> Checked<Self> {
        let pattern = Recipe::chain(Bulk::of(noise), options)
            .and_then(|recipe| Pattern::new(recipe, window, memory));
        Self::named("stimulus", window, pattern.map(Action::Pattern))
    }

    fn named(name: &'static str, window: Window, action: Checked<Action<T, V>>) -> Checked<Self> {
        let action = action.map_err(|error| error.within(name))?;
        Ok(Self {
            name,
            options: None,
            window,
            first: None,
            next_step: 0,
            is_just_restored: false,
            action,
            watch: None,
            next_watch: None,
        })
    }

    fn apply_on(&mut self, threads: Threads, clock: &Clock, values: &mut [V]) -> Checked {
        self.window.check_length(values.len())?;
        self.prepare(clock)?;
        self.check_rounding(values)?;
        self.run(threads, clock, values);
        Ok(())
    }

    /// Does all of a step that can fail, and nothing that a later step would show.
    pub(crate) fn prepare(&mut self, clock: &Clock) -> Checked {
        let is_behind = self.is_just_restored && clock.step_index() < self.next_step;
        let allowed =
            "at least that of the checkpoint, or the noise would repeat: save the clock too";
        require("the clock's step", clock.step_index() as f64, !is_behind, allowed)?;
        let first = self.first.as_ref().unwrap_or(clock);
        let outcome = match &mut self.action {
            Action::Zero => Ok(()),
            Action::Process(process) => process.prepare(clock, first),
            Action::Pattern(pattern) => pattern.prepare(clock, first),
            Action::Field(field) => field.prepare::<T>(clock, self.first.is_none()),
        };
        outcome.map_err(|error| error.within(self.name))
    }

    /// Refuses the step that was last prepared, if `values` cannot hold it. It only reads them.
    pub(crate) fn check_rounding(&mut self, values: &mut [V]) -> Checked {
        let after = |increment| Ok(RoundingWatch::after(self.watch, increment, values)?);
        let watch = match &self.action {
            Action::Zero => return Ok(()),
            Action::Process(process) => process.watch(self.watch, values),
            Action::Pattern(pattern) => after(pattern.increment()),
            Action::Field(field) => after(field.increment()),
        };
        self.next_watch = Some(watch.map_err(|error| error.within(self.name))?);
        Ok(())
    }

    pub(crate) const fn clears(&self) -> bool {
        matches!(self.action, Action::Zero)
    }

    /// Takes the step that was last prepared.
    pub(crate) fn run(&mut self, threads: Threads, clock: &Clock, values: &mut [V]) {
        self.first.get_or_insert(*clock);
        self.watch = self.next_watch;
        (self.next_step, self.is_just_restored) = (clock.step_index().saturating_add(1), false);
        match &mut self.action {
            Action::Zero => {
                threads.split(JOB, self.window.size, values, |_, values| values.fill(V::NOUGHT));
            }
            Action::Process(process) => process.run(threads, clock, self.window, values),
            Action::Pattern(pattern) => pattern.run(threads, values),
            Action::Field(field) => field.run(threads, values),
        }
    }
}

impl<T: Real, V: FieldValue<T>> Action<T, V> {
    fn new(options: &Options, window: Window, derived: u64, memory: &mut Memory) -> Checked<Self> {
        let recipe = match options {
            Options::ZeroField(_) => return Ok(Self::Zero),
            Options::StochasticNoise(options) => {
                let parts = window.samples() * V::COMPONENTS as u64;
                return Process::coloured(options, derived, parts, memory).map(Self::Process);
            }
            Options::OrnsteinUhlenbeck(options) => {
                return Process::reverting(options, derived).map(Self::Process);
            }
            Options::WhiteNoise(options) => return Process::white(options).map(Self::Process),
            Options::RandomField(options) => {
                let (law, place) = (Law::of_model(options, window.rank)?, (window, V::COMPONENTS));
                return DrivenField::new(law, options.common(), place, derived, memory)
                    .map(Self::Field);
            }
            Options::RandomFourier(options) => Recipe::fourier(options, window.rank),
            Options::SpectralShells(options) => Recipe::shells(options, window.rank),
            Options::WorleyNoise(options) => Recipe::worley(options),
            Options::Fbm(o) => Recipe::fractal(Family::Fbm, &o.fractal(), o.common()),
            Options::Turbulence(o) => Recipe::fractal(Family::Turbulence, &o.fractal(), o.common()),
            Options::Multifractal(o) => Recipe::fractal(Family::Cascade, &o.fractal(), o.common()),
            Options::HybridFbm(o) => Recipe::fractal(Family::Hybrid, &o.fractal(), o.common()),
            Options::RidgedNoise(o) => Recipe::fractal(Family::Ridged, &o.fractal(), o.common()),
        };
        Pattern::new(recipe?, window, memory).map(Self::Pattern)
    }
}
