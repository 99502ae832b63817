import dask
import numpy as np
import ooc_noise as on
import pytest
from ooc_noise import _sampled

LAND = on.perlin().fbm(octaves=3).warp(on.simplex(), 0.3)
SOIL = on.gaussian_field("exponential", length=5, waves=40)


def random_chunks(shape, generator):
    cuts = [np.unique([0, side, *generator.integers(0, side, 3)]) for side in shape]
    return tuple(tuple(np.diff(at).tolist()) for at in cuts)


@pytest.mark.parametrize("dtype", ["float32", "float64"])
@pytest.mark.parametrize("shape", [(101,), (37, 70), (6, 9, 35)])
@pytest.mark.parametrize("source", [LAND, LAND.vector2(), SOIL])
def test_any_chunking_equals_the_whole(same_bits, source, shape, dtype):
    options = {"step": 0.37, "seed": 7, "start": -20, "origin": 0.1, "dtype": dtype}
    whole, generator = source.grid(shape, **options), np.random.default_rng(len(shape))
    for chunks in (
        "auto",
        16,
        random_chunks(shape, generator),
        random_chunks(whole.shape, generator),
    ):
        same_bits(source.dask(shape, chunks=chunks, **options).compute(), whole)


def test_any_slice_equals_that_of_the_whole(same_bits):
    wind = LAND.curl2()
    whole, lazy = wind.grid((30, 40)), wind.dask((30, 40), chunks=16)
    at = np.s_
    for key in (
        at[3],
        at[-1, 5, 1],
        at[::-3, 2:35:7],
        at[None, 4:9, None, -2],
        at[5:5],
        at[::9, ::-8, 0],
        at[29:2:-8, 3],
        at[[1, 20, 3]],
        at[..., 0],
    ):
        same_bits(lazy[key].compute(), whole[key])


def test_arrays_that_differ_do_not_share_tasks(same_bits):
    arrays = [
        LAND.dask(9),
        LAND.dask(9, seed=1),
        LAND.dask(9, step=1),
        LAND.abs().dask(9),
        SOIL.dask(9),
    ]
    assert len({it.tobytes() for it in dask.compute(*arrays)}) == len(arrays)
    assert LAND.dask(9).name == LAND.dask(9).name


def test_a_corner_of_a_vast_array_is_all_that_is_computed(same_bits, monkeypatch):
    shapes, fill = [], _sampled.Sampled._fill

    def counted(self, layout, *rest):
        shapes.append(layout.shape)
        return fill(self, layout, *rest)

    monkeypatch.setattr(_sampled.Sampled, "_fill", counted)
    vast = LAND.dask((10**6, 10**6), chunks=1000, seed=7)
    corner = vast[-8:, -9:].compute()
    assert shapes == [(8, 9)]
    vast[:1000:250, :5].compute()
    assert shapes[1:] == [(1, 5)] * 4
    assert not any(layer.is_materialized() for layer in vast.dask.layers.values())
    same_bits(corner, LAND.grid((8, 9), start=(10**6 - 8, 10**6 - 9), seed=7))


@pytest.mark.parametrize("chunks", ["auto", 3, (4, 17), (-1, 1)])
def test_an_ensemble_equals_its_paths(same_bits, chunks):
    paths = on.ensemble(on.fractional_gaussian_noise, 50, hurst=0.8, step=0.5)
    expected = on.fractional_gaussian_noise(50, hurst=0.8, step=0.5, seed=7, paths=range(5, 15))
    same_bits(paths.dask(range(5, 15), chunks=chunks, seed=7).compute(), expected)


def test_mistakes_are_found_before_anything_is_computed():
    for call, error, cause in [
        (lambda: LAND.curl3().dask((9, 9)), ValueError, "curl3"),
        (lambda: LAND.dask((9, 9), chunks=0), ValueError, "chunks"),
        (lambda: LAND.dask((9, 9), chunks=2.5), TypeError, "chunks"),
        (
            lambda: on.ensemble(on.fractional_gaussian_noise, 9, hurst=2).dask(9),
            ValueError,
            "hurst",
        ),
        (lambda: on.ensemble(on.brownian_motion, 9, seed=2), TypeError, "seed"),
    ]:
        with pytest.raises(error, match=cause):
            call()
