"""What the instruments said during each test and its approach, as the fit of the day takes it."""

from collections.abc import Sequence

import numpy as np

from analysis.manoeuvring.delays import Ages
from analysis.manoeuvring.procedures import CIRCULAR_SET, sign_of
from analysis.manoeuvring.results import Readings, Stretch, TestResult
from analysis.manoeuvring.ship import Ship
from analysis.manoeuvring.signals import first_crossing, resolution, rounding_error, white_noise
from analysis.manoeuvring.slow_plug import is_slow
from analysis.manoeuvring.smoothing import weights
from analysis.manoeuvring.wind import sensed_wind
from analysis.track import Quantity, Series, Track
from analysis.units import M_S_PER_KN

APPROACH_LENGTHS = 2.5
"""As much of the approach as she still remembers at the start, in ship lengths run."""
_LEAST_APPROACH_S = 8.0
_WAKE_S = 4.0
"""After the swing is checked, the wheel has had no time to tell."""
_NEARLY_CHECKED = 0.15
"""Of her peak rate. Below it the counter-rudder may have been eased, and her drift may set her swinging again."""
_HEADING_DEG, _COG_DEG, _SOG_PART = 0.22, 0.55, 0.012
"""Added to each reading's own noise, for what no model follows. That lasts many readings, so it is counted large."""
_RUDDER_DEG, _STEERING_DEG = 0.6, 3.0
"""How closely a rudder indicator is to be followed in a test, and while she is being steered."""


def has_readings(test: TestResult) -> bool:
    """Whether it is one of the circular's, with a whole record of heading, COG and SOG."""
    return test.test in CIRCULAR_SET and test.valid and test.max_hdg_cog_deg is not None


def stretch(track: Track, ship: Ship, test: TestResult, every: Sequence[TestResult], ages: Ages) -> Stretch:
    assert test.end_s is not None
    start_s = test.start_s
    ended_s = max((each.end_s for each in every if each.end_s and each.end_s < start_s), default=-np.inf)
    names: tuple[Quantity, ...] = ("hdg_deg", "cog_deg", "sog_kn")
    heading, cog, sog = (_used(track, name, test) for name in names)
    first_s = max(start_s - APPROACH_LENGTHS * ship.length_time_s(), ended_s + _WAKE_S)
    first_s = min(heading.between(first_s, test.end_s).t[0], start_s - _LEAST_APPROACH_S)
    last_s = _helm_known_until_s(test)

    def taken(series: Series) -> Series:
        part = _each_second(series.between(first_s, last_s))
        return Series(part.t - start_s, part.v)

    turned, course, speed = map(taken, (heading, cog, sog))
    step_deg = resolution(heading.between(first_s, last_s))
    course_deg = course.v - 360 * round((course.v[0] - turned.v[0]) / 360)
    rudder = taken(track.merged("rudder_deg")) if test.rudder_deg is not None else Series()
    left = [each.between(ended_s - 15, ended_s + 15).v for each in (sog, cog)]
    return Stretch(
        first_s - start_s,
        last_s - start_s,
        Readings(turned.t, turned.v, weights(turned.v, step_deg) / _error(turned, _HEADING_DEG, step_deg)),
        Readings(course.t, course_deg, np.full(len(course), 1 / _error(course, _COG_DEG))),
        Readings(
            speed.t,
            speed.v * M_S_PER_KN,
            1 / (M_S_PER_KN * _error(speed, _SOG_PART * ship.speed_kn)) + 0 * speed.v,
        ),
        Readings(rudder.t, rudder.v, 1 / np.where(rudder.t < 0, _STEERING_DEG, _RUDDER_DEG)),
        first_s - ended_s if all(map(len, left)) else np.inf,
        left[0].mean() * M_S_PER_KN * np.exp(1j * np.radians(left[1].mean())) if all(map(len, left)) else 0j,
        sensed_wind(track, first_s, last_s),
        ages.known(heading, cog),
    )


def _helm_known_until_s(test: TestResult) -> float:
    """With no rudder data, the counter-rudder can be taken as held only while she is plainly still swinging."""
    assert test.end_s is not None and test.trace is not None
    if test.rudder_deg is not None:
        return test.end_s + _WAKE_S
    t, counter_s = test.start_s + test.trace.t, test.second_counter_s or test.counter_s or test.end_s
    towards = sign_of(test.side) * (-1 if test.second_counter_s else 1)
    rate, checking = towards * test.trace.rot_deg_min, (t >= counter_s) & (t <= test.end_s)
    slow_s = first_crossing(t[checking], -rate[checking], -_NEARLY_CHECKED * rate[checking].max(initial=0))
    return (slow_s or test.end_s) + _WAKE_S


def _used(track: Track, quantity: Quantity, test: TestResult) -> Series:
    """The source that the figures as run came from."""
    named = [each for each in track.feeds.get(quantity, ()) if each.source in test.sensors]
    return Track({quantity: tuple(named) or track.feeds[quantity]}).best(
        quantity, test.start_s, test.end_s or 0
    )


def _each_second(series: Series) -> Series:
    if series.period_s > 0.6:
        return series
    _, second, counts = np.unique(series.t // 1, return_inverse=True, return_counts=True)
    offsets_s = np.bincount(second, series.t - series.t[0]) / counts
    return Series(series.t[0] + offsets_s, np.bincount(second, series.v) / counts)


def _error(series: Series, unmodelled: float, step: float = 0.0) -> float:
    """Noise shows in the second differences, unless the readings are so far apart that her turning does."""
    quick = len(series) > 8 and not is_slow(series)
    noise = white_noise(series.v) if quick else unmodelled
    return float(np.hypot(max(noise, rounding_error(step)), unmodelled))
