"""What chains and fields share: a value at each point, on a grid, and in a lazy array."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Self, overload

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from ._arguments import (
    DOUBLE,
    SINGLE,
    Floats,
    Whole,
    Wholes,
    finite,
    flat,
    float_type,
    per_axis,
    reals,
    result,
    seed_of,
    shape_of,
    whole,
)
from ._lazy import Chunks, Windows, lazy
from ._native import JointSampler, Sampler

if TYPE_CHECKING:
    import dask.array

# Points are converted this many at a time, so broadcasting takes no memory.
BUFFER = 1 << 15
MOST_INDEX = 2**63 - 1


class Layout(NamedTuple):
    """A grid, in NumPy's order."""

    shape: tuple[int, ...]
    start: tuple[int, ...]
    origin: tuple[float, ...]
    step: tuple[float, ...]

    @classmethod
    def of(
        cls, shape: object, start: object, origin: object, step: object, dtype: np.dtype[Any]
    ) -> Self:
        sides = shape_of(shape)
        layout = cls(
            sides,
            per_axis(
                "start",
                start,
                lambda name, at: whole(name, at, -MOST_INDEX, MOST_INDEX),
                len(sides),
            ),
            per_axis("origin", origin, finite, len(sides)),
            per_axis("step", step, finite, len(sides)),
        )
        limits, is_coarse = np.finfo(dtype), False
        remedy = "; try dtype='float64'" if dtype == SINGLE else ""
        for side, first, zero, spacing in zip(*layout, strict=True):
            if side > MOST_INDEX:
                raise MemoryError(f"no array can have a side of {side}")
            if first + side > MOST_INDEX:
                raise ValueError(f"start is {first}, so the last index overflows")
            if spacing == 0:
                raise ValueError("step is 0, so the samples would coincide")
            farthest = abs(zero) + max(abs(first), abs(first + side)) * abs(spacing)
            if farthest > float(limits.max):
                raise ValueError(
                    f"origin, start and step give coordinates too large for {dtype}{remedy}"
                )
            is_coarse |= side > 1 and farthest * float(limits.eps) >= abs(spacing)
        if is_coarse:
            remedy = remedy or "; move the origin and start nearer to 0"
            raise ValueError(f"the step is lost in rounding, so samples would coincide{remedy}")
        return layout


class Sampled(ABC):
    """A function of a seed and a point."""

    _usual_step: ClassVar[float]

    @abstractmethod
    def _samplers(self, dimensions: int, is_double: bool, seed: int) -> Sequence[Sampler]:
        """One for each component."""

    @abstractmethod
    def _identity(self) -> object:
        """Something that Dask can hash, and that only equal functions share."""

    def grid(
        self,
        shape: Wholes,
        *,
        step: ArrayLike | None = None,
        seed: Whole = 0,
        start: Wholes = 0,
        origin: ArrayLike = 0.0,
        dtype: DTypeLike | None = None,
        out: Floats | None = None,
    ) -> Floats:
        """The values on a grid. Sample i of an axis lies at origin + (start + i)·step.

        `shape`, and `step`, `start` and `origin` if they have a value for each axis, are in NumPy's
        order, with x last. Grids that differ only in `start` join without a seam. The step is by
        default 0.01 for a chain, whose features are about 1 across, and 1 for a field.

        `dtype` is float32 or float64: by default that of `out`, or else float64. A vector has its
        components on a further, last axis.
        """
        kind = float_type(dtype, out)
        layout = Layout.of(shape, start, origin, self._usual_step if step is None else step, kind)
        return self._fill(layout, seed_of(seed), kind, out)

    def _fill(self, layout: Layout, seed: int, dtype: np.dtype[Any], out: Floats | None) -> Floats:
        samplers = self._samplers(len(layout.shape), dtype == DOUBLE, seed)
        out = result(layout.shape + _vector_axis(samplers), dtype, out)
        axes = list(zip(*layout, strict=True))[::-1]
        for sampler, channel in zip(samplers, _channels(samplers, out), strict=True):
            with flat(channel) as line:
                sampler.grid(seed, axes, line)
        return out

    @overload
    def sample(self, *coordinates: float, seed: Whole = 0) -> float | Any: ...
    @overload
    def sample(
        self,
        *coordinates: ArrayLike,
        seed: Whole = 0,
        dtype: DTypeLike | None = None,
        out: Floats | None = None,
    ) -> Floats: ...
    def sample(
        self,
        *coordinates: Any,
        seed: Whole = 0,
        dtype: DTypeLike | None = None,
        out: Floats | None = None,
    ) -> Any:
        """The values at x, or at x and y, and so on. Numbers, lists and arrays broadcast together.

        Each coordinate is an argument of its own: for a table of points, pass `*points.T`. Masked
        items are refused, as are xarray's axes if their names and positions do not agree.

        Plain numbers give a float. `dtype` is by default that of `out`; or else float32 if NumPy
        would add the coordinates in that, and otherwise float64. A vector has its components on a
        further, last axis.
        """
        seed = seed_of(seed)
        is_double = None if out is not None else is_double_point(coordinates, dtype)
        # One number that is not finite goes the way of an array, which reports an overflow.
        if is_double is not None:
            samplers = self._samplers(len(coordinates), is_double, seed)
            if len(samplers) > 1:
                vector = [sampler.point(seed, coordinates) for sampler in samplers]
                if math.isfinite(sum(vector)):
                    return np.array(vector, DOUBLE if is_double else SINGLE)
            elif math.isfinite(value := samplers[0].point(seed, coordinates)):
                return value if is_double else np.float32(value)

        points, shape, usual = read_points(coordinates)
        kind = float_type(dtype, out, usual)
        samplers = self._samplers(len(points), kind == DOUBLE, seed)
        values = result(shape + _vector_axis(samplers), kind, out)
        if len(samplers) > 1:
            # One component must not overwrite the points of the next.
            points = [axis.copy() if np.may_share_memory(axis, values) else axis for axis in points]
        for sampler, channel in zip(samplers, _channels(samplers, values), strict=True):
            at_points(sampler, seed, points, [channel], kind)
        return values[()] if out is None and values.ndim == 0 else values

    def dask(
        self,
        shape: Wholes,
        *,
        chunks: Chunks = "auto",
        step: ArrayLike | None = None,
        seed: Whole = 0,
        start: Wholes = 0,
        origin: ArrayLike = 0.0,
        dtype: DTypeLike | None = None,
    ) -> "dask.array.Array":
        """What `grid` gives, as a lazy Dask array. Any `chunks` give the same bits.

        Each chunk is computed alone, so workers send each other nothing.
        """
        kind, seed = float_type(dtype), seed_of(seed)
        layout = Layout.of(shape, start, origin, self._usual_step if step is None else step, kind)
        vector = _vector_axis(self._samplers(len(layout.shape), kind == DOUBLE, seed))
        windows = Windows(layout.shape + vector, kind, partial(_window, self, layout, seed, kind))
        return lazy(windows, chunks, len(vector), "noise", (self._identity(), tuple(layout), seed))


def _window(
    source: Sampled,
    layout: Layout,
    seed: int,
    dtype: np.dtype[Any],
    first: tuple[int, ...],
    shape: tuple[int, ...],
) -> Floats:
    axes = len(layout.shape)
    start = tuple(zero + offset for zero, offset in zip(layout.start, first[:axes], strict=True))
    values = source._fill(layout._replace(shape=shape[:axes], start=start), seed, dtype, None)
    return values[..., first[-1] : first[-1] + shape[-1]] if len(shape) > axes else values


def is_double_point(coordinates: Sequence[Any], dtype: DTypeLike | None) -> bool | None:
    """Whether one point is taken in float64, or None if these are not just the usual numbers."""
    has_single = has_double = False
    for coordinate in coordinates:
        kind = type(coordinate)
        if kind is float or (kind is int and abs(coordinate) < 2**53):
            continue
        if kind is np.float32:
            has_single = True
        elif kind is np.float64 or kind is np.int64:
            has_double = True
        else:
            return None
    return has_double or not has_single if dtype is None else float_type(dtype) is DOUBLE


def _vector_axis(samplers: Sequence[Sampler]) -> tuple[int, ...]:
    return (len(samplers),) if len(samplers) > 1 else ()


def _channels(samplers: Sequence[Sampler], out: Floats) -> list[Floats]:
    return [out[..., index] for index in range(len(samplers))] if len(samplers) > 1 else [out]


def read_points(
    coordinates: Sequence[ArrayLike],
) -> tuple[list[NDArray[Any]], tuple[int, ...], np.dtype[Any]]:
    """Their arrays, the shape that they broadcast to, and the float that suits them."""
    points = [reals("coordinates", axis) for axis in coordinates]
    names = [tuple(axis.dims)[::-1] for axis in coordinates if hasattr(axis, "dims")]
    if any(dims != max(names, key=len)[: len(dims)] for dims in names):
        raise ValueError(
            "the coordinates' axes have different names; broadcast them with xarray.apply_ufunc"
        )
    # A plain number takes the type of the arrays beside it.
    typed = [
        point.dtype
        for point, given in zip(points, coordinates, strict=True)
        if type(given) not in (int, float)
    ]
    common = np.result_type(*typed) if typed else DOUBLE
    try:
        shape = np.broadcast_shapes(*[point.shape for point in points])
    except ValueError as error:
        if "too large" in str(error) or "too big" in str(error):
            raise MemoryError(
                "the coordinates broadcast to more points than fit in memory"
            ) from None
        raise
    return points, shape, SINGLE if common.kind == "f" and common.itemsize <= 4 else DOUBLE


def at_points(
    sampler: Sampler | JointSampler,
    seed: int,
    points: Sequence[NDArray[Any]],
    results: Sequence[Floats],
    dtype: np.dtype[Any],
) -> None:
    """`results` are the values, and perhaps the slopes along each axis; or else the outputs."""
    usage: list[Any] = [["readonly", "contig", "aligned"]] * len(points)
    usage += [["writeonly", "contig", "aligned"]] * len(results)
    # Before NumPy 2.3, a buffer repeats a single number only if that needs no cast.
    points = [axis.astype(dtype) if axis.size == 1 else axis for axis in points]
    with np.nditer(
        [*points, *results],
        flags=["external_loop", "buffered", "zerosize_ok", "copy_if_overlap"],
        op_flags=usage,
        op_dtypes=[dtype] * len(usage),
        casting="same_kind",
        buffersize=BUFFER,
    ) as pieces:
        for piece in pieces:
            sampler.points(seed, piece[: len(points)], piece[len(points) :])
