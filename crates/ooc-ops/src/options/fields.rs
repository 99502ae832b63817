//! The options of operators that add a Gaussian random field.

use super::words::Model;

/// [`options!`] with those added that do not belong to the field's law.
macro_rules! field_options {
    ($(#[$about:meta])* $name:ident($($required:tt)*) { $($own:tt)* }) => {
        options! {
            $(#[$about])*
            $name($($required)*) {
                $($own)*
                /// The factor A.
                amplitude: f64 = 1.0,
                /// The correlation time τ: at least 0, where 0 gives a fresh field at each step.
                tau: f64 = 0.0,
                /// Whether a step adds A·∫η dt, and not A·η. With τ = 0 that is A·√dt times a fresh field.
                scale_by_dt: bool = true,
                /// 0 derives a seed from the context's seed and the operator's position.
                seed: u64 = 0,
                /// The distance from column to column: above 0.
                spacing_x: f64 = 1.0,
                /// The distance from row to row: above 0.
                spacing_y: f64 = 1.0,
                /// The distance from plane to plane: above 0.
                spacing_z: f64 = 1.0,
                /// The waves of each model in a draw: from 1 to 65536. If absent there are 1000, or on a long
                /// record as many as keep its spectrum from being a comb of lines.
                waves: Option<u32> [from u32] = None,
            }
        }
    };
}

field_options! {
    /// Adds a Gaussian random field η, whose covariance is C(distance)·exp(−|time apart|/τ).
    ///
    /// C is a model of [`stochastic::GaussianField`], in as many dimensions as the field has axes. η is stationary
    /// from the first step, and an imaginary part has its own. Both η and its integral are exact for any dt.
    ///
    /// Each step draws new waves, so a run's own covariance tends to the model's. That takes a little
    /// memory at each step. Two draws are needed if τ and `scale_by_dt` are both set, and otherwise one.
    ///
    /// ```
    /// let gusts = ooc_ops::RandomField::new(8.0).variance(0.25).stretch_x(3.0).tau(2.0);
    /// ```
    RandomField(
        /// The model's length, in the units of the spacing: from 10⁻³⁰ to 10³⁰.
        length,
    ) {
        /// The correlation in space.
        model: Model = Model::Matern,
        /// The smoothness ν of Matérn's model: from 0.01 to 1000.
        nu: f64 = 1.5,
        /// The variance of the model: at least 0.
        variance: f64 = 1.0,
        /// A further variance, of which each sample has its own draw: at least 0.
        nugget: f64 = 0.0,
        /// The factor on the length along x: from 10⁻¹⁵ to 10¹⁵.
        stretch_x: f64 = 1.0,
        /// The same along y.
        stretch_y: f64 = 1.0,
        /// The same along z.
        stretch_z: f64 = 1.0,
        /// How far the stretched field is turned from x towards y, in radians. A line ignores it.
        angle: f64 = 0.0,
    }
}

field_options! {
    /// Adds a random field as [`RandomField`] does, for any law of your own, such as a spectrum or a sum of
    /// models. The law's mean goes to the real part alone.
    ///
    /// ```
    /// use ooc_ops::{Context, FieldStimulus};
    /// use stochastic::GaussianField;
    ///
    /// let band = GaussianField::<2>::from_spectrum([0.05, 0.1], |_| 1.0)?.variance(1.0)?;
    /// let mut context = Context::new(7);
    /// let vorticity = context.add_field(&[32, 32], 0.0_f64)?;
    /// context.add_random_field(vorticity, band, FieldStimulus::new().tau(0.5))?;
    /// context.step()?;
    /// # Ok::<(), ooc_ops::Error>(())
    /// ```
    FieldStimulus() {}
}

impl RandomField {
    /// The options that do not belong to the law.
    pub(crate) const fn common(&self) -> FieldStimulus {
        let Self {
            amplitude, tau, scale_by_dt, seed, spacing_x, spacing_y, spacing_z, waves, ..
        } = *self;
        FieldStimulus { amplitude, tau, scale_by_dt, seed, spacing_x, spacing_y, spacing_z, waves }
    }
}
