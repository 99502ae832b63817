"""What every recipe has: its JSON and its parameters."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import NamedTuple, Self

from ._arguments import finite
from ._native import Recipe


class Parameter(NamedTuple):
    """A named number of a recipe. It must be whole if the recipe uses it as a count or a seed."""

    value: float
    range: tuple[float, float] | None
    is_whole: bool


class Stored(ABC):
    """A recipe."""

    _recipe: Recipe

    @classmethod
    @abstractmethod
    def _of(cls, recipe: Recipe) -> Self:
        """One that holds this recipe."""

    @classmethod
    def from_json(cls, text: str | bytes) -> Self:
        """Reads a recipe, as `to_json`, `ooc export` and the explorer write it."""
        if isinstance(text, bytes):
            text = text.decode("utf-16" if text[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8")
        return cls._of(Recipe.from_json(text))

    def to_json(self) -> str:
        """The recipe, which Rust, `ooc render` and every later release can read.

        It has the comments that it was read with, after `//`.
        """
        return self._recipe.to_json()

    @property
    def parameters(self) -> dict[str, Parameter]:
        """The recipe's named numbers."""
        return {
            name: Parameter(value, limits, is_whole)
            for name, value, limits, is_whole in self._recipe.parameters()
        }

    def with_parameters(self, /, **values: float) -> Self:
        """The same recipe with other values for these parameters."""
        numbers = [(name, finite(name, value)) for name, value in values.items()]
        return self._of(self._recipe.with_parameters(numbers))

    def __reduce__(self) -> tuple[Callable[[str], Self], tuple[str]]:
        return type(self).from_json, (self.to_json(),)
