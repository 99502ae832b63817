import doctest

import numpy as np
import ooc_noise as on
import pytest
from ooc_noise import _scatter

BOX = {"low": (-100, 0), "high": (156, 256), "spacing": 4, "seed": 7}


@pytest.mark.parametrize("dtype", ["float32", "float64"])
@pytest.mark.parametrize(("high", "least"), [((160, 120), 0.45), ((48, 40, 56), 0.39)])
def test_points_fill_their_box_and_keep_their_spacing(high, least, dtype):
    points = on.scatter(np.zeros(len(high)), high, spacing=4, seed=7, dtype=dtype)
    assert points.dtype == dtype and points.shape[1] == len(high)
    assert (points >= 0).all() and (points < high).all()
    assert len(points) > least * np.prod(np.divide(high, 4))
    gaps = np.linalg.norm(points[:, None].astype(float) - points, axis=-1)
    assert gaps[np.triu_indices(len(points), 1)].min() >= 4


def test_a_part_has_the_points_and_ids_of_the_whole(same_bits):
    points, ids = on.scatter(**BOX, return_ids=True)
    part, part_ids = on.scatter((-30.5, 17), (90, 99), spacing=4, seed=7, return_ids=True)
    inside = ((points >= (-30.5, 17)) & (points < (90, 99))).all(axis=1)
    same_bits(part, points[inside])
    same_bits(part_ids, ids[inside])
    assert ids.dtype == np.uint64 and len(set(ids.tolist())) == len(ids)
    assert on.scatter((0, 0), (0, 9), spacing=1, density=on.perlin()).shape == (0, 2)


def test_a_density_only_removes(same_bits):
    land = on.simplex().scale(0.01)
    points, ids = on.scatter(**BOX, return_ids=True)
    kept, kept_ids = on.scatter(**BOX, density=land, return_ids=True)
    same_bits(kept, points[np.isin(ids, kept_ids)])
    chances = land.sample(*points.T, seed=7).clip(0, 1)
    assert (land.sample(*kept.T, seed=7) > 0).all()
    assert abs(len(kept) - chances.sum()) < 5 * np.sqrt((chances * (1 - chances)).sum())
    assert np.isin(kept_ids, on.scatter(**BOX, density=land + 0.2, return_ids=True)[1]).all()
    same_bits(on.scatter(**BOX, density=lambda x, y: land.sample(x, y, seed=7)), kept)
    same_bits(on.scatter(**BOX, density=0.25), on.scatter(**BOX, density=on.constant(0.25)))
    same_bits(on.scatter(**BOX, density=lambda x, y: x > 0), points[points[:, 0] > 0])


@pytest.mark.parametrize(
    ("settings", "error", "cause"),
    [
        ({"spacing": 0}, ValueError, "spacing is 0"),
        ({"high": (-200, 9)}, ValueError, "a side of the box"),
        ({"high": (9, 9, 9)}, ValueError, "one number for each axis"),
        ({"low": 0, "high": 9}, ValueError, "2 or 3 dimensions"),
        ({"high": (9, np.inf)}, ValueError, "high is inf"),
        ({"high": (9, 1e6), "dtype": "float32"}, ValueError, "use float64"),
        ({"high": (1e12, 1e12)}, MemoryError, "memory"),
        ({"density": on.perlin().curl2()}, ValueError, "one number for each point"),
        ({"density": lambda x, y: x * np.nan}, ValueError, "NaN"),
        ({"density": "thick"}, TypeError, "density must be"),
    ],
)
def test_refusals_name_their_cause(settings, error, cause):
    with pytest.raises(error, match=cause):
        on.scatter(**BOX | settings)


def test_the_example_in_the_docstring():
    assert doctest.testmod(_scatter) == (0, 3)
