"""Gaussian random fields from a covariance model or a spectrum."""

import uuid
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias, get_args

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
    result,
    seed_of,
    shape_of,
    whole,
    word,
)
from ._picture import png
from ._sampled import Sampled, read_points

Model: TypeAlias = Literal["exponential", "gaussian", "matern", "spectrum"]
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
    density: Callable[[float], float] | None
    band: tuple[float, ...] | None
    waves: int
    _drawn: dict[tuple[int, bool, int], _native.Sampler] = field(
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
        """
        sides, kind, seed = shape_of(shape), float_type(dtype, out), seed_of(seed)
        steps, law = per_axis("step", step, finite, len(sides)), _native.Field(self, len(sides))
        # This finds an absurd size before the work begins.
        values = result(sides, kind, out)
        if not values.size:
            return values
        share = None if tolerance is None else finite("tolerance", tolerance)
        drawn, error = law.exact(
            (sides[::-1], steps[::-1], seed, bool(periodic), share), kind == DOUBLE
        )
        if self.model == "spectrum" and error > 0.02:
            warnings.warn(
                f"{error:.0%} of the variance lies beyond half a cycle a step, and is left out",
                RuntimeWarning,
                2,
            )
        if out is None:
            return drawn.reshape(sides)
        out[...] = drawn.reshape(sides)
        return out

    def covariance(self, *lag: ArrayLike) -> Floats:
        """The model's covariance of two points that lie so far apart in x, in y, and in z."""
        if self.model == "spectrum":
            raise ValueError("a field from a spectrum states no covariance")
        points, shape, _ = read_points(lag)
        law, values = _native.Field(self, len(points)), result(shape, DOUBLE)
        for index, point in enumerate(np.broadcast(*points)):
            values.flat[index] = law.covariance([float(part) for part in point])
        return values if shape else values[()]

    def _samplers(self, dimensions: int, is_double: bool, seed: int) -> Sequence[_native.Sampler]:
        waves = self._drawn.get((dimensions, is_double, seed))
        if waves is None:
            waves = _native.Field(self, dimensions).waves(self.waves, seed, is_double)
            if len(self._drawn) >= KEPT_SEEDS:
                self._drawn.clear()
            self._drawn[dimensions, is_double, seed] = waves
        return [waves]

    def _settings(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_drawn"}

    def _identity(self) -> object:
        # Nothing says whether two functions are the same.
        return uuid.uuid4().hex if self.density else self._settings()

    def __getstate__(self) -> dict[str, Any]:
        return {**self._settings(), "_drawn": {}}

    def _repr_png_(self) -> bytes | None:
        """Twelve lengths square at seed 0, or for a spectrum four samples to its finest wave."""
        further = (1,) * (len(self.stretch or "xy") - 2)
        step = 0.25 / self.band[1] if self.band else 12 * (self.length or 1) / 192
        try:
            return png(self.grid((*further, 192, 192), step=step).reshape(192, 192))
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
    density: Callable[[float], float] | None = None,
    band: Sequence[float] | None = None,
    waves: int = 1000,
) -> GaussianField:
    """A Gaussian random field. With h = distance / `length`, the models have these correlations:

    "exponential": exp(-h).
    "gaussian": exp(-h²/2).
    "matern": 2^(1-nu)/Γ(nu)·(√(2·nu)·h)^nu·K_nu(√(2·nu)·h), where `nu` is 1.5 by default.
    "spectrum": that of your two-sided `density`, a function of the frequency in cycles per unit,
        over a `band` of (lowest, highest). A band from 0 is flat only below a millionth of its top, so
        give a power law a lowest frequency, such as one cycle a grid.

    `variance` is by default 1, or the integral of the density. `stretch` has a factor on the length
    for each axis, x first. `angle` then turns the field, in radians, from the first axis of `plane`
    towards the second. `waves` is the number of plane waves, from 1 to 65536.
    """
    word("model", model, get_args(Model))
    is_own = model == "spectrum"
    for name, given, applies, is_needed in [
        ("length", length, not is_own, not is_own),
        ("nu", nu, model == "matern", False),
        ("density", density, is_own, is_own),
        ("band", band, is_own, is_own),
    ]:
        if given is None and is_needed:
            raise TypeError(f"the model {model} needs a {name}")
        if given is not None and not applies:
            raise TypeError(f"the model {model} takes no {name}")
    if angle is not None and stretch is None:
        raise TypeError("angle needs a stretch to turn")
    if is_own and not callable(density):
        raise TypeError("density must be a function of the frequency")

    def number(name: str, value: float | None) -> float | None:
        return None if value is None else finite(name, value)

    made = GaussianField(
        model,
        number("length", length),
        number("nu", 1.5 if nu is None and model == "matern" else nu),
        number("variance", 1 if variance is None and not is_own else variance),
        None if stretch is None else items("stretch", stretch, finite),
        number("angle", angle),
        per_axis("plane", plane, lambda name, axis: whole(name, axis, 0, 2), 2),
        density,
        None if band is None else per_axis("band", band, finite, 2),
        whole("waves", waves, 1, 65536),
    )
    # A wrong setting is reported here, not at the first use.
    _native.Field(made, len(made.stretch or "x"))
    return made
