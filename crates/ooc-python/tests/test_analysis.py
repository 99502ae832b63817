"""The estimates against plain NumPy, and the assertions on right and wrong noise."""

import doctest
import math

import numpy as np
import pytest
from ooc_noise import analysis


def white(*shape, seed=1):
    return np.random.default_rng(seed).standard_normal(shape)


def hann(length):
    return np.sin(np.pi * np.arange(length) / length) ** 2


@pytest.mark.parametrize("segment", [64, 100])
def test_a_spectrum_is_the_mean_periodogram_of_each_row(segment):
    rows = white(3, 1000) + 5
    windows = np.lib.stride_tricks.sliding_window_view(rows - rows.mean(), segment, axis=1)
    powers = abs(np.fft.rfft(windows[:, :: segment // 2] * hann(segment))) ** 2
    expected = 0.01 * powers.mean(axis=(0, 1)) / (hann(segment) ** 2).sum()
    found = analysis.spectrum(np.asfortranarray(rows), step=0.01, segment=segment)
    assert found.densities == pytest.approx(expected, rel=1e-10)
    assert found.frequencies == pytest.approx(np.fft.rfftfreq(segment, 0.01))
    whole = analysis.spectrum(rows[0], segment=1000, window="rectangular")
    assert whole.power() == pytest.approx(rows[0].var())


def test_a_picture_has_x_last():
    y = np.arange(96)[:, None] * 0.5
    plane = analysis.plane_spectrum(white(2, 96, 160) + np.cos(2 * np.pi * 0.25 * y), step=0.5)
    [spur] = plane.spurs()
    assert (spur.frequency, spur.angle) == pytest.approx((0.25, np.pi / 2))
    angles, powers = plane.directions((0.2, 0.3), 4)
    assert angles[powers.argmax()] == pytest.approx(np.pi / 2)
    assert plane.rings().power() == pytest.approx(1.5, rel=0.1)


def test_a_walk_has_its_slope_and_its_hurst_exponent():
    steps = white(1 << 16)
    measured = analysis.spectrum(steps.cumsum().astype("float32"), segment=2048)
    fit = measured.slope((0.002, 0.05))
    assert abs(fit.value + 2) < 5 * fit.standard_error < 0.2
    assert fit.level * 0.01**fit.value == pytest.approx((2 * np.pi * 0.01) ** -2, rel=0.15)
    frequencies, densities = measured.smoothed(1)
    assert densities[5] == pytest.approx((2 * np.pi * frequencies[5]) ** -2, rel=0.3)
    for hurst in analysis.hurst_of_noise(steps), analysis.hurst_of_path(steps.cumsum(), (2, 64)):
        assert abs(hurst.value - 0.5) < 5 * hurst.standard_error < 0.05


def test_variograms_are_half_the_mean_square_difference():
    grid = white(5, 20, 30)
    found = analysis.variogram(grid, 3, step=(9, 2, 1.5), direction=(0, 1, -2))
    gaps = grid[:, 3:, :-6] - grid[:, :-3, 6:]
    assert [it[3] for it in found] == pytest.approx([3 * 13**0.5, (gaps**2).mean() / 2, gaps.size])
    along_x = analysis.variogram(grid[0], 1).semivariances
    assert along_x == pytest.approx([0, (np.diff(grid[0]) ** 2).mean() / 2])

    wells, values = white(50, 2), white(50, seed=2)
    a, b = np.triu_indices(50, 1)
    distances = np.linalg.norm(wells[a] - wells[b], axis=1)
    inside = (distances >= 1) & (distances < 2)
    halves = (values[a] - values[b])[inside] ** 2 / 2
    found = analysis.scattered_variogram(wells, values, [0, 1, 2])
    expected = [distances[inside].mean(), halves.mean(), inside.sum()]
    assert [it[1] for it in found] == pytest.approx(expected)


def test_allan_deviation_and_autocorrelation_follow_their_definitions():
    rates = white(1000)
    taus, deviations = analysis.allan_deviation(rates, step=0.5)
    assert taus.tolist() == [0.5, 1, 2, 4, 8, 16, 32, 64]
    means = np.convolve(rates, np.ones(8) / 8, "valid")
    assert deviations[3] == pytest.approx(np.sqrt(((means[8:] - means[:-8]) ** 2).mean() / 2))
    centred = rates - rates.mean()
    expected = np.correlate(centred, centred, "full")[999:1005] / (centred @ centred)
    assert analysis.autocorrelation(rates, 5) == pytest.approx(expected)
    assert analysis.normal_cdf([3.0], 1, 2) == pytest.approx([math.erfc(-(0.5**0.5)) / 2])


def test_each_assertion_on_a_line_passes_right_noise_and_catches_the_fault_asked_for():
    band, settings = (10, 500), {"step": 0.001, "segment": 256}
    faults = {"level": 1, "slope": 0.2, "spur": 10}
    length = max(analysis.length_to_catch(*it, (20, 500), **settings) for it in faults.items())
    right = analysis.spectrum(white(length), **settings)
    assert analysis.assert_slope(right, band, 0) < 0.2
    assert analysis.assert_density(right, band, 0.001, allowance=0.5) > 0.5
    analysis.assert_no_spurs(right)
    analysis.assert_band_limited(right, (0, 400), 0.25)
    walk = analysis.spectrum(white(length).cumsum(), segment=256)
    analysis.assert_density(walk, (0, 0.5), lambda f: (2 * np.sin(np.pi * f)) ** -2)

    hum = np.sqrt(10 * 6 / 256) * np.sin(2 * np.pi * 0.05 * np.arange(length))
    humming = analysis.spectrum(white(length) + hum, **settings)
    for wrong, cause in [
        (lambda: analysis.assert_slope(right, band, 0.2), "expected 0.200"),
        (lambda: analysis.assert_density(right, band, 0.00126), "off by -"),
        (lambda: analysis.assert_no_spurs(humming), "frequency 5.0"),
        (lambda: analysis.assert_band_limited(right, (0, 400), 0.1), "outside"),
    ]:
        with pytest.raises(AssertionError, match=cause):
            wrong()


def test_each_assertion_on_samples_and_pictures():
    draws, rows = white(analysis.samples_to_catch("distribution", 0.02)), white(128, 256)
    y, x = np.mgrid[:200, :200]
    circles, band = np.cos(0.3 * np.hypot(x - 100, y - 100)), (0.1, 0.5)
    analysis.assert_distribution(draws, analysis.normal_cdf)
    analysis.assert_within("the mean", draws.mean(), 0, analysis.tolerances(len(draws)).mean)
    analysis.assert_isotropic(analysis.plane_spectrum(rows), band)
    analysis.assert_no_spurs(analysis.plane_spectrum(rows))
    analysis.assert_independent_rows(rows, (0, 3))
    analysis.assert_axis_share(circles, (0.2, 0.4))
    assert analysis.axis_share(np.cos(0.3 * x)) == 1
    assert 100 < analysis.side_to_catch("stretch", 1.3, band, segment=32, slope=-3) < 200

    for wrong, cause in [
        (lambda: analysis.assert_distribution(draws + 0.06, analysis.normal_cdf), "Kolmogorov"),
        (lambda: analysis.assert_within("it", np.nan, 0, 1), "it is NaN"),
        (lambda: analysis.assert_isotropic(analysis.plane_spectrum(rows.cumsum(1)), band), "°"),
        (lambda: analysis.assert_independent_rows(rows[[0, 1, 2, 1]]), "row 1 and row 3"),
        (lambda: analysis.assert_axis_share(np.cos(0.3 * x), (0.2, 0.4)), "1.000"),
    ]:
        with pytest.raises(AssertionError, match=cause):
            wrong()


FLAT, SHORT = analysis.spectrum(white(4096)), analysis.spectrum(white(64).cumsum())


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: analysis.spectrum([1, 2, np.nan, 4]), ValueError, "sample 2 is NaN"),
        (lambda: analysis.spectrum(white(64) * 1j), TypeError, "real numbers"),
        (lambda: analysis.spectrum(white(4, 4, 4)), ValueError, "1 or 2 axes"),
        (lambda: analysis.spectrum(white(64), step=0), ValueError, "step is 0"),
        (lambda: analysis.spectrum(white(64), window="han"), ValueError, "did you mean"),
        (lambda: FLAT.slope((0.4, 0.1)), ValueError, "a low end and a high end"),
        (lambda: analysis.assert_slope(FLAT, (0.1, 5), 0), ValueError, "beyond the measurement"),
        (lambda: analysis.assert_slope(white(9), (0.1, 0.5), 0), TypeError, "spectrum()"),
        (lambda: analysis.assert_no_spurs(FLAT, false_alarm=0), ValueError, "false_alarm"),
        (lambda: analysis.assert_density(FLAT, (0, 0.5), [1, 2]), ValueError, "shape"),
        (lambda: analysis.assert_slope(SHORT, (0.05, 0.5), 0), ValueError, "more samples"),
        (lambda: analysis.assert_density(SHORT, (0.2, 0.5), 1), ValueError, "more samples"),
        (lambda: analysis.assert_distribution([0.1, 0.2], abs), ValueError, "more samples"),
        (lambda: analysis.variogram(white(9), 9), ValueError, "at least 10"),
        (lambda: analysis.scattered_variogram(white(2, 9), white(9), [0, 1]), ValueError, "row"),
        (lambda: analysis.hurst_of_path(white(99), range(1, 3)), ValueError, "a pair"),
        (lambda: analysis.allan_deviation(white(9), [0.5]), TypeError, "whole number"),
        (lambda: analysis.side_to_catch("stretch", 2, (0, 0.5), segment=32), TypeError, "slope"),
    ],
)
def test_refusals_name_their_cause(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


def test_everything_public_has_a_docstring_and_the_example_runs():
    assert all(getattr(analysis, name).__doc__ for name in analysis.__all__)
    failed, attempted = doctest.testmod(analysis)
    assert attempted and not failed
