"""One small decoder for each NMEA sentence, in the registry at the end.

pynmea2 supplies where each field stands. Its conversions are not used: they turn an empty position into
0° and let text and `nan` through. A value that is missing, void or impossible is NaN, never zero.
In a log, a decoder is given many sentences at once: see `alike`.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from math import nan
from operator import itemgetter

import pynmea2

from acquisition.alike import is_nan
from acquisition.values import (
    Values,
    bearing,
    day_of,
    days_since_1970,
    easterly,
    number,
    position,
    signed,
    speed_kn,
    time_of_day_s,
    twins,
)
from analysis.track import MAGNETIC_RANK
from analysis.units import M_S_PER_KN

GYRO_RANK, ATTITUDE_RANK, REPEATER_RANK = 0, 2, 3
"""Of headings: a gyro's, then any other HDT or THS, an attitude sensor's, and a radar's copy. The AIS comes next."""


def _declare(name: str, *fields: str) -> None:
    type(name, (pynmea2.TalkerSentence,), {"fields": tuple((field, field) for field in fields)})


_declare("THS", "heading", "mode")
_declare("ROR", "starboard", "starboard_status", "port", "port_status")
_declare("HTD", "override", "rudder_angle", "rudder_direction", "steering_mode")
_declare("HPR", "time", "heading", "pitch", "roll", "quality")

_NO_FIX_MODES = ("N", "E", "M", "V")  # none, dead reckoning, typed in, void
_FIX_QUALITIES = frozenset("1234589")
_NOWHERE = nan, nan
_RUDDER = re.compile(r"(?!.*(?:ORD|CMD|COMM|SET|DEM|LIM)).*(?:RUD|TIMON)", re.IGNORECASE)
_KN_PER_UNIT = {"N": 1.0, "M": 1 / M_S_PER_KN, "K": 1 / 1.852, "S": 1.609344 / 1.852}


def _hdt(heading: str, _true: str) -> Values:
    return (bearing(heading),)


def _ths(heading: str, mode: str) -> Values:
    return bearing(heading) if mode in ("A", "S") else nan, mode == "S"


def _hpr(heading: str, quality: str) -> Values:
    return (bearing(heading) if quality in ("4", "5") else nan,)


def _osd(
    heading: str, status: str, course: str, course_by: str, speed: str, speed_by: str, unit: str
) -> Values:
    """Course and speed are over the ground by a positioning system or bottom track, and else are not."""
    kn = number(speed, 0, 185) * (nan if unit == "M" else _KN_PER_UNIT.get(unit, nan))
    return (
        bearing(heading) if status == "A" else nan,
        bearing(course) if course_by in ("P", "B") else nan,
        kn if speed_by in ("P", "B") else nan,
        kn if speed_by == "W" else nan,
    )


def _hdg(heading: str, deviation: str, deviation_to: str, variation: str, variation_to: str) -> Values:
    deviation_deg = easterly(deviation, deviation_to) if deviation else 0.0
    return bearing(heading) + deviation_deg, easterly(variation, variation_to)


def _rot(rate: str, status: str) -> Values:
    return (number(rate, -1200, 1200) if status == "A" else nan,)


def _rmc(
    time: str, status: str, lat: str, north: str, lon: str, east: str, speed: str, course: str, day: str,
    variation: str, variation_to: str, mode: str,
) -> Values:  # fmt: skip
    """The standard has a simulator's fix marked void."""
    lat_deg, lon_deg = position(lat, north, lon, east)
    if (status != "A" and mode != "S") or mode in _NO_FIX_MODES or (lat and is_nan(lat_deg)):
        return time_of_day_s(time), *(nan,) * 7
    return (
        time_of_day_s(time),
        day_of(day),
        lat_deg,
        lon_deg,
        speed_kn(speed),
        bearing(course),
        easterly(variation, variation_to) if variation else nan,
        mode == "S",
    )


def _vtg(course: str, true: str, knots: str, _unit: str, km_h: str, mode: str) -> Values:
    if mode in _NO_FIX_MODES or true not in ("T", ""):
        return nan, nan, nan, nan
    kn = speed_kn(knots) if knots else number(km_h, 0, 185) / 1.852
    return bearing(course), kn, mode == "S", not mode


def _gga(time: str, lat: str, north: str, lon: str, east: str, quality: str) -> Values:
    lat_deg, lon_deg = position(lat, north, lon, east) if quality in _FIX_QUALITIES else _NOWHERE
    return time_of_day_s(time), lat_deg, lon_deg, quality == "8"


def _gll(lat: str, north: str, lon: str, east: str, time: str, status: str, mode: str) -> Values:
    """Some receivers swap the status and the mode."""
    good = (status not in _NO_FIX_MODES or mode == "S") and mode not in _NO_FIX_MODES
    return (
        time_of_day_s(time),
        *(position(lat, north, lon, east) if good else _NOWHERE),
        "S" in (status, mode),
    )


def _gns(time: str, lat: str, north: str, lon: str, east: str, modes: str) -> Values:
    good = any(mode in "ADPRFS" for mode in modes)
    return time_of_day_s(time), *(position(lat, north, lon, east) if good else _NOWHERE), "S" in modes


def _zda(time: str, day: str, month: str, year: str) -> Values:
    return time_of_day_s(time), days_since_1970(day, month, year)


def _rudders(starboard: str, starboard_status: str, port: str, port_status: str) -> Values:
    given = ((starboard, starboard_status), (port, port_status))
    return twins([number(angle, -120, 120) for angle, status in given if angle and status == "A"])


def _xdr_rudders(fields: list[str]) -> tuple[str, ...]:
    """The angle and the name of each transducer that is a rudder's."""
    groups = zip(fields[1::4], fields[2::4], fields[3::4], fields[4::4], strict=False)
    return tuple(
        field
        for kind, angle, unit, name in groups
        if kind == "A" and unit in ("D", "") and _RUDDER.match(name)
        for field in (angle, name)
    )


def _xdr(*rudders: str) -> Values:
    return twins([number(angle, -120, 120) for angle in rudders[::2] if angle])


def _htd(angle: str, direction: str) -> Values:
    return (signed(number(angle, 0, 120), direction, "R", "L"),)


def _vhw(heading: str, knots: str, km_h: str) -> Values:
    """The heading is a copy of some instrument's, often a compass's; a log that is given none may send zero."""
    return number(knots, -100, 100) if knots else number(km_h, -185, 185) / 1.852, bearing(heading) or nan


def _vbw(ahead: str, status: str) -> Values:
    return (number(ahead, -100, 100) if status == "A" else nan,)


def _mwv(angle: str, reference: str, speed: str, unit: str, status: str) -> Values:
    kn = number(speed, 0, 400) * _KN_PER_UNIT.get(unit, nan) if status == "A" else nan
    wind = kn, nan if is_nan(kn) else bearing(angle)
    return *(wind if reference == "T" else (nan, nan)), *(wind if reference == "R" else (nan, nan))


def _wind_kn(knots: str, m_s: str, km_h: str = "") -> float:
    text, unit = (knots, "N") if knots else (m_s, "M") if m_s else (km_h, "K")
    return number(text, 0, 400) * _KN_PER_UNIT[unit]


def _mwd(direction: str, knots: str, m_s: str) -> Values:
    return _wind_kn(knots, m_s), bearing(direction)


def _vwr(angle: str, side: str, knots: str, m_s: str, km_h: str) -> Values:
    return _wind_kn(knots, m_s, km_h), signed(number(angle, 0, 180), side, "R", "L") % 360


def _dpt(depth: str, offset: str) -> Values:
    """A positive offset leads up to the waterline; a negative one, or none, down to the keel."""
    offset_m = number(offset or "0", -50, 50)
    depth_m = number(depth, 0.01, 12000) + offset_m
    return (depth_m, nan) if offset_m > 0 else (nan, depth_m)


def _rpm(speed: str, status: str) -> Values:
    return (number(speed, -20000, 20000) if status == "A" else nan,)


@dataclass(frozen=True)
class Layout:
    """How to read one sentence."""

    decode: Callable[..., Values]
    pick: Callable[[list[str]], tuple[str, ...]]
    columns: tuple[str, ...]
    least_fields: int
    """With fewer, the sentence was cut short."""
    rank: int
    instance: Callable[[list[str]], str | None] | None = None
    """Which of several engines or transducers the fields tell of; None if of none that is read."""


def _layout(
    kind: str,
    decode: Callable[..., Values],
    fields: str,
    columns: str,
    least_fields: int,
    rank: int = 1,
    instance: Callable[[list[str]], str] | None = None,
) -> tuple[str, Layout]:
    places = pynmea2.TalkerSentence.sentence_types[kind].name_to_idx
    pick = itemgetter(*(places[name] + 1 for name in fields.split()))
    return kind, Layout(decode, pick, tuple(columns.split()), least_fields, rank, instance)


# A feed that is `unvouched` stands only while its instrument says elsewhere that all is well.
_PLACE = "lat lat_dir lon lon_dir"
_FIX = "time_of_day_s lat_deg lon_deg simulated"
# fmt: off
LAYOUTS = dict((
    _layout("HDT", _hdt, "heading hdg_true", "hdg_deg", 2),
    _layout("THS", _ths, "heading mode", "hdg_deg simulated", 2),
    _layout("HPR", _hpr, "heading quality", "hdg_deg", 5, ATTITUDE_RANK),
    _layout("OSD", _osd, "heading status course course_true speed speed_ref speed_unit",
        "hdg_deg cog_deg sog_kn stw_kn", 2, REPEATER_RANK),
    _layout("HDG", _hdg, "heading deviation dev_dir variation var_dir",
        "magnetic_deg variation_deg", 3, MAGNETIC_RANK),
    _layout("HDM", _hdt, "heading magnetic", "magnetic_deg", 2, MAGNETIC_RANK),
    _layout("ROT", _rot, "rate_of_turn status", "rot_deg_min", 2),
    _layout(
        "RMC", _rmc,
        f"timestamp status {_PLACE} spd_over_grnd true_course datestamp mag_variation mag_var_dir mode_indicator",
        "time_of_day_s day lat_deg lon_deg sog_kn cog_deg variation_deg simulated", 9,
    ),
    _layout(
        "VTG", _vtg,
        "true_track true_track_sym spd_over_grnd_kts spd_over_grnd_kts_sym spd_over_grnd_kmph faa_mode",
        "cog_deg sog_kn simulated unvouched", 6, 2,
    ),
    _layout("GGA", _gga, f"timestamp {_PLACE} gps_qual", _FIX, 6),
    _layout("GNS", _gns, f"timestamp {_PLACE} mode_indicator", _FIX, 6),
    _layout("GLL", _gll, f"{_PLACE} timestamp status faa_mode", _FIX, 4, 2),
    _layout("ZDA", _zda, "timestamp day month year", "time_of_day_s day", 4),
    _layout("RSA", _rudders, "rsa_starboard rsa_starboard_status rsa_port rsa_port_status",
        "rudder_deg twin_deg", 2),
    ("XDR", Layout(_xdr, _xdr_rudders, ("rudder_deg", "twin_deg"), 4, 2,
        lambda fields: "+".join(_xdr_rudders(fields)[1::2])[:30] or None)),
    _layout("ROR", _rudders, "starboard starboard_status port port_status", "order_deg twin_deg", 2),
    _layout("HTD", _htd, "rudder_angle rudder_direction", "order_deg", 3, 2),
    _layout("VHW", _vhw, "heading_true water_speed_knots water_speed_km", "stw_kn hdg_deg", 6, MAGNETIC_RANK),
    _layout("VBW", _vbw, "lon_water_spd data_validity_water_spd", "stw_kn", 3),
    _layout(
        "MWV", _mwv, "wind_angle reference wind_speed wind_speed_units status",
        "true_wind_kn true_wind_deg apparent_wind_kn apparent_wind_deg", 5,
    ),
    _layout("MWD", _mwd, "direction_true wind_speed_knots wind_speed_meters", "true_wind_kn wind_from_deg", 6, 2),
    _layout("VWR", _vwr, "deg_r l_r wind_speed_kn wind_speed_ms wind_speed_km",
        "apparent_wind_kn apparent_wind_deg", 4, 2),
    _layout("VWT", _vwr, "wind_angle_vessel direction wind_speed_knots wind_speed_meters wind_speed_km",
        "true_wind_kn true_wind_deg", 4, 2),
    _layout("DPT", _dpt, "depth offset", "depth_m under_keel_m", 2),
    _layout("RPM", _rpm, "speed status", "rpm", 5, 1, lambda fields: fields[1][:1] + fields[2][:1]),
))
# fmt: on
