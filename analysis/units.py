"""Units and angles."""

from typing import TypeVar

import numpy as np

M_S_PER_KN = 1852 / 3600
M_PER_YD = 0.9144
M_PER_NM = 1852.0
M_PER_CABLE = M_PER_NM / 10
DAY_S = 86400.0

_Angle = TypeVar("_Angle", float, np.ndarray)


def signed_deg(angle_deg: _Angle) -> _Angle:
    """The same direction, from −180 up to 180."""
    return (angle_deg + 180.0) % 360.0 - 180.0


def unwrapped_deg(angles_deg: np.ndarray) -> np.ndarray:
    """With no leap at 360°: each differs from the one before by half a turn at most."""
    return angles_deg - 360 * np.cumsum(np.rint(np.diff(angles_deg, prepend=angles_deg[:1]) / 360))


def metres_per_degree(lat_deg: float) -> tuple[float, float]:
    """Northward and eastward, on WGS 84. A plane is exact enough over the few miles of a manoeuvre."""
    radius_m, eccentricity2 = 6378137.0, 0.00669437999014
    w2 = 1 - eccentricity2 * np.sin(np.radians(lat_deg)) ** 2
    north_m = radius_m * (1 - eccentricity2) / w2**1.5
    east_m = radius_m / w2**0.5 * np.cos(np.radians(lat_deg))
    return float(np.radians(north_m)), float(np.radians(east_m))


def turn_radius_m(speed_kn: float, rot_deg_min: float) -> float:
    return speed_kn * M_S_PER_KN / float(np.radians(rot_deg_min / 60))


def rot_for_radius_deg_min(speed_kn: float, radius_m: float) -> float:
    return float(np.degrees(speed_kn * M_S_PER_KN / radius_m)) * 60
