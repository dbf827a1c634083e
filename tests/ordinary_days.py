"""Trials on seeded ordinary days, held against the same ships' figures in calm water."""

import random
from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace
from math import inf

from analysis.manoeuvring.channels import Channel
from analysis.manoeuvring.grades import grade
from analysis.manoeuvring.measure import Measured, measure
from analysis.manoeuvring.procedures import CIRCULAR_SET
from analysis.manoeuvring.ship import Conditions
from analysis.manoeuvring.trial import conclude
from analysis.units import M_PER_YD
from hardware_sim.days import Day, ordinary_day
from hardware_sim.instruments import Fit
from hardware_sim.ships import DESIGNS
from tests.sweep import true_test, varied
from tests.truth import RATES, START_S, record

SHIPS = ("coaster", "mariner", "tanker", "kvlcc2", "mariner", "unstable")
JUST_FAILS, PASSES_WELL = 1.02, 0.75
"""Her true figure, as a part of the limit."""
CIRCULARS_LEADS_S = (45, 60)
PLANNED_PARTS = (0.6, 0.7, 0.8)
"""The planned rates, as parts of the most that she reaches with 20° of rudder."""


def sail_day(design, day, side="starboard", hdg_deg=355.0, tests=CIRCULAR_SET):
    simulator = day.simulator(design, START_S, hdg_deg)
    return record(simulator, simulator.trial(tests, side))


def calm_truths(voyage):
    """Each of the voyage's tests, run alone in a calm."""
    calm = Day(fit=Fit("gyro-gps"), rest_s=0)
    alone = (sail_day(voyage.simulator.design, calm, run.side, tests=[run.procedure]) for run in voyage.runs)
    return [each.truth(each.runs[0]) for each in alone]


def random_day(seed, suite="pilot-plug", waits=False):
    """With `waits`, each test waits for her speed, as the Test page advises."""
    pick = random.Random(seed)
    design = varied(DESIGNS[SHIPS[seed % len(SHIPS)]], pick)
    antenna_m = round(design.ship.loa_m * pick.choice((0.15, 0.15, 0.3, 0.8)))
    design = replace(design, ship=replace(design.ship, antenna_from_stern_m=antenna_m))
    day = ordinary_day(seed, suite, marked_simulated=False)
    day = replace(day, rest_s=None) if waits else day
    return day, sail_day(design, day, pick.choice(("port", "starboard")), pick.uniform(0, 360))


@dataclass
class DayTally:
    days: int = 0
    errors: dict = field(default_factory=lambda: defaultdict(list))
    """For each figure: (the standard's error, its ±, the as-run figure's error, its ±, the truth, where)."""
    findings: Counter = field(default_factory=Counter)
    no_standard: list = field(default_factory=list)
    verdicts: dict = field(default_factory=lambda: defaultdict(Counter))
    """For each kind of case: how often each verdict was given."""
    flawless: dict = field(default_factory=lambda: defaultdict(Counter))
    """The same, for the true figures as run, with no ±: the most that the verdict table lets any analysis give."""
    not_ok: Counter = field(default_factory=Counter)
    trials_s: list = field(default_factory=list)

    def add(self, name, standard, as_run, truth, where):
        pairs = [
            (each.value - truth, each.error) if each else (float("inf"), 0) for each in (standard, as_run)
        ]
        self.errors[name].append((*pairs[0], *pairs[1], truth, where))


def try_day(seed, tally, suite="pilot-plug", waits=False, flawless=False):
    day, voyage = random_day(seed, suite, waits)
    truths = [true_test(*pair) for pair in zip(CIRCULAR_SET, calm_truths(voyage), strict=True)]
    judge_day(seed, voyage.ship, voyage.track(), voyage.presses(), day.wind_beaufort, truths, tally)
    tally.trials_s.append(voyage.runs[-1].ended_s - voyage.runs[0].ordered_s)
    if flawless:
        _judge_flawlessly(day, voyage, truths, tally)


def _judge_flawlessly(day, voyage, truths, tally):
    """Roll moves only the antenna, and would make the true COG touch each rate early, so it is sailed without."""
    upright = replace(day, weather=replace(day.weather, roll_deg=0))
    again = sail_day(voyage.simulator.design, upright, voyage.runs[0].side, voyage.state["hdg"][0])
    as_run = Measured(tuple(true_test(run.procedure, again.truth(run)) for run in again.runs), (), False)
    cases = list(_cases(voyage.ship, truths))
    for (kind, *_), verdict in zip(cases, _judged(as_run, voyage.ship, cases).verdicts, strict=True):
        tally.flawless[kind][verdict.manoeuvrability] += 1


def _judged(measured, ship, cases, beaufort=None):
    rates = {channel.id: rate for _, channel, rate in cases}
    conditions = Conditions(wind_beaufort=beaufort, planned_rot_deg_min=rates)
    return conclude(measured, ship, conditions, [channel for _, channel, _ in cases])


def judge_day(seed, ship, track, presses, beaufort, truths, tally):
    cases = list(_cases(ship, truths))
    outcome = _judged(measure(track, ship, presses, find=False), ship, cases, beaufort)
    tally.days += 1
    for (kind, *_), verdict in zip(cases, outcome.verdicts, strict=True):
        tally.verdicts[kind][verdict.manoeuvrability] += 1
        if kind != "fails":
            tally.not_ok.update({(c.key, c.status) for c in verdict.manoeuvre_checks if c.status != "ok"})
    for test, truth in zip(outcome.tests, truths, strict=True):
        tally.findings.update((each.code, each.level) for each in test.findings)
        if test.standard is None:
            tally.no_standard.append((seed, test.test, test.no_standard.en))
            continue
        for name in ("overshoot_deg", "advance_m", "drift_m", "skid_m"):
            if true := getattr(truth, name):
                tally.add(
                    name, getattr(test.standard, name), getattr(test, name), true.value, (seed, test.test)
                )
        for rate in (rate for rate in RATES if truth.t_hdg and rate <= 0.8 * truth.t_hdg.rates_deg_min[-1]):
            if true := truth.lead_s(rate, 0.3):
                leads = (each.lead_s(rate, 0.3) for each in (test.standard, test))
                tally.add("lead_s", *leads, true.value, (seed, test.test, rate))


def _cases(ship, truths):
    """Channels whose limit of lead, or of drift, she just fails with either rudder, or passes by a quarter with one.

    To pass is also to pass with a COG weight of 0.4, and with skid for drift, as `ok` asks.
    """
    turns, grades = truths[1:3], grade(ship, truths)
    graded_well = all(each.figure.value <= PASSES_WELL * each.limit for each in grades.criteria)
    drifts_yd = [each.drift_m.value / M_PER_YD for each in turns]
    for part in PLANNED_PARTS:
        rate = float(round(part * turns[1].t_hdg.rates_deg_min[-1]))
        leads_s = [lead.value if (lead := each.lead_s(rate, 0.3)) else inf for each in turns]
        best = leads_s.index(min(leads_s))
        widest_yd = max(drifts_yd[best], turns[best].skid_m.value / M_PER_YD)
        limits = [("fails", leads_s[best] / JUST_FAILS, 999), ("fails", 600, min(drifts_yd) / JUST_FAILS)]
        if graded_well and grades.abs.note >= 6:
            limits.append(("passes on lead", turns[best].lead_s(rate, 0.4).value / PASSES_WELL, 999))
            limits.append(("passes on drift", 600, widest_yd / PASSES_WELL))
            cautious_s = turns[best].lead_s(rate, 0.4).value
            for lead_s in [each for each in CIRCULARS_LEADS_S if cautious_s <= PASSES_WELL * each][:1]:
                limits.append(("passes the circular's lead", lead_s, 999))
        for count, (kind, lead_s, drift_yd) in enumerate(limits):
            yield kind, Channel(f"{part}-{count}", "", {"lead_s": lead_s, "drift_yd": drift_yd}), rate
