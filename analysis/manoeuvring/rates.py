"""The time to reach each rate of turn."""

import numpy as np

from analysis.manoeuvring.results import Figure, RateTimes
from analysis.manoeuvring.smoothing import value_at

_RATE_STEP_DEG_MIN = 0.5


def rate_times(elapsed_s: np.ndarray, deg_s: np.ndarray, clear_s: float, start_error_s: float) -> RateTimes:
    """A draw that never reaches a rate counts as reaching it at the end, which widens the ±.

    Until `clear_s`, smoothing has carried nothing of the counter-rudder back into the rate.
    """
    if len(elapsed_s) < 2:
        return RateTimes(np.empty(0), np.empty(0), np.empty(0))
    reached = np.maximum.accumulate(60 * deg_s, axis=1)
    rates = np.arange(_RATE_STEP_DEG_MIN, reached[0, -1], _RATE_STEP_DEG_MIN)
    after = np.array([row.searchsorted(rates) for row in reached]).clip(1, len(elapsed_s) - 1)
    low, high = np.take_along_axis(reached, after - 1, 1), np.take_along_axis(reached, after, 1)
    times = elapsed_s[after - 1] + (elapsed_s[1] - elapsed_s[0]) * ((rates - low) / (high - low + 1e-9)).clip(
        0, 1
    )
    spread = 2 * np.sqrt(np.mean((times[1:] - times[0]) ** 2, axis=0))
    errors_s = np.sqrt(spread**2 + start_error_s**2 + (0.02 * times[0]) ** 2 + 0.5**2)
    highest = Figure.of(value_at(elapsed_s, reached, clear_s), 0.02 * reached[0, -1], 0.3)
    possibly_deg_min = reached[0, -1] + highest.error
    return RateTimes(rates, times[0], errors_s, highest.best, possibly_deg_min, spread)
