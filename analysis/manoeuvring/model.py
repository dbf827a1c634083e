"""A ship's own manoeuvring model: a response model in rate of turn, drift angle and speed.

With s = U/L, r' = r/s, drift angle β, rudder δ and the loss of speed σ = (U0/U)² − 1, the rudder's force grows by
the part P = w σ + h β + h2 β² − z δ². Her stern slides outward at an angle α = β + 0.7 r', which takes some of the
rudder's angle of attack away. On a straight run that loss is part of c and a1, so only its growth stands in the
rudder's effect, f = (δ + δ0)(1 + P) − (y α + y2 |α|) P:

    dr/dt = s² (b f + c β − (a1 + a3 r'² + q β² + q2 β r') r' − a2 |r'| − a4 |β| − a5 β r')
    dβ/dt = s (k r' + e f − (d1 + d2 |β| + d3 β r') β − d4 |β|)
    dU/dt = s U (m σ − (n r' + n2 β + n1) β − (g δ − g2 r') f)

The cubic terms, as in Norrbin's model, let a ship that is unstable on a straight course settle in a turn.
δ0, h, y2, a2, a4, a5, d4 and n1 let port differ from starboard. There are no forces, masses or propeller in it:
every coefficient comes from her own trial.
"""

from dataclasses import dataclass, replace
from math import atan2, cos, hypot, radians, sin
from typing import Any, NamedTuple

import numpy as np

from analysis.manoeuvring.procedures import Side
from analysis.manoeuvring.ship import Ship
from analysis.text import Text

SPEED_RANGE = 0.25
TURN_RANGE = 1.5
"""Ours: a prediction may go this far beyond the tested speed, and this many times the tested turn."""
_RUDDER_LEVER = 0.7
"""In lengths: the flow meets the rudder as if it stood this far abaft midships (KVLCC2's lR' is 0.71)."""


class Coefficients(NamedTuple):
    """Floats, or arrays of them to run many trials at once."""

    b: Any
    a1: Any
    a2: Any
    a3: Any
    a4: Any
    h: Any
    c: Any
    q: Any
    delta0: Any
    w: Any
    k: Any
    d1: Any
    d2: Any
    e: Any
    m: Any
    n: Any
    g: Any
    z: Any = 0.0
    h2: Any = 0.0
    q2: Any = 0.0
    a5: Any = 0.0
    d3: Any = 0.0
    d4: Any = 0.0
    n1: Any = 0.0
    n2: Any = 0.0
    g2: Any = 0.0
    y: Any = 0.0
    y2: Any = 0.0


def rates(
    p: Coefficients, length_m: float, full_m_s: float, speed: Any, drift: Any, r: Any, rudder: Any
) -> tuple[Any, Any, Any]:
    """Of speed, drift angle and rate of turn; angles in radians."""
    s = speed / length_m
    rn, slowed, size = r / s, (full_m_s / speed) ** 2 - 1, abs(drift)
    both, inflow, helm = drift * rn, drift + _RUDDER_LEVER * rn, rudder + p.delta0
    growth = p.w * slowed + (p.h + p.h2 * drift) * drift - p.z * rudder * rudder
    effect = helm + (helm - p.y * inflow - p.y2 * abs(inflow)) * growth
    damping = p.a1 + p.a3 * rn * rn + p.q * drift * drift + p.q2 * both
    yaw = p.b * effect + p.c * drift - damping * rn - p.a2 * abs(rn) - p.a4 * size - p.a5 * both
    sway = p.k * rn + p.e * effect - (p.d1 + p.d2 * size + p.d3 * both) * drift - p.d4 * size
    surge = p.m * slowed - (p.n * rn + p.n2 * drift + p.n1) * drift - (p.g * rudder - p.g2 * rn) * effect
    return s * speed * surge, s * sway, s * s * yaw


State = tuple[Any, Any, Any, Any]
"""Heading, rate of turn, drift angle and speed."""


def stepped(p: Coefficients, length_m: float, full_m_s: Any, state: State, rudder: Any, dt: Any) -> State:
    """One step by the midpoint rule."""
    (heading, r, drift, speed), half = state, dt / 2
    gain, slide, dr = rates(p, length_m, full_m_s, speed, drift, r, rudder)
    middle_r = r + dr * half
    gain, slide, dr = rates(
        p, length_m, full_m_s, speed + gain * half, drift + slide * half, middle_r, rudder
    )
    return heading + middle_r * dt, r + dr * dt, drift + slide * dt, speed + gain * dt


@dataclass(frozen=True, eq=False)
class Overlay:
    """The model's heading over one test's, from its start."""

    test: str
    side: Side
    t: np.ndarray
    measured_deg: np.ndarray
    modelled_deg: np.ndarray

    @property
    def rms_deg(self) -> float:
        return float(np.sqrt(np.mean((self.measured_deg - self.modelled_deg) ** 2)))


@dataclass(frozen=True)
class Declined:
    reason: Text


@dataclass(frozen=True, eq=False)
class ShipModel:
    ship: Ship
    coefficients: Coefficients
    gear_deg_s: float
    speed_m_s: float
    """The speed that her engine gives on a straight course."""
    tested_speed_m_s: float
    rudders_deg: tuple[float, float]
    """The least and the most that were tested."""
    turn_deg: float
    sides: frozenset[Side]
    overlays: tuple[Overlay, ...]
    draws: tuple[Coefficients, ...] = ()
    """Ships that fit the trial as well, drawn very near her own coefficients."""
    draw_scale: float = 1.0
    """What a draw changes in a prediction, times this, is one draw of the prediction's error."""

    @property
    def rms_deg(self) -> float:
        return float(np.sqrt(np.mean([overlay.rms_deg**2 for overlay in self.overlays])))

    def at_speed(self, speed_m_s: float) -> "ShipModel":
        return replace(self, speed_m_s=speed_m_s)

    def rates(
        self, speed_m_s: float, drift: float, r: float, rudder_deg: float
    ) -> tuple[float, float, float]:
        return rates(
            self.coefficients, self.ship.lpp_m, self.speed_m_s, speed_m_s, drift, r, radians(rudder_deg)
        )

    def accelerations(
        self, u: float, v: float, r: float, rudder_deg: float, engine: float
    ) -> tuple[float, float, float]:
        """Of surge, sway and yaw, to drive the simulator. The model knows only the trial's engine setting."""
        speed, drift = hypot(u, v), atan2(-v, u)
        gain, slide, dr = self.rates(speed, drift, r, rudder_deg)
        return gain * cos(drift) + v * slide, -gain * sin(drift) - u * slide, dr

    def outside(self, side: Side, turn_deg: float, rudder_deg: float | None = None) -> Declined | None:
        """Why a request lies outside what was tested."""
        if side not in self.sides:
            return Declined(
                Text(
                    "No valid test turned her to that side.",
                    "En ninguna prueba válida cayó la nave a esa banda.",
                )
            )
        if abs(self.speed_m_s / self.tested_speed_m_s - 1) > SPEED_RANGE:
            reason = Text(
                "That speed is more than {part:.0f} % from the trial's.",
                "Esa velocidad difiere más de {part:.0f} % de la probada.",
            )
        elif turn_deg > TURN_RANGE * self.turn_deg:
            reason = Text(
                "The tests turned her {turn:.0f}° at most, too little to predict that turn.",
                "Las pruebas la hicieron caer {turn:.0f}° como máximo, muy poco para predecir esa caída.",
            )
        elif (
            rudder_deg is not None
            and not self.rudders_deg[0] / 2 - 0.5 <= rudder_deg <= self.rudders_deg[1] + 1
        ):
            reason = Text(
                "The tests cover {least:.0f}° to {most:.0f}° of rudder only.",
                "Las pruebas cubren solo de {least:.0f}° a {most:.0f}° de caña.",
            )
        else:
            return None
        return Declined(
            reason.format(
                part=100 * SPEED_RANGE,
                turn=self.turn_deg,
                least=self.rudders_deg[0] / 2,
                most=self.rudders_deg[1],
            )
        )
