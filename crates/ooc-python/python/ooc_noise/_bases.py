"""What a chain begins with. An option that is None has its default."""

from typing import Literal, TypeAlias, Unpack

from ._chain import Chain, begin
from ._links import PresetOptions

Fade: TypeAlias = Literal["linear", "cubic", "quintic"]


def perlin(*, fade: Fade | None = None, refined: bool | None = None) -> Chain:
    """Perlin's gradient noise, from -1 to 1, with a quintic fade by default.

    `refined=False` gives the plain basis of release 0.1, with a weaker hash and a grain in 3-D.
    """
    return begin("perlin", fade=fade, refined=refined)


def value(
    *, fade: Fade | None = None, cubic: bool | None = None, refined: bool | None = None
) -> Chain:
    """Value noise, from -1 to 1, with a cubic fade by default.

    `cubic=True` interpolates through four values on each axis, in place of a fade. `refined=False`
    gives the plain basis of release 0.1, with a weaker hash.
    """
    return begin("value", fade=fade, cubic=cubic, refined=refined)


def simplex(*, refined: bool | None = None) -> Chain:
    """Simplex noise, from -1 to 1. `refined=False` gives the plain basis of release 0.1."""
    return begin("simplex", refined=refined)


def super_simplex() -> Chain:
    """Simplex noise with a wider kernel, and so a smoother look."""
    return begin("super_simplex")


def worley(
    *,
    metric: Literal["euclidean", "manhattan", "chebyshev", "minkowski"] | None = None,
    exponent: float | None = None,
    output: Literal["f1", "f2", "f2_minus_f1", "cell", "f3", "edge"] | None = None,
    jitter: float | None = None,
    refined: bool | None = None,
) -> Chain:
    """Worley's cellular noise: by default the Euclidean distance to the nearest feature point.

    `output` chooses the second or third nearest, the gap between the first two, one value for each
    cell, or the distance to a cell's edge. `exponent` (3) is Minkowski's. `jitter` runs from 0, a
    regular lattice, to 1. `refined=False` gives the plain basis of release 0.1.
    """
    return begin(
        "worley", metric=metric, exponent=exponent, output=output, jitter=jitter, refined=refined
    )


def cosine(*, quadrature: bool | None = None) -> Chain:
    """One plane wave, whose direction and phase come from the seed. `quadrature` gives its sine."""
    return begin("cosine", quadrature=quadrature)


def constant(value: float) -> Chain:
    """The same value everywhere. As the argument of a link, a plain number will do."""
    return begin("constant", value=value)


def coordinate(axis: int) -> Chain:
    """One coordinate of the point. Axis 0 is x."""
    return begin("coordinate", axis=axis)


def clouds(**options: Unpack[PresetOptions]) -> Chain:
    """A preset of Perlin fBm. Soft, large shapes."""
    return begin("clouds", **options)


def terrain(**options: Unpack[PresetOptions]) -> Chain:
    """A preset of Perlin fBm. Rolling heights."""
    return begin("terrain", **options)


def marble(**options: Unpack[PresetOptions]) -> Chain:
    """A preset of Perlin fBm. Fine, strong detail."""
    return begin("marble", **options)


def wood_grain(**options: Unpack[PresetOptions]) -> Chain:
    """A preset of Perlin fBm. Streaks along y."""
    return begin("wood_grain", **options)


def water_ripples(**options: Unpack[PresetOptions]) -> Chain:
    """A preset of Perlin fBm. Small, even waves."""
    return begin("water_ripples", **options)


def smoke(**options: Unpack[PresetOptions]) -> Chain:
    """A preset of Perlin fBm. Large shapes with much detail."""
    return begin("smoke", **options)
