"""What a test yields."""

from dataclasses import dataclass
from math import hypot, inf, sqrt
from typing import Literal

import numpy as np

from analysis.manoeuvring.procedures import Mark, Side
from analysis.manoeuvring.wind import Wind
from analysis.text import Text, Words, number

TABLE_RATES_DEG_MIN = (5, 10, 15, 17, 22, 30, 35, 40, 45)
"""Circular O-80/027, II.D."""


@dataclass(frozen=True)
class Figure:
    """A measured value, with a ± meant to hold the truth some 95 times in 100."""

    value: float
    error: float
    leaning: float = 0.0
    """So much of the ± lies below the value only."""

    @classmethod
    def of(cls, draws: np.ndarray, *other_errors: float) -> "Figure":
        """From an estimate and its draws, and errors that the draws do not show."""
        off = draws[1:] - draws[0]
        return cls(float(draws[0]), hypot(2 * sqrt(off @ off / len(off)), *other_errors))

    def widened(self, by: float) -> "Figure":
        return Figure(self.value, self.error + abs(by))

    @property
    def worst(self) -> float:
        """For every figure that is judged, more is worse."""
        return self.value + self.error - self.leaning

    @property
    def best(self) -> float:
        return self.value - self.error


def shown(figure: Figure | None, decimals: int = 1, unit: str = "") -> Words:
    if figure is None:
        return "—"
    error = max(figure.error, 10.0**-decimals)
    return Text("{v} ± {e}", "{v} ± {e}").format(
        v=number(figure.value, decimals), e=number(error, decimals, unit)
    )


@dataclass(frozen=True)
class Finding:
    """Something wrong with a test, and what to do. A `doubt` keeps any verdict from `ok`; `void` voids the test."""

    code: str
    level: Literal["note", "doubt", "void"]
    text: Text


@dataclass(frozen=True, eq=False)
class RateTimes:
    """The time to reach each rate of turn, up to the highest reached."""

    rates_deg_min: np.ndarray
    times_s: np.ndarray
    errors_s: np.ndarray
    surely_deg_min: float = inf
    """Above this, it is within the uncertainty that she never reaches the rate."""
    possibly_deg_min: float = 0.0
    """Up to this, it is within the uncertainty that she does."""
    noise_s: np.ndarray | None = None
    """The part of each ± that comes from this one instrument's noise."""

    def reaches(self, rate_deg_min: float) -> bool:
        return len(self.rates_deg_min) > 0 and rate_deg_min <= self.rates_deg_min[-1]

    def at(self, rate_deg_min: float) -> Figure | None:
        if not self.reaches(rate_deg_min):
            return None
        return Figure(
            *(
                float(np.interp(rate_deg_min, self.rates_deg_min, each))
                for each in (self.times_s, self.errors_s)
            )
        )

    def parts_s(self, rates_deg_min: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """At those rates: the time, the part of its ± that another instrument may share, and the noise."""
        noise_s = 0 * self.errors_s if self.noise_s is None else self.noise_s
        times_s, errors_s, own_s = (
            np.interp(rates_deg_min, self.rates_deg_min, each)
            for each in (self.times_s, self.errors_s, noise_s)
        )
        return times_s, np.sqrt(np.maximum(errors_s**2 - own_s**2, 0)), own_s

    def soonest_s(self, rate_deg_min: float) -> float:
        """The least time that the ± allows. No rate comes sooner than a lower one, however wide its own ±."""
        if not len(self.rates_deg_min) or rate_deg_min > max(self.rates_deg_min[-1], self.possibly_deg_min):
            return inf
        return float(
            np.interp(rate_deg_min, self.rates_deg_min, np.maximum.accumulate(self.times_s - self.errors_s))
        )


def leads_s(
    by_hdg: RateTimes, by_cog: RateTimes, rates_deg_min: np.ndarray, cog_weight: float
) -> tuple[np.ndarray, np.ndarray]:
    """The lead to rates that both reach, and its ±. A gyro's noise and a GPS's are apart, so they add as squares."""
    hdg, cog = (
        weight * np.array(times.parts_s(rates_deg_min))
        for times, weight in ((by_hdg, 1 - cog_weight), (by_cog, cog_weight))
    )
    return hdg[0] + cog[0], np.sqrt((hdg[1] + cog[1]) ** 2 + hdg[2] ** 2 + cog[2] ** 2)


@dataclass(frozen=True, eq=False)
class Trace:
    """A test as time series, for pictures and for the ship's model. Starboard is positive; NaN is unknown."""

    t: np.ndarray
    """Seconds from the start."""
    base_deg: float
    change_deg: np.ndarray
    raw_change_deg: np.ndarray
    rot_deg_min: np.ndarray
    rudder_deg: np.ndarray
    ahead_m: np.ndarray
    """Midships, over the ground, along the base heading from where it was at the start."""
    across_m: np.ndarray
    speed_m_s: np.ndarray
    """Of midships, through the water."""
    drift_deg: np.ndarray


@dataclass(frozen=True, eq=False)
class Readings:
    """In seconds from the test's start, each with the weight of one over its error."""

    t: np.ndarray
    values: np.ndarray
    weights: np.ndarray


@dataclass(frozen=True, eq=False)
class Stretch:
    """One test and its approach, as the instruments gave them."""

    from_s: float
    to_s: float
    heading: Readings
    cog: Readings
    sog: Readings
    """In m/s."""
    rudder: Readings
    rested_s: float
    """From the end of the test before, to `from_s`; infinite for the first."""
    left_m_s: complex
    """Her velocity over the ground when the test before ended."""
    wind: Wind | None
    age_known: bool
    """Heading and position are known to be of the same moment."""


@dataclass(frozen=True, eq=False)
class Cause:
    """One thing that the day did, and the standard test with that alone put back."""

    key: str
    words: Text
    alone: "TestResult"


@dataclass(frozen=True, eq=False)
class TestResult:
    """The figures as run. One of None was not measured."""

    __test__ = False

    mark: Mark
    test: str
    side: Side
    start_s: float
    findings: tuple[Finding, ...] = ()
    sensors: tuple[str, ...] = ()
    counter_s: float | None = None
    checked_s: float | None = None
    second_counter_s: float | None = None
    second_checked_s: float | None = None
    end_s: float | None = None
    rudder_deg: float | None = None
    sog_kn: float | None = None
    overshoot_deg: Figure | None = None
    second_overshoot_deg: Figure | None = None
    advance_m: Figure | None = None
    max_rot_deg_min: Figure | None = None
    max_hdg_cog_deg: Figure | None = None
    drift_m: Figure | None = None
    skid_m: Figure | None = None
    time_to_rot_15_s: Figure | None = None
    transfer_m: Figure | None = None
    tactical_diameter_m: Figure | None = None
    track_reach_m: Figure | None = None
    head_reach_m: Figure | None = None
    cross_current_kn: float | None = None
    """Towards starboard of the base heading."""
    gps_lag_s: float | None = None
    current_corrected: bool = False
    t_hdg: RateTimes | None = None
    t_cog: RateTimes | None = None
    trace: Trace | None = None
    stretch: Stretch | None = None
    standard: "TestResult | None" = None
    """The same test run alone, from a straight course at the stated speed, with a prompt helm, in calm deep water."""
    no_standard: Text | None = None
    """Why that could not be estimated."""
    day: tuple[Cause, ...] = ()

    @property
    def valid(self) -> bool:
        return all(finding.level != "void" for finding in self.findings)

    @property
    def assumed(self) -> bool:
        """Which test it is was told from the motion alone."""
        return self.mark.origin == "motion"

    def figure(self, name: str, rate_deg_min: float = 0, cog_weight: float = 0) -> Figure | None:
        """One of `FIGURE_NAMES`, or `lead_s` to a rate."""
        return self.lead_s(rate_deg_min, cog_weight) if name == "lead_s" else getattr(self, name)

    def lead_s(self, rate_deg_min: float, cog_weight: float) -> Figure | None:
        by_hdg, by_cog = self.t_hdg, self.t_cog
        if not (by_hdg and by_cog and by_hdg.reaches(rate_deg_min) and by_cog.reaches(rate_deg_min)):
            return None
        return Figure(*map(float, leads_s(by_hdg, by_cog, np.array(rate_deg_min), cog_weight)))


FIGURE_NAMES = (
    "overshoot_deg",
    "second_overshoot_deg",
    "advance_m",
    "max_rot_deg_min",
    "max_hdg_cog_deg",
    "drift_m",
    "skid_m",
    "time_to_rot_15_s",
    "transfer_m",
    "tactical_diameter_m",
    "track_reach_m",
    "head_reach_m",
)
