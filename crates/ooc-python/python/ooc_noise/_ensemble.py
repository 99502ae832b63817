"""Many paths of one process, as a lazy array."""

import inspect
import math
import uuid
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import DTypeLike

from ._arguments import Floats, Whole, float_type, result, seed_or_fresh, whole
from ._lazy import Chunks, Windows, lazy
from ._processes import brownian_motion, path_numbers
from ._systems import solve_sde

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
        settings = dict(self.settings)
        if self.process is brownian_motion and seed is None:
            # Nobody can refine the path of a seed that they never see.
            settings["refinable"] = bool(settings.get("refinable"))
        numbers, kind, seed = path_numbers(paths), float_type(dtype), seed_or_fresh(seed)
        if self.process is solve_sde:
            draw = partial(solve_sde, **settings, seed=seed)
        else:
            draw = partial(self.process, self.length, **settings, seed=seed, dtype=kind)
        # A wrong setting is reported here, not in a worker.
        each = (self.length, *np.shape(draw(paths=0))[2:])
        windows = Windows((len(numbers), *each), kind, partial(_window, draw, numbers, each, kind))
        if isinstance(chunks, (tuple, list)) and len(chunks) == 2 == len(each):
            chunks = (*chunks, -1)
        # The values of a caller's function can change while its name does not.
        is_ours = getattr(self.process, "__module__", None) == path_numbers.__module__
        name = (self.process.__name__, settings) if is_ours else uuid.uuid4().hex
        return lazy(windows, chunks, len(each), "paths", (name, repr(numbers), seed))


def ensemble(process: Callable[..., Floats], *arguments: Any, **settings: Any) -> Ensemble:
    """The paths of a process such as `fractional_gaussian_noise`, or of `solve_sde`, with its own arguments.

    >>> import ooc_noise as on
    >>> on.ensemble(on.ornstein_uhlenbeck, 4096, tau=20).dask(10**6, chunks=1000, seed=7).shape
    (1000000, 4096)
    >>> decay = on.ensemble(on.solve_sde, lambda x, t: -x, lambda x, t: 1, 0, [0, 1, 2], dt=0.01)
    >>> decay.dask(10**7, chunks=10**5, seed=7).shape
    (10000000, 3)
    """
    if not callable(process):
        raise TypeError("process must be a function, such as fractional_gaussian_noise")
    for name in {"seed", "paths", "dtype", "out"} & settings.keys():
        raise TypeError(
            f"{name} is no setting of an ensemble; its dask() takes paths, seed and dtype"
        )
    if process is solve_sde:
        named = inspect.signature(solve_sde).bind(*arguments, **settings).arguments
        return Ensemble(process, np.size(named["times"]), dict(named))
    lengths = [*arguments, settings.pop("length")] if "length" in settings else arguments
    if len(lengths) != 1:
        raise TypeError("an ensemble of a process takes one length, and its settings by name")
    return Ensemble(process, whole("length", lengths[0], 1), settings)


def _window(
    draw: Callable[..., Floats],
    numbers: range,
    each: tuple[int, ...],
    dtype: np.dtype[Any],
    first: tuple[int, ...],
    shape: tuple[int, ...],
) -> Floats:
    wanted = numbers[first[0] :][: shape[0]]
    if shape[1:] == each:
        return np.asarray(draw(paths=wanted), dtype)
    values, rows = result(shape, dtype), max(1, GROUP // math.prod(each))
    box = [slice(start, start + side) for start, side in zip(first[1:], shape[1:], strict=True)]
    for row in range(0, len(wanted), rows):
        values[row : row + rows] = draw(paths=wanted[row : row + rows])[:, *box]
    return values
