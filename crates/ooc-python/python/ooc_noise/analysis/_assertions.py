"""Each raises `AssertionError` with the measured and the expected figure."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from .. import _native
from .._arguments import Floats, Whole, finite, reals
from ._inputs import EVERYTHING, FALSE_ALARM, Band, doubles, edges, lag_range, picture, positive
from ._spectra import PlaneSpectrum, Spectrum

Estimate = TypeVar("Estimate", Spectrum, PlaneSpectrum)


def _checked(given: object, kind: type[Estimate]) -> Estimate:
    if not isinstance(given, kind):
        maker = "spectrum() or rings()" if kind is Spectrum else "plane_spectrum()"
        raise TypeError(f"give what {maker} returns, not a {type(given).__name__}")
    return given


def _one_for_each(name: str, values: ArrayLike, arguments: Floats) -> Floats:
    array = reals(name, values)
    if array.shape not in ((), arguments.shape):
        raise ValueError(f"{name} have the shape {array.shape}, but must have {arguments.shape}")
    return doubles(name, np.broadcast_to(array, arguments.shape))


def assert_within(what: str, measured: float, expected: float, tolerance: float) -> None:
    """Asserts that a figure lies within `tolerance` of its expected value. See `tolerances`."""
    _native.assert_within(what, measured, expected, tolerance)


def assert_slope(
    spectrum: Spectrum,
    band: Band,
    expected: float,
    *,
    allowance: float = 0.0,
    false_alarm: float = FALSE_ALARM,
) -> float:
    """Asserts that over `band` the density goes as frequency to the power `expected`.

    The exponent may be off by chance, and by `allowance` besides. It returns the sum of the two.
    """
    return _checked(spectrum, Spectrum)._estimate.assert_slope(
        edges("band", band),
        finite("expected", expected),
        finite("allowance", allowance),
        false_alarm,
    )


def assert_density(
    spectrum: Spectrum,
    band: Band,
    stated: Callable[[Floats], ArrayLike] | ArrayLike,
    *,
    allowance: float = 0.0,
    false_alarm: float = FALSE_ALARM,
) -> float:
    """Asserts that each third of an octave in `band` has the stated two-sided density.

    `stated` is a number, a function of the array of all frequencies, or its values. Each part may
    be off by chance, and by `allowance` decibels besides. It returns the widest such tolerance.
    """
    frequencies = _checked(spectrum, Spectrum).frequencies
    # A power law has a pole at the first frequency.
    with np.errstate(divide="ignore", invalid="ignore"):
        densities = stated(frequencies.copy()) if callable(stated) else stated
    return spectrum._estimate.assert_density(
        edges("band", band),
        _one_for_each("the stated densities", densities, frequencies),
        finite("allowance", allowance),
        false_alarm,
    )


def assert_band_limited(spectrum: Spectrum, band: Band, leakage: float) -> None:
    """Asserts that at most the fraction `leakage` of the power lies outside `band`.

    The window spreads a tone by two resolutions either way, so widen the band by that much.
    """
    estimate = _checked(spectrum, Spectrum)._estimate
    estimate.assert_band_limited(edges("band", band), finite("leakage", leakage))


def assert_no_spurs(
    spectrum: Spectrum | PlaneSpectrum, band: Band = EVERYTHING, *, false_alarm: float = FALSE_ALARM
) -> None:
    """Asserts that `band` holds no narrow peak that chance does not explain, such as a hum.

    The search starts at four cycles per segment.
    """
    given = spectrum if isinstance(spectrum, PlaneSpectrum) else _checked(spectrum, Spectrum)
    given._estimate.assert_no_spurs(edges("band", band), false_alarm)


def assert_isotropic(
    plane: PlaneSpectrum, band: Band, *, allowance: float = 0.0, false_alarm: float = FALSE_ALARM
) -> float:
    """Asserts that over `band` eight directions have the same power.

    Each may be off by chance, and by `allowance` decibels besides. It returns the sum of the two.
    """
    estimate = _checked(plane, PlaneSpectrum)._estimate
    return estimate.assert_isotropic(
        edges("band", band), finite("allowance", allowance), false_alarm
    )


def normal_cdf(x: ArrayLike, mean: float = 0.0, standard_deviation: float = 1.0) -> Floats:
    """The probability that a normal variable is at most `x`."""
    offsets = doubles("x", x) - finite("mean", mean)
    scores = offsets / positive("standard_deviation", standard_deviation)
    return _native.normal_cdf(np.ravel(scores)).reshape(np.shape(scores))


def assert_distribution(
    samples: ArrayLike, cdf: Callable[[Floats], ArrayLike], *, false_alarm: float = FALSE_ALARM
) -> float:
    """Asserts that independent samples follow a continuous distribution function of an array.

    It is the Kolmogorov-Smirnov test, and returns the widest gap that it allows.
    """
    series = doubles("the samples", samples).ravel()
    rising = np.sort(series)
    chances = _one_for_each("the values of cdf", cdf(rising.copy()), rising)
    return _native.assert_distribution(series, (rising, chances), false_alarm)


def assert_axis_share(samples: ArrayLike, allowed: tuple[float, float], level: float = 0.0) -> None:
    """Asserts that a picture's `axis_share` lies between two values.

    Over n features of the field, its standard error is about 0.4/√n.
    """
    _native.assert_axis_share(*picture(samples), finite("level", level), edges("allowed", allowed))


def assert_independent_rows(
    samples: ArrayLike, lags: tuple[Whole, Whole] = (0, 0), *, false_alarm: float = FALSE_ALARM
) -> None:
    """Asserts that no row resembles itself or another, at any of the `lags` from first to last.

    Give it samples that should be independent, such as a noise's values two cells apart.
    """
    _native.assert_independent_rows(*picture(samples), lag_range(lags), false_alarm)
