"""What is measured on the samples themselves, with no spectrum."""

import sys
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _native
from .._arguments import Floats, Whole, Wholes, finite, items, per_axis, whole
from ._inputs import count, doubles, lag_range, picture, positive

# Rust takes grids and points with so many axes.
AXES = 4


class Variogram(NamedTuple):
    """Half the mean square difference of so many `pairs` at each distance. With none, it is NaN."""

    distances: Floats
    semivariances: Floats
    pairs: NDArray[np.int64]


class Hurst(NamedTuple):
    """A Hurst exponent, and its sampling error if the path is fractional Brownian motion."""

    value: float
    standard_error: float


class AllanDeviation(NamedTuple):
    """The deviation at each averaging time."""

    taus: Floats
    deviations: Floats


def variogram(
    samples: ArrayLike, max_lag: Whole, *, step: ArrayLike = 1.0, direction: Wholes | None = None
) -> Variogram:
    """Matheron's variogram of a series or a grid of up to 4 axes, at lags 0 to `max_lag`.

    One lag moves the indices by `direction`, such as (1, -1), and by default along x. Like `step`,
    it is in NumPy's order, with x last. So rows of paths give their mean variogram.
    """
    array, last = doubles("the samples", samples, 1, 2, 3, AXES), count("max_lag", max_lag)
    moves = per_axis(
        "direction",
        (0,) * (array.ndim - 1) + (1,) if direction is None else direction,
        lambda name, move: whole(name, move, -sys.maxsize, sys.maxsize),
        array.ndim,
    )
    length = np.linalg.norm(np.multiply(moves, per_axis("step", step, positive, array.ndim)))
    missing = AXES - array.ndim
    found = _native.grid_variogram(
        array.ravel(), array.shape[::-1] + (1,) * missing, moves[::-1] + (0,) * missing, last
    )
    lags = np.arange(last + 1, dtype=np.int64)
    pairs = np.prod(array.shape - np.outer(lags, np.abs(moves)), axis=1)
    return Variogram(lags * length, np.array(found), pairs)


def scattered_variogram(points: ArrayLike, values: ArrayLike, edges: ArrayLike) -> Variogram:
    """The variogram of values at scattered points, a row for each, in all directions together.

    A bin holds the pairs from one of the `edges` up to, but not at, the next.
    """
    places = doubles("the points", points, 1, 2)
    places = places[:, None] if places.ndim == 1 else places
    if not 1 <= places.shape[1] <= AXES:
        raise ValueError(
            f"the points have the shape {places.shape}, but each must be a row of 1 to 4 numbers"
        )
    padded = np.pad(places, [(0, 0), (0, AXES - places.shape[1])])
    distances, semivariances, pairs = _native.scattered_variogram(
        padded.ravel(), doubles("the values", values, 1), doubles("the edges", edges, 1)
    )
    return Variogram(np.array(distances), np.array(semivariances), np.array(pairs, np.int64))


def hurst_of_path(path: ArrayLike, lags: tuple[Whole, Whole] | None = None) -> Hurst:
    """The Hurst exponent H of a path or a profile, whose changes over a lag k go as k**H.

    It fits second differences at `lags` that double from the first to the last, by default 1 and
    32, or an eighth of a short record. Start above any scale at which the path is smoothed or noisy.
    """
    return _hurst(path, lags, is_path=True)


def hurst_of_noise(noise: ArrayLike, lags: tuple[Whole, Whole] | None = None) -> Hurst:
    """As `hurst_of_path`, from a path's steps, such as fractional Gaussian noise."""
    return _hurst(noise, lags, is_path=False)


def _hurst(samples: ArrayLike, lags: object, *, is_path: bool) -> Hurst:
    series = doubles("the samples", samples, 1)
    ends = (1, min(32, max(2, len(series) // 8))) if lags is None else lag_range(lags)
    return Hurst(*_native.hurst(series, ends, is_path))


def allan_deviation(
    rates: ArrayLike, spans: Wholes | None = None, *, step: float = 1.0
) -> AllanDeviation:
    """The overlapping Allan deviation of a rate, such as a clock's frequency or a gyroscope's output.

    Each of the `spans` is a number of samples to average; by default 1, 2, 4 and so on, up to a
    quarter of the record. Given phases or angles, take `np.diff(phases) / step` first.
    """
    series = doubles("the rates", rates, 1)
    doubling = [2**power for power in range(max(1, len(series) // 4).bit_length())]
    lengths = items("a span", doubling if spans is None else spans, count)
    taus = np.multiply(lengths, positive("step", step))
    return AllanDeviation(taus, np.array(_native.allan_deviation(series, lengths)))


def autocorrelation(samples: ArrayLike, max_lag: Whole) -> Floats:
    """The correlation of a series with itself at lags 0 to `max_lag`, about its own mean."""
    series = doubles("the samples", samples, 1)
    return np.array(_native.autocorrelation(series, count("max_lag", max_lag)))


def axis_share(samples: ArrayLike, level: float = 0.0) -> float:
    """The share of a picture's contour at `level` that runs within 15° of an axis.

    A third is neutral, and brickwork has far more. The finest features should be ten samples wide.
    """
    return _native.axis_share(*picture(samples), finite("level", level))
