import copy
import pickle
import typing
from pathlib import Path

import numpy as np
import ooc_noise as on
import pytest
from ooc_noise._operator import Kind

REQUIRED = {
    "stochastic_noise": {"sigma": 0.3, "tau": 0.2},
    "ornstein_uhlenbeck": {},
    "stimulus_white_noise": {"sigma": 0.3},
    "stimulus_random_field": {"length": 5, "tau": 0.2},
    "stimulus_spectral_shells": {"amplitude": 1, "k_min": 0.1, "k_max": 1},
}
KINDS = [kind for kind in typing.get_args(Kind) if kind != "zero_field"]
SOIL = on.gaussian_field("exponential", length=1) + on.gaussian_field(
    "gaussian", length=4, nugget=1
)


@pytest.mark.parametrize("is_complex", [False, True])
@pytest.mark.parametrize("kind", KINDS)
def test_each_has_the_bits_of_rust(ooc, same_bits, tmp_path, kind, is_complex):
    options = {**REQUIRED.get(kind, {"amplitude": 0.5}), "seed": 5}
    table = ", ".join(f"{name} = {value}" for name, value in options.items())
    add = f"ooc.add_stimulus_operator(c, f, {{type = '{kind}', {table}}})"
    (tmp_path / "a.lua").write_text(f"""
        local c = ooc.create()
        local f = ooc.add_field(c, {{24, 40}}, {{type = '{"complex_double" if is_complex else "double"}'}})
        {add if kind.startswith("stimulus") else f"ooc.add_{kind}_operator(c, f, {{{table}}})"}
        ooc.set_timestep(c, 0.01)
        return c""")
    field, operator = (
        np.zeros((24, 40), complex if is_complex else float),
        on.Operator(kind, **options),
    )
    operator.apply(field, dt=0.01)
    operator.apply(field, steps=2)
    assert field.any() and (operator.steps, operator.time) == (3, 0.03)
    same_bits(field, ooc("run a.lua --steps 3"))


@pytest.mark.parametrize("dtype", ["float32", "complex64"])
def test_a_strided_part_gets_the_bits_of_the_whole(same_bits, dtype):
    whole = on.Operator("ornstein_uhlenbeck", seed=7).apply(np.ones((8, 9), dtype), steps=3)
    other = np.ones((8, 9), dtype, order="F")
    part = on.Operator("ornstein_uhlenbeck", seed=7, field_shape=(8, 9), start=(2, 4))
    part.apply(other[2:5, 4:], steps=3)
    same_bits(other[2:5, 4:], whole[2:5, 4:])
    assert (other == 1).sum() == 72 - 15


def test_a_chain_is_a_stimulus():
    chain = on.perlin().fbm()
    operator = on.Operator(chain, amplitude=2, seed=7, spacing_x=0.25, spacing_y=0.25)
    np.testing.assert_allclose(
        operator.apply(np.ones((4, 5))), 1 + 2 * chain.grid((4, 5), step=0.25, seed=7)
    )


@pytest.mark.parametrize("shape", [(5,), (4, 5), (3, 4, 5)])
@pytest.mark.parametrize("waves", [{}, {"waves": 30}])
def test_a_field_has_the_bits_of_its_model(same_bits, shape, waves):
    law, options = {"length": 3, "nugget": 0.5, **waves}, {"tau": 0.2, "seed": 7}
    own = on.Operator(on.gaussian_field("spherical", **law), **options)
    named = on.Operator("stimulus_random_field", model="spherical", **law, **options)
    same_bits(*(operator.apply(np.zeros(shape), steps=2) for operator in (own, named)))


def test_a_sum_of_fields_has_its_mean_and_variance():
    operator = on.Operator(SOIL + 5, scale_by_dt=False, spacing_x=100, spacing_y=100, seed=7)
    values = operator.apply(np.zeros((64, 64)))
    # Five standard errors of 4096 samples.
    assert abs(values.mean() - 5) < 0.14 and abs(values.var() - 3) < 0.33


@pytest.mark.parametrize(
    "clone", [copy.copy, copy.deepcopy, lambda it: pickle.loads(pickle.dumps(it))]
)
@pytest.mark.parametrize("kind", [*KINDS, on.perlin().scale(3), SOIL], ids=str)
def test_a_copy_goes_on_to_the_bit(same_bits, kind, clone):
    options = REQUIRED.get(kind, {"amplitude": 1 / 3}) if isinstance(kind, str) else {}
    if kind is SOIL:
        options = {"tau": 0.3}
    operator, field = on.Operator(kind, **options), np.ones((9, 12), "complex64")
    for dt in 0.1, 1 / 30, None:
        twin, other = clone(operator), field.copy()
        same_bits(operator.apply(field, dt=dt, steps=2), twin.apply(other, dt=dt, steps=2))
        assert (twin.steps, twin.time) == (operator.steps, operator.time)


def two_steps_in():
    """What `operator.pickle` was written from. That file is a promise, so never change it."""
    options = {"sigma": 1 / 3, "alpha": 2, "tau": 0.2, "seed": 7}
    operator = on.Operator("stochastic_noise", field_shape=(4, 5), start=(1, 2), **options)
    operator.apply(np.zeros((2, 3), "float32"), dt=1 / 30, steps=2)
    return operator


def test_a_stored_pickle_goes_on_as_the_run_that_wrote_it(same_bits):
    stored = pickle.loads(Path(__file__).with_name("operator.pickle").read_bytes())
    same_bits(*(it.apply(np.zeros((2, 3), "float32"), steps=3) for it in (stored, two_steps_in())))
    with pytest.raises(ValueError, match="version 2"):
        stored.__setstate__({**stored.__getstate__(), "version": 2})


@pytest.mark.parametrize("kind", KINDS)
def test_a_level_that_would_round_the_steps_away_is_refused(kind):
    faint = {"sigma": 0.01}
    if kind == "ornstein_uhlenbeck":
        faint = {"sigma": 0, "mean": 101_330, "tau": 3600}
    elif kind not in ("stochastic_noise", "stimulus_white_noise"):
        faint = {**REQUIRED.get(kind, {}), "amplitude": 1e-3}
    operator, field = on.Operator(kind, seed=7, **faint), np.full((16, 16), 101_325, "float32")
    with pytest.raises(ValueError, match="use float64"):
        operator.apply(field, dt=0.01, steps=10)
    assert operator.steps == 0 and (field == 101_325).all()
    assert (operator.apply(field.astype(float), dt=0.01, steps=10) != 101_325).any()


def test_refusals_name_their_cause_and_change_nothing():
    for kind, options, cause in [
        ("stimulus_fmb", {}, "did you mean 'stimulus_fbm'"),
        ("stimulus_fbm", {}, "amplitude"),
        ("stimulus_fbm", {"amplitude": 1, "hurst": 1.5}, "hurst is 1.5"),
        ("stimulus_fbm", {"amplitude": 1, "octaves": 2.5}, "octaves"),
        ("stimulus_fbm", {"amplitude": 1, "coord_mode": "round"}, "coord_mode"),
        ("stimulus_fbm", {"amplitude": np.inf}, "amplitude"),
        ("ornstein_uhlenbeck", {"sigam": 1}, "sigam"),
        (on.perlin().curl2(), {}, "vector"),
        (SOIL, {"tau": -1}, "tau is -1"),
        (SOIL, {"length": 1}, "length"),
    ]:
        with pytest.raises(ValueError, match=cause):
            on.Operator(kind, **options)
    operator = on.Operator("ornstein_uhlenbeck")
    field = operator.apply(np.zeros(4))
    before = field.copy()
    for given, options, error, cause in [
        ([0.0] * 4, {}, TypeError, "NumPy array"),
        (np.zeros(4, int), {}, TypeError, "int64"),
        (np.broadcast_to(0.0, 4), {}, ValueError, "read-only"),
        (np.zeros(5), {}, ValueError, "has stepped"),
        (field, {"dt": -1}, ValueError, "dt"),
    ]:
        with pytest.raises(error, match=cause):
            operator.apply(given, **options)
    assert operator.steps == 1 and np.array_equal(field, before)
