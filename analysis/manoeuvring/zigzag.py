"""The figures of a zigzag test, and of the passenger ship's time to 15°/min.

Those of the heading are read on the smoothed swing; then the GPS adds advance, T COG, drift and skid. Each ±
is the spread of the draws, with the errors named here that draws do not show. Those are ours, from the sweep.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import inf

import numpy as np

from analysis.manoeuvring import sway, validity
from analysis.manoeuvring.delays import ALLOWED_AGE_S, Ages
from analysis.manoeuvring.events import BASE_S, Leg, Outline, legs
from analysis.manoeuvring.procedures import PASSENGER_ROT_DEG_MIN
from analysis.manoeuvring.rates import rate_times
from analysis.manoeuvring.results import Figure, Finding, RateTimes, TestResult, Trace
from analysis.manoeuvring.ship import Ship
from analysis.manoeuvring.signals import blur, directions, first_crossing, integral, resample
from analysis.manoeuvring.slow_plug import as_sent
from analysis.manoeuvring.smoothing import Smooth, smooth, value_at
from analysis.manoeuvring.swing import Swing, trace_swing
from analysis.track import GAP_S, Series, Track
from analysis.units import signed_deg

_ROT_PART, _ROT_DEG_MIN = 0.015, 0.2
"""Smoothing rounds the peak of the rate."""
_OVERSHOOT_DEG, _HDG_COG_DEG = 0.1, 0.25
"""A gyro's and a GPS's own error through a turn."""
_ADVANCE_PART = 0.008
"""SOG comes in tenths of a knot."""
_ADVANCE_AT_DEG = 10.0
_CARRIED_BACK_PACES = 0.15
"""How far before the counter-rudder smoothing may have carried its effect."""
_COG_KICK = 5.0
"""The rudder moves an antenna's COG at once, as it swings the stern; it only bends the heading."""
_POSITIONS_BLUR_S = 5.0
_RUN_ON_S = 6.0
"""The passenger ship's test is fitted this far beyond its rate, and sought until about so long after its stop."""


def fit_zigzag(
    track: Track, ship: Ship, seen: Outline, sent: Track | None = None, ages: Ages | None = None
) -> "Zigzag | TestResult":
    """The test ready to be measured, or its void result if it was not carried through or has a gap.

    `sent` is the track before a slow plug's readings were filled in.
    """
    swings = legs(seen) if seen.procedure.reversals else _run_up(seen)
    if not swings:
        return validity.noting(seen.blank(), validity.unfinished(seen, track))
    checked_s = swings[-1].checked_s
    heading = track.best("hdg_deg", seen.start_s - BASE_S, checked_s)
    if gap := validity.gap("HDG", heading, seen.start_s - BASE_S, checked_s):
        return validity.noting(replace(seen.blank(), end_s=checked_s), gap)
    return Zigzag(track, ship, seen, heading, swings, sent, ages)


def _run_up(seen: Outline) -> list[Leg]:
    """The passenger ship's test, as a swing that ends a little after it has reached its rate."""
    during = (seen.t >= seen.start_s) & (seen.t < (seen.mark.stop_s or np.inf) + _RUN_ON_S)
    reached_s = first_crossing(seen.t[during], 60 * seen.deg_s[during], PASSENGER_ROT_DEG_MIN)
    if reached_s is None:
        return []
    end_s = min(reached_s + _RUN_ON_S, float(seen.t[-1]))
    return [Leg(1, end_s, end_s, timed=True)]


@dataclass(frozen=True, eq=False)
class Zigzag:
    """A test that waits only for the current, which takes its neighbours' approaches to find."""

    track: Track
    ship: Ship
    seen: Outline
    heading: Series
    swings: Sequence[Leg]
    sent: Track | None = None
    ages: Ages | None = None

    @cached_property
    def swing(self) -> Swing:
        return trace_swing(self.seen, self.heading, as_sent(self.sent, "hdg_deg", self.heading), self.swings)

    @property
    def start_s(self) -> float:
        return self.swing.start_s

    def smoothed_heading(self) -> Series:
        return Series(self.swing.t, self.swing.fit.deg[0])

    def result(self, flow: sway.Current | None, rested_s: float = inf) -> TestResult:
        """`rested_s` is the time since the test before was checked."""
        swing, end_s = self.swing, self.swing.legs[-1].checked_s
        return validity.noting(
            _with_gps(_from_heading(self), self, flow),
            validity.rough_heading((resample(self.heading, swing.t) - swing.fit.deg[0])[swing.until(end_s)]),
            validity.slow_plug(as_sent(self.sent, "hdg_deg", self.heading), self.seen.length_time_s),
            *validity.general(self.track, self.ship, self.seen, self.heading, end_s, flow, rested_s),
        )


def _from_heading(test: Zigzag) -> TestResult:
    seen, swing, blank = test.seen, test.swing, test.seen.blank()
    times = _rate_times(swing, swing.deg_s)
    result = replace(
        blank,
        start_s=swing.start_s,
        end_s=swing.legs[-1].checked_s,
        findings=blank.findings + swing.start_findings,
        sensors=tuple(filter(None, (test.heading.source, seen.helm.source if seen.holds else ""))),
        rudder_deg=swing.rudder_deg if seen.holds else None,
        t_hdg=times if seen.procedure.is_long else None,
        time_to_rot_15_s=times.at(PASSENGER_ROT_DEG_MIN),
    )
    if not seen.procedure.reversals:
        return result
    first, second = swing.legs[0], swing.legs[1] if len(swing.legs) > 1 else None
    overshoots, findings = zip(
        *(_overshoot(seen, swing, index) for index in range(len(swing.legs))), strict=True
    )
    peaks = 60 * swing.deg_s[:, swing.until(first.checked_s)].max(axis=1)
    result = replace(
        result,
        counter_s=first.counter_s,
        checked_s=first.checked_s,
        second_counter_s=second.counter_s if second else None,
        second_checked_s=second.checked_s if second else None,
        overshoot_deg=overshoots[0],
        second_overshoot_deg=overshoots[1] if second else None,
        max_rot_deg_min=Figure.of(peaks, _ROT_PART * peaks[0], _ROT_DEG_MIN),
    )
    return validity.noting(
        result, *findings, *validity.rudder_use(seen, swing.legs, swing.change_deg[0], swing.t)
    )


def _overshoot(seen: Outline, swing: Swing, index: int) -> tuple[Figure, Finding | None]:
    leg, moment, nominal_deg = swing.legs[index], swing.reversals[index], seen.procedure.change_deg
    t, change = swing.t, leg.towards * swing.change_deg
    furthest = change[:, (t >= leg.counter_s - 1) & (t <= leg.checked_s + 1)].max(axis=1)
    at_helm = value_at(t, change, moment.time_s)
    deg_s = abs(float(np.interp(moment.time_s, t, swing.deg_s[0])))
    late = Figure(float(at_helm[0]) - nominal_deg, moment.error_s * deg_s)
    finding = validity.counter_timing(late, seen.procedure, leg.timed)
    if leg.timed:
        return Figure.of(furthest - at_helm, late.error, _OVERSHOOT_DEG), finding
    # The definition takes the nominal heading, but the ± must hold what the helm really did.
    defined = Figure.of(furthest - nominal_deg, _OVERSHOOT_DEG)
    real = Figure.of(furthest - nominal_deg, late.error, _OVERSHOOT_DEG).widened(late.value)
    # A late helm only makes the real overshoot less than the defined one.
    return replace(real, leaning=min(2 * max(late.value, 0), real.error - defined.error)), finding


def _rate_times(swing: Swing, deg_s: np.ndarray) -> RateTimes:
    """Only rates reached before the counter-rudder count: it kicks an after antenna's COG onward."""
    helm = swing.reversals[0]
    building = np.flatnonzero(swing.until(min(swing.legs[0].counter_s, helm.time_s + helm.error_s)))
    clear_s = helm.time_s - helm.error_s - _CARRIED_BACK_PACES * swing.pace_s - swing.start_s
    return rate_times(swing.t[building] - swing.start_s, deg_s[:, building], clear_s, swing.start_error_s)


def _with_gps(result: TestResult, test: Zigzag, flow: sway.Current | None) -> TestResult:
    track, swing, procedure = test.track, test.swing, test.seen.procedure
    from_s, to_s = swing.start_s - BASE_S / 2, swing.legs[0].checked_s
    cog, sog = (track.best(name, from_s, to_s) for name in ("cog_deg", "sog_kn"))
    problem = validity.gps_problem(cog, sog, from_s, to_s) if procedure.reversals else None
    if problem or not procedure.reversals:
        return validity.noting(replace(result, trace=_trace(test, None, None)), problem)
    fit = _while_there_is(cog, swing.fit, to_s)
    speed, places = sway.speeds_m_s(sog, fit.t), sway.positions_m(track, fit.t)
    advance = _advance(swing, fit.t, speed) if procedure.test == "10-10" else None
    result = replace(result, sensors=(*result.sensors, cog.source), advance_m=advance)
    received = speed * np.exp(1j * np.radians(resample(cog, fit.t)))
    if places is None:
        return _with_course(
            result, test, cog, fit, speed, integral(received, fit.t), sway.UNKNOWN_LAG_S, flow
        )
    if lag := sway.gps_lag_s(fit.t, received, places):
        return _with_course(replace(result, gps_lag_s=lag.value), test, cog, fit, speed, places, lag, flow)
    # COG contradicts the positions. These alone still give a picture, but no figure.
    from_places = np.gradient(blur(places, _POSITIONS_BLUR_S), fit.t)[None, :]
    own = sway.through_water(test.ship, fit, from_places, Figure(0, 0), None)[0]
    return validity.noting(
        replace(result, trace=_trace(test, own, places)), validity.cog_disagrees(procedure.is_long)
    )


def _while_there_is(cog: Series, fit: Smooth, at_least_s: float) -> Smooth:
    """The fitted heading, cut where COG has a gap after the swing."""
    t = fit.t
    usable = np.isfinite(cog.between(t[0] - 2 * GAP_S, t[-1] + 2 * GAP_S).at(t)) | (t <= at_least_s)
    count = len(t) if usable.all() else int(np.argmin(usable))
    return Smooth(t[:count], fit.deg[:, :count], fit.deg_s[:, :count])


def _with_course(
    result: TestResult,
    test: Zigzag,
    cog: Series,
    fit: Smooth,
    speed_m_s: np.ndarray,
    antenna_m: np.ndarray,
    lag_s: Figure,
    flow: sway.Current | None,
) -> TestResult:
    swing, ship, sign = test.swing, test.ship, test.seen.sign
    sent = as_sent(test.sent, "cog_deg", cog)
    course = smooth(sent, fit.t, swing.helms, swing.pace_s, swing.peak_deg_s, _COG_KICK)
    swinging = swing.until(swing.legs[0].checked_s)[: len(fit.t)]
    # Only a long turn takes a figure from the sway, so only it needs the draws.
    rows = slice(None if test.seen.procedure.is_long else 1)
    age_s = 0.0 if (test.ages or Ages()).known(test.heading, cog) else ALLOWED_AGE_S
    own = sway.through_water(ship, fit, speed_m_s * directions(course.deg[rows]), lag_s, flow, age_s, rows)
    apart_deg = fit.deg[:, swinging] - course.deg[:, swinging]
    apart_deg += signed_deg(apart_deg[0]) - apart_deg[0]
    result = replace(
        result,
        max_hdg_cog_deg=Figure.of(np.abs(apart_deg).max(axis=1), _HDG_COG_DEG),
        cross_current_kn=flow.cross_kn if flow else None,
        trace=_trace(test, own[0], antenna_m),
    )
    if not test.seen.procedure.is_long:
        return result
    mark_s = swing.turned_s(test.seen.procedure.change_deg) or swing.legs[0].counter_s
    result = replace(
        result,
        t_cog=_rate_times(swing, sign * course.deg_s),
        drift_m=sway.drift_m(ship, own[:, swinging]),
        skid_m=sway.skid_m(ship, fit, own, sign, mark_s),
    )
    steady = (fit.t > mark_s - swing.pace_s) & (fit.t <= mark_s)
    return validity.noting(
        result, validity.impossible_pivot(sway.pivot_lengths(ship, fit, own, steady), ship)
    )


def _advance(swing: Swing, t: np.ndarray, speed_m_s: np.ndarray) -> Figure | None:
    times_s = [swing.turned_s(_ADVANCE_AT_DEG, row) for row in range(len(swing.change_deg))]
    if times_s[0] is None:
        return None
    run_m = integral(speed_m_s, t)
    draws = np.interp([each or swing.legs[0].checked_s for each in times_s], t, run_m) - np.interp(
        swing.start_s, t, run_m
    )
    return Figure.of(draws, swing.start_error_s * float(speed_m_s.max()), _ADVANCE_PART * draws[0])


def _trace(test: Zigzag, own: np.ndarray | None, antenna_m: np.ndarray | None) -> Trace:
    swing = test.swing
    t, base_deg, hdg_deg = swing.t, swing.base_deg, swing.fit.deg[0]

    def padded(values: np.ndarray | None) -> np.ndarray:
        known = np.empty(0, complex) if values is None else values
        return np.append(known, np.full(len(t) - len(known), np.nan * (1 + 1j)))

    midships = padded(antenna_m) - test.ship.antenna_forward_m * np.exp(1j * np.radians(hdg_deg))
    midships = (midships - np.interp(swing.start_s, t, midships)) * np.exp(-1j * np.radians(base_deg))
    return Trace(
        t - swing.start_s,
        base_deg % 360,
        hdg_deg - base_deg,
        resample(test.heading, t) - base_deg,
        60 * swing.fit.deg_s[0],
        test.track.merged("rudder_deg").between(t[0] - GAP_S, t[-1] + GAP_S).at(t),
        midships.real,
        midships.imag,
        np.abs(padded(own)),
        -np.degrees(np.angle(padded(own))),
    )
