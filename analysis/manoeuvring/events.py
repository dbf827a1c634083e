"""The moments of one test: its start, each counter-rudder, and when each swing was checked."""

from dataclasses import dataclass

import numpy as np

from analysis.manoeuvring import rudder
from analysis.manoeuvring.procedures import PROCEDURES, Mark, Procedure, side_of, sign_of
from analysis.manoeuvring.results import Finding, TestResult
from analysis.manoeuvring.ship import Ship
from analysis.manoeuvring.signals import blur, first_crossing, resample, slope
from analysis.text import Text
from analysis.track import GAP_S, Series, Track

APPROACH_S = 40.0
BASE_S = 10.0
PRESS_TOLERANCE_S = 5.0


@dataclass(frozen=True, eq=False)
class Outline:
    """A test seen roughly, before it is measured. `change_deg` counts towards the side of the test."""

    mark: Mark
    procedure: Procedure
    start_s: float
    sign: int
    sog_kn: float | None
    length_time_s: float
    t: np.ndarray
    change_deg: np.ndarray
    deg_s: np.ndarray
    helm: Series
    holds: tuple[rudder.Hold, ...]
    """The first helm order and each reversal after it; empty with no rudder data."""
    findings: tuple[Finding, ...]

    def blank(self) -> TestResult:
        """The result before anything is measured."""
        return TestResult(
            self.mark,
            self.procedure.test,
            side_of(self.sign),
            self.start_s,
            self.findings,
            sog_kn=self.sog_kn,
        )


def outline(track: Track, ship: Ship, mark: Mark, limit_s: float) -> Outline | None:
    """None if there is no heading at the mark. `limit_s` is where the next test starts."""
    procedure = PROCEDURES[mark.procedure]
    sog_kn = track.merged("sog_kn").mean(mark.start_s - BASE_S, mark.start_s + 1)
    length_time_s = ship.length_time_s(sog_kn if sog_kn and sog_kn > 1 else mark.speed_kn)
    lengths = 30 if procedure.reversals else 150
    heading = track.merged("hdg_deg").between(
        mark.start_s - 2 * APPROACH_S, min(limit_s, mark.start_s + lengths * length_time_s + 60)
    )
    if (
        len(heading.between(mark.start_s - BASE_S, mark.start_s + BASE_S)) < 2
        or heading.t[-1] < mark.start_s + 8
    ):
        return None
    t = np.arange(heading.t[0], heading.t[-1], 1.0)
    turned = blur(resample(heading, t), float(np.clip(0.12 * length_time_s, 1.5, 3.5)))
    start_s, helm, holds, findings = _start(track, mark, procedure, length_time_s, float(t[-1]))
    turned -= np.interp(start_s - BASE_S / 2, t, turned)
    moved = turned[(t > start_s) & (np.abs(turned) > 4)]
    sign = int(np.sign(moved[0])) if len(moved) else sign_of(mark.side or "starboard")
    if mark.side and sign != sign_of(mark.side) and procedure.rudder_deg:
        findings.append(Finding("side", "note", _OTHER_SIDE))
    return Outline(
        mark,
        procedure,
        start_s,
        sign,
        sog_kn,
        length_time_s,
        t,
        sign * turned,
        sign * slope(turned),
        helm,
        holds,
        tuple(findings),
    )


_RUDDER_GAP = Text(
    "The rudder data have a gap, so the helm orders were inferred from the motion.",
    "Los datos de caña tienen un corte; las órdenes se dedujeron del movimiento.",
)
_OTHER_SIDE = Text(
    "She turned to the other side than the one chosen; the side she took is reported.",
    "La nave cayó a la banda contraria a la elegida; se informa la banda real.",
)


def _start(
    track: Track, mark: Mark, procedure: Procedure, length_time_s: float, end_s: float
) -> tuple[float, Series, tuple[rudder.Hold, ...], list[Finding]]:
    helm = rudder.helm_series(track, mark.start_s - 5, min(end_s, mark.start_s + length_time_s))
    helm = helm.between(mark.start_s - 90, end_s)
    held = rudder.holds(helm) if procedure.rudder_deg else []
    near = [
        hold
        for hold in held
        if abs(hold.angle_deg) >= 0.45 * procedure.rudder_deg
        and hold.left_s - hold.reached_s >= 2
        and abs(hold.reached_s - mark.start_s) < 70
    ]
    # A press made late finds the counter-rudder nearer than the order itself.
    near = [
        hold
        for hold in near
        if not any(rudder.reverses(a, hold) and _alike(a, hold) for a in near if a.back_s < hold.over_s)
    ]
    if not near:
        return mark.start_s, helm, (), []
    first = min(
        near,
        key=lambda hold: abs(hold.reached_s - mark.start_s) - 0.3 * min(hold.left_s - hold.reached_s, 60),
    )
    chain = [first]
    for hold in held[held.index(first) + 1 :]:
        if not rudder.reverses(chain[-1], hold):
            break
        chain.append(hold)
    travel_s = abs(first.angle_deg) + 2  # enough to go across at 2°/s
    if helm.longest_gap_s(first.reached_s - travel_s / 2, min(end_s, first.left_s + travel_s)) > GAP_S:
        return mark.start_s, Series(), (), [Finding("rudder-gap", "note", _RUDDER_GAP)]
    order_s = rudder.began_s(helm, first)
    if mark.origin == "corrected" or abs(order_s - mark.start_s) <= PRESS_TOLERANCE_S:
        return mark.start_s, helm, tuple(chain), []
    moved = Text(
        "The rudder moved {seconds:+.0f} s from the Start press; the rudder's time is used.",
        "La caña se movió a {seconds:+.0f} s de Iniciar Prueba; se usa la hora de la caña.",
    ).format(seconds=order_s - mark.start_s)
    return order_s, helm, tuple(chain), [Finding("start-moved", "note", moved)]


def _alike(one: rudder.Hold, other: rudder.Hold) -> bool:
    return abs(one.angle_deg) > 0.7 * abs(other.angle_deg) and one.left_s - one.reached_s > 8


@dataclass(frozen=True)
class Leg:
    """One swing of a zigzag, towards `towards` (+1 for the side of the test)."""

    towards: int
    counter_s: float
    checked_s: float
    timed: bool
    """The counter-rudder's time is known, from the rudder or the pilot; else it is the nominal heading's."""


def legs(seen: Outline) -> list[Leg]:
    """The swings that were carried through, at most two."""
    found: list[Leg] = []
    nominal_deg, from_s = seen.procedure.change_deg, seen.start_s
    for number, towards in enumerate((1, -1)):
        later = seen.t >= from_s
        t, change, rate = seen.t[later], towards * seen.change_deg[later], towards * seen.deg_s[later]
        counter_s, timed = first_crossing(t, change, nominal_deg), True
        if number == 0 and seen.mark.counter_s is not None:
            counter_s = seen.mark.counter_s
        elif len(seen.holds) > number + 1:
            counter_s = rudder.left_s(seen.helm, seen.holds[number])
            steering = np.interp(counter_s, t, change) < 0.6 * nominal_deg
            if number == 1 and (
                steering or abs(seen.holds[2].angle_deg) < 0.6 * abs(seen.holds[0].angle_deg)
            ):
                break
        elif number == 1 and (seen.holds or seen.procedure.reversals < 2):
            break
        else:
            timed = False
        if counter_s is None or not from_s < counter_s < t[-1]:
            break
        checked_s = checked_at(t, rate, counter_s, seen.length_time_s)
        if checked_s is None:
            break
        found.append(Leg(towards, counter_s, checked_s, timed))
        from_s = checked_s
    return found


def checked_at(t: np.ndarray, deg_s: np.ndarray, counter_s: float, length_time_s: float) -> float | None:
    """When the bow stopped swinging: the rate reached zero, or all but reached it and crept on."""
    peak = deg_s[t <= counter_s + 5].max()
    slow = np.flatnonzero((t > counter_s) & (deg_s < 0.07 * peak))
    if not len(slow):
        return None
    for i in range(slow[0], len(t) - 1):
        if deg_s[i] <= 0 or deg_s[i + 1] >= deg_s[i] or t[i] - t[slow[0]] > 1.5 * length_time_s:
            return float(t[i])
    return float(t[-1]) if deg_s[-1] < 0.02 * peak else None
