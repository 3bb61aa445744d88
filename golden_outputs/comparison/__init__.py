"""Holding another model's results against a historical run, or against our modern solver."""

from golden_outputs.comparison.judging import assert_agrees, compare
from golden_outputs.comparison.report import Comparison, Pair

__all__ = ["Comparison", "Pair", "assert_agrees", "compare"]
