"""Sums of fields, their velocities and ensembles, and fields that honour measurements."""

import pickle
import re
from pathlib import Path

import numpy as np
import ooc_noise as on
import pytest

ROUGH = on.gaussian_field("exponential", length=5, waves=60)
SOIL = ROUGH + on.gaussian_field("matern", length=40, nu=1.5, waves=60)
WELLS = np.random.default_rng(1).uniform(0, 30, (20, 2))
VALUES = SOIL.sample(*WELLS.T, seed=99)
KNOWN = SOIL.conditioned(WELLS, VALUES)


def covariance(a, b):
    h = np.linalg.norm(a[:, None] - b, axis=-1)
    return np.exp(-h / 5) + (1 + 3**0.5 * h / 40) * np.exp(-(3**0.5) * h / 40)


def test_sums_add_covariances_nuggets_and_means(same_bits):
    same_bits(SOIL.covariance(*WELLS.T)[3], SOIL.covariance(*WELLS[3]))
    np.testing.assert_allclose(SOIL.covariance(*WELLS.T), covariance(WELLS, np.zeros((1, 2)))[:, 0])
    rest = on.gaussian_field("spherical", length=2, variance=3, nugget=0.5, mean=7, waves=60)
    total = np.float64(2) + sum([ROUGH, ROUGH, rest])
    assert total.variogram([0, 1e-12, 1e3]) == pytest.approx([0, 0.5, 5.5])
    values = np.array([total.sample(0.0, 0.0, seed=seed) for seed in range(400)])
    # Four standard errors. With shared draws the variance would be 7.5 or more.
    assert abs(values.mean() - 9) < 0.47 and abs(values.var() - 5.5) < 1.56


def test_new_settings_have_the_bits_of_rust(ooc, same_bits):
    field = on.gaussian_field("spherical", length=4, nugget=0.5, mean=-2)
    line = "field spherical --length 4 --nugget 0.5 --mean -2 --size 9x5 --f64"
    same_bits(field.grid((5, 9)), ooc(line))
    for seed in (1, 2):
        same_bits(field.exact_grid((5, 9), seed=seed), ooc(f"{line} --method padded --seed {seed}"))
    same_bits(field.exact_grid((5, 9), step=2), ooc(f"{line} --method padded --step 2"))


def test_float32_holds_far_from_the_origin(ooc, same_bits):
    field, where = on.gaussian_field("exponential", length=1), {"start": (5_000_000, 400_000)}
    single = field.grid((3, 4), **where, dtype="float32")
    same_bits(single, field.grid((3, 4), **where).astype("float32"))
    earlier = on.gaussian_field("exponential", length=1, widen=False)
    line = "field exponential --length 1 --size 4x3 --start 400000,5000000 --f32"
    same_bits(earlier.grid((3, 4), **where, dtype="float32"), ooc(line))


def test_three_angles_and_a_matrix_turn_alike():
    (cz, cy, cx), (sz, sy, sx) = np.cos([0.3, 0.7, -1.1]), np.sin([0.3, 0.7, -1.1])
    matrix = (
        np.array([[1, 0, 0], [0, cx, -sx], [0, sx, cx]])
        @ np.array([[cy, 0, sy], [0, 1, 0], [-sy, 0, cy]])
        @ np.array([[cz, -sz, 0], [sz, cz, 0], [0, 0, 1]])
    )
    for turn in ({"angle": (0.3, 0.7, -1.1)}, {"rotation": matrix}):
        field = on.gaussian_field("exponential", length=1, stretch=(9, 4, 1), **turn)
        np.testing.assert_allclose(field.covariance(*(matrix * (9, 4, 1))), np.exp(-1))


def test_a_gradient_is_the_slope_and_a_velocity_has_no_divergence(same_bits):
    field, (x, y), d = on.gaussian_field("gaussian", length=3), WELLS.T, 1e-5

    def slopes(source):
        at = source.sample
        return (at(x + d, y) - at(x - d, y)) / (2 * d), (at(x, y + d) - at(x, y - d)) / (2 * d)

    values, gradient = field.sample_with_gradient(x, y)
    same_bits(values, field.sample(x, y))
    np.testing.assert_allclose(gradient, slopes(field), atol=1e-7)
    along_x, along_y = slopes(field.velocity())
    assert np.abs(along_x[:, 0] + along_y[:, 1]).max() < 1e-7 < np.abs(along_x[:, 0]).min()


def test_a_conditioned_field_has_the_moments_of_kriging():
    targets = np.array([[3.0, 4], [4, 4], [45, 10]])
    for error in (0, 0.5):
        known = (SOIL + 10).conditioned(WELLS, VALUES + 10, errors=error)
        across = covariance(WELLS, targets)
        weights = np.linalg.solve(covariance(WELLS, WELLS) + error**2 * np.eye(20), across)
        stated = covariance(targets, targets) - across.T @ weights
        np.testing.assert_allclose(known.mean.sample(*targets.T), 10 + VALUES @ weights)
        np.testing.assert_allclose(known.variance.sample(*targets.T), np.diag(stated))
    np.testing.assert_allclose(KNOWN.sample(*WELLS.T, seed=5), VALUES, atol=1e-12)


@pytest.mark.parametrize("source", [SOIL, SOIL.velocity(), KNOWN, KNOWN.mean, KNOWN.variance])
@pytest.mark.parametrize("dtype", ["float32", "float64"])
def test_any_window_and_any_copy_has_the_same_bits(source, dtype, same_bits):
    grids = np.array([source.grid((7, 9), step=2, seed=seed, dtype=dtype) for seed in (4, 7)])
    twin = pickle.loads(pickle.dumps(source))
    assert twin == source and twin.dask((7, 9)).name == source.dask((7, 9)).name
    same_bits(twin.dask((7, 9), step=2, chunks=4, seed=7, dtype=dtype).compute(), grids[1])
    same_bits(twin.sample(2 * np.arange(9), 6, seed=7, dtype=dtype), grids[1, 3])
    same_bits(twin.sample(2, 6, seed=7, dtype=dtype), grids[1, 3, 1])
    for seeds, chunks in [([4, 7], 5), (range(4, 9, 3), "auto"), (np.array([4, 7]), (2, 3, 9))]:
        ensemble = twin.dask((7, 9), step=2, seeds=seeds, chunks=chunks, dtype=dtype)
        same_bits(ensemble.compute(), grids)
        same_bits(ensemble[1, 2:, 3].compute(), grids[1, 2:, 3])


def test_unlike_arrays_have_unlike_names():
    other = SOIL.conditioned(WELLS, VALUES + 1e-9)
    sources = [ROUGH, ROUGH + 1, SOIL, SOIL.velocity(), KNOWN, KNOWN.mean, KNOWN.variance, other]
    arrays = [it.dask((4, 4), seeds=seeds) for it in sources for seeds in (None, 2, [0, 2])]
    assert len({array.name for array in arrays}) == len(arrays)


def test_a_fit_picks_the_model_and_finds_its_settings():
    points = np.random.default_rng(1).uniform(0, 100, (1500, 2))
    layers = {"stretch": (2, 1), "angle": 0.5}
    truth = on.gaussian_field("gaussian", length=2, variance=4, nugget=0.4, mean=9, **layers)
    found = on.fit_field(["exponential", "gaussian"], points, truth.sample(*points.T), **layers)
    assert (found.model, found.stretch, found.angle) == ("gaussian", (2, 1), 0.5)
    settings = [found.length, found.variance, found.nugget, found.mean]
    assert settings == pytest.approx([2, 4, 0.4, 9], rel=0.3)
    lags, semivariances, pairs = on.variogram_classes([0, 1, 3], [0, 2, 6], most_lag=9)
    assert np.array_equal([lags, semivariances, pairs], [[1, 2, 3], [2, 8, 18], [1, 1, 1]])


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: SOIL.conditioned(WELLS.T, VALUES), ValueError, r"has the shape \(2, 20\)"),
        (lambda: SOIL.conditioned([1, 2], [0, np.nan]), ValueError, "point 1 "),
        (lambda: SOIL.conditioned([1, 2, 1], [0, 1, 2]), ValueError, "points 0 and 2"),
        (lambda: SOIL.conditioned(WELLS, VALUES, errors=[1, 2]), ValueError, "one number, or 20"),
        (lambda: KNOWN.grid(9), ValueError, "2 coordinates, but there are 1"),
        (lambda: KNOWN.dask((4, 4), seed=1, seeds=3), TypeError, "either"),
        (lambda: KNOWN.dask((4, 4), seeds=range(-1, 3)), ValueError, "seed is -1"),
        (lambda: SOIL.velocity().grid(9), ValueError, "2 or 3"),
        (lambda: SOIL + "1", TypeError, "unsupported"),
        (lambda: on.fit_field("matern", WELLS[:3], VALUES[:3]), ValueError, "more points"),
        (
            lambda: on.gaussian_field("matern", length=1, stretch=(2, 1), rotation=np.ones((2, 2))),
            ValueError,
            "right angles",
        ),
    ],
)
def test_refusals_name_their_cause(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


def run_page(name, size, smaller):
    page = (Path(__file__).parents[3] / "docs" / name).read_text()
    code, names = "".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL)), {}
    # Nothing plots here, and a small map will do.
    code = re.sub(r"(?m)^( *).*plt.*", r"\1pass", code).replace(size, smaller)
    exec(code, names)  # noqa: S102
    return names


def test_the_manual_maps_the_spread_that_kriging_states():
    names = run_page("kriging.md", "(200, 200)", "(12, 12)")
    ratios = names["spread"] / np.sqrt(names["known"].variance.grid((12, 12)))
    # Four standard errors of the deviation of 100 draws.
    assert np.abs(ratios - 1).max() < 0.29


def test_the_sphere_of_the_manual_has_no_seam():
    climate = run_page("fields.md", "181j, -180:180:361j", "5j, -180:180:9j")["climate"]
    assert np.allclose(climate[:, 0], climate[:, -1]) and np.ptp(climate[0]) < 1e-9 < climate.std()
