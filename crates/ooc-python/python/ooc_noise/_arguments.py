"""From what a caller gives to checked numbers and arrays. Each refusal names its argument."""

import difflib
import math
import numbers
import operator
import secrets
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, SupportsIndex, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

# Of float32 or float64, as an argument decides.
Floats: TypeAlias = NDArray[Any]
Whole: TypeAlias = SupportsIndex
Wholes: TypeAlias = SupportsIndex | Sequence[SupportsIndex]
V = TypeVar("V")

MOST_64_BITS = 2**64 - 1
CACHE_LINE = 64
LARGE = 1 << 15
SINGLE, DOUBLE = np.dtype(np.float32), np.dtype(np.float64)


def whole(name: str, value: Any, least: float = -math.inf, most: float = math.inf) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be a whole number, but is {value!r:.40}") from None
    if not least <= number <= most:
        limits = f"at least {least}" if most == math.inf else f"from {least} to {most}"
        raise ValueError(f"{name} is {number}, but must be {limits}")
    return number


def seed_of(seed: object) -> int:
    return whole("seed", seed, 0, MOST_64_BITS)


def seed_or_fresh(seed: object) -> int:
    """With no seed, one from the system's entropy, which a forked process does not share."""
    return secrets.randbits(64) if seed is None else seed_of(seed)


def finite(name: str, value: object) -> float:
    if getattr(value, "ndim", None) == 0:
        value = np.asarray(value).item()
    if not isinstance(value, (float, int, numbers.Real)):
        raise TypeError(f"{name} must be a real number, but is {value!r:.40}")
    try:
        number = float(value)
    except OverflowError:
        number = math.inf
    if not math.isfinite(number):
        raise ValueError(f"{name} is {number}, but must be finite")
    return number


def word(name: str, value: object, words: Sequence[str]) -> str:
    if isinstance(value, str) and value in words:
        return value
    near = difflib.get_close_matches(str(value), words, n=1)
    hint = f"did you mean {near[0]!r}?" if near else f"it must be one of {', '.join(words)}"
    raise ValueError(f"unknown {name} {value!r:.40}; {hint}")


def items(name: str, value: Any, read: Callable[[str, Any], V], count: int = 1) -> tuple[V, ...]:
    """The items of a sequence, or else one value so many times."""
    is_many = isinstance(value, (tuple, list, range)) or getattr(value, "ndim", 0) > 0
    return tuple([read(name, item) for item in value]) if is_many else (read(name, value),) * count


def per_axis(name: str, value: object, read: Callable[[str, Any], V], axes: int) -> tuple[V, ...]:
    values = items(name, value, read, axes)
    if len(values) != axes:
        raise ValueError(
            f"{name} needs one value, or {axes} with one for each axis, but has {len(values)}"
        )
    return values


def shape_of(shape: object, name: str = "shape") -> tuple[int, ...]:
    return items(f"a side of the {name}", shape, lambda name, side: whole(name, side, 0))


def float_type(
    dtype: DTypeLike | None, out: object = None, usual: np.dtype[Any] = DOUBLE
) -> np.dtype[Any]:
    if dtype is None:
        if out is None:
            return usual
        if not isinstance(out, np.ndarray):
            raise TypeError(f"out must be a NumPy array, but is a {type(out).__name__}")
    found = np.dtype(out.dtype if dtype is None else dtype)  # type: ignore[attr-defined]
    if found.kind != "f" or found.itemsize not in (4, 8):
        raise TypeError(f"the dtype must be float32 or float64, but is {found}")
    return SINGLE if found.itemsize == 4 else DOUBLE


def reals(name: str, values: ArrayLike) -> NDArray[Any]:
    if isinstance(values, np.ma.MaskedArray) and np.any(values.mask):
        raise ValueError(f"{name} have masked items; drop them with compressed(), or use filled()")
    array = np.asarray(values)
    if array.dtype.kind not in "biuf":
        raise TypeError(f"{name} must be real numbers, but the dtype is {array.dtype}")
    return array


def _aligned(shape: tuple[int, ...], dtype: np.dtype[Any]) -> Floats:
    """A large array starts on a cache line, where vectors are stored a sixth faster."""
    # NumPy would raise a ValueError.
    if math.prod([max(side, 1) for side in shape]) * dtype.itemsize > sys.maxsize - CACHE_LINE:
        raise MemoryError(f"an array of shape {shape} cannot fit in memory")
    count = math.prod(shape)
    if count < LARGE:
        return np.empty(shape, dtype)
    room = np.empty(count + CACHE_LINE // dtype.itemsize, dtype)
    skip = -room.__array_interface__["data"][0] % CACHE_LINE // dtype.itemsize
    return room[skip : skip + count].reshape(shape)


def writable(name: str, array: object) -> NDArray[Any]:
    if not isinstance(array, np.ndarray):
        raise TypeError(f"{name} must be a NumPy array, but is a {type(array).__name__}")
    if not array.flags.writeable:
        raise ValueError(f"{name} is read-only")
    return array


def result(shape: tuple[int, ...], dtype: np.dtype[Any], out: object = None) -> Floats:
    """A new array, or the caller's if it fits."""
    if out is None:
        return _aligned(shape, dtype)
    array = writable("out", out)
    if array.shape != shape:
        raise ValueError(f"out has the shape {array.shape}, but the result has {shape}")
    if array.dtype.char != dtype.char:
        raise TypeError(f"out has the dtype {array.dtype}, but the result has {dtype}")
    return array


@contextmanager
def flat(array: NDArray[Any], *, is_read: bool = False) -> Iterator[NDArray[Any]]:
    """The array as one contiguous line. If that needs a copy, the copy is written back."""
    plain = np.asarray(array)
    if plain.flags.c_contiguous and plain.flags.aligned and plain.dtype.isnative:
        yield plain.reshape(-1)
        return
    copy = np.empty(plain.shape, plain.dtype.newbyteorder("="))
    if is_read:
        copy[...] = plain
    try:
        yield copy.reshape(-1)
    except BaseException:
        # The steps that were taken before it count.
        if is_read:
            plain[...] = copy
        raise
    plain[...] = copy
