//! The options of operators that add a pattern.

use super::words::{Basis, CoordAxis, CoordCombine, CoordMode, DistanceMetric, OutputMode};

stimulus_options! {
    /// Adds A·noise(u, v) for a noise chain of your own. An imaginary part has another seed.
    ///
    /// ```
    /// use ooc_ops::fractal_combinators::prelude::*;
    /// use ooc_ops::{Context, Stimulus};
    ///
    /// let mut context = Context::new(0);
    /// let sky = context.add_field(&[64, 64], 0.0_f32)?;
    /// let clouds = Simplex.fbm().warp(Perlin, 0.3).scale(4.0);
    /// context.add_noise(sky, clouds, Stimulus::new().seed(7).coord_velocity_x(12.0))?;
    /// context.step()?;
    /// assert_eq!(context[sky][16], clouds.sample(7, [0.25, 0.0]));
    /// # Ok::<(), ooc_ops::Error>(())
    /// ```
    Stimulus() {
        /// The factor A.
        amplitude: f64 = 1.0,
        /// The seed that the chain is given.
        seed: u64 = 0,
        /// Whether each write is multiplied by the timestep.
        scale_by_dt: bool = false,
    }
}

/// Passes on to `$define` the options that both sums of waves have.
macro_rules! wave_options {
    ($define:ident! $(#[$about:meta])* $name:ident($($required:tt)*) { $($own:tt)* }) => {
        $define! {
            $(#[$about])*
            $name(
                /// The factor A. A real field's standard deviation is A/√2.
                amplitude,
                $($required)*
            ) {
                $($own)*
                /// β: the power per unit of |k| goes as |k|^(−β).
                spectral_slope: f64 = 0.0,
                /// Any number.
                seed: u64 = 1,
                /// ω, in radians per unit time.
                omega: f64 = 0.0,
                /// What is added to the clock's time to give T.
                time_offset: f64 = 0.0,
                /// What T gains at each step under `fixed_clock`: at least 0, where 0 stands for the timestep.
                nominal_dt: f64 = 0.0,
                /// Whether T goes on by `nominal_dt` from its value at the operator's first step.
                fixed_clock: bool = false,
            }
        }
    };
}

wave_options! {
    stimulus_options!
    /// Adds A·Σ wₘ·exp(i(kₘ·u + φₘ + ωT)), with kₘ uniform on a band and Σ wₘ² = 1.
    ///
    /// A real field takes the real part. T also stands for the time in the coordinates.
    ///
    /// ```
    /// let swell = ooc_ops::RandomFourier::new(0.5).isotropic(true).k_max(0.4).omega(2.0);
    /// ```
    RandomFourier() {
        /// The number of waves: from 1 to 65536.
        feature_count: u32 = 16,
        /// The least wavenumber, in radians per unit: at least 0.
        k_min: f64 = 0.1,
        /// The greatest wavenumber: above `k_min`.
        k_max: f64 = 1.0,
        /// Whether the waves run in all directions of the (u, v) plane, or both ways in a field of one axis.
        isotropic: bool = false,
        /// Unless it and `ky` are 0, u runs along (`kx`, `ky`), whatever the coordinate mode.
        kx: f64 = 0.0,
        /// See `kx`.
        ky: f64 = 0.0,
        /// Whether each write is multiplied by the timestep.
        scale_by_dt: bool = true,
    }
}

wave_options! {
    options!
    /// Adds A·Σ wₘ·exp(i(kₘ·x + φₘ + ωT)), with waves in all directions from shells that tile a band.
    ///
    /// A wave's weight follows the mid-radius of its shell, and Σ wₘ² = 1. A real field takes the real part.
    ///
    /// ```
    /// let (amplitude, k_min, k_max) = (0.5, 0.1, 0.8);
    /// let stirring = ooc_ops::SpectralShells::new(amplitude, k_min, k_max).spectral_slope(1.67);
    /// ```
    SpectralShells(
        /// The least wavenumber, in radians per unit: at least 0.
        k_min,
        /// The greatest wavenumber: at least `k_min`.
        k_max,
    ) {
        /// The number of shells: at least 1.
        shell_count: u32 = 4,
        /// The number of waves in each: at least 1, and at most 65536 in all.
        modes_per_shell: u32 = 8,
        /// Each shell's width about its mid-radius, cut to the band: at least 0, where 0 tiles the band.
        shell_width: f64 = 0.0,
        /// Whether each write is multiplied by the timestep.
        scale_by_dt: bool = false,
        /// X at the first column.
        origin_x: f64 = 0.0,
        /// Y at the first row.
        origin_y: f64 = 0.0,
        /// The step in X from column to column: above 0.
        spacing_x: f64 = 1.0,
        /// The step in Y from row to row: above 0.
        spacing_y: f64 = 1.0,
    }
}

/// What the five fractals have besides the options of every pattern.
pub(crate) struct Octaves {
    pub(crate) hurst: f64,
    pub(crate) lacunarity: f64,
    pub(crate) count: u32,
    pub(crate) basis: Basis,
}

macro_rules! octave_options {
    ($(#[$about:meta])* $name:ident) => {
        octave_options! {
            $(#[$about])*
            $name() {
                /// The factor A.
                amplitude: f64 = 1.0,
            }
            seed = 0, scale_by_dt = false, basis = Basis::Cosine
        }
    };
    (
        $(#[$about:meta])* $name:ident($($required:tt)*) { $($own:tt)* }
        seed = $seed:expr, scale_by_dt = $scale:expr, basis = $basis:expr
    ) => {
        stimulus_options! {
            $(#[$about])*
            ///
            /// Octave o has the weight aₒ = λ^(−oH), and bₒ is the [`Basis`] at λᵒ cycles per unit.
            $name($($required)*) {
                $($own)*
                /// The Hurst exponent H: above 0 and below 1. Higher is smoother.
                hurst: f64 = 0.5,
                /// The ratio λ of each octave's frequency to that of the one before: above 1.
                lacunarity: f64 = 2.0,
                /// The number of octaves: from 1 to 16. More keep the earlier ones.
                octaves: u32 = 4,
                /// The noise in each octave.
                basis: Basis = $basis,
                /// Any number. The five fractals share their octaves for a seed.
                seed: u64 = $seed,
                /// Whether each write is multiplied by the timestep.
                scale_by_dt: bool = $scale,
            }
        }

        impl $name {
            pub(crate) const fn fractal(&self) -> Octaves {
                let Self { hurst, lacunarity, octaves, basis, .. } = *self;
                Octaves { hurst, lacunarity, count: octaves, basis }
            }
        }
    };
}

octave_options! {
    /// Adds fractional Brownian motion, A·Σ aₒ·bₒ.
    ///
    /// ```
    /// let hills = ooc_ops::Fbm::new(0.5).octaves(6).hurst(0.8).scale_by_dt(false);
    /// ```
    Fbm(
        /// The factor A.
        amplitude,
    ) {}
    seed = 1, scale_by_dt = true, basis = Basis::Value
}

octave_options! {
    /// Adds billows, A·Σ aₒ·(|bₒ| − its mean).
    Turbulence
}

octave_options! {
    /// Adds a cascade, A·(Π (1 + aₒ·bₒ/2) − 1).
    Multifractal
}

octave_options! {
    /// Adds A·Σ aₒ·wₒ·bₒ, where w₀ = 1 and wₒ₊₁ = wₒ·(1 + |bₒ|)/2.
    HybridFbm
}

octave_options! {
    /// Adds ridges, A·Σ aₒ·((1 − |bₒ|)² − its mean).
    RidgedNoise
}

stimulus_options! {
    /// Adds A times a distance to the feature points of a jittered lattice in the (u, v) plane.
    ///
    /// The distances are exact, and in cells. An imaginary part has its own lattice.
    ///
    /// ```
    /// use ooc_ops::{OutputMode, WorleyNoise};
    ///
    /// let foam = WorleyNoise::new().feature_frequency(12.0).output_mode(OutputMode::F1);
    /// ```
    WorleyNoise() {
        /// The factor A.
        amplitude: f64 = 1.0,
        /// Cells per unit: above 0.
        feature_frequency: f64 = 4.0,
        /// How far points stray from their cells' centres: from 0 to 1.
        jitter: f64 = 1.0,
        /// How distance is measured.
        distance_metric: DistanceMetric = DistanceMetric::Euclidean,
        /// The Minkowski exponent: from 1 to 16.
        distance_exponent: f64 = 2.0,
        /// Which distance is written.
        output_mode: OutputMode = OutputMode::F2MinusF1,
        /// Any number.
        seed: u64 = 0,
        /// Whether each write is multiplied by the timestep.
        scale_by_dt: bool = false,
    }
}
