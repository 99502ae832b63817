"""What a caller gets without asking: fresh seeds, steps that suit, and no quiet rounding."""

import math
import pickle

import dask
import numpy as np
import ooc_noise as on
import pytest


def relaxation(times, **options):
    return on.solve_sde(lambda x, t: -x, lambda x, t: 1.0, 0, times, **options)


@pytest.mark.parametrize(
    "draw",
    [
        lambda: on.fractional_gaussian_noise(9, hurst=0.8),
        lambda: on.fractional_brownian_motion(9, hurst=0.8),
        lambda: on.brownian_motion(9),
        lambda: on.brownian_motion_at([1, 2]),
        lambda: on.ornstein_uhlenbeck(9, tau=3),
        lambda: on.coloured_noise(9, alpha=1),
        lambda: on.bridge(9),
        lambda: relaxation([0, 1]),
        lambda: on.ensemble(on.brownian_motion, 9).dask(2).compute(),
        lambda: on.Operator("ornstein_uhlenbeck").apply(np.zeros(9)),
        lambda: on.Operator("stimulus_white_noise", sigma=1, seed=None).apply(np.zeros(9)),
        lambda: on.Operator("stimulus_fbm", amplitude=1).apply(np.zeros(9)),
        lambda: on.Operator(on.perlin().scale(0.3)).apply(np.zeros(9)),
    ],
)
def test_with_no_seed_each_call_draws_afresh(draw):
    assert not np.array_equal(draw(), draw())


def test_windows_agree_with_no_seed(same_bits):
    for source in (on.perlin(), on.gaussian_field("gaussian", length=3, waves=9)):
        same_bits(source.grid(9), source.grid(9, seed=0))
    lazy = on.ensemble(on.brownian_motion, 9).dask(4, chunks=(2, 4))
    same_bits(pickle.loads(pickle.dumps(lazy)).compute(), lazy.compute())
    same_bits(lazy[1, 3:].compute(), lazy.compute()[1, 3:])
    with pytest.raises(TypeError, match="same seed"):
        on.Operator("ornstein_uhlenbeck", field_shape=(8,), start=4)


def test_an_sde_has_its_law_at_times_that_lie_far_apart():
    times, count = np.array([0, 1, 2, 5]), 4000
    found = np.mean(relaxation(times, paths=count, seed=7) ** 2, axis=0)
    # Five standard errors, for under one false alarm in 10⁵.
    np.testing.assert_allclose(found, 0.5 * -np.expm1(-2 * times), rtol=5 * math.sqrt(2 / count))


def test_dt_fixes_the_steps(same_bits):
    times = np.linspace(0, 2, 21)
    every = relaxation(times, dt=math.inf, seed=7)
    same_bits(relaxation(times, dt=0.1, seed=7), every)
    same_bits(relaxation([0, 2], dt=0.1, seed=7), every[::20])
    kicks = np.diff(on.brownian_motion_at(times, seed=7))
    np.testing.assert_allclose(every[1:], 0.9 * every[:-1] + kicks, atol=1e-14)
    with pytest.raises(TypeError, match="no tolerance"):
        relaxation(times, dt=0.1, tolerance=0.01)


def test_only_a_fault_on_the_path_stops_an_sde():
    # The first steps that are tried would leave the domain of the logarithm.
    found = on.solve_sde(lambda x, t: -300 * x * math.log(x), lambda x, t: 0, 9, [0, 1])
    assert found[1] == pytest.approx(1)
    with pytest.raises(ValueError, match="math domain|nonnegative"):
        on.solve_sde(lambda x, t: math.sqrt(0.5 - t), lambda x, t: 1, 0, [0, 1])
    with pytest.raises(KeyError):
        on.solve_sde(lambda x, t: {0: 1}[t], lambda x, t: 1, 0, [0, 1])


@pytest.mark.parametrize(
    "draw",
    [
        lambda dtype: on.ornstein_uhlenbeck(99, mean=101325, tau=1e6, dtype=dtype),
        lambda dtype: on.bridge(99, ends=(1e7, 1e7 + 1), dtype=dtype),
        lambda dtype: on.coloured_noise(99, alpha=1, rms=1e-50, dtype=dtype),
        lambda dtype: on.Operator("ornstein_uhlenbeck", mean=101325, tau=3600).apply(
            np.full(99, 101325, dtype), dt=0.001
        ),
    ],
)
def test_what_float32_cannot_hold_is_refused(draw):
    with pytest.raises(ValueError, match="use float64"):
        draw("float32")
    assert np.diff(draw("float64")).all()


@pytest.mark.parametrize("dtype", ["float32", "float64"])
@pytest.mark.parametrize("y", [5, 5.0, np.float32(5), np.array(5), [5], np.int8([[5]])])
def test_a_single_coordinate_is_repeated_in_any_type(same_bits, dtype, y):
    x = np.linspace(0.3, 0.9, 50, dtype=dtype)
    expected = on.perlin().sample(x, np.full(50, 5, dtype))
    same_bits(on.perlin().sample(x, y, dtype=dtype).ravel(), expected)


def test_points_that_would_be_misread_are_refused():
    def named(*dims):
        return np.ones((3,) * len(dims)).view(type("Named", (np.ndarray,), {"dims": dims}))

    land = on.perlin()
    assert land.sample(named("x"), named("y", "x")).shape == (3, 3)
    for call, cause in [
        (lambda: land.sample(named("x"), named("y")), "apply_ufunc"),
        (lambda: land.sample(named("x", "y"), named("y", "x")), "apply_ufunc"),
        (lambda: land.sample(np.ma.masked_equal([1, -9999], -9999)), "masked"),
        (lambda: land.grid(4, origin=1e17), "lost in rounding"),
    ]:
        with pytest.raises(ValueError, match=cause):
            call()


def test_automatic_chunks_that_differ_have_different_names(same_bits):
    arrays = []
    for size in ("1KiB", "4KiB"):
        with dask.config.set({"array.chunk-size": size}):
            arrays.append(on.perlin().dask((40, 40)))
    assert arrays[0].chunks != arrays[1].chunks and arrays[0].name != arrays[1].name
    same_bits(*dask.compute(*arrays))
