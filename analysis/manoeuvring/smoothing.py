"""Heading or course through a manoeuvre, smoothed without delay, with draws that show its uncertainty.

The angle is a cubic spline. Its angular acceleration may change quickly while the rudder moves and for a
while after, and only slowly otherwise, so noise is removed without rounding off the helm orders. The
noise is taken from the residuals as an autoregression, which tells wave yaw from the ship's own swing.
Every figure is computed on the estimate and on each draw from its posterior; their spread is its ±.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.manoeuvring.signals import resample, resolution, rounding_error, running_sum, slope, white_noise
from analysis.manoeuvring.slow_plug import is_slow
from analysis.track import Series

DRAWS = 32
_MAX_KNOTS = 80
_KNOT_PACES = 0.13
"""The mean distance between knots. Times are in paces, the time that the ship takes to answer her helm."""
_KNOT_CROWDING = 0.25
"""Knots crowd as this power of the freedom: a cubic's error grows as the fourth power of its length."""

# The prior. All of it is ours, chosen on the accuracy sweep. Accelerations are in units of what the first helm
# gives her, and freedom is the variance that the acceleration gains.
_ACCELERATION = 0.6
"""That unit, as a part of her peak rate in one pace."""
_QUIET_FREEDOM = 0.01
"""Each pace, with no helm order: wind, steering, and her speed changing."""
_ANSWERING_FREEDOM, _ANSWERING_PACES = 0.15, 0.8
"""Each pace after an order, while drift builds up, and how soon that dies away."""
_EARLY_S, _LATE_S = 0.5, 1.0
"""The rudder's own freedom, one unit in all, is spread over its travel and this much on either side."""
_PLAIN_ANSWER, _FADING_PACES = 2.5, (0.4, 1.5)
"""The size allowed to the plain answer to an order, and how it fades in a very stable ship and in a sluggish one."""
_LEVEL_DEG, _RATE_DEG_S, _BEND = 500.0, 0.1, 0.05
"""At the first reading she may head anywhere, but turns slowly and is hardly gathering swing."""

# The noise.
_NOISE_ORDER = 6
"""Enough past readings to foretell a wave."""
_SLOW_NOISE_PART, _ROUNDING_PART = 0.1, 0.6
"""White noise put back for what the spline took out: so much of the variance, and so much of the rounding."""
_MOST_REPEATS = 4
"""Equal readings in a row count as no more than this many."""
_SPARSE_NOISE_DEG = 0.25
"""For readings too far apart to show their noise: the wave yaw of an ordinary day."""
NORMALS = np.random.default_rng(80027).standard_normal((_MAX_KNOTS + 20, 1 + DRAWS)) * (
    np.arange(1 + DRAWS) > 0
)
"""Fixed, so that the same data always give the same result. Column 0 is zero: the estimate itself."""
_SPLINE_NORMALS = NORMALS[8:]


@dataclass(frozen=True)
class Helm:
    """A movement of the rudder: when it began, and its size against the test's first."""

    time_s: float
    size: float
    lasts_s: float


@dataclass(frozen=True, eq=False)
class Smooth:
    """Row 0 is the estimate and the other rows are draws, on the even times `t`."""

    t: np.ndarray
    deg: np.ndarray
    deg_s: np.ndarray

    def at(self, time_s: float) -> np.ndarray:
        return value_at(self.t, self.deg, time_s)


def value_at(t: np.ndarray, rows: np.ndarray, time_s: float) -> np.ndarray:
    place = float(np.interp(time_s, t, np.arange(len(t))))
    i = min(int(place), len(t) - 2)
    return rows[:, i] + (place - i) * (rows[:, i + 1] - rows[:, i])


def weights(values: np.ndarray, step_deg: float) -> np.ndarray:
    """A reading that sits on one step of the scale repeats its rounding error: the repeats count for less."""
    starts = np.flatnonzero(np.abs(np.diff(values, prepend=np.inf)) > 1e-6 * step_deg)
    lengths = np.diff(starts, append=len(values))
    return np.repeat(np.sqrt(np.minimum(1, _MOST_REPEATS / lengths)), lengths)


def smooth(
    series: Series, t: np.ndarray, helms: Sequence[Helm], pace_s: float, peak_deg_s: float, kick: float = 1.0
) -> Smooth:
    """`pace_s` is how long the ship takes to answer. `kick` scales what the rudder does at once."""
    basis = _basis(t, helms, pace_s, _ACCELERATION * peak_deg_s / pace_s, kick)
    part = series.between(t[0], t[-1])
    level = float(part.v.mean()) if len(part) else 0.0
    table = _sparse(part, t, basis, level, kick) if is_slow(series) else _dense(series, t, basis, level)
    fitted = _solve(table).T @ basis + level
    return Smooth(t, fitted, slope(fitted, t[1] - t[0]))


def _dense(series: Series, t: np.ndarray, basis: np.ndarray, level: float) -> np.ndarray:
    """The basis beside the readings, in units of their noise. A first fit shows what that noise is like."""
    values, part = resample(series, t) - level, series.between(t[0], t[-1])
    step_deg = resolution(part)
    table, weight = np.vstack([basis, values]).T, weights(values, step_deg)[:, None]
    rounding_deg = rounding_error(step_deg) * min(1, part.period_s / (t[1] - t[0])) ** 0.5
    first_guess_deg = max(rounding_deg, white_noise(values))
    residual = values - _solve(table * (weight / first_guess_deg), draws=False)[:, 0] @ basis
    return whitener(table, residual, rounding_deg) * weight


def _sparse(part: Series, t: np.ndarray, basis: np.ndarray, level: float, kick: float) -> np.ndarray:
    """The same, at the readings' own times. What the rudder kicks, the sea kicks too."""
    rows = np.array([value_at(t, basis, time_s) for time_s in part.t]).reshape(len(part), len(basis))
    noise_deg = np.hypot(rounding_error(resolution(part)), _SPARSE_NOISE_DEG * kick**0.5)
    return np.column_stack([rows, part.v - level]) / noise_deg


def _basis(
    t: np.ndarray, helms: Sequence[Helm], pace_s: float, unit_deg_s2: float, kick: float
) -> np.ndarray:
    """A row for each spline coefficient: the angle that it causes, scaled so that their prior is a unit normal."""
    step_s, elapsed_s = t[1] - t[0], t - t[0]
    freedom, scale = _freedom(t, helms, pace_s, kick) * step_s, unit_deg_s2 * step_s**2
    pieces = _pieces(freedom, round(len(t) * step_s / (_KNOT_PACES * pace_s)), scale)
    # The last order only steadies her, by no set angle, so it has no plain answer.
    answers = [
        _PLAIN_ANSWER * helm.size * slope(_answer(t - helm.time_s, helm.lasts_s, fading * pace_s))
        for helm in helms[:-1]
        for fading in _FADING_PACES
    ]
    summed = scale * np.reshape(answers, (-1, len(t)))
    for _ in ("acceleration", "rate", "angle"):
        summed = summed.cumsum(axis=1) - summed / 2
    at_first = [np.full(len(t), _LEVEL_DEG), _RATE_DEG_S * elapsed_s, _BEND * unit_deg_s2 * elapsed_s**2]
    return np.vstack([*at_first, summed, pieces])


def _freedom(t: np.ndarray, helms: Sequence[Helm], pace_s: float, kick: float) -> np.ndarray:
    """Each second."""
    freedom = np.full(len(t), _QUIET_FREEDOM / pace_s)
    for helm in helms:
        since_s = t - helm.time_s
        answering = (since_s >= 0) * np.exp(-since_s.clip(0) / (_ANSWERING_PACES * pace_s))
        moving = (since_s >= -_EARLY_S) & (since_s <= helm.lasts_s + _LATE_S)
        freedom += helm.size**2 * _ANSWERING_FREEDOM / pace_s * answering
        freedom += (kick * helm.size) ** 2 * moving / (helm.lasts_s + _EARLY_S + _LATE_S)
    return freedom


def _pieces(freedom: np.ndarray, wanted: int, scale: float) -> np.ndarray:
    """A row for each piece of the spline: the angle, from an acceleration gained at each step by its freedom.

    Summed three times by the trapezium rule, a gain g at step j turns her g ((i − j)²/2 + 1/4) by a later step i,
    and g/8 by step j itself. So from the end of a piece on, its angle is a parabola in i.
    """
    count, density = min(_MAX_KNOTS, wanted, len(freedom)), np.cumsum(freedom**_KNOT_CROWDING)
    piece = ((density - density[0]) / (density[-1] - density[0]) * (count - 1e-6)).astype(int)
    gains = scale * freedom / np.sqrt(np.bincount(piece, freedom, count)[piece])
    step = np.arange(len(freedom))
    powers = np.array([np.ones(len(step)), step, step * step])
    terms = gains * np.array([powers[2] / 2 + 1 / 4, -powers[1], powers[0] / 2])
    parabolas = np.array([np.bincount(piece, each, count) for each in terms])
    angles = parabolas.T @ powers
    angles *= piece > np.arange(count)[:, None]
    so_far = terms.cumsum(axis=1) - (parabolas.cumsum(axis=1) - parabolas)[:, piece]
    angles[piece, step] = (so_far * powers).sum(axis=0) - gains / 8
    return angles


def _answer(since_s: np.ndarray, lasts_s: float, fading_s: float) -> np.ndarray:
    """The acceleration of a first-order ship: it builds while the rudder travels, and fades all along."""
    since_s = since_s.clip(0)
    return (
        (np.exp(-(since_s - lasts_s).clip(0) / fading_s) - np.exp(-since_s / fading_s)) * fading_s / lasts_s
    )


def _solve(table: np.ndarray, draws: bool = True) -> np.ndarray:
    """Coefficients for the last column from the others: the estimate, then the draws."""
    gram = table.T @ table
    size = len(gram) - 1
    gram.flat[:: size + 2] += 1
    precision = gram[:-1, :-1]
    shaken = gram[:-1, -1:] + (np.linalg.cholesky(precision) @ _SPLINE_NORMALS[:size] if draws else 0)
    return np.linalg.solve(precision, shaken)


def whitener(table: np.ndarray, residual: np.ndarray, floor_deg: float) -> np.ndarray:
    """Filter the rows so that noise like the residual's becomes white and of unit size.

    The spline has taken the slowest noise out of the residual, so white noise is added back first.
    """
    count, order = len(residual), _NOISE_ORDER
    covariance = np.array([residual[: count - lag] @ residual[lag:] for lag in range(order + 1)]) / count
    covariance[0] += _SLOW_NOISE_PART * covariance[0] + (_ROUNDING_PART * floor_deg) ** 2
    lags = np.abs(np.subtract.outer(np.arange(order), np.arange(order)))
    memory = np.linalg.solve(covariance[lags], covariance[1:])
    unforetold = np.append(-memory[::-1], 1) / np.sqrt(covariance[0] - memory @ covariance[1:])
    return np.hstack([table[:order].T / np.sqrt(covariance[0]), running_sum(table.T, unforetold)]).T
