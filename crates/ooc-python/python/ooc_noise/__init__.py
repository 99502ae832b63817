"""Noise, random fields and stochastic processes as NumPy and Dask arrays.

A seed gives the same bits as the Rust crates, on every machine and in any chunks.

>>> import ooc_noise as on
>>> land = on.simplex().fbm(octaves=6).warp(on.perlin(), 0.3)
>>> land.grid((480, 640), step=0.01, seed=7).shape
(480, 640)

Whatever describes an array (`shape`, `start`, `step`, `origin`, `chunks`) is in NumPy's order, with
x last. Coordinates, and the axes that a link or a field names, are x first.

`on.analysis` measures spectra, variograms and more, and asserts what they should be.
"""

from . import _native
from . import analysis as analysis
from ._bases import (
    clouds,
    constant,
    coordinate,
    cosine,
    marble,
    perlin,
    simplex,
    smoke,
    super_simplex,
    terrain,
    value,
    water_ripples,
    wood_grain,
    worley,
)
from ._chain import Chain, parameter
from ._conditioned import ConditionedField, Kriged
from ._ensemble import Ensemble, ensemble
from ._field import GaussianField, gaussian_field
from ._fit import fit_field, variogram_classes
from ._links import ErodedOptions, FractalOptions, PresetOptions
from ._operator import Operator
from ._outputs import Outputs
from ._processes import (
    bridge,
    brownian_motion,
    brownian_motion_at,
    coloured_noise,
    fractional_brownian_motion,
    fractional_gaussian_noise,
    ornstein_uhlenbeck,
)
from ._random_field import FieldSum, RandomField, Velocity
from ._scatter import scatter
from ._stored import Parameter
from ._streams import Stream, coloured_stream, spectrum_stream
from ._systems import solve_sde

__version__ = _native.VERSION
__all__ = [
    "Chain",
    "ConditionedField",
    "Ensemble",
    "ErodedOptions",
    "FieldSum",
    "FractalOptions",
    "GaussianField",
    "Kriged",
    "Operator",
    "Outputs",
    "Parameter",
    "PresetOptions",
    "RandomField",
    "Stream",
    "Velocity",
    "bridge",
    "brownian_motion",
    "brownian_motion_at",
    "clouds",
    "coloured_noise",
    "coloured_stream",
    "constant",
    "coordinate",
    "cosine",
    "ensemble",
    "fit_field",
    "fractional_brownian_motion",
    "fractional_gaussian_noise",
    "gaussian_field",
    "marble",
    "ornstein_uhlenbeck",
    "parameter",
    "perlin",
    "scatter",
    "simplex",
    "smoke",
    "solve_sde",
    "spectrum_stream",
    "super_simplex",
    "terrain",
    "value",
    "variogram_classes",
    "water_ripples",
    "wood_grain",
    "worley",
]
