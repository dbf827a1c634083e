"""What the ship's instruments said, as series in time."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from analysis.text import Text
from analysis.units import unwrapped_deg

Quantity = Literal[
    "hdg_deg",
    "cog_deg",
    "sog_kn",
    "rot_deg_min",
    "rudder_deg",
    "order_deg",
    "lat_deg",
    "lon_deg",
    "stw_kn",
    "true_wind_kn",
    "apparent_wind_kn",
    "apparent_wind_deg",
    "depth_m",
    "under_keel_m",
    "rpm",
    "true_wind_deg",
    "wind_from_deg",
]
"""Wind angles are where it comes from: clockwise from the bow, but for `wind_from_deg`, from true north."""
CIRCULAR: frozenset[Quantity] = frozenset(
    {"hdg_deg", "cog_deg", "lon_deg", "apparent_wind_deg", "true_wind_deg", "wind_from_deg"}
)
MAGNETIC_RANK = 9
MAGNETIC_HEADING = Text(
    "Heading is from a magnetic compass, which lags and errs in a turn.",
    "El rumbo viene de un compás magnético, que se atrasa y yerra en una caída.",
)
GAP_S = 5.0
"""A longer silence is a gap: nothing is interpolated across it."""


class Reading(NamedTuple):
    time_s: float
    quantity: Quantity
    value: float
    source: str


@dataclass(frozen=True)
class AisParticulars:
    """What the ship's AIS says of her. Often wrong, so only ever offered to the pilot."""

    name: str = ""
    loa_m: float | None = None
    beam_m: float | None = None
    antenna_from_stern_m: float | None = None


@dataclass(frozen=True, eq=False)
class Series:
    """One quantity from one source, in order of time. Circular quantities are unwrapped."""

    t: np.ndarray = field(default_factory=lambda: np.empty(0))
    v: np.ndarray = field(default_factory=lambda: np.empty(0))
    source: str = ""
    rank: int = 0
    """Lower is better."""

    def __len__(self) -> int:
        return len(self.t)

    @property
    def magnetic(self) -> bool:
        return self.rank == MAGNETIC_RANK

    @cached_property
    def period_s(self) -> float:
        steps_s = np.sort(self.t[1:] - self.t[:-1])
        return float(steps_s[len(steps_s) // 2]) if len(steps_s) else 1.0

    def between(self, from_s: float, to_s: float) -> "Series":
        first, last = self.t.searchsorted(from_s), self.t.searchsorted(to_s, "right")
        return Series(self.t[first:last], self.v[first:last], self.source, self.rank)

    def longest_gap_s(self, from_s: float, to_s: float) -> float:
        t = np.concatenate(([from_s], self.between(from_s, to_s).t, [to_s]))
        return float((t[1:] - t[:-1]).max())

    def mean(self, from_s: float, to_s: float) -> float | None:
        values = self.between(from_s, to_s).v
        return float(values.mean()) if len(values) else None

    def at(self, times_s: np.ndarray, gap_s: float = GAP_S) -> np.ndarray:
        """Interpolated values; NaN outside the series and inside its gaps."""
        if len(self) < 2:
            return np.full(len(times_s), np.nan)
        after = np.searchsorted(self.t, times_s).clip(1, len(self) - 1)
        values = np.interp(times_s, self.t, self.v, left=np.nan, right=np.nan)
        inside = (times_s > self.t[after - 1]) & (times_s < self.t[after])
        return np.where(inside & (self.t[after] - self.t[after - 1] > gap_s), np.nan, values)

    def held(self, times_s: np.ndarray, for_s: float) -> np.ndarray:
        """The last value received at each time; NaN once it is older than `for_s`."""
        if not len(self):
            return np.full(len(times_s), np.nan)
        last = np.searchsorted(self.t, times_s + 1e-4) - 1
        return np.where((last >= 0) & (times_s - self.t[last] <= for_s), self.v[last], np.nan)


@dataclass(frozen=True, eq=False)
class Track:
    """Every source of each quantity, best first."""

    feeds: Mapping[Quantity, tuple[Series, ...]]
    notes: tuple[Text, ...] = ()
    simulated: bool = False
    _merged: dict[Quantity, Series] = field(default_factory=dict, init=False, repr=False)

    def span_s(self) -> tuple[float, float] | None:
        every = [series for feeds in self.feeds.values() for series in feeds]
        if not every:
            return None
        return float(min(s.t[0] for s in every)), float(max(s.t[-1] for s in every))

    def best(self, quantity: Quantity, from_s: float, to_s: float) -> Series:
        """The one source to use over a whole period: the best with no gap, else the least broken."""
        feeds = self.feeds.get(quantity, ())
        if feeds and feeds[0].longest_gap_s(from_s, to_s) <= GAP_S:
            return feeds[0]
        return min(feeds, key=lambda s: max(GAP_S, s.longest_gap_s(from_s, to_s)), default=Series())

    def merged(self, quantity: Quantity) -> Series:
        """The best source, with the next ones filling its gaps; a compass never fills a gyro's."""
        if quantity not in self._merged:
            self._merged[quantity] = _merge(self.feeds.get(quantity, ()), quantity in CIRCULAR)
        return self._merged[quantity]

    def with_feeds(self, quantity: Quantity, feeds: tuple[Series, ...], *notes: Text) -> "Track":
        return Track({**self.feeds, quantity: feeds}, self.notes + notes, self.simulated)


def filling(better: Series, other: Series) -> np.ndarray:
    """Which of the other's readings lie in the better one's gaps. A compass never fills a gyro's."""
    if other.magnetic and not better.magnetic:
        return np.zeros(len(other), bool)
    edges = np.concatenate([[-np.inf], better.t, [np.inf]])
    after = np.searchsorted(edges, other.t)
    clear = np.minimum(other.t - edges[after - 1], edges[after] - other.t) > 0.5 * min(better.period_s, 1)
    return clear & (edges[after] - edges[after - 1] > GAP_S / 2)


def _merge(feeds: tuple[Series, ...], circular: bool) -> Series:
    if not feeds:
        return Series()
    merged = feeds[0]
    for other in feeds[1:]:
        if (fills := filling(merged, other)).any():
            t, v = np.append(merged.t, other.t[fills]), np.append(merged.v, other.v[fills])
            order = np.argsort(t)
            merged = replace(merged, t=t[order], v=unwrapped_deg(v[order]) if circular else v[order])
    return merged
