"""From scattered measurements to a model of their field."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arguments import finite
from ._conditioned import read_measurements
from ._field import GaussianField, Model, gaussian_field
from ._random_field import RandomField
from .analysis import Variogram


def variogram_classes(
    points: ArrayLike, values: ArrayLike, *, most_lag: float | None = None
) -> Variogram:
    """The variogram of `values` at `points`, in the classes of distance that `fit_field` heeds.

    There are four classes to an octave of distance, joined so that each has 30 pairs where the data
    allow. They end at `most_lag`, by default half the diagonal of the box that holds the points.
    """
    table, column = read_measurements(points, values)
    most = None if most_lag is None else finite("most_lag", most_lag)
    places = np.pad(table, [(0, 0), (0, 3 - table.shape[1])])
    classes = np.reshape(_native.variogram_classes(places.tolist(), column.tolist(), most), (-1, 3))
    return Variogram(classes[:, 0], classes[:, 1], classes[:, 2].astype(np.int64))


def fit_field(
    model: Model | Sequence[Model],
    points: ArrayLike,
    values: ArrayLike,
    *,
    nu: float | None = None,
    nugget: float | None = None,
    stretch: Sequence[float] | None = None,
    angle: float | Sequence[float] | None = None,
    rotation: ArrayLike | None = None,
    most_lag: float | None = None,
) -> GaussianField:
    """The field whose `length`, `variance`, `nugget` and `mean` best fit `values` at `points`.

    Of a list of models, the one that fits best is taken. `nu`, `stretch`, `angle` and `rotation` are
    as for `gaussian_field`, and are held fixed, as is a `nugget` if you give one.

    The method is weighted least squares on `variogram_classes`, with distances taken before the
    stretch. The length is at most four times the longest lag. One near that says that the variogram
    never levels off, so that the data fix only its slope.
    """
    table, column = read_measurements(points, values)
    if isinstance(model, RandomField):
        raise TypeError('a fit takes the name of a model, such as "matern", and not a field')
    names = [model] if isinstance(model, str) else list(model)
    if not names or "spectrum" in names:
        raise ValueError("a fit needs a model: exponential, gaussian, matern or spherical")
    if nu is not None and "matern" not in names:
        raise TypeError("only the model matern takes a nu")
    held = None if nugget is None else finite("nugget", nugget)
    most = None if most_lag is None else finite("most_lag", most_lag)

    def fitted(name: Model) -> tuple[float, GaussianField]:
        own_nu = nu if name == "matern" else None
        form = gaussian_field(
            name, length=1, nu=own_nu, stretch=stretch, angle=angle, rotation=rotation
        )
        law = form._law(table.shape[1])
        misfit, length, variance, nugget, mean = law.fit(
            table.tolist(), column.tolist(), held, most
        )
        return misfit, replace(form, length=length, variance=variance, nugget=nugget, mean=mean)

    return min(map(fitted, names), key=lambda fit: fit[0])[1]
