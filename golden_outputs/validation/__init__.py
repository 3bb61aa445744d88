"""Judging a model on a suite of cases, against an original with its known errors corrected."""

from golden_outputs.validation.report import Validation

__all__ = ["Validation"]
