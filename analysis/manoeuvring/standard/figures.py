"""From the fit to each test's standard figures, with their ±, and to each cause of the day by itself."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from analysis.manoeuvring.procedures import PASSENGER_ROT_DEG_MIN
from analysis.manoeuvring.rates import rate_times
from analysis.manoeuvring.results import Cause, Figure, RateTimes, TestResult
from analysis.manoeuvring.standard import causes
from analysis.manoeuvring.standard.alone import CALM, Run, run_alone
from analysis.manoeuvring.standard.as_run import AsRun
from analysis.manoeuvring.standard.fit import NEAR, Fit

_MODEL_ERRORS = {
    "overshoot_deg": (0.3, 0.04),
    "second_overshoot_deg": (0.5, 0.06),
    "advance_m": (0, 0.015),
    "max_rot_deg_min": (0.3, 0.025),
    "max_hdg_cog_deg": (0.3, 0.03),
    "drift_m": (0, 0.04),
    "skid_m": (0, 0.15),
}
"""Ours: no hull quite follows the model, which adds to each ± so much, and such a part of the figure."""
_LEAP = 4.5
"""Times the median departure: three standard deviations."""
_RATE_PART, _TIME_S = 0.012, 0.7
"""Likewise of a rate of turn, as a spread, and of the time to it."""


def with_standard(trial: AsRun, fit: Fit) -> Iterator[TestResult]:
    tests, drawn = list(trial.tests), fit.draws(NEAR)
    found = causes.circumstances(trial.ship, tests, fit.values, trial.sail(fit.values))
    count = len(drawn["gear_deg_s"])
    values = {name: np.vstack([rows, *[rows[:1]] * len(found)]) for name, rows in drawn.items()}
    day = {name: np.full((count + len(found), len(tests)), calm) for name, calm in CALM.items()}
    for row, changes in enumerate(found.values(), count):
        for name in changes.keys() & CALM.keys():
            day[name][row] = changes[name][0]
    with np.errstate(all="ignore"):
        run = run_alone(trial.ship, tests, trial.wind, values, day)
    for index, test in enumerate(tests):
        own = TestResult(test.mark, test.test, test.side, test.start_s, sog_kn=trial.ship.speed_kn)
        assumed = fit.assumed(index)
        each_cause = (
            Cause(
                cause,
                causes.described(
                    cause, {name: float(v[0, index]) for name, v in changes.items()}, trial.ship, assumed
                ),
                _measured(own, test, run, index, [row, row]),
            )
            for row, (cause, changes) in enumerate(found.items(), count)
        )
        yield replace(
            test, standard=_measured(own, test, run, index, list(range(count))), day=tuple(each_cause)
        )


def _measured(blank: TestResult, as_run: TestResult, run: Run, index: int, rows: list[int]) -> TestResult:
    """The figures that the test has as run. The first of the `rows` is the estimate, and the others are draws."""

    def drawn(values: np.ndarray) -> np.ndarray:
        return values[rows[0]] + (values[rows] - values[rows[0]]) / NEAR

    def times(deg_s: np.ndarray) -> RateTimes:
        t, counter_s = run.t[:, index], run.counter_s[rows, index].min()
        building = t <= counter_s - t[1]
        rates = drawn(deg_s[building, :, index].T)
        if len(rows) > 2:
            rates[1:] *= 1 + _RATE_PART * np.resize([1, -1], (len(rows) - 1, 1))
        # A draw is another ship, which is late by heading and by COG alike.
        return replace(rate_times(t[building], rates, counter_s, _TIME_S), noise_s=None)

    figures: dict = {}
    for name, (least, part) in _MODEL_ERRORS.items():
        draws = drawn(run.figures[name][:, index])
        if np.isfinite(draws).all() and (getattr(as_run, name) or (name == "skid_m" and as_run.drift_m)):
            # The helmsman steadies her at a whole step, so a draw may fall into another one and leap.
            far = _LEAP * np.median(np.abs(draws - draws[0]))
            figures[name] = Figure.of(draws.clip(draws[0] - far, draws[0] + far), least, part * draws[0])
    by_hdg = times(run.hdg_deg_s)
    if as_run.t_hdg:
        figures |= {"t_hdg": by_hdg, "t_cog": times(run.cog_deg_s)}
    return replace(blank, time_to_rot_15_s=by_hdg.at(PASSENGER_ROT_DEG_MIN), **figures)
