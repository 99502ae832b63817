"""Paths of random processes, with the bits of `ooc process`."""

from collections.abc import Mapping
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from . import _native
from ._arguments import (
    DOUBLE,
    MOST_64_BITS,
    Floats,
    Whole,
    finite,
    flat,
    float_type,
    per_axis,
    reals,
    result,
    seed_or_fresh,
    whole,
)

Paths: TypeAlias = int | range | None


def fractional_gaussian_noise(
    length: int,
    *,
    hurst: float,
    sigma: float = 1.0,
    step: float = 1.0,
    seed: Whole | None = None,
    paths: Paths = None,
    dtype: DTypeLike | None = None,
    out: Floats | None = None,
) -> Floats:
    """Exact fractional Gaussian noise: the steps of `fractional_brownian_motion`.

    `hurst` lies between 0 and 1; above 0.5, trends persist. The variance is sigma²·step^(2·hurst),
    and so 1 by default.

    Every process takes these:
    length: the samples in a path. A longer path need not begin with a shorter one.
    step: the time between samples, which some messages call dt.
    seed: a whole number from 0 up. Without one, each call gives fresh paths.
    paths: a count, or a range of path numbers, for an array with a row for each. Without it you
        get path 0. A path depends only on the seed and its number.
    dtype, out: as for `Chain.grid`. A float that cannot hold the steps beside the values is refused.
    """
    process = {"hurst": finite("hurst", hurst), "sigma": finite("sigma", sigma), "is_motion": False}
    return _draw(process, length, step, seed, paths, dtype, out)


def fractional_brownian_motion(
    length: int,
    *,
    hurst: float,
    sigma: float = 1.0,
    step: float = 1.0,
    seed: Whole | None = None,
    paths: Paths = None,
    dtype: DTypeLike | None = None,
    out: Floats | None = None,
) -> Floats:
    """Exact fractional Brownian motion from 0, whose variance at time t is sigma²·t^(2·hurst).

    `length` counts the first sample, which is 0. See `fractional_gaussian_noise` for the rest.
    """
    process = {"hurst": finite("hurst", hurst), "sigma": finite("sigma", sigma), "is_motion": True}
    return _draw(process, whole("length", length, 2), step, seed, paths, dtype, out)


def brownian_motion(
    length: int,
    *,
    sigma: float = 1.0,
    refinable: bool | None = None,
    step: float = 1.0,
    seed: Whole | None = None,
    paths: Paths = None,
    dtype: DTypeLike | None = None,
    out: Floats | None = None,
) -> Floats:
    """Brownian motion from 0. With a `seed`, `refinable=False` is the quick way.

    A seed names a path that a smaller `step` refines. That costs up to 50 draws a sample, unless
    `step` is a power of two. With `refinable=False`, or with no seed, the path is a running sum of
    one draw a sample. See `fractional_gaussian_noise` for the other arguments.
    """
    is_refinable = seed is not None if refinable is None else bool(refinable)
    process = {"sigma": finite("sigma", sigma), "is_refinable": is_refinable}
    return _draw(process, length, step, seed, paths, dtype, out)


def brownian_motion_at(times: ArrayLike, *, seed: Whole | None = None, path: int = 0) -> Floats:
    """One path of `brownian_motion` with a sigma of 1, at any times from 0 on, in any order.

    Calls follow the same path only if they are given the same `seed`.
    """
    given = reals("times", times)
    values = result(given.shape, DOUBLE)
    line = np.require(given, DOUBLE, ["C", "A"]).reshape(-1)
    _native.wiener_at(
        seed_or_fresh(seed), whole("path", path, 0, MOST_64_BITS), line, values.reshape(-1)
    )
    return values if given.ndim else values[()]


def ornstein_uhlenbeck(
    length: int,
    *,
    tau: float,
    sigma: float = 1.0,
    mean: float = 0.0,
    step: float = 1.0,
    seed: Whole | None = None,
    paths: Paths = None,
    dtype: DTypeLike | None = None,
    out: Floats | None = None,
) -> Floats:
    """An exact Ornstein-Uhlenbeck drift, which starts in its stationary state.

    It returns to `mean` in a time `tau`, and has the standard deviation `sigma`. See
    `fractional_gaussian_noise` for the other arguments.
    """
    process = {
        "mean": finite("mean", mean),
        "sigma": finite("sigma", sigma),
        "tau": finite("tau", tau),
    }
    return _draw(process, length, step, seed, paths, dtype, out)


def coloured_noise(
    length: int,
    *,
    alpha: float,
    rms: float | None = None,
    density: float | None = None,
    f_min: float | None = None,
    step: float = 1.0,
    seed: Whole | None = None,
    paths: Paths = None,
    dtype: DTypeLike | None = None,
    out: Floats | None = None,
) -> Floats:
    """Noise whose density goes as 1/f^alpha, and whose standard deviation is `rms`, by default 1.

    Or give `density`, for the two-sided density `density`/f^alpha, with f in cycles per unit time.
    `alpha` runs from -2 to 2.5: white is 0, pink 1, brown 2, blue -1 and violet -2. The density
    levels off below `f_min`, by default one cycle a path. See `fractional_gaussian_noise` for the
    other arguments.
    """
    process = {
        "alpha": finite("alpha", alpha),
        **level_of(rms, density),
        "f_min": None if f_min is None else finite("f_min", f_min),
    }
    return _draw(process, length, step, seed, paths, dtype, out)


def bridge(
    length: int,
    *,
    ends: tuple[float, float] = (0.0, 0.0),
    sigma: float = 1.0,
    tau: float | None = None,
    mean: float = 0.0,
    step: float = 1.0,
    seed: Whole | None = None,
    paths: Paths = None,
    dtype: DTypeLike | None = None,
    out: Floats | None = None,
) -> Floats:
    """Brownian motion whose first and last samples are `ends`.

    With `tau` it is an `ornstein_uhlenbeck` drift so tied. See `fractional_gaussian_noise` for the
    other arguments.
    """
    if tau is None and mean != 0:
        raise TypeError("mean needs a tau")
    process = {
        "ends": per_axis("ends", ends, finite, 2),
        "sigma": finite("sigma", sigma),
        "mean": finite("mean", mean),
        "tau": None if tau is None else finite("tau", tau),
    }
    return _draw(process, whole("length", length, 2), step, seed, paths, dtype, out)


def path_numbers(paths: object) -> range:
    numbers = paths if isinstance(paths, range) else range(whole("paths", paths, 0))
    if numbers and abs(numbers[-1] - numbers[0]) >= 2**63 - 1:
        raise MemoryError("so many paths cannot fit in memory")
    for number in (*numbers[:1], *numbers[-1:]):
        whole("a path's number", number, 0, MOST_64_BITS)
    return numbers


def rows_of(numbers: range) -> tuple[int, int, int]:
    """The first number, the stride and the count."""
    return numbers[0] if numbers else 0, numbers.step if len(numbers) > 1 else 1, len(numbers)


def level_of(rms: float | None, density: float | None) -> dict[str, float]:
    if density is None:
        return {"rms": 1.0 if rms is None else finite("rms", rms)}
    if rms is not None:
        raise TypeError("give rms or density, not both")
    return {"density": finite("density", density)}


def step_of(step: float) -> float:
    if finite("step", step) <= 0:
        raise ValueError(f"step is {step}, but must be above 0")
    return float(step)


def _draw(
    process: Mapping[str, object],
    length: int,
    step: float,
    seed: Whole | None,
    paths: Paths,
    dtype: DTypeLike | None,
    out: Floats | None,
) -> Floats:
    numbers, length = path_numbers(1 if paths is None else paths), whole("length", length, 1)
    shape = (length,) if paths is None else (len(numbers), length)
    values = result(shape, float_type(dtype, out), out)
    with flat(values) as line:
        _native.draw_paths(
            process, length, step_of(step), seed_or_fresh(seed), rows_of(numbers), line
        )
    return values
