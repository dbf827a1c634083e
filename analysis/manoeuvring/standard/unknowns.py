"""All that the fit of a trial has to find, each as its usual value and its spread (one standard deviation).

The data move what they can tell. What they cannot stays at its usual value, and its spread goes into the ±:
those are the allowances. Every figure here is ours.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.manoeuvring.model import Coefficients
from analysis.manoeuvring.procedures import PROCEDURES
from analysis.manoeuvring.results import TestResult
from analysis.manoeuvring.ship import Ship
from analysis.manoeuvring.wind import PUSH_SHAPES, Wind
from analysis.units import M_S_PER_KN

Prior = tuple[float, float]
Values = dict[str, np.ndarray]
"""Each unknown by name, with a row for each guess and a column for each test."""

HULL = Coefficients(
    b=(1.5, 0.8), a1=(2.3, 1.0), a2=(0.05, 0.08), a3=(2.0, 2.5), a4=(0.05, 0.15), a5=(0.5, 0.7), c=(3.5, 1.5),
    q=(20, 30), q2=(8, 12), delta0=(0, 0.012), w=(0.2, 0.6), h=(0.3, 0.4), h2=(3, 3), z=(0.6, 0.5),
    k=(0.33, 0.1), e=(0.19, 0.08), d1=(0.68, 0.2), d2=(0.3, 1.0), d3=(3.5, 3.0), d4=(0.02, 0.04),
    m=(0.09, 0.025), n=(0.95, 0.35), n1=(0.015, 0.02), n2=(1.5, 0.7), g=(0.2, 0.12), g2=(0.18, 0.1),
    y=(0.3, 0.2), y2=(0, 0.06),
)  # fmt: skip
"""A middling ship, and how far others stray from her. `delta0` lets her own screw ask for 0.8° of helm."""
GEAR_DEG_S: Prior = (2.8, 0.6)
_FULL_SPEED_PART = 0.08
_CURRENT_M_S = 0.5
_CURRENT_CHANGE_M_S, _CURRENT_CHANGE_M_S2 = 0.025, 0.1 / 1800
"""A tidal stream is never quite the same in two places, and turns with the hours."""
_GYRO_DEG = 1.0
_PLUG_AGE_S: Prior = (0.4, 0.5)
"""A plug's heading may be up to a second or so older than its position, where nothing shows by how much."""
_KNOWN_AGE_S: Prior = (0.0, 0.2)
_POSITION_DAMPING_S: Prior = (0.0, 0.5)
_ANTENNA_M, _UNKNOWN_ANTENNA_LENGTHS = 2.0, 0.25
_PRESSED_DELAY_S: Prior = (1.0, 1.2)
"""From the Start press to the wheel."""
_FOUND_DELAY_S: Prior = (0.0, 2.0)
_DOUBTFUL_DELAY_S: Prior = (0.0, 10.0)
_COUNTER_DELAY_S: Prior = (0.8, 3.0)
_RUDDER_DEG = 0.25
"""How nearly a helmsman holds the angle ordered."""
_STEERING_DEG, _STEADYING_DEG = 2.5, 8.0
"""The rudder on a steady approach, and while she is being steadied after another test."""
STEERING_KNOTS = (1.0, 0.72, 0.48, 0.28, 0.12, 0.0)
"""The moments at which the approach's rudder is found, as parts of the approach before the start."""

SUSPECTS = {"position_damping_s": 8.0, "antenna_m": 40.0, "heading_age_s": 2.0, "rudder_deg": 6.0}
"""Unknowns that are nearly always as stated, with the spread that each gets once the data speak against that."""


@dataclass(frozen=True, eq=False)
class Unknowns:
    """A guess is a vector of departures from the usual, in spreads: the shared ones, then each test's own."""

    shared: dict[str, Prior]
    own: Sequence[dict[str, Prior]]

    @property
    def names(self) -> list[tuple[str, int | None]]:
        """Each place of a guess: the unknown, and its test if it has one."""
        own = [(name, test) for name in self.own[0] for test in range(len(self.own))]
        return [*((name, None) for name in self.shared), *own]

    @property
    def priors(self) -> np.ndarray:
        own = [each[name] for name in self.own[0] for each in self.own]
        return np.array([*self.shared.values(), *own]).T

    def values(self, guesses: np.ndarray) -> Values:
        usual, spread = self.priors
        found, count = usual + spread * guesses, len(self.shared)
        shared = np.repeat(found[:, :count].T[:, :, None], len(self.own), axis=2)
        own = found[:, count:].reshape(len(found), -1, len(self.own)).transpose(1, 0, 2).copy()
        return dict(zip([*self.shared, *self.own[0]], [*shared, *own], strict=True))

    def suspecting(self, name: str, test: int | None) -> "Unknowns":
        shared, own = dict(self.shared), [dict(each) for each in self.own]
        priors = shared if test is None else own[test]
        priors[name] = (priors[name][0], max(priors[name][1], SUSPECTS[name]))
        return Unknowns(shared, own)


def unknowns(ship: Ship, tests: Sequence[TestResult], wind: Wind) -> Unknowns:
    stated_m_s, placed = ship.speed_kn * M_S_PER_KN, ship.antenna_from_stern_m is not None
    age_known = all(test.stretch and test.stretch.age_known for test in tests)
    lags_s = [test.gps_lag_s for test in tests if test.gps_lag_s is not None and test.t_cog]
    shared: dict[str, Prior] = {
        **HULL._asdict(),
        "gear_deg_s": GEAR_DEG_S,
        "full_m_s": (stated_m_s, _FULL_SPEED_PART * stated_m_s),
        "north_m_s": (0, _CURRENT_M_S),
        "east_m_s": (0, _CURRENT_M_S),
        "gyro_deg": (0, _GYRO_DEG),
        "heading_age_s": _KNOWN_AGE_S if age_known else _PLUG_AGE_S,
        "position_damping_s": _POSITION_DAMPING_S,
        "velocity_damping_s": (float(np.mean(lags_s)), 0.4) if lags_s else (2.0, 3.0),
        "antenna_m": (
            ship.antenna_forward_m,
            _ANTENNA_M if placed else _UNKNOWN_ANTENNA_LENGTHS * ship.lpp_m,
        ),
        **{f"push_{index}": (0, wind.helm_spread_deg(ship.speed_kn)) for index in range(PUSH_SHAPES)},
    }
    middle_s = float(np.median([test.start_s for test in tests]))
    return Unknowns(shared, [_own(ship, test, wind, abs(test.start_s - middle_s)) for test in tests])


def _own(ship: Ship, test: TestResult, wind: Wind, apart_s: float) -> dict[str, Prior]:
    assert test.stretch is not None
    stretch, heading = test.stretch, test.stretch.heading
    # What is left of the last swing halves with about every length that she runs.
    unsettled = float(0.5 ** (stretch.rested_s / ship.length_time_s()))
    ranged_deg = float(np.ptp(np.append(heading.values[heading.t <= 0], heading.values[0])))
    steering_deg = max(_STEERING_DEG + _STEADYING_DEG * unsettled, ranged_deg)
    change_m_s = _CURRENT_CHANGE_M_S + _CURRENT_CHANGE_M_S2 * apart_s
    sensed = len(stretch.rudder.t) > 0
    angle: Prior = (test.rudder_deg or PROCEDURES[test.test].rudder_deg, 2.0 if sensed else _RUDDER_DEG)
    return {
        "first_hdg_deg": (float(heading.values[0]), 2.0),
        "first_rot_deg_min": (0, 2 + 4 * unsettled + ranged_deg),
        "first_drift_deg": (0, 0.7 + 6 * unsettled + 0.3 * ranged_deg),
        "first_speed_part": (1, 0.025),
        "engine_part": ((test.mark.speed_kn or ship.speed_kn) / ship.speed_kn, wind.speed_spread),
        "north_change_m_s": (0, change_m_s),
        "east_change_m_s": (0, change_m_s),
        **{f"steering_{index}": (0, steering_deg) for index in range(len(STEERING_KNOTS))},
        "delay_s": _delay_s(test),
        "counter_delay_s": _COUNTER_DELAY_S,
        "second_delay_s": _COUNTER_DELAY_S,
        "rudder_deg": angle,
    }


def _delay_s(test: TestResult) -> Prior:
    if any(finding.code == "start-doubtful" for finding in test.findings):
        return _DOUBTFUL_DELAY_S
    return _PRESSED_DELAY_S if test.mark.origin in ("pilot", "corrected") else _FOUND_DELAY_S
