"""From what an SDE's drift and diffusion give to the rows that the solver reads.

A row has one number for each path. A part of the state has one, and so has an entry of the diffusion.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import DOUBLE, Floats, reals

Coefficient: TypeAlias = Callable[[Any, float], ArrayLike]
# A float fills one row, and a contiguous array as many as it has room for.
Pieces: TypeAlias = list[float | Floats]
Reader: TypeAlias = Callable[[Any, int], Pieces]
SMALL = 16
LAYOUT = "the parts come first, and the paths last"


@dataclass(frozen=True)
class Readers:
    """Each takes a function's result and the number of paths. Diagonal noise has no `columns`."""

    drift: Reader
    diffusion: Reader
    columns: int | None


def for_one_path(diffusion: Coefficient, initial: Floats, start: float) -> Readers:
    parts = initial.size
    shape = reals("the values of diffusion", diffusion(initial.copy()[()], start)).shape
    # A small system keeps a whole matrix, so that a diffusion of 0 may later become one.
    usual = parts if parts <= SMALL else None
    columns = shape[1] if len(shape) == 2 and shape[0] == parts else usual

    def read(name: str, columns: int | None, given: ArrayLike, _paths: int) -> Pieces:
        values = reals(f"the values of {name}", given)
        if values.shape in ((), (parts,)) and columns in (None, parts):
            values = np.full(parts, values, DOUBLE)
            return [values if columns is None else np.diag(values).ravel()]
        if values.shape == (parts, columns):
            return [values.astype(DOUBLE).ravel()]
        if name == "diffusion" and values.shape != shape:
            raise ValueError(f"diffusion gave the shape {shape} at first, but now {values.shape}")
        raise ValueError(f"{name} gives the shape {values.shape}, but the state has {parts} parts")

    return Readers(partial(read, "drift", None), partial(read, "diffusion", columns), columns)


def for_many_paths(
    drift: Coefficient, diffusion: Coefficient, initial: Floats, start: float, paths: int
) -> Readers:
    """Constants can look like an axis of paths, so the functions are tried with two counts of those."""
    parts = initial.size

    def at_start(function: Coefficient, count: int) -> Any:
        states = np.repeat(initial[..., None], count, -1)
        try:
            return function(states, start)
        except Exception as error:
            error.add_note(f"With paths=, it was tried on an x of shape {states.shape}: {LAYOUT}.")
            raise

    def checked(name: str, function: Coefficient, read: Reader, count: int) -> Reader:
        if _mixes_paths(lambda x: read(function(x, start), count), initial, count):
            raise ValueError(
                f"{name} mixes the paths, which lie along the last axis of x. Give a sum, a norm or"
                " a roll axis=0, take np.maximum for np.max, and leave out np.diag. Particles that"
                " interact are the parts of one state, and need no paths="
            )
        return read

    if not initial.ndim and _depth(at_start(diffusion, max(paths, 1))) < 2:
        read_drift, read_diffusion = (
            checked(name, function, partial(_rows, name, ()), max(paths, 2))
            for name, function in (("drift", drift), ("diffusion", diffusion))
        )
        return Readers(read_drift, read_diffusion, None)

    def reader(name: str, function: Coefficient) -> tuple[Reader, tuple[int, ...]]:
        tried = [at_start(function, parts + more) for more in (1, 2)]
        found = _own_shape(*tried)
        is_matrix = name == "diffusion" and len(found) == 2
        shape = (parts, found[1]) if is_matrix else initial.shape
        is_shared = not found and np.ndim(tried[0]) == 1
        read = partial(_shared_rows if is_shared else _rows, name, shape)
        read(tried[1], parts + 2)
        return checked(name, function, read, parts + 2), shape

    (read_drift, _), (read_diffusion, shape) = (
        reader("drift", drift),
        reader("diffusion", diffusion),
    )
    return Readers(read_drift, read_diffusion, shape[1] if len(shape) == 2 else None)


def _mixes_paths(evaluate: Callable[[Floats], Pieces], initial: Floats, count: int) -> bool:
    """Whether the last path's values change when the others move from below it to above it."""
    shares = np.linspace(0.01, 0.02, initial.size).reshape(initial.shape)
    nudge = shares * np.where(initial == 0, 1, initial)

    def last_path(others: float) -> Floats:
        nudges = np.multiply.outer(nudge, np.r_[np.full(count - 1, others), 1])
        pieces = evaluate(initial[..., None] + nudges)
        return np.hstack([it if isinstance(it, float) else it[count - 1 :: count] for it in pieces])

    def differ(a: Floats, b: Floats) -> bool:
        return bool((abs(a - b) > 1e-6 * abs(a).max(where=np.isfinite(a), initial=0)).any())

    try:
        first = last_path(0)
        # A function that draws numbers of its own differs even from itself.
        return differ(first, last_path(2)) and not differ(first, last_path(0))
    except Exception:  # noqa: BLE001
        # These states may lie outside its domain. On the path it would raise again.
        return False


def _depth(given: Any) -> int:
    is_list = isinstance(given, (list, tuple))
    return 1 + max(map(_depth, given), default=0) if is_list else int(np.ndim(given))


def _own_shape(given: Any, wider: Any) -> tuple[int, ...]:
    """The shape for one path, from the results for two counts of paths."""
    if not isinstance(given, (list, tuple)):
        return tuple(np.shape(given)[: None if np.shape(given) == np.shape(wider) else -1])
    if len(given) != len(wider):
        return ()
    return (len(given), *max(map(_own_shape, given, wider), key=len, default=()))


def _rows(name: str, shape: tuple[int, ...], given: Any, paths: int) -> Pieces:
    """The items of a list are read where they lie, since stacking them would cost a copy."""
    if shape and isinstance(given, (list, tuple)) and len(given) == shape[0]:
        return [piece for item in given for piece in _rows(name, shape[1:], item, paths)]
    values = reals(f"the values of {name}", given)
    if values.shape == (*shape, paths):
        return [np.require(values, DOUBLE, ["C", "A"]).reshape(-1)]
    if values.shape in (shape, (*shape, 1)) or (not values.ndim and len(shape) == 1):
        constants = values.reshape(shape) if values.ndim else np.broadcast_to(values, shape)
        return [float(value) for value in constants.flat]
    raise ValueError(
        f"{name} gives the shape {values.shape}, where {(*shape, paths)} is needed: {LAYOUT}"
    )


def _shared_rows(name: str, shape: tuple[int, ...], given: Any, paths: int) -> Pieces:
    """For a function that gives all the parts of a path one value."""
    if _depth(given) > 1:
        return _rows(name, shape, given, paths)
    return _rows(name, (), given, paths) * (shape[0] if shape else 1)
