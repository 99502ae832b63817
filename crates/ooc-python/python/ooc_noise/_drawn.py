"""What all that is drawn from a field's waves shares: their limits, and ensembles."""

import math
from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import fields
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from ._arguments import (
    DOUBLE,
    Floats,
    Whole,
    Wholes,
    items,
    reals,
    result,
    seed_of,
    whole,
)
from ._lazy import Chunks, Windows, lazy
from ._native import Sampler
from ._sampled import Layout, Sampled, _window

if TYPE_CHECKING:
    import dask.array

# The waves of this many seeds are kept, since drawing them costs as much as many samples.
KEPT_SEEDS = 8


class Drawn(Sampled):
    """A dataclass whose samplers are made for each seed. A pickle holds only its fields."""

    _usual_step = 1.0

    @abstractmethod
    def _draw(self, dimensions: int, is_double: bool, seed: int) -> Sequence[Sampler]:
        """One for each component."""

    @abstractmethod
    def _check_waves(self, shape: Sequence[int], steps: Sequence[float]) -> None:
        """Refuses a grid that would show the waves."""

    def sample(
        self,
        *coordinates: Any,
        seed: Whole = 0,
        dtype: DTypeLike | None = None,
        out: Floats | None = None,
    ) -> Any:
        """The values at x, or at x and y, and so on, with the arguments of `Chain.sample`.

        Even points are refused where `grid` would be: on a record so long that the default waves
        would be a comb of lines.
        """
        if any(np.size(axis) > 2 for axis in coordinates if not isinstance(axis, float)):
            lines = [line for axis in coordinates[::-1] if (line := _even_line(axis))]
            if len(lines) == len(coordinates):
                self._check_waves([side for side, _ in lines], [step for _, step in lines])
        return super().sample(*coordinates, seed=seed, dtype=dtype, out=out)

    def dask(
        self,
        shape: Wholes,
        *,
        chunks: Chunks = "auto",
        step: ArrayLike | None = None,
        seed: Whole | None = None,
        seeds: Wholes | None = None,
        start: Wholes = 0,
        origin: ArrayLike = 0.0,
        dtype: DTypeLike | None = None,
    ) -> "dask.array.Array":
        """What `grid` gives, as a lazy Dask array. Any `chunks` give the same bits.

        With `seeds` in place of `seed` it is an ensemble, whose first axis has the grid of each
        seed. They are a list, a range, or a number n for `range(n)`. If `chunks` leaves that axis
        out, a chunk has one seed.

        It is refused at once if `grid` would refuse the whole shape, however small the chunks are.
        """
        if seed is not None and seeds is not None:
            raise TypeError("give either a seed, or seeds for an ensemble")
        one = super().dask(
            shape,
            chunks=chunks if seeds is None else -1,
            step=step,
            seed=0 if seed is None else seed,
            start=start,
            origin=origin,
            dtype=dtype,
        )
        step = self._usual_step if step is None else step
        layout = Layout.of(shape, start, origin, step, one.dtype)
        self._check_waves(layout.shape, layout.step)
        if seeds is None:
            return one

        members, axes = _members(seeds), len(layout.shape)
        if isinstance(chunks, (int, np.integer)):
            chunks = (chunks,) * axes
        if isinstance(chunks, (tuple, list)) and len(chunks) == axes:
            chunks = (1, *chunks)
        compute = partial(_windows, self, layout, members, one.dtype)
        windows = Windows((len(members), *one.shape), one.dtype, compute)
        return lazy(windows, chunks, one.ndim - axes, "fields", (one.name, repr(members)))

    def _fill(self, layout: Layout, seed: int, dtype: np.dtype[Any], out: Floats | None) -> Floats:
        self._check_waves(layout.shape, layout.step)
        return super()._fill(layout, seed, dtype, out)

    @cached_property
    def _drawn(self) -> dict[tuple[int, bool, int], Sequence[Sampler]]:
        return {}

    def _samplers(self, dimensions: int, is_double: bool, seed: int) -> Sequence[Sampler]:
        samplers = self._drawn.get((dimensions, is_double, seed))
        if samplers is None:
            samplers = self._draw(dimensions, is_double, seed)
            if len(self._drawn) >= KEPT_SEEDS:
                self._drawn.clear()
            self._drawn[dimensions, is_double, seed] = samplers
        return samplers

    def __getstate__(self: Any) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}


def _members(seeds: Any) -> Sequence[int]:
    if isinstance(seeds, range):
        for end in (*seeds[:1], *seeds[-1:]):
            seed_of(end)
        return seeds
    if np.ndim(seeds) == 0:
        return range(whole("seeds", seeds, 0))
    return items("seeds", seeds, lambda _, seed: seed_of(seed))


def _windows(
    source: Drawn,
    layout: Layout,
    seeds: Sequence[int],
    dtype: np.dtype[Any],
    first: tuple[int, ...],
    shape: tuple[int, ...],
) -> Floats:
    values = result(shape, dtype)
    for index, seed in enumerate(seeds[first[0] : first[0] + shape[0]]):
        values[index] = _window(source, layout, seed, dtype, first[1:], shape[1:])
    return values


def _even_line(coordinate: ArrayLike) -> tuple[int, float] | None:
    """The number of its values and their step, if they run one way and mostly keep that step."""
    array = reals("coordinates", coordinate)
    for axis in range(array.ndim):
        if array.size and (array == array.take([0], axis)).all():
            array = array.take([0], axis)
    if array.size < 2:
        return 1, 0.0
    with np.errstate(all="ignore"):
        steps = np.diff(array.ravel().astype(DOUBLE))
        if not ((steps >= 0).all() or (steps <= 0).all()):
            return None
        step = float(np.partition(steps, steps.size // 2)[steps.size // 2])
        is_even = math.isfinite(step) and np.isclose(steps, step, 0.25, 0).mean() >= 0.75
    return (array.size, step) if is_even else None
