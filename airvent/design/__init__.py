"""HYD-584's design calculations. Each returns its working."""

from airvent.design.sizing import approach_velocity, size

__all__ = ["approach_velocity", "size"]
