"""Noise without end, which is read in blocks."""

import itertools
from collections.abc import Iterator
from typing import Any, final

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from . import _native
from ._arguments import (
    DOUBLE,
    Floats,
    Whole,
    finite,
    flat,
    float_type,
    reals,
    result,
    seed_or_fresh,
    whole,
)
from ._processes import level_of, step_of


@final
class Stream:
    """Stationary noise without end. `coloured_stream` and `spectrum_stream` make it.

    Its samples do not depend on the blocks in which they are read. A pickle or a copy goes on from
    the same sample, to the bit.

    >>> import ooc_noise as on, pickle
    >>> pink = on.coloured_stream(alpha=1, f_min=2, step=1 / 48_000, seed=7)
    >>> second = pink.read(48_000)
    >>> saved = pickle.dumps(pink)
    >>> bool((pickle.loads(saved).read(512) == pink.read(512)).all())
    True
    """

    def __init__(
        self, settings: dict[str, object], step: float, seed: Whole | None, dtype: DTypeLike | None
    ) -> None:
        self._dtype = float_type(dtype)
        self._native = _native.Stream(
            settings, step_of(step), seed_or_fresh(seed), self._dtype == DOUBLE
        )

    @property
    def position(self) -> int:
        """The number of samples that have been read, which includes those before a Ctrl-C."""
        return self._native.position()

    def read(self, count: int, *, out: Floats | None = None) -> Floats:
        """The next `count` samples."""
        samples = result((whole("count", count, 0),), self._dtype, out)
        with flat(samples) as line:
            self._native.fill(line)
        return samples

    def blocks(self, size: int) -> Iterator[Floats]:
        """Reads blocks of this size, for ever."""
        whole("size", size, 1)
        return (self.read(size) for _ in itertools.count())

    def __getstate__(self) -> dict[str, Any]:
        return {"checkpoint": self._native.checkpoint(), "dtype": self._dtype.name}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._dtype = float_type(state["dtype"])
        self._native = _native.Stream(state, 1.0, 0, self._dtype == DOUBLE)

    def __repr__(self) -> str:
        return f"<Stream of {self._dtype} at sample {self.position}>"


def coloured_stream(
    *,
    alpha: float,
    rms: float | None = None,
    density: float | None = None,
    f_min: float | None = None,
    step: float = 1.0,
    seed: Whole | None = None,
    dtype: DTypeLike | None = None,
) -> Stream:
    """`coloured_noise` without end. It begins as that does with the same settings.

    Unless `alpha` is 0 it needs `f_min`, below which the density levels off.
    """
    if f_min is None and finite("alpha", alpha) != 0:
        raise TypeError("a stream has no length, so it needs f_min, where its density levels off")
    lowest = 1 / (64 * step_of(step)) if f_min is None else finite("f_min", f_min)
    settings = {"alpha": finite("alpha", alpha), "f_min": lowest, **level_of(rms, density)}
    return Stream(dict(settings), step, seed, dtype)


def spectrum_stream(
    frequencies: ArrayLike,
    density: ArrayLike,
    *,
    step: float = 1.0,
    resolution: float | None = None,
    seed: Whole | None = None,
    dtype: DTypeLike | None = None,
) -> Stream:
    """Noise without end, whose two-sided `density` is straight between the rows of a table.

    Halve a one-sided density, such as SciPy's. It is 0 beyond the table's ends, and what lies above
    half the sample rate is left out. A line narrower than 5e-7 of that rate is refused, unless you
    give a `resolution`, in cycles per unit time, to which it may widen.
    """
    columns = [reals("frequencies", frequencies), reals("the values of density", density)]
    if columns[0].ndim != 1 or columns[0].shape != columns[1].shape:
        shapes = " and ".join(str(column.shape) for column in columns)
        raise ValueError(f"frequencies and density must be lists of one length, but are {shapes}")
    settings: dict[str, object] = {
        "frequencies": columns[0].astype(np.float64).tolist(),
        "densities": columns[1].astype(np.float64).tolist(),
        "resolution": None if resolution is None else finite("resolution", resolution),
    }
    return Stream(settings, step, seed, dtype)
