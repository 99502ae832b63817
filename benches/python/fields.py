"""The peers of the group `fields`. Given `--time NAME...`, it prints each one's best time."""

import itertools
import os
from collections.abc import Callable

# Their libraries read these once, when they are loaded.
for variable in ("OMP_NUM_THREADS", "MKL_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
    os.environ[variable] = "1"

import gaussianfft
import gstools
import numpy as np
from timing import Job, report

NU = 1.5
WAVES = 1000
WAVE_SIDE = 128
POINTS = 8192
SIDE = 1024
STEPS = 1 << 16
HURST = 0.8
WELLS = 200
WELL_SIDE = 256
LAGS = 10**6


def matern() -> gstools.Matern:
    """GSTools scales distances by √ν, where we take √(2ν)."""
    return gstools.Matern(dim=2, len_scale=10 / 2**0.5, nu=NU)


def wave_field() -> gstools.SRF:
    return gstools.SRF(matern(), mode_no=WAVES, seed=7)


def through_wells(is_first: bool) -> Job:
    """A further realisation reuses the kriging of the first, since the grid is the same."""
    wells = np.random.default_rng(7).uniform(0, WELL_SIDE, (2, WELLS))
    values, axis, seeds = wave_field()(wells), np.arange(float(WELL_SIDE)), itertools.count()

    def first() -> gstools.CondSRF:
        field = gstools.CondSRF(gstools.krige.Simple(matern(), wells, values), mode_no=WAVES)
        field.structured((axis, axis), seed=7)
        return field

    if is_first:
        return first
    field = first()
    return lambda: field(seed=next(seeds))


def covariances() -> Job:
    model, lags = matern(), np.linspace(0, 100, LAGS)
    return lambda: model.covariance(lags)


def waves_on_grid() -> Job:
    field, axis = wave_field(), np.arange(float(WAVE_SIDE))
    return lambda: field.structured((axis, axis))


def waves_at_points() -> Job:
    field, points = wave_field(), np.random.default_rng(7).uniform(0, 1000, (2, POINTS))
    return lambda: field.unstructured(points)


def by_fft(length: float) -> Job:
    """Its range is where the correlation falls to 0.05."""
    reach = length * 4.744 / 3**0.5
    return lambda: gaussianfft.simulate(
        gaussianfft.variogram("matern32", reach), SIDE, 1.0, SIDE, 1.0
    )


def fractional() -> Job:
    """Davies and Harte's method, with a real transform and no spare draws."""
    lags, power = np.arange(STEPS + 1.0), 2 * HURST
    row = 0.5 * ((lags + 1) ** power + np.abs(lags - 1) ** power) - lags**power
    deviations = np.sqrt(np.fft.rfft(np.concatenate([row, row[-2:0:-1]])).real * STEPS)
    deviations[[0, -1]] *= 2**0.5
    generator = np.random.default_rng(7)

    def draw() -> object:
        terms = generator.standard_normal(2 * STEPS + 2).view(np.complex128)
        terms *= deviations
        return np.fft.irfft(terms)[:STEPS]

    return draw


WORKLOADS: dict[str, tuple[int, Callable[[], Job]]] = {
    "Matérn waves, grid: GSTools": (WAVE_SIDE**2, waves_on_grid),
    "Matérn waves, scattered: GSTools": (POINTS, waves_at_points),
    "Matérn by FFT, length 10: gaussianfft": (SIDE**2, lambda: by_fft(10)),
    "Matérn by FFT, length 50: gaussianfft": (SIDE**2, lambda: by_fft(50)),
    "Through 200 wells, first: GSTools": (WELL_SIDE**2, lambda: through_wells(True)),
    "Through 200 wells, further: GSTools": (WELL_SIDE**2, lambda: through_wells(False)),
    "Matérn covariances: GSTools": (LAGS, covariances),
    "Fractional noise: NumPy": (STEPS, fractional),
}


if __name__ == "__main__":
    report(WORKLOADS)
