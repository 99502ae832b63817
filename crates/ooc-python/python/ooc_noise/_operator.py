"""The noise operators, which change a caller's array step by step."""

import json
import sys
import threading
import warnings
from collections.abc import Sequence
from typing import Any, Literal, TypeAlias, TypeVar, get_args

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._arguments import finite, flat, per_axis, seed_or_fresh, whole, word, writable
from ._chain import Chain
from ._random_field import USUAL_WAVES, RandomField

Kind: TypeAlias = Literal[
    "stochastic_noise",
    "ornstein_uhlenbeck",
    "stimulus_white_noise",
    "stimulus_random_fourier",
    "stimulus_spectral_shells",
    "stimulus_fbm",
    "stimulus_turbulence",
    "stimulus_multifractal",
    "stimulus_hybrid_fbm",
    "stimulus_ridged_noise",
    "stimulus_worley_noise",
    "stimulus_random_field",
    "zero_field",
]
Field = TypeVar("Field", bound=NDArray[Any])
DTYPES = ("float32", "float64", "complex64", "complex128")
PICKLE_VERSION = 1


class Operator:
    """One of the operators, by its name, or one that adds a chain or a random field.

    The options are those of `docs/operators.md`. A field from `gaussian_field`, or a sum of them,
    takes the place of the model in "stimulus_random_field". An operator keeps its own clock, and
    without a `seed` it draws a fresh one.

    >>> import numpy as np, ooc_noise as on
    >>> heat = np.zeros((48, 64))
    >>> forcing = on.Operator("ornstein_uhlenbeck", sigma=0.1, tau=0.5, seed=7)
    >>> forcing.apply(heat, dt=0.01, steps=100) is heat
    True
    >>> forcing.steps
    100

    Where the arrays hold only a part of a field, `field_shape` is the shape of the whole and `start`
    is the part's first index. The part then gets the bits that it would have in the whole, so
    it needs the `seed` of the whole.

    A pickle or a copy goes on to the bit, with its own clock and state. The array is yours to save.
    """

    def __init__(
        self,
        kind: Kind | Chain | RandomField,
        /,
        *,
        field_shape: Sequence[int] | None = None,
        start: Sequence[int] | int = 0,
        **options: float | bool | str | None,
    ) -> None:
        stored = {
            name: _option(name, value) for name, value in options.items() if value is not None
        }
        if "seed" not in stored and kind != "zero_field":
            if field_shape is not None:
                raise TypeError("the parts of a field need the same seed, so give one")
            stored["seed"] = seed_or_fresh(None)
        self._options = dict(stored)
        if isinstance(kind, Chain):
            self._native = _native.Operator(json.dumps(stored), kind._recipe)
        elif isinstance(kind, RandomField):
            if kind._waves != USUAL_WAVES or not any(term.guards_waves for term in kind._terms):
                stored.setdefault("waves", kind._waves)
            self._native = _native.Operator.of_field(json.dumps(stored), kind._law)
        else:
            if "type" in stored:
                raise TypeError("the first argument is the operator's type")
            stored["type"] = word("operator", kind, get_args(Kind))
            self._native = _native.Operator(json.dumps(stored), None)
        self._kind, self._field_shape, self._start = kind, field_shape, start
        self._bound: tuple[str, tuple[int, ...]] | None = None
        self._lock = threading.RLock()

    def apply(self, field: Field, *, dt: float | None = None, steps: int = 1) -> Field:
        """Takes so many steps of `field` in place, and returns it.

        It is a real or complex array of 1 to 3 axes, with x last, and has the same shape and dtype
        in every call. `dt` starts at 0.0166667, and stays as it was last given. Ctrl-C stops it
        between two steps.
        """
        array = writable("the field", field)
        if array.dtype.name not in DTYPES:
            raise TypeError(f"the field must be one of {', '.join(DTYPES)}, but is {array.dtype}")
        count = whole("steps", steps, 0, sys.maxsize)
        timestep = None if dt is None else finite("dt", dt)
        with self._lock:
            if warning := self._bind(array.dtype.name, array.shape):
                warnings.warn(warning, RuntimeWarning, 2)
            with flat(array, is_read=True) as line:
                self._native.apply(line, timestep, count)
        return field

    def _bind(self, dtype: str, shape: tuple[int, ...]) -> str | None:
        """Prepares for such arrays. It gives a warning if the pattern is too fine for them."""
        found = (dtype, shape)
        if found == self._bound:
            return None
        if self.steps:
            raise ValueError(
                f"the operator has stepped a field of {self._bound}, but this one is {found}"
            )

        def indices(name: str, values: object) -> tuple[int, ...]:
            return per_axis(
                name, values, lambda name, at: whole(name, at, 0, sys.maxsize), len(shape)
            )

        whole_field = (
            shape if self._field_shape is None else indices("field_shape", self._field_shape)
        )
        warning = self._native.bind(dtype, whole_field, indices("start", self._start), shape)
        self._bound = found
        return warning

    @property
    def time(self) -> float:
        """The time that the next step sees. The first sees 0."""
        with self._lock:
            return self._native.clock()[0]

    @property
    def steps(self) -> int:
        """The number of steps taken."""
        with self._lock:
            return self._native.clock()[1]

    def __getstate__(self) -> dict[str, Any]:
        with self._lock:
            return {
                "version": PICKLE_VERSION,
                "kind": self._kind,
                "options": self._options,
                "field_shape": self._field_shape,
                "start": self._start,
                "bound": self._bound,
                "saved": self._native.save(),
            }

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["version"] != PICKLE_VERSION:
            raise ValueError(
                f"the operator was pickled in version {state['version']} of the format, "
                f"but this release reads version {PICKLE_VERSION}"
            )
        place = {name: state[name] for name in ("field_shape", "start")}
        Operator.__init__(self, state["kind"], **place, **state["options"])
        if state["bound"]:
            self._bind(*state["bound"])
        self._native.restore(state["saved"])

    def __repr__(self) -> str:
        return f"<Operator {self._kind} after {self.steps} steps>"


def _option(name: str, value: object) -> object:
    plain = value.item() if isinstance(value, np.generic) else value
    if isinstance(plain, (str, bool)) or (isinstance(plain, int) and abs(plain) < 2**64):
        return plain
    return finite(name, plain)
