"""A method for each link. A test holds them to the vocabulary of the recipes."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Literal, Self, TypedDict, Unpack

from numpy.typing import ArrayLike


class _Octaves(TypedDict, total=False):
    octaves: int
    lacunarity: float
    gain: float
    hurst: float
    frequency: float
    normalised: bool
    antialias: float
    keep_range: bool


class FractalOptions(_Octaves, total=False):
    """The options of a fractal.

    octaves: from 1 to 32; 4 by default.
    lacunarity: the ratio of each octave's frequency to the last; 2 by default.
    gain: the ratio of their weights; 0.5 by default.
    hurst: sets the gain to lacunarity^-hurst, in its place.
    frequency: that of the first octave; 1 by default.
    variant: a named pair of lacunarity and gain.
    normalised: whether the sum is divided by that of the weights.
    centred: whether the mean of each octave is taken off.
    octave: gives only this octave's part, counted from 0.
    antialias: fades the octaves that are too fine for samples this far apart.
    keep_range: whether later links then see the whole fractal's range, as they do by default.
    """

    variant: Literal["standard", "turbulent", "smooth", "billowy"]
    centred: bool
    octave: int


class PresetOptions(FractalOptions, total=False):
    """As in `FractalOptions`, and `refined`: False takes plain Perlin noise."""

    refined: bool


class ErodedOptions(_Octaves, total=False):
    """As in `FractalOptions`, and `erosion`: how strongly slopes damp detail; 1 by default."""

    erosion: float


class Links(ABC):
    """Each gives a new chain. An option that is None has its default."""

    @abstractmethod
    def _then(self, link: str, /, **settings: object) -> Self: ...

    def fbm(self, **options: Unpack[FractalOptions]) -> Self:
        """Fractional Brownian motion: the sum of octaves, each finer and fainter than the last.

        `FractalOptions` lists the options.
        """
        return self._then("fbm", **options)

    def turbulence(self, **options: Unpack[FractalOptions]) -> Self:
        """Billows: the sum of the magnitudes of the octaves.

        `FractalOptions` lists the options.
        """
        return self._then("turbulence", **options)

    def ridged(self, **options: Unpack[FractalOptions]) -> Self:
        """Sharp crests, where each octave passes its mean.

        `FractalOptions` lists the options.
        """
        return self._then("ridged", **options)

    def ridged_cascade(self, **options: Unpack[FractalOptions]) -> Self:
        """Rough crests and smooth valleys: each ridged octave scales the next.

        `FractalOptions` lists the options.
        """
        return self._then("ridged_cascade", **options)

    def hybrid(self, **options: Unpack[FractalOptions]) -> Self:
        """A fractal with more detail where the coarse shape is strong.

        `FractalOptions` lists the options.
        """
        return self._then("hybrid", **options)

    def multifractal(self, **options: Unpack[FractalOptions]) -> Self:
        """Detail in clusters: the product of the octaves.

        `FractalOptions` lists the options.
        """
        return self._then("multifractal", **options)

    def eroded(self, **options: Unpack[ErodedOptions]) -> Self:
        """Weathered mountains: the slope so far damps later octaves.

        `ErodedOptions` lists the options.
        """
        return self._then("eroded", **options)

    def gullies(
        self,
        *,
        octaves: int | None = None,
        frequency: float | None = None,
        depth: float | None = None,
        gain: float | None = None,
        planet: bool | None = None,
    ) -> Self:
        """Cuts branching channels down the slopes. The defaults suit a noise of any size.

        octaves: from 1 to 12; 5 by default.
        frequency: how many of the widest gullies lie in one unit. By default 8 lie in a cell of the
            coarsest basis, so after `scale(s)` it is 8·s.
        depth: the most that the first octave cuts, in standard deviations of this noise; 0.2 by default.
        gain: the ratio of each octave's depth to the last; 0.45 by default.
        planet: whether the ground is a sphere about the origin, as it is by default in 3-D and 4-D.

        The channels' gradient is found by differences.
        """
        return self._then(
            "gullies", octaves=octaves, frequency=frequency, depth=depth, gain=gain, planet=planet
        )

    def scale(self, factor: float) -> Self:
        """Multiplies every coordinate. A larger factor gives smaller features."""
        return self._then("scale", factor=factor)

    def scale_axes(self, factors: ArrayLike) -> Self:
        """Multiplies each coordinate by a factor of its own, x first."""
        return self._then("scale_axes", factors=factors)

    def shift(self, offsets: ArrayLike) -> Self:
        """Adds an offset to each coordinate, x first."""
        return self._then("shift", offsets=offsets)

    def rotate(self, angle: float) -> Self:
        """Turns the point from x towards y, in radians. The picture turns the other way."""
        return self._then("rotate", angle=angle)

    def rotate_in(self, plane: Sequence[int], angle: float) -> Self:
        """Turns the point from the first of two axes towards the second. Axis 0 is x."""
        return self._then("rotate_in", plane=plane, angle=angle)

    def polar(self) -> Self:
        """Takes x as an angle and y as a radius."""
        return self._then("polar")

    def radial(self) -> Self:
        """Samples at the radius and the angle of the point, so features become rings."""
        return self._then("radial")

    def azimuthal(self) -> Self:
        """Samples at the angle and the radius of the point, so features become rays."""
        return self._then("azimuthal")

    def elliptic(self, half_axes: ArrayLike) -> Self:
        """As `radial`, with a radius of 1 on the ellipse that has these half-axes in x and y."""
        return self._then("elliptic", half_axes=half_axes)

    def spiral(self, arms: float, pitch: float) -> Self:
        """Samples at pitch·radius + arms·angle, and at the radius."""
        return self._then("spiral", arms=arms, pitch=pitch)

    def transpose(self) -> Self:
        """Swaps x and y."""
        return self._then("transpose")

    def per_cell(self, cells: Self) -> Self:
        """Gives each cell of a `worley()` noise one value: that at its feature point."""
        return self._then("per_cell", cells=cells)

    def circular(self, radius: float) -> Self:
        """Takes the last coordinate as an angle round a circle, so that it loops every 2π."""
        return self._then("circular", radius=radius)

    def extrude(self, axis: int) -> Self:
        """Adds an axis along which nothing changes, counted from 0 for x. The bits are the same."""
        return self._then("extrude", axis=axis)

    def interpolated(self, spacing: ArrayLike) -> Self:
        """Samples on a lattice with this spacing, x first, and blends linearly between its points.

        A finer grid is then filled many times as fast. A spacing of 0 leaves an axis alone.
        """
        return self._then("interpolated", spacing=spacing)

    def fixed_seed(self, seed: int) -> Self:
        """Takes this seed in place of the caller's."""
        return self._then("fixed_seed", seed=seed)

    def offset_seed(self, offset: int) -> Self:
        """Adds to the caller's seed, which gives an unrelated field."""
        return self._then("offset_seed", offset=offset)

    def warp(self, by: Self | float, strength: float, *, levels: int | None = None) -> Self:
        """Moves each coordinate by `strength` times its own copy of `by`, 1 to 8 `levels` deep."""
        return self._then("warp", by=by, strength=strength, levels=levels)

    def scale_bias(self, scale: float, bias: float) -> Self:
        """Gives scale·value + bias."""
        return self._then("scale_bias", scale=scale, bias=bias)

    def clamp(self, min: float, max: float) -> Self:
        """Limits the value. Either end may be infinite."""
        return self._then("clamp", min=min, max=max)

    def abs(self) -> Self:
        """The magnitude of the value."""
        return self._then("abs")

    def unipolar(self) -> Self:
        """Takes the noise's range to [0, 1]."""
        return self._then("unipolar")

    def bipolar(self) -> Self:
        """Takes the noise's range to [-1, 1]."""
        return self._then("bipolar")

    def posterise(self, levels: int) -> Self:
        """Cuts the noise's range into so many flat bands."""
        return self._then("posterise", levels=levels)

    def curve(self, points: ArrayLike) -> Self:
        """Passes the value through a smooth curve, given as (input, output) pairs that rise in input."""
        return self._then("curve", points=points)

    def spline(self, knots: Sequence[tuple[float, Self | float]]) -> Self:
        """A smooth curve through (input, value) pairs, whose values are numbers or chains.

        The inputs must rise. It is level at each knot and beyond the ends, and computes a knot only
        between its neighbours.
        """
        return self._then("spline", knots=knots)

    def terrace(self, levels: ArrayLike, *, inverted: bool | None = None) -> Self:
        """Makes terraces at a rising list of levels, or at so many over the noise's range."""
        return self._then("terrace", levels=levels, inverted=inverted)

    def ping_pong(self, crossings: float) -> Self:
        """Runs back and forth across the noise's range, so many times."""
        return self._then("ping_pong", crossings=crossings)

    def equalise(self) -> Self:
        """Spreads the values evenly over the noise's range, and keeps their order."""
        return self._then("equalise")

    def with_range(self, min: float, max: float) -> Self:
        """Declares the range that later links rely on. No value changes."""
        return self._then("with_range", min=min, max=max)

    def with_profile(
        self, min: float, max: float, mean: float, deviation: float, mean_deviation: float
    ) -> Self:
        """Declares the range, mean and spread that later links rely on. No value changes."""
        return self._then(
            "with_profile",
            min=min,
            max=max,
            mean=mean,
            deviation=deviation,
            mean_deviation=mean_deviation,
        )

    def assume_range(self) -> Self:
        """Lets later links guess that a derivative, curl, coordinate or pole spans -1 to 1.

        That is seldom so: prefer `with_range`. Recipes of version 1 keep their bits by it.
        """
        return self._then("assume_range")

    def add(self, other: Self | float) -> Self:
        """The sum with another noise, as `+` gives. Both get the same seed: see `offset_seed`."""
        return self._then("add", other=other)

    def multiply(self, other: Self | float) -> Self:
        """The product with another noise, as `*` gives."""
        return self._then("multiply", other=other)

    def subtract(self, other: Self | float) -> Self:
        """This noise less another, as `-` gives."""
        return self._then("subtract", other=other)

    def divide(self, other: Self | float) -> Self:
        """This noise over another, as `/` gives. If that can be 0, the result has no range."""
        return self._then("divide", other=other)

    def power(self, exponent: Self | float) -> Self:
        """The magnitude raised to a power, with the sign kept."""
        return self._then("power", exponent=exponent)

    def min(self, other: Self | float) -> Self:
        """The smaller of this and another noise."""
        return self._then("min", other=other)

    def max(self, other: Self | float) -> Self:
        """The larger of this and another noise."""
        return self._then("max", other=other)

    def smooth_min(self, other: Self | float, width: float) -> Self:
        """As `min`, with the crease rounded where the two are less than `width` apart."""
        return self._then("smooth_min", other=other, width=width)

    def smooth_max(self, other: Self | float, width: float) -> Self:
        """As `max`, with the crease rounded where the two are less than `width` apart."""
        return self._then("smooth_max", other=other, width=width)

    def blend(self, other: Self | float, share: float) -> Self:
        """A fixed blend, from this noise at a `share` of 0 to `other` at 1."""
        return self._then("blend", other=other, share=share)

    def blend_by(self, other: Self | float, mask: Self | float) -> Self:
        """A blend from this noise, at the bottom of the range of `mask`, to `other` at its top."""
        return self._then("blend_by", other=other, mask=mask)

    def blend_many(self, others: Sequence[tuple[Self | float, Self | float]]) -> Self:
        """The weighted mean of (noise, weight) pairs. This noise has what the weights leave of 1.

        A negative weight counts as 0, and a noise is computed only where it has weight.
        """
        return self._then("blend_many", others=others)

    def select(
        self,
        other: Self | float,
        mask: Self | float,
        threshold: float,
        *,
        falloff: float | None = None,
    ) -> Self:
        """This noise where `mask` is under `threshold`, and else `other`. `falloff` softens it."""
        return self._then("select", other=other, mask=mask, threshold=threshold, falloff=falloff)

    def cross_fade(
        self,
        axis: int,
        period: float,
        *,
        start: float | None = None,
        width: float | None = None,
        keep_contrast: bool | None = None,
    ) -> Self:
        """Makes any noise loop along an axis, by fading its end into its beginning. Axis 0 is x."""
        return self._then(
            "cross_fade",
            axis=axis,
            period=period,
            start=start,
            width=width,
            keep_contrast=keep_contrast,
        )

    def tile(self, periods: ArrayLike) -> Self:
        """Makes Perlin, value or Worley noise repeat, x first. A period of 0 leaves an axis alone."""
        return self._then("tile", periods=periods)

    def derivative(self, axis: int) -> Self:
        """The exact rate of change along an axis. Axis 0 is x."""
        return self._then("derivative", axis=axis)

    def diagonal_derivative(self) -> Self:
        """The sum of the rates of change along x and y, which looks like relief shading."""
        return self._then("diagonal_derivative")

    def vector2(self) -> Self:
        """A vector of two independent copies."""
        return self._then("vector2")

    def vector3(self) -> Self:
        """A vector of three independent copies."""
        return self._then("vector3")

    def flow(self, *, turns: float | None = None) -> Self:
        """Unit vectors in the plane, whose angle makes so many turns (2) over the noise's range."""
        return self._then("flow", turns=turns)

    def curl2(self) -> Self:
        """A flow in the plane with no divergence."""
        return self._then("curl2")

    def curl3(self) -> Self:
        """A flow in space with no divergence."""
        return self._then("curl3")

    def component(self, index: int) -> Self:
        """One component of a vector, counted from 0."""
        return self._then("component", index=index)
