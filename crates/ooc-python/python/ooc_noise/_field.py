"""Gaussian random fields from a covariance model or a spectrum."""

import uuid
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias, get_args

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arguments import DOUBLE, finite, items, per_axis, reals, whole, word
from ._random_field import USUAL_WAVES, RandomField

Model: TypeAlias = Literal["exponential", "gaussian", "matern", "spherical", "spectrum"]
# Frequencies, and their densities.
Table: TypeAlias = tuple[tuple[float, ...], tuple[float, ...]]


@dataclass(frozen=True)
class GaussianField(RandomField):
    """A `RandomField` of one model, with the settings that `gaussian_field` was given."""

    model: Model
    length: float | None
    nu: float | None
    variance: float | None
    stretch: tuple[float, ...] | None
    angle: float | tuple[float, ...] | None
    plane: tuple[int, ...]
    density: Callable[[float], float] | Table | None
    band: tuple[float, ...] | None
    waves: int
    # A pickle of version 0.1 lacks the rest, and has its own bits with these defaults.
    nugget: float = 0.0
    mean: float = 0.0
    rotation: tuple[tuple[float, ...], ...] = ()
    widen: bool = field(default=False, repr=False, compare=False)
    # Unless their number was chosen, waves refuse a grid that would show them.
    guards_waves: bool = field(default=False, repr=False, compare=False)

    @property
    def _terms(self) -> "tuple[GaussianField, ...]":
        return (self,)

    @property
    def _dimensions(self) -> int | None:
        """Without a stretch, it serves any number."""
        return len(self.stretch) if self.stretch else None

    def _identity(self) -> object:
        # Nothing says whether two functions are the same.
        return uuid.uuid4().hex if callable(self.density) else self.__getstate__()


# Pickles hold this name, so it must be one that is promised.
GaussianField.__module__ = "ooc_noise"


def gaussian_field(
    model: Model,
    *,
    length: float | None = None,
    nu: float | None = None,
    variance: float | None = None,
    nugget: float = 0.0,
    mean: float = 0.0,
    stretch: Sequence[float] | None = None,
    angle: float | Sequence[float] | None = None,
    plane: Sequence[int] = (0, 1),
    rotation: ArrayLike | None = None,
    density: Callable[[float], float] | ArrayLike | None = None,
    band: Sequence[float] | None = None,
    frequencies: ArrayLike | None = None,
    waves: int | None = None,
    widen: bool = True,
) -> GaussianField:
    """A Gaussian random field. With h = distance / `length`, the models have these correlations:

    "exponential": exp(-h).
    "gaussian": exp(-h²/2).
    "matern": 2^(1-nu)/Γ(nu)·(√(2·nu)·h)^nu·K_nu(√(2·nu)·h), where `nu` is 1.5 by default.
    "spherical": 1 - 1.5·h + 0.5·h³, and 0 from h = 1 on.
    "spectrum": that of your two-sided `density`, a function of the frequency in cycles per unit,
        over a `band` of (lowest, highest). Peaks up to Q = 10⁴ are resolved. A steep power law needs
        a lowest frequency above 0, such as one cycle a grid. Or `density` is a list, with a value for
        each of the rising `frequencies`, and is straight between them: three close rows make a line.

    `variance` is by default 1, or the integral of the density. `nugget` is a further variance, of
    which each point has its own independent draw.

    `stretch` has a factor on the length for each axis, x first. `angle` then turns the field, in
    radians, from the first axis of `plane` towards the second. Three angles turn a volume about z,
    then y, then x, as GSTools's `angles` do. Or `rotation` is a matrix, whose columns are the
    directions that the stretched axes take.

    `waves` is the number of plane waves, from 1 to 65536. Without it there are 1000, and a grid on
    which their spectrum would be a comb of lines is refused. Far from the origin, where float32 would
    lose their phases, they are summed in float64; `widen=False` gives the bits of version 0.1 there.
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
    factors = None if stretch is None else items("stretch", stretch, finite)
    turn, matrix = _turn(angle, rotation, len(factors or ()))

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
        factors,
        turn,
        per_axis("plane", plane, lambda name, axis: whole(name, axis, 0, 2), 2),
        own,
        None if band is None else per_axis("band", band, finite, 2),
        USUAL_WAVES if waves is None else whole("waves", waves, 1, 65536),
        finite("nugget", nugget),
        finite("mean", mean),
        matrix,
        widen=bool(widen),
        guards_waves=waves is None,
    )
    # A wrong setting is reported here, not at the first use. An integral from 0 is likeliest to be
    # finite in three dimensions.
    _native.Field([made], len(made.stretch or "xyz"))
    return made


def _turn(
    angle: Any, rotation: ArrayLike | None, axes: int
) -> tuple[float | tuple[float, ...] | None, tuple[tuple[float, ...], ...]]:
    """The angle and the rotation, checked against a stretch of so many axes."""
    if angle is not None and rotation is not None:
        raise TypeError("give either an angle or a rotation")
    if angle is None and rotation is None:
        return None, ()
    if not axes:
        raise TypeError(f"{'rotation' if angle is None else 'angle'} needs a stretch to turn")
    if rotation is not None:
        matrix = reals("rotation", rotation).astype(DOUBLE)
        if matrix.shape != (axes, axes):
            raise ValueError(f"rotation has the shape {matrix.shape}, but there are {axes} axes")
        return None, tuple(map(tuple, matrix.tolist()))
    if np.ndim(angle) == 0:
        return finite("angle", angle), ()
    if len(angle) != 3 or axes != 3:
        raise ValueError("angle needs one number, or three beside a stretch of three factors")
    return items("angle", angle, finite), ()
