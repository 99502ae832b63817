"""The links that worlds are made with, and the operators."""

import pickle

import numpy as np
import ooc_noise as on
import pytest

X, Y = np.random.default_rng(1).uniform(-900, 900, (2, 200))


def values(chain):
    return chain.sample(X, Y, seed=7)


def test_operators_follow_those_of_arrays():
    a, b = on.perlin(), on.simplex() + 2
    assert (values(a - b) == values(a) - values(b)).all()
    assert (values(a - b) == values(a.subtract(b))).all()
    assert (values(a / b) == values(a) / values(b)).all()
    assert (values(3 / b) == 3 / values(b)).all()
    assert (values(a / 3) == values(a) * (1 / 3)).all()
    with pytest.raises(TypeError):
        "3" / b


def test_a_spline_takes_numbers_and_chains():
    land = on.simplex().fbm().scale(0.002)
    height = land.spline([(-0.4, -30), (0, 2), (0.5, on.perlin() * 90)])
    t = np.clip(values(land) / np.where(values(land) < 0, -0.4, 0.5), 0, 1)
    far = np.where(values(land) < 0, -30, values(on.perlin() * 90))
    assert np.allclose(values(height), 2 + (far - 2) * t * t * (3 - 2 * t))

    carved = height.gullies()
    assert np.isfinite(values(carved)).all() and (values(carved) != values(height)).any()
    assert (values(carved) == values(height.gullies(frequency=8 * float(np.float32(0.002))))).all()
    assert pickle.loads(pickle.dumps(carved)) == carved
    assert land.spline(np.array([[0, 1], [1, 2]])) == land.spline([(0, 1), (1, 2)])
    with pytest.raises(ValueError, match="must be a pair"):
        land.spline([0, 1])
