"""A test that mypy runs: it fails on an ignore that is not needed, so each slip must be seen."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import airvent.storage
    import flock.storage
    from airvent import rnu  # type: ignore[attr-defined]  # noqa: F401
    from flock import modren  # type: ignore[attr-defined]  # noqa: F401

    airvent.rnu(airvent.example())  # type: ignore[attr-defined]
    flock.modern.simulat(flock.modern.example("bay-springs-fill"))  # type: ignore[attr-defined]
    airvent.sizing.sise(airvent.example())  # type: ignore[attr-defined]

    def airflow_kernel(c: airvent.storage.Common, case: airvent.storage.Case) -> None:
        c.abspgc = c.patm + c.agc[c.j] + c.rkvx[1]
        c.abspcg = 0.0  # type: ignore[attr-defined]
        c.j = c.jfrist  # type: ignore[attr-defined]
        c.j = c.delt  # type: ignore[assignment]
        case.min_presure = c.agc[1]  # type: ignore[attr-defined]

    def flock_kernel(case: flock.storage.Case, s: flock.storage.Lanes) -> None:
        case.xkt = case.xk1 + s.dv32[0]
        case.xkc = case.xk5  # type: ignore[attr-defined]
        s.dv23[0] = 0.0  # type: ignore[attr-defined]
