"""Fields that honour measurements."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from . import _native
from ._arguments import DOUBLE, Floats, Whole, float_type, reals, result
from ._drawn import Drawn
from ._sampled import Layout, read_points

if TYPE_CHECKING:
    from ._random_field import RandomField

Numbers = tuple[float, ...]


def read_measurements(points: ArrayLike, values: ArrayLike) -> tuple[Floats, Floats]:
    """A table with a row for each point, and a list of their values."""
    table, column = reals("points", points).astype(DOUBLE), reals("values", values).astype(DOUBLE)
    table = table[:, None] if table.ndim == 1 else table
    column = column[:, 0] if column.shape[1:] == (1,) else column
    if column.ndim != 1:
        raise ValueError(f"values must have one axis, but has the shape {column.shape}")
    if table.ndim != 2 or len(table) != len(column) or not 1 <= table.shape[1] <= 3:
        raise ValueError(
            f"points needs a row of 1 to 3 coordinates for each of the {len(column)} values,"
            f" but has the shape {np.shape(points)}"
        )
    for row in np.flatnonzero(~np.isfinite(np.c_[table, column]).all(axis=1)):
        raise ValueError(
            f"point {row} is {table[row].tolist()} with the value {column[row]},"
            " but they must be finite"
        )
    return table, column


class InDouble(Drawn):
    """It is computed in float64 whatever the dtype, so that no coordinate misses a measurement."""

    def sample(
        self,
        *coordinates: Any,
        seed: Whole = 0,
        dtype: DTypeLike | None = None,
        out: Floats | None = None,
    ) -> Any:
        """The values at x, or at x and y, and so on, with the arguments of `Chain.sample`."""
        _, shape, usual = read_points(coordinates)
        kind = float_type(dtype, out, usual)
        if kind == DOUBLE:
            return super().sample(*coordinates, seed=seed, dtype=kind, out=out)
        values = result(shape, kind, out)
        values[...] = super().sample(*coordinates, seed=seed, dtype=DOUBLE)
        return values[()] if out is None else values

    def _fill(self, layout: Layout, seed: int, dtype: np.dtype[Any], out: Floats | None) -> Floats:
        if dtype == DOUBLE:
            return super()._fill(layout, seed, dtype, out)
        values = result(layout.shape, dtype, out)
        values[...] = super()._fill(layout, seed, DOUBLE, None)
        return values


@dataclass(frozen=True)
class ConditionedField(InDouble):
    """The law of a field given its values at some points. `RandomField.conditioned` makes it.

    `grid`, `sample` and `dask` give the realisation of a seed, and any window of it stands alone.
    Far from the measurements it returns to the mean of the `prior`, as in simple kriging.
    """

    prior: "RandomField"
    points: tuple[Numbers, ...] = field(repr=False)
    values: Numbers = field(repr=False)
    errors: Numbers = field(repr=False)
    dimensions: int

    @classmethod
    def _of(
        cls, prior: "RandomField", points: ArrayLike, values: ArrayLike, errors: ArrayLike
    ) -> Self:
        table, column = read_measurements(points, values)
        deviations = reals("errors", errors).astype(DOUBLE)
        if deviations.shape not in ((), column.shape):
            raise ValueError(
                f"errors needs one number, or {len(column)}, but has the shape {deviations.shape}"
            )
        made = cls(
            prior,
            tuple(map(tuple, table.tolist())),
            tuple(column.tolist()),
            tuple(np.broadcast_to(deviations, column.shape).tolist()),
            table.shape[1],
        )
        # Measurements that conflict are reported here, not at the first use.
        made._solved(made.dimensions)
        return made

    @cached_property
    def mean(self) -> "Kriged":
        """The kriged mean, which is that of all realisations: `known.mean.grid(shape)`."""
        return Kriged(self, "mean")

    @cached_property
    def variance(self) -> "Kriged":
        """The kriging variance. With n measurements, each sample costs n²/2 products."""
        return Kriged(self, "variance")

    @cached_property
    def _solution(self) -> _native.Conditioned:
        return _factored(self.prior, self.points, self.values, self.errors, self.dimensions)

    def _solved(self, dimensions: int) -> _native.Conditioned:
        if dimensions != self.dimensions:
            raise ValueError(
                f"the measurements have {self.dimensions} coordinates, but there are {dimensions} axes"
            )
        return self._solution

    def _draw(self, dimensions: int, is_double: bool, seed: int) -> Sequence[_native.Sampler]:
        return [self._solved(dimensions).realisation(self.prior._waves, seed)]

    def _check_waves(self, shape: Sequence[int], steps: Sequence[float]) -> None:
        self.prior._check_waves(shape, steps, remedy="")

    def _identity(self) -> object:
        data = [np.array(part) for part in (self.points, self.values, self.errors)]
        return self.prior._identity(), data


@lru_cache(maxsize=1)
def _factored(
    prior: "RandomField",
    points: tuple[Numbers, ...],
    values: Numbers,
    errors: Numbers,
    dimensions: int,
) -> _native.Conditioned:
    """Each task of a Dask worker unpickles a copy of the field, and must not factor it anew."""
    return prior._law(dimensions).conditioned(points, values, errors)


@dataclass(frozen=True)
class Kriged(InDouble):
    """The mean or the variance of a `ConditionedField`. It is the same for every seed."""

    known: ConditionedField
    moment: Literal["mean", "variance"]

    def _draw(self, dimensions: int, is_double: bool, seed: int) -> Sequence[_native.Sampler]:
        return [self.known._solved(dimensions).moment(self.moment == "variance")]

    def _check_waves(self, shape: Sequence[int], steps: Sequence[float]) -> None:
        """It has none."""

    def _identity(self) -> object:
        return self.moment, self.known._identity()


# Pickles hold these names, so they must be ones that are promised.
ConditionedField.__module__ = Kriged.__module__ = "ooc_noise"
