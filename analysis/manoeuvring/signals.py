"""Small tools for sampled signals."""

from collections.abc import Iterator

import numpy as np

from analysis.track import GAP_S, Series

_QUICK_WEIGHTS = 11
"""numpy correlates with up to so many weights several times faster than with more."""
_WITHIN_A_STEP = np.array([-0.4, -0.2, 0, 0.2, 0.4])


def blur(values: np.ndarray, sigma_samples: float) -> np.ndarray:
    """A centred Gaussian filter along the last axis, which carries the slope on past both ends."""
    half = max(1, round(3 * sigma_samples))
    kernel = np.exp(-0.5 * (np.arange(-half, half + 1) / sigma_samples) ** 2)
    padded, kernel = _mirrored(values, half), kernel / kernel.sum()
    if np.iscomplexobj(padded):
        return running_sum(padded.real, kernel) + 1j * running_sum(padded.imag, kernel)
    return running_sum(padded, kernel)


def _mirrored(values: np.ndarray, count: int) -> np.ndarray:
    """With so many more at each end of the last axis, turned about the end value."""
    if count >= values.shape[-1]:
        return np.pad(values, [(0, 0)] * (values.ndim - 1) + [(count, count)], "reflect", reflect_type="odd")
    before = 2 * values[..., :1] - values[..., count:0:-1]
    after = 2 * values[..., -1:] - values[..., -2 : -count - 2 : -1]
    return np.concatenate([before, values, after], axis=-1)


def running_sum(values: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """The weighted sum of each run of as many values as there are weights, along the last axis."""
    flat, total = values.ravel(), np.zeros(values.size)
    count = values.size - len(weights) + 1
    for first in range(0, len(weights), _QUICK_WEIGHTS):
        total[:count] += np.correlate(flat[first:], weights[first : first + _QUICK_WEIGHTS])[:count]
    return total.reshape(values.shape)[..., : values.shape[-1] - len(weights) + 1]


def slope(values: np.ndarray, step: float = 1.0) -> np.ndarray:
    """As numpy's gradient along the last axis, at a third of its cost."""
    slopes = np.empty(values.shape, np.result_type(values, float))
    np.subtract(values[..., 2:], values[..., :-2], out=slopes[..., 1:-1])
    slopes[..., 0] = 2 * (values[..., 1] - values[..., 0])
    slopes[..., -1] = 2 * (values[..., -1] - values[..., -2])
    slopes *= 0.5 / step
    return slopes


def trend(t: np.ndarray, values: np.ndarray) -> float:
    """The slope of the straight line that fits best."""
    elapsed = t - t.mean()
    return float(elapsed @ (values - values[0]) / (elapsed @ elapsed))


def directions(draws_deg: np.ndarray) -> np.ndarray:
    """Bearings as unit complex numbers. Draws lie near the first row, so single precision serves for the difference."""
    apart = np.radians((draws_deg - draws_deg[0]).astype(np.float32))
    turned = np.empty(apart.shape, complex)
    turned.real, turned.imag = np.cos(apart), np.sin(apart)
    turned *= np.exp(1j * np.radians(draws_deg[0]))
    return turned


def resample(series: Series, grid_s: np.ndarray) -> np.ndarray:
    """Values on an even grid, averaging a faster series over each step. Gaps are the caller's to check."""
    step_s = grid_s[1] - grid_s[0]
    part = series.between(grid_s[0] - 60, grid_s[-1] + 60)
    if part.period_s > 0.6 * step_s:
        return np.interp(grid_s, part.t, part.v)
    within = np.interp(grid_s[:, None] + step_s * _WITHIN_A_STEP, part.t, part.v)
    return within @ np.ones(len(_WITHIN_A_STEP)) / len(_WITHIN_A_STEP)


def first_crossing(t: np.ndarray, values: np.ndarray, level: float) -> float | None:
    """When the values first rise to the level, between samples."""
    [reached] = (values >= level).nonzero()
    if not len(reached):
        return None
    i = reached[0]
    return float(t[0] if i == 0 else np.interp(level, values[i - 1 : i + 1], t[i - 1 : i + 1]))


def runs(flags: np.ndarray) -> list[tuple[int, int]]:
    """The start and the end, exclusive, of each run of true values."""
    padded = np.zeros(len(flags) + 2, bool)
    padded[1:-1] = flags
    edges = (padded[1:] != padded[:-1]).nonzero()[0].tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def integral(values: np.ndarray, t: np.ndarray) -> np.ndarray:
    """The running integral along the last axis, from zero."""
    steps = (values[..., 1:] + values[..., :-1]) / 2 * np.diff(t)
    return np.concatenate([np.zeros_like(values[..., :1]), np.cumsum(steps, axis=-1)], axis=-1)


def stretches(series: Series, gap_s: float = GAP_S) -> Iterator[Series]:
    """The parts of a series between its gaps."""
    for part in np.split(np.arange(len(series)), np.flatnonzero(np.diff(series.t) > gap_s) + 1):
        if len(part) > 1 and series.t[part[-1]] - series.t[part[0]] >= 4:
            yield series.between(series.t[part[0]], series.t[part[-1]])


def derived_rot(heading: Series) -> Series:
    """The rate of turn in °/min from heading alone, smoothed without delay and never across a gap."""
    times, rates = [np.empty(0)], [np.empty(0)]
    for part in stretches(heading):
        grid_s = np.arange(part.t[0], part.t[-1] + 0.25, 0.5)
        sigma_s = 3.0 if resolution(part) >= 1 else 1.0
        times.append(grid_s)
        rates.append(np.gradient(blur(resample(part, grid_s), sigma_s / 0.5), 0.5) * 60)
    return Series(np.concatenate(times), np.concatenate(rates), heading.source)


def resolution(series: Series) -> float:
    """The step in which an angle is sent: 1, 0.5, or 0.1 for that and finer."""
    for step in (1.0, 0.5):
        steps = series.v / step
        if np.abs(steps - np.rint(steps)).max(initial=0) < 1e-3:
            return step
    return 0.1


def rounding_error(step: float) -> float:
    """The standard deviation of rounding to that step."""
    return step / 12**0.5


def white_noise(values: np.ndarray) -> float:
    """The standard deviation of the noise on a smooth signal: second differences have six times its variance."""
    return float(np.std(np.diff(values, 2))) / 6**0.5


def median(values: np.ndarray) -> float:
    """As numpy's, at a tenth of its cost on a short array."""
    ordered = np.sort(values)
    return float(ordered[len(ordered) // 2] + ordered[(len(ordered) - 1) // 2]) / 2
