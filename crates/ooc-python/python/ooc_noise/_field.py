"""Gaussian random fields from a covariance model or a spectrum."""

import math
import uuid
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, get_args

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
    items,
    per_axis,
    reals,
    result,
    seed_of,
    shape_of,
    whole,
    word,
)
from ._lazy import Chunks
from ._picture import png
from ._sampled import Layout, Sampled, read_points

if TYPE_CHECKING:
    import dask.array

Model: TypeAlias = Literal["exponential", "gaussian", "matern", "spectrum"]
# Frequencies, and their densities.
Table: TypeAlias = tuple[tuple[float, ...], tuple[float, ...]]
USUAL_WAVES = 1000
# The waves of this many seeds are kept, since drawing them costs as much as many samples.
KEPT_SEEDS = 8


@dataclass(frozen=True)
class GaussianField(Sampled):
    """The law of a stationary field of mean 0, in 1 to 3 dimensions. `gaussian_field` makes it.

    `grid`, `sample` and `dask` draw it as a sum of plane waves, so any window can be computed
    alone. `exact_grid` draws another field of the same law, whole.
    """

    model: Model
    length: float | None
    nu: float | None
    variance: float | None
    stretch: tuple[float, ...] | None
    angle: float | None
    plane: tuple[int, ...]
    density: Callable[[float], float] | Table | None
    band: tuple[float, ...] | None
    waves: int
    # Unless their number was chosen, waves refuse a grid that would show them.
    guards_waves: bool = field(default=False, repr=False, compare=False)
    _drawn: dict[tuple[int, bool, int], _native.Sampler] = field(
        default_factory=dict, init=False, repr=False, compare=False
    )
    # Reading a density is slow, so it is done once for each number of dimensions.
    _laws: dict[int, _native.Field] = field(
        default_factory=dict, init=False, repr=False, compare=False
    )

    _usual_step = 1.0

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

        A `periodic` grid wraps round, and so tiles. Where no such field exists, a ValueError says
        how far off the nearest is; `tolerance` (1e-10) accepts that share of the variance. Another
        shape gives another field. The other arguments are as for `grid`.

        From a spectrum, the variance is right within 2%, and unless the grid is periodic the
        variogram within 5%. A larger `tolerance` accepts more.
        """
        sides, kind, seed = shape_of(shape), float_type(dtype, out), seed_of(seed)
        steps, law = per_axis("step", step, finite, len(sides)), self._law(len(sides))
        # This finds an absurd size before the work begins.
        values = result(sides, kind, out)
        if not values.size:
            return values
        share = None if tolerance is None else finite("tolerance", tolerance)
        drawn = law.exact((sides[::-1], steps[::-1], seed, bool(periodic), share), kind == DOUBLE)
        if out is None:
            return drawn.reshape(sides)
        out[...] = drawn.reshape(sides)
        return out

    def covariance(self, *lag: ArrayLike) -> Floats:
        """The model's covariance of two points that lie so far apart in x, in y, and in z."""
        if self.model == "spectrum":
            raise ValueError("a field from a spectrum states no covariance")
        points, shape, _ = read_points(lag)
        law, values = self._law(len(points)), result(shape, DOUBLE)
        for index, point in enumerate(np.broadcast(*points)):
            values.flat[index] = law.covariance([float(part) for part in point])
        return values if shape else values[()]

    def sample(
        self,
        *coordinates: Any,
        seed: Whole = 0,
        dtype: DTypeLike | None = None,
        out: Floats | None = None,
    ) -> Any:
        """The values at x, or at x and y, and so on, with the arguments of `Chain.sample`.

        Even points along a line are refused where `grid` would be: on a record so long that the
        default waves would be a comb of lines. Use `exact_grid`, or give a number of `waves`.
        """
        if len(coordinates) == 1 and np.size(coordinates[0]) > 2:
            line = reals("coordinates", coordinates[0]).ravel()
            step = (float(line[-1]) - float(line[0])) / (line.size - 1)
            if math.isfinite(step) and np.allclose(np.diff(line.astype(DOUBLE)), step, 0.25, 0):
                self._check_waves((line.size,), (step,))
        return super().sample(*coordinates, seed=seed, dtype=dtype, out=out)

    def dask(
        self,
        shape: Wholes,
        *,
        chunks: Chunks = "auto",
        step: ArrayLike | None = None,
        seed: Whole = 0,
        start: Wholes = 0,
        origin: ArrayLike = 0.0,
        dtype: DTypeLike | None = None,
    ) -> "dask.array.Array":
        """What `grid` gives, as a lazy Dask array. Any `chunks` give the same bits.

        It is refused at once if `grid` would refuse the whole shape, however small the chunks are.
        """
        array = super().dask(
            shape, chunks=chunks, step=step, seed=seed, start=start, origin=origin, dtype=dtype
        )
        steps = per_axis("step", self._usual_step if step is None else step, finite, array.ndim)
        self._check_waves(array.shape, steps)
        return array

    def _fill(self, layout: Layout, seed: int, dtype: np.dtype[Any], out: Floats | None) -> Floats:
        self._check_waves(layout.shape, layout.step)
        return super()._fill(layout, seed, dtype, out)

    def _check_waves(self, shape: Sequence[int], steps: Sequence[float]) -> None:
        if self.guards_waves and not self._law(len(shape)).waves_suit(shape[::-1], steps[::-1]):
            raise ValueError(
                f"on this grid, the spectrum of {USUAL_WAVES} waves would be a comb of lines or lack"
                " fine detail; use exact_grid, or give gaussian_field a number of waves to accept that"
            )

    def _law(self, dimensions: int) -> _native.Field:
        if dimensions not in self._laws:
            self._laws[dimensions] = _native.Field(self, dimensions)
        return self._laws[dimensions]

    def _samplers(self, dimensions: int, is_double: bool, seed: int) -> Sequence[_native.Sampler]:
        waves = self._drawn.get((dimensions, is_double, seed))
        if waves is None:
            waves = self._law(dimensions).waves(self.waves, seed, is_double)
            if len(self._drawn) >= KEPT_SEEDS:
                self._drawn.clear()
            self._drawn[dimensions, is_double, seed] = waves
        return [waves]

    def _settings(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if not name.startswith("_")}

    def _identity(self) -> object:
        # Nothing says whether two functions are the same.
        return uuid.uuid4().hex if callable(self.density) else self._settings()

    def __getstate__(self) -> dict[str, Any]:
        return self._settings()

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _drawn={}, _laws={})

    def _repr_png_(self) -> bytes | None:
        """Twelve lengths square at seed 0, or for a spectrum four samples to its finest wave."""
        further = (1,) * (len(self.stretch or "xy") - 2)
        step = 0.25 / self.band[1] if self.band else 12 * (self.length or 1) / 192
        try:
            picture = replace(self, guards_waves=False)
            return png(picture.grid((*further, 192, 192), step=step).reshape(192, 192))
        except ValueError:
            return None


# Pickles hold this name, so it must be one that is promised.
GaussianField.__module__ = "ooc_noise"


def gaussian_field(
    model: Model,
    *,
    length: float | None = None,
    nu: float | None = None,
    variance: float | None = None,
    stretch: Sequence[float] | None = None,
    angle: float | None = None,
    plane: Sequence[int] = (0, 1),
    density: Callable[[float], float] | ArrayLike | None = None,
    band: Sequence[float] | None = None,
    frequencies: ArrayLike | None = None,
    waves: int | None = None,
) -> GaussianField:
    """A Gaussian random field. With h = distance / `length`, the models have these correlations:

    "exponential": exp(-h).
    "gaussian": exp(-h²/2).
    "matern": 2^(1-nu)/Γ(nu)·(√(2·nu)·h)^nu·K_nu(√(2·nu)·h), where `nu` is 1.5 by default.
    "spectrum": that of your two-sided `density`, a function of the frequency in cycles per unit,
        over a `band` of (lowest, highest). Peaks up to Q = 10⁴ are resolved. A steep power law needs
        a lowest frequency above 0, such as one cycle a grid. Or `density` is a list, with a value for
        each of the rising `frequencies`, and is straight between them: three close rows make a line.

    `variance` is by default 1, or the integral of the density. `stretch` has a factor on the length
    for each axis, x first. `angle` then turns the field, in radians, from the first axis of `plane`
    towards the second. `waves` is the number of plane waves, from 1 to 65536. Without it
    there are 1000, and a grid on which their spectrum would be a comb of lines is refused.
    """
    word("model", model, get_args(Model))
    is_own = model == "spectrum"
    is_table = is_own and frequencies is not None
    if is_own and density is not None and callable(density) == is_table:
        raise TypeError("density must be a function of the frequency, or a list beside frequencies")
    if is_table and band is not None:
        raise TypeError("a table takes no band: its frequencies set that")
    for name, given, applies, is_needed in [
        ("length", length, not is_own, not is_own),
        ("nu", nu, model == "matern", False),
        ("density", density, is_own, is_own),
        ("band", band, is_own, is_own and not is_table),
        ("frequencies", frequencies, is_own, False),
    ]:
        if given is None and is_needed:
            raise TypeError(f"the model {model} needs a {name}")
        if given is not None and not applies:
            raise TypeError(f"the model {model} takes no {name}")
    if angle is not None and stretch is None:
        raise TypeError("angle needs a stretch to turn")

    def number(name: str, value: float | None) -> float | None:
        return None if value is None else finite(name, value)

    def column(name: str, values: Any) -> tuple[float, ...]:
        array = reals(name, values)
        if array.ndim != 1:
            raise ValueError(f"{name} must have one axis, but has the shape {array.shape}")
        return tuple(array.astype(DOUBLE).tolist())

    own: Callable[[float], float] | Table | None = density if callable(density) else None
    if is_table:
        own = column("frequencies", frequencies), column("density", density)
        band = (own[0][0], own[0][-1]) if own[0] else None

    made = GaussianField(
        model,
        number("length", length),
        number("nu", 1.5 if nu is None and model == "matern" else nu),
        number("variance", 1 if variance is None and not is_own else variance),
        None if stretch is None else items("stretch", stretch, finite),
        number("angle", angle),
        per_axis("plane", plane, lambda name, axis: whole(name, axis, 0, 2), 2),
        own,
        None if band is None else per_axis("band", band, finite, 2),
        USUAL_WAVES if waves is None else whole("waves", waves, 1, 65536),
        guards_waves=waves is None,
    )
    # A wrong setting is reported here, not at the first use. An integral from 0 is likeliest to be
    # finite in three dimensions.
    _native.Field(made, len(made.stretch or "xyz"))
    return made
