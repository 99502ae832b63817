"""Welch's estimate of spectral density, along a line and in the plane."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .. import _native
from .._arguments import Floats, Whole, whole
from ._inputs import EVERYTHING, FALSE_ALARM, Band, Window, count, doubles, edges, settings


class Slope(NamedTuple):
    """A fitted power law: the density is `level * frequency**value` over `band`.

    `standard_error` is that of the exponent, for a Gaussian signal. `scatter` is the rms distance
    of the estimate from the fit, in decibels.
    """

    value: float
    standard_error: float
    level: float
    scatter: float
    band: Band


class Spur(NamedTuple):
    """A narrow peak, `height` decibels above the floor. In the plane, `angle` is in radians from x."""

    frequency: float
    angle: float
    height: float


class Spectrum:
    """The two-sided `densities` at `frequencies` from 0 upwards, along a line or on rings.

    They lie `resolution` apart. Below `lowest_clear_frequency`, the window bends a steep spectrum.
    """

    def __init__(self, estimate: _native.Spectrum) -> None:
        self._estimate = estimate
        self.frequencies: Floats
        self.densities: Floats
        self.frequencies, self.densities = map(np.array, estimate.points())
        # The fits and the assertions would not see a change.
        self.frequencies.flags.writeable = self.densities.flags.writeable = False
        self.resolution, self.lowest_clear_frequency = estimate.limits()

    def smoothed(self, per_octave: Whole = 3) -> tuple[Floats, Floats]:
        """The frequencies above 0 and their densities, averaged in parts of an octave: for plots."""
        frequencies, densities = self._estimate.smoothed(whole("per_octave", per_octave, 1, 2**16))
        return np.array(frequencies), np.array(densities)

    def power(self, band: Band = EVERYTHING) -> float:
        """The variance carried by the frequencies in a band."""
        return self._estimate.power(edges("band", band))

    def slope(self, band: Band) -> Slope:
        """Fits a power law. Each octave counts equally, and frequencies that leak are left out."""
        return Slope(*self._estimate.slope(edges("band", band)))

    def spurs(self, band: Band = EVERYTHING, *, false_alarm: float = FALSE_ALARM) -> list[Spur]:
        """The narrow peaks that chance does not explain, the highest first."""
        return [Spur(*it) for it in self._estimate.spurs(edges("band", band), false_alarm)]

    def __repr__(self) -> str:
        return f"<Spectrum at {len(self.frequencies)} frequencies, {self.resolution:g} apart>"


class PlaneSpectrum:
    """Spectral density over the frequency plane."""

    def __init__(self, estimate: _native.PlaneSpectrum) -> None:
        self._estimate = estimate

    def rings(self) -> Spectrum:
        """The mean density on each ring."""
        return Spectrum(self._estimate.rings())

    def directions(self, band: Band, sectors: Whole = 8) -> tuple[Floats, Floats]:
        """Angles over half a turn, in radians from x towards y, and the power at each over the mean."""
        angles, powers = self._estimate.directions(edges("band", band), count("sectors", sectors))
        return np.array(angles), np.array(powers)

    def spurs(self, band: Band = EVERYTHING, *, false_alarm: float = FALSE_ALARM) -> list[Spur]:
        """The peaks at single points of the plane, such as a lattice leaves, the highest first."""
        return [Spur(*it) for it in self._estimate.spurs(edges("band", band), false_alarm)]


def spectrum(
    samples: ArrayLike,
    *,
    step: float = 1.0,
    segment: Whole | None = None,
    window: Window = "hann",
    mean: float | None = None,
) -> Spectrum:
    """The spectrum of samples that lie `step` apart, or the mean spectrum of independent rows.

    It is the mean periodogram of segments of so many samples, by default an eighth of a row. Longer
    ones reach lower frequencies, and shorter ones are steadier. Take the "rectangular" window only
    for a signal whose period is the segment. `mean` is subtracted; by default, that of all samples.
    """
    rows = np.atleast_2d(doubles("the samples", samples, 1, 2))
    return Spectrum(_native.Spectrum(settings(step, segment, window, mean), list(rows)))


def plane_spectrum(
    samples: ArrayLike,
    *,
    step: float = 1.0,
    segment: Whole | None = None,
    window: Window = "hann",
    mean: float | None = None,
) -> PlaneSpectrum:
    """As `spectrum`, for a picture with x last, or a stack of independent ones.

    A segment is a square, whose side is by default half of the picture's.
    """
    array = doubles("the samples", samples, 2, 3)
    pictures = [it.ravel() for it in (array if array.ndim == 3 else [array])]
    size = array.shape[-1], array.shape[-2]
    return PlaneSpectrum(
        _native.PlaneSpectrum(settings(step, segment, window, mean), pictures, size)
    )
