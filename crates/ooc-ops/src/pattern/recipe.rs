//! From each kind of options to the function that it stands for.

use core::f64::consts::TAU;

use fractal_combinators::Fractal;
use fractal_combinators::links::Kind;
use fractal_combinators::prelude::{
    Compose, Cosine, Metric, Perlin, Simplex, Value, Worley, WorleyOutput,
};
use noise_core::machinery::Bulk;
use noise_math::check::{finite_as, non_negative, positive, require};
use noise_math::{Real, atan2};

use super::source::{Source, check_within};
use super::strength::USUAL;
use crate::error::Checked;
use crate::options::stimuli::Octaves;
use crate::{
    Basis, Clock, CoordAxis, CoordMode, DistanceMetric, OutputMode, RandomFourier, SpectralShells,
    Stimulus, WorleyNoise,
};

pub(crate) struct Recipe<T: Real> {
    pub(super) source: Source<T>,
    pub(super) options: Stimulus,
    pub(super) timing: Timing,
    /// The least and greatest cycles per unit of the waves, or of the first octave; 0 if unknown.
    pub(super) band: [f64; 2],
    /// The typical size of its values, if that is known.
    pub(super) strength: Option<f64>,
    /// Whether the unit is the field's longest side when no spacing is given.
    pub(super) fits_field: bool,
}

/// How octaves are joined.
#[derive(Clone, Copy)]
pub(crate) enum Family {
    Fbm,
    Turbulence,
    Cascade,
    Hybrid,
    Ridged,
}

/// A pattern's own time T, and the rate at which its phase turns.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Timing {
    pub(super) omega: f64,
    offset: f64,
    /// What T gains at each step, if not the timestep.
    fixed_step: Option<f64>,
}

impl Timing {
    fn new(omega: f64, offset: f64, fixed_clock: bool, nominal_dt: f64) -> Checked<Self> {
        non_negative("nominal_dt", nominal_dt)?;
        Ok(Self {
            omega: finite_as("omega", omega)?,
            offset: finite_as("time_offset", offset)?,
            fixed_step: (fixed_clock && nominal_dt > 0.0).then_some(nominal_dt),
        })
    }

    pub(super) fn time(&self, clock: &Clock, first: &Clock) -> f64 {
        let steps = clock.step_index().wrapping_sub(first.step_index()).cast_signed();
        self.offset + self.fixed_step.map_or(clock.time(), |dt| first.time() + steps as f64 * dt)
    }

    /// ωT less whole turns, which are taken off in `f64` so that a late time costs `f32` nothing.
    pub(super) fn phase(&self, time: f64) -> Checked<f64> {
        let turns = finite_as::<f64>("omega·time", self.omega * time)? / TAU;
        Ok((turns - turns.round_ties_even_scalar()) * TAU)
    }
}

impl<T: Real> Recipe<T> {
    pub(crate) fn fourier(options: &RandomFourier, rank: usize) -> Checked<Self> {
        let RandomFourier { k_min, k_max, kx, ky, seed, .. } = *options;
        non_negative("k_min", k_min)?;
        require("k_max", k_max, k_max > k_min && k_max.is_finite(), "finite and above k_min")?;
        let waves = stochastic::RandomFourier::new(k_min, k_max)
            .features(wave_count("feature_count", options.feature_count.into())?)
            .slope(finite_as("spectral_slope", options.spectral_slope)?);

        let mut common = options.common();
        if [finite_as::<f64>("kx", kx)?, finite_as("ky", ky)?] != [0.0; 2] {
            finite_as::<T>("coord_angle", common.coord_angle)?;
            common = common.coord_mode(CoordMode::Angle).coord_angle(atan2(ky, kx));
        } else if options.isotropic && common.coord_mode == CoordMode::Separable {
            common = common.coord_mode(CoordMode::Axis).coord_axis(CoordAxis::X);
        }
        let source = match (options.isotropic, rank) {
            (false, _) => Source::LineWaves(waves.profile(seed)?),
            (true, 1) => Source::LineWaves(waves.isotropic(seed)?),
            (true, _) => Source::PlaneWaves(waves.isotropic(seed)?),
        };
        let RandomFourier { omega, time_offset, fixed_clock, nominal_dt, .. } = *options;
        let timing = Timing::new(omega, time_offset, fixed_clock, nominal_dt)?;
        Ok(Self {
            source,
            options: common,
            timing,
            band: [k_min / TAU, k_max / TAU],
            strength: Some(USUAL),
            fits_field: false,
        })
    }

    pub(crate) fn shells(options: &SpectralShells, rank: usize) -> Checked<Self> {
        let SpectralShells { k_min, k_max, shell_width, spacing_x, spacing_y, seed, .. } = *options;
        let [shells, each] = [options.shell_count, options.modes_per_shell].map(u64::from);
        let waves = stochastic::SpectralShells::new(k_min, k_max)
            .shells(wave_count("shell_count", shells)?)
            .modes_per_shell(wave_count("modes_per_shell", each)?)
            .width(shell_width)
            .slope(finite_as("spectral_slope", options.spectral_slope)?);
        wave_count("shell_count × modes_per_shell", shells * each)?;
        non_negative("shell_width", shell_width)?;
        positive("spacing_x", spacing_x)?;
        positive("spacing_y", spacing_y)?;

        let source = match rank {
            1 => Source::LineWaves(waves.isotropic(seed)?),
            _ => Source::PlaneWaves(waves.isotropic(seed)?),
        };
        let SpectralShells { amplitude, scale_by_dt, origin_x, origin_y, .. } = *options;
        let common = Stimulus { amplitude, scale_by_dt, origin_x, origin_y, ..Stimulus::new() };
        let SpectralShells { omega, time_offset, fixed_clock, nominal_dt, .. } = *options;
        Ok(Self {
            source,
            options: common.spacing_x(spacing_x).spacing_y(spacing_y),
            timing: Timing::new(omega, time_offset, fixed_clock, nominal_dt)?,
            band: [k_min / TAU, k_max / TAU],
            strength: Some(USUAL),
            fits_field: false,
        })
    }

    pub(crate) fn fractal(family: Family, octaves: &Octaves, options: Stimulus) -> Checked<Self> {
        let Octaves { hurst, lacunarity, count, basis } = *octaves;
        require("hurst", hurst, hurst > 0.0 && hurst < 1.0, "above 0 and below 1")?;
        let rises = lacunarity > 1.0 && lacunarity.is_finite();
        require("lacunarity", lacunarity, rises, "finite and above 1")?;
        require("octaves", f64::from(count), (1..=16).contains(&count), "from 1 to 16")?;
        let planar =
            |basis: Bulk<T, 2>| Ok(Source::PlaneNoise(family.join(basis, octaves)?, options.seed));
        // Scripts and stored options carry no version, so the operators stay with the plain bases.
        let source = match basis {
            Basis::Cosine => {
                let re = family.join(Bulk::of(Cosine), octaves)?;
                let im = family.join(Bulk::of(Cosine.quadrature()), octaves)?;
                Checked::Ok(Source::LineNoise([re, im], options.seed))
            }
            Basis::Perlin => planar(Bulk::of(Perlin.plain())),
            Basis::Value => planar(Bulk::of(Value.plain())),
            Basis::Simplex => planar(Bulk::of(Simplex.plain())),
            Basis::Worley => planar(Bulk::of(Worley::new().plain())),
        };
        Ok(Self::of_noise(source?, options, 1.0))
    }

    pub(crate) fn worley(options: &WorleyNoise) -> Checked<Self> {
        let WorleyNoise { feature_frequency: frequency, distance_exponent: exponent, .. } =
            *options;
        positive("feature_frequency", frequency)?;
        finite_as::<T>("feature_frequency", frequency)?;
        require("distance_exponent", exponent, (1.0..=16.0).contains(&exponent), "from 1 to 16")?;
        let metric = match options.distance_metric {
            DistanceMetric::Euclidean => Metric::Euclidean,
            DistanceMetric::Manhattan => Metric::Manhattan,
            DistanceMetric::Chebyshev => Metric::Chebyshev,
            DistanceMetric::Minkowski => Metric::Minkowski(exponent),
        };
        let output = match options.output_mode {
            OutputMode::F1 => WorleyOutput::F1,
            OutputMode::F2 => WorleyOutput::F2,
            OutputMode::F2MinusF1 => WorleyOutput::F2MinusF1,
        };
        let cells = Worley::new().plain().metric(metric).output(output).jitter(options.jitter);
        let source = Source::Cells(checked(Bulk::of(cells.scale(frequency)))?, options.seed);
        Ok(Self::of_noise(source, options.common(), frequency))
    }

    pub(crate) fn chain(noise: Bulk<T, 2>, options: &Stimulus) -> Checked<Self> {
        let source = Source::PlaneNoise(checked(noise)?, options.seed);
        Ok(Self { strength: None, ..Self::of_noise(source, options.common(), 0.0) })
    }

    fn of_noise(source: Source<T>, options: Stimulus, frequency: f64) -> Self {
        let (timing, band) = (Timing::default(), [frequency; 2]);
        Self { source, options, timing, band, strength: Some(USUAL), fits_field: true }
    }
}

impl Family {
    /// The basis is behind a pointer, so that each family is compiled once and not for every basis.
    fn join<T: Real, const D: usize>(
        self,
        basis: Bulk<T, D>,
        octaves: &Octaves,
    ) -> Checked<Bulk<T, D>> {
        checked(match self {
            Self::Fbm => Bulk::of(tuned(Cosine.fbm(), octaves).with_source(basis)),
            Self::Turbulence => Bulk::of(tuned(Cosine.turbulence(), octaves).with_source(basis)),
            Self::Cascade => Bulk::of(tuned(Cosine.multifractal(), octaves).with_source(basis)),
            Self::Hybrid => Bulk::of(tuned(Cosine.hybrid(), octaves).with_source(basis)),
            Self::Ridged => Bulk::of(tuned(Cosine.ridged(), octaves).with_source(basis)),
        })
    }
}

#[inline(never)]
fn tuned<K: Kind>(fractal: Fractal<Cosine, K>, octaves: &Octaves) -> Fractal<Cosine, K> {
    let fractal = fractal.octaves(octaves.count).lacunarity(octaves.lacunarity);
    fractal.hurst(octaves.hurst).normalised(false).centred(true)
}

fn checked<T: Real, const D: usize>(noise: Bulk<T, D>) -> Checked<Bulk<T, D>> {
    check_within(&noise, T::ZERO).map(|()| noise)
}

fn wave_count(name: &'static str, count: u64) -> Checked<usize> {
    require(name, count as f64, (1..=65_536).contains(&count), "from 1 to 65536")?;
    Ok(count as usize)
}
