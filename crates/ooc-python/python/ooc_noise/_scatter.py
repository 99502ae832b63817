"""Points that keep their distance, in any box."""

from collections.abc import Callable
from typing import Literal, TypeAlias, overload

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from . import _native
from ._arguments import DOUBLE, Floats, Whole, finite, float_type, items, reals, seed_of
from ._sampled import Sampled

Density: TypeAlias = Sampled | Callable[..., ArrayLike] | float


@overload
def scatter(
    low: ArrayLike,
    high: ArrayLike,
    *,
    spacing: float,
    seed: Whole = 0,
    density: Density | None = None,
    dtype: DTypeLike | None = None,
    return_ids: Literal[False] = False,
) -> Floats: ...
@overload
def scatter(
    low: ArrayLike,
    high: ArrayLike,
    *,
    spacing: float,
    seed: Whole = 0,
    density: Density | None = None,
    dtype: DTypeLike | None = None,
    return_ids: Literal[True],
) -> tuple[Floats, NDArray[np.uint64]]: ...
def scatter(
    low: ArrayLike,
    high: ArrayLike,
    *,
    spacing: float,
    seed: Whole = 0,
    density: Density | None = None,
    dtype: DTypeLike | None = None,
    return_ids: bool = False,
) -> Floats | tuple[Floats, NDArray[np.uint64]]:
    """Points at least `spacing` apart, with no pattern: a row for each, x first.

    They lie from the corner `low` up to, but not at, `high`, in 2 or 3 dimensions. A seed fixes the
    points of the whole plane or space, so boxes that touch keep the spacing and share no point.
    There are about 0.49 for each spacing² in the plane, and 0.43 for each spacing³ in space.

    `density` is the chance that a point stays: none do at 0 or below, and all at 1 or above. It is
    a chain or a field, which gets the same seed; a number; or a function of an array for each axis.
    A higher density keeps all the points of a lower one.

    With `return_ids`, a second array has 64 random bits for each point, the same from any box. Use
    them as keys, as seeds for further draws, or modulo a number of kinds.

    >>> trees, ids = scatter((0, 0), (64, 64), spacing=4, seed=7, return_ids=True)
    >>> oaks = trees[ids % 3 == 0]
    >>> oaks.shape[1]
    2
    """
    lows, highs = items("low", low, finite), items("high", high, finite)
    if len(lows) != len(highs):
        raise ValueError("low and high must each have one number for each axis")
    seed, sides = seed_of(seed), list(zip(lows, highs, strict=True))
    is_double = float_type(dtype) == DOUBLE
    coordinates, ids, thresholds = _native.scatter(
        finite("spacing", spacing), seed, sides, is_double
    )
    points = coordinates.reshape(-1, len(sides))
    if density is not None:
        stays = _chances(density, points, seed) > thresholds
        points, ids = points[stays], ids[stays]
    return (points, ids) if return_ids else points


def _chances(density: Density, points: Floats, seed: int) -> Floats:
    if isinstance(density, Sampled):
        chances = np.asarray(density.sample(*points.T, seed=seed))
    elif callable(density):
        chances = reals("the densities", density(*points.T.copy()))
    else:
        chances = np.array(finite("density", density))
    if chances.shape not in ((), (len(points),)):
        raise ValueError(f"density must give one number for each point, but gave {chances.shape}")
    if np.isnan(chances).any():
        raise ValueError("the density is NaN at some points, but must be a number")
    return chances
