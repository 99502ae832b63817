"""Stochastic differential equations."""

import atexit
import math
from typing import Literal, TypeAlias, get_args

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arguments import DOUBLE, Floats, Whole, finite, reals, result, seed_or_fresh, word
from ._coefficients import Coefficient, for_many_paths, for_one_path
from ._processes import Paths, path_numbers, rows_of

Method: TypeAlias = Literal["euler_maruyama", "milstein", "heun", "platen", "additive"]
Law: TypeAlias = Literal["ito", "stratonovich"]

atexit.register(_native.end_callbacks)


def solve_sde(
    drift: Coefficient,
    diffusion: Coefficient,
    initial: ArrayLike,
    times: ArrayLike,
    *,
    seed: Whole | None = None,
    paths: Paths = None,
    dt: float | None = None,
    tolerance: float | None = None,
    law: Law = "ito",
    method: Method | None = None,
    correlation: ArrayLike | None = None,
    refinable: bool = False,
) -> Floats:
    """A path of dX = drift(X, t) dt + diffusion(X, t) dW, with a row for each of the rising `times`.

    `initial` is X at the first time: a number, or a list of n. `diffusion` gives a matrix with a
    column for each noise; or n values, or one, for a noise on each part. `correlation` is the
    matrix of the noises' correlations. A `seed` names a Wiener path, which any times and steps
    follow. Without one, each call gives a fresh path.

    It chooses its own steps, so that means and variances are right to about `tolerance`, which is
    by default 0.01. For that it also calls your functions at states near the path, where a NaN, a
    ValueError or an ArithmeticError only shortens the step. It finds any pulse that lasts a 2000th
    of the whole time; for a briefer one, put one of the times within it. With `dt` it takes instead,
    between two times, the fewest equal steps that are no longer. `dt=math.inf` takes one.

    `method` is by default "heun" for Stratonovich's `law`. For Itô's it is "platen", or with `dt`
    "euler_maruyama". Each serves both laws. "milstein", "heun" and "platen" have strong order 1 if
    the noises commute. "additive" has order 1.5, for noise that does not depend on X.

    `paths` is a count or a range of path numbers, and gives the result a first axis. A path depends
    only on the seed and its number; without `paths` you get path 0. Your functions then get X with a
    last axis of paths, so `x[0]` is still the first part, and each of their values may be a number or
    an array over the paths. With `dt` one call has all the paths. Without it each path takes steps of
    its own, which is far slower, and any exception ends the call. A function that mixes the paths, as
    `x.sum()` does without `axis=0`, is refused; a few calls near the start look for that.

    With `dt`, paths other than 0 take plain draws, so another `dt` gives other paths. With
    `refinable=True` they follow their Wiener paths, which takes up to a hundred draws a step.

    >>> import ooc_noise as on
    >>> def drift(x, t): return 0.05 * x[0], 2 * (0.04 - x[1])
    >>> def diffusion(x, t): return x[0] * abs(x[1]) ** 0.5, 0.3 * abs(x[1]) ** 0.5
    >>> on.solve_sde(drift, diffusion, [100, 0.04], [0, 0.5, 1], dt=1 / 252, paths=1000).shape
    (1000, 3, 2)

    It calls your functions, and so holds the GIL.
    """
    for name, function in (("drift", drift), ("diffusion", diffusion)):
        if not callable(function):
            raise TypeError(f"{name} must be a function of the state and the time")
    first, moments = reals("initial", initial), reals("times", times).astype(DOUBLE)
    if first.ndim > 1 or first.size == 0 or not np.isfinite(first).all():
        raise ValueError("initial must be a finite number, or a list of them")
    if moments.ndim != 1 or not moments.size or not (np.diff(moments, prepend=0) >= 0).all():
        raise ValueError("times must be a list that rises, from 0 or later")
    if dt is not None and tolerance is not None:
        raise TypeError("dt fixes the steps, so it takes no tolerance")
    first, start = first.astype(DOUBLE), float(moments[0])
    numbers = path_numbers(1 if paths is None else paths)
    # Paths lie last in memory, as they do for the functions.
    states = result((len(moments), *first.shape, len(numbers)), DOUBLE)
    if paths is None:
        readers = for_one_path(diffusion, first, start)
    else:
        with np.errstate(all="ignore"):
            readers = for_many_paths(drift, diffusion, first, start, len(numbers))

    system = {
        "drift": (drift, readers.drift),
        "diffusion": (diffusion, readers.diffusion),
        "initial": first.ravel().tolist(),
        "is_scalar": not first.ndim,
        "is_ensemble": paths is not None,
        "is_refinable": bool(refinable),
        "columns": readers.columns,
        "correlation": None
        if correlation is None
        else reals("correlation", correlation).ravel().tolist(),
        "is_ito": word("law", law, get_args(Law)) == "ito",
        "method": None if method is None else word("method", method, get_args(Method)),
        "dt": dt if dt is None or dt == math.inf else finite("dt", dt),
        "tolerance": None if tolerance is None else finite("tolerance", tolerance),
        "seed": seed_or_fresh(seed),
    }
    # A NaN near the path is no fault, and one on it is reported.
    with np.errstate(all="ignore"):
        _native.solve(system, moments.tolist(), rows_of(numbers), states.reshape(-1))
    return states[..., 0] if paths is None else np.moveaxis(states, -1, 0)
