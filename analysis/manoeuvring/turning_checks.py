"""Her lead and her drift, with one rudder angle, against a channel's limits."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf

import numpy as np

from analysis.manoeuvring.channels import Channel
from analysis.manoeuvring.checks import NOT_MEASURED, WITHIN_ERROR, Check, Standing, Status, worst
from analysis.manoeuvring.day_checks import standing_of, weighed
from analysis.manoeuvring.results import TestResult, leads_s
from analysis.manoeuvring.ship import Conditions
from analysis.manoeuvring.standard.causes import what_the_day_did
from analysis.text import Text, Words
from analysis.units import M_PER_YD

CAUTIOUS_LEAD_WEIGHT = 0.4


@dataclass(frozen=True)
class Option:
    """Taking the channel with one rudder angle."""

    rudder_deg: int
    checks: tuple[Check, ...]
    drift: Status = "open"
    max_rot_deg_min: float | None = None
    clear_deg_min: float = 0.0
    """The highest rate whose lead is not even marginal."""
    other_side: bool = False
    """It was tested to the other side than the channel turns."""

    @property
    def drift_passes(self) -> bool:
        return self.drift in ("ok", "marginal")

    @property
    def status(self) -> Status:
        return worst(check.status for check in self.checks)


def with_rudder(
    angle: int, channel: Channel, conditions: Conditions, planned: float | None, runs: Sequence[TestResult]
) -> Option:
    if not runs:
        name = Text("Lead and drift with {angle}°", "Adelanto y derrape con {angle}°").format(angle=angle)
        return Option(angle, (Check("lead_s", name, "open", why=NOT_MEASURED),))
    weight, limit_s = conditions.lead_weight, channel.limits.get("lead_s", inf)
    side = conditions.planned_side.get(channel.id)
    runs = [run for run in runs if run.side == side] or runs
    leads = [
        _with_standard_lead(_lead(angle, channel, weight, planned, run), run, planned, weight) for run in runs
    ]
    drifts = [_with_standard_drift(_drift(angle, channel, run), run) for run in runs]
    highest, clear = map(min, zip(*(_highest_rates(run, limit_s, weight) for run in runs), strict=True))
    for run in runs:
        if run.standard:
            clear = min(clear, _highest_rates(run.standard, limit_s, weight, cautious=False)[1])
        elif run.no_standard:
            clear = 0.0
    drift = worst(check.status for check in drifts)
    return Option(angle, (*leads, *drifts), drift, highest or None, clear, side not in (None, runs[0].side))


def _with_standard_lead(check: Check, run: TestResult, planned: float | None, weight: float) -> Check:
    own = run.standard
    if planned is None or own is None or own.t_hdg is None or own.t_cog is None:
        return weighed(check, [run], None, None)
    lead, limit_s = own.lead_s(planned, weight), check.limit or inf
    standing: Standing = "either"
    if (1 - weight) * own.t_hdg.soonest_s(planned) + weight * own.t_cog.soonest_s(planned) >= limit_s:
        standing = "fails"
    elif lead and lead.worst < limit_s and planned <= min(own.t_hdg.surely_deg_min, own.t_cog.surely_deg_min):
        standing = "passes"
    return weighed(check, [run], lead, standing, what_the_day_did(run, "lead_s", planned, weight))


def _with_standard_drift(check: Check, run: TestResult) -> Check:
    own = run.standard.drift_m if run.standard else None
    return weighed(check, [run], own, standing_of(own, check.limit or inf), what_the_day_did(run, "drift_m"))


def _lead(angle: int, channel: Channel, weight: float, planned: float | None, run: TestResult) -> Check:
    limit_s, source = (
        channel.limits.get("lead_s"),
        channel.source("lead_s") if "lead_s" in channel.limits else "",
    )
    if planned is None:
        why = Text("enter it, or a turn radius.", "ingréselo, o un radio de giro.")
        return Check("lead_s", Text("Planned ROT", "ROT previsto"), "open", None, limit_s, "s", source, why)
    name = Text("Lead to {rot:.1f}°/min with {angle}°", "Adelanto a {rot:.1f}°/min con {angle}°").format(
        rot=planned, angle=angle
    )
    if run.t_hdg is None or run.t_cog is None:
        return Check("lead_s", name, "open", None, limit_s, "s", source, NOT_MEASURED)
    lead, cautious = run.lead_s(planned, weight), run.lead_s(planned, max(weight, CAUTIOUS_LEAD_WEIGHT))
    if lead is None or cautious is None:
        why = Text("she never reaches that rate.", "la nave no alcanza ese ROT.")
        return Check("lead_s", name, "nok", None, limit_s, "s", source, why)
    status: Status = "ok"
    remark: Words = ""
    under_s = limit_s or inf
    if lead.value >= under_s:
        status = "nok"
    elif lead.worst >= under_s:
        status, remark = "marginal", WITHIN_ERROR
    elif planned > min(run.t_hdg.surely_deg_min, run.t_cog.surely_deg_min):
        status, remark = "marginal", Text("She barely reaches that rate.", "La nave apenas alcanza ese ROT.")
    elif cautious.value >= under_s:
        status = "marginal"
        remark = Text(
            "With a COG weight of {weight:g} it is {lead:.1f} s.",
            "Con peso {weight:g} para el COG son {lead:.1f} s.",
        ).format(weight=CAUTIOUS_LEAD_WEIGHT, lead=cautious.value)
    return Check("lead_s", name, status, lead, limit_s, "s", source, remark)


def _drift(angle: int, channel: Channel, run: TestResult) -> Check:
    name = Text("Drift with {angle}°", "Derrape con {angle}°").format(angle=angle)
    if "drift_yd" not in channel.limits:
        why = Text("the channel has no limit; enter one.", "el canal no tiene límite; ingrese uno.")
        return Check("drift_m", name, "open", run.drift_m, None, "yd", "", why)
    limit_m, drift, skid = channel.limits["drift_yd"] * M_PER_YD, run.drift_m, run.skid_m
    status: Status = "marginal"
    remark: Words = ""
    if drift is None:
        status, remark = "open", NOT_MEASURED
    elif drift.value >= limit_m:
        status = "nok"
    elif drift.worst >= limit_m:
        remark = WITHIN_ERROR
    elif skid is None:
        remark = Text(
            "The record ends before the skid does.", "El registro termina antes que el deslizamiento."
        )
    elif skid.value >= limit_m:
        remark = Text(
            "Read as the stern's skid, it is {yd:.0f} yd ({m:.0f} m).",
            "Como deslizamiento de la popa son {yd:.0f} yds ({m:.0f} m).",
        ).format(yd=skid.value / M_PER_YD, m=skid.value)
    else:
        status = "ok"
    return Check("drift_m", name, status, drift, limit_m, "yd", channel.source("drift_yd"), remark)


def _highest_rates(
    run: TestResult, limit_s: float, weight: float, cautious: bool = True
) -> tuple[float, float]:
    """The highest rate that she reaches in time, and the highest at which that is beyond doubt."""
    by_hdg, by_cog = run.t_hdg, run.t_cog
    if by_hdg is None or by_cog is None:
        return 0.0, 0.0
    count = min(len(by_hdg.rates_deg_min), len(by_cog.rates_deg_min))
    if not count:
        return 0.0, 0.0
    rates = by_hdg.rates_deg_min[:count]

    def in_time(part: float, errors: int) -> np.ndarray:
        times_s, errors_s = leads_s(by_hdg, by_cog, rates, part)
        return times_s + errors * errors_s < limit_s

    sure = in_time(weight, 1) & in_time(max(weight, CAUTIOUS_LEAD_WEIGHT * cautious), 0)
    sure &= rates <= min(by_hdg.surely_deg_min, by_cog.surely_deg_min)
    return float(rates[in_time(weight, 0)].max(initial=0)), float(
        rates[np.minimum.accumulate(sure)].max(initial=0)
    )
