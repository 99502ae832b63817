import pickle

import numpy as np
import ooc_noise as on
import pytest

SOIL = on.gaussian_field(
    "matern", length=3, nu=0.8, variance=2, stretch=(2, 1), angle=0.5, waves=50
)
SOIL_OPTIONS = "matern --length 3 --nu 0.8 --variance 2 --stretch 2,1 --angle 0.5 --seed 9"
FLOATS = pytest.mark.parametrize(("dtype", "flag"), [("float32", ""), ("float64", "--f64")])


@FLOATS
def test_fields_have_the_bits_of_rust(ooc, same_bits, dtype, flag):
    options = f"field {SOIL_OPTIONS} --size 70x50 --step 0.5 {flag}"
    waves = SOIL.grid((50, 70), step=0.5, start=(10, -3), seed=9, dtype=dtype)
    same_bits(waves, ooc(f"{options} --waves 50 --start -3,10"))
    same_bits(SOIL.sample([-1.5, -1], 5, seed=9, dtype=dtype), waves[0, :2])
    same_bits(
        SOIL.exact_grid((50, 70), step=0.5, seed=9, dtype=dtype), ooc(f"{options} --method padded")
    )
    own = on.gaussian_field("spectrum", density=lambda f: 1 / f, band=(0.1, 0.5))
    expected = ooc(
        f"field spectrum --density 1/f --band 0.1,0.5 --size 9x4x2 --method periodic {flag}"
    )
    same_bits(own.exact_grid((2, 4, 9), periodic=True, out=np.empty((2, 4, 9), dtype)), expected)


def test_a_field_states_its_covariance_and_pickles():
    lags = np.linspace(0, 9, 7)
    h = np.sqrt(3) * np.hypot(lags, 1) / 10
    field = on.gaussian_field("matern", length=10, nu=1.5, variance=2)
    np.testing.assert_allclose(field.covariance(lags, 1), 2 * (1 + h) * np.exp(-h), rtol=1e-10)
    before = field.sample(1.0, 2.0)
    twin = pickle.loads(pickle.dumps(field))
    assert twin == field and twin.sample(1.0, 2.0) == before != twin.sample(1.0, 2.0, seed=1)


@FLOATS
@pytest.mark.parametrize(
    ("process", "settings", "options"),
    [
        (on.fractional_gaussian_noise, {"hurst": 0.8}, "fgn --hurst 0.8"),
        (on.fractional_brownian_motion, {"hurst": 0.3, "sigma": 2}, "fbm --hurst 0.3 --sigma 2"),
        (on.brownian_motion, {"sigma": 2}, "wiener --sigma 2"),
        (on.ornstein_uhlenbeck, {"tau": 3, "mean": -1}, "ou --tau 3 --mean -1"),
        (on.coloured_noise, {"alpha": 1, "rms": 0.5}, "pink --rms 0.5"),
        (on.bridge, {"ends": (1, 5)}, "bridge --from 1 --to 5"),
        (on.bridge, {"tau": 3, "mean": 2}, "bridge --tau 3 --mean 2"),
    ],
)
def test_processes_have_the_bits_of_rust(ooc, same_bits, dtype, flag, process, settings, options):
    expected = ooc(f"process {options} --size 99 --step 0.25 --paths 5 --seed 9 {flag}")
    settings = {**settings, "step": 0.25, "seed": 9, "dtype": dtype}
    same_bits(process(99, paths=5, **settings), expected)
    same_bits(process(99, paths=range(4, 0, -2), **settings), expected[4:0:-2])
    same_bits(process(99, **settings), expected[0])


def test_a_long_path_has_them_too(ooc, same_bits):
    expected = ooc("process ou --tau 3 --size 600000 --paths 2 --f64")
    same_bits(on.ornstein_uhlenbeck(600_000, tau=3, paths=2, seed=0), expected)


def test_an_sde_follows_its_known_solution_under_both_laws():
    times = np.linspace(0, 1, 513)
    wiener = on.brownian_motion_at(times, seed=3)
    assert np.array_equal(wiener, on.brownian_motion(513, step=1 / 512, seed=3))
    for law, rate in [("ito", 0.1 - 0.125), ("stratonovich", 0.1)]:
        for method in ("milstein", "heun"):
            found = on.solve_sde(
                lambda x, t: 0.1 * x, lambda x, t: 0.5 * x, 2, times, seed=3, law=law, method=method
            )
            np.testing.assert_allclose(found, 2 * np.exp(rate * times + 0.5 * wiener), rtol=3e-3)
    twins = on.solve_sde(
        lambda x, t: 0,
        lambda x, t: [1, 2],
        [0, 0],
        times,
        seed=3,
        method="additive",
        correlation=np.ones((2, 2)),
    )
    np.testing.assert_allclose(twins, np.outer(wiener, [1, 2]), atol=1e-12)


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: on.gaussian_field("mattern", length=1), ValueError, "did you mean 'matern'"),
        (lambda: on.gaussian_field("matern"), TypeError, "length"),
        (lambda: on.gaussian_field("gaussian", length=1, nu=2), TypeError, "no nu"),
        (lambda: on.gaussian_field("matern", length=-1), ValueError, "length is -1"),
        (
            lambda: on.gaussian_field("spectrum", density=lambda f: 1 / 0, band=(0, 1)),
            ZeroDivisionError,
            "zero",
        ),
        (lambda: SOIL.grid(9), ValueError, "2 factors"),
        (lambda: SOIL.exact_grid((9, 9), periodic=True), ValueError, "wraps round"),
        (lambda: SOIL.exact_grid((10**8, 10**8)), MemoryError, "allocate"),
        (lambda: on.fractional_gaussian_noise(9, hurst=1), ValueError, "hurst is 1"),
        (lambda: on.fractional_gaussian_noise(10**15, hurst=0.5), MemoryError, "allocate"),
        (lambda: on.fractional_gaussian_noise(10**15, hurst=0.5, paths=0), MemoryError, "memory"),
        (lambda: on.brownian_motion(9, paths=10**30), MemoryError, "paths"),
        (lambda: on.brownian_motion(9, paths=range(-1, 1)), ValueError, "path's number"),
        (lambda: on.brownian_motion(99, sigma=1e39, dtype="float32"), ValueError, "overflow"),
        (lambda: on.brownian_motion_at([-1]), ValueError, "time"),
        (lambda: on.bridge(1), ValueError, "length"),
        (lambda: on.coloured_noise(9, alpha=1, step=0), ValueError, "step"),
        (lambda: on.solve_sde(lambda x, t: [1, 2], lambda x, t: 1, 0, [0, 1]), ValueError, "drift"),
        (
            lambda: on.solve_sde(lambda x, t: 1 / 0, lambda x, t: 1, 0, [0, 1]),
            ZeroDivisionError,
            "zero",
        ),
        (
            lambda: on.solve_sde(lambda x, t: np.nan, lambda x, t: 1, 0, [0, 1]),
            ValueError,
            "finite",
        ),
        (lambda: on.solve_sde(lambda x, t: 0, lambda x, t: 1, 0, [1, 0]), ValueError, "times"),
    ],
)
def test_refusals_name_their_cause(call, error, cause):
    with pytest.raises(error, match=cause):
        call()
