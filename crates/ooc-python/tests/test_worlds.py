"""Recipes that have outputs, parameters and comments."""

import pickle
from pathlib import Path

import numpy as np
import ooc_noise as on
import pytest

TEXT = (Path(__file__).parents[2] / "noise-recipe/examples/world.json").read_text()
WORLD = on.Outputs.from_json(TEXT)


def written(detail, sea):
    height = on.simplex().fbm(octaves=detail, frequency=0.01).multiply(60).max(sea)
    return height, height.extrude(1).add(on.coordinate(1).multiply(-1))


@pytest.mark.parametrize("dtype", ["float32", "float64"])
@pytest.mark.parametrize("shape", [(5, 40, 33), (3, 2, 700), (1, 1, 1)])
def test_a_chunk_has_the_bits_of_each_chain(shape, dtype):
    height, density = written(3, 5)
    where = {"step": 9, "seed": 7, "dtype": dtype}
    chunk = WORLD.with_parameters(detail=3, sea=5).grid(shape, start=(4, -3, 8), **where)
    assert list(chunk) == ["height", "density"] and chunk["height"].dtype == dtype
    assert np.array_equal(chunk["height"], height.grid(shape[::2], start=(4, 8), **where))
    assert np.array_equal(chunk["density"], density.grid(shape, start=(4, -3, 8), **where))


def test_outputs_are_sampled_at_points_and_alone():
    height, density = written(6, 0)
    x, z = np.arange(600.0)[:, None], np.arange(3.0)
    found = WORLD.sample(x, 2.5, z, seed=7)
    assert np.array_equal(found["height"], height.sample(x, z, seed=7))
    assert np.array_equal(found["density"], density.sample(x, 2.5, z, seed=7))
    assert WORLD.sample(1, 2, 3)["height"] == WORLD["height"].sample(1, 3) == height.sample(1, 3)
    assert np.array_equal(WORLD.only("height").grid((4, 5))["height"], height.grid((4, 5)))
    lazy = WORLD["height"].abs().dask((4, 5), chunks=2)
    assert np.array_equal(lazy.compute(), abs(height).grid((4, 5)))


def test_a_world_made_in_code_is_the_one_in_the_file():
    detail, sea = on.parameter("detail", 6, range=(1, 10)), on.parameter("sea", 0, range=(-40, 40))
    height, density = written(detail, sea)
    world = on.Outputs({"height": height, "density": density}, {"height": "xz", "density": "xyz"})
    assert world == WORLD != world.with_parameters(sea=1)
    assert world.parameters == WORLD.parameters
    assert height.parameters["detail"] == on.Parameter(6, (1, 10), True)
    shifted = on.coordinate(0).shift([sea, 1]).curve([[-50, 0], [50, sea]])
    assert shifted.with_parameters(sea=20).sample(30.0, 0.0) == 20


def test_a_parameter_stands_on_either_side_of_a_knot():
    edge, top = on.parameter("edge", 1), on.parameter("top", 1)
    ramp = on.coordinate(0).spline([(0, 0), (edge, top)]).with_parameters(edge=4, top=10)
    x = np.linspace(-1, 5, 13)
    assert np.array_equal(ramp.sample(x), on.coordinate(0).spline([(0, 0), (4, 10)]).sample(x))


def test_comments_survive():
    assert pickle.loads(pickle.dumps(WORLD)).to_json() == TEXT
    assert "// The sea is flat." in pickle.loads(pickle.dumps(WORLD["height"] * 2)).to_json()


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: WORLD.with_parameters(see=1), ValueError, "did you mean `sea`"),
        (lambda: WORLD.with_parameters(sea=99), ValueError, "from -40 to 40"),
        (lambda: WORLD.with_parameters(detail=1.5), ValueError, "whole number"),
        (lambda: WORLD.with_parameters(sea="1"), TypeError, "real number"),
        (
            lambda: on.perlin().fbm(octaves=on.parameter("n", 4)).with_parameters(n=99),
            ValueError,
            "1 to 32",
        ),
        (lambda: WORLD["hieght"], KeyError, "height, density"),
        (lambda: WORLD.only("hieght"), ValueError, "did you mean `height`"),
        (lambda: WORLD.grid((4, 4)), ValueError, "density takes the axes xyz"),
        (lambda: WORLD["height"].grid((4, 4, 4)), ValueError, "takes 2 coordinates"),
        (lambda: on.Chain.from_json(TEXT), ValueError, "Outputs.from_json"),
        (lambda: on.Outputs.from_json(on.perlin().to_json()), ValueError, "Chain.from_json"),
        (lambda: on.Outputs({"a": on.perlin()}, {"b": "xz"}), ValueError, "not an output"),
    ],
)
def test_refusals_name_their_cause(call, error, cause):
    with pytest.raises(error, match=cause):
        call()
