import typing

import numpy as np
import ooc_noise as on
import pytest
from ooc_noise._operator import Kind

REQUIRED = {
    "stochastic_noise": {"sigma": 0.3, "tau": 0.2},
    "ornstein_uhlenbeck": {},
    "stimulus_white_noise": {"sigma": 0.3},
    "stimulus_spectral_shells": {"amplitude": 1, "k_min": 0.1, "k_max": 1},
}
KINDS = [kind for kind in typing.get_args(Kind) if kind != "zero_field"]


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
