"""The name under which `airvent.design` was released."""

from airvent.design import approach_velocity, size

__all__ = ["approach_velocity", "size"]
