"""Noise without end: its blocks, its level and its pickles."""

import copy
import itertools
import pickle
from pathlib import Path

import numpy as np
import ooc_noise as on
import pytest

HUM = [0, 48, 50, 52, 500], [1e-3, 1e-3, 0.501, 1e-3, 1e-3]


def both(**options):
    return [
        on.coloured_stream(alpha=1, density=2, f_min=0.5, step=0.001, **options),
        on.spectrum_stream(*HUM, step=0.001, **options),
    ]


@pytest.mark.parametrize("dtype", ["float32", "float64"])
def test_any_blocks_and_any_copy_have_the_same_bits(same_bits, dtype):
    for whole, cut in zip(both(seed=7, dtype=dtype), both(seed=7, dtype=dtype), strict=True):
        expected = whole.read(9000)
        same_bits(np.concatenate(list(itertools.islice(cut.blocks(333), 9))), expected[:2997])
        for twin in (pickle.loads(pickle.dumps(cut)), copy.copy(cut), copy.deepcopy(cut), cut):
            assert twin.position == 2997
            same_bits(twin.read(6003, out=np.empty(12006, dtype)[::2]), expected[2997:])


def test_a_pickle_of_version_1_goes_on(same_bits):
    stored = pickle.loads((Path(__file__).parent / "streams-1.pickle").read_bytes())
    for resumed, fresh in zip(stored, both(seed=7), strict=True):
        same_bits(resumed.read(99), fresh.read(1599)[1500:])


def test_with_no_seed_a_stream_is_fresh():
    assert all(a.read(1) != b.read(1) for a, b in zip(both(), both(), strict=True))


@pytest.mark.parametrize("level", [{}, {"rms": 0.1}, {"density": 1e-9}])
@pytest.mark.parametrize("colour", [{"alpha": 0}, {"alpha": 1.5, "f_min": 0.1}])
def test_a_coloured_stream_begins_as_a_path_does(same_bits, level, colour):
    settings = {**level, **colour, "step": 0.01, "seed": 7}
    same_bits(on.coloured_stream(**settings).read(500), on.coloured_noise(500, **settings))


@pytest.mark.parametrize("alpha", [-1, 0, 1, 2])
def test_a_density_sets_the_level(alpha):
    paths = on.coloured_noise(1024, alpha=alpha, density=3e-6, step=0.01, paths=200, seed=7)
    window, f = np.hanning(1024), np.fft.rfftfreq(1024, 0.01)[20:460]
    found = np.mean(abs(np.fft.rfft(paths * window)) ** 2, 0)[20:460] * 0.01 / np.sum(window**2)
    # The filter's half a decibel, and five standard errors of a mean over 44 frequencies.
    ratios = (found * f**alpha / 3e-6).reshape(10, 44).mean(1)
    np.testing.assert_allclose(ratios, 1, atol=0.12 + 5 * np.sqrt(2 / 8800))


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: on.coloured_stream(alpha=1), TypeError, "needs f_min"),
        (lambda: on.coloured_stream(alpha=0, rms=1, density=1), TypeError, "not both"),
        (lambda: on.coloured_stream(alpha=0, rms=1e-50, dtype="float32"), ValueError, "float64"),
        (lambda: on.coloured_noise(9, alpha=0, density=1e-99, dtype="f"), ValueError, "float64"),
        (lambda: on.coloured_noise(9, alpha=1, density=-1), ValueError, "density is -1"),
        (lambda: on.spectrum_stream([0, 1], [1]), ValueError, "one length"),
        (lambda: on.spectrum_stream([1, 0], [1, 1]), ValueError, "frequency"),
        (lambda: on.spectrum_stream([0.1, 0.1 + 1e-9], [1, 1]), ValueError, "resolution"),
        (lambda: both()[0].read(-1), ValueError, "count"),
        (lambda: both()[0].blocks(0), ValueError, "size"),
    ],
)
def test_refusals_name_their_cause(call, error, cause):
    with pytest.raises(error, match=cause):
        call()
