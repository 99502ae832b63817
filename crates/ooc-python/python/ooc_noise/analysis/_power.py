"""What chance allows, and how many samples it takes to see more than that."""

from typing import Literal, NamedTuple, TypeAlias, get_args

from .. import _native
from .._arguments import Whole, finite, word
from ._inputs import FALSE_ALARM, Band, Settings, Window, count, edges, settings

Fault: TypeAlias = Literal["level", "bump", "slope", "spur", "stretch", "aliasing"]
SampleFault: TypeAlias = Literal["mean", "variance", "correlation", "distribution", "echo"]


class Tolerances(NamedTuple):
    """How far a mean may stray in standard deviations, a variance as a fraction, and a correlation."""

    mean: float
    variance: float
    correlation: float


def tolerances(samples: Whole, *, false_alarm: float = FALSE_ALARM) -> Tolerances:
    """What chance allows to so many independent Gaussian samples, for `assert_within`."""
    return Tolerances(*_native.tolerances(count("samples", samples, 2), false_alarm))


def length_to_catch(
    fault: Fault,
    size: float,
    band: Band,
    *,
    segment: Whole,
    step: float = 1.0,
    window: Window = "hann",
    leakage: float | None = None,
    false_alarm: float = FALSE_ALARM,
) -> int:
    """How long a line must be for an assertion on `band` to catch a fault nine times in ten.

    The size is what remains beyond any allowance:

    - "level": the decibels by which the whole band is off, for `assert_density`.
    - "bump": the same, for any one third of an octave.
    - "slope": the error of the exponent, for `assert_slope`.
    - "spur": the decibels by which a tone stands above a flat floor, for `assert_no_spurs`.
    - "aliasing": the share of power outside the band, where `assert_band_limited` allows `leakage`.
    """
    planted = _fault(fault, size, None, leakage)
    return _ask(settings(step, segment, window, None), planted, band, false_alarm, is_plane=False)


def side_to_catch(
    fault: Fault,
    size: float,
    band: Band,
    *,
    segment: Whole,
    step: float = 1.0,
    window: Window = "hann",
    leakage: float | None = None,
    slope: float | None = None,
    false_alarm: float = FALSE_ALARM,
) -> int:
    """As `length_to_catch`, for the side of a square picture.

    The size of a "stretch", for `assert_isotropic`, is the features' length over their width, in a
    power law of this `slope`.
    """
    planted = _fault(fault, size, slope, leakage)
    return _ask(settings(step, segment, window, None), planted, band, false_alarm, is_plane=True)


def _fault(name: str, size: float, slope: object, leakage: object) -> tuple[str, float, float]:
    details = {"stretch": ("a picture's slope", slope), "aliasing": ("leakage", leakage)}
    detail = details.get(word("fault", name, get_args(Fault)))
    return name, finite("size", size), finite(*detail) if detail else 0.0


def _ask(
    welch: Settings, fault: tuple[str, float, float], band: Band, rate: float, *, is_plane: bool
) -> int:
    return _native.length_to_catch(welch, fault, edges("band", band), rate, is_plane)


def samples_to_catch(
    fault: SampleFault, size: float, *, comparisons: Whole = 1, false_alarm: float = FALSE_ALARM
) -> int:
    """How many independent samples it takes to catch a fault nine times in ten.

    The size of a "mean", "variance" or "correlation" is in the units of `tolerances`. That of a
    "distribution" is the widest gap from the stated function. That of an "echo" is the share of a
    row that repeats another, among so many `comparisons` of rows and lags; the answer is a row's length.
    """
    name = word("fault", fault, get_args(SampleFault))
    return _native.samples_to_catch(
        name, finite("size", size), count("comparisons", comparisons, 1), false_alarm
    )
