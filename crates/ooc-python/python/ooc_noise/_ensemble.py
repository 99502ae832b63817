"""Many paths of one process, as a lazy array."""

import uuid
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import DTypeLike

from ._arguments import Floats, Whole, float_type, result, seed_or_fresh, whole
from ._lazy import Chunks, Windows, lazy
from ._processes import path_numbers

if TYPE_CHECKING:
    import dask.array

# A chunk that holds only a part of each path draws whole paths in groups of this many samples.
GROUP = 1 << 22


@dataclass(frozen=True)
class Ensemble:
    """A process and its settings. `ensemble` makes it."""

    process: Callable[..., Floats]
    length: int
    settings: Mapping[str, Any]

    def dask(
        self,
        paths: int | range,
        *,
        chunks: Chunks = "auto",
        seed: Whole | None = None,
        dtype: DTypeLike | None = None,
    ) -> "dask.array.Array":
        """A lazy array with a row for each path, equal to what the process gives for those `paths`.

        One number as `chunks` counts paths. A pair cuts the time too, with the same bits, but each
        such chunk still draws its paths whole. Without a `seed` a fresh one is drawn here, once, so
        the array keeps its values wherever and however often it is computed.
        """
        numbers, kind, seed = path_numbers(paths), float_type(dtype), seed_or_fresh(seed)
        draw = partial(self.process, self.length, **self.settings, seed=seed, dtype=kind)
        # A wrong setting is reported here, not in a worker.
        draw(paths=0)
        windows = Windows(
            (len(numbers), self.length), kind, partial(_window, draw, numbers, self.length, kind)
        )
        is_ours = getattr(self.process, "__module__", None) == path_numbers.__module__
        name = self.process.__name__ if is_ours else uuid.uuid4().hex
        return lazy(windows, chunks, 1, "paths", (name, dict(self.settings), repr(numbers), seed))


def ensemble(process: Callable[..., Floats], length: int, **settings: Any) -> Ensemble:
    """The paths of a process such as `fractional_gaussian_noise`, with its own settings and `step`.

    >>> import ooc_noise as on
    >>> on.ensemble(on.ornstein_uhlenbeck, 4096, tau=20).dask(10**6, chunks=1000, seed=7).shape
    (1000000, 4096)
    """
    if not callable(process):
        raise TypeError("process must be a function, such as fractional_gaussian_noise")
    for name in {"seed", "paths", "dtype", "out"} & settings.keys():
        raise TypeError(
            f"{name} is no setting of an ensemble; its dask() takes paths, seed and dtype"
        )
    return Ensemble(process, whole("length", length, 1), settings)


def _window(
    draw: Callable[..., Floats],
    numbers: range,
    length: int,
    dtype: np.dtype[Any],
    first: tuple[int, ...],
    shape: tuple[int, ...],
) -> Floats:
    values, wanted = result(shape, dtype), numbers[first[0] :][: shape[0]]
    if shape[1] == length:
        return draw(paths=wanted, out=values)
    rows = max(1, GROUP // length)
    for row in range(0, len(wanted), rows):
        values[row : row + rows] = draw(paths=wanted[row : row + rows])[:, first[1] :][
            :, : shape[1]
        ]
    return values
