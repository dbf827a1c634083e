"""The ship and the day that best explain the whole trial, and how sure that is.

The misfits and each unknown's departure from the usual are minimised together by Levenberg and Marquardt's
method. The curvature there gives the covariance, from which the draws are taken. An instrument that fits worse
than expected in a test counts for so much less there, which widens the ±, and keeps the first rounds cautious.
"""

from dataclasses import dataclass

import numpy as np

from analysis.manoeuvring.smoothing import DRAWS
from analysis.manoeuvring.standard.as_run import AsRun
from analysis.manoeuvring.standard.unknowns import SUSPECTS, Unknowns, Values

NEAR = 0.02
"""Draws are sailed this near the estimate and their effect is scaled back up: the covariance is only linear."""
_NUDGE = 1e-5
_MOST_ROUNDS = 40
_SETTLED = 0.3
"""A round that gains less than this in the sum of squares is the last."""
_WILD = 1e4
_EXPECTED_SQUARE = 0.5
"""Of a misfit in a good fit, since the errors that the readings are given are generous."""
_SUSPECT_FROM = 3.3
"""How many standard deviations the data must put between a stated value and their own."""
_MOST_SUSPECTS = 2
_TOLD_VARIANCE = 0.5
"""With more of its variance left than this, an unknown owes more to its usual value than to the data."""


@dataclass(frozen=True, eq=False)
class Fit:
    unknowns: Unknowns
    guess: np.ndarray
    covariance: np.ndarray
    misfit: float
    """The sum of squares."""
    suspected: tuple[tuple[str, int | None], ...] = ()

    @property
    def values(self) -> Values:
        return self.unknowns.values(self.guess[None])

    def assumed(self, test: int) -> set[str]:
        """The unknowns of that test, or of all, that the data hardly told."""
        left = zip(self.unknowns.names, np.diag(self.covariance), strict=True)
        return {name for (name, own), variance in left if own in (None, test) and variance > _TOLD_VARIANCE}

    def draws(self, scale: float) -> Values:
        """The estimate, then draws at `scale` times their distance from it."""
        normals = np.random.default_rng(80027).standard_normal((2 * DRAWS, len(self.guess)))
        departures = normals @ np.linalg.cholesky(self.covariance).T
        return self.unknowns.values(np.vstack([self.guess, self.guess + scale * departures]))


def fit_trial(trial: AsRun, unknowns: Unknowns) -> Fit:
    """Where the data speak against something that was stated, it is set free and the fit is made again."""
    fit = _minimise(trial, unknowns, np.zeros(len(unknowns.names)))
    for _ in range(_MOST_SUSPECTS):
        place, doubt = _most_doubted(fit, trial)
        if doubt < _SUSPECT_FROM:
            break
        suspect = fit.unknowns.names[place]
        freed = fit.unknowns.suspecting(*suspect)
        again = _minimise(trial, freed, fit.guess * fit.unknowns.priors[1] / freed.priors[1])
        if fit.misfit - again.misfit < _SUSPECT_FROM**2:
            break
        fit = Fit(freed, again.guess, again.covariance, again.misfit, (*fit.suspected, suspect))
    return fit


def _most_doubted(fit: Fit, trial: AsRun) -> tuple[int, float]:
    """A departure of x, of whose unit variance the data took away v, is x / √v deviations from the expected."""
    deviations = fit.guess / np.sqrt(np.maximum(1 - np.diag(fit.covariance), 1e-9))
    impossible = any(finding.code == "pivot" for test in trial.tests for finding in test.findings)
    doubts = [
        0.0 if (name, test) in fit.suspected else _doubt(name, float(off), impossible)
        for (name, test), off in zip(fit.unknowns.names, deviations, strict=True)
    ]
    return int(np.argmax(doubts)), max(doubts)


def _doubt(name: str, deviations: float, drift_impossible: bool) -> float:
    if name == "position_damping_s":
        return deviations
    if name == "antenna_m":  # Further aft flatters her, and a flaw of the model can pass for that.
        return max(deviations, -deviations * drift_impossible)
    if (
        name == "rudder_deg"
    ):  # To credit her with less rudder than ordered flatters her, so it takes more proof.
        return max(deviations, -deviations / 2)
    return abs(deviations) if name in SUSPECTS else 0.0


def _minimise(trial: AsRun, unknowns: Unknowns, guess: np.ndarray) -> Fit:
    misfit, gradient, curvature = _around(trial, unknowns, guess)
    caution = 1e-3
    for _ in range(_MOST_ROUNDS):
        step = np.linalg.solve(curvature + caution * np.diag(np.diag(curvature)), -gradient)
        tried = _around(trial, unknowns, guess + step)
        gain, hoped = misfit - tried[0], -step @ (2 * gradient + curvature @ step)
        if gain > 0:
            guess, (misfit, gradient, curvature) = guess + step, tried
        if gradient @ np.linalg.solve(curvature, gradient) < _SETTLED or hoped < _SETTLED:
            break
        caution *= 0.1 if gain > 0.6 * hoped else 1 if gain > 0.2 * hoped else 6
    return Fit(unknowns, guess, np.linalg.inv(curvature), misfit)


def _around(trial: AsRun, unknowns: Unknowns, guess: np.ndarray) -> tuple[float, np.ndarray, np.ndarray]:
    """The sum of squares, and half its gradient and curvature. One nudge serves an unknown in every test."""
    shared, own, tests = len(unknowns.shared), len(unknowns.own[0]), len(unknowns.own)
    nudges = np.zeros((1 + shared + own, len(guess)))
    nudges[1 : 1 + shared, :shared] = np.eye(shared)
    nudges[1 + shared :, shared:] = np.repeat(np.eye(own), tests, axis=1)
    with np.errstate(all="ignore"):
        instruments = trial.misfits(unknowns.values(guess + _NUDGE * nudges))
    total, weighed = float(guess @ guess), []
    for misfits, counts in instruments:
        misfits = np.nan_to_num(misfits, copy=False, nan=_WILD).clip(-_WILD, _WILD)
        squares, expected = (misfits[..., 0] ** 2).sum(axis=1), _EXPECTED_SQUARE * np.maximum(counts, 1)
        excess = np.maximum(squares / expected, 1)
        total += float(np.sum(squares / excess + expected * np.log(excess)))
        weighed.append(misfits / np.sqrt(excess)[:, None, None])
    gradient, curvature = guess.copy(), np.eye(len(guess))
    for test, misfits in enumerate(np.concatenate(weighed, axis=1)):
        slopes = (misfits[:, 1:] - misfits[:, :1]) / _NUDGE
        places = np.append(np.arange(shared), shared + test + tests * np.arange(own))
        gradient[places] += misfits[:, 0] @ slopes
        curvature[np.ix_(places, places)] += slopes.T @ slopes
    return total, gradient, curvature
