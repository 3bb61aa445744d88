"""What a ship adds to the cost of a lock's case, as ratios within one run."""

from dataclasses import replace

from benchmarks.measuring import at_most, heading, in_child, paired, timed
from flock.modern import Case, example, forces, simulate

MOORED = example("european-lock-ship")
PEAKS = ("max_force_downstream", "max_force_upstream", "max_force_bound")
FINE = 8 * forces.CELLS
SETUP = """
flock.modern.forces.CELLS = {cells}
lock = flock.modern.example("european-lock-ship")
flock.modern.simulate(lock)
"""
SWEEP = "flock.modern.sweep(lock, {'ship.bow': numpy.linspace(5, 15, 500)})"


def memory() -> None:
    grids = forces.CELLS, 4 * forces.CELLS
    in_child(SETUP.format(cells=forces.CELLS), "")  # compile first, if need be
    usual, fine = (in_child(SETUP.format(cells=cells), SWEEP)[1] for cells in grids)
    detail = f"{fine:.0f} against {usual:.0f} MB"
    at_most(f"A sweep's peak memory, {grids[1]} cells over {grids[0]}", fine / usual, 1.02, detail)


def grid_error() -> float:
    cells, usual = forces.CELLS, simulate(MOORED).summary
    forces.CELLS = FINE
    fine = simulate(MOORED).summary
    forces.CELLS = cells
    return max(abs(float(usual[name]) / float(fine[name]) - 1.0) for name in PEAKS)


def twenty_runs(case: Case) -> float:
    return timed(lambda: [simulate(case) for _ in range(20)])() / 20


def main() -> None:
    heading()
    memory()  # first, since a child's peak memory starts at its parent's
    if (error := grid_error()) > 0.03:
        raise SystemExit(f"the peaks are {error:.1%} from those on {FINE} cells")
    empty = replace(MOORED, ship=None, chamber=replace(MOORED.chamber, floor=None))
    moored, plain = paired(lambda: twenty_runs(MOORED), lambda: twenty_runs(empty))
    detail = f"{1e3 * moored:.1f} against {1e3 * plain:.2f} ms; within {error:.1%} of {FINE} cells"
    at_most("`simulate` with a ship and its range, over without", moored / plain, 20, detail)


if __name__ == "__main__":
    main()
