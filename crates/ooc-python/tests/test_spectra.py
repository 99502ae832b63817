"""Fields from a user's spectrum."""

import pickle

import numpy as np
import ooc_noise as on
import pytest

RED = {"density": lambda f: f**-2, "band": (2**-16, 0.5)}


def test_a_table_has_the_bits_of_rust_and_pickles(ooc, same_bits, tmp_path):
    rows = np.array([[0, 1], [0.1, 1], [0.100001, 1e6], [0.100002, 1], [0.5, 0]])
    np.savetxt(tmp_path / "t.csv", rows, delimiter=",")
    field = on.gaussian_field("spectrum", frequencies=rows[:, 0], density=rows[:, 1])
    same_bits(field.grid((5, 9)), ooc("field spectrum --table t.csv --size 9x5 --f64"))
    twin = pickle.loads(pickle.dumps(field))
    assert twin == field and twin.dask(9).name == field.dask(9).name
    same_bits(
        twin.exact_grid(40), ooc("field spectrum --table t.csv --size 40 --f64 --method padded")
    )


def test_a_long_record_is_drawn_exactly_or_with_waves_that_were_asked_for(ooc, same_bits):
    red, times = on.gaussian_field("spectrum", **RED), np.arange(65536)
    for draw in [
        lambda: red.grid(65536),
        lambda: red.sample(times),
        lambda: red.sample(np.delete(times, np.s_[1000:3000])),
        lambda: red.sample(times[:8192], times[:8192, None]),
        lambda: red.dask(65536, chunks=100),
        lambda: red.grid((8192, 8192)),
    ]:
        with pytest.raises(ValueError, match="exact_grid"):
            draw()
    same_bits(red.exact_grid(65536), ooc("field spectrum --density f^-2 --size 65536 --f64"))
    asked = on.gaussian_field("spectrum", **RED, waves=1000)
    same_bits(asked.grid(8192)[:500], red.grid(500))
    same_bits(asked.sample(times[:500] ** 2), red.sample(times[:500] ** 2))


def test_a_pickle_of_version_0_1_keeps_its_waves(same_bits):
    state = {"model": "matern", "length": 3.0, "nu": 1.5, "variance": 1.0, "plane": (0, 1)}
    state |= dict.fromkeys(["stretch", "angle", "density", "band"]) | {"waves": 1000, "_drawn": {}}
    # The class is called for an empty object, which is then given its state.
    stored = b"\x80\x02cooc_noise\nGaussianField\n)\x81" + pickle.dumps(state, 2)[2:-1] + b"b."
    field, twin = on.gaussian_field("matern", length=3), pickle.loads(stored)
    assert twin == field
    same_bits(twin.grid(65536)[:99], field.grid(99))


@pytest.mark.parametrize(
    ("settings", "error", "cause"),
    [
        ({"density": [1, 2], "band": (0, 1)}, TypeError, "beside frequencies"),
        ({"density": abs, "frequencies": [0, 1]}, TypeError, "beside frequencies"),
        ({"density": [1, 2], "frequencies": [0, 1], "band": (0, 1)}, TypeError, "no band"),
        ({"density": [1, 2], "frequencies": [0, 1, 2]}, ValueError, "number of densities"),
        ({"density": [[1, 2]], "frequencies": [0, 1]}, ValueError, "one axis"),
        ({"density": [], "frequencies": []}, ValueError, "at least 2"),
        ({"density": [1, 2], "frequencies": [1, 0]}, ValueError, "the one before"),
        ({"density": lambda f: f**-2, "band": (0, 1)}, ValueError, "integral from 0"),
    ],
)
def test_refusals_name_their_cause(settings, error, cause):
    with pytest.raises(error, match=cause):
        on.gaussian_field("spectrum", **settings).grid(9)
