"""What makes a test doubtful or void, and what to do about it.

The trial conditions are IMO MSC.137(76)'s. Every other threshold here is ours.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal

import numpy as np

from analysis.manoeuvring.events import BASE_S, PRESS_TOLERANCE_S, Leg, Outline
from analysis.manoeuvring.helm_fit import Moment
from analysis.manoeuvring.procedures import SETTLED_DEG, Procedure
from analysis.manoeuvring.results import Figure, Finding, TestResult
from analysis.manoeuvring.rudder import timing_error_s
from analysis.manoeuvring.ship import Conditions, Ship
from analysis.manoeuvring.signals import resolution, trend
from analysis.manoeuvring.slow_plug import is_slow
from analysis.manoeuvring.sway import Current
from analysis.manoeuvring.wind import BEAUFORT_KN, sensed_wind
from analysis.text import Text
from analysis.track import GAP_S, MAGNETIC_HEADING, Series, Track

LEAST_DEPTH_DRAUGHTS, MOST_BEAUFORT, MOST_SEA_STATE = 4.0, 5, 4
# Each pair: beyond the first a test gets a warning, and beyond the second it is void.
APPROACH_ROT_DEG_MIN = (2.0, 5.0)
SPEED_OFF = (0.10, 0.25)
_STEADYING_ROT_DEG_MIN = (2.0, 10.0)
_SPEED_NOT_REGAINED = (0.10, 0.45)
"""These two stand in after a short rest: the standard figures take out what is left of the test before."""
RUDDER_OFF_DEG = (1.5, 3.0)
ROUGH_HEADING_DEG = (2.0, 4.0)
CURRENT_KN = (1.0, 2.5)
_RPM_DROP = 0.10
_UNCHECKED_PRESS_S = 1.5
_STEADYING_LENGTHS, _REGAINING_LENGTHS = 3.0, 20.0
"""A rest is short until she has run so far: for her heading, and for her speed."""
PIVOT_LENGTHS = (0.22, 0.68)
"""No hull in a steady turn pivots outside this, ahead of midships. The simulator's lie between 0.35 and 0.55."""
SLOW_PLUG_LENGTHS = 0.25
"""With fewer readings than one in this much of her length run, the helm cannot be checked against the motion."""

Level = Literal["note", "doubt", "void"]


def noting(result: TestResult, *findings: Finding | None) -> TestResult:
    found = tuple(filter(None, findings))
    return replace(result, findings=result.findings + found) if found else result


def _finding(code: str, level: Level, en: str, es: str, **values: object) -> Finding:
    return Finding(code, level, Text(en, es).format(**values))


def _level(value: float, limits: tuple[float, float]) -> Level | None:
    return "void" if value > limits[1] else "note" if value > limits[0] else None


NO_HEADING = _finding(
    "no-heading", "void",
    "There is no heading at this test's start. Check its time and the gyro's connection, and repeat the test.",
    "No hay rumbo al inicio de esta prueba. Revise su hora y la conexión del giro, y repita la prueba.",
)  # fmt: skip


def gap(name: str, series: Series, from_s: float, to_s: float) -> Finding | None:
    seconds = series.longest_gap_s(from_s, to_s)
    if seconds <= GAP_S:
        return None
    return _finding(
        "gap", "void",
        "{name} has a gap of {seconds:.0f} s. Secure the cable and repeat the test.",
        "{name} tiene un corte de {seconds:.0f} s. Asegure el cable y repita la prueba.",
        name=name, seconds=seconds,
    )  # fmt: skip


def gps_problem(cog: Series, sog: Series, from_s: float, to_s: float) -> Finding | None:
    if len(cog.between(from_s, to_s)) and len(sog.between(from_s, to_s)):
        return gap("COG", cog, from_s, to_s) or gap("SOG", sog, from_s, to_s)
    return _finding(
        "no-gps", "note",
        "There is no COG and SOG, so advance, lead and drift were not measured. Connect a GPS or the pilot plug.",
        "No hay COG ni SOG: no se midió avance, adelanto ni derrape. Conecte un GPS o el pilot plug.",
    )  # fmt: skip


def cog_disagrees(needed: bool) -> Finding:
    return _finding(
        "cog-disagrees", "void" if needed else "note",
        "COG does not agree with the track of the positions, so no figure was taken from it. Use another GPS.",
        "El COG no concuerda con la trayectoria de las posiciones: no se tomó ninguna cifra de él. Use otro GPS.",
    )  # fmt: skip


def rough_heading(residual_deg: np.ndarray) -> Finding | None:
    """The readings less the smooth swing: a jump of the gyro, two gyros under one name, or a heavy sea."""
    largest_deg = float(np.abs(residual_deg).max(initial=0))
    if largest_deg <= ROUGH_HEADING_DEG[0]:
        return None
    return _finding(
        "rough-heading", "void" if largest_deg > ROUGH_HEADING_DEG[1] else "doubt",
        "The heading jumps up to {deg:.1f}° about the swing. Check the gyro, or repeat in calmer water.",
        "El rumbo salta hasta {deg:.1f}° en torno a la caída. Revise el giro, o repita en aguas más calmas.",
        deg=largest_deg,
    )  # fmt: skip


def slow_plug(heading: Series, length_time_s: float) -> Finding | None:
    if not is_slow(heading):
        return None
    return _finding(
        "slow-plug", "doubt" if heading.period_s > SLOW_PLUG_LENGTHS * length_time_s else "note",
        "Heading came only every {seconds:.0f} s, so the ± is wider. Use a port that sends every second, or the gyro.",
        "El rumbo llegó solo cada {seconds:.0f} s, lo que amplía el ±. Use un puerto que transmita cada segundo, o el giro.",
        seconds=heading.period_s,
    )  # fmt: skip


def impossible_pivot(pivot_lengths: Figure | None, ship: Ship) -> Finding | None:
    if pivot_lengths is None or ship.antenna_from_stern_m is None:
        return None
    if pivot_lengths.best <= PIVOT_LENGTHS[1] and pivot_lengths.worst >= PIVOT_LENGTHS[0]:
        return None
    causes = Text(
        "the GPS damps its positions, or the antenna is further aft than stated",
        "el GPS amortigua sus posiciones, o la antena está más a popa de lo indicado",
    )
    if pivot_lengths.value < PIVOT_LENGTHS[0]:
        causes = Text(
            "the antenna is further forward than stated, or the heading comes late",
            "la antena está más a proa de lo indicado, o el rumbo llega atrasado",
        )
    return _finding(
        "pivot", "doubt",
        "No hull drifts like that: she would pivot {lengths:.2f} lengths ahead of midships. Either {causes}.",
        "Ningún casco derrapa así: pivotaría {lengths:.2f} esloras a proa del centro. O bien {causes}.",
        lengths=pivot_lengths.value, causes=causes,
    )  # fmt: skip


def unfinished(seen: Outline, track: Track) -> Finding:
    until_s = min(seen.mark.stop_s or np.inf, float(seen.t[-1]))
    return gap("HDG", track.merged("hdg_deg"), seen.start_s, max(until_s, seen.start_s)) or _finding(
        "unfinished", "void",
        "This is not a whole {test}: she turned {degrees:.0f}° before it ended. Repeat it, or correct its kind.",
        "No es una prueba {test} completa: la nave cayó {degrees:.0f}° antes de terminar. Repítala o corrija su tipo.",
        test=seen.procedure.title, degrees=float(seen.change_deg[seen.t <= max(until_s, seen.t[0])].max()),
    )  # fmt: skip


def start_doubt(seen: Outline, onset: Moment | None) -> tuple[float, tuple[Finding, ...]]:
    """The ± of the start, in seconds. A press can be checked only against the motion."""
    if onset is None:
        return timing_error_s(seen.helm), ()
    if seen.mark.origin == "motion":
        return onset.error_s, ()
    late_s = seen.start_s - onset.time_s
    if late_s > PRESS_TOLERANCE_S and _still_swinging(seen, onset.time_s):
        return _UNCHECKED_PRESS_S, ()
    if abs(late_s) <= max(PRESS_TOLERANCE_S, 1.5 * onset.error_s) + (2 if late_s < 0 else 0):
        return max(0.5, late_s - onset.error_s / 2), ()
    return abs(late_s), (
        _finding(
            "start-doubtful", "doubt" if late_s > 0 else "note",
            "The motion puts the helm order {seconds:+.0f} s from the Start press. Move the start in Replay, or repeat.",
            "El movimiento sitúa la orden a {seconds:+.0f} s de Iniciar Prueba. Mueva el inicio en Reproducir, o repita.",
            seconds=-late_s,
        ),
    )  # fmt: skip


def _still_swinging(seen: Outline, time_s: float) -> bool:
    """Then what looks like the onset is the end of the swing before."""
    before = seen.change_deg[(seen.t >= time_s - 2 * BASE_S) & (seen.t <= time_s)]
    return bool(len(before) and np.ptp(before) > SETTLED_DEG)


def counter_timing(late: Figure, procedure: Procedure, timed: bool) -> Finding | None:
    """`late` is the heading at the counter-rudder less the nominal one. An early helm flatters the ship."""
    clear_deg = abs(late.value) - (0 if timed else late.error)
    if clear_deg < (1.5 if timed else 0.5):
        return None
    void_deg = min(10, (0.5 if late.value > 0 else 0.25) * procedure.change_deg)
    return _finding(
        "counter-rudder", "void" if clear_deg > void_deg else "note",
        "The counter-rudder came {way}, at {at:.1f}° of change instead of {nominal:.0f}°. Order it on the mark.",
        "La contracaña llegó {way}, a {at:.1f}° de caída en vez de {nominal:.0f}°. Ordénela justo en la marca.",
        way=Text("late", "tarde") if late.value > 0 else Text("early", "antes de tiempo"),
        at=procedure.change_deg + late.value, nominal=float(procedure.change_deg),
    )  # fmt: skip


def rudder_use(
    seen: Outline, swings: Sequence[Leg], change_deg: np.ndarray, t: np.ndarray
) -> Iterator[Finding]:
    """Whether the rudder was the test's, and was held until the swing was checked."""
    nominal_deg, first = seen.procedure.rudder_deg, swings[0]
    if seen.mark.stop_s is not None and seen.mark.stop_s < first.counter_s:
        yield _finding(
            "stopped-early", "void",
            "The test was stopped before its counter-rudder. Repeat it.",
            "La prueba se detuvo antes de la contracaña. Repítala.",
        )  # fmt: skip
    if not len(seen.helm):
        return
    if len(seen.holds) < 2:
        yield _finding(
            "no-counter-rudder", "void",
            "The rudder data show no {angle:.0f}° held and then reversed at once. Check the indicator, and repeat.",
            "Los datos de caña no muestran {angle:.0f}° mantenidos y luego cambiados. Revise el indicador y repita.",
            angle=float(nominal_deg),
        )  # fmt: skip
        return
    # A handy ship is checked before the rudder has got all the way across.
    across = seen.helm.between(first.counter_s, first.checked_s - 2)
    angles = [abs(seen.holds[0].angle_deg)]
    if len(across) and first.checked_s - first.counter_s > 2 * nominal_deg / 2.0 + 4:
        angles.append(float((-seen.sign * across.v).max()))
    angle_deg = max(angles, key=lambda angle: abs(angle - nominal_deg))
    if level := _level(abs(angle_deg - nominal_deg), RUDDER_OFF_DEG):
        yield _finding(
            "rudder-angle", level,
            "The rudder was at {angle:.1f}°, not {nominal:.0f}°. Check the indicator, and repeat with the right angle.",
            "La caña estuvo a {angle:.1f}° y no a {nominal:.0f}°. Revise el indicador y repita con el ángulo correcto.",
            angle=angle_deg, nominal=float(nominal_deg),
        )  # fmt: skip
    lost_deg = np.interp(first.checked_s, t, change_deg) - np.interp(seen.holds[1].back_s, t, change_deg)
    if seen.holds[1].back_s < first.checked_s and lost_deg > 1:
        yield _finding(
            "eased-early", "note",
            "The counter-rudder was eased before the bow stopped, which adds to the overshoot. Hold it until she stops.",
            "Se alivió la contracaña antes de detenerse la proa, lo que aumenta el overshoot. Manténgala hasta que pare.",
        )  # fmt: skip


def general(
    track: Track,
    ship: Ship,
    seen: Outline,
    heading: Series,
    end_s: float,
    flow: Current | None,
    rested_s: float = np.inf,
) -> Iterator[Finding]:
    """What holds for any test: its approach, its sensors, the water, the wind and the engine."""
    rested_lengths = rested_s / ship.length_time_s()
    yield from _approach(seen, heading, steadying=rested_lengths < _STEADYING_LENGTHS)
    stated_kn = seen.mark.speed_kn or ship.speed_kn
    regaining = rested_lengths < _REGAINING_LENGTHS and (seen.sog_kn or 0) < stated_kn
    limits = _SPEED_NOT_REGAINED if regaining else SPEED_OFF
    if seen.sog_kn is not None and (level := _level(abs(seen.sog_kn / stated_kn - 1), limits)):
        yield _finding(
            "speed", level,
            "The approach was at {sog:.1f} kn, not the stated {stated:.1f}. Regain speed first, or correct the stated one.",
            "La aproximación fue a {sog:.1f} nudos y no a {stated:.1f}. Recupere el andar antes, o corrija el declarado.",
            sog=seen.sog_kn, stated=float(stated_kn),
        )  # fmt: skip
    if flow and flow.speed_kn > CURRENT_KN[0]:
        yield _finding(
            "current", "void" if flow.least_kn > CURRENT_KN[1] else "note",
            "Current and leeway come to {knots:.1f} kn. If you can, repeat at slack water and away from the narrows.",
            "Corriente y abatimiento suman {knots:.1f} nudos. Si puede, repita en la estoa y lejos de la angostura.",
            knots=flow.speed_kn,
        )  # fmt: skip
    if heading.magnetic:
        yield Finding("magnetic", "doubt", MAGNETIC_HEADING + Text(" Connect the gyro.", " Conecte el giro."))
    best = track.feeds["hdg_deg"][0]
    if heading is not best:
        yield _finding(
            "failover", "note",
            "Heading from {best} had a gap, so {used} was used for the whole test.",
            "El rumbo de {best} tuvo un corte; se usó {used} para toda la prueba.",
            best=best.source, used=heading.source,
        )  # fmt: skip
    yield from _surroundings(track, ship, seen.start_s, end_s)
    if seen.procedure.name != "stopping":
        yield from _engine(track, seen.start_s, end_s)


def _approach(seen: Outline, heading: Series, steadying: bool) -> Iterator[Finding]:
    part = heading.between(seen.start_s - (1.2 if steadying else 3) * BASE_S, seen.start_s)
    if len(part) < 3 or np.ptp(part.t) < 0.8 * BASE_S:
        yield _finding(
            "approach", "void",
            "The approach was not recorded. Steer steady for a minute, connected, before starting.",
            "No se registró la aproximación. Gobierne a rumbo un minuto, conectado, antes de iniciar.",
        )  # fmt: skip
        return
    slope = trend(part.t, part.v)
    scatter_deg = float(np.std(part.v - slope * (part.t - part.t[0])))
    # One step of a whole-degree heading, or a wave, tilts the line without her turning.
    doubt_deg_s = max(1.5 * resolution(part) if np.ptp(part.v) else 0, 1.5 * scatter_deg) / np.ptp(part.t)
    limits = _STEADYING_ROT_DEG_MIN if steadying else APPROACH_ROT_DEG_MIN
    if level := _level(max(60 * (abs(slope) - doubt_deg_s), 3 * (scatter_deg - 0.5)), limits):
        yield _finding(
            "approach", level,
            "The approach was not steady: the heading ranged over {degrees:.1f}°. Steady her, then repeat the test.",
            "La aproximación no fue estable: el rumbo varió {degrees:.1f}°. Afirme el rumbo y repita la prueba.",
            degrees=float(np.ptp(part.v)),
        )  # fmt: skip


def _surroundings(track: Track, ship: Ship, from_s: float, to_s: float) -> Iterator[Finding]:
    depths_m = np.append(
        track.merged("depth_m").between(from_s - 20, to_s).v,
        track.merged("under_keel_m").between(from_s - 20, to_s).v + ship.draught_m,
    )
    # The median: an echo sounder loses the bottom in a turning ship's wake.
    if len(depths_m) and np.median(depths_m) <= LEAST_DEPTH_DRAUGHTS * ship.draught_m:
        yield _shallow(float(np.median(depths_m)), ship)
    wind = sensed_wind(track, from_s - 20, to_s)
    if wind and wind.knots > BEAUFORT_KN[MOST_BEAUFORT + 1]:
        yield _weather(Text("A wind of {kn:.0f} kn", "Un viento de {kn:.0f} nudos").format(kn=wind.knots))


def stated_conditions(ship: Ship, conditions: Conditions) -> Iterator[Finding]:
    if conditions.depth_m is not None and conditions.depth_m <= LEAST_DEPTH_DRAUGHTS * ship.draught_m:
        yield _shallow(conditions.depth_m, ship)
    if (conditions.wind_beaufort or 0) > MOST_BEAUFORT:
        yield _weather(Text("Beaufort {n:g}", "Beaufort {n:g}").format(n=conditions.wind_beaufort))
    if (conditions.sea_state or 0) > MOST_SEA_STATE:
        yield _weather(Text("Sea state {n:g}", "El estado del mar {n:g}").format(n=conditions.sea_state))


def _shallow(depth_m: float, ship: Ship) -> Finding:
    return _finding(
        "depth", "void",
        "A depth of {depth:.0f} m hides overshoot and drift. Repeat in more than {least:.0f} m, four times her draught.",
        "Con {depth:.0f} m de profundidad se ocultan overshoot y derrape. Repita en más de {least:.0f} m, cuatro calados.",
        depth=depth_m, least=LEAST_DEPTH_DRAUGHTS * ship.draught_m,
    )  # fmt: skip


def _weather(what: Text) -> Finding:
    return _finding(
        "weather", "void",
        "{what} is beyond the trial conditions (Beaufort 5, sea state 4). Repeat in shelter.",
        "{what} excede las condiciones de prueba (Beaufort 5, mar 4). Repita al socaire.",
        what=what,
    )  # fmt: skip


def _engine(track: Track, from_s: float, to_s: float) -> Iterator[Finding]:
    for shaft in track.feeds.get("rpm", ()):
        before, during = shaft.mean(from_s - 30, from_s), shaft.between(from_s, to_s).v
        if before and before > 0 and len(during) > 1 and np.sort(during)[1] < (1 - _RPM_DROP) * before:
            yield _finding(
                "rpm", "doubt",
                "RPM fell from {before:.0f} to {least:.0f}. Ask the engine room whether a protection acted: "
                "it would act in the channel too.",
                "Las RPM cayeron de {before:.0f} a {least:.0f}. Pregunte a máquinas si actuó una protección: "
                "también actuaría en el canal.",
                before=before, least=float(during.min()),
            )  # fmt: skip
            return


def unlike_rudders(tests: Sequence[TestResult]) -> list[TestResult]:
    """With no rudder data, a wrong angle shows only as a test that answers unlike its twin."""

    def answer_lengths(test: TestResult) -> float | None:
        if test.trace is None or test.rudder_deg is not None or not test.sog_kn or not test.valid:
            return None
        turned = test.trace.t[(test.trace.t > 0) & (np.abs(test.trace.change_deg) >= 8)]
        return float(turned[0]) * test.sog_kn if len(turned) else None

    twins = {"10-10": "65-10", "65-10": "10-10", "20-20": "65-20", "65-20": "20-20"}
    answers = [answer_lengths(test) for test in tests]
    checked = []
    for index, (test, own) in enumerate(zip(tests, answers, strict=True)):
        nearby = sorted(
            range(max(0, index - 4), min(len(tests), index + 5)), key=lambda other: abs(other - index)
        )
        twin = next(
            (answers[i] for i in nearby if answers[i] and tests[i].test == twins.get(test.test)), None
        )
        checked.append(noting(test, TOO_QUICK) if own and twin and own < 0.78 * twin else test)
    return checked


TOO_QUICK = _finding(
    "rudder-angle", "doubt",
    "She answered much sooner than in the other test with this rudder. Confirm the angle used, or repeat the test.",
    "Respondió mucho antes que en la otra prueba con esta caña. Confirme el ángulo usado o repita la prueba.",
)  # fmt: skip
