"""The printed tables as data, their decks, and the comparison of two tables."""

from golden_outputs.comparison import Comparison, assert_agrees, compare
from golden_outputs.scoring import Scorecard, score
from golden_outputs.transcription import Table, load
from golden_outputs.validation import Validation

__all__ = [
    "Comparison",
    "Scorecard",
    "Table",
    "Validation",
    "assert_agrees",
    "compare",
    "load",
    "score",
]
