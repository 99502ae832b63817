//! The options of operators that treat each sample by itself.

use super::words::{ComplexMode, Coupling, Law};

options! {
    /// Sets the field to zero. Put it first, and the stimuli after it no longer pile up.
    ZeroField() {}
}

options! {
    /// Adds ∫η dt, where η has the two-sided density S(f) = σ²·|2πf|^(−α) / (1 + (2πfτ)²).
    ///
    /// With α = τ = 0 a step adds σ·√dt·N. Every real part of every sample has its own η. Its state
    /// starts at zero, and settles in about 3τ, or 1/(2π·`f_min`) when α > 0. The state takes one
    /// number for each part when only τ is set, and up to 16 when α > 0.
    ///
    /// ```
    /// let pink = ooc_ops::StochasticNoise::new(0.05).alpha(1.0).f_min(0.1);
    /// ```
    StochasticNoise(
        /// The intensity σ: at least 0.
        sigma,
    ) {
        /// The correlation time τ: at least 0.
        tau: f64 = 0.0,
        /// The spectral exponent α: from 0 to 2.5.
        alpha: f64 = 0.0,
        /// 0 derives a seed from the context's seed and the operator's position.
        seed: u64 = 0,
        /// The calculus, which matters only when white noise multiplies the field.
        law: Law = Law::Ito,
        /// Whether the noise adds to the field or multiplies it.
        coupling: Coupling = Coupling::Additive,
        /// Where the density levels off when α > 0, in cycles per unit time: from 10⁻¹¹/dt to below 0.5/dt.
        f_min: f64 = 0.001,
    }
}

options! {
    /// Replaces x with μ + d·(x − μ) + σ·√(1 − d²)·N, where d = exp(−dt/τ). It is exact for any dt.
    ///
    /// A step whose noise would be lost in rounding at the mean is refused.
    ///
    /// ```
    /// let drift = ooc_ops::OrnsteinUhlenbeck::new().mean(20.0).sigma(0.5).tau(3.0);
    /// ```
    OrnsteinUhlenbeck() {
        /// The mean μ, to which both coordinates of a complex value return.
        mean: f64 = 0.0,
        /// The stationary standard deviation σ: at least 0.
        sigma: f64 = 1.0,
        /// The relaxation time τ: above 0.
        tau: f64 = 1.0,
        /// The coordinates in which a complex field relaxes. A real field ignores it.
        complex_mode: ComplexMode = ComplexMode::Component,
        /// 0 derives a seed from the context's seed and the operator's position.
        seed: u64 = 0,
    }
}

options! {
    /// Adds μ·h + σ·√h·N, where h is the timestep, or 1 without `scale_by_dt`.
    ///
    /// ```
    /// let jitter = ooc_ops::WhiteNoise::new(0.1).scale_by_dt(false).seed(5);
    /// ```
    WhiteNoise(
        /// The standard deviation σ of each real part: at least 0.
        sigma,
    ) {
        /// The mean μ, which goes to the real part alone.
        mean: f64 = 0.0,
        /// Any number. Operators that should be independent need different seeds.
        seed: u64 = 1,
        /// Whether h is the timestep.
        scale_by_dt: bool = true,
        /// h under `fixed_clock`: at least 0, where 0 stands for the timestep of the operator's first step.
        nominal_dt: f64 = 0.0,
        /// Whether h stays at `nominal_dt`, whatever the clock's timestep.
        fixed_clock: bool = false,
    }
}
