"""Faults of the sensors that can be mended: a sign wired in reverse, and single wild readings."""

from dataclasses import replace

import numpy as np

from analysis.manoeuvring.rudder import holds
from analysis.manoeuvring.slow_plug import is_slow
from analysis.text import Text, Words
from analysis.track import Quantity, Series, Track
from analysis.units import signed_deg, unwrapped_deg

_SPAN_S = 6.0
_CLEAR_DEG_MIN = 5.0
_SPIKE_DEG = 4.0


def reversed_sign(name: Words, source: str) -> Text:
    return Text(
        "{name} from {source} has its sign reversed against the heading; it was corrected.",
        "{name} de {source} trae el signo invertido respecto del rumbo; se corrigió.",
    ).format(name=name, source=source)


def with_signs_checked(track: Track) -> Track:
    heading = track.merged("hdg_deg")
    checks: tuple[tuple[Quantity, Words], ...] = (
        ("rot_deg_min", "ROT"),
        ("rudder_deg", Text("The rudder angle", "El ángulo de caña")),
        ("order_deg", Text("The rudder order", "La orden de caña")),
    )
    for quantity, name in checks:
        for series in track.feeds.get(quantity, ()):
            if (_rot_reversed if quantity == "rot_deg_min" else _rudder_reversed)(series, heading):
                feeds = tuple(
                    replace(each, v=-each.v) if each is series else each for each in track.feeds[quantity]
                )
                track = track.with_feeds(quantity, feeds, reversed_sign(name, series.source))
    return track


def without_spikes(track: Track) -> Track:
    """Drop each heading or course that leaps away and straight back, as no ship can."""
    quantities: tuple[Quantity, ...] = ("hdg_deg", "cog_deg")
    for quantity in quantities:
        # Seen only now and then, a rolling antenna's course leaps too; dropping it would make a gap.
        feeds = tuple(
            each if quantity == "cog_deg" and is_slow(each) else _despiked(each)
            for each in track.feeds.get(quantity, ())
        )
        dropped = sum(map(len, track.feeds.get(quantity, ()))) - sum(map(len, feeds))
        # A ship that lies still has a COG that leaps about, which is no fault to report.
        notes = [_SPIKES.format(n=dropped)] if quantity == "hdg_deg" else []
        track = track.with_feeds(quantity, feeds, *notes) if dropped else track
    return track


_SPIKES = Text("Wild heading readings left out: {n}.", "Lecturas de rumbo imposibles, omitidas: {n}.")


def _despiked(series: Series) -> Series:
    if not (np.abs(steps := np.diff(series.v)) > _SPIKE_DEG).any():
        return series
    steps = signed_deg(steps)
    leap = np.minimum(np.abs(steps[:-1]), np.abs(steps[1:]))
    wild = np.flatnonzero((leap > _SPIKE_DEG) & (np.abs(signed_deg(steps[:-1] + steps[1:])) < leap / 2)) + 1
    if not len(wild):
        return series
    return replace(series, t=np.delete(series.t, wild), v=unwrapped_deg(np.delete(series.v, wild)))


def _rate_deg_min(heading: Series, t: np.ndarray) -> np.ndarray:
    return (heading.at(t + _SPAN_S) - heading.at(t - _SPAN_S)) / (2 * _SPAN_S) * 60


def _rot_reversed(rot: Series, heading: Series) -> bool:
    rate = _rate_deg_min(heading, rot.t)
    turning = (np.abs(rate) > _CLEAR_DEG_MIN) & (np.abs(rot.v) > _CLEAR_DEG_MIN)
    return bool(turning.sum() >= 10 and np.mean(rate[turning] * rot.v[turning] < 0) > 0.8)


def _rudder_reversed(rudder: Series, heading: Series) -> bool:
    """Only a rudder held well over counts: an autopilot's small angles rightly oppose the yaw."""
    long = [hold for hold in holds(rudder) if abs(hold.angle_deg) >= 7 and hold.left_s - hold.reached_s >= 8]
    if not long:
        return False
    angle, over_s, left_s = np.array([(hold.angle_deg, hold.over_s, hold.left_s) for hold in long]).T
    gained = np.nan_to_num(np.sign(angle) * (_rate_deg_min(heading, left_s) - _rate_deg_min(heading, over_s)))
    return bool((gained < -_CLEAR_DEG_MIN).sum() > 2 * (gained > _CLEAR_DEG_MIN).sum())
