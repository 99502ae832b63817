"""From what a caller gives to the arrays and settings of the estimates."""

import math
import sys
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import DOUBLE, Floats, Whole, finite, items, reals, whole, word

Band: TypeAlias = tuple[float, float]
Window: TypeAlias = Literal["hann", "rectangular"]
Settings: TypeAlias = tuple[float, int | None, bool, float | None]

EVERYTHING = (0.0, math.inf)
FALSE_ALARM = 1e-6


def doubles(name: str, values: ArrayLike, *axes: int) -> Floats:
    """A contiguous array, with one of these numbers of axes if any are given."""
    array = reals(name, values)
    if axes and array.ndim not in axes:
        allowed = " or ".join(map(str, axes)) + (" axis" if axes == (1,) else " axes")
        raise ValueError(f"{name} have the shape {array.shape}, but must have {allowed}")
    return np.require(array, DOUBLE, ["C", "A"])


def picture(values: ArrayLike) -> tuple[Floats, tuple[int, int]]:
    """The samples in a line, and the width and the height."""
    array = doubles("the samples", values, 2)
    return array.ravel(), (array.shape[1], array.shape[0])


def count(name: str, value: Any, least: int = 0) -> int:
    number = whole(name, value, least)
    return whole(name, number, least, sys.maxsize)


def positive(name: str, value: object) -> float:
    number = finite(name, value)
    if number <= 0:
        raise ValueError(f"{name} is {number}, but must be above 0")
    return number


def edges(name: str, band: object) -> Band:
    found = items(name, band, lambda name, it: it if it == math.inf else finite(name, it))
    if len(found) != 2 or found[0] > found[1]:
        raise ValueError(f"{name} is {band!r:.40}, but must be a low end and a high end")
    return found[0], found[1]


def lag_range(lags: object) -> tuple[int, int]:
    found = items("lags", lags, count)
    if len(found) != 2 or isinstance(lags, range):
        raise ValueError(f"lags is {lags!r:.40}, but must be a pair: the first and the last")
    return found[0], found[1]


def settings(step: float, segment: Whole | None, window: Window, mean: float | None) -> Settings:
    return (
        positive("step", step),
        None if segment is None else count("segment", segment),
        word("window", window, ("hann", "rectangular")) == "hann",
        None if mean is None else finite("mean", mean),
    )
