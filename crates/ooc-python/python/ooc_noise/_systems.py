"""Stochastic differential equations."""

import atexit
import math
from collections.abc import Callable
from functools import partial
from typing import Any, Literal, TypeAlias, get_args

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arguments import DOUBLE, Floats, Whole, finite, reals, result, seed_or_fresh, word

Method: TypeAlias = Literal["euler_maruyama", "milstein", "heun", "platen", "additive"]
Law: TypeAlias = Literal["ito", "stratonovich"]
Coefficient: TypeAlias = Callable[[Any, float], ArrayLike]

atexit.register(_native.end_callbacks)


def solve_sde(
    drift: Coefficient,
    diffusion: Coefficient,
    initial: ArrayLike,
    times: ArrayLike,
    *,
    seed: Whole | None = None,
    dt: float | None = None,
    tolerance: float | None = None,
    law: Law = "ito",
    method: Method | None = None,
    correlation: ArrayLike | None = None,
) -> Floats:
    """One path of dX = drift(X, t) dt + diffusion(X, t) dW, with a row for each of the rising `times`.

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

    It calls your functions, and so holds the GIL. The diffusion is held as a whole matrix, so this
    suits a state of up to some hundreds of parts. For many paths, call it many times.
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
    parts = first.size

    def spread(name: str, given: ArrayLike) -> Floats:
        values = reals(f"the values of {name}", given)
        if values.shape not in ((), (parts,)):
            raise ValueError(
                f"{name} gives the shape {values.shape}, but the state has {parts} parts"
            )
        return values.astype(DOUBLE) if values.ndim else np.full(parts, values, DOUBLE)

    def matrix(given: ArrayLike) -> Floats:
        values = reals("the values of diffusion", given)
        if values.ndim == 2 and len(values) == parts:
            return values.astype(DOUBLE)
        return np.diag(spread("diffusion", values))

    noises = matrix(diffusion(first.astype(DOUBLE)[()], float(moments[0]))).shape[1]

    def entries(given: ArrayLike) -> Floats:
        values = matrix(given)
        if values.shape[1] != noises:
            raise ValueError(
                f"diffusion gave {noises} columns at first, but now gives {values.shape[1]}"
            )
        return values.ravel()

    system = {
        "drift": (drift, partial(spread, "drift")),
        "diffusion": (diffusion, entries),
        "initial": first.astype(DOUBLE).ravel().tolist(),
        "is_scalar": not first.ndim,
        "noises": noises,
        "correlation": None
        if correlation is None
        else reals("correlation", correlation).ravel().tolist(),
        "is_ito": word("law", law, get_args(Law)) == "ito",
        "method": None if method is None else word("method", method, get_args(Method)),
        "dt": dt if dt is None or dt == math.inf else finite("dt", dt),
        "tolerance": None if tolerance is None else finite("tolerance", tolerance),
        "seed": seed_or_fresh(seed),
    }
    states = result((len(moments), *first.shape), DOUBLE)
    # A NaN near the path is no fault, and one on it is reported.
    with np.errstate(all="ignore"):
        _native.solve(system, moments.tolist(), states.reshape(-1))
    return states
