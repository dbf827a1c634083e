"""Seeded simulated trials, analysed and held against their truth."""

import random
from collections import defaultdict
from dataclasses import dataclass, field, replace

import numpy as np

from analysis.manoeuvring.measure import Measured, measure
from analysis.manoeuvring.procedures import CIRCULAR_SET, Mark
from analysis.manoeuvring.results import Figure, RateTimes, TestResult
from analysis.manoeuvring.ship import Conditions
from analysis.manoeuvring.trial import conclude
from data.channels import shipped_channels
from hardware_sim.instruments import Fit
from hardware_sim.ships import DESIGNS
from hardware_sim.vessel import Weather
from tests.truth import RATES, sail

# Overshoot, advance, t_hdg, t_cog, max ROT and drift; advance and drift in per cent.
FIGURES = ("overshoot_deg", "advance_m", "t_hdg_s", "t_cog_s", "max_rot_deg_min", "drift_m")
TARGETS = {
    "bridge": dict(zip(FIGURES, (0.4, 3, 2.5, 5, 1.2, 8), strict=True)),
    "gyro-gps": dict(zip(FIGURES, (0.5, 7, 5, 7, 1.5, 8), strict=True)),
    "pilot-plug": dict(zip(FIGURES, (1.0, 5, 5, 5, 2, 10), strict=True)),
}


def varied(design, pick):
    return replace(
        design,
        ship=replace(design.ship, speed_kn=round(design.ship.speed_kn * pick.uniform(0.85, 1.15), 1)),
        rudder_area=design.rudder_area * pick.uniform(0.95, 1.15),
        yaw_damping=design.yaw_damping * pick.uniform(0.97, 1.1),
        gear_deg_s=pick.uniform(2.32, 3.5),
    )


def random_voyage(seed, suite):
    """Each ship in turn, with her hull, gear and speed varied, in random weather with a random helmsman."""
    pick = random.Random(seed)
    design = varied(DESIGNS[("coaster", "tanker", "unstable", "kvlcc2")[seed % 4]], pick)
    weather = Weather(
        current_kn=pick.choice((0, pick.uniform(0, 1))),
        current_to_deg=pick.uniform(0, 360),
        wave_yaw_deg=pick.choice((0, pick.uniform(0.1, 0.5))),
        wave_period_s=pick.uniform(6, 11),
    )
    return sail(
        design,
        side=pick.choice(("port", "starboard")),
        hdg_deg=pick.uniform(0, 360),
        late_s=pick.choice((0, pick.uniform(0, 2), pick.uniform(2, 4))),
        reaction_s=pick.choice((0, pick.uniform(0, 2))),
        fit=Fit(suite, gps_damping_s=pick.choice((0, pick.uniform(2, 8))), marked_simulated=False),
        weather=weather,
        seed=seed,
    )


@dataclass
class Tally:
    errors: dict = field(default_factory=lambda: defaultdict(list))
    """For each figure: (error, its ±, whether the ± held the truth, where)."""
    tests: int = 0
    missed: list = field(default_factory=list)
    void: list = field(default_factory=list)
    verdicts: int = 0
    oks: int = 0
    true_noks: int = 0
    wrong_oks: list = field(default_factory=list)

    def add(self, name, figure, truth, where, actual=None):
        scale = 100 / truth if name.endswith("_m") else 1
        if figure is None:
            self.errors[name].append((np.inf, 0, False, where))
        else:
            held = abs(figure.value - (truth if actual is None else actual)) <= figure.error
            self.errors[name].append(((figure.value - truth) * scale, figure.error * scale, held, where))


def try_one(seed, suite, tally, rates=range(5, 61)):
    voyage, pressed = random_voyage(seed, suite), suite == "pilot-plug"
    measured = measure(voyage.track(), voyage.ship, voyage.presses() if pressed else ())
    truths = [voyage.truth(run, pressed) for run in voyage.runs]
    tally.tests += len(truths)
    if [(test.test, test.side) for test in measured.tests] != [
        (run.procedure, run.side) for run in voyage.runs
    ]:
        tally.missed.append((seed, [test.test for test in measured.tests]))
        return
    for test, truth in zip(measured.tests, truths, strict=True):
        where = (seed, test.test)
        if not test.valid:
            tally.void.append((*where, [finding.code for finding in test.findings]))
            continue
        # With no rudder data the method defines the overshoot from the nominal heading.
        defined = truth["overshoot_deg" if suite == "bridge" else "nominal_overshoot_deg"]
        tally.add("overshoot_deg", test.overshoot_deg, defined, where, truth["overshoot_deg"])
        tally.add("overshoot from the real helm", test.overshoot_deg, truth["overshoot_deg"], where)
        for name in ("advance_m", "max_rot_deg_min", "max_hdg_cog_deg", "drift_m", "skid_m"):
            if name in truth:
                tally.add(name, getattr(test, name), truth[name], where)
        for rate in (rate for rate in RATES if "t_hdg_s" in truth and rate <= 0.8 * truth["max_rot_deg_min"]):
            for name, times in (("t_hdg_s", test.t_hdg), ("t_cog_s", test.t_cog)):
                if truth[name](rate) is not None:
                    tally.add(name, times.at(rate), truth[name](rate), (*where, rate))
            if None not in (true := [truth[name](rate) for name in ("t_hdg_s", "t_cog_s")]):
                tally.add("lead_s", test.lead_s(rate, 0.3), 0.7 * true[0] + 0.3 * true[1], (*where, rate))
    _compare_verdicts(seed, voyage, measured, truths, tally, rates)


def _compare_verdicts(seed, voyage, measured, truths, tally, rates):
    """Manoeuvrability in every channel, at each planned rate."""
    exact = Measured(tuple(map(true_test, CIRCULAR_SET, truths)), (), False)
    for rate in rates:
        conditions = Conditions(
            planned_rot_deg_min={channel.id: float(rate) for channel in shipped_channels()}
        )
        ours, true = (
            conclude(each, voyage.ship, conditions, shipped_channels()).verdicts for each in (measured, exact)
        )
        for our, truly in zip(ours, true, strict=True):
            tally.verdicts += 1
            tally.oks += our.manoeuvrability == "ok"
            tally.true_noks += truly.manoeuvrability == "nok"
            if (our.manoeuvrability, truly.manoeuvrability) == ("ok", "nok"):
                tally.wrong_oks.append((seed, our.channel.id, rate))


def true_test(name, truth):
    figures = {
        key: Figure(truth[key], 0)
        for key in ("overshoot_deg", "advance_m", "drift_m", "skid_m")
        if key in truth
    }
    for key in ("t_hdg", "t_cog") if "t_hdg_s" in truth else ():
        rates = np.array([rate for rate in range(1, 100) if truth[f"{key}_s"](rate) is not None], float)
        figures[key] = RateTimes(rates, np.array([truth[f"{key}_s"](rate) for rate in rates]), 0 * rates)
    return TestResult(Mark(name, 0), name, "port", 0, sog_kn=truth["sog_kn"], **figures)
