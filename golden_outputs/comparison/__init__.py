"""Comparing another model's results with a historical run, or with our modern solver."""

from golden_outputs.comparison.judging import assert_agrees, compare
from golden_outputs.comparison.report import Comparison, Pair

__all__ = ["Comparison", "Pair", "assert_agrees", "compare"]
