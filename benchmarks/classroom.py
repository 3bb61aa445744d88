"""Processor time that one change on the live page costs: `python -m benchmarks.classroom`.

It counts what the server does: the run, its JSON, and one step explained.
"""

import json
import statistics
import time
from typing import Any

import airvent
import flock
from airvent.classroom.course import course as airvent_course
from flock.classroom.course import course as flock_course
from mainframe.classroom.course import Course


def milliseconds(course: Course, **changes: Any) -> float:
    setting = course.setting({"start": 0, "title": "", "values": {}, **changes})
    times = []
    for _ in range(9):
        start = time.process_time()
        view = course.view(setting, modern=False)
        json.dumps([view.json(), view.steps_json([view.result.rows // 2])])
        times.append(1e3 * (time.process_time() - start))
    return statistics.median(times)


def main() -> None:
    dam, lock = airvent_course([airvent.example()], ""), flock_course([flock.example()], "")
    for name, taken in {
        "FLOCK": milliseconds(lock),
        "FLOCK, a step of 1 s": milliseconds(lock, values={"dt": 1}),
        "AIRFLOW": milliseconds(dam),
        "AIRFLOW, a vent that chokes": milliseconds(dam, values={"avent": 0.5}),
        "AIRFLOW, defects 3 and 8 repaired": milliseconds(dam, repair=[3, 8]),
        "AIRFLOW, 40 bits": milliseconds(dam, word_bits=40),
    }.items():
        print(f"{name:36}{taken:5.0f} ms")


if __name__ == "__main__":
    main()
