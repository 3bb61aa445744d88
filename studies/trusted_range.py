"""Where each program can be trusted: one value of the published deck is changed at a time."""

import itertools
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

import airvent
import flock
from mainframe import Result

AIRFLOW = {
    "avent": np.arange(0.1, 30.01, 0.1),
    "frict": np.arange(0.0, 30.01, 0.1),
    "patm": np.arange(6.0, 15.01, 0.1),
    "spwta": np.arange(0.04, 0.0901, 0.001),
    "gcr": np.arange(1.0, 3.501, 0.01),
    "delt": np.arange(0.5, 2.001, 0.01),
    "pgcinc": np.geomspace(1e-5, 0.1, 9),
    "minc": np.geomspace(1e-5, 0.1, 9),
}
FLOCK = {
    "dt": np.arange(0.5, 30.01, 0.5),
    "vot": np.arange(0.0, 20.01, 0.25),
    "xl1": np.arange(50.0, 3001.0, 50.0),
    "zl": np.arange(0.0, 80.01, 1.0),
}


def sound_spans(values: NDArray[np.float64], result: Result) -> str:
    spans = []
    for sound, group in itertools.groupby(
        zip(values, result["status"] == "ok", strict=True), lambda p: p[1]
    ):
        members = [f"{value:.4g}" for value, _ in group]
        if sound:
            spans.append(members[0] if len(members) == 1 else f"{members[0]}-{members[-1]}")
    return ", ".join(spans)


def table() -> Iterator[str]:
    for program, name, fields in (
        (airvent, "morrow-point", AIRFLOW),
        (flock, "millers-ferry-two-valves", FLOCK),
    ):
        for field, values in fields.items():
            result = program.sweep(program.example(name), **{field: values})
            tried = f"{values.size} from {values[0]:.4g} to {values[-1]:.4g}"
            yield f"| {field.upper()} | {tried} | {sound_spans(values, result)} |"


if __name__ == "__main__":
    print("\n".join(table()))
