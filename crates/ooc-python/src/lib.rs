//! The module `ooc_noise._native`. It takes contiguous arrays and checked numbers from the package in
//! `python/`, which holds the names, the conversions and the documentation.
#![cfg(feature = "extension")]

mod analysis;
mod callback;
mod errors;
mod field;
mod float;
mod operator;
mod outputs;
mod pace;
mod process;
mod recipe;
mod sampler;
mod scatter;
mod stack;
mod stream;
mod system;

#[pyo3::pymodule(name = "_native")]
mod native {
    #[pymodule_export]
    use crate::analysis::samples::{
        allan_deviation, assert_axis_share, assert_distribution, assert_independent_rows,
        assert_within, autocorrelation, axis_share, grid_variogram, hurst, normal_cdf,
        samples_to_catch, scattered_variogram, tolerances,
    };
    #[pymodule_export]
    use crate::analysis::spectra::{PlaneSpectrum, Spectrum, length_to_catch};
    #[pymodule_export]
    use crate::callback::end_callbacks;
    #[pymodule_export]
    use crate::field::{Conditioned, Field, Plan, variogram_classes};
    #[pymodule_export]
    use crate::operator::Operator;
    #[pymodule_export]
    use crate::outputs::JointSampler;
    #[pymodule_export]
    use crate::process::{draw_paths, wiener_at};
    #[pymodule_export]
    use crate::recipe::{Recipe, palette, vocabulary};
    #[pymodule_export]
    use crate::sampler::Sampler;
    #[pymodule_export]
    use crate::scatter::scatter;
    #[pymodule_export]
    use crate::stream::Stream;
    #[pymodule_export]
    use crate::system::solve;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
