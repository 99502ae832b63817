"""The Python package and its peer, for the group `arrays`. Each call makes a new array."""

import atexit
from collections.abc import Callable
from functools import partial

import numpy as np
import ooc_noise as on
import processes
from distributed import Client
from pyfastnoiselite.pyfastnoiselite import FastNoiseLite, FractalType, NoiseType
from timing import Job, report

SIDE = 1024
STEP = 0.01
CALLS = 10_000
FIELD_SIDE = 8192
HILLS = on.perlin().fbm(octaves=6)
GRID = np.indices((SIDE, SIDE)).reshape(2, -1)[::-1] * STEP
SCATTERED = np.random.default_rng(7).uniform(0, SIDE * STEP, (2, SIDE**2))


def grid(dtype: str) -> Job:
    return lambda: HILLS.grid((SIDE, SIDE), step=STEP, seed=7, dtype=dtype)


def points(dtype: str) -> Job:
    x, y = SCATTERED.astype(dtype)
    return lambda: HILLS.sample(x, y, seed=7)


def peer(on_grid: bool) -> Job:
    """It has no call for a grid, and is given the points ready made."""
    noise = FastNoiseLite(7)
    noise.noise_type, noise.frequency = NoiseType.NoiseType_Perlin, 1.0
    noise.fractal_type, noise.fractal_octaves = FractalType.FractalType_FBm, 6
    coordinates = np.ascontiguousarray(GRID if on_grid else SCATTERED, np.float32)
    return lambda: noise.gen_from_coords(coordinates)


def one_point() -> Job:
    pairs = SCATTERED[:, :CALLS].T.tolist()
    return lambda: [HILLS.sample(x, y, seed=7) for x, y in pairs]


def workers(count: int) -> Job:
    """A dear chain, of which only a sum comes back."""
    client = Client(
        n_workers=count, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    )
    atexit.register(client.close)
    chain = on.simplex().ridged(octaves=8).warp(on.perlin().fbm(), 0.3)
    field = chain.dask((FIELD_SIDE, FIELD_SIDE), chunks=2048, seed=7)
    return lambda: client.compute(field.sum()).result()


WORKLOADS: dict[str, tuple[int, Callable[[], Job]]] = {
    "Grid, float32": (SIDE**2, partial(grid, "float32")),
    "Grid, float64": (SIDE**2, partial(grid, "float64")),
    "Grid: pyfastnoiselite": (SIDE**2, partial(peer, True)),
    "Points, float32": (SIDE**2, partial(points, "float32")),
    "Points, float64": (SIDE**2, partial(points, "float64")),
    "Points: pyfastnoiselite": (SIDE**2, partial(peer, False)),
    **processes.WORKLOADS,
    "One point": (CALLS, one_point),
    "Two workers: one worker": (FIELD_SIDE**2, partial(workers, 1)),
    "Two workers": (FIELD_SIDE**2, partial(workers, 2)),
}

if __name__ == "__main__":
    print("One point: 3 µs\t3000")
    report(WORKLOADS)
