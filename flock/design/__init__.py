"""The manuals' design calculations, in feet and seconds. Each returns its working."""

from flock.design.calibration import (
    calibrate,
    inertial_length,
    loss_by_rate_of_rise,
    loss_by_steady_flow,
)
from flock.design.siting import site
from flock.design.surges import bay_springs_surges, surge, surge_of
from flock.design.venting import air_demand, orifice_flow

__all__ = [
    "air_demand",
    "bay_springs_surges",
    "calibrate",
    "inertial_length",
    "loss_by_rate_of_rise",
    "loss_by_steady_flow",
    "orifice_flow",
    "site",
    "surge",
    "surge_of",
]
