"""Solving beyond one historical run: integration and sweeps."""
