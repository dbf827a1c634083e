"""What the day did: each of its causes as the fit found it, and in words."""

from collections.abc import Collection, Iterator

import numpy as np

from analysis.manoeuvring.results import TestResult
from analysis.manoeuvring.ship import Ship
from analysis.manoeuvring.standard.as_run import APPROACH_STEPS, Sailed, current_m_s
from analysis.manoeuvring.standard.unknowns import STEERING_KNOTS, Values
from analysis.text import Text, Words, join
from analysis.units import M_PER_YD, M_S_PER_KN

_TOLD_FROM = {"s": 1.0, "deg": 0.4, "part": 0.025, "yd": 1.0}
"""Ours: a smaller effect is not worth the pilot's time."""
_MOST_TOLD = 3


def circumstances(ship: Ship, tests: list[TestResult], values: Values, sailed: Sailed) -> dict[str, Values]:
    """For each cause, what it changes of a standard test's circumstances."""
    full_m_s = values["full_m_s"] * values["engine_part"]
    heading, r, drift, speed = (
        each[APPROACH_STEPS] for each in (sailed.heading, sailed.r, sailed.drift, sailed.speed)
    )
    current = current_m_s(values) * np.exp(-1j * heading)
    nominal = np.array([test.rudder_deg is None for test in tests])
    return {
        "speed": {"speed_part": speed / full_m_s, "engine_part": full_m_s / (ship.speed_kn * M_S_PER_KN)},
        "swing": {"r": r, "drift": drift, "steering_deg": values[f"steering_{len(STEERING_KNOTS) - 1}"]},
        "helm": {"delay_s": values["delay_s"]},
        "counter-rudder": {"counter_delay_s": values["counter_delay_s"] * nominal},
        "wind": {"wind_part": 1 + 0 * r, "push_deg": sailed.push_deg[APPROACH_STEPS:].mean(axis=0)},
        "current": {"along_m_s": current.real, "across_m_s": current.imag},
        "instruments": {
            "damping_s": values["position_damping_s"] + values["velocity_damping_s"],
            "heading_age_s": values["heading_age_s"],
        },
    }


def described(cause: str, found: dict[str, float], ship: Ship, assumed: Collection[str] = ()) -> Text:
    """`found` is that cause's circumstances in one test. Those `assumed` are not told as if they were measured."""
    if cause == "speed":
        gained_kn = (found["speed_part"] * found["engine_part"] - 1) * ship.speed_kn
        slow = Text("began {kn:.1f} kn slow", "comenzó con {kn:.1f} nudos de menos")
        fast = Text("began {kn:.1f} kn fast", "comenzó con {kn:.1f} nudos de más")
        return (fast if gained_kn > 0 else slow).format(kn=abs(gained_kn))
    if cause in ("helm", "counter-rudder"):
        [(name, late_s)] = found.items()
        what = Text("the helm", "la caña") if cause == "helm" else Text("the counter-rudder", "la contracaña")
        way = Text("late", "tarde") if late_s > 0 else Text("early", "antes")
        came = Text("{what} came {s:.1f} s {way}", "{what} llegó {s:.1f} s {way}")
        taken = Text("{what} is assumed {s:.1f} s {way}", "se supone que {what} llegó {s:.1f} s {way}")
        return (taken if name in assumed else came).format(what=what, s=abs(late_s), way=way)
    if cause == "wind":
        side = Text("starboard", "Eb") if found["push_deg"] > 0 else Text("port", "Bb")
        return Text(
            "the wind was worth {deg:.1f}° of {side} helm",
            "el viento equivalió a {deg:.1f}° de caña a {side}",
        ).format(deg=abs(found["push_deg"]), side=side)
    if cause == "current":
        knots = float(np.hypot(found["along_m_s"], found["across_m_s"])) / M_S_PER_KN
        return Text("{kn:.1f} kn of current", "{kn:.1f} nudos de corriente").format(kn=knots)
    if cause == "swing":
        return Text("was not steady at the start", "no estaba a rumbo al inicio")
    if found["damping_s"] < 2 * found["heading_age_s"]:
        lags = Text("the heading lags {s:.1f} s", "el rumbo se atrasa {s:.1f} s")
        taken = Text("the heading is assumed to lag {s:.1f} s", "se supone que el rumbo se atrasa {s:.1f} s")
        return (taken if "heading_age_s" in assumed else lags).format(s=found["heading_age_s"])
    return Text("the GPS lags {s:.0f} s", "el GPS se atrasa {s:.0f} s").format(s=found["damping_s"])


def what_the_day_did(test: TestResult, name: str, rate_deg_min: float = 0, lead_weight: float = 0) -> Words:
    """The chief causes that moved one figure, such as "began 1.4 kn slow: +9 s". Empty if none did."""
    found = sorted(_effects(test, name, rate_deg_min, lead_weight), key=lambda each: -each[0])
    return join((words for _, words in found[:_MOST_TOLD]), "; ") if found else ""


def _effects(test: TestResult, name: str, rate_deg_min: float, weight: float) -> Iterator[tuple[float, Text]]:
    if test.standard is None or (own := test.standard.figure(name, rate_deg_min, weight)) is None:
        return
    for cause in test.day:
        if (moved := cause.alone.figure(name, rate_deg_min, weight)) is None:
            yield np.inf, cause.words + Text(": it kept her from that rate", ": le impidió alcanzar ese ROT")
            continue
        by = moved.value - own.value
        if name.endswith("_m"):
            least, amount = (
                max(_TOLD_FROM["part"] * own.value, _TOLD_FROM["yd"] * M_PER_YD),
                Text("{by:+.0f} yd", "{by:+.0f} yds").format(by=by / M_PER_YD),
            )
        elif name == "lead_s":
            least, amount = _TOLD_FROM["s"], Text("{by:+.0f} s", "{by:+.0f} s").format(by=by)
        else:
            least, amount = _TOLD_FROM["deg"], Text("{by:+.1f}°", "{by:+.1f}°").format(by=by)
        if abs(by) >= least:
            yield abs(by), join((cause.words, amount), ": ")
