"""How the hull slides: the current, the GPS's lag, the drift angle, drift and skid."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.manoeuvring.events import APPROACH_S
from analysis.manoeuvring.procedures import SETTLED_DEG
from analysis.manoeuvring.results import Figure
from analysis.manoeuvring.ship import Ship
from analysis.manoeuvring.signals import blur, directions, integral, resample, slope, trend
from analysis.manoeuvring.smoothing import NORMALS, Smooth
from analysis.track import GAP_S, Series, Track
from analysis.units import M_S_PER_KN, metres_per_degree

_ALL = slice(None)
_SAME_WATER_WITHIN_S = 2400.0
_SET_ERROR_M_S = 0.025
"""Of a cross-set seen on an approach: the ship is never quite free of her own sway."""
_TREND_NOISE_M_S2 = 0.001
UNSEEN_CURRENT_KN = 0.5
"""Ours: the ± given to a current along the base heading when nothing shows it."""
UNKNOWN_LAG_S = Figure(0, 5)
"""Ours: for a GPS whose positions we lack, and so whose damping we cannot see."""

# Velocities and positions are complex: north + i east, so that an angle is a bearing.


@dataclass(frozen=True)
class Approach:
    time_s: float
    hdg_deg: float
    cross_m_s: float
    """Her set to starboard."""
    error_m_s: float


def approach(track: Track, ship: Ship, start_s: float, smoothed: Series | None = None) -> Approach | None:
    """`smoothed` is the heading as fitted, which knows a whole-degree base heading better than its readings do."""
    heading, cog, sog = (
        track.best(name, start_s - APPROACH_S, start_s) for name in ("hdg_deg", "cog_deg", "sog_kn")
    )
    t = cog.between(start_s - APPROACH_S, start_s).t
    hdg_deg, cog_deg, sog_kn = (
        each.between(start_s - 60, start_s + 10).at(t) for each in (smoothed or heading, cog, sog)
    )
    cross = sog_kn * M_S_PER_KN * np.sin(np.radians(cog_deg - hdg_deg))
    known = np.isfinite(cross)
    if known.sum() < 4:
        return None
    # What is left of her last turn's sway dies away in about a ship's length, and shows as a trend in the set.
    gain = trend(t[known], cross[known])
    fading_m_s = np.sign(gain) * max(0.0, abs(gain) - _TREND_NOISE_M_S2) * 1.3 * ship.length_time_s()
    set_m_s = float(cross[known].mean() + fading_m_s)
    return Approach(
        start_s, float(hdg_deg[known].mean()), set_m_s, float(np.hypot(_SET_ERROR_M_S, 0.4 * fading_m_s))
    )


@dataclass(frozen=True, eq=False)
class Current:
    draws_m_s: np.ndarray
    cross_kn: float

    @property
    def speed_kn(self) -> float:
        return float(abs(self.draws_m_s[0])) / M_S_PER_KN

    @property
    def least_kn(self) -> float:
        return Figure.of(np.abs(self.draws_m_s) / M_S_PER_KN).best


def current(own: Approach | None, every: Sequence[Approach], track: Track) -> Current | None:
    """The set across the base heading is seen on the approach. That along it, which becomes a cross-set
    once she has turned, is seen on the other tests' approaches, or else by the speed log."""
    if own is None:
        return None
    others = [each for each in every if 0 < abs(each.time_s - own.time_s) < _SAME_WATER_WITHIN_S]
    turned = np.radians([each.hdg_deg - own.hdg_deg for each in others])
    # On a heading turned by a, the cross-set is cross × cos a − along × sin a.
    unexplained = np.array([each.cross_m_s for each in others]) - own.cross_m_s * np.cos(turned)
    leverage = float(np.sum(np.sin(turned) ** 2))
    sog_kn, stw_kn = (
        track.merged(name).mean(own.time_s - APPROACH_S, own.time_s) for name in ("sog_kn", "stw_kn")
    )
    along_m_s, error_m_s = 0.0, UNSEEN_CURRENT_KN / 2 * M_S_PER_KN
    if leverage > 0.3:
        along_m_s = float(-np.sin(turned) @ unexplained) / leverage
        scatter = float(np.mean((unexplained + along_m_s * np.sin(turned)) ** 2))
        error_m_s = (
            float(np.mean([each.error_m_s**2 for each in others])) / min(leverage, 1) + scatter
        ) ** 0.5
    elif sog_kn is not None and stw_kn is not None:
        along_m_s = (sog_kn - stw_kn) * M_S_PER_KN
    draws = along_m_s + error_m_s * NORMALS[0] + 1j * (own.cross_m_s + own.error_m_s * NORMALS[1])
    return Current(draws * np.exp(1j * np.radians(own.hdg_deg)), own.cross_m_s / M_S_PER_KN)


def positions_m(track: Track, t: np.ndarray) -> np.ndarray | None:
    """The antenna's places, from the first; None if there is a gap in them."""
    lat, lon = (track.best(name, t[0], t[-1]) for name in ("lat_deg", "lon_deg"))
    if max(lat.longest_gap_s(t[0], t[-1]), lon.longest_gap_s(t[0], t[-1])) > GAP_S:
        return None
    lat_deg, lon_deg = resample(lat, t), resample(lon, t)
    north_m, east_m = metres_per_degree(float(lat_deg.mean()))
    return (lat_deg - lat_deg[0]) * north_m + 1j * (lon_deg - lon_deg[0]) * east_m


def gps_lag_s(t: np.ndarray, velocity: np.ndarray, places_m: np.ndarray) -> Figure | None:
    """How far COG and SOG lag the positions; None if they do not describe the same track at all.

    A receiver that damps its velocity by a time τ leaves the integral of it behind by τ × velocity.
    """
    behind_m = places_m - integral(velocity, t)
    behind_m, swing = behind_m - behind_m.mean(), velocity - velocity.mean()
    lag_s = float(np.clip(np.vdot(swing, behind_m).real / (np.vdot(swing, swing).real + 1e-9), -2, 30))
    left_m = np.sqrt(np.mean(np.abs(behind_m - lag_s * swing) ** 2))
    if left_m > 6 + 0.006 * np.abs(velocity).mean() * (t[-1] - t[0]):
        return None
    return Figure(lag_s, 0.2 + 0.05 * abs(lag_s) + min(10.0, 0.6 * float(left_m / (np.std(velocity) + 1e-9))))


def through_water(
    ship: Ship,
    heading: Smooth,
    velocity: np.ndarray,
    lag_s: Figure,
    flow: Current | None,
    age_s: float = 0.0,
    rows: slice = _ALL,
) -> np.ndarray:
    """Surge + i sway of midships, for each draw, from the antenna's velocity over the ground.

    `age_s` is how far apart in time heading and position may be. `rows` picks the draws.
    """
    normals, deg_s = NORMALS[:, rows, None], heading.deg_s[rows]
    hdg_deg = heading.deg[rows] + age_s / 2 * normals[4] * deg_s
    step_s = heading.t[1] - heading.t[0]
    lags_s = lag_s.value + lag_s.error / 2 * normals[2]
    undamped = velocity + lags_s * slope(velocity, step_s)
    in_water = undamped - (flow.draws_m_s[rows, None] if flow else 0)
    # An antenna whose place is not known may be anywhere along her.
    forward_m = (
        ship.antenna_forward_m + (0.2 * ship.lpp_m if ship.antenna_from_stern_m is None else 1.5) * normals[3]
    )
    own = in_water * directions(-hdg_deg) - 1j * forward_m * np.radians(deg_s)
    return blur(own, max(1.5, 0.07 * ship.length_time_s()) / step_s)


def drift_m(ship: Ship, own: np.ndarray) -> Figure:
    draws = ship.lpp_m * np.abs(own.imag / np.abs(own)).max(axis=1)
    return Figure.of(draws, 0.025 * draws[0])


def pivot_lengths(ship: Ship, heading: Smooth, own: np.ndarray, steady: np.ndarray) -> Figure | None:
    """How far ahead of midships she does not slide at all, over the `steady` part of a turn."""
    if not steady.any():
        return None
    return Figure.of(
        -own.imag[:, steady].mean(axis=1) / np.radians(heading.deg_s[:, steady].mean(axis=1)) / ship.lpp_m
    )


def skid_m(ship: Ship, heading: Smooth, own: np.ndarray, sign: int, from_s: float) -> Figure | None:
    """None if the record ends while the stern is still sliding."""
    outward = -sign * (own.imag - np.radians(heading.deg_s) * ship.lpp_m / 2)
    settled = np.maximum.accumulate(
        (outward < np.tan(np.radians(SETTLED_DEG)) * own.real) & (heading.t > from_s), axis=1
    )
    if not settled[0, -1]:
        return None
    step_s = heading.t[1] - heading.t[0]
    counted = np.clip((heading.t - from_s) / step_s + 0.5, 0, 1) * ~settled
    draws = (outward * counted).sum(axis=1) * step_s
    return Figure.of(draws, 0.03 * draws[0])


def speeds_m_s(sog: Series, t: np.ndarray) -> np.ndarray:
    return blur(resample(sog, t), 3 / (t[1] - t[0])) * M_S_PER_KN
