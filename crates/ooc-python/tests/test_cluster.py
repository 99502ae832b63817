"""Worker processes on loopback."""

import os
import signal
import time

import ooc_noise as on
import zarr
from distributed import Client, LocalCluster

LIMIT = 400 * 10**6
SIDE, CHUNK = 16384, 1024


def test_a_field_beyond_the_workers_memory_survives_the_end_of_one(same_bits, tmp_path):
    land, options = on.perlin().fbm(octaves=2), {"step": 0.003, "seed": 7}
    field = land.dask((SIDE, SIDE), chunks=CHUNK, **options)
    assert field.nbytes > 5 * LIMIT
    store = tmp_path / "land.zarr"
    array = zarr.create_array(
        store, shape=field.shape, chunks=field.chunksize, dtype=field.dtype, compressors=None
    )

    def written():
        return sum(len(files) for _, _, files in os.walk(store / "c"))

    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            memory_limit=LIMIT,
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            local_directory=tmp_path,
        ) as cluster,
        Client(cluster) as client,
    ):
        victim = next(iter(client.run(os.getpid).values()))
        future = client.compute(field.store(array, lock=False, compute=False))
        while written() < field.npartitions // 4 and not future.done():
            time.sleep(0.01)
        os.kill(victim, signal.SIGKILL)
        assert written() < field.npartitions
        future.result(timeout=600)
        assert victim not in client.run(os.getpid).values()

    for top in range(0, SIDE, CHUNK):
        same_bits(array[top : top + CHUNK], land.grid((CHUNK, SIDE), start=(top, 0), **options))
    # It is too large to leave among pytest's last folders.
    array.resize((0, 0))
