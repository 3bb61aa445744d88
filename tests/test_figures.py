"""Figures, from Python."""

import airvent
import flock


def test_a_run_returns_its_figure():
    for package in (airvent, flock):
        for run in (package.run, package.modern.simulate):
            assert run(package.example()).plot().axes[0].lines
