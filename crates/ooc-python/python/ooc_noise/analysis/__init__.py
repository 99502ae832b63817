"""Measure a noise, from this package or any other, and assert that it is what you state.

>>> import ooc_noise as on
>>> walks = on.fractional_brownian_motion(4097, hurst=0.5, paths=200, seed=7)
>>> measured = on.analysis.spectrum(walks, segment=512)
>>> round(measured.slope((0.01, 0.1)).value, 1)
-2.0
>>> on.analysis.assert_no_spurs(measured)

Frequencies are in cycles per unit of `step`. Densities are two-sided: the variance is their integral
over negative and positive frequencies, so they are half of SciPy's default. A band is a pair of
frequencies that were measured, and an edge of 0 or infinity leaves it open.

An assertion raises `AssertionError` for wrong noise, and `ValueError` if it cannot tell. Right noise
fails it with the chance `false_alarm`. `length_to_catch` says how long a record shows a given fault.
"""

from ._assertions import (
    assert_axis_share,
    assert_band_limited,
    assert_density,
    assert_distribution,
    assert_independent_rows,
    assert_isotropic,
    assert_no_spurs,
    assert_slope,
    assert_within,
    normal_cdf,
)
from ._power import Tolerances, length_to_catch, samples_to_catch, side_to_catch, tolerances
from ._samples import (
    AllanDeviation,
    Hurst,
    Variogram,
    allan_deviation,
    autocorrelation,
    axis_share,
    hurst_of_noise,
    hurst_of_path,
    scattered_variogram,
    variogram,
)
from ._spectra import PlaneSpectrum, Slope, Spectrum, Spur, plane_spectrum, spectrum

__all__ = [
    "AllanDeviation",
    "Hurst",
    "PlaneSpectrum",
    "Slope",
    "Spectrum",
    "Spur",
    "Tolerances",
    "Variogram",
    "allan_deviation",
    "assert_axis_share",
    "assert_band_limited",
    "assert_density",
    "assert_distribution",
    "assert_independent_rows",
    "assert_isotropic",
    "assert_no_spurs",
    "assert_slope",
    "assert_within",
    "autocorrelation",
    "axis_share",
    "hurst_of_noise",
    "hurst_of_path",
    "length_to_catch",
    "normal_cdf",
    "plane_spectrum",
    "samples_to_catch",
    "scattered_variogram",
    "side_to_catch",
    "spectrum",
    "tolerances",
    "variogram",
]
