"""A recipe of several named chains."""

from collections.abc import Iterator, Mapping
from typing import Self

from numpy.typing import ArrayLike, DTypeLike

from ._arguments import DOUBLE, Floats, Whole, Wholes, float_type, result, seed_of
from ._chain import Chain
from ._native import JointSampler, Recipe
from ._sampled import Layout, at_points, read_points
from ._stored import Stored


class Outputs(Stored, Mapping[str, Chain]):
    """Chains by name, such as the height, biome and density of a world. It never changes.

    `grid` and `sample` give them all in one call, which computes what they share once. `axes` says
    which of the world's axes a chain takes, such as `{"height": "xz"}` for a map where y is up.
    """

    def __init__(self, chains: Mapping[str, Chain], axes: Mapping[str, str] | None = None) -> None:
        axes = axes or {}
        if not isinstance(chains, Mapping) or not all(
            isinstance(it, Chain) for it in chains.values()
        ):
            raise TypeError("the outputs must be a dict of names and chains")
        for name in axes:
            if name not in chains:
                raise ValueError(f"axes are given for {name!r:.40}, which is not an output")
        named = [(name, chain._recipe, axes.get(name)) for name, chain in chains.items()]
        self._keep(Recipe.from_outputs(named))

    def _keep(self, recipe: Recipe) -> None:
        self._recipe = recipe
        self._chains = {name: Chain(recipe.with_outputs([name])) for name in recipe.outputs()}
        self._built: dict[tuple[int, bool], JointSampler] = {}

    @classmethod
    def _of(cls, recipe: Recipe) -> Self:
        if not recipe.outputs():
            raise ValueError("the recipe has a chain and no outputs; read it with Chain.from_json")
        outputs = cls.__new__(cls)
        outputs._keep(recipe)
        return outputs

    def only(self, *names: str) -> Self:
        """These outputs without the others, which then cost nothing."""
        return self._of(self._recipe.with_outputs(names))

    def grid(
        self,
        shape: Wholes,
        *,
        step: ArrayLike = Chain._usual_step,
        seed: Whole = 0,
        start: Wholes = 0,
        origin: ArrayLike = 0.0,
        dtype: DTypeLike = DOUBLE,
    ) -> dict[str, Floats]:
        """Each output's values on a grid, as for `Chain.grid`.

        An array has only the axes that its output takes. So in a volume of shape (z, y, x), a map
        along "xz" has the shape (z, x).
        """
        kind = float_type(dtype)
        layout = Layout.of(shape, start, origin, step, kind)
        sampler = self._sampler(len(layout.shape), kind == DOUBLE)
        arrays = {}
        for index, name in enumerate(self):
            sides = zip(layout.shape, sampler.spans(index)[::-1], strict=True)
            arrays[name] = result(tuple(side for side, spans in sides if spans), kind)
        if 0 in layout.shape and any(array.size for array in arrays.values()):
            raise ValueError("the shape has a side of 0, so it has no columns to fill a map from")
        axes = list(zip(*layout, strict=True))[::-1]
        sampler.grid(seed_of(seed), axes, [array.reshape(-1) for array in arrays.values()])
        return arrays

    def sample(
        self, *coordinates: ArrayLike, seed: Whole = 0, dtype: DTypeLike | None = None
    ) -> dict[str, Floats]:
        """Each output's values at some points, as for `Chain.sample`."""
        points, shape, usual = read_points(coordinates)
        kind = float_type(dtype, None, usual)
        sampler = self._sampler(len(points), kind == DOUBLE)
        arrays = {name: result(shape, kind) for name in self}
        at_points(sampler, seed_of(seed), points, list(arrays.values()), kind)
        return {name: array if shape else array[()] for name, array in arrays.items()}

    def _sampler(self, dimensions: int, is_double: bool) -> JointSampler:
        key = (dimensions, is_double)
        return self._built.get(key) or self._built.setdefault(key, self._recipe.joint_sampler(*key))

    def __getitem__(self, name: str) -> Chain:
        if name not in self._chains:
            raise KeyError(f"unknown output {name!r:.40}; there are {', '.join(self)}")
        return self._chains[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._chains)

    def __len__(self) -> int:
        return len(self._chains)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Outputs):
            return NotImplemented
        return list(self) == list(other) and self._recipe == other._recipe

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __repr__(self) -> str:
        return f"<Outputs {', '.join(self)}>"


# Pickles hold this name, so it must be one that is promised.
Outputs.__module__ = "ooc_noise"
