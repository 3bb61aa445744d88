"""Timings beside gfortran. Run from the checkout: `python -m benchmarks.speed`."""
