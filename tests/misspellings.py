"""A test that mypy runs: it fails on an ignore that is not needed, so each slip must be seen."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import airvent
    import flock
    from airvent import rnu  # type: ignore[attr-defined]  # noqa: F401
    from flock import modren  # type: ignore[attr-defined]  # noqa: F401

    airvent.rnu(airvent.example())  # type: ignore[attr-defined]
    flock.modern.simulat(flock.modern.example("bay-springs-fill"))  # type: ignore[attr-defined]
    airvent.sizing.sise(airvent.example())  # type: ignore[attr-defined]
