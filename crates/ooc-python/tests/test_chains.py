import copy
import hashlib
import io
import pickle
import shlex
from pathlib import Path

import numpy as np
import ooc_noise as on
import pytest
from PIL import Image

LAND = on.perlin().fbm(octaves=6).warp(on.simplex(), 0.3)
LUA = "'perlin:fbm{octaves=6}:warp(simplex, 0.3)'"
FLOATS = [("float32", ""), ("float64", "--f64")]


@pytest.mark.parametrize(("dtype", "flag"), FLOATS)
@pytest.mark.parametrize(
    ("shape", "start", "options"),
    [
        (3001, -7, "--size 3001 --start -7"),
        ((48, 65), (-48, 3), "--size 65x48 --start 3,-48"),
        ((5, 19, 37), (1, 2, 3), "--size 37x19x5 --start 3,2,1"),
        ((3, 4, 17, 33), 0, "--size 33x17x4 --frames 3"),
    ],
)
def test_a_grid_has_the_bits_of_rust(ooc, same_bits, dtype, flag, shape, start, options):
    found = LAND.grid(shape, step=0.03, seed=2**64 - 1, start=start, dtype=dtype)
    same_bits(found, ooc(f"render {LUA} {options} --step 0.03 --seed {2**64 - 1} {flag}"))


def test_a_stored_recipe_with_every_link_has_the_bits_of_rust(ooc, same_bits):
    path = Path(__file__).parents[2] / "noise-recipe/tests/it/version_1/every_link.json"
    expected = ooc(f"render {shlex.quote(str(path))} --size 9x7 --step 0.3 --origin 1,-2 --f64")
    for text in (path.read_bytes(), path.read_text().encode("utf-16"), "\ufeff" + path.read_text()):
        same_bits(on.Chain.from_json(text).grid((7, 9), step=0.3, origin=(-2, 1)), expected)


def test_a_vector_has_its_components_last(ooc, same_bits):
    wind = on.simplex().curl3()
    grid = wind.grid((2, 3, 4), step=0.25)
    same_bits(grid, ooc("render simplex:curl3() --size 4x3x2 --step 0.25 --f64"))
    same_bits(wind.sample(0.75, 0.5, 0.25), grid[1, 2, 3])
    same_bits(wind.sample([0.5, 0.75], 0.5, 0.25), grid[1, 2, 2:])


@pytest.mark.parametrize("dtype", ["float32", "float64"])
def test_points_of_any_layout_have_the_bits_of_the_grid(same_bits, dtype):
    grid = LAND.grid((200, 300), step=(2, 1), seed=7, dtype=dtype)
    y, x = np.mgrid[0:400:2, 0:300].astype(dtype)
    frozen = x.copy()
    frozen.flags.writeable = False
    unaligned = np.frombuffer(b"." + x.tobytes(), dtype, offset=1).reshape(x.shape)
    swapped = x.astype(x.dtype.newbyteorder())
    for given in (x, x[0], frozen, np.asfortranarray(x), unaligned, swapped, x.astype(np.int16)):
        same_bits(LAND.sample(given, y[:, :1], seed=7), grid)
    same_bits(LAND.sample(x[::-2, ::3], y[::-2, ::3], seed=np.uint8(7)), grid[::-2, ::3])
    same_bits(LAND.sample([[1, 2]], [[2], [4]], seed=7, dtype=dtype), grid[1:3, 1:3])
    same_bits(LAND.sample(x[0], 2.0, seed=7), grid[1])
    same_bits(LAND.sample(x[0, 5], y[1, 0], seed=7), grid[1, 5])


def test_plain_numbers_give_a_float_and_nothing_gives_nothing():
    assert type(LAND.sample(1, 0.5)) is float
    assert LAND.sample(1, 0.5) == LAND.sample([1], [0.5])[0]
    for x in (np.float32(0.3), np.float64(0.3), np.int64(3), np.int8(3)):
        for dtype in (None, "float32"):
            one, many = (LAND.sample(at, 0.1, dtype=dtype) for at in (x, np.array([x])))
            assert one == many[0] and np.result_type(one) == many.dtype
    assert np.isnan(LAND.sample(np.nan, 0.5))
    assert LAND.sample([], 1.0).shape == (0,)
    assert LAND.grid((0, 5)).shape == (0, 5)


def test_it_writes_into_out_wherever_that_lies(same_bits):
    expected, room = LAND.grid((40, 50), step=1, dtype="float32"), np.zeros((50, 80), np.float32)
    y, x = np.indices((40, 50), np.float32)
    for write in (
        lambda out: LAND.grid((40, 50), step=1, out=out),
        lambda out: LAND.sample(x, y, out=out),
    ):
        for out in (np.empty_like(expected), room.T[::2]):
            out[...] = 0
            assert write(out) is out
            same_bits(out, expected)
    assert not room[:, 1::2].any()
    same_bits(LAND.sample(x, y, out=x), expected)
    points = np.random.default_rng(1).random((9, 2))
    flow = on.perlin().curl2()
    same_bits(flow.sample(*points.T.copy()), flow.sample(*points.T, out=points))


def test_the_gradient_is_the_slope_of_the_values(same_bits):
    x, y = np.random.default_rng(1).uniform(-3, 3, (2, 500))
    values, (east, north) = LAND.sample_with_gradient(x, y, seed=7)
    same_bits(values, LAND.sample(x, y, seed=7))
    for slope, (dx, dy) in [(east, (1e-7, 0)), (north, (0, 1e-7))]:
        rise = LAND.sample(x + dx, y + dy, seed=7) - LAND.sample(x - dx, y - dy, seed=7)
        np.testing.assert_allclose(slope, rise / 2e-7, atol=1e-5)
    value, gradient = LAND.sample_with_gradient(x[0], y[0], seed=7)
    assert (value, *gradient) == (values[0], east[0], north[0])


def test_chains_are_values():
    shared = LAND.named("land")
    for chain in (
        LAND,
        shared.add(shared.offset_seed(2**64 - 1)),
        on.worley().clamp(-np.inf, 0.1 + 0.2),
    ):
        for twin in (pickle.loads(pickle.dumps(chain)), copy.deepcopy(chain)):
            assert twin == chain and hash(twin) == hash(chain)
    assert LAND != LAND.abs() and LAND != 1
    assert b"_chain" not in pickle.dumps(LAND)
    assert on.perlin().curve(np.array([[0, 0], [1, 2]])) == on.perlin().curve([(0.0, 0), (1, 2)])
    height = LAND.sample(0.3, 0.4)
    assert abs(LAND / 4).sample(0.3, 0.4) == abs(height / 4)
    assert (1 - np.float64(2) * LAND + LAND).sample(0.3, 0.4) == 1 - 2 * height + height


@pytest.mark.parametrize(
    "chain", [LAND, on.perlin().curl2(), on.perlin().curl3(), on.gaussian_field("matern", length=3)]
)
def test_a_notebook_shows_a_picture(chain):
    picture = np.array(Image.open(io.BytesIO(chain._repr_png_())))
    assert picture.shape[0] == picture.shape[1] > 100 and picture.std(axis=(0, 1))[0] > 10


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: LAND.fbm(octave_s=3), ValueError, "did you mean `octaves`"),
        (lambda: on.perlin().fbm(octaves=0), ValueError, "octaves is 0"),
        (lambda: on.perlin().fbm(octaves=2.5), ValueError, "whole number"),
        (lambda: on.perlin().fbm(octaves=10**30), ValueError, "64 bits"),
        (lambda: LAND.warp(on.perlin, 1), TypeError, "function"),
        (lambda: LAND.scale({}), TypeError, "factor"),
        (lambda: LAND.scale(np.nan), ValueError, "factor"),
        (lambda: LAND.curve([[[0]]]), ValueError, "nested"),
        (lambda: on.Chain.from_json('{"version": 9}'), ValueError, "version 9"),
        (lambda: on.Chain("perlin"), TypeError, "basis"),
        (lambda: LAND.grid((2,) * 5), ValueError, "1 to 4"),
        (lambda: LAND.grid((2, -1)), ValueError, "shape"),
        (lambda: LAND.grid((2, 2.0)), TypeError, "shape"),
        (lambda: LAND.grid(2, seed=-1), ValueError, "seed"),
        (lambda: LAND.grid(2, step=0), ValueError, "step"),
        (lambda: LAND.grid(2, step="1"), TypeError, "step"),
        (lambda: LAND.grid((2, 2), start=(1, 2, 3)), ValueError, "start"),
        (lambda: LAND.grid(2, start=2**63 - 1), ValueError, "overflows"),
        (lambda: LAND.grid(2, origin=1e39, dtype="float32"), ValueError, "float64"),
        (lambda: (LAND * 1e200 * 1e200).sample(0.3, 0.4), ValueError, "must be finite"),
        (
            lambda: on.coordinate(0).power(100).grid(4, step=1, dtype="f4"),
            ValueError,
            "f64|float64",
        ),
        (lambda: LAND.grid(2, dtype=int), TypeError, "float32 or float64"),
        (lambda: LAND.grid(2, out=[0, 0]), TypeError, "out"),
        (lambda: LAND.grid(2, out=np.empty(3)), ValueError, "shape"),
        (lambda: LAND.grid(2, out=np.broadcast_to(0.0, 2)), ValueError, "read-only"),
        (lambda: LAND.grid(2, dtype="float32", out=np.empty(2)), TypeError, "dtype"),
        (lambda: LAND.curl3().grid((2, 2)), ValueError, "curl3"),
        (lambda: LAND.sample(), ValueError, "1 to 4"),
        (lambda: LAND.sample(1j), TypeError, "real"),
        (lambda: LAND.sample("1", None), TypeError, "real"),
        (lambda: LAND.sample(10**400), TypeError, "real"),
        (lambda: LAND.sample([1, 2], [1, 2, 3]), ValueError, "broadcast"),
        (lambda: LAND.curl2().sample_with_gradient(1, 2), ValueError, "vector"),
        (lambda: LAND.grid((10**8, 10**8)), MemoryError, "allocate"),
        (lambda: LAND.grid((10**12, 10**12)), MemoryError, "memory"),
        (lambda: LAND.grid(10**400), MemoryError, "side"),
        (lambda: LAND.sample(*np.ix_(*[np.zeros(10**5)] * 4)), MemoryError, "memory"),
    ],
)
def test_refusals_name_their_cause(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


def test_a_step_that_is_lost_in_rounding_is_refused():
    for make in (LAND.grid, LAND.dask):
        with pytest.raises(ValueError, match="lost in rounding.*float64"):
            make(4, start=10**9, dtype="float32")
    assert len(set(LAND.grid(4, start=10**9))) == 4


def test_a_notebook_shows_a_chain_that_float32_cannot_hold():
    assert on.perlin().shift([1e9, 1e9])._repr_png_() != on.constant(0)._repr_png_()


# As version 0.1 wrote them, and the hashes of its grids.
PICKLE_START = (
    b"\x00\x00\x00\x00\x00\x00\x00\x8c\x08builtins\x94\x8c\x07getattr\x94\x93\x94\x8c\tooc_noise\x94"
    b"\x8c\x05Chain\x94\x93\x94\x8c\tfrom_json\x94\x86\x94R\x94\x8c"
)
PICKLES = {
    "c5b6624ce7a28340": b"\x80\x04\x95\xd0"
    + PICKLE_START
    + b'\x8b{\n  "version": 1,\n  "chain": [\n    "perlin",\n    {"use": "fbm", "octaves": 3},\n'
    b'    {"use": "warp", "by": "simplex", "strength": 0.2}\n  ]\n}\n\x94\x85\x94R\x94.',
    "d2898ac40182bcd3": b"\x80\x04\x95\xec"
    + PICKLE_START
    + b'\xa7{\n  "version": 1,\n  "chain": [\n    "value",\n'
    b'    {"use": "ridged_cascade", "octaves": 5, "antialias": 0.2},\n    "unipolar",\n'
    b'    {"use": "add", "other": "worley"}\n  ]\n}\n\x94\x85\x94R\x94.',
    "cab8c4c2e0e2c15b": b"\x80\x04\x95\xad"
    + PICKLE_START
    + b'h{\n  "version": 1,\n  "chain": [\n    "perlin",\n    {"use": "derivative", "axis": 0},\n'
    b'    "unipolar"\n  ]\n}\n\x94\x85\x94R\x94.',
}


@pytest.mark.parametrize("digest", PICKLES)
def test_a_pickle_of_version_0_1_keeps_its_bits(digest):
    chain = pickle.loads(PICKLES[digest])
    for twin in (chain, pickle.loads(pickle.dumps(chain))):
        values = twin.grid((9, 11), step=0.13, seed=7)
        assert hashlib.sha256(values.tobytes()).hexdigest().startswith(digest)


@pytest.mark.parametrize("dtype", ["float32", "float64"])
def test_bounds_hold_a_box_and_prove_the_air(dtype, same_bits):
    heights = on.perlin().fbm().scale(0.01) * 40
    rock = heights.extrude(1) - on.coordinate(1)
    values = rock.grid((17, 17, 17), step=1, seed=7, dtype=dtype)
    same_bits(values[:, 0, :], heights.grid((17, 17), step=1, seed=7, dtype=dtype))
    least, most = rock.bounds((0, 0, 0), (16, 16, 16), seed=7, dtype=dtype)
    assert least <= values.min() and values.max() <= most < least + 90
    assert rock.bounds((0, 41, 0), (16, 57, 16), seed=7, dtype=dtype)[1] < 0
    assert on.perlin().derivative(0).bounds(0, 1) == (-np.inf, np.inf)
    for low, high, cause in [((1, 0), (0, 0), "side of the box"), ((0, 0), (1,), "each axis")]:
        with pytest.raises(ValueError, match=cause):
            heights.bounds(low, high)
