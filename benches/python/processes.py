"""Paths of processes and their loops in NumPy, for the group `arrays`."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
import ooc_noise as on
from numpy.typing import NDArray
from timing import Job

PATHS, STEPS = 100_000, 252
DT = 1 / STEPS
RATE, PULL, LEVEL, SWING, RHO = 0.05, 2.0, 0.04, 0.3, -0.7
SAMPLES = 1 << 20


def drift(x: NDArray[Any], _t: float) -> Any:
    return RATE * x[0], PULL * (LEVEL - x[1])


def diffusion(x: NDArray[Any], _t: float) -> Any:
    root = np.sqrt(np.maximum(x[1], 0))
    return root * x[0], SWING * root


def heston() -> object:
    correlation = [[1, RHO], [RHO, 1]]
    return on.solve_sde(
        drift, diffusion, [100, LEVEL], [0, 1], dt=DT, paths=PATHS, correlation=correlation, seed=7
    )


def heston_in_numpy() -> object:
    """Euler's loop, with its constants gathered and its state updated in place."""
    generator = np.random.default_rng(7)
    price, variance = np.full(PATHS, 100.0), np.full(PATHS, LEVEL)
    own = math.sqrt(1 - RHO**2)
    for _ in range(STEPS):
        first, second = generator.standard_normal((2, PATHS))
        root = np.sqrt(np.maximum(variance, 0) * DT)
        price *= 1 + RATE * DT + root * first
        variance += PULL * DT * (LEVEL - variance) + root * (
            SWING * RHO * first + SWING * own * second
        )
    return price, variance


def walk_in_numpy() -> object:
    return np.random.default_rng(7).normal(0, 0.1, SAMPLES).cumsum()


WORKLOADS: dict[str, tuple[int, Callable[[], Job]]] = {
    "Heston paths": (PATHS * STEPS, lambda: heston),
    "Heston paths: NumPy": (PATHS * STEPS, lambda: heston_in_numpy),
    "Brownian motion": (SAMPLES, lambda: lambda: on.brownian_motion(SAMPLES, seed=7)),
    "Brownian motion, not refinable": (
        SAMPLES,
        lambda: lambda: on.brownian_motion(SAMPLES, step=0.01, refinable=False, seed=7),
    ),
    "Brownian motion: NumPy": (SAMPLES, lambda: walk_in_numpy),
}
