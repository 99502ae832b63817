"""Dask arrays whose every window is computed alone."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from ._arguments import Floats

if TYPE_CHECKING:
    import dask.array

Chunks: TypeAlias = int | str | Sequence[int | str | Sequence[int]] | Mapping[int, int | str]
SPARSE = 8


@dataclass(frozen=True)
class Windows:
    """An array that holds nothing. `compute` takes the first index and the shape of a box."""

    shape: tuple[int, ...]
    dtype: np.dtype[Any]
    compute: Callable[[tuple[int, ...], tuple[int, ...]], Floats]

    @property
    def ndim(self) -> int:
        return len(self.shape)

    def __getitem__(self, key: Any) -> Any:
        """Dask joins a caller's slice to a chunk's, so that only what is read gets computed."""
        indices = list(key) if isinstance(key, tuple) else [key]
        indices += [slice(None)] * (self.ndim - sum(index is not None for index in indices))
        # Rows that lie far apart are computed one by one.
        for axis, index in enumerate(indices[:-1]):
            if not isinstance(index, slice):
                break
            rows = range(self.shape[axis])[index]
            if len(rows) > 1 and abs(rows.step) >= SPARSE:
                before, after = indices[:axis], indices[axis + 1 :]
                parts = [self[(*before, slice(row, row + 1), *after)] for row in rows]
                return np.concatenate(parts, axis)
        first: list[int] = []
        sides: list[int] = []
        within: list[Any] = []
        for index in indices:
            if index is None:
                within.append(None)
                continue
            side = self.shape[len(first)]
            if isinstance(index, slice):
                chosen = range(side)[index]
                ends = np.array([*chosen[:1], *chosen[-1:]])
            else:
                ends = np.asarray(index) % side
            low, high = (int(ends.min()), int(ends.max())) if ends.size else (0, -1)
            first.append(low)
            sides.append(high + 1 - low)
            within.append(slice(None, None, index.step) if isinstance(index, slice) else ends - low)
        box = self.compute(tuple(first), tuple(sides))
        part = box[tuple(within)]
        # A view of a few values would keep the whole box alive.
        return part if np.size(part) == box.size else part.copy()


def lazy(
    windows: Windows, chunks: Chunks, whole_axes: int, name: str, identity: object
) -> "dask.array.Array":
    """`chunks` may leave out the last `whole_axes`. Arrays of equal `identity` have equal values."""
    try:
        import dask.array
        from dask.array.core import normalize_chunks
        from dask.base import tokenize
    except ImportError as error:
        raise ImportError("this needs Dask: pip install 'dask[array]'") from error

    named = windows.ndim - whole_axes
    spread: Any = (chunks,) * named if isinstance(chunks, (int, str, np.integer)) else chunks
    if not isinstance(spread, (tuple, list, Mapping)):
        raise TypeError(
            f"chunks must be a whole number, one for each axis or 'auto', but is {chunks!r:.40}"
        )
    if not isinstance(spread, Mapping):
        if any(isinstance(side, (int, np.integer)) and (side == 0 or side < -1) for side in spread):
            raise ValueError(
                f"chunks is {chunks}, but each must be at least 1, or -1 for a whole axis"
            )
        spread = (*spread, *[-1] * whole_axes) if len(spread) == named else tuple(spread)
    # What "auto" comes to depends on Dask's settings, so the name must hold the outcome.
    sides = normalize_chunks(spread, windows.shape, dtype=windows.dtype)
    array: dask.array.Array = dask.array.from_array(
        windows,
        chunks=sides,
        name=f"{name}-{tokenize(identity, windows.shape, windows.dtype.str, sides)}",
        meta=np.empty((0,) * windows.ndim, windows.dtype),
        inline_array=True,
    )
    return array
