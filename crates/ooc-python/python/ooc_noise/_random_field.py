"""What can be done with the law of a field, be it one model or a sum of them."""

import numbers
from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from . import _native
from ._arguments import (
    DOUBLE,
    Floats,
    Whole,
    Wholes,
    finite,
    float_type,
    per_axis,
    result,
    seed_of,
    shape_of,
)
from ._conditioned import ConditionedField
from ._drawn import Drawn
from ._picture import png
from ._sampled import at_points, read_points

if TYPE_CHECKING:
    from ._field import GaussianField

USUAL_WAVES = 1000


class RandomField(Drawn):
    """The law of a stationary Gaussian field in 1 to 3 dimensions. `gaussian_field` makes one.

    `grid`, `sample` and `dask` draw it as a sum of plane waves, so any window can be computed
    alone. `exact_grid` draws another field of the same law, whole.

    `field + field` is the law of their sum, with independent draws, and `field + number` moves the
    mean. Two fields that are drawn apart under one seed are not independent.
    """

    # So that a NumPy number leaves the addition to us.
    __array_ufunc__ = None

    @property
    @abstractmethod
    def _terms(self) -> "tuple[GaussianField, ...]": ...

    def __add__(self, other: "RandomField | float") -> "RandomField":
        if isinstance(other, RandomField):
            return FieldSum(self._terms + other._terms)
        if not isinstance(other, numbers.Real):
            return NotImplemented
        first, *rest = self._terms
        moved = replace(first, mean=finite("mean", first.mean + float(other)))
        return FieldSum((moved, *rest)) if rest else moved

    def __radd__(self, other: float) -> "RandomField":
        return self + other

    def conditioned(
        self, points: ArrayLike, values: ArrayLike, *, errors: ArrayLike = 0.0
    ) -> ConditionedField:
        """The field that has these `values` at up to 10 000 `points`: a row for each, x first.

        `errors` is the standard deviation of the error of measurement, for all values or for each.
        Points that lie too close together to have their values raise a ValueError that names them.

        >>> import ooc_noise as on
        >>> known = on.gaussian_field("matern", length=9).conditioned([[1, 2], [8, 5]], [0.5, -1])
        >>> round(known.sample(8, 5, seed=7), 9), known.variance.sample(8, 5)
        (-1.0, 0.0)
        """
        return ConditionedField._of(self, points, values, errors)

    def velocity(self) -> "Velocity":
        """A velocity with no divergence, in a plane or a volume. It takes `grid`, `sample`, `dask`.

        Its components are on a last axis, x first. The mean of their covariances is this field's,
        and this field's mean is a steady flow along x. There must be no nugget.
        """
        return Velocity(self)

    def sample_with_gradient(
        self, *coordinates: ArrayLike, seed: Whole = 0, dtype: DTypeLike | None = None
    ) -> tuple[Floats, Floats]:
        """What `sample` gives, and its exact gradient: `height, (east, north) = ...`.

        A nugget has no slope. That of a rough model, with nu up to 1, is mostly its finest waves'.
        """
        points, shape, usual = read_points(coordinates)
        kind, seed = float_type(dtype, None, usual), seed_of(seed)
        [sampler] = self._samplers(len(points), kind == DOUBLE, seed)
        jet = result((1 + len(points), *shape), kind)
        at_points(sampler, seed, points, [jet[row, ...] for row in range(len(jet))], kind)
        return jet[0], jet[1:]

    def exact_grid(
        self,
        shape: Wholes,
        *,
        step: ArrayLike = 1.0,
        seed: Whole = 0,
        periodic: bool = False,
        tolerance: float | None = None,
        dtype: DTypeLike | None = None,
        out: Floats | None = None,
    ) -> Floats:
        """A grid with exactly the model's covariance, by a Fourier transform of a larger one.

        A `periodic` grid wraps round, and so tiles. Another shape gives another field. The other
        arguments are as for `grid`. The last grid's plan is kept, so further seeds are quick.

        Each covariance is right within 1e-10 of the variance. Where no such field exists, 1e-6 is
        accepted, or up to 1e-3 while that is under 5% of the variogram at one step. Beyond that a
        ValueError says how far off the nearest is, and `tolerance` accepts that share. From a
        spectrum, the variance is right within 2%, and unless the grid is periodic the variogram
        within 5%.
        """
        sides, kind, seed = shape_of(shape), float_type(dtype, out), seed_of(seed)
        steps, law = per_axis("step", step, finite, len(sides)), self._law(len(sides))
        # This finds an absurd size before the work begins.
        values = result(sides, kind, out)
        if not values.size:
            return values
        share = None if tolerance is None else finite("tolerance", tolerance)
        grid = (sides[::-1], steps[::-1], bool(periodic), share, kind == DOUBLE)
        plan = self._plans.get(grid)
        if plan is None:
            self._plans.clear()
            plan = self._plans[grid] = law.plan(grid)
        drawn = plan.draw(seed).reshape(sides)
        if out is None:
            return drawn
        out[...] = drawn
        return out

    def covariance(self, *lag: ArrayLike) -> Floats:
        """The covariance of two points that lie so far apart in x, in y, and in z."""
        if any(term.model == "spectrum" for term in self._terms):
            raise ValueError("a field from a spectrum states no covariance")
        points, shape, _ = read_points(lag)
        law, values = self._law(len(points)), result(shape, DOUBLE)
        lines = [np.require(np.broadcast_to(it, shape), DOUBLE, ["A"]).ravel() for it in points]
        law.covariances(lines, values.reshape(-1))
        return values if shape else values[()]

    def variogram(self, *lag: ArrayLike) -> Floats:
        """Half the mean squared difference of two points that lie so far apart."""
        return self.covariance(*[0.0] * len(lag)) - self.covariance(*lag)

    @property
    def _waves(self) -> int:
        """For each model."""
        return max(term.waves for term in self._terms)

    def _waves_suit(self, shape: Sequence[int], steps: Sequence[float]) -> bool:
        is_guarded = self._waves == USUAL_WAVES and any(term.guards_waves for term in self._terms)
        return not is_guarded or self._law(len(shape)).waves_suit(shape[::-1], steps[::-1])

    def _check_waves(
        self, shape: Sequence[int], steps: Sequence[float], remedy: str = "use exact_grid, or "
    ) -> None:
        if not self._waves_suit(shape, steps):
            raise ValueError(
                f"on this grid, the spectrum of {USUAL_WAVES} waves would be a comb of lines or lack"
                f" fine detail; {remedy}give gaussian_field a number of waves to accept that"
            )

    @cached_property
    def _laws(self) -> dict[int, _native.Field]:
        """Reading a density is slow, so it is done once for each number of dimensions."""
        return {}

    @cached_property
    def _plans(self) -> dict[object, _native.Plan]:
        return {}

    def _law(self, dimensions: int) -> _native.Field:
        if dimensions not in self._laws:
            self._laws[dimensions] = _native.Field(self._terms, dimensions)
        return self._laws[dimensions]

    def _draw(
        self, dimensions: int, is_double: bool, seed: int, is_velocity: bool = False
    ) -> Sequence[_native.Sampler]:
        widen = any(term.widen for term in self._terms)
        return self._law(dimensions).waves((self._waves, seed, is_velocity, widen), is_double)

    def _repr_png_(self) -> bytes | None:
        """Twelve lengths square at seed 0, or for a spectrum four samples to its finest wave."""
        further = (1,) * (max(term._dimensions or 2 for term in self._terms) - 2)
        step = max(
            0.25 / term.band[1] if term.band else 12 * (term.length or 1) / 192
            for term in self._terms
        )
        try:
            picture = FieldSum(tuple(replace(term, guards_waves=False) for term in self._terms))
            return png(picture.grid((*further, 192, 192), step=step).reshape(192, 192))
        except ValueError:
            return None


@dataclass(frozen=True)
class FieldSum(RandomField):
    """The sum of independent fields, as `field + field` makes it.

    Each is drawn with the greatest number of waves that any of them has.
    """

    terms: "tuple[GaussianField, ...]"

    def __post_init__(self) -> None:
        axes = sorted({term._dimensions for term in self.terms if term._dimensions})
        if len(axes) > 1:
            raise ValueError(f"a field of {axes[0]} axes cannot be added to one of {axes[1]}")

    @property
    def _terms(self) -> "tuple[GaussianField, ...]":
        return self.terms

    def _identity(self) -> object:
        return [term._identity() for term in self.terms]


@dataclass(frozen=True)
class Velocity(Drawn):
    """A random velocity with no divergence. `RandomField.velocity` makes it."""

    field: RandomField

    def _draw(self, dimensions: int, is_double: bool, seed: int) -> Sequence[_native.Sampler]:
        return self.field._draw(dimensions, is_double, seed, is_velocity=True)

    def _check_waves(self, shape: Sequence[int], steps: Sequence[float]) -> None:
        self.field._check_waves(shape, steps, remedy="")

    def _identity(self) -> object:
        return "velocity", self.field._identity()


# Pickles hold these names, so they must be ones that are promised.
FieldSum.__module__ = Velocity.__module__ = "ooc_noise"
