"""Many paths of an SDE, in one call and in Dask."""

import math

import numpy as np
import ooc_noise as on
import pytest

TIMES = [0, 0.25, 1]
MIXING = np.array([[0.3, 0.0, 0.1], [0.2, 0.5, 0.0]])
STEPS = pytest.mark.parametrize("steps", [{"dt": 0.125}, {"tolerance": 0.1}])


def test_a_step_is_one_call_for_all_paths_and_they_have_their_law():
    shapes, count = [], 20_000

    def drift(x, t):
        shapes.append(x.shape)
        return -x

    found = on.solve_sde(drift, lambda x, t: 1, 0.0, [0, 1, 2], dt=0.01, paths=count, seed=7)
    # Two more look for a mixing of the paths.
    assert found.shape == (count, 3) and shapes == [(count,)] * 202
    # Five standard errors, for under one false alarm in 10⁵.
    known = 0.5 * -np.expm1([0, -2, -4])
    np.testing.assert_allclose(found.var(0), known, rtol=0.01 + 5 * math.sqrt(2 / count))


@STEPS
@pytest.mark.parametrize(
    ("initial", "diffusion"),
    [
        (1.0, lambda x, t: 0.2 * x),
        (1.0, lambda x, t: [[0.2 * x, 0.1]]),
        ([1.0], lambda x, t: 0.2 * x),
        ([1, 2], lambda x, t: 0.5),
        ([1, 2], lambda x, t: 0.2 * x),
        ([1, 2], lambda x, t: 0.2 * x[0]),
        ([1, 2], lambda x, t: (0.2 * x[1], 3)),
        ([1, 2], lambda x, t: np.array([0.1, 0.7])),
        ([1, 2], lambda x, t: MIXING),
        ([1, 2], lambda x, t: MIXING[:, :2]),
        ([1, 2], lambda x, t: MIXING[:, :1]),
        ([1, 2], lambda x, t: [[0.1 * x[0], 0], [1, 0.1 * x[1]]]),
        ([1, 2], lambda x, t: np.multiply.outer(MIXING, x[0])),
    ],
)
def test_the_functions_of_one_path_serve_any_number(same_bits, steps, initial, diffusion):
    def solve(paths):
        return on.solve_sde(
            lambda x, t: t - x, diffusion, initial, TIMES, paths=paths, seed=7, **steps
        )

    many = solve(9)
    assert many.shape == (9, 3, *np.shape(initial)) and len(np.unique(many[:, -1], axis=0)) == 9
    same_bits(many[0], solve(None))
    # These counts are also the lengths of other axes.
    for paths in (range(5, 6), range(3, 5), range(8, 2, -2)):
        same_bits(solve(paths), many[paths])


def test_refinable_paths_follow_their_wiener_paths():
    found = on.solve_sde(
        lambda x, t: 0, lambda x, t: 1, 0, TIMES, dt=0.1, paths=40, refinable=True, seed=7
    )
    known = [on.brownian_motion_at(TIMES, seed=7, path=path) for path in range(40)]
    np.testing.assert_allclose(found, known, atol=1e-13)


def test_a_diffusion_of_zero_may_become_a_matrix():
    def diffusion(x, t):
        return 0 if t < 0.5 else np.ones((2, 2))

    found = on.solve_sde(lambda x, t: 0, diffusion, [0, 0], TIMES, dt=0.25, seed=7)
    assert not found[1].any() and found[2, 0] == found[2, 1] != 0


def test_diagonal_noise_needs_no_matrix():
    ends = on.solve_sde(lambda x, t: 0, lambda x, t: 2, np.zeros(200_000), [0, 1], dt=1, seed=7)[1]
    assert ends.var() == pytest.approx(4, rel=5 * math.sqrt(2 / ends.size))


@STEPS
@pytest.mark.parametrize("initial", [1, [1, 2]])
def test_any_chunks_of_an_ensemble_have_the_same_bits(same_bits, steps, initial):
    equation = (lambda x, t: -x, lambda x, t: 0.3 * x, initial, TIMES)
    whole = on.solve_sde(*equation, paths=7, seed=7, **steps)
    lazy = on.ensemble(on.solve_sde, *equation, **steps)
    for chunks in (2, (4, 2)):
        same_bits(lazy.dask(7, chunks=chunks, seed=7).compute(), whole)
    same_bits(lazy.dask(7, seed=7)[2:, -1].compute(), whole[2:, -1])
    same_bits(lazy.dask(7, seed=7, dtype="float32").compute(), whole.astype("float32"))


@pytest.mark.parametrize(
    ("drift", "initial", "error", "cause"),
    [
        (lambda x, t: x.T, [0, 0], ValueError, "paths last"),
        (lambda x, t: [0, 0, 0], [0, 0], ValueError, "drift gives"),
        (lambda x, t: np.array([1, 2]) * x, [0, 0], ValueError, "broadcast"),
        (lambda x, t: math.sin(x), 0, TypeError, "scalar"),
        (lambda x, t: 1 / 0, 0, ZeroDivisionError, "zero"),
        (lambda x, t: np.log(x), 0, ValueError, "on path 3"),
    ],
)
def test_refusals_name_their_cause(drift, initial, error, cause):
    with pytest.raises(error, match=cause):
        on.solve_sde(drift, lambda x, t: 1, initial, TIMES, dt=0.1, paths=range(3, 5))


@pytest.mark.parametrize(
    ("function", "initial"),
    [
        (lambda x, t: -x * np.linalg.norm(x), [1, 1]),
        (lambda x, t: x.mean() - x, [0, 0, 0]),
        (lambda x, t: np.roll(x, 1) - x, [1, 2, 3]),
        (lambda x, t: np.diag(0.1 * x), [1, 1]),
        (lambda x, t: (x[0], np.max(x[1], 0)), [100, 0.04]),
        (lambda x, t: np.max(x, 0), 0.04),
        (lambda x, t: np.min(x), 1e-9),
    ],
)
def test_a_function_that_mixes_the_paths_is_refused(function, initial):
    for name, pair in [
        ("drift", (function, lambda x, t: 1)),
        ("diffusion", (lambda x, t: 0, function)),
    ]:
        with pytest.raises(ValueError, match=f"{name} mixes the paths"):
            on.solve_sde(*pair, initial, TIMES, dt=0.1, paths=50)


def test_a_function_may_have_rates_for_each_path_its_own_draws_or_a_narrow_domain():
    rates, generator = np.array([1.0, 2.0, 3.0]), np.random.default_rng(7)

    def ends(drift):
        return on.solve_sde(drift, lambda x, t: 0, 1, [0, 1], dt=1, paths=3)[:, 1]

    def bounded(x, t):
        assert (x <= 1).all()
        return -x

    assert ends(lambda x, t: rates * x).tolist() == [2, 3, 4]
    assert (ends(lambda x, t: 1 + generator.random(x.shape)) > 2).all()
    assert not ends(bounded).any()


def test_with_no_seed_brownian_motion_is_a_running_sum(same_bits, monkeypatch):
    monkeypatch.setattr("secrets.randbits", lambda _: 7)
    walks = on.brownian_motion(9, step=0.1, paths=2, refinable=False, seed=7)
    same_bits(on.brownian_motion(9, step=0.1, paths=2), walks)
    same_bits(on.ensemble(on.brownian_motion, 9, step=0.1).dask(2).compute(), walks)
    same_bits(on.brownian_motion(9, seed=7), on.brownian_motion_at(np.arange(9), seed=7))


def test_brownian_motion_that_is_not_refinable_has_its_steps():
    steps = np.diff(on.brownian_motion(10**5, sigma=2, step=0.01, refinable=False, seed=7))
    assert steps.var() == pytest.approx(0.04, rel=5 * math.sqrt(2 / steps.size))
