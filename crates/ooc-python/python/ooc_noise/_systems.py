"""Stochastic differential equations."""

from collections.abc import Callable
from typing import Any, Literal, TypeAlias, get_args

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arguments import DOUBLE, Floats, Whole, reals, result, seed_of, word

Method: TypeAlias = Literal["euler_maruyama", "milstein", "heun", "additive"]
Law: TypeAlias = Literal["ito", "stratonovich"]
Coefficient: TypeAlias = Callable[[Any, float], ArrayLike]


def solve_sde(
    drift: Coefficient,
    diffusion: Coefficient,
    initial: ArrayLike,
    times: ArrayLike,
    *,
    seed: Whole = 0,
    law: Law = "ito",
    method: Method | None = None,
    correlation: ArrayLike | None = None,
) -> Floats:
    """One path of dX = drift(X, t) dt + diffusion(X, t) dW, with a row for each of the rising `times`.

    `initial` is X at the first time: a number, or a list of n. `diffusion` gives a matrix with a
    column for each noise; or n values, or one, for a noise on each part. `correlation` is the
    matrix of the noises' correlations. Finer times follow the same Wiener path.

    `method` is by default "euler_maruyama" for Itô's `law` and "heun" for Stratonovich's; each
    serves both. "milstein" and "heun" have strong order 1 if the noises commute. "additive" has
    order 1.5, for noise that does not depend on X. It calls your functions, and so holds the GIL.

    The diffusion is held as a whole matrix, so this suits a state of up to some hundreds of parts. For
    many paths, call it with many seeds.
    """
    for name, function in (("drift", drift), ("diffusion", diffusion)):
        if not callable(function):
            raise TypeError(f"{name} must be a function of the state and the time")
    first, moments = reals("initial", initial), reals("times", times).astype(DOUBLE)
    if first.ndim > 1 or first.size == 0 or not np.isfinite(first).all():
        raise ValueError("initial must be a finite number, or a list of them")
    if moments.ndim != 1 or not moments.size or not (np.diff(moments, prepend=0) >= 0).all():
        raise ValueError("times must be a list that rises, from 0 or later")
    is_ito = word("law", law, get_args(Law)) == "ito"
    usual = "euler_maruyama" if is_ito else "heun"
    parts = first.size

    def call(name: str, function: Coefficient, x: Floats, t: float) -> Floats:
        return reals(f"the values of {name}", function(x if first.ndim else x[0], t))

    def spread(name: str, values: Floats) -> Floats:
        if values.shape not in ((), (parts,)):
            raise ValueError(
                f"{name} gives the shape {values.shape}, but the state has {parts} parts"
            )
        return np.full(parts, values, DOUBLE)

    def matrix(x: Floats, t: float) -> Floats:
        values = call("diffusion", diffusion, x, t)
        if values.ndim == 2 and len(values) == parts:
            return values.astype(DOUBLE)
        return np.diag(spread("diffusion", values))

    noises = matrix(first.astype(DOUBLE).reshape(-1), float(moments[0])).shape[1]

    def entries(x: Floats, t: float) -> Floats:
        values = matrix(x, t)
        if values.shape[1] != noises:
            raise ValueError(
                f"diffusion gave {noises} columns at first, but now gives {values.shape[1]}"
            )
        return values.ravel()

    system = {
        "drift": lambda x, t: spread("drift", call("drift", drift, x, t)),
        "diffusion": entries,
        "noises": noises,
        "correlation": None
        if correlation is None
        else reals("correlation", correlation).ravel().tolist(),
        "is_ito": is_ito,
        "method": usual if method is None else word("method", method, get_args(Method)),
        "seed": seed_of(seed),
    }
    states = result((len(moments), *first.shape), DOUBLE)
    states[0] = first
    _native.solve(system, moments.tolist(), states.reshape(-1))
    return states
