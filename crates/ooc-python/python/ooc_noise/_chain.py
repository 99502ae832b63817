"""A chain of noises, which is a recipe."""

import numbers
from collections.abc import Sequence
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from ._arguments import DOUBLE, SINGLE, Floats, Whole, finite, float_type, result, seed_of
from ._links import Links
from ._native import Recipe, Sampler
from ._picture import png
from ._sampled import Sampled, at_points, is_double_point, read_points
from ._stored import Stored

PICTURE_SIDE = 256


class Chain(Stored, Sampled, Links):
    """A basis such as `perlin()`, and the links after it, in 1 to 4 dimensions. It never changes.

    Chains are equal if their steps and the settings that were given are. They can be added,
    subtracted, multiplied and divided, with each other and with numbers. Both
    sides get the same seed, so for two unrelated copies give one an `offset_seed`.
    """

    _usual_step = 0.01
    # So that a NumPy number on the left of `+` leaves the work to us.
    __array_ufunc__ = None

    def __init__(self, recipe: Recipe) -> None:
        if not isinstance(recipe, Recipe):
            raise TypeError("begin a chain with a basis such as perlin(), or with Chain.from_json")
        self._recipe = recipe
        self._built: dict[tuple[int, bool], Sequence[Sampler]] = {}

    @classmethod
    def _of(cls, recipe: Recipe) -> Self:
        if len(recipe.outputs()) > 1:
            raise ValueError("the recipe has several outputs; read it with Outputs.from_json")
        return cls(recipe)

    def named(self, name: str) -> Self:
        """This chain as a named part, which `to_json` writes once however often it is used."""
        return type(self)(self._recipe.named(name))

    @property
    def components(self) -> int:
        """The number of values in a sample: 1, or for a vector 2 or 3."""
        return self._recipe.components()

    def sample_with_gradient(
        self,
        *coordinates: ArrayLike,
        seed: Whole = 0,
        dtype: DTypeLike | None = None,
        out: tuple[Floats, Floats] | None = None,
    ) -> tuple[Floats, Floats]:
        """What `sample` gives, and the exact gradient: `height, (east, north) = ...`.

        The gradient's first axis has a slope for each coordinate. `out` is a pair of arrays. For a
        slope on a grid, take `derivative(axis).grid(...)`.
        """
        if self.components > 1:
            raise ValueError("a vector has no gradient; take a component of it")
        if out is not None and not (isinstance(out, tuple) and len(out) == 2):
            raise TypeError("out must be a pair of arrays: the values and the gradient")
        given, seed = out or (None, None), seed_of(seed)
        is_double = None if out else is_double_point(coordinates, dtype)
        if is_double is not None:
            point: Any = coordinates
            found = self._samplers(len(point), is_double, seed)[0].point_with_gradient(seed, point)
            jet = np.array(found, DOUBLE if is_double else SINGLE)
            return jet[0], jet[1:]
        points, shape, usual = read_points(coordinates)
        kind = float_type(dtype, given[0], usual)
        [sampler] = self._samplers(len(points), kind == DOUBLE, seed)
        values = result(shape, kind, given[0])
        gradient = result((len(points), *shape), kind, given[1])
        slopes = [gradient[axis, ...] for axis in range(len(points))]
        at_points(sampler, seed, points, [values, *slopes], kind)
        return values if out or shape else values[()], gradient

    def bounds(
        self, low: ArrayLike, high: ArrayLike, *, seed: Whole = 0, dtype: DTypeLike = DOUBLE
    ) -> tuple[float, float]:
        """The least and the most that any value can be in the box between two corners, x first.

        They are certain for `dtype`, rounding included, and infinite where nothing is known.
        """
        if self.components > 1:
            raise ValueError("a vector has no bounds; take a component of it")
        lows, highs = (np.atleast_1d(np.asarray(corner, DOUBLE)) for corner in (low, high))
        if lows.ndim > 1 or lows.shape != highs.shape:
            raise ValueError("low and high must each have one number for each axis")
        seed, is_double = seed_of(seed), float_type(dtype, None, DOUBLE) == DOUBLE
        [sampler] = self._samplers(len(lows), is_double, seed)
        return sampler.bounds(seed, list(zip(lows.tolist(), highs.tolist(), strict=True)))

    def _samplers(self, dimensions: int, is_double: bool, seed: int) -> Sequence[Sampler]:
        key = (dimensions, is_double)
        return self._built.get(key) or self._built.setdefault(key, self._recipe.samplers(*key))

    def _then(self, link: str, /, **settings: object) -> Self:
        return type(self)(Recipe.step(self._recipe, link, _arguments(settings)))

    def _identity(self) -> object:
        return self.to_json()

    def __add__(self, other: Self | float) -> Self:
        return self.add(other) if isinstance(other, (Chain, numbers.Real)) else NotImplemented

    def __mul__(self, other: Self | float) -> Self:
        return self.multiply(other) if isinstance(other, (Chain, numbers.Real)) else NotImplemented

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Self:
        return self.multiply(-1)

    def __sub__(self, other: Self | float) -> Self:
        if not isinstance(other, (Chain, numbers.Real)):
            return NotImplemented
        return self.add(other.multiply(-1) if isinstance(other, Chain) else -other)

    def __rsub__(self, other: float) -> Self:
        return -self + other

    def __truediv__(self, other: Self | float) -> Self:
        if isinstance(other, Chain):
            return self.divide(other)
        if not isinstance(other, numbers.Real):
            return NotImplemented
        return self.multiply(1 / other)

    def __rtruediv__(self, other: float) -> Self:
        if not isinstance(other, numbers.Real):
            return NotImplemented
        return type(self)(begin("constant", value=other)._recipe).divide(self)

    def __abs__(self) -> Self:
        return self.abs()

    def __eq__(self, other: object) -> bool:
        return self._recipe == other._recipe if isinstance(other, Chain) else NotImplemented

    def __hash__(self) -> int:
        return hash(tuple(self._recipe.names()))

    def __repr__(self) -> str:
        return f"<Chain {self._recipe.to_lua()}>"

    def _repr_png_(self) -> bytes | None:
        """Four units square at seed 0, in the fewest dimensions that it can have."""
        for further in ((), (1,), (1, 1)):
            try:
                values = self.grid((*further, PICTURE_SIDE, PICTURE_SIDE), step=4 / PICTURE_SIDE)
            except ValueError:
                continue
            return png(values[(0,) * len(further)])
        return None


# Pickles hold this name, so it must be one that is promised.
Chain.__module__ = "ooc_noise"


def begin(basis: str, /, **settings: object) -> Chain:
    return Chain(Recipe.step(None, basis, _arguments(settings)))


def parameter(name: str, default: float, *, range: tuple[float, float] | None = None) -> Any:
    """A named number, which `with_parameters` sets and `to_json` keeps.

    It is a constant chain that also stands for any number in a setting: a count, a gain, or an item
    of a list. Arithmetic on it gives a plain chain, which can only stand where a noise can.
    """
    if range is not None and len(range) != 2:
        raise ValueError(f"the range of {name} must be two numbers, such as (0, 1)")
    return Chain(Recipe.parameter(name, finite(name, default), range))


def _arguments(settings: dict[str, object]) -> dict[str, object]:
    return {
        name: _argument(name, value, 0) for name, value in settings.items() if value is not None
    }


def _argument(name: str, value: Any, depth: int) -> object:
    if isinstance(value, Chain):
        return value._recipe
    if hasattr(value, "__array__"):
        value = np.asarray(value).tolist()
    if isinstance(value, (list, tuple, range)):
        if depth == 2:
            raise ValueError(f"{name} has lists that are nested too deeply")
        if len(value[: 2**18 + 1]) > 2**18:
            raise ValueError(f"{name} has more numbers than a recipe may hold")
        return [_argument(name, item, depth + 1) for item in value]
    if isinstance(value, int) and not -(2**63) <= value < 2**64:
        raise ValueError(f"{name} is a whole number of more than 64 bits")
    if callable(value):
        raise TypeError(f"{name} cannot be a function; call a basis, as in perlin()")
    return float(value) if isinstance(value, numbers.Real) and not isinstance(value, int) else value
